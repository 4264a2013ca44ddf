"""Mapping tasks over a real scheduler and worker processes."""

import os
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing
from itertools import count, islice

import numpy as np
import pytest

import mincut
from mincut import InputError, MincutError, MincutWarning
from mincut.algorithms.runtime import cluster as cluster_module
from mincut.algorithms.runtime.cluster import connected, kept_client
from mincut.algorithms.runtime.control import Job
from mincut.algorithms.runtime.tasks import map_tasks
from mincut.progress import observed
from support.clusters import LOOPBACK, Cluster, Payload, failing_at, held_until_released, scaled
from support.waiting import wait_until


class Cancelled(Exception):
    pass


def mapped(work, payload, items, client, job=None):
    return map_tasks(work, payload, items, job or Job("test"), client=client)


def test_results_come_in_order_and_the_payload_once_to_each_worker(cluster, tmp_path):
    job, reports = Job("test", 60), []
    items = [np.array([number]) for number in range(60)]
    results = list(mapped(scaled, Payload(tmp_path, np.arange(3)), items, cluster.client, job))
    assert [result.tolist() for result, _ in results] == [[0, n, 2 * n] for n in range(60)]
    assert all(was_writable and result.flags.writeable for result, was_writable in results)
    arrivals = sorted(map(int, (tmp_path / "arrivals").read_text().split()))
    assert arrivals == sorted(worker.pid for worker in cluster.workers)
    with observed(reports.append):
        wait_until(lambda: job.poll() or reports)
    assert reports == [("test", 60, 60)]
    wait_until(lambda: not cluster.held_runs())


def test_it_works_only_a_little_ahead_of_the_reader(cluster):
    items = count()
    results = mapped(failing_at, 10**9, items, cluster.client)
    assert list(islice(results, 3)) == [0, 1, 2]
    assert next(items) <= 14
    results.close()
    assert list(mapped(failing_at, 0, [], cluster.client)) == []


def test_quick_items_share_tasks_unless_their_results_are_large(cluster, tmp_path):
    before = cluster.task_count()
    assert list(mapped(failing_at, 10**9, range(800), cluster.client)) == list(range(800))
    assert cluster.task_count() - before < 200
    before, items = cluster.task_count(), [np.array([3])] * 12
    assert len(list(mapped(scaled, Payload(tmp_path, np.arange(400_000)), items, cluster.client))) == 12
    assert cluster.task_count() - before == 12


def test_the_earliest_error_is_raised(cluster):
    with pytest.raises(InputError, match="Item 4 is bad"):
        list(mapped(failing_at, 4, range(20), cluster.client))
    wait_until(lambda: not cluster.held_runs())


def test_a_cancel_stops_the_running_task_and_frees_the_payload(cluster, tmp_path):
    def cancel_once_started(_):
        if any(tmp_path.glob("started-*")):
            raise Cancelled

    with pytest.raises(Cancelled), observed(cancel_once_started):
        list(mapped(held_until_released, tmp_path, range(40), cluster.client))
    wait_until((tmp_path / "ended").exists, 10)
    wait_until(lambda: not cluster.held_runs())


def test_a_client_that_dies_leaves_nothing_behind(cluster):
    script = """if True:
        import os, sys
        from mincut.algorithms.runtime.cluster import connected, map_on_cluster
        from mincut.algorithms.runtime.control import Job
        with connected(sys.argv[1]) as client:
            results = map_on_cluster(slice, 0, range(99), Job("test"), client)
            print(next(results).stop, flush=True)
            input()
    """
    command = [sys.executable, "-c", script, cluster.address]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout.readline() == "0\n"
        assert cluster.held_runs()
        process.kill()
    wait_until(lambda: not cluster.held_runs())


def test_a_killed_workers_task_runs_again_on_one_that_joins_later(cluster, tmp_path):
    with ThreadPoolExecutor(1) as reader:
        results = reader.submit(list, mapped(held_until_released, tmp_path, range(40), cluster.client))
        try:
            wait_until(lambda: any(tmp_path.glob("started-*")))
            for worker in cluster.workers:
                cluster.kill(worker.pid)
        finally:
            (tmp_path / "released").touch()
        cluster.grow_to(2)
        assert results.result(60) == [number * number for number in range(40)]
    assert len(list(tmp_path.glob("started-*"))) >= 2


def test_work_that_a_shutdown_cut_short_is_done_again(cluster, tmp_path):
    def begin_to_shut_down(pid, run, dask_worker):
        if os.getpid() == pid:
            dask_worker.plugins[run].teardown(dask_worker)

    with ThreadPoolExecutor(1) as reader:
        results = reader.submit(list, mapped(held_until_released, tmp_path, range(9), cluster.client))
        try:
            (started,) = wait_until(lambda: list(tmp_path.glob("started-*")))
            pid, (run,) = int(started.name.partition("-")[2]), cluster.held_runs()
            cluster.client.run(begin_to_shut_down, pid, run)
            wait_until((tmp_path / "ended").exists)
            # Time for an unfinished result to be delivered.
            wait([results], 0.5)
            cluster.kill(pid)
        finally:
            (tmp_path / "released").touch()
        assert results.result(60) == [number * number for number in range(9)]


