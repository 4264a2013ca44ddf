"""A source's pairs share work; single flows, which brute force has checked, share none."""

import itertools

import numpy as np
import pytest

from mincut.algorithms.common.arrays import INFINITE
from mincut.algorithms.flows import many_pairs
from mincut.algorithms.flows.maximum import Solver
from mincut.algorithms.flows.prepared import Preparation
from support.flows import random_problem

VARIANTS = list(itertools.product(["relationships", "nodes", "both"], [True, False], [True, False]))


def listed(blocks):
    return [
        row
        for block in blocks
        for row in zip(
            np.repeat(block.sources, block.counts).tolist(),
            block.targets.tolist(),
            block.values.tolist(),
            strict=True,
        )
    ]


def by_single_flows(problem, pairs):
    solver = Solver(problem)
    ends = np.arange(problem.node_count, dtype=np.int32)[:, None]
    values = [(s, t, solver.flow(ends[s], ends[t]).value) for s, t in pairs if s != t]
    return [row for row in values if row[2]]


@pytest.mark.parametrize(("cut", "directed", "unit"), VARIANTS)
def test_every_pair_at_every_limit(cut, directed, unit, monkeypatch):
    monkeypatch.setattr(many_pairs, "_SPARE_HUBS", 0)
    monkeypatch.setattr(many_pairs, "_MOST_HUBS", 3)
    for seed in range(12):
        problem = random_problem(seed, cut, directed, most_nodes=20, unit=unit)
        nodes = np.arange(problem.node_count, dtype=np.int32)
        pairs = itertools.permutations if directed else itertools.combinations
        expected = by_single_flows(problem, pairs(nodes.tolist(), 2))
        for limit, dominators in ((1, True), (2, True), (3, False), (4, True), (15, True), (INFINITE, True)):
            found = listed(many_pairs.flow_rows(problem, nodes, nodes, limit=limit, dominators=dominators))
            assert found == [(s, t, min(value, limit)) for s, t, value in expected]


@pytest.mark.parametrize(("cut", "directed", "unit"), VARIANTS)
def test_sources_by_targets_in_larger_graphs(cut, directed, unit):
    for seed, (source_count, target_count) in enumerate([(2, 40), (40, 2), (9, 9)]):
        problem = random_problem(seed + 3, cut, directed, most_nodes=120, unit=unit)
        random = np.random.default_rng(seed)
        sources, targets = (
            np.unique(random.integers(0, problem.node_count, count, np.int32))
            for count in (source_count, target_count)
        )
        pairs = [
            (s, t)
            for s, t in itertools.product(sources.tolist(), targets.tolist())
            if directed or not (t < s and t in sources and s in targets)
        ]
        found = listed(many_pairs.flow_rows(problem, sources, targets))
        assert found == by_single_flows(problem, pairs)


@pytest.mark.parametrize(("cut", "directed", "unit"), VARIANTS)
def test_hubs_and_threads_change_no_value(cut, directed, unit, monkeypatch):
    problem = random_problem(0, cut, directed, most_nodes=220, unit=unit)
    nodes = np.arange(problem.node_count, dtype=np.int32)
    assert len(many_pairs.choose_hubs(Preparation(problem, INFINITE, True), len(nodes) ** 2, 1).nodes)
    with_hubs = listed(many_pairs.flow_rows(problem, nodes, nodes, concurrency=3))
    monkeypatch.setattr(many_pairs, "_HUB_PAYBACK", INFINITE)
    assert with_hubs == listed(many_pairs.flow_rows(problem, nodes, nodes, dominators=False, concurrency=1))
