"""Judges what a database holds and answers."""

from collections import Counter
from fractions import Fraction
from itertools import combinations

import networkx as nx


def snapshot(cypher):
    """Everything in the database, to compare before and after."""
    nodes = cypher("MATCH (n) RETURN elementId(n) AS id, labels(n), properties(n) ORDER BY id")
    links = cypher(
        "MATCH (a)-[r]->(b) RETURN elementId(r) AS id, elementId(a), elementId(b), type(r), properties(r) "
        "ORDER BY id"
    )
    return nodes, links


def users_data(cypher):
    nodes, links = snapshot(cypher)
    return (
        [node for node in nodes if not any(label.startswith("MinCut") for label in node["labels(n)"])],
        [link for link in links if not link["type(r)"].startswith("MIN_CUT_")],
    )


def leftovers(cypher):
    """How many of mincut's nodes and relationships belong to no index."""
    (row,) = cypher(
        "WITH COLLECT { MATCH (index:MinCutIndex) RETURN index.build } AS builds "
        "RETURN COUNT { MATCH ()-[r]->() WHERE r.build IS NOT NULL AND NOT r.build IN builds } "
        "+ COUNT { MATCH (n:MinCutPart|MinCutDraft) WHERE n:MinCutDraft OR NOT n.build IN builds } AS count"
    )
    return row["count"]


def assert_parts(graph, source, target, value, links):
    """The links, as pairs of ends, separate the two nodes and weigh the value."""
    rest, weight = nx.MultiGraph(graph), 0
    for (one, other), count in Counter(tuple(sorted(link, key=repr)) for link in links).items():
        parallel = list(rest[one][other].values())
        assert len(parallel) == count
        weight += sum(Fraction(str(attributes.get("capacity", 1))) for attributes in parallel)
        rest.remove_edges_from([(one, other)] * count)
    assert weight == Fraction(str(value))
    assert not nx.has_path(rest, source, target)


def flow_values(graph):
    """Each pair's value in a simple graph, by networkx."""
    weighed = nx.Graph(graph)
    for *_, attributes in weighed.edges(data=True):
        attributes.setdefault("capacity", 1)
    return {pair: nx.maximum_flow_value(weighed, *pair) for pair in combinations(graph, 2)}


def ring(size, capacity=1):
    """Every pair's value is twice the capacity."""
    graph = nx.cycle_graph(size)
    nx.set_edge_attributes(graph, capacity, "capacity")
    return graph
