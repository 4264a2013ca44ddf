"""A maximum flow between two sets, whose residual network holds all their minimum cuts."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from mincut.algorithms.common.arrays import INFINITE, Bools, Int32s, Int64s
from mincut.algorithms.common.reachability import reached_along, strong_components
from mincut.algorithms.flows.maximum import Flow, Solver, maximum_flow
from mincut.algorithms.flows.network import residual_side
from mincut.algorithms.flows.problem import Problem
from mincut.algorithms.flows.rows import marks
from mincut.algorithms.residual.elements import NO_ELEMENT, ElementNetwork, element_network
from mincut.algorithms.residual.search import Ends, has_path, make_search
from mincut.progress import report

# Local searches are quicker than passes over the whole network if few arcs are full, and few of those are
# in a cut: a search that fails must cover one side of it.
_FEW_ARCS, _FEW_FAILURES = 2_000, 50
# Questions to one graph come in series.
_networks: WeakKeyDictionary[Solver, ElementNetwork] = WeakKeyDictionary()


class SetFlow(NamedTuple):
    elements: ElementNetwork
    ends: Ends
    value: int
    residual: Int64s


def set_flow(problem: Problem, sources: Int32s, targets: Int32s) -> SetFlow | None:
    """None if no finite cut separates the sets."""
    is_source, is_target = marks(problem.node_count, sources), marks(problem.node_count, targets)
    order = np.argsort(~is_source, kind="stable").astype(np.int32)
    is_split = is_direct = None
    if problem.node_capacities is not None:
        arcs = problem.as_directed()
        is_split = (problem.node_capacities < INFINITE) & ~is_source & ~is_target
        is_direct = is_source[arcs.tails] & is_target[arcs.heads]
    elements = element_network(problem, order, is_split, is_direct)
    flow = maximum_flow(elements.problem, elements.entry[sources], elements.entry[targets])
    if flow.value >= INFINITE:
        return None
    ends = Ends(0, len(sources), np.empty(0, np.int64), elements.entry[targets].astype(np.int64))
    return SetFlow(elements, ends, flow.value, _residual(elements, flow))


def link_flow(solver: Solver, flow: Flow, sources: Int32s, targets: Int32s) -> SetFlow | None:
    """The same from a flow that the solver has found, where only links are cut."""
    if flow.value >= INFINITE:
        return None
    if solver not in _networks:
        _networks[solver] = element_network(
            solver.problem, np.arange(solver.problem.node_count, dtype=np.int32)
        )
    ends = Ends(0, 0, sources.astype(np.int64), targets.astype(np.int64))
    return SetFlow(_networks[solver], ends, flow.value, _residual(_networks[solver], flow))


def _residual(elements: ElementNetwork, flow: Flow) -> Int64s:
    residual, used = elements.network.capacity.copy(), np.flatnonzero(flow.link_flows())
    residual[elements.arc_of[used]] -= flow.link_flows()[used]
    residual[elements.network.reverse[elements.arc_of[used]]] += flow.link_flows()[used]
    return residual


def in_minimum_cuts(flow: SetFlow) -> tuple[Int64s, Int64s]:
    """The elements that lie in every minimum cut, and those in at least one.

    Picard and Queyranne, "On the Structure of All Minimum Cuts in a Network and Applications": the sources'
    sides of minimum cuts are the sets that no residual arc leaves.
    """
    element = flow.elements.element
    full = np.flatnonzero(flow.residual == 0)
    full = full[element[full] != NO_ELEMENT]
    in_every, in_some = _by_local_searches(flow, full) or _by_components(flow)
    return np.unique(element[in_every]), np.unique(element[in_some])


def _by_local_searches(flow: SetFlow, full: Int64s) -> tuple[Int64s, Int64s] | None:
    """An arc is in some minimum cut if no more flows once its tail is a source, and its head a sink."""
    network, in_every, in_some = flow.elements.network, [], []
    if len(full) > _FEW_ARCS or not network.capacity[full].all():
        return None
    search = make_search(network, flow.residual)
    for arc in full.tolist():
        tail = np.array([network.head[network.reverse[arc]]], np.int64)
        head = np.array([network.head[arc]], np.int64)
        holding = flow.ends._replace(
            sources=np.append(flow.ends.sources, tail), sinks=np.append(flow.ends.sinks, head)
        )
        if not has_path(search, holding):
            in_some.append(arc)
            if len(in_some) > _FEW_FAILURES:
                return None
            to_tail, from_head = flow.ends._replace(sinks=tail), Ends(0, 0, head, flow.ends.sinks)
            if has_path(search, to_tail) and has_path(search, from_head):
                in_every.append(arc)
    return np.array(in_every, np.int64), np.array(in_some, np.int64)


def _by_components(flow: SetFlow) -> tuple[Int64s, Int64s]:
    network, element, residual = flow.elements.network, flow.elements.element, flow.residual
    sources = np.concatenate([np.arange(flow.ends.high), flow.ends.sources])
    tail, head = network.head[network.reverse], network.head

    def sides(room: Int64s) -> tuple[Bools, Bools]:
        near = residual_side(network, room, sources)
        return near, residual_side(network, room, flow.ends.sinks, backwards=True)

    is_near, is_far = sides(residual)
    is_full = (element != NO_ELEMENT) & (residual == 0)
    has_room = residual > 0
    piece = strong_components(len(is_near), tail[has_room].astype(np.int32), head[has_room].astype(np.int32))
    in_every = is_full & is_near[tail] & is_far[head]
    in_some = is_full & ~is_far[tail] & ~is_near[head] & (piece[tail] != piece[head])

    # An arc without capacity carries no flow, which would show that it leads somewhere and has no way round.
    if len(empty := np.flatnonzero(in_some & ~in_every & (network.capacity == 0))):
        is_fed, leads_on = sides((element != NO_ELEMENT).astype(np.int64))
        in_some[empty] = is_fed[tail[empty]] & leads_on[head[empty]]
        for arc in empty[in_some[empty] & ~is_near[tail[empty]] & ~is_far[head[empty]]].tolist():
            report("links of capacity 0")
            in_some[arc] = not reached_along(network.first, head, tail[[arc]], residual)[head[arc]]
    return np.flatnonzero(in_every), np.flatnonzero(in_some)
