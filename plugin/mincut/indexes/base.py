"""What every kind of index offers."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable
from functools import cached_property

from mincut.indexes.projection import Projection
from mincut.indexes.scale import Number


class Cut:
    """What must fail to part two nodes, or two sets of nodes.

    Attributes:
        value: The least capacity that parts them.
        relationships: The links to cut, as pairs of end ids; a pair stands once for each parallel link.
        nodes: The nodes to remove.
    """

    def __init__(
        self,
        value: Number,
        relationships: list[tuple[Hashable, Hashable]],
        nodes: list[Hashable],
        source_side: Callable[[], Iterable[Hashable]],
    ) -> None:
        self.value = value
        self.relationships = relationships
        self.nodes = nodes
        self._list_source_side = source_side

    @cached_property
    def source_side(self) -> frozenset[Hashable]:
        """The nodes on the source's side. It may be most of the graph, so it is listed on first use."""
        return frozenset(self._list_source_side())

    def __repr__(self) -> str:
        name = type(self).__name__
        return f"{name}(value={self.value}, relationships={self.relationships}, nodes={self.nodes})"


class Index(ABC):
    """A result that answers any pair of a graph's nodes."""

    def __init__(self, projection: Projection) -> None:
        self._projection = projection
        self._ids = projection.ids
        self._scale = projection.scale

    @abstractmethod
    def value(self, source: Hashable, target: Hashable) -> Number:
        """The least capacity whose loss parts `source` from `target`."""

    @abstractmethod
    def cut(self, source: Hashable, target: Hashable) -> Cut:
        """A minimum cut: it parts the pair, and weighs exactly their value."""

    @property
    def node_count(self) -> int:
        return len(self._ids)

    @property
    def exact(self) -> bool:
        """False if capacities had to be rounded to fit 64 bits."""
        return self._scale.exact

    @property
    def error_bound(self) -> float:
        """The most by which rounding can have changed a value; 0 if `exact`."""
        return self._scale.error_bound

    @property
    def warnings(self) -> list[str]:
        return list(self._projection.warnings)
