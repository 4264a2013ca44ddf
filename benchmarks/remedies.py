"""The global cut, the list of failures, the critical links and nodes, and the links to add."""

from functools import partial
from importlib.util import find_spec
from typing import Any

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import topohub
from scipy.sparse import csr_array
from scipy.spatial import KDTree

import mincut
from benchmarks.cut_tree.graphs import real
from benchmarks.harness import best_of, figure, report, table, verdict
from mincut.algorithms.losses import warm_up as losses
from mincut.algorithms.minimal_cuts import warm_up as minimal_cuts
from mincut.algorithms.residual import warm_up as residual
from mincut.indexes.index import kind_and_oracle

CORES = [
    ("PGPgiantcompo", 15),
    ("PGPgiantcompo", 10),
    ("CA-CondMat", 6),
    ("facebook_combined", 20),
    ("email-Enron", 6),
    ("soc-Slashdot0902", 4),
]
# How many times as fast as each peer the global cut should be.
LEADS = {"VieCut": 1, "networkx": 100}
MOST_LINKS_FOR_NETWORKX = 10_000
SAMPLE = 200
NEAREST = 12


def links_of(name: str) -> Any:
    _, tails, heads, _ = real(name)
    return np.column_stack([tails, heads])


def as_graph(links: Any) -> mincut.Graph:
    return mincut.read(pd.DataFrame(links, columns=["source", "target"]), reciprocal="sum")


def viecut(links: Any) -> tuple[float, int]:
    from chszlablib import Decomposition, Graph

    arcs = np.r_[links, links[:, ::-1]]
    matrix = csr_array((np.ones(len(arcs)), tuple(arcs.T)))
    graph = Graph.from_csr(matrix.indptr, matrix.indices)
    return best_of(lambda: Decomposition.mincut(graph, algorithm="exact", threads=1).cut_value)


def global_cut_row(name: str, degree: int) -> list[str]:
    whole = igraph.Graph(links_of(name).tolist())
    core = whole.subgraph(np.flatnonzero(np.array(whole.coreness()) >= degree)).components().giant()
    links = np.array(core.get_edgelist())
    seconds, cut = best_of(partial(mincut.global_cut, as_graph(links), concurrency=1))
    assert cut.value < min(core.degree())
    peers: dict[str, tuple[float, Any]] = {}
    if find_spec("chszlablib"):
        peers["VieCut"] = viecut(links)
    if len(links) <= MOST_LINKS_FOR_NETWORKX:
        graph: nx.Graph[int] = nx.Graph(links.tolist())
        peers["networkx"] = best_of(lambda: nx.stoer_wagner(graph)[0], runs=1)
    assert all(value == cut.value for _, value in peers.values())
    ratios = [f"{figure(peers[peer][0] / seconds)}×" if peer in peers else "not run" for peer in LEADS]
    is_met = all(theirs >= LEADS[peer] * seconds for peer, (theirs, _) in peers.items())
    return [
        f"{name}, {degree}",
        f"{len(links):,}",
        str(cut.value),
        figure(1000 * seconds),
        *ratios,
        verdict(is_met),
    ]


def failures_row(name: str) -> list[str]:
    links, rng = links_of(name), np.random.default_rng(0)
    graph, whole = as_graph(links), igraph.Graph(links.tolist())
    seconds, sizes = best_of(
        lambda: [cut.small_side_size for cut in mincut.all_cuts(graph, max_value=2, limit=None)]
    )

    def is_cut(pair: list[int]) -> bool:
        rest = whole.copy()
        rest.delete_edges(pair)
        return not rest.is_connected()

    pairs = [rng.choice(len(links), 2, replace=False).tolist() for _ in range(SAMPLE)]
    theirs = best_of(lambda: list(map(is_cut, pairs)))[0] / SAMPLE * len(links) * (len(links) - 1) / 2
    return [
        name,
        f"{len(sizes):,}",
        figure(seconds),
        figure(theirs),
        figure(theirs / seconds),
        verdict(theirs >= 1000 * seconds),
    ]


