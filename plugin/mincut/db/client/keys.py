"""Procedures speak of nodes, and Python's users of their keys. This finds the nodes of keys."""

import re
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from mincut.db.hosts.base import Host, Key
from mincut.db.store.header import Header
from mincut.db.store.opened import Opened, holds_linked_only
from mincut.db.store.shelf import follower_of
from mincut.db.subgraph.names import any_of, describe_node, key_name, key_of
from mincut.db.subgraph.scope import Scope
from mincut.errors import InputError
from mincut.options.entities import Node
from mincut.options.spelling import spell
from mincut_loaders.cypher import quote, statement

NodesByKey = dict[Hashable, list[Node]]
_NODES_A_STATEMENT = 200_000
_ELEMENT_ID = re.compile(r"\d+:[0-9a-f-]{36}:\d{1,18}")


class CommandKey(str):
    """A key from a command line, which cannot tell the text 12 from the number."""

    __slots__ = ()


class UnknownKey(InputError):
    """No node has it."""


def use_key_of(host: Host, header: Header) -> None:
    """An index's own key holds unless the connection names one."""
    host.key = host.given_key or header.key or host.key


def find_in_graph(host: Host, keys: Sequence[Any], scope: Scope) -> list[Node]:
    where = "" if scope.labels is None else f" with the label {' or '.join(map(repr, scope.labels))}"
    where += f" within {spell('node_filter')}" if scope.config.node_filter else ""
    found = keys_in_graph(host, keys, scope)
    return [_single(host, found, key, where) for key in keys]


def keys_in_graph(host: Host, keys: Sequence[Any], scope: Scope) -> NodesByKey:
    """The selected nodes that have these keys, or these element ids."""
    wanted, key = [reading for key in keys for reading in _readings(key)], host.key
    places = (
        {any_of(scope.labels): key}
        if isinstance(key, str)
        else {any_of([label]): name for label, name in key.items()}
    )
    pairs: dict[str, Any] = {}
    for label, name in places.items():
        fragments = {"key": key_of(key), "label": label, "property": quote(name)}
        pairs.update(scope.one(host, "keys/find", fragments, keys=wanted))
    found = _grouped(pairs.items())
    if elements := [each for each in wanted if each not in found and _ELEMENT_ID.fullmatch(str(each))]:
        found |= {
            each: [Node(each)] for each in scope.arrays(host, "pull/selected", nodes=elements)["elements"]
        }
    return found


def find_in_index(host: Host, keys: Sequence[Any], opened: Opened) -> list[Node]:
    """The index's keys are read once, and read again when one turns out to have changed."""
    if (known := _kept_keys(host, opened)) is not None:
        with suppress(InputError):
            nodes = _in_index(host, keys, opened, known)
            present = read_keys(host, nodes)
            if all(
                node == key or present.get(node) in _readings(key)
                for node, key in zip(nodes, keys, strict=True)
            ):
                return nodes
    opened.memory.pop("keys", None)
    return _in_index(host, keys, opened, keys_in_index(host, opened))


def keys_in_index(host: Host, opened: Opened) -> NodesByKey:
    if (known := _kept_keys(host, opened)) is None:
        known = _grouped(read_keys(host, opened.ids.array.tolist()).items())
        opened.memory["keys"] = _validity(host, opened), known
    return known


def read_keys(host: Host, nodes: list[Node], key: Key | None = None) -> dict[Node, Hashable]:
    """The keys, or another property, of those nodes that have one."""
    keys: dict[Node, Hashable] = {}
    for start in range(0, len(nodes), _NODES_A_STATEMENT):
        piece = nodes[start : start + _NODES_A_STATEMENT]
        (row,) = host.rows(
            statement("keys/of_nodes", key=key_of(key or host.key)), nodes=list(map(str, piece))
        )
        keys.update(zip((piece[place] for place in row["rows"]), map(_hashable, row["keys"]), strict=True))
    return keys


def _kept_keys(host: Host, opened: Opened) -> NodesByKey | None:
    validity, known = opened.memory.get("keys", (None, None))
    return known if validity == _validity(host, opened) else None


def _validity(host: Host, opened: Opened) -> object:
    """Once the database has moved on, another node may have taken the same key."""
    return host.key, follower_of(host, opened.header).position


def _in_index(host: Host, keys: Sequence[Any], opened: Opened, known: NodesByKey) -> list[Node]:
    where = f" of the index {opened.header.name!r}"

    def find(key: Any) -> Node:
        try:
            return _single(host, known, key, where)
        except UnknownKey:
            if isinstance(key, str) and key in opened.ids.ordinal_of:
                return Node(key)
            if holds_linked_only(opened.config) and (
                others := keys_in_graph(host, [key], Scope(opened.config, []))
            ):
                return _single(host, others, key, "")
            raise

    return list(map(find, keys))


def _hashable(key: Any) -> Hashable:
    plain: Hashable = key.item() if isinstance(key, np.generic) else key
    return tuple(key) if isinstance(key, list) else plain


def _readings(key: Any) -> list[Hashable]:
    if isinstance(key, CommandKey):
        return [str(key), *([int(key)] if re.fullmatch(r"0|-?[1-9][0-9]{0,17}", key) else [])]
    key = _hashable(key)
    if key is None or not isinstance(key, Hashable) or (isinstance(key, int) and abs(key) >= 2**63):
        raise InputError(f"{key!r:.80} cannot be the key of a node. Give the value of its key property.")
    return [key]


def _grouped(pairs: Iterable[tuple[str, Any]]) -> NodesByKey:
    found: NodesByKey = {}
    for element, key in pairs:
        found.setdefault(_hashable(key), []).append(Node(element))
    return found


def _single(host: Host, found: NodesByKey, key: Any, where: str) -> Node:
    nodes = [node for reading in _readings(key) for node in found.get(reading, [])]
    if len(nodes) == 1:
        return nodes[0]
    name, other_key = key_name(host.key), f"name another property with {spell('key')}"
    if nodes:
        shown = ", ".join(f"{node} for {describe_node(host, node)}" for node in sorted(nodes)[:3])
        raise InputError(
            f"{len(nodes):,} nodes{where} have the {name} {key!r}. Select fewer labels, {other_key}, or give "
            f"the element id of the one that you mean: {shown}."
        )
    meant = next((known for known in found if str(known) == str(key)), None)
    remedy = f"Check it and its type, or {other_key}." if meant is None else f"Did you mean {meant!r}?"
    raise UnknownKey(f"No node{where} has the {name} {key!r}. {remedy}")
