"""Loading into a real Neo4j."""

import datetime
import itertools
import math
import threading

import networkx as nx
import pandas as pd
import pytest
from neo4j import GraphDatabase
from neo4j.exceptions import IncompleteCommit

from mincut_loaders import LoadError, load, read
from mincut_loaders.cypher import quote
from mincut_loaders.database import overlapping, payload
from support.waiting import wait_until

TRIANGLE = [("a", "b", 1), ("a", "b", 1), ("b", "c", 2), ("c", "a", 3), ("c", "c", 4)]
OTHER = [("a", "x", 5), ("x", "y", 6), ("y", "a", 7)]


class Interrupted(Exception):
    pass


def table(rows):
    return read(pd.DataFrame(rows, columns=["source", "target", "capacity"]))


def stop_at(step):
    steps = itertools.count()

    def progress(*_):
        if next(steps) == step:
            raise Interrupted

    return progress


@pytest.fixture
def put(driver):
    return lambda rows, **options: load(driver, table(rows), database="neo4j", **options)


@pytest.fixture
def stored(cypher):
    def links():
        rows = cypher("MATCH (a:Node)-[r:LINK]->(b:Node) RETURN a.id, b.id, r.capacity")
        return sorted(tuple(row.values()) for row in rows)

    return links


@pytest.fixture
def ids(cypher):
    return lambda: sorted(row["id"] for row in cypher("MATCH (n:Node) RETURN n.id AS id"))


@pytest.fixture
def complete(cypher):
    return lambda: [row["c"] for row in cypher("MATCH (s:MinCutLoad) RETURN s.complete AS c")]


@pytest.fixture
def small_batches(monkeypatch):
    monkeypatch.setattr(payload, "BATCH_ROWS", 2)


def test_a_load_keeps_parallel_links_and_constrains_the_key(put, stored, cypher, complete):
    result = put(TRIANGLE)
    assert (result.node_count, result.relationship_count, result.changed) == (3, 5, True)
    assert stored() == TRIANGLE and complete() == [True]
    constraints = cypher("SHOW CONSTRAINTS YIELD labelsOrTypes AS labels, properties")
    assert {"labels": ["Node"], "properties": ["id"]} in constraints


def test_attributes_isolated_nodes_and_the_chosen_capacity(driver, cypher):
    graph = nx.Graph()
    graph.add_node(1, id="own", tags=["x"], built=datetime.date(2020, 1, 2), shape={"x": 1})
    graph.add_edge((0, 1), "007", mva=math.inf, capacity="high")
    result = load(driver, read(graph, capacity="mva"))
    (node,) = cypher("MATCH (n:Node {id: 1}) RETURN n{.*, built: toString(n.built)} AS n")
    assert node["n"] == {
        "id": 1,
        "original_id": "own",
        "tags": ["x"],
        "built": "2020-01-02",
        "shape": '{"x": 1}',
    }
    (link,) = cypher("MATCH ({id: '(0, 1)'})-[r]->({id: '007'}) RETURN properties(r) AS r")
    assert link["r"] == {"mva": math.inf, "capacity": math.inf, "original_capacity": "high"}
    assert len(result.notices) == 4


def test_loading_twice_doubles_nothing(put, stored):
    put(TRIANGLE)
    assert not put(TRIANGLE).changed
    assert "not added again" in put(TRIANGLE, mode="add").notices[0]
    assert stored() == TRIANGLE


def test_adding_and_replacing_are_explicit(put, stored, ids):
    put(TRIANGLE)
    with pytest.raises(LoadError, match="mode='add'"):
        put(OTHER)
    assert stored() == TRIANGLE
    put(OTHER, mode="add")
    assert stored() == sorted(TRIANGLE + OTHER)
    assert not put(TRIANGLE).changed
    assert put(OTHER, mode="replace").relationships_deleted == 8
    assert stored() == OTHER and ids() == ["a", "x", "y"]


def test_links_that_no_load_wrote_are_not_touched_unasked(put, cypher, stored):
    cypher("CREATE (:Node {id: 'a'})-[:LINK {capacity: 9}]->(:Node {id: 'z'})")
    with pytest.raises(LoadError, match="already has 1 link"):
        put(OTHER)
    assert stored() == [("a", "z", 9)]


def test_a_load_whose_links_were_deleted(put, cypher, stored):
    put(TRIANGLE)
    cypher("MATCH ()-[r {capacity: 2}]->() DELETE r")
    with pytest.raises(LoadError, match="only 4 are left"):
        put(TRIANGLE)
    cypher("MATCH (n:Node) DETACH DELETE n")
    assert put(TRIANGLE).changed and stored() == TRIANGLE


