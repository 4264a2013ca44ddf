"""The reductions' values against igraph, and their decoders against brute force."""

from itertools import combinations, product

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import mincut
from mincut import InputError, instances
from mincut.instances.layers import Layers
from mincut.instances.vectors import isolate


def node_cut_values(graph, sources, targets):
    """By igraph, with each node split in two; no source may be linked to a target."""
    graph = graph.to_networkx()
    place = {node: 2 * ordinal for ordinal, node in enumerate(graph)}
    arcs = [(place[node], place[node] + 1) for node in graph]
    capacities = [capacity for _, capacity in graph.nodes(data="capacity")]
    arcs += [(place[tail] + 1, place[head]) for tail, head in graph.to_directed().edges()]
    capacities += [sum(capacities)] * (len(arcs) - len(capacities))
    network = igraph.Graph(arcs, directed=True)
    return np.array(
        [[network.maxflow_value(place[s] + 1, place[t], capacities) for t in targets] for s in sources], int
    )


def our_values(instance):
    """The decoded answer and the values from our all-pairs, which must be igraph's."""
    pairs = instance.pairs()
    table = pairs.pivot(index="source", columns="target", values="value")
    values = table.reindex(index=instance.sources, columns=instance.targets).fillna(0).to_numpy(int)
    expected = node_cut_values(instance.graph, instance.sources, instance.targets)
    assert (values == np.minimum(expected, instance.k or np.inf)).all()
    return instance.decode(pairs), values