def critical_rows(name: str) -> list[list[str]]:
    tree = mincut.gomory_hu(as_graph(links_of(name)))
    kind, oracle = kind_and_oracle(tree)
    graph, analysis = oracle.projection, kind.analysis(oracle, None)
    every, sample = np.arange(len(graph.tails)), range(0, len(graph.tails), len(graph.tails) // 20)
    each = best_of(lambda: [analysis.loss(every != link, None, None) for link in sample])[0] / len(sample)
    is_inner = np.bincount(np.r_[graph.tails, graph.heads]) > 1
    rows = []
    for call, count in (
        ("critical_relationships", int((is_inner[graph.tails] & is_inner[graph.heads]).sum())),
        ("critical_nodes", int(is_inner.sum())),
    ):
        seconds, builds = best_of(getattr(tree, call))[0], each * count
        rows.append(
            [
                f"`{call}`",
                figure(seconds),
                figure(builds),
                figure(builds / seconds),
                verdict(builds >= 20 * seconds),
            ]
        )
    return rows


def backbone(key: str) -> tuple["nx.Graph[Any]", Any]:
    source = topohub.get(key)
    graph: nx.Graph[Any] = nx.Graph((link["source"], link["target"]) for link in source["edges"])
    ids, places = [node["id"] for node in source["nodes"]], [node["pos"] for node in source["nodes"]]
    costs = {}
    for one, (distances, others) in enumerate(zip(*KDTree(places).query(places, NEAREST + 1), strict=True)):
        for distance, other in zip(distances.tolist(), others.tolist(), strict=True):
            if one != other and not graph.has_edge(ids[one], ids[other]):
                costs[min(one, other), max(one, other)] = round(100 * distance) + 1
    return graph, [(ids[one], ids[other], cost) for (one, other), cost in costs.items()]


def augment_row(name: str, k: int, with_networkx: bool) -> list[str]:
    graph, offers = backbone(name) if "/" in name else (nx.Graph(links_of(name).tolist()), None)
    seconds, plan = best_of(lambda: mincut.augment(graph, k, offers), runs=1)
    joined: nx.MultiGraph[Any] = nx.MultiGraph([*graph.edges, *plan.links])
    assert igraph.Graph.from_networkx(joined).mincut_value() >= k
    theirs, is_met = ["not run", ""], plan.optimal
    if with_networkx:
        their_seconds, links = best_of(lambda: list(nx.k_edge_augmentation(graph, k, offers)), runs=1)
        costs = {frozenset(offer[:2]): offer[2] for offer in offers or ()}
        cost = sum(costs.get(frozenset(link), 1) for link in links)
        theirs, is_met = [f"{cost:,}", figure(their_seconds)], is_met and plan.cost <= cost
    ours = [f"{plan.cost:,}", f"{plan.lower_bound:,}", figure(seconds)]
    return [name.rpartition("/")[2], str(k), *ours, *theirs, verdict(is_met)]


def main() -> None:
    for family in (residual, losses, minimal_cuts):
        family.warm_up()
    report(
        "The global cut",
        table(
            ["core", "links", "value", "ms", "VieCut", "networkx", "level, and 100 times"],
            [global_cut_row(*core) for core in CORES],
        ),
    )
    report(
        "Listing failures",
        table(
            ["graph", "cuts", "seconds", "igraph", "times faster", "1,000 times"],
            [failures_row("2869-bus grid")],
        ),
        table(["call", "seconds", "a build for each", "times faster", "20 times"], critical_rows("power")),
    )
    mincut.augment(nx.path_graph(3), 2, [(0, 2)])
    runs = [
        ("topozoo/TataNld", 2, True),
        ("topozoo/TataNld", 3, True),
        ("backbone/europe", 3, False),
        ("power", 2, True),
        ("power", 3, False),
    ]
    report(
        "Adding links",
        table(
            ["network", "k", "cost", "lower bound", "seconds", "networkx's cost", "its seconds", "optimal"],
            [augment_row(*run) for run in runs],
        ),
    )


if __name__ == "__main__":
    main()
