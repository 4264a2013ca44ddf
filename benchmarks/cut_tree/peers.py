"""Other tools' cut trees, each built in a process of its own.

The programs in programs/ take a limit in CPU seconds as their last argument. They read a line "nodes links",
then a line "tail head capacity" for each link, and print their best time in CPU seconds and the tree's
weights. At the limit they end without output. Reading is not timed.
"""

import os
import re
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from benchmarks.cut_tree.graphs import Input

AKIBA = "Akiba et al."
JGRAPHT = "org.jgrapht:jgrapht-core:1.5.2"

_PROGRAMS = Path(__file__).with_name("programs")


class Timing(NamedTuple):
    """After a time-out there are no weights, and the seconds are a lower bound."""

    seconds: float
    weights: list[int] | None


# Gives None for a graph that the tool cannot take.
Peer = Callable[[Input, float], Timing | None]


def available(folder: Path, akiba: Path | None) -> tuple[dict[str, Peer], list[str]]:
    """The peers that can run here, built in `folder`, and a sentence on each that cannot."""
    python = [sys.executable, "-P", str(_PROGRAMS / "python_peer.py")]
    peers: dict[str, Peer] = {name: partial(_run, [*python, name]) for name in ("networkx", "igraph")}
    missing = []
    for name, prepare, needs in (
        ("JGraphT", _jgrapht, "a JDK and Maven"),
        ("LEMON", _lemon, "g++ and liblemon-dev"),
    ):
        try:
            peers[name] = partial(_run, prepare(folder))
        except (OSError, subprocess.CalledProcessError) as error:
            print(error, getattr(error, "output", ""), file=sys.stderr)
            missing.append(f"{name} was not run: it needs {needs}.")
    if akiba:
        peers[AKIBA] = partial(_akiba, akiba.resolve())
    else:
        missing.append(f"{AKIBA} was not run: `--akiba` takes the path of their `gomory_hu` program.")
    return peers, missing


def _lemon(folder: Path) -> list[str]:
    _call("g++", "-O3", "-DNDEBUG", _PROGRAMS / "lemon.cpp", "-o", folder / "lemon", "-llemon")
    return [str(folder / "lemon")]


def _jgrapht(folder: Path) -> list[str]:
    for artifact in (JGRAPHT, "org.jheaps:jheaps:0.14"):
        _call("mvn", "-B", "-q", "dependency:copy", f"-Dartifact={artifact}", f"-DoutputDirectory={folder}")
    path = f"{folder}:{folder}/*"
    _call("javac", "-cp", path, "-d", folder, _PROGRAMS / "JGraphT.java")
    return ["java", "-XX:+UseSerialGC", "-Xms1g", "-XX:+ExitOnOutOfMemoryError", "-cp", path, "JGraphT"]


def _call(*command: str | Path) -> None:
    subprocess.run(command, check=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)


def _simple_links(graph: Input) -> "pd.Series[int]":
    """Capacities by pair of ends, as not every tool takes parallel links."""
    ends = pd.DataFrame({"tail": graph.tails, "head": graph.heads})
    return pd.Series(graph.capacities).groupby([ends.min(axis=1), ends.max(axis=1)], sort=False).sum()


def _run(command: list[str], graph: Input, limit: float) -> Timing | None:
    links = _simple_links(graph)
    text = f"{graph.node_count} {len(links)}\n{links.to_csv(sep=' ', header=False)}"
    finished = subprocess.run([*command, str(limit)], input=text, stdout=subprocess.PIPE, text=True)
    if "OutOfMemoryError" in finished.stdout:
        return None
    if finished.returncode != -signal.SIGPROF:
        finished.check_returncode()
    if not finished.stdout:
        return Timing(limit, None)
    seconds, *weights = finished.stdout.split()
    return Timing(float(seconds), sorted(map(int, weights)))


def _akiba(program: Path, graph: Input, limit: float) -> Timing | None:
    """Their program takes unit links only, and times its own build by the clock."""
    links = _simple_links(graph)
    if (links != 1).any():
        return None
    with tempfile.TemporaryDirectory() as folder:
        # The loop makes the last node known even if it has no link.
        last = graph.node_count - 1
        pairs = links.index.to_frame().to_csv(sep=" ", header=False, index=False)
        Path(folder, "graph").write_text(f"{pairs}{last} {last}\n")
        command = [str(program), "-type=tsv", "-graph=graph", "-cut_tree_output_path=tree"]
        # It logs the user's name, and aborts without one.
        run = partial(subprocess.run, env={"USER": "benchmark", **os.environ}, cwd=folder, timeout=limit)
        seconds: list[float] = []
        while len(seconds) < 5 and sum(seconds) < 2:
            try:
                log = run(command, check=True, capture_output=True, text=True).stderr
            except subprocess.TimeoutExpired:
                return Timing(limit, None)
            seconds.append(float(re.findall(r"test_time = ([\d.e+-]+)", log)[-1]))
        return Timing(min(seconds), sorted(map(int, Path(folder, "tree").read_text().split()[2::3])))
