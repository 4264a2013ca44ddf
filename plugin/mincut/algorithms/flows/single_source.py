"""The values from one source to all targets, each target building on those before it.

Every node has a floor and a ceiling on its value. A cut lighter than d cannot separate the source from
a node whose floor is d or more, so a flow of up to d may start at any such node, and most flows are a
few links long. A flow that falls short leaves a cut, which lowers the ceiling of every node behind it.
Flows are sent backwards, from the target, in a network whose arcs are reversed.
"""

from typing import NamedTuple

from mincut.algorithms.common.adjacency import Adjacency
from mincut.algorithms.common.arrays import INFINITE, Int32s, Int64s, as_int
from mincut.algorithms.flows.dominators import DominatorTree, mark_single, search_from
from mincut.algorithms.flows.local import QUEUED, LocalFlow, send, touch, undo
from mincut.algorithms.flows.network import Network
from mincut.algorithms.flows.prepared import Prepared
from mincut.algorithms.flows.rows import PairFilter, is_wanted
from mincut.algorithms.flows.sorted_set import SortedSet, insert, take_sorted
from mincut.algorithms.runtime.control import advance, stopped
from mincut.algorithms.runtime.jit import kernel


class Hubs(NamedTuple):
    """Well-joined nodes that a cut below `strength` cannot all remove, with bounds on their values.

    A pair's value is at least the least of: `strength`, the source's values to the hubs, and
    `floor[target]`, which is the least of the hubs' values to the target. Likewise `floor_from[source]` is
    at most the source's value to each hub.
    """

    nodes: Int32s
    floor: Int64s
    floor_from: Int64s
    strength: int


class _Trend(NamedTuple):
    """`usual` follows the median value. `wasted` counts the nodes searched by flows that fell short."""

    usual: int
    wasted: int


@kernel(allocates=False)
def solve_sources(
    prepared: Prepared,
    hubs: Hubs,
    pairs: PairFilter,
    sources: Int32s,
    state: tuple[LocalFlow, DominatorTree, SortedSet],
    output: tuple[Int64s, Int32s, Int64s],
    signal: Int64s,
) -> int:
    """Fill in each source's count of rows, and their targets and values. Returns the number of rows."""
    flow, tree, chosen = state
    counts, targets, values = output
    written = 0
    for position in range(len(sources)):
        if stopped(signal):
            break
        source = as_int(sources[position])
        reached = _start(prepared, hubs, source, flow, tree)
        before = written
        if prepared.direct:
            # Kept in `values` until the rows are written, as the bounds go on to count links as infinite.
            _settle_neighbours(prepared, pairs, source, flow, values[written:], signal)
        _settle_all(prepared, hubs, pairs, source, reached, state, signal)
        if prepared.direct:
            for step, arc in enumerate(range(*_span(prepared.successors, source))):
                flow.floor[prepared.successors.head[arc]] = values[written + step]
        for at in range(2, reached + 1):
            if flow.floor[tree.node[at]] and is_wanted(pairs, source, tree.node[at]):
                insert(chosen, tree.node[at])
        for step in range(take_sorted(chosen)):
            targets[written] = chosen.members[step]
            values[written] = min(flow.floor[chosen.members[step]], prepared.limit)
            written += 1
        counts[position] = written - before
        for at in range(1, reached + 1):
            node = tree.node[at]
            tree.number[node] = flow.floor[node] = flow.ceiling[node] = 0
            flow.floor[node + prepared.shift] = flow.ceiling[node + prepared.shift] = 0
        advance(signal, 1)
    return written


@kernel(allocates=False)
def _start(prepared: Prepared, hubs: Hubs, source: int, flow: LocalFlow, tree: DominatorTree) -> int:
    """Set the bounds that need no flow, and count the nodes that the source reaches."""
    floor, ceiling, shift = flow.floor, flow.ceiling, prepared.shift
    reached = search_from(prepared.successors, source, tree)
    # A source with two paths to the hub and two back has the value 1 just where the hub has.
    is_like_hub = not shift and min(hubs.floor_from[source], hubs.floor[source]) >= 2
    use_dominators = prepared.use_dominators and not is_like_hub
    if use_dominators and prepared.limit > 1:
        mark_single(prepared.predecessors, reached, shift > 0, tree)
    for at in range(2, reached + 1):
        node = tree.node[at]
        bound = min(prepared.out_bound[source], prepared.in_bound[node])
        if use_dominators:
            floor[node] = 1 if prepared.limit == 1 or tree.is_single[at] else 2
            bound = 1 if floor[node] == 1 else bound
        ceiling[node] = bound
        ceiling[node + shift] = min(bound, prepared.through[node])
    floor[source] = floor[source + shift] = ceiling[source] = ceiling[source + shift] = INFINITE
    if prepared.direct:
        for arc in range(*_span(prepared.successors, source)):
            node = prepared.successors.head[arc]
            floor[node], ceiling[node], ceiling[node + shift] = INFINITE, INFINITE, prepared.through[node]
    return reached


