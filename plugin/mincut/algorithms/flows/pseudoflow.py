"""Hochbaum's pseudoflow method, highest label first, with gaps and global relabelling.

Nodes hold excesses and deficits. They form a forest in which only roots hold either. A tree with an excess
*merges*: it hangs itself from a node with a lower label, and pushes the excess towards that node's root.
Where an arc is too narrow, the tree splits, and the rest of the excess has a root of its own. So a tree
remembers a way, which push-relabel would have to find again for each push.

Three things hold throughout: deficits have label 0, a residual arc descends by at most one label, and no
child has a lower label than its parent. There are O(nm) mergers, of O(n) steps each.

Sources: Hochbaum, "The pseudoflow algorithm: a new algorithm for the maximum-flow problem"; Chandran and
Hochbaum, "A computational study of the pseudoflow and push-relabel algorithms for the maximum flow problem".
"""

from typing import NamedTuple

import numpy as np

from mincut.algorithms.common.arrays import Indices, Int64s, as_int
from mincut.algorithms.flows.network import Network
from mincut.algorithms.runtime.control import stopped
from mincut.algorithms.runtime.jit import inlined, kernel, subroutine

# A relabelling costs about as much as scanning this many arcs, besides its own.
_RELABEL_COST = 12
# Labels rise by one at a time, so a long chain could take quadratic time to turn round. They are therefore
# made exact whenever relabelling has cost this many scans of the network.
_PATIENCE = 8
# That comes this many times sooner if no merger was found meanwhile, as when a chain is shut in.
_IMPATIENCE = 16
_NO_ARC = -1


class _Forest(NamedTuple):
    """Node n stands for none. `to_parent` is the arc that a push to the parent fills."""

    parent: Indices
    to_parent: Indices
    first_child: Indices
    next_sibling: Indices
    previous_sibling: Indices


class _Labels(NamedTuple):
    """Label n marks a node that reaches no deficit. The roots with an excess wait in a queue for each label.

    `current` is the first of a node's arcs that may still lead one label down.
    """

    label: Indices
    current: Indices
    population: Indices
    first_waiting: Indices
    last_waiting: Indices
    next_waiting: Indices
    pending: Indices


def drain(
    network: Network, residual: Int64s, excess: Int64s, signal: Int64s, all_arrives: bool = False
) -> None:
    """Move excess to deficits, which are negative excesses, until no residual path joins the two.

    What is left over must search all that it reaches before it gives up. So the scarcer of the two does
    the searching: if that is the deficits, they travel, against the arcs.

    The first labels are exact only as far as the nearest excess, so that trees grow large early and a flow
    between near nodes searches little. If it is known that `all_arrives`, exact ones for all are quicker.
    """
    none = len(excess)
    forest = _Forest(*np.full((len(_Forest._fields), none + 1), none, np.uint32))
    labels = _Labels(*np.empty((len(_Labels._fields), none + 1), np.uint32))
    backwards = bool(excess.sum() > 0)
    if backwards:
        np.negative(excess, out=excess)
    sought = int(np.count_nonzero(excess > 0)) if all_arrives else 1
    patience = _PATIENCE * (_RELABEL_COST * none + len(residual))
    _drain(network, residual, excess, backwards, forest, labels, sought, patience, signal)
    if backwards:
        np.negative(excess, out=excess)


@kernel(allocates=False)
def _drain(
    network: Network,
    residual: Int64s,
    excess: Int64s,
    backwards: bool,
    forest: _Forest,
    labels: _Labels,
    sought: int,
    patience: int,
    signal: Int64s,
) -> None:
    none = len(excess)
    deficits = work = work_at_merger = 0
    for node in range(none):
        deficits += excess[node] < 0
    highest = _relabel_all(network, residual, excess, backwards, forest, labels, sought)
    while deficits and highest >= 0 and not stopped(signal):
        root = labels.first_waiting[highest]
        if root == none:
            highest -= 1
            continue
        labels.first_waiting[highest] = labels.next_waiting[root]
        if highest > 0 and labels.population[highest - 1] == 0:
            # A gap: no path to a deficit can skip a label.
            _give_up(forest, labels, root)
            continue
        node, arc, cost = _find_merger(network, residual, backwards, forest, labels, root)
        if arc != _NO_ARC:
            _hang(network, forest, node, network.head[arc], network.reverse[arc] if backwards else arc)
            highest, has_filled = _push(network, residual, excess, forest, labels, root, highest)
            deficits -= has_filled
            work_at_merger = work + cost
        elif highest + 1 < none:
            highest = _enqueue(labels, root, highest)
        work += cost
        if work > patience or _IMPATIENCE * (work - work_at_merger) > patience:
            highest = _relabel_all(network, residual, excess, backwards, forest, labels, none)
            work = work_at_merger = 0


@inlined
def _find_merger(
    network: Network, residual: Int64s, backwards: bool, forest: _Forest, labels: _Labels, root: int
) -> tuple[int, int, int]:
    """Search the nodes of a tree that have its root's label, depth first, for an arc one label down.

    A node that has none is relabelled after its children. Returns the node, its arc and the work done.
    """
    first, head, reverse, _ = network
    label, none = labels.label, len(labels.label) - 1
    node, level, work = as_int(root), as_int(label[root]), 0
    while True:
        for arc in range(labels.current[node], first[node + 1]):
            if label[head[arc]] == level - 1 and residual[reverse[arc] if backwards else arc] > 0:
                labels.current[node] = arc
                return node, as_int(arc), work
        labels.current[node] = first[node + 1]
        child = forest.first_child[node]
        while True:
            while child != none and label[child] != level:
                child = forest.next_sibling[child]
            if child != none:
                break
            label[node], labels.current[node] = level + 1, first[node]
            labels.population[level] -= 1
            labels.population[level + 1] += 1
            work += _RELABEL_COST + as_int(first[node + 1] - first[node])
            if node == root:
                return node, _NO_ARC, work
            node, child = as_int(forest.parent[node]), forest.next_sibling[node]
        node = as_int(child)


