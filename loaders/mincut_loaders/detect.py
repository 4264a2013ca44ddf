"""Which format a file has: by what it holds first, and by its name where that leaves a doubt."""

import re
from typing import NamedTuple

from . import unsupported
from .errors import LoadError, choices, shown
from .files import File
from .formats import csv, edgelist, metis, sif
from .options import Options


class Format(NamedTuple):
    module: str
    suffixes: tuple[str, ...]
    options: tuple[str, ...] = ("encoding",)
    signature: str | None = None
    """A pattern that the start of such a file matches, and no table does."""


_TABLE = ("source", "target", "decimal", "header")
_TEXT_TABLE = (*_TABLE, "encoding", "delimiter")
_XML_PROLOG = r"\s*+(?:<\?.*?\?>\s*+|<!--.*?-->\s*+|<!DOCTYPE(?:[^\[>]|\[.*?\])*+>\s*+)*+"
_GML_PAIRS = r'(?:\s++|#[^\n]*+|(?!graph\b)[A-Za-z]\w*+\s++(?:"[^"]*+"|[-+.\w]++))*+'
_DOT_GAP = r"(?:\s++|(?://|#)[^\n]*+|/\*.*?\*/)*+"
_DOT_KIND = rf"(?i:strict\b{_DOT_GAP})?(?i:(?:di)?graph)\b"
# Not the dictionary that networkx writes after a link whose first node is called "graph".
_DOT_BRACE = r"\{(?!'|\}\s*\S)"
_DOT_NAME = _DOT_GAP + r'(?:"(?:[^"\\]|\\.)*+"|[^\s{,;]++)?' + _DOT_GAP

FORMATS = {
    "csv": Format("csv", (".csv",), _TEXT_TABLE),
    "tsv": Format("csv", (".tsv", ".tab"), _TEXT_TABLE),
    "edgelist": Format("edgelist", (), _TEXT_TABLE),
    "parquet": Format("parquet", (".parquet", ".pq"), ("source", "target")),
    "xlsx": Format("xlsx", (".xlsx", ".xlsm"), (*_TABLE, "sheet")),
    "graphml": Format("graphml", (".graphml", ".xml"), signature=_XML_PROLOG + r"<(?:\w+:)?graphml\b"),
    "gexf": Format("gexf", (".gexf",), signature=_XML_PROLOG + r"<(?:\w+:)?gexf\b"),
    "gml": Format("gml", (".gml",), signature=_GML_PAIRS + r"graph\s*\["),
    "json": Format(
        "json",
        (".json", ".geojson", ".jsonl"),
        ("source", "target", "encoding"),
        r'[\s\x1e]*(?:\[\s*)?\{\s*"[^"\n]*"\s*:',
    ),
    "dot": Format("dot", (), signature=_DOT_GAP + _DOT_KIND + _DOT_NAME + _DOT_BRACE),
    "sndlib": Format(
        "sndlib", (), signature=r"(?:\s++|#[^\n]*+)*+(?:\?SNDlib native|(?:META|NODES) *\(\s*\n)"
    ),
    "matpower": Format(
        "matpower",
        (),
        signature=r"(?:[^\n]*+\n)*?[ \t]*(?:function[ \t]+(?:mpc|\[ *baseMVA[^\]\n]*\])[ \t]*="
        r"|\w+\.(?:bus|branch)[ \t]*=\s*\[)",
    ),
    "mtx": Format("matrix_market", (".mtx", ".mm"), signature=r"\s*(?i:%+ ?MatrixMarket)"),
    "tntp": Format("tntp", (".tntp",), signature=r"(?:[^\n]*+\n){0,20}?\s*(?i:<NUMBER OF \w+>)"),
    "pajek": Format("pajek", (".paj", ".pajek"), signature=r"(?:[^\n]*+\n)*?[ \t]*(?i:\*vertices)[ \t]+\d"),
    "dimacs": Format(
        "dimacs",
        (".dimacs", ".max", ".gr", ".col", ".clq"),
        signature=r"(?:\s++|c[^\n]*+)*+p[ \t]+[A-Za-z]+[ \t]+\d+[ \t]+\d+\s",
    ),
    "metis": Format("metis", (".graph", ".metis", ".mgraph")),
    "sif": Format("sif", ()),
    "matrix": Format("matrix", (), ("encoding", "delimiter", "decimal", "sheet")),
}
_ALIASES = {
    "snap": "edgelist", "konect": "edgelist", "edges": "edgelist", "txt": "edgelist",
    "neo4j": "csv", "neo4jadmin": "csv", "excel": "xlsx", "nodelink": "json",
    "matrixmarket": "mtx", "net": "pajek", "geojson": "json", "cyclonedx": "json",
    "graphviz": "dot", "gv": "dot", "adjacency": "matrix",
}  # fmt: skip


