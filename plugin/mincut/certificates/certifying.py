"""Certifies answers about a projection, and refuses those that are wrong."""

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from mincut.algorithms.common.arrays import Int32s
from mincut.algorithms.proofs.workers import Workers
from mincut.certificates.subject import in_order_of_names, subject_of
from mincut.certificates.writing import Record, pairs_certificate, tree_certificate
from mincut.certificates.writing_reinforced import reinforced_certificate
from mincut.errors import InputError
from mincut.graph.cap import Cap
from mincut.graph.projection import Projection
from mincut.graph.scale import Number
from mincut.indexes.gomory_hu.oracle import TreeOracle
from mincut.indexes.gomory_hu.verification import read_own_tree, read_tree, verify_tree
from mincut.indexes.index import kind_and_oracle
from mincut.indexes.oracle import Oracle
from mincut.indexes.pairs.table_verification import read_table
from mincut.indexes.reinforced.oracle import ReinforcedOracle
from mincut.indexes.reinforced.verification import prove_reinforced
from mincut.indexes.verification.graphs import find_nodes, renumbered
from mincut.indexes.verification.problems import Problems

if TYPE_CHECKING:
    import networkx as nx

Pairs = Iterable[tuple[Hashable, Hashable]]


def certify_index(graph: Projection, index: Any, pairs: Pairs | None, workers: Workers) -> Record:
    """Two kinds have a proof of their own for all pairs. Otherwise each pair gets a flow and a cut."""
    _, oracle = kind_and_oracle(index)
    k = oracle.cap.k
    if pairs is not None:
        rows = [(*pair, index.value(*pair)) for pair in pairs]
        table = pd.DataFrame(rows, columns=["source", "target", "value"], dtype=object)
        return certify_table(graph, table, k, workers)
    match oracle:
        case TreeOracle():
            return certify_tree(graph, oracle, k, workers)
        case ReinforcedOracle():
            return _certify_reinforced(graph, oracle, workers)
        case _:
            return certify_table(graph, index.to_pandas(), k, workers)


def certify_tree(
    graph: Projection, tree: "Oracle | nx.Graph[Any]", k: Number | None, workers: Workers
) -> Record:
    projection = in_order_of_names(graph)
    problems = Problems(projection)
    if isinstance(tree, Oracle):
        claim = read_own_tree(projection, tree, problems)
    else:
        claim = read_tree(projection, tree, k, problems)
    if not verify_tree(projection, claim, problems, workers) or claim is None:
        raise _wrong(problems)
    threads = Workers(workers.concurrency).thread_count()
    return tree_certificate(projection, subject_of(projection), claim.tree, claim.claims.cap.units, threads)


def _certify_reinforced(graph: Projection, oracle: ReinforcedOracle, workers: Workers) -> Record:
    problems, ids = Problems(graph), oracle.projection.ids
    if (projection := renumbered(graph, ids, problems)) is None:
        raise _wrong(problems)
    problems = Problems(projection)
    if (proof := prove_reinforced(projection, oracle, problems, workers)) is None:
        raise _wrong(problems)
    named = in_order_of_names(projection)
    return reinforced_certificate(proof, subject_of(named), find_nodes(named, ids.array, problems))


def certify_table(graph: Projection, table: pd.DataFrame, k: Number | None, workers: Workers) -> Record:
    projection = in_order_of_names(graph)
    problems = Problems(projection)
    if (read := read_table(projection, table, k, problems)) is None:
        raise _wrong(problems)
    pairs, claims = np.column_stack(read[:2]), read.claims
    certificate, values = pairs_certificate(
        projection, subject_of(projection), pairs, claims.cap.units, workers
    )
    for row in np.flatnonzero(claims.differ_from(values))[: problems.room].tolist():
        problems.add_pair(pairs[row, 0], pairs[row, 1], claims.mismatch(row, values[row]))
    if problems:
        raise _wrong(problems)
    return certificate


def certify_pairs(graph: Projection, pairs: Pairs, k: Number | None, workers: Workers) -> Record:
    projection = in_order_of_names(graph)
    ordinals: Int32s = np.array([projection.ids.pair(*pair) for pair in pairs], np.int32).reshape(-1, 2)
    cap = Cap(projection.scale, k).units
    return pairs_certificate(projection, subject_of(projection), ordinals, cap, workers)[0]


def _wrong(problems: Problems) -> InputError:
    first = problems.conclude().problems[0]
    return InputError(f"These answers are wrong for this graph, so no certificate was written. {first}")
