"""The values of many pairs by flows, on threads or on a cluster."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple, cast

import numpy as np

from mincut.algorithms.common.adjacency import Adjacency
from mincut.algorithms.common.arrays import INFINITE, Int32s, Int64s
from mincut.algorithms.flows.dominators import DominatorTree
from mincut.algorithms.flows.local import LocalFlow, make_local_flow
from mincut.algorithms.flows.prepared import Preparation
from mincut.algorithms.flows.problem import Problem
from mincut.algorithms.flows.rows import (
    BLOCK_PAIRS,
    PairFilter,
    Rows,
    choose_pairs,
    gathered,
    matrix_rows,
    source_blocks,
)
from mincut.algorithms.flows.single_source import Hubs, solve_sources
from mincut.algorithms.flows.sorted_set import SortedSet, make_sorted_set
from mincut.algorithms.runtime.control import Job, stopped
from mincut.algorithms.runtime.tasks import Client, map_tasks

MOST_BACKWARD_PAIRS = 2**22
_LEAST_TASKS, _LEAST_TASK_SOURCES = 32, 8
_MOST_HUBS, _SPARE_HUBS = 32, 7
# Choosing hubs costs one source's flows for each candidate; the whole run must be this many times larger.
_HUB_PAYBACK = 4


class _Shared(NamedTuple):
    preparation: Preparation
    hubs: Hubs
    pairs: PairFilter
    idle: list[tuple[LocalFlow, DominatorTree, SortedSet]]
    finish: Callable[[Rows], Any] | None = None


class _Task(NamedTuple):
    """The pairs from `sources` to the targets whose ordinals lie in `among`."""

    sources: Int32s
    among: slice = slice(None)


def flow_rows(
    problem: Problem,
    sources: Int32s,
    targets: Int32s,
    *,
    limit: int = INFINITE,
    dominators: bool = True,
    concurrency: int | None = None,
    client: Client | None = None,
    finish: Callable[[Rows], Any] | None = None,
) -> Iterator[Any]:
    """The connected pairs of two rising lists of nodes, with their values up to `limit`.

    `dominators` allows dominator trees, which serve where every link and node counts 1. The stream is of
    `Rows`, or of what `finish` makes of them on the worker that computed them.
    """
    if not len(sources) or not len(targets):
        return
    pairs = choose_pairs(problem.node_count, sources, targets, not problem.directed)
    is_backwards = runs_backwards(len(sources), len(targets))
    if is_backwards:
        size = MOST_BACKWARD_PAIRS // len(targets)
        shares = [sources[start : start + size] for start in range(0, len(sources), size)]
        blocks = task_sources(targets, len(shares[0]))
        tasks = [_Task(block, slice(share[0], share[-1] + 1)) for share in shares for block in blocks]
        problem, wanted = problem.reversed(), PairFilter(pairs.is_target, pairs.is_source, False)
    else:
        tasks, wanted = [_Task(block) for block in task_sources(sources, len(targets))], pairs
    preparation = Preparation(problem, limit, dominators)
    hubs = choose_hubs(preparation, len(sources) * len(targets), concurrency, client)
    shared = _Shared(preparation, hubs, wanted, [], None if is_backwards else finish)
    job = Job("flows", sum(len(task.sources) for task in tasks))
    results = map_tasks(_solve_task, shared, tasks, job, concurrency=concurrency, client=client)
    with closing(cast(Any, results)):
        if not is_backwards:
            yield from results
            return
        for share in shares:
            rows = _transposed(islice(results, len(blocks)), share, targets, pairs)
            yield from rows if finish is None else map(finish, gathered(rows))


def runs_backwards(source_count: int, target_count: int) -> bool:
    """The pairs of one source share work, so a few targets are better taken as sources, links reversed."""
    return 4 * target_count < min(source_count, MOST_BACKWARD_PAIRS // max(target_count, 1))


def task_sources(sources: Int32s, target_count: int) -> list[Int32s]:
    """Blocks small enough to hold and to share out, and large enough to be worth a task."""
    size = max(_LEAST_TASK_SOURCES, min(BLOCK_PAIRS // target_count, len(sources) // _LEAST_TASKS))
    size = min(size, max(1, len(sources) // 4))
    return [sources[start : start + size].copy() for start in range(0, len(sources), size)]


def _transposed(
    blocks: Iterable[Rows], sources: Int32s, targets: Int32s, pairs: PairFilter
) -> Iterator[Rows]:
    values = np.zeros((len(sources), len(targets)), np.int64)
    for rows in blocks:
        columns = np.repeat(np.searchsorted(targets, rows.sources), rows.counts)
        values[np.searchsorted(sources, rows.targets), columns] = rows.values
    for block in source_blocks(sources, len(targets)):
        yield matrix_rows(block, targets, values[: len(block)], pairs)
        values = values[len(block) :]


def choose_hubs(
    preparation: Preparation, pair_count: int, concurrency: int | None, client: Client | None = None
) -> Hubs:
    """Of the nodes with the most capacity in and out, those with the highest values to all others."""
    prepared = preparation.prepared
    node_count = len(prepared.order)
    no_hubs = Hubs(np.empty(0, np.int32), np.zeros(node_count, np.int64), np.zeros(node_count, np.int64), 0)
    bound = np.minimum(prepared.in_bound, prepared.out_bound)
    highest = int(bound.max(initial=0))
    if highest <= (2 if prepared.use_dominators else 0):
        return no_hubs
    degree = np.minimum(np.diff(prepared.successors.first), np.diff(prepared.predecessors.first))
    ranked = np.lexsort((degree, np.minimum(bound, prepared.through)))[::-1][: _MOST_HUBS + _SPARE_HUBS]
    needed = min(_MOST_HUBS, 1 + int((prepared.through[ranked].cumsum(dtype=float) < highest).sum()))
    candidates = ranked[: needed + _SPARE_HUBS].astype(np.int32)
    if pair_count < _HUB_PAYBACK * len(candidates) * node_count:
        return no_hubs

    job, hubs = Job("hubs", len(candidates) + (needed == 1)), no_hubs

    def sweeps(network: Preparation, known: Hubs, sources: Int32s) -> list[Rows]:
        everything = np.ones(node_count, bool)
        shared = _Shared(network, known, PairFilter(everything, everything, False), [])
        tasks = map(_Task, sources[:, None].copy())
        return list(map_tasks(_solve_task, shared, tasks, job, concurrency=concurrency, client=client))

    found: list[Rows] = []
    # The likeliest candidates come first, and as hubs spare the others most of their flows. A cluster is
    # quicker with all at once.
    for group in np.split(candidates, [needed] if client is None else []):
        found = sorted(
            found + sweeps(preparation, hubs, group), key=lambda rows: -rows.values.sum(dtype=float)
        )
        nodes = np.concatenate([rows.sources for rows in found[:needed]])
        strength = min(sum(prepared.through[nodes].tolist()), prepared.limit)
        floor = _least_values(found[:needed], prepared.successors, prepared.direct > 0)
        hubs = Hubs(nodes, floor, no_hubs.floor_from, strength)
    if needed > 1:
        return hubs
    # One sweep against the links finds every source's value to a lone hub, in place of a long flow for each.
    found = sweeps(replace(preparation, problem=preparation.problem.reversed()), no_hubs, hubs.nodes)
    return hubs._replace(floor_from=_least_values(found, prepared.predecessors, prepared.direct > 0))


def _least_values(found: list[Rows], successors: Adjacency, links_are_infinite: bool) -> Int64s:
    """For each node, the least value that the sources of these rows have to it."""
    first, _, head = successors
    node_count = len(first) - 1
    least = np.full(node_count, INFINITE)
    for rows in found:
        values = np.zeros(node_count, np.int64)
        values[rows.targets], values[rows.sources] = rows.values, INFINITE
        if links_are_infinite:
            hub = rows.sources[0]
            values[head[first[hub] : first[hub + 1]]] = INFINITE
        np.minimum(least, values, out=least)
    return least


def _solve_task(shared: _Shared, task: _Task, signal: Int64s) -> Any:
    preparation, hubs, pairs, idle, finish = shared
    prepared = preparation.prepared
    sources, node_count = task.sources, len(prepared.order)
    if task.among != slice(None):
        is_target = np.zeros(node_count, bool)
        is_target[task.among] = pairs.is_target[task.among]
        pairs = pairs._replace(is_target=is_target)
    try:
        state = idle.pop()
    except IndexError:
        tree = DominatorTree(*np.zeros((len(DominatorTree._fields), node_count + 1), np.uint32))
        state = make_local_flow(prepared.network), tree, make_sorted_set(node_count)
    room = len(sources) * int(np.count_nonzero(pairs.is_target)) + node_count
    counts = np.zeros(len(sources), np.int64)
    targets, values = np.empty(room, np.int32), np.empty(room, np.int64)
    written = solve_sources(prepared, hubs, pairs, sources, state, (counts, targets, values), signal)
    idle.append(state)
    narrow = np.min_scalar_type(prepared.limit) if prepared.limit < 2**32 else np.int64
    rows = Rows(sources, counts, targets[:written].copy(), values[:written].astype(narrow))
    # A task that was stopped has only some of its rows.
    return rows if finish is None or stopped(signal) else finish(rows)
