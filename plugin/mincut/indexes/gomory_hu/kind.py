"""The cut tree, stored as one relationship from each node to its parent."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from mincut.algorithms.proofs.workers import Workers
from mincut.graph.change import GraphChange
from mincut.graph.ids import Ordinals
from mincut.graph.projection import Projection
from mincut.indexes.gomory_hu.analysis import TreeAnalysis
from mincut.indexes.gomory_hu.config import TreeConfig
from mincut.indexes.gomory_hu.forest import by_component
from mincut.indexes.gomory_hu.index import CutTree
from mincut.indexes.gomory_hu.oracle import TreeOracle, build_tree, peak_bytes
from mincut.indexes.gomory_hu.tree import Tree
from mincut.indexes.gomory_hu.updating import update_tree, workspace_bytes
from mincut.indexes.gomory_hu.verification import read_own_tree, verify_tree
from mincut.indexes.kind import Foreseen, Kind, Need, Size
from mincut.indexes.layout import Columns, Layout, LinkTable, TableSize
from mincut.indexes.verification.problems import Problems, Verification
from mincut.options.allowance import Allowance


class GomoryHu(Kind[TreeConfig, TreeOracle]):
    name = "gomoryHu"
    stores = (
        "the Gomory-Hu tree of an undirected graph, which holds every pair's minimum cut of relationships"
    )
    streams = "the relationships of the Gomory-Hu tree, each from child to parent"
    relationship_type = "MIN_CUT_TREE"
    config = TreeConfig
    index_class = CutTree

    def need(self, size: Size, config: TreeConfig, streaming: bool) -> Need:
        links = max(size.nodes - 1, 0)
        return Need(peak_bytes(size.nodes, size.relationships, config.concurrency), links, links)

    def foresee(self, projection: Projection, config: TreeConfig) -> Foreseen[TreeOracle]:
        # Beside value, first and last.
        more = [config.forest, not projection.scale.integral or config.k is not None]
        links = TableSize(max(projection.node_count - 1, 0), 3 + sum(more))
        return Foreseen([links], partial(self.build, projection, config))

    def bytes_for_updates(self, size: Size) -> int:
        return workspace_bytes(size.nodes, size.relationships)

    def build(
        self, projection: Projection, config: TreeConfig, allowance: Allowance, streaming: bool = False
    ) -> TreeOracle:
        return build_tree(projection, config)

    def update(
        self,
        oracle: TreeOracle,
        projection: Projection,
        change: GraphChange,
        config: TreeConfig,
        allowance: Allowance,
    ) -> TreeOracle:
        return update_tree(oracle, projection, change, config)

    def summary(self, oracle: TreeOracle) -> dict[str, Any]:
        weights = oracle.tree_links().units
        if not len(weights):
            return {"method": oracle.method, "componentCount": oracle.projection.node_count}
        return {
            "method": oracle.method,
            "componentCount": int((weights == 0).sum()) + 1,
            "leastValue": oracle.cap.number(int(weights.min())),
            "greatestValue": oracle.cap.number(int(weights.max())),
        }

    def analysis(self, oracle: TreeOracle, concurrency: int | None) -> TreeAnalysis:
        return TreeAnalysis(oracle)

    def verify(self, projection: Projection, oracle: TreeOracle, workers: Workers) -> Verification:
        problems = Problems(projection)
        return verify_tree(projection, read_own_tree(projection, oracle, problems), problems, workers)

    def lay_out(self, oracle: TreeOracle) -> Layout:
        return self._laid_out(oracle, oracle.tree, oracle.tree.order[1:], {})

    def lay_out_forest(self, oracle: TreeOracle, components: Ordinals) -> Layout:
        tree, nodes, roots = by_component(oracle.tree, components)
        children = tree.order[roots[tree.order] != tree.order]
        layout = self._laid_out(oracle, tree, children, {"root": tree.first[roots[children]]})
        return replace(layout, order=nodes[tree.order])

    def _laid_out(self, oracle: TreeOracle, tree: Tree, children: Ordinals, more: Columns) -> Layout:
        """Nodes are stored in pre-order, so the subtree below a relationship is first..last."""
        first, weights = tree.first[children], tree.weight[children]
        properties = {
            "value": oracle.cap.numbers(weights),
            "first": first,
            "last": tree.last[children],
            **more,
        }
        if not oracle.projection.scale.integral or oracle.cap.k is not None:
            properties["units"] = weights
        links = LinkTable(self.relationship_type, first, tree.first[tree.parent[children]], properties)
        return Layout([links], facts={"k": oracle.cap.k}, order=tree.order, anchor="first")

    def restore(self, projection: Projection, layout: Layout, config: TreeConfig) -> TreeOracle:
        links = layout.of_type(self.relationship_type)
        # The other roots of a forest hang under node 0, by links of value 0.
        parent = np.full(projection.node_count, 0 if config.forest else -1, np.int32)
        parent[:1] = -1
        weight = np.zeros(projection.node_count, np.int64)
        parent[links.tails], weight[links.tails] = links.heads, links.units(projection.scale)
        return TreeOracle(projection, Tree(parent, weight), config.method, layout.facts["k"])


KIND = GomoryHu()
