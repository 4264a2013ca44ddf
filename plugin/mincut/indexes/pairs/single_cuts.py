"""The cuts of value 1 in a directed graph whose links or nodes count 1, found without a flow.

Such a cut separates a pair next to it too: a link its own ends, and a node two of its neighbours.
"""

from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np

from mincut.algorithms.analysis.directed_sides import NO_LINK, SingleCuts, smaller_side_sizes
from mincut.algorithms.common.adjacency import build_adjacency
from mincut.algorithms.common.arrays import Int32s
from mincut.algorithms.common.ragged import pack, ranges, unpack
from mincut.algorithms.flows.problem import Problem
from mincut.algorithms.runtime.control import Job
from mincut.graph.ids import NO_ORDINALS
from mincut.graph.pair_values import PairValues
from mincut.indexes.analysis.base import RankedCut
from mincut.indexes.pairs.covering import CutFinder, PairCut

_NO_PAIR = 2**63 - 1


def largest_single_cuts(
    problem: Problem, blocks: Iterable[PairValues], limit: int, least_side: int
) -> Iterator[RankedCut]:
    """By falling side. The blocks must list all pairs, in order."""
    cuts, targets = _find(problem, blocks)
    job = Job("measuring cuts", len(targets))
    sizes = job.run(
        partial(smaller_side_sizes, problem.node_count, problem.tails, problem.heads, cuts, job.signal)
    )
    finder = CutFinder(problem)
    count = min(limit, np.count_nonzero(sizes >= least_side))
    for each in np.argsort(-sizes, kind="stable")[:count].tolist():
        own = slice(each, each + 1)
        links, nodes = (
            (NO_ORDINALS, cuts.heads[own]) if problem.cut == "nodes" else (cuts.links[own], NO_ORDINALS)
        )
        cut = PairCut(cuts.sources.item(each), targets.item(each), 1, links, nodes.astype(np.int64))
        yield RankedCut(1, cut.links, cut.nodes, sizes.item(each), *cut[:2], partial(finder.small_side, cut))


def _find(problem: Problem, blocks: Iterable[PairValues]) -> tuple[SingleCuts, Int32s]:
    """Each cut once, with its first pair."""
    tails, heads = problem.tails, problem.heads
    first, links, _ = build_adjacency(problem.node_count, tails, heads)
    linked = pack(tails, heads)
    # By cut link or node: the key of its first pair.
    pairs = np.full(problem.node_count if problem.cut == "nodes" else len(tails), _NO_PAIR)
    for block in blocks:
        ones = pack(block.sources, block.targets)[block.units == 1]
        if not len(ones):
            continue
        cuts = links[first[ones[0] >> 32] : first[(ones[-1] >> 32) + 1]]
        keys = linked[cuts]
        if problem.cut == "nodes":
            # Neighbours are passed over: their cut holds for that pair alone.
            ones = np.r_[ones[~np.isin(ones, keys)], _NO_PAIR]
            degrees = first[heads[cuts] + 1] - first[heads[cuts]]
            onward = links[ranges(first[heads[cuts]], degrees)]
            keys, cuts = pack(np.repeat(tails[cuts], degrees), heads[onward]), tails[onward]
        has_one = ones.take(ones.searchsorted(keys), mode="clip") == keys
        np.minimum.at(pairs, cuts[has_one], keys[has_one])
    found = np.argsort(pairs)[: np.count_nonzero(pairs != _NO_PAIR)]
    sources, targets = unpack(pairs[found])
    if problem.cut == "nodes":
        nodes = found.astype(np.int32)
        return SingleCuts(sources, nodes, nodes, np.full(len(found), NO_LINK)), targets
    return SingleCuts(sources, sources, targets, found), targets
