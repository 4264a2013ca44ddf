"""The minimum cut between one node and a root, at a cost that depends on the node's surroundings alone.

A node's *level* is a lower bound on its connectivity to the root. No cut lighter than its level
parts it from the root, so a flow of value f may end at any nodes of level f or more.

The flow is a preflow, moved by push and relabel (Goldberg and Tarjan, "A New Approach to the
Maximum-Flow Problem"). It first goes without distances, as sinks are mostly a step or two away. What
is left is guided by exact distances within a region that doubles until all has arrived or is shut in.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mincut.algorithms.arrays import Int64s
from mincut.algorithms.control import stopped
from mincut.algorithms.cut_tree.network import Network
from mincut.algorithms.jit import kernel

UNKNOWN = -1

_SHUT_IN = 2**62
_BLIND_HEIGHT = 3

# The slots of Flow.state.
_CLOCK = 0  # Labels at or below it are left over from earlier searches.
_GOAL = 1  # The flow is done when this much has arrived.
_THRESHOLD = 2  # Nodes of this level or more are sinks.
_ARRIVED = 3
_WAITING = 4  # How many nodes with excess head `region`.
_HOLDERS = 5
_SIDE = 6
_CHANGES = 7


class Flow(NamedTuple):
    """One thread's working memory."""

    level: Int64s
    residual: Int64s
    excess: Int64s
    label: Int64s
    cursor: Int64s
    queue: NDArray[np.uint32]
    region: NDArray[np.uint32]
    # Sinks whose level is below the goal. They keep what they took, as they may have to pass it on.
    holders: NDArray[np.uint32]
    side: NDArray[np.uint32]
    changed: NDArray[np.uint32]
    state: Int64s
    signal: Int64s


