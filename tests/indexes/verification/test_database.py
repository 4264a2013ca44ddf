import networkx as nx
import pytest

from support.stored import ring

KINDS = ["gomory_hu", "reinforced", "bounded", "all_pairs"]


@pytest.mark.parametrize("kind", KINDS)
def test_a_rewired_graph_of_the_same_size_is_stale_until_refreshed(route, create, cypher, kind):
    create(ring(6))
    getattr(route, kind).write("g")
    result = route.verify("g")
    assert (result.ok, result.stale, result.problems) == (True, False, [])
    assert "pairs" in result.proved
    cypher("MATCH (a {id: 0})-[r:LINK]-({id: 1}), (b {id: 3}) DELETE r CREATE (a)-[:LINK {capacity: 1}]->(b)")
    result = route.verify("g")
    assert (result.ok, result.stale, result.proved) == (False, True, "")
    assert "has changed" in result.problems[0]
    assert any("(:Node {id: 1})" in problem for problem in result.problems[1:])
    route.refresh("g")
    assert route.verify("g").ok


@pytest.mark.parametrize(
    ("edit", "stale", "problem"),
    [
        ("MATCH ()-[r:LINK]->() WITH r LIMIT 1 SET r.capacity = 2", True, "the tree gives 6"),
        ("MATCH ()-[r:LINK]->() WITH r LIMIT 1 SET r.capacity = 'much'", True, "no longer be read"),
        ("CREATE (:Node {id: 9})", True, "the index lacks (:Node {id: 9})"),
        ("MATCH (n {id: 2}) DETACH DELETE n", True, "is broken"),
        ("MATCH ()-[r:MIN_CUT_TREE]->() WITH r LIMIT 1 SET r.value = 5", False, "their value is 6"),
        ("MATCH ()-[r:MIN_CUT_TREE]->() WITH r LIMIT 1 SET r.value = 'six'", False, "were edited"),
        ("MATCH ()-[r:MIN_CUT_TREE]->() WITH r LIMIT 1 SET r.last = 77", False, "were edited"),
        ("MATCH ()-[r:MIN_CUT_TREE]->() WITH r LIMIT 1 DELETE r", None, "is broken"),
    ],
)
def test_edits_are_explained(bridge, create, cypher, edit, stale, problem):
    create(ring(5, 3))
    bridge.gomory_hu.write("g")
    cypher(edit)
    result = bridge.verify("g")
    assert (result.ok, result.stale) == (False, stale)
    assert problem in " ".join(result.problems)


def test_an_edited_pair_is_named(db, create, cypher):
    create(nx.path_graph(3, nx.DiGraph))
    db.bounded.write("g", source_nodes=[0])
    cypher("MATCH ({id: 0})-[r:MIN_CUT_BOUNDED]->({id: 2}) SET r.value = 2")
    assert db.index("g").verify().problems[1:] == [
        "(:Node {id: 0}) to (:Node {id: 2}): 2 is given, but their value is 1."
    ]


def test_changes_outside_the_selection_do_not_count(db, create, cypher):
    create(ring(4, 0.5))
    db.gomory_hu.write("g", node_labels=["Node"], relationship_types=["LINK"], k=0.75)
    cypher("MATCH (a {id: 0}), (b {id: 2}) SET a.name = 'x' CREATE (a)-[:OTHER]->(b), (a)-[:LINK]->(:Other)")
    assert db.verify("g").ok


def test_the_command(db, create, cypher, connected):
    create(ring(4))
    db.gomory_hu.write("g")
    assert "all 6 pairs" in connected("verify", "g").stdout
    assert "no index named 'h'" in connected("verify", "h", status=1).stderr
    cypher("MATCH ()-[r:LINK]->() SET r.capacity = 2")
    assert connected("verify", "g", "--json", status=1).json["stale"] is True
