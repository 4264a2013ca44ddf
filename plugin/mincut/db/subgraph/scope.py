"""Turns a selection into patterns and conditions that match the user's graph and nothing of ours."""

from collections.abc import Collection
from typing import Any

from mincut.db.hosts.base import Host
from mincut.db.subgraph.conditions import Conditions, needs_property
from mincut.db.subgraph.names import OWN_LABELS, any_of
from mincut.db.subgraph.query import COLUMNS, check_reads_only, query_columns, query_text
from mincut.errors import InputError, MincutError, nearest, suggestion
from mincut.indexes.kind import Size
from mincut.indexes.layout import Columns
from mincut.options.selection import Selection
from mincut.options.spelling import spell
from mincut_loaders.cypher import quote, statement


class UnfinishedLoad(MincutError):
    """The graph is incomplete."""


class Scope:
    """Fills the statements that read a selection. In them a node is `n`, and a link `(a)-[r]->(b)`."""

    def __init__(
        self,
        config: Selection,
        types: list[str],
        property_keys: Collection[str] = (),
        query_columns: Collection[str] = (),
    ) -> None:
        self.config = config
        self.labels = config.node_labels
        self.types = types
        self.property_keys = property_keys
        self.query_columns = query_columns
        self.warnings: list[str] = []
        self._conditions = conditions = Conditions()
        # Our own nodes have only relationships of our own.
        self._fragments = {
            "labels": any_of(self.labels),
            "is_labelled": f"n{any_of(self.labels)}" if self.labels else "true",
            "types": any_of(types),
            "n_passes": conditions.of_filter("n", config.node_filter),
            "a_passes": conditions.of_filter("a", config.node_filter),
            "b_passes": conditions.of_filter("b", config.node_filter),
            "r_passes": conditions.of_filter("r", config.relationship_filter),
        }
        if config.query is not None:
            columns = ", ".join(f"{name}: {name}" for name in COLUMNS if name in query_columns)
            self._fragments["links"] = statement(
                "pull/query",
                query=query_text(config.query),
                columns=columns,
                types=conditions.parameter(types),
            )

    def parameter(self, value: Any) -> str:
        return self._conditions.parameter(value)

    def capacity(self, name: str | dict[str, str | None]) -> str:
        """The expression for a link's capacity, by `capacity_property`."""
        if self.config.query is not None:
            return "row.capacity"
        if isinstance(name, str):
            return f"r.{quote(name)}"
        return self.by_type({type: "1" if key is None else f"r.{quote(key)}" for type, key in name.items()})

    def by_type(self, expressions: dict[str, str], otherwise: str = "null") -> str:
        cases = " ".join(f"WHEN {self.parameter(type)} THEN {each}" for type, each in expressions.items())
        return f"CASE type(r) {cases} ELSE {otherwise} END"

    def one(self, host: Host, name: str, fragments: dict[str, str] | None = None, **parameters: Any) -> Any:
        text, parameters = self._prepared(host, name, fragments, parameters)
        return host.one(text, **parameters)

    def arrays(
        self, host: Host, name: str, fragments: dict[str, str] | None = None, **parameters: Any
    ) -> Columns:
        text, parameters = self._prepared(host, name, fragments, parameters)
        return host.arrays(text, **parameters)

    def size_bound(self, host: Host) -> Size:
        """From the count store, at once. It does not hold for a query."""
        labels = [""] if self.labels is None else [any_of([label]) for label in self.labels]
        nodes = sum(host.one(statement("pull/count_label", label=label)) for label in labels)
        counts = [count_by_type(host, self.types, label) for label in labels]
        return Size(nodes, sum(sum(count.values()) for count in counts))

    def size(self, host: Host) -> Size:
        if self.config.query is not None:
            return Size(*self.one(host, "pull/query_size"))
        return Size(
            self.one(host, "pull/count_nodes"), self.one(host, "pull/count_links") if self.types else 0
        )

    def _prepared(
        self, host: Host, name: str, fragments: dict[str, str] | None, parameters: dict[str, Any]
    ) -> tuple[str, dict[str, Any]]:
        text = statement(name, **self._fragments, **fragments or {})
        parameters = {**self._conditions.parameters, **parameters}
        if name.startswith("pull/query"):
            parameters = {**(self.config.parameters or {}), **parameters}
            # Whatever the query's text does to the statement around it, this is what runs.
            check_reads_only(host, text, parameters)
        return text, parameters


