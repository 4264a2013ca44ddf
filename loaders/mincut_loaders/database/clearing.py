"""Removes what a load replaces, and nothing that other data needs."""

from typing import Any

from . import payload
from .destination import Destination, Step


def clear(destination: Destination, keys: set[Any]) -> tuple[int, list[str]]:
    """Delete the links, then the nodes whose key is not in `keys`. Gives the links' count and notices."""
    nodes = destination.query("list_nodes")
    ids = [node["id"] for node in nodes]
    deleted = _delete_in_batches(destination, "delete_links", ids, "Removing links")
    absent = [
        node["id"]
        for node in nodes
        if not (isinstance(node["key"], str | int | float) and node["key"] in keys)
    ]
    unused = []
    if not destination.query("count_other_loads")[0]["count"]:
        for start in range(0, len(absent), payload.BATCH_ROWS):
            chosen = absent[start : start + payload.BATCH_ROWS]
            unused += [row["id"] for row in destination.query("find_unused_nodes", nodes=chosen)]
    _delete_in_batches(destination, "delete_index_links", unused, "Removing nodes")
    kept = len(absent) - _delete_in_batches(destination, "delete_nodes", unused, "Removing nodes")
    if not kept:
        return deleted, []
    return deleted, [
        f"{kept:,} of the old nodes are not in the input, but were kept: they have other relationships "
        "or labels, or another load shares their label."
    ]


def _delete_in_batches(destination: Destination, name: str, nodes: list[str], stage: str) -> int:
    """Run a deleting statement over the nodes until it finds no more. One node may fill many batches."""
    total, limit = 0, payload.BATCH_ROWS
    stride = max(1, limit // 10)
    for start in range(0, len(nodes), stride):
        count = limit
        while count == limit:
            destination.progress(stage, start, len(nodes))
            step = Step(name, {"nodes": nodes[start : start + stride], "limit": limit})
            count = destination.step(step)[0]["count"]
            total += count
    return total
