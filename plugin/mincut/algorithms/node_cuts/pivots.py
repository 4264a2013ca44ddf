"""The paper's expansion: a flow from a random pivot to each terminal, then reassignment (§3.1, steps 2-5).

Each flow gives the minimum cut nearest to its terminal. A side is small if it holds at most half of the
instance. A terminal joins the first small side, by rising value, that holds it and has its own value. The
rest stay with the pivot, in the big part. A pivot fails if fewer than a quarter of the sides are small.
"""

import numpy as np

from mincut.algorithms.common import ragged
from mincut.algorithms.common.arrays import Bools, Int32s, Int64s
from mincut.algorithms.common.ragged import Ragged
from mincut.algorithms.node_cuts import augmenting, fans
from mincut.algorithms.node_cuts.builder import Builder
from mincut.algorithms.node_cuts.expansion import Buffers, Expansion, make_buffers, read_buffers
from mincut.algorithms.node_cuts.fans import Fan
from mincut.algorithms.node_cuts.structure import NO_LEVEL
from mincut.algorithms.runtime.control import advance, stopped
from mincut.algorithms.runtime.jit import inlined, kernel

_NO_LEADER = -1


def expand(builder: Builder, instances: Ragged, tries: int, eligible: Bools) -> Expansion:
    """Try eligible pivots in random order. Only the pivot gets NO_LEVEL; if all fail, every terminal does."""
    order = builder.random.permutation(np.flatnonzero(eligible[instances.items]))
    owners = instances.owners[order]
    sizes = np.bincount(owners, minlength=instances.list_count)
    candidates = ragged.of_sizes(sizes, instances.items[order[np.argsort(owners, kind="stable")]])

    def expand_range(first: int, last: int, signal: Int64s) -> Expansion:
        some = instances.between(first, last)
        buffers, fan = make_buffers(builder.graph, some), fans.make_fan(builder.graph, signal)
        flow_count = _expand_all(fan, buffers, some.offsets, *candidates.between(first, last), tries)
        return read_buffers(buffers, some, flow_count)

    return builder.expand(instances, expand_range)


def failed(expanded: Expansion) -> Bools:
    """For each instance, whether no pivot would do."""
    least: Int32s = np.minimum.reduceat(expanded.levels, expanded.instances.offsets[:-1])
    return np.equal(least, NO_LEVEL)


def held_pairs(expanded: Expansion, below: int = NO_LEVEL) -> Int64s:
    """Each terminal with each node of its cut, for the cuts whose size is below a bound."""
    positions = np.flatnonzero(expanded.levels < below)
    cuts = expanded.cuts.take(expanded.choices[positions])
    return ragged.pair_keys(expanded.instances.items[positions][cuts.owners], cuts.items)


@kernel(allocates=False)
def _expand_all(
    fan: Fan, buffers: Buffers, offsets: Int64s, candidate_offsets: Int64s, candidates: Int32s, tries: int
) -> int:
    levels, leaders, flows = buffers.levels, buffers.leaders, 0
    for instance in range(len(offsets) - 1):
        start, end = offsets[instance], offsets[instance + 1]
        for position in range(start, end):
            buffers.positions[buffers.terminals[position]] = position
        succeeded, first = False, candidate_offsets[instance]
        for candidate in range(first, min(first + tries, candidate_offsets[instance + 1])):
            spent, succeeded = _try_pivot(fan, buffers, start, end, candidates[candidate])
            flows += spent
            if succeeded:
                break
            advance(fan.signal, -spent)
        for position in range(start, end):
            buffers.positions[buffers.terminals[position]] = -1
            leader = leaders[position]
            if not succeeded:
                levels[position], leader = NO_LEVEL, _NO_LEADER
            if leader != _NO_LEADER and levels[leader] == levels[position]:
                buffers.parts[position] = leader - start
            else:
                buffers.parts[position], leaders[position] = end - start, position
        advance(fan.signal, 1 if succeeded else end - start)
    return flows


@inlined
def _try_pivot(fan: Fan, buffers: Buffers, start: int, end: int, pivot: int) -> tuple[int, bool]:
    """The number of flows, and whether the pivot is good. A terminal's leader is its first small side."""
    levels, leaders, size = buffers.levels, buffers.leaders, end - start
    for position in range(start, end):
        levels[position], leaders[position] = NO_LEVEL, _NO_LEADER
    fans.set_sinks(fan, pivot, NO_LEVEL)
    flows, maybe_small = 0, size - 1
    for position in range(start, end):
        node = buffers.terminals[position]
        if node == pivot:
            continue
        if 4 * maybe_small < size or stopped(fan.signal):
            return flows, False
        degree = fans.degree(fan, node)
        level = levels[position] = augmenting.find_paths(fan, node, degree, augmenting.NEAREST_CUT)
        flows += 1
        advance(fan.signal, 1)
        if level == degree:
            fans.write_neighbours(fan, node, buffers.cuts, buffers.starts[position])
            _claim(buffers, position, position)
            continue
        fans.write_cut(fan, buffers.cuts, buffers.starts[position], pivot)
        reached, side_size = fan.forward[fans.reached(fan)], 0
        for other in reached:
            side_size += buffers.positions[other] >= 0 and fans.on_source_side(fan, other)
        if 2 * side_size > size:
            maybe_small -= 1
            continue
        for other in reached:
            if buffers.positions[other] >= 0 and fans.on_source_side(fan, other):
                _claim(buffers, buffers.positions[other], position)
    return flows, 4 * maybe_small >= size


@inlined
def _claim(buffers: Buffers, member: int, position: int) -> None:
    leader = buffers.leaders[member]
    if leader == _NO_LEADER or buffers.levels[position] < buffers.levels[leader]:
        buffers.leaders[member] = position