def test_a_worker_of_another_version_is_refused(cluster, monkeypatch):
    monkeypatch.setattr(mincut, "__version__", "0.0.1")
    with pytest.raises(MincutError, match=r"has mincut .*, and this is 0\.0\.1\. Install the same"):
        list(mapped(failing_at, 9, range(3), cluster.client))


def test_work_that_the_workers_cannot_import_is_explained(cluster, tmp_path, monkeypatch):
    (tmp_path / "only_here.py").write_text("def work(payload, item, signal): pass")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(MincutError, match=r"cannot run this work .*only_here.* Install"):
        list(mapped(__import__("only_here").work, 0, range(3), cluster.client))


def test_a_scheduler_without_workers_that_is_lost_and_comes_back(tmp_path_factory, monkeypatch):
    pytest.importorskip("distributed", reason="Dask is not installed")
    monkeypatch.setattr(cluster_module, "PATIENCE_SECONDS", 0.2)
    with closing(Cluster(tmp_path_factory.mktemp("lost"))) as empty:
        live = kept_client(empty.address)
        assert live() is live()
        with (
            pytest.warns(MincutWarning, match=f"no workers.*dask worker {empty.address}") as warned,
            pytest.raises(MincutError, match=f"scheduler at {empty.address} was lost"),
            observed(lambda _: len(warned) and empty.scheduler.kill()),
        ):
            list(mapped(failing_at, 9, range(3), live()))
    port = int(empty.address.rpartition(":")[2])
    with closing(Cluster(tmp_path_factory.mktemp("back"), port)) as again, live() as client:
        assert client.scheduler_info()["id"] == again.client.scheduler_info()["id"]


def test_a_task_that_keeps_killing_workers_is_explained(cluster):
    def allow(failures, dask_scheduler):
        before, dask_scheduler.allowed_failures = dask_scheduler.allowed_failures, failures
        return before

    usual = cluster.client.run_on_scheduler(allow, 0)
    try:
        with cluster.losing_a_worker(), pytest.raises(MincutError, match=r"died on the same task.*memory"):
            list(mapped(failing_at, 99, range(20), cluster.client))
    finally:
        cluster.client.run_on_scheduler(allow, usual)


def test_only_a_live_client_is_taken(cluster):
    with connected(cluster.address) as client:
        assert list(mapped(failing_at, 9, range(2), client)) == [0, 1]
    with pytest.raises(InputError, match="client is closed"):
        list(mapped(failing_at, 9, range(2), client))
    with pytest.raises(InputError, match=r"Client\(address\)"):
        list(mapped(failing_at, 9, range(2), cluster.address))


def test_an_address_where_nobody_listens_is_explained(monkeypatch):
    pytest.importorskip("distributed", reason="Dask is not installed")
    monkeypatch.setattr(cluster_module, "CONNECT_SECONDS", 0.2)
    with socket.socket() as reserved:
        reserved.bind((LOOPBACK, 0))
        address = f"tcp://{LOOPBACK}:{reserved.getsockname()[1]}"
        with pytest.raises(MincutError, match=f"No Dask scheduler answers at {address}"), connected(address):
            pass


@pytest.mark.parametrize("address", ["", LOOPBACK, f"bolt://{LOOPBACK}:0", f"tcp://{LOOPBACK}:port"])
def test_what_is_no_address_is_refused(address):
    pytest.importorskip("distributed", reason="Dask is not installed")
    with pytest.raises(InputError, match="not the address of a Dask scheduler"), connected(address):
        pass


def test_dask_is_needed_only_with_an_address(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with connected(None) as client:
        assert client is None
    with pytest.raises(MincutError, match=r"pip install 'neo4j-mincut\[dask\]'"), connected(LOOPBACK):
        pass


def test_long_tasks_with_small_results_are_queued_further_ahead(cluster, tmp_path, monkeypatch):
    def most_ahead(work, payload, item):
        sent = []
        results = mapped(work, payload, (sent.append(item) or item for _ in range(50)), cluster.client)
        return max(len(sent) - done for done, _ in enumerate(results))

    # Every task then counts as long.
    monkeypatch.setattr(cluster_module, "_BUNDLE_SECONDS", 1e-9)
    assert 8 < most_ahead(failing_at, 10**9, 1) <= 32
    assert most_ahead(scaled, Payload(tmp_path, np.arange(10_000)), np.array([3])) <= 8
