"""The suite's inputs: public graphs, and seeded families that are meant to hurt."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import Delaunay

from benchmarks.harness import data_folder
from mincut.algorithms.common.arrays import Int32s, Int64s
from mincut.graph.reading import project


class Input(NamedTuple):
    node_count: int
    tails: Int32s
    heads: Int32s
    capacities: Int64s


REAL = {
    "1354-bus grid": "capacitated/pglib_opf_case1354_pegase.edges.csv",
    "netscience": "capacitated/netscience.gml.gz",
    "2869-bus grid": "capacitated/pglib_opf_case2869_pegase.edges.csv",
    "power": "undirected/power.gml.gz",
    "CA-GrQc": "undirected/CA-GrQc.txt.gz",
    "ChicagoRegional": "capacitated/ChicagoRegional_net.tntp.gz",
    "PGPgiantcompo": "undirected/PGPgiantcompo.graph.gz",
    "4elt": "undirected/4elt.graph.gz",
    "facebook_combined": "undirected/facebook_combined.txt.gz",
    "CA-CondMat": "undirected/CA-CondMat.txt.gz",
    "email-Enron": "undirected/email-Enron.txt.gz",
    "soc-Slashdot0902": "undirected/soc-Slashdot0902.txt.gz",
}
_READ_OPTIONS: dict[str, dict[str, Any]] = {"netscience": {"capacity": "value"}}


def real(name: str) -> Input:
    reciprocal = "sum" if "bus" in name else "merge"
    options = _READ_OPTIONS.get(name, {})
    graph = project(data_folder() / REAL[name], directed=False, reciprocal=reciprocal, **options)
    return Input(graph.node_count, graph.tails, graph.heads, graph.capacities)


Ends = NDArray[np.int64]
Random = np.random.Generator


def _path(n: int, rng: Random) -> Ends:
    return np.column_stack([np.arange(n - 1), np.arange(1, n)])


def cycle(n: int, rng: Random) -> Ends:
    return _path(n + 1, rng) % n


def _lattice(*sides: int) -> Ends:
    nodes = np.arange(np.prod(sides)).reshape(sides)
    layers = (np.moveaxis(nodes, axis, 0) for axis in range(len(sides)))
    return np.concatenate([np.column_stack([each[:-1].ravel(), each[1:].ravel()]) for each in layers])


def grid(n: int, rng: Random) -> Ends:
    return _lattice(*[round(n**0.5)] * 2)


def _ladder(n: int, rng: Random) -> Ends:
    return _lattice(n // 2, 2)


def _closed_ladder(n: int, rng: Random) -> Ends:
    return _lattice(n // 2 + 1, 2)[:-1] % (n // 2 * 2)


def _wheel(n: int, rng: Random) -> Ends:
    return np.concatenate([cycle(n - 1, rng), np.column_stack([np.arange(n - 1), np.full(n - 1, n - 1)])])


def _ring_of_cliques(n: int, rng: Random) -> Ends:
    size = 10
    count = n // size
    cliques = np.column_stack(np.triu_indices(size, 1)) + size * np.arange(count)[:, None, None]
    return np.concatenate([cliques.reshape(-1, 2), size * cycle(count, rng) + [1, 0]])


def _dense(n: int, rng: Random) -> Ends:
    """Half of all pairs, with ten links for each of the n nodes asked for."""
    pairs = np.column_stack(np.triu_indices(round((40 * n) ** 0.5), 1))
    return pairs[rng.random(len(pairs)) < 0.5]


def _regular(n: int, rng: Random) -> Ends:
    """Three random cycles through all nodes, less the few links that two of them share."""
    return simple(np.concatenate([rng.permutation(n)[cycle(n, rng)] for _ in range(3)]))


def _bipartite(n: int, rng: Random) -> Ends:
    few = n // 20
    return simple(np.column_stack([rng.integers(few, size=5 * n), rng.integers(few, n, size=5 * n)]))


def _roads(n: int, rng: Random) -> Ends:
    """Random points, joined by 60% of the sides of their Delaunay triangles."""
    triangles = Delaunay(rng.random((n, 2))).simplices.astype(np.int64)
    sides = simple(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2))
    return sides[rng.random(len(sides)) < 0.6]


def _power_law(n: int, rng: Random) -> Ends:
    """Preferential attachment with triangles, after Holme and Kim: about five links a node.

    A newcomer picks one to five random links, and joins each of their ends with a chance of 5 in 6.
    Newcomers arrive in batches.
    """
    ends, arrived, count = np.zeros((8 * n, 2), np.int64), 2, 1
    ends[0] = 0, 1
    while arrived < n:
        newcomers = np.arange(arrived, min(arrived + 1 + arrived // 100, n))
        arrived += len(newcomers)
        newcomers = np.repeat(newcomers, rng.integers(1, 6, len(newcomers)))
        new = np.column_stack(
            [np.repeat(newcomers, 2), ends[rng.integers(count, size=len(newcomers))].ravel()]
        )
        new = new[rng.random(len(new)) < 5 / 6][: len(ends) - count]
        ends[count : count + len(new)] = new
        count += len(new)
    return simple(ends[:count])


def simple(ends: Ends) -> Ends:
    keys = np.sort(ends.min(axis=1) << 32 | ends.max(axis=1))
    keys = keys[np.diff(keys, prepend=-1) != 0]
    return np.column_stack([keys >> 32, keys & 2**32 - 1])


def _unit(count: int, rng: Random) -> Int64s:
    return np.ones(count, np.int64)


def _uniform(count: int, rng: Random) -> Int64s:
    return rng.integers(1, 1001, count)


def _rising(count: int, rng: Random) -> Int64s:
    return np.arange(1, count + 1)


def _spread(count: int, rng: Random) -> Int64s:
    return (10 ** rng.uniform(0, 12, count)).astype(np.int64)


POWER_LAW = "clustered power law, unit"
FAMILIES: dict[str, tuple[Callable[[int, Random], Ends], Callable[[int, Random], Int64s]]] = {
    "grid, unit": (grid, _unit),
    "grid, 1 to 1,000": (grid, _uniform),
    "grid, 1 to 10¹²": (grid, _spread),
    "roads, 1 to 1,000": (_roads, _uniform),
    "path, rising": (_path, _rising),
    "cycle, 1 to 1,000": (cycle, _uniform),
    "ladder, 1 to 1,000": (_ladder, _uniform),
    "closed ladder, 1 to 1,000": (_closed_ladder, _uniform),
    "wheel, 1 to 1,000": (_wheel, _uniform),
    "ring of cliques, unit": (_ring_of_cliques, _unit),
    "dense, 1 to 1,000": (_dense, _uniform),
    "6-regular, unit": (_regular, _unit),
    "6-regular, 1 to 10¹²": (_regular, _spread),
    "bipartite, 1 to 1,000": (_bipartite, _uniform),
    POWER_LAW: (_power_law, _unit),
}


def generated(family: str, size: int) -> Input:
    """About `size` nodes."""
    shape, capacities = FAMILIES[family]
    rng = np.random.default_rng(0)
    ends = shape(size, rng)
    return Input(*shuffled(ends, rng), capacities(len(ends), rng))


def shuffled(ends: Ends, rng: Random) -> tuple[int, Int32s, Int32s]:
    """Numbers the nodes at random, so that no tool gains from the order of making."""
    number = rng.permutation(int(ends.max()) + 1).astype(np.int32)
    return len(number), number[ends[:, 0]], number[ends[:, 1]]
