"""Runs the command in this process."""

import json
import os
from uuid import uuid4

import pytest
from typer.testing import CliRunner

from mincut.cli import assembled


@pytest.fixture(autouse=True)
def no_other_server(monkeypatch, tmp_path_factory):
    """A command reaches only the server and the home that its test names."""
    for name in [name for name in os.environ if name.startswith("NEO4J_")]:
        monkeypatch.delenv(name)
    # tmp_path would make a folder for every test, and list all the earlier ones to number it.
    monkeypatch.setenv("MINCUT_HOME", str(tmp_path_factory.getbasetemp() / f"no local server {uuid4()}"))


@pytest.fixture
def run():
    """Runs the command. With --json, the result's `json` is what it printed."""

    def invoke(*arguments, status=0, env=None):
        result = CliRunner().invoke(assembled(), list(map(str, arguments)), env=env, catch_exceptions=False)
        assert result.exit_code == status, result.output
        result.json = json.loads(result.stdout) if "--json" in arguments and result.stdout else None
        return result

    return invoke


@pytest.fixture
def connected(run, server, driver, monkeypatch):
    """The same, on the tests' server and its empty database."""
    for name, value in server.environment.items():
        monkeypatch.setenv(name, value)
    return run
