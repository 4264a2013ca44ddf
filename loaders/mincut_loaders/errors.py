"""The one error that reading and loading raise, and helpers that word it."""

from collections.abc import Iterable
from difflib import get_close_matches


class LoadError(ValueError):
    """A file, table or option that cannot be read or loaded. The message gives cause and remedy."""


def shown(value: object, limit: int = 60) -> str:
    """A user's value as it appears in a message: quoted, on one line, and short."""
    text = repr(value[: limit + 1]) if isinstance(value, str) else str(value)
    return text if len(text) <= limit + 2 else text[:limit] + "..."


def choices(wanted: object, known: Iterable[object]) -> str:
    """A sentence that offers the nearest known name, and lists the others."""
    names = [str(name) for name in known]
    if not names:
        return "There are none."
    listed = ", ".join(shown(name) for name in names[:20]) + (", ..." if len(names) > 20 else "")
    nearest = get_close_matches(str(wanted)[:200], [name[:200] for name in names[:1000]], n=1)
    return (f"Did you mean {shown(nearest[0])}? " if nearest else "") + f"Known: {listed}."
