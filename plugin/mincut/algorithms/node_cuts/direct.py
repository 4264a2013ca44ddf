"""Direct queries: one flow for each of many pairs, on threads or on a cluster.

A node that is joined by j to the hub lies in each smaller cut, or on the hub's side of it. So in a flow of up
to j paths, one may end at each such node, and need not find the hub.
"""

from typing import NamedTuple

import numpy as np

from mincut.algorithms.common import ragged
from mincut.algorithms.common.arrays import Indices, Int32s, Int64s, as_int
from mincut.algorithms.common.ragged import Ragged
from mincut.algorithms.node_cuts import augmenting, fans
from mincut.algorithms.node_cuts.fans import Fan
from mincut.algorithms.node_cuts.orders import stable_order
from mincut.algorithms.node_cuts.simple_graph import SimpleGraph
from mincut.algorithms.node_cuts.structure import NO_LEVEL
from mincut.algorithms.node_cuts.trunks import find_paths
from mincut.algorithms.runtime.control import advance, stopped
from mincut.algorithms.runtime.jit import inlined, kernel

# A hub's sources are taken coarse to fine, so that along a chain an early cut settles most of them.
_STRIDES = (512, 64, 8)
# In place of a separator: the neighbours of the end that has fewer.
BY_NEIGHBOURS = -1


class Known(NamedTuple):
    """What the expansions have found: `lists` of nodes by falling level, their `levels`, and trunks by node.

    Two nodes of a list have a value of at least their lower level.
    """

    lists: Ragged
    levels: Int32s
    trunks: Ragged


def nothing_known(node_count: int) -> Known:
    empty = np.empty(0, np.int32)
    return Known(ragged.joined([]), empty, ragged.of_sizes(np.zeros(node_count, np.int64), empty))


class Batch(NamedTuple):
    """Pairs, grouped by hub. `floors` are lower bounds on their values.

    A pair's paths may end at the nodes that reach its `sink_levels` in the list that `sink_lists` names.
    """

    hubs: Int32s
    sources: Int32s
    floors: Int32s
    sink_lists: Int32s
    sink_levels: Int32s
    keeps_separators: bool


class Answers(NamedTuple):
    """Each pair's value, and which of the separators is its own."""

    values: Int32s
    choices: Int32s
    separators: Ragged
    flow_count: int


def arrange(
    graph: SimpleGraph,
    keys: Int64s,
    floors: Int32s | None,
    known: Known,
    keeps_separators: bool,
    workers: int,
) -> list[Batch]:
    """Make the end with more pairs the hub, since flows to one hub reuse each other's paths."""
    low, high = ragged.unpack(keys)
    demand = np.bincount(low, minlength=graph.node_count) + np.bincount(high, minlength=graph.node_count)
    degrees = graph.degrees
    weights = ragged.pack(demand, degrees)
    low_is_hub = weights[low] >= weights[high]
    hubs, sources = np.where(low_is_hub, low, high), np.where(low_is_hub, high, low)
    if floors is None:
        hubs, sources = ragged.unpack(np.sort(ragged.pack(hubs, sources)))
        floors = sink_lists = np.zeros(len(keys), np.int32)
        sink_levels = np.full(len(keys), NO_LEVEL, np.int32)
    else:
        sink_lists, sink_levels = _choose_sinks(degrees, hubs, sources, known)
        falling = degrees.max() - sink_levels.clip(max=degrees.max())
        order = _coarse_to_fine(hubs, sources)
        order = order[stable_order(sink_lists[order], hubs[order], falling[order])]
        hubs, sources, floors = hubs[order], sources[order], floors[order]
        sink_lists, sink_levels = sink_lists[order], sink_levels[order]
    # A hub's pairs stay together, since they share cuts.
    starts = np.flatnonzero(np.r_[True, hubs[1:] != hubs[:-1], True])
    loads = np.add.reduceat(np.minimum(degrees[hubs], degrees[sources]), starts[:-1], dtype=np.int64)
    runs = (slice(starts[first], starts[last]) for first, last in graph.tasks(loads, workers))
    columns = hubs, sources, floors, sink_lists, sink_levels
    return [Batch._make([*(column[run] for column in columns), keeps_separators]) for run in runs]


