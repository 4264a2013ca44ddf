"""A quick use of each dependency, which `make test-versions` repeats with other versions."""

import pkgutil
from importlib import import_module

import networkx as nx
import pytest
import topohub
from typer.main import get_command

import mincut
import mincut_loaders
from mincut.cli import assembled
from support.graph_files import LINKS, TEXTS, links, parquet, workbook


def commands(group, *words):
    yield words
    for name, command in getattr(group, "commands", {}).items():
        yield from commands(command, *words, name)


@pytest.mark.parametrize("package", [mincut, mincut_loaders], ids=lambda package: package.__name__)
def test_every_module_can_be_imported(package):
    names = [module.name for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")]
    assert len([import_module(name) for name in names if not name.endswith("__main__")]) > 50


def test_every_command_has_its_help(run):
    every = list(commands(get_command(assembled())))
    assert ("build", "gomory-hu") in every
    for words in every:
        printed = run(*words, "--help").stdout
        assert "Usage" in printed and "Null" not in printed


def test_the_formats_that_libraries_read(saved):
    titles = ["source", "target", "capacity"]
    files = {
        "graph.xlsx": workbook(links=[titles, *LINKS]),
        "graph.parquet": parquet(**dict(zip(titles, zip(*LINKS, strict=True), strict=True))),
        **{f"graph.{format}": TEXTS[format] for format in ("csv", "graphml", "gml", "mtx")},
    }
    for name, content in files.items():
        found = links(mincut_loaders.read(saved(content, name)))
        assert [(str(source), str(target), capacity) for source, target, capacity in found] == LINKS


def test_the_network_of_the_demo_is_there():
    assert len(topohub.get("sndlib/germany50", use_names=True)["nodes"]) == 50


def test_a_command_reads_a_file_and_runs_a_kernel(run, saved):
    graph = nx.les_miserables_graph()
    file = saved(nx.to_pandas_edgelist(graph).to_csv(index=False), "graph.csv")
    found = run("between", file, "--from", "Valjean", "--to", "Marius", "--capacity", "weight", "--json")
    assert found.json["value"] == nx.maximum_flow_value(graph, "Valjean", "Marius", "weight")
