"""The centroid decomposition of a claimed cut tree, with its auxiliary graphs.

Abboud, Krauthgamer and Trabelsi, "New Algorithms and Lower Bounds for All-Pairs Max-Flow in
Undirected Graphs", section 3.1. Removing a *piece's* centroid leaves *branches*, which are the next
pieces. In a piece's auxiliary graph, each subtree around the piece is one *contracted node*. Those subtrees
are minimum cuts if the levels above hold, so contracting them changes no value within the piece.

A tree edge at the cap stands for no cut. So the centroid goes together with all that such edges join
to it, its *core*.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import breadth_first_order, connected_components

from mincut.algorithms.common.arrays import Bools, Int32s, Int64s
from mincut.algorithms.proofs.arcs import NONE, LinkList, totals
from mincut.algorithms.runtime.jit import kernel


class RootedTree(NamedTuple):
    """An edge is named by its lower end. `order` lists parents before their children."""

    order: Int32s
    parent: Int32s
    weight: Int64s


class Level(NamedTuple):
    """The auxiliary graphs of one depth, side by side. Node n + e is contracted beyond tree edge e.

    Each of `sources` must be joined to its centroid by its demand; the demands never rise. A source
    heads a branch, and `edges` names its edge to the core; or it is in the core, and has NONE there.
    """

    links: LinkList
    centroid: Int32s  # for each node, that of its piece
    name: Int32s  # a node's own number; for a contracted one, the outer end of its tree edge
    sources: Int32s
    demands: Int64s
    edges: Int32s
    splits: Int64s  # what the links across each of `edges` weigh

    def rank(self) -> Int32s:
        """Centroids, then sources, then the rest."""
        rank = np.full(len(self.name), len(self.sources) + 1, np.int32)
        rank[self.sources] = np.arange(1, len(self.sources) + 1)
        rank[self.centroid[self.sources]] = 0
        return rank


def root_forest(node_count: int, forest: LinkList) -> RootedTree | None:
    """Join a forest's trees by edges of weight 0 and root the result; None if there is a cycle."""
    tails, heads, weights = forest
    tree_count, trees = connected_components(_matrix(node_count, tails, heads), directed=False)
    if len(tails) != node_count - tree_count:
        return None
    if not node_count:
        return RootedTree(*forest)
    first_nodes = np.unique(trees, return_index=True)[1]
    others = np.setdiff1d(first_nodes, [0])
    joined = _matrix(node_count, np.r_[tails, others], np.r_[heads, np.zeros_like(others)])
    order, parent = breadth_first_order(joined, 0, directed=False)
    parent[0] = NONE
    weight = np.zeros(node_count, np.int64)
    weight[np.where(parent[tails] == heads, tails, heads)] = weights
    return RootedTree(order.astype(np.int32), parent.astype(np.int32), weight)


def _matrix(node_count: int, tails: Int32s, heads: Int32s) -> coo_array:
    return coo_array((np.ones(len(tails)), (tails, heads)), (node_count, node_count))


def levels(graph: LinkList, tree: RootedTree, cap: int) -> Iterator[Level]:
    """From the top down. A branch's demand is what its split weighs, whatever the tree claims."""
    count = len(tree.parent)
    is_open = graph.capacities > 0
    links = LinkList(graph.tails[is_open], graph.heads[is_open], graph.capacities[is_open])
    capped = tree.weight >= cap
    # A node is its own anchor. A contracted one hangs from its anchor, and shares its piece and branch.
    anchor = np.tile(np.arange(count, dtype=np.int32), 2)
    name, in_use = anchor.copy(), np.arange(2 * count) < count
    # In random order, the sources done so far are spread over the graph, so that sinks are near.
    shuffled = np.random.default_rng(0).permutation(count).astype(np.int32)
    order = tree.order if count > 1 else tree.order[:0]
    while len(order):
        centroid, branch, edge = (np.full(count, NONE, np.int32) for _ in range(3))
        _split_pieces(order, tree.parent, capped, (centroid, branch, edge), np.zeros((3, count), np.int64))
        side = np.where(in_use, branch[anchor], NONE)
        outward = _outward(links, side)
        leaving = np.flatnonzero((side != NONE) & (outward > 0)).astype(np.int32)
        splits = totals(side[leaving], outward[leaving], count)

        shuffled = shuffled[centroid[shuffled] != NONE]
        in_core = (branch[shuffled] == NONE) & (centroid[shuffled] != shuffled)
        heads_branch = branch[shuffled] == shuffled
        sources = shuffled[in_core | heads_branch]
        demands = np.where(branch[sources] == NONE, cap, np.minimum(splits[sources], cap))
        falling = np.argsort(-demands, kind="stable")
        sources, demands = sources[falling], demands[falling]
        centroids = np.where(in_use, centroid[anchor], NONE)
        edges = edge[sources]
        yield Level(links, centroids, name.copy(), sources, demands, edges, splits=splits[sources])

        # A branch of one node has nothing left to prove. The last entry serves NONE.
        goes_on = np.bincount(branch[branch != NONE], minlength=count + 1) > 1
        order = order[goes_on[branch[order]]]
        # For each other branch, all that lies beyond its edge to the core is contracted.
        inner_ends = np.flatnonzero(goes_on)
        cut_edges = edge[inner_ends]
        contracted = count + cut_edges
        in_use[contracted], anchor[contracted] = True, inner_ends
        name[contracted] = np.where(cut_edges == inner_ends, tree.parent[inner_ends], cut_edges)
        kept = (side[links.tails] == side[links.heads]) & goes_on[side[links.tails]]
        leaving = leaving[goes_on[side[leaving]]]
        links = LinkList(
            np.r_[links.tails[kept], leaving],
            np.r_[links.heads[kept], edge[side[leaving]] + np.int32(count)],
            np.r_[links.capacities[kept], outward[leaving]],
        )


def _outward(links: LinkList, side: Int32s) -> Int64s:
    """For each node, the capacity of its links to other branches and to the core."""
    crossing = side[links.tails] != side[links.heads]
    ends = np.r_[links.tails[crossing], links.heads[crossing]]
    return totals(ends, np.tile(links.capacities[crossing], 2), len(side))


@kernel(allocates=False)
def _split_pieces(
    order: Int32s, parent: Int32s, capped: Bools, found: tuple[Int32s, Int32s, Int32s], scratch: Int64s
) -> None:
    """For the pieces that the nodes of `order` form: each node's centroid, and its branch or NONE.

    A branch is named by its node next to the core, for which `edge` gets the tree edge between them.
    """
    centroid, branch, edge = found
    # By node: its subtree's size, and its piece's highest node. By the latter: the core's highest node.
    size, top, core_top = scratch[0], scratch[1], scratch[2]
    for node in order:
        has_parent_in_piece = parent[node] != NONE and size[parent[node]] > 0
        size[node], top[node] = 1, top[parent[node]] if has_parent_in_piece else node
    for node in order[::-1]:
        if node != top[node]:
            size[parent[node]] += size[node]
    # The nodes above more than half of a piece form a path down to its centroid.
    for node in order:
        if 2 * size[node] > size[top[node]]:
            centroid[top[node]] = node
            if node == top[node] or not capped[node]:
                core_top[top[node]] = node
    for node in order:
        highest = core_top[top[node]]
        centroid[node] = centroid[top[node]]
        if node == highest:
            continue
        if node == top[node]:  # in the one branch above the core
            branch[node], edge[parent[highest]] = parent[highest], highest
        elif branch[parent[node]] != NONE:
            branch[node] = branch[parent[node]]
        elif not capped[node]:
            branch[node] = edge[node] = node
