"""Sixteen clients mix look-ups, edits, rebuilds and cancels. A wrong answer, slow cancel or growth fails."""

import random
import statistics
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import Any

import igraph
import neo4j
import networkx as nx
import psutil

import mincut
from benchmarks.harness import figure, report, table, verdict
from benchmarks.server import Server, running

CLIENTS = 16
SECONDS = 300
CANCEL_SECONDS = 2
NODES = 300
RING = 100_000
# A rebuild reads one of these, so an answer that mixed two builds would fit neither.
PROPERTIES = ("capacity", "doubled")

PAIRS = "UNWIND $pairs AS pair MATCH (a:Node {id: pair[0]}), (b:Node {id: pair[1]}) "
VALUES = PAIRS + "RETURN mincut.value('soak', a, b)"
CUTS = (
    PAIRS
    + "CALL mincut.cut('soak', a, b) YIELD value, relationships RETURN value, [r IN relationships | r.row]"
)
WRITE = (
    "CALL mincut.gomoryHu.write('soak', {nodeLabels: ['Node'], capacityProperty: $name, batchSize: $batch})"
)
TRACK = "CALL mincut.gomoryHu.track('live', {nodeLabels: ['Live'], relationshipFilter: {up: true}})"
LIVE_PAIR = "MATCH (a:Live {id: $a}), (b:Live {id: $b}) "
LIVE_VALUE = LIVE_PAIR + "RETURN mincut.value('live', a, b)"
# Each deletes a link and creates it anew, with another capacity or as failed.
EDITS = """
UNWIND $edits AS edit MATCH (a:Live {id: edit.tail})-[old:WIRE]->(b:Live {id: edit.head})
DELETE old CREATE (a)-[:WIRE {capacity: edit.capacity, up: edit.capacity > 0}]->(b)
"""
ENDLESS = "CALL mincut.gomoryHu.stats({nodeLabels: ['Ring'], method: 'gusfield', concurrency: 1})"
COMPUTING = """
SHOW TRANSACTIONS YIELD transactionId, statusDetails, metaData
WHERE metaData.endless = $tag AND statusDetails CONTAINS 'cut tree' RETURN transactionId
"""


class Soak:
    def __init__(self, server: Server) -> None:
        self.server = server
        self.db = mincut.connect(server.driver, database="neo4j")
        self.cancel_seconds: list[float] = []
        draw, graph = random.Random(0), nx.powerlaw_cluster_graph(NODES, 3, 0.3, seed=0)
        self.capacities = [draw.randrange(1, 9) for _ in graph.edges]
        for row, (*_, attributes) in enumerate(graph.edges(data=True)):
            attributes.update(row=row, capacity=self.capacities[row], doubled=2 * self.capacities[row])
        self.oracle = igraph.Graph(NODES, list(graph.edges))
        pairs = [draw.sample(range(NODES), 2) for _ in range(500)]
        self.right = {(a, b): self.oracle.maxflow_value(a, b, self.capacities) for a, b in pairs}
        self.db.load(graph, capacity="capacity")
        self.db.load(nx.cycle_graph(RING), label="Ring", type="NEXT")
        server.run(WRITE, name="capacity", batch=None)
        nx.set_edge_attributes(graph, True, "up")
        self.db.load(graph, label="Live", type="WIRE", capacity="capacity")
        server.run(TRACK)
        self.ends = list(graph.edges)
        # The tracked graph's capacities after each commit, and how many of those commits have returned.
        self.states, self.returned, self.editing = [bytes(self.capacities)], 1, threading.Lock()

    def client(self, seed: int, deadline: float) -> Counter[str]:
        draw, done = random.Random(seed), Counter[str]()
        actions = [self.values, self.cuts, self.driver_value, self.rebuild, self.driver_rebuild, self.cancel]
        actions += [self.edit, self.live_value, self.driver_live_value]
        while time.monotonic() < deadline:
            # Only two clients cancel, or their endless runs would fill the queue.
            (action,) = draw.choices(actions, [40, 20, 20, 2, 1, 4 * (seed < 2), 6, 30, 6])
            try:
                action(draw)
                done[action.__name__] += 1
            except (mincut.MincutError, neo4j.exceptions.Neo4jError) as error:
                if "Another call replaced" not in str(error):
                    raise
                done["overtaken"] += 1
        return done

    def values(self, draw: random.Random) -> None:
        pairs = draw.sample(list(self.right), draw.choice([1, 200]))
        for pair, (value,) in zip(pairs, self.transact(VALUES, pairs=pairs), strict=True):
            assert value / self.right[pair] in (1, 2)

    def cuts(self, draw: random.Random) -> None:
        pairs = draw.sample(list(self.right), draw.choice([1, 20]))
        for pair, (value, rows) in zip(pairs, self.transact(CUTS, pairs=pairs), strict=True):
            assert value / self.right[pair] in (1, 2)
            assert sum(self.capacities[row] for row in rows) == self.right[pair]
            rest = self.oracle.copy()
            rest.delete_edges(rows)
            assert pair[1] not in rest.subcomponent(pair[0])

    def driver_value(self, draw: random.Random) -> None:
        pair = draw.choice(list(self.right))
        assert self.db.value("soak", *pair) / self.right[pair] in (1, 2)

    def edit(self, draw: random.Random) -> None:
        """Editors take turns, so that the graph's states have one order."""
        with self.editing:
            state, edits = bytearray(self.states[-1]), []
            for row in draw.sample(range(len(state)), draw.choice([1, 1, 30])):
                state[row] = draw.randrange(9)
                edits.append({"tail": self.ends[row][0], "head": self.ends[row][1], "capacity": state[row]})
            self.states.append(bytes(state))
            self.transact(EDITS, edits=edits)
            self.returned = len(self.states)

    def live_value(self, draw: random.Random) -> None:
        self._check_live(draw, lambda a, b: self.transact(LIVE_VALUE, a=a, b=b)[0][0])

    def driver_live_value(self, draw: random.Random) -> None:
        self._check_live(draw, partial(self.db.value, "live"))

    def _check_live(self, draw: random.Random, ask: Callable[[int, int], float]) -> None:
        (a, b), first = draw.sample(range(NODES), 2), self.returned - 1
        value = ask(a, b)
        assert any(value == self.oracle.maxflow_value(a, b, list(state)) for state in self.states[first:])

    def rebuild(self, draw: random.Random) -> None:
        self.transact(WRITE, name=draw.choice(PROPERTIES), batch=draw.choice([None, None, 100]))

    def driver_rebuild(self, draw: random.Random) -> None:
        self.db.gomory_hu.write("soak", node_labels=["Node"], capacity_property=draw.choice(PROPERTIES))

    def cancel(self, draw: random.Random) -> None:
        """The call returns only once its worker has been ended, so this times the computation's stop."""
        tag = draw.getrandbits(60)

        def compute() -> None:
            with self.server.driver.session(database="neo4j") as session:
                session.run(neo4j.Query(ENDLESS, metadata={"endless": tag})).consume()

        with ThreadPoolExecutor(1) as pool:
            run = pool.submit(compute)
            while not (shown := self.server.run(COMPUTING, tag=tag)):
                assert not run.done(), run.exception()
                time.sleep(0.2)
            start = time.monotonic()
            self.server.run("TERMINATE TRANSACTION $id", id=shown[0][0])
            assert "terminated" in str(run.exception())
            self.cancel_seconds.append(time.monotonic() - start)

    def transact(self, statement: str, **parameters: Any) -> list[neo4j.Record]:
        return self.server.driver.execute_query(statement, parameters, database_="neo4j").records

    def footprint(self) -> dict[str, float]:
        workers, resident = self.server.process.children(recursive=True), [0]
        for worker in workers:
            with suppress(psutil.NoSuchProcess):
                resident.append(worker.memory_info().rss)
        own = psutil.Process()
        return {
            "worker processes": len(workers),
            "the largest worker's MiB": max(resident) / 2**20,
            "the server's threads": self.server.process.num_threads(),
            "the server's open files": self.server.process.num_fds(),
            "the server's MiB": self.server.process.memory_info().rss / 2**20,
            "the clients' threads": own.num_threads(),
            "the clients' MiB": own.memory_info().rss / 2**20,
        }


