"""Fills the local server's empty database with Neo4j's own importer."""

import shutil
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from mincut.admin import local
from mincut.admin.plugin_files import JAR
from mincut.db.client.home import Home
from mincut.errors import InputError, MincutError
from mincut_loaders.cypher import statement
from mincut_loaders.database.import_files import ARGUMENTS

_DATABASE = "neo4j"
# Of the importer's files. From about here, well over a million links, Java's optimising compiler pays.
_LONG_IMPORT_BYTES = 24 * 2**20


def bulk_import(
    home: Home, write_files: Callable[[Path], None], constraints: list[str], announce: Callable[[str], None]
) -> None:
    """The server is stopped meanwhile. If the import fails, it comes back as it was."""
    if not home.process():
        raise InputError("A bulk load is for the local server. Run `mincut server start` first.")
    _check_empty(home)
    with tempfile.TemporaryDirectory(prefix="bulk-", dir=home.folder / "data") as scratch:
        announce("Writing the importer's files")
        write_files(Path(scratch))
        # That may have taken minutes.
        _check_empty(home)
        announce("Stopping Neo4j, and importing")
        # Most of a stop is idle waiting, and the importer needs nothing that the server holds.
        stopper = ThreadPoolExecutor(1)
        stopping = stopper.submit(local.stop, home)
        stopper.shutdown(wait=False)
        try:
            _import(home, Path(scratch))
            stopping.result()
            _replace_database(home, Path(scratch))
        finally:
            stopping.result()
            local.start(home, plugin=(home.folder / "plugins" / JAR).exists(), announce=announce)
    announce("Indexing the key")
    for text in constraints:
        local.execute(home, text)


def _check_empty(home: Home) -> None:
    if any(local.execute(home, statement(f"server/any_{what}")) for what in ("node", "constraint", "index")):
        raise InputError(
            "A bulk load replaces the whole database, and this one has nodes, constraints or indexes. "
            "Load without --bulk, or start a new server with `mincut server start --home DIR`."
        )


def _import(home: Home, files: Path) -> None:
    """The importer writes into a data folder of its own, so that an interrupted one leaves no half store."""
    settings = files / "importer.conf"
    settings.write_text(f"server.directories.data={files.relative_to(home.folder).as_posix()}/data\n")
    command = ["database", "import", "full", _DATABASE, f"--additional-config={settings}", f"@{ARGUMENTS}"]
    size = sum(file.stat().st_size for file in files.iterdir())
    local.administer(home, *command, folder=files, is_long=size > _LONG_IMPORT_BYTES)


def _replace_database(home: Home, files: Path) -> None:
    parts = [Path(kind, _DATABASE) for kind in ("transactions", "databases")]
    if not all((home.folder / "data" / part).is_dir() for part in parts):
        raise MincutError("This server's settings move its data folders, so use --import-files instead.")
    for part in parts:
        shutil.rmtree(home.folder / "data" / part)
        (files / "data" / part).rename(home.folder / "data" / part)
