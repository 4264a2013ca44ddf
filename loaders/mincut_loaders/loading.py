"""`load`: from `Tables` to nodes and relationships in Neo4j."""

import time
from dataclasses import dataclass
from functools import partial
from typing import Literal

from neo4j import Driver
from neo4j.exceptions import ConstraintError

from .database.destination import Destination, Progress
from .database.payload import check_name, prepare
from .database.writing import write
from .errors import LoadError, shown
from .sessions import open_session
from .spelling import option
from .tables import Tables


@dataclass(frozen=True)
class LoadResult:
    """What a load left in the database.

    Attributes:
        node_count: The nodes of the input, all of which are now in the database.
        changed: False if the input was there already.
        notices: Those of reading, then those of loading.
    """

    label: str
    type: str
    key: str
    node_count: int
    relationship_count: int
    relationships_deleted: int
    changed: bool
    millis: int
    notices: tuple[str, ...]


def load(
    driver: Driver,
    tables: Tables,
    *,
    database: str | None = None,
    label: str = "Node",
    type: str = "LINK",
    key: str = "id",
    mode: Literal["add", "replace"] | None = None,
    progress: Progress | None = None,
) -> LoadResult:
    """Write a graph as `(:label {key})-[:type {capacity}]->(:label)`, with every attribute.

    Loading the same graph again changes nothing, and finishes a load that was interrupted.

    Args:
        mode: Needed where the database has other links of this label and type. "add" keeps them;
            "replace" removes them, and the nodes that nothing else needs.
        progress: Called before each batch with the stage, the work done and the total. The last batch
            may still be committing. It stops the load by raising.

    Raises:
        LoadError: Neo4j cannot hold the graph, or the database has other links and no mode was given.
    """
    started = time.perf_counter()
    if mode not in (None, "add", "replace"):
        raise LoadError(f"mode must be 'add', 'replace' or None, not {shown(mode)}.")
    check_names(label, type, key)
    payload = prepare(tables, key)
    new_session = partial(open_session, driver, database)
    with new_session() as session:
        destination = Destination(session, new_session, label, type, key, progress or (lambda *_: None))
        try:
            changed, deleted, notices = write(destination, payload, mode)
        except ConstraintError as error:
            raise LoadError(
                f"A constraint of the database stopped the load of {destination}: {error.message}. "
                f"Drop it and load again, or correct the input and pass {option('mode', 'replace')}."
            ) from None
    return LoadResult(
        label=label,
        type=type,
        key=key,
        node_count=len(tables.ids),
        relationship_count=len(tables.sources),
        relationships_deleted=deleted,
        changed=changed,
        millis=round(1000 * (time.perf_counter() - started)),
        notices=(*tables.notices, *payload.notices, *notices),
    )


def check_names(label: str, type: str, key: str) -> None:
    for what, name in (("The label", label), ("The type", type), ("The key", key)):
        check_name(name, what)
    if label.startswith("MinCut") or type.startswith("MIN_CUT_"):
        raise LoadError(
            "Labels that start with MinCut, and types that start with MIN_CUT_, are mincut's own. "
            "Choose another."
        )
