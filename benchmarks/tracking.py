"""A tracked cut tree beside a written one, and a filter beside none, through the plugin."""

import statistics
import time
from collections.abc import Callable
from functools import partial

import numpy as np

import mincut
from benchmarks.harness import best_of, data_folder, figure, report, table, verdict
from benchmarks.server import Server, running

EDITS = 60
LOOKUPS = 100_000
BETWEEN_ROWS = 20
WRITES = 1000
ROUNDS = 5

SELECTION = {"nodeLabels": ["Slashdot"], "relationshipTypes": ["FRIEND"], "reciprocal": "merge"}
PAIRS = "UNWIND $pairs AS pair MATCH (a:Slashdot {id: pair[0]}), (b:Slashdot {id: pair[1]}) "
VALUES = PAIRS + "RETURN sum(mincut.value('tracked', a, b))"
BETWEEN = PAIRS + "CALL mincut.between([a], [b], $config) YIELD value RETURN collect(value)"
REMOVE = PAIRS + "MATCH (a)-[r:FRIEND]-(b) DELETE r"
JOIN = PAIRS + "CREATE (a)-[:FRIEND]->(b)"
TOUCH = PAIRS + "MATCH (a)-[r:FRIEND]->(b) SET r.seen = timestamp()"
# More than the log holds, after which it stops listening until the next look-up.
OVERFLOW = "UNWIND range(1, 270000) AS row CREATE (:Bulk)"

Row = list[str]


class Slashdot:
    def __init__(self, server: Server) -> None:
        self.server, self._draw = server, np.random.default_rng(0)
        graph = mincut.read(data_folder() / "undirected" / "soc-Slashdot0902.txt.gz", directed=False)
        self._nodes, table = np.array(graph.nodes, object), graph.to_pandas()
        self._links = table[table.source != table.target].to_numpy()
        table["share"] = self._draw.integers(10, size=len(table))
        with mincut.connect(server.driver, database="neo4j") as db:
            db.load(table, label="Slashdot", type="FRIEND")

    def pairs(self, count: int) -> list[list[str]]:
        first = self._draw.integers(len(self._nodes), size=count)
        second = (first + self._draw.integers(1, len(self._nodes), size=count)) % len(self._nodes)
        return list(self._nodes[np.c_[first, second]].tolist())

    def links(self, count: int) -> list[list[str]]:
        return list(self._links[self._draw.integers(len(self._links), size=count)].tolist())

    def median(self, statement: str, **parameters: object) -> float:
        return statistics.median(
            _seconds(partial(self.server.run, statement, **parameters)) for _ in range(ROUNDS)
        )


def _seconds(work: Callable[[], object]) -> float:
    return best_of(work, 1)[0]


def _row(task: str, ours: float, peer: str, theirs: float, target: str = "", is_met: bool = True) -> Row:
    return [
        task,
        figure(1000 * ours),
        peer,
        figure(1000 * theirs),
        figure(ours / theirs),
        f"{target}: {verdict(is_met)}" if target else "",
    ]


def filtering(graph: Slashdot) -> Row:
    stats = "CALL mincut.gomoryHu.stats($config)"
    whole = graph.median(stats, config=SELECTION)
    tenth = graph.median(stats, config={**SELECTION, "relationshipFilter": {"share": 0}})
    return _row(
        "`stats` with a filter that keeps a tenth", tenth, "without it", whole, "under 1", tenth < whole
    )


def editing(graph: Slashdot) -> list[Row]:
    run, taken = graph.server.run, []
    run("CALL mincut.gomoryHu.write('written', $config)", config=SELECTION)
    refresh = graph.median("CALL mincut.refresh('written')")
    run("CALL mincut.drop('written')")
    run("CALL mincut.gomoryHu.track('tracked', $config)", config=SELECTION)
    first = _seconds(partial(run, VALUES, pairs=graph.pairs(1)))
    for edit in range(EDITS):
        pairs = graph.pairs(1) if edit % 2 else graph.links(1)
        run(JOIN if edit % 2 else REMOVE, pairs=pairs)
        taken.append(_seconds(partial(run, VALUES, pairs=pairs)))
    pairs = graph.pairs(3)
    assert run(VALUES, pairs=pairs)[0][0] == sum(run(BETWEEN, pairs=pairs, config=SELECTION)[0][0])
    median, peer = statistics.median(taken), "`refresh` of a written index"
    return [
        _row(
            "a look-up after one edit, the median",
            median,
            peer,
            refresh,
            "at most 1/50",
            50 * median <= refresh,
        ),
        _row("the slowest of those", max(taken), peer, refresh),
        _row("a worker's first look-up", first, peer, refresh),
    ]


def asking(graph: Slashdot) -> list[Row]:
    run, pairs = graph.server.run, graph.pairs(LOOKUPS)
    constant, values = (
        best_of(partial(run, text, pairs=pairs), ROUNDS)[0] for text in (PAIRS + "RETURN sum(1)", VALUES)
    )
    pairs = graph.pairs(BETWEEN_ROWS)
    one = graph.median(BETWEEN, pairs=pairs[:1], config=SELECTION)
    many = graph.median(BETWEEN, pairs=pairs, config={"index": "tracked"})
    return [
        _row(
            f"{LOOKUPS:,} rows of `value`",
            values,
            "a constant",
            constant,
            "at most 2",
            values <= 2 * constant,
        ),
        _row(
            f"{BETWEEN_ROWS} rows of `between` with `index`",
            many,
            "one row without",
            one,
            "under 1",
            many < one,
        ),
    ]


def writing(graph: Slashdot) -> Row:
    def stream() -> float:
        with graph.server.driver.session(database="neo4j") as session:
            start = time.perf_counter()
            for link in links:
                session.run(TOUCH, pairs=[link]).consume()
            return time.perf_counter() - start

    links, unheard, heard = graph.links(WRITES), [], []
    for _ in range(ROUNDS):
        graph.server.run(OVERFLOW)
        graph.server.run("MATCH (n:Bulk) DELETE n")
        stream()
        unheard.append(stream())
        graph.server.run(VALUES, pairs=graph.pairs(1))
        heard.append(stream())
    ours, theirs = statistics.median(heard), statistics.median(unheard)
    return _row(
        f"{WRITES:,} small writes to tracked links",
        ours,
        "with the log off",
        theirs,
        "at most 1/0.9",
        0.9 * ours <= theirs,
    )


def main() -> None:
    with running() as server:
        graph = Slashdot(server)
        rows = [filtering(graph), *editing(graph), *asking(graph), writing(graph)]
    report(
        "Tracked indexes and filters",
        "`python -m benchmarks.tracking`. The cut tree of soc-Slashdot0902 through the plugin.",
        table(["task", "ms", "peer", "peer's ms", "ratio", "target"], rows),
    )


if __name__ == "__main__":
    main()
