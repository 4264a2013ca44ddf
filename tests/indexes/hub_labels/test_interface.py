import math
import pickle
from collections import Counter
from itertools import product

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import mincut
from mincut.algorithms.hub_labels import weak_pairs
from mincut.algorithms.hub_labels.labels import Labels
from mincut.indexes.hub_labels import analysis, oracle
from mincut.indexes.index import kind_and_oracle
from mincut.indexes.pairs.covering import CutFinder
from support.cases import expected_rows
from support.flows import as_networkx, brute_values, check_cut, random_problem
from support.hub_labels import FAMILIES, family_problem, two_clusters, use_hubs_on_small_graphs

CUTS = ["relationships", "nodes"]
pytestmark = pytest.mark.filterwarnings("ignore:The network is already split")


@pytest.mark.parametrize("k", [None, 2.5])
@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("cut", CUTS)
def test_values_and_cuts_equal_brute_force(cut, directed, k, monkeypatch):
    use_hubs_on_small_graphs(monkeypatch)
    options = {} if directed else {"reciprocal": "sum"}
    for seed in range(6):
        problem = random_problem(seed, cut, directed, most_nodes=6, unit=cut == "nodes")
        graph = as_networkx(problem)
        index = mincut.hub_labels(graph, cut, k, **options)
        for (source, target), value in brute_values(problem, k or math.inf).items():
            assert index.value(source, target) == value
            if value == k:
                with pytest.raises(mincut.InputError, match=r"takes 2\.5 or more"):
                    index.cut(source, target)
            else:
                found = index.cut(source, target)
                assert found.value == value
                check_cut(graph, found, [source], [target], cut)
        assert mincut.verify(graph, index, **options).ok


@pytest.mark.filterwarnings("ignore::mincut.MincutWarning")
@pytest.mark.parametrize("cut", CUTS)
@pytest.mark.parametrize("row", expected_rows("directed"))
def test_public_graphs_have_the_reference_values(data, row, cut):
    index = mincut.hub_labels(data / row["file"], cut, **row["read"])
    assert dict(index.distribution()) == {int(value): pairs for value, pairs in row[cut].items()}


@pytest.mark.parametrize(
    "graph", [nx.DiGraph(), nx.empty_graph(1, nx.DiGraph), nx.empty_graph(40, nx.DiGraph)]
)
@pytest.mark.parametrize("cut", CUTS)
def test_a_graph_without_links_has_no_entries(graph, cut):
    index = mincut.hub_labels(graph, cut)
    pairs = len(graph) * (len(graph) - 1)
    assert (index.entry_count, index.strongest(), index.weakest()) == (0, [], [])
    assert index.distribution() == ([(0, pairs)] if pairs else [])


def test_decimals_are_exact_and_survive_a_pickle():
    links = pd.DataFrame(
        {"source": list("aabc"), "target": list("bbca"), "capacity": [0.1, 0.2, math.inf, 2]}
    )
    index = pickle.loads(pickle.dumps(mincut.hub_labels(links, directed=True)))
    assert [index.value(*pair) for pair in ("ab", "bc", "ca", "cb")] == [0.3, math.inf, 2, 0.3]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cut": "both"}, "either relationships or nodes.*all_pairs"),
        ({"cut": "nodes", "node_capacity": "size"}, "count each node as 1.*all_pairs"),
        ({"k": 0}, "k must be a number above 0"),
    ],
)
def test_other_variants_are_refused(options, message):
    graph = nx.cycle_graph(4, nx.DiGraph)
    nx.set_node_attributes(graph, 2, "size")
    with pytest.raises(mincut.InputError, match=message):
        mincut.hub_labels(graph, **options)


def test_what_outgrows_the_memory_is_refused(monkeypatch):
    graph = nx.cycle_graph(50, nx.DiGraph)
    index = mincut.hub_labels(graph)
    monkeypatch.setattr(oracle, "free_memory", lambda: 1024)
    monkeypatch.setattr(analysis, "free_memory", lambda: 1024)
    with pytest.raises(mincut.MincutError, match="100 entries, which outgrow the 1 KiB that is free"):
        mincut.hub_labels(graph)
    with pytest.raises(mincut.InputError, match="compares all 2,450 connected pairs"):
        index.critical_nodes()


