"""A cluster's results reach Neo4j: by `connect(client=)`, `--scheduler`, and the administrator's file."""

import networkx as nx
import pytest
from typer.testing import CliRunner

import mincut
from mincut.cli import assembled
from support.clusters import LOOPBACK, caves, roads
from support.workers import settings

STORED = """
MATCH (header:MinCutIndex {name: $name})
MATCH (a:Node)-[r {build: header.build}]->(b:Node)
RETURN a.id AS source, b.id AS target, r.value AS value ORDER BY source, target
"""


def expected(table):
    return table.sort_values(["source", "target"]).to_dict("records")


def test_the_driver_and_the_command(cluster, server, driver, create, cypher):
    graph = create(roads(40))
    with cluster.at_work(), mincut.connect(driver, client=cluster.client) as db:
        db.all_pairs.write("python", directed=True)
        assert db.verify("python").ok
    assert cypher(STORED, name="python") == expected(mincut.all_pairs(graph))

    def run(command):
        arguments = [*command.split(), "--scheduler", cluster.address]
        with cluster.at_work(command):
            result = CliRunner().invoke(assembled(), arguments, env=server.environment)
            assert result.exit_code == 0, result.output

    for verb in "build bounded", "verify", "refresh":
        run(f"{verb} command")
    assert cypher(STORED, name="command") == expected(mincut.bounded(graph).to_pandas())
    create(caves(), label="Cave")
    run("build reinforced caves --label Cave")


def test_the_plugin_writes_every_pair_though_a_worker_is_killed(cluster, home, bridge, create, cypher):
    graph = create(roads(70))
    with settings(home, scheduler=cluster.address):
        with cluster.losing_a_worker():
            bridge.all_pairs.write("roads", directed=True)
        with cluster.at_work():
            assert bridge.verify("roads").ok
    assert cypher(STORED, name="roads") == expected(mincut.all_pairs(graph))


def test_a_bad_setting_fails_only_the_calls_that_need_a_cluster(home, bridge, create):
    pytest.importorskip("distributed", reason="Dask is not installed")
    create(nx.cycle_graph(5))
    with settings(home, scheduler=LOOPBACK):
        with pytest.raises(mincut.MincutError, match="not the address of a Dask scheduler"):
            bridge.all_pairs.write("ring", directed=True)
        assert bridge.list() == []
        assert bridge.gomory_hu.write("tree").node_count == 5
        assert bridge.bounded.write("coded", method="network_coding").node_count == 5
