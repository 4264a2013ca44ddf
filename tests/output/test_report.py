"""What the report holds. `test_report_page.py` opens it in a browser."""

import json
import re
from functools import partial
from itertools import permutations

import networkx as nx
import numpy as np
import pytest
from neo4j.spatial import CartesianPoint, WGS84Point
from scipy.spatial import KDTree, procrustes

import mincut
from support import analysis

pytestmark = pytest.mark.filterwarnings("ignore:The network is already split")

MARKUP = "</script><b>"
BARBELL = nx.relabel_nodes(nx.barbell_graph(4, 1), {0: MARKUP})


def content_of(path):
    return json.loads(re.search(r'id="content">(.*?)</script>', path.read_text("utf-8"))[1])


def points_of(path):
    content = content_of(path)
    return dict(zip(content["names"], zip(content["x"], content["y"], strict=True), strict=True))


@pytest.fixture
def written(tmp_path):
    def write(index, **options):
        mincut.write_report(index, tmp_path / "report.html", **options)
        return tmp_path / "report.html"

    return write


NETWORK = nx.Graph(analysis.backbone("sndlib/france"))
ONE_WAY = analysis.without(NETWORK.to_directed(), list(NETWORK.edges)[::3])


@pytest.mark.parametrize(
    ("graph", "build"),
    [
        (NETWORK, mincut.reinforced),
        (NETWORK, lambda graph: mincut.bounded(graph, k=9, cut="nodes")),
        (ONE_WAY, lambda graph: mincut.bounded(graph, k=9)),
        (ONE_WAY, lambda graph: mincut.bounded(graph, k=9, cut="nodes")),
    ],
)
def test_without_a_tree_the_page_lists_a_minimum_cut_for_every_pair(written, graph, build):
    index = build(graph)
    content = content_of(written(index))
    names, table = content["names"], content["table"]
    for (one, source), (other, target) in permutations(enumerate(names), 2):
        cut = table["cuts"][table["pairs"][one][other]]
        links = [(names[tail], names[head]) for tail, head in cut.get("links", [])]
        nodes = [names[node] for node in cut.get("nodes", [])]
        assert int(cut["value"]) == index.value(source, target) == len(links) + len(nodes)
        assert not nx.has_path(nx.restricted_view(graph, nodes, links), source, target)


