"""Imports point one way, nothing reaches into another module, and the command starts quickly."""

import ast
import subprocess
import sys
from functools import cache
from pathlib import Path

import networkx as nx
import pytest

import mincut
import mincut_loaders
from mincut.indexes.registry import FOLDERS

PACKAGES = [Path(package.__file__).parent for package in (mincut, mincut_loaders)]
# Each imports only from itself and those before it.
LAYERS = [
    "errors",
    "progress",
    "system",
    "options",
    "algorithms",
    "graph",
    "cuts",
    "indexes",
    "certificates",
    "output",
    "api",
    "backend",
    "instances",
    "db",
    "worker",
    "admin",
    "cli",
    "__main__",
]
DATABASE_LAYERS = ["hosts", "subgraph", "store", "procedures", "client", "serving"]
# Public, though Python spells them with an underscore.
OF_NAMED_TUPLES = {"_asdict", "_field_defaults", "_fields", "_make", "_replace"}


@cache
def sources():
    return {
        ".".join(file.relative_to(package.parent).with_suffix("").parts).removesuffix(".__init__"): (
            file,
            ast.parse(file.read_text("utf-8")),
        )
        for package in PACKAGES
        for file in package.rglob("*.py")
    }


def imported_names(module):
    """Each name in full, also from inside functions and for types alone."""
    file, tree = sources()[module]
    folder = module.split(".") if file.stem == "__init__" else module.split(".")[:-1]
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = folder[: len(folder) - node.level + 1] if node.level else []
            yield from (".".join([*start, *filter(None, [node.module]), alias.name]) for alias in node.names)


@cache
def imports():
    """Between our own modules. `mincut` itself imports nothing until it is asked for a name."""
    graph = nx.DiGraph()
    for module in sources().keys() - {"mincut"}:
        graph.add_node(module)
        for name in imported_names(module):
            if (home := name if name in sources() else name.rpartition(".")[0]) in sources():
                graph.add_edge(module, home)
    return graph


def within(module, *folders):
    return any(f"{module}.".startswith(f"{folder}.") for folder in folders)


def reached_from(*folders):
    starts = [module for module in imports() if within(module, *folders)]
    assert starts
    return set().union(starts, *(nx.descendants(imports(), module) for module in starts))


@pytest.mark.parametrize(("package", "layers"), [("mincut", LAYERS), ("mincut.db", DATABASE_LAYERS)])
def test_no_layer_imports_one_above_it(package, layers):
    inside = {
        module: module.removeprefix(f"{package}.").partition(".")[0]
        for module in sources()
        if module.startswith(f"{package}.")
    }
    assert set(inside.values()) == set(layers)
    rank = {module: layers.index(layer) for module, layer in inside.items()}
    assert [(a, b) for a, b in imports().subgraph(rank).edges if rank[a] < rank[b]] == []


def test_there_is_no_cycle():
    assert [sorted(cycle) for cycle in nx.strongly_connected_components(imports()) if len(cycle) > 1] == []


def test_algorithms_know_no_tables_and_no_database():
    modules = reached_from("mincut.algorithms")
    libraries = {name.partition(".")[0] for module in modules - {"mincut"} for name in imported_names(module)}
    assert "numba" in libraries and not libraries & {"pandas", "neo4j", "networkx", "mincut_loaders"}


@pytest.mark.parametrize("own", [["proofs"], ["node_cut_proofs", "proofs", "common.ragged"]])
def test_proofs_use_no_solver(own):
    shared = [f"mincut.algorithms.{name}" for name in (*own, "runtime", "common.arrays")]
    used = {module for module in reached_from(shared[0]) if within(module, "mincut.algorithms")}
    assert {module for module in used if not within(module, *shared)} == set()


def test_only_the_public_functions_name_a_kind_from_outside():
    kinds = [f"mincut.indexes.{folder}" for folder in FOLDERS]
    generic = [
        "mincut.db",
        "mincut.output",
        "mincut.admin",
        "mincut.indexes.analysis",
        "mincut.indexes.verification",
    ]
    assert [(a, b) for a, b in imports().edges if within(a, *generic) and within(b, *kinds)] == []


def test_the_loaders_stand_alone():
    assert not [module for module in reached_from("mincut_loaders") if within(module, "mincut")]


def is_private(name):
    return name.startswith("_") and not name.endswith("__") and name not in OF_NAMED_TUPLES


def test_private_names_stay_in_their_module():
    def is_self(node):
        return isinstance(node, ast.Name) and node.id in ("self", "cls")

    reaching = []
    for module, (_, tree) in sources().items():
        attributes = [node for node in ast.walk(tree) if isinstance(node, ast.Attribute)]
        own = {node.attr for node in attributes if is_self(node.value)}
        of_libraries = {name for name in imported_names(module) if not name.startswith("mincut")}
        reaching += [
            (module, ast.unparse(node))
            for node in attributes
            if is_private(node.attr) and node.attr not in own and ast.unparse(node.value) not in of_libraries
        ]
        reaching += [
            (module, name)
            for name in set(imported_names(module)) - of_libraries
            if is_private(name.rpartition(".")[2])
        ]
    assert reaching == []


@pytest.mark.parametrize(
    ("words", "allowed"), [([], set()), (["build"], {"pydantic"}), (["build", "bounded"], {"pydantic"})]
)
def test_help_loads_nothing_heavy(words, allowed):
    command = [sys.executable, "-X", "importtime", "-m", "mincut", *words, "--help"]
    finished = subprocess.run(command, capture_output=True, text=True, check=True)
    modules = {line.rpartition("|")[2].strip() for line in finished.stderr.splitlines()}
    assert "typer" in modules
    assert modules & {"numba", "numpy", "pandas", "neo4j", "pydantic", "psutil", "rich"} <= allowed
