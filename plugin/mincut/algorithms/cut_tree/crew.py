"""The threads of one build. They last for all its rounds, many of which take under a millisecond."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from mincut.algorithms.arrays import Int64s

Item = TypeVar("Item")
Result = TypeVar("Result")

# Each thread has residual capacities of its own, while the steps between sweeps do not divide further.
MOST_THREADS = 8


class Crew:
    def __init__(self, threads: int, signal: Int64s) -> None:
        self.size = min(threads, MOST_THREADS)
        self.signal = signal
        self._helpers = ThreadPoolExecutor(max(self.size - 1, 1), "mincut")
        self._taking = threading.Lock()

    def each(self, work: Callable[[int], Result]) -> list[Result]:
        """Run work(0), work(1), ... side by side, the first on the calling thread."""
        others = [self._helpers.submit(work, thread) for thread in range(1, self.size)]
        return [work(0), *(other.result() for other in others)]

    def share(self, items: Iterator[Item]) -> Iterator[Item]:
        """The items that this thread is first to ask for."""
        while True:
            with self._taking:
                item = next(items, None)
            if item is None:
                return
            yield item

    def close(self) -> None:
        self._helpers.shutdown(wait=False)
