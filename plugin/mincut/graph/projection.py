"""A graph as the algorithms see it: ordinals, and capacities in whole units."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, get_args

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mincut.algorithms.common.arrays import INFINITE, Bools, Int32s, Int64s
from mincut.algorithms.flows.problem import Problem
from mincut.errors import check_choice
from mincut.graph.ids import Ids
from mincut.graph.scale import Scale
from mincut.graph.units import holds_integers, to_units
from mincut.options.choices import CutKind, Reciprocal

_RECIPROCAL = (
    "More than half of the links have a reverse link, and each was counted as a link of its own. "
    "If a→b and b→a are one link, set reciprocal to 'merge'; if they are two, to 'sum'."
)


@dataclass(frozen=True, eq=False)
class Projection:
    """Links run from `tails` to `heads`. Parallel links stay; self-loops and merged reverse links do not.

    `rows` gives each link's position among the relationships that were read. The capacities follow
    `cut`. With "relationships", `node_capacities` is None. With "nodes", every link has one unit,
    which counts only between the two ends of a pair, once for all parallel links. With "both", a
    node without a capacity has INFINITE.
    """

    ids: Ids
    tails: Int32s
    heads: Int32s
    capacities: Int64s
    node_capacities: Int64s | None
    rows: Int64s
    scale: Scale
    directed: bool
    cut: CutKind
    warnings: tuple[str, ...]

    @property
    def node_count(self) -> int:
        return len(self.ids)

    @property
    def problem(self) -> Problem:
        return Problem(
            self.node_count,
            self.tails,
            self.heads,
            self.capacities,
            self.node_capacities,
            self.directed,
            self.cut,
        )

    def keeping(self, links: Bools) -> "Projection":
        """The same nodes with only these links."""
        columns = ("tails", "heads", "capacities", "rows")
        return replace(self, **{name: getattr(self, name)[links] for name in columns})

    def counting(self) -> "Projection":
        """The same graph with every link and node counting 1."""
        nodes = None if self.node_capacities is None else np.ones(self.node_count, np.int64)
        return replace(self, capacities=np.ones_like(self.capacities), node_capacities=nodes, scale=Scale())

    def end_pairs(self, links: NDArray[Any]) -> list[tuple[Hashable, Hashable]]:
        """The ids at both ends of the given links, as they were read."""
        ids = self.ids.array
        return list(zip(ids[self.tails[links]].tolist(), ids[self.heads[links]].tolist(), strict=True))


class Unchanged(NamedTuple):
    """Marks the links that a graph shares with an earlier one, in their order: all of a pair's or none."""

    earlier: Projection
    earlier_links: Bools
    links: Bools


def make_projection(
    ids: Ids,
    tails: Int32s,
    heads: Int32s,
    capacities: NDArray[Any] | None = None,
    node_capacities: NDArray[Any] | None = None,
    *,
    directed: bool = False,
    reciprocal: Reciprocal | None = None,
    cut: CutKind = "relationships",
    long_integers: bool = False,
    scale: Scale | None = None,
    unchanged: Unchanged | None = None,
) -> Projection:
    """Apply the meanings that every algorithm shares. Capacities must be valid; None counts each as 1.

    With `long_integers`, whole values stay integers past 64 bits, which Neo4j could not hold. A `scale` is
    given where the units must be those of a stored index of this graph. `unchanged` spares sorting
    all links to find their reverses.
    """
    check_choice("cut", cut, get_args(CutKind))
    rows = np.flatnonzero(tails != heads)
    tails, heads = (_at(ends, rows).astype(np.int32, copy=False) for ends in (tails, heads))
    columns = [_link_capacities(None if cut == "nodes" else capacities, rows)]
    if cut != "relationships":
        columns.append(_node_capacities(node_capacities, len(ids), cut))
    if scale is None:
        units, scale = to_units(*columns, long_integers=long_integers)
    else:
        units = [scale.units(column) for column in columns]
    link_units, node_units = units[0], None if cut == "relationships" else units[1]
    if cut == "nodes" and not link_units.all():
        # The flows need a direct link to count, even where 1 is rounded away.
        link_units = np.ones_like(link_units)
        scale = replace(scale, error_bound=scale.error_bound + scale.number(1))
    warnings = [] if scale.exact else [_rounding_warning(scale)]
    if not directed and reciprocal == "merge":
        if unchanged is None:
            kept = _heavier_direction(tails, heads, link_units)
        else:
            kept = _heavier_as_before(tails, heads, link_units, rows, unchanged)
        places = np.flatnonzero(kept)
        tails, heads, link_units, rows = tails[places], heads[places], link_units[places], rows[places]
    elif not directed and reciprocal is None and cut != "nodes":
        if unchanged is not None:
            warnings += [each for each in unchanged.earlier.warnings if each == _RECIPROCAL]
        elif _mostly_reciprocal(tails, heads):
            warnings.append(_RECIPROCAL)
    return Projection(ids, tails, heads, link_units, node_units, rows, scale, directed, cut, tuple(warnings))


