"""The bookkeeping of Gomory and Hu: a tree of parts, refined in rounds until each part is one node.

A round holds every unfinished part as a graph of its own, in which each subtree around the part is
contracted to one node. All these graphs lie side by side in one network.
"""

from typing import NamedTuple

import numpy as np

from mincut.algorithms.common.arrays import INFINITE, Bools, Int32s, Int64s, as_int
from mincut.algorithms.cut_tree.heavy_clusters import Clusters, heavy_clusters
from mincut.algorithms.cut_tree.network import Links, UndirectedNetwork, make_network, weighted_degrees
from mincut.algorithms.cut_tree.preflow import UNKNOWN
from mincut.algorithms.cut_tree.thread_pool import ThreadPool
from mincut.algorithms.cut_tree.visiting_order import visiting_order
from mincut.algorithms.runtime.jit import kernel


class Parts(NamedTuple):
    """Part i has the nodes bounds[i]..bounds[i+1]-1: its root, its contracted nodes, then the rest."""

    network: UndirectedNetwork
    bounds: Int32s
    # The graph's node; for a contracted node, the complement of its slot in TreeLinks.ends.
    identity: Int32s
    level: Int64s
    # Whether the node is forecast to lie in the same side as the one before it.
    follows: Bools


class Division(NamedTuple):
    """Nested minimum cuts that divide parts. Each cut's side is named after a node in it, its leader."""

    # The leader of the smallest side that holds the node and is not its own; -1 for a root.
    holder: Int32s
    weight: Int64s
    # The nodes in a leader's side; 0 for other nodes.
    size: Int32s
    # Marks at least the nodes within a side that needs further division.
    unfinished: Bools


class TreeLinks(NamedTuple):
    """The tree so far. Link i joins ends[2i] and ends[2i+1], each set once its part is a single node."""

    ends: Int32s
    weight: Int64s
    found: Int64s


class _Nodes(NamedTuple):
    """The nodes of the next round, not yet in order."""

    part: Int32s
    identity: Int32s
    level: Int64s


class _Images(NamedTuple):
    """What stands in the next round for a node, and for a leader's side from within and from without."""

    node: Int32s
    outside: Int32s
    side: Int32s


def make_tree_links(node_count: int) -> TreeLinks:
    return TreeLinks(
        np.empty(2 * node_count, np.int32), np.empty(node_count, np.int64), np.zeros(1, np.int64)
    )


def make_division(node_count: int) -> Division:
    return Division(
        np.full(node_count, -1, np.int32),
        np.zeros(node_count, np.int64),
        np.zeros(node_count, np.int32),
        np.zeros(node_count, np.bool_),
    )


def whole(links: Links, present: Bools, seed: int, pool: ThreadPool) -> Parts:
    """One part of all present nodes, rooted at the one that seems best connected."""
    degree, part = weighted_degrees(len(present), links, pool), present.astype(np.int32) - 1
    clusters = heavy_clusters(links, degree, part)
    candidates = present & (clusters.bound == clusters.bound.max()) if clusters else present
    level = np.full(len(present), UNKNOWN, np.int64)
    level[np.where(candidates, degree, -1).argmax()] = INFINITE
    nodes = _Nodes(part, np.arange(len(present), dtype=np.int32), level)
    return _arrange(nodes, 1, links, degree, clusters, seed, pool)


