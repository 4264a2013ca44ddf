"""networkx's capacities, weights and costs in whole units, and the units as numbers again."""

import math
from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mincut.algorithms.common.arrays import INFINITE, Int64s
from mincut.backend.arguments import declined
from mincut.errors import InputError
from mincut.graph.scale import Number, Scale
from mincut.graph.units import short_decimals, to_units

# Rounding may change a value by about one part in this many.
_PRECISION = 10**9
# Floats that add up to more than this, or to less than its inverse, could overflow while they are scaled.
_LARGEST_TOTAL = 1e250


@dataclass(frozen=True)
class Amounts:
    """One amount for each link.

    Attributes:
        floats: As they were given, to the precision of a float.
        units: In `scale`. What is negative or NaN has none, as in networkx's flows.
        least_precise: 0 if the units are exact. Otherwise a smaller sum may have lost its precision.
    """

    floats: NDArray[np.float64]
    units: Int64s
    scale: Scale
    least_precise: int

    def numbers(self, sums: Int64s) -> list[Number]:
        """Finite sums of units, as Python's numbers."""
        if ((sums > 0) & (sums < self.least_precise)).any():
            raise declined("the floats differ too widely in size to be added in 64 bits")
        return list(self.scale.numbers(sums).tolist())

    def total(self, links: Int64s) -> Number:
        """What the links of a finite cut weigh. Rounded floats are added as they were given."""
        (number,) = self.numbers(self.units[links].sum(keepdims=True))
        return math.fsum(self.floats[links[self.units[links] > 0]]) if self.least_precise else number


def read_amounts(values: list[Any]) -> Amounts:
    for kind in set(map(type, values)):
        if not issubclass(kind, int | float | np.integer):
            raise declined(f"it takes ints and floats, and not {kind.__name__}")
    try:
        floats = np.array(values, np.float64)
    except OverflowError:
        raise declined("an integer is too large") from None
    is_counted = (floats > 0) & (floats < math.inf)
    counted = list(compress(values, is_counted.tolist()))
    units = np.where(floats == math.inf, INFINITE, 0)
    if any(issubclass(kind, float) for kind in set(map(type, counted))):
        units[is_counted], scale, least_precise = _float_units(floats[is_counted])
    else:
        (units[is_counted], scale), least_precise = _integer_units(counted), 0
    return Amounts(floats, units, scale, least_precise)


def _integer_units(values: list[Any]) -> tuple[Int64s, Scale]:
    column = np.array(values, np.int64) if max(values, default=0) < INFINITE else np.array(values, object)
    try:
        (units,), scale = to_units(column, long_integers=True)
    except InputError:
        pass
    else:
        if scale.exact:
            return units, scale
    raise declined("the integers cannot be added exactly in 64 bits")


def _float_units(values: NDArray[np.float64]) -> tuple[Int64s, Scale, int]:
    """Short decimals are exact, and other floats are rounded, but never to 0.

    `to_units` will not do. It may round a float to 0 or give it a tier, and it bounds the absolute error.
    Here each value is right to one part in `_PRECISION`, or the call is left to networkx.
    """
    if not 1 / _LARGEST_TOTAL < values.max() < _LARGEST_TOTAL / len(values):
        raise declined("the floats are too large or too small")
    if exact := short_decimals(values):
        return *exact, 0
    decimals = math.floor(math.log10(INFINITE / 2 / values.sum()))
    units = np.maximum(np.rint(values * 10.0**decimals), 1).astype(np.int64)
    # Each is off by less than a unit. That is negligible in a large one, and in a sum that dwarfs the others.
    coarse_count = int(np.count_nonzero(units < _PRECISION))
    return units, Scale(decimals, integral=False), max(coarse_count * _PRECISION, 1)
