"""The flow engine. It finds a largest *fan*: node-disjoint paths from one source to a set of sinks.

Paths are kept as a matching. Every node has one node `before` it and one `after` it, and an unused node
has itself as both. An augmenting path goes from a node w to any member of the row of ``before[w]``.

The sinks are the neighbours of a hub, which gives the flow between source and hub; or all nodes of
at least some level; or both. When the source changes and the hub stays, the old paths are left *loose*. Their
first nodes become sinks too, so that a source near the last one has little left to search.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mincut.algorithms.common.arrays import Indices, Int32s, Int64s, as_int
from mincut.algorithms.node_cuts import packed_rows
from mincut.algorithms.node_cuts.packed_rows import Listed, PackedRows
from mincut.algorithms.node_cuts.simple_graph import SimpleGraph
from mincut.algorithms.node_cuts.structure import NO_LEVEL
from mincut.algorithms.runtime.control import stopped
from mincut.algorithms.runtime.jit import inlined, subroutine

# Before a path's first node: the source, or nothing any more. After its last node: the end.
SOURCE, LOOSE, END = -1, -2, -3
# Before a node that no path may use.
RETIRED = -4
NO_HUB = -1
# Patience: once the search from the sinks has found a cut, how many times its work the one from the source
# may still spend on finding the cut nearest to the source.
SOONEST_CUT, LIKELY_NEAREST_CUT, NEAREST_CUT = 0, 1, 2**30

# Marks. An entry is a node of the source's row, at which a path may begin.
_ENTRY, _FORWARD, _BACKWARD, SINK, _TOUCHED = 1, 2, 4, 8, 16
# Slots of Fan.state: the lengths of the lists, then the rest. Only the first `_ELIGIBLE` of the ranked
# nodes can be sinks.
_FORWARDS, _BACKWARDS, _LOOSE_NODES, _TOUCHED_NODES, _RANKED = range(5)
_HUB, _SOURCE, _LEVEL, _CUT_FROM_SINKS, _ELIGIBLE = range(5, 10)
# How far along a loose path the next source may join it.
_LOOSE_REACH = 8
# With fewer paths to find, a first look for the shortest ones saves nothing.
_MANY_PATHS = 2
# A search that has scanned this many rows is likely to go on, and then packed rows are quicker.
_LONG_SEARCH = 2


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
    free_sinks: Indices
    pathless: Indices
    packed: PackedRows
    listed: Listed


def make_fan(graph: SimpleGraph, signal: Int64s) -> Fan:
    size = graph.node_count
    nodes, state = np.arange(size, dtype=np.int32), np.zeros(_ELIGIBLE + 1, np.int64)
    state[[_HUB, _SOURCE]] = NO_HUB
    levels, via = np.zeros((2, size), np.int32)
    forward, backward, loose, touched, ranked, free_sinks, pathless = np.empty((7, size), np.uint32)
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
        free_sinks=free_sinks,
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
    return int(fan.state[_HUB])


@inlined
def has_level(fan: Fan) -> bool:
    return bool(fan.state[_LEVEL] != NO_LEVEL)


@inlined
def degree(fan: Fan, node: int) -> int:
    return int(fan.offsets[node + 1] - fan.offsets[node] - 1)


@inlined
def span(offsets: Int64s, node: int) -> slice:
    """Where the node's row stands. A kernel that counts no references cannot return the row itself."""
    return slice(offsets[node], offsets[node + 1])


@inlined
def _is_sink(fan: Fan, node: int) -> bool:
    if fan.marks[node] & SINK:
        return True
    return bool(fan.levels[node] >= fan.state[_LEVEL] and fan.before[node] == node)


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
            (middle + 1, high) if fan.levels[fan.ranked[middle]] >= fan.state[_LEVEL] else (low, middle)
        )
    fan.state[_ELIGIBLE] = low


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
    if state[_HUB] != NO_HUB:
        for node in fan.rows[span(fan.offsets, state[_HUB])]:
            fan.marks[node] = 0
    if hub != NO_HUB:
        for node in fan.rows[span(fan.offsets, hub)]:
            fan.marks[node] = SINK
        fan.marks[hub] = 0
    state[_TOUCHED_NODES] = state[_LOOSE_NODES] = 0
    state[_HUB], state[_LEVEL] = hub, level
    state[_ELIGIBLE] = 0 if level == NO_LEVEL else state[_RANKED]


@subroutine
def find_paths(fan: Fan, source: int, limit: int, patience: int) -> int:
    """Find up to `limit` paths. If there are fewer, a minimum cut can be read until the next call.

    A cancelled flow claims its limit, so that nobody reads its cut.
    """
    found = start_paths(fan, source, limit)
    return found if found == limit else found + add_paths(fan, source, limit - found, patience)


