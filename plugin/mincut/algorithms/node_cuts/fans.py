"""A *fan*: node-disjoint paths from one source to a set of sinks. `augmenting` finds a largest one.

Paths are kept as a matching. Every node has one node `before` it and one `after` it, and an unused node
has itself as both. An augmenting path goes from a node w to any member of the row of ``before[w]``.

The sinks are the neighbours of a hub, which gives the flow between source and hub; or all nodes of
at least some level; or both. When the source changes and the hub stays, the old paths are left *loose*. Their
first nodes become sinks too, so that a source near the last one has little left to search.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mincut.algorithms.common.arrays import Indices, Int32s, Int64s
from mincut.algorithms.node_cuts import packed_rows
from mincut.algorithms.node_cuts.packed_rows import Listed, PackedRows
from mincut.algorithms.node_cuts.simple_graph import SimpleGraph
from mincut.algorithms.node_cuts.structure import NO_LEVEL
from mincut.algorithms.runtime.jit import inlined, subroutine

# Before a path's first node: the source, or nothing any more. After its last node: the end.
SOURCE, LOOSE, END = -1, -2, -3
# Before a node that no path may use.
RETIRED = -4
NO_HUB = -1

# Marks. An entry is a node of the source's row, at which a path may begin.
ENTRY, FORWARD, BACKWARD, SINK, _TOUCHED = 1, 2, 4, 8, 16
# Slots of Fan.state: the lengths of the lists, then the rest. Only the first `ELIGIBLE` of the ranked
# nodes can be sinks.
FORWARDS, BACKWARDS, LOOSE_NODES, _TOUCHED_NODES, _RANKED = range(5)
HUB, PRESENT_SOURCE, LEVEL, CUT_FROM_SINKS, ELIGIBLE = range(5, 10)
# How far along a loose path the next source may join it.
_LOOSE_REACH = 8


class Fan(NamedTuple):
    """One thread's flow and searches. Only what a flow touched is ever reset."""

    offsets: Int64s
    rows: Indices
    marks: NDArray[np.uint8]
    state: Int64s
    signal: Int64s
    before: Int32s
    after: Int32s
    levels: Int32s
    via: Int32s
    forward: Indices
    backward: Indices
    loose: Indices
    touched: Indices
    ranked: Indices
    pathless: Indices
    packed: PackedRows
    listed: Listed


def make_fan(graph: SimpleGraph, signal: Int64s) -> Fan:
    size = graph.node_count
    nodes, state = np.arange(size, dtype=np.int32), np.zeros(ELIGIBLE + 1, np.int64)
    state[[HUB, PRESENT_SOURCE]] = NO_HUB
    levels, via = np.zeros((2, size), np.int32)
    forward, backward, loose, touched, ranked, pathless = np.empty((6, size), np.uint32)
    rows, marks = graph.rows.view(np.uint32), np.zeros(size, np.uint8)
    return Fan(
        graph.offsets,
        rows,
        marks,
        state,
        signal,
        before=nodes,
        after=nodes.copy(),
        levels=levels,
        via=via,
        forward=forward,
        backward=backward,
        loose=loose,
        touched=touched,
        ranked=ranked,
        pathless=pathless,
        packed=graph.packed,
        listed=packed_rows.make_listed(size),
    )


def with_levels_of(fan: Fan, leader: Fan) -> Fan:
    """The fan, reading the leader's present levels. It must set none."""
    fan.state[_RANKED] = leader.state[_RANKED]
    return fan._replace(levels=leader.levels, ranked=leader.ranked)


@inlined
def hub_of(fan: Fan) -> int:
    return int(fan.state[HUB])


@inlined
def has_level(fan: Fan) -> bool:
    return bool(fan.state[LEVEL] != NO_LEVEL)


@inlined
def degree(fan: Fan, node: int) -> int:
    return int(fan.offsets[node + 1] - fan.offsets[node] - 1)


@inlined
def span(offsets: Int64s, node: int) -> slice:
    """Where the node's row stands. A kernel that counts no references cannot return the row itself."""
    return slice(offsets[node], offsets[node + 1])


@inlined
def is_sink(fan: Fan, node: int) -> bool:
    if fan.marks[node] & SINK:
        return True
    return bool(fan.levels[node] >= fan.state[LEVEL] and fan.before[node] == node)


@inlined
def set_level(fan: Fan, node: int, level: int) -> None:
    fan.levels[node] = level
    fan.ranked[fan.state[_RANKED]] = node
    fan.state[_RANKED] += 1


@inlined
def pass_over_lower(fan: Fan) -> None:
    """If levels were set in falling order, spare the searches those below the sinks' level."""
    low, high = 0, fan.state[_RANKED]
    while low < high:
        middle = (low + high) // 2
        low, high = (
            (middle + 1, high) if fan.levels[fan.ranked[middle]] >= fan.state[LEVEL] else (low, middle)
        )
    fan.state[ELIGIBLE] = low


@inlined
def forget_levels(fan: Fan) -> None:
    for node in fan.ranked[: fan.state[_RANKED]]:
        fan.levels[node] = 0
    fan.state[_RANKED] = 0


