"""Marks hot loops as kernels. Numba is imported only when one of them must run compiled."""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, update_wrapper
from inspect import signature
from typing import Any, TypeVar, cast, overload

from mincut.algorithms.runtime.interpreter import Declined, interpreter

Function = TypeVar("Function", bound=Callable[..., Any])


class _Kernel:
    """One function, which runs as plain Python on a process's first small inputs, and else compiled."""

    def __init__(self, function: Callable[..., Any], maker: str, **options: bool) -> None:
        """`maker` names the function of `dispatchers` that prepares it for Numba."""
        update_wrapper(self, function)
        self._function, self._maker, self._options = function, maker, options

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        if named:
            arguments = signature(self._function).bind(*arguments, **named).args
        if interpreter.thread.is_in_kernel:
            interpreter.check_time()
            return self._function(*arguments)
        if interpreter.is_open:
            with suppress(Declined):
                return interpreter.run(self._function, arguments)
        return self._dispatcher(*arguments)

    @cached_property
    def _dispatcher(self) -> Any:
        from mincut.algorithms.runtime import dispatchers

        made = getattr(dispatchers, self._maker)(self._function, **self._options)
        # Another thread may have been first, and Numba refers to a dispatcher only weakly.
        return vars(self).setdefault("_dispatcher", made)

    @property
    def _numba_type_(self) -> Any:
        """Numba asks for this where another kernel calls this one."""
        from mincut.algorithms.runtime.dispatchers import type_of

        return type_of(self._dispatcher)


@overload
def kernel(function: Function, /) -> Function: ...
@overload
def kernel(*, allocates: bool = ..., inline: bool = ...) -> Callable[[Function], Function]: ...
def kernel(function: Any = None, /, *, allocates: bool = True, inline: bool = False) -> Any:
    """Compile a function to run without the interpreter's lock.

    With ``allocates=False`` it counts no references, which makes calls that pass arrays cheap; it then
    cannot make or return one. It must also be right as plain Python, where integers do not overflow.
    """

    def marked(function: Function) -> Function:
        return cast(Function, _Kernel(function, "cached", allocates=allocates, inline=inline))

    return marked if function is None else marked(function)


def subroutine(function: Function, forceinline: bool = False) -> Function:
    """Like ``kernel(allocates=False)`` for a function that only kernels call, and much cheaper to compile.

    It has no entry from Python, and one copy serves constants and integers of every width.
    """
    return cast(Function, _Kernel(function, "without_entry", inline=forceinline))


def inlined(function: Function) -> Function:
    return subroutine(function, forceinline=True)


def instruction(function: Function) -> Function:
    """Compiled, the function is the processor's instruction of the same name in `dispatchers`."""
    return cast(Function, _Kernel(function, "instruction"))
