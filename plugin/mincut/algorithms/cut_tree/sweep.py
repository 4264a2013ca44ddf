"""The cut tree by sweeps.

A sweep visits a part's nodes in order, and cuts each from the root by its smallest minimum cut. Such
sides nest, so they divide the part as a series of Gomory-Hu steps would. A visited node becomes a sink
for later flows, which therefore stay short. Nodes inside a side wait for the next round.

Where a side would hold over half of the part, the root's smallest side is cut off instead and the
visited node becomes the root. Earlier sides stay smallest minimum cuts to the new root, or fall within
the old root's side. So parts halve, and there are at most about log n rounds.

The smallest side does not depend on which sinks a flow used. Threads may therefore scout ahead in any
order, and the division, made afterwards in visiting order, is the same as without them.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mincut.algorithms.arrays import INFINITE, Int32s, Int64s
from mincut.algorithms.control import advance, stopped
from mincut.algorithms.cut_tree.crew import Crew
from mincut.algorithms.cut_tree.flow import Flow, isolate, make_flow
from mincut.algorithms.cut_tree.parts import Division, Parts, make_division
from mincut.algorithms.jit import kernel

# Below this many arcs, waking a thread costs more than it saves.
SHARED_ARCS = 30_000


class _Findings(NamedTuple):
    """What scouts found. A node's side is sides[start:start+abs(size)], as `isolate` gave it."""

    size: Int32s
    start: Int64s
    sides: Int32s
    # The earliest node known to have this one in its side.
    covered_by: Int32s
    # The earliest node known to replace the root. Findings beyond it are void.
    limit: Int64s


