"""`globalCut`, `allCuts`, `augment` and the bottlenecks of `between`, by both routes and in the command."""

import networkx as nx
import pandas as pd
import pytest

import mincut

DUCTS = {
    "ab": ["north"],
    "bc": ["north", "east"],
    "cd": ["east"],
    "ca": ["south"],
    "da": None,
    "de": ["spur"],
}


def sites():
    graph = nx.DiGraph()
    graph.add_edges_from((*ends, {"duct": duct} if duct else {}) for ends, duct in DUCTS.items())
    return graph


def summary(cut):
    groups = sorted(map(str, getattr(cut, "groups", [])))
    return cut.value, sorted(cut.relationships), sorted(cut.nodes), groups, cut.small_side_size


def test_cuts_are_those_that_python_finds(route, create):
    graph = create(sites())
    for options in ({"directed": False}, {"directed": True}, {"directed": False, "cut": "nodes"}):
        for ends in ({}, {"sources": ["b"], "targets": ["e"]}):
            rows = route.all_cuts(max_value=3, **ends, **options)
            assert rows and all(row.complete for row in rows)
            expected = mincut.all_cuts(graph, max_value=3, **ends, **options)
            assert sorted(map(summary, rows)) == sorted(map(summary, expected))
    grouped = mincut.all_cuts(graph, group="duct", max_value=3, directed=False)
    assert sorted(map(summary, route.all_cuts(group_property="duct", max_value=3))) == sorted(
        map(summary, grouped)
    )
    (row,) = route.all_cuts(source_nodes=["a"], target_nodes=["e"], sides=True, limit=None)
    assert (row.links, row.small_side) == ([("d", "e")], ["e"])
    assert summary(route.global_cut()) == (1, [("d", "e")], [], [], 1)
    assert route.global_cut(cut="nodes").nodes == ["d"]
    found = route.between(["b"], ["d"], without_relationships=[("a", "b")])
    assert (found.in_every_cut, found.in_some_cut) == ([("b", "c")], [("b", "c")])
    assert route.between(["b"], ["e"], cut="nodes").in_every_cut == ["d"]


@pytest.mark.filterwarnings("ignore::mincut.MincutWarning")
def test_limits_and_networks_that_are_apart_show_in_the_rows(route, create):
    create(sites())
    assert [row.complete for row in route.all_cuts(max_value=2, limit=2)] == [False, False]
    apart = route.global_cut(directed=True)
    assert (apart.value, apart.source, apart.small_side_size) == (
        0,
        "e",
        1,
    ) and "apart already" in apart.warnings[0]


def test_a_plan_in_cypher_is_built_and_a_tracked_index_confirms_it(db, cypher, create):
    create(sites())
    db.gomory_hu.track("sites")
    assert db.global_cut(index="sites").value == 1
    cypher(
        "MATCH (e {id: 'e'}), (other:Node) WHERE other.id IN ['a', 'b'] "
        "WITH collect({source: e, target: other, cost: {a: 2.5, b: 4}[other.id]}) AS offers "
        "CALL mincut.augment(2, {index: 'sites', candidates: offers}) YIELD links, cost "
        "UNWIND links AS link WITH link[0] AS a, link[1] AS b, cost CREATE (a)-[:LINK {paid: cost}]->(b)"
    )
    assert db.value("sites", "e", "b") == db.global_cut(index="sites").value == 2
    assert db.all_cuts(relationship_filter={"paid": 2.5})[0].links == [("e", "a")]


def test_augment_takes_keys_in_python(db, bridge, create):
    create(sites())
    offers = pd.DataFrame({"source": ["e", "e"], "target": ["a", "b"], "cost": [3, 2]})
    assert db.augment(2, candidates=offers, cut="nodes")[:5] == ([("e", "b")], 2, 2, True, [1])
    for route in (db, bridge):
        assert route.augment(3, nodes=["b", "e"]).cost == 2
    with pytest.raises(mincut.InputError, match="No node has the id 'z'"):
        db.augment(2, candidates=[("e", "z")])
    with pytest.raises(mincut.MincutError, match="must be nodes"):
        bridge.augment(2, candidates=[{"source": "e", "target": "a"}])


def test_bad_calls_are_refused(route, create):
    create(sites())
    for call, message in [
        (lambda: route.all_cuts(sources=["a"]), "Give both"),
        (lambda: route.all_cuts(group_property="du`ct"), "No selected relationship has the property"),
        (lambda: route.augment(0), "finite number above 0"),
        (lambda: route.augment(2, candidates=[]), "Even with every candidate"),
    ]:
        with pytest.raises(mincut.MincutError, match=message):
            call()


@pytest.mark.parametrize("in_file", [True, False], ids=["file", "database"])
def test_the_commands(connected, create, tmp_path, in_file):
    create(nx.Graph([(1, 2, {"duct": "x"}), (2, 3, {"duct": "x"})]))
    (links := tmp_path / "links.csv").write_text("source,target,duct\n1,2,x\n2,3,x\n")
    (offers := tmp_path / "offers.csv").write_text("source,target,cost\n1,3,7\n1,2,4\n2,3,4\n")
    where = [links] if in_file else []
    assert connected("global-cut", *where, "--cut", "nodes").stdout == "value: 1\nnode: 2\ncuts off: 1 node\n"
    assert [cut["groups"] for cut in connected("all-cuts", *where, "--group", "duct", "--json").json] == [
        ["x"]
    ]
    listed = connected("all-cuts", *where, "--from", 1, "--to", 2, "--sides", "--no-limit").stdout
    assert listed.splitlines()[1].split() == ["1", "1", "1", "-", "2"]
    assert (
        connected("augment", *where, "-k", 2, "--candidates", offers).stdout
        == "cost: 7 (optimal)\nadd: 1 - 3\n"
    )
    assert connected("augment", *where, "-k", 3, "--node", 1, "--node", 2, "--json").json["cost"] == 2
    printed = connected("between", *where, "--from", 1, "--to", 3, "--bottlenecks").stdout
    assert printed.splitlines()[-1] in ["in some cut: 1 - 2, 2 - 3", "in some cut: 2 - 3, 1 - 2"]
    assert "not both" in connected("all-cuts", links, "--label", "Node", status=2).output
