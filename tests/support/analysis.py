"""What each question's answer must be, from a plain table of every ordered pair's value."""

import math
from collections import Counter

import networkx as nx
import topohub


def backbone(name):
    source = topohub.get(name)
    graph = nx.MultiGraph()
    graph.add_nodes_from(str(node["id"]) for node in source["nodes"])
    graph.add_edges_from((str(link["source"]), str(link["target"])) for link in source["edges"])
    return graph


def once(values, directed):
    """An undirected pair under one of its two orders."""
    return values if directed else {tuple(sorted(pair)): value for pair, value in values.items()}


def grouped(members):
    groups = {}
    for node, number in members:
        groups.setdefault(number, set()).add(node)
    assert list(groups) == list(range(len(groups)))
    assert list(map(len, groups.values())) == sorted(map(len, groups.values()), reverse=True)
    return set(map(frozenset, groups.values()))


def classes(nodes, values, k):
    return {frozenset(b for b in nodes if a == b or min(values[a, b], values[b, a]) >= k) for a in nodes}


def check_values(index, values, directed):
    """`values` has the pairs that the index covers; undirected ones in both orders."""
    pairs = once(values, directed)
    assert index.distribution() == sorted(Counter(pairs.values()).items())
    for end, ask in enumerate([index.values_from, index.values_to]):
        for node in {pair[end] for pair in values}:
            rows = ask(node)
            expected = [(pair[1 - end], value) for pair, value in values.items() if pair[end] == node]
            assert sorted(rows) == sorted(expected)
            assert [row.value for row in rows] == sorted(row.value for row in rows)
    falling = sorted(filter(None, pairs.values()), reverse=True)
    for limit in 1, 4, 10**30:
        rows = index.strongest(limit=limit)
        assert [row.value for row in rows] == falling[:limit]
        assert all(values[source, target] == value for source, target, value in rows)
        assert len(once({row[:2]: row.value for row in rows}, directed)) == len(rows)


def losses(values, after, directed, without=None):
    """How many pairs are weakened, and how many disconnected."""
    fallen = [
        after[pair]
        for pair, value in once(values, directed).items()
        if without not in pair and after[pair] < value
    ]
    return len(fallen), fallen.count(0)


def check_ranking(ask, expected):
    """`expected` lists (candidate, weakened, disconnected) for every candidate."""
    every = ask(limit=10**6)
    assert sorted(every) == sorted(row for row in expected if row[1])
    assert [row.weakened_pairs for row in every] == sorted((row[1] for row in every), reverse=True)
    assert ask(limit=2) == every[:2]


def without(graph, relationships=(), nodes=()):
    rest = graph.copy()
    rest.remove_edges_from(relationships)
    rest.remove_nodes_from(nodes)
    return rest


def usable(graph):
    """Without links of capacity 0."""
    return without(graph, [link[:3] for link in graph.edges(keys=True, data="capacity") if link[3] == 0])


def can_be_cut(value, k):
    return 0 < value < (math.inf if k is None else k)
