"""The value and the cut of every pair of some nodes, for an index that the page cannot read itself."""

from collections.abc import Iterator

import numpy as np

from mincut.algorithms.common.arrays import Bools, Int64s
from mincut.cuts.cut import Cut
from mincut.errors import InputError
from mincut.graph.scale import Number
from mincut.indexes.oracle import Oracle
from mincut.indexes.pairs.covering import CutFinder
from mincut.progress import report


def pair_values(oracle: Oracle, nodes: Int64s) -> dict[tuple[int, int], Number]:
    """By places in `nodes`, for the pairs that the index holds; in an undirected graph, the lower first."""
    ids, values = oracle.projection.ids.array[nodes], {}
    for one, source in enumerate(ids):
        report("reading values", one, len(ids))
        for other in range(0 if oracle.projection.directed else one + 1, len(ids)):
            try:
                values[one, other] = oracle.value(source, ids[other])
            except InputError:
                continue
    return values


def pair_cuts(oracle: Oracle, nodes: Int64s, pairs: list[tuple[int, int]]) -> Iterator[tuple[Cut, Int64s]]:
    """Minimum cuts for these pairs of one value, each with the rows of places that it stands for."""
    ids, graph, left = oracle.projection.ids.array, oracle.projection, np.array(pairs)
    finder = CutFinder(graph.problem) if oracle.cuts_by_flow else None
    while len(left):
        report("finding cuts", len(pairs) - len(left), len(pairs))
        source, target = nodes[left[0]].tolist()
        if finder is None:
            yield oracle.cut(ids[source], ids[target]), left[:1]
            left = left[1:]
            continue
        # Here a cut costs a flow, so it serves every pair that it separates.
        found = finder.minimum_cut(source, target)
        served: Bools = np.arange(len(left)) == 0
        if not (graph.cut == "nodes" and len(found.links)):
            served |= finder.sides(found).separates(*nodes[left.T])
        value = graph.scale.number(found.units)
        yield Cut(value, graph.end_pairs(found.links), ids[found.nodes].tolist(), list), left[served]
        left = left[~served]
