"""Notices for ids that read without fault, yet may not say what their author meant."""

import re
import unicodedata
from collections.abc import Iterator
from typing import Any

import numpy as np
from pandas.api.types import infer_dtype

from . import attributes
from .errors import shown
from .options import Options
from .records import Records
from .spelling import option

_TOTALS = ("total", "totals", "grand total", "sum", "summe", "gesamt")
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u2060\ufeff]")


def about_ids(records: Records, options: Options) -> Iterator[str]:
    """The same for every kind of input."""
    kind = infer_dtype(records.ids, skipna=False)
    if not len(records.sources) or kind == "integer":
        return
    ids = records.ids.tolist()
    texts = ids if kind == "string" else [id for id in ids if isinstance(id, str)]
    if kind != "string":
        yield from _missing_value(ids)
    if len(texts) == len(ids):
        yield from _floats_at_one_end(records)
    elif texts:
        yield from _number_beside_text(ids, set(texts))
    if options.merge_lookalikes is None and (alike := _lookalikes(texts)):
        later, first = next(iter(alike.items()))
        yield (
            f"{first[:60]!a} and {later[:60]!a} look alike, but are spelled with other characters and are "
            f"two nodes. Pass {option('merge_lookalikes', True)} if they are one, "
            f"else {option('merge_lookalikes', False)}."
        )


def total_row(records: Records) -> Iterator[str]:
    """For tables, which may end in a sum."""
    if len(records.sources):
        last = records.sources[-1]
        if str(records.ids[last]).casefold().rstrip(":") in _TOTALS and last not in records.sources[:-1]:
            yield f"The last row, {shown(records.ids[last])}, was read as a link. If it is none, remove it."


def merge_lookalikes(records: Records) -> None:
    """Make one node of ids that look alike. It keeps the first one's spelling and attributes."""
    ids = records.ids.tolist()
    alike = _lookalikes([id for id in ids if isinstance(id, str)])
    kept = np.flatnonzero([id not in alike for id in ids])
    position = {id: ordinal for ordinal, id in enumerate(records.ids[kept])}
    ordinals = np.array([position[alike.get(id, id)] for id in ids], np.int32)
    records.ids = records.ids[kept]
    records.sources, records.targets = ordinals[records.sources], ordinals[records.targets]
    records.nodes = attributes.rows_of(records.nodes, kept)


def _lookalikes(ids: list[str]) -> dict[str, str]:
    """Each id that differs from an earlier one only in its spaces, or in how an accent is encoded."""
    joined = f"\0{chr(0).join(ids)}\0"
    has_odd_spaces = " " in joined and any(mark in joined for mark in ("  ", "\0 ", " \0"))
    if joined.isascii() and not has_odd_spaces and not any(mark in joined for mark in "\t\n\r"):
        return {}
    seen: dict[str, str] = {}
    looks = (" ".join(_INVISIBLE.sub("", unicodedata.normalize("NFC", id)).split()) for id in ids)
    firsts = {id: seen.setdefault(look, id) for id, look in zip(ids, looks, strict=True)}
    return {id: first for id, first in firsts.items() if id != first}


def _missing_value(ids: list[Any]) -> Iterator[str]:
    for id in ids:
        if attributes.is_missing(id):
            yield (
                f"One node is {shown(id)}, which marks a missing value, so its links have no source or no "
                "target, and it joins nodes that have nothing in common. Remove that node."
            )
            return


def _floats_at_one_end(records: Records) -> Iterator[str]:
    """pandas writes a column of integers as 7.0 once it has had a gap."""
    for ends in (records.sources, records.targets):
        if not records.ids[ends[0]].endswith(".0"):
            continue
        ids = records.ids[np.unique(ends)]
        integers = {id.removesuffix(".0") for id in ids}.intersection(records.ids)
        if integers and all(id.endswith(".0") for id in ids):
            yield (
                f"{shown(min(integers))} and {shown(min(integers) + '.0')} are two nodes, as ids are text. "
                "If they are one, save both columns as whole numbers."
            )
            return


def _number_beside_text(ids: list[Any], texts: set[str]) -> Iterator[str]:
    """7 beside '7' comes of pandas typing two columns differently."""
    for id in ids:
        if isinstance(id, int | np.integer) and str(id) in texts:
            yield (
                f"Both the number {id} and the text '{id}' are ids, and they are two nodes. "
                "If they are one, give all ids the same type."
            )
            return
