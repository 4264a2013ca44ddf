"""Hash tables for kernels: open addressing, with numbers as entries."""

import numpy as np

from mincut.algorithms.common.arrays import Int32s, as_int
from mincut.algorithms.runtime.jit import inlined

EMPTY = -1

# 2^32 over the square of the golden ratio. A product with it fits 63 bits.
_MULTIPLIER = 0x61C88647


def make_table(most_entries: int) -> Int32s:
    return np.full(min(2 * most_entries + 1, 2**31), EMPTY, np.int32)


@inlined
def mixed(code: int, node: int) -> int:
    """The 32-bit hash of a list of nodes, from that of all but the last. The empty list has 0."""
    return as_int((code ^ code >> 15 ^ node + 1) * _MULTIPLIER & 0xFFFFFFFF)


@inlined
def first_slot(table: Int32s, code: int) -> int:
    return code * len(table) >> 32


@inlined
def next_slot(table: Int32s, slot: int) -> int:
    return slot + 1 if slot + 1 < len(table) else 0
