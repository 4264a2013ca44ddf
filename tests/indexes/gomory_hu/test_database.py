import math
import random
from decimal import Decimal

import networkx as nx
import pytest

import mincut
from support.cases import case_graph, cases, expected_rows, number
from support.recipes import recipe
from support.stored import assert_parts, flow_values, leftovers, ring, snapshot, users_data

pytestmark = pytest.mark.filterwarnings("ignore:More than half")


def weighted(seed, nodes=9, links=14):
    graph, draw = nx.gnm_random_graph(nodes, links, seed), random.Random(seed)
    nx.set_edge_attributes(graph, {link: draw.randrange(6) for link in graph.edges}, "capacity")
    return graph


def plain_cut(cypher, a, b, index="g"):
    text = recipe("gomory_hu/cut")
    ends = "[r IN relationships | [startNode(r).id, endNode(r).id]] AS links"
    return cypher(f"CALL () {{ {text} }} RETURN value, {ends}", index=index, a=a, b=b)


@pytest.mark.parametrize(
    "case", [case for case in cases(directed=False, cut="relationships") if case.id != "sum_over_int64"]
)
def test_cases_on_which_other_tools_failed(route, create, case):
    graph = create(case_graph(case))
    route.gomory_hu.write("g")
    for source, target, value in case["expect"][:8]:
        cut = route.cut("g", source, target)
        assert route.value("g", source, target) == cut.value == number(value)
        if cut.value < math.inf:
            assert_parts(graph, source, target, value, cut.relationships)


@pytest.mark.parametrize("seed", range(3))
def test_procedures_and_plain_cypher_agree_with_networkx(bridge, create, cypher, seed):
    graph = create(weighted(seed))
    bridge.gomory_hu.write("other", capacity_property=None)
    bridge.gomory_hu.write("g")
    for (a, b), value in flow_values(graph).items():
        cut, (plain,) = bridge.cut("g", a, b), plain_cut(cypher, a, b)
        assert cypher(recipe("gomory_hu/value"), index="g", a=a, b=b) == [{"value": value}]
        assert cut.value == plain["value"] == value
        assert sorted(map(tuple, plain["links"])) == sorted(cut.relationships)
        assert_parts(graph, a, b, value, cut.relationships)


def test_the_tree_spans_components_and_leaves_the_users_data_alone(route, create, cypher):
    graph = create(nx.disjoint_union_all([nx.complete_graph(4), nx.path_graph(3), nx.empty_graph(1)]))
    before = users_data(cypher)
    written = route.gomory_hu.write("g")
    assert written[:5] == ("g", 8, 8, 7, True)
    rows = cypher("MATCH (a)-[r:MIN_CUT_TREE {index: 'g'}]->(b) RETURN a.id, b.id, r.value")
    stored = sorted(tuple(row.values()) for row in rows)
    assert nx.is_tree(nx.Graph([link[:2] for link in stored])) and len(stored) == len(graph) - 1
    assert sorted(link[2] for link in stored) == [0, 0, 1, 1, 3, 3, 3]
    assert sorted(route.gomory_hu.stream()) == stored
    assert route.gomory_hu.stats().summary == written.summary
    assert route.cut("g", 0, 7) == (0, [], [])
    assert users_data(cypher) == before


@pytest.mark.parametrize("size", [0, 1])
def test_graphs_without_a_pair(route, create, cypher, size):
    create(nx.empty_graph(size))
    before = snapshot(cypher)
    assert route.gomory_hu.write("g").node_count == route.refresh("g").node_count == size
    assert list(route.gomory_hu.stream()) == []
    route.drop("g")
    assert snapshot(cypher) == before


@pytest.mark.parametrize("batch_size", [None, 2])
def test_a_second_run_replaces_the_first_and_drop_removes_only_its_own(route, create, cypher, batch_size):
    create(ring(6))
    route.gomory_hu.write("kept")
    before = snapshot(cypher)
    route.gomory_hu.write("g", batch_size=batch_size)
    cypher("MATCH ()-[r:LINK]->() SET r.capacity = 4")
    assert route.gomory_hu.write("g", batch_size=batch_size).relationship_count == 6
    assert (route.value("g", 0, 3), route.value("kept", 0, 3)) == (8, 2)
    assert cypher("MATCH ()-[r:MIN_CUT_TREE {index: 'g'}]->() RETURN count(r) AS n") == [{"n": 5}]
    assert [(each.name, each.kind, each.format_version) for each in route.list()] == [
        ("g", "gomoryHu", 1),
        ("kept", "gomoryHu", 1),
    ]
    assert route.drop("g").name == "g"
    cypher("MATCH ()-[r:LINK]->() SET r.capacity = 1")
    assert snapshot(cypher) == before


def test_labels_and_types_select_the_subgraph(route, cypher):
    cypher(
        "CREATE (a:A {id: 'a'}), (b:A:B {id: 'b'}), (c:B {id: 'c'}), (d:C {id: 'd'}), "
        "(a)-[:X]->(b), (a)-[:Y]->(b), (b)-[:X]->(c), (c)-[:X]->(a), (a)-[:X]->(d), (d)-[:X]->(b)"
    )
    for config, nodes, value in [
        ({}, 4, 4),
        ({"node_labels": ["A"]}, 2, 2),
        ({"node_labels": ["A", "B"]}, 3, 3),
        ({"node_labels": "A", "relationship_types": "Y"}, 2, 1),
        ({"relationship_types": ["X"], "write_relationship_type": "TREE"}, 4, 3),
        ({}, 4, 4),
    ]:
        assert route.gomory_hu.write("g", **config).node_count == nodes
        assert route.value("g", "a", "b") == len(route.cut("g", "a", "b").relationships) == value
    assert leftovers(cypher) == 0


