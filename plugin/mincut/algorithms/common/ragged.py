"""Many short lists in two arrays, and pairs of ordinals packed in one key."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mincut.algorithms.common.arrays import Bools, Int32s, Int64s

Integers = NDArray[np.integer[Any]]

# Temporary arrays are many times the items' size, so long jobs go a chunk at a time.
_ITEMS_A_CHUNK = 2**16


class Ragged(NamedTuple):
    """List i is ``items[offsets[i]:offsets[i + 1]]``."""

    offsets: Int64s
    items: Int32s

    @property
    def list_count(self) -> int:
        return len(self.offsets) - 1

    @property
    def sizes(self) -> Int64s:
        return np.diff(self.offsets)

    @property
    def owners(self) -> Int64s:
        """For each item, the list that holds it."""
        return np.repeat(np.arange(self.list_count), self.sizes)

    @property
    def firsts(self) -> Int32s:
        """No list may be empty."""
        return self.items[self.offsets[:-1]]

    def at(self, index: int) -> Int32s:
        return self.items[self.offsets[index] : self.offsets[index + 1]]

    def places(self, lists: Integers) -> Int64s:
        """Where the items of the given lists stand."""
        return ranges(self.offsets[lists], self.offsets[lists + 1] - self.offsets[lists])

    def take(self, lists: Integers) -> "Ragged":
        offsets = offsets_of(self.offsets[lists + 1] - self.offsets[lists])
        items = np.empty(offsets[-1], np.int32)
        for first, last in _chunks(offsets):
            items[offsets[first] : offsets[last]] = self.items[self.places(lists[first:last])]
        return Ragged(offsets, items)

    def where(self, chosen: Bools) -> "Ragged":
        return self.take(np.flatnonzero(chosen))

    def filtered(self, kept: Bools) -> "Ragged":
        """The same lists, with only the kept items."""
        return Ragged(offsets_of(kept)[self.offsets], self.items[kept])

    def pairs(self) -> Int64s:
        """The `pair_keys` of every two items of one list."""
        nexts = np.arange(1, len(self.items) + 1)
        later = self.offsets[1:][self.owners] - nexts
        return pair_keys(np.repeat(self.items, later), self.items[ranges(nexts, later)])

    def between(self, first: int, last: int) -> "Ragged":
        offsets = self.offsets[first : last + 1]
        return Ragged(offsets - offsets[0], self.items[offsets[0] : offsets[-1]])


def offsets_of(sizes: Integers | Bools) -> Int64s:
    offsets = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, out=offsets[1:])
    return offsets


def of_sizes(sizes: Integers, items: Integers) -> Ragged:
    return Ragged(offsets_of(sizes), items.astype(np.int32, copy=False))


def grouped(keys: Integers, items: Integers) -> Ragged:
    """One list for each distinct key, by rising key. Items keep their order."""
    order = np.argsort(keys, kind="stable")
    starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    return Ragged(np.r_[starts, len(keys)], items[order].astype(np.int32, copy=False))


def joined(batches: Sequence[Ragged]) -> Ragged:
    return of_sizes(chain([each.sizes for each in batches]), chain([each.items for each in batches]))


def chain(arrays: Sequence[NDArray[Any]]) -> NDArray[Any]:
    """Like `np.concatenate`, but there may be no arrays."""
    return np.concatenate(arrays) if arrays else np.empty(0, np.int32)


def ranges(starts: Integers, sizes: Integers) -> Int64s:
    """The numbers from each start on, as many as its size, one range after another."""
    offsets = offsets_of(sizes)
    numbers: Int64s = np.repeat(starts - offsets[:-1], sizes)
    numbers += np.arange(offsets[-1])
    return numbers


def runs(weights: Integers, weight_each: int) -> list[tuple[int, int]]:
    """Split the indexes of `weights` into ranges of about the given weight."""
    starts = np.flatnonzero(np.diff(offsets_of(weights)[:-1] // weight_each, prepend=-1))
    return list(pairwise([*starts.tolist(), len(weights)]))


def _chunks(offsets: Int64s) -> Iterator[tuple[int, int]]:
    first = 0
    while first < len(offsets) - 1:
        last = min(int(offsets.searchsorted(offsets[first] + _ITEMS_A_CHUNK)), len(offsets) - 1)
        yield first, last
        first = last


def pack(high: Integers, low: Integers) -> Int64s:
    """Two ordinals in one key that sorts by the first, then the second."""
    keys = high.astype(np.int64)
    keys <<= 32
    keys |= low
    return keys


def unpack(keys: Int64s) -> tuple[Int32s, Int32s]:
    return (keys >> 32).astype(np.int32), keys.astype(np.int32)


def pair_keys(ends: Integers, other_ends: Integers) -> Int64s:
    """Keys that do not depend on which end comes first."""
    return pack(np.minimum(ends, other_ends), np.maximum(ends, other_ends))


def distinct(keys: Int64s) -> Int64s:
    """Like `np.unique`, whose hash table is many times slower than a sort on packed keys."""
    keys = np.sort(keys)
    is_new: Bools = np.diff(keys, prepend=-1) != 0
    return keys[is_new]


def first_of_parallel(tails: Int32s, heads: Int32s) -> Int64s:
    """The position of one arc for each distinct (tail, head)."""
    return np.unique(pack(tails, heads), return_index=True)[1]
