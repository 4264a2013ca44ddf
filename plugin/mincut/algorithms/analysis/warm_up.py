"""Compiles the family's kernels."""

import numpy as np

from mincut.algorithms.analysis import directed_sides, pieces, tree_pairs
from mincut.algorithms.analysis.known_cuts import KnownCuts
from mincut.algorithms.common.ragged import Ragged
from mincut.algorithms.runtime.control import Job


def warm_up() -> None:
    order = tree_pairs.LinearOrder(np.arange(2, dtype=np.int32), np.ones(1, np.int64))
    tree_pairs.spans(order.gaps)
    tree_pairs.count_equal_pairs(order, order)
    zero, signal = np.zeros(1, np.int32), Job("warming up").signal
    pieces.measure(pieces.make_forest(2, zero, zero + 1), Ragged(np.arange(2), zero), 1, signal)
    KnownCuts(2).first_joined(zero, zero + 1, 0)
    cut = directed_sides.SingleCuts(zero, zero, zero + 1, np.zeros(1, np.int64))
    directed_sides.smaller_side_sizes(2, zero, zero + 1, cut, signal)
