"""Names the entities of a result by their keys."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np

from mincut.db.client.keys import NodesByKey, read_keys, use_key_of
from mincut.db.hosts.base import Host
from mincut.db.store.opened import Opened
from mincut.db.subgraph.names import key_name
from mincut.errors import InputError
from mincut.graph.ids import Ids
from mincut.options.entities import Link, Node, Path, Relationship
from mincut.options.spelling import spell
from mincut_loaders.cypher import statement


class Namer:
    """Gives a node as its key, a relationship as the keys of its ends, and a path as its nodes' keys.

    A node that has no key goes by its element id.
    """

    def __init__(self, host: Host) -> None:
        self._host = host
        self._keys: dict[Node, Hashable] = {}
        self._ends: dict[Relationship, Link] = {}

    def named(self, column: Sequence[Any]) -> list[Any]:
        values = column.tolist() if isinstance(column, np.ndarray) else list(column)
        if not set(map(type, values)) & {Node, Relationship, Path, list, tuple, dict}:
            return values
        met: dict[type, set[Any]] = {Node: set(), Relationship: set()}
        _mapped(values, lambda entity: met[type(entity)].add(entity))
        self._read_ends(met[Relationship] - self._ends.keys())
        nodes = sorted(met[Node].union(*(self._ends[each] for each in met[Relationship])) - self._keys.keys())
        self._keys |= {node: str(node) for node in nodes} | read_keys(self._host, nodes)
        return list(_mapped(values, self._name))

    def know_ends(self, relationships: list[Relationship], links: list[Link]) -> None:
        """A cut's own links spare a reading, and still hold if a relationship has just been deleted."""
        if len(relationships) == len(links):
            self._ends.update(zip(relationships, links, strict=True))

    def about_ambiguity(self, look_up: Callable[[list[Hashable]], NodesByKey] | None = None) -> list[str]:
        """A warning if a key so far stands for several nodes, in the result or by `look_up`."""
        counts = Counter(self._keys.values())
        others = (
            look_up([key for node, key in self._keys.items() if key != node]) if look_up and counts else {}
        )
        shared = [key for key, count in counts.items() if count > 1 or len(others.get(key, ())) > 1]
        if not shared:
            return []
        more = f", as do {len(shared) - 1:,} other keys" if len(shared) > 1 else ""
        return [
            f"In this result the {key_name(self._host.key)} {shared[0]!r} stands for more than one "
            f"node{more}. Name a property that tells them apart with {spell('key')}."
        ]

    def _name(self, entity: Node | Relationship) -> Any:
        return (
            self._keys[entity]
            if isinstance(entity, Node)
            else tuple(self._keys[end] for end in self._ends[entity])
        )

    def _read_ends(self, relationships: set[Relationship]) -> None:
        if not relationships:
            return
        links = self._host.one(
            statement("keys/of_relationships"), relationships=list(map(str, relationships))
        )
        if len(links) < len(relationships):
            raise InputError("A relationship of the answer was deleted during the call. Call again.")
        self._ends |= {Relationship(each): (Node(tail), Node(head)) for each, tail, head in links}


def distinct_keys(host: Host, opened: Opened, as_text: bool = False) -> Ids:
    """The keys of all of an index's nodes. A file needs them `as_text`, where 12 and '12' are the same."""
    use_key_of(host, opened.header)
    keys = Namer(host).named(opened.ids.array.tolist())
    for key, count in Counter(map(str, keys) if as_text else keys).most_common(1):
        if count > 1:
            raise InputError(
                f"{count:,} nodes of the index {opened.header.name!r} have the {key_name(host.key)} "
                f"{key!r}, so they could not be told apart. Name another property with {spell('key')}."
            )
    return Ids(keys)


def _mapped(value: Any, change: Callable[[Any], Any]) -> Any:
    if isinstance(value, Node | Relationship):
        return change(value)
    if isinstance(value, Path):
        return _mapped(value.nodes, change)
    if isinstance(value, dict):
        return {name: _mapped(entry, change) for name, entry in value.items()}
    return type(value)(_mapped(item, change) for item in value) if type(value) in (list, tuple) else value
