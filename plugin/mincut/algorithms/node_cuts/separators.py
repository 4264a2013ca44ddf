"""Brings the separators that a build found into their stored form: sorted, and each one once."""

import numpy as np

from mincut.algorithms.common import ragged
from mincut.algorithms.common.arrays import Int32s, Int64s
from mincut.algorithms.common.ragged import Ragged
from mincut.algorithms.node_cuts import hashing
from mincut.algorithms.node_cuts.structure import FINISHING
from mincut.algorithms.runtime.control import Job
from mincut.algorithms.runtime.jit import kernel

_MEMBERS_A_TASK = 2**16


def distinct_sets(
    found: Ragged, kept: Int64s, originals: Int32s, concurrency: int | None
) -> tuple[Ragged, Int32s]:
    """The distinct sets among the kept lists, in original nodes, and which of them each kept list is."""
    sizes = found.sizes[kept]
    offsets = ragged.offsets_of(sizes)
    members = np.empty(offsets[-1], np.int32)

    def sort(run: tuple[int, int]) -> None:
        own = members[offsets[run[0]] : offsets[run[1]]]
        keys = np.empty(len(own), np.int64)
        _pack_members(found, kept[run[0] : run[1]], originals, keys)
        keys.sort()
        own[:] = keys

    job = Job(FINISHING, is_brief=len(members) <= _MEMBERS_A_TASK)
    list(job.map(sort, ragged.runs(sizes, _MEMBERS_A_TASK), concurrency))
    numbers = np.empty(len(kept), np.int32)
    count = _drop_repeats(offsets, members, hashing.make_table(len(kept)), numbers)
    return Ragged(offsets[: count + 1].copy(), members[: offsets[count]].copy()), numbers


@kernel(allocates=False)
def _pack_members(found: Ragged, lists: Int64s, originals: Int32s, keys: Int64s) -> None:
    place = 0
    for turn, each in enumerate(lists):
        for node in found.items[found.offsets[each] : found.offsets[each + 1]]:
            keys[place] = turn << 32 | originals[node]
            place += 1


@kernel(allocates=False)
def _drop_repeats(offsets: Int64s, members: Int32s, table: Int32s, numbers: Int32s) -> int:
    """Move the first of all equal lists to the front, in place. Returns how many there are."""
    count = end = 0
    for each in range(len(numbers)):
        start, end = end, offsets[each + 1]
        own, code = members[start:end], 0
        for node in own:
            code = hashing.mixed(code, node)
        slot = hashing.first_slot(table, code)
        while table[slot] != hashing.EMPTY:
            other, same = members[offsets[table[slot]] : offsets[table[slot] + 1]], 0
            while same < min(len(own), len(other)) and own[same] == other[same]:
                same += 1
            if same == len(own) == len(other):
                break
            slot = hashing.next_slot(table, slot)
        if table[slot] == hashing.EMPTY:
            front = members[offsets[count] :]
            for place, node in enumerate(own):
                front[place] = node
            table[slot], offsets[count + 1] = count, offsets[count] + len(own)
            count += 1
        numbers[each] = table[slot]
    return count
