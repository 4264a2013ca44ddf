"""The pivot-set expansion: gives each terminal a level and a cut of that size.

Terminals are visited by falling degree, keeping κ(u, v) ≥ min(level(u), level(v)) for all visited pairs.
If j disjoint paths lead from u to visited terminals of level j or more, a smaller separator misses one of
them and cannot split those terminals; so one such fan settles u against all of level j or less. The few
terminals above, too few to take a fan, get a flow each. A flow that falls short lowers u to its value,
and its cut then bounds every unvisited terminal on u's side.
"""

from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from mincut.algorithms.common.arrays import Int32s, Int64s, as_int
from mincut.algorithms.common.ragged import Ragged
from mincut.algorithms.node_cuts import augmenting, confirming, fans
from mincut.algorithms.node_cuts.expansion import NOT_SOLE, Buffers, Expansion, make_buffers, read_buffers
from mincut.algorithms.node_cuts.fans import NO_HUB, Fan
from mincut.algorithms.node_cuts.simple_graph import SimpleGraph
from mincut.algorithms.node_cuts.structure import NO_LEVEL
from mincut.algorithms.node_cuts.trunks import find_paths
from mincut.algorithms.runtime.control import advance, stopped
from mincut.algorithms.runtime.instructions import atomic_add
from mincut.algorithms.runtime.jit import inlined, kernel, subroutine

_RESTARTS = 8
# Smaller groups cost too little to be worth a new start.
_LARGE_GROUP = 16
_UNSEEN = -2
# Knuth's multiplicative hashing: 2^32 and 2^16 over the golden ratio.
_GOLDEN_32, _GOLDEN_16 = 2654435761, 40503
# A wave has this many terminals a thread. Where fans serve, it may grow to this share of the visited ones.
_LEAST_WAVE, _WAVE_SHARE = 4, 1 / 6
# Threads take a large wave in this many shares, so that they seldom write to the same cache line.
_SHARES_A_WAVE = 64
# Flows that fall short are run again in their turn, so with more than this share waves gain nothing.
_MOST_SHORT = 1 / 4

# Slots of _Visit.state. Turns count on through all instances, as positions do. `_FIRST` is the position that
# goes ahead of the others, `_WAVE` the first one of the present wave, and `_NEXT_AHEAD` its next open turn.
_INSTANCE, _TURN, _FIRST, _RESTART, _TOP_SIZE, _WAVE, _NEXT_AHEAD = range(7)
# `_AT_FLOOR` counts the visited terminals that a cut has lowered to the floor.
_AT_FLOOR, _FLOWS, _FLOWS_AT_START, _SHORT_FLOWS = range(7, 11)


class _Visit(NamedTuple):
    """How far the terminals have been visited.

    `top` has the visited ones of highest level, and `side` the positions behind the latest cut. `sole` has
    for each node its sole neighbour on the near side of that cut. By position, looking ahead has shown that
    flows to the terminals before the wave reach `known_flows`, and that a fan reaches `known_fans`.
    """

    state: Int64s
    offsets: Int64s
    floors: Int32s
    trunks: Ragged
    top: Int32s
    side: Int32s
    sole: Int32s
    known_flows: Int32s
    known_fans: Int32s


def expand(
    graph: SimpleGraph, trunks: Ragged, instances: Ragged, floors: Int32s, threads: Int64s, signal: Int64s
) -> Expansion:
    """Terminals must stand by falling degree. No pair of an instance has a value below its floor.

    `threads` says how many each instance may use, which never changes the result.
    """
    buffers, fan = make_buffers(graph, instances), fans.make_fan(graph, signal)
    top, side, known_flows, known_fans = np.zeros((4, len(instances.items)), np.int32)
    state, sole = np.zeros(_SHORT_FLOWS + 1, np.int64), np.zeros(graph.node_count, np.int32)
    visit = _Visit(state, instances.offsets, floors, trunks, top, side, sole, known_flows, known_fans)
    for instance in np.flatnonzero(threads > 1).tolist():
        others = [fans.make_fan(graph, signal) for _ in range(threads[instance] - 1)]
        _visit_in_waves(fan, others, buffers, visit, *instances.offsets[instance : instance + 2].tolist())
    _visit_until(fan, buffers, visit, len(instances.items))
    return read_buffers(buffers, instances, int(state[_FLOWS]))


