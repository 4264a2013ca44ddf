"""Gusfield, "Very Simple Methods for All Pairs Network Flow Analysis": n-1 flows, no contraction."""

import numpy as np

from mincut.algorithms.arrays import INFINITE, Bools, Int32s, Int64s
from mincut.algorithms.control import advance, stopped
from mincut.algorithms.cut_tree.crew import Crew
from mincut.algorithms.cut_tree.flow import UNKNOWN, Flow, isolate, make_flow
from mincut.algorithms.cut_tree.network import Network
from mincut.algorithms.cut_tree.parts import Parts
from mincut.algorithms.jit import kernel


def gusfield(parts: Parts, cap: int, crew: Crew, parent: Int32s, weight: Int64s) -> None:
    """Write the cut tree of a single part into `parent` and `weight`."""
    node_count = len(parts.identity)
    flow = make_flow(parts.network, np.full(node_count, UNKNOWN, np.int64), crew.signal)
    above, value = np.zeros(node_count, np.int32), np.zeros(node_count, np.int64)
    _cut_from_parents(parts.network, flow, cap, above, value, np.empty(node_count, np.bool_))
    parent[parts.identity[1:]], weight[parts.identity[1:]] = parts.identity[above[1:]], value[1:]


@kernel(allocates=False, inline=True)
def cut_between(
    network: Network, flow: Flow, source: int, target: int, cap: int, start: int, stop: int, inside: Bools
) -> int:
    """One flow between two of the nodes start..stop-1, none of which has a level. Marks the source's side."""
    flow.level[target] = INFINITE
    value, size = isolate(network, flow, source, cap, start, stop)
    flow.level[target] = UNKNOWN
    for node in range(start, stop):
        inside[node] = size < 0
    for position in range(abs(size)):
        inside[flow.side[position]] = size > 0
    return value


@kernel(allocates=False)
def _cut_from_parents(
    network: Network, flow: Flow, cap: int, parent: Int32s, weight: Int64s, inside: Bools
) -> None:
    for source in range(1, len(parent)):
        if stopped(flow.signal):
            return
        target = parent[source]
        weight[source] = cut_between(network, flow, source, target, cap, np.int64(0), len(parent), inside)
        for node in range(1, len(parent)):
            if inside[node] and node != source and parent[node] == target:
                parent[node] = source
        if target != 0 and inside[parent[target]]:
            parent[source], parent[target] = parent[target], source
            weight[source], weight[target] = weight[target], weight[source]
        advance(flow.signal, 1)
