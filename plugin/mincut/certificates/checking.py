"""Runs the checker on a projection, and puts its verdict in users' terms."""

import math
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from mincut.algorithms.common.arrays import INFINITE
from mincut.certificates.check_pairs import check_pairs
from mincut.certificates.check_reinforced import NodeCuts, check_reinforced
from mincut.certificates.check_tree import check_tree
from mincut.certificates.format import VERSIONS, Amount, Rejected, amount
from mincut.certificates.subject import in_order_of_names, subject_of
from mincut.errors import InputError, counted
from mincut.graph.projection import Projection
from mincut.indexes.verification.problems import Problems, Verification, describe_variant
from mincut.system import free_memory

_BYTES_A_LISTED_PAIR = 250


def check(graph: Projection, certificate: dict[str, Any]) -> Verification:
    projection = in_order_of_names(graph)
    subject, problems, kind = subject_of(projection), Problems(projection), certificate.get("kind")
    try:
        if not isinstance(kind, str) or kind not in VERSIONS:
            raise Rejected("The certificate is malformed: it is for no tree, pairs or reinforced structure.")
        subject.require_bound(certificate)
        if kind == "reinforced":
            return _AllNodeCuts(projection, check_reinforced(subject, certificate))
        answers = (check_tree if kind == "tree" else check_pairs)(subject, certificate)
    except Rejected as rejection:
        if len(rejection.pair) < 2:
            problems.add(str(rejection))
        else:
            problems.add_pair(rejection.pair[0], rejection.pair[1], str(rejection))
        return problems.conclude()
    cap = amount(certificate["k"])
    variant = describe_variant(projection, None if cap == math.inf else projection.scale.number(int(cap)))
    variant += ", with each counting 1" if certificate["counting"] else ""
    what = (
        f"a cut tree for all {counted(math.comb(projection.node_count, 2), 'pair')}"
        if kind == "tree"
        else f"the values of {counted(len(answers), 'pair')}"
    )
    verification = problems.conclude(f"The certificate proves {what}, {variant}.")
    return replace(verification, answers=_table(projection, answers))


class _AllNodeCuts(Verification):
    """Lists its answers only when they are read, since they may far outnumber the certificate's entries."""

    def __init__(self, projection: Projection, values: NodeCuts) -> None:
        pairs = counted(math.comb(projection.node_count, 2), "pair")
        variant = describe_variant(projection, None)
        super().__init__(
            f"The certificate proves the values of all {pairs}, {variant}, with each counting 1."
        )
        # The dataclass has set it to None, which would hide the property below.
        del vars(self)["answers"]
        self._projection, self._values = projection, values

    @cached_property
    def answers(self) -> pd.DataFrame:
        if (count := self._values.connected_pair_count) * _BYTES_A_LISTED_PAIR > free_memory():
            raise InputError(
                f"The certificate is right, but a table of its {count:,} connected pairs does not fit this "
                "machine's free memory. For a table of some pairs, certify the index with those pairs."
            )
        return _table(self._projection, list(self._values.connected_pairs()))


def _table(projection: Projection, answers: list[tuple[int, int, Amount]]) -> pd.DataFrame:
    ends = np.array([answer[:2] for answer in answers], np.int64).reshape(-1, 2)
    units = np.array([min(answer[2], INFINITE) for answer in answers], np.int64)
    sources, targets = projection.ids.array[ends.T]
    return pd.DataFrame({"source": sources, "target": targets, "value": projection.scale.numbers(units)})
