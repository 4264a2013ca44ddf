"""CSV and TSV. Arrow reads a regular file; Python's csv module reads, or explains, any other."""

import csv
import io
import re
from collections.abc import Iterator
from functools import cache
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from .. import limits
from ..files import File
from ..numerals import all_match
from ..options import Options
from ..records import Records
from ..rows import Rows, blank_as_null
from ..text_table import (
    PREVIEW_ROWS,
    TextTable,
    commented_titles,
    is_header,
    link_records,
    table_start,
    title_notices,
)
from ..threads import side_by_side
from . import edgelist

Row = tuple[int, list[str]]

_DELIMITERS = "\t;|,"  # in a tie the comma loses, being the likeliest to stand inside a value
_EXCEL_HINT = re.compile(r'"?sep=([^\w"\n])"?[,;\t]*\n', re.ASCII | re.IGNORECASE)
_COMMENT = re.compile(r"[#%]+(\s|$)")


def read(file: File, options: Options) -> Records:
    return link_records(text_table(file, options), options)


def text_table(file: File, options: Options) -> TextTable:
    delimiter = options.delimiter or sniff(file.preview, options)
    if delimiter == " " or (delimiter is None and options.source is None and _is_spaced(file)):
        return edgelist.text_table(file, options)
    delimiter = delimiter or ","
    data = file.utf8()
    first_line = 2 if _EXCEL_HINT.match(file.preview) else 1
    head = list(islice(_rows(file, delimiter, first_line), PREVIEW_ROWS))
    preview = [(line, row) for line, row in head if not _is_comment(row)]
    if not preview:
        return TextTable(file.name, [], file.at)
    cells = [row for _, row in preview]
    start = table_start(cells, options)
    first_line, first = preview[start]
    table = _regular(file, data, delimiter, first_line, len(first)) or TextTable.of(
        Rows.of_lists(
            file.name, (row for row in _rows(file, delimiter, first_line) if not _is_comment(row[1]))
        )
    )
    if not is_header(first, options):
        comments = [row for line, row in head if line < first_line and _is_comment(row)]
        table.titles = commented_titles(comments, len(first), options)
    table.hints_at_commas = delimiter == ";"
    table.notices += title_notices(cells, start, options, file.at(first_line))
    return table


def sniff(preview: str, options: Options) -> str | None:
    """The mark that separates the fields, or None where most lines have none."""
    if hint := _EXCEL_HINT.match(preview):
        return hint[1]
    lines = [line for line in preview.split("\n", PREVIEW_ROWS)[:PREVIEW_ROWS] if line.strip()]
    lines = [line for line in lines if not _COMMENT.match(line)]
    for line in lines:
        for mark in _DELIMITERS:
            if mark in line and is_header([cell.strip(' "') for cell in line.split(mark)], options):
                return mark
    bare = [re.sub(r'"[^"]*"', "_", line).strip(" ") for line in lines]
    counts = {mark: sum(mark in line.rstrip(mark) for line in bare) for mark in _DELIMITERS}
    best = max(_DELIMITERS, key=lambda mark: counts[mark])
    return best if counts[best] and 2 * counts[best] >= len(lines) else None


def _is_spaced(file: File) -> bool:
    lines = [line for line in file.preview.split("\n") if line.strip()]
    return bool(lines) and all(len(line.split()) > 1 for line in lines)


def _is_comment(row: list[str]) -> bool:
    """A lone "#tag" or "# some words" is a comment; "#tag,other" is a link."""
    return row[0].startswith(("#", "%")) and (not any(row[1:]) or bool(re.match(r"[#%]+\s", row[0])))


def _offset(data: bytes, line: int) -> int:
    offset = 0
    for _ in range(line - 1):
        offset = data.find(b"\n", offset) + 1
    return offset


def _rows(file: File, delimiter: str, first_line: int) -> Iterator[Row]:
    """Each row that is not empty, from `first_line` on, with the line on which it starts."""
    stream = io.BytesIO(file.utf8())
    stream.seek(_offset(file.utf8(), first_line))
    # The csv module takes no space between a closing quote and the delimiter.
    mark = re.escape(delimiter)
    padded = re.compile(rf'((?:^|{mark}) *"(?:[^"]|"")*+") +(?={mark}|$)')
    lines = (padded.sub(r"\1", text) if '" ' in text else text for text in map(bytes.decode, stream))
    csv.field_size_limit(max(csv.field_size_limit(), limits.LINE_BYTES))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    line = first_line
    try:
        for row in reader:
            if len(row) > limits.COLUMNS:
                limits.check_shape(file.at(line), 1, len(row), len(row))
            cells = [cell.strip() for cell in row]
            if any(cells):
                yield line, cells
            line = first_line + reader.line_num
    except csv.Error as error:
        raise file.error(
            line,
            f"a quoted value is not closed as it should be ({error}). "
            'Close it just before the delimiter, and write a quote inside it as "".',
        ) from None


def _regular(file: File, data: bytes, delimiter: str, first_line: int, width: int) -> TextTable | None:
    """The table by way of Arrow, or None if it has anything that Arrow would read otherwise."""
    offset = _offset(data, first_line)
    body = pa.py_buffer(data).slice(offset)
    quoted = data.find(b'"', offset) >= 0
    if quoted and not _well_quoted(data[offset:], delimiter):
        return None
    titles = [str(position) for position in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(body),
            pyarrow.csv.ReadOptions(column_names=titles, block_size=limits.MIB),
            pyarrow.csv.ParseOptions(delimiter=delimiter, newlines_in_values=quoted),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(titles, pa.string()), check_utf8=False),
        )
    except pa.ArrowInvalid:
        return None
    columns = table.columns
    spaces = b" \t".replace(delimiter.encode(), b"")
    if quoted or not file.is_ascii or any(data.find(space, offset) >= 0 for space in spaces):
        columns = [pc.utf8_trim_whitespace(column) for column in columns]
    columns = side_by_side(blank_as_null, columns, len(table))
    marked = data.find(b"#", offset) >= 0 or data.find(b"%", offset) >= 0
    if marked and not all_match(columns[0], "^[^#%]"):
        return None
    if all(column.null_count for column in columns):
        filled = np.logical_or.reduce([np.asarray(column.is_valid()) for column in columns])
        columns = [column.filter(filled) for column in columns]

    @cache
    def where(row: int) -> str:  # lines are counted only when a message needs one
        return file.at(next(islice(_rows(file, delimiter, first_line), row, None))[0])

    return TextTable(file.name, columns, where)


def _well_quoted(body: bytes, delimiter: str) -> bool:
    """Whether quotes only ever enclose whole fields. Arrow lets an open quote swallow rows."""
    mark = f"\\x{ord(delimiter):02x}"
    cell = rf'(?:"(?:[^"]|"")*"|[^"{mark}\n]*)'
    return all_match(pa.array([body], pa.large_binary()), rf"\A{cell}(?:[{mark}\n]{cell})*\z")
