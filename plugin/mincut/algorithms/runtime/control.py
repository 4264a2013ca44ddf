"""Runs compiled work on threads while the calling thread stays free to report progress and to cancel.

Compiled code cannot be interrupted, so kernels poll a signal::

    job = Job("cut tree", total=node_count)
    results = list(job.map(lambda task: solve(task, job.signal), tasks, concurrency))

and inside the kernel, ``if stopped(signal): return`` and ``advance(signal, 1)``.
"""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import TypeVar

import numpy as np

from mincut.algorithms.common.arrays import Int64s
from mincut.algorithms.runtime.instructions import atomic_add, atomic_load
from mincut.algorithms.runtime.interpreter import interpreter
from mincut.algorithms.runtime.jit import kernel
from mincut.errors import InputError
from mincut.progress import INTERVAL, report

Item = TypeVar("Item")
Result = TypeVar("Result")

# A cache line apart, so that counting does not slow polling.
_STOP, _DONE = 0, 8


def thread_count(concurrency: int | None) -> int:
    """The threads to use: every core that this process may run on, unless told."""
    if concurrency is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if isinstance(concurrency, bool) or not isinstance(concurrency, int | np.integer) or concurrency < 1:
        raise InputError(f"concurrency must be a whole number of threads, 1 or more, not {concurrency!r}.")
    return int(concurrency)


class Job:
    """One stage of work. If the waiting thread is interrupted, `signal` tells the kernels to return.

    A job that `is_brief` runs on the calling thread. It ends too soon to be worth cancelling, and often
    before another thread would have started.
    """

    def __init__(self, stage: str, total: int = 0, *, is_brief: bool = False) -> None:
        self.stage = stage
        self.total = total
        self._is_brief = is_brief
        self.signal: Int64s = np.zeros(2 * _DONE, np.int64)

    @property
    def done(self) -> int:
        """How much of the total the kernels have counted."""
        return int(self.signal[_DONE])

    def stop(self) -> None:
        """Tell the kernels to return. What they return then is unfinished."""
        self.signal[_STOP] = 1
        # An interpreted call that is undone just now takes that back, with all else in its arrays.
        with interpreter.one_at_a_time:
            self.signal[_STOP] = 1

    def poll(self) -> None:
        """Report progress; raises if the work was cancelled. Loops in plain Python call this."""
        report(self.stage, self.done, self.total)

    def run(self, work: Callable[[], Result]) -> Result:
        (result,) = self.map(lambda _: work(), [None], 1)
        return result

    def map(
        self, work: Callable[[Item], Result], items: Iterable[Item], concurrency: int | None
    ) -> Iterator[Result]:
        """Yield results in the order of `items`, working only a few items ahead of the reader."""
        threads = thread_count(concurrency)
        if self._is_brief:
            self.poll()
            yield from map(work, items)
            return
        pending: deque[Future[Result]] = deque()
        pool = ThreadPoolExecutor(threads, "mincut")
        try:
            for item in items:
                pending.append(pool.submit(work, item))
                if len(pending) > 2 * threads:
                    yield self._wait_for(pending.popleft())
            while pending:
                yield self._wait_for(pending.popleft())
        except BaseException:
            self.stop()
            # A thread may be compiling rather than polling; it ends by itself once it runs.
            pool.shutdown(wait=False, cancel_futures=True)
            raise
        pool.shutdown()

    def _wait_for(self, future: Future[Result]) -> Result:
        self.poll()
        while not wait([future], INTERVAL).done:
            self.poll()
        return future.result()


@kernel(allocates=False, inline=True)
def stopped(signal: Int64s) -> bool:
    """Whether to give up. A plain read would be hoisted out of the loop that polls it."""
    return bool(atomic_load(signal, _STOP) != 0)


@kernel(allocates=False, inline=True)
def advance(signal: Int64s, amount: int) -> None:
    """Count finished work towards the job's total."""
    atomic_add(signal, _DONE, amount)
