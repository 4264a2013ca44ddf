"""With `forest`, an index stores nothing between unconnected nodes, nor on a node without a link."""

import random
from itertools import combinations

import networkx as nx
import pytest

import mincut
from support.recipes import recipe
from support.selections import Expected
from support.stored import leftovers

pytestmark = pytest.mark.filterwarnings("error::mincut.MincutWarning")


def pieces(seed):
    """Three components in a random order, one held together by a link of capacity 0; and lone nodes."""
    draw = random.Random(seed)
    plain = nx.disjoint_union_all(
        [nx.wheel_graph(5), nx.barbell_graph(3, 0), nx.path_graph(2), nx.empty_graph(3)]
    )
    graph = nx.Graph()
    graph.add_nodes_from(draw.sample(list(plain), len(plain)))
    graph.add_edges_from(
        (*link, {"capacity": 0 if link == (7, 8) else draw.randint(1, 5)}) for link in plain.edges
    )
    graph.add_edge(15, 15, capacity=1)
    return graph


def expected_for(kind, graph):
    links = [link for link in graph.edges(data="capacity") if link[0] != link[1]]
    if kind == "reinforced":
        return Expected(list(graph), links, dict.fromkeys(graph, 1), cuts_links=False)
    return Expected(list(graph), [(*link[:2], 1) for link in links] if kind == "bounded" else links)


def read(cypher, reader, one, other):
    return cypher(recipe(reader), index="g", a=one, b=other)


@pytest.mark.parametrize(
    ("kind", "config", "reader"),
    [
        ("gomory_hu", {}, "gomory_hu/value"),
        ("gomory_hu", {"batch_size": 4, "method": "gusfield"}, "gomory_hu/cut"),
        ("reinforced", {}, "reinforced/cut"),
        ("bounded", {"directed": False, "k": 5}, "pairs/value"),
        ("all_pairs", {}, "pairs/value"),
    ],
)
def test_every_kind(route, create, cypher, kind, config, reader):
    graph = create(pieces(len(reader)))
    expected = expected_for(kind, graph)
    written = getattr(route, kind).write("g", forest=True, **config)
    assert written.node_count == 13
    assert kind != "gomory_hu" or written.relationships_written == 13 - 3

    everything = nx.Graph(
        row.values()
        for row in cypher(
            "MATCH (a)-->(b) RETURN coalesce(a.id, elementId(a)) AS a, coalesce(b.id, elementId(b)) AS b"
        )
    )
    joined = {frozenset(piece & set(graph)) for piece in nx.connected_components(everything)}
    assert joined - {frozenset()} == {frozenset(piece) for piece in nx.connected_components(graph)} - {
        frozenset([13]),
        frozenset([14]),
    }
    assert everything.degree(15) == 2

    for pair in [*list(combinations(range(16), 2))[::7], (7, 8), (5, 10), (11, 12), (13, 14)]:
        expected.assert_cut(*pair, cut := route.cut("g", *pair))
        (row,) = read(cypher, reader, *pair)
        assert route.value("g", *pair) == (row["value"] or 0) == cut.value
        if "relationships" in row and cut.value:
            assert len(row["relationships"]) == len(cut.links)
    assert {row.value for row in route.values_from("g", 13)} == {0}

    cypher("MATCH (n {id: 14}) DELETE n CREATE (:Node {id: 99})")
    assert (route.cut("g", 0, 99).stale, route.verify("g")[:3]) == (False, (True, False, []))
    route.refresh("g")
    route.drop("g")
    assert leftovers(cypher) == 0


def test_a_node_outside_the_selection_is_still_refused(route, create, cypher):
    create(pieces(0))
    cypher("CREATE (:Other {id: 99})")
    route.gomory_hu.write("g", node_labels=["Node"], forest=True)
    for pair in (0, 99), (13, 99), (13, 13):
        with pytest.raises(mincut.MincutError, match=r"not in the index|No node|from itself"):
            route.value("g", *pair)


def test_a_forest_of_no_links_and_one_that_is_broken(db, create, cypher):
    create(nx.empty_graph(2))
    with pytest.warns(mincut.MincutWarning, match="every value is 0"):
        assert db.gomory_hu.write("g", forest=True).relationships_written == 0
    assert db.value("g", 0, 1) == 0 == read(cypher, "gomory_hu/value", 0, 1)[0]["value"]
    assert db.index("g").cut(0, 1).source_side == {0}
    cypher("MATCH (a {id: 0}), (b {id: 1}) CREATE (a)-[:LINK]->(b)")
    db.refresh("g")
    cypher("MATCH ()-[r:MIN_CUT_TREE]->() DELETE r")
    assert read(cypher, "gomory_hu/value", 0, 1) == read(cypher, "gomory_hu/cut", 0, 1) == []


def test_plain_cypher_names_no_relationships_that_a_filter_may_have_left_out(db, cypher):
    cypher("CREATE (a {id: 1})-[:L {up: true}]->(b {id: 2}), (a)-[:L {up: false}]->(b)")
    db.gomory_hu.write("g", relationship_filter={"up": True})
    assert read(cypher, "gomory_hu/cut", 1, 2) == [{"value": 1, "relationships": None}]
