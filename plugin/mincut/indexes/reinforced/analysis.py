"""Analysis of a reinforced index."""

from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np

from mincut.algorithms.analysis import pieces
from mincut.algorithms.common import ragged
from mincut.algorithms.common.adjacency import Adjacency, build_adjacency
from mincut.algorithms.common.arrays import Bools, Int32s, Int64s
from mincut.algorithms.common.ragged import Ragged
from mincut.algorithms.node_cuts import structure
from mincut.algorithms.runtime.control import Job
from mincut.errors import InputError
from mincut.graph.cap import Cap
from mincut.graph.ids import NO_ORDINALS, Ordinals
from mincut.graph.links import component_labels
from mincut.graph.pair_values import NO_PAIRS, PairValues
from mincut.graph.scale import Number
from mincut.indexes.analysis.base import (
    Analysis,
    Loss,
    RankedCut,
    keep_strongest,
    lowest_first,
    pair_count,
    tally,
)
from mincut.indexes.reinforced.config import ReinforcedConfig
from mincut.indexes.reinforced.oracle import ReinforcedOracle, build_reinforced
from mincut.progress import report


class ReinforcedAnalysis(Analysis):
    def __init__(self, oracle: ReinforcedOracle, k: Number | None = None) -> None:
        super().__init__(oracle.projection, Cap(oracle.projection.scale, k))
        self._oracle = oracle
        self._structure = oracle.structure
        self._components = self._structure.places[:, structure.COMPONENT]

    def distribution(self) -> tuple[Int64s, Int64s]:
        values, counts = np.array(list(self._oracle.pair_counts().items()), np.int64).reshape(-1, 2).T
        return tally(np.minimum(values, self.cap.units), counts)

    def values(self, node: int, outward: bool) -> tuple[Ordinals, Int64s]:
        others = np.delete(np.arange(self.projection.node_count), node)
        return others, self._units(node, others)

    def strongest(self, limit: int) -> PairValues:
        """Pairs each node with those before it, by falling ceiling, until no later node can matter."""
        ceilings = self._ceilings()
        order = np.lexsort((self._components, -ceilings))
        best, met = NO_PAIRS, dict[int, list[int]]()
        for turn, node in enumerate(order.tolist()):
            report("strongest pairs", turn, len(order))
            if len(best.units) == limit and best.units[-1] >= ceilings[node]:
                break
            earlier = met.setdefault(self._components.item(node), [])
            others = np.array(earlier, np.int64)
            best = keep_strongest(
                best, PairValues(others, np.full_like(others, node), self._units(node, others)), limit
            )
            earlier.append(node)
        return best

    def weakest(self, limit: int, least_side: int) -> list[RankedCut]:
        if not self._oracle.has_cuts:
            raise InputError(
                "This index holds values only, so it has no cuts to rank. Build it with separators."
            )
        # The blocks stand for the separators of one node.
        gates = np.flatnonzero(np.bincount(self._structure.places[:, structure.GATE]))
        singles, stored = ragged.of_sizes(np.ones_like(gates), gates), self._structure.separators
        sizes = np.flatnonzero(np.bincount(np.r_[1, stored.sizes])[: self.cap.units])
        levels = (singles if size == 1 else stored.where(stored.sizes == size) for size in sizes[sizes > 0])
        return lowest_first((self._cuts(level, limit, least_side) for level in levels), limit)

    def loss(self, kept: Bools, node: int | None, concurrency: int | None) -> Loss:
        """One loss lowers no value by more than 1, so the sums of all values tell how many fell."""
        total, connected = self._totals
        if node is not None:
            _, own = self._exact.values(node, outward=True)
            total, connected = total - int(own.sum()), connected - int(np.count_nonzero(own))
        total_after, connected_after = self._solved(kept, concurrency)._totals
        return Loss(total - total_after, connected - connected_after)

    def link_bounds(self, links: Ordinals) -> Int64s:
        return np.asarray(pair_count(self._reach[self.projection.tails[links]]))

    def node_bounds(self, nodes: Ordinals) -> Int64s:
        return super().node_bounds(nodes).clip(max=pair_count(self._reach[nodes] - 1))

    def _units(self, node: int, others: Ordinals) -> Int64s:
        return np.minimum(self._oracle.many_units(np.array(node), others), self.cap.units, dtype=np.int64)

    def _ceilings(self) -> Int64s:
        """No pair of a node is stronger than this: its value is 1, or stored, or a level of both nodes."""
        tables = self._structure
        instances, levels = tables.steps[:, structure.INSTANCE], tables.steps[:, structure.LEVEL]
        # A pivot has no level of its own.
        highest = np.zeros(instances.max(initial=0) + 1, np.int32)
        np.maximum.at(highest, instances, np.where(levels == structure.NO_LEVEL, 0, levels))
        ceilings = np.ones(tables.node_count, np.int32)
        np.maximum.at(ceilings, tables.step_nodes, np.minimum(levels, highest[instances]))
        for ends in tables.pair_nodes, tables.pairs[:, structure.PARTNER]:
            np.maximum.at(ceilings, ends, tables.pairs[:, structure.VALUE])
        return np.minimum(ceilings, self.cap.units, dtype=np.int64)

    def _cuts(self, separators: Ragged, limit: int, least_side: int) -> Iterator[RankedCut]:
        """A stored set can separate two pieces and yet be no pair's minimum cut. Those are passed over."""
        job = Job("measuring cuts", separators.list_count)
        sides = job.run(partial(pieces.measure, self._forest, separators, least_side, job.signal))
        found = 0
        for each in np.argsort(-sides[:, pieces.SIDE_SIZE], kind="stable").tolist():
            (size, inside, outside), nodes = sides[each].tolist(), separators.at(each)
            if size < least_side or found == limit:
                return
            if pair := self._pair_of_value(nodes, inside, outside):
                side = partial(self._side, nodes, size, inside, outside)
                found += 1
                yield RankedCut(len(nodes), NO_ORDINALS, nodes, size, *pair, side)

    def _pair_of_value(self, nodes: Int32s, inside: int, outside: int) -> tuple[int, int] | None:
        """A pair of which `nodes` is a minimum cut: these two if they will do, else any in full pieces."""
        if self._oracle.units(inside, outside) == len(nodes):
            return inside, outside
        labels, full = self._pieces(nodes)
        is_able = np.isin(labels, full) & (np.diff(self._neighbours.first) >= len(nodes))
        for label in sorted(full, key=np.bincount(labels).item)[:-1]:
            own = np.flatnonzero(is_able & (labels == label))
            is_able[own] = False
            others = np.flatnonzero(is_able)
            for turn, node in enumerate(own.tolist()):
                report("naming a cut's pair", turn, len(own))
                if len(partners := others[self._oracle.many_units(np.array(node), others) == len(nodes)]):
                    return node, int(partners[0])
        return None

    def _side(self, nodes: Int32s, size: int, inside: int, outside: int) -> Ordinals:
        labels, full = self._pieces(nodes)
        if len(piece := np.flatnonzero(labels == labels[inside])) == size:
            return piece
        return np.flatnonzero(np.isin(labels, full) & (labels != labels[outside]))

    def _pieces(self, nodes: Int32s) -> tuple[Int32s, list[int]]:
        """Each node's piece once `nodes` are gone, and the pieces that touch all of them."""
        graph, (starts, _, others) = self.projection, self._neighbours
        labels = component_labels(graph.keeping(~(np.isin(graph.tails, nodes) | np.isin(graph.heads, nodes))))
        touched = [set(labels[others[starts[node] : starts[node + 1]]].tolist()) for node in nodes]
        return labels, sorted(set.intersection(*touched))

    @cached_property
    def _neighbours(self) -> Adjacency:
        graph = self.projection
        return build_adjacency(graph.node_count, graph.tails, graph.heads, two_way=True)

    @cached_property
    def _forest(self) -> pieces.Forest:
        graph = self.projection
        return pieces.make_forest(graph.node_count, graph.tails, graph.heads)

    @cached_property
    def _reach(self) -> Int64s:
        """The size of each node's connected component."""
        return np.bincount(self._components)[self._components]

    def _solved(self, kept: Bools, concurrency: int | None) -> "ReinforcedAnalysis":
        config = ReinforcedConfig(separators=False, concurrency=concurrency)
        return ReinforcedAnalysis(build_reinforced(self.projection.keeping(kept), config), self.cap.k)

    @cached_property
    def _exact(self) -> "ReinforcedAnalysis":
        """A value that is too high by chance would pass for a loss."""
        every_link = np.ones(len(self.projection.tails), bool)
        return self._solved(every_link, 1) if self._oracle.error_probability else self

    @cached_property
    def _totals(self) -> tuple[int, int]:
        """The sum of all values, and how many are above 0."""
        values, counts = self._exact.distribution()
        return int(values @ counts), int(counts[values > 0].sum())
