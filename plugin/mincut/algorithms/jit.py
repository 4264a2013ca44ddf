"""Compiles hot loops with Numba, once, into the user's cache."""

import hashlib
import inspect
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast, overload

import numba

from mincut.folders import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

_SHARED_SOURCES = Path(__file__).parent
_redirecting_cache = threading.Lock()


@overload
def kernel(function: Function, /) -> Function: ...
@overload
def kernel(*, allocates: bool = ..., inline: bool = ...) -> Callable[[Function], Function]: ...
def kernel(function: Any = None, /, *, allocates: bool = True, inline: bool = False) -> Any:
    """Compile a function to run without the interpreter's lock.

    A kernel may call those of its own folder and of the folder above. With ``allocates=False`` it
    counts no references, which makes calls that pass arrays cheap; it then cannot make or return one.
    """

    def compiled(function: Function) -> Function:
        options: dict[str, Any] = {"forceinline": True} if inline else {}
        folder = _cache_for(Path(inspect.getfile(function)).parent)
        # Numba has no cache option for one function; it reads the setting while decorating.
        with _redirecting_cache:
            usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
            try:
                decorate = numba.njit(cache=True, nogil=True, _nrt=allocates, **options)
                return cast(Function, decorate(function))
            finally:
                numba.config.CACHE_DIR = usual

    return compiled if function is None else compiled(function)


@cache
def _cache_for(family: Path) -> Path:
    """Numba notices neither a change in a called kernel nor bounds checks, so the name holds both."""
    digest = hashlib.sha256(numba.__version__.encode())
    for source in sorted({*family.glob("*.py"), *_SHARED_SOURCES.glob("*.py")}):
        text = source.read_bytes()
        if source.parent == family or b"numba" in text or b"kernel" in text or source.stem == "arrays":
            digest.update(text)
    flavour = "checked" if numba.config.BOUNDSCHECK else "fast"
    return cache_folder() / "kernels" / f"{family.name}-{flavour}-{digest.hexdigest()[:12]}"
