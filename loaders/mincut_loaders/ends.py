"""Finds the two columns that hold a link's ends, and doubts a guess that the data does not support.

Files, pandas and Arrow tables, and lists all come through here.
"""

import re
from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import Any, NamedTuple

import numpy as np

from . import attributes, names
from .errors import shown
from .numerals import looks_numeric
from .options import AUTO, Options
from .records import Column, Where
from .spelling import option

Columns = dict[Any, Column]
Texts = list[str | None]

_SAMPLE_ROWS = (1_000, 100_000)
_MOST_COLUMNS = 16
# Two columns of ends share at least this part of their values, or they would not be offered.
_LEAST_OVERLAP = 0.2
# And two that share this part are ends, whatever other columns share.
_AMPLE_OVERLAP = 0.6
_CERTAIN_NAMES = {("source", "target"), ("from", "to"), ("src", "dst")}
_NO_NODE = re.compile(
    r"[-+]?\d*\.\d*[1-9]\d*|\d{4}-\d\d-\d\d([ T].*)?|\d\d?[./]\d\d?[./]\d{4}|\d\d?:\d\d:\d\d"
)
_TYPE_OR_UNIT = re.compile(
    r"(u?int(eger)?|long|float|double|real|num(ber|eric)?|str(ing)?|text|(var)?char)\d*|-+|\[.*\]|\(.*\)",
    re.I,
)


class Ends(NamedTuple):
    source: Any
    target: Any
    notices: list[str]


def by_name(columns: Columns, options: Options, where: str) -> Ends:
    """The columns that are named as ends: by the options, or by their titles."""
    pair = names.ends(list(columns), options.source, options.target, options.capacity, where)
    is_settled = _is_given(options) or tuple(map(names.folded, pair)) in _CERTAIN_NAMES
    return Ends(*pair, [] if is_settled else _notices(columns, pair, options, where, has_titles=True))


def by_position(columns: Columns, options: Options, where: str) -> Ends:
    """For a table without titles: the first two columns, unless the options name others."""
    titles = list(columns)
    source = titles[0] if options.source is None else options.source
    target = titles[1] if options.target is None else options.target
    pair = names.ends(titles, source, target, None, f"{where} has no header, and")
    is_settled = _is_given(options) or len(titles) == 2
    return Ends(*pair, [] if is_settled else _notices(columns, pair, options, where, has_titles=False))


def shared_count(one: Column, other: Column) -> int:
    """How many values two columns have in common."""
    return len(set(attributes.as_texts(one)).intersection(attributes.as_texts(other)) - {None})


def without_units_row(columns: Columns, ends: Ends, where: Where) -> tuple[Columns, Where]:
    """Leave out a row of types or units below the header. What is found is added to the notices of `ends`."""
    are_numbers = all(not attributes.is_text(each) and each.dtype.kind in "iuf" for each in columns.values())
    if are_numbers or len(columns[ends.source]) < 2:
        return columns, where
    sample = {name: attributes.as_texts(column, 20) for name, column in columns.items()}
    first = {name: texts[0] for name, texts in sample.items()}
    over_numbers = {name for name, texts in sample.items() if _is_word_over_numbers(texts)}
    pair = first[ends.source], first[ends.target]
    are_types = all(end is None or _TYPE_OR_UNIT.fullmatch(end) for end in pair)
    has_units = bool(over_numbers - {ends.source, ends.target})
    if not (has_units or (are_types and any(pair) and (over_numbers or pair[0] == pair[1]))):
        return columns, where
    if any(set(pair).intersection(attributes.as_texts(columns[end][1:])) - {None} for end in ends[:2]):
        return columns, where
    row = shown(" ".join(filter(None, first.values())))
    if not are_types:
        ends.notices.append(f"{where(0)}: {row} was read as a link. If it gives units, remove the row.")
        return columns, where
    ends.notices.append(f"{where(0)}: {row} was taken for the columns' types or units, and left out.")
    below = {name: attributes.take(column, slice(1, None)) for name, column in columns.items()}
    return below, lambda row: where(row + 1)


def _is_word_over_numbers(texts: Texts) -> bool:
    below = list(filter(None, texts[1:]))
    return bool(texts[0] and not looks_numeric(texts[0]) and below and all(map(looks_numeric, below)))


def _is_given(options: Options) -> bool:
    return options.source is not None or options.target is not None


