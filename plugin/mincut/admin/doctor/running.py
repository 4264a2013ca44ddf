"""Checks of a running server: its version, the procedures that it has loaded, and their worker."""

from collections.abc import Iterator
from typing import Any

import neo4j

from mincut import __version__
from mincut.admin.doctor.files import reinstall
from mincut.admin.doctor.finding import Finding
from mincut.admin.install import is_supported, procedure_names
from mincut.admin.installation import Installation
from mincut.admin.plugin_files import JAR
from mincut.db.hosts.bolt import Connection, explained
from mincut.errors import MincutError, first_few
from mincut_loaders.cypher import statement

# A worker may have to start, on a busy machine.
_TIMEOUT_SECONDS = 120


def check_neo4j(connection: Connection) -> Iterator[Finding]:
    (server,) = _rows(connection, "neo4j_version")
    with explained():
        address = connection.driver.get_server_info().address
    yield Finding("connection", "ok", f"{address} answers.")
    release = f"Version {server['version']}, {server['edition']} edition."
    if is_supported(server["version"]):
        yield Finding("neo4j", "ok", release)
    else:
        yield Finding("neo4j", "failed", release, "Upgrade to Neo4j 5.26 or later.")


def check_plugin(connection: Connection, installation: Installation | None) -> Iterator[Finding]:
    loaded = {row["name"] for name in ("procedures", "functions") for row in _rows(connection, name)}
    expected = procedure_names()
    missing = sorted(set(expected) - loaded)
    if not loaded:
        yield Finding(
            "plugin", "failed", "Neo4j has no mincut procedures.", _remedy_for_unloaded(installation)
        )
        return
    if missing:
        remedy = f"Unless the procedure allowlist leaves them out on purpose: {reinstall(installation)}"
        yield Finding("plugin", "warning", f"Neo4j lacks {first_few(missing, 3)}.", remedy)
    else:
        yield Finding("plugin", "ok", f"Neo4j has loaded all {len(expected)} procedures and functions.")
    if "mincut.version" in loaded:
        yield _check_worker(connection, installation)


def _remedy_for_unloaded(installation: Installation | None) -> str:
    if installation and (installation.plugins / JAR).exists():
        return "Restart Neo4j. If it has been, check that this home is that server's."
    return (
        f"{reinstall(installation)} If that was done, --home NEO4J_HOME checks its files and allowlist. "
        "The command and Python need no plugin: --no-plugin leaves this check out."
    )


def _check_worker(connection: Connection, installation: Installation | None) -> Finding:
    try:
        (worker,) = _rows(connection, "worker_version")
    except MincutError as error:
        return Finding.of("worker", "failed", error)
    runs = f"It runs mincut {worker['version']}, on Python {worker['python']}"
    if worker["version"] == __version__:
        return Finding("worker", "ok", f"{runs}.")
    remedy = f"Bring both to one version. For the server: {reinstall(installation)}"
    return Finding("worker", "warning", f"{runs}, and this command is {__version__}.", remedy)


def _rows(connection: Connection, name: str) -> list[dict[str, Any]]:
    """With no retry, since a transient fault is a finding too."""
    with explained(), connection.session() as session:
        return session.run(neo4j.Query(statement(f"doctor/{name}"), timeout=_TIMEOUT_SECONDS)).data()
