"""Timing, memory and reporting that every benchmark shares."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from benchmarks.page import refreshed
from benchmarks.page import table as table
from mincut.algorithms.runtime.interpreter import interpreter

# Else a warm-up on a small graph would be interpreted, and load no kernel.
interpreter.close()

Result = TypeVar("Result")

DOCS = Path(__file__).parents[1] / "docs"


def data_folder() -> Path:
    if not os.environ.get("MINCUT_DATA"):
        sys.exit("Set MINCUT_DATA to the folder of public graphs; docs/performance.md lists them.")
    return Path(os.environ["MINCUT_DATA"]).resolve()


def best_of(work: Callable[[], Result], runs: int = 3) -> tuple[float, Result]:
    """The shortest of several runs in seconds, and the last result."""
    seconds = []
    for _ in range(runs):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return min(seconds), result


def best_by_turns(works: Sequence[Callable[[], Result]], runs: int) -> list[tuple[float, Result]]:
    """Like `best_of` for each. They take turns, so that a drift in the machine's speed spoils no ratio."""
    rounds = [[best_of(work, 1) for work in works] for _ in range(runs)]
    return [min(each, key=lambda run: run[0]) for each in zip(*rounds, strict=True)]


_MEASURE_PEAK = """
import sys
def _status(field):
    with open("/proc/self/status") as lines:
        return next(int(line.split()[1]) * 1024 for line in lines if line.startswith(field))
from mincut.algorithms.runtime.interpreter import interpreter
interpreter.close()
exec(sys.argv[1])
import ctypes, gc
gc.collect()
ctypes.CDLL(None).malloc_trim(0)
with open("/proc/self/clear_refs", "w") as reset:
    reset.write("5")
_before = _status("VmRSS")
exec(sys.argv[2])
print(_status("VmHWM") - _before, _status("VmHWM"))
"""


def peak_memory(setup: str, work: str) -> tuple[int, int]:
    """Run Python source in a fresh process: the bytes that `work` adds at its peak, and the whole peak."""
    command = [sys.executable, "-c", _MEASURE_PEAK, setup, work]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    added, whole = output.splitlines()[-1].split()
    return int(added), int(whole)


def memory_of(pid: int, field: str) -> int:
    """The bytes that Linux shows for a process under this name, such as VmHWM for its peak."""
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) * 1024 for line in lines if line.startswith(field))


def figure(value: float) -> str:
    """Three significant digits, which is more than the noise allows."""
    rounded = float(f"{value:.3g}")
    return f"{rounded:,.0f}" if rounded >= 100 else f"{rounded:.6f}".rstrip("0").rstrip(".")


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"


def report(title: str, *paragraphs: str) -> None:
    """Print a section; with --publish on the command line, refresh its figures in docs/performance.md."""
    section = "\n\n".join([f"## {title}", *paragraphs]) + "\n"
    print(section, flush=True)
    if "--publish" in sys.argv:
        page = DOCS / "performance.md"
        page.write_text(refreshed(page.read_text(encoding="utf-8"), title, section), encoding="utf-8")
