"""The nodes and relationships that a query returned through Neo4j's driver."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from ..records import Attributes, Records, are_ids, columns_of, objects


def read(graph: Any) -> Records:
    """Nodes go by their property `id` if each has its own, else by their element ids."""
    nodes, relationships = list(graph.nodes), list(graph.relationships)
    keys = [node.get("id") for node in nodes]
    has_keys = are_ids(keys)
    position = {node.element_id: ordinal for ordinal, node in enumerate(nodes)}
    node_values = [{**_properties(node), ":LABEL": sorted(node.labels)} for node in nodes]
    link_values = [{**_properties(each), ":TYPE": each.type} for each in relationships]
    records = Records(
        ids=objects(keys if has_keys else position),
        sources=np.array([position[each.start_node.element_id] for each in relationships], np.int32),
        targets=np.array([position[each.end_node.element_id] for each in relationships], np.int32),
        links=Attributes(columns_of(link_values, "The result")),
        nodes=Attributes(columns_of(node_values, "The result")),
    )
    if not has_keys and any(key is not None for key in keys):
        records.notices.append(
            "Some nodes share an `id` or came without one, so nodes go by their element ids. "
            "Return both ends of each relationship, and give each node an `id` of its own."
        )
    return records


def graph_behind(rows: Iterable[Any], entity_types: tuple[Any, ...]) -> Any | None:
    """The graph of the result whose records these are; None if they hold only plain values."""
    return next((value.graph for value in _values(rows) if isinstance(value, entity_types)), None)


def _values(values: Iterable[Any]) -> Iterator[Any]:
    for value in values:
        yield value
        if isinstance(value, list | tuple | dict):
            yield from _values(value.values() if isinstance(value, Mapping) else value)


def _properties(entity: Any) -> dict[str, Any]:
    return dict(entity.items())
