"""Controls the plugin's worker processes."""

import shlex
from contextlib import contextmanager, suppress

import psutil

from mincut.admin.plugin_files import change_settings, read_settings
from support.waiting import wait_until


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def end_workers(home):
    workers = home.process().children()
    for worker in workers:
        with suppress(psutil.NoSuchProcess):
            worker.kill()
    wait_until(lambda: not any(worker.is_running() for worker in workers))


@contextmanager
def settings(home, keep_workers=False, **changes):
    """Workers that start in the block read these settings."""
    plugins = home.folder / "plugins"
    before = read_settings(plugins)
    change_settings(plugins, **changes)
    restart = (lambda _: None) if keep_workers else end_workers
    restart(home)
    try:
        yield
    finally:
        change_settings(plugins, **{name: before.get(name) for name in changes})
        restart(home)


def interpreter(file, *command):
    """A program to name as `python` in the settings."""
    file.write_text(f"#!/bin/sh\nexec {shlex.join(map(str, command))}\n")
    file.chmod(0o755)
    return str(file)
