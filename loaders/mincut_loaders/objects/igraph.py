"""An igraph graph. Nodes go by their names if each has its own, else by their numbers."""

from typing import Any

import numpy as np

from .. import attributes
from ..records import Attributes, Column, Records, are_ids, object_column, objects

# Graph.from_networkx keeps the nodes under the second.
_NAME_ATTRIBUTES = ("name", "_nx_name")


def read(graph: Any) -> Records:
    nodes, links = _columns(graph.vs), _columns(graph.es)
    ends = np.array(graph.get_edgelist(), np.int32).reshape(-1, 2).T
    records = Records(
        ids=objects(range(graph.vcount())),
        sources=ends[0].copy(),
        targets=ends[1].copy(),
        links=Attributes(links),
        nodes=Attributes(nodes),
        undirected=not graph.is_directed(),
    )
    if name := next((name for name in _NAME_ATTRIBUTES if name in nodes), None):
        if are_ids(nodes[name].tolist()):
            records.ids = objects(nodes.pop(name))
        else:
            records.notices.append(
                "Some vertices share a name or have none, so nodes go by their numbers, from 0. "
                "Give each a name of its own to go by names."
            )
    return records


def _columns(sequence: Any) -> dict[Any, Column]:
    """igraph marks a missing number as NaN."""
    return {
        name: object_column(None if attributes.is_missing(value) else value for value in sequence[name])
        for name in sequence.attributes()
    }
