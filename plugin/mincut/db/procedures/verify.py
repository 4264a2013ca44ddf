"""Proves a stored index right, and says whether its graph has changed."""

from typing import NamedTuple

from mincut.algorithms.proofs.workers import Workers
from mincut.db.hosts.base import Host
from mincut.db.procedures.declaration import procedure
from mincut.db.store.catalog import open_afresh
from mincut.db.store.header import BrokenIndex, Header, StaleIndex, find_header
from mincut.db.store.snapshot import Snapshot
from mincut.db.store.staleness import read_as_built
from mincut.db.store.tracked import Tracked
from mincut.db.subgraph.budget import admit_size, allowed_threads
from mincut.db.subgraph.pull import Pulled
from mincut.db.subgraph.scope import find_scope
from mincut.indexes.verification.index import peak_bytes, verify_index
from mincut.indexes.verification.problems import Verification


class Verified(NamedTuple):
    ok: bool
    # Null if the index is so broken that its graph cannot be told from one of the same size.
    stale: bool | None
    problems: list[str]
    proved: str


@procedure("verify")
def verify(host: Host, name: str) -> Verified:
    """Proves every answer of an index right for the graph as it is now, or names pairs that are wrong."""
    try:
        opened = open_afresh(host, name)
    except BrokenIndex as broken:
        return Verified(False, _is_resized(host, find_header(host, name)) or None, [str(broken)], "")
    threads = allowed_threads(host, opened.config.concurrency)
    size = find_scope(host, opened.config, strict=False).size(host)
    admit_size(
        host, size, lambda size: peak_bytes(size.nodes, size.relationships, opened.config.cut, threads)
    )
    workers = Workers(threads, host.allowance.client())
    if isinstance(opened, Tracked):
        return _verify_tracked(host, opened, workers)
    assert isinstance(opened, Snapshot)
    problems = []
    graph: Pulled | None
    try:
        graph, stale = opened.graph(host), False
    except StaleIndex as change:
        graph, stale = _current_graph(host, opened.header), True
        problems.append(str(change))
    if not opened.is_unedited:
        problems.append(str(BrokenIndex(name, "its stored values were edited")))
    found = _examine(opened, graph, workers)
    return Verified(
        not problems and found.ok, stale, problems + found.problems, "" if problems else found.proved
    )


def _verify_tracked(host: Host, tracked: Tracked, workers: Workers) -> Verified:
    """Proves the answers that are kept, repairs and all, and compares their graph with a new reading."""
    if tracked.tracker.has_drifted(host):
        problem = (
            "The graph that mincut kept differs from the database. Call "
            f"mincut.refresh({tracked.header.name!r})."
        )
        return Verified(False, True, [problem], "")
    found = verify_index(tracked.graph.projection, tracked.kind, tracked.oracle, workers)
    return Verified(found.ok, False, found.problems, found.proved)


def _examine(opened: Snapshot, graph: Pulled | None, workers: Workers) -> Verification:
    """Finds nothing if there is no graph to read, or no index that can be asked."""
    try:
        oracle = opened.oracle
    except BrokenIndex:
        return Verification("")
    if graph is None or not (opened.is_unedited or oracle.survives_edits):
        return Verification("")
    return verify_index(graph.projection, opened.kind, oracle, workers)


def _current_graph(host: Host, header: Header) -> Pulled | None:
    """What the index's config selects now; None if that is refused."""
    try:
        return read_as_built(host, header)
    except StaleIndex:
        return None


def _is_resized(host: Host, header: Header) -> bool:
    graph = _current_graph(host, header)
    built_size: tuple[int, int] = header["nodeCount"], header["relationshipCount"]
    return graph is None or (len(graph.ids), len(graph.tails)) != built_size
