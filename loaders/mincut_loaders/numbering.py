"""Numbers the ids at the ends of links, in the order of first mention.

This is most of the time that reading takes. A hash table that takes one id at a time waits for memory at
each. So every id gets a *slot*, a small number of its own, and numpy looks those up a column at a time.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from .numerals import Cells, all_digits
from .threads import side_by_side

Integers = NDArray[np.integer[Any]]
Words = NDArray[np.uint64]
Numbered = tuple[NDArray[np.object_], NDArray[np.int32], NDArray[np.int32]]
"""The distinct ids, and the ordinals of the sources and of the targets."""

_ENDS = (0, 1)
_MOST_WORDS = 8
_PIECE = 2**15  # rows whose intermediate arrays stay in the cache
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_LEAST_OF_LENGTH = np.array([0, 0, *(10**zeros for zeros in range(1, 18))])


class _Numbering(NamedTuple):
    ordinals: NDArray[np.int32]
    """A row for the sources, and one for the targets."""
    first_link: Integers
    """For each node, the link that first mentions it."""
    first_end: Integers
    """0 if as its source, and 1 if as its target."""

    def of_nodes(self, ends: Sequence[NDArray[Any]] | NDArray[Any]) -> NDArray[Any]:
        """What stands at each node's first mention."""
        return np.where(self.first_end, ends[1].take(self.first_link), ends[0].take(self.first_link))


def number_ends(sources: Cells, targets: Cells) -> Numbered:
    """For ids in text."""
    if not len(sources):
        return np.empty(0, object), np.empty(0, np.int32), np.empty(0, np.int32)
    ends = [pa.chunked_array([end]) if isinstance(end, pa.Array) else end for end in (sources, targets)]
    numbers = [each for each in side_by_side(_as_integers, ends, len(sources)) if each is not None]
    if len(numbers) == len(ends):
        found = _by_integers(numbers)
        ids = pa.array(found.of_nodes(numbers)).cast(pa.large_string())
    else:
        found = _by_texts(ends)
        ids = _texts_of_nodes(ends, found)
    return ids.to_numpy(zero_copy_only=False), found.ordinals[0], found.ordinals[1]


def number_integers(sources: Integers, targets: Integers) -> Numbered:
    """For ids that are integers of one type."""
    found = _by_integers([sources, targets])
    return found.of_nodes([sources, targets]).astype(object), found.ordinals[0], found.ordinals[1]


def _by_slots(ends: Sequence[Integers] | Integers, slot_count: int, lowest: int = 0) -> _Numbering:
    """Link i makes the mentions 2i and 2i + 1."""
    link_count = len(ends[0])
    never = 2 * link_count
    mention_type: type[np.integer[Any]] = np.int32 if never < 2**31 else np.int64
    first_mention = np.full(slot_count, never, mention_type)

    def slots_at(end: int, rows: slice) -> Integers:
        return np.subtract(ends[end][rows], lowest, dtype=np.intp)

    for rows, end in product(_pieces(link_count), _ENDS):
        mentions = np.arange(2 * rows.start + end, 2 * rows.stop, 2, dtype=mention_type)
        np.minimum.at(first_mention, slots_at(end, rows), mentions)
    firsts = np.sort(first_mention.compress(first_mention < never)).astype(np.intp)
    found = _Numbering(np.empty((2, link_count), np.int32), firsts >> 1, firsts & 1)
    ordinal_of = first_mention.astype(np.int32, copy=False)
    ordinal_of[np.subtract(found.of_nodes(ends), lowest, dtype=np.intp)] = np.arange(len(firsts))
    _fill(found.ordinals, lambda end, rows: ordinal_of.take(slots_at(end, rows)))
    return found


def _by_integers(ends: Sequence[Integers]) -> _Numbering:
    """Integers that lie close together are their own slots."""
    if not len(ends[0]):
        return _by_slots(ends, 0)
    lowest, highest = min(int(end.min()) for end in ends), max(int(end.max()) for end in ends)
    if highest - lowest < 4 * len(ends[0]) and highest < 2**63:
        return _by_slots(ends, highest - lowest + 1, lowest)
    return _by_hashes(np.array([end.astype(np.uint64) * _MIXER for end in ends]))


def _by_hashes(hashes: Words) -> _Numbering:
    """A hash's leading bits are its slot. The few that lose theirs to another go to a real hash table."""
    link_count = hashes.shape[1]
    bits = link_count.bit_length()
    holder = np.empty(2**bits, np.uint64)
    slots, has_lost = np.empty(hashes.shape, np.uint32), np.empty(hashes.shape, bool)
    for piece in product(_ENDS, _pieces(link_count)):
        slots[piece] = wanted = (hashes[piece] >> np.uint64(64 - bits)).view(np.int64)
        holder[wanted] = hashes[piece]
    _fill(has_lost, lambda end, rows: holder.take(slots[end, rows]) != hashes[end, rows])
    lost = np.flatnonzero(has_lost)
    # A table that starts small stays in the cache for longer.
    codes, losers = pd.factorize(hashes.take(lost), size_hint=_PIECE)
    slots.put(lost, 2**bits + codes)
    return _by_slots(slots, 2**bits + len(losers))


