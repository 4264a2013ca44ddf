"""Tables that are adjacency matrices, with a row and a column for each node."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from . import names, numerals
from .errors import LoadError
from .options import Options
from .records import Attributes, Records, objects
from .spelling import option

Grid = NDArray[np.object_]
"""Cells of text by row and column, with None in the empty ones."""

_POSSIBLE, _LIKELY, _CERTAIN = 1, 2, 3


class Matrix(NamedTuple):
    labels: list[Any] | None
    entries: Grid
    is_labelled_twice: bool = False


def may_be_matrix(height: int, width: int, options: Options) -> bool:
    """Whether a table's size fits, with or without labels, and nothing says that it lists links."""
    return abs(height - width) <= 1 and options.source is None and options.target is None


def laid_out(grid: Grid) -> Matrix | None:
    """The matrix in a grid whose labels stand above it, at its left, at both or nowhere."""
    height, width = grid.shape
    top, left = grid[0].tolist(), grid[:, 0].tolist()
    # R leaves out the corner, and with it shifts the labels to the left.
    has_corner = not (top[0] and top[-1] is None)
    across = top[1:] if has_corner else top[:-1]
    is_corner_free = not has_corner or not numerals.looks_numeric(top[0] or "")
    if height == width > 2 and is_corner_free and _are_labels(across) and set(across) == set(left[1:]):
        column_of = {label: position for position, label in enumerate(across, 1)}
        return Matrix(left[1:], grid[1:, [column_of[label] for label in left[1:]]], is_labelled_twice=True)
    if height == width + 1 and _are_labels(top):
        return Matrix(top, grid[1:])
    if height == width - 1 and _are_labels(left):
        return Matrix(left, grid[:, 1:])
    return Matrix(None, grid) if height == width else None


def refuse_certain(matrix: Matrix | None, name: str) -> None:
    """For a table that is about to be read as links."""
    if _signs(matrix) >= _CERTAIN:
        raise LoadError(
            f"{name} is a matrix, with a row and a column for each node. Pass "
            f"{option('format', 'matrix')} to read it so, or name the ends' columns with "
            f"{option('source', ...)} and {option('target', ...)}."
        )


def notices(matrix: Matrix | None, name: str, ends: tuple[Any, Any]) -> list[str]:
    """For a table that was read as links between these two columns."""
    if _signs(matrix) < _LIKELY:
        return []
    return [
        f"{name} was read with one row a link, but it could be a matrix with a row and a column for each "
        f"node. Pass {option('format', 'matrix')} to read it so, or {option('source', ends[0])} and "
        f"{option('target', ends[1])} to confirm."
    ]


@contextmanager
def offered(matrix: Matrix | None) -> Iterator[None]:
    """Adds to a refusal that the table could be a matrix, if it could."""
    try:
        yield
    except LoadError as error:
        if not _signs(matrix):
            raise
        raise LoadError(f"{error} If it is a matrix, pass {option('format', 'matrix')}.") from None


def require(matrix: Matrix | None, name: str) -> Matrix:
    if matrix is None:
        raise LoadError(
            f"{name} is no square matrix, or its rows and columns have different labels. "
            "Give each node one row and one column."
        )
    return matrix


def is_zero(texts: NDArray[np.object_]) -> NDArray[np.bool_]:
    """Which cells stand for no link."""
    cells = pa.array(texts, pa.large_string())
    is_empty: NDArray[np.bool_] = np.asarray(cells.is_null())
    return is_empty | numerals.spells_zero(cells, marks=".,")


def link_positions(
    rows: NDArray[Any], columns: NDArray[Any], values: NDArray[Any]
) -> tuple[NDArray[np.intp], bool]:
    """Which of a matrix's entries are links, and whether it is symmetric. Then one triangle has them all."""
    by_row, by_column = np.lexsort((columns, rows)), np.lexsort((rows, columns))
    is_symmetric = all(
        (one[by_row] == other[by_column]).all()
        for one, other in ((rows, columns), (columns, rows), (values, values))
    )
    return (by_row[rows[by_row] <= columns[by_row]] if is_symmetric else by_row), is_symmetric


def records_of(ids: Sequence[Any], rows: NDArray[Any], columns: NDArray[Any], links: Attributes) -> Records:
    """`links` has the entries, as the column "weight"."""
    ends = rows.astype(np.int32), columns.astype(np.int32)
    return Records(objects(ids), *ends, links=links, value_column="weight")


def _signs(matrix: Matrix | None) -> int:
    """How sure it is that the table is this matrix. A few links can make a square of numbers by chance."""
    if matrix is None or not _is_numeric(matrix.entries):
        return 0
    labels, size = matrix.labels or [], len(matrix.entries)
    if matrix.is_labelled_twice:
        return _CERTAIN
    if not _can_be_nodes(labels):
        return 0
    entries = np.where(is_zero(matrix.entries.ravel()).reshape(size, size), "0", matrix.entries)
    is_symmetric, has_no_loops = (entries == entries.T).all(), (entries.diagonal() == "0").all()
    if is_symmetric and has_no_loops and size > 1:
        return _CERTAIN if size > 3 else _LIKELY
    has_titles = not all(map(numerals.looks_numeric, labels))
    is_likely = size > 3 + has_titles or (size > 2 and (is_symmetric or has_no_loops))
    return _LIKELY if is_likely else _POSSIBLE


def _are_labels(cells: list[Any]) -> bool:
    return None not in cells and len(set(cells)) == len(cells)


def _can_be_nodes(labels: list[str]) -> bool:
    """Labels on one side only could as well be a header, or a first link."""
    if all(map(numerals.looks_numeric, labels)):
        return any(labels == [str(start + each) for each in range(len(labels))] for start in (0, 1))
    return not names.end_pairs(labels) and "capacity" not in map(names.folded, labels)


def _is_numeric(entries: Grid) -> bool:
    return bool(entries.size) and numerals.all_numeric(pa.array(entries.ravel(), pa.large_string()))
