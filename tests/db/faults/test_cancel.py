"""A cancel must stop the compiled code within the two seconds that the manual promises."""

import os
import pty
import signal
import subprocess
import sys
import threading
import time
from contextlib import ExitStack, contextmanager
from functools import partial

import neo4j
import psutil
import pytest

import mincut
from support.cancelling import HANG_SECONDS, PROMISED_SECONDS, WorkClock
from support.stored import ring
from support.waiting import wait_until
from support.workers import has_ended

SIZE = 100_000
# Gusfield's method takes minutes on this ring: each of its flows goes all the way round.
RING = (
    "UNWIND range(0, $size - 1) AS id CREATE (n:Node {id: id}) WITH collect(n) AS nodes "
    "UNWIND range(0, $size - 1) AS id WITH nodes[id - 1] AS a, nodes[id] AS b CREATE (a)-[:LINK]->(b)"
)
CALL = "CALL mincut.gomoryHu.write('g', {method: 'gusfield'})"


def computing(cypher):
    """The transactions that show a cut tree's progress."""
    rows = cypher("SHOW TRANSACTIONS YIELD transactionId, statusDetails, parameters")
    shown = {
        row["transactionId"]: row["statusDetails"] or (row["parameters"] or {}).get("mincut", "")
        for row in rows
    }
    return [transaction for transaction, text in shown.items() if "cut tree: " in text and text.endswith("%")]


@contextmanager
def ending_a_worker_in_time(home):
    """The block cancels a call of the plugin. The worker that ran it is the one that ends."""
    with ExitStack() as stack:
        clocks = [stack.enter_context(WorkClock(worker)) for worker in home.process().children()]
        for clock in clocks:
            clock.start()
        yield
        ended = wait_until(lambda: [clock for clock in clocks if has_ended(clock.process)], HANG_SECONDS)
    assert max(clock.seconds for clock in ended) <= PROMISED_SECONDS


def terminate_the_plugins_build(home, bridge, cypher, background):
    build = background(bridge.gomory_hu.write, "g", method="gusfield")
    transactions = wait_until(lambda: computing(cypher))
    with ending_a_worker_in_time(home):
        cypher("TERMINATE TRANSACTIONS $transactions", transactions=transactions)
    assert "terminated" in str(build.exception(HANG_SECONDS))


def let_the_plugins_build_time_out(home, driver, cypher, background):
    def call(timeout):
        with driver.session(database="neo4j") as session:
            session.run(neo4j.Query(CALL, timeout=timeout)).consume()

    # On a busy machine, a short timeout comes before the computation has begun.
    for timeout in 4, 8, 16, 32, 64:
        # The last cancel ended the worker, and the timeout should not be spent on starting another.
        cypher("CALL mincut.list()")
        expiry = time.monotonic() + timeout
        build = background(call, timeout)
        wait_until(lambda build=build: build.done() or computing(cypher))
        if (left := expiry - time.monotonic()) > 0.5:
            time.sleep(left - 0.1)
            with ending_a_worker_in_time(home):
                pass
            assert "timeout" in str(build.exception(HANG_SECONDS))
            return
        assert "timeout" in str(build.exception(HANG_SECONDS))
    pytest.fail("The computation never began.")


def terminate_the_drivers_build(db, cypher, background):
    def computing_threads():
        return [each for each in set(threading.enumerate()) - before if each.name.startswith("mincut")]

    before = set(threading.enumerate())
    build = background(db.gomory_hu.write, "g", method="gusfield")
    transactions = wait_until(lambda: computing(cypher))
    assert computing_threads()
    with WorkClock() as clock:
        clock.start()
        cypher("TERMINATE TRANSACTIONS $transactions", transactions=transactions)
        assert isinstance(build.exception(HANG_SECONDS), mincut.MincutError)
        wait_until(lambda: not computing_threads(), HANG_SECONDS)
    assert clock.seconds <= PROMISED_SECONDS


