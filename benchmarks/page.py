"""Puts a benchmark's new figures into docs/performance.md.

A benchmark prints all that it measured, with its targets. The page shows less: its text stays as it is,
and each of its tables is some rows and columns of a printed table in the section of the same title. To show
one more row or column, add its label to the page, and publish.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import takewhile

Row = list[str]

_TABLE = re.compile(r"^\|.*\|(?:\n\|.*\|)+$", re.MULTILINE)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def refreshed(page: str, title: str, printed: str) -> str:
    """The page, with the tables of its section `title` filled from those in `printed`."""
    section = re.search(rf"^## {re.escape(title)}\n.*?(?=^## |\Z)", page, re.MULTILINE | re.DOTALL)
    if section is None:
        raise ValueError(f"The page has no section {title!r}. Add one, with the table that it should show.")
    measured = [_parsed(text) for text in _TABLE.findall(printed)]
    filled = _TABLE.sub(lambda shown: _filled(*_parsed(shown[0]), measured), section[0])
    return page[: section.start()] + filled + page[section.end() :]


def _parsed(text: str) -> tuple[Row, list[Row]]:
    header, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in text.splitlines())
    return header, rows


def _filled(header: Row, rows: list[Row], measured: list[tuple[Row, list[Row]]]) -> str:
    sources = [(columns, lines) for columns, lines in measured if set(header) <= set(columns)]
    if len(sources) != 1:
        raise ValueError(f"{len(sources)} printed tables have the page's columns {header}; one must.")
    columns, lines = sources[0]
    candidates = [[line[columns.index(name)] for name in header] for line in lines]
    return table(header, [_successor(row, candidates) for row in rows])


def _successor(row: Row, candidates: list[Row]) -> Row:
    """A row's labels come first, so its new form is the one that agrees with it for longest."""

    def agreement(candidate: Row) -> int:
        return sum(takewhile(bool, map(str.__eq__, row, candidate)))

    longest = max(map(agreement, candidates), default=0)
    best = [candidate for candidate in candidates if agreement(candidate) == longest]
    if not longest or len(best) > 1:
        raise ValueError(f"No single printed row fits the page's row {row}. Correct its labels.")
    return best[0]
