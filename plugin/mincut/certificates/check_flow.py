"""Checks a flow, in time proportional to the arcs that it uses."""

from collections import defaultdict
from collections.abc import Callable, Container

from mincut.certificates.format import Amount, Rejected, rows


def check_flow(
    numbers: object,
    capacity: Callable[[int, int], Amount],
    pair: tuple[int, int],
    sinks: Container[int],
    demand: Amount,
) -> dict[int, int]:
    """Reject unless at least `demand` runs from the pair's first node to the sinks.

    `numbers` lists tail, head and amount for each arc. Returns how much enters each node.
    """
    carried: dict[tuple[int, int], int] = defaultdict(int)
    entering: dict[int, int] = defaultdict(int)
    surplus: dict[int, int] = defaultdict(int)
    for tail, head, amount in rows(numbers, 3):
        carried[tail, head] += amount
        if not 0 < carried[tail, head] <= capacity(tail, head):
            raise Rejected("their flow overloads a link, or uses one that the graph lacks.", *pair)
        entering[head] += amount
        surplus[head] += amount
        surplus[tail] -= amount
    if -surplus.pop(pair[0], 0) < demand:
        raise Rejected("their flow is less than their value, so their cut may not be minimum.", *pair)
    if any(left and node not in sinks for node, left in surplus.items()):
        raise Rejected("their flow is not conserved on its way.", *pair)
    return entering
