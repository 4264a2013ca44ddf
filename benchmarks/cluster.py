"""Two Dask worker processes beside two threads, and from that an estimate for 10 and 100 machines."""

import math
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import distributed
import numpy as np

import mincut
from benchmarks.harness import best_of, data_folder, figure, report, table
from mincut.algorithms.arrays import Int64s
from mincut.algorithms.control import Job
from mincut.algorithms.flows.many import _task_sources
from mincut.algorithms.tasks import map_tasks
from mincut.compiling import compile_kernels, load_kernels

WORKERS = 2
SAMPLE = 64
CORES_A_MACHINE = 8
BYTES_A_SECOND = 10**10 / 8
# A target and its value, as a worker sends them.
BYTES_A_ROW = 12


class Run(NamedTuple):
    """The scheduler lives in this process, so `caller_cpu` includes it."""

    seconds: float
    caller_cpu: float
    worker_cpu: float
    result: Any


def measured(client: Any, work: Callable[[], Any]) -> Run:
    def workers() -> float:
        return float(sum(client.run(time.process_time).values()))

    worker_start, caller_start = workers(), time.process_time()
    seconds, result = best_of(work, 1)
    return Run(seconds, time.process_time() - caller_start, workers() - worker_start, result)


def compared(
    name: str, client: Any, work: Callable[..., Any], answer: Callable[[Any], Any]
) -> tuple[list[str], Run]:
    """A row of the table, and the run on the cluster."""
    here, expected = best_of(lambda: work(concurrency=WORKERS), 1)
    spread = measured(client, lambda: work(concurrency=WORKERS, client=client))
    if not np.array_equal(answer(spread.result), answer(expected)):
        raise SystemExit(f"The cluster's answer differs: {name}")
    share = spread.worker_cpu / (spread.worker_cpu + spread.caller_cpu)
    return [name, figure(here), figure(spread.seconds), figure(spread.seconds / here), f"{share:.0%}"], spread


def zeros(_: None, size: int, signal: Int64s) -> Any:
    return np.zeros(size, np.uint8)


def idle_run(client: Any, sizes: list[int]) -> Run:
    """Tasks that do nothing but return so many bytes each."""
    return measured(client, lambda: sum(map(len, map_tasks(zeros, None, sizes, Job("idle"), client=client))))


def parquet_seconds_a_row(roads: mincut.Graph) -> float:
    """Read as undirected, the rows come from a cut tree, so nearly all the time goes into writing them."""
    with tempfile.TemporaryDirectory() as folder:
        file, options = Path(folder) / "pairs.parquet", {"directed": False, "reciprocal": "sum"}
        start = time.process_time()
        rows = mincut.write_pairs(roads, file, sources=roads.nodes[::8], **options)
        return (time.process_time() - start) / rows


def estimate(client: Any, roads: mincut.Graph, sample: Run) -> list[str]:
    nodes = roads.node_count
    rows, tasks = (
        round(len(sample.result) * nodes / SAMPLE),
        len(_task_sources(np.arange(nodes, dtype=np.int32), nodes)),
    )
    flows = sample.worker_cpu * nodes / SAMPLE
    receiving = idle_run(client, [BYTES_A_ROW * rows // tasks] * 100).caller_cpu / 100 * tasks
    writing, sending = rows * parquet_seconds_a_row(roads), rows * BYTES_A_ROW / BYTES_A_SECOND
    gathering = receiving + writing + sending

    def on_workers(machines: int) -> float:
        return math.ceil(tasks / (machines * CORES_A_MACHINE)) * flows / tasks

    def total(machines: int) -> float:
        return sample.caller_cpu + max(on_workers(machines), gathering)

    lines = [
        [count, figure(on_workers(count)), figure(total(count)), figure(total(1) / total(count))]
        for count in (1, 10, 100)
    ]
    return [
        f"**An estimate, not a measurement:** all {rows / 1e6:.0f} million pairs of the directed Chicago "
        f"roads to Parquet, on machines of {CORES_A_MACHINE} such cores joined at 10 Gbit/s. Scaled from the "
        f"sample, the flows take {figure(flows)} s of one core, in {tasks} tasks that run in waves. The "
        f"caller prepares for {figure(sample.caller_cpu)} s. Then, while the workers run, it needs "
        f"{figure(gathering)} s: {figure(receiving)} for Dask, {figure(sending)} on the wire and "
        f"{figure(writing)} for Parquet. The slower side sets the time. Tasks are taken to be equally long.",
        table(["machines", "flows, s", "whole run, s", "speed-up"], lines),
    ]


def main() -> None:
    roads = mincut.read(data_folder() / "capacitated/ChicagoRegional_net.tntp.gz")
    friends = mincut.read(data_folder() / "undirected/facebook_combined.txt.gz")
    mail = mincut.read(data_folder() / "undirected/email-Enron.txt.gz", directed=False, reciprocal="merge")
    vectors = mincut.instances.generate("orthogonal-vectors", 90)
    sources = roads.nodes[:: roads.node_count // SAMPLE][:SAMPLE]
    compile_kernels()
    load_kernels()
    tree = mincut.gomory_hu(mail)
    runs: dict[str, tuple[Callable[..., Any], Callable[[Any], Any]]] = {
        f"`all_pairs`, directed Chicago roads, {SAMPLE} sources": (
            lambda **where: mincut.all_pairs(roads, sources=sources, **where),
            np.asarray,
        ),
        "`all_pairs`, node capacities, orthogonal vectors of size 90": (vectors.pairs, np.asarray),
        "`reinforced`, facebook_combined": (
            lambda **where: mincut.reinforced(friends, **where),
            lambda index: index.distribution(),
        ),
        "`verify`, email-Enron's cut tree": (
            lambda **where: mincut.verify(mail, tree, **where),
            lambda found: found.ok,
        ),
    }
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.Client(n_workers=WORKERS, threads_per_worker=1, **loopback) as client:
        client.run(load_kernels)
        lines, spread = zip(*(compared(name, client, *run) for name, run in runs.items()), strict=True)
        start = min(idle_run(client, [0]).seconds for _ in range(5))
        item = idle_run(client, [0] * 4000).seconds / 4000
        report(
            "Cluster",
            f"`python -m benchmarks.cluster`. {WORKERS} threads, beside {WORKERS} warm Dask worker processes "
            "on the same cores, so the ratio is Dask's overhead. The last column is the share of the CPU "
            "time that was spent on the workers; more machines shorten only that.",
            table(["run", "threads, s", "cluster, s", "ratio", "on workers"], lines),
            f"A run that does nothing takes {figure(1000 * start)} ms, and each further piece of work "
            f"{figure(1000 * item)} ms.",
            *estimate(client, roads, spread[0]),
        )


if __name__ == "__main__":
    main()