def _visit_in_waves(
    fan: Fan, others: list[Fan], buffers: Buffers, visit: _Visit, start: int, end: int
) -> None:
    """All threads try the next terminals' flows. Then one visits them, and skips the flows that succeeded."""
    state, turn, counts = visit.state, start + 1, np.zeros(2, np.int64)
    with ThreadPoolExecutor(len(others), "mincut") as pool:
        while _visit_until(fan, buffers, visit, turn) and turn < end:
            flows, short_flows = state[[_FLOWS, _SHORT_FLOWS]] - counts
            counts = state[[_FLOWS, _SHORT_FLOWS]]
            # A heavy terminal needs a flow to each heavy one in its own wave, which one thread runs.
            is_heavy = buffers.starts[turn + 1] - buffers.starts[turn] > state[_TOP_SIZE]
            size = max(_LEAST_WAVE * (len(others) + 1), 0 if is_heavy else int(_WAVE_SHARE * (turn - start)))
            state[_WAVE], state[_NEXT_AHEAD] = turn - (turn <= state[_FIRST]), turn
            turn = min(turn + size, end)
            if flows and short_flows <= _MOST_SHORT * flows:
                helping = [
                    pool.submit(_look_ahead, fans.with_levels_of(other, fan), buffers, visit, turn)
                    for other in others
                ]
                _look_ahead(fan, buffers, visit, turn)
                for each in helping:
                    each.result()


@kernel(allocates=False)
def _visit_until(fan: Fan, buffers: Buffers, visit: _Visit, last_turn: int) -> bool:
    """Go on up to a turn. Returns False if the work was cancelled."""
    state = visit.state
    while state[_TURN] < last_turn:
        if stopped(fan.signal):
            return False
        start, end = visit.offsets[state[_INSTANCE]], visit.offsets[state[_INSTANCE] + 1]
        if state[_TURN] == start:
            _begin(fan, buffers, visit, start, end)
        _visit_terminal(fan, buffers, visit, start, end)
        if state[_TURN] == end:
            _finish(fan, buffers, start, end)
            state[_INSTANCE], state[_FIRST], state[_RESTART] = state[_INSTANCE] + 1, end, 0
    return True


@kernel(allocates=False)
def _look_ahead(fan: Fan, buffers: Buffers, visit: _Visit, last_turn: int) -> None:
    """Writes nothing that threads share, but what is known of the terminals that it takes."""
    stride = 1 + (last_turn - visit.state[_TURN]) // _SHARES_A_WAVE
    while not stopped(fan.signal):
        first_turn = atomic_add(visit.state, _NEXT_AHEAD, stride)
        if first_turn >= last_turn:
            return
        for turn in range(first_turn, min(first_turn + stride, last_turn)):
            position = turn - (turn <= visit.state[_FIRST])
            visit.known_flows[position] = _find_level(fan, buffers, visit, position, True)[0]


@inlined
def _begin(fan: Fan, buffers: Buffers, visit: _Visit, start: int, end: int) -> None:
    fans.forget_levels(fan)
    for position in range(start, end):
        node = buffers.terminals[position]
        buffers.levels[position], buffers.leaders[position] = fans.degree(fan, node), position
        buffers.positions[node] = position
        visit.known_flows[position] = visit.known_fans[position] = 0
    visit.state[_TOP_SIZE] = visit.state[_AT_FLOOR] = 0
    visit.state[_FLOWS_AT_START] = visit.state[_FLOWS]


@inlined
def _finish(fan: Fan, buffers: Buffers, start: int, end: int) -> None:
    for position in range(start, end):
        node = buffers.terminals[position]
        buffers.positions[node] = -1
        # A node's neighbours separate it from every other node, so on a tie that cut comes first.
        if buffers.levels[position] == fans.degree(fan, node):
            buffers.parts[position] = position - start
            fans.write_neighbours(fan, node, buffers.cuts, buffers.starts[position])
        else:
            buffers.parts[position] = (end - start) + (buffers.leaders[position] - start)


