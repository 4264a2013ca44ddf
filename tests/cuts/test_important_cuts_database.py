"""`mincut.importantCuts`, through the plugin and through the driver."""

import networkx as nx
import pytest

import mincut
from support.small_cuts import binary_tree


def test_it_lists_the_users_own_entities_as_python_does(route, create):
    graph = nx.MultiDiGraph(binary_tree(depth=3)[1])
    graph.add_edges_from([(0, 0), (0, 8), (0, 8), (2, 1)], capacity=50)
    create(graph)
    for options in (
        {"directed": True},
        {"directed": True, "nearest": "sources"},
        {"directed": True, "cut": "nodes"},
        {"directed": False, "reciprocal": "sum"},
    ):
        expected = mincut.important_cuts(graph, 0, 8, 7, **options)
        assert expected
        assert sorted(
            (row.value, sorted(row.relationships), sorted(row.nodes))
            for row in route.important_cuts(0, 8, k=7, **options)
        ) == sorted((cut.value, sorted(cut.relationships), sorted(cut.nodes)) for cut in expected)
    assert route.important_cuts(0, 8, directed=True) == []
    assert route.important_cuts(8, 0, directed=True) == [(0, [], [])]


def test_a_merged_reverse_link_is_cut_with_its_link(route, create):
    create(nx.DiGraph(["ab", "ba", "bc", "bd", "ct", "dt"]))
    first, second = route.important_cuts("a", "t", reciprocal="merge")
    assert (first.value, sorted(first.relationships)) == (1, [("a", "b"), ("b", "a")])
    assert (second.value, sorted(second.relationships)) == (2, [("c", "t"), ("d", "t")])


def test_bad_calls_are_refused(route, create):
    create(nx.DiGraph(["ab"]))
    for target, options, message in [
        ("a", {}, "from itself"),
        ("b", {"k": 0}, "k must be a whole number"),
        ("b", {"cut": "both"}, "cut must be 'relationships' or 'nodes', but 'both'"),
        ("b", {"capacity_property": "mva"}, "has no effect.*use between"),
        ("b", {"node_labels": ["Nod"]}, "Nod"),
    ]:
        with pytest.raises(mincut.MincutError, match=message):
            route.important_cuts("a", target, **options)
