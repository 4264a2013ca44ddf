"""A written index, read back into memory. It answers for the graph as it was built."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from mincut.db.hosts.base import Host
from mincut.db.store.header import BrokenIndex, Header
from mincut.db.store.live_cuts import LiveLinks
from mincut.db.store.opened import EntityCut, Opened
from mincut.db.store.reader import Stored
from mincut.db.store.staleness import as_built, read_as_built
from mincut.db.subgraph.names import NodeIds
from mincut.db.subgraph.pull import Pulled
from mincut.graph.ids import Ids
from mincut.graph.projection import Projection, make_projection
from mincut.graph.scale import Scale
from mincut.indexes.oracle import Oracle
from mincut.options.entities import Node


class Snapshot(Opened):
    """Its ordinals are the stored ones."""

    def __init__(self, header: Header, stored: Stored) -> None:
        ids = NodeIds(
            stored.element_ids, f"is not in the index {header.name!r}. If it is new, refresh the index."
        )
        super().__init__(
            header, header.config(lambda ordinals: ids.array[ordinals].tolist()), ids, header.version
        )
        self.node_ids = stored.node_ids
        self.is_unedited = stored.is_unedited
        self._layout = stored.layout
        self._scale = Scale(*header.contents["scale"])
        self._live_links = LiveLinks(header, self.config, self._scale, self.node_ids, ids)
        self._for_flows: Oracle | None = None

    @cached_property
    def oracle(self) -> Oracle:  # type: ignore[override]
        """Without its graph: enough for values."""
        return self._restore(self._bare_projection())

    def graph(self, host: Host, element_ids: bool = False) -> Pulled:
        """The graph as the caller sees it, in the stored numbering. Raises StaleIndex if it has changed."""
        pulled = read_as_built(host, self.header, element_ids)
        pulled = pulled.renumbered(as_built(self.header, self.node_ids, pulled), self.ids)
        return pulled if self._scale.exact else replace(pulled, scale=self._scale)

    def with_graph(self, host: Host) -> tuple[Oracle, Pulled]:
        pulled = self.graph(host, element_ids=True)
        return self._restore(pulled.projection), pulled

    def named(self, host: Host, ids: Ids, with_graph: bool) -> Oracle:
        projection = self.graph(host).projection if with_graph else self._bare_projection()
        lists = {
            key: ids.array[self.ids.ordinals(nodes)].tolist()
            for key, nodes in self.config.node_lists().items()
        }
        return self.kind.restore(
            replace(projection, ids=ids), self._layout, self.config.model_copy(update=lists)
        )

    def _cut(self, host: Host, source: Node, target: Node) -> EntityCut:
        """It reads as few links as it can."""
        pair = self.ids.pair(source, target)
        if (outline := self.oracle.outline(*pair)) is None:
            if self._for_flows is None:
                self._for_flows = self._restore(self.graph(host).projection)
            graph, cut = self._for_flows.projection, self._for_flows.ordinal_cut(*pair)
            units, nodes = cut.units, cut.nodes
            ends = zip(graph.tails[cut.links].tolist(), graph.heads[cut.links].tolist(), strict=True)
            links = self._live_links.between(host, ends)
        else:
            units, nodes = outline.units, outline.nodes
            if outline.side is not None:
                links = self._live_links.leaving(host, outline.side, units)
            else:
                links = self._live_links.between(host, [pair] if outline.has_direct_links else [])
        return EntityCut(self._scale.number(units), self.ids.array[nodes].tolist(), links)

    def _bare_projection(self) -> Projection:
        nothing = np.empty(0, np.int32)
        bare = make_projection(self.ids, nothing, nothing, directed=self.config.directed, cut=self.config.cut)
        return replace(bare, scale=self._scale)

    def _restore(self, projection: Projection) -> Oracle:
        try:
            return self.kind.restore(projection, self._layout, self.config)
        except (ArithmeticError, LookupError, TypeError, ValueError) as error:
            if self.is_unedited:
                raise
            raise BrokenIndex(self.header.name, "its stored values were edited") from error