@kernel(allocates=False)
def _settle_neighbours(
    prepared: Prepared, pairs: PairFilter, source: int, flow: LocalFlow, values: Int64s, signal: Int64s
) -> None:
    """The direct link, and a flow without it. These come first: later floors may rest on that link."""
    network = prepared.network
    for step, link in enumerate(range(*_span(prepared.successors, source))):
        target = as_int(prepared.successors.head[link])
        values[step] = 0
        if is_wanted(pairs, source, target):
            for arc in range(network.first[target], network.first[target + 1]):
                if network.head[arc] == source + prepared.shift:
                    flow.residual[arc] = 0
                    touch(flow, arc)
            wanted = min(prepared.limit - prepared.direct, _offered(network, flow, target))
            values[step] = prepared.direct + send(network, flow, target, as_int(INFINITE), wanted, signal)
            undo(network, flow)


@kernel(allocates=False)
def _settle_all(
    prepared: Prepared,
    hubs: Hubs,
    pairs: PairFilter,
    source: int,
    reached: int,
    state: tuple[LocalFlow, DominatorTree, SortedSet],
    signal: Int64s,
) -> None:
    flow, tree, chosen = state
    floor, ceiling = flow.floor, flow.ceiling
    to_hubs, trend = hubs.strength, _Trend(as_int(0), as_int(0))
    for hub in hubs.nodes:
        floor[hub] = max(floor[hub], hubs.floor_from[source])
        trend = _settle(prepared, flow, tree, reached, as_int(hub), trend, signal)
        to_hubs = min(to_hubs, floor[hub])
    for at in range(2, reached + 1):
        node = tree.node[at]
        floor[node] = max(floor[node], min(to_hubs, hubs.floor[node]))
        if floor[node] < ceiling[node] and is_wanted(pairs, source, node):
            if not prepared.shift and len(hubs.nodes) and hubs.floor[node] < hubs.floor[source]:
                # The cut between hub and node is too light to hold the source on the node's side.
                ceiling[node] = min(ceiling[node], hubs.floor[node])
            if floor[node] < ceiling[node]:
                insert(chosen, prepared.rank[node])
    for step in range(take_sorted(chosen)):
        target = as_int(prepared.order[chosen.members[step]])
        trend = _settle(prepared, flow, tree, reached, target, trend, signal)


@kernel(allocates=False)
def _settle(
    prepared: Prepared,
    flow: LocalFlow,
    tree: DominatorTree,
    reached: int,
    target: int,
    trend: _Trend,
    signal: Int64s,
) -> _Trend:
    """Make the target's floor its value."""
    network, floor, ceiling = prepared.network, flow.floor, flow.ceiling
    if floor[target] >= ceiling[target]:
        return trend
    usual, wasted = trend
    bound = _offered(network, flow, target)
    # A floor that came from hubs is mostly the value, and sinks just above it are near.
    is_likely = floor[target] > 2
    while floor[target] < bound:
        threshold = wanted = floor[target] + 1 if is_likely else bound
        if not is_likely and floor[target] < usual < bound:
            # Sinks as high as the bound may be far off. A flow to the usual ones ends soon, and lowers it.
            threshold = usual
        sent, is_likely = send(network, flow, target, threshold, wanted, signal), False
        if sent < wanted:
            bound = sent
            for position in range(flow.counts[QUEUED]):
                ceiling[flow.queue[position]] = min(ceiling[flow.queue[position]], sent)
            wasted += flow.counts[QUEUED]
            if 2 * wasted > reached:
                _cap_far_side(prepared, flow, tree, reached, threshold, sent)
                wasted = 0
        floor[target] = min(sent, threshold)
        undo(network, flow)
    ceiling[target] = bound
    ceiling[target + prepared.shift] = min(ceiling[target + prepared.shift], bound)
    step = usual // 8 + 1 if usual else bound
    return _Trend(min(max(bound, usual - step), usual + step), wasted)


@kernel(allocates=False, inline=True)
def _offered(network: Network, flow: LocalFlow, target: int) -> int:
    """The most that the target's predecessors can pass on to it, up to its own ceiling."""
    total, ceiling = 0, flow.ceiling[target]
    for arc in range(network.first[target], network.first[target + 1]):
        total += min(flow.residual[arc], flow.ceiling[network.head[arc]])
        if total >= ceiling:
            return ceiling  # type: ignore[no-any-return]
    return total


@kernel(allocates=False)
def _cap_far_side(
    prepared: Prepared, flow: LocalFlow, tree: DominatorTree, reached: int, threshold: int, value: int
) -> None:
    """Apply the same flow's cut nearest the source, which has the most nodes behind it."""
    first, head, reverse, _ = prepared.network
    is_near, queue = flow.depth, flow.queue
    done = count = 0
    for at in range(1, reached + 1):
        # Adding 0 widens the first to the second's type, which Numba needs to loop over a tuple.
        for node in (tree.node[at] + 0, tree.node[at] + prepared.shift):
            if flow.floor[node] >= threshold and not is_near[node]:
                is_near[node], queue[count] = True, node
                count += 1
    while done < count:
        near = queue[done]
        done += 1
        for arc in range(first[near], first[near + 1]):
            if not is_near[head[arc]] and flow.residual[reverse[arc]]:
                is_near[head[arc]], queue[count] = True, head[arc]
                count += 1
    for at in range(1, reached + 1):
        for node in (tree.node[at] + 0, tree.node[at] + prepared.shift):
            if not is_near[node]:
                flow.ceiling[node] = min(flow.ceiling[node], value)
    for position in range(count):
        is_near[queue[position]] = False


@kernel(allocates=False, inline=True)
def _span(adjacency: Adjacency, node: int) -> tuple[int, int]:
    return adjacency.first[node], adjacency.first[node + 1]
