"""`heapBytes` beside the heap that Neo4j counts for the largest transaction of a `.write`."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

from pydantic.alias_generators import to_camel

import mincut
from benchmarks.harness import data_folder, figure, report, table, verdict
from benchmarks.server import Server, running

FACTOR = 2
GRAPHS = {
    "soc-Slashdot0902": "undirected/soc-Slashdot0902.txt.gz",
    "CA-CondMat": "undirected/CA-CondMat.txt.gz",
    "ChicagoSketch_net": "capacitated/ChicagoSketch_net.tntp",
}
RUNS: list[tuple[str, str, dict[str, Any]]] = [
    ("gomory_hu", "soc-Slashdot0902", {"reciprocal": "merge"}),
    ("hub_labels", "soc-Slashdot0902", {"directed": True}),
    ("reinforced", "CA-CondMat", {}),
    ("bounded", "ChicagoSketch_net", {"k": 3, "directed": False, "reciprocal": "sum", "batch_size": 100_000}),
]
_POLL_SECONDS = 0.05


def peak_heap(server: Server, work: Callable[[], Any]) -> tuple[int, Any]:
    """The most that any transaction holds during `work`, and its result. A peak lasts through a commit."""
    is_done = threading.Event()

    def watch() -> int:
        peak = 0
        while not is_done.wait(_POLL_SECONDS):
            rows = server.run("SHOW TRANSACTIONS YIELD estimatedUsedHeapMemory")
            peak = max(peak, *(used or 0 for (used,) in rows))
        return peak

    with ThreadPoolExecutor(1) as pool:
        watching = pool.submit(watch)
        try:
            result = work()
        finally:
            is_done.set()
        return watching.result(), result


def main() -> None:
    rows: list[list[str]] = []
    with (
        running("server.memory.heap.max_size=2g", plugin=False) as server,
        mincut.connect(server.driver, database="neo4j") as db,
    ):
        for graph, file in GRAPHS.items():
            db.load(data_folder() / file, label=graph, directed=True)
        for kind, graph, options in RUNS:
            calls, config = getattr(db, kind), {"node_labels": [graph], **options}
            estimate = calls.estimate(**config).heap_bytes
            peak, written = peak_heap(server, partial(calls.write, f"{kind} {len(rows)}", **config))
            rows.append(
                [
                    f"`{to_camel(kind)}`" + (", in batches" if "batch_size" in options else ""),
                    graph,
                    f"{written.relationships_written:,}",
                    figure(estimate / 2**20),
                    figure(peak / 2**20),
                    verdict(estimate / FACTOR <= peak <= estimate * FACTOR),
                ]
            )
    header = ["kind", "graph", "relationships written", "`heapBytes`", "counted", f"within {FACTOR} times"]
    report(
        "Heap estimates",
        "`python -m benchmarks.heap`. The `heapBytes` of `.estimate`, beside the peak that SHOW TRANSACTIONS "
        "gives during `.write`. In MiB.",
        table(header, rows),
    )


if __name__ == "__main__":
    main()
