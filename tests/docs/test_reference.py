import re

import pytest

import mincut
from docs.reference.generate import FOLDER, pages, procedures
from mincut.db.procedures import declarations


@pytest.fixture(scope="module")
def generated():
    return pages()


def test_the_committed_pages_are_the_generated_ones(generated):
    stale = [file.name for file, text in generated.items() if file.read_text(encoding="utf-8") != text]
    assert not stale, "Run `python -m docs.reference.generate`."


def test_every_public_name_has_an_entry(generated):
    headings = re.findall(r"^## mincut\.(\w+)", generated[FOLDER / "python.md"], re.MULTILINE)
    assert set(headings) == set(mincut.__all__)


def test_every_entry_has_a_summary(generated):
    for text in generated.values():
        assert re.findall(r"^\| \[(.+?)\]\(#.+\) \|  \|$", text, re.MULTILINE) == []


def test_a_switch_names_its_default_only_if_it_has_an_opposite(generated):
    named = re.findall(r"^\| `(.+?)` \|.* Unset: --", generated[FOLDER / "command.md"], re.MULTILINE)
    assert named and [flags for flags in named if ", " not in flags] == []


def test_every_link_within_a_page_leads_to_a_heading(generated):
    for text in generated.values():
        headings = re.findall(r"^## (.+)", text, re.MULTILINE)
        anchors = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
        assert set(re.findall(r"\]\(#(.+?)\)", text)) == set(anchors)
        assert len(set(anchors)) == len(anchors)


def test_the_signatures_are_those_that_neo4j_shows(cypher):
    shown = {
        row["signature"]
        for listing in ("PROCEDURES", "USER DEFINED FUNCTIONS")
        for row in cypher(f"SHOW {listing} YIELD name, signature WHERE name STARTS WITH 'mincut.'")
    }
    assert shown == set(map(procedures.signature, declarations().values()))
