"""Checks a question, asks an `Analysis`, and gives its answer in users' ids and numbers."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any

import numpy as np

from mincut.errors import InputError
from mincut.graph.ids import NodeSet, Ordinals
from mincut.graph.links import component_labels, links_between
from mincut.graph.projection import Projection
from mincut.indexes.analysis import losses, rows
from mincut.indexes.analysis.base import Analysis
from mincut.indexes.analysis.config import LossConfig, Ranking, Threshold, WeakestConfig


class Questions:
    """The methods of `Index` say what each means."""

    def __init__(self, analysis: Analysis, name_links: Callable[[Ordinals], list[Any]] | None = None) -> None:
        """Links go by their ends, unless `name_links` names their ordinals otherwise."""
        self._analysis = analysis
        self._graph = analysis.projection
        self._name_links = name_links or self._graph.end_pairs

    def components(self, k: Any) -> list[rows.Member]:
        Threshold.of_arguments(k=k)
        cap, graph = self._analysis.cap, self._graph
        units = graph.scale.units_at_least(k)
        if units > cap.units:
            raise InputError(
                f"This index tells values apart only up to {cap.k}, so it has no components for {k}. "
                "Build it with a larger k."
            )
        nodes, labels = self._analysis.classes(units)
        _, firsts, kinds, sizes = np.unique(
            labels, return_index=True, return_inverse=True, return_counts=True
        )
        numbers = np.argsort(np.lexsort((firsts, -sizes)))[kinds]
        order = np.argsort(numbers, kind="stable")
        return list(map(rows.Member, graph.ids.array[nodes[order]], numbers[order].tolist()))

    def distribution(self) -> list[rows.PairCount]:
        units, counts = self._analysis.distribution()
        return list(map(rows.PairCount, self._numbers(units), counts.tolist()))

    def values(self, node: Hashable, outward: bool) -> list[rows.NodeValue]:
        ids = self._graph.ids
        others, units = self._analysis.values(ids.ordinal(node), outward)
        order = np.argsort(units, kind="stable")
        return list(map(rows.NodeValue, ids.array[others[order]], self._numbers(units[order])))

    def strongest(self, limit: int) -> list[rows.PairValue]:
        ids = self._graph.ids.array
        sources, targets, units = self._analysis.strongest(Ranking.of_arguments(limit=limit).limit)
        return list(map(rows.PairValue, ids[sources], ids[targets], self._numbers(units)))

    def about_splits(self) -> list[str]:
        """`weakest` lists no cut of value 0, and so would hide that some pairs need none."""
        count = int(component_labels(self._graph).max(initial=0)) + 1
        warning = (
            f"The network is already split into {count:,} pieces that no link joins. The weakest "
            "cuts are those within the pieces."
        )
        return [warning] if count > 1 else []

    def weakest(self, limit: int, min_side_size: int, sides: bool) -> list[rows.WeakCut]:
        ids = self._graph.ids.array
        config = WeakestConfig.of_arguments(limit=limit, min_side_size=min_side_size)
        return [
            rows.WeakCut(
                self._analysis.cap.number(cut.units),
                self._name_links(cut.links),
                ids[cut.nodes].tolist(),
                cut.side_size,
                ids[cut.source],
                ids[cut.target],
                ids[cut.list_side()].tolist() if sides else None,
            )
            for cut in self._analysis.weakest(config.limit, config.min_side_size)
        ]

    def critical_relationships(
        self,
        limit: int,
        candidates: Iterable[tuple[Hashable, Hashable]] | None,
        concurrency: int | None,
    ) -> list[rows.CriticalRelationship]:
        graph, config = self._graph, LossConfig.of_arguments(limit=limit, concurrency=concurrency)
        links = np.arange(len(graph.tails)) if candidates is None else _links_joining(graph, list(candidates))
        ranking = losses.rank_links(self._analysis, links, config.limit, config.concurrency)
        names = self._name_links(np.array([link for link, _ in ranking], np.int64))
        return [
            rows.CriticalRelationship(name, *loss) for name, (_, loss) in zip(names, ranking, strict=True)
        ]

    def critical_nodes(
        self, limit: int, candidates: NodeSet | None, concurrency: int | None
    ) -> list[rows.CriticalNode]:
        ids, config = self._graph.ids, LossConfig.of_arguments(limit=limit, concurrency=concurrency)
        nodes: Ordinals = np.arange(len(ids)) if candidates is None else ids.node_set(candidates)
        ranking = losses.rank_nodes(self._analysis, nodes, config.limit, config.concurrency)
        return [rows.CriticalNode(ids.array[node], *loss) for node, loss in ranking]

    def _numbers(self, units: Ordinals) -> list[Any]:
        """Each as `value` gives it. One array would turn integers into floats beside a k of 2.5."""
        distinct, kinds = np.unique(units, return_inverse=True)
        return list(np.array([self._analysis.cap.number(each) for each in distinct.tolist()], object)[kinds])


def _links_joining(graph: Projection, pairs: list[Any]) -> Ordinals:
    if not all(isinstance(pair, tuple | list) and len(pair) == 2 for pair in pairs):
        raise InputError("Give relationships as a list of pairs, each the ids of its two ends.")
    ordinals = [(graph.ids.ordinal(tail), graph.ids.ordinal(head)) for tail, head in pairs]
    return links_between(graph, ordinals, "Leave it out of the candidates.")
