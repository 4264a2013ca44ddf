"""The cheapest candidates, by an integer program that gains a row for each cut that is still too light.

The program knows only some cuts, so its optimum is a lower bound. Once its solution leaves no cut below k,
which exact flows decide, that solution is the cheapest.
"""

import math
import time
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from mincut.algorithms.augmentation.weak_cuts import WeakCut, weak_cuts
from mincut.algorithms.common.arrays import INFINITE, Bools, Int32s, Int64s
from mincut.algorithms.common.ragged import offsets_of
from mincut.algorithms.flows.problem import Problem
from mincut.algorithms.runtime.control import Job
from mincut.progress import report

# The solver works in floats. Costs are scaled down to this, and its bound is trusted up to its tolerance.
_LARGEST_COST = 10**9
_TOLERANCE = 1e-6
# Above every capacity.
_NOT_CUT = INFINITE + 1


class Candidates(NamedTuple):
    """Where only nodes are cut, no two of them, and none and a link, join the same pair."""

    tails: Int32s
    heads: Int32s
    capacities: Int64s
    costs: Int64s


class Choice(NamedTuple):
    chosen: Int64s
    cost: int
    lower_bound: int


class _Row(NamedTuple):
    """The chosen ones of these candidates must together give what is needed."""

    candidates: Int64s
    gains: Int64s
    need: int


