"""The cut tree of a changed graph: repaired from the old one, or built again where that is quicker."""

from functools import partial
from typing import NamedTuple

import numpy as np

from mincut.algorithms.common.adjacency import as_nodes
from mincut.algorithms.common.arrays import INFINITE, Bools, Int32s, Int64s
from mincut.algorithms.cut_tree.network import Links
from mincut.algorithms.repair.differences import Differences, differences, links_among
from mincut.algorithms.repair.repair import Budget, repair
from mincut.algorithms.repair.splitting import OpenTree, reroot
from mincut.algorithms.repair.workspace import Version, Workspace
from mincut.algorithms.runtime.control import Job, stopped
from mincut.graph.cap import Cap
from mincut.graph.change import GraphChange
from mincut.graph.ids import inverse
from mincut.graph.projection import Projection
from mincut.indexes.gomory_hu.config import TreeConfig
from mincut.indexes.gomory_hu.oracle import TreeOracle, build_tree
from mincut.indexes.gomory_hu.tree import Tree

# A build costs about as much as this many flows between two nodes of the whole graph.
_MOST_FLOWS = 100
# A tree whose graph has drifted further from its workspace gets a new one.
_MOST_EDITS = 2_000
# With this many nodes and links the budget ends a repair within a second or two, so it needs no cancelling.
# A thread of its own would make it a third slower.
_BRIEF = 1_000_000
# Of a workspace's arrays.
_BYTES_A_NODE, _BYTES_A_LINK = 200, 125


class _Nodes(NamedTuple):
    """A repair lists the old nodes and then the new ones. `place` finds each new ordinal in that list."""

    total: int
    place: Int32s
    is_gone: Bools


class _Outcome(NamedTuple):
    """Without a tree the repair has given up, but what its workspace has learnt may serve the next."""

    tree: Tree | None = None
    version: Version | None = None


def update_tree(old: TreeOracle, graph: Projection, change: GraphChange, config: TreeConfig) -> TreeOracle:
    """The cut tree of `graph`, which differs from the old tree's as `change` says."""
    tree, version = _try_repair(old, graph, change, budget_for(graph))
    return TreeOracle(graph, tree or build_tree(graph, config).tree, old.method, old.cap.k, version)


def workspace_bytes(node_count: int, link_count: int) -> int:
    """What a tree holds from its first repair on."""
    return _BYTES_A_NODE * node_count + _BYTES_A_LINK * link_count


def budget_for(graph: Projection) -> Budget:
    """About the work of a build."""
    size = graph.node_count + len(graph.tails) + 1_000
    return Budget(flows=_MOST_FLOWS, pushes=4 * size, level_pushes=32 * size)


def _try_repair(old: TreeOracle, graph: Projection, change: GraphChange, budget: Budget) -> _Outcome:
    """It gives up if it would cost more than the budget, or every link's units have changed."""
    before, cap = old.projection, Cap(graph.scale, old.cap.k).units
    is_same_unit = before.scale.has_units_of(graph.scale) and cap == old.cap.units
    if not is_same_unit or min(before.node_count, graph.node_count) < 2:
        return _Outcome()
    nodes = _match_nodes(before.node_count, graph.node_count, change)
    if (
        old.version is not None
        and old.version.ceiling == INFINITE
        and graph.capacities.max(initial=0) < INFINITE
    ):
        ceiling: int | None = INFINITE
    else:
        ceiling = _ceiling_for(before.capacities, graph.capacities)
    root = old.tree.centroid() if old.version is None else old.version.root
    if ceiling is None or nodes.is_gone[root]:
        return _Outcome()
    changes = _net_changes(before, graph, change, nodes, ceiling)
    if len(changes.tails) > budget.flows:
        return _Outcome()

    flow_cap, added = min(cap, ceiling), nodes.total - before.node_count
    tree = OpenTree(
        np.concatenate([old.tree.parent, np.full(added, old.tree.order[0], np.int32)]),
        np.concatenate([np.minimum(old.tree.weight, flow_cap), np.zeros(added, np.int64)]),
    )
    if not len(changes.tails) and change.new_ordinals is None and not added:
        return _Outcome(old.tree, old.version)
    reroot(tree, root)
    job = Job("repairing the cut tree", is_brief=nodes.total + len(graph.tails) <= _BRIEF)
    version, is_repaired = job.run(
        partial(_repair_in_workspace, old, tree, changes, ceiling, budget, job.signal)
    )
    if change.new_ordinals is not None:
        version = version._replace(number=version.number[nodes.place])
    if not is_repaired:
        return _Outcome(None, version)
    if flow_cap < cap:
        tree.weight[tree.weight >= flow_cap] = cap
    return _Outcome(Tree(*(tree if change.new_ordinals is None else _renumbered(tree, nodes))), version)


