"""Reads a selection's nodes and links into columns, with their properties not yet judged."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from mincut.algorithms.common.arrays import Int64s
from mincut.db.hosts.base import Host, joined
from mincut.db.subgraph.budget import admit, admit_size
from mincut.db.subgraph.checksum import checksum
from mincut.db.subgraph.heap import piece_count, pieces_of, rows_a_piece
from mincut.db.subgraph.names import NodeIds, any_of
from mincut.db.subgraph.scope import Scope
from mincut.errors import InputError, MincutError, counted
from mincut.indexes.kind import Size
from mincut.indexes.layout import Columns
from mincut.options.selection import Selection
from mincut.options.spelling import spell
from mincut.progress import report
from mincut_loaders.cypher import quote

# However large the heap, since the client holds one piece as Python objects.
_LINKS_A_PIECE = 1_000_000


class ChangedMeanwhile(MincutError):
    def __init__(self) -> None:
        super().__init__("The graph was edited while mincut read it. Nothing was written; call again.")


class Wanted(NamedTuple):
    """What to read beside the ends of the links."""

    # False where each link counts 1, whatever its capacity.
    capacities: bool = True
    element_ids: bool = False
    # The database's own ids of the relationships, by which its log names them.
    link_ids: bool = False
    # The index that the graph belongs to, for messages.
    index_name: str | None = None


@dataclass(frozen=True, eq=False)
class Nodes:
    """By ordinal. The columns are "ids", the database's own, and where needed "values" and "cuttable"."""

    names: NodeIds
    columns: Columns

    @cached_property
    def index(self) -> "pd.Index[Any]":
        return pd.Index(self.columns["ids"])

    def ordinals(self, ids: Int64s) -> Any:
        """-1 for those that are not among these."""
        if not self.index.is_unique:
            raise ChangedMeanwhile
        return self.index.get_indexer(pd.Index(ids, copy=False)).astype(np.int32)


@dataclass(frozen=True, eq=False)
class Subgraph:
    """The links have "tails" and "heads" as ordinals, and the other columns of `link_expressions`.

    "values" holds the capacities, with None in their gaps, and is missing if nothing has one.
    """

    nodes: Nodes
    links: Columns

    @property
    def size(self) -> Size:
        return Size(len(self.nodes.names), len(self.links["tails"]))

    @cached_property
    def digest(self) -> tuple[int, int]:
        """Equal for two readings of the same entities, in whatever order."""
        ids = self.nodes.columns["ids"]
        links = {**self.links, "tails": ids[self.links["tails"]], "heads": ids[self.links["heads"]]}
        return rows_digest(self.nodes.columns), rows_digest(links)


def rows_digest(columns: Columns) -> int:
    """An element id adds nothing to the database's own id, and values that are all missing add nothing."""
    names = sorted(columns.keys() - {"elements"})
    if (
        "values" in names
        and columns["values"].dtype == object
        and all(each is None for each in columns["values"])
    ):
        names.remove("values")
    return checksum(columns[name] for name in names) if len(columns[names[0]]) else 0


def read_subgraph(
    host: Host, scope: Scope, wanted: Wanted, bytes_for: Callable[[Size], int] | None = None
) -> Subgraph:
    """With `bytes_for`, which gives what the caller needs beside the graph, one too large is refused."""
    if scope.config.query is not None:
        links = _read_query(host, scope, wanted)
        ends = np.unique(np.r_[links["tails"], links["heads"]])
        # Only running a query tells its size.
        if bytes_for:
            admit_size(host, Size(len(ends), len(links["tails"])), bytes_for)
        nodes = as_nodes(read_nodes(host, scope, ends), scope.config, wanted)
    else:
        bound = scope.size_bound(host)
        if bytes_for:
            admit(host, scope, bound, bytes_for)
        most = rows_a_piece(host, max(bound))
        nodes = as_nodes(_read_all_nodes(host, scope, piece_count(bound.nodes, most)), scope.config, wanted)
        # A piece of links is asked for by a list of nodes, which takes room too.
        pieces = max(piece_count(bound.relationships, _LINKS_A_PIECE), piece_count(max(bound), most))
        links = _read_links(host, scope, wanted, nodes.columns["ids"], pieces)
    return Subgraph(nodes, links_within(nodes, links))


def as_nodes(columns: Columns, config: Selection, wanted: Wanted) -> Nodes:
    if wanted.index_name is not None:
        remedy = f"is not in the graph of the index {wanted.index_name!r}. If it is new, commit it first."
    else:
        filtered = f" and {spell('node_filter')}" if config.node_filter else ""
        remedy = f"is not among those selected. Check {spell('node_labels')}{filtered}."
    return Nodes(NodeIds(columns.pop("elements"), remedy), columns)


def links_within(nodes: Nodes, links: Columns) -> Columns:
    """With ordinals for ends. This also drops links to nodes that were created after the nodes were read."""
    for end in "tails", "heads":
        links[end] = nodes.ordinals(links[end])
    inside = (links["tails"] >= 0) & (links["heads"] >= 0)
    return links if inside.all() else rows_of(links, inside)


def rows_of(columns: Columns, rows: Any) -> Columns:
    return {name: column[rows] for name, column in columns.items()}


def stacked(pieces: list[Columns]) -> Columns:
    """It empties the pieces, so that their memory is free as it goes."""
    if any("values" in piece for piece in pieces):
        for piece in pieces:
            piece.setdefault("values", np.full(len(next(iter(piece.values()))), None))
    return {name: joined([piece.pop(name) for piece in pieces]) for name in list(pieces[0])}


