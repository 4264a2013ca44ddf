"""The wavelet matrix of Claude, Navarro and Ordóñez: of a range of numbers, the least that reaches a bound.

Each level holds one bit of every number, the highest first. For the next level the numbers are sorted by
that bit, stably. So the numbers of a range that agree in their first bits are a range on every level.
"""

from typing import NamedTuple

import numpy as np

from mincut.algorithms.common.arrays import Indices, Int64s, as_int
from mincut.algorithms.runtime.jit import inlined, kernel

NONE = 2**32

_WORD = 32
# Reading this many numbers is quicker than going through the levels.
_SHORT_RANGE = 48


class WaveletMatrix(NamedTuple):
    """`words` has a row for each bit. An entry holds 32 bits, and above them how many ones came before."""

    numbers: Indices
    words: Int64s
    zero_counts: Int64s


def make_matrix(numbers: Indices) -> WaveletMatrix:
    bit_count = int(numbers.max(initial=0)).bit_length()
    words = np.zeros((bit_count, len(numbers) // _WORD + 1), np.int64)
    matrix = WaveletMatrix(numbers, words, np.zeros(bit_count, np.int64))
    _fill_levels(matrix, numbers.copy(), np.empty_like(numbers))
    return matrix


@kernel(allocates=False)
def _fill_levels(matrix: WaveletMatrix, numbers: Indices, with_one: Indices) -> None:
    for bit in range(len(matrix.words) - 1, -1, -1):
        zeros = ones = 0
        for word in range(matrix.words.shape[1]):
            entry = ones << _WORD
            for place, number in enumerate(numbers[_WORD * word : _WORD * (word + 1)]):
                is_one = as_int(number) >> bit & 1
                entry |= is_one << place
                numbers[zeros] = with_one[ones] = number
                zeros, ones = zeros + 1 - is_one, ones + is_one
            matrix.words[bit, word] = entry
        for place in range(ones):
            numbers[zeros + place] = with_one[place]
        matrix.zero_counts[bit] = zeros


@kernel(allocates=False)
def successor(matrix: WaveletMatrix, start: int, end: int, bound: int) -> int:
    """The least of ``numbers[start:end]`` that is `bound` or more, or NONE."""
    least = NONE
    if end - start <= _SHORT_RANGE:
        for number in matrix.numbers[start:end]:
            least = min(least, as_int(number) if number >= bound else NONE)
        return least
    if bound >> len(matrix.words):
        return NONE
    # Follow the bound's bits, and note the last place where greater numbers branch off.
    fork = fork_start = fork_end = -1
    for bit in range(len(matrix.words) - 1, -1, -1):
        ones_before, ones_until = _ones(matrix, bit, start), _ones(matrix, bit, end)
        zeros = matrix.zero_counts[bit]
        if bound >> bit & 1:
            start, end = zeros + ones_before, zeros + ones_until
        else:
            if ones_before < ones_until:
                fork, fork_start, fork_end = bit, zeros + ones_before, zeros + ones_until
            start, end = start - ones_before, end - ones_until
        if start == end:
            break
    if start < end:
        return bound
    if fork < 0:
        return NONE
    least, start, end = (bound >> fork | 1) << fork, fork_start, fork_end
    for bit in range(fork - 1, -1, -1):
        ones_before, ones_until = _ones(matrix, bit, start), _ones(matrix, bit, end)
        if ones_until - ones_before < end - start:
            start, end = start - ones_before, end - ones_until
        else:
            least |= 1 << bit
            start, end = matrix.zero_counts[bit] + ones_before, matrix.zero_counts[bit] + ones_until
    return least


@inlined
def _ones(matrix: WaveletMatrix, bit: int, place: int) -> int:
    """How many ones a level has before a place. Bits are added up in pairs, then in fours and in eights."""
    entry = matrix.words[bit, place // _WORD]
    bits = entry & (1 << place % _WORD) - 1
    bits -= bits >> 1 & 0x55555555
    bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333)
    bits = bits + (bits >> 4) & 0x0F0F0F0F
    return as_int((entry >> _WORD) + (bits * 0x01010101 >> 24 & 0xFF))
