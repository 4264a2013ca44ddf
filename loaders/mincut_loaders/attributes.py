"""From a reader's columns to typed ones: capacities exactly, and the rest without loss."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from . import numerals
from .capacities import Values, as_number
from .errors import LoadError
from .records import Attributes, Column, object_column

# 007 and +41 are codes, and "nan" is a word: as numbers they would not be written back the same.
_CODE = r"^(?:\+|-?0[0-9]|-?(?i:nan))"


def is_text(column: Column) -> bool:
    """Whether the column is `Cells`, whose type is still to be found."""
    return not isinstance(column, pd.Series)


def is_missing(value: Any) -> bool:
    """Whether a value is one of the marks that pandas and numpy have for a gap."""
    return value is pd.NA or value is pd.NaT or (isinstance(value, float | np.floating) and value != value)


def is_number(value: Any) -> bool:
    """Whether a value is a number, in any of the forms that a capacity may take."""
    return as_number(as_capacity(value)) is not None


def has_values(column: Column) -> bool:
    if is_text(column):
        return bool(column.null_count < len(column))
    if column.dtype == object:
        return any(value is not None for value in column)
    return len(column) > 0


def as_list(column: Column) -> list[Any]:
    """Python values, with None in each gap. A narrow float becomes its own shortest decimal."""
    if is_text(column):
        return list(column.to_pylist())
    values: list[Any] = column.astype(object).tolist()
    for row in np.flatnonzero(column.array.isna()).tolist():
        values[row] = None
    if (narrow := _narrow_float(column.dtype)) is not None:
        return [None if value is None else float(str(narrow(value))) for value in values]
    return values


def as_texts(column: Column, limit: int | None = None) -> list[str | None]:
    """The first values as a file would spell them, with None in each gap."""
    if is_text(column):
        return as_list(column[:limit])
    return [
        None if value is None else str(value).removesuffix(".0" if isinstance(value, float) else "")
        for value in as_list(column.iloc[:limit])
    ]


def as_dicts(table: pd.DataFrame) -> list[dict[Any, Any]]:
    """Each row's attributes, without those that it lacks."""
    rows: list[dict[Any, Any]] = [{} for _ in range(len(table))]
    for name, column in table.items():
        for row, value in zip(rows, as_list(column), strict=True):
            if value is not None:
                row[name] = value
    return rows


def take(column: Column, rows: slice | NDArray[Any]) -> Column:
    if not is_text(column):
        return column.iloc[rows].reset_index(drop=True)
    return column[rows] if isinstance(rows, slice) else column.take(rows)


def rows_of(attributes: Attributes, rows: NDArray[Any]) -> Attributes:
    """Only these rows, each still knowing its place."""
    where = attributes.where
    return replace(
        attributes,
        columns={name: take(column, rows) for name, column in attributes.columns.items()},
        where=None if where is None else lambda row: where(int(rows[row])),
    )


def capacity_values(attributes: Attributes, name: Any) -> Values:
    """A column in the form that `capacities.checked` takes."""
    column = attributes.columns[name]
    if is_text(column):
        if numerals.all_match(column, "^(?i:true|false)$"):
            return [None if text is None else int(text.lower() == "true") for text in as_list(column)]
        return attributes.number_style.numbers(column, attributes.where or str)
    if column.dtype.kind in "iuf":
        if isinstance(column.dtype, np.dtype):
            return np.array(column)
        dtype = getattr(column.dtype, "numpy_dtype", None) or getattr(column.dtype, "subtype", None)
        return np.ma.array(column.to_numpy(dtype=dtype, na_value=0, copy=True), mask=column.isna())
    values: list[Any] = column.tolist() if column.dtype == object else as_list(column)
    return values if set(map(type, values)) <= {int, float} else list(map(as_capacity, values))


def capacity_list(attributes: Attributes, name: Any) -> list[Any]:
    """`capacity_values` as a list, with None in each gap."""
    values = capacity_values(attributes, name)
    if not isinstance(values, np.ndarray):
        return list(values)
    items, narrow = values.tolist(), _narrow_float(values.dtype)
    return [item if item is None or narrow is None else float(str(narrow(item))) for item in items]


def as_capacity(value: Any) -> Any:
    """Numeric text and Booleans as numbers, and blank text as a gap. All else stays, to be checked."""
    if isinstance(value, str):
        return numerals.parse(value) if value.strip() else None
    return int(value) if isinstance(value, bool | np.bool_) else value


def frame(attributes: Attributes, length: int, parsed: dict[Any, Values]) -> pd.DataFrame:
    """All columns, typed. `parsed` has those that `capacity_values` has already been through."""
    columns = {}
    for name, column in attributes.columns.items():
        if isinstance(values := parsed.get(name), list):
            columns[name] = _narrowed(object_column(values))
        elif not is_text(column):
            columns[name] = _narrowed(column)
        else:
            columns[name] = _inferred(column, attributes) if values is None else _numbers(values)
    table = pd.DataFrame(dict(enumerate(columns.values())), index=pd.RangeIndex(length), copy=False)
    # Names that are tuples must not become levels.
    return table.set_axis(pd.Index(list(columns), tupleize_cols=False), axis="columns")


def _narrow_float(dtype: Any) -> Any | None:
    """The type of a column's values, if they are floats of fewer than 64 bits."""
    if isinstance(dtype, pd.CategoricalDtype):
        dtype = dtype.categories.dtype
    elif isinstance(dtype, pd.ArrowDtype) and pa.types.is_dictionary(dtype.pyarrow_dtype):
        dtype = pd.ArrowDtype(dtype.pyarrow_dtype.value_type)
    dtype = getattr(dtype, "numpy_dtype", dtype)
    return dtype.type if isinstance(dtype, np.dtype) and dtype.kind == "f" and dtype.itemsize < 8 else None


def _inferred(cells: numerals.Cells, attributes: Attributes) -> Column:
    if numerals.all_numeric(cells) and not numerals.matches(cells, _CODE).any():
        try:
            numbers = attributes.number_style.numbers(cells, str)
        except LoadError:  # what could be read two ways stays as it was written
            pass
        else:
            if numbers.dtype != object or not numerals.all_digits(cells):
                return _numbers(numbers)
    return cells.cast(pa.large_string()).to_pandas()


def _numbers(values: Any) -> Column:
    data, gaps = np.ma.getdata(values), np.ma.getmaskarray(values)
    if data.dtype == object:
        return object_column(values.tolist())
    if not gaps.any():
        return pd.Series(data)
    masked = pd.arrays.IntegerArray if data.dtype.kind == "i" else pd.arrays.FloatingArray
    return pd.Series(masked(data, gaps))


def _narrowed(column: Column) -> Column:
    """Objects that are all of one plain type, as that type."""
    if column.dtype != object:
        return column
    kinds = set(map(type, column))
    gaps = type(None) in kinds
    dtypes: dict[type, Any] = {int: "Int64", float: "Float64", bool: "boolean"}
    kinds.discard(type(None))
    if len(kinds) != 1 or (kind := kinds.pop()) not in dtypes:
        return column
    try:
        return column.astype(dtypes[kind] if gaps else kind)
    except (OverflowError, TypeError):
        return column
