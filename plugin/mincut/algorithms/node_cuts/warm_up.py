"""Compiles the family's kernels."""

import numpy as np

from mincut.algorithms.common import ragged
from mincut.algorithms.node_cuts import pivot_set_expansion
from mincut.algorithms.node_cuts.builder import Settings
from mincut.algorithms.node_cuts.methods import build
from mincut.algorithms.node_cuts.queries import Reader
from mincut.algorithms.node_cuts.simple_graph import make_simple_graph
from mincut.algorithms.node_cuts.trunks import find_trunks
from mincut.algorithms.runtime.control import Job


def warm_up() -> None:
    ring = np.arange(5, dtype=np.int32)
    for method, constants in ("exact", {}), ("monte_carlo", {"trees": 1, "direct_ratio": 1}):
        built = build(len(ring), ring, np.roll(ring, 1), method, Settings(concurrency=1), constants)
    Reader(built.structure).answer(0, 2)
    Reader(built.structure).values(ring, ring[::-1])

    # Only large graphs have trunks and shared instances.
    tails, heads = np.array(np.triu_indices(12, 1), np.int32)
    graph, block = make_simple_graph(12, tails, heads), ragged.of_sizes(np.array([12]), np.arange(12))
    trunks = find_trunks(graph, block, 1, least_heavy=1)
    pivot_set_expansion.expand(
        graph, trunks, block, np.zeros(1, np.int32), np.array([2]), Job("compiling").signal
    )
