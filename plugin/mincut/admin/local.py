"""Starts and stops the local Neo4j."""

import contextlib
import os
import re
import secrets
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import neo4j
import psutil
from filelock import FileLock

from mincut.admin import browser, toolchain
from mincut.admin.distribution import DEFAULT_VERSION, Distribution
from mincut.admin.local_conf import configure, configured_java_options
from mincut.admin.plugin_files import install_plugin_files
from mincut.db.client.home import USER, Home, write_private
from mincut.errors import MincutError
from mincut_loaders.cypher import statement

DEFAULT_PORT = 7687

_TIMEOUT_SECONDS = 300
_JAVA_OPTIONS = [
    "-Dfile.encoding=UTF-8",
    "--add-opens=java.base/java.nio=ALL-UNNAMED",
    "--add-opens=java.base/java.io=ALL-UNNAMED",
    "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
]


def start(
    home: Home,
    port: int | None = None,
    version: str | None = None,
    *,
    plugin: bool = True,
    with_browser: bool | None = None,
    announce: Callable[[str], None] = lambda _: None,
    meanwhile: Callable[[], object] = lambda: None,
) -> None:
    """Return once the server answers. What is unset is as at the last start.

    `meanwhile` runs before the launch, beside any download.
    """
    _create_folder(home)
    with FileLock(home.folder / "mincut-server.lock"):
        record = home.record()
        port = port or record.get("port", DEFAULT_PORT)
        distribution = Distribution(version or record.get("version", DEFAULT_VERSION))
        with_browser = bool(home.browser_port) if with_browser is None else with_browser
        if home.process():
            if with_browser != bool(home.browser_port):
                raise MincutError(
                    f"This server already runs {'without' if with_browser else 'with'} Neo4j Browser. "
                    "To change that, first run `mincut server stop`."
                )
            if (port, distribution.version) != (record["port"], record["version"]):
                raise MincutError(
                    f"This server already runs Neo4j {record['version']} at {home.uri}. "
                    "To change that, first run `mincut server stop`."
                )
            _wait_until_it_answers(home)
            return
        if not port_is_free(port):
            raise MincutError(
                f"Port {port} is in use by another program, perhaps another Neo4j. "
                "Stop it, or choose a port with --port."
            )
        browser_port = _prepare_browser(home, port, announce) if with_browser else None
        home.note(browserPort=browser_port)
        _download(distribution, announce, meanwhile)
        _prepare(home, distribution, port, plugin, announce)
        announce(f"Starting Neo4j {distribution.version}")
        _launch(home, distribution, port)
        try:
            _wait_until_it_answers(home)
        except BaseException:
            stop(home)
            raise


def await_worker(home: Home) -> None:
    """Return once the plugin has answered a call."""
    execute(home, statement("server/await_worker"))


def execute(home: Home, text: str) -> list[neo4j.Record]:
    """Run one statement on the running server."""
    from mincut.db.hosts.bolt import explained

    with explained(), neo4j.GraphDatabase.driver(home.uri, auth=(USER, home.password)) as driver:
        return driver.execute_query(text, database_="neo4j").records


def stop(home: Home) -> bool:
    """Return once the server and its workers have ended; False if it was not running."""
    server = home.process()
    if server is None:
        return False
    with contextlib.suppress(psutil.NoSuchProcess):
        processes = [server, *server.children(recursive=True)]
        server.terminate()
        deadline = time.monotonic() + _TIMEOUT_SECONDS
        while any(map(_alive, processes)):
            if time.monotonic() > deadline:
                raise MincutError(
                    f"The server, process {server.pid}, is still stopping. See {home.log_file}."
                )
            time.sleep(0.05)
    return True


def administer(home: Home, *arguments: str, folder: Path | None = None, is_long: bool = False) -> str:
    """Run neo4j-admin on this home. The arguments travel in a private file, unseen by other users."""
    # Java's optimising compiler takes more time than it saves a short run.
    tuning = ["-XX:+UseParallelGC"] if is_long else ["-XX:+UseParallelGC", "-XX:TieredStopAtLevel=1"]
    distribution = Distribution(home.record()["version"])
    with tempfile.TemporaryDirectory() as private:
        file = Path(private, "arguments")
        escaped = [re.sub(r'(["\\])', r"\\\1", word) for word in ("org.neo4j.cli.AdminTool", *arguments)]
        write_private(file, "\n".join(f'"{word}"' for word in escaped))
        # The class path stays on the command line, since only there does Java expand a wildcard.
        command = [distribution.java(), *_JAVA_OPTIONS, *tuning]
        command += ["-cp", str(distribution.libraries / "*"), f"@{file}"]
        folders = {"NEO4J_HOME": str(home.folder), "NEO4J_CONF": str(home.folder / "conf")}
        return toolchain.run(command, f"neo4j-admin failed on {home.folder}.", folders, folder)