@inlined
def _visit_terminal(fan: Fan, buffers: Buffers, visit: _Visit, start: int, end: int) -> None:
    """Take one turn, or go back to the start with a better first terminal."""
    state, side = visit.state, visit.side
    turn, first, restart = state[_TURN], state[_FIRST], state[_RESTART]
    position = first if turn == start else turn - (turn <= first)
    node = buffers.terminals[position]
    level, taken, flows = _find_level(fan, buffers, visit, position, False)
    state[_FLOWS] += flows
    # A cut that takes most of the heavy terminals would leave them to the next depth. Start among them.
    if (
        restart < _RESTARTS
        and taken >= _LARGE_GROUP
        and taken * level > state[_FLOWS] - state[_FLOWS_AT_START]
    ):
        beyond = start + 4 * taken // 3
        if beyond >= end or fans.degree(fan, buffers.terminals[beyond]) <= level:
            advance(fan.signal, start - turn)
            state[_FIRST] = side[_scatter(node, restart) % taken] if restart else position
            state[_TURN], state[_RESTART] = start, restart + 1
            return
    for member in side[:taken]:
        buffers.levels[member], buffers.leaders[member] = level, position
    fans.set_level(fan, node, level)
    state[_AT_FLOOR] += level == visit.floors[state[_INSTANCE]] and level < fans.degree(fan, node)
    state[_TOP_SIZE] = _rank(fan.levels, visit.top, state[_TOP_SIZE], node)
    state[_TURN] += 1
    advance(fan.signal, 1)


