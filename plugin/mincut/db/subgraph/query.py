"""A user's query is code, and is stored. Each time it runs, it is first shown to read only the graph."""

import re
from typing import Any

from mincut.db.hosts.base import Host, Plan
from mincut.errors import InputError
from mincut.options.spelling import spell

COLUMNS = ("source", "target", "capacity", "relationship")

_ESCAPE = re.compile(r"\\u([0-9a-fA-F]{4})")
_TEXT_NAME_OR_COMMENT = re.compile(
    r""""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|(?:`[^`]*`)+|//[^\n\r]*|/\*.*?\*/""", re.DOTALL
)
# What the plan may not show, since it hides the subqueries of some expressions. A type, a property or a
# variable may well be called CALL, but is then not followed by a dotted name.
_FORBIDDEN_WORDS = {
    "calls a procedure": r"(?<![\w$])CALL\s+\w+\s*\.\s*\w+",
    "reads a file": r"(?<![\w$])LOAD\s+CSV\b",
    # These functions run statements of their own.
    "calls a function that runs Cypher": r"\b(?:mincut|apoc\s*\.\s*cypher)\s*\.\s*\w+\s*\(",
}
_FORBIDDEN_OPERATORS = {
    "calls a procedure": "Procedure",
    "reads a file": "LoadCSV",
    "runs transactions of its own": "Transaction",
    "is an administrator's command": "Show|Terminate|Administration",
}


def query_text(query: str) -> str:
    return query.strip().removesuffix(";")


def query_columns(host: Host, query: str, parameters: dict[str, Any]) -> list[str]:
    """Refuses what is no reading query of links."""
    plain = _without_text(query)
    for fault, words in _FORBIDDEN_WORDS.items():
        if re.search(words, plain, re.IGNORECASE):
            raise _refusal(fault)
    plan = check_reads_only(host, query_text(query), parameters)
    if missing := [name for name in COLUMNS[:2] if name not in plan.columns]:
        raise InputError(
            f"The {spell('query')} returns no column {missing[0]!r}. "
            "End it with RETURN a AS source, b AS target."
        )
    return plan.columns


def check_reads_only(host: Host, statement: str, parameters: dict[str, Any]) -> Plan:
    plan = host.explain(statement, parameters)
    for fault, names in _FORBIDDEN_OPERATORS.items():
        if any(re.search(names, operator) for operator in plan.operators):
            raise _refusal(fault)
    if not plan.is_read_only:
        raise _refusal("writes")
    return plan


def _without_text(query: str) -> str:
    """Its keywords and names alone. Cypher replaces escapes before it parses, and so does this."""

    def kept(match: re.Match[str]) -> str:
        return " " + re.sub(r"[^\w.]", "_", match[0][1:-1]) + " " if match[0].startswith("`") else " "

    return _TEXT_NAME_OR_COMMENT.sub(kept, _ESCAPE.sub(lambda match: chr(int(match[1], 16)), query))


def _refusal(fault: str) -> InputError:
    return InputError(
        f"The {spell('query')} {fault}. It is stored and run again later, so it may only read the graph: "
        "use MATCH, WHERE, WITH and RETURN."
    )
