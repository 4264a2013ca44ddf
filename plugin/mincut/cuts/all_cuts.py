"""Every minimal cut, by rising value."""

import math
from collections.abc import Hashable, Iterable
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from mincut.algorithms.common.arrays import INFINITE
from mincut.algorithms.common.ragged import Ragged, of_sizes
from mincut.algorithms.minimal_cuts.groups import TooManyGroupsError, group_cuts
from mincut.algorithms.minimal_cuts.listing import FoundCut, cuts_between, cuts_of_components
from mincut.cuts.between import check_sets
from mincut.cuts.minimal import Sides
from mincut.errors import InputError, counted
from mincut.graph.ids import NO_ORDINALS
from mincut.graph.projection import Projection
from mincut.graph.scale import Number, Scale, as_fraction
from mincut.options.spelling import spell

# Less than any two values differ by.
_TINY = Fraction(1, 10**1000)


class OwnGroup(NamedTuple):
    """The group of a link that was given none."""

    link: int


class Listed(NamedTuple):
    cut: FoundCut
    value: Number
    # Users' values, and OwnGroups.
    groups: list[Hashable]


def list_cuts(
    sides: Sides, max_value: Number | None, limit: int | None, link_groups: Iterable[Any] | None = None
) -> tuple[list[Listed], list[str]]:
    """The cuts, and warnings. `link_groups` has each link's value of the group property."""
    graph = sides.graph
    if sides.sets is not None:
        check_sets(graph, *sides.sets)
    # One more shows whether the limit hides any.
    wanted = None if limit is None else limit + 1
    if link_groups is not None:
        cuts, has_more = _cuts_of_groups(sides, link_groups, _units_at_most(Scale(), max_value), limit)
    else:
        most = _units_at_most(graph.scale, max_value)
        if sides.sets is None:
            found = cuts_of_components(sides.remains, most, wanted)
        else:
            found = cuts_between(graph.problem, *sides.sets, most, wanted)
        cuts = [Listed(cut, graph.scale.number(cut.units), []) for cut in found[:limit]]
        has_more = len(found) == wanted
    if not has_more:
        return cuts, []
    return cuts, [
        f"The list stops at its limit of {counted(len(cuts), 'cut')}, and is complete only for values below "
        f"{cuts[-1].value}. Raise {spell('limit')} for more."
    ]


def _units_at_most(scale: Scale, value: Number | None) -> int | None:
    if value is None:
        return None
    return INFINITE if value == math.inf else scale.units_at_least(as_fraction(value) + _TINY) - 1  # type: ignore[arg-type]


def _cuts_of_groups(
    sides: Sides, link_groups: Iterable[Any], most: int | None, limit: int | None
) -> tuple[list[Listed], bool]:
    groups, names = _numbered(sides.graph, link_groups)
    found, owners, cuts = group_cuts(sides.remains, groups, sides.sets, most), groups.owners, []
    for numbers, source, target in islice(found, limit):
        links = np.unique(owners[np.isin(groups.items, numbers)])
        cut = FoundCut(len(numbers), links, NO_ORDINALS, source, target)
        cuts.append(Listed(cut, len(numbers), [names[number] for number in numbers]))
    try:
        return cuts, next(found, None) is not None
    except TooManyGroupsError:
        return cuts, True


def _numbered(graph: Projection, link_groups: Iterable[Any]) -> tuple[Ragged, list[Hashable]]:
    """Each link's groups as numbers, and their names. A link that cannot be cut is in none."""
    # A key says whether it is an OwnGroup, which would otherwise equal a user's tuple.
    numbers: dict[tuple[bool, Any], int] = {}
    sizes: list[int] = []
    items: list[int] = []
    for link, (given, units) in enumerate(zip(link_groups, graph.capacities.tolist(), strict=True)):
        values = given.tolist() if isinstance(given, np.ndarray) else given
        values = values if isinstance(values, list | tuple | set | frozenset) else [values]
        if not all(isinstance(value, Hashable) for value in values):
            one, other = map(graph.ids.describe_ordinal, (graph.tails[link], graph.heads[link]))
            raise InputError(
                f"The link from {one} to {other} has the group {given!r}. Give one value, or a list."
            )
        given_keys = [(False, value) for value in values if isinstance(value, tuple) or pd.notna(value)]
        keys = given_keys or [(True, OwnGroup(link))]
        own = {numbers.setdefault(key, len(numbers)) for key in keys} if units < INFINITE else set()
        sizes.append(len(own))
        items += own
    return of_sizes(np.array(sizes, np.int64), np.array(items, np.int32)), [name for _, name in numbers]
