"""One minimum cut between two sets of nodes, with the flow that proves it."""

from collections.abc import Hashable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from mincut.algorithms.common.arrays import Bools, Int32s, Int64s
from mincut.algorithms.flows.maximum import Solver
from mincut.algorithms.flows.paths import Path, flow_paths
from mincut.algorithms.minimal_cuts.two_sets import in_minimum_cuts, link_flow, set_flow
from mincut.cuts.cut import Cut
from mincut.errors import InputError
from mincut.graph.ids import NO_ORDINALS, Ordinals
from mincut.graph.projection import Projection
from mincut.graph.scale import Number
from mincut.options.choices import CutKind, Nearest


class Members(NamedTuple):
    links: Int64s
    nodes: Int64s


class SetCut:
    """A minimum cut between two sets of ordinals, and a maximum flow."""

    def __init__(
        self,
        graph: Projection,
        sources: Int32s,
        targets: Int32s,
        nearest: Nearest,
        failed_nodes: Int32s,
        failed_links: Int64s = NO_ORDINALS,
        solver: Solver | None = None,
    ) -> None:
        check_sets(graph, sources, targets, failed_nodes)
        self.graph, self._ends = graph, (sources, targets)
        solver, self._kept = solver or Solver(graph.problem), None
        if len(failed_nodes) or len(failed_links):
            self._kept = np.flatnonzero(_is_working(graph, failed_nodes, failed_links))
            solver = Solver(solver.problem.keeping(self._kept))
        self._solver, self._problem = solver, solver.problem
        self._flow = flow = solver.flow(sources, targets, nearest)
        self.units, self.links, self.nodes = flow.value, self._in_graph(flow.cut_links), flow.cut_nodes
        self.is_on_source_side = flow.source_side
        self.is_on_source_side[failed_nodes] = False

    def paths(self) -> Iterator[Path]:
        for path in flow_paths(self._problem, self._flow, *self._ends):
            yield path._replace(links=self._in_graph(path.links))

    @cached_property
    def in_minimum_cuts(self) -> tuple[Members, Members]:
        """What lies in every minimum cut, and what in at least one."""
        problem, link_count = self._problem, len(self._problem.tails)
        is_split = problem.node_capacities is not None
        flow = (
            set_flow(problem, *self._ends) if is_split else link_flow(self._solver, self._flow, *self._ends)
        )
        every, some = (
            Members(self._in_graph(each[each < link_count]), each[each >= link_count] - link_count)
            for each in (in_minimum_cuts(flow) if flow else (NO_ORDINALS, NO_ORDINALS))
        )
        return every, some

    def _in_graph(self, links: Int64s) -> Int64s:
        return links if self._kept is None else self._kept[links]


class Separation(Cut):
    """A minimum cut between two sets, and a flow of the same value, which shows that no cut is lighter.

    >>> import mincut, networkx as nx
    >>> found = mincut.between(nx.cycle_graph(4), 0, 2)
    >>> found.value, sorted(found.paths)
    (2, [[0, 1, 2], [0, 3, 2]])
    """

    _for_listing = ("_list_source_side", "_found")

    def __init__(self, found: SetCut) -> None:
        self._found, self._scale, ids = found, found.graph.scale, found.graph.ids.array
        super().__init__(
            self._scale.number(found.units),
            found.graph.end_pairs(found.links),
            ids[found.nodes].tolist(),
            lambda: ids[found.is_on_source_side].tolist(),
        )

    @property
    def paths(self) -> list[list[Hashable]]:
        """The flow as simple paths, each a list of nodes from a source to a target. Listed on first use."""
        return self._decomposed[0]

    @property
    def flows(self) -> list[Number]:
        """What each of `paths` carries. Together they carry `value`."""
        return self._decomposed[1]

    @cached_property
    def in_every_cut(self) -> list[Any]:
        """The links, as pairs, and the nodes in every minimum cut, where more capacity helps at once."""
        return self._named(self._found.in_minimum_cuts[0])

    @cached_property
    def in_some_cut(self) -> list[Any]:
        """Those in at least one minimum cut. Both lists are made on first use."""
        return self._named(self._found.in_minimum_cuts[1])

    @property
    def exact(self) -> bool:
        """False if capacities had to be rounded to fit 64 bits."""
        return self._scale.exact

    @property
    def error_bound(self) -> float:
        """The most by which rounding can have changed the value; 0 if `exact`."""
        return self._scale.error_bound

    def _named(self, members: Members) -> list[Any]:
        graph = self._found.graph
        return [*graph.end_pairs(members.links), *graph.ids.array[members.nodes].tolist()]

    @cached_property
    def _decomposed(self) -> tuple[list[list[Hashable]], list[Number]]:
        paths, flows = [], []
        for path in self._found.paths():
            paths.append(self._found.graph.ids.array[path.nodes].tolist())
            flows.append(self._scale.number(path.amount))
        return paths, flows


def peak_bytes(nodes: int, links: int, directed: bool, cut: CutKind) -> int:
    """About the most memory that the flow takes, beside the projection and the paths."""
    if cut == "relationships":
        return 70 * nodes + 50 * links
    return 205 * nodes + 65 * links * (1 if directed else 2)


def check_sets(
    projection: Projection, sources: Int32s, targets: Int32s, failed: Ordinals = NO_ORDINALS
) -> None:
    """Refuse sets that are empty or overlap."""
    for name, nodes in (("sources", sources), ("targets", targets)):
        if not len(nodes):
            raise InputError(f"The list of {name} is empty. A cut needs at least one node on each side.")
    for nodes, others, problem in (
        (sources, targets, "is both a source and a target, and nothing separates a node from itself"),
        (sources, failed, "is both a source and left out"),
        (targets, failed, "is both a target and left out"),
    ):
        if shared := set(nodes.tolist()).intersection(others.tolist()):
            node = projection.ids.describe_ordinal(min(shared))
            raise InputError(f"{node} {problem}. Take it out of one list: the two must not overlap.")


def _is_working(projection: Projection, failed_nodes: Int32s, failed_links: Int64s) -> Bools:
    is_up = np.ones(projection.node_count, bool)
    is_up[failed_nodes] = False
    works: Bools = is_up[projection.tails] & is_up[projection.heads]
    works[failed_links] = False
    return works
