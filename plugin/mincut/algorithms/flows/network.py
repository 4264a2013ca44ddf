"""The residual network that every flow runs in."""

from typing import NamedTuple

import numpy as np

from mincut.algorithms.common.adjacency import as_nodes
from mincut.algorithms.common.arrays import INFINITE, Bools, Indices, Int32s, Int64s
from mincut.algorithms.common.reachability import reached_along
from mincut.algorithms.runtime.jit import kernel

_ALONE, _PLACED_BY_PARTNER = -1, -2


class Network(NamedTuple):
    """The arcs out of node v are first[v]..first[v + 1] - 1; each has a reverse."""

    first: Indices
    head: Indices
    reverse: Indices
    capacity: Int64s


def build_network(
    node_count: int,
    tails: Int32s,
    heads: Int32s,
    capacities: Int64s,
    two_way: bool = False,
    share_arcs: bool = False,
) -> tuple[Network, Indices]:
    """The network of the given links, and each link's forward arc.

    With `share_arcs`, two directed links that run opposite ways are each other's reverse arc, which halves
    a network of two-way streets.
    """
    starts, ends = as_indices(tails), as_indices(heads)
    partner, arc_count = np.full(len(tails), _ALONE, np.int32), 2 * len(tails)
    if share_arcs:
        by_lower_end = np.zeros(node_count + 1, np.uint32), np.empty(len(tails), np.uint32)
        arc_count -= 2 * _pair_opposites(
            starts, ends, *by_lower_end, np.zeros(node_count, np.uint32), partner
        )
    network = Network(
        np.zeros(node_count + 1, np.uint32),
        np.empty(arc_count, np.uint32),
        np.empty(arc_count, np.uint32),
        np.empty(arc_count, np.int64),
    )
    arc_of = np.empty(len(tails), np.uint32)
    _place_arcs(network, arc_of, starts, ends, capacities, two_way, partner)
    return network, arc_of


def as_indices(nodes: Int32s) -> Indices:
    return as_nodes(nodes).view(np.uint32)


@kernel(allocates=False)
def _pair_opposites(
    tails: Indices, heads: Indices, first: Indices, links: Indices, unpaired: Indices, partner: Int32s
) -> int:
    """Give links a `partner` that runs the other way, and mark that one as placed. Returns how many pairs.

    `first` and `links` list the links by their lower end. `unpaired[v]` is one past the position there of the
    last link with the higher end v, while that link has no partner.
    """
    for link in range(len(tails)):
        first[min(tails[link], heads[link])] += 1
    for node in range(1, len(first)):
        first[node] += first[node - 1]
    for link in range(len(tails) - 1, -1, -1):
        lower = min(tails[link], heads[link])
        first[lower] -= 1
        links[first[lower]] = link
    pairs = 0
    for lower in range(len(unpaired)):
        for position in range(first[lower], first[lower + 1]):
            link = links[position]
            higher = max(tails[link], heads[link])
            if unpaired[higher] > first[lower] and tails[links[unpaired[higher] - 1]] != tails[link]:
                partner[links[unpaired[higher] - 1]], partner[link] = link, _PLACED_BY_PARTNER
                unpaired[higher] = 0
                pairs += 1
            else:
                unpaired[higher] = position + 1
    return pairs


@kernel(allocates=False)
def _place_arcs(
    network: Network,
    arc_of: Indices,
    tails: Indices,
    heads: Indices,
    capacities: Int64s,
    two_way: bool,
    partner: Int32s,
) -> None:
    first, head, reverse, capacity = network
    for link in range(len(tails)):
        has_own_arcs = partner[link] != _PLACED_BY_PARTNER
        first[tails[link]] += has_own_arcs
        first[heads[link]] += has_own_arcs
    for node in range(1, len(first)):
        first[node] += first[node - 1]
    # Each node's own links come first, so that a search tries to go on before it tries to undo.
    for link in range(len(tails) - 1, -1, -1):
        first[heads[link]] -= partner[link] != _PLACED_BY_PARTNER
        arc_of[link] = first[heads[link]]
    for link in range(len(tails) - 1, -1, -1):
        if partner[link] == _PLACED_BY_PARTNER:
            continue
        start, end = tails[link], heads[link]
        first[start] -= 1
        out, back = first[start], arc_of[link]
        head[out], reverse[out], capacity[out] = end, back, capacities[link]
        head[back], reverse[back], capacity[back] = start, out, capacities[link] if two_way else 0
        arc_of[link] = out
        if partner[link] != _ALONE:
            arc_of[partner[link]], capacity[back] = back, capacities[partner[link]]


@kernel(allocates=False)
def add_up(nodes: Int32s, amounts: Int64s, totals: Int64s) -> None:
    """Add each amount to its node's total, stopping at INFINITE."""
    for position in range(len(nodes)):
        totals[nodes[position]] = min(totals[nodes[position]] + amounts[position], INFINITE)


def residual_side(network: Network, residual: Int64s, starts: Int64s, backwards: bool = False) -> Bools:
    """Marks the nodes that `starts` reach in the residual network or, `backwards`, those that reach them."""
    return reached_along(
        network.first, network.head, starts, residual, network.reverse if backwards else None
    )
