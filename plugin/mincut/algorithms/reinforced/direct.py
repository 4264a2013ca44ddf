"""Direct queries: one flow for each of many pairs, on threads or on a cluster."""

from typing import NamedTuple

import numpy as np

from mincut.algorithms.arrays import Int32s, Int64s
from mincut.algorithms.control import advance, stopped
from mincut.algorithms.jit import kernel
from mincut.algorithms.reinforced import fans, ragged
from mincut.algorithms.reinforced.fans import Fan
from mincut.algorithms.reinforced.network import Network
from mincut.algorithms.reinforced.ragged import Ragged
from mincut.algorithms.reinforced.structure import NO_LEVEL


class Batch(NamedTuple):
    hubs: Int32s
    sources: Int32s
    keeps_separators: bool


class Answers(NamedTuple):
    """Each pair's value, and which of the separators is its own."""

    values: Int32s
    choices: Int32s
    separators: Ragged


def arrange(network: Network, keys: Int64s, keeps_separators: bool) -> list[Batch]:
    """Make the end with more pairs the hub, since flows to one hub reuse each other's paths."""
    low, high = ragged.unpack(keys)
    demand = np.bincount(low, minlength=network.node_count) + np.bincount(high, minlength=network.node_count)
    degrees = network.degrees
    weights = ragged.pack(demand, degrees)
    low_is_hub = weights[low] >= weights[high]
    keys = ragged.pack(np.where(low_is_hub, low, high), np.where(low_is_hub, high, low))
    keys.sort()
    hubs, sources = ragged.unpack(keys)
    runs = ragged.runs(np.minimum(degrees[hubs], degrees[sources]), network.batch_weight)
    return [Batch(hubs[first:last], sources[first:last], keeps_separators) for first, last in runs]


def answer(network: Network, batch: Batch, signal: Int64s) -> Answers:
    hubs, sources, keeps_separators = batch
    degrees, values = network.degrees, np.zeros(len(hubs), np.int32)
    cuts = np.zeros(np.minimum(degrees[hubs], degrees[sources]).sum(), np.int32)
    _run_flows(fans.make_fan(network, signal), hubs, sources, values, cuts)
    if not keeps_separators:
        return Answers(values, np.zeros_like(values), ragged.joined([]))
    separators, choices = ragged.without_repeats(ragged.of_sizes(values, cuts[: values.sum()]))
    return Answers(values, choices, separators)


@kernel(allocates=False)
def _run_flows(fan: Fan, hubs: Int32s, sources: Int32s, values: Int32s, cuts: Int32s) -> None:
    written = 0
    for pair in range(len(hubs)):
        if stopped(fan.signal):
            return
        hub, source = hubs[pair], sources[pair]
        if pair == 0 or hub != hubs[pair - 1]:
            fans.aim(fan, hub, NO_LEVEL)
        lighter = source if fans.degree(fan, source) <= fans.degree(fan, hub) else hub
        limit = fans.degree(fan, lighter)
        values[pair] = fans.grow(fan, source, limit, False)
        if values[pair] == limit:
            fans.write_neighbours(fan, lighter, cuts, written)
        else:
            fans.write_cut(fan, cuts, written)
        written += values[pair]
        advance(fan.signal, 1)