@inlined
def start_paths(fan: Fan, source: int, limit: int) -> int:
    """Change the source, and take up to `limit` of the sinks in its own row."""
    loosen_paths(fan)
    fan.state[_SOURCE], fan.state[_CUT_FROM_SINKS] = source, False
    found = 0
    for entry in fan.rows[span(fan.offsets, source)]:
        if found < limit and _is_sink(fan, entry):
            join(fan, SOURCE, entry)
            found += 1
    return found


@inlined
def add_paths(fan: Fan, source: int, wanted: int, patience: int) -> int:
    """The rest of `find_paths`. Paths of two links come first, from the entries with the least choice."""
    entries, hub, found = fan.rows[span(fan.offsets, source)], fan.state[_HUB], 0
    for entry in entries:
        if entry != hub:
            fan.marks[entry] |= _ENTRY
    if hub != NO_HUB and wanted >= _MANY_PATHS:
        for place in range(len(entries) - 2, -1, -1):
            entry = entries[place]
            if found < wanted and fan.before[entry] == entry and entry != hub:
                sink = sink_next_to(fan, entry)
                if sink != END:
                    link(fan, SOURCE, entry)
                    join(fan, entry, sink)
                    found += 1
    return found + _search(fan, source, wanted - found, patience)


@inlined
def sink_next_to(fan: Fan, node: int) -> int:
    """A sink in the node's row, or END."""
    by_level = has_level(fan)
    for other in fan.rows[span(fan.offsets, node)]:
        if _is_sink(fan, other) if by_level else fan.marks[other] & SINK:
            return as_int(other)
    return END


@subroutine
def _search(fan: Fan, source: int, wanted: int, patience: int) -> int:
    """Search from one entry at a time, and back from the sinks once that costs less.

    What an entry reaches in vain can never reach a sink, so it stays marked: all failures together cost
    one pass over the source's side.
    """
    marks, before, after, via, state = fan.marks, fan.before, fan.after, fan.via, fan.state
    forward, backward, levels = fan.forward, fan.backward, fan.levels
    packed, listed = fan.packed, fan.listed
    long_search = _LONG_SEARCH if len(packed.entries) else len(marks)
    hub, level, by_level = state[_HUB], state[_LEVEL], has_level(fan)
    entries = fan.rows[span(fan.offsets, source)]
    sinks = fan.rows[:0] if hub == NO_HUB else fan.rows[span(fan.offsets, hub)]
    ranked = fan.ranked[: state[_ELIGIBLE]]
    loose = fan.loose[: state[_LOOSE_NODES]]
    head_start = len(sinks) + len(ranked) + len(loose)
    found = next_entry = dead = front = forwards = back = backwards = 0
    # The forward search spends `credit` on the arcs that it scans, and the backward search earns it.
    credit, is_two_sided = head_start, False
    earned = first_earned = head_start + 1
    while found < wanted:
        near = far = -1
        if credit >= 0 or (is_two_sided and back == backwards):
            if front == forwards:
                dead = forwards
                if next_entry == len(entries):
                    break
                entry = entries[next_entry]
                next_entry += 1
                if marks[entry] & (_ENTRY | _FORWARD) != _ENTRY:
                    continue
                marks[entry] |= _FORWARD
                forward[forwards] = entry
                forwards += 1
            node = forward[front]
            front += 1
            if before[node] < 0:
                continue
            row = fan.rows[span(fan.offsets, before[node])]
            if front > long_search and packed_rows.packed_size(packed, before[node]):
                row = listed.latest[: packed_rows.list_new(packed, before[node], listed, 0)]
                credit -= packed_rows.packed_size(packed, before[node])
            credit -= len(row)
            for other in row:
                mark = marks[other]
                if mark & (_ENTRY | _FORWARD):
                    continue
                if mark & (SINK | _BACKWARD) or (
                    by_level and levels[other] >= level and before[other] == other
                ):
                    near, far = node, other
                    break
                marks[other], via[other], forward[forwards] = mark | _FORWARD, node, other
                forwards += 1
        elif not is_two_sided:
            backwards = _queue_sinks(fan, loose, _queue_sinks(fan, ranked, _queue_sinks(fan, sinks, 0)))
            # No node becomes a sink during a flow, so later searches need look only at these.
            sinks, ranked, loose = fan.free_sinks[:backwards], ranked[:0], loose[:0]
            head_start, is_two_sided = backwards, True
        else:
            node = backward[back]
            back += 1
            row = fan.rows[span(fan.offsets, node)]
            if back > long_search and packed_rows.packed_size(packed, node):
                row = listed.latest[: packed_rows.list_new(packed, node, listed, 1)]
                credit += packed_rows.packed_size(packed, node)
            credit, earned = credit + len(row), earned + len(row)
            for neighbour in row:
                other = after[neighbour]
                if other == END or marks[other] & _BACKWARD:
                    continue
                if marks[other] & (_ENTRY | _FORWARD):
                    near, far = other, node
                    break
                marks[other] |= _BACKWARD
                via[other], backward[backwards] = node, other
                backwards += 1
        if near >= 0:
            _augment(fan, near, far)
            found = wanted if stopped(fan.signal) else found + 1
            _unmark(fan, forward[dead:forwards], _FORWARD)
            _unmark(fan, backward[:backwards], _BACKWARD)
            packed_rows.forget(listed)
            next_entry -= forwards > dead
            front = forwards = dead
            back = backwards = 0
            credit, earned, is_two_sided = head_start, first_earned, False
        elif is_two_sided and back == backwards and (patience == SOONEST_CUT or -credit > patience * earned):
            state[_CUT_FROM_SINKS] = True
            break
    packed_rows.forget(listed)
    state[_FORWARDS], state[_BACKWARDS] = forwards, backwards
    return found


