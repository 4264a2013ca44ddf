"""Finds cuts for many pairs of one value, with a flow only for a pair that no earlier cut parts."""

from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np
from numpy.typing import NDArray

from mincut.algorithms.arrays import Bools
from mincut.algorithms.flows.maximum import maximum_flow
from mincut.algorithms.flows.problem import Problem
from mincut.algorithms.flows.reach import reached_without
from mincut.algorithms.reinforced.ragged import pack
from mincut.indexes.analysis.base import NONE, Ordinals, Pairs, Weak
from mincut.progress import report


class Split:
    """One pair's minimum cut, and the other pairs that it is seen to part."""

    def __init__(self, problem: Problem, source: int, target: int) -> None:
        flow = maximum_flow(problem, *np.array([[source], [target]], np.int32))
        self._problem, self._source, self._target = problem, source, target
        self.units, self.links, self.nodes = flow.value, flow.cut_links, flow.cut_nodes

    def marks(self) -> NDArray[np.uint8]:
        """Two ways to part a pair, a bit each. A node has the low two as a source, the next as a target."""
        ahead, behind = self._reach(self.links, self.nodes)
        marks = ahead + 2 * ~behind + 4 * ~ahead + 8 * behind
        marks[self.nodes] = 0
        return np.asarray(marks, np.uint8)

    def as_weak(self) -> Weak:
        size = len(self._small_side())
        return Weak(self.units, self.links, self.nodes, size, self._source, self._target, self._small_side)

    def _small_side(self) -> Ordinals:
        ahead, behind = self._reach(self.links, self.nodes, only_usable=True)
        if self._problem.directed:
            reached, reaching = self._reach(NONE, NONE, only_usable=True)
            ahead, behind = reaching & ~behind, reached & ~ahead
            ahead[self.nodes] = behind[self.nodes] = False
        return np.flatnonzero(min(ahead, behind, key=np.count_nonzero))

    def _reach(self, links: Ordinals, nodes: Ordinals, only_usable: bool = False) -> tuple[Bools, Bools]:
        """Without these links and nodes: what the source reaches, and what reaches the target."""
        problem = self._problem
        unusable = np.flatnonzero(problem.capacities == 0) if only_usable else NONE
        reached = partial(reached_without, links=np.r_[links, unusable], nodes=nodes)
        return reached(problem, self._source), reached(problem.reversed(), self._target)


def is_parted(marks: NDArray[np.uint8], sources: Ordinals, targets: Ordinals) -> Bools:
    return np.asarray(marks[sources] & marks[targets] >> 2, bool)


def cover(problem: Problem, blocks: Iterable[Pairs]) -> Iterator[Weak]:
    """Different cuts that together part all these pairs.

    Where only nodes are cut, a pair with a direct link is passed over: its cut holds for that pair alone.
    """
    both_ways = problem.as_directed()
    linked = pack(both_ways.tails, both_ways.heads) if problem.cut == "nodes" else NONE
    found: set[tuple[bytes, bytes]] = set()
    known: list[NDArray[np.uint8]] = []
    for block in blocks:
        pairs = np.stack(block[:2])[:, ~np.isin(pack(block.sources, block.targets), linked)]
        turn = 0
        while pairs.size:
            report("finding cuts", int(pairs[0, 0]), problem.node_count)
            if turn == len(known):
                split = Split(problem, *pairs[:, 0].tolist())
                known.append(split.marks())
                if (key := (split.links.tobytes(), split.nodes.tobytes())) not in found:
                    found.add(key)
                    yield split.as_weak()
            marks, turn = known[turn], turn + 1
            pairs = pairs[:, ~is_parted(marks, *pairs)]
