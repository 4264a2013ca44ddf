"""The bounded index that users hold: which pairs hang on fewer than k links or nodes."""

from collections.abc import Hashable
from dataclasses import replace
from numbers import Integral

import numpy as np
import pandas as pd

from mincut.algorithms.bounded.methods import (
    DAG_METHODS,
    METHODS,
    PAPER_METHODS,
    Answer,
    answer_by_paper,
    paper_method,
)
from mincut.algorithms.bounded.table import Table, table_bytes
from mincut.algorithms.control import thread_count
from mincut.algorithms.flows.maximum import maximum_flow
from mincut.algorithms.flows.reach import find_cycle, reached_without
from mincut.algorithms.tasks import Client
from mincut.errors import InputError, check_choice
from mincut.indexes import all_pairs
from mincut.indexes.base import Cut, Index
from mincut.indexes.listing import Listing, fits_memory
from mincut.indexes.projection import Projection
from mincut.indexes.scale import Number, Scale

MAX_K = 2**31 - 1
_CYCLE_SHOWN = 12


class BoundedIndex(Index):
    """Each pair's number of disjoint paths, up to k."""

    def __init__(self, listing: Listing, answer: Answer) -> None:
        super().__init__(listing.projection)
        self._listing = listing
        self._answer = answer
        if answer.value is None:
            table = Table(answer.rows(), self.node_count, listing.targets)
            self._rows, self._value = table.rows, table.value
        else:
            self._rows, self._value = answer.rows, answer.value

    @property
    def k(self) -> int:
        """The cap: the value k means "k or more"."""
        return self._listing.cap.units

    @property
    def method(self) -> str:
        """The method that ran. "auto" may also choose "dominators", "cut_tree" or "reinforced"."""
        return self._answer.method

    @property
    def error_probability(self) -> float:
        """A bound on the chance that any value is wrong; 0 for every method but "network_coding"."""
        return self._answer.error_probability

    def value(self, source: Hashable, target: Hashable) -> int:
        """How few links or nodes part `source` from `target`, or k if it takes k or more."""
        return self._value(*self._listing.as_listed(source, target))

    def cut(self, source: Hashable, target: Hashable) -> Cut:
        """A minimum cut of a pair whose value is below k. It costs one flow, unless the method found it."""
        value, problem, ids = self.value(source, target), self._listing.problem, self._ids
        if value >= self.k:
            raise beyond_cap(ids.describe(source), ids.describe(target), self.k)
        one, other = ids.pair(source, target)
        if self._answer.cut is None:
            flow = maximum_flow(problem, *np.array([[one], [other]], np.int32))
            value, links, nodes = flow.value, flow.cut_links, flow.cut_nodes
        else:
            links, nodes = self._answer.cut(one, other)  # type: ignore[assignment]
        return Cut(
            value,
            self._projection.end_pairs(links),
            ids.array[nodes].tolist(),
            lambda: ids.array[reached_without(problem, one, links, nodes)].tolist(),
        )

    def to_pandas(self) -> pd.DataFrame:
        """One row a connected pair: source, target, value. An undirected pair is listed once."""
        self._listing.check_frame_fits()
        return self._listing.frame(self._rows())

    def __repr__(self) -> str:
        options = f"k={self.k}, cut={self._projection.cut!r}, method={self.method!r}"
        return f"<BoundedIndex: {self.node_count:,} nodes, {options}>"


def beyond_cap(source: str, target: str, k: Number) -> InputError:
    return InputError(
        f"Parting {source} from {target} takes {k} or more, and this index holds only the cuts below that. "
        "Build it with a larger k, or use between for this pair."
    )