@inlined
def _find_level(
    fan: Fan, buffers: Buffers, visit: _Visit, position: int, is_ahead: bool
) -> tuple[int, int, int]:
    """Returns the terminal's level, how many terminals its cut lowers, and the number of flows."""
    state, top = visit.state, visit.top[: visit.state[_TOP_SIZE]]
    node, level = buffers.terminals[position], as_int(buffers.levels[position])
    taken = flows = retired = pinned = 0
    start, floor = visit.offsets[state[_INSTANCE]], as_int(visit.floors[state[_INSTANCE]])
    # Where most cuts are as small as can be, a short fan to all visited terminals finds them. A flow to the
    # top one might first have to cross the whole graph.
    if level > floor and state[_AT_FLOOR] > max(floor, (state[_TURN] - start) // 2):
        fans.set_sinks(fan, NO_HUB, floor)
        flows += 1
        if augmenting.find_paths(fan, node, floor + 1, augmenting.LIKELY_NEAREST_CUT) == floor:
            return floor, 0 if is_ahead else _take_cut(fan, buffers, visit, position, NO_HUB, floor), flows
    for rank in range(len(top)):
        limit = min(level, fan.levels[top[rank]])
        if limit <= floor:
            break
        is_fan = limit <= len(top) and fan.levels[top[limit - 1]] >= limit
        hub = NO_HUB if is_fan else top[rank]
        flows += 1
        if is_fan and limit <= visit.known_fans[position]:
            break
        if not is_fan and _is_known(buffers, visit, position, hub, limit):
            continue
        if rank and not is_fan:
            if not retired:
                pinned = _pin_heavy(fan, buffers, visit, position, rank, level)
                retired = rank
            for confirmed in top[retired:rank]:
                confirming.retire(fan, confirmed)
            retired = rank + 1
            if confirming.confirm(fan, visit.trunks, hub, limit - max(rank, pinned - 1)):
                continue
            flows += 1
        fans.set_sinks(fan, hub, limit if is_fan else NO_LEVEL)
        # Between two like clusters, a cut around the hub would leave all the others to the next depth.
        value, retired = find_paths(fan, visit.trunks, node, limit, augmenting.LIKELY_NEAREST_CUT), 0
        if value < limit:
            level = value
            if not is_ahead:
                taken = _take_cut(fan, buffers, visit, position, hub, level)
        if is_fan:
            visit.known_fans[position] = value
            break
    return level, taken, flows


@subroutine
def _take_cut(fan: Fan, buffers: Buffers, visit: _Visit, position: int, hub: int, size: int) -> int:
    """Give the terminal the cut of the last flow. Returns how many terminals it lowers."""
    instance = visit.state[_INSTANCE]
    visit.state[_SHORT_FLOWS] += 1
    _note_cut(fan, buffers, position, hub, size, visit.sole)
    return _list_side(fan, buffers, visit.offsets[instance], visit.offsets[instance + 1], size, visit.side)


@inlined
def _is_known(buffers: Buffers, visit: _Visit, position: int, hub: int, limit: int) -> bool:
    """Whether looking ahead has shown that the flow to the hub reaches the limit."""
    return bool(limit <= visit.known_flows[position] and buffers.positions[hub] < visit.state[_WAVE])


@inlined
def _pin_heavy(fan: Fan, buffers: Buffers, visit: _Visit, position: int, rank: int, level: int) -> int:
    """Make the terminal the hub, retire the top ones before a rank, and pin the others that reach its level.

    Returns the rank at which the pinned ones end. If one of them has no path, none is pinned.
    """
    node, top, end = buffers.terminals[position], visit.top[: visit.state[_TOP_SIZE]], rank
    while end < len(top) and fan.levels[top[end]] >= level:
        end += 1
    while True:
        fans.set_sinks(fan, node, NO_LEVEL)
        for confirmed in top[:rank]:
            confirming.retire(fan, confirmed)
        # The link of a neighbour is its path.
        pathless = 0
        for heavy in top[rank:end]:
            if not confirming.retire(fan, heavy) and not _is_known(buffers, visit, position, heavy, level):
                fan.pathless[pathless] = heavy
                pathless += 1
        while pathless and confirming.pin(fan, fan.pathless[pathless - 1]):
            pathless -= 1
        if not pathless:
            return end
        end = rank


@inlined
def _scatter(node: int, restart: int) -> int:
    """Stands in for a random number, so that restarts differ and do not depend on threads."""
    return node * _GOLDEN_32 + restart * _GOLDEN_16


@inlined
def _rank(levels: Int32s, top: Int32s, size: int, node: int) -> int:
    """Keep the visited terminals by falling level, as far as the first that can take a fan."""
    place = size
    while place and levels[top[place - 1]] < levels[node]:
        top[place] = top[place - 1]
        place -= 1
    top[place] = node
    while size and levels[top[size - 1]] <= size:
        size -= 1
    return size + 1


@inlined
def _note_cut(fan: Fan, buffers: Buffers, position: int, hub: int, size: int, sole: Int32s) -> None:
    begin = buffers.starts[position]
    cut = buffers.cuts[begin : begin + size]
    fans.write_cut(fan, buffers.cuts, begin, hub)
    for place in range(size):
        sole[cut[place]] = _UNSEEN if fans.cut_is_nearest(fan) else NOT_SOLE
    for node in fan.forward[fans.reached(fan)]:
        if fans.cut_is_nearest(fan) and fans.on_source_side(fan, node):
            for neighbour in fan.rows[fans.span(fan.offsets, node)]:
                sole[neighbour] = node if sole[neighbour] == _UNSEEN else NOT_SOLE
    for place in range(size):
        buffers.sole_neighbours[begin + place] = sole[cut[place]]


@inlined
def _list_side(fan: Fan, buffers: Buffers, start: int, end: int, level: int, side: Int32s) -> int:
    """The terminals on the source's side whose bound the cut lowers. No visited one is among them."""
    taken = 0
    for node in fan.forward[fans.reached(fan)] if fans.cut_is_nearest(fan) else buffers.terminals[start:end]:
        position = buffers.positions[node]
        if position >= 0 and buffers.levels[position] > level and fans.on_source_side(fan, node):
            side[taken] = position
            taken += 1
    return taken
