"""Node cuts for all pairs, against igraph's flows pair by pair."""

import math
import time
import warnings
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import igraph
import networkx as nx
import numpy as np

import mincut
from benchmarks.harness import best_of, data_folder, figure, peak_memory, report, table, verdict
from mincut.algorithms.node_cuts.warm_up import warm_up
from mincut.algorithms.runtime.control import thread_count
from mincut.indexes.index import Index, kind_and_oracle
from mincut.indexes.reinforced.config import ReinforcedConfig
from mincut.indexes.reinforced.forecast import forecast_for

FILES = {
    "USAir97": "capacitated/USAir97.net",
    "Kdl": "capacitated/Kdl.gml",
    "power": "undirected/power.gml.gz",
    "CA-GrQc": "undirected/CA-GrQc.txt.gz",
    "PGPgiantcompo": "undirected/PGPgiantcompo.graph.gz",
    "facebook_combined": "undirected/facebook_combined.txt.gz",
    "CA-CondMat": "undirected/CA-CondMat.txt.gz",
    "email-Enron": "undirected/email-Enron.txt.gz",
}
GENERATED: dict[str, Any] = {
    "grid": partial(nx.grid_2d_graph, 150, 150),
    "random 5-regular": partial(nx.random_regular_graph, 5, 20_000, seed=1),
    "dense random": partial(nx.gnp_random_graph, 500, 0.4, seed=1),
    "ring of cliques": partial(nx.ring_of_cliques, 1000, 8),
    "band": lambda: nx.Graph((node, node + step) for node in range(3000) for step in (1, 2, 3)),
}
# How many pairs igraph answers, where that is not the usual number.
SAMPLED, USUALLY_SAMPLED = {"Kdl": 3000, "CA-CondMat": 300, "power": 200}, 20
PAPER_RUNS: list[tuple[str, dict[str, Any]]] = [
    ("USAir97", {"method": "monte_carlo"}),
    ("USAir97", {"method": "las_vegas"}),
    ("Kdl", {"method": "monte_carlo"}),
    ("Kdl", {"method": "las_vegas"}),
    ("Kdl", {"method": "monte_carlo", "trees": 20, "direct_ratio": 10}),
    ("Kdl", {"method": "las_vegas", "trees": 5, "leaf_size": 16, "pivot_uses": 1}),
    ("power", {"method": "monte_carlo"}),
]


def ring_of_rings(link_count: int) -> Any:
    """A core ring, with an access ring of six nodes on each link."""
    size = link_count // 8
    graph = nx.cycle_graph(size)
    for node in range(size):
        nx.add_path(graph, [node, *range(len(graph), len(graph) + 6), (node + 1) % size])
    return graph


