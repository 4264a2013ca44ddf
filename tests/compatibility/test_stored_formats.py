"""What users stored must open, whole: from every earlier release, and after a dump and a load."""

import shutil
from itertools import combinations

import networkx as nx
import pytest

from mincut.admin import local
from mincut.db.store.header import FORMAT_VERSION
from mincut.indexes.registry import kinds
from support import formats
from support.stored import leftovers


def expected(version=FORMAT_VERSION):
    """By networkx: for each index, some pairs with their values."""
    directed = formats.network()
    tenths = nx.DiGraph((a, b, {"capacity": round(10 * c)}) for a, b, c in directed.edges(data="capacity"))
    tenths.add_node("alone")
    plain, pairs = tenths.to_undirected(), list(combinations(["a", "c", "e", "g", "h", "alone"], 2))
    paths = nx.algorithms.connectivity.local_node_connectivity
    values = {
        "tree": {pair: nx.maximum_flow_value(plain, *pair) / 10 for pair in pairs},
        "partial": {pair: min(nx.edge_connectivity(plain, *pair), 2) for pair in pairs},
        "reinforced": {pair: paths(plain, *pair) for pair in pairs},
        "bounded": {pair: min(paths(directed, *pair), 2) for pair in pairs},
        "pairs": {pair: nx.maximum_flow_value(tenths, *pair) / 10 for pair in pairs if pair[0] in ("a", "e")},
    }
    later = {name: values[like] for name, (like, *_) in formats.LATER_INDEXES.items() if version > 1}
    return values | later


def assert_whole(route, version=FORMAT_VERSION):
    # Hub labels have a fixture of their own.
    assert {each.kind for each in route.list()} == set(kinds()) - {"hubLabels"}
    for name, values in expected(version).items():
        assert {pair: route.value(name, *pair) for pair in values} == values
        assert route.cut(name, "a", "h").value == values["a", "h"]
        assert route.verify(name)[:3] == (True, False, [])


def test_indexes_outlive_a_dump_a_load_and_a_restart(server, home, db, bridge, cypher, tmp_path):
    formats.write_indexes(db, cypher)
    cuts = {name: bridge.cut(name, "e", "h") for name in expected()}
    server.stop()
    try:
        local.administer(home, "database", "dump", "neo4j", f"--to-path={tmp_path}")
        for folder in ("databases", "transactions"):
            shutil.rmtree(home.folder / "data" / folder / "neo4j")
        local.administer(home, "database", "load", "neo4j", f"--from-path={tmp_path}")
    finally:
        server.start()
    assert_whole(bridge)
    assert {name: db.cut(name, "e", "h") for name in expected()} == cuts


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_every_format_opens_refreshes_and_drops(route, cypher, version):
    formats.restore(cypher, formats.FOLDER / f"format-{version}.jsonl")
    assert_whole(route, version)
    for name, values in expected(version).items():
        route.refresh(name)
        assert route.value(name, "e", "g") == values["e", "g"]
        route.drop(name)
    assert (route.list(), leftovers(cypher)) == ([], 0)
