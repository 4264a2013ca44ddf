"""Hundreds of random edits. Each look-up agrees with igraph on a committed state that the contract allows."""

import random
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from support.editing import FIXED, QUERY, SELECTION, History
from support.server import CHANGE_LOG_SIZE
from support.waiting import wait_until
from support.workers import settings

PAIR = "MATCH (a:Site {id: $a}), (b:Site {id: $b}) "
VALUE = PAIR + "RETURN mincut.value($index, a, b)"
CUT = PAIR + (
    "CALL mincut.cut($index, a, b) YIELD value, links "
    "RETURN value, [link IN links | [link[0].id, link[1].id]] AS links"
)


class Checker:
    def __init__(self, history, driver, db, seed=0):
        self._history, self._driver, self._db, self._draw = history, driver, db, random.Random(seed)
        self.values = set()

    def through_the_plugin(self, index, transaction=None):
        a, b = self._draw.sample(FIXED, 2)
        run = (
            transaction.run
            if transaction
            else lambda text, **given: self._driver.execute_query(text, given).records
        )
        rows, states = self._history.allowed(lambda: list(run(VALUE, index=index, a=a, b=b)))
        assert rows[0][0] in [state.value(a, b) for state in states]
        self.values.add(rows[0][0])
        if not transaction:
            (row,), states = self._history.allowed(lambda: run(CUT, index=index, a=a, b=b))
            self._assert_cut(states, a, b, row["value"], row["links"])

    def of_merged_links(self, index):
        a, b = self._draw.sample(FIXED, 2)
        ((value,),) = self._driver.execute_query(VALUE, index=index, a=a, b=b).records
        assert value == self._history.states[-1].merged().value(a, b)

    def through_the_driver(self, index):
        a, b = self._draw.sample(FIXED, 2)
        cut, states = self._history.allowed(lambda: self._db.cut(index, a, b))
        self._assert_cut(states, a, b, cut.value, cut.links)

    def _assert_cut(self, states, a, b, value, links):
        # A node that was deleted just after the look-up has lost its id.
        if len(states) > 1 and not all(isinstance(end, int) for link in links for end in link):
            assert value in [state.value(a, b) for state in states]
        else:
            assert any(state.has_cut(a, b, value, links) for state in states)


@pytest.fixture
def history(driver, db):
    history = History(driver, seed=1)
    db.gomory_hu.track("tree", **SELECTION)
    db.gomory_hu.track("forest", **SELECTION, forest=True)
    db.gomory_hu.track("merged", **SELECTION, reciprocal="merge", forest=True)
    db.all_pairs.track("query", query=QUERY, method="flow")
    return history


def test_one_client_with_a_log_that_overflows(home, history, driver, db, bridge, cypher):
    checker = Checker(history, driver, db)
    # The log reads its size when it starts to listen again, as it does after an overflow.
    with settings(home, keep_workers=True, changeLogSize="40"):
        checker.through_the_plugin("tree")
        cypher("UNWIND range(0, $size) AS row CREATE (n:Bulk) RETURN count(n)", size=CHANGE_LOG_SIZE)
        cypher("MATCH (n:Bulk) DELETE n")
        for turn in range(130):
            history.edit(
                lambda transaction, turn=turn: turn % 5 or checker.through_the_plugin("tree", transaction)
            )
            # The others fall behind, by more than the log holds, while it goes on serving the first.
            checker.through_the_plugin("tree")
            if turn % 3:
                checker.of_merged_links("merged")
            if turn % 13 == 0:
                checker.through_the_plugin("forest")
                checker.through_the_plugin("query")
            if turn % 4 == 0:
                checker.through_the_driver("tree")
    cypher("UNWIND range(1, 50) AS row CREATE (:Bulk)")
    assert len(checker.values) > 30
    assert [bridge.verify(name)[:3] for name in ("tree", "merged", "query")] == [(True, False, [])] * 3


