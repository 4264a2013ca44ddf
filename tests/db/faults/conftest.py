import sys
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from support import gates as gating
from support.stored import ring
from support.waiting import wait_until
from support.workers import interpreter, settings


@pytest.fixture(scope="module")
def gate_folder(server, tmp_path_factory):
    if server.home is None:
        pytest.skip("the tests did not start this server themselves")
    folder = tmp_path_factory.mktemp("gates")
    python = interpreter(folder / "python", sys.executable, gating.__file__, "worker", folder)
    with settings(server.home, python=python):
        yield folder


class Gate:
    def __init__(self, file):
        self.file = file
        file.write_text("")

    def held(self):
        """Waits for a build to come, and returns its process."""
        return psutil.Process(int(wait_until(self.file.read_text)))

    def open(self):
        self.file.unlink(missing_ok=True)


@pytest.fixture
def gate(gate_folder, monkeypatch, background):
    """Closes a gate, for the plugin's workers and for this process."""
    gating.install(gate_folder, monkeypatch.setattr)
    closed = []

    def close(name, stage):
        closed.append(Gate(gate_folder / f"{name}.{stage}"))
        return closed[-1]

    yield close
    for each in closed:
        each.open()


@pytest.fixture
def background(driver):
    with ThreadPoolExecutor(8) as pool:
        yield pool.submit


@pytest.fixture
def outdated(db, create, cypher):
    """Makes an index that says 2 for every pair, on a graph of its own label that now gives 10."""

    def make(name):
        create(ring(6), label=name)
        db.gomory_hu.write(name, node_labels=[name])
        cypher(f"MATCH (:{name})-[r:LINK]->() SET r.capacity = 5")

    return make


@pytest.fixture
def answers(cypher):
    """The values that an index gives, by the plugin, for all pairs."""

    def ask(name):
        pairs = f"MATCH (a:{name}), (b:{name}) WHERE a.id < b.id"
        return {
            row["value"] for row in cypher(f"{pairs} RETURN mincut.value($name, a, b) AS value", name=name)
        }

    return ask
