"""Text to numbers, with no digit lost and no separator guessed."""

import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from . import limits
from .capacities import Number
from .errors import LoadError, shown
from .spelling import option
from .threads import side_by_side

Cells = Any
"""An Arrow array of text, chunked or not, with null for each empty cell."""

_EXPONENT = r"(?:[eE][+-]?[0-9]{1,9})?"
_SPECIAL = r"(?i:inf|infinity|nan)|∞"
_SPACERS = " \u00a0\u202f\u2009'\u2019"
_SAFE_DIGITS = 15  # a decimal this short survives a float


def _spelling(point: str, separators: str) -> str:
    """A pattern for numbers with this decimal mark, whose thousands any one of `separators` may group."""
    # Groups of two, before the last of three, are the Indian way.
    grouped = "".join(
        rf"|[1-9][0-9]{{0,2}}(?:[{mark}][0-9]{{3}})+|[1-9][0-9]?(?:[{mark}][0-9]{{2}})+[{mark}][0-9]{{3}}"
        for mark in separators
    )
    digits = rf"(?:[0-9]+{grouped})(?:[{point}][0-9]*)?|[{point}][0-9]+"
    return rf"^[+-]?(?:(?:{digits}){_EXPONENT}|{_SPECIAL})$"


_PLAIN = _spelling(".", "")
_WITH_MARK = {".": _spelling(".", "," + _SPACERS), ",": _spelling(",", "." + _SPACERS)}
_is_plain = re.compile(_PLAIN).fullmatch
_fits_either_mark = re.compile("|".join(_WITH_MARK.values())).fullmatch


def looks_numeric(text: str) -> bool:
    """Whether `text` is a number by either decimal mark, or infinity."""
    return _fits_either_mark(text) is not None and text.lower() != "nan"


def parse(text: str) -> Number | str:
    """The number that `text` spells in the programmer's way, exactly; else the text itself."""
    plain = text.strip()
    if len(plain) > limits.NUMBER_DIGITS or not _is_plain(plain):
        return text
    if plain.lstrip("+-").isdigit():
        return int(plain)
    if len(plain) <= _SAFE_DIGITS and "e" not in plain.lower():
        return float(plain.replace("∞", "inf"))
    nearest, written = float(plain), Decimal(plain)
    return nearest if Decimal(repr(nearest)) == written else written


def matches(cells: Cells, pattern: str) -> NDArray[np.bool_]:
    """Which cells match; empty ones do not."""
    return np.asarray(pc.fill_null(pc.match_substring_regex(cells, pattern), False))


def spells_zero(cells: Cells, marks: str = ".") -> NDArray[np.bool_]:
    """Which cells are 0, with any of these decimal marks; empty ones are not."""
    return matches(cells, rf"^[+-]?(0+[{marks}]?0*|[{marks}]0+)([eE][+-]?[0-9]+)?$")


def all_match(cells: Cells, pattern: str) -> bool:
    """Whether every cell that is not empty matches. Most that fail do so at once."""
    return all(
        pc.all(pc.match_substring_regex(some, pattern), min_count=0).as_py() for some in (cells[:64], cells)
    )


def all_digits(cells: Cells) -> bool:
    return all(pc.all(pc.ascii_is_decimal(some), min_count=0).as_py() for some in (cells[:64], cells))


def all_numeric(cells: Cells) -> bool:
    return all_digits(cells) or all_match(cells, "|".join(_WITH_MARK.values()))


def exact(cells: Cells) -> NDArray[Any]:
    """Plainly spelled cells as int64, float64 or objects, masked where empty.

    A cell that is no number stays text, for the caller to refuse.
    """
    numbers = _cast(cells)
    if numbers is None:
        values = [parse(text or "0") for text in cells.to_pylist()]
        numbers = np.ma.array(values, mask=np.asarray(cells.is_null()), dtype=object)
    return numbers


