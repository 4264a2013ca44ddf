"""Both ways to a procedure behind one interface, that of `mincut.connect`, so that one test covers both."""

from functools import partial
from types import SimpleNamespace

import neo4j
import pytest
from pydantic.alias_generators import to_camel, to_snake

import mincut
from mincut.db.client.rows import python_row
from mincut.db.procedures import declarations
from mincut.db.procedures.declaration import Shape
from mincut.options.entities import Node

_NODES = "COLLECT {{ UNWIND {} AS key MATCH (n) WHERE key IN [name IN $keyNames | n[name]] RETURN n }}"
_RELATIONSHIPS = (
    "COLLECT {{ UNWIND {} AS pair MATCH ({{id: pair[0]}})-[r]-({{id: pair[1]}}) "
    "WHERE r.build IS NULL RETURN r }}"
)


class Bridge:
    """Runs `CALL mincut.…`, naming nodes by their `id`, and raising the server's message as a MincutError."""

    def __init__(self, driver, key_names=("id",)):
        self._driver, self._key_names = driver, list(key_names)
        for declared in declarations().values():
            if declared.shape is Shape.VALUE and declared.name in declarations():
                continue
            group, _, name = map(to_snake, declared.name.rpartition("."))
            home = vars(self).setdefault(group, SimpleNamespace()) if group else self
            setattr(home, name, partial(self._call, declared))

    def _call(self, declared, /, *arguments, **options):
        text, parameters = call_text(declared, *arguments, **options)
        try:
            records = self._run(text, {**parameters, "keyNames": self._key_names})
        except neo4j.exceptions.Neo4jError as error:
            raise mincut.MincutError(error.message) from error
        if declared.shape is Shape.VALUE:
            return records[0][0]
        keys = {}
        rows = [
            python_row(declared.result)(
                *(self._named(value, keys, column in ("link", "links")) for column, value in record.items())
            )
            for record in records
        ]
        if declared.shape is Shape.ROW:
            return rows[0]
        return rows if declared.shape is Shape.ROWS else iter(rows)

    def _run(self, text, parameters):
        with self._driver.session(database="neo4j") as session:
            return list(session.run(text, parameters))

    def _key(self, node):
        return next((node[name] for name in self._key_names if name in node), node.element_id)

    def _named(self, value, keys, as_link):
        if isinstance(value, neo4j.graph.Node):
            return self._key(value)
        if isinstance(value, neo4j.graph.Relationship):
            if not keys:
                keys.update(
                    (node.element_id, self._key(node)) for (node,) in self._run("MATCH (n) RETURN n", {})
                )
            return keys[value.start_node.element_id], keys[value.end_node.element_id]
        if isinstance(value, neo4j.graph.Path):
            return [self._key(node) for node in value.nodes]
        if isinstance(value, list) and [type(item) for item in value] == [neo4j.graph.Node] * 2 and as_link:
            return tuple(self._key(node) for node in value)
        return [self._named(item, keys, as_link) for item in value] if isinstance(value, list) else value


def call_text(declared, /, *arguments, **options):
    """The statement and the parameters that mean what the method's arguments mean."""
    names = [each.name for each in declared.parameters if not each.is_config]
    given = dict(zip(names, arguments, strict=False))
    given.update({name: options.pop(name) for name in names if name in options})
    expressions = []
    for each in declared.parameters:
        if each.is_config:
            expressions.append(_config_text(each.annotation, options))
        elif each.name not in given:
            given[each.name] = each.default
            expressions.append(f"${each.name}")
        elif each.annotation is Node:
            expressions.append(_NODES.format(f"[${each.name}]") + "[0]")
        else:
            is_nodes = each.annotation == list[Node]
            expressions.append(_NODES.format(f"${each.name}") if is_nodes else f"${each.name}")
    bound = ", ".join(f"{expression} AS argument{place}" for place, expression in enumerate(expressions))
    call = f"mincut.{declared.name}({', '.join(f'argument{place}' for place in range(len(expressions)))})"
    if declared.shape is Shape.VALUE:
        text = f"RETURN {call}"
    else:
        columns = ", ".join(declared.columns)
        text = f"CALL {call} YIELD {columns} RETURN {columns}"
    config = {to_camel(key): value for key, value in options.items()}
    return f"WITH {bound} {text}" if bound else text, {**given, "config": config}


def _config_text(config, options):
    """One parameter unless it must name nodes or relationships, so that the server plans few statements."""
    given = [key for key, value in options.items() if value is not None]
    lookups = {key: _NODES for key in given if config.holds_nodes(key)}
    lookups |= {key: _RELATIONSHIPS for key in given if config.holds_relationships(key)}
    if not lookups:
        return "$config"
    values = {to_camel(key): lookups.get(key, "{}").format(f"$config.{to_camel(key)}") for key in options}
    return "{" + ", ".join(f"{key}: {value}" for key, value in values.items()) + "}"


@pytest.fixture
def bridge(driver):
    return Bridge(driver)


@pytest.fixture(params=["bridge", "db"], ids=["bridge", "driver"])
def route(request):
    """`db`, and then its double that goes through the plugin."""
    return request.getfixturevalue(request.param)


@pytest.fixture
def create(cypher):
    """Puts a networkx graph, with its attributes, into the database as (:Node {id})-[:LINK]->(:Node)."""

    def run(graph, label="Node", type="LINK"):
        return create_graph(cypher, graph, label, type)

    return run


def create_graph(cypher, graph, label="Node", type="LINK"):
    place = {node: position for position, node in enumerate(graph)}
    cypher(
        f"UNWIND $nodes AS properties CREATE (n:{label}) SET n = properties WITH collect(n) AS nodes "
        "UNWIND $links AS link WITH link, nodes[link[0]] AS a, nodes[link[1]] AS b "
        f"CREATE (a)-[r:{type}]->(b) SET r = link[2]",
        nodes=[{**attributes, "id": node} for node, attributes in graph.nodes(data=True)],
        links=[[place[tail], place[head], attributes] for tail, head, attributes in graph.edges(data=True)],
    )
    return graph
