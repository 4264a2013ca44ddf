"""Gets the graph for a question that needs no index of its own: a selection, or a stored index's graph."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from mincut.cuts.config import QuestionConfig
from mincut.db.hosts.base import Host
from mincut.db.store.catalog import check_staleness, graph_of_index
from mincut.db.store.header import find_header
from mincut.db.store.opened import unlinked_among
from mincut.db.subgraph.advice import about_selection
from mincut.db.subgraph.budget import BYTES_AN_ELEMENT_ID, admit_size
from mincut.db.subgraph.pull import Pulled, pull
from mincut.db.subgraph.reading import Wanted
from mincut.db.subgraph.scope import find_scope
from mincut.errors import InputError
from mincut.graph.ids import NO_ORDINALS, Ordinals
from mincut.indexes.kind import Size
from mincut.options.entities import Node, Relationship
from mincut.options.selection import WEIGHING_KEYS, Selection
from mincut.options.spelling import spell

# The keys of a selection that only say how to read a graph, and so may differ from its index's.
_READING_KEYS = {"cut", "directed", "reciprocal", "concurrency"}


def graph_for(
    host: Host,
    config: QuestionConfig,
    bytes_for: Callable[[Size, Selection], int],
    *,
    nodes: Iterable[Node] = (),
    counts: bool = False,
) -> Pulled:
    """The graph, with element ids. Its own config says what is cut, since an index may have settled that.

    Args:
        bytes_for: What the caller needs beside the graph.
        nodes: Those that the question names. They are in the graph even if no link of a query has them.
        counts: Whether each link and node counts 1.
    """
    if config.index is None:
        scope = find_scope(host, config)
        wanted = Wanted(capacities=not counts, element_ids=True)
        graph = pull(
            host,
            scope,
            wanted,
            lambda size: bytes_for(size, config) + BYTES_AN_ELEMENT_ID * size.relationships,
        )
        graph = graph.warning(about_selection(host, scope, graph))
    else:
        graph = _of_index(host, config, config.index, counts)
        admit_size(host, graph.size, lambda size: bytes_for(size, graph.config))
    if unlinked := unlinked_among(host, graph.config, graph.ids, nodes):
        warning = f"The node {graph.ids.describe(unlinked[0])} has no selected link."
        return graph.with_unlinked(unlinked).warning([warning])
    return graph


def _of_index(host: Host, config: QuestionConfig, name: str, counts: bool) -> Pulled:
    given = config.model_fields_set & Selection.model_fields.keys()
    for key in sorted(given - _READING_KEYS):
        raise InputError(f"{spell('index')} takes the place of a selection. Leave out {spell(key)}.")
    header = find_header(host, name)
    graph = graph_of_index(host, header)
    changes = {key: getattr(config, key) for key in sorted(given - {"concurrency"})}
    # Warnings in Python come from the rows.
    is_stale = check_staleness(host, header, warn=False)
    variant = (*changes.items(), counts, is_stale)
    if variant not in graph.memory:
        stale = f"The index {name!r} is stale. This answer is for its graph as it is now."
        warnings = [stale] if is_stale else []
        graph.memory[variant] = _read_otherwise(graph, changes, counts, name).warning(warnings)
    read: Pulled = graph.memory[variant]
    return read


def _read_otherwise(graph: Pulled, changes: dict[str, object], counts: bool, name: str) -> Pulled:
    own, config = graph.config, graph.config.model_copy(update=changes)
    has_limits = any(getattr(own, key) is not None for key in WEIGHING_KEYS)
    if config.cut != own.cut and (own.cut != "relationships" or has_limits):
        raise InputError(
            f"The index {name!r} has read only what it takes to cut {own.cut}. Leave out {spell('cut')}, or "
            f"give a selection in place of {spell('index')}."
        )
    if counts and (has_limits or config.cut == "both"):
        raise InputError(
            f"This call counts each link or node as 1, and the index {name!r} does not. Give a selection."
        )
    if counts:
        return replace(graph, config=config, capacities=None, node_capacities=None)
    return replace(graph, config=config)


def members_of(pulled: Pulled, links: Ordinals, nodes: Ordinals = NO_ORDINALS) -> list[Any]:
    """Links of the projection, and nodes. A link that is no relationship stands as its two ends."""
    assert pulled.relationships is not None
    (rows,) = pulled.rows_in_cuts([links])
    named = zip(pulled.relationships[rows], pulled.at(rows).links, strict=True)
    return [
        *(Relationship(element) if element else ends for element, ends in named),
        *pulled.ids.array[nodes],
    ]
