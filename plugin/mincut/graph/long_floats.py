"""The scale of many floats that have too many digits to be exact, found without a fraction for each.

It is the scale that `units._Fitting` would choose, with a slightly wider bound on the error.
"""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from mincut.algorithms.common.arrays import INFINITE
from mincut.graph.scale import MOST_FLOAT_DECIMALS, Scale, as_fraction, in_float_units
from mincut.graph.tiers import WIDE_GAP, Counted, Split, Tier

Floats = NDArray[np.float64]

# Fewer are soon fitted one by one.
_MANY = 1000
# About so many are tried for a common step.
_SAMPLE = 32
# Far more than the relative error of a sum of floats.
_SLACK = 1e-6


def scale_of_long_floats(capacities: Floats) -> Scale | None:
    """None where an exact scale or tiers of several sizes might serve, or floats cannot tell."""
    rising = np.sort(capacities[(capacities > 0) & (capacities < math.inf)])
    if _are_many_and_long(rising):
        return _rounded(rising, _decimals(INFINITE - len(rising), math.log10(rising.sum())))
    small = rising[rising < rising.max(initial=0)]
    if _are_many_and_long(small) and rising[-1] > (1 + _SLACK) * small.sum():
        return _beside_huge(small, float(rising[-1]), len(rising) - len(small))
    return None


def _are_many_and_long(rising: Floats) -> bool:
    is_in_range = len(rising) >= _MANY and 1e-150 < rising[0] <= rising[-1] < 1e150
    return bool(is_in_range) and not _may_have_tiers(rising, rising.cumsum())


def _decimals(room: int, log_total: float) -> int | None:
    """The most places at which the total fits. `room` must allow for each capacity being rounded up."""
    places = math.log10(room) - log_total
    return None if abs(places - round(places)) < _SLACK else math.floor(places)


def _rounded(rising: Floats, decimals: int | None) -> Scale | None:
    if decimals is None or abs(decimals) > MOST_FLOAT_DECIMALS:
        return None
    _, misses = in_float_units(rising, decimals)
    return Scale(decimals, False, float(np.minimum(misses, 0.5).sum()) * (1 + _SLACK) / 10.0**decimals)


def _beside_huge(small: Floats, huge: float, count: int) -> Scale | None:
    """`count` capacities are `huge`. They form a tier if that lessens the worst relative error."""
    step, total = as_fraction(huge), float(small.sum())
    split = Split([], [(1, [Counted(1, count)])])
    plain = _decimals(INFINITE - len(small) - count, math.log10(huge) + math.log10(count + total / huge))
    decimals = _decimals(split.room - len(small), math.log10(total))
    if plain is None or decimals is None:
        return None
    if plain >= decimals:
        return _rounded(small, plain) if (step * Fraction(10) ** plain).denominator == 1 else None
    least = [as_fraction(each) * Fraction(10) ** plain for each in small[:_SAMPLE].tolist()]
    least_plain_error = max(abs(each - round(each)) / each for each in least)
    scale = _rounded(small, decimals)
    if scale is None or least_plain_error <= (1 + _SLACK) * 0.5 / 10.0**decimals / small[0]:
        return None
    (stand_in,) = split.stand_ins(_total_units(small, decimals))
    return replace(scale, tiers=(Tier(str(step), stand_in),))


def _total_units(capacities: Floats, decimals: int) -> int:
    """With halves rounded down, as `units._rounding` counts them."""
    nearest, misses = in_float_units(capacities, decimals)
    is_sure, factor = misses < 0.5, Fraction(10) ** decimals
    doubtful, counts = np.unique(capacities[~is_sure], return_counts=True)
    units = [math.ceil(as_fraction(each) * factor - Fraction(1, 2)) for each in doubtful.tolist()]
    return int(nearest[is_sure].astype(np.int64).sum() + np.array(units, np.int64) @ counts)


def _may_have_tiers(rising: Floats, totals: Floats) -> bool:
    if (rising[1:] > (1 - _SLACK) * WIDE_GAP * totals[:-1]).any():
        return True
    # A tier reaches down from the largest, and its step exceeds all below it. So if it ends in the upper
    # half, one of those exceeds the rest. If it ends lower, its step divides theirs.
    half = len(rising) // 2
    if (rising[half:] > (1 - _SLACK) * totals[half - 1 : -1]).any():
        return True
    sample = list(map(as_fraction, rising[half :: half // _SAMPLE].tolist()))
    step = Fraction(
        math.gcd(*(each.numerator for each in sample)), math.lcm(*(each.denominator for each in sample))
    )
    return bool(totals[-1] < 2 * INFINITE * float(step))
