"""Adjacency arrays for flows in an undirected graph."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mincut.algorithms.arrays import Int32s, Int64s
from mincut.algorithms.jit import kernel


class Links(NamedTuple):
    """Undirected links. Those of capacity 0 count as absent."""

    tails: Int32s
    heads: Int32s
    capacities: Int64s


class Network(NamedTuple):
    """Node v's arcs are first[v]..first[v+1]-1. Those to lower nodes come first, in rising order."""

    first: Int64s
    # Unsigned, which spares every look-up the test for a negative index.
    head: NDArray[np.uint32]
    twin: NDArray[np.uint32]
    capacity: Int64s
    degree: Int64s


def weighted_degrees(node_count: int, links: Links) -> Int64s:
    degree = np.zeros(node_count, np.int64)
    _add_degrees(links, degree)
    return degree


def make_network(links: Links, number: Int32s, degree: Int64s) -> Network:
    """The network in which node v is called number[v] and parallel links are merged.

    `degree` is in the new numbering.
    """
    node_count = len(degree)
    starts = np.zeros(node_count + 2, np.int64)
    _count_by_lower_end(links, number, starts)
    np.cumsum(starts, out=starts)
    upper, capacity = np.empty(starts[-1], np.uint32), np.empty(starts[-1], np.int64)
    _group_by_lower_end(links, number, starts, upper, capacity)

    first = np.zeros(node_count + 1, np.int64)
    slot = np.full(node_count, -1, np.int64)
    _merge_parallel(starts, upper, capacity, slot, first)
    np.cumsum(first, out=first)
    arcs = first[-1]
    network = Network(
        first, np.empty(arcs, np.uint32), np.empty(arcs, np.uint32), np.empty(arcs, np.int64), degree
    )
    slot[:] = first[:-1]
    _lay_arcs(starts, upper, capacity, slot, network)
    return network


@kernel(allocates=False)
def _add_degrees(links: Links, degree: Int64s) -> None:
    for link in range(len(links.tails)):
        degree[links.tails[link]] += links.capacities[link]
        degree[links.heads[link]] += links.capacities[link]


@kernel(allocates=False)
def _count_by_lower_end(links: Links, number: Int32s, starts: Int64s) -> None:
    for link in range(len(links.tails)):
        if links.capacities[link]:
            starts[min(number[links.tails[link]], number[links.heads[link]]) + 2] += 1


@kernel(allocates=False)
def _group_by_lower_end(
    links: Links, number: Int32s, starts: Int64s, upper: NDArray[np.uint32], capacity: Int64s
) -> None:
    for link in range(len(links.tails)):
        if links.capacities[link]:
            tail, head = number[links.tails[link]], number[links.heads[link]]
            slot = starts[min(tail, head) + 1]
            starts[min(tail, head) + 1] = slot + 1
            upper[slot] = max(tail, head)
            capacity[slot] = links.capacities[link]


@kernel(allocates=False)
def _merge_parallel(
    starts: Int64s, upper: NDArray[np.uint32], capacity: Int64s, slot: Int64s, arc_count: Int64s
) -> None:
    """Merge within each group, closing the gaps, and count node v's arcs in arc_count[v+1]."""
    kept = link = 0
    for low in range(len(slot)):
        start, stop = kept, starts[low + 1]
        while link < stop:
            high = upper[link]
            if slot[high] >= start:
                capacity[slot[high]] += capacity[link]
            else:
                slot[high] = kept
                upper[kept], capacity[kept] = high, capacity[link]
                arc_count[high + 1] += 1
                kept += 1
            link += 1
        starts[low + 1] = kept
        arc_count[low + 1] += kept - start


@kernel(allocates=False)
def _lay_arcs(
    starts: Int64s, upper: NDArray[np.uint32], capacity: Int64s, free: Int64s, network: Network
) -> None:
    for low in range(len(free)):
        arc = free[low]
        for link in range(starts[low], starts[low + 1]):
            high = upper[link]
            twin = free[high]
            free[high] = twin + 1
            network.head[arc], network.head[twin] = high, low
            network.twin[arc], network.twin[twin] = twin, arc
            network.capacity[arc] = network.capacity[twin] = capacity[link]
            arc += 1
