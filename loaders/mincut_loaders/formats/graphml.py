"""GraphML, with key defaults, mixed directions, nested graphs and the labels of yEd."""

from typing import NamedTuple

from ..declared import Declared, Values
from ..errors import LoadError, shown
from ..files import File
from ..markup import Element, elements, stated, typed_value
from ..options import Options
from ..records import Records

_EDGE_DEFAULT = {"directed": False, "undirected": True}
_DIRECTED = {"true": False, "false": True, "1": False, "0": True}


class _Key(NamedTuple):
    name: str
    type: str | None


_Keys = dict[tuple[str, str | None], _Key]


def read(file: File, options: Options) -> Records:
    graph, keys = Declared(file.name), _Keys()
    first: Element | None = None
    others: list[int] = []
    for element in elements(file, "graphml", ("key", "graph", "node", "edge", "hyperedge")):
        if element.above("data") or element.above("default"):
            continue
        if element.tag == "key":
            _declare(element, keys, graph)
            continue
        outermost = _outermost_graph(file, element)
        if first is None and outermost.above("graph") is None:
            first = outermost
        if outermost is not first:
            others += [element.line] * (element is outermost)
        elif element.tag != "graph":
            _add(file, element, keys, graph)
    if first is None:
        raise LoadError(f"{file.name} has no <graph> element, so there is nothing to read.")
    records = graph.records(stated(file, first, "edgedefault", _EDGE_DEFAULT))
    if others:
        records.notices.append(
            f"{file.at(others[0])}: a further graph starts here, and only the first was read. "
            "Save each in a file of its own."
        )
    records.note_unstated_direction(file.name, options)
    return records


def _declare(key: Element, keys: _Keys, graph: Declared) -> None:
    declared = _Key(key.get("attr.name") or key.get("id") or "", key.get("attr.type"))
    for kind in ("node", "edge"):
        # A key serves where it was not declared for, unless another one with its id was.
        keys.setdefault((kind, key.get("id")), declared)
        if key.get("for") in (kind, "all", None):
            keys[kind, key.get("id")] = declared
            for default in key.below("default"):
                if (value := typed_value(default.text, declared.type)) is not None:
                    graph.defaults[kind][declared.name] = value


def _outermost_graph(file: File, element: Element) -> Element:
    """A graph inside a node or an edge is part of the graph round it."""
    graph = element if element.tag == "graph" else element.above("graph")
    if graph is None:
        raise file.error(element.line, f"<{element.tag}> stands outside <graph>. Move it inside.")
    is_nested = graph.parent is not None and graph.parent.tag in ("node", "edge")
    return _outermost_graph(file, graph.parent) if graph.parent and is_nested else graph


def _add(file: File, element: Element, keys: _Keys, graph: Declared) -> None:
    if element.tag == "hyperedge":
        raise file.error(element.line, "a hyperedge is not a link. Replace it with a node and links to it.")
    values = _values(file, element, keys)
    if element.tag == "node":
        graph.node(element.line, element.get("id"), values)
        return
    undirected = stated(file, element, "directed", _DIRECTED)
    if undirected is None:
        undirected = stated(file, element.above("graph"), "edgedefault", _EDGE_DEFAULT)
    if element.get("id") is not None:
        values.setdefault("id", element.get("id"))
    graph.link(element.line, element.get("source"), element.get("target"), values, undirected)


def _values(file: File, element: Element, keys: _Keys) -> Values:
    values: Values = {}
    for data in element.children:
        if data.tag != "data":
            continue
        if data.children:  # a drawing, of which only the label is of use
            labels = (label.text.strip() for label in data.below("NodeLabel", "EdgeLabel", "Label.Text"))
            if label := next(filter(None, labels), None):
                values.setdefault("label", label)
            continue
        # Neo4j's own export leaves keys undeclared.
        key = keys.get((element.tag, data.get("key"))) or _Key(data.get("key") or "data", None)
        value = typed_value(data.text, key.type)
        if value is not None and values.setdefault(key.name, value) is not value:
            if key.name != "label" and values[key.name] != value:
                raise file.error(data.line, f"{shown(key.name)} is given two values. Keep one.")
            values[key.name] = value
    return values
