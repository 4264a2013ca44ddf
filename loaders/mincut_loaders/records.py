"""What a format's reader hands over: nodes and links as found, before any option is applied."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import limits
from .errors import LoadError, shown
from .numbering import number_ends
from .numerals import Cells, NumberStyle
from .options import Options
from .spelling import option

Column = Any
"""Either `Cells`, whose type is still to be found, or a pandas Series of typed values."""

Where = Callable[[int], str]
"""The place of a row, to open a message: "lines.csv, line 7"."""


@dataclass
class Attributes:
    """The columns that describe nodes, or links."""

    columns: dict[Any, Column] = field(default_factory=dict)
    where: Where | None = None
    number_style: NumberStyle = field(default_factory=lambda: NumberStyle(".", (), hints_at_commas=False))


@dataclass
class Records:
    ids: NDArray[np.object_]
    sources: NDArray[np.int32]
    targets: NDArray[np.int32]
    links: Attributes = field(default_factory=Attributes)
    nodes: Attributes = field(default_factory=Attributes)
    undirected: bool | NDArray[np.bool_] | None = None
    """What the source states, for all links or for each; None where it does not say."""
    value_column: str | None = None
    """The column that the format itself defines as a link's value."""
    explains_unit_capacity: bool = False
    """Whether the reader has a notice of its own on why each link counts 1."""
    id_prefixes: dict[str, str] = field(default_factory=dict)
    """What was put before the ids of each id space, for node files to do the same."""
    notices: list[str] = field(default_factory=list)

    def note_unstated_direction(self, name: str, options: Options) -> None:
        """For formats whose files are meant to state it."""
        if self.undirected is None and options.directed is None and len(self.sources):
            self.notices.append(
                f"{name} does not say whether its links are directed, so it was read as undirected. "
                f"Pass {option('directed', True)} or {option('directed', False)}."
            )


def objects(items: Iterable[Any]) -> NDArray[np.object_]:
    """An object array of one dimension, even where the items are tuples."""
    return np.fromiter(items, dtype=object)


def are_ids(values: list[Any]) -> bool:
    """Whether nodes can go by these values: each has one, and no two share it."""
    are_usable = all(value is not None and isinstance(value, Hashable) for value in values)
    return are_usable and len(set(values)) == len(values)


def numbered_ids(count: int, prefix: str = "") -> NDArray[np.object_]:
    """The ids of a format that counts its nodes from 1."""
    return objects(f"{prefix}{number}" for number in range(1, count + 1))


def at_lines(name: str, lines: Sequence[int] | NDArray[Any], unit: str = "line") -> Where:
    return lambda row: f"{name}, {unit} {lines[row]}"


def links_between(sources: Cells, targets: Cells, where: Where) -> Records:
    """Records for links between ids in text. Nodes are numbered in the order of first mention."""
    for end, cells in (("source", sources), ("target", targets)):
        if cells.null_count:
            row = int(np.asarray(cells.is_null()).argmax())
            raise LoadError(f"{where(row)}: the link has no {end}. Fill it in, or remove the row.")
    return Records(*number_ends(sources, targets), links=Attributes(where=where))


def unique_ordinals(ids: Iterable[Any], where: Where) -> dict[Any, int]:
    """The position of each declared id. An id that is missing or declared twice is refused."""
    positions: dict[Any, int] = {}
    for position, node in enumerate(ids):
        if node is None:
            raise LoadError(f"{where(position)}: the node has no id. Give it one.")
        if positions.setdefault(node, position) != position:
            raise LoadError(
                f"{where(position)}: the node {shown(node)} is declared a second time. "
                "Give each node an id of its own."
            )
    return positions


def columns_of(rows: Sequence[Mapping[Any, Any]], where: str) -> dict[Any, Column]:
    """Typed columns from one mapping a row, with None where a row lacks the name."""
    names = dict.fromkeys(name for row in rows for name in row)
    limits.check_shape(where, len(rows), len(names), sum(map(len, rows)))
    return {name: object_column(row.get(name) for row in rows) for name in names}


def object_column(values: Iterable[Any]) -> Column:
    return pd.Series(objects(values), dtype=object)
