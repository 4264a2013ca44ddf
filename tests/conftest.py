import gc
import os
from pathlib import Path

# Must precede the first import of Numba.
os.environ.setdefault("NUMBA_BOUNDSCHECK", "1")

import pytest
from hypothesis import HealthCheck, settings

from mincut.algorithms.runtime.interpreter import interpreter

# support.skips makes a skip a failure in CI.
pytest_plugins = ["support.chromium", "support.command", "support.routes", "support.server", "support.skips"]

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# Most inputs here are small enough to be interpreted, but they are meant for the compiled code.
interpreter.close()


# Most of a database test's time goes into planning its statements. A server forgets its plans when it
# restarts, and when a load makes a constraint. So files that restart it come first, and files that load last.
RESTARTING_OR_SLOW = [
    "admin/test_bulk_import.py",
    "admin/test_stock_server.py",
    "compatibility/test_stored_formats.py",
    "db/faults/test_kills.py",
    "project/test_installed.py",
]
LAST_ON_A_SERVER = [
    "indexes/gomory_hu/test_database.py",
    "cli/test_pairs.py",
    "cli/test_indexes_database.py",
    "docs/test_examples.py",
    "cli/test_load_database.py",
    "loaders/test_database.py",
    # It loads nothing, but its large graph slows every later scan.
    "db/faults/test_cancel.py",
]
# Left to the end, these would keep one process busy long after the others had finished.
SLOW_WITHOUT_A_SERVER = ["indexes/analysis/test_brute_force.py", "output/test_report_page.py"]


def pytest_collection_modifyitems(items):
    def paths(names):
        return [Path(__file__).parent / name for name in names]

    first, last = paths(RESTARTING_OR_SLOW), paths(LAST_ON_A_SERVER + SLOW_WITHOUT_A_SERVER)
    assert all(path.exists() for path in first + last)
    with_server = {item.path for item in items if item.get_closest_marker("database")}
    order = first + sorted(with_server.difference(first, last)) + last
    turns = {path: turn for turn, path in enumerate(order)}
    items.sort(key=lambda item: turns.get(item.path, len(turns)))


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """What is imported and collected lives to the end, so the garbage collector need never look at it."""
    gc.disable()
    try:
        return (yield)
    finally:
        gc.freeze()
        gc.enable()


def pytest_itemcollected(item):
    if "driver" in getattr(item, "fixturenames", ()):
        item.add_marker(pytest.mark.database)


@pytest.fixture(scope="session")
def data():
    """The folder of public graphs."""
    if not os.environ.get("MINCUT_DATA"):
        pytest.skip("MINCUT_DATA does not name a folder of public graphs")
    return Path(os.environ["MINCUT_DATA"]).resolve()


@pytest.fixture
def saved(tmp_path):
    """Writes text or bytes to a file, and gives its path."""

    def save(content, name="graph"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def always_reducing(monkeypatch):
    """Series reduction also on graphs that are too small for it to pay."""
    monkeypatch.setattr("mincut.algorithms.node_cuts.series._STEPS_A_LINK", 0)
