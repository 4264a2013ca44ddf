"""Work under a made-up limit of Neo4j's heap. tests/admin/test_stock_server.py has a real one."""

import networkx as nx
import pytest

import mincut
from mincut.db.hosts.bolt import BoltHost
from mincut.db.store import build, transaction_size
from mincut.db.subgraph import heap
from support.stored import flow_values, ring, snapshot


@pytest.fixture
def limit(monkeypatch):
    def set_to(size, stores_records=True):
        for module in heap, transaction_size:
            monkeypatch.setattr(
                module, "transaction_limit", lambda *_: heap.Limit(size, "it", stores_records)
            )

    return set_to


@pytest.mark.parametrize("kind", ["gomory_hu", "all_pairs", "hub_labels"])
def test_a_graph_and_its_index_are_read_in_pieces(create, db, limit, kind):
    graph = create(nx.gnm_random_graph(12, 30, seed=1))
    getattr(db, kind).write("g", directed=False)
    limit(5000)
    assert heap.rows_a_piece(None, 12) == 5
    assert {pair: db.value("g", *pair) for pair in graph.edges}.items() <= flow_values(graph).items()
    assert db.verify("g").ok


@pytest.mark.parametrize(
    ("kind", "capacity", "options"),
    [
        ("gomory_hu", 1, {}),
        ("gomory_hu", 0.5, {"forest": True}),
        ("all_pairs", 0.5, {}),
        ("reinforced", 1, {}),
    ],
)
def test_what_is_admitted_is_what_is_stored(create, db, cypher, monkeypatch, kind, capacity, options):
    admitted = []
    monkeypatch.setattr(build, "admit_write", lambda *arguments, old: admitted.extend(arguments[-1]))
    create(ring(6, capacity))
    getattr(db, kind).write("g", **options)
    stored = cypher(
        "CALL () { MATCH ()-[x]->() RETURN keys(x) AS names UNION ALL "
        "MATCH (x:MinCutPart) WHERE x.part >= 0 RETURN keys(x) AS names } "
        "WITH names WHERE 'build' IN names RETURN count(*) AS rows, sum(size(names) - 2) AS properties"
    )
    rows, properties = (
        sum(size.rows for size in admitted),
        sum(size.rows * size.properties for size in admitted),
    )
    assert stored == [{"rows": rows, "properties": properties}]


def test_only_a_store_of_records_is_refused(create, db, limit):
    create(ring(6))
    limit(20_000)
    with pytest.raises(mincut.MincutError, match="Nothing was written"):
        db.gomory_hu.write("g")
    limit(20_000, stores_records=False)
    assert db.gomory_hu.write("g").relationships_written == 5


@pytest.mark.parametrize(("size", "is_batched"), [(30_000, True), (50_000, False)])
def test_an_index_near_the_limit_is_dropped_in_batches(
    create, db, cypher, limit, monkeypatch, size, is_batched
):
    create(ring(6))
    before, batches, apart = snapshot(cypher), [], BoltHost.apart
    limit(size)
    db.gomory_hu.write("g")
    monkeypatch.setattr(BoltHost, "apart", lambda host, work: batches.append(work) or apart(host, work))
    db.drop("g")
    assert bool(batches) == is_batched and snapshot(cypher) == before


def test_a_server_that_does_not_show_its_settings_is_not_limited(create, db, monkeypatch):
    monkeypatch.setattr(heap, "_FEW_BYTES", 0)
    monkeypatch.setattr(heap, "statement", lambda _: "SHOW NO SUCH THING")
    create(ring(6))
    assert db.gomory_hu.write("g").relationships_written == 5 and db.value("g", 0, 3) == 2


def test_reads_remember_the_limit_and_writes_ask_again(create, db, monkeypatch):
    asked, ask = [], heap._ask_for_limit
    monkeypatch.setattr(heap, "_FEW_BYTES", 0)
    monkeypatch.setattr(heap, "_ask_for_limit", lambda host: asked.append(host) or ask(host))
    create(ring(6))
    assert db.between([0], [3]).value == db.between([1], [4]).value == 2
    assert len(asked) == 1
    db.gomory_hu.write("g")
    assert len(asked) == 2