def count_by_type(host: Host, types: list[str], start_label: str = "") -> dict[str, int]:
    parts = [
        statement("pull/count_type", label=start_label, type=any_of([name]), place=str(place))
        for place, name in enumerate(types)
    ]
    # The planner's time grows quickly with the length of a union.
    unions = ["\nUNION ALL\n".join(parts[start : start + 16]) for start in range(0, len(parts), 16)]
    return {types[row["place"]]: row["count"] for union in unions for row in host.rows(union)}


def index_types(host: Host) -> set[str]:
    """The relationship types that stored indexes use."""
    return {name for names in host.one(statement("store/types")) for name in names}


def find_scope(host: Host, config: Selection, strict: bool = True) -> Scope:
    """With `strict`, a label, type or property that nothing has is refused."""
    # Types are read before indexes, so that a build that commits in between is seen as an index.
    (tokens,) = host.rows(statement("pull/tokens"))
    taken = index_types(host)
    labels = [label for label in tokens["labels"] if label not in OWN_LABELS]
    types = [name for name in tokens["types"] if name not in taken and not name.startswith("MIN_CUT_")]
    for name in config.relationship_types or []:
        if name in taken:
            raise InputError(f"{name!r} relationships belong to an index. Select the graph's own types.")
    columns = [] if config.query is None else query_columns(host, config.query, config.parameters or {})
    scope = Scope(config, sorted(set(config.relationship_types or types)), frozenset(tokens["keys"]), columns)
    if config.query is not None and config.cuttable_types and "relationship" not in columns:
        raise InputError(
            f"{spell('cuttable_types')} needs each link's relationship. Return it AS relationship."
        )
    if strict:
        by_type = list(config.capacity_property) if isinstance(config.capacity_property, dict) else None
        for names in config.node_labels, config.cuttable_labels:
            _check_known("node has the label", names, labels)
        for names in config.relationship_types, config.cuttable_types, by_type:
            _check_known("relationship has the type", names, types)
        _check_filters(scope)
        scope.warnings += [
            f"The query's column {name!r} is not used. Only {', '.join(COLUMNS)} are."
            for name in columns
            if name not in COLUMNS
        ]
    if "MinCutLoad" in tokens["labels"]:
        _check_loads(host, scope)
    return scope


def _check_known(what: str, names: list[str] | None, known: list[str]) -> None:
    for name in names or []:
        if name not in known:
            raise InputError(f"No {what} {name!r}. {suggestion(name, known)}")


def _check_filters(scope: Scope) -> None:
    for key in "node_filter", "relationship_filter":
        for name, condition in (getattr(scope.config, key) or {}).items():
            if name in scope.property_keys:
                continue
            cause = f"{spell(key)} asks for the property {name!r}, which nothing has."
            if needs_property(condition):
                raise InputError(f"{cause} {suggestion(name, scope.property_keys)}")
            # Nothing may have failed yet, so {failed: {exists: false}} is no fault.
            if meant := nearest(name, scope.property_keys):
                scope.warnings.append(f"{cause} Did you mean {meant!r}?")


def _check_loads(host: Host, scope: Scope) -> None:
    for load in host.rows(statement("pull/unfinished_loads")):
        is_label_read = scope.labels is None or load["label"] in scope.labels
        if is_label_read and (load["type"] in scope.types or not scope.types):
            raise UnfinishedLoad(
                f"The load of {load['type']!r} relationships between {load['label']!r} nodes has not "
                "finished, so the graph is incomplete. Wait for it, or run the same load again."
            )