def _notices(
    columns: Columns, pair: tuple[Any, Any], options: Options, where: str, has_titles: bool
) -> list[str]:
    """A small sample of the rows raises a doubt, and a large one must confirm it."""
    titles = list(dict.fromkeys([*list(columns)[:_MOST_COLUMNS], *pair]))
    doubt = None
    for size in _SAMPLE_ROWS:
        step = 1 + len(columns[pair[0]]) // size
        profiles = {title: _Profile(columns[title], step) for title in titles}
        if (doubt := next(_doubts(profiles, pair, has_titles), None)) is None:
            return []
    assert doubt is not None
    reason, likelier = doubt
    others = _naming((..., ...) if likelier is None else likelier)
    # As in "id, source, target, capacity".
    is_shifted = not has_titles and tuple(titles[-3:-1]) == likelier
    if is_shifted and profiles[titles[-1]].is_numeric and options.capacity is AUTO:
        others += f" and {option('capacity', titles[-1])}"
    return [
        f"{where}: the columns {shown(pair[0])} and {shown(pair[1])} were taken for the links' ends, but "
        f"{reason}. Pass {others} to take others, or {_naming(pair)} to confirm."
    ]


def _naming(pair: tuple[Any, Any]) -> str:
    return f"{option('source', pair[0])} and {option('target', pair[1])}"


class _Profile:
    """What every `step`-th value of a column says about whether they are nodes."""

    def __init__(self, column: Column, step: int) -> None:
        self._step = step
        self.texts = texts = attributes.as_texts(attributes.take(column, np.arange(0, len(column), step)))
        self.values = set(filter(None, texts))
        self.is_numeric = all(map(looks_numeric, self.values))
        self.are_measures = 2 * sum(bool(_NO_NODE.fullmatch(text)) for text in self.values) > len(self.values)
        self.can_be_ends = None not in texts and not self.are_measures

    @property
    def counts_rows(self) -> bool:
        if len(self.texts) < 3 or not all(
            text and text.isdecimal() and len(text) < 19 for text in self.texts
        ):
            return False
        return all(int(after or 0) - int(before or 0) == self._step for before, after in pairwise(self.texts))

    def shared(self, other: "_Profile") -> int:
        return len(self.values & other.values)

    def overlap(self, other: "_Profile") -> float:
        return self.shared(other) / max(len(self.values | other.values), 1)

    def mostly_equals(self, other: "_Profile") -> bool:
        return 2 * sum(map(lambda one, two: one == two, self.texts, other.texts)) > len(self.texts)


def _doubts(
    profiles: dict[Any, _Profile], pair: tuple[Any, Any], has_titles: bool
) -> Iterator[tuple[str, tuple[Any, Any] | None]]:
    """Each reason to doubt `pair`, with the columns that are likelier, if any are."""
    source, target = (profiles[title] for title in pair)
    rival = _rival(profiles, pair)
    if source.are_measures or target.are_measures:
        yield "they hold decimals or dates", rival
    if rival is not None:
        one, other = (profiles[title] for title in rival)
        reason = f"{shown(rival[0])} and {shown(rival[1])} have more of their values in common"
        if not source.shared(target) and not (has_titles and one.is_numeric):
            yield reason, rival
        shares_more = one.shared(other) >= max(2 * source.shared(target), 3)
        if not has_titles and shares_more and source.overlap(target) < _AMPLE_OVERLAP:
            yield reason, rival
        if not has_titles and source.counts_rows and one.overlap(other) >= source.overlap(target):
            yield f"{shown(pair[0])} only counts the rows", rival
    if has_titles:
        return
    if len(profiles) > 3 and source.mostly_equals(target):
        yield "most of those links join a node to itself", rival
    # As in a star, no two columns share a value. Then only numbers beside two alike columns are no rivals.
    further = [title for title, each in profiles.items() if title not in pair and each.can_be_ends]
    if not source.shared(target):
        for title in further:
            if not profiles[title].is_numeric or source.is_numeric != target.is_numeric:
                yield f"they have no value in common, and {shown(title)} could be an end too", None


def _rival(profiles: dict[Any, _Profile], pair: tuple[Any, Any]) -> tuple[Any, Any] | None:
    """The other two columns that look most like ends: they have the most values in common."""
    able = [title for title, profile in profiles.items() if profile.can_be_ends]
    rivals = [
        (one, other)
        for one, other in combinations(able, 2)
        if {one, other} != set(pair)
        and profiles[one].overlap(profiles[other]) >= _LEAST_OVERLAP
        and not profiles[one].mostly_equals(profiles[other])
    ]

    def likeness(rival: tuple[Any, Any]) -> tuple[int, float]:
        one, other = (profiles[title] for title in rival)
        return one.shared(other), one.overlap(other)

    return max(rivals, key=likeness, default=None)
