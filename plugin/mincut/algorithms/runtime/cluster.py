"""Runs `tasks.map_tasks` on a Dask cluster. Dask is optional, so it is imported only once it is needed."""

import math
import pickle
import time
import uuid
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from itertools import chain, islice, takewhile
from typing import Any, TypeVar

from mincut.algorithms.common.arrays import Int64s
from mincut.algorithms.runtime.control import Job, advance
from mincut.errors import InputError, MincutError, MincutWarning
from mincut.progress import INTERVAL

Result = TypeVar("Result")

CONNECT_SECONDS = 10.0
# A cluster may be starting its machines, so a run without workers waits, and says so after this long.
PATIENCE_SECONDS = 10.0

_TASKS_PER_THREAD = 4
# Dask spends milliseconds on a task, so quick items travel in bundles, up to these sizes.
_BUNDLE_ITEMS, _BUNDLE_SECONDS, _BUNDLE_BYTES = 16, 0.2, 2**22
# Long tasks that carry few bytes are queued further ahead, so that one exchange serves many of them.
_SPARE_TASKS_PER_THREAD, _FEW_BYTES, _SECONDS_BETWEEN_EXCHANGES = 12, 2**16, 3.0
_SECONDS_BETWEEN_COUNTS = 1.0
_SHARING_ATTEMPTS = 3


@contextmanager
def connected(address: str | None) -> Iterator[Any]:
    """A client of the scheduler at this address, closed afterwards; None without an address."""
    if address is None:
        yield None
        return
    with _connect(address) as client:
        yield client


def kept_client(address: str) -> Callable[[], Any]:
    """For a process that outlives schedulers: gives a client, connecting whenever it has no live one."""
    client = None

    def live() -> Any:
        nonlocal client
        if client is not None and client.status != "running":
            client.close()
            client = None
        if client is None:
            client = _connect(address)
        return client

    return live


def _connect(address: str) -> Any:
    distributed = _import_dask()
    example = "Give the address that `dask scheduler` prints, such as tcp://HOST:8786."
    try:
        if not all(distributed.comm.get_address_host_port(address)):
            raise ValueError(address)
    except (ValueError, TypeError, NotImplementedError):
        raise InputError(f"{address!r} is not the address of a Dask scheduler. {example}") from None
    try:
        return Job("reaching the Dask scheduler").run(
            lambda: distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        )
    except (OSError, RuntimeError, TypeError) as error:
        raise MincutError(f"No Dask scheduler answers at {address} ({error}). Start it. {example}") from None


def map_on_cluster(
    work: Callable[[Any, Any, Int64s], Any], payload: object, items: Iterable[Any], job: Job, client: Any
) -> Iterator[Any]:
    distributed = _import_dask()
    if not isinstance(client, distributed.Client) or client.asynchronous:
        raise InputError(f"client must be a synchronous dask.distributed.Client(address), not {client!r}.")
    if client.status != "running":
        raise InputError(f"This Dask client is {client.status}. Connect a new one.")
    remaining = iter(items)
    if not (first := list(islice(remaining, 1))):
        return
    remaining, run = chain(first, remaining), _Run(client, job)
    try:
        run.share(work, payload)
        while True:
            run.submit(remaining)
            if not run.pending:
                return
            yield from run.finished()
    finally:
        run.close()


