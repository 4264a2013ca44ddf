"""Series reduction: takes nodes of two links out of a block, again and again, and answers them with no flow.

A removed node leaves a link between its two neighbours, which merges with any that they had. So a link
stands for a *bundle* of disjoint paths, and one node cuts each of them: the node whose removal left it.
What remains of a block is its *core*, in which two nodes with no link between them have the same cuts as
in the block. Rings, chains of rings and ladders shrink to a triangle.
"""

from typing import NamedTuple

import numpy as np

from mincut.algorithms.common import ragged
from mincut.algorithms.common.arrays import Bools, Int32s, Int64s
from mincut.algorithms.common.ragged import Integers, Ragged
from mincut.algorithms.node_cuts import hashing
from mincut.algorithms.node_cuts.builder import Builder
from mincut.algorithms.node_cuts.orders import lists_by_key, random_rounds, stable_order
from mincut.algorithms.node_cuts.queries import Reader
from mincut.algorithms.runtime.jit import inlined, kernel

_NO_END = -1
_SMALLEST_CORE = 3
# Flows among r nodes in series take about r² steps. Up to this many for each link, reducing costs more.
_STEPS_A_LINK = 16


class Reduction(NamedTuple):
    """Links below `real_count` are the graph's own, and the others were left by removals.

    `removed` is in the order of removal, and begins with the nodes that had two links from the start.
    Each has a row in `links`: the two that it had at last, and the one that took their place.
    """

    ends: Int32s
    real_count: int
    removed: Int32s
    links: Int32s
    is_in_core: Bools

    @property
    def is_core_link(self) -> Bools:
        is_left: Bools = self.is_in_core[self.ends[:, 0]] & self.is_in_core[self.ends[:, 1]]
        return is_left

    def neighbours(self) -> Int32s:
        """For each removed node, the far ends of its last two links."""
        tails, heads = self.ends[self.links[:, :2], 0], self.ends[self.links[:, :2], 1]
        others: Int32s = np.where(tails == self.removed[:, None], heads, tails)
        return others

    def bundles(self) -> Ragged:
        """For each link, a cut of its paths. An end stands for a link of the graph's own."""
        links = np.r_[np.arange(self.real_count), self.links[:, 2]]
        return lists_by_key(len(self.ends), links, np.r_[self.ends[: self.real_count, 0], self.removed])


def reduce(blocks: Ragged, tails: Int32s, heads: Int32s, random: np.random.Generator) -> Reduction | None:
    """None if it does not pay. The blocks must list all nodes once, in order, and the links be simple."""
    node_count = len(blocks.items)
    degrees = np.bincount(tails, minlength=node_count) + np.bincount(heads, minlength=node_count)
    if not (degrees == 2).any():
        return None
    real_count = len(tails)
    ends = np.zeros((real_count + node_count, 2), np.int32)
    ends[:real_count, 0], ends[:real_count, 1] = np.minimum(tails, heads), np.maximum(tails, heads)
    removed, links = np.zeros(node_count, np.int32), np.zeros((node_count, 3), np.int32)
    # In a random order, most removed nodes have little behind them, so that their cuts have a small side.
    first = np.flatnonzero(degrees == 2)
    first = first[stable_order(random_rounds(len(first), random))]
    removed[: len(first)] = first
    is_in_core = np.ones(node_count, bool)
    lists = np.full(node_count, _NO_END, np.int64), np.zeros(ends.size, np.int64)
    removed_count, link_count = _remove_nodes(
        real_count,
        hashing.make_table(len(ends)),
        ends.ravel(),
        degrees,
        blocks.owners,
        blocks.sizes,
        lists,
        removed,
        len(first),
        links,
        is_in_core,
    )
    if removed_count**2 <= _STEPS_A_LINK * real_count:
        return None
    return Reduction(
        ends[:link_count], real_count, removed[:removed_count], links[:removed_count], is_in_core
    )


