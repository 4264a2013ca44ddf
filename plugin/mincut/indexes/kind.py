"""One kind of index: how it is built, analysed, verified and laid out in the database."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from mincut.algorithms.proofs.workers import Workers
from mincut.graph.change import GraphChange
from mincut.graph.ids import Ordinals
from mincut.graph.projection import Projection
from mincut.indexes.analysis.base import Analysis
from mincut.indexes.config import BuildConfig
from mincut.indexes.layout import Layout, TableSize
from mincut.indexes.oracle import Oracle
from mincut.indexes.verification.problems import Verification
from mincut.options.allowance import Allowance

ConfigType = TypeVar("ConfigType", bound=BuildConfig)
OracleType = TypeVar("OracleType", bound=Oracle)


class Size(NamedTuple):
    nodes: int
    relationships: int


class Need(NamedTuple):
    """What a run takes beside its projection: bytes at its peak, rows streamed, entities written."""

    bytes: int
    rows: int
    entities: int


class Foreseen(NamedTuple, Generic[OracleType]):
    """What a write will store, and the build, which uses again what finding that out has computed."""

    tables: list[TableSize]
    build: Callable[[Allowance], OracleType]


class Kind(ABC, Generic[ConfigType, OracleType]):
    # As in Cypher: mincut.NAME.write.
    name: ClassVar[str]
    # Completes "Builds and stores ..." and "Streams ...", in SHOW PROCEDURES.
    stores: ClassVar[str]
    streams: ClassVar[str]
    # The type that writeRelationshipType replaces.
    relationship_type: ClassVar[str]
    # Whether each link and node counts 1, whatever its capacity.
    counts_links: ClassVar[bool] = False
    config: type[ConfigType]
    # The subclass of `Index` that users hold.
    index_class: ClassVar[type]

    @abstractmethod
    def need(self, size: Size, config: ConfigType, streaming: bool) -> Need:
        """An estimate from the graph's size alone."""

    def closer_need(self, need: Need, project: Callable[[], Projection], config: ConfigType) -> Need:
        """A closer estimate, where the graph tells more than its size."""
        return need

    def foresee(self, projection: Projection, config: ConfigType) -> Foreseen[OracleType] | None:
        """None if only the build shows what a write stores. A kind with a lazy layout must know before."""
        return None

    def bytes_for_updates(self, size: Size) -> int:
        """What `update` keeps from one call to the next, beside the oracle."""
        return 0

    @abstractmethod
    def build(
        self, projection: Projection, config: ConfigType, allowance: Allowance, streaming: bool = False
    ) -> OracleType:
        """With `streaming`, the pairs will be read once and not stored, so the work may wait until then."""

    def update(
        self,
        oracle: OracleType,
        projection: Projection,
        change: GraphChange,
        config: ConfigType,
        allowance: Allowance,
    ) -> OracleType:
        """The oracle of a changed graph. The old one, whose projection must have its links, stays usable."""
        return self.build(projection, config, allowance)

    @abstractmethod
    def summary(self, oracle: OracleType) -> dict[str, Any]:
        """Facts for people, as JSON holds them, under camelCase keys."""

    @abstractmethod
    def analysis(self, oracle: OracleType, concurrency: int | None) -> Analysis: ...

    @abstractmethod
    def verify(self, projection: Projection, oracle: OracleType, workers: Workers) -> Verification:
        """Prove the oracle right for this graph, which is on its ordinals but may have other links."""

    @abstractmethod
    def lay_out(self, oracle: OracleType) -> Layout: ...

    def lay_out_forest(self, oracle: OracleType, components: Ordinals) -> Layout:
        """With nothing between the graph's connected components, each of which has two nodes or more."""
        return self.lay_out(oracle)

    @abstractmethod
    def restore(self, projection: Projection, layout: Layout, config: ConfigType) -> OracleType:
        """The oracle again. For look-ups the projection has nodes and a scale, but no links."""
