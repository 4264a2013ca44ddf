"""Users' node ids beside the ordinals that algorithms use."""

from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any, cast

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mincut.algorithms.common.arrays import Int32s, Int64s
from mincut.errors import InputError

Ordinals = NDArray[np.integer[Any]]
NO_ORDINALS: Int64s = np.empty(0, np.int64)
# One node, or several.
NodeSet = Iterable[Hashable] | Hashable
# A dict of fewer ids is made sooner than numpy has scanned them.
_LEAST_SCANNED = 5000


def inverse(order: Ordinals) -> Int32s:
    """The position of each ordinal in `order`."""
    position = np.empty(len(order), np.int32)
    position[order] = np.arange(len(order), dtype=np.int32)
    return position


class Ids:
    """`array[ordinal]` is a node's id."""

    # Enough for one question. A series of them is worth the dict.
    _scans_left = 8

    def __init__(self, ids: Iterable[Hashable]) -> None:
        is_ready = isinstance(ids, np.ndarray) and ids.dtype == object
        self.array: NDArray[Any] = np.asarray(ids) if is_ready else np.fromiter(ids, object)

    def __len__(self) -> int:
        return len(self.array)

    @cached_property
    def ordinal_of(self) -> dict[Hashable, int]:
        return dict(zip(self.array.tolist(), range(len(self.array)), strict=True))

    @cached_property
    def column(self) -> "pd.api.extensions.ExtensionArray | NDArray[Any]":
        """The ids in the narrowest type that pandas has for them."""
        # Beside a float, a large integer id would be rounded.
        if any(isinstance(node, float) for node in self.array):
            return self.array
        column = pd.Series(self.array).infer_objects()
        return column.to_numpy() if isinstance(column.dtype, np.dtype) else column.array

    def ordinal(self, node: Hashable) -> int:
        try:
            return self.ordinal_of[node]
        except (KeyError, TypeError):
            raise self.unknown(node) from None

    def ordinals(self, nodes: Iterable[Hashable]) -> Int32s:
        return np.array([self.ordinal(node) for node in nodes], np.int32)

    def node_set(self, nodes: NodeSet) -> Int32s:
        """The rising ordinals of some nodes. One stands for itself, even if its id is text or a tuple."""
        is_one = isinstance(nodes, str | bytes) or not isinstance(nodes, Iterable) or self._has(nodes)
        listed = [cast(Hashable, nodes)] if is_one else list(cast(Iterable[Hashable], nodes))
        try:
            known = self._ordinals_including(set(listed))
            return np.array(sorted({known[node] for node in listed}), np.int32)
        except (KeyError, TypeError):
            raise self.unknown(next(node for node in listed if not self._has(node))) from None

    def pair(self, source: Hashable, target: Hashable) -> tuple[int, int]:
        ordinals = self.ordinal(source), self.ordinal(target)
        if ordinals[0] == ordinals[1]:
            raise InputError(f"Nothing separates {self.describe(source)} from itself. Give two nodes.")
        return ordinals

    def describe(self, node: Hashable) -> str:
        """A node as a message names it."""
        return repr(node)

    def describe_ordinal(self, ordinal: int) -> str:
        return self.describe(self.array[ordinal])

    def unknown(self, node: Hashable) -> InputError:
        text = str(node)
        for known in self.array:
            if str(known) == text:
                remedy = f"Did you mean {known!r}? Ids keep their type, and those read from text stay text."
                break
        else:
            remedy = f"Its ids look like {self.array[0]!r}." if len(self) else "It has no nodes."
        return InputError(f"The graph has no node {node!r}. {remedy}")

    def _has(self, value: Any) -> bool:
        try:
            return value in self._ordinals_including({value})
        except TypeError:
            return False

    def _ordinals_including(self, wanted: set[Hashable]) -> dict[Hashable, int]:
        """One question names few nodes, and scanning for those is far cheaper than making `ordinal_of`."""
        if len(self) < _LEAST_SCANNED or self._scans_left <= 0 or "ordinal_of" in vars(self):
            return self.ordinal_of
        self._scans_left -= 1
        found = np.flatnonzero(np.isin(self._hashes, np.fromiter(map(hash, wanted), np.int64), kind="sort"))
        return dict(zip(self.array[found].tolist(), found.tolist(), strict=True))

    @cached_property
    def _hashes(self) -> Int64s:
        return np.fromiter(map(hash, self.array.tolist()), np.int64, len(self))
