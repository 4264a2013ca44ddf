"""Runs kernels as plain Python, for as long as that is quicker than starting Numba.

Numba takes about a second to load compiled kernels, and many to compile them. So a process interprets
small inputs until it has spent as long as loading would take, or meets a large one. Then it closes the
interpreter for good. A call that is under way is undone, and starts again compiled.
"""

import threading
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

# Counts all arrays of one call. A graph of a thousand links stays below it.
_MOST_ELEMENTS = 60_000
_SECONDS = 1.0
_CALLS_BETWEEN_CHECKS = 64


class Declined(Exception):
    """The call must run compiled. Its arguments are as they were."""


class _Thread(threading.local):
    is_in_kernel = False


class Interpreter:
    def __init__(self) -> None:
        self.is_open = True
        self.thread = _Thread()
        self.seconds_left = _SECONDS
        # Undoing a call must not undo another thread's work.
        self.one_at_a_time = threading.Lock()
        self._deadline, self._inner_calls = 0.0, 0

    def close(self) -> None:
        """From now on, kernels run compiled."""
        self.is_open = False

    def run(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        arrays = _arrays(arguments)
        with self.one_at_a_time:
            if (
                not self.is_open
                or self.seconds_left <= 0
                or sum(each.size for each in arrays) > _MOST_ELEMENTS
            ):
                self.close()
                raise Declined
            saved = [(each, each.copy()) for each in arrays if each.flags.writeable]
            self._deadline, self.thread.is_in_kernel = time.thread_time() + self.seconds_left, True
            try:
                # Random numbers and finite fields let unsigned integers wrap.
                with np.errstate(over="ignore"):
                    return _converted(function(*_converted(arguments, _PlainArray)), np.ndarray)
            except Declined:
                for array, before in saved:
                    array[...] = before
                self.close()
                raise
            finally:
                self.thread.is_in_kernel = False
                self.seconds_left = self._deadline - time.thread_time()

    def check_time(self) -> None:
        """Called where one kernel calls another, as every long loop does to poll its signal."""
        self._inner_calls += 1
        if not self._inner_calls % _CALLS_BETWEEN_CHECKS and time.thread_time() > self._deadline:
            raise Declined


class _PlainArray(np.ndarray[Any, Any]):
    """Gives Python's integers. Compiled code computes in 64 bits, where NumPy's would overflow at 32."""

    def __getitem__(self, index: Any, get: Any = np.ndarray.__getitem__) -> Any:
        found = get(self, index)
        return int(found) if type(found) in _NARROW else found


_NARROW = {np.int8, np.uint8, np.int16, np.uint16, np.int32, np.uint32, np.int64}


def _converted(value: Any, array_class: type[Any]) -> Any:
    """The same data, with every array in it seen as this class."""
    if isinstance(value, tuple):
        items = [_converted(item, array_class) for item in value]
        return type(value)(*items) if hasattr(value, "_fields") else tuple(items)
    if isinstance(value, np.ndarray):
        return value.view(array_class)
    return value.item() if type(value) in _NARROW or type(value) is np.bool_ else value


def _arrays(value: Any) -> list[NDArray[Any]]:
    if isinstance(value, tuple):
        return [array for item in value for array in _arrays(item)]
    return [value] if isinstance(value, np.ndarray) else []


interpreter = Interpreter()
