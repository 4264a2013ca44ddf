"""What each method returns."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mincut.algorithms.arrays import Int32s, Int64s


class Witness(NamedTuple):
    """A cut. In a node cut, `links` are those that join the two ends directly, and count 1 together."""

    links: Int64s
    nodes: Int32s


@dataclass(frozen=True, eq=False)
class Solution:
    """`values[i, j]` is the value from `sources[i]` to `targets[j]`, capped at k.

    `error_probability` bounds the chance that any value is wrong. `cut` takes the ordinals of a source
    and a target whose value is below k; it is None where the method finds values alone.
    """

    values: NDArray[np.integer[Any]]
    error_probability: float = 0.0
    cut: Callable[[int, int], Witness] | None = None


def blank_values(source_count: int, target_count: int, k: int) -> NDArray[np.integer[Any]]:
    return np.zeros((source_count, target_count), np.min_scalar_type(k))