@pytest.mark.parametrize(
    ("capacities", "config", "value"),
    [
        ([0.1, 0.2], {}, 0.3),
        ([2**53 + 1, 2], {}, 2**53 + 3),
        ([1, 0.5], {}, 1.5),
        ([math.inf, 1], {}, math.inf),
        ([0, 0], {}, 0),
        ([None, None], {}, 2),
        ([5, None], {"default_capacity": 2}, 7),
        ([5, 7], {"capacity_property": None}, 2),
        ([5, 7], {"reciprocal": "merge"}, 7),
        ([5, 7], {"reciprocal": "sum"}, 12),
    ],
)
def test_the_meanings_of_capacity(route, cypher, capacities, config, value):
    cypher(
        "CREATE (a {id: 1})-[:L {capacity: $c[0]}]->(b {id: 2})-[:L {capacity: $c[1]}]->(a)-[:L]->(a)",
        c=capacities,
    )
    route.gomory_hu.write("g", **config)
    found = route.value("g", 1, 2)
    assert (found, type(found)) == (value, type(value))
    assert route.cut("g", 2, 1)[:2] in [(value, [(1, 2), (2, 1)]), (value, [(2, 1), (1, 2)])]


@pytest.mark.filterwarnings("ignore:The capacities")
def test_reciprocal_links_and_rounding_are_reported(route, cypher):
    cypher(
        "CREATE (a {id: 1}), (b {id: 2}) WITH a, b UNWIND [7, 9, 11] AS share "
        "CREATE (a)-[:L {capacity: 1e-30 / share}]->(b)-[:L {capacity: 1e30 / share}]->(a)"
    )
    written = route.gomory_hu.write("g")
    assert not written.exact and written.error_bound > 0
    assert ["rounded" in written.warnings[0], "reciprocal" in written.warnings[1]] == [True, True]
    assert route.cut("g", 1, 2).value == pytest.approx(
        1e30 / 7 + 1e30 / 9 + 1e30 / 11, abs=written.error_bound
    )


@pytest.mark.parametrize("huge", [2**63 - 1, 1e20])
def test_huge_capacities_leave_the_others_exact(route, cypher, huge):
    cypher(
        "CREATE (a {id: 1})-[:L {capacity: $huge}]->(b {id: 2})-[:L {capacity: $huge}]->({id: 3})"
        "-[:L {capacity: 7}]->({id: 4})-[:L {capacity: 5}]->({id: 5}), (a)-[:L {capacity: $huge}]->(b)",
        huge=huge,
    )
    assert route.gomory_hu.write("g").exact
    values = [route.cut("g", *pair).value for pair in [(1, 5), (1, 3), (1, 2)]]
    assert values == [5, huge, float(2 * huge)]
    assert route.verify("g").ok


def test_a_partial_tree(route, create, cypher):
    graph = create(nx.lollipop_graph(5, 2))
    route.gomory_hu.write("g", k=3)
    assert [route.value("g", 0, 1), route.value("g", 0, 6)] == [3, 1]
    assert_parts(graph, 0, 6, 1, route.cut("g", 0, 6).relationships)
    assert plain_cut(cypher, 0, 1) == []
    with pytest.raises(mincut.MincutError, match="3 or more"):
        route.cut("g", 0, 1)


def test_refresh_uses_the_stored_config(route, create, cypher):
    create(ring(5))
    cypher("MATCH ()-[r]->() SET r.mva = 3")
    route.gomory_hu.write("g", capacity_property="mva", default_capacity=10)
    cypher("MATCH (a {id: 0}), (b {id: 2}) CREATE (a)-[:LINK]->(b)")
    assert route.refresh("g").relationship_count == 6
    assert route.value("g", 0, 2) == 16


def test_a_graph_read_in_pieces_is_the_same_graph(db, create, monkeypatch):
    graph = create(weighted(4, 12, 30))
    with monkeypatch.context() as patch:
        patch.setattr("mincut.db.subgraph.reading._LINKS_A_PIECE", 7)
        db.gomory_hu.write("g")
    tree = db.index("g").in_memory()
    assert all(tree.value(*pair) == value for pair, value in flow_values(graph).items())


def test_a_call_sees_its_transactions_own_changes(driver, bridge):
    with driver.session(database="neo4j") as session, session.begin_transaction() as transaction:
        transaction.run("CREATE (:N {id: 1})-[:L {capacity: 7}]->(:N {id: 2})")
        transaction.run("CALL mincut.gomoryHu.write('g')")
        value = transaction.run("MATCH (a {id: 1}), (b {id: 2}) RETURN mincut.value('g', a, b)").value()
        transaction.rollback()
    assert (value, bridge.list()) == ([7], [])


@pytest.mark.parametrize(
    "row", [row for row in expected_rows("gomory_hu") if "pglib" in row.id or not row.values[0]]
)
def test_power_grids_through_call(data, db, bridge, cypher, row):
    db.load(data / row["file"], label="Bus", type="LINE")
    written = bridge.gomory_hu.write("grid", node_labels=["Bus"], relationship_types=["LINE"])
    (stored,) = cypher(
        "MATCH ()-[r:MIN_CUT_TREE {index: 'grid'}]->() RETURN sum(r.value) AS sum, count(r) AS n"
    )
    assert (stored["sum"], stored["n"]) == (Decimal(row["tree_sum"]), written.node_count - 1)
    if written.node_count < 200:
        every_pair = "MATCH (a:Bus), (b:Bus) WHERE a.id < b.id RETURN sum(mincut.value('grid', a, b)) AS sum"
        assert cypher(every_pair) == [{"sum": Decimal(row["pair_sum"])}]
