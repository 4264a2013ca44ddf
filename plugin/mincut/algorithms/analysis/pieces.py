"""The pieces into which a set of nodes splits an undirected graph, found without walking them.

A piece is *full* if it has a link to every node of the set: no smaller subset would cut it off.

Nodes are numbered in the pre-order of a depth-first forest. The set's nodes, and the ends of their children's
subtrees, divide that order into *intervals*, each of which lies in one piece. A wavelet matrix of all arcs
tells which intervals have a link between them. So a set takes about log n steps for each two such intervals,
however large its pieces are.
"""

from typing import NamedTuple

import numpy as np

from mincut.algorithms.analysis.wavelet_matrix import NONE, WaveletMatrix, make_matrix, successor
from mincut.algorithms.common import ragged
from mincut.algorithms.common.arrays import Bools, Int32s, Int64s, as_int
from mincut.algorithms.common.ragged import Ragged
from mincut.algorithms.common.union_find import find_root
from mincut.algorithms.node_cuts.simple_graph import find_blocks, simple_links
from mincut.algorithms.runtime.control import advance, stopped
from mincut.algorithms.runtime.jit import inlined, kernel

# Columns of what `measure` returns: a side's size, and a node of that side and of the other.
SIDE_SIZE, INSIDE, OUTSIDE = range(3)

_REMOVED = -1


class Forest(NamedTuple):
    """`positions` gives each node's place in the pre-order, and all else is in those places.

    A node's neighbours are ``heads.numbers[offsets[node]:offsets[node + 1]]``, rising. Its subtree stops
    before `ends`. A subtree is *hanging* if its parent alone cuts it off, and `run_ends` then also passes the
    hanging siblings that follow it.
    """

    positions: Int32s
    nodes: Int32s
    roots: Int32s
    offsets: Int64s
    heads: WaveletMatrix
    ends: Int32s
    run_ends: Int32s


class _Intervals(NamedTuple):
    """Interval i stops before ``starts[i + 1]``. `group` is a union-find forest, whose roots are the pieces.

    A piece has a `size`, has `touched` so many of the set's nodes, and has a `witness` next to one of them.
    """

    starts: Int32s
    pending: Int32s
    group: Int32s
    size: Int32s
    touched: Int32s
    witness: Int32s


def make_forest(node_count: int, tails: Int32s, heads: Int32s) -> Forest:
    """Links may be parallel, but none may be a self-loop."""
    tails, heads = simple_links(tails, heads)
    components, positions, homes, _ = find_blocks(node_count, tails, heads)
    places = np.arange(node_count, dtype=np.int32)
    nodes = np.empty_like(places)
    nodes[positions] = places
    tails, heads = positions[tails], positions[heads]
    tails, heads = ragged.unpack(np.sort(ragged.pack(np.r_[tails, heads], np.r_[heads, tails])))
    offsets = ragged.offsets_of(np.bincount(tails, minlength=node_count))
    matrix = make_matrix(heads.view(np.uint32))
    forest = Forest(positions, nodes, positions[components[nodes]], offsets, matrix, places + 1, places + 1)
    _find_ends(forest, homes[nodes] == places)
    return forest


@kernel(allocates=False)
def _find_ends(forest: Forest, is_hanging: Bools) -> None:
    """No link runs across depth-first subtrees, so a parent is the last neighbour before its child."""
    ends, run_ends = forest.ends, forest.run_ends
    for node in range(len(ends) - 1, -1, -1):
        if forest.roots[node] == node:
            continue
        row = forest.heads.numbers[forest.offsets[node] : forest.offsets[node + 1]]
        parent, end = row[np.searchsorted(row, node) - 1], ends[node]
        goes_on = end < ends[parent] and is_hanging[node] and is_hanging[end]
        ends[parent], run_ends[node] = max(ends[parent], end), run_ends[end] if goes_on else end


def measure(forest: Forest, sets: Ragged, least_side: int, signal: Int64s) -> Int64s:
    """For each set, the smaller of two sides: its largest full piece, and its other full pieces together.

    A set must lie in one component. The size is 0 if there are not two full pieces, and may be 0 if it is
    below `least_side`.
    """
    _, members = ragged.unpack(np.sort(ragged.pack(sets.owners, forest.positions[sets.items])))
    intervals = _Intervals(*np.empty((6, 2 * len(forest.nodes) + 1), np.int32))
    sides = np.zeros((sets.list_count, 3), np.int64)
    _measure_each(forest, Ragged(sets.offsets, members), least_side, intervals, sides, signal)
    return sides


