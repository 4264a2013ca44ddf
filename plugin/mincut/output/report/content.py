"""Everything that the page shows, as JSON holds it. Values go as text: a browser would round them."""

import math
from collections import Counter
from collections.abc import Hashable, Mapping
from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd

from mincut.algorithms.common.arrays import Int64s
from mincut.cuts.cut import Cut
from mincut.graph.pair_values import PairValues
from mincut.graph.scale import Number
from mincut.indexes.analysis.rows import PairCount, WeakCut
from mincut.indexes.index import Index, kind_and_oracle
from mincut.options.choices import CUT_IN_WORDS
from mincut.output.report.pair_cuts import pair_cuts, pair_values
from mincut.output.report.positions import positions_of

MOST_BARS = 20
WEAK_CUTS = 10
# Without a cut tree, the page lists a cut for each pair. In a larger graph, it does so for a sample of nodes.
MOST_LISTED_NODES = 250
SAMPLE_NODES = 120
# Of the links, and of the nodes, in one of the sample's cuts.
MOST_MEMBERS = 250


class Content:
    """Nodes go by their ordinals."""

    def __init__(self, index: Index, min_side_size: int) -> None:
        _, oracle = kind_and_oracle(index)
        self._index, self._oracle, self._graph, self._k = index, oracle, oracle.projection, oracle.cap.k
        self._min_side_size = min_side_size
        self._has_cuts = oracle.has_cuts
        self._weakest = index.weakest(limit=WEAK_CUTS, min_side_size=min_side_size) if self._has_cuts else []
        self._tree_links = oracle.tree_links()
        self._is_sampled = self._tree_links is None and self._graph.node_count > MOST_LISTED_NODES

    def as_json(self, title: str, positions: Mapping[Hashable, Any] | None) -> dict[str, Any]:
        graph, counts = self._graph, self._index.distribution()
        points, missing = positions_of(graph, positions)
        weakest = [
            {
                "cut": self._cut(cut),
                "side": f"{cut.small_side_size:,}",
                "ends": graph.ids.pair(cut.source, cut.target),
            }
            for cut in self._weakest
        ]
        return {
            "title": title,
            "facts": self._facts(counts),
            "warnings": self._index.warnings,
            "bars": self._bars(counts),
            "weakest": weakest,
            "weakestNote": self._weakest_note(),
            "drawingNotes": self._drawing_notes(missing),
            "directed": graph.directed,
            "names": self._names(),
            "x": points[:, 0].tolist(),
            "y": points[:, 1].tolist(),
            "tails": graph.tails.tolist(),
            "heads": graph.heads.tolist(),
            "tree": None if self._tree_links is None else self._tree(self._tree_links),
            "table": self._table() if self._tree_links is None else None,
        }

    def _names(self) -> list[str]:
        """Ids that read alike, such as 1 and "1", are told apart as Python does."""
        nodes = self._graph.ids.array.tolist()
        uses = Counter(map(str, nodes))
        return [str(node) if uses[str(node)] == 1 else repr(node) for node in nodes]

    def _tree(self, links: PairValues) -> dict[str, Any]:
        """The tree's links in pre-order, each with its place among the rising values."""
        children, parents, units = links
        rising, ranks = np.unique(units, return_inverse=True)
        return {
            "children": children.tolist(),
            "parents": parents.tolist(),
            "ranks": ranks.tolist(),
            "values": [self._value(self._oracle.cap.number(each)) for each in rising.tolist()],
        }

    def _table(self) -> dict[str, Any]:
        """For two of `nodes`, `pairs` has their place in `cuts`, or -1 if the index leaves them out."""
        nodes = self._sample() if self._is_sampled else np.arange(self._graph.node_count)
        by_value: dict[Number, list[tuple[int, int]]] = {}
        for pair, value in pair_values(self._oracle, nodes).items():
            by_value.setdefault(value, []).append(pair)
        table = np.full((len(nodes), len(nodes)), -1)
        # Many pairs share a cut, which stands once.
        places: dict[tuple[Any, ...], int] = {}
        for value, pairs in by_value.items():
            if self._why_no_cut(value):
                entry = self._value(value)
                table[tuple(np.transpose(pairs))] = places.setdefault(tuple(entry.items()), len(places))
                continue
            for cut, served in pair_cuts(self._oracle, nodes, pairs):
                entry = self._cut(cut, MOST_MEMBERS if self._is_sampled else None)
                table[tuple(served.T)] = places.setdefault(tuple(entry.items()), len(places))
        return {
            "nodes": nodes.tolist(),
            "pairs": (table if self._graph.directed else np.maximum(table, table.T)).tolist(),
            "cuts": list(map(dict, places)),
        }

    def _sample(self) -> Int64s:
        """Up to half are ends of weak cuts, or chosen sources and targets. The rest have most links."""
        graph = self._graph
        ends = graph.ids.ordinals(node for cut in self._weakest for node in (cut.source, cut.target))
        wanted = pd.unique(np.concatenate([ends, *sorted(self._oracle.chosen_nodes(), key=len)]))
        degrees = np.bincount(np.r_[graph.tails, graph.heads], minlength=graph.node_count)
        ranked = np.r_[wanted[: SAMPLE_NODES // 2], np.argsort(-degrees, kind="stable")]
        return np.sort(pd.unique(ranked)[:SAMPLE_NODES])

    def _value(self, value: Number) -> dict[str, Any]:
        return {"value": self._text(value), "note": self._why_no_cut(value)}

    def _why_no_cut(self, value: Number) -> str | None:
        if value == 0:
            return "Nothing can pass from one to the other."
        if value == math.inf:
            return "No cut can separate them."
        if value == self._k:
            return f"This index holds only the cuts below {self._text(value, is_capped=False)}."
        return None if self._has_cuts else "This index holds values only."

    def _cut(self, cut: Cut | WeakCut, most: int | None = None) -> dict[str, Any]:
        ids = self._graph.ids
        links = tuple(ids.pair(*link) for link in cut.relationships[:most])
        nodes = tuple(map(ids.ordinal, cut.nodes[:most]))
        omitted = len(cut.relationships) - len(links) + len(cut.nodes) - len(nodes)
        return {"value": self._text(cut.value), "links": links, "nodes": nodes, "omitted": omitted}

    def _facts(self, counts: list[PairCount]) -> list[tuple[str, str]]:
        graph, index = self._graph, self._index
        connected = [row for row in counts if row.value]
        facts = {
            "Index": self._oracle.title,
            "Nodes": f"{graph.node_count:,}",
            "Links": f"{len(graph.tails):,}, {'directed' if graph.directed else 'undirected'}",
            "What may fail": CUT_IN_WORDS[graph.cut],
            "Connected pairs": " of ".join(
                f"{sum(row.pairs for row in rows):,}" for rows in (connected, counts)
            ),
        }
        if connected:
            facts["Their values"] = self._range(connected)
        facts["Exact"] = "yes" if index.exact and not self._oracle.error_probability else "not certainly"
        return list(facts.items())

    def _bars(self, counts: list[PairCount]) -> list[tuple[str, str, int]]:
        """Each bar's least value, its values, and their pairs. Many values share ranges of equal ratio."""
        special = (0, self._k, math.inf)
        bars = [[row] for row in counts if row.value in special or len(counts) <= MOST_BARS]
        if len(bars) < len(counts):
            rest = [row for row in counts if row.value not in special]
            least, spread = rest[0].value, math.log(rest[-1].value / rest[0].value) or 1
            ranges = groupby(rest, lambda row: round((MOST_BARS - 1) * math.log(row.value / least) / spread))
            bars += [list(rows) for _, rows in ranges]
        return [
            (self._text(rows[0].value), self._range(rows), sum(row.pairs for row in rows))
            for rows in sorted(bars)
        ]

    def _weakest_note(self) -> str:
        if not self._has_cuts:
            return "This index holds values only."
        least = f" with {self._min_side_size:,} or more nodes on each side" if self._min_side_size > 1 else ""
        if not self._weakest:
            return f"This index holds no cut{least}."
        return f"The index's lightest cuts{least}. Choose one."

    def _drawing_notes(self, missing: int) -> list[str]:
        notes = []
        if self._is_sampled:
            notes.append(f"This index is no cut tree, so only the {SAMPLE_NODES} dark nodes can be chosen.")
        if missing:
            notes.append(
                f"Nodes without a position: {missing:,}. They are drawn near their neighbours, if any."
            )
        return notes

    def _range(self, rows: list[PairCount]) -> str:
        return " to ".join(dict.fromkeys(self._text(row.value) for row in (rows[0], rows[-1])))

    def _text(self, value: Number, is_capped: bool = True) -> str:
        if value == math.inf:
            return "∞"
        return f"{value:,}".removesuffix(".0") + (" or more" if is_capped and value == self._k else "")
