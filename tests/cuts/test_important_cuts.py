"""`mincut.important_cuts` against the definition."""

import networkx as nx
import pandas as pd
import pytest

import mincut
from mincut.algorithms.bounded import arc_replacement
from support.small_cuts import binary_tree, latest_by_definition, random_links, reach


def multigraph(node_count, links, kind=nx.MultiDiGraph):
    graph = nx.empty_graph(node_count, kind)
    graph.add_edges_from(links)
    return graph


@pytest.mark.parametrize("nearest", ["targets", "sources"])
@pytest.mark.parametrize("cut", ["relationships", "nodes"])
@pytest.mark.parametrize("directed", [True, False])
def test_they_are_the_cuts_of_the_definition(directed, cut, nearest):
    several, order = 0, tuple if directed else lambda pair: tuple(sorted(pair))
    for seed in range(90):
        # Node cuts are few to try, and need larger graphs to offer a choice.
        size = (14, 30 if directed else 20) if cut == "nodes" else (8, 13 if directed else 8)
        node_count, links = random_links(seed, acyclic=False, most_nodes=size[0], most_links=size[1])
        graph = multigraph(node_count, links, nx.MultiDiGraph if directed else nx.MultiGraph)
        arcs = links if directed else links + [(b, a) for a, b in links]
        k = 3 - seed % 3 if seed % 8 == 7 else 4
        question = (arcs, 0, 1) if nearest == "targets" else ([(b, a) for a, b in arcs], 1, 0)
        expected = [
            (sorted(order(arcs[arc]) for arc in chosen), sorted(nodes), reach(arcs, 0, chosen, nodes))
            for chosen, nodes in latest_by_definition(node_count, *question, cut, k)
        ]
        found = mincut.important_cuts(graph, 0, 1, k, cut=cut, nearest=nearest, reciprocal="sum")
        listed = [(sorted(map(order, each.relationships)), each.nodes, each.source_side) for each in found]
        assert sorted(listed) == sorted(expected), seed
        sizes = [len(nodes) + bool(pairs) if cut == "nodes" else len(pairs) for pairs, nodes, _ in listed]
        assert [each.value for each in found] == sizes == sorted(sizes)
        several += len(found) > 1
    assert several


def test_capacities_are_ignored_and_ids_kept():
    table = pd.DataFrame({"source": list("saab"), "target": list("abtt"), "capacity": [9, 0.5, 2, 7]})
    first, second = mincut.important_cuts(table, "s", "t", k=3, directed=True)
    assert (first.value, first.relationships, first.source_side) == (1, [("s", "a")], {"s"})
    assert (second.value, second.relationships) == (2, [("a", "t"), ("b", "t")])


def test_no_path_a_value_of_k_and_a_huge_k():
    graph = nx.DiGraph(["ab", "bc"])
    assert [(each.value, each.source_side) for each in mincut.important_cuts(graph, "c", "a", 2)] == [
        (0, {"c"})
    ]
    assert mincut.important_cuts(graph, "a", "c", 1) == []
    assert [each.relationships for each in mincut.important_cuts(graph, "a", "c", 10**30)] == [[("b", "c")]]
    assert [each.source_side for each in mincut.important_cuts(nx.empty_graph(2), 0, 1, 2)] == [{0}]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"k": 0}, "k must be a whole number"),
        ({"k": 2.5}, "k must be a whole number"),
        ({"k": True}, "k must be a whole number"),
        ({"cut": "both"}, "cut must be 'relationships' or 'nodes', but 'both'"),
        ({"nearest": "source"}, "Did you mean 'sources'"),
        ({"target": "a"}, "from itself"),
        ({"target": "z"}, "no node 'z'"),
    ],
)
def test_bad_arguments_are_refused(change, message):
    with pytest.raises(mincut.InputError, match=message):
        mincut.important_cuts(nx.DiGraph(["ab"]), **{"source": "a", "target": "b", "k": 2} | change)


def test_too_many_cuts_are_refused(monkeypatch):
    monkeypatch.setattr(arc_replacement, "MAX_CUTS", 20)
    node_count, links = binary_tree(depth=6)
    assert len(mincut.important_cuts(multigraph(node_count, links), 0, node_count - 1, 5)) == 9
    with pytest.raises(mincut.InputError, match=r"over 20 important cuts.*smaller k"):
        mincut.important_cuts(multigraph(node_count, links), 0, node_count - 1, 6)


def test_a_tables_end_columns_can_be_named():
    trade = pd.DataFrame({"good": ["oil", "gas"], "exporter": ["x", "y"], "importer": ["y", "z"]})
    (cut,) = mincut.important_cuts(trade, "x", "z", ends=("exporter", "importer"), directed=True)
    assert cut.relationships == [("y", "z")]
    with pytest.raises(mincut.InputError, match="two columns"):
        mincut.important_cuts(trade, "x", "z", ends="exporter")
