"""A pandas table with one row a link. Arrow tables and lists are read as one too."""

from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from .. import attributes, doubts, ends, matrices, names, numbering
from ..errors import LoadError, shown
from ..options import Options
from ..records import Attributes, Column, Records, Where, object_column, objects

_NAME = "The table"


def read(frame: pd.DataFrame, options: Options) -> Records:
    columns = columns_by_name(frame)
    if not columns and frame.empty and frame.index.nlevels == 1:
        return Records(objects(()), np.empty(0, dtype=np.int32), np.empty(0, dtype=np.int32))

    def row_label(row: int) -> str:
        return f"{_NAME}, row {shown(frame.index[row])}"

    matrix = as_matrix(frame, options)
    matrices.refuse_certain(matrix, _NAME)
    where: Where = row_label
    is_unnamed = list(columns) == list(range(len(columns))) and len(columns) >= 2
    levels = _levels(frame.index, columns)
    if found := _ends_in_index(columns, levels, options):
        columns = levels | columns
    elif is_unnamed:
        found = ends.by_position(columns, options, _NAME)
    else:
        with matrices.offered(matrix):
            found = ends.by_name(columns, options, _NAME)
        columns, where = ends.without_units_row(columns, found, where)
    records = links_between(columns.pop(found.source), columns.pop(found.target), where)
    records.links.columns = columns
    about_ends = matrices.notices(matrix, _NAME, found[:2]) or found.notices
    records.notices += [*about_ends, *doubts.total_row(records)]
    if is_unnamed and list(columns) == [2] and not isinstance(options.capacity, int):
        records.links.columns = {"weight" if columns[2].dtype.kind in "iuf" else 2: columns[2]}
    return records


def read_matrix(frame: pd.DataFrame) -> Records:
    """For a table with a row and a column for each node."""
    if _is_labelled_twice(frame):
        frame = frame[list(frame.index)]
    elif frame.shape[1] == frame.shape[0] + 1:
        return read_matrix(_with_first_column_as_index(frame))
    elif frame.shape[0] != frame.shape[1] or not (_is_counted(frame.index) or _is_counted(frame.columns)):
        matrices.require(None, _NAME)
    values = [list(map(attributes.as_capacity, attributes.as_list(each))) for _, each in frame.items()]
    entries = np.column_stack([objects(column) for column in values]) if values else np.empty((0, 0))
    rows, columns = np.nonzero((entries != None) & (entries != 0))  # noqa: E711
    kept, is_symmetric = matrices.link_positions(rows, columns, entries[rows, columns])
    rows, columns = rows[kept], columns[kept]
    ids = (frame.columns if _is_counted(frame.index) else frame.index).tolist()
    records = matrices.records_of(
        ids, rows, columns, Attributes({"weight": object_column(entries[rows, columns])})
    )
    records.undirected = is_symmetric
    return records


def links_between(sources: Column, targets: Column, where: Where) -> Records:
    """Records for links between ids of any type. Nodes are numbered in the order of first mention."""
    for end, column in (("source", sources), ("target", targets)):
        if (gaps := column.isna().to_numpy()).any():
            raise LoadError(
                f"{where(int(gaps.argmax()))}: the link has no {end}. Fill it in, or drop the row. "
                "If pandas took a name such as NA for a gap, pass the file's path instead."
            )
    return Records(*_numbered(sources, targets), links=Attributes(where=where))


def _numbered(sources: Column, targets: Column) -> numbering.Numbered:
    is_alike, dtype = sources.dtype == targets.dtype, sources.dtype
    if is_alike and isinstance(dtype, pd.StringDtype) and dtype.storage != "python":
        return numbering.number_ends(pa.array(sources), pa.array(targets))
    plain = is_alike and dtype.kind in "iuf"
    columns = [end.to_numpy(dtype=None if plain else object) for end in (sources, targets)]
    if columns[0].dtype.kind in "iu":
        return numbering.number_integers(*columns)
    try:
        codes, ids = pd.factorize(np.column_stack(columns).ravel())
    except TypeError as error:
        raise LoadError(
            f"The links' ends cannot be node ids: {error}. Use text, numbers or tuples."
        ) from None
    return ids.astype(object), codes[0::2].astype(np.int32), codes[1::2].astype(np.int32)


def columns_by_name(frame: pd.DataFrame) -> dict[Any, Column]:
    """Names of several levels are joined: ("capacity", "sum") becomes "capacity_sum"."""
    titles = frame.columns
    if titles.nlevels > 1:
        titles = pd.Index(["_".join(str(part) for part in title if part != "") for title in titles])
    if titles.has_duplicates:
        twice = titles[titles.duplicated()][0]
        raise LoadError(f"The table has two columns named {shown(twice)}. Rename one of them.")
    found = (_with_gaps(column.reset_index(drop=True)) for _, column in frame.items())
    return dict(zip(titles, found, strict=True))