def main() -> None:
    # In a small fixed heap, a leak would end the run.
    heap = ["server.memory.heap.initial_size=768m", "server.memory.heap.max_size=768m"]
    with (
        running(*heap, "server.jvm.additional=-XX:+AlwaysPreTouch") as server,
        ThreadPoolExecutor(CLIENTS) as pool,
    ):
        soak, samples = Soak(server), []
        deadline = time.monotonic() + SECONDS
        clients = [pool.submit(soak.client, seed, deadline) for seed in range(CLIENTS)]
        while time.monotonic() < deadline:
            samples.append(soak.footprint())
            time.sleep(1)
        done = sum((client.result() for client in clients), Counter[str]())
        (stored,) = server.run("MATCH ()-[r:MIN_CUT_TREE]->() RETURN count(r)")
        assert stored[0] == NODES - 1 and soak.db.verify("soak").ok and soak.db.verify("live").ok

    fifth, rows = len(samples) // 5, []
    for name in samples[0]:
        early, late = (
            statistics.median(each[name] for each in part)
            for part in (samples[fifth : 2 * fifth], samples[-fifth:])
        )
        rows.append([name, figure(early), figure(late), verdict(late <= 1.1 * early + 1)])
    queries = sum(
        done[name] for name in ("values", "cuts", "driver_value", "live_value", "driver_live_value")
    )
    rebuilds = done["rebuild"] + done["driver_rebuild"]
    slowest = max(soak.cancel_seconds)
    report(
        "Soak",
        f"`python -m benchmarks.soak`. {CLIENTS} clients ran for {SECONDS // 60} minutes on one server. "
        f"A cancel takes at most {CANCEL_SECONDS} s: {verdict(slowest <= CANCEL_SECONDS)}.",
        table(
            ["in the run", "measured"],
            [
                ["queries, all agreeing with igraph", f"{queries:,}"],
                ["edits of the tracked graph", f"{done['edit']:,}"],
                ["rebuilds of the index in use", f"{rebuilds:,}"],
                ["batched rebuilds that gave way to another", f"{done['overtaken']:,}"],
                ["cancels", f"{done['cancel']:,}"],
                ["the slowest cancel, seconds", figure(slowest)],
            ],
        ),
        table(["median of", "the second minute", "the last minute", "no growth past 10%"], rows),
    )
    sys.exit(slowest > CANCEL_SECONDS or any(row[-1] != verdict(True) for row in rows))


if __name__ == "__main__":
    main()
