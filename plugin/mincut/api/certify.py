"""Writes and checks certificates: files that prove answers without a max-flow."""

import os
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any, get_args

import pandas as pd

from mincut.algorithms.proofs.workers import Workers
from mincut.algorithms.runtime.control import thread_count
from mincut.algorithms.runtime.tasks import Client
from mincut.api.verify import Answers, ProofOptions, is_networkx, project_as, refuse_options
from mincut.certificates.certifying import Pairs, certify_index, certify_pairs, certify_table, certify_tree
from mincut.certificates.checking import check
from mincut.certificates.format import Rejected, field, load
from mincut.certificates.writing import write
from mincut.errors import InputError
from mincut.graph.reading import GraphLike, project
from mincut.indexes.index import Index, kind_and_oracle
from mincut.indexes.verification.problems import Verification
from mincut.options.choices import CutKind
from mincut.system import check_writable, replacing


def certify(
    graph: GraphLike,
    answers: "Answers | Pairs",
    path: str | PathLike[str],
    *,
    pairs: Pairs | None = None,
    cut: CutKind | None = None,
    k: float | None = None,
    concurrency: int | None = None,
    client: Client | None = None,
    **read_options: Any,
) -> Path:
    """Write a file that proves answers to anyone who has the graph. Wrong answers are refused.

    A cut tree is proved by tree packings if every link counts 1 (Abboud, Krauthgamer and Trabelsi, "New
    Algorithms and Lower Bounds for All-Pairs Max-Flow in Undirected Graphs", section 3), and otherwise by
    flows. Pairs are proved by a cut and a succinct flow each (Trabelsi, "(Almost) Ruling Out SETH Lower
    Bounds for All-Pairs Max-Flow", section 2), and a whole reinforced index by the cuts and flows of its
    structure (Lemma 2.2). The file is gzipped JSON; `check_certificate` checks it.

    Args:
        graph: What `read` returns or takes: a file, a networkx graph or a pandas edge table.
        answers: A cut tree, ours or a networkx graph; another index; a table of source, target and value;
            or a list of pairs, whose values are then computed.
        path: The file to write, such as "grid.cert". It appears only once it is whole.
        pairs: Certify only these pairs of an index. Unset: all its pairs.
        cut, k: As for `all_pairs`. An index knows its own.
        concurrency: The threads to use, by default one a core. It never changes the file.
        client: A `dask.distributed.Client`, on whose cluster the pairs' flows then run.
        read_options: As for `read`, such as `capacity`.

    Returns:
        The path of the file.

    Raises:
        InputError: If an answer is wrong, or the file cannot be written.

    Cost:
        About that of `verify`.

    >>> import tempfile, networkx as nx
    >>> graph = nx.cycle_graph(4)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     check_certificate(graph, certify(graph, [(0, 2)], f"{folder}/ring.cert")).answers
      source target  value
    0      0      2      2
    """
    ProofOptions.of_arguments(k=k, concurrency=concurrency)
    workers, path = Workers(thread_count(concurrency), client), Path(path)
    check_writable(path)
    if isinstance(answers, Index):
        refuse_options("An index", cut=cut, k=k)
        projection = project_as(graph, answers, read_options)
        certificate = certify_index(projection, answers, None if pairs is None else _as_pairs(pairs), workers)
    elif is_networkx(answers):
        refuse_options("A cut tree", cut=None if cut == "relationships" else cut, pairs=pairs)
        certificate = certify_tree(project(graph, **read_options), answers, k, workers)
    else:
        refuse_options("A list of pairs", pairs=pairs)
        projection = project(graph, cut=cut or "relationships", **read_options)
        if isinstance(answers, pd.DataFrame) and "value" in answers.columns:
            certificate = certify_table(projection, answers, k, workers)
        else:
            certificate = certify_pairs(projection, _as_pairs(answers), k, workers)
    counts = isinstance(answers, Index) and kind_and_oracle(answers)[0].counts_links
    with replacing(path) as stream:
        write({**certificate, "counting": counts}, stream)
    return path


def check_certificate(graph: GraphLike, path: str | PathLike[str], **read_options: Any) -> Verification:
    """Accept or reject a certificate for a graph, with no max-flow and none of the solvers' code.

    The file is read as data only, and need not be trusted. It chooses the question, so read the result's
    `proved` and `answers` to see what was proved. A damaged file is rejected; a missing one is an error.

    Args:
        graph: What `read` returns or takes. The order of its nodes and links does not matter.
        path: A file that `certify` wrote.
        read_options: As for `read`, so that the graph is read as it was when certified.

    Returns:
        A `Verification`.

    Raises:
        InputError: If the graph or the file cannot be read.

    Cost:
        Passes over the graph and the certificate's flows and cuts, and no maximum flow.

    >>> import tempfile, mincut, networkx as nx
    >>> graph = nx.petersen_graph()
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = certify(graph, mincut.gomory_hu(graph), f"{folder}/petersen.cert")
    ...     print(check_certificate(graph, path))
    The certificate proves a cut tree for all 45 pairs, cutting links of the undirected graph.
    """
    if not isinstance(path, str | PathLike):
        raise InputError(
            f"Give the path of a certificate, not a {type(path).__name__}. For answers, use verify."
        )
    try:
        certificate = load(Path(path))
        cut, counts = field(certificate, "cut", str), field(certificate, "counting", bool)
        if cut not in get_args(CutKind):
            raise Rejected("The certificate is malformed: it cuts neither links nor nodes.")
    except OSError as error:
        raise InputError(f"Cannot read {path}: {os.strerror(error.errno or 0)}.") from None
    except Rejected as rejection:
        return Verification("", [str(rejection)])
    return check(project(graph, cut=cut, unit=counts, **read_options), certificate)


def _as_pairs(given: Any) -> Pairs:
    if isinstance(given, pd.DataFrame) and {"source", "target"} <= set(given.columns):
        return list(zip(given["source"].tolist(), given["target"].tolist(), strict=True))
    pairs = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    for pair in pairs:
        if isinstance(pair, str | bytes) or not hasattr(pair, "__len__") or len(pair) != 2:
            raise InputError(f"{pair!r:.60} is no pair of nodes. Give pairs as a list, such as [('a', 'b')].")
    return pairs