def _with_gaps(column: Column) -> Column:
    """In pandas NaN marks a gap, so it becomes one here."""
    if not column.hasnans:
        return column
    if column.dtype in (np.float64, np.float32):
        return column.astype("Float64" if column.dtype == np.float64 else "Float32")
    return column.where(column.notna(), None) if column.dtype == object else column


def _levels(index: "pd.Index[Any]", columns: dict[Any, Column]) -> dict[Any, Column]:
    """The levels of the index as columns, unless it only labels the rows."""
    if index.nlevels == 1 and index.name is None:
        return {}
    titles = [f"level_{level}" if name is None else name for level, name in enumerate(index.names)]
    return {
        title: pd.Series(index.get_level_values(level))
        for level, title in enumerate(titles)
        if title not in columns
    }


def _ends_in_index(
    columns: dict[Any, Column], levels: dict[Any, Column], options: Options
) -> ends.Ends | None:
    """The ends, where at least one is a level of the index, as after `groupby` or in OSMnx."""
    if not levels:
        return None
    if given := [name for name in (options.source, options.target) if name is not None]:
        are_columns = all(names.find(name, columns) is not None for name in given)
        if are_columns and (
            len(given) == 2 or has_named_ends(columns) or not has_named_ends(levels | columns)
        ):
            return None
        return ends.by_name(levels | columns, options, _NAME)
    if names.end_pairs(list(columns)) and not has_named_ends(levels):
        return None
    own = _unnamed_rivals(columns, options)
    if own and ends.shared_count(*(columns[title] for title in own)):
        return None
    if has_named_ends(levels):
        found = ends.by_name(levels, options, _NAME)
        is_beaten = has_named_ends(columns) and not ends.shared_count(*(levels[title] for title in found[:2]))
        return None if is_beaten else found
    if has_named_ends(columns):
        return None
    if has_named_ends(levels | columns):
        return ends.by_name(levels | columns, options, _NAME)
    if len(levels) == 2 and (not own or ends.shared_count(*levels.values())):
        return ends.by_name(levels, options, _NAME)
    return None


def has_named_ends(columns: Collection[Any]) -> bool:
    return bool(names.end_pairs(list(columns)) or names.end_pairs(list(columns), by_marks=True))


def _unnamed_rivals(columns: dict[Any, Column], options: Options) -> tuple[Any, Any] | None:
    """The two columns that would be the ends if the table had no index, if they can be nodes."""
    try:
        pair = names.ends(list(columns), None, None, options.capacity, _NAME)
    except LoadError:
        return None
    are_measures = any(columns[title].dtype.kind in "fMmb" for title in pair)
    return None if are_measures and not has_named_ends(columns) else pair


def as_matrix(frame: pd.DataFrame, options: Options) -> matrices.Matrix | None:
    """The matrix that the table would be, if its shape allows for one."""
    height, width = frame.shape
    if width < max(height, 2) or not matrices.may_be_matrix(height, width, options):
        return None
    cells = np.array([attributes.as_texts(column) for _, column in frame.items()], object).T
    if _is_labelled_twice(frame) and not _is_counted(frame.index):
        return matrices.Matrix(None, cells, is_labelled_twice=True)
    if frame.index.nlevels > 1 or frame.columns.nlevels > 1:
        return None
    titles = [] if _is_counted(frame.columns) else [objects(map(str, frame.columns))]
    return matrices.laid_out(np.vstack([*titles, cells]))


def _is_labelled_twice(frame: pd.DataFrame) -> bool:
    return frame.index.is_unique and len(frame) == frame.shape[1] and set(frame.index) == set(frame.columns)


def _is_counted(labels: "pd.Index[Any]") -> bool:
    return list(labels) == list(range(len(labels)))


def _with_first_column_as_index(frame: pd.DataFrame) -> pd.DataFrame:
    """A file's header gives text, where its first column may give numbers."""
    frame = frame.set_index(frame.columns[0])
    label_of = {str(label): label for label in frame.index}
    if all(str(title) in label_of for title in frame.columns):
        return frame.rename(columns=lambda title: label_of[str(title)])
    if not frame.columns.equals(pd.RangeIndex(1, len(frame) + 1)):
        matrices.require(None, _NAME)
    return frame.set_axis(frame.index, axis="columns")
