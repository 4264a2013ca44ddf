"""The `mincut` command. Its modules import nothing heavy until a command runs, so that --help is quick."""

from importlib import import_module

from typer import Typer

from mincut.cli.commands import app

# In the order of --help.
_MODULES = [
    "demo",
    "server",
    "load",
    "build",
    "build_reinforced",
    "build_pairs",
    "query",
    "between",
    "pairs",
    "catalog",
    "verify",
    "report",
    "export",
    "cypher",
    "plugin",
    "doctor",
    "generate",
]


def main(arguments: list[str] | None = None) -> None:
    assembled()(arguments, prog_name="mincut")


def assembled() -> Typer:
    for module in _MODULES:
        import_module(f"{__name__}.{module}")
    return app
