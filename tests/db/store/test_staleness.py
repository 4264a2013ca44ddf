"""A written index answers for the graph as built, and says when that has changed."""

import networkx as nx
import pytest

import mincut
from mincut.db.subgraph import kept
from support.stored import ring

pytestmark = pytest.mark.filterwarnings("error::mincut.MincutWarning")


def test_each_route_says_so_and_still_answers(bridge, db, connected, create, cypher):
    # A ring has many minimum cuts, and the new link would cross some. The dead end has only one.
    create(nx.compose(ring(6), nx.Graph([(0, 6, {"capacity": 1})])))
    db.gomory_hu.write("g", node_labels=["Node"])
    cypher("CREATE (:Other)-[:LINK]->(:Other) WITH 1 AS one MATCH (n:Node) SET n.note = 'no change'")
    assert [route.cut("g", 0, 6).stale for route in (bridge, db)] == [False, False]
    assert [(each.tracked, each.stale) for each in bridge.list() + db.list()] == [(False, False)] * 2

    cypher("MATCH (a {id: 2}), (b {id: 4}) CREATE (a)-[:LINK {capacity: 1, new: true}]->(b)")
    assert (bridge.value("g", 2, 4), bridge.cut("g", 0, 6).stale) == (2, True)
    assert [each.stale for each in bridge.list() + db.list()] == [True, True]
    index = db.index("g")
    for ask in (
        lambda: index.value(2, 4),
        lambda: index.cut(0, 6),
        lambda: index.components(2),
        index.distribution,
        index.to_pandas,
    ):
        with pytest.warns(mincut.MincutWarning, match="The graph has changed since the index 'g' was built"):
            ask()
    assert "has changed since" in connected("query", "g", 0, 6).stderr
    assert "stale" in connected("list").stdout
    found = bridge.between([2], [4], index="g")
    assert found.value == 3 and "is stale" in found.warnings[0]

    cypher("MATCH ()-[r {new: true}]->() DELETE r")
    assert [route.cut("g", 0, 6).stale for route in (bridge, db)] == [False, False]


def test_it_can_refuse_or_not_look(route, create, cypher):
    create(ring(6))
    route.gomory_hu.write("g", on_stale="refuse")
    route.gomory_hu.write("unchecked", on_stale="ignore")
    many = (
        "MATCH (a {id: 0}), (b {id: 1}) UNWIND range(1, 40) AS row RETURN sum(mincut.value('g', a, b)) AS sum"
    )
    assert (route.value("g", 0, 1), cypher(many)) == (2, [{"sum": 80}])
    cypher("MATCH ({id: 3})-[r:LINK]-({id: 4}) SET r.capacity = 7")
    for ask in (
        lambda: route.value("g", 0, 1),
        lambda: route.cut("g", 0, 1),
        lambda: route.values_from("g", 0),
        lambda: route.strongest("g"),
        lambda: route.weakest("g"),
        lambda: route.between([0], [1], index="g"),
    ):
        with pytest.raises(mincut.MincutError, match="The graph has changed"):
            ask()
    assert route.cut("unchecked", 0, 1).stale is None
    route.refresh("g")
    assert route.value("g", 3, 4) == 8


def test_a_graph_that_can_no_longer_be_read_is_stale(route, create, cypher):
    create(ring(6))
    route.gomory_hu.write("g")
    route.gomory_hu.write(
        "q", query="MATCH (a)-[r:LINK]->(b) RETURN a AS source, b AS target, 1 / (1 + r.capacity) AS capacity"
    )
    cypher("MATCH ({id: 3})-[r:LINK]-({id: 4}) SET r.capacity = -1")
    assert [each.stale for each in route.list()] == [True, True]


def test_an_index_that_its_own_transaction_wrote_is_not_stale(driver, create):
    with driver.session(database="neo4j") as session, session.begin_transaction() as transaction:
        transaction.run("CREATE ({id: 0})-[:LINK]->({id: 1})")
        transaction.run("CALL mincut.gomoryHu.write('g', {onStale: 'refuse'})")
        cut = "MATCH (a {id: 0}), (b {id: 1}) CALL mincut.cut('g', a, b) YIELD stale RETURN stale"
        assert transaction.run(cut).value() == [False]


def test_the_graph_is_read_only_after_a_commit(db, create, cypher, monkeypatch):
    create(ring(6))
    db.gomory_hu.write("g")
    readings, read = [], kept.read_subgraph
    monkeypatch.setattr(kept, "read_subgraph", lambda *given: readings.append(1) or read(*given))
    assert [db.value("g", 0, 1) for _ in range(3)] == [2] * 3 and len(readings) == 1
    cypher("MATCH (n {id: 0}) SET n.note = 1")
    assert [db.value("g", 0, 1) for _ in range(3)] == [2] * 3 and len(readings) == 2


def test_a_look_up_needs_one_connection(server, driver, create):
    create(ring(4))
    with mincut.connect(
        server.uri, server.auth, max_connection_pool_size=1, connection_acquisition_timeout=5
    ) as db:
        db.gomory_hu.write("g")
        assert db.value("g", 0, 1) == 2