@inlined
def _unmark(fan: Fan, nodes: Indices, mark: int) -> None:
    for node in nodes:
        fan.marks[node] &= ~mark


@inlined
def _queue_sinks(fan: Fan, candidates: Indices, queued: int) -> int:
    for node in candidates:
        if _is_sink(fan, node) and not fan.marks[node] & _BACKWARD:
            fan.marks[node] |= _BACKWARD
            fan.backward[queued] = fan.free_sinks[queued] = node
            queued += 1
    return queued


@inlined
def _augment(fan: Fan, near: int, far: int) -> None:
    """The searches met: `via` leads from `near` back to an entry, and from `far` on to a sink."""
    while not fan.marks[near] & _ENTRY:
        previous = fan.via[near]
        fan.via[near] = far
        near, far = previous, near
    fan.via[near] = far
    node, sender = near, SOURCE
    while not _is_sink(fan, node):
        displaced = fan.before[node]
        link(fan, sender, node)
        node, sender = fan.via[node], displaced
    join(fan, sender, node)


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
    _unmark(fan, fan.forward[: state[_FORWARDS]], _FORWARD)
    _unmark(fan, fan.backward[: state[_BACKWARDS]], _BACKWARD)
    if state[_SOURCE] >= 0:
        _unmark(fan, fan.rows[span(fan.offsets, state[_SOURCE])], _ENTRY)
    state[_FORWARDS] = state[_BACKWARDS] = 0
    state[_SOURCE] = -1


@inlined
def loosen_paths(fan: Fan) -> None:
    """Make sinks of the first nodes of the last source's paths."""
    source, count = fan.state[_SOURCE], 0
    if source < 0:
        return
    _forget_source(fan)
    for node in fan.loose[: fan.state[_LOOSE_NODES]]:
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
    fan.state[_LOOSE_NODES] = count


@inlined
def lengthen_loose(fan: Fan, first: int, node: int) -> None:
    """Put an unused node before the first one of a loose path, or before an unused sink."""
    if fan.before[first] == first:
        fan.after[first] = END
    link(fan, node, first)
    link(fan, SOURCE, node)
    fan.before[node] = LOOSE
    fan.marks[node] |= SINK
    fan.loose[fan.state[_LOOSE_NODES]] = node
    fan.state[_LOOSE_NODES] += 1


@inlined
def cut_is_nearest(fan: Fan) -> bool:
    return bool(fan.state[_CUT_FROM_SINKS] == 0)


@inlined
def on_source_side(fan: Fan, node: int) -> bool:
    following = fan.after[node]
    if following == END:
        return bool(node == fan.state[_SOURCE])
    if cut_is_nearest(fan):
        return bool(fan.marks[following] & _FORWARD)
    return not fan.marks[following] & _BACKWARD


@inlined
def reached(fan: Fan) -> slice:
    """The source's side and the cut, if that is the nearest one."""
    return slice(0, fan.state[_FORWARDS])


@inlined
def write_neighbours(fan: Fan, node: int, cuts: Int32s, start: int) -> None:
    for place in range(degree(fan, node)):
        cuts[start + place] = fan.rows[fan.offsets[node] + place]


@subroutine
def write_cut(fan: Fan, cuts: Int32s, start: int, direct: int) -> None:
    """Write as many nodes as the flow's value. The node `direct` stands for the direct link."""
    place, source, hub = start, fan.state[_SOURCE], fan.state[_HUB]
    if cut_is_nearest(fan):
        for node in fan.forward[reached(fan)]:
            if fan.after[node] == END or not on_source_side(fan, node):
                cuts[place] = direct if node == source else node
                place += 1
        return
    touched = fan.touched[: fan.state[_TOUCHED_NODES]]
    for node in touched if has_level(fan) else fan.rows[span(fan.offsets, hub)]:
        if fan.after[node] == END and not fan.marks[node] & _BACKWARD:
            cuts[place] = direct if node == source else node
            place += 1
    for following in fan.backward[: fan.state[_BACKWARDS]]:
        node = fan.before[following]
        if node != LOOSE and not fan.marks[node] & _BACKWARD:
            cuts[place] = node
            place += 1
