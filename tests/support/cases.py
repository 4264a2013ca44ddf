"""Small inputs on which other tools have gone wrong, with the right answers."""

import json
import math
import os
from pathlib import Path

import networkx as nx
import pytest

FOLDER = Path(__file__).parents[1] / "cases"


def cases(**wanted):
    """Parameters for the cases whose fields match, such as directed=False, cut="nodes"."""
    every = json.loads((FOLDER / "graphs.json").read_text())
    chosen = [case for case in every if all(case[key] == value for key, value in wanted.items())]
    return [pytest.param(case, id=case["name"]) for case in chosen]


def number(text):
    if text == "inf":
        return math.inf
    return float(text) if "." in text else int(text)


def case_graph(case):
    graph = nx.MultiDiGraph() if case["directed"] else nx.MultiGraph()
    graph.add_nodes_from(case.get("nodes", []))
    for source, target, capacity in case["edges"]:
        graph.add_edge(source, target, **({} if capacity is None else {"capacity": number(capacity)}))
    return graph


def expected_rows(section):
    """Parameters for the public graphs' reference answers; use them with the `data` fixture."""
    if not os.environ.get("MINCUT_DATA"):
        return [pytest.param(None, id="no data")]
    rows = json.loads((Path(os.environ["MINCUT_DATA"]) / "expected.json").read_text())[section]
    return [pytest.param(row, id=Path(row["file"]).name) for row in rows]
