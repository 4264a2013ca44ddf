"""What bounded and allPairs share: an index stored as one relationship for each connected pair."""

from abc import abstractmethod
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, TypeVar

import numpy as np

from mincut.algorithms.bounded.methods import Answer
from mincut.algorithms.bounded.table import table_bytes
from mincut.algorithms.common.arrays import INFINITE
from mincut.algorithms.flows.rows import BLOCK_PAIRS, Rows, gathered
from mincut.algorithms.proofs.workers import Workers
from mincut.algorithms.runtime.tasks import Client
from mincut.errors import InputError
from mincut.graph.projection import Projection
from mincut.indexes.analysis.base import Analysis
from mincut.indexes.gomory_hu.analysis import TreeAnalysis
from mincut.indexes.gomory_hu.config import TreeConfig
from mincut.indexes.gomory_hu.oracle import build_tree
from mincut.indexes.kind import Foreseen, Kind, Need, Size
from mincut.indexes.layout import Layout, LinkTable, TableSize
from mincut.indexes.pairs.analysis import ListedAnalysis
from mincut.indexes.pairs.config import PairsConfig
from mincut.indexes.pairs.listing import Extent, Listing
from mincut.indexes.pairs.oracle import PairOracle
from mincut.indexes.pairs.verification import verify_pairs
from mincut.indexes.reinforced.analysis import ReinforcedAnalysis
from mincut.indexes.reinforced.config import ReinforcedConfig
from mincut.indexes.reinforced.oracle import build_reinforced
from mincut.indexes.verification.problems import Verification
from mincut.options.allowance import Allowance
from mincut.options.spelling import spell

# A block on its way to the database: ends, values, the database's ids, and checksums.
_BYTES_A_WRITTEN_ROW = 64


ConfigType = TypeVar("ConfigType", bound=PairsConfig)