class Covering:
    """Every pair of terminals is to reach k."""

    def __init__(
        self, problem: Problem, candidates: Candidates, is_terminal: Bools, k: int, concurrency: int | None
    ) -> None:
        self._problem, self._candidates, self._k = problem, candidates, k
        self._weak_cuts = partial(weak_cuts, is_terminal=is_terminal, k=k, concurrency=concurrency)
        self._rows: dict[tuple[bytes, bytes, int], _Row] = {}

    def cut_beyond_repair(self) -> WeakCut | None:
        """A cut that is too light even with every candidate."""
        return next(self._cuts_left(np.ones(len(self._candidates.costs), bool)), None)

    def cheapest(self, seconds: float) -> Choice:
        """No cut may be beyond repair. Past the time, the last solution is completed greedily."""
        deadline, costs = time.monotonic() + seconds, self._candidates.costs
        is_chosen, bound, is_solved = np.zeros(len(costs), bool), 0, True
        while self._add_rows(is_chosen):
            is_solved = False
            if (seconds := deadline - time.monotonic()) <= 0:
                break
            solution, least_cost, is_solved = self._solve(seconds)
            if solution is not None:
                is_chosen = solution
            bound = max(bound, least_cost)
            if not is_solved:
                break
        if not is_solved or not costs[is_chosen].all():
            complete = self._completed(is_chosen)
            is_chosen = min(
                self._completed(self._thinned(complete)), complete, key=lambda each: costs[each].sum()
            )
        cost = int(costs[is_chosen].sum())
        return Choice(np.flatnonzero(is_chosen), cost, cost if is_solved else min(bound, cost))

    def _cuts_left(self, is_chosen: Bools) -> Iterator[WeakCut]:
        problem, candidates = self._problem, self._candidates
        augmented = problem._replace(
            tails=np.concatenate([problem.tails, candidates.tails[is_chosen]]),
            heads=np.concatenate([problem.heads, candidates.heads[is_chosen]]),
            capacities=np.concatenate([problem.capacities, candidates.capacities[is_chosen]]),
        )
        return self._weak_cuts(augmented)

    def _add_rows(self, is_chosen: Bools) -> list[_Row]:
        """The rows of cuts that this choice leaves below k."""
        known, rows = set(self._rows), []
        for cut in self._cuts_left(is_chosen):
            report("looking for cuts below k")
            rows.append(row := self._row_of(cut, is_chosen))
            if _key(row) in known:
                # The solver took a row for met that is short by less than its tolerance.
                others = row.candidates[~is_chosen[row.candidates]]
                row = _Row(others, np.ones(len(others), np.int64), 1)
            self._rows[_key(row)] = row
        return rows

    def _row_of(self, cut: WeakCut, is_chosen: Bools) -> _Row:
        (tails, heads, capacities, _), problem = self._candidates, self._problem
        leaves = cut.is_near[tails] & cut.is_far[heads]
        crossing = np.flatnonzero(
            leaves if problem.directed else leaves | cut.is_far[tails] & cut.is_near[heads]
        )
        gains = capacities[crossing]
        if problem.cut == "nodes" and problem.node_capacities is not None:
            # Such a link is cut at its lighter end, and by itself only if it joins the pair.
            through = problem.node_capacities.copy()
            through[[cut.source, cut.target]] = _NOT_CUT
            lighter = np.minimum(through[tails[crossing]], through[heads[crossing]])
            gains = np.where(lighter == _NOT_CUT, gains, lighter)
        need = self._k - cut.units + sum(gains[is_chosen[crossing]].tolist())
        return _Row(crossing[gains > 0], np.minimum(gains[gains > 0], need), need)

    def _solve(self, seconds: float) -> tuple[Bools | None, int, bool]:
        """The best solution found, a lower bound on the cost, and whether the program was solved."""
        from scipy.optimize import Bounds, LinearConstraint, milp
        from scipy.sparse import csr_array

        rows, costs = self._rows.values(), self._candidates.costs
        shares = np.concatenate([row.gains / row.gains.max() for row in rows])
        columns = np.concatenate([row.candidates for row in rows])
        starts = offsets_of(np.array([len(row.candidates) for row in rows]))
        matrix = csr_array((shares, columns, starts), shape=(len(rows), len(costs)))
        constraint = LinearConstraint(matrix, lb=np.array([row.need / row.gains.max() for row in rows]))
        unit = max(int(costs.max()) / _LARGEST_COST, 1)
        solve = partial(
            milp,
            costs / unit,
            integrality=np.ones(len(costs)),
            bounds=Bounds(0, 1),
            constraints=constraint,
            options={"time_limit": seconds, "mip_rel_gap": 0},
        )
        result = Job(f"choosing links for {len(rows):,} cuts").run(solve)
        bound = result.get("mip_dual_bound") or 0
        least_cost = math.ceil((bound - _TOLERANCE * max(bound, 1)) * unit) if 0 < bound < math.inf else 0
        solution = None if result.x is None else result.x > 0.5
        return solution, least_cost, result.status == 0

    def _completed(self, is_chosen: Bools) -> Bools:
        """Mend each light cut by the candidates that give most, to it and to the others, for their cost."""
        is_chosen, costs = is_chosen.copy(), self._candidates.costs
        while rows := self._add_rows(is_chosen):
            uses = np.bincount(np.concatenate([row.candidates for row in rows]), minlength=len(costs))
            for row in sorted(rows, key=lambda row: len(row.candidates)):
                while (lack := -_surplus(row, is_chosen)) > 0:
                    prices = costs[row.candidates] / np.minimum(row.gains, lack) / uses[row.candidates]
                    cheapest = np.where(is_chosen[row.candidates], np.inf, prices).argmin()
                    is_chosen[row.candidates[cheapest]] = True
                uses[row.candidates] -= 1
        return is_chosen

    def _thinned(self, is_chosen: Bools) -> Bools:
        """Drop the candidates that no known row needs, the dearest first."""
        is_chosen, rows = is_chosen.copy(), list(self._rows.values())
        surplus, gains_of = [_surplus(row, is_chosen) for row in rows], defaultdict(list)
        for place, row in enumerate(rows):
            taken = is_chosen[row.candidates]
            for candidate, gain in zip(
                row.candidates[taken].tolist(), row.gains[taken].tolist(), strict=True
            ):
                gains_of[candidate].append((place, gain))
        chosen = np.flatnonzero(is_chosen).tolist()
        for candidate in sorted(chosen, key=self._candidates.costs.item, reverse=True):
            if all(surplus[place] >= gain for place, gain in gains_of[candidate]):
                is_chosen[candidate] = False
                for place, gain in gains_of[candidate]:
                    surplus[place] -= gain
        return is_chosen


def _key(row: _Row) -> tuple[bytes, bytes, int]:
    return row.candidates.tobytes(), row.gains.tobytes(), row.need


def _surplus(row: _Row, is_chosen: Bools) -> int:
    return int(sum(row.gains[is_chosen[row.candidates]].tolist())) - row.need