def _cast(cells: Cells) -> NDArray[Any] | None:
    """By way of Arrow; None unless that reads every cell, and without loss."""
    filled = pc.fill_null(cells, "0") if cells.null_count else cells
    halves = filled[: len(cells) // 2], filled[len(cells) // 2 :]
    whole = all(side_by_side(all_digits, halves, len(cells))) or all_match(cells, "^[-+]?[0-9]+$")

    def cast_half(half: Cells) -> NDArray[Any] | None:
        try:
            numbers = half.cast(pa.int64() if whole else pa.float64())
        except pa.ArrowInvalid:
            return None
        return np.asarray(numbers) if whole or _is_lossless(half, numbers) else None

    upper, lower = side_by_side(cast_half, halves, len(cells))
    if upper is None or lower is None:
        return None
    gaps = np.asarray(cells.is_null()) if cells.null_count else False
    return np.ma.array(np.concatenate([upper, lower]), mask=gaps)


def _is_lossless(cells: Cells, floats: Any) -> bool:
    """Whether each float's shortest decimal is the number that its cell spells."""
    size = np.abs(np.asarray(floats))
    ordinary = (size > 1e-300) & (size < 2**53)
    doubtful = ~ordinary | (np.asarray(pc.binary_length(cells)) > _SAFE_DIGITS)
    if not doubtful.any():
        return True
    texts = cells.filter(doubtful)
    same = np.asarray(pc.equal(texts, floats.filter(doubtful).cast(texts.type)))
    for text in pc.unique(texts.filter(~same | (size[doubtful] >= 2**53))).to_pylist():
        number = parse(text)
        if not (isinstance(number, float) or (isinstance(number, int) and abs(number) <= 2**53)):
            return False
    return True


class NumberStyle:
    """Which of '.' and ',' a table uses as its decimal mark, the other one grouping thousands."""

    def __init__(self, given: str | None, columns: Iterable[Cells], *, hints_at_commas: bool) -> None:
        """Where the file `hints_at_commas` as its decimal mark, even 1.234 is in doubt."""
        self._given = given
        self._columns = list(columns)
        self._hints_at_commas = hints_at_commas
        self._evidence: set[str] | None = None

    def numbers(self, cells: Cells, where: Callable[[int], str]) -> NDArray[Any]:
        """Like `exact`, for cells as people write them. Refuses what could be read two ways."""
        is_plain = (
            self._given == "." or (self._given is None and not self._hints_at_commas) or all_digits(cells)
        )
        if is_plain and (numbers := _cast(cells)) is not None:
            return numbers
        fits = {mark: matches(cells, pattern) for mark, pattern in _WITH_MARK.items()}
        mark = self._given or self._mark(cells, fits, where)
        other = "," if mark == "." else "."
        if (misfits := fits[other] & ~fits[mark]).any():
            row = int(misfits.argmax())
            cause = f"{option('decimal', mark)} was given" if self._given else f"other rows use {mark!r}"
            raise LoadError(
                f"{where(row)}: {shown(cells[row].as_py())} has {other!r} as its decimal mark, "
                f"but {cause}. Write all numbers one way."
            )
        bare = pc.replace_substring_regex(cells, f"[{other}{_SPACERS}]", "")
        return exact(pc.if_else(fits[mark], pc.replace_substring(bare, ",", "."), cells))

    def doubts(self, cells: Cells) -> list[str]:
        """A notice for 12.000 beside 40: a program that writes the one as a decimal writes 40.000."""
        if (
            self._given
            or self._hints_at_commas
            or not all_match(cells, r"^(?:[0-9]{1,3}|[1-9][0-9]{0,2}\.[0-9]{3})$")
        ):
            return []
        padded = matches(cells, r"\...0$")
        if not padded.any() or all_match(cells, r"\."):
            return []
        text = cells[int(padded.argmax())].as_py()
        return [
            f"{shown(text)} was read as {float(text):g}, but could be {text.replace('.', '')}. "
            f"Pass {option('decimal', '.')} to confirm that, or {option('decimal', ',')}."
        ]

    def _mark(self, cells: Cells, fits: dict[str, NDArray[np.bool_]], where: Callable[[int], str]) -> str:
        points, commas = int(fits["."].sum()), int(fits[","].sum())
        if (fits["."] != fits[","]).any():
            return "." if points >= commas else ","
        doubtful = fits["."] & matches(cells, "[.,]" if self._hints_at_commas else ",")
        if not doubtful.any():
            return "."
        if len(evidence := self._marks_elsewhere()) == 1:
            return next(iter(evidence))
        row = int(doubtful.argmax())
        text = cells[row].as_py()
        raise LoadError(
            f"{where(row)}: {shown(text)} could be {text.replace(',', '.')} or "
            f"{re.sub('[.,]', '', text)}. Say which mark is the decimal one: "
            f"pass {option('decimal', '.')} or {option('decimal', ',')}."
        )

    def _marks_elsewhere(self) -> set[str]:
        if self._evidence is None:
            self._evidence = set()
            for cells in self._columns:
                fitting = [mark for mark, pattern in _WITH_MARK.items() if all_match(cells, pattern)]
                if len(fitting) == 1:
                    self._evidence.update(fitting)
        return self._evidence
