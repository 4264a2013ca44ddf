"""A path or a spanning tree that survives the failure of some groups, and so shows that they are no cut."""

from typing import NamedTuple

import numpy as np

from mincut.algorithms.common.adjacency import Adjacency, build_adjacency
from mincut.algorithms.common.arrays import Bools, Int32s, Int64s
from mincut.algorithms.common.ragged import Ragged
from mincut.algorithms.flows.problem import Problem
from mincut.algorithms.minimal_cuts.remains import Remains
from mincut.algorithms.runtime.jit import inlined, kernel

# A witness avoids suspect groups where it can, and cannot use failed ones.
_SAFE, _SUSPECT, _FAILED = range(3)
_NO_LINK = -1


class _Memory(NamedTuple):
    is_reached: Bools
    via: Int64s
    previous: Int32s
    queue: Int32s
    waiting_arc: Int64s
    waiting_tail: Int32s


class Witnesses:
    """They join the two sets or, without those, each component."""

    def __init__(self, remains: Remains, groups: Ragged, sets: tuple[Int32s, Int32s] | None) -> None:
        problem = remains.problem
        self.group_count = int(groups.items.max(initial=-1)) + 1
        self._is_target = np.zeros(problem.node_count, bool)
        if sets is None:
            inner = np.flatnonzero(remains.component[problem.tails] == remains.component[problem.heads])
            problem, groups = problem.keeping(inner), groups.take(inner)
            self._origins = np.unique(remains.component, return_index=True)[1].astype(np.int32)
            self._origin_of = self._origins[np.unique(remains.component, return_inverse=True)[1]]
        else:
            self._origins, targets = sets
            self._is_target[targets] = True
        self._groups, self._sets = groups, sets
        self._directions = [_arcs(problem)]
        if problem.directed and sets is None:
            self._directions.append(_arcs(problem.reversed()))
        nodes, arcs = problem.node_count, len(self._directions[0].head)
        self._memory = _Memory(
            is_reached=np.empty(nodes, np.bool_),
            via=np.empty(nodes, np.int64),
            previous=np.empty(nodes, np.int32),
            queue=np.empty(nodes, np.int32),
            waiting_arc=np.empty(arcs, np.int64),
            waiting_tail=np.empty(arcs, np.int32),
        )

    def separated(self, failed: tuple[int, ...], is_suspect: Bools) -> tuple[tuple[int, int] | None, Bools]:
        """A pair that the failures separate; or else None, and marks on the suspects that a witness needs."""
        state, is_used = is_suspect.astype(np.int64), np.zeros(self.group_count, bool)
        state[list(failed)] = _FAILED
        for is_reversed, arcs in enumerate(self._directions):
            is_joined = _find_witness(
                arcs, self._groups, state, self._origins, self._is_target, self._memory, is_used
            )
            if self._sets is not None and not is_joined:
                return (self._sets[0].item(0), self._sets[1].item(0)), is_used
            if self._sets is None and not self._memory.is_reached.all():
                lost = int(self._memory.is_reached.argmin())
                origin = self._origin_of.item(lost)
                return (lost, origin) if is_reversed else (origin, lost), is_used
        return None, is_used & is_suspect

    def last_groups(self, failed: tuple[int, ...], is_suspect: Bools) -> list[tuple[int, tuple[int, int]]]:
        """The suspects that complete a cut, each with a pair that it separates."""
        found, is_suspect = [], is_suspect.copy()
        while is_suspect.any():
            group = int(is_suspect.argmax())
            is_suspect[group] = False
            pair, is_used = self.separated((*failed, group), is_suspect)
            if pair is None:
                is_suspect = is_used
            else:
                found.append((group, pair))
        return found


def _arcs(problem: Problem) -> Adjacency:
    return build_adjacency(*problem[:3], two_way=not problem.directed)


@kernel(allocates=False)
def _find_witness(
    arcs: Adjacency,
    groups: Ragged,
    state: Int64s,
    origins: Int32s,
    is_target: Bools,
    memory: _Memory,
    is_used: Bools,
) -> bool:
    """Search from the origins, taking a suspect link only when no safe one is left. True at a target.

    Marks the groups on the path to that target, or else on the whole search tree.
    """
    is_reached, via, previous, queue, waiting_arc, waiting_tail = memory
    is_reached[:] = False
    done = size = taken = waiting = 0
    for turn in range(len(origins)):
        size = _reach(memory, size, origins[turn], _NO_LINK, origins[turn])
    while done < size or taken < waiting:
        if done == size:
            arc = waiting_arc[taken]
            size = _reach(memory, size, arcs.head[arc], arcs.link[arc], waiting_tail[taken])
            taken += 1
            continue
        node = queue[done]
        done += 1
        if is_target[node]:
            while via[node] != _NO_LINK:
                _mark_groups(groups, via[node], is_used)
                node = previous[node]
            return True
        for arc in range(arcs.first[node], arcs.first[node + 1]):
            if is_reached[arcs.head[arc]]:
                continue
            link, worst = arcs.link[arc], _SAFE
            for place in range(groups.offsets[link], groups.offsets[link + 1]):
                worst = max(worst, state[groups.items[place]])
            if worst == _SAFE:
                size = _reach(memory, size, arcs.head[arc], link, node)
            elif worst == _SUSPECT:
                waiting_arc[waiting], waiting_tail[waiting] = arc, node
                waiting += 1
    for turn in range(len(origins), size):
        _mark_groups(groups, via[queue[turn]], is_used)
    return False


@inlined
def _reach(memory: _Memory, size: int, node: int, link: int, previous: int) -> int:
    if memory.is_reached[node]:
        return size
    memory.is_reached[node], memory.via[node], memory.previous[node] = True, link, previous
    memory.queue[size] = node
    return size + 1


@inlined
def _mark_groups(groups: Ragged, link: int, is_used: Bools) -> None:
    for place in range(groups.offsets[link], groups.offsets[link + 1]):
        is_used[groups.items[place]] = True