def chain_of_rings(link_count: int, shared: int) -> Any:
    """Rings of eight, each of which shares a node or two neighbours with the last."""
    graph = nx.cycle_graph(8)
    for _ in range(link_count // (9 - shared)):
        last = len(graph) - 3
        nx.add_cycle(graph, [*range(last, last + shared), *range(len(graph), len(graph) + 8 - shared)])
    return graph


# By the number of links.
THIN: dict[str, Callable[[int], Any]] = {
    "ring": nx.cycle_graph,
    "ring of rings": ring_of_rings,
    "chain of rings that share nodes": partial(chain_of_rings, shared=1),
    "chain of rings that share links": partial(chain_of_rings, shared=2),
    "ladder": lambda link_count: nx.ladder_graph(link_count // 3),
    "closed ladder": lambda link_count: nx.circular_ladder_graph(link_count // 3),
}
THIN_LINKS, MOST_GROWTH = (20_000, 200_000), 20


def thin_graph(name: str, link_count: int) -> mincut.Graph:
    return mincut.read(THIN[name](link_count), directed=False, capacity=None)


def growth_row(name: str) -> list[object]:
    small, large = (
        best_of(partial(mincut.reinforced, thin_graph(name, links), concurrency=1), 2)[0]
        for links in THIN_LINKS
    )
    return [name, *map(figure, (small, large, large / small)), verdict(large <= MOST_GROWTH * small)]


@cache
def graph_of(name: str) -> mincut.Graph:
    source = GENERATED[name]() if name in GENERATED else data_folder() / FILES[name]
    return mincut.read(source, directed=False, capacity=None)


@cache
def oracle_of(index: Index) -> Any:
    return kind_and_oracle(index)[1]


def peer_of(name: str) -> Any:
    projection = oracle_of(exact(name)[1]).projection
    return igraph.Graph(projection.node_count, np.c_[projection.tails, projection.heads].tolist()).simplify()


@cache
def exact(name: str) -> tuple[float, mincut.ReinforcedIndex]:
    return best_of(partial(mincut.reinforced, graph_of(name)), 2)


@cache
def peer_seconds(name: str) -> float:
    """igraph's mean time for a random pair. Its answers must be ours."""
    index, peer, rng = exact(name)[1], peer_of(name), np.random.default_rng(0)
    count = SAMPLED.get(name, USUALLY_SAMPLED)
    pairs = np.array([rng.choice(index.node_count, 2, replace=False) for _ in range(count)])
    start = time.perf_counter()
    values = [
        peer.vertex_connectivity(a, b, checks=False, neighbors="ignore") + peer.are_adjacent(a, b)
        for a, b in pairs.tolist()
    ]
    seconds = time.perf_counter() - start
    if values != oracle_of(index).many_units(*pairs.T).tolist():
        raise SystemExit(f"igraph disagrees on {name}.")
    return seconds / count


def default_row(name: str) -> list[object]:
    (seconds, index), links = exact(name), peer_of(name).ecount()
    alone, _ = best_of(partial(mincut.reinforced, graph_of(name), concurrency=1), 1)
    ratios = (
        index.flow_count / links,
        index.size / links,
        alone,
        alone / seconds,
        seconds / peer_seconds(name),
    )
    return [name, f"{index.node_count:,}", f"{links:,}", *map(figure, ratios)]


def paper_row(name: str, options: dict[str, Any]) -> list[object]:
    seconds, index = best_of(partial(mincut.reinforced, graph_of(name), **options), 1)
    (default_seconds, default), links = exact(name), peer_of(name).ecount()
    blocks = zip(
        oracle_of(index).reader.connected_pairs(), oracle_of(default).reader.connected_pairs(), strict=True
    )
    wrong = sum(int((ours[2] != right[2]).sum()) for ours, right in blocks)
    if wrong and index.error_probability < 1:
        raise SystemExit(f"{options} is wrong on {name}, against its guarantee.")
    constants = ", ".join(f"{key}={value}" for key, value in options.items() if key != "method")
    direct = len(oracle_of(index).structure.pairs) / math.comb(index.node_count, 2)
    ratios = map(figure, (index.flow_count / links, index.size / links, seconds, seconds / default_seconds))
    bound = f"{index.error_probability:.1g}"
    return [name, index.method, constants or "the paper's", f"{direct:.0%}", *ratios, bound, wrong]


def memory(name: str) -> tuple[int, int]:
    """The bytes that a build adds to its projection, and the process's whole peak."""
    setup = f"""
from mincut.algorithms.node_cuts.warm_up import warm_up
from mincut.graph.reading import project
from mincut.indexes.reinforced.config import ReinforcedConfig
from mincut.indexes.reinforced.oracle import build_reinforced
warm_up()
projection = project({str(data_folder() / FILES[name])!r}, cut="nodes", directed=False)
"""
    return peak_memory(setup, "build_reinforced(projection, ReinforcedConfig())")


def goal_rows() -> list[list[object]]:
    five = ["power", "CA-GrQc", "PGPgiantcompo", "facebook_combined", "CA-CondMat"]
    flows = max(exact(name)[1].flow_count / peer_of(name).ecount() for name in five)
    listing, _ = best_of(lambda: mincut.reinforced(graph_of("Kdl")).to_pandas())
    speed_up = peer_seconds("Kdl") * math.comb(graph_of("Kdl").node_count, 2) / listing
    worth = exact("CA-CondMat")[0] / peer_seconds("CA-CondMat")
    peaks = {name: memory(name) for name in ("facebook_combined", "CA-CondMat", "email-Enron")}
    whole = peaks["email-Enron"][1] / 1e9
    estimates = [
        forecast_for(oracle_of(exact(name)[1]).projection, ReinforcedConfig()).peak_bytes / added
        for name, (added, _) in peaks.items()
    ]
    goals = [
        (f"at most 2 flows a link on {', '.join(five)}", f"at most {figure(flows)}", flows <= 2),
        ("Kdl, built and every pair listed: 500 times igraph", f"{figure(speed_up)} times", speed_up >= 500),
        ("CA-CondMat indexed in the time of 300 igraph pairs", f"{figure(worth)} pairs", worth <= 300),
        ("email-Enron in under 2 GB, the whole process", f"{figure(whole)} GB", whole < 2),
        (
            f"estimated memory within a factor of two on {', '.join(peaks)}",
            f"{figure(min(estimates))} to {figure(max(estimates))} of the peak",
            all(0.5 <= ratio <= 2 for ratio in estimates),
        ),
    ]
    return [[goal, measured, verdict(is_met)] for goal, measured, is_met in goals]


def main() -> None:
    warnings.simplefilter("ignore", mincut.MincutWarning)
    warm_up()
    sizes, threads = ["flows / m", "entries / m"], thread_count(None)
    outcome = ["seconds", "× the default", "error bound", "wrong pairs"]
    report(
        "Node cuts",
        "`python -m benchmarks.reinforced`. Kernels are warm and reading is excluded. igraph runs one flow "
        f"for each of {USUALLY_SAMPLED} to {max(SAMPLED.values()):,} random pairs a graph, and must agree; "
        "its time for all pairs is scaled up from those. m counts links without parallel ones.",
        table(["goal", "measured", ""], goal_rows()),
        "The default method, with separators. The last column is the number of pairs that igraph answers "
        "in the time of the whole build on one thread. The last five graphs are generated.",
        table(
            ["graph", "n", "m", *sizes, "seconds, 1 thread", f"gain from {threads} threads", "igraph pairs"],
            map(default_row, [*FILES, *GENERATED]),
        ),
        "Long, thin graphs, as access networks are. Seconds on one thread.",
        table(
            ["thin graph", *(f"{links:,} links" for links in THIN_LINKS), "growth", ""], map(growth_row, THIN)
        ),
        "The paper's methods, with every pair checked against the default's answer. An error bound of 1 "
        "promises nothing.",
        table(
            ["graph", "method", "constants", "pairs queried directly", *sizes, *outcome],
            [paper_row(*run) for run in PAPER_RUNS],
        ),
    )


if __name__ == "__main__":
    main()
