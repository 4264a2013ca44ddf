import inspect

import networkx as nx
import numpy as np
import pytest

import mincut
from mincut.admin.local import free_port
from support.stored import ring


def test_an_index_by_keys(db, create):
    create(nx.relabel_nodes(nx.barbell_graph(3, 0), dict(enumerate("abcxyz"))))
    db.gomory_hu.write("g")
    index = db.index("g")
    cut = index.cut("a", "z")
    assert (index.value("a", "b"), cut.value, cut.relationships) == (2, 1, [("c", "x")])
    assert cut.source_side == {"a", "b", "c"}
    assert sorted(index.to_pandas().value) == [1, 2, 2, 2, 2]
    assert index.to_networkx()["c"]["x"] == {"weight": 1}
    assert index.in_memory().cut("z", "a").source_side == {"x", "y", "z"}
    assert index.refresh().node_count == 6
    index.drop()
    with pytest.raises(mincut.MincutError, match="no index named 'g'"):
        db.index("g")


def test_keys_that_change_are_followed(db, create, cypher):
    create(nx.Graph([("a", "b", {"capacity": 5}), ("b", "c", {"capacity": 1})]))
    db.gomory_hu.write("g")
    assert db.value("g", "a", "b") == 5
    cypher("MATCH (a {id: 'a'}), (c {id: 'c'}) SET a.id = 'c', c.id = 'a'")
    assert db.value("g", "a", "b") == 1


def test_keys_are_sought_only_among_the_indexs_nodes(db, create):
    create(ring(3, 5), label="Other")
    create(ring(3))
    db.gomory_hu.write("g", node_labels=["Node"])
    assert db.value("g", np.int64(0), 1) == 2
    with pytest.raises(mincut.InputError, match="Did you mean 1"):
        db.value("g", 0, "1")
    db.gomory_hu.write("both")
    with pytest.raises(mincut.InputError, match="2 nodes of the index 'both' have the id 0"):
        db.value("both", 0, 1)


def test_another_key(driver, db, cypher):
    cypher("CREATE ({name: 'a'})-[:L]->({name: 'b'})")
    elements = {row["element"] for row in cypher("MATCH (n) RETURN elementId(n) AS element")}
    assert [set(row[:2]) for row in db.gomory_hu.stream()] == [elements]
    with mincut.connect(driver, key="name") as named:
        assert [set(row[:2]) for row in named.gomory_hu.stream()] == [{"a", "b"}]
    assert driver.execute_query("RETURN 1").records


def test_other_calls_may_come_between_a_streams_rows(db, create):
    create(ring(4))
    db.gomory_hu.write("g")
    assert [db.value("g", source, target) - value for source, target, value in db.gomory_hu.stream()] == [
        0
    ] * 3


def test_the_methods_of_procedures_describe_themselves(db):
    assert str(inspect.signature(db.gomory_hu.write)) == "(name, **config)"
    assert "minimum cut" in db.cut.__doc__
    assert {"gomory_hu", "load", "value"} <= set(dir(db))
    with pytest.raises(AttributeError, match="Did you mean 'gomory_hu'"):
        db.gomoryHu  # noqa: B018


def test_warnings_point_at_the_callers_line(db, cypher):
    cypher("CREATE (a {id: 1})-[:L]->({id: 2})-[:L]->(a)")
    with pytest.warns(mincut.MincutWarning, match="reciprocal") as caught:
        db.gomory_hu.write("g")
    assert [warning.filename for warning in caught] == [__file__]


def test_the_environment_names_the_server(driver, server, monkeypatch):
    for name, value in server.environment.items():
        monkeypatch.setenv(name, value)
    with mincut.connect() as db:
        assert db.version().version == mincut.__version__
    monkeypatch.setenv("NEO4J_DATABASE", "nowhere")
    with mincut.connect() as db, pytest.raises(mincut.MincutError, match="nowhere"):
        db.list()


def test_the_local_server_is_the_default(driver, home, monkeypatch):
    monkeypatch.setenv("MINCUT_HOME", str(home.folder))
    for uri in (None, home.uri):
        with mincut.connect(uri) as db:
            assert db.list() == []


def test_failures_to_connect_give_their_remedy(server):
    for arguments, pattern in [
        ((), "mincut server start"),
        ((server.uri,), "Set NEO4J_PASSWORD"),
        ((server.uri, ("neo4j", "s3cret")), "refused the user name or the password"),
        ((f"bolt://127.0.0.1:{free_port()}", server.auth), "cannot be reached"),
        ((server.uri.replace("bolt", "http"), server.auth), "Write it as bolt://"),
        ((server.uri.replace("//", "//neo4j:s3cret@"),), "must not hold credentials"),
    ]:
        with pytest.raises(mincut.MincutError, match=pattern) as error:
            mincut.connect(*arguments)
        assert "s3cret" not in str(error.value)
