"""One large maximum flow from a table of arcs, beside OR-tools."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter

import mincut
from benchmarks.cut_tree.graphs import Random, grid
from benchmarks.harness import best_by_turns, best_of, figure, report, table, verdict
from mincut.algorithms.runtime.compiling import compile_kernels, load_kernels

TARGET, RUNS = 1.5, 7
SOURCE, SINK = 0, 1


def _arcs(*pieces: tuple[Any, Any, Any]) -> pd.DataFrame:
    columns = np.concatenate([np.broadcast_arrays(*piece) for piece in pieces], axis=1)
    return pd.DataFrame(dict(zip(["source", "target", "capacity"], columns, strict=True)))


def side_to_side(rng: Random, side: int = 400) -> pd.DataFrame:
    (tails, heads), left = grid(side**2, rng).T + 2, side * np.arange(side) + 2
    forth, back = rng.integers(1, 101, (2, len(tails)))
    return _arcs(
        (tails, heads, forth), (heads, tails, back), (SOURCE, left, 1000), (left + side - 1, SINK, 1000)
    )


def segmentation(rng: Random, side: int = 500) -> pd.DataFrame:
    """Noisy blobs. A pixel is tied to the source or the sink by its brightness, and to neighbours like it."""
    blobs = np.sign(gaussian_filter(rng.normal(size=(side, side)), 20)).ravel()
    image, (tails, heads) = blobs + rng.normal(0, 1.5, side**2), grid(side**2, rng).T
    likeness = 1 + (40 * np.exp(-((image[tails] - image[heads]) ** 2) / 8)).astype(int)
    pixels, tie, is_bright = np.arange(side**2) + 2, 1 + (10 * abs(image)).astype(int), image > 0
    return _arcs(
        (tails + 2, heads + 2, likeness),
        (heads + 2, tails + 2, likeness),
        (np.where(is_bright, SOURCE, pixels), np.where(is_bright, pixels, SINK), tie),
    )


def matching(rng: Random, size: int = 100_000) -> pd.DataFrame:
    left, right = np.arange(size) + 2, np.arange(size) + size + 2
    return _arcs((SOURCE, left, 1), (left.repeat(5), rng.choice(right, 5 * size), 1), (right, SINK, 1))


INSTANCES: dict[str, Callable[[Random], pd.DataFrame]] = {
    "400 × 400 grid, side to side": side_to_side,
    "500 × 500 segmentation": segmentation,
    "matching of 100,000": matching,
}


def by_mincut(arcs: pd.DataFrame) -> float:
    return mincut.between(arcs, [SOURCE], [SINK], directed=True).value


def by_or_tools(arcs: pd.DataFrame) -> float:
    solver = import_module("ortools.graph.python.max_flow").SimpleMaxFlow()
    solver.add_arcs_with_capacity(*(column.to_numpy() for _, column in arcs.items()))
    solver.solve(SOURCE, SINK)
    solver.get_source_side_min_cut()
    return int(solver.optimal_flow())


def row(name: str) -> list[str]:
    arcs = INSTANCES[name](np.random.default_rng(0))
    if not find_spec("ortools"):
        ours, _ = best_of(partial(by_mincut, arcs), RUNS)
        return [name, f"{len(arcs):,}", figure(1000 * ours), "not run", "", ""]
    (ours, value), (theirs, their_value) = best_by_turns(
        [partial(by_mincut, arcs), partial(by_or_tools, arcs)], RUNS
    )
    if value != their_value:
        raise SystemExit(f"OR-tools has another value on {name}.")
    times = map(figure, (1000 * ours, 1000 * theirs, theirs / ours))
    return [name, f"{len(arcs):,}", *times, verdict(theirs >= TARGET * ours)]


def main() -> None:
    compile_kernels()
    load_kernels()
    report(
        "One large flow",
        "`python -m benchmarks.large_flows`. Milliseconds from a table of arcs to the value and the cut.",
        table(
            ["instance", "arcs", "mincut", "OR-tools", "times faster", f"at least {TARGET}"],
            map(row, INSTANCES),
        ),
    )


if __name__ == "__main__":
    main()
