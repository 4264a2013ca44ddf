import re
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_every_module_and_test_that_the_page_names_exists():
    files = [*(ROOT / "plugin").rglob("*.py"), *(ROOT / "tests").rglob("*.py")]
    tests = {name for file in files for name in re.findall(r"^def (test_\w+)", file.read_text("utf-8"), re.M)}
    page = (ROOT / "docs" / "papers.md").read_text("utf-8")
    named_files = set(re.findall(r"`([\w/]+\.py)", page))
    assert len(named_files) > 20
    assert {name for name in named_files if not any(file.match(name) for file in files)} == set()
    assert set(re.findall(r"\b(test_\w+)`", page)) - tests == set()


def test_the_source_cites_the_pages_papers_by_their_titles():
    titles = re.findall(r'^\| \w+ \|.*"(.+)"', (ROOT / "docs" / "papers.md").read_text("utf-8"), re.M)
    source = " ".join(
        word for file in (ROOT / "plugin").rglob("*.py") for word in file.read_text("utf-8").split()
    )
    assert titles
    for title in titles:
        first_words = " ".join(title.split()[:3])
        assert set(re.findall(f'"({re.escape(first_words)}.*?)"', source)) == {title}