def _choose_sinks(degrees: Int32s, hubs: Int32s, sources: Int32s, known: Known) -> tuple[Int32s, Int32s]:
    """Take the last list that holds the hub, and a level that the flow cannot exceed, if the hub has one.

    It is rounded up to a power of two, since paths are reused only while the level stays.
    """
    places = np.zeros(len(degrees), np.int64)
    np.maximum.at(places, known.lists.items, np.arange(len(known.levels)))
    most, own = np.minimum(degrees[hubs], degrees[sources]), known.levels[places[hubs]]
    levels = np.where(most <= own, np.minimum(2 ** np.frexp(most - 1)[1], own), NO_LEVEL)
    return known.lists.owners.astype(np.int32)[places[hubs]], levels.astype(np.int32)


def _coarse_to_fine(hubs: Int32s, sources: Int32s) -> Int32s:
    order = stable_order(hubs, sources)
    ranks = np.arange(len(hubs)) - ragged.offsets_of(np.bincount(hubs))[hubs[order]]
    return order[stable_order(np.sum([ranks % stride != 0 for stride in _STRIDES], axis=0))]


def answer(shared: tuple[SimpleGraph, Known], batch: Batch, signal: Int64s) -> Answers:
    (graph, known), hubs = shared, batch.hubs
    values = np.minimum(graph.degrees[hubs], graph.degrees[batch.sources])
    leaders, waiting = np.full(len(hubs), BY_NEIGHBOURS, np.int32), np.full(graph.node_count, -1, np.int32)
    cuts, fan = np.empty(values.sum(), np.int32), fans.make_fan(graph, signal)
    flow_count = _run_flows(fan, known, batch, values, leaders, waiting, cuts)
    leads = leaders == np.arange(len(hubs))
    if not batch.keeps_separators:
        return Answers(values, leaders, ragged.joined([]), flow_count)
    choices = np.where(leaders == BY_NEIGHBOURS, leaders, np.cumsum(leads, dtype=np.int32)[leaders] - 1)
    separators = ragged.of_sizes(values[leads], cuts[: values[leads].sum()].copy())
    return Answers(values, choices, separators, flow_count)


@kernel(allocates=False)
def _run_flows(
    fan: Fan,
    known: Known,
    batch: Batch,
    values: Int32s,
    leaders: Int32s,
    waiting: Int32s,
    cuts: Int32s,
) -> int:
    """`values` are the sizes of the best cuts known, so a flow that reaches one need not look for a cut.

    A pair's leader is the pair whose flow found its cut. `waiting` gives a source's pair, by node.
    """
    hubs, sources, floors = batch.hubs, batch.sources.view(np.uint32), batch.floors
    written = end = flow_count = level = 0
    listed = -1
    for pair in range(len(hubs)):
        hub, source = hubs[pair], sources[pair]
        if pair == end:
            level = 0
            while end < len(hubs) and hubs[end] == hub:
                waiting[sources[end]] = end
                end += 1
        if stopped(fan.signal):
            break
        advance(fan.signal, 1)
        waiting[source] = -1
        if values[pair] <= floors[pair]:
            continue
        if level != batch.sink_levels[pair]:
            level = as_int(batch.sink_levels[pair])
            if level != NO_LEVEL and listed != batch.sink_lists[pair]:
                listed = as_int(batch.sink_lists[pair])
                _set_levels(fan, known, listed)
            fans.set_sinks(fan, hub, level)
            fans.pass_over_lower(fan)
        # The hub is no sink.
        hub_level, fan.levels[hub] = fan.levels[hub], 0
        value = find_paths(fan, known.trunks, source, values[pair], augmenting.SOONEST_CUT)
        fan.levels[hub] = hub_level
        flow_count += 1
        if value < values[pair]:
            values[pair], leaders[pair] = value, pair
            # For the other sources, removing this one does what removing its direct link does.
            fans.write_cut(fan, cuts, written, source)
            written += value
            side = fan.forward[fans.reached(fan)] if fans.cut_is_nearest(fan) else sources[pair:end]
            _share_cut(fan, side, pair, values, leaders, waiting)
    return flow_count


@inlined
def _set_levels(fan: Fan, known: Known, number: int) -> None:
    fans.forget_levels(fan)
    for place in range(known.lists.offsets[number], known.lists.offsets[number + 1]):
        fans.set_level(fan, known.lists.items[place], known.levels[place])


@inlined
def _share_cut(fan: Fan, side: Indices, pair: int, values: Int32s, leaders: Int32s, waiting: Int32s) -> None:
    for node in side:
        other = waiting[node]
        if other >= 0 and values[other] > values[pair] and fans.on_source_side(fan, node):
            values[other], leaders[other] = values[pair], pair
