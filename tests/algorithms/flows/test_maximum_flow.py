from collections import Counter

import igraph
import numpy as np
import pytest

from mincut.algorithms.common.arrays import INFINITE
from mincut.algorithms.flows import maximum, pseudoflow
from mincut.algorithms.flows.maximum import maximum_flow
from mincut.algorithms.flows.network import build_network
from mincut.algorithms.flows.paths import flow_paths
from mincut.algorithms.flows.problem import Problem
from mincut.algorithms.flows.pseudoflow import drain
from mincut.algorithms.flows.terminals import saturate_terminals
from mincut.algorithms.runtime.control import Job
from support.flows import all_cuts, random_problem, reached, weight


def random_sets(seed, node_count):
    random = np.random.default_rng(seed)
    nodes = random.permutation(node_count).astype(np.int32)
    source_count, target_count = random.integers(1, max(2, node_count // 2), 2)
    return nodes[:source_count], nodes[source_count : source_count + target_count]


def check_paths(problem, flow, sources, targets):
    paths = list(flow_paths(problem, flow, sources, targets))
    assert min(sum(path.amount for path in paths), INFINITE) == flow.value
    on_link, through = Counter(), Counter()
    for amount, nodes, links in paths:
        assert nodes[0] in sources and nodes[-1] in targets and len(set(nodes)) == len(nodes)
        assert not set(nodes[1:-1]) & {*sources, *targets}
        for start, end, link in zip(nodes[:-1], nodes[1:], links, strict=True):
            ends = problem.tails[link], problem.heads[link]
            assert ends == (start, end) or (not problem.directed and ends == (end, start))
            on_link[link] += amount if problem.cut != "nodes" or len(links) == 1 else 0
        through.update(dict.fromkeys(nodes[1:-1], amount))
    assert all(min(load, INFINITE) <= problem.capacities[link] for link, load in on_link.items())
    if problem.node_capacities is not None:
        assert all(min(load, INFINITE) <= problem.node_capacities[node] for node, load in through.items())


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("cut", ["relationships", "nodes", "both"])
def test_value_cut_and_paths_agree_with_brute_force(cut, directed, monkeypatch):
    for seed in range(150):
        monkeypatch.setattr(maximum, "_gains_by_sharing", lambda *_, shares=seed % 2 == 0: shares)
        problem = random_problem(seed, cut, directed)
        sources, targets = random_sets(seed, problem.node_count)
        cuts = list(all_cuts(problem, sources.tolist(), targets.tolist()))
        least = min(value for value, _ in cuts)
        sides = [side for value, side in cuts if value == least]
        for nearest, extreme in (("sources", set.intersection), ("targets", set.union)):
            flow = maximum_flow(problem, sources, targets, nearest=nearest)
            assert flow.value == least == weight(problem, flow.cut_links, flow.cut_nodes, sources, targets)
            assert not reached(problem, sources, flow.cut_links, flow.cut_nodes) & set(targets)
            if least < INFINITE:
                assert set(np.flatnonzero(flow.source_side)) == extreme(*sides)
        check_paths(problem, flow, sources, targets)


@pytest.mark.parametrize("patience", [0, 8])
@pytest.mark.parametrize("directed", [True, False])
def test_larger_graphs_agree_with_igraph(directed, patience, monkeypatch):
    monkeypatch.setattr(pseudoflow, "_PATIENCE", patience)
    monkeypatch.setattr(maximum, "_BRIEF", 0)
    random = np.random.default_rng(5)
    for _ in range(30):
        # Mostly short links make long paths, with many gaps and relabellings.
        tails = random.integers(0, 400, 2400, np.int32)
        heads = ((tails + random.choice([-7, -2, -1, 1, 3, 11], 2400)) % 400).astype(np.int32)
        problem = Problem(400, tails, heads, random.integers(1, 100, 2400), directed=directed)
        sources, targets = np.array([[0], [200]], np.int32)
        peer = igraph.Graph(400, np.c_[tails, heads].tolist(), directed=directed)
        flow = maximum_flow(problem, sources, targets)
        assert flow.value == peer.maxflow_value(0, 200, problem.capacities.tolist())
        assert flow.value == problem.capacities[flow.cut_links].sum()
        check_paths(problem, flow, sources, targets)


def residual_reach(problem, flows, start, mode):
    ends = np.c_[problem.tails, problem.heads]
    arcs = np.r_[ends[flows < problem.capacities], ends[flows > 0, ::-1]]
    return set(igraph.Graph(problem.node_count, arcs.tolist(), directed=True).subcomponent(start, mode))


@pytest.mark.parametrize("patience", [0, 8])
def test_many_arcs_at_the_ends_give_a_flow_that_proves_both_extreme_cuts(patience, monkeypatch):
    monkeypatch.setattr(pseudoflow, "_PATIENCE", patience)
    monkeypatch.setattr(maximum, "_gains_by_sharing", lambda *_: True)
    random = np.random.default_rng(patience)
    sources, targets = np.array([[0], [1]], np.int32)
    for _ in range(100):
        # Nodes 2 and 3 have infinite arcs from the source and to the sink, and as many arcs as those.
        ends = np.where(random.random((2, 200)) < 0.3, *(random.integers(0, n, (2, 200)) for n in (4, 40)))
        ends = np.c_[ends, ends[::-1, :80], [[0, 0, 3, 3, 2, 4], [2, 2, 1, 1, 4, 5]]].astype(np.int32)
        capacities = np.r_[random.integers(0, 20, 280), random.choice([1, INFINITE], 6)]
        problem = Problem(40, *ends, capacities).keeping(ends[0] != ends[1])
        near, far = (maximum_flow(problem, sources, targets, nearest) for nearest in ("sources", "targets"))
        flows, balance = near.link_flows(), np.zeros(40, np.int64)
        np.add.at(balance, problem.heads, flows)
        np.subtract.at(balance, problem.tails, flows)
        assert balance.tolist() == [-near.value, far.value, *[0] * 38]
        assert ((flows >= 0) & (flows <= problem.capacities)).all()
        assert not flows[(problem.heads == 0) | (problem.tails == 1)].any()
        assert set(np.flatnonzero(near.source_side)) == residual_reach(problem, flows, 0, "out")
        assert set(np.flatnonzero(~far.source_side)) == residual_reach(problem, flows, 1, "in")


def test_each_link_shares_its_arcs_with_at_most_one_opposite_link():
    tails, heads = np.array([[0, 1, 1, 2, 1], [1, 0, 0, 1, 3]], np.int32)
    network, arc_of = build_network(4, tails, heads, np.arange(1, 6), share_arcs=True)
    assert len(network.head) == 8
    assert network.head[arc_of].tolist() == heads.tolist()
    assert network.capacity[arc_of].tolist() == [1, 2, 3, 4, 5]
    assert network.capacity[network.reverse[arc_of]].tolist() == [2, 1, 0, 0, 0]


@pytest.mark.parametrize(("two_way_share", "arcs_a_street"), [(1, 2), (0.5, 2), (0.02, 2.04)])
def test_a_large_network_shares_arcs_where_many_links_are_opposite(two_way_share, arcs_a_street):
    starts = np.arange(streets := 100_000, dtype=np.int32)
    back = starts[: int(two_way_share * streets)]
    tails, heads = np.r_[starts, back + 1], np.r_[starts + 1, back]
    network, _ = maximum._network_of(streets + 1, tails, heads, np.ones(len(tails), np.int64), False)
    assert len(network.head) == round(arcs_a_street * streets)


@pytest.mark.parametrize("wide", [12, INFINITE])
def test_a_hub_behind_a_wide_arc_acts_as_the_terminal(wide):
    # The source 0 feeds the hub 2, and the hub 5 the sink 1. The nodes 3 and 4 lie between.
    links = [(0, 2, wide), (2, 3, 5), (2, 4, 1), (3, 4, 9), (4, 3, 9), (3, 5, 2), (4, 5, 3), (5, 1, wide)]
    tails, heads, capacities = np.array(links).T.copy()
    network, _ = build_network(6, tails, heads, capacities)
    start = saturate_terminals(network, 0, 1)
    assert (start.sent, start.excess.tolist()) == (6, [0, 0, 0, 3, -2, 0])


def test_a_stopped_job_pushes_nothing():
    job = Job("stopped")
    with pytest.raises(ZeroDivisionError):
        job.run(lambda: 1 / 0)
    network, _ = build_network(2, *np.array([[0], [1]], np.int32), np.array([5]))
    for signal, expected in ((job.signal, [5, -7]), (Job("running").signal, [0, -2])):
        excess = np.array([5, -7])
        drain(network, network.capacity.copy(), excess, signal)
        assert excess.tolist() == expected