def read_nodes(host: Host, scope: Scope, among: Int64s) -> Columns:
    """Those of these nodes that are selected."""
    expressions = _node_expressions(scope.config)
    pieces = np.array_split(among, piece_count(len(among), rows_a_piece(host, len(among))))
    return stacked([collect(host, scope, "pull/nodes_among", expressions, nodes=piece) for piece in pieces])


def _read_all_nodes(host: Host, scope: Scope, count: int) -> Columns:
    report("reading nodes")
    expressions = _node_expressions(scope.config)
    nodes = stacked(
        [
            collect(host, scope, "pull/nodes", expressions, {"in_piece": condition}, mincut_piece=piece)
            for condition, piece in pieces_of("n", count)
        ]
    )
    # As one scan would have found them.
    return nodes if count == 1 else rows_of(nodes, np.argsort(nodes["ids"]))


def _node_expressions(config: Selection) -> dict[str, str]:
    expressions = {"ids": "id(n)", "elements": "elementId(n)"}
    if config.cut != "relationships" and config.node_capacity_property is not None:
        expressions["values"] = f"n.{quote(config.node_capacity_property)}"
    if config.cuttable_labels:
        expressions["cuttable"] = f"toInteger(n{any_of(config.cuttable_labels)})"
    return expressions


def link_expressions(scope: Scope, wanted: Wanted) -> dict[str, str]:
    config, expressions = scope.config, {"tails": "id(a)", "heads": "id(b)"}
    key = config.capacity_property if wanted.capacities and config.cut != "nodes" else None
    if config.query is not None:
        # A link without a relationship has the id -1, and empty text for its element id.
        expressions |= {"ids": "coalesce(id(r), -1)", "elements": "coalesce(elementId(r), '')"}
        expressions["joins_ends"] = (
            "toInteger(coalesce([startNode(r), endNode(r)] IN [[a, b], [b, a]], false))"
        )
        key = key if "capacity" in scope.query_columns else None
    else:
        expressions |= {"ids": "id(r)"} if wanted.link_ids else {}
        expressions |= {"elements": "elementId(r)"} if wanted.element_ids else {}
        key = key if isinstance(key, dict) or key in scope.property_keys else None
    if key is not None:
        expressions["values"] = scope.capacity(key)
    if isinstance(key, dict):
        # The type's place in the map.
        expressions["places"] = scope.by_type({type: str(place) for place, type in enumerate(key)}, "-1")
    if config.cuttable_types:
        expressions["cuttable"] = scope.by_type(dict.fromkeys(config.cuttable_types, "1"), "0")
    return expressions


def no_links(expressions: dict[str, str]) -> Columns:
    return dict.fromkeys(expressions.keys() - {"values"}, np.empty(0, np.int64))


def collect(
    host: Host,
    scope: Scope,
    name: str,
    expressions: dict[str, str],
    fragments: dict[str, str] | None = None,
    **parameters: Any,
) -> Columns:
    """Run a statement that returns a list for each expression. Only "values" may be null."""

    def collected(expressions: dict[str, str]) -> Columns:
        lists = ", ".join(f"collect({each}) AS {column}" for column, each in expressions.items())
        with host.filling_heap(_remedy(scope.config)):
            return scope.arrays(host, name, {**(fragments or {}), "lists": lists}, **parameters)

    columns = collected(expressions)
    if "values" not in columns:
        return columns
    if not len(columns["values"]):
        del columns["values"]
    elif len(columns["values"]) < len(columns[next(iter(expressions))]):
        # collect() skips nulls, but not lists that hold one.
        columns = collected({**expressions, "values": f"[{expressions['values']}]"})
        columns["values"] = np.fromiter((value for (value,) in columns["values"]), object)
    return columns


def _read_links(host: Host, scope: Scope, wanted: Wanted, node_ids: Int64s, count: int) -> Columns:
    expressions = link_expressions(scope, wanted)
    if not scope.types or not len(node_ids):
        return no_links(expressions)
    count = min(count, len(node_ids))
    if count <= 1:
        report("reading relationships")
        return collect(host, scope, "pull/links", expressions)
    pieces = []
    for done in range(count):
        report("reading relationships", done, count)
        # Every count-th node, since hubs often come first.
        pieces.append(collect(host, scope, "pull/links_from", expressions, nodes=node_ids[done::count]))
    return stacked(pieces)


def _remedy(config: Selection) -> str:
    """For a read that ran out of Neo4j's memory."""
    if config.query is None:
        return (
            "Select a smaller subgraph, have the limit raised, or call again if other work held the memory."
        )
    return (
        f"A {spell('query')} is read all at once. Select by labels, types and filters, which are read in "
        "pieces, or have the limit raised."
    )


def _read_query(host: Host, scope: Scope, wanted: Wanted) -> Columns:
    report("running the query")
    faults = {"faults": "CASE WHEN NOT isLink THEN 1 END"}
    links = collect(host, scope, "pull/query_links", link_expressions(scope, wanted) | faults)
    if count := len(links.pop("faults")):
        raise InputError(
            f"In {counted(count, 'row')} of the {spell('query')}, source or target is no node, "
            "or relationship is no relationship. Return the entities themselves, and leave out rows with "
            "a null end."
        )
    return links
