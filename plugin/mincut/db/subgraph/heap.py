"""How much of Neo4j's heap a transaction may use, and reads in pieces that fit it."""

import math
import time
from typing import NamedTuple

from mincut.db.hosts.base import Host, StatementFailed
from mincut.system import byte_count
from mincut_loaders.cypher import statement

# For one transaction, for those of a database, and for all. The last is 70% of the heap unless it is set.
_LIMITS = (
    "db.memory.transaction.max",
    "db.memory.transaction.total.max",
    "dbms.memory.transaction.total.max",
)
_TRACKING, _FORMAT = "dbms.memory.tracking.enable", "db.format"

# A row of the widest read: five numbers and an element id.
_BYTES_A_ROW = 250
# Other transactions need room too, and so does the copy that goes to the client or the worker.
_SHARE_OF_A_PIECE = 1 / 4
# So few fit any server, and asking it would take longer than the work.
_FEW_BYTES = 2**20
# A prime, so that ids which come at regular steps still spread over all pieces.
_SPREAD = 10_007
# Reads ask no more often than this. A write always asks, as a limit that refused it may have been raised.
_SECONDS_BETWEEN_ASKING = 60.0


class Limit(NamedTuple):
    bytes: int
    setting: str
    # False for Enterprise Edition's block format.
    stores_records: bool


def transaction_limit(host: Host, needed: int, max_age: float = 0) -> Limit | None:
    """The tightest limit; None if there is none, if the caller may not see it, or if little is `needed`.

    An answer that this user got less than `max_age` seconds ago stands.
    """
    if needed <= _FEW_BYTES:
        return None
    answers: dict[str, tuple[float, Limit | None]] = host.memory.setdefault("heap limits", {})
    asked, limit = answers.get(host.user, (-math.inf, None))
    if (now := time.monotonic()) - asked >= max_age:
        limit = _ask_for_limit(host)
        answers[host.user] = now, limit
    return limit


def _ask_for_limit(host: Host) -> Limit | None:
    names = [*_LIMITS, _TRACKING, _FORMAT]
    try:
        rows = host.committed(lambda own: own.rows(statement("server/memory_settings"), names=names))
    except StatementFailed:
        # A hosted service may not offer the command.
        return None
    settings = {row["name"]: row["value"] for row in rows}
    if settings.get(_TRACKING) != "true":
        return None
    stores_records = settings.get(_FORMAT, "block") != "block"
    limits = [Limit(byte_count(settings.get(name) or 0, name), name, stores_records) for name in _LIMITS]
    return min((limit for limit in limits if limit.bytes), default=None)


def rows_a_piece(host: Host, rows: int) -> int:
    """How many of so many rows one statement may collect."""
    limit = transaction_limit(host, rows * _BYTES_A_ROW, _SECONDS_BETWEEN_ASKING)
    return max(rows, 1) if limit is None else int(limit.bytes * _SHARE_OF_A_PIECE / _BYTES_A_ROW)


def piece_count(rows: int, most: int) -> int:
    return max(-(-rows // most), 1)


def pieces_of(variable: str, count: int) -> list[tuple[str, int]]:
    """Splits a scan by its entities' ids. Each piece is a condition, and the value of $mincut_piece in it."""
    condition = "true" if count == 1 else f"id({variable}) % {_SPREAD} % {count} = $mincut_piece"
    return [(condition, piece) for piece in range(count)]
