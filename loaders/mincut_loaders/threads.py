"""A second thread for work on long columns, during which numpy and Arrow release the interpreter's lock."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

# Fewer are done before a thread has started.
_MANY_ROWS = 2**15


def side_by_side(work: Callable[[Item], Result], items: Iterable[Item], row_count: int) -> list[Result]:
    if row_count < _MANY_ROWS:
        return list(map(work, items))
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(work, items))
