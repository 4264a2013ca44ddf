"""Orders that take linear time."""

import numpy as np

from mincut.algorithms.common.adjacency import build_adjacency
from mincut.algorithms.common.arrays import Int32s
from mincut.algorithms.common.ragged import Integers, Ragged


def lists_by_key(key_count: int, keys: Integers, items: Integers, two_way: bool = False) -> Ragged:
    """For each key, its items in their given order. With `two_way`, each key is also listed at its item."""
    first, _, listed = build_adjacency(key_count, keys, items, two_way)
    return Ragged(np.asarray(first, np.int64), np.asarray(listed, np.int32))


def stable_order(*keys: Integers) -> Int32s:
    """The positions by the first key, then by the next, and so on. A counting sort, for small keys from 0."""
    order: Int32s = np.arange(len(keys[0]), dtype=np.int32)
    for key in reversed(keys):
        if highest := int(key.max(initial=0)):
            order = lists_by_key(highest + 1, key[order], order).items
    return order


def random_rounds(count: int, random: np.random.Generator) -> Int32s:
    """A round for each item: 0 for about half of them, 1 for a quarter, and so on.

    Taken round by round, and in their own order within each, items are spread as evenly as in a random order.
    But memory is read from front to back. This is the biased randomized order of Amenta, Choi and Rote.
    """
    rounds: Int32s = -np.frexp(random.random(count))[1]
    return rounds