def port_is_free(port: int) -> bool:
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind(("127.0.0.1", port))
        except OSError:
            return False
    return True


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def _create_folder(home: Home) -> None:
    if not home.record_file.exists() and any((home.folder / name).exists() for name in ("conf", "data")):
        raise MincutError(
            f"{home.folder} holds a server that mincut did not set up. "
            "Choose an empty folder with --home, or use `mincut plugin install` on that server."
        )
    home.folder.mkdir(mode=0o700, parents=True, exist_ok=True)


def _download(
    distribution: Distribution, announce: Callable[[str], None], meanwhile: Callable[[], object]
) -> None:
    # Missing tools are reported before any wait.
    distribution.java("javac")
    if distribution.libraries.exists():
        meanwhile()
        return
    toolchain.maven()
    announce(f"Downloading Neo4j {distribution.version}")
    with ThreadPoolExecutor(1) as pool:
        download = pool.submit(distribution.download)
        meanwhile()
    download.result()


def _prepare(
    home: Home, distribution: Distribution, port: int, plugin: bool, announce: Callable[[str], None]
) -> None:
    javac = distribution.java("javac")
    # A newer Neo4j changes the store for good, so the version counts only once it has been launched.
    home.note(**{"version": distribution.version, **home.record()})
    for name in ("conf", "logs", "plugins", "import"):
        (home.folder / name).mkdir(exist_ok=True)
    configure(home, distribution, port)
    if plugin:
        from mincut.admin.jar import build_jar

        announce("Building the plugin")
        install_plugin_files(home.folder / "plugins", build_jar(distribution.libraries, javac))
    if not home.password_file.exists():
        if (home.folder / "data" / "databases").exists():
            raise MincutError(f"{home.password_file} is missing. Put the server's password back into it.")
        announce("Setting a password")
        password = secrets.token_hex(16)
        home.note(version=distribution.version)
        administer(home, "dbms", "set-initial-password", password)
        write_private(home.password_file, password + "\n")


def _prepare_browser(home: Home, bolt_port: int, announce: Callable[[str], None]) -> int:
    """Returns the port to serve it on: the last one, or else the usual one, or else any that is free."""
    if not browser.folder().exists():
        announce(f"Downloading Neo4j Browser {browser.VERSION}")
        browser.download()
    liked = (port for port in (home.browser_port, browser.DEFAULT_PORT) if port and port != bolt_port)
    return next(filter(port_is_free, liked), None) or free_port()


def _launch(home: Home, distribution: Distribution, port: int) -> None:
    folders = [home.folder / "plugins", distribution.libraries]
    if home.browser_port:
        folders.append(browser.folder())
    class_path = os.pathsep.join(str(folder / "*") for folder in folders)
    command = [distribution.java(), *_JAVA_OPTIONS, *configured_java_options(home)]
    command += ["-cp", class_path, distribution.entry_point()]
    command += [f"--home-dir={home.folder}", f"--config-dir={home.folder / 'conf'}", "--console-mode"]
    with home.log_file.open("w") as log:
        server = subprocess.Popen(
            command,
            cwd=home.folder,
            env=toolchain.environment_without_credentials(),
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            start_new_session=True,
        )
    # Nobody waits for it, which Popen would otherwise warn of.
    server.returncode = 0
    home.note(pid=server.pid, port=port, version=distribution.version)


def _wait_until_it_answers(home: Home) -> None:
    deadline = time.monotonic() + _TIMEOUT_SECONDS
    with neo4j.GraphDatabase.driver(home.uri, auth=(USER, home.password), connection_timeout=5) as driver:
        while time.monotonic() < deadline:
            try:
                with driver.session(database="neo4j") as session:
                    session.run(statement("server/ping")).consume()
                if not home.browser_port or browser.is_served(home.browser_port):
                    return
                time.sleep(0.2)
            except neo4j.exceptions.AuthError:
                raise MincutError(
                    f"The server refuses the password in {home.password_file}. If it was changed, "
                    "put the new one into that file."
                ) from None
            except (neo4j.exceptions.DriverError, neo4j.exceptions.Neo4jError, OSError):
                time.sleep(0.2)
            if home.process() is None:
                cause = _cause_in_log(home)
                raise MincutError(f"Neo4j failed to start: {cause}\nThe log is {home.log_file}.")
    raise MincutError(f"Neo4j did not answer in {_TIMEOUT_SECONDS} seconds. The log is {home.log_file}.")


def _cause_in_log(home: Home) -> str:
    lines = [line for line in home.log_file.read_text(errors="replace").splitlines() if line.strip()]
    causes = [
        line for line in lines if re.search(r"^Caused by|ERROR|Exception|Error", line) and line[0] != "\t"
    ]
    return (causes or lines or ["it printed nothing"])[-1].removeprefix("Caused by: ")


def _alive(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