@kernel(allocates=False)
def _remove_nodes(
    link_count: int,
    table: Int32s,
    ends: Int32s,
    degrees: Int64s,
    block_of: Int64s,
    block_sizes: Int64s,
    lists: tuple[Int64s, Int64s],
    queue: Int32s,
    waiting: int,
    links: Int32s,
    is_in_core: Bools,
) -> tuple[int, int]:
    """Link i has the ends 2i and 2i + 1, and a node's ends form a linked list.

    The first `waiting` nodes of the queue have two links. The removed nodes take its front.
    """
    latest_end, earlier_end = lists
    listed = removed = 0
    for link in range(link_count):
        table[_slot_of(table, ends, ends[2 * link], ends[2 * link + 1])] = link
    for turn in range(len(queue)):
        if turn == waiting:
            break
        node = queue[turn]
        if block_sizes[block_of[node]] == _SMALLEST_CORE:
            continue
        for end in range(listed, 2 * link_count):
            earlier_end[end], latest_end[ends[end]] = latest_end[ends[end]], end
        listed = 2 * link_count

        end, one, other = latest_end[node], 0, 0
        for column in range(2):
            while not is_in_core[ends[end ^ 1]]:
                end = earlier_end[end]
            links[removed, column], one, other = end // 2, other, int(ends[end ^ 1])
            end = earlier_end[end]

        low, high = min(one, other), max(one, other)
        slot = _slot_of(table, ends, low, high)
        if table[slot] == hashing.EMPTY:
            table[slot], ends[2 * link_count], ends[2 * link_count + 1] = link_count, low, high
            link_count += 1
        else:
            for neighbour in (one, other):
                degrees[neighbour] -= 1
                if degrees[neighbour] == 2:
                    queue[waiting] = neighbour
                    waiting += 1
        queue[removed], links[removed, 2], is_in_core[node] = node, table[slot], False
        block_sizes[block_of[node]] -= 1
        removed += 1
    return removed, link_count


@inlined
def _slot_of(table: Int32s, ends: Int32s, low: int, high: int) -> int:
    """Where the table holds the link of these two nodes, or would."""
    slot = hashing.first_slot(table, hashing.mixed(hashing.mixed(0, low), high))
    while table[slot] != hashing.EMPTY and (
        ends[2 * table[slot]] != low or ends[2 * table[slot] + 1] != high
    ):
        slot = hashing.next_slot(table, slot)
    return slot


def put_back(builder: Builder, reduction: Reduction, roots: Integers) -> None:
    """Complete the structure of the cores. `roots` gives each node's first instance.

    The parts of those instances must leave room in front for the removed nodes.
    """
    removed = reduction.removed
    bundles = reduction.bundles()
    # Values differ from the core's only across several paths, and cuts also across one that is no link.
    differs = bundles.sizes > 1
    differs[reduction.real_count :] |= builder.keeps_separators
    _widen_core_cuts(builder, reduction, bundles, np.flatnonzero(differs & reduction.is_core_link))

    # A node's last two neighbours separate it from all that outlast it. Its only two, from everything.
    cuts, ends = reduction.neighbours(), reduction.ends[: reduction.real_count].ravel()
    goes_first = (np.bincount(ends, minlength=len(roots)) == 2) & ~reduction.is_in_core
    turns = np.zeros(len(roots), np.int64)
    turns[removed] = np.arange(len(removed))
    own_ends = np.flatnonzero(goes_first[ends])
    own_ends = own_ends[stable_order(turns[ends[own_ends]])]
    first_count = len(own_ends) // 2
    cuts[:first_count] = ends[own_ends ^ 1].reshape(-1, 2)
    twos = np.full(len(removed), 2, np.int32)
    builder.add_steps(removed, roots[removed], np.arange(len(removed)), ragged.of_sizes(twos, cuts.ravel()))

    # Against one of those neighbours, the cut is their bundle and the other neighbour.
    rows, columns = np.nonzero(differs[reduction.links[first_count:, :2]])
    rows += first_count
    own = bundles.take(reduction.links[rows, columns])
    opposite = ragged.of_sizes(np.ones_like(rows), cuts[rows, 1 - columns])
    builder.add_pairs(removed[rows], cuts[rows, columns], own.sizes + 1, _united(own, opposite))


def _widen_core_cuts(builder: Builder, reduction: Reduction, bundles: Ragged, links: Int64s) -> None:
    """In the cut of a core link's two ends, the bundle takes the place of the link."""
    tails, heads = reduction.ends[links].T
    core, own = builder.draft(np.r_[tails, heads]), bundles.take(links)
    values, numbers = Reader(core).answers(builder.originals[tails], builder.originals[heads])
    cuts = own
    if builder.keeps_separators:
        found = core.separators.take(numbers)
        owners = found.owners
        cuts = _united(own, found.filtered((found.items != tails[owners]) & (found.items != heads[owners])))
    builder.add_pairs(tails, heads, values - 1 + own.sizes, cuts)


def _united(lists: Ragged, more: Ragged) -> Ragged:
    return ragged.grouped(np.r_[lists.owners, more.owners], np.r_[lists.items, more.items])
