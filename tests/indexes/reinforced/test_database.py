"""The stored structure, through the plugin, the driver, the command and plain Cypher."""

from itertools import combinations

import networkx as nx
import pytest

import mincut
from support.node_cuts import assert_parts, glued_parts, path_counts
from support.recipes import recipe

pytestmark = pytest.mark.filterwarnings("ignore:No value is too low")


@pytest.fixture
def graph(create):
    """Separators of several sizes, a bridge, another component and a lone node."""
    graph = glued_parts(5, 16)
    size = len(graph)
    graph.add_edges_from([(0, size), (size + 1, size + 2)])
    graph.add_node(size + 3)
    return create(graph)


def plain_answers(cypher, name, pairs):
    """The shipped statement, run once for many pairs."""
    text = recipe("reinforced/cut").replace("$a", "pair[0]").replace("$b", "pair[1]")
    rows = cypher(
        f"UNWIND $pairs AS pair CALL (pair) {{ {text} }} "
        "RETURN pair, value, [n IN nodes | n.id] AS ids, linked",
        index=name,
        pairs=list(map(list, pairs)),
    )
    return {tuple(row["pair"]): (row["value"], row["ids"], row["linked"]) for row in rows}


def test_write_stream_stats_look_up_and_drop(route, graph, cypher):
    expected = path_counts(graph)
    written = route.reinforced.write("cuts", node_labels=["Node"])
    assert (written.node_count, written.relationship_count) == (len(graph), graph.number_of_edges())
    for (source, target), value in list(expected.items())[::7]:
        cut = route.cut("cuts", source, target)
        assert route.value("cuts", target, source) == cut.value == value
        assert_parts(graph, source, target, value, cut.nodes, bool(cut.relationships))
    streamed = [(min(a, b), max(a, b), value) for a, b, value in route.reinforced.stream()]
    assert sorted(streamed) == [(*pair, value) for pair, value in expected.items() if value]
    summary = route.reinforced.stats().summary
    assert summary == written.summary
    assert (summary["greatestValue"], summary["errorProbability"]) == (max(expected.values()), 0)
    assert route.reinforced.estimate().rows == len(streamed)
    assert [(row.name, row.kind) for row in route.list()] == [("cuts", "reinforced")]
    route.drop("cuts")
    left = cypher("RETURN COUNT { () } AS nodes, COUNT { ()-->() } AS links")
    assert (left[0]["nodes"], left[0]["links"]) == (len(graph), graph.number_of_edges())


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"separators": False},
        {"method": "monte_carlo", "trees": 20, "direct_ratio": 1},
        {"method": "las_vegas", "trees": 5, "leaf_size": 1, "pivot_uses": 1},
        {"method": "las_vegas", "trees": 1, "leaf_size": 1, "pivot_uses": 9},
        {"method": "las_vegas", "trees": 2, "leaf_size": 1, "pivot_uses": 9, "separators": False},
    ],
    ids=str,
)
def test_plain_cypher_gives_the_answers_of_the_index(db, graph, cypher, options):
    db.reinforced.write("other", seed=1)
    is_certain = not db.reinforced.write("cuts", **options).summary["errorProbability"]
    expected = path_counts(graph)
    answers = plain_answers(cypher, "cuts", expected)
    streamed = {(min(a, b), max(a, b)): value for a, b, value in db.reinforced.stream(**options)}
    for pair, least in expected.items():
        value, nodes, is_linked = answers[pair]
        assert value == streamed.get(pair, 0)
        assert value == least if is_certain else value >= least
        if options.get("separators", True):
            assert_parts(graph, *pair, value, nodes, is_linked)
        else:
            assert nodes is is_linked is None
    for pair in list(expected)[::19]:
        assert db.value("cuts", *pair) == answers[pair][0]
    assert cypher(recipe("reinforced/cut"), index="cuts", a=0, b=0) == []


def test_the_cut_holds_every_direct_relationship(route, create):
    create(nx.MultiDiGraph([(0, 1), (1, 0), (0, 1), (0, 2), (2, 1), (1, 1)]))
    route.reinforced.write("cuts", write_relationship_type="my `steps`")
    cut = route.cut("cuts", 1, 0)
    assert (cut.value, cut.nodes, sorted(cut.relationships)) == (2, [2], [(0, 1), (0, 1), (1, 0)])


def test_the_stored_size_follows_the_links_and_not_the_pairs(db, create, cypher):
    graph = create(nx.powerlaw_cluster_graph(600, 3, 0.7, 1))
    written = db.reinforced.write("cuts", batch_size=1000)
    (row,) = cypher(
        "RETURN COUNT { (:MinCutPart) } AS parts, COUNT { ()-[r]->() WHERE r.build >= 0 } AS links"
    )
    assert row["links"] == written.relationships_written
    assert row["parts"] + row["links"] < 2 * graph.number_of_edges()
    pairs = list(combinations(range(0, 600, 70), 2))
    assert {pair: db.value("cuts", *pair) for pair in pairs} == path_counts(graph, pairs)


def test_graphs_with_nothing_to_store(route, create):
    create(nx.empty_graph(2))
    route.reinforced.write("cuts")
    assert tuple(route.cut("cuts", 0, 1))[:3] == (0, [], [])


def test_refusals_name_the_call_to_use(route, graph):
    for options, message in [
        ({"directed": True}, "only for undirected.*all_?[pP]airs or bounded"),
        ({"node_capacity_property": "load"}, "node capacities, or use all_?[pP]airs"),
        ({"cut": "relationships"}, "use gomory_?[hH]u"),
        ({"leaf_size": 2}, "no constant leaf_?[sS]ize"),
    ]:
        with pytest.raises(mincut.MincutError, match=message):
            route.reinforced.write("cuts", **options)
    route.reinforced.write("cuts", separators=False)
    with pytest.raises(mincut.MincutError, match="values only"):
        route.cut("cuts", 0, 1)


@pytest.mark.parametrize(
    "damage",
    [
        "MATCH ()-[r:MIN_CUT_STEP]->() WITH r LIMIT 1 DELETE r",
        "MATCH ()-[r:MIN_CUT_STEP]->() SET r.separator = 1000000000",
        "MATCH (p:MinCutPart) WHERE size(p.members) > 0 SET p.members = [-7]",
        "MATCH (n {id: 3}) DETACH DELETE n",
    ],
)
def test_a_damaged_structure_is_refused_until_refreshed(db, graph, cypher, damage):
    db.reinforced.write("cuts")
    cypher(damage)
    with pytest.raises(mincut.MincutError, match="broken"):
        db.value("cuts", 0, 1)
    assert not db.verify("cuts").ok
    db.refresh("cuts")
    assert db.verify("cuts").ok


def test_the_command(connected, graph):
    def run(*arguments):
        return connected(*arguments, "--json").json

    built = run("build", "reinforced", "cuts", "--method", "las_vegas", "--trees", "7", "--leaf-size", "2")
    assert built["summary"]["constants"].items() >= {("trees", 7), ("leafSize", 2)}
    found = run("query", "cuts", "1", "9")
    assert found["value"] == path_counts(graph)[1, 9]
    assert_parts(graph, 1, 9, found["value"], found["nodes"], bool(found["relationships"]))
    assert not run("build", "reinforced", "cuts", "--values-only")["summary"]["separators"]
    assert run("query", "cuts", "1", "9").items() >= {("value", found["value"]), ("nodes", None)}
