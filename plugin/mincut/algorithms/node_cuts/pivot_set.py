"""The default method: one recursion tree a block, grown by `pivot_set_expansion`. It is never wrong."""

from functools import partial

import numpy as np

from mincut.algorithms.common import ragged
from mincut.algorithms.common.arrays import Int32s, Int64s
from mincut.algorithms.common.ragged import Ragged
from mincut.algorithms.node_cuts import direct, pivot_set_expansion, series
from mincut.algorithms.node_cuts.builder import Builder, Built, Settings
from mincut.algorithms.node_cuts.expansion import NOT_SOLE, Expansion
from mincut.algorithms.node_cuts.orders import random_rounds, stable_order
from mincut.algorithms.node_cuts.simple_graph import SimpleGraph, find_blocks, make_simple_graph, split_blocks
from mincut.algorithms.node_cuts.trunks import find_trunks
from mincut.algorithms.runtime.control import thread_count

# One thread visits the terminals of a shared instance, so more than these cannot help.
_MOST_THREADS = 8


def build(node_count: int, tails: Int32s, heads: Int32s, settings: Settings) -> Built:
    """The links must be simple."""
    blocks = find_blocks(node_count, tails, heads)
    tails, heads, members, originals = split_blocks(blocks, tails, heads)
    reduction = series.reduce(members, tails, heads, np.random.default_rng(settings.seed))
    has_cycle = members.sizes > 2
    if reduction is None:
        builder = Builder(make_simple_graph(len(originals), tails, heads), originals, blocks, settings)
        _grow_trees(builder, members.where(has_cycle), first_part=0)
    else:
        core = make_simple_graph(len(originals), *reduction.ends[reduction.is_core_link].T)
        builder = Builder(core, originals, blocks, settings)
        _grow_trees(builder, members.filtered(reduction.is_in_core).where(has_cycle), len(reduction.removed))
        series.put_back(builder, reduction, roots=(np.cumsum(has_cycle) - 1)[members.owners])
    return builder.finish()


def _grow_trees(builder: Builder, cores: Ragged, first_part: int) -> None:
    graph, instances = builder.graph, _by_falling_degree(builder, cores)
    floors = np.full(instances.list_count, 2, np.int32)
    trunks, wanted, lists, levels = find_trunks(graph, instances, builder.concurrency), [], [], []
    while instances.list_count:
        threads = _share_threads(builder, instances)
        expanded = builder.expand(instances, partial(_expand, graph, trunks, instances, floors, threads))
        builder.keep(expanded._replace(parts=expanded.parts + first_part))
        wanted.append(_reinforcements(builder, expanded, builder.keeps_separators))
        falling = stable_order(instances.owners, expanded.levels.max() - expanded.levels)
        lists.append(Ragged(instances.offsets, instances.items[falling]))
        levels.append(expanded.levels[falling])
        parts = expanded.split()
        groups = parts.where(parts.sizes > 1)
        floors = expanded.levels[groups.firsts]
        instances = Ragged(groups.offsets, instances.items[groups.items])
    builder.query_directly(
        ragged.chain([keys for keys, _ in wanted]),
        ragged.chain([low for _, low in wanted]),
        direct.Known(ragged.joined(lists), ragged.chain(levels), trunks),
    )


def _by_falling_degree(builder: Builder, instances: Ragged) -> Ragged:
    """Ties fall at random, which spreads the first sinks over the graph and so keeps fans short."""
    rounds, degrees = random_rounds(len(instances.items), builder.random), builder.degrees[instances.items]
    order = stable_order(instances.owners, degrees.max(initial=0) - degrees, rounds.max(initial=0) - rounds)
    return Ragged(instances.offsets, instances.items[order])


def _share_threads(builder: Builder, instances: Ragged) -> Int64s:
    """Instances run side by side, but a large one that is most of its depth gets all threads."""
    weights = builder.weights(instances)
    is_shared = (2 * weights > weights.sum()) & (weights > builder.graph.batch_weight)
    return np.where(is_shared, min(thread_count(builder.concurrency), _MOST_THREADS), 1)


def _expand(
    graph: SimpleGraph,
    trunks: Ragged,
    instances: Ragged,
    floors: Int32s,
    threads: Int64s,
    first: int,
    last: int,
    signal: Int64s,
) -> Expansion:
    some = slice(first, last)
    return pivot_set_expansion.expand(
        graph, trunks, instances.between(first, last), floors[some], threads[some], signal
    )


def _reinforcements(builder: Builder, expanded: Expansion, keeps_separators: bool) -> tuple[Int64s, Int32s]:
    """The pairs that would be answered by a cut whose separator holds one of the two, and its level.

    A separator's node with a single neighbour on the near side adds just one path, so the level stands.
    If that neighbour is the pair's other end, the cut stands too: it holds their direct link.
    """
    terminals, owners = expanded.instances.items, expanded.instances.owners
    members = np.flatnonzero(expanded.levels < builder.degrees[terminals])
    places = expanded.cuts.places(expanded.choices[members])
    near = np.repeat(members, expanded.levels[members])
    positions = np.full(builder.graph.node_count, -1, np.int32)
    positions[terminals] = np.arange(len(terminals))
    far, sole_neighbours = positions[expanded.cuts.items[places]], expanded.sole_neighbours[places]
    order = ragged.pack(expanded.levels, expanded.parts)
    needed = (far >= 0) & (owners[far] == owners[near]) & (order[near] < order[far])
    needed &= sole_neighbours != terminals[near] if keeps_separators else sole_neighbours == NOT_SOLE
    return ragged.pair_keys(terminals[near[needed]], terminals[far[needed]]), expanded.levels[near[needed]]