class PairsKind(Kind[ConfigType, PairOracle]):
    streams = "the value of each connected pair; an undirected pair is listed once"

    @abstractmethod
    def answer(self, listing: Listing, config: ConfigType, client: Callable[[], Client]) -> Answer: ...

    @abstractmethod
    def peak_bytes(self, extent: Extent, config: ConfigType) -> int: ...

    def listing(self, projection: Projection, config: ConfigType) -> Listing:
        return Listing.of_ids(projection, config.source_nodes, config.target_nodes, config.k)

    def need(self, size: Size, config: ConfigType, streaming: bool) -> Need:
        """As if every pair were connected."""
        sources, targets = (
            size.nodes if nodes is None else len(set(nodes))
            for nodes in (config.source_nodes, config.target_nodes)
        )
        counts_units = self.counts_links or (config.cut == "nodes" and config.node_capacity_property is None)
        extent = Extent(*size, sources, targets, config.directed, config.cut, counts_units)
        rows = extent.pairs
        if size.nodes in (sources, targets):
            both = min(sources, targets)
            rows -= both if config.directed else both * (both + 1) // 2
        peak = self.peak_bytes(extent, config)
        if not streaming:
            peak += _BYTES_A_WRITTEN_ROW * min(rows, BLOCK_PAIRS)
        if not streaming and not config.batch_size:
            peak += table_bytes(extent.pairs, min(rows, config.max_pairs), INFINITE)
        return Need(peak, rows, rows + size.nodes)

    def closer_need(self, need: Need, project: Callable[[], Projection], config: ConfigType) -> Need:
        listing = self.listing(project(), config)
        rows = listing.row_count.pairs
        return need._replace(rows=rows, entities=rows + listing.extent.nodes)

    def foresee(self, projection: Projection, config: ConfigType) -> Foreseen[PairOracle]:
        listing = self.listing(projection, config)
        _check_size(listing, config.max_pairs)
        pairs = TableSize(listing.row_count.pairs, 1 if projection.scale.integral else 2)
        tables = [pairs, TableSize.of_members(projection.node_count)]
        return Foreseen(tables, partial(self._build_listed, listing, config))

    def build(
        self, projection: Projection, config: ConfigType, allowance: Allowance, streaming: bool = False
    ) -> PairOracle:
        return self._build_listed(self.listing(projection, config), config, allowance, streaming)

    def _build_listed(
        self, listing: Listing, config: ConfigType, allowance: Allowance, streaming: bool = False
    ) -> PairOracle:
        """One transaction locks what it writes, so the work comes first. Batches are written as they come."""
        if not streaming:
            _check_size(listing, config.max_pairs)
        answer = self.answer(listing, config, allowance.client)
        if not streaming and not config.batch_size:
            answer = answer.kept(listing.projection.node_count, listing.targets)
        return PairOracle(listing, answer)

    def analysis(self, oracle: PairOracle, concurrency: int | None) -> Analysis:
        """By a cut tree or a reinforced structure where one applies: building it beats reading each pair."""
        graph, listing, k = oracle.projection, oracle.listing, oracle.cap.k
        # A stored index that was opened without its graph has no links.
        if listing.is_whole and not graph.directed and len(graph.tails):
            if graph.cut == "relationships":
                return TreeAnalysis(build_tree(graph, TreeConfig(k=k, concurrency=concurrency)))
            if graph.cut == "nodes" and graph.scale.integral and listing.problem.counts_units():
                return ReinforcedAnalysis(
                    build_reinforced(graph, ReinforcedConfig(concurrency=concurrency)), k
                )
        return ListedAnalysis(oracle)

    def verify(self, projection: Projection, oracle: PairOracle, workers: Workers) -> Verification:
        return verify_pairs(projection, oracle, workers)

    def summary(self, oracle: PairOracle) -> dict[str, Any]:
        tally, cap = oracle.tally(), oracle.cap
        facts: dict[str, Any] = {**_facts(oracle), "pairCount": tally.pairs}
        if cap.k is not None:
            facts["pairsBelowK"] = tally.below_cap
        if tally.pairs:
            facts.update(leastValue=cap.number(tally.least), greatestValue=cap.number(tally.greatest))
        return facts

    def lay_out(self, oracle: PairOracle) -> Layout:
        cap, nothing = oracle.cap, np.empty(0, np.int32)
        is_value_enough = oracle.projection.scale.integral and not isinstance(cap.k, float)

        def links(rows: Rows) -> LinkTable:
            properties = {"value": cap.numbers(rows.values)}
            if not is_value_enough:
                properties["units"] = rows.values.astype(np.int64)
            return LinkTable(self.relationship_type, rows.row_sources, rows.targets, properties)

        def pieces() -> Iterator[LinkTable]:
            # The type is recorded even if no pair is connected.
            yield links(Rows(nothing, nothing.astype(np.int64), nothing, nothing))
            yield from map(links, gathered(oracle.tallied_rows()))

        return Layout(pieces(), facts=_facts(oracle))

    def restore(self, projection: Projection, layout: Layout, config: ConfigType) -> PairOracle:
        listing, links = self.listing(projection, config), layout.of_type(self.relationship_type)
        units = links.units(projection.scale)
        order = np.lexsort((links.heads, links.tails))
        counts = np.bincount(links.tails, minlength=projection.node_count)[listing.sources]
        rows = Rows(listing.sources, counts, links.heads[order], units[order])
        facts = layout.facts
        answer = Answer(facts["method"], lambda: iter([rows]), error_probability=facts["errorProbability"])
        return PairOracle(listing, answer.kept(projection.node_count, listing.targets))


def _facts(oracle: PairOracle) -> dict[str, Any]:
    return {"method": oracle.method, "errorProbability": oracle.error_probability}


def _check_size(listing: Listing, most: int) -> None:
    if listing.extent.pairs <= most or listing.row_count.pairs <= most:
        return
    raise InputError(
        f"This would write {listing.row_count} pairs as relationships, and {spell('max_pairs')} is {most:,}. "
        f"Narrow it with {spell('source_nodes')}, {spell('target_nodes')} or {spell('node_labels')}; "
        f"use the stream procedure, which stores nothing; or raise {spell('max_pairs')} and set "
        f"{spell('batch_size')}.{_smaller_index(listing.extent)}"
    )


def _smaller_index(extent: Extent) -> str:
    if extent.cut == "both":
        return ""
    if not extent.directed:
        structure = "gomoryHu" if extent.cut == "relationships" else "reinforced"
        return f" A {structure} index holds the pairs of an undirected graph in far less room."
    if extent.cut == "nodes" and not extent.counts_units:
        return ""
    return " A hubLabels index holds the pairs of most directed graphs in far less room."
