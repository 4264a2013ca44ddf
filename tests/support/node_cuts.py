"""Graphs that are rich in small separators, and checks of an index against igraph's flows."""

import random
from itertools import combinations

import igraph
import networkx as nx


def overlapping_cliques(seed, most_nodes=28):
    """Cliques among nodes near each other on a ring, or anywhere."""
    rng = random.Random(seed)
    size = rng.randint(3, most_nodes)
    graph, reach = nx.empty_graph(size), rng.choice([6, 9, size])
    for _ in range(rng.randint(1, size // 2 + 1)):
        start = rng.randrange(size)
        members = {(start + rng.randrange(reach)) % size for _ in range(rng.randint(2, 8))}
        graph.add_edges_from(combinations(members, 2))
    return graph


def glued_parts(seed, most_nodes=28):
    """Dense parts, each sharing one to four nodes with those before it."""
    rng = random.Random(seed)
    graph, size = nx.empty_graph(4), rng.randint(8, most_nodes)
    while len(graph) < size:
        shared = rng.sample(range(len(graph)), rng.randint(1, 4))
        members, density = [*shared, *range(len(graph), len(graph) + rng.randint(1, 6))], rng.uniform(0.5, 1)
        graph.add_nodes_from(members)
        graph.add_edges_from(pair for pair in combinations(members, 2) if rng.random() < density)
    return graph


def sparse_random(seed, most_nodes=28):
    rng = random.Random(seed)
    size = rng.randint(3, most_nodes)
    return nx.gnm_random_graph(size, rng.randint(size // 2, 3 * size), seed)


def with_ears(core, seed, count=9):
    """Paths of new nodes beside random links, some of which they replace."""
    rng, graph = random.Random(seed), core.copy()
    for _ in range(count):
        one, other = rng.choice(list(graph.edges))
        nx.add_path(graph, [one, *range(len(graph), len(graph) + rng.randint(1, 3)), other])
        if rng.random() < 0.3:
            graph.remove_edge(one, other)
    return graph


FAMILIES = [overlapping_cliques, glued_parts, sparse_random]


def path_counts(graph, pairs=None):
    """Each pair's number of paths that share no inner node. Nodes must be 0..n-1."""
    oracle = igraph.Graph(len(graph), list(nx.Graph(graph).edges))
    return {
        (a, b): oracle.vertex_connectivity(a, b, checks=False, neighbors="ignore") + graph.has_edge(a, b)
        for a, b in pairs or combinations(range(len(graph)), 2)
    }


def assert_parts(graph, source, target, value, nodes, is_linked):
    """The nodes, with the direct link if there is one, weigh the value and separate the pair."""
    assert is_linked == graph.has_edge(source, target)
    assert len(set(nodes) - {source, target}) == len(nodes) == value - is_linked
    seen, stack = {source, *nodes}, [source]
    while stack:
        node = stack.pop()
        found = graph._adj[node].keys() - seen - ({target} if node == source else set())
        seen |= found
        stack += found
    assert target not in seen


def assert_answers(graph, index, expected):
    for (source, target), value in expected.items():
        assert index.value(source, target) == index.value(target, source) == value, (source, target)
        if index.has_separators:
            cut = index.cut(source, target)
            assert cut.value == value
            assert_parts(graph, source, target, value, cut.nodes, bool(cut.relationships))
