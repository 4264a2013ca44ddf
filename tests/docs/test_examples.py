"""Runs each page's examples from top to bottom, in an empty folder and on an empty database.

A `pycon` block is a doctest. A `console` block is `$ mincut` lines, each followed by its output. A `cypher`
block is statements that end with a semicolon; the comment lines straight after one are its rows, as `mincut
cypher` prints them, and one without them must return none. In any output, ... matches anything. A block
with title="NAME" is a file that later examples read.
"""

import doctest
import re
import shlex
from pathlib import Path

import pytest
from typer.testing import CliRunner

from mincut.cli import assembled

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r'^```(\w*)(?: title="(.+?)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
STATEMENT = re.compile(r"(.+?);\n((?://[^\n]*\n)*)", re.DOTALL)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def name_of(page):
    return str(page.relative_to(ROOT))


def has_examples(page):
    return any(
        block[1] in ("pycon", "cypher", "console") for block in BLOCK.finditer(page.read_text("utf-8"))
    )


def loads_a_graph(page):
    """A load makes the server forget its plans, so such pages run last."""
    return bool(re.search(r"db\.load\(|\$ mincut (load|demo)", page.read_text("utf-8")))


@pytest.mark.filterwarnings("ignore::mincut.MincutWarning")
@pytest.mark.parametrize("page", sorted(filter(has_examples, PAGES), key=loads_a_graph), ids=name_of)
def test_examples(page, server, driver, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, value in server.environment.items():
        monkeypatch.setenv(name, value)
    text, namespace = page.read_text("utf-8"), {"__name__": "__main__"}
    for block in BLOCK.finditer(text):
        language, title, content = block.groups()
        if title:
            Path(title).write_text(content, encoding="utf-8")
        elif language == "pycon":
            run_python(content, namespace, page, text.count("\n", 0, block.start(3)))
        elif language == "cypher":
            run_cypher(content)
        elif language == "console":
            run_commands(content)


def run_python(content, namespace, page, line):
    test = doctest.DocTestParser().get_doctest(content, namespace, page.name, str(page), line)
    report = []
    result = doctest.DocTestRunner(optionflags=FLAGS).run(test, out=report.append, clear_globs=False)
    assert result.attempted and not result.failed, "".join(report)
    namespace.update(test.globs)


def run_cypher(content):
    assert not STATEMENT.sub("", content).strip(), f"A statement lacks its semicolon:\n{content}"
    for statement, comments in STATEMENT.findall(content):
        expected = re.sub(r"^// ?", "", comments, flags=re.MULTILINE)
        assert expected.strip() != "...", f"This example shows no result:\n{statement}"
        result = invoke(["cypher", statement.strip()])
        assert result.exit_code == 0, f"{statement}\n{result.output}"
        assert matches(expected, result.stdout), f"{statement}\n{result.stdout}"


def invoke(arguments):
    return CliRunner().invoke(assembled(), arguments, prog_name="mincut", catch_exceptions=False)


def matches(expected, output):
    return doctest.OutputChecker().check_output(expected, output, FLAGS)


def run_commands(content):
    for example in re.split(r"^\$ ", content.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
        line, _, expected = example.partition("\n")
        program, *arguments = shlex.split(line, comments=True)
        assert program == "mincut"
        result = invoke(arguments)
        assert matches(expected, result.output), f"{line}\n{result.output}"


@pytest.mark.parametrize(
    "wrong",
    [
        "RETURN 1 AS value;\n// value\n// 2\n",
        "RETURN 1 AS value;\n",
        "RETURN 1 AS value;\n// ...\n",
        "RETURN 1 AS value\n",
        "RETURN nothing;\n",
    ],
)
def test_a_cypher_example_with_a_wrong_or_missing_result_fails(wrong, server, driver, monkeypatch):
    for name, value in server.environment.items():
        monkeypatch.setenv(name, value)
    run_cypher("RETURN 1 AS value;\n// value\n// 1\n")
    with pytest.raises(AssertionError):
        run_cypher(wrong)


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere_and_no_example_escapes(page):
    text = page.read_text("utf-8")
    assert not [block[0] for block in BLOCK.finditer(text) if block[1] in ("", "python") and not block[2]]
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)", BLOCK.sub("", text)):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w\- ]", "", each.lower()).replace(" ", "-") for each in headings], (
                anchor
            )