def test_many_values_share_bars_and_large_numbers_keep_their_digits(written):
    graph = nx.Graph((node, node + 1, {"capacity": 2**55 * 2 ** (node // 30) + node}) for node in range(60))
    bars = content_of(written(mincut.gomory_hu(graph), positions={node: (node, 0) for node in graph}))["bars"]
    assert [bar[1:] for bar in bars] == [
        [f"{2**55:,} to {2**55 + 29:,}", sum(range(31, 61))],
        [f"{2**56 + 30:,} to {2**56 + 59:,}", sum(range(31))],
    ]


@pytest.mark.parametrize(
    ("index", "note"),
    [
        (lambda: mincut.gomory_hu(nx.empty_graph(1)), "holds no cut"),
        (lambda: mincut.gomory_hu(nx.empty_graph(5)), "holds no cut"),
        (lambda: mincut.reinforced(BARBELL, separators=False), "holds values only"),
    ],
)
def test_an_index_without_cuts_says_so(written, index, note):
    assert note in content_of(written(index()))["weakestNote"]


def test_computed_positions_show_a_grid_as_one_and_keep_components_apart(written):
    grid = nx.grid_2d_graph(30, 20)
    pieces = [grid, nx.star_graph(40), *map(nx.cycle_graph, (3, 3, 9)), nx.path_graph(2), nx.empty_graph(1)]
    graph = nx.disjoint_union_all(pieces)
    points = np.array(list(points_of(written(mincut.gomory_hu(graph))).values()))
    *_, disparity = procrustes(list(grid), points[: len(grid)])
    assert disparity < 0.01
    assert KDTree(points).query(points, 2)[0][:, 1].min() > 0.1
    for one, other in permutations((points[list(nodes)] for nodes in nx.connected_components(graph)), 2):
        assert not ((one.min(axis=0) <= other) & (other <= one.max(axis=0))).all(axis=1).any()


def test_a_large_component_of_short_paths_gets_more_room_than_many_small_ones(written):
    graph = nx.disjoint_union_all([nx.star_graph(900), *[nx.path_graph(2)] * 50])
    points = np.array(list(points_of(written(mincut.gomory_hu(graph))).values()))
    assert np.ptp(points[:901], axis=0).prod() > np.ptp(points, axis=0).prod() / 2


def test_neo4j_points_are_positions_and_geographic_ones_keep_their_distances(written):
    tree = mincut.gomory_hu(nx.path_graph(2))
    plane = {0: CartesianPoint((10, 59, 7)), 1: CartesianPoint((14, 61))}
    assert points_of(written(tree, positions=plane)) == {"0": (10, 59), "1": (14, 61)}
    earth = {0: WGS84Point((10, 59, 7)), 1: WGS84Point((14, 61))}
    assert points_of(written(tree, positions=earth)) == {"0": (5, 59), "1": (7, 61)}


def test_nodes_without_a_position_are_drawn_near_their_neighbours_with_a_note(written):
    graph = nx.path_graph("abcd")
    graph.add_node("alone")
    page = written(mincut.gomory_hu(graph), positions={"a": (0, 0), "b": (None, np.nan), "d": (30, 0)})
    points = points_of(page)
    assert np.array([points[node] for node in "abcd"]) == pytest.approx(np.outer(range(4), [10, 0]), abs=0.5)
    assert points["alone"][1] < -1
    assert "without a position: 3." in content_of(page)["drawingNotes"][0]


@pytest.mark.parametrize("position", ["12", 12, (1, 2, 3), ("east", 2), (np.inf, 0), {"x": 1, "y": 2}])
def test_one_bad_position_is_refused(written, position):
    with pytest.raises(mincut.InputError, match="position of 1 must be two numbers"):
        written(mincut.gomory_hu(nx.path_graph(2)), positions={0: (0, 0), 1: position})


@pytest.mark.filterwarnings("ignore:Both the number")
def test_ids_that_read_alike_get_different_names(written):
    graph = nx.Graph([(1, "1"), ("1", "2")])
    assert content_of(written(mincut.gomory_hu(graph)))["names"] == ["1", "'1'", "2"]


def test_a_refusal_leaves_the_old_file(written, tmp_path):
    tree = mincut.gomory_hu(BARBELL)
    before = written(tree).read_bytes()
    with pytest.raises(mincut.InputError, match="position of '</script><b>' must be two numbers"):
        written(tree, positions={"no such node": (1, 2)})
    with pytest.raises(mincut.InputError, match="Give an index"):
        written(BARBELL)
    with pytest.raises(mincut.InputError, match=r"should end with \.html"):
        mincut.write_report(tree, tmp_path / "links.csv")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]


def test_the_command(connected, db, create, cypher, tmp_path):
    graph = BARBELL.copy()
    for place, node in enumerate(graph):
        graph.nodes[node].update(lon=place, lat=-place / 2)
    create(graph)
    db.gomory_hu.write("g")

    run = partial(connected, "report", "g", tmp_path / "g.html")

    run("--x", "lon", "--y", "lat", "--min-side-size", "2")
    content = content_of(tmp_path / "g.html")
    assert (content["title"], [row["side"] for row in content["weakest"]]) == ("g", ["4", "4"])
    assert points_of(tmp_path / "g.html")["3"] == (3, -1.5)
    cypher("MATCH (n) WHERE n.lon IS NOT NULL SET n.place = point({x: n.lat, y: n.lon, z: 1})")
    run("--point", "place")
    assert points_of(tmp_path / "g.html")["3"] == (-1.5, 3)
    run("--x", "lon", status=2)
    run("--point", "place", "--x", "lon", "--y", "lat", status=2)
    assert "must be two numbers" in run("--point", "lon", status=1).output
    assert "has the property 'latitude'" in run("--x", "lon", "--y", "latitude", status=1).output
