"""Trunks: disjoint paths from a heavy node to the heaviest nodes of its block.

A flow between two heavy nodes needs nearly all their links, and searching for its last paths is slow. But the
trunks of both end at the same few nodes, so most paths are just a trunk of each.
"""

import numpy as np

from mincut.algorithms.common import ragged
from mincut.algorithms.common.arrays import Int32s, Int64s
from mincut.algorithms.common.ragged import Ragged
from mincut.algorithms.node_cuts import augmenting, fans
from mincut.algorithms.node_cuts.augmenting import SOONEST_CUT
from mincut.algorithms.node_cuts.fans import END, LOOSE, NO_HUB, SINK, SOURCE, Fan
from mincut.algorithms.node_cuts.simple_graph import SimpleGraph
from mincut.algorithms.runtime.control import Job, advance, stopped
from mincut.algorithms.runtime.jit import inlined, kernel, subroutine

# With fewer heavy nodes in a block, their trunks would cost more than they save.
_LEAST_HEAVY = 64
_NODES_A_TASK = 24


def find_trunks(
    graph: SimpleGraph, blocks: Ragged, concurrency: int | None, least_heavy: int = _LEAST_HEAVY
) -> Ragged:
    """By node, its trunks, each closed by END. The blocks must list their nodes by falling degree."""
    degrees, is_packed = graph.degrees, np.diff(graph.packed.offsets) > 0
    tasks = []
    for number in np.flatnonzero(blocks.sizes > least_heavy).tolist():
        block = blocks.at(number)
        heavy = block[degrees[block] > np.arange(len(block))]
        # In a dense cluster the paths are short anyway.
        heavy = heavy[~is_packed[heavy]][::-1]
        if len(heavy) >= least_heavy:
            tasks += [
                (block, heavy[first : first + _NODES_A_TASK]) for first in range(0, len(heavy), _NODES_A_TASK)
            ]
    sizes: Int64s = np.zeros(graph.node_count, np.int64)
    if not tasks:
        return ragged.of_sizes(sizes, np.empty(0, np.int32))
    job = Job("node cuts: preparing", sum(len(nodes) for _, nodes in tasks))

    def find(task: tuple[Int32s, Int32s]) -> list[tuple[int, Int32s]]:
        (block, nodes), fan = task, fans.make_fan(graph, job.signal)
        paths = np.empty(2 * graph.node_count, np.int32)
        return [(node, paths[: _write_trunks(fan, node, block, paths)].copy()) for node in nodes.tolist()]

    found = dict(each for results in job.map(find, tasks, concurrency) for each in results)
    sizes[list(found)] = [len(paths) for paths in found.values()]
    return ragged.of_sizes(sizes, ragged.chain([found[node] for node in sorted(found)]))


@kernel(allocates=False)
def _write_trunks(fan: Fan, source: int, block: Int32s, paths: Int32s) -> int:
    fans.forget_levels(fan)
    for node in block[: fans.degree(fan, source)]:
        if node != source:
            fans.set_level(fan, node, 1)
    fans.set_sinks(fan, NO_HUB, 1)
    augmenting.find_paths(fan, source, fans.degree(fan, source), SOONEST_CUT)
    count = 0
    for entry in fan.rows[fans.span(fan.offsets, source)]:
        if fan.before[entry] == SOURCE and not stopped(fan.signal):
            paths[count] = entry
            while paths[count] != END:
                paths[count + 1] = fan.after[paths[count]]
                count += 1
            count += 1
    advance(fan.signal, 1)
    return count


@subroutine
def find_paths(fan: Fan, trunks: Ragged, source: int, limit: int, patience: int) -> int:
    """Like `augmenting.find_paths`. Where only a hub has sinks, it tries the trunks before it searches."""
    own = trunks.items[:0] if fans.has_level(fan) else trunks.items[fans.span(trunks.offsets, source)]
    if len(own):
        fans.loosen_paths(fan)
        _regrow(fan, trunks.items[fans.span(trunks.offsets, fans.hub_of(fan))])
    found = augmenting.start_paths(fan, source, limit)
    for may_extend in range(2):
        start = 0
        for end in range(len(own)):
            if own[end] == END:
                if found == limit:
                    return found
                found += _follow(fan, own[start:end], may_extend == 1)
                start = end + 1
    return found if found == limit else found + augmenting.add_paths(fan, source, limit - found, patience)


@inlined
def _regrow(fan: Fan, trunks: Int32s) -> None:
    """Lengthen loose paths along the hub's own trunks, so that they begin where the source's trunks end."""
    marks, before = fan.marks, fan.before
    for place in range(len(trunks) - 1):
        first, node = trunks[place], trunks[place + 1]
        if node == END or first == END or not marks[first] & SINK:
            continue
        begins_path = before[first] == LOOSE or before[first] == first
        if begins_path and before[node] == node and not marks[node] & SINK:
            fans.lengthen_loose(fan, first, node)


@inlined
def _follow(fan: Fan, trunk: Int32s, may_extend: bool) -> bool:
    """Take the trunk as a path, if it is free as far as a sink, or perhaps has one next to its end."""
    length, sink = 0, END
    while length < len(trunk) and sink == END:
        node = trunk[length]
        if fan.marks[node] & SINK:
            sink = node
        elif fan.before[node] != node or node == fans.hub_of(fan):
            return False
        else:
            length += 1
    if sink == END and may_extend:
        sink = augmenting.sink_next_to(fan, trunk[-1])
    if sink == END:
        return False
    sender = SOURCE
    for node in trunk[:length]:
        fans.link(fan, sender, node)
        sender = node
    fans.join(fan, sender, sink)
    return True