def named_format(name: str) -> str:
    key = re.sub(r"[\W_]", "", name.lower())
    key = _ALIASES.get(key, key)
    if key not in FORMATS:
        raise LoadError(f"Unknown format {shown(name)}. {choices(name, FORMATS)}")
    return key


def detect(file: File, options: Options) -> str:
    if options.format is not None:
        return named_format(options.format)
    return binary_format(file) or _by_signature(file) or _by_name_or_layout(file, options)


def binary_format(file: File) -> str | None:
    """None for text. Binary files of other kinds are refused by name."""
    if file.head.startswith(b"PAR1") and b"\0" in file.head:
        return "parquet"
    if file.head.startswith(b"PK\x03\x04"):
        return "xlsx"
    unsupported.refuse_binary(file)
    return None


def _by_signature(file: File) -> str | None:
    for name, format in FORMATS.items():
        if format.signature and re.match(format.signature, file.preview, re.DOTALL):
            return name
    unsupported.refuse_text(file)
    if re.match(r"\s*<(\?xml|!DOCTYPE|html)", file.preview, re.IGNORECASE):
        return "gexf" if file.suffix == ".gexf" else "graphml"  # whose reader says what is wrong
    return None


def _by_name_or_layout(file: File, options: Options) -> str:
    named = next((name for name, format in FORMATS.items() if file.suffix in format.suffixes), None)
    if named in ("csv", "tsv") or options.delimiter is not None:
        return "csv"
    if edgelist.KONECT.match(file.preview) or edgelist.WITH_MAPPINGS.search(file.preview):
        return "edgelist"
    lines = [line.strip() for line in file.preview.split("\n")]
    lines = [line for line in lines if line and not line.startswith(("#", "%"))]
    is_plain = options.source is None and options.target is None and options.header is None
    if is_plain and sif.fits(lines, file.suffix):
        return "sif"
    delimiter = csv.sniff(file.preview, options)
    if _is_spaced_after_all(lines, delimiter):
        delimiter = None
    # Programs also save CSV under the endings of Excel and of METIS.
    if named is not None and not (delimiter and named in ("xlsx", "metis")):
        return named
    if delimiter is not None:
        return "csv"
    if lines and options.header is None and re.fullmatch(r"\d+(\s+\d+){1,3}", lines[0]):
        return "metis" if metis.fits(file) else "edgelist"
    return "edgelist"


def _is_spaced_after_all(lines: list[str], delimiter: str | None) -> bool:
    """Whether white space separates the fields, though most lines have this delimiter."""
    if delimiter == "\t":  # tabs alone, between single words, are white space like any other
        tabbed = [line for line in lines if "\t" in line]
        if any(re.search(r'\t\t|"|\S +\S', line) for line in tabbed):
            return False
        # A line with spaces instead is a link if it looks like the others, and else a title.
        words = {word for line in tabbed for word in line.split()}
        widths = {len(line.split()) for line in tabbed}
        spaced = [line.split() for line in lines if "\t" not in line and " " in line]
        return all(
            len(row) in widths and (not words.isdisjoint(row[:2]) or all(map(str.isdigit, row)))
            for row in spaced
        )
    if delimiter == "," and len(lines) > 1:  # "a b 1,5" has a decimal comma
        return all(re.fullmatch(r"[^\s,]+\s+[^\s,]+(\s+[-+\d.,]+)+", line) for line in lines[1:])
    return False
