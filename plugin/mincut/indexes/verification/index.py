"""Verifies an index of any kind."""

from dataclasses import replace

from mincut.algorithms.proofs.workers import Workers
from mincut.errors import InputError
from mincut.indexes.base import Index
from mincut.indexes.bounded import BoundedIndex
from mincut.indexes.projection import Projection
from mincut.indexes.tree import CutTree
from mincut.indexes.verification.graphs import is_same_graph, renumbered
from mincut.indexes.verification.pair_index import verify_pair_index
from mincut.indexes.verification.report import Problems, Verification
from mincut.indexes.verification.tree import read_own_tree, verify_tree


def verify_index(graph: Projection, index: Index, workers: Workers) -> Verification:
    """The graph need not be the one that the index was built from, nor list its nodes in that order."""
    problems = Problems(graph)
    projection = renumbered(graph, index._ids, problems)
    if projection is None:
        return replace(problems.conclude(), stale=True)
    if isinstance(index, CutTree):
        verification = verify_tree(
            projection, read_own_tree(projection, index), Problems(projection), workers
        )
    elif isinstance(index, BoundedIndex):
        verification = verify_pair_index(projection, index, workers)
    else:
        raise InputError(f"A {type(index).__name__} is no kind of index that mincut can verify.")
    return replace(verification, stale=not is_same_graph(projection, index._projection))
