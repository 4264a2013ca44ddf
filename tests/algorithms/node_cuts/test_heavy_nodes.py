"""The shortcuts that only large graphs take, forced on small ones."""

from functools import partial
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import mincut
from mincut.algorithms.node_cuts import pivot_set, pivot_set_expansion
from mincut.algorithms.node_cuts.simple_graph import SimpleGraph, make_simple_graph
from support.node_cuts import FAMILIES, assert_answers, path_counts


@pytest.mark.parametrize("family", FAMILIES)
def test_trunks_give_exact_answers_and_waves_change_nothing(family, monkeypatch):
    graphs = [family(seed, 120) for seed in range(5)]
    monkeypatch.setattr(SimpleGraph, "batch_weight", 100)
    monkeypatch.setattr(pivot_set, "find_trunks", partial(pivot_set.find_trunks, least_heavy=2))
    plain = [mincut.reinforced(graph, concurrency=1) for graph in graphs]
    monkeypatch.setattr(pivot_set_expansion, "_MOST_SHORT", 1)
    for graph, expected in zip(graphs, plain, strict=True):
        index = mincut.reinforced(graph, concurrency=3)
        assert index.flow_count == expected.flow_count
        assert all(map(np.array_equal, index._oracle.structure, expected._oracle.structure))
        assert mincut.verify(graph, index).ok


def test_dense_clusters_are_searched_by_packed_rows():
    rng = np.random.default_rng(0)
    graph = nx.random_partition_graph([60, 50, 45], 0.8, 0.004, seed=1)
    graph.add_edges_from((node, other) for node in (0, 60) for other in rng.integers(110, 155, 20).tolist())
    assert len(make_simple_graph(len(graph), *np.array(graph.edges, np.int32).T).packed.entries)
    index = mincut.reinforced(graph)
    structure = index._oracle.structure
    stored = rng.permutation(np.c_[structure.pair_nodes, structure.pairs[:, 0]])[:40]
    assert_answers(graph, index, path_counts(graph, list(map(tuple, stored.tolist()))))
    assert mincut.verify(graph, index).ok


@pytest.mark.parametrize("seed", range(3))
def test_hubs_with_clusters_behind_them(seed, monkeypatch):
    """Heavy nodes are pinned and have trunks, and the clusters' direct queries end at high levels."""
    monkeypatch.setattr(pivot_set, "find_trunks", partial(pivot_set.find_trunks, least_heavy=2))
    rng, graph = np.random.default_rng(seed), nx.powerlaw_cluster_graph(250, 4, 0.5, seed=seed)
    for size in rng.integers(3, 9, 30).tolist():
        cluster = range(len(graph), len(graph) + size)
        graph.update(nx.complete_graph(cluster))
        graph.add_edges_from((hub, int(rng.choice(cluster))) for hub in rng.integers(0, 6, 7).tolist())
    index = mincut.reinforced(graph, seed=seed)
    assert_answers(graph, index, path_counts(graph, list(combinations(range(12), 2))))
    assert mincut.verify(graph, index).ok


def test_every_pair_of_a_ring_of_cliques():
    graph = nx.ring_of_cliques(12, 4)
    graph.add_edges_from([(2, 22), (3, 23)])
    assert_answers(graph, mincut.reinforced(graph), path_counts(graph))
