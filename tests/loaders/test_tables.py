"""Tables as people save them, node files, and what pandas and networkx hold."""

import codecs
import csv
import io
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mincut_loaders import LoadError, numbering, read, threads
from support.graph_files import LINKS, TEXTS, column, links, parquet, workbook

CLEAN = "source,target,capacity\nZürich,Bern,1200.5\nBern,St. Gallen,3\n"
EXPECTED = [("Zürich", "Bern", 1200.5), ("Bern", "St. Gallen", 3)]
BODY = CLEAN.partition("\n")[2]
SEMICOLONS = CLEAN.replace(",", ";")

SAVINGS = {
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 BE": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 unmarked": lambda text: text.encode("utf-16-le"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "CRCRLF": lambda text: text.replace("\n", "\r\r\n"),
    "no last newline": lambda text: text.removesuffix("\n"),
    "blank lines round": lambda text: f"\n\n{text}\n\n",
    "trailing spaces": lambda text: text.replace("\n", "  \n"),
}


@pytest.mark.parametrize("saving", SAVINGS)
def test_every_text_format_in_every_saving(reading, saving):
    assert links(reading(SAVINGS[saving](CLEAN))) == EXPECTED
    for format, text in TEXTS.items():
        assert links(reading(SAVINGS[saving](text))) == LINKS, format


@pytest.mark.parametrize(
    "text",
    [
        SEMICOLONS.replace("1200.5", "1200,5"),
        SEMICOLONS.replace("1200.5", "1.200,5"),
        SEMICOLONS.replace("1200.5", "1\u202f200,50"),
        SEMICOLONS.replace("1200.5", "1'200.5"),
        CLEAN.replace("1200.5", '"1,200.5"'),
        CLEAN.replace("1200.5", "1.2005E+03"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " | "),
        CLEAN.replace(",", ", "),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("\n", "\n,,\n\n"),
        CLEAN.replace("Bern", ' "Bern" '),
        CLEAN.replace("St. Gallen", '"St. Gallen"').replace(",", " "),
        "sep=;\n" + SEMICOLONS,
        "Swiss grid,,\nAs of 2024, spring\n\n" + CLEAN,
        "# exported\n" + CLEAN + "# end\n",
        "# source,target,capacity\n" + BODY,
        BODY,
        *(
            f"{header}\n{BODY}"
            for header in (
                "SOURCE,TARGET,CAPACITY",
                " From , To , Capacity ",
                "src,dst,capacity",
                "from_bus,to_bus,capacity",
                "Node 1,Node 2,capacity",
                "u,v,capacity",
                "Origin,Destination,capacity",
                "here,there,capacity",
            )
        ),
        "capacity,target,source\n1200.5,Bern,Zürich\n3,St. Gallen,Bern\n",
        ",source,target,capacity\n0,Zürich,Bern,1200.5\n1,Bern,St. Gallen,3\n",
    ],
)
@pytest.mark.parametrize("name", ["graph.csv", "graph.txt"])
def test_an_untidy_table_gives_the_same_graph(reading, text, name):
    assert links(reading(text, name)) == EXPECTED


def test_options_settle_what_is_ambiguous(reading):
    doubtful = "from;to;capacity\na;b;1.234\n"
    assert links(reading(doubtful, decimal=".")) == [("a", "b", 1.234)]
    assert links(reading(doubtful, decimal=",")) == [("a", "b", 1234)]
    assert links(reading("from,to\nŁódź,b\n".encode("cp1250"), encoding="cp1250")) == [("Łódź", "b", 1)]
    assert len(links(reading("source,target\na,b\n", header=False))) == 2
    assert links(reading("x,y\na,b\n", header=True)) == [("a", "b", 1)]
    assert links(reading("a:b:c:d\n1:2:3:4\n", delimiter=":", source="d", target="b")) == [("4", "2", 1)]


def test_a_link_that_looks_like_a_header_is_a_link(reading):
    assert len(links(reading("a start\nstart end\nend b\n"))) == 3
    assert len(links(reading("a,b\nsource,sink\nb,c\n"))) == 3


def test_a_header_whose_titles_are_also_nodes(reading):
    assert links(reading("a b capacity km\nb c 4 1\n")) == [("b", "c", 4)]


def test_signed_integers_stay_integers(reading):
    assert reading("from,to,capacity\na,b,+5\nb,c,2\n").capacities.dtype == np.int64


def test_a_guessed_code_page_earns_a_notice(reading):
    (notice,) = reading(CLEAN.encode("cp1252")).notices
    assert "Zürich" in notice and "encoding=" in notice


def test_capacity_options(reading):
    text = "source,target,capacity,mva\na,b,1,\nb,c,2,4\n"
    assert reading(text, capacity=None).capacities is None
    assert reading(text, capacity="MVA", default_capacity=0.5).capacities.tolist() == [0.5, 4]


def test_other_columns_lose_nothing(reading):
    tables = reading("from,to,code,km,big\na,b,007,1.5,123456789012345678901\nb,c,NA,,1\n")
    assert column(tables.link_attributes, "code") == ["007", "NA"]
    assert column(tables.link_attributes, "km") == [1.5, None]
    assert column(tables.link_attributes, "big") == ["123456789012345678901", "1"]


NAMES = st.text("ab07 ,;\"'\t\n|é", min_size=1, max_size=5).filter(lambda name: name == name.strip())


@settings(max_examples=150)
@given(
    rows=st.lists(
        st.tuples(NAMES, NAMES, st.integers(0, 2**62) | st.floats(0, 1e15)), min_size=1, max_size=4
    ),
    delimiter=st.sampled_from(",\t|"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_whatever_the_csv_module_writes_is_read_back(tmp_path_factory, rows, delimiter, quoting):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, quoting=quoting).writerows([("from", "to", "capacity"), *rows])
    path = tmp_path_factory.getbasetemp() / "written.csv"
    path.write_bytes(text.getvalue().encode())
    assert links(read(path)) == rows


@pytest.mark.parametrize(
    "nodes",
    [
        "id,name,size\n3,Chur,2.5\n1,Aarau,\n9,Zug,4\n2,Bern,1\n",
        "Our nodes\n\nName;Size;Bus\nChur;2,5;3\nAarau;;1\nZug;4;9\nBern;1;2\n",
        ":ID,name,size:double\n3,Chur,2.5\n1,Aarau,\n9,Zug,4\n2,Bern,1\n",
        parquet(id=[3, 1, 9, 2], name=["Chur", "Aarau", "Zug", "Bern"], size=[2.5, None, 4, 1]),
        workbook(
            links=[("from", "to")],
            Nodes=[("id", "name", "size"), (3, "Chur", 2.5), (1, "Aarau"), (9, "Zug", 4), (2, "Bern", 1)],
        ),
        pd.DataFrame(
            {"name": ["Chur", "Aarau", "Zug", "Bern"], "size": [2.5, None, 4, 1]}, index=[3, 1, 9, 2]
        ),
    ],
    ids=["csv", "untidy", "neo4j", "parquet", "xlsx", "pandas"],
)
def test_a_node_file_adds_nodes_names_and_capacities(saved, reading, nodes):
    given = nodes if isinstance(nodes, pd.DataFrame) else saved(nodes, "nodes")
    tables = reading(TEXTS["csv"], nodes=given, node_capacity="size")
    assert tables.ids.tolist() == ["1", "2", "3", "9"]
    assert tables.node_capacities.tolist() == [None, 1, 2.5, 4]
    assert column(tables.node_attributes.rename(columns=str.lower), "name") == [
        "Aarau",
        "Bern",
        "Chur",
        "Zug",
    ]
    assert links(tables) == LINKS and not tables.notices


def test_node_files_keep_id_spaces_apart(saved, reading):
    nodes = [saved(":ID(A),name\n1,Ann\n", "a.csv"), saved(":ID(B),name\n1,Bar\n", "b.csv")]
    for text, ids in (
        (":START_ID(A),:END_ID(B)\n1,1\n", "A:1 B:1"),
        (":START_ID(A),:END_ID(A)\n1,1\n", "1 B:1"),
    ):
        tables = reading(text, nodes=nodes)
        assert tables.ids.tolist() == ids.split()
        assert column(tables.node_attributes, "name") == ["Ann", "Bar"]


def test_a_bare_list_of_nodes_loses_none(saved, reading):
    assert reading("from,to\na,b\n", nodes=saved("z\na\nb\n", "nodes.txt")).ids.tolist() == ["a", "b", "z"]
    assert reading("from,to\na,b\n", nodes=saved("id\na\nb\n", "nodes.txt")).ids.tolist() == ["a", "b"]


def test_a_node_file_meets_the_numbers_of_a_table(saved):
    tables = read(pd.DataFrame({"source": [1], "target": [2]}), nodes=saved("id,name\n2,Bern\n"))
    assert tables.ids.tolist() == [1, 2]
    assert column(tables.node_attributes, "name") == [None, "Bern"]
    assert "such as 1, are not in the node table" in tables.notices[0]


@pytest.mark.parametrize(
    ("nodes", "cause"),
    [
        ("id,size\n1,2\n1,3\n", "nodes, line 3: the node '1' is declared a second time"),
        ("id,size\n1,2\n,3\n", "nodes, line 3: the node has no id"),
        ("id,size\n2,2\n1,-3\n", "nodes, line 3: the node '1' has \"size\" -3"),
        ("id,size\nx,2\n", "node_id="),
    ],
)
def test_a_broken_node_file(saved, refusal, nodes, cause):
    assert cause in refusal(TEXTS["csv"], nodes=saved(nodes, "nodes"), node_capacity="size")


def test_networkx_keeps_ids_direction_and_parallel_links():
    graph = nx.MultiDiGraph()
    graph.add_node("alone", size=3)
    graph.add_edges_from([((0, 1), 7, {"capacity": Fraction(1, 4)}), ((0, 1), 7, {"capacity": np.int32(2)})])
    tables = read(graph, node_capacity="size")
    assert tables.directed and tables.ids.tolist() == ["alone", (0, 1), 7]
    assert links(tables) == [((0, 1), 7, 0.25), ((0, 1), 7, 2)]
    assert tables.node_capacities.tolist() == [3, None, None]


@pytest.mark.parametrize("value", ["ten", "1,5", float("nan"), -1, Fraction(-1, 3), [1], Decimal("NaN")])
def test_what_is_no_capacity(value):
    with pytest.raises(LoadError, match="link from 'a' to 'b'"):
        read(nx.Graph([("a", "b", {"capacity": value})]))


@pytest.mark.parametrize("dtype", ["float64", "float32", "Float64", "double[pyarrow]", "object"])
def test_gaps_in_a_pandas_column(dtype):
    table = pd.DataFrame(
        {"from": ["a", "b"], "to": ["b", "c"], "capacity": pd.Series([0.1, None], dtype=dtype)}
    )
    assert read(table, default_capacity=2).capacities.tolist() == [0.1, 2]
    with pytest.raises(LoadError, match=r"row 1: .* has no \"capacity\""):
        read(table)


@settings(max_examples=100)
@given(
    ends=st.lists(st.tuples(*[st.text("a\0é", min_size=1, max_size=12)] * 2), max_size=12),
    stem=st.sampled_from(["", "a" * 70]),
    cut=st.integers(0, 12),
    type=st.sampled_from([pa.string(), pa.large_string()]),
)
def test_nodes_are_numbered_by_first_mention(ends, stem, cut, type):
    sources, targets = (pa.array([stem + pair[end] for pair in ends], type) for end in (0, 1))
    ids, *ordinals = numbering.number_ends(pa.chunked_array([sources[:cut], sources[cut:]]), targets)
    assert ids.tolist() == list(dict.fromkeys(stem + id for pair in ends for id in pair))
    assert [ids[each].tolist() for each in ordinals] == [sources.to_pylist(), targets.to_pylist()]


def test_ids_with_one_hash_stay_apart(monkeypatch):
    monkeypatch.setattr(numbering, "_MIXER", np.uint64(1))
    ends, words = pa.array(["a\0\0\0\0\0\0\0b", "b\0\0\0\0\0\0\0a"]), np.empty((2, 2), np.uint64)
    numbering._hash_into(words, pa.chunked_array([ends]))
    assert words[0, 0] == words[0, 1]
    assert numbering.number_ends(ends, ends)[0].tolist() == ends.to_pylist()


@pytest.mark.parametrize(
    "ids",
    [
        pd.array(range(-100, 128), "int8"),
        pd.array(range(5, 300), "Int64"),
        np.arange(5, 300, dtype=np.uint64),
        np.array([-(2**63), 2**63 - 1, *range(0, 2**50, 2**42)]),
        np.arange(2**64 - 200, 2**64 - 1, dtype=np.uint64),
        *(
            pd.array([*map(str, range(200)), odd], "string[pyarrow]")
            for odd in (
                "200",
                "007",
                "00",
                "-0",
                "+7",
                "0x7",
                "\u0667",
                "9" * 18,
                "9" * 19,
                "",
                "bus 1234567",
            )
        ),
    ],
    ids=lambda ids: f"{ids.dtype}-{ids[-1]!a}",
)
def test_long_columns_of_any_type_are_numbered_by_first_mention(ids, monkeypatch):
    monkeypatch.setattr(numbering, "_PIECE", 64)
    monkeypatch.setattr(threads, "_MANY_ROWS", 0)
    sources, targets = np.random.default_rng(0).integers(len(ids), size=(2, 300))
    targets[-3:] = -1, 7, 0
    table = pd.DataFrame({"source": ids[sources], "target": ids[targets]})
    found, mentions = (
        read(table),
        [id for pair in zip(*table.to_dict("list").values(), strict=True) for id in pair],
    )
    assert list(map(repr, found.ids)) == list(map(repr, dict.fromkeys(mentions)))
    assert found.ids[np.c_[found.sources, found.targets].ravel()].tolist() == mentions
