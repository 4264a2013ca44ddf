"""Exact arithmetic: users' capacities are 64-bit whole units inside, and their own numbers again outside."""

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mincut.algorithms.common.arrays import INFINITE, Int64s
from mincut.graph.tiers import Tier

Number = int | float

# With more places, or fewer than minus this, products of floats may overflow or vanish.
MOST_FLOAT_DECIMALS = 200
# A float's shortest decimal, a power of ten and their product are each off by up to one part in 2 ** 53.
_PRODUCT_ERROR = 3.5 * 2.0**-53


@dataclass(frozen=True)
class Scale:
    """One unit is 10 ** -decimals. A value is off by at most `error_bound`, which is 0 unless rounded.

    `integral` says that the units are the values themselves. It never holds beside `tiers`, in which a few
    units stand for a huge step. There, values below `integers_below` come back as integers.
    """

    decimals: int = 0
    integral: bool = True
    error_bound: float = 0.0
    tiers: tuple[Tier, ...] = ()
    integers_below: int = 0

    def __post_init__(self) -> None:
        # A stored index gives them as lists.
        object.__setattr__(self, "tiers", tuple(Tier(*tier) for tier in self.tiers))

    @property
    def exact(self) -> bool:
        return self.error_bound == 0

    @property
    def gives_integers(self) -> bool:
        return self.integral or self.integers_below > 0

    def has_units_of(self, other: "Scale") -> bool:
        """Whether equal units are equal values in both."""
        return (self.decimals, self.tiers) == (other.decimals, other.tiers)

    def number(self, units: int | np.integer[Any]) -> Number:
        """An int where ints came in, else the float nearest to the exact value."""
        units = int(units)
        if units >= INFINITE:
            return math.inf
        if self.integral:
            return units
        if not self.tiers:
            return float(f"{units}e{-self.decimals}")
        value = self.exact_value(units)
        return int(value) if 0 <= value < self.integers_below else nearest_float(value)

    def numbers(self, units: NDArray[np.integer[Any]]) -> NDArray[Any]:
        """`number` for a whole array: int64, float64, or objects where neither holds every value."""
        units = units.astype(np.int64, copy=False)
        largest = int(units.max(initial=0))
        if self.integral and largest < INFINITE:
            return units
        if not self.integral and not self.tiers and largest < 2**53 and 0 <= self.decimals <= 22:
            return units / 10.0**self.decimals
        codes, distinct = pd.factorize(units.ravel())
        dtype = float if not self.gives_integers else np.int64 if self.number(largest) < 2**63 else object
        converted = np.array([self.number(each) for each in distinct], dtype)
        return converted[codes].reshape(units.shape)

    def exact_value(self, units: int) -> Fraction:
        """Of finite units. They may fall a little short of a whole step, as a path's share of a flow can."""
        value = Fraction()
        for step, stand_in in self._falling_steps:
            steps = (units + stand_in // 2) // stand_in
            value, units = value + steps * step, units - steps * stand_in
        return value + units * self._unit

    def units_at_least(self, threshold: Number | Decimal) -> int:
        """The units that a cut reaches exactly if its value reaches `threshold`."""
        if threshold == math.inf:
            return INFINITE
        return min(self._units_reaching(as_fraction(threshold), self._falling_steps), INFINITE)

    def units_near(self, value: Number) -> int:
        """The inverse of `number`, as far as a float tells."""
        if not 0 < value < math.inf:
            return INFINITE if value > 0 else 0
        rest, units, most = as_fraction(value), 0, INFINITE
        for step, stand_in in self._falling_steps:
            steps, rest = divmod(rest, step)
            units, most = units + min(steps * stand_in, most), stand_in // 2
        return min(units + min(round(rest / self._unit), most), INFINITE)

    def units(self, capacities: NDArray[Any]) -> Int64s:
        """Capacities in this scale's units, rounded as `to_units` rounds them."""
        if capacities.dtype != np.float64 or abs(self.decimals) > MOST_FLOAT_DECIMALS:
            return self._units_by_fractions(capacities)
        nearest, misses = in_float_units(capacities, self.decimals)
        is_sure = misses < 0.5
        if self.tiers:
            is_sure &= capacities < nearest_float(self._falling_steps[-1][0])
        units = np.where(is_sure, nearest, 0).astype(np.int64)
        units[~is_sure] = self._units_by_fractions(capacities[~is_sure])
        return units

    def _units_by_fractions(self, capacities: NDArray[Any]) -> Int64s:
        codes, distinct = pd.factorize(capacities)
        units = [INFINITE if each == math.inf else self.units_of(as_fraction(each)) for each in distinct]
        return np.array(units, np.int64)[codes]

    def units_of(self, capacity: Fraction) -> int:
        for step, stand_in in self._falling_steps:
            if capacity >= step:
                return min(round(capacity / step) * stand_in, INFINITE)
        return min(round(capacity / self._unit), INFINITE)

    def _units_reaching(self, value: Fraction, falling_steps: list[tuple[Fraction, int]]) -> int:
        if not falling_steps:
            return math.ceil(value / self._unit)
        (step, stand_in), *lower_steps = falling_steps
        steps, rest = divmod(value, step)
        lower = self._units_reaching(rest, lower_steps)
        # What the lower tiers cannot reach together takes one more step.
        return steps * stand_in + (lower if lower < stand_in // 2 else stand_in)

    @cached_property
    def _unit(self) -> Fraction:
        return Fraction(10) ** -self.decimals

    @cached_property
    def _falling_steps(self) -> list[tuple[Fraction, int]]:
        return [(Fraction(tier.step), tier.units) for tier in reversed(self.tiers)]


def in_float_units(
    capacities: NDArray[np.float64], decimals: int
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The nearest whole units as far as floats tell, and a bound on each one's distance from the truth."""
    with np.errstate(all="ignore"):
        scaled = capacities * float(f"1e{decimals}")
        nearest = np.rint(scaled)
        return nearest, np.abs(scaled - nearest) + _PRODUCT_ERROR * np.abs(scaled)


def as_fraction(value: Any) -> Fraction:
    """A float means its shortest decimal."""
    if isinstance(value, float | np.floating):
        return Fraction(Decimal(str(value)))
    return Fraction(int(value) if isinstance(value, np.integer) else value)


def nearest_float(value: Fraction) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf
