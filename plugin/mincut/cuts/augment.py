"""What to add, so that every pair reaches a value k."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mincut.algorithms.augmentation.covering import Candidates, Covering
from mincut.algorithms.augmentation.splitting_off import fewest_links
from mincut.algorithms.augmentation.weak_cuts import WeakCut
from mincut.algorithms.common.arrays import INFINITE, Bools, Int32s, Int64s
from mincut.algorithms.common.ragged import pack, pair_keys
from mincut.cuts.candidates import Offers
from mincut.cuts.config import AugmentConfig, Goal
from mincut.errors import InputError, counted, first_few
from mincut.graph.projection import Projection
from mincut.graph.rescaling import in_common_units
from mincut.graph.scale import Number
from mincut.graph.units import to_units
from mincut.options.spelling import spell, spell_setting

# Where Frank's method does not apply, every pair is a candidate, as often as it could be needed.
_MOST_IMPLIED_CANDIDATES = 100_000
_MOST_SHOWN = 8


@dataclass(frozen=True)
class Augmentation:
    """Links whose addition brings every pair to k. Exact flows have confirmed that they do.

    Attributes:
        links: The new links, as pairs of ends; a pair stands once for each of its links.
        cost: What they cost together.
        lower_bound: No choice that reaches k costs less.
        optimal: Whether the cost is the lower bound. Otherwise the time ran out.
        rows: Each link's position among the candidates, from 0; empty if none were given.

    >>> import mincut, networkx as nx
    >>> mincut.augment(nx.path_graph(3), 2, [(0, 1, 5), (2, 0, 3)])
    Augmentation(links=[(2, 0)], cost=3, lower_bound=3, optimal=True, rows=[1])
    """

    links: list[tuple[Hashable, Hashable]]
    cost: Number
    lower_bound: Number
    optimal: bool
    rows: list[int]


def plan_links(
    graph: Projection, k: Number, offers: Offers | None, nodes: Int32s | None, config: AugmentConfig
) -> tuple[Augmentation, list[str]]:
    """The links to add, and any warnings beyond the graph's own."""
    Goal.of_arguments(k=k)
    is_terminal = np.full(graph.node_count, nodes is None)
    if nodes is not None:
        is_terminal[nodes] = True
        if len(nodes) < 2:
            raise InputError(
                f"{counted(len(nodes), 'chosen node')} is no pair. "
                "Choose two or more, or leave them out for all pairs."
            )
    if offers is not None:
        return _cheapest(graph, k, offers, is_terminal, config)
    if graph.cut != "relationships":
        raise InputError(
            f"With {spell_setting('cut', graph.cut)}, give {spell('candidates')}: the links to choose from."
        )
    if not graph.directed and (whole := _whole_capacities(graph, math.ceil(k))) is not None:
        ends, bound = fewest_links(
            graph.problem._replace(capacities=whole), is_terminal, math.ceil(k), config.concurrency
        )
        return Augmentation(_named(graph, *ends.T), len(ends), bound, len(ends) == bound, []), []
    plan, warnings = _cheapest(graph, k, _every_pair(graph, math.ceil(k)), is_terminal, config)
    return replace(plan, rows=[]), warnings


def _cheapest(
    given: Projection, k: Number, offers: Offers, is_terminal: Bools, config: AugmentConfig
) -> tuple[Augmentation, list[str]]:
    graph, capacities = in_common_units(
        given, [1] * len(offers.tails) if given.cut == "nodes" else offers.capacities
    )
    (costs,), cost_scale = to_units(np.fromiter(offers.costs, object))
    if cost_scale.tiers:
        raise InputError(
            "The costs differ too widely to be compared. Leave out the candidates that must not be built."
        )
    rows = _useful(graph, offers, costs)
    candidates = Candidates(offers.tails[rows], offers.heads[rows], capacities[rows], costs[rows])
    covering = Covering(
        graph.problem, candidates, is_terminal, graph.scale.units_at_least(k), config.concurrency
    )
    if cut := covering.cut_beyond_repair():
        raise InputError(_beyond_repair(graph, candidates, cut, k))
    choice = covering.cheapest(config.time_limit)
    chosen = rows[choice.chosen]
    cost, bound = cost_scale.number(choice.cost), cost_scale.number(choice.lower_bound)
    links = _named(graph, offers.tails[chosen], offers.heads[chosen])
    plan = Augmentation(links, cost, bound, choice.cost == choice.lower_bound, chosen.tolist())
    warnings = list(graph.warnings[len(given.warnings) :])
    if not plan.optimal:
        warnings.append(
            f"The time ran out. These links reach k at a cost of {cost}, and no choice costs less "
            f"than {bound}. Raise {spell('time_limit')} to narrow the gap."
        )
    return plan, warnings