def test_replacing_spares_other_data_but_not_index_links(put, cypher, ids):
    put([*TRIANGLE, ("c", "d", 1)])
    cypher("""MATCH (a {id: 'a'}), (b {id: 'b'}), (c {id: 'c'}), (d {id: 'd'})
              CREATE (:Person)-[:OWNS]->(b), (c)-[:MIN_CUT_TREE {index: 't'}]->(a),
                     (:MinCutIndex {name: 't'}), (:MinCutIndex {name: 'own'}),
                     (d)-[:MY_TREE {index: 'own'}]->(a), (b)-[:MIN_CUT_TREE {index: 't'}]->(a)""")
    notices = " ".join(put(OTHER, mode="replace").notices)
    assert ids() == ["a", "b", "x", "y"]
    assert cypher("MATCH ()-[r:OWNS]->() RETURN count(r) AS n") == [{"n": 1}]
    assert "1 of the old nodes" in notices and "'own', 't'" in notices


def test_replacing_removes_the_old_inputs_node_attributes(driver, cypher):
    graph = nx.Graph([("a", "b")])
    graph.nodes["a"]["size"] = 3
    load(driver, read(graph))
    cypher("MATCH (n:Node {id: 'a'}) SET n.note = 'mine'")
    load(driver, read(nx.Graph([("a", "b")])), mode="replace")
    assert cypher("MATCH (n:Node {id: 'a'}) RETURN properties(n) AS n") == [
        {"n": {"id": "a", "note": "mine"}}
    ]


@pytest.mark.parametrize("mode", [None, "add", "replace"])
def test_a_load_interrupted_at_any_step_is_marked_and_resumed(
    put, cypher, stored, ids, complete, small_batches, mode
):
    for step in itertools.count():
        cypher("MATCH (n) DETACH DELETE n")
        if mode:
            put(OTHER)
        try:
            put(TRIANGLE, mode=mode, progress=stop_at(step))
        except Interrupted:
            assert complete() == [False]
        else:
            break
        put(TRIANGLE, mode=mode)
        assert stored() == sorted(TRIANGLE + OTHER * (mode == "add"))
        assert ids() == list("abcxy" if mode == "add" else "abc") and complete() == [True]
    assert step >= 5


@pytest.mark.parametrize("has_committed", [False, True])
def test_a_commit_that_is_not_heard_of_loses_and_doubles_nothing(
    put, cypher, stored, ids, complete, small_batches, monkeypatch, has_committed
):
    commit = overlapping._commit

    def unheard(transaction, closing):
        if next(commits) != fault:
            return commit(transaction, closing)
        with closing:
            if has_committed:
                transaction.commit()
        raise IncompleteCommit

    monkeypatch.setattr(overlapping, "_commit", unheard)
    # Two batches of nodes, and three of links.
    for fault in range(5):
        cypher("MATCH (n) DETACH DELETE n")
        commits = itertools.count()
        put(TRIANGLE)
        assert next(commits) > fault
        assert stored() == TRIANGLE and ids() == list("abc") and complete() == [True]


def test_a_batch_is_written_while_the_last_commits(put, stored, small_batches, monkeypatch):
    commit, run_in = overlapping._commit, overlapping.Destination.run_in
    second_has_run, has_overlapped, names = threading.Event(), [], []

    def noting(destination, transaction, step):
        rows = run_in(destination, transaction, step)
        names.append(step.name)
        if step.before == {"linksDone": 2}:
            second_has_run.set()
        return rows

    def held(transaction, closing):
        if names[-1] == "create_links" and not has_overlapped:
            has_overlapped.append(second_has_run.wait(30))
        return commit(transaction, closing)

    monkeypatch.setattr(overlapping.Destination, "run_in", noting)
    monkeypatch.setattr(overlapping, "_commit", held)
    put(TRIANGLE)
    assert has_overlapped == [True] and stored() == TRIANGLE


def test_one_connection_is_enough(server, stored, small_batches):
    with GraphDatabase.driver(server.uri, auth=("neo4j", server.password), max_connection_pool_size=1) as one:
        load(one, table(TRIANGLE), database="neo4j")
    assert stored() == TRIANGLE


def test_a_node_that_someone_creates_meanwhile_is_shared(put, cypher, stored, ids, small_batches):
    def create(stage, done, _):
        if (stage, done) == ("Loading nodes", 2):
            cypher("CREATE (:Node {id: 'c'})")

    put(TRIANGLE, progress=create)
    assert stored() == TRIANGLE and ids() == list("abc")


