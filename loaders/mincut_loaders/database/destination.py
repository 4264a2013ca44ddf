"""Where a load goes: a session, and the label, type and key that its statements name."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from uuid import uuid4

from neo4j import ManagedTransaction, Session, Transaction

from ..cypher import quote, statement
from ..errors import LoadError

Progress = Callable[[str, int, int], None]
Row = dict[str, Any]
AnyTransaction = ManagedTransaction | Transaction


class Step(NamedTuple):
    """A statement, and how it moves the load's state."""

    name: str
    parameters: Row
    before: Row | None = None
    after: Row | None = None
    properties: str = ""
    """Cypher, for the statement's placeholder of that name."""
    receive: Callable[[list[Row]], None] = lambda _: None
    """Gets the rows of each try before its commit, which it prevents by raising."""


@dataclass(frozen=True)
class Destination:
    session: Session
    open_session: Callable[[], AbstractContextManager[Session]]
    """Another session on the same database."""
    label: str
    type: str
    key: str
    progress: Progress
    run: str = field(default_factory=lambda: uuid4().hex)
    """Marks the (:MinCutLoad) node as ours. A later load of this label and type takes it over."""

    def __str__(self) -> str:
        label, type = (name if name.isidentifier() else quote(name) for name in (self.label, self.type))
        return f"(:{label})-[:{type}]->(:{label})"

    def query(self, name: str, **parameters: Any) -> list[Row]:
        """Run one statement in a transaction of its own, on the writer so that it sees every batch."""
        return self.session.execute_write(self._run, name, parameters)

    def step(self, step: Step) -> list[Row]:
        """Run a statement, and move the load's state on in the same transaction.

        The driver repeats a transaction whose commit it did not hear of. The state then no longer
        is `step.before`, so nothing is written twice, and there are no rows.
        """

        def work(transaction: ManagedTransaction) -> list[Row]:
            if not self.advance(transaction, step):
                return []
            rows = self.run_in(transaction, step)
            step.receive(rows)
            return rows

        return self.session.execute_write(work)

    def advance(self, transaction: AnyTransaction, step: Step) -> bool:
        """Lock the load's state and move it on. False if the step is not due."""
        states = [row["state"] for row in self._run(transaction, "lock_state", {})]
        if not states or states[0].get("run") != self.run:
            raise self.taken_over()
        if any(states[0][field] != value for field, value in (step.before or {}).items()):
            return False
        if step.after:
            self._run(transaction, "set_state", {"state": step.after})
        return True

    def run_in(self, transaction: AnyTransaction, step: Step) -> list[Row]:
        return self._run(transaction, step.name, step.parameters, properties=step.properties)

    def begin(self, seen: Row | None, state: Row) -> None:
        """Take the load over, if its state still is the one on which the plan was made."""

        def work(transaction: ManagedTransaction) -> None:
            found = self._run(transaction, "claim_state", {"run": self.run})[0]["state"]
            if found != seen and found.get("run") != self.run:
                raise self.taken_over()
            self._run(transaction, "set_state", {"state": {**state, "run": self.run}})

        self.session.execute_write(work)

    def taken_over(self) -> LoadError:
        return LoadError(
            f"Another load of {self} is running, or its MinCutLoad node was deleted, so this one "
            "stopped. Let the other finish, then load again."
        )

    def _run(self, transaction: AnyTransaction, /, name: str, parameters: Row, **fragments: str) -> list[Row]:
        names = {"label": self.label, "type": self.type, "key": self.key}
        text = statement(f"load/{name}", **{what: quote(name) for what, name in names.items()}, **fragments)
        return [dict(record) for record in transaction.run(text, {**names, **parameters})]