def _at(column: NDArray[Any], rows: Int64s) -> NDArray[Any]:
    """A copy of these rising rows. Most graphs have no self-loop, and so keep them all."""
    return column.copy() if len(rows) == len(column) else column[rows]


def _link_capacities(capacities: NDArray[Any] | None, rows: Int64s) -> NDArray[Any]:
    if capacities is None:
        return np.ones(len(rows), np.int64)
    kept = _at(capacities, rows)
    # An infinite self-loop may be all that made floats of these integers.
    if len(kept) < len(capacities) and kept.dtype.kind == "f" and holds_integers(capacities):
        return kept.astype(np.int64) if np.isfinite(kept).all() else kept
    return kept


def _node_capacities(capacities: NDArray[Any] | None, node_count: int, cut: CutKind) -> NDArray[Any]:
    if capacities is None and cut == "nodes":
        return np.ones(node_count, np.int64)
    filled = np.full(node_count, 1 if cut == "nodes" else math.inf, object)
    if capacities is not None:
        is_given = pd.notna(capacities)
        given = capacities[is_given].tolist()
        if set(map(type, given)) <= {int, float} and math.inf in given:
            finite = [each for each in given if type(each) is float and each != math.inf]
            if holds_integers(np.array([*finite, math.inf])):
                given = [each if each == math.inf else int(each) for each in given]
        filled[is_given] = given
    return filled


def _rounding_warning(scale: Scale) -> str:
    how = "each to its leading digits" if scale.tiers else f"to multiples of 1e{-scale.decimals}"
    return (
        f"The capacities do not all fit 64 bits, so they were rounded {how}. "
        f"Values may be off by up to {scale.error_bound:.3g}. "
        "For exact values round them yourself, and use infinity for links that cannot be cut."
    )


def _pair_keys(tails: Int32s, heads: Int32s) -> Int64s:
    """Equal for parallel links; a link and its reverse differ in the last bit alone."""
    low, high = np.minimum(tails, heads).astype(np.int64), np.maximum(tails, heads).astype(np.int64)
    keys: Int64s = low << 32 | high << 1 | (tails > heads)
    return keys


def _mostly_reciprocal(tails: Int32s, heads: Int32s) -> bool:
    rising = tails < heads
    if not rising.any() or rising.all():
        return False
    keys = np.sort(_pair_keys(tails, heads))
    turns = np.flatnonzero(keys[1:] ^ keys[:-1] == 1)
    reciprocal = np.searchsorted(keys, keys[turns + 1], "right") - np.searchsorted(keys, keys[turns])
    return bool(2 * reciprocal.sum() > len(keys))


def _heavier_as_before(
    tails: Int32s, heads: Int32s, units: Int64s, rows: Int64s, unchanged: Unchanged
) -> Bools:
    """Only the pairs that have changed are weighed again."""
    was_kept, is_kept = np.zeros(len(unchanged.earlier_links), bool), np.zeros(len(unchanged.links), bool)
    was_kept[unchanged.earlier.rows] = True
    is_kept[unchanged.links] = was_kept[unchanged.earlier_links]
    kept, changed = is_kept[rows], np.flatnonzero(~unchanged.links[rows])
    kept[changed] = _heavier_direction(tails[changed], heads[changed], units[changed])
    return kept


def _heavier_direction(tails: Int32s, heads: Int32s, units: Int64s) -> Bools:
    """For each pair of nodes, marks the links that run the way with the larger total."""
    if not len(tails):
        return np.ones(0, bool)
    keys = _pair_keys(tails, heads)
    order = np.argsort(keys)
    keys, units = keys[order], units[order]
    starts = np.flatnonzero(np.r_[True, keys[1:] != keys[:-1]])
    totals = np.add.reduceat(np.where(units < INFINITE, units, 0), starts)
    totals[np.maximum.reduceat(units, starts) >= INFINITE] = INFINITE
    pairs = np.flatnonzero(keys[starts[1:]] ^ keys[starts[:-1]] == 1)
    wins = np.ones(len(starts), bool)
    wins[pairs + (totals[pairs] >= totals[pairs + 1])] = False
    kept = np.empty(len(keys), bool)
    kept[order] = np.repeat(wins, np.diff(starts, append=len(keys)))
    return kept