def divide(parts: Parts, division: Division, tree: TreeLinks, seed: int, pool: ThreadPool) -> Parts | None:
    """Add the division's cuts to the tree, and return the parts that still have several nodes."""
    node_count = len(parts.identity)
    nodes = _Nodes(*(np.empty(3 * node_count, kind) for kind in (np.int32, np.int32, np.int64)))  # type: ignore[arg-type]
    images = _Images(*np.full((3, node_count), -1, np.int32))
    part_of = np.full(node_count, -1, np.int32)
    part_count, count = _contract_nodes(parts.identity, division, tree, part_of, nodes, images)
    if not part_count:
        return None
    links = _room_for(len(parts.network.head) // 2)
    while (needed := _contract_links(parts.network, division, images, links)) > len(links.tails):
        links = _room_for(needed)
    links = Links(links.tails[:needed], links.heads[:needed], links.capacities[:needed])
    nodes = _Nodes(nodes.part[:count], nodes.identity[:count], nodes.level[:count])
    degree = weighted_degrees(count, links, pool)
    return _arrange(nodes, part_count, links, degree, heavy_clusters(links, degree, nodes.part), seed, pool)


def write_tree(tree: TreeLinks, root: int, parent: Int32s, weight: Int64s) -> None:
    """Write the finished tree into `parent` and `weight`."""
    link_count, link_xor = np.zeros((2, len(parent)), np.int32)
    _peel(tree, root, link_count, link_xor, parent, weight)


def _room_for(count: int) -> Links:
    return Links(np.empty(count, np.int32), np.empty(count, np.int32), np.empty(count, np.int64))


def _arrange(
    nodes: _Nodes,
    part_count: int,
    links: Links,
    degree: Int64s,
    clusters: Clusters | None,
    seed: int,
    pool: ThreadPool,
) -> Parts:
    order, bounds = visiting_order(nodes.part, part_count, nodes.level, degree, clusters, seed)
    number = np.empty(len(degree), np.int32)
    number[order] = np.arange(len(order), dtype=np.int32)
    network, follows = make_network(links, number, degree[order], pool), np.zeros(len(order), np.bool_)
    if clusters:
        bound = clusters.bound[order]
        follows[1:] = (bound[1:] == bound[:-1]) & (bound[1:] < network.degree[1:])
    return Parts(network, bounds, nodes.identity[order], nodes.level[order], follows)


@kernel(allocates=False, inline=True)
def _leader(division: Division, node: int) -> int:
    return node if division.size[node] else division.holder[node]


@kernel(allocates=False, inline=True)
def _add_node(nodes: _Nodes, count: int, part: int, identity: int, level: int) -> int:
    nodes.part[count], nodes.identity[count], nodes.level[count] = part, identity, level
    return count + 1


@kernel(allocates=False)
def _contract_nodes(
    identity: Int32s, division: Division, tree: TreeLinks, part_of: Int32s, nodes: _Nodes, images: _Images
) -> tuple[int, int]:
    """A contracted node's level is the weight of its tree link, which is a minimum cut to the leader."""
    part_count = count = as_int(0)
    for node in range(len(identity)):
        if identity[node] >= 0 and not division.size[node] and part_of[division.holder[node]] < 0:
            part_of[division.holder[node]] = part_count
            part_count += 1

    for node in range(len(identity)):
        leader = _leader(division, node)
        if part_of[leader] >= 0:
            level = INFINITE if node == leader else UNKNOWN
            if identity[node] < 0:
                level = tree.weight[~identity[node] // 2]
            images.node[node] = count
            count = _add_node(nodes, count, part_of[leader], as_int(identity[node]), level)
        elif identity[node] < 0:
            tree.ends[~identity[node]] = identity[leader]

        holder = division.holder[node]
        if node == leader and holder >= 0:
            link, weight = tree.found[0], division.weight[node]
            tree.found[0] += 1
            tree.weight[link] = weight
            tree.ends[2 * link], tree.ends[2 * link + 1] = identity[node], identity[holder]
            if part_of[node] >= 0:
                images.outside[node] = count
                count = _add_node(nodes, count, part_of[node], ~(2 * link), weight)
            if part_of[holder] >= 0:
                images.side[node] = count
                count = _add_node(nodes, count, part_of[holder], ~(2 * link + 1), weight)
    return part_count, count


@kernel(allocates=False, inline=True)
def _add_link(links: Links, count: int, tail: int, head: int, capacity: int) -> int:
    if tail < 0:
        return count
    if count < len(links.tails):
        links.tails[count], links.heads[count], links.capacities[count] = tail, head, capacity
    return count + 1


@kernel(allocates=False)
def _contract_links(network: UndirectedNetwork, division: Division, images: _Images, links: Links) -> int:
    """Copy each link into the unfinished parts on the tree path between its ends. Returns the room needed."""
    count = 0
    for node in range(len(network.degree)):
        if not division.unfinished[node]:
            continue
        for arc in range(network.first[node], network.first[node + 1]):
            other, capacity = network.head[arc], network.capacity[arc]
            if other < node and division.unfinished[other]:
                continue
            low, low_image = _leader(division, node), images.node[node]
            high, high_image = _leader(division, other), images.node[other]
            while low != high:
                if division.size[low] > division.size[high]:
                    low, low_image, high, high_image = high, high_image, low, low_image
                count = _add_link(links, count, low_image, images.outside[low], capacity)
                low, low_image = division.holder[low], images.side[low]
            count = _add_link(links, count, low_image, high_image, capacity)
    return count


@kernel(allocates=False)
def _peel(
    tree: TreeLinks, root: int, link_count: Int32s, link_xor: Int32s, parent: Int32s, weight: Int64s
) -> None:
    """Remove leaves one by one. A leaf's last link is the exclusive or of those that it has left."""
    for end in range(2 * tree.found[0]):
        link_count[tree.ends[end]] += 1
        link_xor[tree.ends[end]] ^= end // 2
    for start in range(len(parent)):
        leaf = start
        while link_count[leaf] == 1 and leaf != root:
            link = link_xor[leaf]
            above = tree.ends[2 * link] + tree.ends[2 * link + 1] - leaf
            parent[leaf], weight[leaf] = above, tree.weight[link]
            link_count[leaf] = 0
            link_count[above] -= 1
            link_xor[above] ^= link
            leaf = above