def make_flow(network: Network, level: Int64s, signal: Int64s) -> Flow:
    node_count = len(network.degree)
    excess, label, cursor = np.zeros((3, node_count), np.int64)
    queue, region, holders, side = np.empty((4, node_count), np.uint32)
    changed = np.empty(len(network.head) // 4 + 64, np.uint32)
    state = np.zeros(16, np.int64)
    residual = network.capacity.copy()
    return Flow(level, residual, excess, label, cursor, queue, region, holders, side, changed, state, signal)


@kernel(allocates=False)
def isolate(network: Network, flow: Flow, source: int, cap: int, start: int, stop: int) -> tuple[int, int]:
    """The connectivity of `source` to the root, up to `cap`, and the size of a side left in flow.side.

    The side is the source's smallest, or the source alone at the cap. If that would be over half of
    the nodes start..stop-1, it is the root's smallest side instead, and its size is given negated.
    """
    state = flow.state
    goal = min(network.degree[source], cap)
    state[_GOAL] = goal
    state[_THRESHOLD] = state[_ARRIVED] = state[_WAITING] = state[_HOLDERS] = state[_CHANGES] = 0
    flow.level[source] = UNKNOWN
    flow.label[source] = _SHUT_IN
    flow.side[0] = source
    state[_SIDE] = 1

    # Ending at every known node first bounds the value cheaply; then only sinks that strong may keep flow.
    _leave_source(network, flow, source)
    while True:
        if state[_WAITING]:
            _route(network, flow, source)
        value = min(state[_ARRIVED], goal)
        too_large = value < goal and 2 * state[_SIDE] > stop - start
        if not _raise_threshold(flow, value) and not (too_large and _raise_threshold(flow, value + 1)):
            break

    size = state[_SIDE] if value < goal else 1
    if too_large:
        size = _reach_sinks(network, flow, start, stop)
    _clear(network, flow, start, stop)
    if too_large:
        for position in range(size):
            flow.side[position] = flow.queue[position]
        return value, -size
    return value, size


@kernel(allocates=False, inline=True)
def _leave_source(network: Network, flow: Flow, source: int) -> None:
    """Fill the source's arcs, and pass on at once what its neighbours can hand to a sink."""
    first, head, level, state = network.first, network.head, flow.level, flow.state
    for arc in range(first[source], first[source + 1]):
        node, amount = head[arc], network.capacity[arc]
        if level[node] >= 0:
            _arrive(flow, node, amount)
        else:
            onward, stop = first[node], first[node + 1]
            while amount and onward < stop and head[onward] < source:
                sink = head[onward]
                if level[sink] >= 0:
                    pushed = min(amount, flow.residual[onward])
                    _push(network, flow, onward, pushed, level[sink] < state[_GOAL])
                    _arrive(flow, sink, pushed)
                    amount -= pushed
                onward += 1
            if amount:
                flow.excess[node] = amount
                flow.region[state[_WAITING]] = node
                state[_WAITING] += 1


@kernel(allocates=False, inline=True)
def _push(network: Network, flow: Flow, arc: int, amount: int, reversible: bool) -> None:
    flow.residual[arc] -= amount
    _note_change(flow, arc)
    if reversible:
        flow.residual[network.twin[arc]] += amount
        _note_change(flow, network.twin[arc])


@kernel(allocates=False, inline=True)
def _note_change(flow: Flow, arc: int) -> None:
    count = flow.state[_CHANGES]
    if count < len(flow.changed):
        flow.changed[count] = arc
        flow.state[_CHANGES] = count + 1


@kernel(allocates=False, inline=True)
def _arrive(flow: Flow, sink: int, amount: int) -> None:
    state = flow.state
    state[_ARRIVED] += amount
    if flow.level[sink] < state[_GOAL]:
        if not flow.excess[sink]:
            flow.holders[state[_HOLDERS]] = sink
            state[_HOLDERS] += 1
        flow.excess[sink] += amount


@kernel(allocates=False, inline=True)
def _raise_threshold(flow: Flow, threshold: int) -> bool:
    """Make the sinks below `threshold` give up what they hold, and tell whether any did."""
    state = flow.state
    state[_THRESHOLD] = max(state[_THRESHOLD], threshold)
    count, kept = state[_HOLDERS], 0
    for position in range(count):
        sink = flow.holders[position]
        if flow.level[sink] >= threshold:
            flow.holders[kept] = sink
            kept += 1
        else:
            state[_ARRIVED] -= flow.excess[sink]
            flow.region[state[_WAITING]] = sink
            state[_WAITING] += 1
    state[_HOLDERS] = kept
    return bool(kept < count)


@kernel(allocates=False)
def _route(network: Network, flow: Flow, source: int) -> None:
    """Move excess until the goal has arrived, or none can reach a sink."""
    state = flow.state
    for position in range(state[_WAITING]):
        node = flow.region[position]
        flow.label[node], flow.cursor[node] = state[_CLOCK] + 1, network.first[node]
    budget = 64 + 64 * state[_WAITING]
    height, horizon, quota = _BLIND_HEIGHT, source, 32
    while True:
        _discharge(network, flow, height, budget, horizon)
        if not state[_WAITING] or state[_ARRIVED] >= state[_GOAL] or stopped(flow.signal):
            return
        size, exits, work = _grow_region(network, flow, quota)
        if not exits:
            for position in range(size):
                flow.label[flow.region[position]] = _SHUT_IN
                flow.side[state[_SIDE] + position] = flow.region[position]
            state[_SIDE] += size
            state[_WAITING] = 0
            return
        height, horizon = 2 * _measure_distances(network, flow, exits) + 2, -1
        quota = min(2 * max(quota, work), 2**40)
        budget = quota


@kernel(allocates=False, inline=True)
def _discharge(network: Network, flow: Flow, height: int, budget: int, horizon: int) -> None:
    """Push and relabel, first in first out, for `budget` steps and with labels up to `height`.

    With a `horizon`, unlabelled nodes are taken to be one step from a sink, which is sought among
    the nodes below the horizon. With -1 they are outside the region, and take no flow.
    """
    first, head = network.first, network.head
    level, label, excess, queue, state = flow.level, flow.label, flow.excess, flow.queue, flow.state
    clock, threshold, goal = state[_CLOCK], state[_THRESHOLD], state[_GOAL]
    front = queued = waiting = 0
    for position in range(state[_WAITING]):
        node = flow.region[position]
        if label[node] > clock:
            queue[queued] = node
            queued += 1
        else:
            flow.region[waiting] = node
            waiting += 1

    while queued:
        node = queue[front]
        front = front + 1 if front + 1 < len(queue) else 0
        queued -= 1
        amount, own, arc, stop = excess[node], label[node], flow.cursor[node], first[node + 1]
        if state[_ARRIVED] >= goal or stopped(flow.signal):
            budget = 0
        while budget > 0:
            budget -= 1
            if arc == stop or (own == clock + 1 and 0 <= horizon <= head[arc]):
                own, arc = own + 1, first[node]
                if own > clock + height:
                    break
                continue
            pushed, other = min(amount, flow.residual[arc]), head[arc]
            if pushed and level[other] >= threshold:
                _push(network, flow, arc, pushed, level[other] < goal)
                _arrive(flow, other, pushed)
                amount -= pushed
            elif pushed and max(label[other], clock + 1) < own and (horizon >= 0 or label[other] > clock):
                if label[other] <= clock:
                    label[other], flow.cursor[other] = clock + 1, first[other]
                _push(network, flow, arc, pushed, True)
                if not excess[other]:
                    back = front + queued
                    queue[back if back < len(queue) else back - len(queue)] = other
                    queued += 1
                excess[other] += pushed
                amount -= pushed
            if not amount:
                break
            arc += 1
        excess[node], label[node], flow.cursor[node] = amount, own, arc
        if amount:
            flow.region[waiting] = node
            waiting += 1
    state[_WAITING] = waiting
    state[_CLOCK] = clock + height + 2


@kernel(allocates=False, inline=True)
def _grow_region(network: Network, flow: Flow, quota: int) -> tuple[int, int, int]:
    """Search from the excess until a sink is near and `quota` arcs are seen, or nothing is left.

    Returns the region's size, how many of its nodes adjoin a sink (they head flow.queue), and the arcs seen.
    """
    first, head, label, region = network.first, network.head, flow.label, flow.region
    clock, threshold, size = flow.state[_CLOCK], flow.state[_THRESHOLD], flow.state[_WAITING]
    for position in range(size):
        label[region[position]] = clock
    position = exits = work = 0
    while position < size and (work < quota or not exits):
        node = region[position]
        position += 1
        adjoins_sink = False
        for arc in range(first[node], first[node + 1]):
            other = head[arc]
            if label[other] < clock and flow.residual[arc]:
                if flow.level[other] >= threshold:
                    adjoins_sink = True
                else:
                    label[other] = clock
                    region[size] = other
                    size += 1
        work += first[node + 1] - first[node]
        if adjoins_sink:
            if not exits:
                quota = max(quota, work + work // 2)
            flow.queue[exits] = node
            exits += 1
    for unseen in range(position, size):
        label[region[unseen]] = clock - 1
    return size, exits, work


@kernel(allocates=False, inline=True)
def _measure_distances(network: Network, flow: Flow, exits: int) -> int:
    """Label the region with its distances to the sinks, and return the largest."""
    first, head, label, queue = network.first, network.head, flow.label, flow.queue
    clock = flow.state[_CLOCK]
    for position in range(exits):
        label[queue[position]] = clock + 1
    position, size = 0, exits
    while position < size:
        node = queue[position]
        position += 1
        flow.cursor[node] = first[node]
        for arc in range(first[node], first[node + 1]):
            other = head[arc]
            if label[other] == clock and flow.residual[network.twin[arc]]:
                label[other] = label[node] + 1
                queue[size] = other
                size += 1
    return int(label[queue[size - 1]] - clock)


@kernel(allocates=False, inline=True)
def _reach_sinks(network: Network, flow: Flow, start: int, stop: int) -> int:
    """List in flow.queue the sinks and all nodes that could still send them flow."""
    label, queue, clock = flow.label, flow.queue, flow.state[_CLOCK] + 1
    flow.state[_CLOCK] = clock
    position = size = 0
    for sink in range(start, stop):
        if flow.level[sink] >= flow.state[_THRESHOLD]:
            label[sink] = clock
            queue[size] = sink
            size += 1
    while position < size:
        node = queue[position]
        position += 1
        for arc in range(network.first[node], network.first[node + 1]):
            other = network.head[arc]
            if label[other] < clock and flow.residual[network.twin[arc]]:
                label[other] = clock
                queue[size] = other
                size += 1
    return size


@kernel(allocates=False, inline=True)
def _clear(network: Network, flow: Flow, start: int, stop: int) -> None:
    state = flow.state
    for position in range(state[_SIDE]):
        flow.label[flow.side[position]] = flow.excess[flow.side[position]] = 0
    for position in range(state[_WAITING]):
        flow.excess[flow.region[position]] = 0
    for position in range(state[_HOLDERS]):
        flow.excess[flow.holders[position]] = 0
    if state[_CHANGES] < len(flow.changed):
        for position in range(state[_CHANGES]):
            flow.residual[flow.changed[position]] = network.capacity[flow.changed[position]]
    else:
        for arc in range(network.first[start], network.first[stop]):
            flow.residual[arc] = network.capacity[arc]
