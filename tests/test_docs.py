"""The manual's samples run, and its links lead somewhere."""

import doctest
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import tropigui
from tests.plans import fair
from tropigui.cli import arguments
from tropigui.formats.registry import write_plan

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE
    )


def pages_with(language):
    chosen = [page for page in PAGES if blocks(page, language)]
    assert chosen
    return pytest.mark.parametrize("page", chosen, ids=lambda page: page.name)


@pytest.fixture(autouse=True)
def with_the_first_plan(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_plan(tmp_path / "fair.tropi", fair())


@pages_with("python")
def test_python_samples_print_what_the_page_says(page):
    outcome = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert outcome.attempted
    assert not outcome.failed


@pages_with("console")
def test_commands_print_what_the_page_says(page):
    for sample in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        command, _, expected = sample.partition("\n")
        words = [sys.executable, "-X", "utf8", "-m", *shlex.split(command, comments=True)]
        printed = subprocess.run(words, capture_output=True, encoding="utf-8", check=True).stdout
        assert doctest.OutputChecker().check_output(expected, printed, doctest.ELLIPSIS), command


@pytest.mark.parametrize(("language", "suffix"), [("csv", ".csv"), ("json", ".tropi")])
def test_sample_files_open_and_solve(language, suffix, tmp_path):
    samples = [block for page in PAGES for block in blocks(page, language)]
    whole = [block for block in samples if language == "csv" or '"format"' in block]
    assert whole
    for sample in whole:
        (path := tmp_path / f"sample{suffix}").write_text(sample, "utf-8")
        assert isinstance(tropigui.solve(tropigui.load(path)), tropigui.Solution)


def anchors(page):
    """Those of its headings, as GitHub makes them."""
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    for page in PAGES:
        links = re.findall(r"\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)", page.read_text("utf-8"))
        for target, anchor in links:
            other = page.parent / target if target else page
            assert other.exists(), f"{page.name}: {target}"
            assert not anchor or anchor in anchors(other), f"{page.name}: {target}#{anchor}"
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_one_command_retakes_every_screenshot(tmp_path):
    subprocess.run([sys.executable, "-m", "tests.screenshots", tmp_path], cwd=ROOT, check=True)
    kept = {path.name for path in ROOT.glob("docs/images/*")}
    assert {path.name for path in tmp_path.glob("*.png")} == kept


def guide_pages():
    listed = PAGES[0].read_text("utf-8").split("| guide |")[1].split("| reference |")[0]
    return [ROOT / name for name in re.findall(r"\((docs/[\w-]+\.md)\)", listed)]


def test_each_guide_page_has_a_picture_and_no_picture_is_unused():
    shown = {page: re.findall(r"images/(\w+\.png)", page.read_text("utf-8")) for page in PAGES}
    assert [page.name for page in guide_pages() if not shown[page]] == []
    kept = {path.name for path in ROOT.glob("docs/images/*")}
    assert {name for names in shown.values() for name in names} == kept


def test_what_the_guide_sets_in_bold_is_what_the_window_says():
    source = "".join(path.read_text("utf-8") for path in ROOT.glob("tropigui/**/*.py"))
    source = source.replace("&", "")
    names = {
        name
        for page in guide_pages()
        for path in re.findall(r"\*\*(.+?)\*\*", " ".join(page.read_text("utf-8").split()))
        for name in path.split(" > ")
    }
    assert len(names) > 50
    assert [name for name in names if not re.search(f'"{re.escape(name)}[",:…]', source)] == []


def test_the_reference_has_every_public_name():
    page = (ROOT / "docs" / "python.md").read_text("utf-8")
    assert [name for name in tropigui.__all__ if not re.search(rf"[`.]{name}\b", page)] == []


def test_the_reference_has_every_command_and_option():
    page = (ROOT / "docs" / "command-line.md").read_text("utf-8")
    parsers = [make() for name, make in vars(arguments).items() if re.match(r"[a-z]+_parser", name)]
    helps = "".join(parser.format_help() for parser in parsers)
    words = set(re.findall(r"--[a-z]+(?:-[a-z]+)*\b|tropigui [a-z]+ FILE", helps))
    assert {"--seed", "tropigui shorten FILE"} <= words
    assert [word for word in words if word not in page] == []
