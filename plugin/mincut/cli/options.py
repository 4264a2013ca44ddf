"""Options that several commands share."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, BadParameter, Option

if TYPE_CHECKING:
    from mincut.db.client.database import Database

IndexName = Annotated[str, Argument(help="The index's name.", show_default=False)]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run the flows on this Dask scheduler.")]
Verbatim = Annotated[
    bool, Option("--verbatim", help="In CSV, put no apostrophe before keys that look like formulas.")
]


def command_keys(typed: list[str]) -> list[Any]:
    """Nodes' keys as they were typed: 12 finds the text and the number alike."""
    from mincut.db.client.keys import CommandKey

    return list(map(CommandKey, typed))


def json_map(flag: str, text: str) -> dict[str, Any]:
    import json

    try:
        if isinstance(found := json.loads(text), dict):
            return found
    except ValueError:
        pass
    raise BadParameter(f"""{flag} takes a map in JSON, such as '{{"status": "up"}}', not {text!r}.""")


def name_or_map(flag: str, text: str) -> Any:
    """One name; or one for each label or type, as A=name,B=title or in JSON."""
    if text.startswith("{"):
        return json_map(flag, text)
    entries = [entry.split("=") for entry in text.split(",")]
    return (
        {one.strip(): name.strip() for one, name in entries}
        if all(len(each) == 2 for each in entries)
        else text
    )


def number(text: str) -> int | float:
    """Integers in give integers out."""
    try:
        return int(text)
    except ValueError:
        return float(text)


@dataclass(frozen=True)
class Connecting:
    """The password comes from NEO4J_PASSWORD alone, since arguments are visible to other users."""

    uri: Annotated[
        str | None,
        Option(help="Unset: NEO4J_URI, or else the local server. NEO4J_PASSWORD has the password."),
    ] = None
    user: Annotated[str | None, Option(help="Unset: NEO4J_USERNAME, or else neo4j.")] = None
    database: Annotated[str | None, Option(help="Unset: NEO4J_DATABASE, or else the home database.")] = None
    key: Annotated[
        str | None,
        Option(
            help="The property that names a node, or LABEL=PROPERTY,... Unset: the index's own, or else id."
        ),
    ] = None

    def open(self, client: Any = None, memory_budget: str | None = None) -> "Database":
        from mincut.db.client.connecting import DEFAULT_KEY, open_database
        from mincut.options.allowance import Allowance
        from mincut.system import byte_count

        budget = None if memory_budget is None else byte_count(memory_budget, "--memory-budget")
        allowance = Allowance(budget, None, lambda: client)
        key = DEFAULT_KEY if self.key is None else name_or_map("--key", self.key)
        return open_database(self.uri, None, self.database, key, allowance, user=self.user)


def given(**options: Any) -> dict[str, Any]:
    """Only the options that were set."""
    return {name: value for name, value in options.items() if value is not None}
