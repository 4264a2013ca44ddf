"""Neo4j's importer makes what an ordinary load makes."""

import datetime
import math

import networkx as nx
import pytest

import mincut
from mincut.cli import reading

CONTENTS = """
MATCH (n) OPTIONAL MATCH (n)-[r]->(m)
RETURN labels(n) AS labels, n{.*, run: null} AS node, type(r) AS type, properties(r) AS link, m.name AS target
"""
NAMES = ["--label", "Pump station", "--type", "FÜHRT", "--key", "name"]


def awkward():
    graph = nx.MultiDiGraph()
    graph.add_node(1, note='say "a", \\ or\nb', tags=["x;y", "z"], **{"size/m": 2})
    graph.add_node("1 ", note="", open=True, **{"size/m": "large"})
    graph.add_node(2.5, note=" ünï ", open=False)
    # It shares a file with the first node, so the files hold the nodes in another order.
    graph.add_node(7, **{"size/m": 3})
    graph.add_edge(7, 2.5, capacity=1)
    graph.add_edge(1, "1 ", capacity=2**62 + 1, loss=0.1 + 0.2)
    graph.add_edge(1, "1 ", capacity=math.inf, loss=-math.inf)
    graph.add_edge(2.5, 1, capacity=3, loss=5e-324, owner="null")
    graph.add_edge(2.5, 2.5, capacity=0)
    return graph


@pytest.fixture
def load(run, saved, monkeypatch):
    """No file format holds all these types, so the command is handed the graph."""

    def invoke(graph, *words, **options):
        monkeypatch.setattr(reading.Reading, "read", lambda *_: mincut.read(graph))
        return run("load", saved("a b"), *words, **options)

    return invoke


def test_a_bulk_load_gives_what_an_ordinary_one_gives(load, home, cypher, monkeypatch):
    def contents():
        rows = (
            {**row, "node": sorted(row["node"].items()), "link": sorted((row["link"] or {}).items())}
            for row in cypher(CONTENTS)
        )
        return sorted(map(repr, rows)), cypher("SHOW CONSTRAINTS YIELD name ORDER BY name")

    monkeypatch.setenv("MINCUT_HOME", str(home.folder))
    assert "Loaded 4 nodes and 5 relationships" in load(awkward(), "--bulk", *NAMES).stdout
    imported = contents()
    assert "already has these" in load(awkward(), *NAMES).stdout
    assert "has nodes, constraints or indexes" in load(awkward(), "--bulk", status=1).stderr
    assert not list((home.folder / "data").glob("bulk-*"))
    cypher("MATCH (n) DETACH DELETE n")
    assert "has nodes, constraints or indexes" in load(awkward(), "--bulk", status=1).stderr
    load(awkward(), *NAMES)
    assert contents() == imported


@pytest.mark.parametrize(
    ("attributes", "named"),
    [({"built": datetime.date(2020, 1, 1)}, "built"), ({"a:int": 1}, "a:int"), ({"sizes": [1, 2]}, "sizes")],
)
def test_what_the_importer_cannot_take_is_refused(load, tmp_path, attributes, named):
    refused = load(nx.Graph([(1, 2, attributes)]), "--import-files", tmp_path / "files", status=1)
    assert named in refused.stderr and "ordinary load" in refused.stderr
    assert [file.name for file in tmp_path.iterdir()] == ["graph"]


def test_a_bulk_load_is_for_the_running_local_server_alone(load):
    assert "mincut server start" in load(nx.path_graph(2), "--bulk", status=1).stderr
    elsewhere = {"NEO4J_URI": "bolt://127.0.0.1:1"}
    assert "--import-files" in load(nx.path_graph(2), "--bulk", status=1, env=elsewhere).stderr
    load(nx.path_graph(2), "--bulk", "--mode", "add", status=2)
