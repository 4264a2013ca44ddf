"""How networkx finds the backend, when it uses it, and what the backend declines."""

import inspect
import math
import os
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from importlib import import_module

import networkx as nx
import numpy as np
import pytest
from networkx.algorithms import connectivity, flow

from mincut.backend import interface
from mincut_networkx import FUNCTIONS
from support.stored import ring

SCRIPT = """
import sys
import networkx as nx

def loaded():
    return sorted({"mincut", "numba", "pandas"} & set(sys.modules))

print(loaded())
graph = nx.cycle_graph(9)
print(nx.shortest_path_length(graph, 0, 4), nx.edge_connectivity(graph), loaded())
"""


@pytest.fixture
def answered(monkeypatch):
    """Sets the priority, and lists the calls that the backend then answers."""
    names, answer = [], interface.answer

    def watched(name, /, *args, **kwargs):
        result = answer(name, *args, **kwargs)
        names.append(name)
        return result

    monkeypatch.setattr(interface, "answer", watched)
    with nx.config.backend_priority(algos=["mincut"], generators=["mincut"]):
        yield names


def test_importing_networkx_loads_nothing_of_ours_and_a_small_call_no_solver():
    priority = {"NETWORKX_BACKEND_PRIORITY": "mincut", "NETWORKX_BACKEND_PRIORITY_GENERATORS": "mincut"}
    command = [sys.executable, "-W", "error", "-c", SCRIPT]
    finished = subprocess.run(command, env=os.environ | priority, capture_output=True, text=True)
    assert (finished.stdout, finished.stderr) == ("[]\n4 2 ['mincut']\n", "")


def test_each_announced_function_is_served_with_networkxs_signature():
    assert {
        name for name in {*dir(nx), *dir(connectivity)} if name[0] != "_" and hasattr(interface, name)
    } == set(FUNCTIONS)
    for name in FUNCTIONS:
        theirs = getattr(nx, name, None) or getattr(connectivity, name)
        ours = getattr(import_module(f"mincut.backend.{interface._HOMES[name]}"), name)
        ours_taken, theirs_taken = (
            [(each.name, each.default) for each in inspect.signature(function).parameters.values()]
            for function in (ours, theirs.orig_func)
        )
        assert ours_taken == theirs_taken and "mincut" in theirs.backends


@pytest.mark.parametrize(
    ("name", "arguments", "size"),
    [
        ("gomory_hu_tree", (), 200),
        ("stoer_wagner", (), 200),
        ("minimum_cut", (0, 3), 2000),
        ("node_connectivity", (0, 3), 2000),
        ("minimum_edge_cut", (), 200),
        ("all_pairs_node_connectivity", (), 40),
        ("k_edge_components", (3,), 200),
        ("is_k_edge_connected", (2,), 2000),
    ],
)
def test_a_priority_takes_large_calls_and_leaves_small_ones(answered, name, arguments, size):
    getattr(nx, name)(ring(8), *arguments)
    assert answered == []
    getattr(nx, name)(ring(size), *arguments)
    assert answered == [name]


def test_a_priority_leaves_what_networkx_answers_without_flows(answered):
    graph = ring(2000)
    assert nx.is_k_edge_connected(graph, 1) and not nx.is_k_edge_connected(graph, 3)
    assert list(nx.k_edge_augmentation(graph, 2)) == [] and answered == []


def test_a_priority_leaves_what_is_declined_to_networkx(answered):
    assert nx.minimum_cut_value(ring(1000, Fraction(1, 3)), 0, 3, flow_func=flow.edmonds_karp) == Fraction(
        2, 3
    )
    graph = ring(1000)
    residual = flow.build_residual_network(graph, "capacity")
    assert nx.maximum_flow_value(graph, 0, 3, flow_func=flow.edmonds_karp, residual=residual) == 2
    assert residual[0][1]["flow"] == 1 and answered == []