def _by_texts(ends: list[Cells]) -> _Numbering:
    link_count, longest = len(ends[0]), max(pc.max(pc.binary_length(end)).as_py() for end in ends)
    if 0 < longest <= 8 * _MOST_WORDS:
        words = np.empty((-(-longest // 8), 2, link_count), np.uint64)
        side_by_side(lambda end: _hash_into(words[:, end], ends[end]), _ENDS, link_count)
        found = _by_hashes(words[0])
        # The hash is one-to-one in the first word, so only the later ones can hide a collision.
        if all(_is_same_at_each_mention(word, found) for word in words[1:]):
            return found
    encoded = _joined(ends).dictionary_encode().combine_chunks()
    return _by_slots(np.asarray(encoded.indices).reshape(2, -1), len(encoded.dictionary))


def _texts_of_nodes(ends: list[Cells], found: _Numbering) -> Cells:
    """Arrow would copy whole columns to take from them, so they are filtered first."""
    is_first = np.zeros(found.ordinals.shape, bool)
    is_first[found.first_end, found.first_link] = True
    firsts = _joined([end.filter(rows) for end, rows in zip(ends, is_first, strict=True)])
    source_count = np.count_nonzero(found.first_end == 0)
    targets_so_far = np.cumsum(found.first_end)
    places = np.where(
        found.first_end, source_count + targets_so_far - 1, np.arange(len(firsts)) - targets_so_far
    )
    return firsts.take(places)


def _is_same_at_each_mention(words: Words, found: _Numbering) -> bool:
    of_nodes, is_same = found.of_nodes(words), np.empty(words.shape, bool)
    _fill(is_same, lambda end, rows: of_nodes.take(found.ordinals[end, rows]) == words[end, rows])
    return bool(is_same.all())


def _as_integers(cells: Cells) -> Integers | None:
    """None unless each id is the one way to write its number, as 7 is and 007 is not."""
    if not all_digits(cells):
        return None
    numbers, done = np.empty(len(cells), np.int64), 0
    for chunk in filter(len, cells.chunks):
        lengths, rows = np.diff(_offsets(chunk)), slice(done, done + len(chunk))
        if lengths.max() >= len(_LEAST_OF_LENGTH):
            return None
        numbers[rows], done = chunk.cast(pa.int64()).to_numpy(), rows.stop
        if (numbers[rows] < _LEAST_OF_LENGTH.take(lengths)).any():
            return None
    return numbers


def _hash_into(result: Words, cells: Cells) -> None:
    """Row 0 gets each id's hash, and the other rows its words after the first."""
    done = 0
    for chunk in cells.chunks:
        for rows in _pieces(len(chunk)):
            words = _words(chunk[rows], len(result)).T
            hashes = words[0] * _MIXER
            for word in words[1:]:
                hashes ^= hashes >> np.uint64(32)
                hashes += word
                hashes *= _MIXER
            place = slice(done, done + len(hashes))
            result[0, place], result[1:, place], done = hashes, words[1:], place.stop


def _words(cells: Cells, count: int) -> Words:
    """A row for each id: its bytes, eight to a word, filled up with 0xFF, which UTF-8 never holds."""
    offsets, width = _offsets(cells), 8 * count
    padded = cells.buffers()[2][int(offsets[0]) : int(offsets[-1])].to_pybytes() + bytes(width)
    starting_at = np.ndarray(len(padded) - width + 1, f"V{width}", padded, strides=(1,))
    words: Words = starting_at[np.subtract(offsets[:-1], offsets[0], dtype=np.intp)].view(np.uint64)
    filling = np.triu(np.full((width + 1, width), 0xFF, np.uint8)).view(np.uint64)
    return words.reshape(-1, count) | filling.take(np.diff(offsets), axis=0)


def _offsets(cells: Cells) -> Integers:
    """Where each id of one chunk starts in its text, and where the last one ends."""
    offset_type = np.int64 if cells.type == pa.large_string() else np.int32
    return np.frombuffer(cells.buffers()[1], offset_type, len(cells) + 1, cells.offset * offset_type().nbytes)


def _joined(ends: list[Cells]) -> Cells:
    chunks = [chunk for end in ends for chunk in end.cast(pa.large_string()).chunks]
    return pa.chunked_array(chunks, pa.large_string())


def _pieces(count: int) -> Iterator[slice]:
    return (slice(start, min(start + _PIECE, count)) for start in range(0, count, _PIECE))


def _fill(result: NDArray[Any], piece_at: Callable[[int, slice], NDArray[Any]]) -> None:
    """Fill the row of each end, a piece at a time."""

    def fill_end(end: int) -> None:
        for rows in _pieces(result.shape[1]):
            result[end, rows] = piece_at(end, rows)

    side_by_side(fill_end, _ENDS, result.shape[1])
