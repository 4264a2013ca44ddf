"""Rows as bit sets, with which a search passes over 32 nodes of a dense cluster at a time."""

from typing import NamedTuple

import numpy as np

from mincut.algorithms.common import ragged
from mincut.algorithms.common.arrays import Indices, Int32s, Int64s
from mincut.algorithms.runtime.jit import inlined

_WORD = 32
# A row is packed if it is at least a word long, and that makes it this many times shorter.
_LEAST_GAIN = 4
# A de Bruijn sequence: each shift of it has other bits in the five highest places of a word.
_DE_BRUIJN, _WINDOW_START = 0x077CB531, 27
_SHIFT_OF_WINDOW = np.argsort((_DE_BRUIJN << np.arange(_WORD) >> _WINDOW_START) % _WORD)


class PackedRows(NamedTuple):
    """An entry holds a word's number above its 32 bits. A row that is not packed has no entries."""

    offsets: Int64s
    entries: Int64s


class Listed(NamedTuple):
    """The nodes that `list_new` has listed for each of two searches.

    `used_words` starts with its length, and then tells which of the `words` are not 0.
    """

    words: Int64s
    used_words: Int64s
    latest: Indices


def pack_rows(offsets: Int64s, rows: Int32s) -> PackedRows:
    sizes = np.diff(offsets)
    long = np.flatnonzero(sizes >= _WORD)
    if not len(long):
        return PackedRows(np.zeros_like(offsets), long)
    keys = np.sort(ragged.pack(np.repeat(long, sizes[long]), rows[ragged.ranges(offsets[long], sizes[long])]))
    firsts = np.flatnonzero(np.diff(keys // _WORD, prepend=-1))
    owners, members = ragged.unpack(keys[firsts])
    entries = ragged.pack(members // _WORD, np.bitwise_or.reduceat(1 << keys % _WORD, firsts))
    counts = np.bincount(owners, minlength=len(sizes))
    counts[_LEAST_GAIN * counts > sizes] = 0
    return PackedRows(ragged.offsets_of(counts), entries[counts[owners] > 0])


def make_listed(node_count: int) -> Listed:
    word_count = 2 * (node_count // _WORD + 1)
    return Listed(
        np.zeros(word_count, np.int64), np.zeros(word_count + 1, np.int64), np.empty(node_count, np.uint32)
    )


@inlined
def packed_size(packed: PackedRows, node: int) -> int:
    return int(packed.offsets[node + 1] - packed.offsets[node])


@inlined
def list_new(packed: PackedRows, node: int, listed: Listed, search: int) -> int:
    """Put the row's nodes that search 0 or 1 has not yet had into `latest`, and count them."""
    words, used_words, latest = listed
    count = 0
    for entry in packed.entries[packed.offsets[node] : packed.offsets[node + 1]]:
        number = entry >> _WORD
        word = np.uint32(2 * number + search)
        new = entry & 0xFFFFFFFF & ~words[word]
        if not new:
            continue
        if not words[word]:
            used_words[0] += 1
            used_words[used_words[0]] = word
        words[word] |= new
        while new:
            lowest = new & -new
            latest[count] = (
                _WORD * number + _SHIFT_OF_WINDOW[lowest * _DE_BRUIJN >> _WINDOW_START & _WORD - 1]
            )
            new, count = new ^ lowest, count + 1
    return count


@inlined
def forget(listed: Listed) -> None:
    for word in listed.used_words[1 : 1 + listed.used_words[0]]:
        listed.words[word] = 0
    listed.used_words[0] = 0
