"""Turns a flow from a source to a sink into excesses and deficits, and what is left of those into a flow."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mincut.algorithms.common.arrays import INFINITE, Indices, Int64s
from mincut.algorithms.flows.network import Network
from mincut.algorithms.flows.pseudoflow import drain
from mincut.algorithms.runtime.jit import inlined, kernel

_UNSEEN, _DRY, _FLOODED = range(3)


class Pseudoflow(NamedTuple):
    """A flow that need not be conserved. `sent` is all that has left the source."""

    residual: Int64s
    excess: Int64s
    sent: int

    def value(self) -> int:
        """What has arrived."""
        return self.sent - int(np.maximum(self.excess, 0).sum())


class _Flood(NamedTuple):
    """The nodes that act as one with a terminal, each with the arc that led to it."""

    nodes: Indices
    arcs: Indices
    marks: NDArray[np.uint8]


def saturate_terminals(network: Network, source: int, sink: int) -> Pseudoflow | None:
    """Fill the arcs that leave the source's flood or enter the sink's. None if the flow is infinite.

    A node is *flooded* if one arc from the flood carries as much as all that the node could pass on. Some
    minimum cut then has it on the terminal's side. So a hub behind one wide arc is as quick as a terminal.
    No infinite arc leaves a flood, so no excess overflows.
    """
    node_count = len(network.first) - 1
    residual, excess = network.capacity.copy(), np.zeros(node_count, np.int64)
    nodes, arcs = np.empty((2, node_count), np.uint32)
    flood = _Flood(nodes, arcs, np.full(node_count, _UNSEEN, np.uint8))
    for terminal, opposite, is_sink in ((source, sink, False), (sink, source, True)):
        if not (count := _flood(network, terminal, opposite, is_sink, flood)):
            return None
        _saturate(network, residual, excess, is_sink, flood, count)
        flood.marks[:] = _UNSEEN
        flood.marks[nodes[:count]] = _DRY
    sent = -excess.item(source)
    excess[source] = excess[sink] = 0
    return Pseudoflow(_closed_at_terminals(network, residual, source, sink), excess, sent)


def arc_flows(network: Network, drained: Pseudoflow, source: int, sink: int, signal: Int64s) -> Int64s:
    """A flow of the same value: the source takes back the excesses, and the sink makes up the deficits.

    It is negative on the reverse of an arc that carries flow.
    """
    capacity = _closed_at_terminals(network, network.capacity.copy(), source, sink)
    residual = drained.residual.copy()
    filled = np.concatenate([_arcs_at(network, source), network.reverse[_arcs_at(network, sink)]])
    residual[network.reverse[filled]] = capacity[filled] - residual[filled]
    for terminal, leftover_of, balance in ((source, np.maximum, -INFINITE), (sink, np.minimum, INFINITE)):
        leftover = leftover_of(drained.excess, 0)
        if leftover.any():
            leftover[terminal] = balance
            drain(network, residual, leftover, signal, all_arrives=True)
    capacity -= residual
    return capacity


def _arcs_at(network: Network, node: int) -> Int64s:
    return np.arange(network.first[node], network.first[node + 1], dtype=np.int64)


def _closed_at_terminals(network: Network, residual: Int64s, source: int, sink: int) -> Int64s:
    """Nothing enters the source or leaves the sink."""
    first = network.first
    residual[network.reverse[first[source] : first[source + 1]]] = 0
    residual[first[sink] : first[sink + 1]] = 0
    return residual


@kernel(allocates=False)
def _flood(network: Network, terminal: int, opposite: int, is_sink: bool, flood: _Flood) -> int:
    """List the flooded nodes, and count them. Returns 0 if infinite arcs lead to the opposite terminal."""
    first, head, reverse, capacity = network
    flood.nodes[0], flood.marks[terminal], flood.marks[opposite] = terminal, _FLOODED, _DRY
    done, count = 0, 1
    while done < count:
        node = flood.nodes[done]
        done += 1
        for arc in range(first[node], first[node + 1]):
            other, offer = head[arc], capacity[reverse[arc] if is_sink else arc]
            if offer == 0 or flood.marks[other] == _FLOODED:
                continue
            if offer == INFINITE and other == opposite:
                return 0
            # Only a node's first offer is weighed, so that a hub is not scanned for each neighbour.
            if offer == INFINITE or (
                flood.marks[other] == _UNSEEN and _covers(network, flood, other, is_sink, offer)
            ):
                flood.marks[other], flood.nodes[count], flood.arcs[count] = _FLOODED, other, arc
                count += 1
            else:
                flood.marks[other] = _DRY
    return count


@inlined
def _covers(network: Network, flood: _Flood, node: int, is_sink: bool, offer: int) -> bool:
    """Whether the offer would fill all the node's arcs to nodes that are not flooded."""
    for arc in range(network.first[node], network.first[node + 1]):
        if flood.marks[network.head[arc]] != _FLOODED:
            offer -= network.capacity[network.reverse[arc] if is_sink else arc]
            if offer < 0:
                return False
    return True


@kernel(allocates=False)
def _saturate(
    network: Network, residual: Int64s, excess: Int64s, is_sink: bool, flood: _Flood, count: int
) -> None:
    """Fill the arcs at the rim of a flood, and balance each flooded node by the arc that flooded it."""
    for position in range(count - 1, -1, -1):
        node = flood.nodes[position]
        for arc in range(network.first[node], network.first[node + 1]):
            if flood.marks[network.head[arc]] != _FLOODED:
                filled = network.reverse[arc] if is_sink else arc
                _send(network, residual, excess, filled, residual[filled])
        if position:
            supply = network.reverse[flood.arcs[position]] if is_sink else flood.arcs[position]
            _send(network, residual, excess, supply, abs(excess[node]))


@inlined
def _send(network: Network, residual: Int64s, excess: Int64s, arc: int, amount: int) -> None:
    if amount:
        back = network.reverse[arc]
        residual[arc] -= amount
        residual[back] += amount
        excess[network.head[back]] -= amount
        excess[network.head[arc]] += amount
