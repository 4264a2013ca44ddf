"""Runs a load's batches in order, each one's statement while the batch before it commits.

A commit is most of a batch's time, and Neo4j does it on one thread. Only then does it lock the nodes at a
new relationship's ends, so the next statement need not wait. The lock on the load's state, which each
transaction takes last, keeps the commits in order.
"""

from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from itertools import chain

from neo4j import Transaction
from neo4j.exceptions import DriverError, Neo4jError

from .destination import Destination, Step

# How long Ctrl-C waits for a commit, which someone's lock may hold up. It is whole or absent either way.
_PARTING_SECONDS = 1.0


def run_overlapping(destination: Destination, steps: Iterable[Step], shortcut: str | None = None) -> None:
    """Do as `Destination.step` does with each step.

    After any fault the steps run one at a time, from the first that is not known to have committed. The
    driver then repeats what is transient, and any other error is raised. Until then the statement
    `shortcut` stands in for the steps' own; it must fail wherever it would have another effect.
    """
    remaining, unconfirmed = iter(steps), deque[Step]()
    try:
        _overlap(destination, remaining, unconfirmed, shortcut)
    except (Neo4jError, DriverError):
        if not unconfirmed:
            raise
    for step in chain(unconfirmed, remaining):
        destination.step(step)


def _overlap(
    destination: Destination, steps: Iterator[Step], unconfirmed: deque[Step], shortcut: str | None
) -> None:
    """Returns early where a step is not due."""
    # A commit frees the state's lock a little before it ends, and the next need not wait for that.
    committer = ThreadPoolExecutor(2, "mincut-commit")
    commits: deque[Future[None]] = deque()

    def confirm(all_but: int) -> None:
        while len(commits) > all_but:
            commits[0].result()
            commits.popleft()
            unconfirmed.popleft()

    patience = None
    try:
        for step in steps:
            unconfirmed.append(step)
            with ExitStack() as closing:
                transaction = closing.enter_context(destination.open_session()).begin_transaction()
                rows = destination.run_in(transaction, step._replace(name=shortcut or step.name))
                # This waits for the last commit inside Neo4j, which can see a deadlock with a third party.
                if not destination.advance(transaction, step):
                    break
                step.receive(rows)
                commits.append(committer.submit(_commit, transaction, closing.pop_all()))
            confirm(all_but=1)
        confirm(all_but=0)
    except KeyboardInterrupt:
        patience = _PARTING_SECONDS
        raise
    finally:
        committer.shutdown(wait=False)
        wait(commits, patience)


def _commit(transaction: Transaction, closing: ExitStack) -> None:
    with closing:
        transaction.commit()
