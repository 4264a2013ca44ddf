"""`.estimate` beside the memory that `.write` then takes, on both routes."""

import os
from pathlib import Path
from typing import Any

from pydantic.alias_generators import to_camel

import mincut
from benchmarks.harness import data_folder, figure, memory_of, peak_memory, report, table, verdict
from benchmarks.server import Server, running

FACTOR = 2
GRAPHS = {
    "Slashdot": "undirected/soc-Slashdot0902.txt.gz",
    "Enron": "undirected/email-Enron.txt.gz",
    "CondMat": "undirected/CA-CondMat.txt.gz",
    "Chicago": "capacitated/ChicagoSketch_net.tntp",
    "Grid": "capacitated/pglib_opf_case1354_pegase.edges.csv",
}
RUNS: list[tuple[str, str, dict[str, Any]]] = [
    ("gomory_hu", "Slashdot", {"reciprocal": "merge"}),
    ("gomory_hu", "Enron", {"reciprocal": "sum"}),
    ("reinforced", "CondMat", {"batch_size": 100_000}),
    ("reinforced", "Enron", {"batch_size": 100_000}),
    ("bounded", "Chicago", {"k": 3}),
    ("all_pairs", "Grid", {"batch_size": 100_000}),
]
# One tiny build of each kind loads its kernels, which belong to the process and not to a run.
DRIVER_SETUP = """
import mincut
db = mincut.connect(database="neo4j")
db.{kind}.write("tiny", node_labels=["Tiny"])
"""


def workers_peak(server: Server, kind: str, config: dict[str, Any]) -> int:
    call = f"CALL mincut.{to_camel(kind)}.write($name, $config)"
    server.run(call, name="tiny", config={"nodeLabels": ["Tiny"]})
    before = {worker.pid: memory_of(worker.pid, "VmRSS") for worker in server.process.children()}
    for pid in before:
        Path(f"/proc/{pid}/clear_refs").write_text("5")
    server.run(call, name="measured", config={to_camel(key): value for key, value in config.items()})
    return max(memory_of(pid, "VmHWM") - size for pid, size in before.items())


def main() -> None:
    rows = []
    with running() as server, mincut.connect(server.driver, database="neo4j") as db:
        os.environ.update(
            NEO4J_URI=server.home.uri, NEO4J_USERNAME="neo4j", NEO4J_PASSWORD=server.home.password
        )
        server.run("CREATE (:Tiny)-[:TINY]->(:Tiny)")
        for label, file in GRAPHS.items():
            db.load(data_folder() / file, label=label, directed=False)
        for kind, label, options in RUNS:
            config = {"node_labels": [label], **options}
            estimate = getattr(db, kind).estimate(**config).bytes
            peaks = [workers_peak(server, kind, config)]
            db.drop("measured")
            peaks.append(
                peak_memory(DRIVER_SETUP.format(kind=kind), f"db.{kind}.write('measured', **{config})")[0]
            )
            db.drop("measured")
            is_close = all(estimate / FACTOR <= peak <= estimate * FACTOR for peak in peaks)
            sizes = [figure(size / 2**20) for size in (estimate, *peaks)]
            name = Path(GRAPHS[label]).name.partition(".")[0]
            rows.append([f"`{to_camel(kind)}`", name, *sizes, verdict(is_close)])
    report(
        "Memory estimates",
        "`python -m benchmarks.estimates`. The `bytes` of `.estimate`, beside the resident memory that "
        "`.write` adds at its peak to a warm worker, and to a warm program that uses the driver. In MiB.",
        table(["kind", "graph", "estimate", "plugin", "driver", f"within {FACTOR} times"], rows),
    )


if __name__ == "__main__":
    main()
