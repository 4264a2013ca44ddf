"""Rows of pairs written as CSV or Parquet, a block at a time."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from mincut.algorithms.arrays import INFINITE
from mincut.algorithms.flows.rows import Rows, gathered
from mincut.errors import InputError
from mincut.files import check_writable, replacing
from mincut.indexes.listing import Listing

_NEEDS_QUOTES = re.compile(r'[",\r\n]|^\s|\s$|^$')


def check_destination(path: Path) -> None:
    if path.suffix.lower() not in (".csv", ".parquet"):
        raise InputError(f"Cannot tell a format from the name {path.name!r}. End it with .csv or .parquet.")
    check_writable(path)


def write_file(listing: Listing, blocks: Iterable[Rows], path: Path) -> int:
    """Returns the number of rows. The file appears only once it is whole."""
    write = write_csv if path.suffix.lower() == ".csv" else _write_parquet
    with replacing(path) as stream:
        return write(listing, blocks, stream)


def write_csv(listing: Listing, blocks: Iterable[Rows], stream: BinaryIO) -> int:
    """Each id and each distinct value is turned into text once."""
    fields = pa.array([f"{_quoted(str(node))}," for node in listing.projection.ids.array], pa.large_string())
    stream.write(b"source,target,value\n")
    written = 0
    for rows in blocks:
        if not len(rows.targets):
            continue
        codes, distinct = pd.factorize(rows.values)
        values = pa.array([f"{listing.cap.number(units)}\n" for units in distinct.tolist()], fields.type)
        parts = fields.take(rows.row_sources), fields.take(rows.targets), values.take(codes)
        lines = pc.binary_join_element_wise(*parts, pa.scalar("", fields.type))
        _, offsets, text = lines.buffers()
        stream.write(text[: np.frombuffer(offsets, np.int64)[len(lines)]])
        written += len(lines)
    return written


def _write_parquet(listing: Listing, blocks: Iterable[Rows], stream: BinaryIO) -> int:
    import pyarrow.parquet as pq

    ids, value_type = _id_column(listing.projection.ids.array.tolist()), _value_type(listing)
    schema = pa.schema([("source", ids.type), ("target", ids.type), ("value", value_type)])
    written = 0
    with pq.ParquetWriter(stream, schema, compression="zstd") as writer:
        for rows in gathered(blocks):
            numbers = listing.cap.numbers(rows.values)
            values = numbers.astype(str if value_type == pa.string() else value_type.to_pandas_dtype())
            writer.write_table(
                pa.table([ids.take(rows.row_sources), ids.take(rows.targets), values], schema=schema)
            )
            written += len(values)
    return written


def _id_column(ids: list[Any]) -> Any:
    if ids and all(type(node) is int and -(2**63) <= node < 2**63 for node in ids):
        return pa.array(ids, pa.int64())
    return pa.array(list(map(str, ids)), pa.string())


def _value_type(listing: Listing) -> Any:
    """One type must hold every value. Only text holds infinity beside integers too large for a float."""
    problem, cap = listing.problem, listing.cap
    if not listing.projection.scale.integral:
        return pa.float64()
    nodes = problem.node_capacities if problem.node_capacities is not None else problem.capacities[:0]
    may_be_infinite = ((nodes if problem.cut == "nodes" else problem.capacities) == INFINITE).any()
    if not isinstance(cap.k, float) and (cap.units < INFINITE or not may_be_infinite):
        return pa.int64()
    finite = sum(int(units[units < INFINITE].sum()) for units in (problem.capacities, nodes))
    return pa.float64() if min(finite, cap.units) < 2**53 else pa.string()


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
