"""Progress and cancellation."""

import threading

import numpy as np
import pytest

from mincut import progress
from mincut.algorithms.cut_tree import METHODS, build, methods
from mincut.algorithms.runtime import control


def torus(side):
    nodes = np.arange(side * side, dtype=np.int32).reshape(side, side)
    heads = np.r_[np.roll(nodes, 1, 0).ravel(), np.roll(nodes, 1, 1).ravel()]
    capacities = (10 ** np.random.default_rng(0).uniform(0, 9, len(heads))).astype(np.int64)
    return nodes.size, np.tile(nodes.ravel(), 2), heads, capacities


@pytest.fixture
def jobs(monkeypatch):
    started = []
    monkeypatch.setattr(methods, "Job", lambda *a, **k: started.append(control.Job(*a, **k)) or started[-1])
    return started


@pytest.mark.parametrize("method", METHODS)
def test_progress_ends_at_its_total(method, jobs):
    node_count, tails, heads, capacities = torus(12)
    build(node_count + 2, tails[40:], heads[40:], capacities[40:], method=method)
    assert jobs[0].done == jobs[0].total == node_count + 1


@pytest.mark.parametrize("is_brief", [True, False])
def test_only_a_brief_job_runs_on_the_calling_thread(is_brief):
    found = list(
        control.Job("work", is_brief=is_brief).map(lambda item: (item, threading.get_ident()), "abc", 2)
    )
    assert [(item, thread == threading.get_ident()) for item, thread in found] == [
        (x, is_brief) for x in "abc"
    ]


@pytest.mark.parametrize("concurrency", [1, 2])
@pytest.mark.parametrize("method", METHODS)
def test_cancelled_build_ends_its_threads_with_work_undone(method, concurrency, jobs, monkeypatch):
    def cancel(report):
        if report.done:
            raise KeyboardInterrupt

    for module in (progress, control):
        monkeypatch.setattr(module, "INTERVAL", 0.001)
    graph, before = torus(300), set(threading.enumerate())
    with pytest.raises(KeyboardInterrupt), progress.observed(cancel):
        build(*graph, method=method, concurrency=concurrency)
    for thread in set(threading.enumerate()) - before:
        thread.join()
    assert 0 < jobs[0].done < jobs[0].total / 2
