"""Proves answers right, or names a pair for which they are wrong."""

from typing import TYPE_CHECKING, Any, TypeAlias, TypeGuard

import pandas as pd

from mincut.algorithms.proofs.workers import Workers
from mincut.algorithms.runtime.control import thread_count
from mincut.algorithms.runtime.tasks import Client
from mincut.errors import InputError
from mincut.graph.ids import NodeSet
from mincut.graph.projection import Projection
from mincut.graph.reading import GraphLike, project
from mincut.indexes.config import OptionalCap
from mincut.indexes.gomory_hu.verification import read_tree, verify_tree
from mincut.indexes.index import Index, kind_and_oracle
from mincut.indexes.pairs.listing import Listing
from mincut.indexes.pairs.table_verification import verify_table
from mincut.indexes.verification.index import verify_index
from mincut.indexes.verification.problems import Problems, Verification
from mincut.options.choices import CutKind
from mincut.options.model import Config
from mincut.options.selection import Concurrency

if TYPE_CHECKING:
    import networkx as nx

Answers: TypeAlias = "Index | nx.Graph[Any] | pd.DataFrame"


class ProofOptions(Config):
    k: OptionalCap = None
    concurrency: Concurrency = None


def verify(
    graph: GraphLike,
    answers: Answers,
    *,
    cut: CutKind | None = None,
    k: float | None = None,
    sources: NodeSet | None = None,
    targets: NodeSet | None = None,
    concurrency: int | None = None,
    client: Client | None = None,
    **read_options: Any,
) -> Verification:
    """Prove every answer right for a graph, or name pairs that are answered wrongly, and say why.

    Nothing is sampled, and the flows are run by code that the solvers do not use.

    Args:
        graph: What `read` returns or takes: a file, a networkx graph or a pandas edge table.
        answers: An index of any kind; a cut tree from another tool, as a networkx graph with the edge
            attribute "weight"; or a table of source, target and value, as `all_pairs` makes it.
        cut, k, sources, targets: What a table was made with, as for `all_pairs`. Another tool's
            partial tree takes `k`. An index knows its own.
        concurrency: The threads to use, by default one a core.
        client: A `dask.distributed.Client`, on whose cluster the flows then run.
        read_options: As for `read`, such as `capacity`.

    Returns:
        A `Verification`. Wrong answers are its `problems`, and raise nothing.

    Raises:
        InputError: If the graph cannot be read, or an option contradicts the answers.

    Cost:
        For a cut tree, at most a flow for each tree link, most of them in small contracted graphs. For a
        reinforced index of the default method, about as many flows as its build. For other answers, up to
        a flow for each pair.

    >>> import mincut
    >>> lines = pd.DataFrame({"source": list("abc"), "target": list("bca"), "capacity": [5, 2, 1]})
    >>> tree = mincut.gomory_hu(lines)
    >>> verify(lines, tree).ok
    True
    >>> damaged = tree.to_networkx()
    >>> damaged["a"]["b"]["weight"] = 7
    >>> verify(lines, damaged).problems
    ["'b' and 'a': the tree gives 7, but their value is 6."]
    """
    ProofOptions.of_arguments(k=k, concurrency=concurrency)
    workers = Workers(thread_count(concurrency), client)
    if isinstance(answers, Index):
        refuse_options("An index", cut=cut, k=k, sources=sources, targets=targets)
        projection = project_as(graph, answers, read_options)
        return verify_index(projection, *kind_and_oracle(answers), workers, has_links=True)
    if isinstance(answers, pd.DataFrame):
        projection = project(graph, cut=cut or "relationships", **read_options)
        return verify_table(Listing.of_ids(projection, sources, targets, k), answers, workers)
    if not is_networkx(answers):
        raise InputError(
            f"Cannot verify a {type(answers).__name__}. Give the graph, and then an index, a networkx tree "
            "or a table of pairs. For a certificate's file, use check_certificate."
        )
    refuse_options(
        "A cut tree", cut=None if cut == "relationships" else cut, sources=sources, targets=targets
    )
    projection = project(graph, **read_options)
    problems = Problems(projection)
    return verify_tree(projection, read_tree(projection, answers, k, problems), problems, workers)


def project_as(graph: GraphLike, index: Index, read_options: dict[str, Any]) -> Projection:
    """The graph as an index of this kind sees it."""
    kind, oracle = kind_and_oracle(index)
    own = oracle.projection
    if read_options.get("directed") not in (None, own.directed):
        raise InputError(f"The index was built with directed={own.directed}. Leave `directed` out.")
    return project(graph, cut=own.cut, unit=kind.counts_links, **{**read_options, "directed": own.directed})


def is_networkx(answers: object) -> "TypeGuard[nx.Graph[Any]]":
    import networkx as nx

    return isinstance(answers, nx.Graph)


def refuse_options(subject: str, **options: object) -> None:
    if given := [name for name, value in options.items() if value is not None]:
        raise InputError(f"{subject} settles which answers it gives. Leave out {' and '.join(given)}.")
