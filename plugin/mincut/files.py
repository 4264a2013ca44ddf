"""Writes files that appear, or replace older ones, only once they are whole."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from mincut.errors import InputError


def check_writable(path: Path) -> None:
    """Refuse a bad destination before any long work."""
    if not path.parent.is_dir():
        raise InputError(f"Cannot write {path}: there is no folder {path.parent}. Create it first.")
    if path.is_dir():
        raise InputError(f"Cannot write {path}: it is a folder. Give the name of a file.")


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    draft = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        with draft.open("xb") as stream:
            yield stream
        draft.replace(path)
    except OSError as error:
        if error.errno is None:
            raise
        raise InputError(f"Cannot write {path}: {os.strerror(error.errno)}.") from error
    finally:
        draft.unlink(missing_ok=True)
