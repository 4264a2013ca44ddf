import pytest

import mincut
from mincut_loaders.cypher import statement
from support.recipes import recipe
from support.stored import leftovers, ring
from support.waiting import wait_until


def is_blocked(cypher):
    return cypher("SHOW TRANSACTIONS YIELD status WHERE status STARTS WITH 'Blocked' RETURN status")


def tree_links(cypher):
    return cypher("MATCH ()-[r:MIN_CUT_TREE]->() RETURN r.index AS index, count(r) AS count")


@pytest.mark.parametrize(
    ("stage", "batch_size", "value"),
    [("compute", None, 2), ("write", None, 2), ("write", 2, 2), ("finish", 2, 10)],
)
def test_readers_go_on_during_a_rebuild(
    route, db, cypher, outdated, answers, gate, background, stage, batch_size, value
):
    outdated("G")
    held_at = gate("G", stage)
    build = background(route.gomory_hu.write, "G", batch_size=batch_size)
    held_at.held()
    assert answers("G") == {value} == {db.value("G", 0, 3)}
    assert cypher(recipe("gomory_hu/value"), index="G", a=0, b=3) == [{"value": value}]
    assert db.gomory_hu.stats().relationship_count == 6
    held_at.open()
    build.result()
    assert answers("G") == {10} == {db.value("G", 0, 3)}


@pytest.mark.parametrize("is_new", [False, True])
def test_two_builds_of_one_name_take_turns(route, create, cypher, gate, background, is_new):
    """They read different nodes, so that only the name stands between them."""
    create(ring(3), label="Small")
    create(ring(5), label="Large")
    if not is_new:
        route.gomory_hu.write("G", node_labels=["Small"])
    held_at = gate("G", "write")
    first = background(route.gomory_hu.write, "G", node_labels=["Small"])
    held_at.held()
    second = background(route.gomory_hu.write, "G", node_labels=["Large"])
    wait_until(lambda: is_blocked(cypher))
    held_at.open()
    assert (first.result().node_count, second.result().node_count) == (3, 5)
    assert cypher("MATCH (index:MinCutIndex) RETURN index.nodeCount AS nodes") == [{"nodes": 5}]
    assert tree_links(cypher) == [{"index": "G", "count": 4}]


@pytest.mark.parametrize("lock", ["store/lock_node", "store/lock_first_node"])
def test_a_users_node_is_locked_and_not_written(driver, cypher, background, lock):
    (created,) = cypher("CREATE (n:Node) RETURN id(n) AS node")
    with driver.session(database="neo4j") as session, session.begin_transaction() as transaction:
        assert not transaction.run(statement(lock), created).consume().counters.contains_updates
        rival = background(cypher, statement(lock), **created)
        wait_until(lambda: rival.done() or is_blocked(cypher))
        assert not rival.done()
    rival.result()


def test_a_batched_build_yields_to_one_that_overtakes_it(route, cypher, outdated, answers, gate, background):
    outdated("G")
    held_at = gate("G", "write")
    overtaken = background(route.gomory_hu.write, "G", batch_size=2)
    held_at.held()
    route.gomory_hu.write("G", capacity_property=None)
    held_at.open()
    with pytest.raises(mincut.MincutError, match="Another call replaced or dropped 'G'"):
        overtaken.result()
    assert (answers("G"), leftovers(cypher), tree_links(cypher)) == ({2}, 0, [{"index": "G", "count": 5}])


def test_a_node_added_during_a_pull_is_left_out(route, cypher, outdated, gate, background):
    outdated("G")
    held_at = gate("G", "pull")
    build = background(route.gomory_hu.write, "G")
    held_at.held()
    cypher(
        "MATCH (a {id: 0}), (b {id: 3}) "
        "CREATE (a)-[:LINK {capacity: 1}]->(:G {id: 9})-[:LINK {capacity: 1}]->(b)"
    )
    held_at.open()
    assert build.result().node_count == 6
    assert route.cut("G", 0, 3).value == 10


@pytest.mark.parametrize("stage", ["pull", "compute"])
def test_a_node_deleted_during_a_build_stops_it(route, create, cypher, gate, background, stage):
    create(ring(6))
    held_at = gate("G", stage)
    build = background(route.gomory_hu.write, "G")
    held_at.held()
    cypher("MATCH (n {id: 3}) DETACH DELETE n")
    held_at.open()
    with pytest.raises(mincut.MincutError, match="edited while mincut read it"):
        build.result()
    assert (route.list(), tree_links(cypher)) == ([], [])
