"""The simple graph that flows run in, and its biconnected blocks."""

from typing import NamedTuple

import numpy as np

from mincut.algorithms.common import ragged
from mincut.algorithms.common.arrays import Int32s, Int64s
from mincut.algorithms.common.ragged import Ragged
from mincut.algorithms.node_cuts.orders import lists_by_key, stable_order
from mincut.algorithms.node_cuts.packed_rows import PackedRows, pack_rows
from mincut.algorithms.runtime.jit import kernel
from mincut.progress import report

_PREPARING = "node cuts: preparing"
_TASKS_A_WORKER, _MOST_BATCHES_A_TASK = 20, 4


class SimpleGraph(NamedTuple):
    """Each node's row lists its neighbours by falling degree, and then the node itself."""

    offsets: Int64s
    rows: Int32s
    packed: PackedRows
    degrees: Int32s

    @property
    def node_count(self) -> int:
        return len(self.offsets) - 1

    def neighbours(self, nodes: Int32s) -> Ragged:
        sizes = self.offsets[nodes + 1] - self.offsets[nodes] - 1
        return ragged.of_sizes(sizes, self.rows[ragged.ranges(self.offsets[nodes], sizes)])

    @property
    def batch_weight(self) -> int:
        """The sum of degrees that is worth a task, which starts by making arrays as long as the graph."""
        return max(20_000, self.node_count // 2)

    def tasks(self, weights: Int64s, workers: int) -> list[tuple[int, int]]:
        """Split work into ranges. A weight only hints at the cost, so each worker gets many if it can."""
        least = self.batch_weight if workers == 1 else max(self.batch_weight // 5, self.node_count // 2)
        fair = int(weights.sum()) // (_TASKS_A_WORKER * workers)
        return ragged.runs(weights, min(max(fair, least), _MOST_BATCHES_A_TASK * self.batch_weight))


class Blocks(NamedTuple):
    """A depth-first forest's view of the blocks. A node's home is its block nearest to the root.

    `positions` is the pre-order. `homes` names a block by the position of the first node whose home it
    is, and `gates` is the block's node towards the root. A root is alone at home, and its own gate.
    """

    components: Int32s
    positions: Int32s
    homes: Int32s
    gates: Int32s


def simple_links(tails: Int32s, heads: Int32s) -> tuple[Int32s, Int32s]:
    """One link for all those between two nodes. There must be no self-loops."""
    return ragged.unpack(ragged.distinct(ragged.pair_keys(tails, heads)))


def make_simple_graph(node_count: int, tails: Int32s, heads: Int32s) -> SimpleGraph:
    """The links must be simple."""
    offsets, rows = _make_rows(node_count, tails, heads)
    return SimpleGraph(offsets, rows, pack_rows(offsets, rows), (np.diff(offsets) - 1).astype(np.int32))


def _make_rows(node_count: int, tails: Int32s, heads: Int32s) -> Ragged:
    report(_PREPARING)
    neighbours = lists_by_key(node_count, tails, heads, two_way=True)
    degrees = neighbours.sizes
    rows = ragged.of_sizes(degrees + 1, np.empty(2 * len(tails) + node_count, np.int32))
    report(_PREPARING)
    by_degree = stable_order(degrees.max(initial=0) - degrees)
    _fill_rows(neighbours, by_degree, rows.offsets.copy(), rows)
    return rows


@kernel(allocates=False)
def _fill_rows(graph: Ragged, by_degree: Int32s, free: Int64s, rows: Ragged) -> None:
    for node in by_degree:
        rows.items[rows.offsets[node + 1] - 1] = node
        for neighbour in graph.items[graph.offsets[node] : graph.offsets[node + 1]]:
            rows.items[free[neighbour]] = node
            free[neighbour] += 1


def find_blocks(node_count: int, tails: Int32s, heads: Int32s) -> Blocks:
    """The links must be simple."""
    graph = _make_rows(node_count, tails, heads)
    report(_PREPARING)
    blocks = Blocks(*np.full((4, node_count), -1, np.int32))
    parents, lowest, preorder = np.empty((3, node_count), np.int32)
    _search_depth_first(graph, graph.offsets.copy(), blocks, parents, lowest, preorder)
    return blocks


@kernel(allocates=False)
def _search_depth_first(
    graph: Ragged, cursors: Int64s, blocks: Blocks, parents: Int32s, lowest: Int32s, preorder: Int32s
) -> None:
    """Hopcroft and Tarjan's search: a node opens a block if its subtree reaches no higher than its parent."""
    positions, seen = blocks.positions, 0
    for root in range(len(positions)):
        if positions[root] >= 0:
            continue
        node = parents[root] = root
        while True:
            if positions[node] < 0:
                positions[node] = lowest[node] = seen
                preorder[seen], blocks.components[node] = node, root
                seen += 1
            if cursors[node] < graph.offsets[node + 1]:
                other = graph.items[cursors[node]]
                cursors[node] += 1
                if positions[other] < 0:
                    parents[other], node = node, other
                else:
                    lowest[node] = min(lowest[node], positions[other])
            elif node == root:
                break
            else:
                lowest[parents[node]] = min(lowest[parents[node]], lowest[node])
                node = parents[node]
    for node in preorder:
        parent = parents[node]
        if lowest[node] >= positions[parent]:
            blocks.homes[node], blocks.gates[node] = positions[node], parent
        else:
            blocks.homes[node], blocks.gates[node] = blocks.homes[parent], blocks.gates[parent]


def split_blocks(blocks: Blocks, tails: Int32s, heads: Int32s) -> tuple[Int32s, Int32s, Ragged, Int32s]:
    """Pull the blocks apart, with one copy of a node for each block that it is in.

    Returns the links' tails and heads, each block's copies, and each copy's original. Copies are numbered
    in pre-order, so that consecutive ones are close together.
    """
    report(_PREPARING)
    _, positions, homes, gates = blocks
    residents = np.flatnonzero(gates != np.arange(len(gates)))
    openers = residents[homes[residents] == positions[residents]]
    originals, owners = np.r_[residents, gates[openers]], np.r_[homes[residents], homes[openers]]
    order = stable_order(owners, positions[originals])
    copies = np.empty(len(order), np.int32)
    copies[order] = np.arange(len(order))
    at_home, as_gate = np.zeros((2, len(gates)), np.int32)
    at_home[residents], as_gate[homes[openers]] = copies[: len(residents)], copies[len(residents) :]
    link_homes = np.maximum(homes[tails], homes[heads])
    ends = [np.where(homes[end] == link_homes, at_home[end], as_gate[link_homes]) for end in (tails, heads)]
    members = ragged.grouped(owners[order], np.arange(len(order)))
    return ends[0], ends[1], members, originals[order].astype(np.int32)
