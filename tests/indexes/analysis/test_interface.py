"""Edge cases, refusals, and what must stay cheap."""

import math

import networkx as nx
import pandas as pd
import pytest

import mincut
from mincut import progress
from mincut.indexes.gomory_hu.analysis import TreeAnalysis

BUILDS = [
    mincut.gomory_hu,
    mincut.reinforced,
    lambda graph: mincut.bounded(graph, k=3),
    lambda graph: mincut.bounded(graph.to_directed(), k=3, cut="nodes"),
]


@pytest.fixture(scope="module")
def barbell():
    """Cliques 0-3 and 5-8, joined through 4, and a leaf at 0."""
    graph = nx.barbell_graph(4, 1)
    graph.add_edge(0, "leaf")
    return graph


@pytest.mark.parametrize("build", BUILDS)
@pytest.mark.parametrize("node_count", [1, 3])
def test_a_graph_without_links(build, node_count):
    index = build(nx.empty_graph(node_count))
    assert [value for value, _ in index.distribution()] == [0] * (node_count > 1)
    assert index.values_from(0) == [(node, 0) for node in range(1, node_count)]
    assert index.strongest() == index.weakest() == []
    assert index.critical_nodes() == index.critical_relationships() == []


def test_a_least_side_passes_over_leaves(barbell):
    tree = mincut.gomory_hu(barbell)
    assert [cut.small_side_size for cut in tree.weakest(limit=3)] == [5, 4, 1]
    cuts = tree.weakest(min_side_size=4, sides=True)
    assert [cut.relationships for cut in cuts] == [[(3, 4)], [(5, 4)]]
    assert cuts[1].small_side == [5, 6, 7, 8]


def test_sides_count_within_a_connected_component(barbell):
    graph = nx.union(barbell, nx.path_graph(range(100, 103)))
    assert [cut.small_side_size for cut in mincut.gomory_hu(graph).weakest(limit=5)] == [5, 4, 1, 1, 1]


def test_a_side_of_a_node_cut_needs_the_whole_cut():
    graph = nx.complete_bipartite_graph(2, 3)
    nx.add_path(graph, [0, 10, 11, 12])
    (cut,) = [cut for cut in mincut.reinforced(graph).weakest(sides=True) if cut.nodes == [0, 1]]
    assert cut.small_side in ([2], [3], [4])


def test_numbers_are_exact_and_keep_their_type():
    links = pd.DataFrame(
        {"source": list("aabc"), "target": list("bbcd"), "capacity": [0.1, 0.2, math.inf, 0.7]}
    )
    tree = mincut.gomory_hu(links)
    assert tree.distribution() == [(0.3, 3), (0.7, 2), (math.inf, 1)]
    assert [row.component_id for row in tree.components(0.3)] == [0] * 4
    assert [cut.value for cut in tree.weakest()] == [0.3, 0.7]
    partial = mincut.gomory_hu(nx.barbell_graph(4, 0), k=2.5)
    assert [(type(value), pairs) for value, pairs in partial.distribution()] == [(int, 16), (float, 12)]


def test_candidates_narrow_the_ranking(barbell):
    tree = mincut.gomory_hu(barbell)
    assert tree.critical_relationships(candidate_relationships=[(4, 5), (0, "leaf")]) == [
        ((5, 4), 24, 24),
        ((0, "leaf"), 9, 9),
    ]
    assert tree.critical_nodes(candidate_nodes=[6, "leaf"]) == [(6, 3, 0)]
    assert (
        tree.critical_nodes(candidate_nodes=[])
        == tree.critical_relationships(candidate_relationships=[])
        == []
    )


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda tree: tree.components(0), "k must be a number above 0"),
        (lambda tree: tree.components("2"), "k must be a number above 0"),
        (lambda tree: tree.components(math.nan), "k must be a number above 0"),
        (lambda tree: tree.components(3), "only up to 2, .* larger k"),
        (lambda tree: tree.weakest(limit=0), "limit must be a whole number"),
        (lambda tree: tree.weakest(min_side_size=1.5), "min_side_size must be a whole number"),
        (lambda tree: tree.strongest(limit=True), "limit must be a whole number"),
        (lambda tree: tree.values_from("1"), r"Did you mean 1\?"),
        (
            lambda tree: tree.critical_relationships(candidate_relationships=[(0, 8)]),
            "no link from 0 to 8",
        ),
        (lambda tree: tree.critical_relationships(candidate_relationships=(0, 1)), "list of pairs"),
        (lambda tree: tree.critical_nodes(concurrency=0), "concurrency must be"),
    ],
)
def test_bad_questions_are_refused(barbell, ask, message):
    with pytest.raises(mincut.InputError, match=message):
        ask(mincut.gomory_hu(barbell, k=2))


def test_an_index_says_what_it_does_not_hold(barbell):
    with pytest.raises(mincut.InputError, match="holds values only"):
        mincut.reinforced(barbell, separators=False).weakest()
    chosen = mincut.bounded(barbell.to_directed(), k=2, sources=[0], targets=[8])
    with pytest.raises(mincut.InputError, match="8 is no source"):
        chosen.values_from(8)


def test_components_among_chosen_nodes(barbell):
    index = mincut.bounded(barbell.to_directed(), k=3, sources=[1, 2, 7], targets=[1, 2, 7])
    assert index.components(3) == [(1, 0), (2, 0), (7, 1)]


@pytest.mark.parametrize("build", BUILDS[:3])
def test_no_question_lists_the_pairs_of_a_large_graph(build, monkeypatch):
    graph = nx.wheel_graph(4)
    graph.add_edges_from((0, leaf) for leaf in range(4, 20_000))
    index = build(graph)
    monkeypatch.setattr(type(index._oracle), "pair_values", None)
    monkeypatch.setattr("mincut.indexes.pairs.kind.ListedAnalysis", None)
    assert index.distribution() == [(1, 20_000 * 19_999 // 2 - 6), (3, 6)]
    assert [row.value for row in index.strongest(limit=7)] == [3] * 6 + [1]
    assert index.weakest(limit=1)[0].value == 1


def test_bounds_spare_most_builds(monkeypatch):
    solved, loss = [], TreeAnalysis.loss
    monkeypatch.setattr(TreeAnalysis, "loss", lambda *given: solved.append(1) or loss(*given))
    graph = nx.barbell_graph(8, 20)
    (row,) = mincut.gomory_hu(graph).critical_relationships(limit=1)
    assert (row, len(solved)) == (((17, 18), 18 * 18, 18 * 18), 1)


def test_a_ranking_can_be_cancelled(monkeypatch):
    def cancel(state):
        if state.stage == "trying each loss" and state.done:
            raise KeyboardInterrupt

    tree = mincut.gomory_hu(nx.cycle_graph(50))
    monkeypatch.setattr(progress, "INTERVAL", 0)
    with pytest.raises(KeyboardInterrupt), progress.observed(cancel):
        tree.critical_nodes()


def test_a_directed_cut_has_two_sides_with_no_way_from_one_to_the_other():
    graph = nx.complete_graph(6, nx.DiGraph)
    nx.add_path(graph, [0, "out", "in", 1])
    assert {cut.small_side_size for cut in mincut.bounded(graph, k=2).weakest()} <= {1, 2}
    (choke,) = mincut.bounded(nx.path_graph(7, nx.DiGraph), k=2, cut="nodes").weakest(limit=1, sides=True)
    assert (choke.nodes, choke.small_side) == ([3], [0, 1, 2])
