"""A problem prepared once for `single_source` to solve from any of its sources."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from mincut.algorithms.common.adjacency import Adjacency, build_adjacency
from mincut.algorithms.common.arrays import INFINITE, Indices, Int64s
from mincut.algorithms.common.ragged import first_of_parallel
from mincut.algorithms.flows.network import Network, add_up, build_network
from mincut.algorithms.flows.problem import Problem


class Prepared(NamedTuple):
    """What all sources share. Node v is entered at v and left at v + `shift`, which is 0 for link cuts.

    Attributes:
        through: Each node's capacity.
        in_bound: The most that can enter each node; `out_bound` is the most that can leave it.
        direct: If not 0, what a direct link counts; links are then infinite in the network.
        order: The nodes by falling `in_bound`, ties at random; `rank` is its inverse.
    """

    network: Network
    successors: Adjacency
    predecessors: Adjacency
    through: Int64s
    in_bound: Int64s
    out_bound: Int64s
    order: Indices
    rank: Indices
    shift: int
    direct: int
    limit: int
    use_dominators: bool


@dataclass(frozen=True)
class Preparation:
    """Prepares on first use. Only the far smaller problem is pickled, so workers prepare for themselves."""

    problem: Problem
    limit: int
    dominators: bool

    @cached_property
    def prepared(self) -> Prepared:
        return prepare(self.problem, self.limit, self.dominators)

    def __reduce__(self) -> tuple[Any, ...]:
        return Preparation, (self.problem, self.limit, self.dominators)


def prepare(problem: Problem, limit: int, dominators: bool) -> Prepared:
    problem = problem.as_directed()
    if problem.cut == "nodes":
        problem = problem.keeping(first_of_parallel(problem.tails, problem.heads))
    else:
        problem = problem.keeping(problem.capacities > 0)
    node_count, tails, heads, capacities, through = problem[:5]
    direct = 0
    if problem.cut == "nodes" and through is not None and len(tails) and through.max() > capacities[0]:
        # Links no longer carry all that their nodes can, so a direct link needs a flow of its own.
        direct, capacities = int(capacities[0]), np.full(len(tails), INFINITE)

    in_bound, out_bound = np.zeros((2, node_count), np.int64)
    add_up(heads, through[tails] if direct and through is not None else capacities, in_bound)
    add_up(tails, through[heads] if direct and through is not None else capacities, out_bound)
    in_bound, out_bound = np.minimum(in_bound, limit), np.minimum(out_bound, limit)
    shuffled = np.random.default_rng(0).permutation(node_count)
    order = shuffled[np.argsort(-in_bound[shuffled], kind="stable")].astype(np.uint32)
    rank = np.empty_like(order)
    rank[order] = np.arange(node_count)

    if through is None:
        shift, through = 0, np.full(node_count, INFINITE)
        network, _ = build_network(node_count, heads, tails, capacities)
    else:
        shift, nodes = node_count, np.arange(node_count, dtype=np.int32)
        arc_tails, arc_heads = np.concatenate([heads, nodes + shift]), np.concatenate([tails + shift, nodes])
        network, _ = build_network(
            2 * node_count, arc_tails, arc_heads, np.concatenate([capacities, through])
        )
    return Prepared(
        network=network,
        successors=build_adjacency(node_count, tails, heads).unsigned(),
        predecessors=build_adjacency(node_count, heads, tails).unsigned(),
        through=through.copy(),
        in_bound=in_bound,
        out_bound=out_bound,
        order=order,
        rank=rank,
        shift=shift,
        direct=direct,
        limit=limit,
        use_dominators=dominators and problem.counts_units(),
    )
