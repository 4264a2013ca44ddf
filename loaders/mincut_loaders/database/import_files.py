"""The files from which Neo4j's bulk importer makes the database that a load would have made."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
from numpy.typing import NDArray

from ..cypher import quote, statement
from ..errors import LoadError, shown
from ..records import objects
from .payload import Columns, Payload
from .plan import finished_state

ARGUMENTS = "import.args"
CONSTRAINTS = "constraints.cypher"

# The importer's name for each type, and Arrow's.
_TYPES = {
    int: ("long", pa.int64()),
    float: ("double", pa.float64()),
    bool: ("boolean", pa.bool_()),
    str: ("string", pa.string()),
    list: ("string[]", pa.string()),
}
_SEPARATOR = "\x1f"
# The importer gives other characters a meaning, and has no way to quote them.
_NAME = re.compile(r"\w([\w .\-/%]*[\w.\-/%])?")
_REMEDY = "Use an ordinary load."


def write_import_files(
    folder: Path, payload: Payload, label: str, type: str, key: str, *, stores_records: bool = False
) -> None:
    """Write tables, the importer's arguments, and the statements to run after it.

    `stores_records` says that the database has Community Edition's format. A node's number in the files can
    then be its internal id, which spares the importer a table of them.
    """
    for name in (label, type, key, *payload.nodes, *payload.links):
        if not _NAME.fullmatch(name):
            raise LoadError(f"Neo4j's importer cannot take the name {shown(name)}. {_REMEDY}")
    count = len(payload.keys)
    state = {"label": label, "type": type, **finished_state(payload, key)}
    nodes, numbers = _numbered_in_order(
        list(_typed_tables({":ID": np.arange(count)}, {key: payload.keys, **payload.nodes}))
    )
    ends = {":START_ID": numbers[payload.sources], ":END_ID": numbers[payload.targets]}
    state_columns = {name: objects([value]) for name, value in state.items()}
    groups = {
        "nodes": (f"--nodes={label}", nodes),
        "state": ("--nodes=MinCutLoad", _typed_tables({":ID": np.array([count])}, state_columns)),
        "links": (f"--relationships={type}", _typed_tables(ends, payload.links)),
    }
    arguments = [f"--id-type={'actual' if stores_records else 'integer'}", "--array-delimiter=U+001F"]
    has_line_breaks = False
    for title, (flag, tables) in groups.items():
        for place, table in enumerate(tables):
            pyarrow.csv.write_csv(table, folder / f"{title}-{place}.csv")
            # Newer releases refuse a name without a folder.
            arguments.append(f"{flag}=./{title}-{place}.csv")
            has_line_breaks = has_line_breaks or any(map(_breaks_lines, table.columns))
    # With them the importer reads on one thread.
    arguments += ["--multiline-fields=true"] if has_line_breaks else []
    (folder / ARGUMENTS).write_text("".join(f'"{word}"\n' for word in arguments), encoding="utf-8")
    (folder / CONSTRAINTS).write_text(
        "".join(f"{text};\n" for text in constraints(label, key)), encoding="utf-8"
    )


def constraints(label: str, key: str) -> list[str]:
    """Those of a load, which the importer cannot make."""
    return [
        statement("load/constrain_key", label=quote(label), key=quote(key)),
        statement("load/constrain_state"),
    ]


def _numbered_in_order(tables: list[Any]) -> tuple[list[Any], NDArray[np.int32]]:
    """The nodes with numbers that rise from file to file, as internal ids must, and each one's number."""
    numbers = np.empty(sum(map(len, tables)), np.int32)
    renumbered, start = [], 0
    for table in tables:
        rising = np.arange(start, start + len(table))
        numbers[table[":ID"].to_numpy()] = rising
        renumbered.append(table.set_column(0, ":ID", pa.array(rising)))
        start += len(table)
    return renumbered, numbers


def _typed_tables(numbers: Columns, properties: Columns) -> Iterator[Any]:
    """A column has one type in a file, so rows whose values differ in type go to different files."""
    types = {name: _types(name, column) for name, column in properties.items()}
    mixed = pd.DataFrame({name: codes for name, (codes, found) in types.items() if len(found) > 1})
    groups: list[Any] = [slice(None)] if mixed.empty else list(mixed.groupby(list(mixed)).indices.values())
    for rows in groups:
        columns = {name: pa.array(column[rows]) for name, column in numbers.items()}
        if not len(next(iter(columns.values()))):
            return
        for name, (codes, found) in types.items():
            kind = found[codes[rows][0]]
            columns[f"{name}:{_TYPES[kind][0]}"] = _column(properties[name][rows], kind)
        yield pa.table(columns)


def _types(name: str, column: NDArray[Any]) -> tuple[NDArray[Any], list[type]]:
    """Each value's place among the column's types. A missing value suits any."""
    if column.dtype != object:
        return np.zeros(len(column), np.int8), [type(column.dtype.type().item())]
    kinds = set(map(type, column)) - {type(None)}
    if list in kinds or not kinds <= set(_TYPES):
        for value in column:
            if not (value is None or _is_importable(value)):
                raise LoadError(f"Neo4j's importer cannot take {shown(value)}, in {shown(name)}. {_REMEDY}")
    found = [kind for kind in _TYPES if kind in kinds] or [str]
    if len(found) == 1:
        return np.zeros(len(column), np.int8), found
    return np.array([0 if value is None else found.index(type(value)) for value in column]), found


def _is_importable(value: Any) -> bool:
    if isinstance(value, list):
        return all(isinstance(item, str) and item and _SEPARATOR not in item for item in value)
    return type(value) in _TYPES


def _column(values: NDArray[Any], kind: type) -> Any:
    if kind is list:
        values = objects(value if value is None else _SEPARATOR.join(value) for value in values)
    column = pa.array(values, _TYPES[kind][1])
    if kind is float and not pc.all(pc.is_finite(column)).as_py():
        # As Java spells them.
        return pc.replace_substring(
            pc.replace_substring(column.cast(pa.string()), "inf", "Infinity"), "nan", "NaN"
        )
    return column


def _breaks_lines(column: Any) -> bool:
    return column.type == pa.string() and bool(pc.any(pc.match_substring_regex(column, "[\r\n]")).as_py())
