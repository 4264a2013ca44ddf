import random
import re

import networkx as nx
import numpy as np
import pytest

import mincut
from mincut.algorithms.node_cuts import series
from mincut.algorithms.node_cuts.queries import Reader
from mincut.algorithms.node_cuts.structure import LEVEL, NO_LEVEL, PAIR_SEPARATOR, PART, STEP_SEPARATOR, VALUE
from mincut.algorithms.proofs import node_cuts
from mincut.algorithms.proofs.workers import Workers
from mincut.indexes.reinforced import verification
from support.node_cuts import FAMILIES, assert_answers, glued_parts, path_counts, with_ears

pytestmark = pytest.mark.filterwarnings("ignore::mincut.MincutWarning")


def is_right(graph, index, expected):
    try:
        assert_answers(graph, index, expected)
    except AssertionError:
        return False
    return True


@pytest.mark.parametrize("separators", [True, False])
@pytest.mark.parametrize("method", ["exact", "monte_carlo", "las_vegas"])
def test_right_indexes_pass(method, separators):
    for seed, family in enumerate(FAMILIES):
        graph = family(seed)
        result = mincut.verify(graph, mincut.reinforced(graph, method=method, separators=separators))
        assert (result.problems, result.stale) == ([], False)
        assert ("minimum separator" in result.proved) == separators


def damage(structure, rng):
    table = rng.choice(["level", "value", "separator", "member"])
    levelled = np.flatnonzero(structure.steps[:, LEVEL] != NO_LEVEL)
    if table == "level" and len(levelled):
        structure.steps[rng.choice(levelled), LEVEL] += rng.choice([-1, 1])
    elif table == "value" and len(structure.pairs):
        rng.choice(structure.pairs)[VALUE] += rng.choice([-1, 1])
    elif table == "separator" and len(structure.pairs):
        rng.choice(structure.pairs)[PAIR_SEPARATOR] = rng.randrange(len(structure.member_offsets) - 1)
    elif len(structure.members):
        structure.members[rng.randrange(len(structure.members))] = rng.randrange(structure.node_count)


@pytest.mark.parametrize("family", FAMILIES)
def test_damage_is_rejected_exactly_when_an_answer_is_wrong(family):
    verdicts = set()
    for seed in range(15):
        graph, rng = family(seed, 16), random.Random(seed)
        expected = path_counts(graph)
        for _ in range(3):
            index = mincut.reinforced(graph)
            damage(index._oracle.structure, rng)
            result = mincut.verify(graph, index)
            assert result.ok == is_right(graph, index, expected), seed
            assert not any(
                is_right(graph, index, {pair: expected[tuple(sorted(pair))]}) for pair in result.pairs
            )
            verdicts.add(result.ok)
    assert verdicts == {True, False}


@pytest.mark.parametrize("separators", [True, False])
@pytest.mark.parametrize("family", FAMILIES)
def test_real_separators_that_are_no_longer_minimum(family, separators, monkeypatch):
    """Without a link every separator still separates, so only the proof from below can object."""
    monkeypatch.setattr(node_cuts, "_TASK_ROWS", 3)
    for seed in range(15):
        graph = family(seed, 20)
        index = mincut.reinforced(graph, separators=separators)
        graph.remove_edge(*random.Random(seed).choice(list(graph.edges)))
        result, expected = mincut.verify(graph, index), path_counts(graph)
        assert not result.ok
        assert result.stale
        for pair, problem in zip(result.pairs, result.problems, strict=True):
            assert problem.endswith(f"their value is {expected[tuple(sorted(pair))]}.")


def eared(seed, most_nodes=12):
    return with_ears(glued_parts(seed, most_nodes), seed, 4)


@pytest.mark.parametrize("separators", [True, False])
@pytest.mark.parametrize("family", [*FAMILIES, eared])
@pytest.mark.usefixtures("always_reducing")
def test_one_tree_is_proved_without_looking_at_every_pair(family, separators, monkeypatch):
    monkeypatch.delattr(verification, "examine_node_cuts")
    for seed in range(20):
        graph = family(seed, 40)
        assert mincut.verify(graph, mincut.reinforced(graph, seed=seed, separators=separators)).ok


def test_so_is_a_tree_that_was_built_without_series_reduction(monkeypatch):
    monkeypatch.delattr(verification, "examine_node_cuts")
    monkeypatch.setattr(series, "reduce", lambda *_: None)
    for graph in [nx.ladder_graph(20), *map(eared, range(10))]:
        assert mincut.verify(graph, mincut.reinforced(graph)).ok


def forge(graph, structure, rng):
    """Damage that keeps each value the size of its separator, so that only the proof itself can object."""
    steps, pairs, sizes = structure.steps, structure.pairs, structure.separators.sizes
    kind, cut = rng.randrange(8), rng.randrange(len(sizes))
    if kind == 0:
        graph.remove_edge(*rng.choice(list(graph.edges)))
    elif kind == 1:
        graph.add_edge(*rng.sample(list(graph), 2))
    elif kind == 2:
        rng.choice(steps)[[LEVEL, STEP_SEPARATOR]] = sizes[cut], cut
    elif kind == 3:
        rng.choice(steps)[PART] = rng.choice(steps)[PART]
    elif kind == 4:
        rng.choice(structure.places)[rng.randrange(3)] = rng.randrange(len(graph))
    elif kind == 5 or not len(pairs):
        members = structure.separators.at(cut)
        members[0] = rng.randrange(len(graph))
        members.sort()
    elif kind == 6:
        rng.choice(pairs)[[VALUE, PAIR_SEPARATOR]] = sizes[cut], cut
    else:
        row, offsets = rng.randrange(len(pairs)), structure.pair_offsets
        return structure._replace(pairs=np.delete(pairs, row, axis=0), pair_offsets=offsets - (offsets > row))
    return structure


@pytest.mark.parametrize("family", [glued_parts, eared])
@pytest.mark.usefixtures("always_reducing")
def test_no_wrong_structure_has_a_proof_of_its_own(family):
    verdicts = []
    for seed in range(100):
        graph = family(seed, 12)
        graph.add_edges_from([(0, 1), (1, 2), (2, 0)])
        index = mincut.reinforced(graph)
        oracle = index._oracle
        oracle.reader = Reader(forge(graph, oracle.structure, random.Random(seed)))
        projection = mincut.reinforced(graph)._oracle.projection
        verdicts.append(
            bool(verification._own_proof(projection, oracle, oracle.reader, Workers(1), keeps_paths=False))
        )
        assert not verdicts[-1] or is_right(graph, index, path_counts(graph)), seed
    assert 0 < sum(verdicts) < 50


def test_monte_carlo_at_reckless_constants_is_caught():
    verdicts = set()
    for seed in range(10):
        graph = glued_parts(seed, 20)
        index = mincut.reinforced(graph, method="monte_carlo", trees=1, direct_ratio=1, seed=seed)
        verdicts.add(verdict := mincut.verify(graph, index).ok)
        assert verdict == is_right(graph, index, path_counts(graph))
    assert verdicts == {True, False}


def test_flows_grow_with_links_rather_than_pairs():
    graph = nx.powerlaw_cluster_graph(600, 3, 0.7, seed=1)
    proved = mincut.verify(graph, mincut.reinforced(graph)).proved
    assert int(re.search(r"([\d,]+) flows", proved)[1].replace(",", "")) < 3 * graph.number_of_edges()


@pytest.mark.parametrize("size", [0, 1, 2])
def test_graphs_without_links(size):
    graph = nx.empty_graph(size)
    assert mincut.verify(graph, mincut.reinforced(graph)).ok
