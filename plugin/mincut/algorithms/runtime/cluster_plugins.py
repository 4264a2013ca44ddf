"""What a run keeps on a Dask cluster's scheduler and workers."""

import pickle
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import distributed
import pyarrow as pa

import mincut
from mincut.algorithms.common.arrays import Int64s
from mincut.algorithms.runtime.control import Job
from mincut.errors import MincutError


def pickled(value: object) -> bytes:
    """Dask would search a value for tasks, and may deliver its arrays read-only, which compile anew."""
    return pickle.dumps(value, protocol=4)


def _packed(value: object) -> bytes:
    """Dask copies a plugin many times on its way, which takes longer than compressing it."""
    packed = pa.BufferOutputStream()
    with pa.CompressedOutputStream(packed, "zstd") as stream:
        stream.write(pickled(value))
    return bytes(packed.getvalue())


def _unpacked(packed: bytes) -> Any:
    return pickle.loads(pa.CompressedInputStream(pa.BufferReader(packed), "zstd").read())


class SharedWork(distributed.WorkerPlugin):  # type: ignore[misc]
    """The scheduler hands a plugin once to each worker, also to one that joins or restarts later."""

    def __init__(self, work: Callable[[Any, Any, Int64s], Any], payload: object) -> None:
        self._version = mincut.__version__
        self._packed = _packed((work, payload))

    def setup(self, worker: Any) -> None:
        # An error here would keep a new worker from starting, so the first task does the rest.
        self._address = worker.address
        self._loading = threading.Lock()
        self._running: set[Job] = set()
        self._is_over = False

    def teardown(self, worker: Any) -> None:
        self._is_over = True
        for job in list(self._running):
            job.stop()

    def run(self, items: list[Any]) -> tuple[list[Any], int, float]:
        """The items' results, the progress that they counted, and the seconds that they took."""
        if self._version != mincut.__version__:
            raise MincutError(
                f"The Dask worker at {self._address} has mincut {mincut.__version__}, and this is "
                f"{self._version}. Install the same version on every worker."
            )
        with self._loading:
            if self._packed:
                self._work, self._payload = _unpacked(self._packed)
                self._packed = b""
        job, start, results = Job("task"), time.perf_counter(), []
        self._running.add(job)
        try:
            for item in items:
                if not self._is_over:
                    results.append(self._work(self._payload, item, job.signal))
        finally:
            self._running.discard(job)
        if self._is_over:
            # A worker that shuts down stops its kernels too, and what they return then is unfinished.
            raise distributed.Reschedule
        return results, job.done, time.perf_counter() - start


def run_task(items: bytes, run: str) -> bytes:
    return pickled(distributed.get_worker().plugins[run].run(pickle.loads(items)))


class Cleanup(distributed.SchedulerPlugin):  # type: ignore[misc]
    """Takes a run's payload off the cluster when the run ends, or its client dies."""

    def __init__(self, run: str, client: str) -> None:
        self._run, self._client = run, client

    def start(self, scheduler: Any) -> None:
        self._scheduler = scheduler

    def log_event(self, topic: str, msg: Any) -> None:
        if topic == "mincut" and msg == self._run:
            self._scheduler.loop.add_callback(self._clear)

    def remove_client(self, scheduler: Any, client: str) -> None:
        if client == self._client:
            scheduler.loop.add_callback(self._clear)

    async def _clear(self) -> None:
        # The payload may never have arrived, and a worker may have died.
        with suppress(ValueError, OSError):
            self._scheduler.remove_plugin(self._run)
            await self._scheduler.unregister_worker_plugin(None, self._run)
