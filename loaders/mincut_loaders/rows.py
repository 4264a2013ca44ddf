"""Rows of text cells that remember their lines, held in Arrow so that a million cost no loop."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from . import limits
from .errors import LoadError, shown
from .files import File
from .numerals import Cells, all_digits, matches


@dataclass(frozen=True)
class Rows:
    name: str
    cells: Cells
    starts: NDArray[Any]
    widths: NDArray[Any]
    lines: NDArray[Any]
    unit: str = "line"

    @classmethod
    def of_words(cls, file: File, data: bytes | None = None) -> Rows:
        """One row for every line, blank ones too, split at white space."""
        data = file.utf8() if data is None else data
        whole = pa.array([data], pa.large_binary()).view(pa.large_string())
        texts = pc.split_pattern(whole, "\n").flatten()
        if data.endswith(b"\n"):
            texts = texts[:-1]
        texts = pc.ascii_trim_whitespace(texts)
        words = pc.ascii_split_whitespace(texts)
        offsets = np.asarray(words.offsets)
        widths = np.where(np.asarray(pc.binary_length(texts)) > 0, np.diff(offsets), 0)
        return cls(file.name, words.values, offsets[:-1], widths, np.arange(1, len(texts) + 1))

    @classmethod
    def of_lists(cls, name: str, rows: Iterable[tuple[int, Sequence[str]]], unit: str = "line") -> Rows:
        """From (line, cells) pairs. Rows with nothing in them are left out."""
        cells: list[str] = []
        lines, widths = [], []
        for line, row in rows:
            if any(row):
                cells += row
                lines.append(line)
                widths.append(len(row))
        sizes = np.array(widths, dtype=np.int64)
        flat = blank_as_null(pa.array(cells, pa.large_string()))
        return cls(name, flat, np.cumsum(sizes) - sizes, sizes, np.array(lines, dtype=np.int64), unit)

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, chosen: slice | NDArray[Any]) -> Rows:
        return replace(self, starts=self.starts[chosen], widths=self.widths[chosen], lines=self.lines[chosen])

    def where(self, row: int) -> str:
        return f"{self.name}, {self.unit} {self.lines[row]}"

    def error(self, row: int, message: str) -> LoadError:
        return LoadError(f"{self.where(row)}: {message}")

    def row(self, row: int) -> list[str]:
        cells = self.cells[self.starts[row] : self.starts[row] + self.widths[row]]
        return [cell or "" for cell in cells.to_pylist()]

    def column(self, position: int) -> Cells:
        """The cell at `position` of each row, null where the row is too short."""
        return self.cells.take(pa.array(self.starts + position, mask=self.widths <= position))

    def columns(self) -> list[Cells]:
        if not len(self):
            return []
        self.check_shape()
        return [self.column(position) for position in range(self.widths.max())]

    def check_shape(self) -> None:
        widest = int(self.widths.argmax())
        limits.check_shape(self.where(widest), len(self), int(self.widths[widest]), int(self.widths.sum()))

    def starting(self, marks: str) -> NDArray[np.bool_]:
        """Which rows start with one of the characters in `marks`."""
        first = self.column(0)
        found = [np.asarray(pc.fill_null(pc.starts_with(first, mark), False)) for mark in marks]
        return np.asarray(np.logical_or.reduce(found))

    def without_comments(self, marks: str) -> Rows:
        return self[(self.widths > 0) & ~self.starting(marks)]

    def require(self, holds: NDArray[np.bool_], expected: str) -> None:
        """Refuse the first row of which `holds` is false."""
        if not holds.all():
            raise self.unexpected(int(holds.argmin()), expected)

    def unexpected(self, row: int, expected: str) -> LoadError:
        return self.error(row, f"expected {expected}, but found {shown(' '.join(self.row(row)))}.")

    def ordinals(self, position: int, count: int) -> NDArray[np.int32]:
        """Node numbers from 1 to `count`, as ordinals."""
        return node_ordinals(self.column(position), count, self, np.arange(len(self)))

    def require_count(self, declared: int, where: str) -> None:
        if len(self) != declared:
            raise LoadError(
                f"{where}: {declared:,} links are declared, but the file has {len(self):,}. "
                "If the file was cut short, copy it again; else correct the count."
            )


def node_ordinals(cells: Cells, count: int, rows: Rows, owners: NDArray[Any]) -> NDArray[np.int32]:
    """Cells that hold node numbers, as ordinals. `owners` has the row of each cell."""
    readable = cells
    if cells.null_count or not all_digits(cells) or (pc.max(pc.binary_length(cells)).as_py() or 0) > 18:
        readable = pc.if_else(matches(cells, "^[0-9]{1,18}$"), cells, "0")
    numbers = np.asarray(readable.cast(pa.int64()))
    wrong = (numbers < 1) | (numbers > count)
    if wrong.any():
        position = int(wrong.argmax())
        raise rows.error(
            int(owners[position]),
            f"expected a node number from 1 to {count:,}, but found {shown(cells[position].as_py() or '')}.",
        )
    return np.asarray(numbers - 1, dtype=np.int32)


def whole_number(text: str, where: str) -> int:
    """A count that a header declares."""
    if not (text.isascii() and text.isdigit() and len(text) <= limits.NUMBER_DIGITS):
        raise LoadError(f"{where}: expected a count, but found {shown(text)}.")
    return int(text)


def prefixed(prefix: str, cells: Cells) -> Cells:
    return pc.utf8_replace_slice(cells, 0, 0, prefix) if prefix else cells


def blank_as_null(cells: Cells) -> Cells:
    blank = pc.equal(pc.binary_length(cells), 0)
    return pc.if_else(blank, pa.scalar(None, cells.type), cells) if pc.any(blank).as_py() else cells
