"""The summary's notes and layout, and the list of changes as a file."""

import csv
import io
import re
import subprocess
import sys

import openpyxl
import polars as pl
import pytest

import posim_nb as ps
from posim_nb.cli.voice import SHELL
from posim_nb.comparison.result import findings
from posim_nb.matching.kinds import How
from posim_nb.messages import Option, caution, loss, note, routine
from posim_nb.wording.notes import pairing_line
from posim_nb.wording.summary import Summary
from posim_nb.wording.text import as_text
from tests.wording.examples import biggest, listed

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
RISKY = ["=230", "+A", "@home", "-x"]


def test_notes_come_by_cost_and_once_and_the_routine_ones_fold():
    both = note("Both.")
    a = listed("xyz").annotated(notes=(routine("One."), both, routine("Two."), loss("Lost.")))
    b = listed("xyz").annotated(notes=(both, note("Try ", Option("rank", "R")), caution("Mind.")))
    result = ps.compare(a, b)
    assert result.notes == (
        "b: Mind.",
        "a: Lost.",
        "a and b: Both.",
        'b: Try rank="R"',
        "a: One. Two.",
    )
    assert "b: Try --b-rank R" in Summary.of(findings(result), SHELL).notes


def test_unshared_items_are_named_by_label_the_highest_first():
    table = pl.DataFrame(
        {"id": list("pqrs"), "title": ["Oak", "Elm", "Ash", "Yew"], "rank": [4, 3, 2, 1]}
    )
    a, b = (ps.read(t, item="id", label="title", rank="rank") for t in (table, table[1:3]))
    assert '2 items only in a, left out of the scores: "Yew", "Oak".' in ps.compare(a, b).notes


def test_the_pairs_are_counted_by_evidence_and_those_by_children_apart():
    result = ps.compare(["Oak", "Elm", "Ash"], ["Elm", "OAK", "Ash"])
    assert "1 item matched under different names: result.matches()" in str(result)
    assert "- Paired 2 by name and 1 by loose spelling\n" in result.report()
    assert pairing_line({How.CHILDREN: 2, How.NAME: 5}) == (
        "Paired 5 by name; 2 more by their children, so they agree by construction"
    )


@pytest.mark.parametrize("width", [30, 50, 80])
def test_lines_fit_and_no_word_is_lost(width):
    blocks = Summary.of(findings(ps.compare(*ps.datasets.subdivisions()))).blocks()
    wide, narrow = (as_text(blocks, width=w) for w in (None, width))
    assert max(map(len, narrow.split("\n"))) <= width < max(map(len, wide.split("\n")))
    assert set(re.findall(r"\w+", narrow)) == set(re.findall(r"\w+", wide))


def test_a_name_cannot_break_a_line_or_command_the_terminal():
    name = "two\nlines\x1b[2J"
    result = ps.compare(listed(["a", "b", name], name), [name, "a", "b"])
    for text in (str(result), repr(result), result.report(), result.methods()):
        assert "\x1b" not in text
    assert biggest(result) == [["two lines\\x1b[2J", "3", "1"]]


def test_signed_nmi_shows_only_when_it_says_something_new():
    names = list("abcdefghijkl")
    assert "Signed" not in str(ps.compare(names, names[1:] + names[:1]))
    assert "Signed NMI -" in str(ps.compare(names, names[::-1]))


def test_the_workbook_has_both_published_values_of_every_shared_item(tmp_path):
    tables = (
        {"name": ["Oak", "Elm", "Ash", "Yew"], "rank": ["1", "=2", "=2", "4+"]},
        {"name": ["Fir", "ASH", "Oak", "Elm"], "score": [9.5, 8.25, 7.0, 1.0]},
    )
    result = ps.compare(*(ps.read(pl.DataFrame(table)) for table in tables))
    book = openpyxl.load_workbook(result.save_changes(tmp_path / "changes.xlsx"))
    assert list(book["Shared items"].values) == [
        ("item_a", "rank_a", "item_b", "rank_b"),
        ("Oak", "1", "Oak", 7),
        ("Elm", "=2", "Elm", 1),
        ("Ash", "=2", "ASH", 8.25),
    ]
    published = set(result.by_item().select("item", "rank_a", "rank_b").rows())
    assert published == {("Oak", "1", 7), ("Elm", "=2", 1), ("Ash", "=2", 8.25)}


@pytest.fixture
def risky():
    return ps.compare(listed([*"abcde", *RISKY]), listed([*RISKY, *"abcde"]))


def test_names_stay_text_in_a_csv(risky, tmp_path):
    path = risky.save_changes(tmp_path / "changes.csv")
    header, *rows = csv.reader(io.StringIO(path.read_text("utf-8-sig")))
    assert header == risky.changes().columns
    assert [row[0] for row in rows] == [f"'{name}" for name in RISKY]


def test_names_stay_text_in_a_workbook(risky, tmp_path):
    sheet = openpyxl.load_workbook(risky.save_changes(tmp_path / "changes.xlsx"))["Changes"]
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:]] == [(x, "s") for x in RISKY]
    assert sheet.freeze_panes == "A2"
    assert list(sheet.values)[1:] == risky.changes().rows()


@pytest.mark.parametrize("extension", [".csv", ".xlsx"])
def test_no_changes_save_as_a_header(tmp_path, extension):
    result = ps.compare(listed("abc"), listed("abc"))
    path = result.save_changes(tmp_path / f"none{extension}")
    if extension == ".csv":
        rows = pl.read_csv(path, has_header=False).rows()
    else:
        rows = list(openpyxl.load_workbook(path).worksheets[0].values)
    assert rows == [tuple(result.changes().columns)]
    assert result.to_dict()["counts"] == {}


def test_items_of_any_type_have_words():
    x, y, z = ((k, "x") for k in range(3))
    result = ps.compare(listed([x, y, z]), listed([z, x, y, 7]))
    assert result.changes()["item"].to_list() == ["(2, 'x')", "7"]


def test_a_small_summary_needs_no_scipy():
    script = (
        "import sys, posim_nb as ps; tree = lambda *e: ps.Order.from_edges(map(tuple, e)); "
        "print(ps.compare(list('abcd'), list('bacdx'))); "
        "print(ps.compare(tree('ab', 'ac', 'cd'), tree('ab', 'ac', 'bd', 'dx'))); "
        "sys.exit('scipy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0
