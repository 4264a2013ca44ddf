"""A real Dask scheduler with worker processes on loopback, and tasks for them to import."""

import os
import random
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from signal import SIGKILL

import networkx as nx

from mincut import InputError
from mincut.algorithms.runtime.control import advance, stopped
from support.waiting import wait_until

LOOPBACK = "127.0.0.1"


def roads(node_count=150, kind=nx.DiGraph):
    """A graph with link and node capacities, and enough sources for some thirty tasks."""
    rng, graph = random.Random(0), nx.gnm_random_graph(node_count, 4 * node_count, 0, kind is nx.DiGraph)
    nx.set_node_attributes(graph, {node: rng.randint(1, 30) for node in graph}, "limit")
    nx.set_edge_attributes(graph, {link: rng.randint(1, 9) for link in graph.edges}, "capacity")
    return graph


def caves():
    """Its small separators need reinforcing, which is the part of that build that a cluster does."""
    graph = nx.connected_caveman_graph(12, 6)
    graph.add_edges_from(roads(72, nx.Graph).edges([0, 9, 20, 31, 44, 57]))
    return graph


class Cluster:
    """Plain `dask scheduler` and `dask worker` processes, which nothing restarts unasked."""

    def __init__(self, folder, port=0):
        import distributed

        self._folder, self._processes = folder, []
        self._contact = folder / "scheduler.json"
        self.scheduler = self._start("dask_scheduler", "--port", str(port), "--no-jupyter")
        try:
            self.client = distributed.Client(
                scheduler_file=str(self._contact), set_as_default=False, timeout=120
            )
        except BaseException:
            self.scheduler.kill()
            raise
        self.address = self.client.scheduler.address

    def _start(self, module, *arguments):
        command = [sys.executable, "-m", f"distributed.cli.{module}", "--scheduler-file", str(self._contact)]
        command += ["--host", LOOPBACK, "--no-dashboard", "--dashboard-address", f"{LOOPBACK}:0", *arguments]
        folders = [str(Path(__file__).parents[1]), *filter(None, [os.environ.get("PYTHONPATH")])]
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(folders)}
        with (self._folder / "log").open("a") as log:
            self._processes.append(subprocess.Popen(command, cwd=self._folder, env=environment, stderr=log))
        return self._processes[-1]

    @property
    def workers(self):
        return [process for process in self._processes[1:] if process.poll() is None]

    def grow_to(self, count):
        for _ in range(count - len(self.workers)):
            self._start(
                "dask_worker", "--nthreads", "1", "--no-nanny", "--local-directory", str(self._folder)
            )
        wait_until(lambda: len(self.client.nthreads()) == count)

    def kill(self, pid):
        (worker,) = (process for process in self.workers if process.pid == pid)
        worker.kill()
        worker.wait()

    @contextmanager
    def at_work(self, what="the block"):
        """The block must give the cluster tasks, and leave nothing on it."""
        before = self.task_count()
        yield
        assert self.task_count() > before, f"{what} gave the cluster no task"
        wait_until(lambda: not self.held_runs())

    @contextmanager
    def losing_a_worker(self):
        """The worker that starts the block's third task is killed there and then."""
        workers, tickets = self.workers, Path(tempfile.mkdtemp(dir=self._folder))
        self.client.run(Fuse(tickets).arm)
        yield
        wait_until(lambda: len(self.workers) == len(self.client.nthreads()) == len(workers) - 1, 10)

    def task_count(self):
        return self.client.run_on_scheduler(lambda dask_scheduler: dask_scheduler.n_tasks)

    def held_runs(self):
        """The names of the payloads that the scheduler or any worker still has."""
        names = self.client.run_on_scheduler(
            lambda dask_scheduler: [*dask_scheduler.plugins, *dask_scheduler.worker_plugins]
        )
        for each in self.client.run(lambda dask_worker: list(dask_worker.plugins)).values():
            names += each
        return {name for name in names if name.startswith("mincut")}

    def close(self):
        self.client.close(timeout=2)
        for process in self._processes:
            process.kill()
            process.wait()


class Fuse:
    """A worker's plugin. Each task that starts, on any worker, takes the next of three tickets."""

    def __init__(self, tickets):
        self._tickets = tickets

    def arm(self, dask_worker):
        dask_worker.plugins["fuse"] = self

    def transition(self, key, start, finish, **_):
        for ticket in ("first", "second", "last") if finish == "executing" else ():
            with suppress(FileExistsError):
                (self._tickets / ticket).mkdir()
                if ticket == "last":
                    os.kill(os.getpid(), SIGKILL)
                return


class Payload:
    """Notes in a file each process that unpickles it."""

    def __init__(self, folder, numbers):
        self.folder, self.numbers = folder, numbers

    def __setstate__(self, state):
        self.__dict__ = state
        with (self.folder / "arrivals").open("a") as arrivals:
            print(os.getpid(), file=arrivals)


def scaled(payload, item, signal):
    time.sleep(0.01 * (item[0] % 3))
    advance(signal, 1)
    return payload.numbers * item, payload.numbers.flags.writeable and item.flags.writeable


def failing_at(bad, item, signal):
    if item >= bad:
        raise InputError(f"Item {item} is bad.")
    return item


def held_until_released(folder, item, signal):
    """Item 5 runs until it is stopped or its file is there, and leaves word of who ran it."""
    if item == 5:
        (folder / f"started-{os.getpid()}").touch()
        wait_until(lambda: stopped(signal) or (folder / "released").exists())
        (folder / "ended").touch()
    return "unfinished" if stopped(signal) else item * item