def _useful(graph: Projection, offers: Offers, costs: Int64s) -> Int64s:
    """Self-loops count for nothing, and where only nodes are cut, nor does a pair's second link."""
    rows = np.flatnonzero(offers.tails != offers.heads)
    if graph.cut != "nodes":
        return rows
    keys_of = pack if graph.directed else pair_keys
    rows = rows[np.argsort(costs[rows], kind="stable")]
    keys, cheapest = np.unique(keys_of(offers.tails[rows], offers.heads[rows]), return_index=True)
    return np.sort(rows[cheapest[~np.isin(keys, keys_of(graph.tails, graph.heads))]])


def _whole_capacities(graph: Projection, k: int) -> Int64s | None:
    """The capacities up to k, if those are whole numbers."""
    distinct, codes = np.unique(graph.capacities, return_inverse=True)
    values: list[Any] = [
        k if units >= INFINITE else min(graph.scale.exact_value(units), k) for units in distinct.tolist()
    ]
    if k >= INFINITE or any(value % 1 for value in values):
        return None
    return np.array(list(map(int, values)), np.int64)[codes]


def _every_pair(graph: Projection, k: int) -> Offers:
    count = graph.node_count * (graph.node_count - 1) // (1 if graph.directed else 2) * k
    if count > _MOST_IMPLIED_CANDIDATES:
        raise InputError(
            f"This graph is directed or has capacities that are not whole, so every pair would be a "
            f"candidate k times: {count:,} in all, where {_MOST_IMPLIED_CANDIDATES:,} are allowed. "
            f"Give {spell('candidates')}."
        )
    is_pair = ~np.eye(graph.node_count, dtype=bool)
    pairs = np.nonzero(is_pair if graph.directed else np.triu(is_pair))
    tails, heads = np.repeat(pairs, k, axis=1).astype(np.int32)
    return Offers(tails, heads, [1] * count, [1] * count)


def _named(graph: Projection, tails: Int32s, heads: Int32s) -> list[tuple[Hashable, Hashable]]:
    return list(zip(graph.ids.array[tails].tolist(), graph.ids.array[heads].tolist(), strict=True))


def _beyond_repair(graph: Projection, candidates: Candidates, cut: WeakCut, k: Number) -> str:
    name = graph.ids.describe_ordinal
    tails, heads = np.r_[graph.tails, candidates.tails], np.r_[graph.heads, candidates.heads]
    crosses = cut.is_near[tails] & cut.is_far[heads]
    if not graph.directed:
        crosses |= cut.is_far[tails] & cut.is_near[heads]
    members = [f"the node {name(node)}" for node in np.flatnonzero(~cut.is_near & ~cut.is_far).tolist()]
    members += [f"the link {name(tails[link])} - {name(heads[link])}" for link in np.flatnonzero(crosses)]
    is_on_smaller_side = min(cut.is_near, cut.is_far, key=np.count_nonzero)
    side = [name(node) for node in np.flatnonzero(is_on_smaller_side).tolist()]
    return (
        f"Even with every candidate, a cut of {graph.scale.number(cut.units)} separates {name(cut.source)} "
        f"from {name(cut.target)}, so they cannot reach {k}. "
        f"It holds {first_few(members, _MOST_SHOWN) or 'nothing'}, "
        f"and cuts off {first_few(side, _MOST_SHOWN)}. Add candidates that cross it, or lower k."
    )
