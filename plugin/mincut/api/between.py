"""One cut between two sets of nodes."""

from collections.abc import Hashable, Iterable
from numbers import Integral
from typing import Any, get_args
from weakref import WeakKeyDictionary

import numpy as np

from mincut.algorithms.common.arrays import Int64s
from mincut.algorithms.flows.maximum import Solver
from mincut.cuts.between import Separation, SetCut
from mincut.errors import InputError, check_choice, warn
from mincut.graph.ids import NodeSet
from mincut.graph.links import links_between
from mincut.graph.projection import Projection
from mincut.graph.reading import Graph, GraphLike, project
from mincut.options.choices import CutKind, Nearest

# What-if questions come in series, and preparing a graph can take longer than a flow in it.
_kept: WeakKeyDictionary[Graph, dict[CutKind, tuple[Projection, Solver]]] = WeakKeyDictionary()


def between(
    graph: GraphLike,
    sources: NodeSet,
    targets: NodeSet,
    *,
    cut: CutKind = "relationships",
    nearest: Nearest = "sources",
    without_nodes: NodeSet = (),
    without_relationships: Iterable[tuple[Hashable, Hashable] | int] = (),
    **read_options: Any,
) -> Separation:
    """Find the lightest cut that separates all sources from all targets, and the paths that prove it.

    Args:
        graph: What `read` returns or takes: a file, a networkx graph or a pandas edge table.
        sources, targets: A node or several each. They must not overlap, and are never cut themselves.
        cut: What may be cut: "relationships", "nodes" or "both".
        nearest: Of equally light cuts, take the one nearest the "sources" or the "targets".
        without_nodes: Nodes that have failed already.
        without_relationships: Links that have failed already. A pair of ends means every link from one to
            the other; a number means that row of the graph's `to_pandas()` alone.
        read_options: As for `read`, such as `capacity`, `node_capacity` and `directed`.

    Returns:
        A `Separation`.

    Raises:
        InputError: If a set is empty, the sets overlap, or a node or link is not in the graph.

    Cost:
        One maximum flow, by Hochbaum's pseudoflow method. A `Graph` keeps its flow network for the next call.

    >>> import pandas as pd
    >>> lines = pd.DataFrame({"source": list("aabc"), "target": list("bcdd"), "mva": [5, 1, 2, 9]})
    >>> found = between(lines, ["a"], ["d"], capacity="mva")
    >>> found.value, found.relationships
    (3, [('a', 'c'), ('b', 'd')])
    >>> found.paths, found.flows
    ([['a', 'b', 'd'], ['a', 'c', 'd']], [2, 1])
    >>> between(lines, "a", "d", capacity="mva", without_nodes=["b"]).value
    1
    """
    check_choice("nearest", nearest, get_args(Nearest))
    projection, solver = _prepared(graph, cut, read_options)
    starts, ends, failed = map(projection.ids.node_set, (sources, targets, without_nodes))
    failed_links = _links(projection, without_relationships)
    return Separation(SetCut(projection, starts, ends, nearest, failed, failed_links, solver))


def _prepared(graph: GraphLike, cut: CutKind, read_options: dict[str, Any]) -> tuple[Projection, Solver]:
    kept = _kept.setdefault(graph, {}) if isinstance(graph, Graph) and not read_options else {}
    if isinstance(cut, str) and cut in kept:
        warn(kept[cut][0].warnings)
    else:
        projection = project(graph, cut=cut, **read_options)
        kept[cut] = projection, Solver(projection.problem)
    return kept[cut]


def _links(projection: Projection, named: Iterable[Any]) -> Int64s:
    ids, links, rows, pairs = projection.ids, [], [], []
    _refuse_bare_pair(projection, named)
    for link in named:
        if isinstance(link, Integral) and not isinstance(link, bool):
            rows.append(int(link))
        elif isinstance(link, tuple | list | np.ndarray) and len(link) == 2:
            pairs.append((ids.ordinal(link[0]), ids.ordinal(link[1])))
        else:
            raise InputError(
                f"without_relationships holds {link!r}. Give a list of pairs of ends, or of row numbers."
            )
    for row in rows:
        links.append(at := int(np.searchsorted(projection.rows, row)))
        if at == len(projection.rows) or projection.rows[at] != row:
            raise InputError(
                f"Row {row} is no link of this graph: there is no such row, or it is a self-loop, or it was "
                "merged into its reverse link. Name the link by its two ends."
            )
    # A self-loop is ignored, whether it has failed or not.
    if pairs := [pair for pair in pairs if pair[0] != pair[1]]:
        links.extend(links_between(projection, pairs, "Take it off without_relationships.").tolist())
    return np.array(links, np.int64)


def _refuse_bare_pair(projection: Projection, named: Any) -> None:
    """Where nodes are numbers, (2, 3) could be one link's ends or two rows."""
    is_pair = isinstance(named, tuple) and len(named) == 2 and all(isinstance(end, Integral) for end in named)
    if is_pair and all(end in projection.ids.ordinal_of for end in named):
        raise InputError(
            f"without_relationships={named} could be one link or two row numbers. Pass "
            f"without_relationships=[{named}] for the link, or {list(named)} for the rows."
        )
