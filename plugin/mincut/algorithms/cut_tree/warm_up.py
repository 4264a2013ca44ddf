"""Compiles the family's kernels."""

import numpy as np

from mincut.algorithms.common.arrays import INFINITE
from mincut.algorithms.cut_tree import METHODS, build, tree_orders
from mincut.algorithms.cut_tree.thread_pool import SHARED_LINKS


def warm_up() -> None:
    # A band with heavy clusters, large enough to be shared, and a piece of it for the slower methods.
    tails = np.arange(2 * SHARED_LINKS, dtype=np.int32) // 4
    heads = tails + np.arange(2 * SHARED_LINKS, dtype=np.int32) % 4 + 1
    capacities = np.where(heads == tails + 1, 8, 1)
    capacities[0] = INFINITE
    build(int(heads[-1]) + 1, tails, heads, capacities, concurrency=2)
    for method in METHODS:
        parent, _ = build(24, tails[:80], heads[:80], capacities[:80], method=method)
    tree_orders.pre_order(parent)
    _, gaps = tree_orders.linear_order(parent, np.flatnonzero(parent >= 0).astype(np.int32))
    tree_orders.range_maximum(tree_orders.maximum_tree(gaps), 0, 1)
