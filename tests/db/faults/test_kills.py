"""Whatever dies, and whenever, one whole index remains and the next call works."""

import os
import subprocess
import sys

import neo4j
import pytest

import mincut
from support import gates
from support.routes import Bridge
from support.stored import leftovers, users_data
from support.waiting import wait_until
from support.workers import has_ended

OLD, NEW = {2}, {10}
MOMENTS = [
    ("pull", None, OLD),
    ("compute", None, OLD),
    ("write", None, OLD),
    ("write", 2, OLD),
    ("finish", 2, NEW),
]


def is_quiet(cypher):
    return len(cypher("SHOW TRANSACTIONS")) == 1


@pytest.mark.parametrize(("stage", "batch_size", "survivor"), MOMENTS)
def test_the_worker_is_killed(
    bridge, cypher, outdated, answers, gate, background, stage, batch_size, survivor
):
    outdated("G")
    before, held_at = users_data(cypher), gate("G", stage)
    build = background(bridge.gomory_hu.write, "G", batch_size=batch_size)
    held_at.held().kill()
    with pytest.raises(mincut.MincutError, match=r"worker failed.*next call gets a new one"):
        build.result()
    assert answers("G") == survivor
    bridge.gomory_hu.write("G")
    assert (answers("G"), leftovers(cypher), users_data(cypher)) == (NEW, 0, before)


@pytest.mark.parametrize("through", ["bridge", "driver"])
@pytest.mark.parametrize(("stage", "batch_size", "survivor"), MOMENTS)
def test_the_client_is_killed(
    server, db, cypher, outdated, answers, gate, gate_folder, through, stage, batch_size, survivor
):
    outdated("G")
    before, held_at = users_data(cypher), gate("G", stage)
    if through == "bridge":
        call = f"CALL mincut.gomoryHu.write('G', {{batchSize: {batch_size or 'null'}}})"
        driver = f"neo4j.GraphDatabase.driver({server.uri!r}, auth=('neo4j', os.environ['NEO4J_PASSWORD']))"
        # The driver imports pandas if it can, which is slow.
        source = (
            f"import os, sys; sys.modules['pandas'] = None; import neo4j; {driver}.execute_query({call!r})"
        )
        arguments = ["-c", source]
    else:
        arguments = [gates.__file__, "client", gate_folder, "build", "gomory-hu", "G"]
        arguments += ["--batch-size", str(batch_size)] if batch_size else []
    with subprocess.Popen([sys.executable, *arguments], env=os.environ | server.environment) as client:
        try:
            builder = held_at.held()
        finally:
            client.kill()
    wait_until(lambda: has_ended(builder) and is_quiet(cypher))
    assert answers("G") == survivor
    db.gomory_hu.write("G")
    assert (answers("G"), leftovers(cypher), users_data(cypher)) == (NEW, 0, before)


def test_the_server_is_killed(server, home, db, cypher, outdated, answers, gate, background):
    """One kill meets every stage before the switch, on both routes, since a start is slow.

    It must follow the other tests with gates: the new start gives the plugin its usual interpreter.
    """
    options = {"auth": server.auth, "max_transaction_retry_time": 0}
    with neo4j.GraphDatabase.driver(server.uri, **options) as driver:
        routes = {"Bridge": Bridge(driver), "Driver": mincut.connect(driver)}
        runs = {
            f"{name}{place}": (route, *moment)
            for name, route in routes.items()
            for place, moment in enumerate(MOMENTS[:4])
        }
        for name in runs:
            outdated(name)
        before = users_data(cypher)
        builds = []
        for name, (route, stage, batch_size, _) in runs.items():
            held_at = gate(name, stage)
            builds.append(background(route.gomory_hu.write, name, node_labels=[name], batch_size=batch_size))
            held_at.held()
        family = [home.process(), *home.process().children(recursive=True)]
        family[0].kill()
        try:
            for build in builds:
                assert isinstance(build.exception(), mincut.MincutError | neo4j.exceptions.DriverError)
            wait_until(lambda: all(map(has_ended, family)))
        finally:
            server.start()
    assert users_data(cypher) == before
    for name in runs:
        assert answers(name) == OLD
        db.refresh(name)
        assert answers(name) == NEW
    assert leftovers(cypher) == 0


def test_a_rolled_back_transaction_leaves_nothing(driver, cypher, outdated, answers):
    outdated("G")
    with driver.session(database="neo4j") as session, session.begin_transaction() as transaction:
        transaction.run("CALL mincut.gomoryHu.write('G')").consume()
        transaction.run("CALL mincut.gomoryHu.write('H')").consume()
        transaction.rollback()
    assert cypher("MATCH (index:MinCutIndex) RETURN index.name AS name") == [{"name": "G"}]
    assert (answers("G"), leftovers(cypher)) == (OLD, 0)


@pytest.mark.parametrize("batch_size", [None, 2])
def test_a_retry_duplicates_nothing(driver, db, cypher, outdated, answers, monkeypatch, batch_size):
    outdated("G")
    attempts = []

    def fail_the_first(*_):
        attempts.append(1)
        if len(attempts) % 2:
            raise neo4j.exceptions.SessionExpired("the connection was lost")

    def work(transaction):
        transaction.run("CALL mincut.gomoryHu.write('G', {batchSize: $size})", size=batch_size).consume()
        fail_the_first()

    with driver.session(database="neo4j", initial_retry_delay=0.01) as session:
        session.execute_write(work)
    with monkeypatch.context() as patch:
        # This is the last thing that a call over Bolt does inside its transaction.
        patch.setattr("mincut.db.hosts.bolt.BoltHost.warn", fail_the_first)
        db.gomory_hu.write("G", batch_size=batch_size)
    assert len(attempts) == 4
    assert cypher("MATCH ()-[r:MIN_CUT_TREE]->() RETURN count(r) AS n") == [{"n": 5}]
    assert (answers("G"), leftovers(cypher), len(db.list())) == (NEW, 0, 1)
