"""The DAG on which both deterministic methods cut arcs."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from mincut.algorithms.abboud.links import ordinals_or_all, useful_links
from mincut.algorithms.abboud.order import topological_order
from mincut.algorithms.abboud.solution import Witness
from mincut.algorithms.arrays import Int32s, Int64s


@dataclass(frozen=True, eq=False)
class Dag:
    """Vertices are numbered in topological order, and arcs by rising tail.

    A node is entered at one vertex and left from another. For link cuts the two are the same; for node
    cuts an arc joins them, with -1 in `links`. Nodes that no useful link touches have the vertex -1.
    """

    vertex_count: int
    tails: Int64s
    heads: Int64s
    links: Int64s
    entries: Int64s
    exits: Int64s
    sources: Int32s
    targets: Int32s
    link_tails: Int32s
    link_heads: Int32s
    nodes: Int32s
    is_split: bool

    def bound(self, k: int) -> int:
        """The largest cut to look for: below k, and no pair needs more than the arcs at one of its ends."""
        degrees = (int(np.bincount(ends).max(initial=0)) for ends in (self.tails, self.heads))
        return min(k - 1, *degrees)

    def witness(self, arcs: Int64s, source: int, target: int) -> Witness:
        """A minimum cut in the input's terms. In a node cut, a link gives way to one of its ends."""
        if not self.is_split:
            return Witness(np.sort(self.links[arcs]), np.zeros(0, np.int32))
        tails, heads = self.nodes[self.tails[arcs]], self.nodes[self.heads[arcs]]
        nodes = np.where(heads == target, tails, heads)
        direct = np.flatnonzero((self.link_tails == source) & (self.link_heads == target))
        return Witness(direct, np.sort(nodes[nodes != source]))


def refuse_cycles(node_count: int, tails: Int32s, heads: Int32s, name: Callable[[int], str]) -> None:
    """Refuse as `make_dag` would, but with the cycle's nodes as users know them."""
    topological_order(node_count, tails, heads, name)


def make_dag(
    node_count: int, tails: Int32s, heads: Int32s, cut: str, sources: Int32s | None, targets: Int32s | None
) -> Dag:
    sources, targets = ordinals_or_all(node_count, sources), ordinals_or_all(node_count, targets)
    links = useful_links(node_count, tails, heads, cut, sources, targets)
    is_touched = np.zeros(node_count, bool)
    is_touched[tails[links]] = is_touched[heads[links]] = True
    order = topological_order(node_count, tails, heads).astype(np.int32)
    order = order[is_touched[order]]
    is_split = cut == "nodes"
    copies = 2 if is_split else 1
    entries, exits = np.full((2, node_count), -1)
    entries[order] = copies * np.arange(len(order))
    exits[order] = entries[order] + copies - 1
    arcs = np.array([exits[tails[links]], entries[heads[links]], links])
    if is_split:
        arcs = np.c_[arcs, [entries[order], exits[order], np.full(len(order), -1)]]
    arc_tails, arc_heads, links = np.ascontiguousarray(arcs[:, np.argsort(arcs[0], kind="stable")])
    nodes = np.repeat(order, copies)
    return Dag(
        len(nodes),
        arc_tails,
        arc_heads,
        links,
        entries,
        exits,
        sources,
        targets,
        tails,
        heads,
        nodes,
        is_split,
    )
