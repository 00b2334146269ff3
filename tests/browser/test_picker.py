"""The notebook for your own files, used with no typing."""

import csv
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.picker import NEW, OLD, card, choose, drop

NOTEBOOK = Path(__file__).parents[2] / "notebooks" / "your-files.ipynb"
SIZES = "Tree,Height,Girth\nOak,8.5,3.1\nElm,9.5,2.2\nFir,7.5,4.3\nYew,5.5,5.4\n"
_COUNT_BARS = """(lead) => {
  lead.bars = 0;
  const count = () => { lead.bars += lead.querySelectorAll("progress").length; };
  new MutationObserver(count).observe(lead, { childList: true });
}"""


def padded(table, size):
    """The same table, made large by columns of remarks."""
    header, *rows = table.splitlines()
    remarks = ["so tall " * 15_000] * (size // len(rows) // 120_000 + 1)
    headings = [f"Remark {k}" for k in range(len(remarks))]
    lines = [[header, *headings], *([row, *remarks] for row in rows)]
    return "".join(",".join(line) + "\n" for line in lines)


@pytest.fixture
def notebook(lab):
    with lab.open(NOTEBOOK, width=1280, height=720) as opened:
        opened.run_all()
        yield opened
        opened.assert_clean()


def test_a_25_mb_file_a_suggestion_and_the_changes(notebook):
    picker = notebook.widget("picker")
    expect(notebook.page.get_by_text("It shows when this notebook is run")).to_be_hidden()
    large = padded(NEW, 25_000_000)
    assert len(large) > 25_000_000
    drop(picker, {"trees 2025.csv": large, "trees 2024.csv": OLD})
    expect(card(picker, "b")).to_contain_text("of 25 MB")
    view = picker.locator('[data-posim="side-by-side"][data-ready]')
    expect(view.locator('[data-score="ami"]')).to_be_in_viewport(timeout=60_000)
    expect(card(picker, "a")).to_contain_text("<b>Ash</b> $x$")
    assert notebook.value("picker.result.n") == 5

    view.get_by_role("button", name="Review pairs").click()
    view.get_by_role("button", name="Accept").first.click()
    notebook.wait_for_value("picker.result.n", 6)
    with notebook.page.expect_download() as download:
        picker.get_by_role("button", name="Changes (CSV)").click()
    with download.value.path().open(encoding="utf-8-sig") as file:
        rows = [(x["item"], x["before"], x["after"]) for x in csv.DictReader(file)]
    renamed = ("Silver birch", "Silver birch", "Silver birches")
    assert sorted(rows) == [("Elm", "2", "1"), renamed, ("Yew", "6", "5")]

    picker.get_by_role("button", name="Is it more than chance?").click()
    sentence = notebook.value("str(picker.result.significance())")
    expect(picker.locator(".posim-replies")).to_contain_text(sentence)
    picker.get_by_text("The same in Python").click()
    expect(picker.locator("pre")).to_contain_text('["Silver birch", "Silver birches", "yes"]')


def test_each_trouble_has_a_clear_state_and_keeps_the_other_file(notebook):
    picker = notebook.widget("picker")
    first, second = card(picker, "a"), card(picker, "b")
    choose(picker, "a", "old.csv", OLD)
    expect(picker).to_contain_text("Now drop the other file")
    expect(first.get_by_label("Ordered by")).to_be_hidden()

    choose(picker, "b", "empty.csv", "")
    expect(second.get_by_role("alert")).to_contain_text("The file is empty")
    choose(picker, "b", "photo.csv", b"\x89PNG\r\n\x1a\n" + bytes(range(256)))
    expect(second.get_by_role("alert")).to_contain_text("image")

    choose(picker, "b", "sizes.csv", SIZES)
    expect(picker).to_contain_text("Say how to read sizes.csv")
    expect(second.get_by_label("Ordered by")).to_be_visible()
    second.get_by_role("button", name='scores in "Height"').click()
    notebook.wait_for_value("picker.result and picker.result.inversions", 1)
    expect(second.get_by_label("Ordered by")).to_be_hidden()

    drop(second, {"slow.csv": padded(OLD, 30_000_000)})
    expect(second).to_contain_text("Sending slow.csv: ")
    drop(second, {"new.csv": NEW})
    expect(second.locator(".posim-file-name")).to_have_text("new.csv")
    expect(picker).not_to_have_attribute("data-waiting", "")
    expect(second.locator(".posim-status")).to_be_empty()
    assert notebook.value("[picker.result.n, picker.result.inversions]") == [5, 1]
    expect(first.locator(".posim-file-name")).to_have_text("old.csv")


def test_several_unclear_files_are_read_by_one_click_and_show_their_progress(notebook):
    picker = notebook.widget("picker")
    notebook.run("import posim_nb.progress; posim_nb.progress.DELAY = 0")
    drop(picker, {f"sizes {year}.csv": SIZES for year in (2022, 2023, 2024)})
    lead = picker.locator(".posim-lead")
    expect(lead).to_contain_text("Left out sizes 2023.csv")
    lead.evaluate(_COUNT_BARS)
    lead.get_by_role("button", name='scores in "Height"').click()
    expect(picker.locator('[data-posim="overview"][data-ready]')).to_contain_text("sizes 2024")
    expect(lead).to_be_empty()
    assert lead.evaluate("(lead) => lead.bars") > 0


def test_keys_stay_in_the_picker(notebook):
    picker, cells = notebook.widget("picker"), notebook.page.locator(".jp-Notebook .jp-Cell")
    before = cells.count()
    choose(picker, "a", "sizes.csv", SIZES)
    first = card(picker, "a")
    menu = first.get_by_label("Ordered by")

    menu.focus()
    notebook.page.keyboard.type("Hxdd")  # the menu's own "Height", and then cut and delete
    expect(first.get_by_role("alert")).to_contain_text('Say what "Height" holds')
    expect(menu).to_be_focused()
    first.get_by_role("button", name='scores in "Height"').click()  # which then is gone
    expect(first).to_have_attribute("data-status", "read")
    notebook.page.keyboard.type("xdd")
    picker.get_by_text("Now drop the other file").click()
    notebook.page.keyboard.type("xdd")
    assert cells.count() == before

    cells.last.focus()  # where the same key does cut
    notebook.page.keyboard.type("x")
    expect(cells).to_have_count(before - 1)
