"""The manual shows what the product prints, and its site is whole and needs no network."""

import inspect
import re
import shutil
import subprocess
import sys

import lxml.html
import pytest
import yaml

import posim_nb as ps
from tests.project.examples import PAGES, ROOT, refreshed, with_cuts


@pytest.mark.parametrize(
    "page",
    [pytest.param(x, id=x.stem, marks=[pytest.mark.slow] * (x.stem != "README")) for x in PAGES],
)
def test_a_page_shows_what_its_commands_print(page):
    text = page.read_text(encoding="utf-8")
    assert text == refreshed(text), "Run `make examples`, and check the prose around the changes."


def test_every_job_has_a_worked_example():
    jobs = set(ROOT.glob("docs/jobs/*.md"))
    assert len(jobs) >= 6 and jobs | {ROOT / "README.md"} <= set(PAGES)


def test_the_readme_names_the_biggest_changes():
    text = (ROOT / "README.md").read_text(encoding="utf-8")
    counts = {"Latvia": 79, "Russia": 65, "Lithuania": 57, "Guatemala": 22, "Nepal": 19}
    for country, count in counts.items():
        assert re.search(rf"^  {country}\D+{count} ", text, re.M), country


def test_a_refresh_corrects_the_output_and_keeps_the_cuts():
    assert refreshed("```pycon\n>>> 6 * 7\n41\n```\n") == "```pycon\n>>> 6 * 7\n42\n```\n"
    printed = ["AMI 0.5", "one", "two", "2 notes"]
    assert with_cuts(["AMI 0.4", "…", "2 notes"], printed) == ["AMI 0.5", "…", "2 notes"]
    assert with_cuts(["AMI 0.5", "2 notes"], printed) == printed


def public():
    for name in ps.__all__:
        thing = getattr(ps, name)
        if inspect.ismodule(thing):
            yield from ((f"{name}.{inner}", getattr(thing, inner)) for inner in thing.__all__)
        else:
            yield name, thing
    for owner in (ps.Order, ps.Comparison):
        names = (name for name in vars(owner) if name[0] != "_")
        yield from ((f"{owner.__name__}.{name}", getattr(owner, name)) for name in names)
    for name in ("matches", "suggestions", "save_matches"):  # inherited
        yield f"Comparison.{name}", getattr(ps.Comparison, name)


def test_every_public_name_and_option_is_on_the_api_page():
    reference = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    for name, thing in public():
        name = re.sub(r"^(Order|Comparison)\.", "", name)
        assert re.search(rf"\b{re.escape(name)}\b", reference), name
        if inspect.isroutine(thing) and callable(thing) and not name.startswith("read"):
            (line, *_) = (line for line in reference.splitlines() if f"{name}(" in line)
            for option in set(inspect.signature(thing).parameters) - {"self"}:
                assert re.search(rf"\b{option}\b", line), (name, option)


def test_the_citation_is_of_the_paper():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))
    (paper,) = citation["references"]
    methods = ps.compare([*"abcd"], [*"abdc"]).methods()
    assert paper["title"] in methods
    assert all(author["family-names"] in methods for author in paper["authors"])


def build(root, site):
    command = [sys.executable, "-m", "mkdocs", "build", "--site-dir", site]
    return subprocess.run(command, cwd=root, capture_output=True, text=True)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    done = build(ROOT, folder)
    assert done.returncode == 0, done.stderr
    return folder


@pytest.mark.slow
def test_the_site_has_every_public_name_with_its_options(site):
    page = lxml.html.parse(site / "docstrings.html").getroot()
    for name, thing in public():
        heading = page.get_element_by_id(f"posim_nb.{name}")
        if inspect.isroutine(thing) and callable(thing):
            signature = heading.getnext().text_content()
            for option in set(inspect.signature(thing).parameters) - {"self"}:
                assert re.search(rf"\b{option}\b", signature), (name, option)


@pytest.mark.slow
def test_the_site_loads_only_its_own_files(site):
    for page in site.rglob("*.html"):
        loaded = lxml.html.parse(page).xpath("//@src | //link/@href")
        assert loaded
        for address in loaded:
            home = site if address.startswith("/") else page.parent
            assert (home / address.lstrip("/")).is_file(), (page, address)


@pytest.mark.slow
def test_a_broken_link_fails_the_build(tmp_path):
    copy = tmp_path / "copy"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "js", "tests", "__pycache__"))
    with (copy / "README.md").open("a", encoding="utf-8") as readme:
        readme.write("\n[A page](docs/absent.md) and [a heading](docs/api.md#nowhere).\n")
    done = build(copy, tmp_path / "site")
    assert done.returncode and "absent.md" in done.stderr and "#nowhere" in done.stderr
