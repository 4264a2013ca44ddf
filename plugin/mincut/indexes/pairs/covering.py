"""Finds cuts for many pairs of one value, with a flow only for a pair that no earlier cut separates."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from mincut.algorithms.analysis.known_cuts import KnownCuts
from mincut.algorithms.common.adjacency import as_nodes
from mincut.algorithms.common.arrays import Bools, Int64s
from mincut.algorithms.common.ragged import pack
from mincut.algorithms.flows.maximum import Solver
from mincut.algorithms.flows.network import build_network, residual_side
from mincut.algorithms.flows.problem import Problem
from mincut.graph.ids import NO_ORDINALS, Ordinals
from mincut.graph.pair_values import PairValues
from mincut.indexes.analysis.base import RankedCut
from mincut.progress import report


class Sides(NamedTuple):
    """What a cut leaves of the graph: the nodes that its source still reaches, and that reach its target."""

    reached: Bools
    reaching: Bools
    is_left: Bools

    def separates(self, sources: Ordinals, targets: Ordinals) -> Bools:
        """No path leads out of the reached nodes, and none into the reaching ones."""
        leaves_reached = self.reached[sources] & ~self.reached[targets]
        enters_reaching = ~self.reaching[sources] & self.reaching[targets]
        return (leaves_reached | enters_reaching) & self.is_left[sources] & self.is_left[targets]


class PairCut(NamedTuple):
    """One pair's minimum cut."""

    source: int
    target: int
    units: int
    links: Int64s
    nodes: Int64s


class CutFinder:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._solver = problem, Solver(problem)
        ones = np.ones(len(problem.tails), np.int64)
        self._network, self._arc_of = build_network(*problem[:3], ones, not problem.directed)
        # For each arc, whether one of its links can carry anything.
        self._usable = np.zeros_like(self._network.capacity)
        self._usable[self._arcs(np.flatnonzero(problem.capacities))] = 1

    def minimum_cut(self, source: int, target: int) -> PairCut:
        flow = self._solver.flow(*np.array([[source], [target]], np.int32))
        return PairCut(source, target, flow.value, flow.cut_links, flow.cut_nodes)

    def sides(self, cut: PairCut) -> Sides:
        left = self._without(cut, self._network.capacity)
        is_left = np.ones(self._problem.node_count, bool)
        is_left[cut.nodes] = False
        return Sides(self._reached(left, cut.source), self._reaching(left, cut.target), is_left)

    def cover(self, blocks: Iterable[PairValues]) -> Iterator[RankedCut]:
        """Different cuts that together separate all these pairs.

        Where only nodes are cut, neighbours are passed over: their cut holds for that pair alone.
        """
        both_ways = self._problem.as_directed()
        linked = pack(both_ways.tails, both_ways.heads) if self._problem.cut == "nodes" else NO_ORDINALS
        found: set[tuple[bytes, bytes]] = set()
        known = KnownCuts(self._problem.node_count)
        for block in blocks:
            is_wanted = ~np.isin(pack(block.sources, block.targets), linked)
            sources, targets = as_nodes(block.sources[is_wanted]), as_nodes(block.targets[is_wanted])
            pair = -1
            while (pair := known.first_joined(sources, targets, pair + 1)) < len(sources):
                report("finding cuts", sources.item(pair), self._problem.node_count)
                cut = self.minimum_cut(sources.item(pair), targets.item(pair))
                known.add(*self.sides(cut))
                if (key := (cut.links.tobytes(), cut.nodes.tobytes())) not in found:
                    found.add(key)
                    side = partial(self.small_side, cut)
                    yield RankedCut(cut.units, cut.links, cut.nodes, len(side()), *cut[:2], side)

    def small_side(self, cut: PairCut) -> Ordinals:
        """Directed: what the source loses is one side. The other reached the target, and now none of that."""
        left = self._without(cut, self._usable)
        near = self._reached(left, cut.source)
        if self._problem.directed:
            far = self._reached(self._usable, cut.source) & ~near
            far[cut.nodes] = False
            near = self._reaching(self._usable, cut.target) & ~self._reaching(left, np.flatnonzero(far))
            near[cut.nodes] = False
        else:
            far = self._reached(left, cut.target)
        return np.flatnonzero(min(near, far, key=np.count_nonzero))

    def _without(self, cut: PairCut, arcs: Int64s) -> Int64s:
        network, left = self._network, arcs.copy()
        left[self._arcs(cut.links)] = 0
        for node in cut.nodes:
            own = slice(*network.first[node : node + 2])
            left[own] = left[network.reverse[own]] = 0
        return left

    def _reached(self, arcs: Int64s, source: int) -> Bools:
        return residual_side(self._network, arcs, np.array([source]))

    def _reaching(self, arcs: Int64s, targets: int | Int64s) -> Bools:
        return residual_side(self._network, arcs, np.atleast_1d(targets), backwards=True)

    def _arcs(self, links: Int64s) -> Ordinals:
        arcs = self._arc_of[links]
        return arcs if self._problem.directed else np.r_[arcs, self._network.reverse[arcs]]
