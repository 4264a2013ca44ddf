"""Errors and warnings that users meet. Each message gives the cause and a remedy."""

import difflib
import sys
import warnings
from collections.abc import Iterable, Sequence


class MincutError(Exception):
    """Something that a user or an administrator can put right."""


class InputError(MincutError, ValueError):
    """A graph, a file or an argument cannot be used as given.

    >>> import mincut, networkx as nx
    >>> try:
    ...     mincut.gomory_hu(nx.path_graph(3)).value(0, "2")
    ... except InputError as error:
    ...     print(error)
    The graph has no node '2'. Did you mean 2? Ids keep their type, and those read from text stay text.
    """


class CappedError(InputError):
    """A pair's value is k or more, so the index holds no cut for it."""


class ValuesOnlyError(InputError):
    """A cut was asked of an index without separators."""


class MincutWarning(UserWarning):
    """The result stands, but may not mean what was intended."""


def warn(messages: Iterable[str]) -> None:
    """Issue warnings at the line that called into mincut."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in ("mincut", "neo4j"):
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(message, MincutWarning, stacklevel=level)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def first_few(names: Sequence[str], shown: int) -> str:
    more = f" and {len(names) - shown:,} more" if len(names) > shown else ""
    return ", ".join(names[:shown]) + more


def nearest(given: str, known: Iterable[str]) -> str | None:
    """The known name that `given` is most likely a slip for."""
    folded = {name.casefold(): name for name in known}
    return next((folded[name] for name in difflib.get_close_matches(given.casefold(), folded, n=1)), None)


def suggestion(given: str, known: Iterable[str], shown: int = 12) -> str:
    """A sentence that offers the nearest known name, or else the known names."""
    names = sorted(known)
    if meant := nearest(given, names):
        return f"Did you mean {meant!r}?"
    if not names:
        return "There are none."
    return f"Choose from {first_few(list(map(repr, names)), shown)}."


def check_choice(option: str, given: object, known: Iterable[str]) -> None:
    choices = list(known)
    if given not in choices:
        raise InputError(f"Unknown {option} {given!r}. {suggestion(str(given), choices)}")