@pytest.mark.filterwarnings("error")
def test_an_edit_that_networkxs_cache_misses_is_seen():
    graph = ring(5)
    assert nx.minimum_cut_value(graph, 0, 1, backend="mincut") == 2
    graph[0][1]["capacity"] = 5
    assert nx.minimum_cut_value(graph, 0, 1, backend="mincut") == 6


def test_views_and_numpys_numbers_are_read():
    graph = nx.complete_graph(6, nx.DiGraph)
    nx.set_edge_attributes(graph, {edge: np.int32(edge[0] + 1) for edge in graph.edges}, "capacity")
    for view in (
        graph.subgraph([4, 0, 2]),
        graph.reverse(copy=False),
        nx.restricted_view(graph, [1], [(0, 4)]),
    ):
        assert nx.minimum_cut(view, 0, 4, backend="mincut") == nx.minimum_cut(view, 0, 4, backend="networkx")


def test_decimals_are_added_exactly():
    graph = nx.Graph([(0, 1, {"capacity": 0.1}), (0, 2, {"capacity": 0.2}), (2, 1)])
    assert nx.minimum_cut_value(graph, 0, 1, backend="mincut") == 0.3


def test_an_augmentation_raises_only_when_it_is_read():
    for k, error in (0, ValueError), (5, nx.NetworkXUnfeasible):
        edges = nx.k_edge_augmentation(ring(4), k, backend="mincut")
        with pytest.raises(error):
            next(edges)


def looped(graph):
    graph.add_edges_from([(node, node) for node in graph])
    return graph


def with_capacities(*capacities):
    return nx.Graph((node, node + 1, {"capacity": each}) for node, each in enumerate(capacities))


@pytest.mark.parametrize(
    ("name", "arguments", "options", "reason"),
    [
        ("minimum_cut", (ring(4, Decimal(1)), 0, 1), {}, "not Decimal"),
        ("minimum_cut", (ring(4, "1"), 0, 1), {}, "not str"),
        ("minimum_cut", (ring(4, 10**400), 0, 1), {}, "too large"),
        ("minimum_cut", (ring(4, 1e300), 0, 1), {}, "too large"),
        ("minimum_cut", (with_capacities(*(3**n + 1 for n in range(80))), 0, 1), {}, "added exactly"),
        ("minimum_cut", (with_capacities(math.pi, 1e40), 0, 1), {}, "differ too widely"),
        ("minimum_cut", (ring(4), 0, 1), {"capacity": len}, "not a function"),
        ("minimum_cut", (ring(4), 0, 1), {"flow_func": print}, "flow_func"),
        ("maximum_flow_value", (ring(4), 0, 1), {"flow_func": flow.dinitz, "cutoff": 1}, "cutoff"),
        ("stoer_wagner", (ring(4, math.nan), "capacity"), {}, "NaN"),
        ("stoer_wagner", (ring(4, math.inf), "capacity"), {}, "infinite"),
        ("stoer_wagner", (ring(4),), {"heap": list}, "heap"),
        ("edge_connectivity", (looped(ring(4)),), {}, "least degree"),
        ("node_connectivity", (ring(4).to_directed(),), {}, "directed"),
        ("k_edge_components", (ring(4), 2.5), {}, "positive integer"),
        ("k_edge_augmentation", (ring(4), 3, iter([(0, 2)])), {}, "collection"),
        ("k_edge_augmentation", (ring(4), 3, [(0, 2, -1)]), {}, "negative"),
        ("k_edge_augmentation", (ring(4), 3, [(0, 9)]), {}, "not in the graph"),
        ("k_edge_augmentation", (ring(4), 3, [(0, 2)]), {"partial": True}, "partial"),
    ],
)
def test_what_cannot_be_matched_is_declined_with_its_reason(name, arguments, options, reason):
    with pytest.raises(NotImplementedError) as raised:
        getattr(nx, name)(*arguments, **options, backend="mincut")
    assert reason in str(raised.value.__cause__) and "backend='networkx'" in str(raised.value.__cause__)