def _ceiling_for(*columns: Int64s) -> int | None:
    """What stands for infinity in flows: above every finite cut, yet safe to add up. None if nothing is."""
    if all(capacities.max(initial=0) < INFINITE for capacities in columns):
        return INFINITE
    infinite = max(int(np.count_nonzero(capacities >= INFINITE)) for capacities in columns)
    ceiling = INFINITE >> (infinite.bit_length() + 2)
    return ceiling if all(each.sum(where=each < INFINITE) < ceiling for each in columns) else None


def _make_version(
    oracle: TreeOracle, root: int, rank: Int64s, room: Int64s, ceiling: int, signal: Int64s
) -> Version:
    """The oracle's graph in a new workspace, with room for some more links at each node, and at new ones.

    The root comes first and the others by falling rank, so that each node's flow finds sinks before it.
    """
    graph = oracle.projection
    # Equal ones in their own order could lie along a path, and each flow would then run its length.
    shuffled = np.random.default_rng(0).permutation(np.delete(np.arange(graph.node_count), root))
    falling = shuffled[np.argsort(-rank[shuffled], kind="stable")]
    number = inverse(np.r_[root, falling, graph.node_count : len(room)])
    links = Links(as_nodes(graph.tails), as_nodes(graph.heads), np.minimum(graph.capacities, ceiling))
    workspace = Workspace(links, number, room, min(oracle.cap.units, ceiling), signal)
    return Version(workspace, number[: graph.node_count], graph.node_count, {}, ceiling)


def _match_nodes(old_count: int, new_count: int, change: GraphChange) -> _Nodes:
    if change.new_ordinals is None:
        return _Nodes(new_count, np.arange(new_count, dtype=np.int32), np.zeros(new_count, bool))
    place, staying = np.full(new_count, -1, np.int32), np.flatnonzero(change.new_ordinals >= 0)
    place[change.new_ordinals[staying]] = staying
    count = old_count + new_count - len(staying)
    place[place < 0] = np.arange(old_count, count)
    is_gone = np.ones(count, bool)
    is_gone[place] = False
    return _Nodes(count, place, is_gone)


def _net_changes(
    before: Projection, after: Projection, change: GraphChange, nodes: _Nodes, ceiling: int
) -> Differences:
    is_touched, was_touched = np.zeros(after.node_count, bool), np.zeros(nodes.total, bool)
    is_touched[change.touched] = was_touched[nodes.place[change.touched]] = True
    old, new = (
        links_among(before.tails, before.heads, was_touched),
        links_among(after.tails, after.heads, is_touched),
    )
    if nodes.is_gone.any():
        old = np.union1d(old, np.flatnonzero(nodes.is_gone[before.tails] | nodes.is_gone[before.heads]))
    return differences(
        Links(before.tails[old], before.heads[old], np.minimum(before.capacities[old], ceiling)),
        Links(
            nodes.place[after.tails[new]],
            nodes.place[after.heads[new]],
            np.minimum(after.capacities[new], ceiling),
        ),
    )


def _repair_in_workspace(
    old: TreeOracle, tree: OpenTree, changes: Differences, ceiling: int, budget: Budget, signal: Int64s
) -> tuple[Version, bool]:
    """Use the old tree's workspace, or a new one if that cannot hold the new graph. Tells if it succeeded."""
    known, node_count = old.version, len(tree.parent)
    is_usable = known is not None and known.ceiling == ceiling and len(known.edits) < _MOST_EDITS
    while True:
        if known is None or not is_usable:
            root = int(tree.parent.argmin())
            rank = np.where(tree.parent == root, tree.weight, 0)
            room = np.bincount(np.r_[changes.tails, changes.heads], minlength=node_count)
            known = old.version = _make_version(old, root, rank, room, ceiling, signal)
        workspace, version = known.workspace, known.changed(node_count, changes)
        with workspace.lock:
            if version is not None and workspace.is_sound and workspace.switch_to(version.edits):
                workspace.is_sound = False
                is_repaired = repair(tree, changes, workspace, version.number, budget, signal)
                workspace.is_sound = not stopped(signal)
                return version, is_repaired
        is_usable = False


def _renumbered(tree: OpenTree, nodes: _Nodes) -> OpenTree:
    """A node that is gone has lost its links, so its tree links weigh 0, and can end at the root instead."""
    root = int(tree.parent.argmin())
    ordinal = np.empty(nodes.total, np.int32)
    ordinal[nodes.place] = np.arange(len(nodes.place))
    ordinal[nodes.is_gone] = ordinal[root]
    parent = ordinal[tree.parent[nodes.place]]
    parent[ordinal[root]] = -1
    return OpenTree(parent, tree.weight[nodes.place])
