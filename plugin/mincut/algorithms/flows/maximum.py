"""One maximum flow between two sets of nodes, with its minimum cut, in any variant."""

from typing import Literal, NamedTuple

import numpy as np

from mincut.algorithms.arrays import INFINITE, Bools, Int32s, Int64s
from mincut.algorithms.control import Job
from mincut.algorithms.flows.network import Indices, Network, as_indices, build_network, mark_side
from mincut.algorithms.flows.problem import Problem, first_of_parallel
from mincut.algorithms.flows.push_relabel import push_flow
from mincut.algorithms.jit import kernel

Nearest = Literal["sources", "targets"]


class Flow(NamedTuple):
    """A flow and the cut that proves it greatest.

    `link_flows` is negative where an undirected link is used from head to tail. Nothing enters a
    source or leaves a target, but there may be cycles. If `value` reached a finite limit there is
    no cut: no links, no nodes and an empty side. If it is INFINITE, the cut holds as few uncuttable
    links or nodes as can be, and the flow is one unit through each of them.
    """

    value: int
    link_flows: Int64s
    cut_links: Int64s
    cut_nodes: Int64s
    source_side: Bools


class _Arcs(NamedTuple):
    """The links' arcs, then one arc for each split node, which runs from v to its second half."""

    node_count: int
    tails: Int32s
    heads: Int32s
    capacities: Int64s
    two_way: bool
    split: Int64s
    exit_of: Int32s


def maximum_flow(
    problem: Problem,
    sources: Int32s,
    targets: Int32s,
    *,
    limit: int = INFINITE,
    nearest: Nearest = "sources",
    signal: Int64s | None = None,
) -> Flow:
    """The greatest flow up to `limit` between two sets, which must be neither empty nor overlapping.

    Pass the `signal` of a running job to work on the calling thread.
    """
    if signal is None:
        job = Job("maximum flow")
        return job.run(
            lambda: maximum_flow(problem, sources, targets, limit=limit, nearest=nearest, signal=job.signal)
        )
    source, sink = int(sources[0]), int(targets[0])
    arcs = _lay_arcs(problem, sources, targets)
    network, arc_of = build_network(*arcs[:5])
    residual = network.capacity
    at_source, at_sink = (slice(*network.first[node : node + 2]) for node in (source, sink))
    residual[network.reverse[at_source]] = residual[at_sink] = 0
    flows = np.zeros(len(arc_of), np.int64)
    _add_residuals(flows, 1, residual, arc_of)
    supply = min(limit, sum(residual[at_source].tolist()), sum(residual[network.reverse[at_sink]].tolist()))
    value = push_flow(network, residual, source, sink, supply, signal)
    if value == INFINITE:
        uncuttable = maximum_flow(_uncuttable_part(problem), sources, targets, nearest=nearest, signal=signal)
        return uncuttable._replace(value=INFINITE)

    link_count, link_arcs = len(problem.tails), len(arcs.tails) - len(arcs.split)
    _add_residuals(flows, -1, residual, arc_of)
    if link_arcs > link_count:
        flows[:link_count] -= flows[link_count:link_arcs]
    flows = flows[:link_count]
    if value == limit:
        nothing = np.empty(0, np.int64)
        return Flow(value, flows, nothing, nothing, np.zeros(problem.node_count, bool))

    side = _source_side(network, source, sink, nearest)
    crosses = np.empty(len(arc_of), bool)
    _mark_crossing(as_indices(arcs.tails), as_indices(arcs.heads), arcs.two_way, side, crosses)
    crossing = np.flatnonzero(crosses)
    cut_links = np.unique(crossing[crossing < link_arcs] % max(link_count, 1))
    cut_nodes = arcs.split[crossing[crossing >= link_arcs] - link_arcs]
    return Flow(value, flows, cut_links, cut_nodes, side.take(arcs.exit_of))


def _source_side(network: Network, source: int, sink: int, nearest: Nearest) -> Bools:
    side, backwards = np.zeros(len(network.first) - 1, bool), nearest == "targets"
    queue = np.empty(len(side), np.uint32)
    mark_side(network, network.capacity, sink if backwards else source, backwards, side, queue)
    return side ^ backwards


@kernel(allocates=False)
def _add_residuals(totals: Int64s, sign: int, residual: Int64s, arcs: Indices) -> None:
    for position in range(len(arcs)):
        totals[position] += sign * residual[arcs[position]]


@kernel(allocates=False)
def _mark_crossing(tails: Indices, heads: Indices, two_way: bool, side: Bools, crosses: Bools) -> None:
    for link in range(len(tails)):
        crosses[link] = side[tails[link]] != side[heads[link]] and (two_way or side[tails[link]])


def _lay_arcs(problem: Problem, sources: Int32s, targets: Int32s) -> _Arcs:
    """Merge each set into its first node, and split the other nodes that can be cut."""
    node_count, source, sink = problem.node_count, sources[0], targets[0]
    entry_of = np.arange(node_count, dtype=np.int32)
    entry_of[sources], entry_of[targets] = source, sink
    exit_of, split, split_capacities = entry_of, np.empty(0, np.int64), np.empty(0, np.int64)
    if problem.node_capacities is not None:
        problem = problem.as_directed()
        is_split = (problem.node_capacities < INFINITE) | (problem.cut == "nodes")
        is_split[sources] = is_split[targets] = False
        split = np.flatnonzero(is_split)
        split_capacities = problem.node_capacities[split]
        exit_of = entry_of.copy()
        exit_of[split] = node_count + np.arange(len(split))
    tails, heads, capacities = problem.tails, problem.heads, problem.capacities
    if len(sources) + len(targets) + len(split) > 2:
        tails, heads = exit_of.take(tails), entry_of.take(heads)
    if problem.cut == "nodes":
        direct = np.flatnonzero((tails == source) & (heads == sink))
        counted = direct[first_of_parallel(problem.tails[direct], problem.heads[direct])]
        capacities = np.full(len(tails), INFINITE)
        capacities[direct] = 0
        capacities[counted] = problem.capacities[counted]
    if len(split):
        tails = np.concatenate([tails, split], dtype=np.int32)
        heads = np.concatenate([heads, exit_of[split]])
        capacities = np.concatenate([capacities, split_capacities])
    return _Arcs(node_count + len(split), tails, heads, capacities, not problem.directed, split, exit_of)


def _uncuttable_part(problem: Problem) -> Problem:
    """What is infinite counts 1, and all else nothing."""
    nodes = problem.node_capacities
    if nodes is not None:
        nodes = np.where(nodes < INFINITE, 0, 1 if problem.cut == "nodes" else INFINITE)
    links = (problem.capacities == INFINITE).astype(np.int64)
    return problem._replace(capacities=links, node_capacities=nodes)
