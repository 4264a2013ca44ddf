import math

import networkx as nx
import pytest

import mincut
from mincut.db.procedures import between
from support.flows import both_ways, brute_values, check_cut, connected, random_graph
from support.recipes import recipe

NEEDS = nx.MultiDiGraph(["ab", "ab", "ac", "bd", "cd", "de", "ea", "ff"])
PIPES = nx.MultiDiGraph()
PIPES.add_weighted_edges_from(
    [("a", "b", 0.1), ("a", "b", 0.2), ("b", "c", math.inf), ("c", "a", 2)], "capacity"
)


def plain_value(cypher, name, a, b):
    (row,) = cypher(recipe("pairs/value"), index=name, a=a, b=b)
    return row["value"]


@pytest.mark.parametrize(("cut", "directed"), [("relationships", True), ("nodes", False), ("both", True)])
def test_all_pairs_is_streamed_stored_and_read(route, create, cypher, cut, directed):
    problem, graph, config = random_graph(4, cut, directed, most_nodes=5)
    create(graph)
    config.update(directed=directed, node_capacity_property=config.pop("node_capacity", None))
    expected = brute_values(problem)
    assert both_ways(route.all_pairs.stream(**config), directed) == connected(expected) != {}
    summary = route.all_pairs.write("g", **config).summary
    assert summary == route.all_pairs.stats(**config).summary
    assert summary["pairCount"] == route.all_pairs.estimate(**config).rows
    assert summary["greatestValue"] == max(expected.values())
    for (a, b), value in expected.items():
        assert route.value("g", a, b) == value == (plain_value(cypher, "g", a, b) or 0)
        check_cut(graph, route.cut("g", a, b), [a], [b], cut)


@pytest.mark.parametrize("config", [{}, {"method": "network_coding", "batch_size": 7}])
def test_bounded_is_directed_and_has_one_relationship_a_pair(route, create, cypher, config):
    create(NEEDS)
    for _ in range(2):
        summary = route.bounded.write("needs", k=2, **config).summary
    assert (summary["pairCount"], summary["pairsBelowK"]) == (20, 18)
    assert summary["method"] == config.get("method", "dominators")
    assert cypher("MATCH ()-[r:MIN_CUT_BOUNDED {index: 'needs'}]->() RETURN count(r) AS n") == [{"n": 20}]
    assert [route.value("needs", *pair) for pair in ("ad", "da", "af")] == [2, 1, 0]
    assert route.cut("needs", "a", "e") == (1, [("d", "e")], [])
    assert len(cypher(recipe("pairs/weak"), index="needs", below=9)) == 18
    with pytest.raises(mincut.MincutError, match="takes 2 or more"):
        route.cut("needs", "a", "d")


def test_decimals_and_a_cap_between_two_units_are_stored_exactly(route, create, cypher):
    create(PIPES)
    route.all_pairs.write("whole", directed=True)
    route.all_pairs.write("capped", directed=True, k=0.35, batch_size=2)
    for name, values in {"whole": [0.3, math.inf, 2], "capped": [0.3, 0.35, 0.35]}.items():
        assert [route.value(name, *pair) for pair in ("ab", "bc", "ca")] == values
        assert [plain_value(cypher, name, *pair) for pair in ("ab", "bc", "ca")] == values


def test_chosen_nodes_outlive_a_refresh(route, create, cypher):
    create(NEEDS)
    route.bounded.write("needs", source_nodes=["a"], target_nodes=["d", "e"], cut="nodes")
    assert route.cut("needs", "a", "d") in [(2, [], ["b", "c"]), (2, [], ["c", "b"])]
    with pytest.raises(mincut.MincutError, match="not among them"):
        route.value("needs", "d", "a")
    cypher("MATCH (n {id: 'c'}) DETACH DELETE n")
    with pytest.raises(mincut.MincutError, match="broken"):
        route.value("needs", "a", "d")
    assert route.refresh("needs").summary["pairCount"] == 2
    assert route.value("needs", "a", "d") == 1


def test_an_index_without_pairs_is_whole(route, create):
    create(nx.empty_graph(2))
    assert route.bounded.write("none").summary["pairCount"] == 0
    assert route.cut("none", 0, 1) == (0, [], [])


@pytest.mark.parametrize(
    ("kind", "config", "message"),
    [
        ("all_pairs", {"max_pairs": 9}, r"write 10 pairs.*source_?[nN]odes.*gomoryHu"),
        ("bounded", {"max_pairs": 19}, r"write 20 pairs.*batch_?[sS]ize\. A hubLabels index"),
        ("bounded", {"method": "latest_cuts"}, r"cycle: \(:Node \{id: '.'\}\) -> "),
        ("bounded", {"source_nodes": []}, "sources is empty"),
        ("bounded", {"cut": "nodes", "node_capacity_property": "id"}, "counts each node as 1"),
    ],
)
def test_a_refused_write_leaves_nothing(route, create, cypher, kind, config, message):
    create(NEEDS)
    with pytest.raises(mincut.MincutError, match=message):
        getattr(route, kind).write("g", **config)
    assert cypher("MATCH (n) RETURN count(n) AS n") == [{"n": 6}]


def test_between(route, create):
    create(NEEDS)
    found = route.between(["a"], ["d"], directed=True)
    assert (found.value, sorted(found.relationships)) == (2, [("a", "c"), ("b", "d")])
    assert (sorted(found.paths), found.flows) == ([list("abd"), list("acd")], [1, 1])
    assert sorted(route.between(["a"], ["d"], cut="nodes").nodes) == ["b", "c", "e"]
    failed = {"without_nodes": ["e"], "without_relationships": [("a", "c")]}
    assert route.between(["d"], ["a", "f"], **failed)[:4] == (1, [("b", "d")], [], [list("dba")])
    with pytest.raises(mincut.MincutError, match=r"\(:Node \{id: 'a'\}\) is both a source and a target"):
        route.between(["a"], ["a", "b"])
    with pytest.raises(mincut.MincutError, match="targets is empty"):
        route.between(["a"], [])


def test_between_cuts_both_of_two_merged_links(route, create):
    create(nx.DiGraph(["ab", "ba"]))
    found = route.between(["a"], ["b"], reciprocal="merge")
    assert (found.value, sorted(found.relationships)) == (1, [("a", "b"), ("b", "a")])


def test_between_gives_real_paths_and_can_lose_one_parallel_link(create, cypher):
    create(PIPES)
    text = """
        MATCH (a {id: 'a'})-[failed {capacity: 0.2}]->(), (c {id: 'c'})
        CALL mincut.between([a], [c], {directed: true, withoutRelationships: [failed]}) YIELD value, paths
        RETURN value, [path IN paths | [link IN relationships(path) | link.capacity]] AS capacities
    """
    assert cypher(text) == [{"value": 0.1, "capacities": [[0.1, math.inf]]}]


def test_paths_too_long_for_a_row_are_null(db, create, monkeypatch):
    create(NEEDS)
    monkeypatch.setattr(between, "MOST_PATH_STEPS", 3)
    with pytest.warns(mincut.MincutWarning, match="over 3 steps"):
        found = db.between(["a"], ["d"], directed=True)
    assert (found.value, found.paths, found.flows) == (2, None, None)
