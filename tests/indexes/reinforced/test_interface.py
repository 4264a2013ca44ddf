"""What users give and get: meanings, refusals, repeatability and cancellation."""

import pickle
import threading

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import mincut
from mincut import progress
from mincut.algorithms.node_cuts import builder, fans
from mincut.algorithms.node_cuts.simple_graph import SimpleGraph
from mincut.algorithms.runtime import control
from support.node_cuts import glued_parts, path_counts

pytestmark = pytest.mark.filterwarnings("ignore:No value is too low")

SETTINGS = [
    {},
    {"method": "monte_carlo", "trees": 3, "direct_ratio": 4},
    {"method": "las_vegas", "trees": 1, "leaf_size": 8},
]


def test_parallel_links_count_once_and_are_all_cut():
    links = pd.DataFrame({"source": list("abaaacc"), "target": list("babcabd"), "capacity": 9.5})
    index = mincut.reinforced(links)
    cut = index.cut("b", "a")
    assert (cut.value, cut.nodes, cut.relationships) == (2, ["c"], [("a", "b"), ("b", "a"), ("a", "b")])
    assert type(index.value("a", "b")) is type(cut.value) is int
    assert (cut.source_side, index.cut("a", "d").source_side) == ({"b"}, {"a", "b"})
    assert repr(index.cut("d", "c")) == "Cut(value=1, relationships=[('c', 'd')], nodes=[])"


def test_the_source_side_is_what_the_source_still_reaches():
    graph = glued_parts(2)
    index = mincut.reinforced(graph)
    for source, target in path_counts(graph):
        cut = index.cut(target, source)
        rest = nx.restricted_view(graph, cut.nodes, cut.relationships)
        assert cut.source_side == nx.node_connected_component(rest, target)


def test_the_table_lists_each_connected_pair_once():
    graph = nx.relabel_nodes(nx.disjoint_union(glued_parts(3), glued_parts(4)), {0: 5, 5: 0})
    table = mincut.reinforced(graph).to_pandas()
    listed = {(min(a, b), max(a, b)): value for a, b, value in table.itertuples(index=False)}
    assert listed == {pair: value for pair, value in path_counts(graph).items() if value}
    assert len(table) == len(listed)
    assert list(table.dtypes) == [np.int64] * 3


@pytest.mark.parametrize("method", ["exact", "monte_carlo", "las_vegas"])
@pytest.mark.parametrize("graph", [nx.Graph(), nx.empty_graph(1), nx.empty_graph(3), nx.Graph([(0, 0)])])
def test_graphs_without_links(graph, method):
    index = mincut.reinforced(graph, method=method)
    assert (index.node_count, index.flow_count, len(index.to_pandas())) == (len(graph), 0, 0)
    assert index._oracle.pair_counts() == ({0: 3} if len(graph) == 3 else {})


def test_directions_and_node_capacities_are_refused_with_the_call_to_use():
    with pytest.raises(mincut.InputError, match=r"directed=False.*all_pairs.*cut='nodes'"):
        mincut.reinforced(nx.DiGraph([(0, 1)]))
    assert mincut.reinforced(nx.DiGraph([(0, 1), (1, 0)]), directed=False).value(0, 1) == 1
    graph = nx.path_graph(3)
    for capacity in 2, 0.1, 0, float("inf"):
        nx.set_node_attributes(graph, capacity, "load")
        with pytest.raises(mincut.InputError, match=r"node capacities.*all_pairs.*cut='nodes'"):
            mincut.reinforced(graph, node_capacity="load")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "montecarlo"}, "Did you mean 'monte_carlo'"),
        ({"trees": 3}, "no constant trees.*'monte_carlo' or 'las_vegas'"),
        ({"method": "monte_carlo", "leaf_size": 3}, "choose the method 'las_vegas'"),
        ({"method": "las_vegas", "trees": 0}, "trees must be a whole number from 1"),
        ({"method": "las_vegas", "pivot_uses": 1.5}, "pivot_uses must be a whole number"),
        ({"separators": "no"}, "separators must be true or false"),
        ({"seed": None}, "seed must be a whole number"),
        ({"concurrency": 0}, "concurrency must be"),
    ],
)
def test_bad_options_are_refused_before_the_graph_is_read(options, message):
    with pytest.raises(mincut.InputError, match=message):
        mincut.reinforced("no such file.csv", **options)


