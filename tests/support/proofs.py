"""Small graphs, damaged trees, and brute force to say which of those are right."""

import itertools
import math
import random

import networkx as nx

CAPACITIES = {
    "unit": [1],
    "small": [1, 2, 3],
    "extreme": [0, 1, 4, 10**13, math.inf],
    "decimal": [0.25, 0.5, 1.75],
}


def small_graph(seed, capacities="small", *, directed=False, most_nodes=7):
    """With parallel links, loops and, by turns, isolated nodes."""
    rng, choices = random.Random(seed), CAPACITIES[capacities]
    graph, size = nx.MultiDiGraph() if directed else nx.MultiGraph(), rng.randint(3, most_nodes)
    for node in rng.sample(range(size), size):
        graph.add_node(node, load=rng.choice(choices))
    for _ in range(rng.randint(2, 3 * size)):
        graph.add_edge(rng.randrange(size), rng.randrange(size), capacity=rng.choice(choices))
    return graph


def _arcs(graph):
    links = [link for link in graph.edges(data="capacity", default=1) if link[0] != link[1]]
    return links if graph.is_directed() else links + [(head, tail, each) for tail, head, each in links]


def side_weight(graph, side):
    return sum(each for tail, head, each in _arcs(graph) if tail in side and head not in side)


def brute_value(graph, source, target, cut="relationships"):
    """Tries every way to put the other nodes near, far or, if nodes can be cut, in the cut."""
    others, arcs, best = [node for node in graph if node not in (source, target)], _arcs(graph), math.inf
    for places in itertools.product("nf" if cut == "relationships" else "nfc", repeat=len(others)):
        place = {**dict(zip(others, places, strict=True)), source: "n", target: "f"}
        crossing = [arc for arc in arcs if place[arc[0]] == "n" and place[arc[1]] == "f"]
        links = sum(each for _, _, each in crossing)
        if cut == "nodes":
            links = (
                min(len(crossing), 1) if all(arc[:2] == (source, target) for arc in crossing) else math.inf
            )
        best = min(best, links + sum(graph.nodes[node]["load"] for node in others if place[node] == "c"))
    return best


def is_cut_tree(graph, tree, k=math.inf):
    """By the definition: each tree link has its ends' value and, below k, makes a cut of that weight."""
    if set(tree) != set(graph) or not nx.is_tree(tree):
        return False
    return all(
        weight == min(brute_value(graph, one, other), k)
        and (weight >= k or side_weight(graph, side_of(tree, one, other)) == weight)
        for one, other, weight in tree.edges(data="weight")
    )


def side_of(tree, one, other):
    return nx.node_connected_component(nx.restricted_view(tree, [], [(one, other)]), one)


def mutated(graph, tree, rng, k=math.inf):
    """A changed value, a moved subtree or two swapped nodes; half the time with every split weighed anew."""
    tree = tree.copy()
    one, other = rng.sample(rng.choice(list(tree.edges)), 2)
    damage = rng.choice(["value", "move", "move", "swap"])
    if damage == "value":
        tree[one][other]["weight"] = min(max(tree[one][other]["weight"] + rng.choice([-1, 1]), 0), k)
        return tree
    if damage == "move":
        new = rng.choice(sorted(side_of(tree, other, one)))
        weight = tree[one][other]["weight"]
        tree.remove_edge(one, other)
        tree.add_edge(one, new, weight=weight)
    else:
        tree = nx.relabel_nodes(tree, {one: other, other: one})
    return reweighed(graph, tree, k) if rng.random() < 0.5 else tree


def reweighed(graph, tree, k=math.inf):
    """Real cuts, which need not be minimum."""
    for one, other in tree.edges:
        tree[one][other]["weight"] = min(side_weight(graph, side_of(tree, one, other)), k)
    return tree