@inlined
def _hang(network: Network, forest: _Forest, node: int, parent: int, arc: int) -> None:
    """Hang a node's whole tree from a new parent, by turning round the path to its old root."""
    none = len(forest.parent) - 1
    while True:
        old_parent, old_arc = forest.parent[node], forest.to_parent[node]
        if old_parent != none:
            _detach(forest, node)
        sibling = forest.first_child[parent]
        forest.parent[node], forest.to_parent[node] = parent, arc
        forest.next_sibling[node], forest.previous_sibling[node] = sibling, none
        forest.first_child[parent] = forest.previous_sibling[sibling] = node
        if old_parent == none:
            return
        node, parent, arc = old_parent, node, network.reverse[old_arc]


@inlined
def _detach(forest: _Forest, node: int) -> None:
    none = len(forest.parent) - 1
    before, after = forest.previous_sibling[node], forest.next_sibling[node]
    if before == none:
        forest.first_child[forest.parent[node]] = after
    else:
        forest.next_sibling[before] = after
    forest.previous_sibling[after], forest.parent[node] = before, none


@inlined
def _push(
    network: Network,
    residual: Int64s,
    excess: Int64s,
    forest: _Forest,
    labels: _Labels,
    node: int,
    highest: int,
) -> tuple[int, bool]:
    """Push an excess to its root. Returns the highest waiting label, and whether a deficit is filled."""
    none = len(excess)
    amount, excess[node] = excess[node], 0
    while amount > 0 and forest.parent[node] != none:
        parent, arc = forest.parent[node], forest.to_parent[node]
        if residual[arc] < amount:
            amount, excess[node] = residual[arc], amount - residual[arc]
            _detach(forest, node)
            highest = _enqueue(labels, node, highest)
        residual[arc] -= amount
        residual[network.reverse[arc]] += amount
        node = parent
    before = excess[node]
    excess[node] += amount
    if before <= 0 < excess[node]:
        highest = _enqueue(labels, node, highest)
    return highest, before < 0 <= excess[node]


@inlined
def _enqueue(labels: _Labels, root: int, highest: int) -> int:
    """Returns the highest label at which a root may now wait.

    Far from the deficits a root waits its turn, so that excesses gather and travel together. Beside them
    that gains nothing, and it goes first, while its surroundings are still in the processor's cache.
    """
    level, none = as_int(labels.label[root]), len(labels.label) - 1
    if labels.first_waiting[level] == none:
        labels.first_waiting[level] = labels.last_waiting[level] = root
        labels.next_waiting[root] = none
    elif level <= 1:
        labels.first_waiting[level], labels.next_waiting[root] = root, labels.first_waiting[level]
    else:
        labels.next_waiting[labels.last_waiting[level]], labels.next_waiting[root] = root, none
        labels.last_waiting[level] = root
    return max(highest, level)


@subroutine
def _give_up(forest: _Forest, labels: _Labels, root: int) -> None:
    """Mark a whole tree as reaching no deficit."""
    none = len(forest.parent) - 1
    labels.pending[0], count = root, 1
    while count:
        count -= 1
        node = labels.pending[count]
        if labels.label[node] != none:
            labels.population[labels.label[node]] -= 1
            labels.label[node] = none
        child = forest.first_child[node]
        while child != none:
            labels.pending[count] = child
            count += 1
            child = forest.next_sibling[child]


@subroutine
def _relabel_all(
    network: Network,
    residual: Int64s,
    excess: Int64s,
    backwards: bool,
    forest: _Forest,
    labels: _Labels,
    sought: int,
) -> int:
    """Label each node with its distance to a deficit. Returns the highest waiting label, or -1.

    Distances count only as far as the nearest `sought` excesses. All further nodes get the last one's label.
    """
    first, head, reverse, _ = network
    label, queue, none = labels.label, labels.pending, len(excess)
    done = count = 0
    for node in range(none):
        label[node], labels.first_waiting[node], labels.population[node] = none, none, 0
        if excess[node] < 0:
            label[node], queue[count] = 0, node
            count += 1
    furthest = none
    while done < count and furthest == none:
        node = queue[done]
        done += 1
        for arc in range(first[node], first[node + 1]):
            other = head[arc]
            if label[other] == none and residual[arc if backwards else reverse[arc]] > 0:
                label[other], queue[count] = label[node] + 1, other
                count += 1
                sought -= excess[other] > 0
                if sought == 0:
                    furthest = as_int(label[other])
    highest = -1
    for node in range(none - 1, -1, -1):
        label[node], labels.current[node] = min(label[node], furthest), first[node]
        if label[node] != none:
            labels.population[label[node]] += 1
            if excess[node] > 0:
                highest = _enqueue(labels, node, highest)
        if forest.parent[node] != none and label[node] < label[forest.parent[node]]:
            _detach(forest, node)
    return highest