def test_bad_queries():
    index = mincut.reinforced(nx.cycle_graph(4), separators=False, seed=-1)
    with pytest.raises(mincut.InputError, match="from itself"):
        index.value(1, 1)
    with pytest.raises(mincut.InputError, match="no node '1'"):
        index.value("1", 2)
    with pytest.raises(mincut.InputError, match=r"values only.*between"):
        index.cut(0, 2)


def test_what_cannot_fit_is_refused():
    ends = np.arange(300_000)
    path = mincut.read(pd.DataFrame({"source": ends, "target": ends + 1}))
    with pytest.raises(mincut.InputError, match=r"pairs.*Lower the constants, or use the method 'exact'"):
        mincut.reinforced(path, method="las_vegas")
    with pytest.raises(mincut.InputError, match="45,000,150,000 pairs does not fit"):
        mincut.reinforced(path).to_pandas()
    apart = pd.DataFrame({"source": ends[:100_000:2], "target": ends[1:100_000:2]})
    assert mincut.reinforced(apart, method="las_vegas").flow_count == 50_000


@pytest.mark.parametrize("options", SETTINGS)
def test_values_only_take_less_space(options):
    whole, bare = (
        mincut.reinforced(glued_parts(0, 130), separators=kept, **options) for kept in (True, False)
    )
    assert len(bare._oracle.structure.members) == 0
    assert 0 < bare.size < whole.size


@pytest.mark.parametrize("options", SETTINGS)
def test_the_seed_alone_decides_the_structure(options, monkeypatch):
    monkeypatch.setattr(SimpleGraph, "batch_weight", 50)
    graph = glued_parts(0, 130)
    one, same, other = (
        mincut.reinforced(graph, seed=seed, concurrency=threads, **options)._oracle.structure
        for seed, threads in [(1, 1), (1, 3), (2, 1)]
    )
    assert all(map(np.array_equal, one, same))
    assert not all(map(np.array_equal, one, other))


def test_a_pickled_index_answers_without_a_flow(monkeypatch):
    index = pickle.loads(pickle.dumps(mincut.reinforced(nx.petersen_graph())))
    monkeypatch.delattr(fans, "make_fan")
    assert index.cut(0, 7).value == 3


@pytest.mark.parametrize(
    ("stage", "options"),
    [("expanding", {}), ("reinforcing", {}), ("expanding", {"method": "monte_carlo", "trees": 1})],
)
def test_a_cancelled_stage_ends_its_threads_with_work_undone(stage, options, monkeypatch):
    def cancel(report):
        if report.stage.endswith(stage) and 0 < report.done < report.total:
            raise KeyboardInterrupt

    jobs, before = [], set(threading.enumerate())
    monkeypatch.setattr(builder, "Job", lambda *a, **k: jobs.append(control.Job(*a, **k)) or jobs[-1])
    for module in progress, control:
        monkeypatch.setattr(module, "INTERVAL", 0.001)
    thin = (
        nx.ladder_graph(2000)
        if options
        else nx.Graph((node, node + step) for node in range(2000) for step in (1, 2, 3))
    )
    graph = nx.gnp_random_graph(300, 0.4, 1) if stage == "expanding" and not options else thin
    with pytest.raises(KeyboardInterrupt), progress.observed(cancel):
        mincut.reinforced(graph, concurrency=2, **options)
    for thread in set(threading.enumerate()) - before:
        thread.join()
    assert jobs[-1].signal[control._STOP]
    assert jobs[-1].stage.endswith(stage)
