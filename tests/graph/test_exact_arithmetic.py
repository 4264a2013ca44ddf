import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mincut
from mincut.algorithms.common.arrays import INFINITE
from mincut.graph.long_floats import scale_of_long_floats
from mincut.graph.units import to_units


def exact(value):
    return Fraction(Decimal(str(value)))


@given(st.lists(st.decimals(0, 10**6, places=4), min_size=1, max_size=20))
def test_short_decimals_add_up_exactly(decimals):
    (units,), scale = to_units(np.array([float(each) for each in decimals]))
    assert scale.exact and scale.number(units.sum()) == float(sum(decimals))
    assert scale.numbers(units).tolist() == [float(each) for each in decimals]


@given(st.lists(st.floats(0, 1e300, allow_subnormal=False), min_size=1, max_size=8))
def test_rounding_stays_within_its_stated_bound(values):
    (units,), scale = to_units(np.array(values))
    assert sum(units.tolist()) < INFINITE
    error = sum(
        abs(scale.exact_value(each) - exact(value))
        for each, value in zip(units.tolist(), values, strict=True)
    )
    assert error <= Fraction(scale.error_bound) and scale.exact == (error == 0)
    assert scale.units(np.array(values)).tolist() == units.tolist()


@pytest.mark.parametrize(
    ("column", "numbers"),
    [
        (np.array([2**53 + 1, 0]), [2**53 + 1, 0]),
        (np.array([3, math.inf], object), [3, math.inf]),
        (np.array([3, 0.5], object), [3.0, 0.5]),
        (np.array([0.1], np.float32), [0.1]),
        (np.array([Decimal("0.10"), Fraction(1, 4)], object), [0.1, 0.25]),
    ],
)
def test_numbers_come_back_as_they_went_in(column, numbers):
    (units,), scale = to_units(column)
    assert (
        repr([scale.number(each) for each in units]) == repr(scale.numbers(units).tolist()) == repr(numbers)
    )


def test_integers_that_cannot_fit_are_refused():
    with pytest.raises(mincut.InputError, match="Use a larger unit"):
        to_units(np.array([2**62 + 1, 2**62 + 2, 2**62 + 3]))


def long_floats(shape, rng):
    uniform = rng.random(2500)
    return {
        "uniform": uniform,
        "log-normal": rng.lognormal(0, 2, 2500),
        "tiny": uniform * 1e-60,
        "huge": uniform * 1e60,
        "repeated": rng.choice(uniform[:50], 20_000),
        "with zero and infinity": np.r_[uniform, 0, math.inf],
        "beside one that is never cut": np.r_[uniform, 1e20],
        "beside many of the largest float": np.r_[uniform, np.full(3000, 1.7e308)],
        "beside one that outweighs them narrowly": np.r_[uniform, 2000],
        "beside two huge sizes": np.r_[uniform, 1e20, 1e40],
        "between a speck and a huge one": np.r_[uniform, 1e-40, 1e20],
        "beside a speck": np.r_[uniform, 1e-40],
        "whole multiples of a speck": np.array(
            [float(f"{each}e-40") for each in rng.integers(10**9, size=2500)]
        ),
    }[shape]


QUICK_SHAPES = ["uniform", "log-normal", "tiny", "huge", "repeated", "with zero and infinity"]
QUICK_SHAPES += ["beside one that is never cut", "beside many of the largest float"]
QUICK_SHAPES += ["beside one that outweighs them narrowly"]
SLOW_SHAPES = ["beside a speck", "whole multiples of a speck", "beside two huge sizes"]
SLOW_SHAPES += ["between a speck and a huge one"]


@pytest.mark.parametrize("shape", [*QUICK_SHAPES, *SLOW_SHAPES])
def test_many_long_floats_get_the_units_that_fractions_give(shape, monkeypatch):
    capacities = long_floats(shape, np.random.default_rng(0))
    assert (scale_of_long_floats(capacities) is not None) == (shape in QUICK_SHAPES)
    (units,), scale = to_units(capacities)
    monkeypatch.setattr("mincut.graph.units.scale_of_long_floats", lambda _: None)
    (slow_units,), slow_scale = to_units(capacities)
    assert units.tolist() == slow_units.tolist() and scale.has_units_of(slow_scale)
    assert slow_scale.error_bound <= scale.error_bound <= 3 * slow_scale.error_bound
