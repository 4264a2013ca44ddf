"""Rewrites a flow so that it uses few arcs.

Trabelsi, "(Almost) Ruling Out SETH Lower Bounds for All-Pairs Max-Flow", section 2.1. Both functions
change a flow in place, and keep its value.
"""

from collections import defaultdict
from itertools import pairwise

from mincut.algorithms.proofs.pairs import SparseFlow


def cancel_cycles(flow: SparseFlow) -> None:
    """Make the flow acyclic, which the bounds of Lemmas 2.6 and 2.7 presume."""
    heads = defaultdict(list)
    for tail, head in flow:
        heads[tail].append(head)
    for start in list(heads):
        # A walk by position. A node runs out of heads once no cycle can be reached from it.
        walk = {start: 0}
        while walk:
            node = next(reversed(walk))
            if not heads[node]:
                walk.popitem()
                continue
            head = heads[node][-1]
            if (node, head) not in flow or not heads[head]:
                heads[node].pop()
            elif head not in walk:
                walk[head] = len(walk)
            else:
                after_head = [walk.popitem()[0] for _ in range(len(walk) - walk[head] - 1)]
                _reroute(flow, lowered=list(pairwise([head, *reversed(after_head), head])), raised=[])


def cancel_antidirected_cycles(flow: SparseFlow) -> None:
    """Lemma 2.8: leave fewer than 2n arcs, where links are unbounded and only nodes have capacities.

    Take each node twice, as a tail v and as a head ~v. A cycle among these is anti-directed. Moving flow
    from every second arc of it to the others changes no node's load, and empties an arc. A forest remains.
    """
    parent: dict[int, int] = {}
    for tail, head in list(flow):
        _make_root(parent, tail)
        path = [~head]
        while path[-1] in parent:
            path.append(parent[path[-1]])
        if path[-1] == tail:
            cycle = [(one, ~other) if one >= 0 else (other, ~one) for one, other in pairwise([tail, *path])]
            _reroute(flow, lowered=cycle[::2], raised=cycle[1::2])
            for node, arc in zip(path, cycle[1:], strict=False):
                if arc not in flow:
                    del parent[node]
        if (tail, head) in flow:
            parent[tail] = ~head


def _make_root(parent: dict[int, int], node: int) -> None:
    above = parent.pop(node, None)
    while above is not None:
        further = parent.get(above)
        parent[above] = node
        node, above = above, further


def _reroute(flow: SparseFlow, lowered: list[tuple[int, int]], raised: list[tuple[int, int]]) -> None:
    amount = min(flow[arc] for arc in lowered)
    for arc in raised:
        flow[arc] += amount
    for arc in lowered:
        flow[arc] -= amount
        if not flow[arc]:
            del flow[arc]