def test_many_clients_at_once(history, driver, db, bridge):
    is_over = threading.Event()

    def write():
        for _ in range(60):
            history.edit()

    def read(seed, ask, indexes):
        checker, count = Checker(history, driver, db, seed), 0
        while not is_over.is_set():
            getattr(checker, ask)(indexes[(count := count + 1) % len(indexes)])
        return count

    with ThreadPoolExecutor(6) as pool:
        readers = [
            pool.submit(read, 1, "through_the_plugin", ["tree"]),
            pool.submit(read, 2, "through_the_plugin", ["tree", "forest", "query"]),
            pool.submit(read, 3, "through_the_driver", ["tree", "query"]),
            pool.submit(read, 4, "through_the_driver", ["tree"]),
        ]
        try:
            for writer in [pool.submit(write) for _ in range(2)]:
                writer.result()
        finally:
            is_over.set()
        assert all(reader.result() for reader in readers)
    Checker(history, driver, db).through_the_plugin("tree")
    assert bridge.verify("tree")[:3] == db.verify("tree")[:3] == (True, False, [])


def test_commits_that_overlap_each_other_and_the_look_ups_are_seen_whole(driver, db, bridge, cypher):
    """Each commit moves capacity between two of many parallel links, so the value never changes."""
    cypher(
        "CREATE (a:Site {id: 0}), (b:Site {id: 1}) WITH a, b UNWIND range(0, 59) AS name "
        "CREATE (a)-[:LINE {name: name, capacity: 1000000}]->(b)"
    )
    bridge.gomory_hu.track("g")
    move = (
        "MATCH ()-[one {name: $one}]->(), ()-[other {name: $other}]->() "
        "SET one.capacity = one.capacity - $amount SET other.capacity = other.capacity + $amount"
    )

    def write(client):
        draw = random.Random(client)
        for _ in range(150):
            one, other = draw.sample(range(client, 60, 3), 2)
            cypher(move, one=one, other=other, amount=draw.randint(1, 999))

    with ThreadPoolExecutor(3) as pool:
        writers, values = [pool.submit(write, client) for client in range(3)], set()
        while not all(writer.done() for writer in writers):
            values.add(bridge.value("g", 0, 1))
        for writer in writers:
            writer.result()
    assert values == {60_000_000}


def test_a_deleted_id_that_is_reused(server, home, bridge, db, cypher):
    cypher(
        "CREATE (:Site {id: 0})-[:LINE {capacity: 1}]->(:Site {id: 1})-[:LINE {capacity: 1}]->(:Site {id: 2})"
    )
    db.gomory_hu.track("g")
    assert bridge.value("g", 0, 2) == db.value("g", 0, 2) == 1
    ((node, link),) = map(
        dict.values,
        cypher(
            "MATCH (n {id: 1})-[r]->() WITH n, id(n) AS node, id(r) AS link DETACH DELETE n RETURN node, link"
        ),
    )
    # Neo4j frees an id some time after its deletion, and may hand out others first.
    create = (
        "MATCH (a:Site {id: 0}), (b:Site {id: 2}) UNWIND range(1, 200) AS row "
        "CREATE (n:Spare), (a)-[r:SPARE {capacity: 0}]->(b) "
        "FOREACH (_ IN CASE id(n) WHEN $node THEN [1] ELSE [] END | SET n.id = 3) "
        "FOREACH (_ IN CASE id(r) WHEN $link THEN [1] ELSE [] END | SET r.capacity = 7)"
    )
    is_done = "RETURN EXISTS { ({id: 3}) } AND EXISTS { ()-[{capacity: 7}]->() } AS done"
    wait_until(lambda: cypher(create, node=node, link=link) or cypher(is_done)[0]["done"])
    for route in bridge, db:
        assert (route.value("g", 0, 2), route.value("g", 0, 3), route.verify("g").ok) == (7, 0, True)
