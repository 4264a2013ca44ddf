"""The sides of a separator, against the components that networkx finds without it."""

import random

import networkx as nx
import numpy as np
import pytest

from mincut.algorithms.analysis import pieces, wavelet_matrix
from mincut.algorithms.common import ragged
from mincut.algorithms.runtime.control import Job
from support.node_cuts import FAMILIES, with_ears


def full_pieces(graph, cut):
    rest = nx.connected_components(graph.subgraph(set(graph) - set(cut)).copy())
    return [piece for piece in rest if all(piece & set(graph[node]) for node in cut)]


def ladder_with_leaves(seed, most_nodes):
    rng, graph = random.Random(seed), with_ears(nx.ladder_graph(most_nodes // 3), seed)
    graph.add_edges_from((rng.randrange(len(graph)), len(graph)) for _ in range(most_nodes // 3))
    return graph


@pytest.mark.parametrize("most_nodes", [30, 80])
@pytest.mark.parametrize("family", [*FAMILIES, ladder_with_leaves])
def test_sides_are_those_of_the_full_pieces(family, most_nodes):
    separating = 0
    for seed in range(4):
        rng, graph = random.Random(seed), family(seed, most_nodes)
        cuts = []
        for _ in range(10):
            nodes = sorted(nx.node_connected_component(graph, rng.choice(list(graph.edges))[0]))
            inside = set(nx.ego_graph(graph, rng.choice(nodes), rng.randrange(3)))
            cuts += [rng.sample(nodes, min(len(nodes), rng.randint(1, 3))), nx.node_boundary(graph, inside)]
            # The boundary of a piece beyond that is a minimal separator.
            beyond = nx.connected_components(graph.subgraph(set(nodes) - inside - cuts[-1]))
            cuts.append(nx.node_boundary(graph, next(beyond, ())))
        cuts = [list(cut) for cut in cuts if cut]
        forest = pieces.make_forest(len(graph), *np.array(graph.edges, np.int32).reshape(-1, 2).T)
        sets = ragged.of_sizes(np.array([len(cut) for cut in cuts]), np.concatenate(cuts))
        sides = pieces.measure(forest, sets, 1, Job("measuring").signal)
        for cut, (size, inside, outside) in zip(cuts, sides.tolist(), strict=True):
            full = full_pieces(graph, cut)
            largest = max(map(len, full), default=0)
            assert size == min(largest, sum(map(len, full)) - largest)
            if size:
                separating += 1
                assert sum(inside in piece or outside in piece for piece in full) == 2
    assert separating


@pytest.mark.parametrize("highest", [1, 37, 1024])
def test_a_successor_is_the_least_number_that_reaches_the_bound(highest):
    rng = np.random.default_rng(highest)
    numbers = rng.integers(0, highest + 1, 320).astype(np.uint32)
    matrix = wavelet_matrix.make_matrix(numbers)
    for _ in range(100):
        (start, end), bound = sorted(rng.integers(0, 321, 2).tolist()), int(rng.integers(0, highest + 3))
        reaching = [number for number in numbers[start:end].tolist() if number >= bound]
        found = wavelet_matrix.successor(matrix, start, end, bound)
        assert found == min(reaching, default=wavelet_matrix.NONE)
