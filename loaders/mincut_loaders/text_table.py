"""A table of text as people lay it out: where it starts, whether it has a header, what is where."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from . import directions, doubts, ends, matrices, names
from .errors import LoadError, shown
from .formats import apoc_csv, neo4j_admin
from .numerals import Cells, NumberStyle, all_match, all_numeric, looks_numeric
from .options import AUTO, Options
from .records import Records, Where, links_between
from .rows import Rows
from .spelling import option

PREVIEW_ROWS = 200
_TITLE_ROWS = 20
_ARROW = f"^(?:{'|'.join(map(re.escape, directions.ARROWS))})$"


@dataclass
class TextTable:
    """Columns of text whose first row may be a header."""

    name: str
    columns: list[Cells]
    where: Where
    widths: NDArray[Any] | None = None
    """The number of fields in each row, where rows may differ."""
    titles: list[str] | None = None
    """Column names that stood in a comment above the table."""
    hints_at_commas: bool = False
    """Whether the file hints at decimal commas."""
    notices: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, rows: Rows) -> TextTable:
        return cls(rows.name, rows.columns(), rows.where, rows.widths)

    def first_row(self) -> list[str]:
        return [column[0].as_py() or "" for column in self.columns]

    def grid(self) -> matrices.Grid:
        """All cells, below the titles if those stood in a comment."""
        cells = np.column_stack([column.to_numpy(zero_copy_only=False) for column in self.columns])
        return cells if self.titles is None else np.vstack([np.array(self.titles, object), cells])

    def split_header(self) -> tuple[dict[str, Cells], Where]:
        """The columns by name, and the places of the rows below the header."""
        if self.titles is not None:
            titles, columns, where = self.titles, self.columns, self.where
        else:
            titles, columns = self.first_row(), [column[1:] for column in self.columns]
            where = lambda row: self.where(row + 1)  # noqa: E731
        width = max((i + 1 for i, title in enumerate(titles) if title), default=0)
        for column in columns[width:]:
            if column.null_count < len(column):
                row = pc.index(column.is_valid(), True).as_py()
                raise LoadError(
                    f"{where(row)}: {shown(column[row].as_py())} stands beyond the header's "
                    f"{width} columns. Put a value that holds the delimiter in double quotes, "
                    "or name the column."
                )
        named: dict[str, Cells] = {}
        for position, (title, column) in enumerate(zip(titles[:width], columns, strict=False), 1):
            if title in named:
                raise LoadError(f"{self.where(0)}: two columns are named {shown(title)}. Rename one of them.")
            if title or column.null_count < len(column):
                named[title or f"column{position}"] = column
        return named, where


def _filled(row: Sequence[str]) -> int:
    """How many cells are not empty."""
    return sum(map(bool, row))


def is_header(row: Sequence[str], options: Options) -> bool:
    """Whether a row names its columns beyond doubt."""
    keys = {names.folded(cell) for cell in row if cell}
    given = [names.folded(name) for name in (options.source, options.target) if name is not None]
    if len(keys) < 2:
        return False
    if given and keys.issuperset(given):
        return True
    if neo4j_admin.is_header(row):
        return True
    numeric = sum(map(looks_numeric, row))
    # "source,sink,5" is a link of a flow network; "from,to,capacity,2024" is a header.
    return bool(names.end_pairs(row)) and (not numeric or len(keys) - numeric > 2)


def table_start(rows: Sequence[Sequence[str]], options: Options) -> int:
    """How many of the first rows are a title."""
    if options.header is not False:
        for position, row in enumerate(rows):
            if is_header(row, options) and not _links_above(rows, position):
                return position
            if position > _TITLE_ROWS and _filled(row) > 2 and looks_numeric(row[-1]):
                break  # this is data, so no header is still to come
    filled = list(map(_filled, rows))
    if not filled or max(filled) < 2:
        return 0
    usual = Counter(count for count in filled if count > 1).most_common(1)[0][0]
    for position, row in enumerate(rows):
        if options.header is not False and filled[position] >= usual and "capacity" in map(names.folded, row):
            return position
    # Above a table with no known header, only a lone phrase is taken for a title.
    return next(
        position
        for position, row in enumerate(rows)
        if filled[position] > 1 or looks_numeric(row[0]) or not row[0]
    )


def _links_above(rows: Sequence[Sequence[str]], position: int) -> bool:
    """Whether the rows above share nodes with the rest, so that "start end" is a link among them."""
    width = _filled(rows[position])
    above = {cell for row in rows[:position] if _filled(row) == width for cell in row[:2]}
    return any(cell and cell in above for row in rows[position:] for cell in row[:2])


def title_notices(rows: Sequence[Sequence[str]], start: int, options: Options, where: str) -> list[str]:
    """A notice if what was skipped above the table could have been a link."""
    if not start:
        return []
    width = _filled(rows[start])
    if is_header(rows[start], options) and all(_filled(row) != width for row in rows[:start]):
        return []
    if all(_filled(row) > 1 for row in rows[:start]):
        remedy = f"Pass {option('header', False)} if those rows are links."
    else:
        remedy = "If it is a link, separate its fields as those below are."
    return [
        f"{where}: the table was taken to start here, and what stands above for a title "
        f"({shown(' '.join(rows[0]).strip())}). {remedy}"
    ]


def commented_titles(comments: Sequence[Sequence[str]], width: int, options: Options) -> list[str] | None:
    """Column names in a comment, as SNAP and numpy.savetxt write them."""
    if options.header is None:
        for row in reversed(comments):
            titles = [row[0].lstrip("#% "), *row[1:]]
            titles = titles if titles[0] else titles[1:]
            known = is_header(titles, options) or "capacity" in map(names.folded, titles[2:])
            if len(titles) == width and known:
                return titles
    return None


def link_records(table: TextTable, options: Options) -> Records:
    if not table.columns:
        raise LoadError(f"{table.name} has no links and no header: it is empty, or all comments.")
    if len(table.columns) < 2:
        raise LoadError(
            f"{table.where(0)}: expected two ends of a link, but found {shown(table.first_row()[0])}. "
            f"If the fields are separated by an unusual mark, pass {option('delimiter', ...)}; "
            f"if this is no table, pass {option('format', ...)}."
        )
    if options.header is not False and options.source is None and apoc_csv.is_header(table.first_row()):
        below = [column[1:] for column in table.columns]
        style = NumberStyle(options.decimal, below, hints_at_commas=table.hints_at_commas)
        return apoc_csv.records(table.first_row(), below, table.where, style)
    matrix = None
    if matrices.may_be_matrix(
        len(table.columns[0]) + (table.titles is not None), len(table.columns), options
    ):
        matrix = matrices.laid_out(table.grid())
    matrices.refuse_certain(matrix, table.name)
    has_arrows = _has_arrows(table, options)
    has_header = not has_arrows and (table.titles is not None or _has_header(table, options))
    if has_header:
        columns, where = table.split_header()
        if options.source is None and options.target is None and neo4j_admin.is_header(columns):
            return neo4j_admin.link_records(columns, where, table.name)
        with matrices.offered(matrix):
            found = ends.by_name(columns, options, table.where(0))
        columns, where = ends.without_units_row(columns, found, where)
    else:
        columns, where = _unnamed_columns(table, has_arrows), table.where
        found = ends.by_position(columns, options, table.name)
    records = links_between(columns.pop(found.source), columns.pop(found.target), where)
    records.links.columns = columns
    records.links.number_style = NumberStyle(
        options.decimal, columns.values(), hints_at_commas=table.hints_at_commas
    )
    about_ends = matrices.notices(matrix, table.name, found[:2]) or found.notices
    records.notices = [*table.notices, *about_ends, *doubts.total_row(records)]
    after_ends = "column4" if has_arrows else "column3"
    if has_header:
        _refuse_second_header(records, found[:2], where)
    elif list(columns) == [after_ends] and _mostly_numeric(columns[after_ends]):
        _take_for_capacity(records, after_ends, table.name, options)
    if has_arrows:
        records.links.columns["direction"] = table.columns[1]
    return records


def _has_arrows(table: TextTable, options: Options) -> bool:
    """Whether the rows read "a -> b"."""
    is_open = options.source is None and options.target is None and not options.header
    if not is_open or len(table.columns) < 3 or table.titles is not None:
        return False
    return not table.columns[1].null_count and all_match(table.columns[1], _ARROW)


def _mostly_numeric(cells: Cells) -> bool:
    """Mostly, so that a slip among numbers is refused rather than turning them all into text."""
    sample = cells.drop_null()[:PREVIEW_ROWS].to_pylist()
    return bool(sample) and 2 * sum(map(looks_numeric, sample)) >= len(sample)


def _take_for_capacity(records: Records, title: str, table_name: str, options: Options) -> None:
    name = title if options.capacity == title else "weight"
    records.links.columns = {name: records.links.columns[title]}
    records.value_column = name
    if options.capacity is AUTO:
        position = "third" if title == "column3" else "last"
        records.notices.append(
            f"{table_name} has no header, so its {position} column was taken for the capacity. Pass "
            f"{option('capacity', 'weight')} to confirm that, or {option('capacity', None)} "
            "to count each link as 1."
        )


def _has_header(table: TextTable, options: Options) -> bool:
    if options.header is not None:
        return options.header
    row = table.first_row()
    if is_header(row, options):
        return True
    below = [column[1:] for column in table.columns]
    further = zip(row[2:], below[2:], strict=True)
    if any(names.like_capacity(cell) and _mostly_numeric(column) for cell, column in further):
        return True
    if any(pc.index(column, cell).as_py() >= 0 for column in below[:2] for cell in row[:2]):
        return False  # the first row's ends are nodes of other links
    if any(map(looks_numeric, row)):
        return False
    if any(cell and _mostly_numeric(column) for cell, column in zip(row, below, strict=True)):
        return True
    if any(map(names.like_capacity, row[2:])):
        return True
    # "node1 node2" is a header, unless the ids below look the same, as "node7" does.
    stem = names.folded(row[0])[:-1]
    others = [names.folded(cell) for cell in below[0][:PREVIEW_ROWS].to_pylist()]
    resembles = any(other.startswith(stem) and len(other) <= len(stem) + 3 for other in others)
    header = bool(names.end_pairs(row, by_marks=True)) and bool(others) and not resembles
    taken, other = ("a header", "a link") if header else ("a link", "a header")
    table.notices.append(
        f"{table.where(0)}: {shown(' '.join(row))} was taken for {taken}, but could be {other}. "
        f"Pass {option('header', True)} or {option('header', False)}."
    )
    return header


def _unnamed_columns(table: TextTable, has_arrows: bool) -> dict[str, Cells]:
    columns = list(table.columns)
    while len(columns) > 2 and columns[-1].null_count == len(columns[-1]):
        columns.pop()
    optional_capacity = len(columns) == 3 + has_arrows and all_numeric(columns[-1])
    if table.widths is not None and len(columns) > 2 and not optional_capacity:
        widths = table.widths.clip(max=len(columns))
        if (odd := widths != widths[0]).any():
            row = int(odd.argmax())
            raise LoadError(
                f"{table.where(row)}: the row has {widths[row]} fields, but the first has "
                f"{widths[0]}. Give each link a row of its own, and put names that hold a space "
                "or the delimiter in double quotes."
            )
    named = {f"column{position}": column for position, column in enumerate(columns, 1)}
    if has_arrows:
        del named["column2"]
    return named


def _refuse_second_header(records: Records, titles: tuple[str, str], where: Where) -> None:
    """Files that were joined repeat their header, which would pass for a link."""
    if (first := records.ids == titles[0]).any() and (second := records.ids == titles[1]).any():
        repeats = first[records.sources] & second[records.targets]
        mentions = first[records.sources] | second[records.targets]
        if repeats.any() and (repeats == mentions).all():
            raise LoadError(f"{where(int(repeats.argmax()))}: the header is repeated. Remove this row.")
