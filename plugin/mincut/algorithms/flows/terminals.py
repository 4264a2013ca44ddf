"""Turns a flow from a source to a sink into excesses and deficits, and what is left of those into a flow."""

from typing import NamedTuple

import numpy as np

from mincut.algorithms.common.arrays import INFINITE, Int64s
from mincut.algorithms.flows.network import Network
from mincut.algorithms.flows.pseudoflow import drain
from mincut.algorithms.runtime.jit import inlined, kernel


class Pseudoflow(NamedTuple):
    """A flow that need not be conserved. `sent` is all that has left the source, or may yet leave it."""

    residual: Int64s
    excess: Int64s
    sent: int

    def value(self) -> int:
        """What has arrived."""
        return min(self.sent - int(np.maximum(self.excess, 0).sum()), INFINITE)


def saturate_terminals(network: Network, source: int, sink: int) -> Pseudoflow:
    """Fill the arcs out of the source and into the sink, which leaves their other ends out of balance."""
    residual = _usable_capacities(network, source, sink)
    excess = np.zeros(len(network.first) - 1, np.int64)
    sent, direct = _saturate(network, residual, excess, source, sink, False, np.zeros_like(excess))
    _saturate(network, residual, excess, sink, source, True, np.zeros_like(excess))
    return Pseudoflow(residual, excess, sent + direct)


def arc_flows(network: Network, drained: Pseudoflow, source: int, sink: int, signal: Int64s) -> Int64s:
    """A flow of the same value: the source takes back the excesses, and the sink makes up the deficits.

    It is negative on the reverse of an arc that carries flow.
    """
    capacity, residual = _usable_capacities(network, source, sink), drained.residual.copy()
    filled = np.concatenate([_arcs_at(network, source), network.reverse[_arcs_at(network, sink)]])
    residual[network.reverse[filled]] = capacity[filled] - residual[filled]
    for terminal, leftover_of, balance in ((source, np.maximum, -INFINITE), (sink, np.minimum, INFINITE)):
        leftover = leftover_of(drained.excess, 0)
        leftover[terminal] = 0
        if leftover.any():
            leftover[terminal] = balance
            drain(network, residual, leftover, signal, all_arrives=True)
    capacity -= residual
    return capacity


def _arcs_at(network: Network, node: int) -> Int64s:
    return np.arange(network.first[node], network.first[node + 1], dtype=np.int64)


def _usable_capacities(network: Network, source: int, sink: int) -> Int64s:
    """Nothing enters the source or leaves the sink."""
    capacity, first = network.capacity.copy(), network.first
    capacity[network.reverse[first[source] : first[source + 1]]] = 0
    capacity[first[sink] : first[sink + 1]] = 0
    return capacity


@kernel(allocates=False)
def _saturate(
    network: Network,
    residual: Int64s,
    excess: Int64s,
    terminal: int,
    opposite: int,
    is_sink: bool,
    room: Int64s,
) -> tuple[int, int]:
    """Returns the total excess or deficit that this terminal causes, and the flow straight to the other.

    A neighbour gets no more than it could pass on. Arcs that would take the total to INFINITE stay empty,
    and the terminal itself holds INFINITE for them. So no sum overflows, however many arcs are infinite.
    The reverse arcs stay closed, since nothing gains by going back before the end.
    """
    first, head, reverse, _ = network
    sign = -1 if is_sink else 1
    total = direct = 0
    # Until a neighbour's room is known, it is minus what its arcs offer.
    for arc in range(first[terminal], first[terminal + 1]):
        room[head[arc]] = max(room[head[arc]] - residual[reverse[arc] if is_sink else arc], -INFINITE)
    for arc in range(first[terminal], first[terminal + 1]):
        neighbour, filled = head[arc], reverse[arc] if is_sink else arc
        if residual[filled] == 0:
            continue
        if neighbour == opposite:
            direct, residual[filled] = min(direct + residual[filled], INFINITE), 0
            continue
        if room[neighbour] < 0:
            room[neighbour] = _onward_capacity(network, neighbour, terminal, is_sink, -room[neighbour])
        amount = min(residual[filled], room[neighbour])
        if total + amount < INFINITE:
            residual[filled] -= amount
            room[neighbour] -= amount
            excess[neighbour] += sign * amount
            total += amount
        else:
            excess[terminal] = sign * INFINITE
    return total + abs(excess[terminal]), direct


@inlined
def _onward_capacity(network: Network, node: int, terminal: int, is_sink: bool, enough: int) -> int:
    """What the other arcs carry from a neighbour of the source, or to one of the sink, up to `enough`."""
    total = 0
    for arc in range(network.first[node], network.first[node + 1]):
        if network.head[arc] != terminal:
            total += network.capacity[network.reverse[arc] if is_sink else arc]
            if total >= enough:
                return enough
    return total
