"""A subgraph in memory that follows the database, and is always a state that was committed.

Neo4j gives a reader no snapshot, so a read that overlapped a commit may have seen half of it. Each read is
therefore followed by a look at what was committed meanwhile. It stands if none of that touched what it
read. Otherwise those entities are read again; or, where the database cannot name them, the whole graph is,
until two readings agree.
"""

import math
import time
from collections.abc import Callable
from functools import partial

import numpy as np

from mincut.algorithms.common.arrays import Int64s
from mincut.db.hosts.base import Changes, Host, StatementFailed, Touched, together
from mincut.db.subgraph.budget import BYTES_AN_ELEMENT_ID, pull_bytes
from mincut.db.subgraph.patching import Patch, patched, read_patch
from mincut.db.subgraph.pull import Pulled, judged
from mincut.db.subgraph.reading import ChangedMeanwhile, Subgraph, Wanted, read_subgraph
from mincut.db.subgraph.scope import Scope, find_scope
from mincut.errors import MincutError
from mincut.graph.ids import NO_ORDINALS
from mincut.indexes.kind import Size
from mincut.options.selection import Selection
from mincut.options.spelling import spell
from mincut.progress import report

# A graph that never holds still is given up after both.
_PATIENCE_SECONDS, _LEAST_READINGS = 30.0, 4
# Reading an entity by its id costs about as much as scanning five.
_COST_OF_A_SEEK = 5


class Restless(MincutError):
    def __init__(self) -> None:
        super().__init__(
            "The graph was edited during every reading of it, so mincut saw no whole state to answer for. "
            "Call again when the writes pause. The plugin needs no pause, unless the selection is a "
            f"{spell('query')}."
        )


class KeptGraph:
    """Not for several threads at once."""

    def __init__(
        self, config: Selection, wanted: Wanted, bytes_for: Callable[[Size], int], may_be_torn: bool = False
    ) -> None:
        """With `may_be_torn`, one reading is always enough, and overlapping commits are read next time."""
        self._config, self._wanted, self._bytes_for = config, wanted, bytes_for
        self._may_be_torn = may_be_torn
        self.graph: Subgraph | None = None
        self.position: object = None
        self._scope = Scope(config, [])
        self._checked_at = -math.inf
        self._pulled: Pulled | None = None
        # The ids of the ends of all links that changed since `forget_changes`; None if they are not known.
        self.changed_ends: Int64s | None = None

    @property
    def bytes(self) -> int:
        if self.graph is None:
            return 0
        return pull_bytes(self.graph.size) + self._bytes_beside(self.graph.size)

    def current(self, host: Host, max_age: float = 0) -> Pulled:
        """The same object for as long as the graph stays the same. Raises InputError if it is unreadable."""
        if (now := time.monotonic()) - self._checked_at >= max_age:
            self._catch_up(host)
            self._checked_at = now
        assert self.graph is not None
        if self._pulled is None:
            # Explaining a fault takes statements, and the caller's own edits must not show in them.
            self._pulled = host.committed(
                partial(judged, scope=self._scope, graph=self.graph, wanted=self._wanted)
            )
        return self._pulled

    def has_drifted(self, host: Host) -> bool:
        """Whether a whole new reading differs. While the database keeps changing, that cannot be told."""
        anew = KeptGraph(self._config, self._wanted, self._bytes_for, may_be_torn=True)
        self._catch_up(host)
        anew._catch_up(host)
        after = host.changes(self.position)
        meanwhile = together(after.committed, after.committing)
        assert self.graph is not None and anew.graph is not None
        return meanwhile is not None and meanwhile.is_empty and anew.graph.digest != self.graph.digest

    def forget_changes(self) -> None:
        self.changed_ends = NO_ORDINALS

    def _catch_up(self, host: Host) -> None:
        now = host.changes(self.position)
        if self.graph is not None and now.committed is not None and now.committed.is_empty:
            return
        draft, changed, unread = self.graph, self.changed_ends, now.committed
        deadline, readings = time.monotonic() + _PATIENCE_SECONDS, 0
        while True:
            if (readings := readings + 1) > _LEAST_READINGS and time.monotonic() > deadline:
                raise Restless
            try:
                scope, found = host.committed(partial(self._read, draft=draft, unread=unread))
            except (ChangedMeanwhile, StatementFailed) as failure:
                if isinstance(failure, StatementFailed) and not failure.met_a_deletion:
                    raise
                continue
            after = host.changes(now.position)
            meanwhile = together(after.committed, after.committing)
            if isinstance(found, Patch):
                assert draft is not None
                stands = meanwhile is not None and not found.may_have_seen(meanwhile)
                draft, ends = patched(draft, found)
                changed = None if changed is None else np.union1d(changed, ends)
            elif draft is not None and found.digest == draft.digest:
                stands = True
            else:
                stands = meanwhile is not None and meanwhile.is_empty
                draft, changed = found, None
            if stands or self._may_be_torn:
                break
            now = _settled(host, after.position, deadline)
            unread = together(meanwhile, now.committed)
        if draft is not self.graph:
            self._pulled = None
        self.graph, self.position, self.changed_ends, self._scope = draft, now.position, changed, scope

    def _read(
        self, host: Host, draft: Subgraph | None, unread: Touched | None
    ) -> tuple[Scope, Subgraph | Patch]:
        scope = find_scope(host, self._config, strict=False)
        wanted = self._wanted._replace(link_ids=host.has_log or self._wanted.element_ids)
        if draft is not None and unread is not None and self._config.query is None:
            is_cheaper_by_id = _COST_OF_A_SEEK * unread.size <= max(sum(draft.size), 10_000)
            if is_cheaper_by_id:
                return scope, read_patch(host, scope, wanted, draft, unread)
        return scope, read_subgraph(host, scope, wanted, self._bytes_beside)

    def _bytes_beside(self, size: Size) -> int:
        return self._bytes_for(size) + BYTES_AN_ELEMENT_ID * size.relationships * self._wanted.element_ids


def _settled(host: Host, since: object, deadline: float) -> Changes:
    """The changes once the commits that are now under way have ended."""
    while (changes := host.changes(since, wait=True)).committing is None:
        if time.monotonic() > deadline:
            raise Restless
        report("waiting for a commit")
    return changes