def sweep(parts: Parts, cap: int, crew: Crew) -> Division:
    """Divide every part, so that its root is left with no other node of the graph."""
    network, bounds = parts.network, parts.bounds
    node_count = len(parts.identity)
    division = make_division(node_count)
    roots = bounds[:-1].copy()
    threads = crew.size if len(network.head) >= SHARED_ARCS else 1
    findings = _make_findings(node_count, threads if threads > 1 else 0)
    if threads == 1:
        flow = make_flow(network, parts.level, crew.signal)
        _sweep_parts(parts, flow, findings, division, roots, 0, len(roots), cap)
        return division

    flows = crew.each(lambda _: make_flow(network, parts.level, crew.signal))
    arcs = network.first[bounds]
    large = np.diff(arcs) >= max(SHARED_ARCS, arcs[-1] // (2 * threads))
    for part in np.flatnonzero(large):
        _sweep_with_scouts(parts, flows, findings, division, roots, int(part), cap, crew)
    # A finished part is passed over, so the batches need not avoid the large ones.
    batches = np.unique(np.searchsorted(arcs[:-1], np.linspace(0, arcs[-1] + 1, 8 * threads)))
    pending = zip(batches[:-1].tolist(), batches[1:].tolist(), strict=True)

    def sweep_batches(thread: int) -> None:
        for first, stop in crew.share(pending):
            _sweep_parts(parts, flows[thread], findings, division, roots, first, stop, cap)

    if not large.all():
        crew.each(sweep_batches)
    return division


def _make_findings(node_count: int, scouts: int) -> _Findings:
    return _Findings(
        np.zeros(node_count, np.int32),
        np.empty(node_count, np.int64),
        np.empty(2 * node_count * scouts, np.int32),
        np.empty(node_count, np.int32),
        np.zeros(1, np.int64),
    )


def _sweep_with_scouts(
    parts: Parts,
    flows: list[Flow],
    findings: _Findings,
    division: Division,
    roots: Int32s,
    part: int,
    cap: int,
    crew: Crew,
) -> None:
    start, stop = parts.bounds[part : part + 2].tolist()
    room = len(findings.sides) // len(flows)
    # With levels of its own, a scout never sees a node turn into a sink in the middle of a flow.
    scouts = [flow._replace(level=np.empty_like(flow.level)) for flow in flows]

    def scout(thread: int) -> None:
        flow, used = scouts[thread], thread * room
        flow.level[start:stop] = levels
        for first, last in crew.share(blocks):
            if first > findings.limit[0]:
                return
            used = _scout(parts, flow, findings, division, part, first, last, cap, used, (thread + 1) * room)

    position = start + 1
    while position < stop and not stopped(crew.signal):
        findings.covered_by[position:stop] = findings.limit[0] = stop
        levels, blocks = parts.level[start:stop].copy(), _blocks(start, position, stop)
        crew.each(scout)
        position = _visit(parts, flows[0], findings, division, roots, part, position, cap)
        findings.size[position:stop] = 0


def _blocks(start: int, position: int, stop: int) -> Iterator[tuple[int, int]]:
    """Early flows are long, and gain most from each other's levels, so blocks begin small."""
    while position < stop:
        following = min(position + 1 + (position - start) // 16, stop)
        yield position, following
        position = following


@kernel(allocates=False)
def _scout(
    parts: Parts,
    flow: Flow,
    findings: _Findings,
    division: Division,
    part: int,
    first: int,
    last: int,
    cap: int,
    used: int,
    room: int,
) -> int:
    """Find the sides of the nodes first..last-1, and keep them in findings.sides[used:room] if they fit."""
    start, stop = np.int64(parts.bounds[part]), np.int64(parts.bounds[part + 1])
    for node in range(start, first):
        flow.level[node] = parts.level[node]
    for node in range(first, last):
        if node > findings.limit[0] or stopped(flow.signal):
            break
        if parts.identity[node] < 0 or division.holder[node] >= 0 or findings.covered_by[node] < node:
            continue
        value, size = isolate(parts.network, flow, node, cap, start, stop)
        if size < 0:
            findings.limit[0] = min(findings.limit[0], node)
        flow.level[node] = parts.level[node] = value
        if size == 1:
            findings.size[node] = 1
        elif used + abs(size) <= room:
            findings.size[node], findings.start[node] = size, used
            for position in range(abs(size)):
                member = flow.side[position]
                findings.sides[used + position] = member
                findings.covered_by[member] = min(findings.covered_by[member], node)
            used += abs(size)
        if size < 0:
            break
    return used


@kernel(allocates=False)
def _sweep_parts(
    parts: Parts,
    flow: Flow,
    findings: _Findings,
    division: Division,
    roots: Int32s,
    first: int,
    stop: int,
    cap: int,
) -> None:
    for part in range(first, stop):
        position = np.int64(parts.bounds[part] + 1)
        while not division.size[roots[part]] and not stopped(flow.signal):
            position = _visit(parts, flow, findings, division, roots, part, position, cap)


@kernel(allocates=False)
def _visit(
    parts: Parts,
    flow: Flow,
    findings: _Findings,
    division: Division,
    roots: Int32s,
    part: int,
    position: int,
    cap: int,
) -> int:
    """Divide a part from `position` on, until it ends or its root changes. Returns where to go on."""
    start, stop = np.int64(parts.bounds[part]), np.int64(parts.bounds[part + 1])
    for node in range(position, stop):
        if parts.identity[node] < 0 or division.holder[node] >= 0:
            continue
        value, size = parts.level[node], np.int64(findings.size[node])
        if not size:
            value, size = isolate(parts.network, flow, node, cap, start, stop)
            if stopped(flow.signal):
                return stop
        elif size == 1:
            flow.side[0] = node
        else:
            for member in range(abs(size)):
                flow.side[member] = findings.sides[findings.start[node] + member]
        advance(flow.signal, 1)
        if size > 0:
            parts.level[node] = value
            _cut_off(parts, flow, division, node, value, size)
            continue
        for member in range(-size):
            parts.level[flow.side[member]] = min(parts.level[flow.side[member]], value)
        _cut_off(parts, flow, division, roots[part], value, -size)
        roots[part], parts.level[node] = node, INFINITE
        if node + 1 < stop:
            return node + 1

    for node in range(start, stop):
        if division.holder[node] < 0 and node != roots[part]:
            division.holder[node] = roots[part]
    division.size[roots[part]] = stop - start
    return stop


@kernel(allocates=False, inline=True)
def _cut_off(parts: Parts, flow: Flow, division: Division, leader: int, value: int, size: int) -> None:
    division.weight[leader], division.size[leader] = value, size
    unfinished = False
    for position in range(size):
        member = flow.side[position]
        if member != leader and division.holder[member] < 0:
            division.holder[member] = leader
            unfinished |= parts.identity[member] >= 0 and not division.size[member]
    if unfinished:
        for position in range(size):
            division.unfinished[flow.side[position]] = True
