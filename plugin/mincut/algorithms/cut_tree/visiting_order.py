"""The order in which a sweep visits nodes: well-connected ones first, and at random among equals.

A flow can end only at visited nodes that are connected at least as well, so the best must come first.
Chance matters as it does in quicksort. In strict order of degree, a ring whose capacities rise
steadily would send every flow the long way round.
"""

import numpy as np

from mincut.algorithms.common.arrays import INFINITE, Int32s, Int64s, as_int
from mincut.algorithms.cut_tree.heavy_clusters import Clusters
from mincut.algorithms.cut_tree.sorting import by_falling_magnitude, sorted_by
from mincut.algorithms.runtime.jit import kernel

# A stretch adds this fraction of the nodes before it. Each sample of it has one in so many of the next.
_STRETCH_DIVISOR, _THINNING = 2, 16
# A part has its root, its other nodes of known level, and the rest.
_ROLES = 3


def visiting_order(
    part: Int32s, part_count: int, level: Int64s, degree: Int64s, clusters: Clusters | None, seed: int
) -> tuple[Int32s, Int32s]:
    """The nodes by part, and where each part begins. Nodes of part -1 are left out.

    Within a part the root leads, and the nodes of known level follow.
    """
    order = np.flatnonzero(part >= 0).astype(np.int32)
    _shuffle(order, seed)
    order = by_falling_magnitude(degree, order)
    if clusters:
        order = by_falling_magnitude(clusters.bound, order)
    group = np.empty_like(part)
    _form_groups(part, level, group)
    order, starts = sorted_by(group, _ROLES * part_count, order)
    if clusters:
        # Nodes are stored in this order, and neighbours that lie together spare trips to memory.
        batch = np.empty_like(part)
        count = _form_batches(order, starts, batch)
        order, _ = sorted_by(batch, count, clusters.layout[part[clusters.layout] >= 0])
    return order, starts[::_ROLES].copy()


@kernel(allocates=False)
def _shuffle(nodes: Int32s, seed: int) -> None:
    """Fisher and Yates, on Knuth's linear congruential generator: the same in every NumPy release."""
    state = np.uint64(seed)
    for last in range(len(nodes) - 1, 0, -1):
        state = state * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
        other = (state >> np.uint64(32)) * np.uint64(last + 1) >> np.uint64(32)
        nodes[last], nodes[other] = nodes[other], nodes[last]


@kernel(allocates=False)
def _form_groups(part: Int32s, level: Int64s, group: Int32s) -> None:
    for node in range(len(part)):
        role = 0 if level[node] == INFINITE else 1 if level[node] >= 0 else 2
        group[node] = _ROLES * part[node] + role


@kernel(allocates=False)
def _form_batches(order: Int32s, starts: Int32s, batch: Int32s) -> int:
    """Divide each group of the order into growing stretches, and those into batches. Returns their number.

    A stretch may lie where no node has been visited. Taken from one end to the other, it could then send
    every flow all the way. So a thin sample of it goes first, and then ever denser ones.
    """
    count = 0
    for group in range(len(starts) - 1):
        first = as_int(starts[group])
        while first < starts[group + 1]:
            end = min(first + 1 + (first - starts[group]) // _STRETCH_DIVISOR, starts[group + 1])
            samples = 1
            while _THINNING**samples < end - first:
                samples += 1
            count += samples
            for sample in range(samples):
                for position in range(first, end, _THINNING**sample):
                    batch[order[position]] = count - 1 - sample
            first = end
    return count
