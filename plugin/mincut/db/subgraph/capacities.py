"""Judges the capacities that were read, and makes infinite whatever may not be cut."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mincut.db.hosts.base import Host
from mincut.db.subgraph.reading import Subgraph
from mincut.db.subgraph.scope import Scope
from mincut.errors import InputError, suggestion
from mincut.graph.ids import Ordinals
from mincut.options.spelling import spell
from mincut_loaders import LoadError, capacities


class Capacities(NamedTuple):
    # None where the default of `make_projection` holds.
    values: NDArray[Any] | None = None
    warnings: tuple[str, ...] = ()
    # False if each link that may be cut counts 1.
    are_read: bool = False


def check_defaults(scope: Scope) -> None:
    config = scope.config
    for key in "default_capacity", "default_node_capacity":
        if (default := getattr(config, key)) is not None:
            _refusing(capacities.checked_default, default, spell(key))
    if config.node_capacity_property is not None and config.cut == "relationships":
        option = spell("node_capacity_property")
        raise InputError(
            f"{option} has no effect while only relationships are cut. Set cut to 'nodes' or 'both'."
        )


def link_capacities(host: Host, scope: Scope, graph: Subgraph, are_wanted: bool) -> Capacities:
    links, key = graph.links, scope.config.capacity_property
    if not are_wanted or scope.config.cut == "nodes":
        return Capacities()
    counts = links["tails"] != links["heads"]
    if "cuttable" in links:
        counts &= links["cuttable"] == 1
    if isinstance(key, dict):
        found = _by_type(host, scope, graph, np.flatnonzero(counts), key)
    else:
        found = Capacities() if key is None else _of_property(host, scope, graph, np.flatnonzero(counts), key)
    if found.values is None and "cuttable" not in links:
        return found
    values = np.ones(np.count_nonzero(counts), np.int64) if found.values is None else found.values
    if len(values) == len(counts):
        return found._replace(values=values)
    filled = np.zeros(len(counts), object if "cuttable" in links else values.dtype)
    filled[counts] = values
    if "cuttable" in links:
        filled[links["cuttable"] == 0] = math.inf
    return found._replace(values=filled)


def _by_type(
    host: Host, scope: Scope, graph: Subgraph, rows: Ordinals, keys: dict[str, str | None]
) -> Capacities:
    places, default = graph.links["places"][rows], scope.config.default_capacity
    values, warnings = np.full(len(rows), default, object), list[str]()
    if default is None and len(unnamed := rows[places < 0]):
        raise InputError(
            f"{_describe(host, scope, graph, unnamed[0])} is of a type that "
            f"{spell('capacity_property')} leaves out. "
            f"Add that type, set {spell('default_capacity')}, or narrow {spell('relationship_types')}."
        )
    for place, (type, key) in enumerate(keys.items()):
        found = (
            Capacities()
            if key is None
            else _of_property(host, scope, graph, rows[places == place], key, type)
        )
        values[places == place] = 1 if found.values is None else found.values
        warnings += found.warnings
    # This only narrows the array's type.
    narrowed = _refusing(capacities.checked, values, name="", describe=str, default=None, option="")
    return Capacities(narrowed, tuple(warnings), are_read=True)


def _of_property(
    host: Host, scope: Scope, graph: Subgraph, rows: Ordinals, key: str, type: str | None = None
) -> Capacities:
    config, warnings = scope.config, list[str]()
    option, default = spell("default_capacity"), config.default_capacity

    def describe(row: int) -> str:
        return _describe(host, scope, graph, rows[row])

    given = graph.links["values"][rows] if "values" in graph.links else None
    if given is None or (given.dtype == object and all(value is None for value in given)):
        is_named = "capacity" in scope.query_columns or "capacity_property" in config.model_fields_set
        if not len(rows) or (default is None and not is_named):
            return Capacities()
        if is_named:
            others = "link" if config.query else "relationship" if type is None else f"{type} relationship"
            hint = "Check the query." if config.query else suggestion(key, _link_keys(host, scope, type))
            if default is None:
                raise InputError(f'{describe(0)} has no "{key}", nor has any other {others}. {hint}')
            warnings.append(f'No {others} has "{key}", so each counts {option}. {hint}')
        given = np.full(len(rows), None)
    valid = _refusing(capacities.checked, given, name=key, describe=describe, default=default, option=option)
    return Capacities(valid, tuple(warnings), are_read=True)


def _link_keys(host: Host, scope: Scope, type: str | None) -> list[str]:
    return list(scope.one(host, "pull/link_keys", type=type))


def _describe(host: Host, scope: Scope, graph: Subgraph, row: int) -> str:
    names, key = graph.nodes.names, scope.config.capacity_property
    tail, head = (names.array[graph.links[end][row]] for end in ("tails", "heads"))
    if scope.config.query is not None or key is None:
        return f"The link from {names.describe(tail)} to {names.describe(head)}"
    value = graph.links["values"][row : row + 1].tolist()[0] if "values" in graph.links else None
    fragments = {"capacity": scope.capacity(key)}
    type = scope.one(host, "pull/type_between", fragments, tail=str(tail), head=str(head), value=value)
    return f"Relationship {names.describe(tail)}-[:{type}]->{names.describe(head)}"


def node_capacities(scope: Scope, graph: Subgraph) -> Capacities:
    config, names, columns = scope.config, graph.nodes.names, graph.nodes.columns
    key, default = config.node_capacity_property, config.default_node_capacity
    if key is None and default is None and not config.cuttable_labels:
        return Capacities()
    rows = np.flatnonzero(columns["cuttable"]) if "cuttable" in columns else np.arange(len(names))
    values, warnings = np.full(len(rows), None), list[str]()
    if key is not None and "values" in columns:

        def describe(row: int) -> str:
            return f"Node {names.describe_ordinal(rows[row])}"

        values = _refusing(capacities.checked_with_gaps, columns["values"][rows], name=key, describe=describe)
    gaps = np.fromiter((value is None for value in values), bool, len(values))
    if key is not None and len(rows) and gaps.all():
        cause = f'No selected node has "{key}". {suggestion(key, scope.property_keys)}'
        if default is None:
            raise InputError(cause)
        warnings.append(f"{cause} Each counts {spell('default_node_capacity')}.")
    if default is not None:
        values[gaps] = default
    # Otherwise links are cut too, and a node without a capacity cannot be.
    elif config.cut == "nodes" or config.cuttable_labels:
        # Stored fingerprints hold these gaps as gaps; where only nodes are cut, they count 1 as they are.
        values[gaps] = 1 if config.cuttable_labels else None
        if key is not None and gaps.any():
            warnings.append(
                f'{np.count_nonzero(gaps):,} of the {len(gaps):,} nodes that may be cut have no "{key}", so '
                f"each counts 1. Set it, or give {spell('default_node_capacity')}."
            )
    filled = np.full(len(names), math.inf, object)
    filled[rows] = values
    return Capacities(filled, tuple(warnings), are_read=True)


def _refusing(check: Callable[..., Any], *arguments: Any, **options: Any) -> NDArray[Any]:
    try:
        return np.asarray(check(*arguments, **options))
    except LoadError as error:
        raise InputError(str(error)) from None