@kernel(allocates=False)
def _measure_each(
    forest: Forest, sets: Ragged, least_side: int, intervals: _Intervals, sides: Int64s, signal: Int64s
) -> None:
    for each in range(len(sides)):
        if stopped(signal):
            return
        advance(signal, 1)
        cut = sets.items[sets.offsets[each] : sets.offsets[each + 1]]
        count = _divide(forest, cut, intervals)
        main = _join(forest, intervals, count)
        if _count_touched(forest, cut, intervals, count, main, least_side):
            _weigh(forest, intervals, count, len(cut), sides[each])


@inlined
def _divide(forest: Forest, cut: Int32s, intervals: _Intervals) -> int:
    """Returns the number of intervals. `pending` stacks the cut's nodes above, each with its next child.

    Nothing that hangs on a later node touches the first, so it is never full and need not be told apart.
    """
    starts, pending, group = intervals.starts, intervals.pending, intervals.group
    count = depth = passed = 0
    start = forest.roots[cut[0]]
    last = forest.ends[start]
    while start < last:
        starts[count], group[count] = start, count
        if passed < len(cut) and start == cut[passed]:
            group[count] = _REMOVED
            pending[2 * depth], pending[2 * depth + 1] = start, start + 1
            depth, passed = depth + 1, passed + 1
        count += 1
        end = last
        while depth:
            parent, child = pending[2 * depth - 2], pending[2 * depth - 1]
            if child > start:
                end = child
                break
            if child == forest.ends[parent]:
                depth -= 1
            else:
                pending[2 * depth - 1] = forest.ends[child] if parent == cut[0] else forest.run_ends[child]
        start = min(end, cut[passed]) if passed < len(cut) else end
    starts[count] = last
    return count


@inlined
def _join(forest: Forest, intervals: _Intervals, count: int) -> int:
    """Unite the intervals of each piece. Returns the longest one, which stays a root.

    An interval that has joined it looks no further: any link that matters is also seen from its other end.
    """
    starts, _, group, size, touched, _ = intervals
    main = 0
    for own in range(count):
        size[own], touched[own] = 0 if group[own] == _REMOVED else starts[own + 1] - starts[own], 0
        main = own if size[own] > size[main] else main
    for own in range(count):
        if group[own] == _REMOVED:
            continue
        first_arc, last_arc = forest.offsets[starts[own]], forest.offsets[starts[own + 1]]
        root, other = find_root(group, own), -1
        while root != main:
            other += 1
            while other < count and (group[other] == _REMOVED or other == own):
                other += 1
            head = NONE if other == count else successor(forest.heads, first_arc, last_arc, starts[other])
            if head == NONE:
                break
            other = _interval_of(intervals, count, head)
            met = root if group[other] == _REMOVED else find_root(group, other)
            if met != root:
                group[root] = met
                size[met] += size[root]
                root = met
    return main


@inlined
def _interval_of(intervals: _Intervals, count: int, node: int) -> int:
    return as_int(np.searchsorted(intervals.starts[:count], node + 1) - 1)


@inlined
def _count_touched(
    forest: Forest, cut: Int32s, intervals: _Intervals, count: int, main: int, least_side: int
) -> bool:
    """Count for each piece how many of the cut's nodes it touches, up to the first that it misses.

    Returns False once too little is left beside the main piece. The node of least degree shows that soonest.
    """
    starts, _, group, size, touched, witness = intervals
    offsets, heads, lightest = forest.offsets, forest.heads.numbers, 0
    for place, node in enumerate(cut):
        if offsets[node + 1] - offsets[node] < offsets[cut[lightest] + 1] - offsets[cut[lightest]]:
            lightest = place
    for turn in range(len(cut)):
        node, beside_main = cut[(lightest + turn) % len(cut)], 0
        arc, last_arc = offsets[node], offsets[node + 1]
        while arc < last_arc:
            own = _interval_of(intervals, count, heads[arc])
            if group[own] != _REMOVED:
                root = find_root(group, own)
                if touched[root] == turn:
                    touched[root], witness[root] = turn + 1, heads[arc]
                    beside_main += 0 if root == main else size[root]
            arc += np.searchsorted(heads[arc:last_arc], starts[own + 1])
        if beside_main < least_side:
            return False
    return True


@inlined
def _weigh(forest: Forest, intervals: _Intervals, count: int, cut_size: int, side: Int64s) -> None:
    total, largest, in_largest, in_another = 0, 0, -1, -1
    for root in range(count):
        if intervals.touched[root] == cut_size:
            size, witness = intervals.size[root], forest.nodes[intervals.witness[root]]
            total += size
            if size > largest or (size == largest and witness < in_largest):
                largest, in_largest, in_another = size, witness, in_largest
            else:
                in_another = witness
    if largest < total - largest:
        side[SIDE_SIZE], side[INSIDE], side[OUTSIDE] = largest, in_largest, in_another
    else:
        side[SIDE_SIZE], side[INSIDE], side[OUTSIDE] = total - largest, in_another, in_largest
