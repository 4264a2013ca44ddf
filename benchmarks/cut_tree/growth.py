"""Time and memory on clustered power-law graphs of growing size."""

import tempfile
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.cut_tree.graphs import POWER_LAW, generated
from benchmarks.harness import best_of, peak_memory
from mincut.algorithms.cut_tree import build

NODE_COUNTS = (20_000, 200_000, 2_000_000)

_SETUP = """
import numpy as np, pandas as pd, mincut
from mincut.algorithms.cut_tree.warm_up import warm_up
warm_up()
graph = mincut.read(pd.DataFrame(np.load({file!r}).T, columns=["source", "target"]))
"""


class Step(NamedTuple):
    node_count: int
    link_count: int
    one_thread: float
    two_threads: float


def measure() -> tuple[list[Step], float]:
    """The steps, and the bytes a link that `gomory_hu` adds at its peak on the last, with two threads."""
    steps = []
    for node_count in NODE_COUNTS:
        graph = generated(POWER_LAW, node_count)
        runs = 2 if node_count == NODE_COUNTS[-1] else 5
        one, two = (best_of(partial(build, *graph, concurrency=threads), runs)[0] for threads in (1, 2))
        steps.append(Step(graph.node_count, len(graph.tails), one, two))
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "links.npy")
        np.save(file, [graph.tails, graph.heads])
        added, _ = peak_memory(_SETUP.format(file=str(file)), "mincut.gomory_hu(graph, concurrency=2)")
    return steps, added / len(graph.tails)
