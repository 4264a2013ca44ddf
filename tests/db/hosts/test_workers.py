"""The Java side, against workers that misbehave and settings that are wrong."""

import io
import struct
import sys
from pathlib import Path

import pytest

import mincut
from mincut.db.hosts.frames import Tag, write_frame
from mincut.db.procedures.signatures import digest
from mincut.worker import _MARK
from support.stored import ring
from support.waiting import wait_until
from support.workers import interpreter, settings

NOISY = """
import os, sys
print("from a site hook", flush=True)
from mincut import worker
from mincut.indexes.gomory_hu.kind import GomoryHu
build = GomoryHu.build
def noisy(*arguments, **options):
    print("from a library", flush=True)
    os.write(1, b"from C")
    assert sys.stdin.read() == ""
    return build(*arguments, **options)
GomoryHu.build = noisy
worker.main()
"""


def greeting(version=mincut.__version__):
    stream = io.BytesIO()
    write_frame(stream, ["ready", version, digest()])
    return _MARK + stream.getvalue()


@pytest.mark.parametrize(
    ("output", "pattern"),
    [
        (greeting() + struct.pack("<I", 100) + b"short", "truncated frame"),
        (greeting() + struct.pack("<I", 2**31 - 1), "oversized frame"),
        (greeting() + struct.pack("<IBI", 5, Tag.LIST, 2**31 - 1), "malformed frame"),
        (greeting() + struct.pack("<IB", 1, 200), "malformed frame"),
        (greeting("0.0.1"), r"jar \(version .*\) and the Python package \(version 0.0.1.*do not match"),
        (b"Python 2.7\n", "not a mincut worker.*mincut doctor"),
    ],
    ids=["truncated", "oversized", "false count", "unknown tag", "another version", "another program"],
)
def test_a_bad_worker_fails_one_call(home, bridge, tmp_path, output, pattern):
    (tmp_path / "output").write_bytes(output)
    script = 'cat "$0"; exec cat > /dev/null'
    python = interpreter(tmp_path / "python", "sh", "-c", script, tmp_path / "output")
    with settings(home, python=python), pytest.raises(mincut.MincutError, match=pattern):
        bridge.version()


def test_what_a_library_prints_goes_to_the_log(home, bridge, create, tmp_path):
    create(ring(4))
    with settings(home, python=interpreter(tmp_path / "python", sys.executable, "-c", NOISY)):
        assert [row.value for row in bridge.gomory_hu.stream()] == [2, 2, 2]
    assert any("from a library" in log.read_text() for log in (home.folder / "logs").glob("*.log"))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has this score")
def test_linux_would_kill_a_worker_before_the_server(home, bridge):
    def adjustment(process):
        return int(Path(f"/proc/{process.pid}/oom_score_adj").read_text())

    bridge.version()
    # One may just be starting.
    wait_until(lambda: {adjustment(worker) for worker in home.process().children()} == {1000})


def test_a_missing_interpreter(home, bridge, tmp_path):
    with (
        settings(home, python=str(tmp_path / "none")),
        pytest.raises(mincut.MincutError, match="Correct `python`"),
    ):
        bridge.version()


def test_settings_that_anyone_may_write_are_refused(home, bridge):
    file = home.folder / "plugins" / "mincut.properties"
    with settings(home):
        file.chmod(0o666)
        try:
            with pytest.raises(mincut.MincutError, match="anyone may write"):
                bridge.version()
        finally:
            file.chmod(0o644)


def test_a_wrong_setting_is_named(home, bridge):
    with (
        settings(home, memoryBudget="lots"),
        pytest.raises(mincut.MincutError, match="memoryBudget must be a size"),
    ):
        bridge.version()


def test_the_administrators_limits_hold(home, driver, bridge, create):
    create(ring(3), label="Small")
    create(ring(3000))
    with settings(home, memoryBudget="200k", maxConcurrency="1"):
        for route in (bridge, mincut.connect(driver, memory_budget="200k")):
            assert not route.gomory_hu.estimate().fits
            with pytest.raises(mincut.MincutError, match=r"needs about .* memory_?[bB]udget is 200 KiB"):
                route.gomory_hu.write("g")
            assert route.gomory_hu.estimate(node_labels=["Small"]).fits
        written = bridge.gomory_hu.write("g", node_labels=["Small"], concurrency=64)
    assert written.configuration["concurrency"] == 1
