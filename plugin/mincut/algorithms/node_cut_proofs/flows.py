"""The bound from below: a few flows show that no pair has a smaller cut than its answer.

Take an instance's nodes by falling level, and let u have level j. By induction, no cut of fewer than j
separates two earlier nodes.

- If there are j earlier nodes, take a *fan*: j paths from u to them that share only u. A smaller cut
  misses one of the paths, and so separates u from no earlier node.
- Otherwise take a fan for each earlier node v. Its paths may also end at v and at v's neighbours.

Stored pairs are proved like the second case, with their common end as v.
"""

from typing import NamedTuple

import numpy as np

from mincut.algorithms.common import ragged
from mincut.algorithms.common.arrays import Int32s, Int64s
from mincut.algorithms.common.ragged import Integers, Ragged
from mincut.algorithms.node_cut_proofs.claims import Claims, Pairs, require
from mincut.algorithms.node_cut_proofs.fans import NO_TARGET, Fans, find_fans
from mincut.algorithms.proofs.workers import Workers
from mincut.algorithms.runtime.control import Job

_LEAST_TASK_PATHS = 2**14


class Plan(NamedTuple):
    """`lists` are the instances, and then for each hub the other ends of its pairs; all by falling value.

    `parts` has the part of each node of the instances, and `pairs` the hubs' pairs with the hub second.
    """

    lists: Ragged
    parts: Int64s
    pairs: Pairs
    fans: Fans


def plan_flows(claims: Claims, rows: Ragged) -> Plan:
    tree, sizes, degrees = claims.tree, claims.separators.sizes, rows.sizes
    # Ties fall at random, which spreads the first nodes over the graph and so keeps fans short.
    lots = np.random.default_rng(0).permutation(len(degrees))

    def falling(lists: Integers, values: Int64s, nodes: Int32s) -> Int64s:
        return np.lexsort((lots[nodes], -degrees[nodes], -values, lists))

    parts = tree.parts.owners
    order = falling(tree.instances[parts], sizes[tree.separators[parts]], tree.parts.items)
    parts, instances = parts[order], Ragged(tree.instance_offsets, tree.parts.items[order])
    levels, starts = sizes[tree.separators[parts]], instances.offsets[tree.instances[parts]]
    ranks = np.arange(len(parts)) - starts
    is_one_fan = ranks >= levels
    counts = np.where(is_one_fan, 1, ranks) * (levels > tree.floors[tree.instances[parts]])
    places = np.repeat(np.arange(len(parts)), counts)
    targets = np.where(is_one_fan[places], NO_TARGET, instances.items[ragged.ranges(starts, counts)])

    pairs = _with_hub_second(claims.pairs, degrees)
    pairs = pairs.where(falling(pairs.others, sizes[pairs.separators], pairs.ones))
    fans = Fans(
        starts=np.r_[starts[places], len(parts) + pairs.others.searchsorted(pairs.others)],
        places=np.r_[places, len(parts) + np.arange(len(pairs.ones))],
        targets=np.r_[targets, pairs.others].astype(np.int64),
        demands=np.r_[levels[places], sizes[pairs.separators]],
    )
    return Plan(ragged.joined([instances, ragged.grouped(pairs.others, pairs.ones)]), parts, pairs, fans)


def _with_hub_second(pairs: Pairs, degrees: Int64s) -> Pairs:
    """The end with more pairs is the hub, since a hub's earlier pairs shorten its later flows."""
    weights = ragged.pack(np.bincount(np.r_[pairs.ones, pairs.others], minlength=len(degrees)), degrees)
    is_hub_second = weights[pairs.ones] < weights[pairs.others]
    sources, hubs = np.where(is_hub_second, (pairs.ones, pairs.others), (pairs.others, pairs.ones))
    return Pairs(sources, hubs, pairs.separators)


def run_flows(plan: Plan, rows: Ragged, keeps_paths: bool, workers: Workers) -> Ragged:
    """For each fan the nodes of its paths, if they are kept."""
    runs = ragged.runs(plan.fans.demands, _LEAST_TASK_PATHS + rows.list_count // 8)
    tasks = (Fans(*(column[first:last] for column in plan.fans)) for first, last in runs)
    job, found = Job("verifying flows", len(plan.fans.demands)), []
    with workers.mapping(find_fans, (rows, plan.lists.items, keeps_paths), tasks, job) as results:
        for are_full, paths in results:
            require(are_full, "each value has as many disjoint paths")
            found.append(paths)
    return ragged.joined(found)
