"""Tells whether any of many cuts separates a pair, with one bit for each cut."""

import numpy as np

from mincut.algorithms.common.arrays import Bools, Int32s, Int64s
from mincut.algorithms.runtime.jit import kernel

# The sign bit stays unused.
_CUTS_A_WORD = 63
_REACHED, _REACHING, _IS_LEFT = range(3)


class KnownCuts:
    def __init__(self, node_count: int) -> None:
        self._bits: Int64s = np.zeros((1, node_count, 3), np.int64)
        self._count = 0

    def add(self, reached: Bools, reaching: Bools, is_left: Bools) -> None:
        """A cut, by the nodes that its source still reaches, that reach its target, and that it leaves."""
        word, bit = divmod(self._count, _CUTS_A_WORD)
        if word == len(self._bits):
            self._bits = np.concatenate([self._bits, np.zeros_like(self._bits)])
        for column, flags in enumerate((reached, reaching, is_left)):
            self._bits[word, :, column] |= flags * np.int64(1 << bit)
        self._count += 1

    def first_joined(self, sources: Int32s, targets: Int32s, start: int) -> int:
        """The first pair from `start` on that no cut separates, or the number of pairs."""
        return _first_joined(self._bits, -(-self._count // _CUTS_A_WORD), sources, targets, start)


@kernel(allocates=False)
def _first_joined(bits: Int64s, word_count: int, sources: Int32s, targets: Int32s, start: int) -> int:
    """No path leads out of the reached nodes, and none into the reaching ones."""
    # The cut of one pair often serves the next, so the search goes on from its word.
    word = 0
    for pair in range(start, len(sources)):
        source, target = sources[pair], targets[pair]
        for _ in range(word_count):
            leaves_reached = bits[word, source, _REACHED] & ~bits[word, target, _REACHED]
            enters_reaching = ~bits[word, source, _REACHING] & bits[word, target, _REACHING]
            are_left = bits[word, source, _IS_LEFT] & bits[word, target, _IS_LEFT]
            if (leaves_reached | enters_reaching) & are_left:
                break
            word = word + 1 if word + 1 < word_count else 0
        else:
            return pair
    return len(sources)
