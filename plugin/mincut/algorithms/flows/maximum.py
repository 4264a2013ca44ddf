"""One maximum flow between two sets of nodes, with its minimum cut, in any variant."""

from collections.abc import Callable
from functools import cache, cached_property, partial
from typing import Literal, NamedTuple

import numpy as np

from mincut.algorithms.common.arrays import INFINITE, Bools, Indices, Int32s, Int64s
from mincut.algorithms.common.ragged import first_of_parallel
from mincut.algorithms.flows.network import Network, as_indices, build_network, residual_side
from mincut.algorithms.flows.problem import Problem
from mincut.algorithms.flows.pseudoflow import drain
from mincut.algorithms.flows.terminals import arc_flows, saturate_terminals
from mincut.algorithms.runtime.control import Job, Result
from mincut.algorithms.runtime.jit import kernel

Nearest = Literal["sources", "targets"]

# A flow over this many arcs ends within a second.
_BRIEF = 100_000
# A smaller network stays in the processor's cache, and halving it does not repay the search for opposites.
_LEAST_SHARING_LINKS = 100_000
# Nor does it where under this share of the links have one.
_LEAST_OPPOSITE_SHARE, _SAMPLE = 0.25, 100


class Flow(NamedTuple):
    """A flow and the cut that proves it greatest.

    `link_flows()` is negative where an undirected link is used from head to tail. Nothing enters a
    source or leaves a target, but there may be cycles. If `value` is INFINITE, the cut holds as few
    uncuttable links or nodes as can be, and the flow is one unit through each of them.
    """

    value: int
    link_flows: Callable[[], Int64s]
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


def maximum_flow(problem: Problem, sources: Int32s, targets: Int32s, nearest: Nearest = "sources") -> Flow:
    """The greatest flow between two sets, which must be neither empty nor overlapping."""
    return Solver(problem).flow(sources, targets, nearest)


class Solver:
    """Runs flows in one problem, from any thread. Link cuts between two nodes all share one network."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    def flow(self, sources: Int32s, targets: Int32s, nearest: Nearest = "sources") -> Flow:
        problem, source, sink = self.problem, int(sources[0]), int(targets[0])
        arcs = _split_and_merge(problem, sources, targets)
        is_plain = problem.node_capacities is None and len(sources) == len(targets) == 1
        network, arc_of = self._plain if is_plain else _network_of(*arcs[:5])
        pseudoflow = saturate_terminals(network, source, sink)
        if pseudoflow is None:
            return maximum_flow(_only_uncuttable(problem), sources, targets, nearest)._replace(value=INFINITE)
        residual, excess = pseudoflow.residual, pseudoflow.excess
        _run_cancellable(network, partial(drain, network, residual, excess))

        link_count, link_arcs = len(problem.tails), len(arcs.tails) - len(arcs.split)

        @cache
        def link_flows() -> Int64s:
            """The cut needs only a pseudoflow, so a flow is made on first use."""
            flows = _run_cancellable(network, partial(arc_flows, network, pseudoflow, source, sink))
            flows = flows[arc_of[:link_arcs]]
            if not arcs.two_way:
                np.maximum(flows, 0, out=flows)
            return flows if link_arcs == link_count else flows[:link_count] - flows[link_count:]

        if nearest == "sources":
            side = residual_side(network, residual, np.append(np.flatnonzero(excess > 0), source))
        else:
            side = ~residual_side(
                network, residual, np.append(np.flatnonzero(excess < 0), sink), backwards=True
            )
        crosses = np.empty(len(arc_of), bool)
        _mark_crossing(as_indices(arcs.tails), as_indices(arcs.heads), arcs.two_way, side, crosses)
        crossing = np.flatnonzero(crosses)
        cut_links = np.sort(crossing[crossing < link_arcs] % max(link_count, 1))
        cut_nodes = arcs.split[crossing[crossing >= link_arcs] - link_arcs]
        return Flow(pseudoflow.value(), link_flows, cut_links, cut_nodes, side.take(arcs.exit_of))

    @cached_property
    def _plain(self) -> tuple[Network, Indices]:
        return _network_of(*self.problem[:4], not self.problem.directed)


def _network_of(
    node_count: int, tails: Int32s, heads: Int32s, capacities: Int64s, two_way: bool
) -> tuple[Network, Indices]:
    share_arcs = not two_way and _gains_by_sharing(node_count, tails, heads)
    return build_network(node_count, tails, heads, capacities, two_way, share_arcs)


def _gains_by_sharing(node_count: int, tails: Int32s, heads: Int32s) -> bool:
    """Whether many links have an opposite. Those of a sample take just one pass to find."""
    if len(tails) < _LEAST_SHARING_LINKS:
        return False
    sample = np.random.default_rng(0).integers(len(tails), size=_SAMPLE)
    sought_head = np.full(node_count, -1, np.int32)
    sought_head[heads[sample]] = tails[sample]
    found = np.count_nonzero(sought_head.take(tails) == heads)
    return bool(found >= _LEAST_OPPOSITE_SHARE * np.count_nonzero(sought_head >= 0))


def _run_cancellable(network: Network, work: Callable[[Int64s], Result]) -> Result:
    job = Job("maximum flow", is_brief=len(network.head) <= _BRIEF)
    return job.run(lambda: work(job.signal))


@kernel(allocates=False)
def _mark_crossing(tails: Indices, heads: Indices, two_way: bool, side: Bools, crosses: Bools) -> None:
    for link in range(len(tails)):
        crosses[link] = side[tails[link]] != side[heads[link]] and (two_way or side[tails[link]])


def _split_and_merge(problem: Problem, sources: Int32s, targets: Int32s) -> _Arcs:
    """Merge each set into its first node, and split the other nodes that can be cut."""
    node_count, source, sink = problem.node_count, sources[0], targets[0]
    entry_of = np.arange(node_count, dtype=np.int32)
    entry_of[sources], entry_of[targets] = source, sink
    exit_of, split, split_capacities = entry_of, np.empty(0, np.int64), np.empty(0, np.int64)
    if (node_capacities := problem.node_capacities) is not None:
        problem = problem.as_directed()
        is_split = (node_capacities < INFINITE) | (problem.cut == "nodes")
        is_split[sources] = is_split[targets] = False
        split = np.flatnonzero(is_split)
        split_capacities = node_capacities[split]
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


def _only_uncuttable(problem: Problem) -> Problem:
    """What is infinite counts 1, and all else nothing."""
    nodes = problem.node_capacities
    if nodes is not None:
        nodes = np.where(nodes < INFINITE, 0, 1 if problem.cut == "nodes" else INFINITE)
    links = (problem.capacities == INFINITE).astype(np.int64)
    return problem._replace(capacities=links, node_capacities=nodes)