class _Run:
    """One map. Tasks go out and results come back in batches, since each exchange takes milliseconds."""

    def __init__(self, client: Any, job: Job) -> None:
        self.pending: deque[Any] = deque()
        self._client, self._job = client, job
        self._address = client.scheduler.address
        self._name = f"mincut-{uuid.uuid4().hex}"
        self._submitted = self._threads = 0
        self._bundle_size = 1
        self._most_bytes = 0
        self._has_long_tasks = False
        self._next_count = 0.0
        self._warn_at = time.monotonic() + PATIENCE_SECONDS

    def share(self, work: Callable[[Any, Any, Int64s], Any], payload: object) -> None:
        from mincut.algorithms.runtime.cluster_plugins import Cleanup, SharedWork

        shared = SharedWork(work, payload)

        def register() -> None:
            self._client.register_plugin(Cleanup(self._name, self._client.id), name=self._name)
            for _ in range(_SHARING_ATTEMPTS - 1):
                # A worker that dies just now fails the whole broadcast.
                with suppress(OSError):
                    self._client.register_plugin(shared, name=self._name)
                    return
            self._client.register_plugin(shared, name=self._name)

        self._ask(register)

    def _room(self) -> int:
        """How many more tasks to submit. It follows the cluster's size, and bounds the results held."""
        if (now := time.monotonic()) >= self._next_count:
            self._threads = sum(self._ask(self._client.nthreads).values())
            self._next_count = now + _SECONDS_BETWEEN_COUNTS
        if self._threads:
            self._warn_at = now + PATIENCE_SECONDS
        elif now >= self._warn_at:
            self._warn_at = math.inf
            message = (
                f"The Dask cluster has no workers, so the run waits. Start one: dask worker {self._address}"
            )
            warnings.warn(message, MincutWarning, stacklevel=2)
        has_spares = self._has_long_tasks and self._most_bytes <= _FEW_BYTES
        wanted = _TASKS_PER_THREAD + (_SPARE_TASKS_PER_THREAD if has_spares else 0)
        return max(0, wanted * max(self._threads, 2) - len(self.pending))

    def submit(self, items: Iterator[Any]) -> None:
        from mincut.algorithms.runtime.cluster_plugins import pickled, run_task

        bundles = iter(lambda: list(islice(items, self._bundle_size)), [])
        if not (inputs := [pickled(bundle) for bundle in islice(bundles, self._room())]):
            return
        self._most_bytes = max(self._most_bytes, *map(len, inputs))
        keys = [f"{self._name}-{self._submitted + number}" for number in range(len(inputs))]
        # Results are read in order, so earlier batches go first.
        self.pending.extend(
            self._ask(
                lambda: self._client.map(
                    run_task, inputs, key=keys, priority=-self._submitted, run=self._name
                )
            )
        )
        self._submitted += len(inputs)

    def finished(self) -> Iterator[Any]:
        """The results that are next in order, if the first comes within a moment.

        While spare tasks keep the workers busy, more results may pile up first.
        """
        spare = max(0, len(self.pending) - _TASKS_PER_THREAD * max(self._threads, 2))
        first, awaited = self.pending[0], self.pending[spare]

        def fetch() -> Any:
            if spare:
                with suppress(TimeoutError):
                    awaited.exception(timeout=_SECONDS_BETWEEN_EXCHANGES)
            with suppress(TimeoutError):
                first.exception(timeout=INTERVAL)
            ready = list(takewhile(lambda future: future.status == "finished", self.pending))
            # A task that failed is fetched alone, so that the earliest error is the one raised.
            return self._client.gather(ready or [first]) if first.done() else []

        for outcome in self._ask(fetch):
            results, done, seconds = pickle.loads(outcome)
            self.pending.popleft()
            advance(self._job.signal, done)
            self._most_bytes = max(self._most_bytes, len(outcome))
            self._has_long_tasks = seconds >= _BUNDLE_SECONDS / 2
            fullness = max(seconds / _BUNDLE_SECONDS, len(outcome) / _BUNDLE_BYTES)
            self._bundle_size = max(1, min(int(len(results) / fullness), 2 * len(results), _BUNDLE_ITEMS))
            yield from results

    def close(self) -> None:
        """Ask the scheduler to stop what runs and to free the payload, without waiting for it."""
        # A cluster that has gone needs no tidying, and the first error is the one to show.
        with suppress(Exception):
            if self._client.status == "running":
                self._client.cancel(list(self.pending))
                self._client.log_event("mincut", self._name)

    def _ask(self, request: Callable[[], Result]) -> Result:
        """Wait for the cluster on another thread, so that a cancel is heard even if it never answers."""
        from distributed import KilledWorker
        from distributed.comm import CommClosedError

        try:
            return self._job.run(request)
        except KilledWorker as error:
            raise MincutError(
                "Several Dask workers died on the same task, most likely for want of memory. "
                "Give each worker more, or fewer threads."
            ) from error
        except ImportError as error:
            raise MincutError(
                f"The Dask cluster cannot run this work ({error}). Install the same version of "
                "neo4j-mincut[dask] for the scheduler and for every worker."
            ) from error
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, CancelledError | CommClosedError):
                raise
            raise MincutError(
                f"The Dask scheduler at {self._address} was lost, or cancelled the work. "
                "Check its log, and run again."
            ) from error


def _import_dask() -> Any:
    try:
        import distributed
    except ImportError:
        raise MincutError("Running on a cluster needs Dask: pip install 'neo4j-mincut[dask]'.") from None
    return distributed
