"""The flow engine: augmenting paths, sought from the source and from the sinks, make a largest fan."""

from mincut.algorithms.common.arrays import Indices, as_int
from mincut.algorithms.node_cuts import packed_rows
from mincut.algorithms.node_cuts.fans import (
    BACKWARD,
    BACKWARDS,
    CUT_FROM_SINKS,
    ELIGIBLE,
    END,
    ENTRY,
    FORWARD,
    FORWARDS,
    HUB,
    LEVEL,
    LOOSE_NODES,
    NO_HUB,
    PRESENT_SOURCE,
    SINK,
    SOURCE,
    Fan,
    has_level,
    is_sink,
    join,
    link,
    loosen_paths,
    span,
    unmark,
)
from mincut.algorithms.runtime.control import stopped
from mincut.algorithms.runtime.jit import inlined, subroutine

# Patience: once the search from the sinks has found a cut, how many times its work the one from the source
# may still spend on finding the cut nearest to the source.
SOONEST_CUT, LIKELY_NEAREST_CUT, NEAREST_CUT = 0, 1, 2**30
# With fewer paths to find, a first look for the shortest ones saves nothing.
_MANY_PATHS = 2
# A search that has scanned this many rows is likely to go on, and then packed rows are quicker.
_LONG_SEARCH = 2
# Kept trees are likely to be met, so the forward search scans this many arcs for each before they grow.
_KEPT_TREES_CREDIT = 3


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
    fan.state[PRESENT_SOURCE], fan.state[CUT_FROM_SINKS] = source, False
    found = 0
    for entry in fan.rows[span(fan.offsets, source)]:
        if found < limit and is_sink(fan, entry):
            join(fan, SOURCE, entry)
            found += 1
    return found


@inlined
def add_paths(fan: Fan, source: int, wanted: int, patience: int) -> int:
    """The rest of `find_paths`. Paths of two links come first, from the entries with the least choice."""
    entries, hub, found = fan.rows[span(fan.offsets, source)], fan.state[HUB], 0
    for entry in entries:
        if entry != hub:
            fan.marks[entry] |= ENTRY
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
        if is_sink(fan, other) if by_level else fan.marks[other] & SINK:
            return as_int(other)
    return END


@subroutine
def _search(fan: Fan, source: int, wanted: int, patience: int) -> int:
    """Search from one entry at a time, and back from the sinks once that costs less.

    What an entry reaches in vain can never reach a sink, so it stays marked: all failures together cost
    one pass over the source's side. The backward search grows a tree from each sink, and a path uses up only
    one of those, so the others are kept. What a lost tree held is missing from them, so they are scanned
    again before they count as a cut.
    """
    marks, before, after, via, state = fan.marks, fan.before, fan.after, fan.via, fan.state
    forward, backward, levels = fan.forward, fan.backward, fan.levels
    packed, listed = fan.packed, fan.listed
    long_search = _LONG_SEARCH if len(packed.entries) else len(marks)
    hub, level, by_level = state[HUB], state[LEVEL], has_level(fan)
    entries = fan.rows[span(fan.offsets, source)]
    sinks = fan.rows[:0] if hub == NO_HUB else fan.rows[span(fan.offsets, hub)]
    ranked = fan.ranked[: state[ELIGIBLE]]
    loose = fan.loose[: state[LOOSE_NODES]]
    head_start = len(sinks) + len(ranked) + len(loose)
    found = next_entry = dead = front = forwards = roots = back = backwards = 0
    # The forward search spends `credit` on the arcs that it scans, and the backward search earns it.
    credit, earned = head_start, head_start + 1
    is_two_sided = has_holes = False
    while found < wanted:
        near = far = -1
        if credit >= 0 or (is_two_sided and back == backwards):
            if front == forwards:
                dead = forwards
                if next_entry == len(entries):
                    break
                entry = entries[next_entry]
                next_entry += 1
                if marks[entry] & (ENTRY | FORWARD) != ENTRY:
                    continue
                marks[entry] |= FORWARD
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
                if mark & (ENTRY | FORWARD):
                    continue
                if mark & (SINK | BACKWARD) or (
                    by_level and levels[other] >= level and before[other] == other
                ):
                    near, far = node, other
                    break
                marks[other], via[other], forward[forwards] = mark | FORWARD, node, other
                forwards += 1
        elif not is_two_sided:
            # No node becomes a sink during a flow, so these roots serve all its searches.
            roots = _queue_sinks(fan, loose, _queue_sinks(fan, ranked, _queue_sinks(fan, sinks, 0)))
            backwards, is_two_sided = roots, True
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
                if other == END or marks[other] & BACKWARD:
                    continue
                if marks[other] & (ENTRY | FORWARD):
                    near, far = other, node
                    break
                marks[other] |= BACKWARD
                via[other], backward[backwards] = node, other
                backwards += 1
        if near >= 0:
            _augment(fan, near, far)
            found = wanted if stopped(fan.signal) else found + 1
            if found == wanted:
                break
            unmark(fan, forward[dead:forwards], FORWARD)
            packed_rows.forget(listed)
            next_entry -= forwards > dead
            front = forwards = dead
            roots, back, backwards = _prune(fan, roots, back, backwards)
            credit = _KEPT_TREES_CREDIT * roots if is_two_sided else head_start
            earned, has_holes = head_start + 1, back > 0
        elif has_holes and back == backwards:
            back, has_holes = 0, False
            packed_rows.forget(listed)
        elif is_two_sided and back == backwards and (patience == SOONEST_CUT or -credit > patience * earned):
            state[CUT_FROM_SINKS] = True
            break
    packed_rows.forget(listed)
    state[FORWARDS], state[BACKWARDS] = forwards, backwards
    return found


@inlined
def _queue_sinks(fan: Fan, candidates: Indices, queued: int) -> int:
    for node in candidates:
        if is_sink(fan, node) and not fan.marks[node] & BACKWARD:
            fan.marks[node] |= BACKWARD
            fan.backward[queued] = node
            queued += 1
    return queued


@inlined
def _augment(fan: Fan, near: int, far: int) -> None:
    """The searches met: `via` leads from `near` back to an entry, and from `far` on to a sink."""
    while not fan.marks[near] & ENTRY:
        previous = fan.via[near]
        fan.via[near] = far
        near, far = previous, near
    fan.via[near] = far
    node, sender = near, SOURCE
    while not is_sink(fan, node):
        displaced = fan.before[node]
        fan.marks[node] &= ~BACKWARD
        link(fan, sender, node)
        node, sender = fan.via[node], displaced
    join(fan, sender, node)


@inlined
def _prune(fan: Fan, roots: int, scanned: int, size: int) -> tuple[int, int, int]:
    """Keep the backward search's nodes that still lead to a sink, in order. Returns the three new counts."""
    kept = kept_roots = kept_scanned = 0
    for place in range(size):
        node = fan.backward[place]
        leads_on = is_sink(fan, node) if place < roots else fan.marks[fan.via[node]] & BACKWARD != 0
        if leads_on and fan.marks[node] & BACKWARD:
            fan.backward[kept] = node
            kept += 1
            kept_roots += place < roots
            kept_scanned += place < scanned
        else:
            fan.marks[node] &= ~BACKWARD
    return kept_roots, kept_scanned, kept
