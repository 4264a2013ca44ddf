"""Stable counting sorts, by small keys or by the rough size of large ones."""

import numpy as np

from mincut.algorithms.common.arrays import Int32s, Int64s
from mincut.algorithms.runtime.jit import kernel

# Amounts that agree in their exponent and this many further bits count as equal.
_BITS = 4
_CLASSES = 64 << _BITS
# The format of a 64-bit float.
_FRACTION_BITS, _EXPONENT_BIAS = 52, 1023


def by_falling_magnitude(amounts: Int64s, items: Int32s) -> Int32s:
    """The items, which are positions in `amounts`. Those of about the same amount keep their order."""
    classes = np.empty(len(amounts), np.int32)
    _classify(amounts.astype(np.float64).view(np.int64), classes)
    return sorted_by(classes, _CLASSES, items)[0]


def sorted_by(key: Int32s, key_count: int, items: Int32s) -> tuple[Int32s, Int32s]:
    """The items by rising key, and where each key's begin."""
    starts, result = np.zeros(key_count + 2, np.int32), np.empty_like(items)
    _counting_sort(key, items, starts, result)
    return result, starts[:-1]


@kernel(allocates=False)
def _classify(float_bits: Int64s, classes: Int32s) -> None:
    for item in range(len(classes)):
        magnitude = (float_bits[item] >> (_FRACTION_BITS - _BITS)) - (_EXPONENT_BIAS << _BITS)
        classes[item] = _CLASSES - 1 - max(magnitude, 0)


@kernel(allocates=False)
def _counting_sort(key: Int32s, items: Int32s, starts: Int32s, result: Int32s) -> None:
    for item in items:
        starts[key[item] + 2] += 1
    for value in range(2, len(starts)):
        starts[value] += starts[value - 1]
    for item in items:
        result[starts[key[item] + 1]] = item
        starts[key[item] + 1] += 1
