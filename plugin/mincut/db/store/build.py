"""The way from a config to a stored index: check, pull, compute, write."""

import json
import math
import time
from dataclasses import astuple
from datetime import UTC, datetime
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from mincut.db.hosts.base import Host, Key, write_remedy
from mincut.db.store.header import format_for
from mincut.db.store.opened import unlinked_among
from mincut.db.store.replace import check_replaceable, replace_at_once, replace_in_batches
from mincut.db.store.transaction_size import admit_write
from mincut.db.store.visibility import check_view, roles_of_caller
from mincut.db.store.writer import Writer
from mincut.db.subgraph.advice import about_selection, about_writing
from mincut.db.subgraph.budget import allowed
from mincut.db.subgraph.names import MEMBER_TYPE
from mincut.db.subgraph.pull import Pulled, pull
from mincut.db.subgraph.reading import Wanted
from mincut.db.subgraph.scope import Scope, find_scope
from mincut.graph.ids import inverse
from mincut.graph.links import component_labels
from mincut.indexes.config import BuildConfig
from mincut.indexes.kind import Kind
from mincut.options.spelling import camel, spell

_SCALE_FIELDS_OF_FORMAT_1 = 3


class Written(NamedTuple):
    name: str
    node_count: int
    relationship_count: int
    relationships_written: int
    exact: bool
    pre_processing_millis: int
    compute_millis: int
    write_millis: int
    warnings: list[str]
    configuration: dict[str, Any]
    error_bound: float
    summary: dict[str, Any]


class Stopwatch:
    def __init__(self) -> None:
        self._start = time.perf_counter()

    def lap(self) -> int:
        """The milliseconds since the last lap."""
        start, self._start = self._start, time.perf_counter()
        return round((self._start - start) * 1000)


def prepare(
    host: Host, kind: Kind[Any, Any], config: BuildConfig, streaming: bool = False
) -> tuple[Scope, Pulled, BuildConfig]:
    """The config comes back with its lists less the nodes that the graph leaves out for want of a link."""
    scope = find_scope(host, config)
    wanted = Wanted(capacities=not kind.counts_links)
    pulled = pull(host, scope, wanted, lambda size: kind.need(size, config, streaming).bytes)
    warnings, lists = about_selection(host, scope, pulled), {}
    for key, nodes in config.node_lists().items():
        if unlinked := set(unlinked_among(host, config, pulled.ids, nodes)):
            lists[key] = [node for node in nodes if node not in unlinked]
            warnings.append(
                f"{spell(key)} loses {len(unlinked):,} of its nodes, which have no selected link."
            )
    if not streaming:
        warnings += about_writing(pulled)
    return scope, pulled.warning(warnings), config.model_copy(update=lists)


def shown(config: BuildConfig) -> dict[str, Any]:
    """Every key with its value, and for a list of nodes its length."""
    lengths = {name: len(nodes) for name, nodes in config.node_lists().items()}
    return {camel(name): value for name, value in {**dict(config), **lengths}.items()}


def definition(
    name: str, kind: Kind[Any, Any], given: BuildConfig, lists: dict[str, Any], key: Key | None
) -> dict[str, Any]:
    """What the header of every index holds. `lists` has the numbers that stand for the config's nodes."""
    configuration = {key: lists.get(key, value) for key, value in given if key in given.model_fields_set}
    return {
        "name": name,
        "kind": kind.name,
        "configuration": json.dumps({camel(key): value for key, value in configuration.items()}),
        "naming": None if key is None else json.dumps({"key": key}),
        "directed": given.directed,
        "cut": given.cut,
        "k": None if (k := getattr(given, "k", None)) == math.inf else k,
    }


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="milliseconds")


def write_index(host: Host, kind: Kind[Any, Any], name: str, given: BuildConfig, key: Key | None) -> Written:
    watch = Stopwatch()
    old, roles = check_replaceable(host, name, given.write_relationship_type), roles_of_caller(host)
    scope, pulled, given = prepare(host, kind, given)
    if old is not None:
        pulled = pulled.warning(check_view(old, kind.name, pulled, roles))
    config, projection = allowed(host, given), pulled.projection
    admit = partial(admit_write, host, name, projection.node_count, old=old)
    foreseen = None if config.batch_size else kind.foresee(projection, config)
    if foreseen:
        admit(foreseen.tables)
    pre_processing_millis = watch.lap()

    oracle = foreseen.build(host.allowance) if foreseen else kind.build(projection, config, host.allowance)
    components = component_labels(projection) if config.forest else np.zeros(projection.node_count, np.int32)
    layout = kind.lay_out_forest(oracle, components) if config.forest else kind.lay_out(oracle)
    if not config.batch_size and not foreseen:
        admit(layout.sizes(projection.node_count))
    compute_millis = watch.lap()

    order = np.arange(projection.node_count) if layout.order is None else layout.order
    stored, position = pulled.renumbered(order, pulled.ids), inverse(order)
    lists = {key: position[pulled.ids.ordinals(nodes)].tolist() for key, nodes in given.node_lists().items()}
    header: dict[str, Any] = {
        **definition(name, kind, given, lists, key),
        "formatVersion": format_for(given, projection.scale),
        "nodeCount": projection.node_count,
        "relationshipCount": len(pulled.tails),
        "exact": projection.scale.exact,
        "fingerprint": stored.fingerprint(),
        "graphTypes": scope.types,
        "batchSize": config.batch_size,
        # A null is not stored.
        "roles": roles or None,
        # For plain Cypher.
        "forest": config.forest or None,
        "filtered": bool(config.relationship_filter or config.query) or None,
    }
    reading = {
        "scale": astuple(projection.scale)[: None if projection.scale.tiers else _SCALE_FIELDS_OF_FORMAT_1],
        "capacityProperty": config.capacity_property if pulled.has_own_capacities else None,
        "nodeLists": [camel(key) for key in lists],
    }

    def write(writer: Writer) -> dict[str, Any]:
        contents = writer.write(layout, stored.node_ids, components[order])
        tables = contents["tables"].values()
        members = 0 if layout.anchor else projection.node_count
        header.update(
            build=writer.build,
            # A lazy layout has done its work only now.
            summary=json.dumps(kind.summary(oracle)),
            createdAt=now(),
            relationshipTypes=[table["type"] for table in tables]
            + ([] if contents["anchor"] else [MEMBER_TYPE]),
            relationshipsWritten=sum(table["count"] for table in tables) + members,
            contents=json.dumps({**contents, **reading}),
        )
        return header

    renamed = {kind.relationship_type: config.write_relationship_type or kind.relationship_type}
    with host.filling_heap(write_remedy()):
        if config.batch_size:
            replace_in_batches(host, name, renamed, write, config.batch_size)
        else:
            first_node = int(pulled.node_ids.min()) if projection.node_count else None
            replace_at_once(host, name, renamed, write, first_node)
    return Written(
        name,
        projection.node_count,
        len(pulled.tails),
        header["relationshipsWritten"],
        projection.scale.exact,
        pre_processing_millis,
        compute_millis,
        watch.lap(),
        oracle.warnings,
        shown(config),
        projection.scale.error_bound,
        json.loads(header["summary"]),
    )
