"""Imports point one way, and the command starts without the heavy ones."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import mincut
import mincut_loaders

PACKAGE = Path(mincut.__file__).parent
LAYERS = ["algorithms", "indexes", "hosts", "store", "procedures", "database", "api", "cli"]


def imported(folder):
    for source in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(source.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("layer", LAYERS[:-1])
def test_no_layer_imports_one_above_it(layer):
    above = tuple(f"mincut.{name}." for name in LAYERS[LAYERS.index(layer) + 1 :])
    assert not [name for name in imported(PACKAGE / layer) if f"{name}.".startswith(above)]


def test_algorithms_know_no_tables_and_no_database():
    libraries = {name.partition(".")[0] for name in imported(PACKAGE / "algorithms")}
    assert "numba" in libraries and not libraries & {"pandas", "neo4j", "networkx", "mincut_loaders"}


def test_the_loaders_stand_alone():
    assert "mincut" not in {name.partition(".")[0] for name in imported(Path(mincut_loaders.__file__).parent)}


def test_help_loads_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "mincut", "--help"]
    finished = subprocess.run(command, capture_output=True, text=True, check=True)
    modules = {line.rpartition("|")[2].strip() for line in finished.stderr.splitlines()}
    assert "typer" in modules and not modules & {"numba", "numpy", "pandas", "neo4j", "pydantic", "rich"}