def test_no_link_goes_to_a_node_that_is_no_longer_the_inputs(put, cypher):
    def rename(stage, *_):
        if stage == "Loading links":
            cypher("MATCH (n {id: 'b'}) SET n.id = 'another'")

    with pytest.raises(LoadError, match="changed during the load"):
        put(TRIANGLE, progress=rename)
    assert cypher("RETURN COUNT { ()--() } AS links") == [{"links": 0}]


def test_another_input_does_not_finish_an_interrupted_load(put, stored, small_batches):
    with pytest.raises(Interrupted):
        put(TRIANGLE, progress=stop_at(3))
    with pytest.raises(LoadError, match="interrupted"):
        put(OTHER, mode="add")
    put(OTHER, mode="replace")
    assert stored() == OTHER


def test_a_load_that_is_overtaken_stops(put, stored, small_batches):
    def overtake(stage, done, total):
        if (stage, done) == ("Loading links", 2):
            wait_until(lambda: len(stored()) == 2)
            put(TRIANGLE)

    with pytest.raises(LoadError, match="Another load"):
        put(TRIANGLE, progress=overtake)
    assert stored() == TRIANGLE


def test_loads_at_once_write_one_copy(put, stored, complete, small_batches):
    errors = []

    def work():
        try:
            put(TRIANGLE)
        except Exception as error:
            errors.append(error)

    threads = [threading.Thread(target=work) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert all(isinstance(error, LoadError) for error in errors) and len(errors) < 3
    assert stored() == TRIANGLE and complete() == [True]


@pytest.mark.parametrize("name", ["a`b", "a\\u0060) DETACH DELETE (x", 'it\'s "so"\n// $x {{key}}', "ü\\"])
def test_names_stay_text(driver, cypher, name):
    graph = nx.Graph([(name, "b", {name: name})])
    graph.nodes["b"][name + "2"] = 1
    for mode in (None, "replace"):
        load(driver, read(graph), label=name, type=name, key=name, mode=mode)
    (row,) = cypher(
        f"MATCH (a:{quote(name)})-[r]->(b) "
        "RETURN labels(a) AS labels, type(r) AS type, properties(r) AS r, properties(b) AS b"
    )
    assert row == {"labels": [name], "type": name, "r": {name: name}, "b": {name: "b", name + "2": 1}}


@pytest.mark.parametrize(
    ("rows", "options", "cause"),
    [
        ([*OTHER, ("a", "b", 2**64)], {}, "64 bits"),
        ([*OTHER, ("a", "b" * 9000, 1)], {}, "8,000 bytes"),
        (OTHER, {"label": ""}, "not empty"),
        (OTHER, {"label": "MinCutPart"}, "mincut's own"),
        (OTHER, {"type": "MIN_CUT_TREE"}, "mincut's own"),
        (OTHER, {"mode": "merge"}, "mode must be"),
    ],
)
def test_a_refusal_comes_before_any_write(put, cypher, rows, options, cause):
    with pytest.raises(LoadError, match=cause):
        put(rows, **options)
    assert cypher("MATCH (n) RETURN n") == cypher("SHOW CONSTRAINTS") == []


def test_a_key_that_repeats_in_the_database(put, cypher):
    cypher("CREATE (:Node {id: 'a'}), (:Node {id: 'a'})")
    with pytest.raises(LoadError, match="Several nodes"):
        put(OTHER)
    assert cypher("MATCH (n) RETURN count(n) AS n") == [{"n": 2}]


def test_the_users_own_index_serves_as_well(put, cypher, stored):
    cypher("CREATE INDEX own FOR (n:Node) ON (n.id)")
    try:
        put(OTHER)
        assert stored() == OTHER
    finally:
        cypher("DROP INDEX own")


def test_the_type_of_an_index_is_refused(put, cypher):
    cypher("CREATE (:MinCutIndex {name: 't', relationshipTypes: ['LINK']})")
    with pytest.raises(LoadError, match="index 't'"):
        put(OTHER)


def test_an_empty_graph(put, complete):
    assert put([]).node_count == 0 and complete() == [True]


def test_wide_rows_make_short_batches():
    wide = pd.DataFrame({"source": range(40), "target": 0, "note": "x" * 2**19})
    batches = list(payload.prepare(read(wide), "id").link_batches(0))
    assert [row for batch in batches for row in range(batch.start, batch.stop)] == list(range(40))
    assert max(batch.stop - batch.start for batch in batches) <= 8
