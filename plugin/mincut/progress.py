"""Tells whoever waits for a run how far it is. An observer cancels the run by raising."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import NamedTuple

INTERVAL = 0.25


class Progress(NamedTuple):
    stage: str
    done: int = 0
    total: int = 0

    def __str__(self) -> str:
        return f"{self.stage}: {min(self.done / self.total, 1):.0%}" if self.total else self.stage


@dataclass
class _Observer:
    notify: Callable[[Progress], None]
    due: float


_observers: ContextVar[tuple[_Observer, ...]] = ContextVar("observers", default=())


@contextmanager
def observed(notify: Callable[[Progress], None]) -> Iterator[None]:
    """Call `notify` on this thread, a few times a second, while the block works."""
    before = _observers.get()
    _observers.set((*before, _Observer(notify, time.monotonic() + INTERVAL)))
    try:
        yield
    finally:
        _observers.set(before)


def report(stage: str, done: int = 0, total: int = 0) -> None:
    for observer in _observers.get():
        if (now := time.monotonic()) >= observer.due:
            observer.due = now + INTERVAL * 0.8
            observer.notify(Progress(stage, done, total))
