"""A topological order, or the cycle that rules one out."""

from collections.abc import Callable

import numpy as np
from scipy.sparse.csgraph import breadth_first_order, connected_components

from mincut.algorithms.abboud.links import adjacency, grouped
from mincut.algorithms.arrays import Int32s, Int64s
from mincut.algorithms.jit import kernel
from mincut.errors import InputError

_NODES_SHOWN = 24


def topological_order(
    node_count: int, tails: Int32s, heads: Int32s, name: Callable[[int], str] = str
) -> Int64s:
    """Every node, with each link's tail before its head. `name` gives an ordinal as the refusal shows it."""
    first_out, links_out = grouped(node_count, tails)
    order = np.empty(node_count, np.int64)
    unplaced = np.bincount(heads, minlength=node_count)
    if _place(order, unplaced, first_out, heads[links_out].astype(np.int64)) == node_count:
        return order
    cycle = _cycle(node_count, tails, heads)
    shown = [name(node) for node in cycle[:_NODES_SHOWN]]
    if len(cycle) > _NODES_SHOWN:
        shown.append(f"({len(cycle) - _NODES_SHOWN:,} more)")
    raise InputError(
        "The methods 'latest_cuts' and 'algebraic' need a directed graph without cycles, and this one has "
        f"the cycle {' → '.join([*shown, shown[0]])}. Use method 'auto', 'flow' or 'network_coding'."
    )


def _cycle(node_count: int, tails: Int32s, heads: Int32s) -> list[int]:
    """A shortest cycle through the first node that lies on one."""
    matrix = adjacency(node_count, tails, heads)
    components = connected_components(matrix, connection="strong")[1]
    start = int(tails[components[tails] == components[heads]].min())
    by_distance, previous = breadth_first_order(matrix, start)
    cycle = [int(by_distance[np.isin(by_distance, tails[heads == start])][0])]
    while cycle[-1] != start:
        cycle.append(int(previous[cycle[-1]]))
    return cycle[::-1]


@kernel(allocates=False)
def _place(order: Int64s, unplaced: Int64s, first_out: Int64s, heads: Int64s) -> int:
    """Kahn's method: a node is placed once no link into it has an unplaced tail. Returns how many were."""
    done = placed = 0
    for node in range(len(order)):
        if unplaced[node] == 0:
            order[placed] = node
            placed += 1
    while done < placed:
        for slot in range(first_out[order[done]], first_out[order[done] + 1]):
            unplaced[heads[slot]] -= 1
            if unplaced[heads[slot]] == 0:
                order[placed] = heads[slot]
                placed += 1
        done += 1
    return placed
