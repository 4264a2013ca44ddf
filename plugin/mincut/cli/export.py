"""`mincut export`."""

from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from mincut.cli.commands import command
from mincut.cli.options import Connecting, IndexName, Verbatim
from mincut.cli.output import Output
from mincut.errors import counted


@command("export")
def export(
    name: IndexName,
    file: Annotated[Path, Argument(help="Ends with .csv, .parquet or .graphml.", show_default=False)],
    server: Connecting,
    output: Output,
    format: Annotated[
        Literal["csv", "parquet", "graphml"] | None, Option(help="Unset: by the file's ending.")
    ] = None,
    pairs: Annotated[
        bool, Option("--pairs", help="Of a cut tree, every connected pair in place of its links.")
    ] = False,
    verbatim: Verbatim = False,
) -> None:
    """Write an index to a file, as source, target and value."""
    from mincut.db.client import export as exporting
    from mincut.db.client.database import connection_of
    from mincut.errors import warn

    with server.open() as db:
        done = exporting.export(connection_of(db), name, file, format, pairs=pairs, verbatim=verbatim)
    warn(done.warnings)
    rows = counted(done.rows, "tree link" if done.content == "tree" else "pair")
    cap = "" if done.k is None else f" The value {done.k} means {done.k} or more."
    output.show(done, f"Wrote {rows} of {name!r} to {file}.{cap}")