@subroutine
def set_sinks(fan: Fan, hub: int, level: int) -> None:
    """Drop all paths. The sinks become a hub's neighbours and a level's nodes.

    There may be NO_HUB, or NO_LEVEL. During a flow, the hub itself must be below the level.
    """
    state = fan.state
    _forget_source(fan)
    for node in fan.touched[: state[_TOUCHED_NODES]]:
        fan.before[node] = fan.after[node] = node
        fan.marks[node] = 0
    if state[HUB] != NO_HUB:
        for node in fan.rows[span(fan.offsets, state[HUB])]:
            fan.marks[node] = 0
    if hub != NO_HUB:
        for node in fan.rows[span(fan.offsets, hub)]:
            fan.marks[node] = SINK
        fan.marks[hub] = 0
    state[_TOUCHED_NODES] = state[LOOSE_NODES] = 0
    state[HUB], state[LEVEL] = hub, level
    state[ELIGIBLE] = 0 if level == NO_LEVEL else state[_RANKED]


@inlined
def unmark(fan: Fan, nodes: Indices, mark: int) -> None:
    for node in nodes:
        fan.marks[node] &= ~mark


@inlined
def link(fan: Fan, sender: int, node: int) -> None:
    fan.before[node] = sender
    if sender != SOURCE:
        fan.after[sender] = node
    if not fan.marks[node] & _TOUCHED:
        fan.marks[node] |= _TOUCHED
        fan.touched[fan.state[_TOUCHED_NODES]] = node
        fan.state[_TOUCHED_NODES] += 1


@inlined
def join(fan: Fan, sender: int, sink: int) -> None:
    """End a path at a sink. If that lies on a loose path, take its rest over and free its beginning."""
    marks, before, after = fan.marks, fan.before, fan.after
    node = before[sink]
    if node == sink:
        after[sink] = END
    else:
        while node != LOOSE:
            earlier = before[node]
            before[node] = after[node] = node
            marks[node] &= ~SINK
            node = earlier
    node = sink
    while node != END and marks[node] & SINK:
        marks[node] &= ~SINK
        node = after[node]
    link(fan, sender, sink)


@inlined
def _forget_source(fan: Fan) -> None:
    state = fan.state
    unmark(fan, fan.forward[: state[FORWARDS]], FORWARD)
    unmark(fan, fan.backward[: state[BACKWARDS]], BACKWARD)
    if state[PRESENT_SOURCE] >= 0:
        unmark(fan, fan.rows[span(fan.offsets, state[PRESENT_SOURCE])], ENTRY)
    state[FORWARDS] = state[BACKWARDS] = 0
    state[PRESENT_SOURCE] = -1


@inlined
def loosen_paths(fan: Fan) -> None:
    """Make sinks of the first nodes of the last source's paths."""
    source, count = fan.state[PRESENT_SOURCE], 0
    if source < 0:
        return
    _forget_source(fan)
    for node in fan.loose[: fan.state[LOOSE_NODES]]:
        if fan.marks[node] & SINK:
            fan.loose[count] = node
            count += 1
    for first in fan.rows[span(fan.offsets, source)]:
        if fan.before[first] == SOURCE:
            fan.before[first], node = LOOSE, first
            for _ in range(_LOOSE_REACH):
                fan.marks[node] |= SINK
                fan.loose[count], node = node, fan.after[node]
                count += 1
                if node == END:
                    break
    fan.state[LOOSE_NODES] = count


@inlined
def lengthen_loose(fan: Fan, first: int, node: int) -> None:
    """Put an unused node before the first one of a loose path, or before an unused sink."""
    if fan.before[first] == first:
        fan.after[first] = END
    link(fan, node, first)
    link(fan, SOURCE, node)
    fan.before[node] = LOOSE
    fan.marks[node] |= SINK
    fan.loose[fan.state[LOOSE_NODES]] = node
    fan.state[LOOSE_NODES] += 1


@inlined
def cut_is_nearest(fan: Fan) -> bool:
    return bool(fan.state[CUT_FROM_SINKS] == 0)


@inlined
def on_source_side(fan: Fan, node: int) -> bool:
    following = fan.after[node]
    if following == END:
        return bool(node == fan.state[PRESENT_SOURCE])
    if cut_is_nearest(fan):
        return bool(fan.marks[following] & FORWARD)
    return not fan.marks[following] & BACKWARD


@inlined
def reached(fan: Fan) -> slice:
    """The source's side and the cut, if that is the nearest one."""
    return slice(0, fan.state[FORWARDS])


@inlined
def write_neighbours(fan: Fan, node: int, cuts: Int32s, start: int) -> None:
    for place in range(degree(fan, node)):
        cuts[start + place] = fan.rows[fan.offsets[node] + place]


@subroutine
def write_cut(fan: Fan, cuts: Int32s, start: int, direct: int) -> None:
    """Write as many nodes as the flow's value. The node `direct` stands for the direct link."""
    place, source, hub = start, fan.state[PRESENT_SOURCE], fan.state[HUB]
    if cut_is_nearest(fan):
        for node in fan.forward[reached(fan)]:
            if fan.after[node] == END or not on_source_side(fan, node):
                cuts[place] = direct if node == source else node
                place += 1
        return
    touched = fan.touched[: fan.state[_TOUCHED_NODES]]
    for node in touched if has_level(fan) else fan.rows[span(fan.offsets, hub)]:
        if fan.after[node] == END and not fan.marks[node] & BACKWARD:
            cuts[place] = direct if node == source else node
            place += 1
    for following in fan.backward[: fan.state[BACKWARDS]]:
        node = fan.before[following]
        if node != LOOSE and not fan.marks[node] & BACKWARD:
            cuts[place] = node
            place += 1