@pytest.mark.parametrize("directed", [True, False])
def test_verify_finds_each_changed_label_that_changes_a_value(directed):
    graph = nx.MultiDiGraph(as_networkx(family_problem(two_clusters, 1, "relationships")))
    graph, options = (graph, {}) if directed else (nx.MultiGraph(graph), {"reciprocal": "sum"})
    index = mincut.hub_labels(graph, **options)
    (_, inside), pairs = kind_and_oracle(index), np.nonzero(~np.eye(len(graph), dtype=bool))
    right, verdicts = inside.labels, Counter()
    for direction in "outward", "inward":
        for place in range(0, len(getattr(right, direction).values), 9):
            for change in -1, 1:
                entries = {"outward": right.outward, "inward": right.inward}
                entries[direction] = entries[direction]._replace(values=entries[direction].values.copy())
                entries[direction].values[place] += change
                inside.labels = Labels(right.node_count, right.hub_count, **entries)
                is_right = np.array_equal(inside.labels.values(*pairs), right.values(*pairs))
                assert mincut.verify(graph, index, concurrency=1, **options).ok == is_right
                verdicts[is_right] += 1
    assert verdicts[False] > 8


@pytest.mark.parametrize("cut", CUTS)
@pytest.mark.parametrize("family", FAMILIES)
def test_no_side_is_larger_than_its_bound(family, cut):
    problem = family_problem(family, 1, cut)
    index = mincut.hub_labels(as_networkx(problem), cut)
    _, inside = kind_and_oracle(index)
    weak = weak_pairs.WeakPairs(inside.labels, inside.projection.problem)
    cuts = index.weakest(limit=12)
    assert cuts and index.weakest(limit=3) == cuts[:3]
    for found in cuts:
        ends = np.array([inside.projection.ids.pair(found.source, found.target)]).T
        assert found.small_side_size <= weak.side_bounds(*ends, found.value)[0]


def test_weakest_needs_flows_only_for_the_large_sides(monkeypatch):
    graph = nx.random_regular_graph(4, 300, seed=0).to_directed()
    for node in range(300):
        nx.add_path(graph, [node, *((node, step) for step in range(9 if node == 7 else 1))])
    flows, minimum_cut = [], CutFinder.minimum_cut
    monkeypatch.setattr(CutFinder, "minimum_cut", lambda *given: flows.append(1) or minimum_cut(*given))
    (found,) = mincut.hub_labels(graph).weakest(limit=1)
    assert (found.relationships, found.small_side_size) == ([(7, (7, 0))], 9)
    assert len(flows) < 30


@pytest.mark.parametrize("cut", CUTS)
def test_auto_lists_the_same_pairs_from_hub_labels(cut):
    graph = nx.gnm_random_graph(300, 1200, seed=0, directed=True)
    chosen = {"cut": cut, "sources": range(20, 290), "targets": range(270)}
    table = mincut.all_pairs(graph, **chosen)
    assert table.attrs["method"] == "hub_labels"
    assert table.equals(mincut.all_pairs(graph, method="flow", **chosen))
    index, by_flows = (mincut.bounded(graph, method=method, **chosen) for method in ("auto", "flow"))
    assert index.method == "hub_labels" and index.to_pandas().equals(by_flows.to_pandas())
    assert [index.value(25, node) for node in range(25)] == [by_flows.value(25, node) for node in range(25)]


def test_auto_keeps_to_flows_without_good_hubs():
    acyclic = nx.DiGraph(list(nx.gnm_random_graph(300, 900, seed=0).edges))
    assert mincut.bounded(acyclic).method == "flow"
    # Three paths lead from the first half to the second, and one link back, so no third node takes all three.
    first, second = range(150), range(150, 300)
    onward = [*product(first, "abc"), *product("abc", second)]
    back = [*product(second, "y"), ("y", "z"), *product("z", first)]
    assert mincut.bounded(nx.DiGraph(onward + back), k=4).method == "flow"


@pytest.mark.parametrize("directed", [True, False])
def test_the_table_is_that_of_all_pairs(directed):
    graph = nx.gnm_random_graph(40, 90, seed=1, directed=directed)
    expected = mincut.all_pairs(graph, k=3, method="flow")
    assert mincut.hub_labels(graph, k=3).to_pandas().equals(expected)
