"""`mincut load`: a graph file into the database."""

import os
import shlex
import time
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from typer import BadParameter, Option

from mincut.cli.commands import command
from mincut.cli.options import Connecting, name_or_map
from mincut.cli.output import Output, announce
from mincut.cli.reading import GraphFile, Reading
from mincut.errors import InputError, counted, warn

if TYPE_CHECKING:
    from mincut.graph.reading import Graph


@command("load")
def load(
    file: GraphFile,
    reading: Reading,
    server: Connecting,
    output: Output,
    label: Annotated[str, Option(help="The nodes' label.")] = "Node",
    type: Annotated[str, Option(help="The relationships' type.")] = "LINK",
    mode: Annotated[
        Literal["add", "replace"] | None,
        Option(help="What to do where the database has other links of this label and type."),
    ] = None,
    bulk: Annotated[
        bool,
        Option("--bulk", help="Fill the local server's empty database with Neo4j's importer. It restarts."),
    ] = False,
    import_files: Annotated[
        Path | None,
        Option(metavar="DIR", help="Load nothing, but make this folder of files for that importer."),
    ] = None,
) -> None:
    """Import a graph file.

    The whole file is checked first. Loading it again changes nothing, and finishes a load that was
    interrupted.
    """
    if bulk or import_files:
        _check_importer_flags(bulk, import_files, mode, server)
        _by_importer(reading.read(file), label, type, server.key or "id", import_files, output)
        return
    graph = reading.read(file)
    with server.open() as db:
        loaded = db.load(graph, label=label, type=type, mode=mode)
    size = f"{counted(loaded.node_count, 'node')} and {counted(loaded.relationship_count, 'relationship')}"
    replaced = f", in place of {loaded.relationships_deleted:,}" if loaded.relationships_deleted else ""
    output.show(
        loaded,
        f"Loaded {size}{replaced} in {loaded.millis / 1000:.1f} s."
        if loaded.changed
        else f"The database already has these {size}.",
    )


def _check_importer_flags(bulk: bool, folder: Path | None, mode: str | None, server: Connecting) -> None:
    from mincut.system import check_new_folder

    if (bulk and folder) or mode or server.uri or server.user or server.database:
        raise BadParameter(
            "Give just one of --bulk and --import-files, and no --mode, --uri, --user or --database."
        )
    if isinstance(name_or_map("--key", server.key or ""), dict):
        raise BadParameter("With --bulk or --import-files, --key is one property.")
    if folder:
        check_new_folder(folder)
    elif os.environ.get("NEO4J_URI"):
        raise InputError(
            "--bulk is for the local server, but NEO4J_URI is set. Unset it, or use --import-files."
        )


def _by_importer(
    graph: "Graph", label: str, type: str, key: str, destination: Path | None, output: Output
) -> None:
    from mincut.admin.bulk_import import bulk_import
    from mincut.db.client.home import Home
    from mincut.graph.reading import tables_of
    from mincut.system import new_folder
    from mincut_loaders import LoadError
    from mincut_loaders.database import import_files, payload
    from mincut_loaders.loading import check_names

    tables, started = tables_of(graph), time.perf_counter()
    try:
        check_names(label, type, key)
        prepared = payload.prepare(tables, key)
        warn(prepared.notices)
        write = partial(import_files.write_import_files, payload=prepared, label=label, type=type, key=key)
        if destination:
            with new_folder(destination) as folder:
                write(folder)
        else:
            constraints = import_files.constraints(label, key)
            bulk_import(Home.at(), partial(write, stores_records=True), constraints, announce)
    except LoadError as error:
        raise InputError(str(error)) from None
    nodes, links, seconds = len(tables.ids), len(tables.sources), time.perf_counter() - started
    facts = {"nodeCount": nodes, "relationshipCount": links, "millis": round(1000 * seconds)}
    size = f"{counted(nodes, 'node')} and {counted(links, 'relationship')}"
    if not destination:
        output.show(facts, f"Loaded {size} in {seconds:.1f} s.")
        return
    output.show(
        {**facts, "folder": destination},
        f"Wrote {size} to {destination}. To make the new database neo4j of them:",
        f"  cd {shlex.quote(str(destination))}",
        f"  neo4j-admin database import full neo4j @{import_files.ARGUMENTS}",
        "Then start the server, and run:",
        f"  cypher-shell --file {import_files.CONSTRAINTS}",
    )
