"""Runs `tasks.map_tasks` on a Dask cluster. Only a run that was given a client imports this."""

import pickle
import uuid
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import Any

from mincut.algorithms.arrays import Int64s
from mincut.algorithms.control import _DONE, _STOP, Job
from mincut.errors import InputError, MincutError
from mincut.progress import INTERVAL

try:
    import distributed
except ImportError:
    raise InputError("Running on a cluster needs Dask: pip install 'neo4j-mincut[dask]'.") from None


class _SharedPayload(distributed.WorkerPlugin):  # type: ignore[misc]
    """The scheduler hands a plugin once to each worker, also to one that joins or restarts later."""

    def __init__(self, payload: object) -> None:
        # Dask's own serialiser may deliver read-only arrays, for which compiled code would compile again.
        self.pickled = pickle.dumps(payload, protocol=4)

    def setup(self, worker: object) -> None:
        self.payload = pickle.loads(self.pickled)
        self.running: set[Job] = set()

    def teardown(self, worker: object) -> None:
        for job in list(self.running):
            job.signal[_STOP] = 1


def map_on_cluster(
    work: Callable[[Any, Any, Int64s], Any], payload: object, items: Iterable[Any], job: Job, client: Any
) -> Iterator[Any]:
    if not isinstance(client, distributed.Client):
        raise InputError(f"client must be a dask.distributed.Client, not {client!r}.")
    name = f"mincut-{uuid.uuid4().hex}"
    pending: deque[Any] = deque()
    client.register_plugin(_SharedPayload(payload), name=name)
    try:
        look_ahead = 0
        for number, item in enumerate(items):
            if number % 64 == 0:
                look_ahead = 4 * max(1, sum(client.nthreads().values()))
            pending.append(client.submit(_run_task, name, work, _Opaque(item), key=f"{name}-{number}"))
            while len(pending) > look_ahead:
                yield _next_result(pending, job)
        while pending:
            yield _next_result(pending, job)
    finally:
        # A cluster that has gone needs no tidying, and the first error is the one to show.
        with suppress(Exception):
            if client.status == "running":
                client.cancel(list(pending))
                client.unregister_worker_plugin(name)


class _Opaque:
    """Keeps Dask from searching an item for tasks, and its arrays writable."""

    def __init__(self, item: object) -> None:
        self.pickled = pickle.dumps(item, protocol=4)


def _run_task(name: str, work: Callable[[Any, Any, Int64s], Any], item: _Opaque) -> tuple[Any, int]:
    shared = distributed.get_worker().plugins[name]
    job = Job(name)
    shared.running.add(job)
    try:
        return work(shared.payload, pickle.loads(item.pickled), job.signal), int(job.signal[_DONE])
    finally:
        shared.running.discard(job)


def _next_result(pending: deque[Any], job: Job) -> Any:
    while True:
        job.poll()
        try:
            result, done = pending[0].result(timeout=INTERVAL)
        except TimeoutError:
            if pending[0].status == "error":
                raise pending[0].exception() from None
            continue
        except distributed.KilledWorker as error:
            raise MincutError(
                "Several Dask workers died on the same task, most likely for want of memory. "
                "Give each worker more, or fewer threads."
            ) from error
        pending.popleft()
        job.signal[_DONE] += done
        return result
