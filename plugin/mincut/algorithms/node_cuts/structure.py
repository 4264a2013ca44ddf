"""The reinforced structure that every method builds and `queries` reads."""

from typing import NamedTuple

import numpy as np

from mincut.algorithms.common import ragged
from mincut.algorithms.common.arrays import Int32s, Int64s
from mincut.algorithms.common.ragged import Integers, Ragged
from mincut.algorithms.node_cuts.orders import stable_order
from mincut.progress import report

FINISHING = "node cuts: finishing"

NO_SEPARATOR = -1
# The level of a pivot, and of any step whose cut must not answer.
NO_LEVEL = 2**31 - 1

# Columns of Structure.places, Structure.steps and Structure.pairs.
COMPONENT, HOME, GATE = range(3)
INSTANCE, PART, LEVEL, QUORUM, STEP_SEPARATOR = range(5)
PARTNER, VALUE, PAIR_SEPARATOR = range(3)


class Structure(NamedTuple):
    """Tables of whole numbers. Each `offsets` array gives a node's, or a separator's, range of rows.

    `places` has a row a node: where it lies among the `simple_graph.Blocks`.

    `steps` are the recursion trees: a row for each instance that held the node, by rising instance. Where
    two nodes went to different parts of an instance, the step with the lesser (level, part) offers its
    cut. With a quorum of k, up to k-1 of the offers that one pair gets may be false, because their
    separator holds one of the two. Instances of one quorum are numbered together.

    `pairs` were queried directly. Each stands with its lower node, by rising partner.

    `members` lists each separator's nodes in rising order. A structure of values only has no separators.
    """

    places: Int32s
    step_offsets: Int64s
    steps: Int32s
    pair_offsets: Int64s
    pairs: Int32s
    member_offsets: Int64s
    members: Int32s

    @property
    def node_count(self) -> int:
        return len(self.places)

    @property
    def separators(self) -> Ragged:
        return Ragged(self.member_offsets, self.members)

    @property
    def step_nodes(self) -> Int64s:
        return Ragged(self.step_offsets, self.steps).owners

    @property
    def pair_nodes(self) -> Int64s:
        return Ragged(self.pair_offsets, self.pairs).owners

    @property
    def connected_pair_count(self) -> int:
        sizes = np.bincount(self.places[:, COMPONENT])
        return int((sizes * (sizes - 1) // 2).sum())


def table(*columns: Integers | int) -> Int32s:
    """Rows from columns; a number stands for a whole column, except in first place."""
    rows = np.empty((np.size(columns[0]), len(columns)), np.int32)
    for place, column in enumerate(columns):
        rows[:, place] = column
    return rows


def make_structure(
    places: Int32s,
    step_nodes: Integers,
    steps: Int32s,
    pair_nodes: Integers,
    pairs: Int32s,
    separators: Ragged,
) -> Structure:
    """Put rows in order. Each pair's node must be lower than its partner, and each separator sorted."""
    by_node = []
    for nodes, rows in (step_nodes, steps), (pair_nodes, pairs):
        offsets = ragged.offsets_of(np.bincount(nodes, minlength=len(places)))
        report(FINISHING)
        by_node.append((offsets, rows.take(stable_order(nodes, rows[:, 0]), axis=0)))
    return Structure(places, *by_node[0], *by_node[1], *separators)
