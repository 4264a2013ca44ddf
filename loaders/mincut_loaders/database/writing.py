"""Carries a load out, in transactions of bounded size."""

from functools import partial

import numpy as np
from neo4j.exceptions import Neo4jError
from numpy.typing import NDArray

from ..cypher import quote
from ..errors import LoadError, shown
from ..spelling import option
from .clearing import clear
from .destination import Destination, Row, Step
from .overlapping import run_overlapping
from .payload import Payload
from .plan import Contents, plan


def write(destination: Destination, payload: Payload, mode: str | None) -> tuple[bool, int, list[str]]:
    """Whether anything was written, how many links were deleted, and notices."""
    if owners := destination.query("find_index_of_type"):
        raise LoadError(
            f"{shown(destination.type)} relationships belong to the index {shown(owners[0]['name'])}. "
            "Choose another type."
        )
    found = _contents(destination)
    state = plan(destination, found, payload, mode)
    if state is None:
        notice = f"This input is already loaded as {destination}, so it was not added again."
        return False, 0, [notice] if mode == "add" else []
    indexes = [row["name"] for row in destination.query("list_indexes")] if found.nodes else []
    notices = [] if mode == "replace" else _other_key_type(destination, payload)
    is_key_unique = _constrain(destination)
    destination.begin(found.state, state)
    deleted = 0
    if state["clearing"]:
        deleted, notices = clear(destination, set(payload.keys.tolist()))
    # Nodes may be another load's too, and then so may their properties.
    alone = state["clearing"] and not destination.query("count_other_loads")[0]["count"]
    erased = dict.fromkeys(state["nodeProperties"] if alone else ())
    nodes = _write_nodes(destination, payload, erased, may_create=is_key_unique and not found.nodes)
    _write_links(destination, payload, nodes, state)
    done = {
        "complete": True,
        "clearing": False,
        "loaded": sorted({*state["loaded"], state["pending"]}),
        "pending": None,
        "nodeCount": destination.query("count_nodes")[0]["count"],
    }
    destination.step(Step("set_state", {"state": done}))
    if indexes:
        notices.append(
            f"Indexes on these nodes were built from the data as it was: {', '.join(map(shown, indexes))}. "
            "Refresh those that use these links."
        )
    return True, deleted, notices


def _contents(destination: Destination) -> Contents:
    states = [row["state"] for row in destination.query("get_state")]
    nodes = destination.query("count_nodes")[0]["count"]
    links = destination.query("count_links")[0]["count"] if nodes else 0
    return Contents(states[0] if states else None, nodes, links)


def _other_key_type(destination: Destination, payload: Payload) -> list[str]:
    for row in destination.query("sample_key") if len(payload.keys) else ():
        if isinstance(row["key"], str) != isinstance(payload.keys[0], str):
            return [
                f"The database has keys such as {shown(row['key'])}, and the input such as "
                f"{shown(payload.keys[0])}. Text and a number never name the same node."
            ]
    return []


def _constrain(destination: Destination) -> bool:
    """Whether the key now has a uniqueness constraint."""
    is_key_unique = True
    try:
        destination.query("constrain_key")
    except Neo4jError as error:
        if repeated := destination.query("find_repeated_key"):
            raise LoadError(
                f"Several nodes with the label {shown(destination.label)} have {shown(repeated[0]['key'])} "
                f"as their {shown(destination.key)}, so it cannot be their key. Use another label or key."
            ) from None
        # The user's own index on the key rules a constraint out, and serves as well.
        if not str(error.code).endswith(".IndexAlreadyExists"):
            raise
        is_key_unique = False
    destination.query("constrain_state")
    return is_key_unique


def _write_nodes(
    destination: Destination, payload: Payload, erased: Row, may_create: bool
) -> NDArray[np.int64]:
    """Returns their internal ids. `may_create` says that the keys should be new, and that Neo4j checks it."""
    erased.pop(destination.key, None)
    nodes = np.empty(len(payload.keys), np.int64)

    def step_for(batch: slice) -> Step:
        destination.progress("Loading nodes", batch.start, len(payload.keys))
        keys = payload.keys[batch].tolist()
        properties = [dict(erased) for _ in keys]
        for name, column in payload.nodes.items():
            for row, value in zip(properties, column[batch].tolist(), strict=True):
                if value is not None:
                    row[name] = value
        return Step("merge_nodes", {"keys": keys, "properties": properties}, receive=partial(note_ids, batch))

    def note_ids(batch: slice, rows: list[Row]) -> None:
        (merged,) = rows
        nodes[batch][merged["rows"]] = merged["nodes"]
        # Without a constraint, a key may name several nodes. Its links must not go to just any of them.
        nodes[batch][np.bincount(merged["rows"]) > 1] = -1

    steps = map(step_for, payload.node_batches())
    run_overlapping(destination, steps, "create_nodes" if may_create else None)
    return nodes


def _write_links(destination: Destination, payload: Payload, nodes: NDArray[np.int64], state: Row) -> None:
    total = len(payload.sources)
    others = state["linkCount"] - state["linksDone"]
    properties = ", ".join(f"{quote(name)}: $column{i}[link]" for i, name in enumerate(payload.links))

    def step_for(batch: slice) -> Step:
        destination.progress("Loading links", batch.start, total)
        sources, starts = np.unique(payload.sources[batch], return_index=True)
        parameters = {
            "sources": payload.keys[sources].tolist(),
            "sourceNodes": nodes[sources].tolist(),
            "targetNodes": nodes[payload.targets[batch]].tolist(),
            "starts": [*starts.tolist(), batch.stop - batch.start],
            "targets": payload.keys[payload.targets[batch]].tolist(),
            **{f"column{i}": column[batch].tolist() for i, column in enumerate(payload.links.values())},
        }
        before = {"linksDone": batch.start}
        after = {"clearing": False, "linksDone": batch.stop, "linkCount": others + batch.stop}
        return Step("create_links", parameters, before, after, properties, partial(check_count, batch))

    def check_count(batch: slice, rows: list[Row]) -> None:
        if rows[0]["count"] != batch.stop - batch.start:
            raise LoadError(
                f"Nodes of {destination} changed during the load. "
                f"Load again with {option('mode', 'replace')}."
            )

    run_overlapping(destination, map(step_for, payload.link_batches(state["linksDone"])))
    destination.progress("Loading links", total, total)
