"""Minimal cuts by rising value.

A heap holds families of cuts, each valued by one flow (Vazirani and Yannakakis, "Suboptimal Cuts: Their
Enumeration, Weight and Number"). The lightest family gives a cut and is divided by that cut's arcs. Dividing
by nodes would mostly give a smaller cut again, with a stray piece added.
"""

import heapq
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count, islice
from typing import NamedTuple

import numpy as np

from mincut.algorithms.common.arrays import INFINITE, Int32s, Int64s
from mincut.algorithms.flows.problem import Problem
from mincut.algorithms.minimal_cuts.finder import CutFinder, Family, Pivot, pivots
from mincut.algorithms.minimal_cuts.kernels import depth_first_order
from mincut.algorithms.minimal_cuts.remains import Remains
from mincut.algorithms.minimal_cuts.two_sets import set_flow
from mincut.algorithms.residual.elements import element_network
from mincut.algorithms.runtime.control import Job, advance, stopped


class FoundCut(NamedTuple):
    """After it, `source` no longer reaches `target`."""

    units: int
    links: Int64s
    nodes: Int64s
    source: int
    target: int


def cuts_between(
    problem: Problem, sources: Int32s, targets: Int32s, most: int | None, limit: int | None
) -> list[FoundCut]:
    """The first minimal cuts between two sets, of a value up to `most`; without that, the minimum ones."""
    flow = set_flow(problem, sources, targets)
    if flow is None:
        return []
    listing = _Listing(problem, most, limit)
    finder = CutFinder(flow.elements, flow.residual, listing.job.signal)
    family = Family(flow.value, flow.ends, sources.item(0), targets.item(0))
    listing.add(finder, [family], None)
    return listing.run()


def cuts_of_components(remains: Remains, most: int | None, limit: int | None) -> list[FoundCut]:
    """The same for the cuts that split a component, or in a directed graph a strongly connected one."""
    whole = remains.problem
    inner = np.flatnonzero(remains.component[whole.tails] == remains.component[whole.heads])
    problem = whole.keeping(inner)
    listing, order = _Listing(problem, most, limit), depth_first_order(problem)
    finders = make_finders(problem, order, listing.job.signal)
    for members in np.split(order, np.flatnonzero(np.diff(remains.component[order])) + 1):
        if len(members) > 1:
            listing.add_pivots(finders, members, pivots(members, problem.node_capacities))
    return [cut._replace(links=inner[cut.links]) for cut in listing.run()]


def make_finders(problem: Problem, order: Int32s, signal: Int64s) -> list[CutFinder]:
    """A directed cut can lead away from a pivot or towards it, so that takes a second, reversed network."""
    finders = []
    for is_reversed in (False, True) if problem.directed else (False,):
        elements = element_network(problem.reversed() if is_reversed else problem, order)
        finders.append(CutFinder(elements, elements.network.capacity.copy(), signal, is_reversed))
    return finders


class _Listing:
    """The heap holds steps, each under the least value that a cut from it can have."""

    def __init__(self, problem: Problem, most: int | None, limit: int | None) -> None:
        self.job = Job("listing cuts", limit or 0)
        self._problem, self._remains, self._limit = problem, Remains(problem), limit
        columns = [each for each in (problem.capacities, problem.node_capacities) if each is not None]
        finite = sum(int(column.sum(where=column < INFINITE)) for column in columns)
        self._only_least = most is None
        self._most = finite if most is None else min(most, finite)
        self._heap: list[tuple[int, int, Callable[[], FoundCut | None]]] = []
        self._turns = count()
        self._seen: set[frozenset[int]] = set()

    def run(self) -> list[FoundCut]:
        return self.job.run(lambda: list(islice(self._cuts(), self._limit)))

    def add(self, finder: CutFinder, families: list[Family], members: Int32s | None) -> None:
        """`members` is the component that the cuts split, or None if they separate two sets."""
        for family in families:
            self._push(family.value, partial(self._divide, finder, family, members))
            if self._only_least:
                self._most = min(self._most, family.value)

    def add_pivots(self, finders: list[CutFinder], members: Int32s, waiting: Iterator[Pivot]) -> None:
        def open_pivot(pivot: Pivot) -> None:
            for finder in finders:
                if pivot.value <= self._most:
                    self.add(
                        finder, finder.families_of(pivot, members, self._most, self._only_least), members
                    )
            self.add_pivots(finders, members, waiting)

        if (pivot := next(waiting, None)) is not None:
            self._push(pivot.value, partial(open_pivot, pivot))

    def _push(self, value: int, step: Callable[[], FoundCut | None]) -> None:
        heapq.heappush(self._heap, (value, next(self._turns), step))

    def _cuts(self) -> Iterator[FoundCut]:
        while self._heap and self._heap[0][0] <= self._most and not stopped(self.job.signal):
            if (cut := heapq.heappop(self._heap)[2]()) is not None:
                advance(self.job.signal, 1)
                yield cut

    def _divide(self, finder: CutFinder, family: Family, members: Int32s | None) -> FoundCut | None:
        """A minimal part that is lighter than the family's cut has been listed before."""
        # The earlier nodes hang together, so a minimal cut of undirected links from them is minimal as such.
        is_plain = not self._problem.directed and self._problem.node_capacities is None
        to_split = None if is_plain else members
        if to_split is None:
            arcs, families = finder.divide(family, self._most, partial(finder.needed_between, family.ends))
        else:
            arcs, families = finder.divide(
                family, self._most, partial(self._needed_to_split, finder, to_split)
            )
        self.add(finder, families, members)
        elements = frozenset(finder.elements.element[arcs].tolist())
        if elements in self._seen:
            return None
        self._seen.add(elements)
        links, nodes = self._links_and_nodes(elements)
        # A part of the family's cut may separate another pair than the whole did.
        pair = None if to_split is None else self._remains.separated_pair(to_split, links, nodes)
        return FoundCut(family.value, links, nodes, *(pair or (family.near, family.far)))

    def _needed_to_split(self, finder: CutFinder, members: Int32s, arcs: Int64s) -> Int64s:
        """If putting back any one element joins all again, so does putting back several."""

        def splits(part: frozenset[int]) -> bool:
            return self._remains.separated_pair(members, *self._links_and_nodes(part)) is not None

        element = finder.elements.element[arcs]
        needed = frozenset(element.tolist())
        while len(needed) > 1 and needed not in self._seen:
            parts = [needed - {each} for each in sorted(needed)]
            known = (part for part in parts if part in self._seen)
            smaller = next(known, None) or next(filter(splits, parts), None)
            if smaller is None:
                break
            needed = smaller
        return arcs[[each in needed for each in element.tolist()]]

    def _links_and_nodes(self, elements: frozenset[int]) -> tuple[Int64s, Int64s]:
        rising, link_count = np.array(sorted(elements), np.int64), len(self._problem.tails)
        return rising[rising < link_count], rising[rising >= link_count] - link_count
