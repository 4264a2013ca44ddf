"""networkx's or igraph's cut tree. peers.py describes the input and the output."""

import signal
import sys
import time
from collections.abc import Callable
from typing import Any

Link = tuple[int, int, int]


def _networkx(node_count: int, links: list[Link]) -> Callable[[], list[Any]]:
    import networkx as nx

    graph: nx.Graph[int] = nx.empty_graph(node_count)
    graph.add_weighted_edges_from(links, "capacity")
    return lambda: list(nx.get_edge_attributes(nx.gomory_hu_tree(graph), "weight").values())


def _igraph(node_count: int, links: list[Link]) -> Callable[[], list[Any]]:
    import igraph

    graph, capacities = igraph.Graph(node_count, [link[:2] for link in links]), [link[2] for link in links]
    return lambda: graph.gomory_hu_tree(capacities).es["flow"]


def main(peer: str, limit: str) -> None:
    node_count = int(input().split()[0])
    links = [(int(tail), int(head), int(capacity)) for tail, head, capacity in map(str.split, sys.stdin)]
    build = {"networkx": _networkx, "igraph": _igraph}[peer](node_count, links)
    seconds: list[float] = []
    while sum(seconds) < 0.5:
        signal.setitimer(signal.ITIMER_PROF, float(limit))
        start = time.thread_time()
        weights = build()
        seconds.append(time.thread_time() - start)
    signal.setitimer(signal.ITIMER_PROF, 0)
    print(min(seconds), *map(round, weights))


if __name__ == "__main__":
    main(*sys.argv[1:])
