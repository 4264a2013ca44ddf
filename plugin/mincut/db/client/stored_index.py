"""A stored index, by its name."""

from collections.abc import Hashable
from functools import partial
from typing import TYPE_CHECKING, Any

import pandas as pd

from mincut.cuts.cut import Cut
from mincut.db.client.calls import Call
from mincut.db.client.naming import distinct_keys
from mincut.db.hosts.bolt import BoltHost, Connection
from mincut.db.procedures import declarations
from mincut.db.procedures.declaration import checked_argument
from mincut.db.store.catalog import look_up, open_index
from mincut.db.store.header import find_header
from mincut.errors import InputError, MincutError, suggestion
from mincut.graph.scale import Number
from mincut.indexes.index import kind_and_oracle

if TYPE_CHECKING:
    import networkx as nx


class StoredIndex:
    """Asks the database each time, so it answers by the newest build and notices a broken one.

    Every procedure that takes an index's name first is a method too: `verify`, `refresh`, `weakest`...
    """

    def __init__(self, connection: Connection, name: str, methods: dict[str, Any]) -> None:
        def check(host: BoltHost) -> None:
            find_header(host, checked_argument(declarations()["cut"].parameters[0], name))

        connection.transact(check, writes=False)
        self._connection = connection
        self._name = name
        self._methods = {
            key: partial(method, name)
            for key, method in methods.items()
            if isinstance(method, Call) and method.takes_index
        }

    @property
    def name(self) -> str:
        return self._name

    def value(self, source: Hashable, target: Hashable) -> Number:
        """The least capacity whose loss separates `source` from `target`."""
        number: Number = self._methods["value"](source, target)
        return number

    def cut(self, source: Hashable, target: Hashable) -> Cut:
        """A minimum cut. Its `source_side` reads the graph on first use, and so needs the connection."""
        found = self._methods["cut"](source, target)

        def source_side() -> frozenset[Hashable]:
            index = self.in_memory()
            graph = kind_and_oracle(index)[1].projection
            if source not in graph.ids.ordinal_of or target not in graph.ids.ordinal_of:
                # A forest or a query leaves out a node that has no link.
                return frozenset(graph.ids.array if source in graph.ids.ordinal_of else [source])
            again = index.cut(source, target)
            has_no_new_links = _links(again.relationships) <= _links(found.links)
            if not (again.value == found.value and set(again.nodes) == set(found.nodes) and has_no_new_links):
                raise MincutError(
                    f"The index {self._name!r} has changed since it gave this cut. Ask for it again."
                )
            side: frozenset[Hashable] = again.source_side
            return side

        return Cut(found.value, found.links, found.nodes, source_side)

    def in_memory(self) -> Any:
        """The index as `mincut.gomory_hu` and its like return it: the quick way to ask many pairs."""
        return self._restored(with_graph=True)

    def to_pandas(self) -> pd.DataFrame:
        """What the same kind of index gives in memory: source, target, value."""
        table: pd.DataFrame = self._converted("to_pandas")
        return table

    def to_networkx(self) -> "nx.Graph[Any]":
        """A cut tree, with its values in the edge attribute "weight"."""
        graph: nx.Graph[Any] = self._converted("to_networkx")
        return graph

    def _converted(self, method: str) -> Any:
        index = self._restored(with_graph=False)
        if not hasattr(index, method):
            raise InputError(f"The index {self._name!r} is of a kind that has no {method}.")
        return getattr(index, method)()

    def _restored(self, with_graph: bool) -> Any:
        def restore(host: BoltHost) -> Any:
            with host.at_work():
                opened = look_up(host, self._name) if not with_graph else open_index(host, self._name)
                ids = distinct_keys(host, opened)
                return opened.kind.index_class(opened.kind, opened.named(host, ids, with_graph))

        return self._connection.transact(restore, writes=False)

    def __getattr__(self, name: str) -> Any:
        methods = vars(self).get("_methods", {})
        if name not in methods:
            raise AttributeError(f"A stored index has no {name!r}. {suggestion(name, methods, shown=30)}")
        return methods[name]

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._methods})

    def __repr__(self) -> str:
        return f"<StoredIndex {self._name!r}>"


def _links(pairs: list[tuple[Hashable, Hashable]]) -> set[frozenset[Hashable]]:
    return set(map(frozenset, pairs))