@pytest.mark.parametrize("unit", [False, True])
def test_orthogonal_vectors(unit):
    answers = set()
    for seed in range(40):
        random = np.random.default_rng(seed)
        dimension = random.integers(1, 6)
        a, b, c = (random.random((random.integers(1, 5), dimension)) < 0.8 for _ in range(3))
        is_orthogonal = ~(a[:, None, None] & b[:, None] & c).any(axis=3)
        instance = instances.orthogonal_vectors(a, b, c, unit=unit)
        decoded, values = our_values(instance)
        triples = sorted(map(tuple, np.argwhere(is_orthogonal)), key=lambda each: (each[0], each[2], each[1]))
        assert decoded == instance.answer == (triples[0] if triples else None), seed
        ends = len(a) + len(c)
        assert ((values - ends if unit else values // ends) == b.size - is_orthogonal.sum(axis=1)).all(), seed
        answers.add(decoded is None)
    assert answers == {True, False}


def test_the_example_of_figure_3():
    """For the vectors 110, then 101 or 001, then 101, the flow is 2 · 3 - 1 = 5 before it is scaled."""
    instance = instances.orthogonal_vectors(
        [[1, 1, 0], [1, 1, 1]], [[1, 0, 1], [0, 0, 1]], [[1, 1, 1], [1, 0, 1]]
    )
    assert our_values(instance)[1][0, 1] // 4 == 5


def test_the_graphs_have_the_sizes_that_the_lemmas_state():
    for size, dimension in (5, 4), (20, 4), (20, 16):
        sparse, dense = (
            instances.generate(kind, size, dimension=dimension).graph
            for kind in ("orthogonal-vectors", "unit-orthogonal-vectors")
        )
        capacities = dict(sparse.to_networkx().nodes(data="capacity"))
        assert (
            max(sparse.node_count, sparse.relationship_count / 2, dense.node_count / 2)
            <= 4.5 * size * dimension
        )
        assert max(capacities.values()) <= 2 * size**2 * dimension
        assert dense.relationship_count <= 4 * (size * dimension) ** 2
    assert set(dict(dense.to_networkx().nodes(data="capacity")).values()) == {1}


def test_the_isolating_gadget_has_the_property_of_lemma_4_2():
    for seed in range(25):
        random = np.random.default_rng(seed)
        layers = Layers()
        nodes = layers.add("v", 12)
        sources, targets = nodes[: random.integers(1, 4)], nodes[-random.integers(1, 4) :]
        linked = np.triu(random.random((12, 12)) < 0.35, 1)
        linked[np.ix_(sources, targets)] = False
        layers.join(nodes[:, None], nodes, linked)
        isolate(layers, sources, targets)
        ends = [[layers.names[node] for node in side] for side in (sources, targets)]
        values = node_cut_values(layers.graph(sources, targets, directed=False), *ends)
        for (row, x), (column, y) in product(enumerate(sources), enumerate(targets)):
            alone = nx.from_numpy_array(linked)
            alone.remove_nodes_from({*sources, *targets} - {x, y})
            assert values[row, column] == nx.node_connectivity(alone, x, y) + len(sources) + len(targets)


def test_matrix_product():
    misled = False
    for seed in range(30):
        random = np.random.default_rng(seed)
        rows, inner, columns = random.integers(1, 8, 3)
        left, right = random.random((rows, inner)) < 0.35, random.random((inner, columns)) < 0.35
        instance = instances.matrix_product(left, right)
        decoded, values = our_values(instance)
        assert decoded.tolist() == instance.answer.tolist() == (left[:, :, None] & right).any(axis=1).tolist()
        misled |= ((values > 0) & ~decoded).any()
    assert misled, "some pair must be joined by zigzags alone"


@pytest.mark.parametrize("k", [None, 1, 2, 3, 4, 5, 40])
def test_four_clique(k):
    answers = set()
    for seed in range(14):
        graph = nx.relabel_nodes(nx.gnp_random_graph(4 + seed % 3, 0.75, seed), "uvwxyz".__getitem__)
        cliques = [four for four in combinations(graph, 4) if graph.subgraph(four).size() == 6]
        instance = instances.four_clique(graph, k=k)
        decoded, _ = our_values(instance)
        assert decoded == instance.answer, seed
        assert decoded in (cliques or [None]), seed
        assert nx.is_directed_acyclic_graph(instance.graph.to_networkx())
        answers.add(decoded is None)
    assert answers == {True, False}


@pytest.mark.parametrize("method", ["flow", "network_coding", "latest_cuts", "algebraic"])
@pytest.mark.parametrize("answer", ["yes", "no"])
def test_every_bounded_method_finds_the_clique(method, answer):
    instance = instances.generate("four-clique", 5, k=3, answer=answer, seed=3)
    index = mincut.bounded(instance.graph, k=3, cut="nodes", method=method)
    rows = [(s, t, index.value(s, t)) for s, t in product(instance.sources, instance.targets)]
    assert instance.decode(pd.DataFrame(rows, columns=["source", "target", "value"])) == instance.answer
    assert (instance.answer is not None) == (answer == "yes")


@pytest.mark.parametrize("answer", ["yes", "no"])
@pytest.mark.parametrize(
    ("kind", "options"),
    [
        ("orthogonal-vectors", {"size": 12}),
        ("orthogonal-vectors", {"size": 1, "dimension": 1}),
        ("unit-orthogonal-vectors", {"size": 6}),
        ("four-clique", {"size": 30}),
        ("four-clique", {"size": 4}),
        ("four-clique", {"size": 14, "k": 7}),
    ],
)
def test_seeded_instances_have_the_answer_asked_for(kind, options, answer):
    for seed in range(3):
        instance = instances.generate(kind, answer=answer, seed=seed, **options)
        assert instance.decode(instance.pairs()) == instance.answer
        assert (instance.answer is not None) == (answer == "yes")


@pytest.mark.parametrize("kind", ["orthogonal-vectors", "matrix-product", "four-clique"])
def test_a_seed_fixes_the_instance(kind):
    one, same, other = (instances.generate(kind, 9, seed=seed).graph.to_pandas() for seed in (1, 1, -1))
    assert one.equals(same)
    assert not one.equals(other)


def test_a_listing_of_all_pairs_decodes_whichever_way_round():
    instance = instances.generate("matrix-product", 6)
    every = mincut.all_pairs(instance.graph, cut="nodes")
    turned = every.rename(columns={"source": "target", "target": "source"})
    assert instance.decode(every).tolist() == instance.decode(turned).tolist() == instance.answer.tolist()


@pytest.mark.parametrize("kind", ["orthogonal-vectors", "unit-orthogonal-vectors", "four-clique"])
def test_values_of_another_question_are_refused(kind):
    instance = instances.generate(kind, 7, answer="no")
    pairs = instance.pairs()
    ends = {"sources": instance.sources, "targets": instance.targets}
    for wrong in (
        pairs[:0],
        pairs.assign(value=pairs["value"] - 1 if kind != "orthogonal-vectors" else pairs["value"] - 14),
        pairs.assign(value=pairs["value"] + 20),
        pairs.assign(value=0.5),
        pairs.assign(value="many"),
        pairs.assign(source="nobody"),
        mincut.all_pairs(instance.graph, cut="nodes", k=1, **ends),
    ):
        with pytest.raises(InputError, match="not the values of this instance"):
            instance.decode(wrong)
    with pytest.raises(InputError, match="columns source, target and value"):
        instance.decode(pairs[["source", "target"]])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: instances.matrix_product([[1, 0]], [[1, 0]]), "2 columns and right has 1 rows"),
        (lambda: instances.matrix_product([[1, 2]], [[1], [0]]), r"left\[0\]\[1\] is 2"),
        (lambda: instances.matrix_product([["1"]], [[1]]), "Give only 0 and 1"),
        (lambda: instances.matrix_product([[1], [1, 0]], [[1]]), "differ in length"),
        (lambda: instances.orthogonal_vectors([], [[1]], [[1]]), "at least one row"),
        (lambda: instances.orthogonal_vectors([[1]], [[1, 0]], [[1]]), "1, 2 and 1 coordinates"),
        (lambda: instances.four_clique(nx.DiGraph([(0, 1)])), "directed=False"),
        (lambda: instances.four_clique(nx.path_graph(4), k=0), "k must be 1 or more"),
        (lambda: instances.four_clique(nx.path_graph(100), k=1), "100,000,000 pairs"),
        (lambda: instances.generate("4-clique", 5), "Did you mean 'four-clique'"),
        (lambda: instances.generate("four-clique", 3), "size must be 4 or more"),
        (lambda: instances.generate("four-clique", 10**6), "at most 2,000"),
        (lambda: instances.generate("four-clique", 5, answer=True), "Unknown answer"),
        (lambda: instances.generate("four-clique", 5, seed=0.5), "seed must be a whole number"),
        (lambda: instances.generate("matrix-product", 5, k=3), "k does not apply"),
        (lambda: instances.generate("orthogonal-vectors", 5, dimension=0), "dimension must be 1 or more"),
        (lambda: instances.generate("unit-orthogonal-vectors", 60, dimension=100), "links, and the most is"),
    ],
)
def test_bad_problems_are_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()
