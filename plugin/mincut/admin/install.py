"""Puts the plugin into a Neo4j that somebody else set up, and takes it out again."""

import os
import shutil
import stat
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from mincut.admin.distribution import DEFAULT_VERSION, Distribution
from mincut.admin.installation import Installation
from mincut.admin.jar import CARRIED_JAR, build_jar
from mincut.admin.neo4j_conf import ENTRY
from mincut.admin.plugin_files import JAR, SETTINGS, install_plugin_files
from mincut.admin.probe import probe
from mincut.algorithms.runtime.compiling import cache_folders, compile_kernels
from mincut.db.procedures import declarations
from mincut.errors import InputError, MincutError, first_few, warn

CACHE = "mincut-cache"
OLDEST_NEO4J = (5, 26)


class Installed(NamedTuple):
    jar: Path
    settings: Path
    cache: Path
    python: str
    run_as: str
    conf: Path
    allowlist_changed: bool


class Uninstalled(NamedTuple):
    plugins: Path
    removed: list[Path]
    conf: Path
    allowlist_changed: bool


def install(
    installation: Installation, allow: bool = False, announce: Callable[[str], None] = lambda _: None
) -> Installed:
    """Everything that can fail for want of a tool or a right is tried before the home is changed."""
    plugins, blocked = installation.plugins, installation.conf.blocked(procedure_names())
    _check_permission(plugins, *([installation.conf.file] if allow and blocked else []))
    _refuse_others_symlinks(plugins)
    jar = _jar_for(installation, announce)
    announce(f"Trying the worker as {installation.account.name}")
    _try_worker(installation)
    compile_kernels()

    if allow and blocked:
        installation.conf.allow()
    elif blocked:
        remedy = f"Set {installation.conf.allowing_line()} there, or install with --allow."
        warn([f"{allowlist_problem(installation, blocked)} {remedy}"])
    # The server must read all this, however strict the administrator's own mask is.
    mask = os.umask(0o022)
    try:
        plugins.mkdir(parents=True, exist_ok=True)
        _copy_kernels(installation)
        install_plugin_files(plugins, jar, plugins / CACHE)
    finally:
        os.umask(mask)
    # The bridge refuses settings that anyone can write.
    if (mode := (plugins / SETTINGS).stat().st_mode) & stat.S_IWOTH:
        (plugins / SETTINGS).chmod(mode & ~stat.S_IWOTH)
    files = plugins / JAR, plugins / SETTINGS, plugins / CACHE
    return Installed(
        *files, sys.executable, installation.account.name, installation.conf.file, allow and bool(blocked)
    )


def uninstall(installation: Installation) -> Uninstalled:
    """Stored indexes are data, and stay."""
    found = [path for name in (JAR, SETTINGS, CACHE) if os.path.lexists(path := installation.plugins / name)]
    if found:
        _check_permission(installation.plugins)
    allowlist_changed = installation.conf.disallow()
    for path in found:
        _remove(path)
    return Uninstalled(installation.plugins, found, installation.conf.file, allowlist_changed)


def procedure_names() -> list[str]:
    """Of the procedures and the functions, as Neo4j knows them."""
    return sorted({f"mincut.{declared.name}" for declared in declarations().values()})


def allowlist_problem(installation: Installation, blocked: list[str]) -> str:
    which = ENTRY if blocked == procedure_names() else first_few(blocked, 3)
    return f"The procedure allowlist in {installation.conf.file} keeps Neo4j from loading {which}."


def is_supported(version: str) -> bool:
    return tuple(int(part) for part in version.replace("-", ".").split(".")[:2]) >= OLDEST_NEO4J


def _check_permission(*paths: Path) -> None:
    for path in paths:
        nearest = next(each for each in (path, *path.parents) if each.exists())
        if not os.access(nearest, os.W_OK):
            raise MincutError(f"You may not write to {nearest}. Run this with sudo, or as its owner.")


def _refuse_others_symlinks(plugins: Path) -> None:
    """The server's user often owns this folder, and must not choose where root writes."""
    for path in plugins.glob("mincut.*"):
        if path.is_symlink() and path.lstat().st_uid not in (0, os.geteuid()):
            raise MincutError(f"{path} is another user's link, which mincut does not follow. Remove it.")


def _jar_for(installation: Installation, announce: Callable[[str], None]) -> Path:
    """Any supported release's libraries will do, but compiling against the server's own also checks them."""
    libraries, version = installation.libraries() or (None, DEFAULT_VERSION)
    if not is_supported(version):
        raise InputError(
            f"{installation.home} runs Neo4j {version}, and mincut needs 5.26 or later. Upgrade Neo4j."
        )
    distribution = Distribution(version)
    if libraries is None and CARRIED_JAR.exists():
        return CARRIED_JAR
    try:
        javac = distribution.java("javac")
    except MincutError as error:
        if CARRIED_JAR.exists():
            return CARRIED_JAR
        raise MincutError(
            f"{error} Or run `make wheel` elsewhere, and install that wheel here: it carries the jar."
        ) from None
    if libraries is None and not distribution.libraries.exists():
        announce(f"Downloading Neo4j {version} to compile against, since this home has no lib")
        distribution.download()
    announce("Building the plugin")
    return build_jar(libraries or distribution.libraries, javac)


def _try_worker(installation: Installation) -> None:
    account = installation.account
    if not account.can_be_acted_for:
        warn(
            [
                f"The server runs as {account.name}, and only root can try whether that user may run "
                f"{sys.executable}. Once Neo4j has restarted, check with `mincut doctor`."
            ]
        )
        return
    try:
        probe(
            sys.executable,
            account,
            os.devnull,
            [installation.plugins] if installation.plugins.exists() else [],
        )
    except MincutError as error:
        raise MincutError(
            f"{error} Install mincut where that user can read it, such as a virtual environment in /opt "
            "made with the system's Python, and run this from there. If Neo4j runs as another user, name "
            "that one with --run-as. Nothing was changed."
        ) from None


def _copy_kernels(installation: Installation) -> None:
    """The server gets a cache of its own, where it can add kernels for another processor."""
    folders = cache_folders()
    with tempfile.TemporaryDirectory(prefix=".mincut-", dir=installation.plugins) as private:
        draft = Path(private, CACHE)
        for family in folders:
            copy = draft / "kernels" / family.name
            copy.mkdir(parents=True)
            # Files that Numba is still writing have other endings.
            for file in (*family.glob("*.nb[ci]"), *family.glob("complete")):
                shutil.copyfile(file, copy / file.name)
        if not installation.account.is_us and installation.account.can_be_acted_for:
            for path in (draft, *draft.rglob("*")):
                os.chown(path, installation.account.uid, installation.account.gid)
        _remove(installation.plugins / CACHE)
        draft.rename(installation.plugins / CACHE)


def _remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)
