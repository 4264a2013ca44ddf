"""Verifies the cuts of an index against a graph other than its own.

An index names a cut's links as its own graph has them. So its values can be right for another graph
while its cuts are not.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import permutations

import numpy as np

from mincut.algorithms.common.arrays import INFINITE
from mincut.algorithms.proofs.removals import Removals
from mincut.algorithms.runtime.control import Job
from mincut.cuts.cut import OrdinalCut
from mincut.errors import InputError
from mincut.graph.projection import Projection
from mincut.indexes.oracle import Oracle
from mincut.indexes.verification.graphs import links_of
from mincut.indexes.verification.problems import Problems

Pair = tuple[int, int]


def examine_cuts(graph: Projection, oracle: Oracle, problems: Problems) -> None:
    """The graph must be on the index's ordinals, and the index's values must be right for it."""
    own_ends, links_joining = _ends(oracle.projection), defaultdict[Pair, list[int]](list)
    for link, ends in enumerate(_ends(graph)):
        links_joining[ends].append(link)
    removals = Removals(graph.node_count, links_of(graph), directed=graph.directed)
    job = Job("verifying cuts")

    def fault(source: int, target: int, cut: OrdinalCut) -> str | None:
        listed = Counter(own_ends[link] for link in cut.links.tolist())
        named = [link for ends, count in listed.items() for link in links_joining[ends][:count]]
        links = np.array(named, np.int64)
        if not removals.separates(source, target, links, cut.nodes.astype(np.int32), job.signal):
            return "a path avoids their cut"
        if not all(links_joining[ends] for ends in listed):
            return "their cut has a link that the graph lacks"
        if (weight := _weight(graph, named, cut)) != oracle.projection.scale.number(cut.units):
            return f"their cut weighs {weight}"
        return None

    for pair in _doubtful_pairs(graph, oracle):
        job.poll()
        try:
            cut = oracle.ordinal_cut(*pair)
        except InputError:  # the index gives no cut for this pair
            continue
        if reason := fault(*pair, cut):
            value = oracle.cap.number(cut.units)
            problems.add_pair(*pair, f"their value {value} is right, but {reason}. Build the index again.")
        if not problems.room:
            return


def _doubtful_pairs(graph: Projection, oracle: Oracle) -> Iterator[Pair]:
    own = oracle.projection
    before, now = Counter(_ends(own)), Counter(_ends(graph))
    yield from (now - before) + (before - now)
    # Sides and separators that an index holds are proved already. Only the links across them could differ.
    if not oracle.cuts_by_flow:
        return
    if _has_free_parts(graph) or _has_free_parts(own):
        yield from permutations(range(graph.node_count), 2)
    else:
        for sources, targets, _ in oracle.pair_values():
            yield from zip(sources.tolist(), targets.tolist(), strict=True)


def _has_free_parts(graph: Projection) -> bool:
    """Whether a pair of the value 0 can have a path."""
    nodes = graph.node_capacities
    return not graph.capacities.all() or (nodes is not None and not nodes.all())


def _ends(graph: Projection) -> list[Pair]:
    tails, heads = graph.tails, graph.heads
    if not graph.directed:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    return list(zip(tails.tolist(), heads.tolist(), strict=True))


def _weight(graph: Projection, links: list[int], cut: OrdinalCut) -> float:
    # Where only nodes are cut, the pair's direct links count once.
    units = sum(graph.capacities[links[:1] if graph.cut == "nodes" else links].tolist())
    if graph.node_capacities is not None:
        units += sum(graph.node_capacities[cut.nodes].tolist())
    return graph.scale.number(min(units, INFINITE))
