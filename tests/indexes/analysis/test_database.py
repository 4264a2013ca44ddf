"""The procedures, through the plugin and through the driver."""

import networkx as nx
import pytest

import mincut
from support import analysis

GRAPH = nx.Graph(analysis.backbone("topozoo/Geant2012"))
# Its links lead from the lower node to the higher, so it has no cycles.
DAG = nx.DiGraph(map(sorted, nx.barbell_graph(4, 1).edges))

KINDS = {
    "tree": ("gomory_hu", {}, lambda: mincut.gomory_hu(GRAPH)),
    "partial": ("gomory_hu", {"k": 3}, lambda: mincut.gomory_hu(GRAPH, k=3)),
    "reinforced": ("reinforced", {}, lambda: mincut.reinforced(GRAPH)),
    "bounded": ("bounded", {"k": 3, "cut": "nodes"}, lambda: mincut.bounded(DAG, k=3, cut="nodes")),
    "all_pairs": ("all_pairs", {"directed": True}, lambda: mincut.bounded(DAG, k=99)),
}


@pytest.mark.parametrize("kind", KINDS)
def test_both_routes_give_the_rows_of_the_index_in_memory(db, bridge, create, kind):
    procedure, config, build = KINDS[kind]
    index = build()
    graph = create(DAG if index._oracle.projection.directed else GRAPH)
    getattr(db, procedure).write("g", **config)
    node = list(graph)[3]

    def ask(question, *arguments, **options):
        rows = getattr(db, question)("g", *arguments, **options)
        assert getattr(bridge, question)("g", *arguments, **options) == rows
        return rows, getattr(index, question)(*arguments, **options)

    for question, *arguments in ("distribution",), ("values_from", node), ("values_to", node):
        stored, expected = ask(question, *arguments)
        assert sorted(stored) == sorted(expected)
    for question in "critical_nodes", "critical_relationships":
        stored, expected = ask(question, limit=100)
        assert sorted(stored) == sorted(expected) != []
    stored, expected = ask("strongest", limit=5)
    assert [index.value(a, b) for a, b, _ in stored] == [row.value for row in stored]
    assert [row.value for row in stored] == [row.value for row in expected]
    stored, expected = ask("weakest", limit=3, sides=True)
    assert [(cut.value, len(cut.small_side)) for cut in stored] == [
        (cut.value, cut.small_side_size) for cut in expected
    ]
    for cut in stored:
        assert not nx.has_path(analysis.without(graph, cut.relationships, cut.nodes), cut.source, cut.target)
    if index._oracle.projection.cut == "relationships":
        stored, expected = ask("components", 2)
        assert analysis.grouped(stored) == analysis.grouped(expected)
    else:
        with pytest.raises(mincut.MincutError, match="no components"):
            bridge.components("g", 2)


def test_candidates_and_refusals(route, create, cypher):
    create(nx.barbell_graph(4, 1))
    route.gomory_hu.write("g")
    assert route.critical_relationships("g", candidate_relationships=[(4, 3)]) == [((3, 4), 20, 20)]
    assert route.critical_nodes("g", candidate_nodes=[1]) == [(1, 3, 0)]
    assert [cut.small_side for cut in route.weakest("g", min_side_size=4)] == [None, None]
    with pytest.raises(mincut.MincutError, match=r"Did you mean 'min_?[sS]ide_?[sS]ize'"):
        route.weakest("g", min_side=2)
    with pytest.raises(mincut.MincutError, match="limit must be a whole number, 1 or more"):
        route.strongest("g", limit=0)
    cypher("MATCH ({id: 0})-[r:LINK]-({id: 1}) DELETE r")
    with pytest.raises(mincut.MincutError, match="The graph has changed"):
        route.weakest("g")


def test_parallel_relationships_are_told_apart(db, create, cypher):
    create(nx.MultiGraph([(0, 1, {"capacity": 5}), (0, 1, {"capacity": 0}), (1, 2, {"capacity": 9})]))
    db.gomory_hu.write("g")
    rows = cypher(
        "CALL mincut.criticalRelationships('g') YIELD relationship, weakenedPairs "
        "RETURN relationship.capacity AS capacity, weakenedPairs ORDER BY capacity"
    )
    assert rows == [{"capacity": 5, "weakenedPairs": 2}, {"capacity": 9, "weakenedPairs": 2}]
    assert db.index("g").weakest(limit=1)[0].relationships == [(0, 1), (0, 1)]
    with pytest.raises(Exception, match="is not in the graph of the index"):
        cypher(
            "MATCH ()-[r:MIN_CUT_TREE]->() CALL mincut.criticalRelationships('g', "
            "{candidateRelationships: [r]}) YIELD relationship RETURN relationship"
        )


def test_a_weak_cut_holds_the_reciprocal_links_that_were_merged(db, create):
    create(nx.path_graph(2).to_directed())
    db.gomory_hu.write("g", reciprocal="merge")
    (cut,) = db.weakest("g")
    assert (cut.value, sorted(cut.relationships)) == (1, [(0, 1), (1, 0)])
