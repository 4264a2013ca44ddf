"""Verifies an index of any kind."""

from dataclasses import replace
from typing import Any

from mincut.algorithms.proofs.workers import Workers
from mincut.graph.projection import Projection
from mincut.indexes.kind import Kind
from mincut.indexes.oracle import Oracle
from mincut.indexes.verification.changed_links import examine_cuts
from mincut.indexes.verification.graphs import is_same_graph, renumbered
from mincut.indexes.verification.problems import Problems, Verification
from mincut.options.choices import CutKind


def verify_index(
    graph: Projection, kind: Kind[Any, Any], oracle: Oracle, workers: Workers, *, has_links: bool = False
) -> Verification:
    """The graph need not be the one that the index was built from, nor list its nodes in that order.

    `has_links` says that the index names its cuts' links from its own graph, as one in memory does.
    """
    problems = Problems(graph)
    projection = renumbered(graph, oracle.projection.ids, problems)
    if projection is None:
        return replace(problems.conclude(), stale=True)
    verification = kind.verify(projection, oracle, workers)
    if is_same_graph(projection, oracle.projection):
        return verification
    if verification.ok and has_links and oracle.has_cuts:
        problems = Problems(projection)
        examine_cuts(projection, oracle, problems)
        verification = problems.conclude() if problems else verification
    return replace(verification, stale=True)


def peak_bytes(node_count: int, link_count: int, cut: CutKind, threads: int) -> int:
    """About the most memory that verifying takes, beside the graph and the index."""
    size = (150 + 50 * threads) * node_count + (110 + 35 * threads) * link_count
    return size if cut == "relationships" else 3 * size