def check_options(
    k: object, cut: str, method: str, seed: object, concurrency: int | None, client: Client | None = None
) -> None:
    """Refuse bad options, which can be done before a large graph is read."""
    if isinstance(k, bool) or not isinstance(k, Integral) or not 1 <= int(k) <= MAX_K:
        raise InputError(
            f"k must be a whole number from 1 to {MAX_K:,}, not {k!r}. "
            "For values without a cap, use all_pairs."
        )
    if cut == "both":
        raise InputError("bounded counts either relationships or nodes. To cut both, use all_pairs with k.")
    check_choice("cut", cut, ("relationships", "nodes"))
    check_choice("method", method, METHODS)
    if isinstance(seed, bool) or not isinstance(seed, Integral):
        raise InputError(f"seed must be a whole number, not {seed!r}.")
    if client is not None and method in PAPER_METHODS:
        raise InputError(f"The method {method!r} runs on one machine. On a cluster, use 'auto' or 'flow'.")
    thread_count(concurrency)


def counting(projection: Projection) -> Projection:
    """The same graph with every link and node counting 1."""
    nodes = None if projection.node_capacities is None else np.ones(projection.node_count, np.int64)
    return replace(
        projection, capacities=np.ones_like(projection.capacities), node_capacities=nodes, scale=Scale()
    )


def choose_method(listing: Listing, method: str) -> str:
    return all_pairs.choose_method(listing) if method == "auto" else method


def answer_bounded(
    listing: Listing,
    *,
    method: str = "auto",
    seed: int = 0,
    concurrency: int | None = None,
    client: Client | None = None,
) -> Answer:
    """The listing must have a whole k, and a projection that is `counting`."""
    method = choose_method(listing, method)
    if method not in PAPER_METHODS:
        return all_pairs.answer_all_pairs(listing, method=method, concurrency=concurrency, client=client)
    if method in DAG_METHODS:
        _refuse_cycles(listing, method)
    chosen = listing.sources, listing.targets
    return answer_by_paper(method, listing.problem, *chosen, listing.cap.units, seed % 2**64, concurrency)


def build_bounded(
    listing: Listing,
    *,
    method: str = "auto",
    seed: int = 0,
    concurrency: int | None = None,
    client: Client | None = None,
) -> BoundedIndex:
    if not fits_memory(8 * listing.pair_count) and not fits_memory(
        size := peak_bytes(listing, method, concurrency, kept=True)
    ):
        raise InputError(
            f"An index of {listing.row_count} pairs needs about {size / 1e9:,.1f} GB, which is more than "
            "this machine has free. Give sources or targets, or use stream_pairs or write_pairs with k."
        )
    answer = answer_bounded(listing, method=method, seed=seed, concurrency=concurrency, client=client)
    return BoundedIndex(listing, answer)


def peak_bytes(
    listing: Listing, method: str = "auto", concurrency: int | None = None, kept: bool = False
) -> int:
    """About the most memory that streaming the rows takes, or with `kept` an index, beside the projection."""
    method, problem, k = choose_method(listing, method), listing.problem, listing.cap.units
    if method in PAPER_METHODS:
        counts = problem.node_count, len(problem.tails) * (1 if problem.directed else 2)
        return int(
            paper_method(method).peak_bytes(*counts, k=k, cut=problem.cut, pair_count=listing.pair_count)
        )
    size = all_pairs.peak_bytes(listing, concurrency, method)
    if kept and method in ("flow", "dominators"):
        size += table_bytes(listing.pair_count, listing.row_count.pairs, k)
    return size


def _refuse_cycles(listing: Listing, method: str) -> None:
    if (cycle := find_cycle(listing.problem.as_directed())) is None:
        return
    ids = listing.projection.ids
    names = [ids.describe(node) for node in ids.array[cycle[:_CYCLE_SHOWN]]]
    if len(cycle) > _CYCLE_SHOWN:
        names.append(f"({len(cycle) - _CYCLE_SHOWN:,} more)")
    cause = "this one has" if listing.problem.directed else "this one is undirected, so each link makes"
    remedy = "" if listing.problem.directed else ", or read the graph as directed"
    raise InputError(
        f"The method {method!r} needs a directed acyclic graph, and {cause} a cycle: "
        f"{' -> '.join([*names, names[0]])}. Use method 'auto', 'flow' or 'network_coding'{remedy}."
    )
