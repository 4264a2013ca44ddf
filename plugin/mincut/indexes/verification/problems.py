"""What `verify` and `check_certificate` find."""

from collections.abc import Hashable
from dataclasses import dataclass, field

import pandas as pd

from mincut.graph.projection import Projection
from mincut.options.choices import CUT_IN_WORDS

MOST_PROBLEMS = 20


@dataclass(frozen=True)
class Verification:
    """The outcome of a check. It is true exactly if `ok` is.

    Attributes:
        proved: What now stands proved, in words; empty if anything is wrong.
        problems: What is wrong, one sentence each. A check stops at twenty.
        pairs: The pairs of nodes that the problems name.
        stale: Whether the graph differs from the one that the index was built from.
        answers: What an accepted certificate proves: source, target and value of its tree links or pairs.

    >>> import mincut, networkx as nx
    >>> tree = mincut.gomory_hu(nx.cycle_graph(4))
    >>> mincut.verify(nx.cycle_graph(4), tree).ok, mincut.verify(nx.path_graph(4), tree).ok
    (True, False)
    """

    proved: str
    problems: list[str] = field(default_factory=list)
    pairs: list[tuple[Hashable, Hashable]] = field(default_factory=list)
    stale: bool = False
    answers: pd.DataFrame | None = field(default=None, repr=False, compare=False)

    @property
    def ok(self) -> bool:
        """Whether every answer is right for the graph."""
        return not self.problems

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return "\n".join(self.problems) or self.proved


class Problems:
    """Collects what is wrong with answers about one graph."""

    def __init__(self, projection: Projection) -> None:
        self._projection = projection
        self._sentences: list[str] = []
        self._pairs: list[tuple[Hashable, Hashable]] = []

    def __len__(self) -> int:
        return len(self._sentences)

    @property
    def room(self) -> int:
        return MOST_PROBLEMS - len(self)

    def name(self, node: int) -> str:
        return self._projection.ids.describe_ordinal(node)

    def add(self, sentence: str) -> None:
        if self.room:
            self._sentences.append(sentence)

    def add_pair(self, source: int, target: int, reason: str) -> None:
        link = "to" if self._projection.directed else "and"
        sentence = f"{self.name(source)} {link} {self.name(target)}: {reason}"
        if self.room and sentence not in self._sentences:
            ids = self._projection.ids.array
            self._sentences.append(sentence)
            self._pairs.append((ids[source], ids[target]))

    def conclude(self, proved: str = "") -> Verification:
        """`proved` is what holds if nothing was found."""
        scale = self._projection.scale
        if not scale.exact:
            proved += (
                f" This holds for the capacities as rounded to fit 64 bits, which may change a value "
                f"by up to {scale.error_bound:.3g}."
            )
        return Verification("" if self._sentences else proved, self._sentences, self._pairs)


def describe_variant(projection: Projection, k: float | None) -> str:
    what = CUT_IN_WORDS[projection.cut]
    up_to = "" if k is None else f", up to the cap of {k}"
    return f"cutting {what} of the {'' if projection.directed else 'un'}directed graph{up_to}"