def interrupt_the_command(server):
    screen, terminal = pty.openpty()
    command = [sys.executable, "-m", "mincut", "build", "gomory-hu", "g", "--method", "gusfield"]
    # A shell's background job would hand down that it ignores Ctrl-C.
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    environment = os.environ | server.environment
    with subprocess.Popen(command, env=environment, stderr=terminal, preexec_fn=listen) as client:
        try:
            shown = b""
            while b"cut tree: " not in shown:
                shown += os.read(screen, 1000)
            with WorkClock(psutil.Process(client.pid)) as clock:
                clock.start()
                client.send_signal(signal.SIGINT)
                assert client.wait(HANG_SECONDS) == 130
        finally:
            client.kill()
    os.close(screen)
    os.close(terminal)
    assert clock.seconds <= PROMISED_SECONDS


def test_every_way_to_cancel(server, home, driver, bridge, db, cypher, background):
    """One test, since the graph is slow to make."""
    cypher(RING, size=SIZE)

    terminate_the_plugins_build(home, bridge, cypher, background)
    let_the_plugins_build_time_out(home, driver, cypher, background)
    terminate_the_drivers_build(db, cypher, background)
    interrupt_the_command(server)

    wait_until(lambda: len(cypher("SHOW TRANSACTIONS")) == 1)
    assert bridge.list() == []
    assert bridge.gomory_hu.stats().node_count == SIZE


def test_other_clients_terminated_transactions_do_not_end_a_build(
    driver, db, create, cypher, gate, background
):
    create(ring(6))
    with ExitStack() as stack:
        for _ in range(20):
            session = stack.enter_context(driver.session(database="neo4j"))
            session.begin_transaction(metadata={"stranger": True}).run("RETURN 1").consume()
        strangers = cypher(
            "SHOW TRANSACTIONS YIELD transactionId, metaData WHERE metaData.stranger RETURN transactionId"
        )
        cypher("TERMINATE TRANSACTIONS $ids", ids=[row["transactionId"] for row in strangers])
        held = gate("g", "compute")
        build = background(db.gomory_hu.write, "g")
        shown = "SHOW TRANSACTIONS YIELD parameters WHERE parameters.mincut = 'held at compute' RETURN 1"
        wait_until(lambda: build.done() or cypher(shown))
        held.open()
        assert (len(strangers), build.result().node_count) == (20, 6)


def test_the_clock_counts_only_the_work_after_its_start_also_of_a_process_that_ends():
    script = """if True:
        import time
        for _ in range(2):
            end = time.process_time() + 0.5
            while time.process_time() < end: pass
            input("half a second of work\\n")
    """
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with (
        subprocess.Popen([sys.executable, "-c", script], **pipes) as child,
        WorkClock(psutil.Process(child.pid)) as clock,
    ):
        child.stdout.readline()
        clock.start()
        time.sleep(0.5)
        child.communicate(b"\n\n")
    assert 0.25 < clock.seconds < 0.75


def test_ctrl_c_ends_a_call_that_waits_for_the_server(driver, db, create, cypher):
    def interrupt():
        wait_until(
            lambda: cypher("SHOW TRANSACTIONS YIELD status WHERE status STARTS WITH 'Blocked' RETURN 1")
        )
        signal.pthread_kill(threading.main_thread().ident, signal.SIGUSR1)

    create(ring(3))
    usual = signal.signal(signal.SIGUSR1, signal.default_int_handler)
    with driver.session(database="neo4j") as session, session.begin_transaction(timeout=60) as holder:
        holder.run("MATCH (n) SET n.locked = true").consume()
        threading.Thread(target=interrupt).start()
        with pytest.raises(KeyboardInterrupt):
            db.gomory_hu.write("g")
        assert holder.run("RETURN 'still open'").value() == ["still open"]
    signal.signal(signal.SIGUSR1, usual)
    assert db.list() == []
