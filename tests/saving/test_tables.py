"""Saved tables: text stays text, and a failure leaves the old file alone."""

import csv
import io
from pathlib import Path

import openpyxl
import polars as pl
import pytest

import posim_nb as ps
from posim_nb.saving.tables import save_table, table_bytes, unguarded

NAMES = ["=230", "+1", "-x", "@home", "'tis", "\ttab", "007", "Évry;=1", "<r>x</r>", "http://a.b"]
TABLE = pl.DataFrame({"item": NAMES, "size": [-1.5, float("nan"), None, *range(7)]})


def test_a_csv_guards_text_and_leaves_numbers_alone():
    content = table_bytes(TABLE, ".csv", sheet="x")
    assert content.startswith(b"\xef\xbb\xbf")
    assert '"Évry;=1"'.encode() in content
    _, *rows = csv.reader(io.StringIO(content.decode("utf-8-sig")))
    assert [row[0] for row in rows] == [f"'{name}" for name in NAMES[:6]] + NAMES[6:]
    assert [row[1] for row in rows[:3]] == ["-1.5", "", ""]
    assert pl.read_csv(content).select(unguarded(pl.col("item")))["item"].to_list() == NAMES


def test_a_workbook_holds_text_as_text_under_a_frozen_header(tmp_path):
    sheet = openpyxl.load_workbook(save_table(TABLE, tmp_path / "t.XLSX", sheet="Changes")).active
    assert (sheet.title, sheet.freeze_panes) == ("Changes", "A2")
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:]] == [(x, "s") for x in NAMES]
    assert [cell.value for cell in sheet["B"][:4]] == ["size", -1.5, None, None]
    assert sheet.column_dimensions["A"].width > max(map(len, NAMES))


@pytest.mark.parametrize("extension", [".csv", ".xlsx"])
def test_an_empty_table_keeps_its_header(tmp_path, extension):
    path = save_table(TABLE.clear(), tmp_path / f"t{extension}", sheet="x")
    if extension == ".csv":
        assert pl.read_csv(path).columns == TABLE.columns
    else:
        assert list(openpyxl.load_workbook(path).active.values) == [tuple(TABLE.columns)]


def test_a_cell_too_long_for_a_workbook_is_refused_and_not_cut():
    with pytest.raises(ps.InputError, match=r"Save it as \.csv"):
        table_bytes(pl.DataFrame({"item": ["x" * 40_000]}), ".xlsx", sheet="x")


@pytest.mark.parametrize(
    ("name", "remedy"), [("t.txt", "End the name"), ("absent/t.csv", "Create it first")]
)
def test_a_path_that_cannot_be_saved_to(tmp_path, name, remedy):
    with pytest.raises(ps.InputError, match=remedy):
        save_table(TABLE, tmp_path / name, sheet="x")


def test_a_full_disk_leaves_the_old_file(tmp_path, monkeypatch):
    def write_half(path, content):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    target = tmp_path / "t.csv"
    target.write_text("old")
    monkeypatch.setattr(Path, "write_bytes", write_half)
    with pytest.raises(ps.InputError, match="No space left"):
        save_table(TABLE, target, sheet="x")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_excel_counts_an_emoji_twice():
    with pytest.raises(ps.InputError, match=r"has 40,000\. Save it as \.csv"):
        table_bytes(pl.DataFrame({"item": ["🌳" * 20_000]}), ".xlsx", sheet="x")


@pytest.mark.parametrize(
    "name", ["x" * 300 + ".csv", "x" * 300 + "/t.csv", "a\0.csv", "\ud800.csv"]
)
def test_a_name_that_no_file_can_have(tmp_path, name):
    with pytest.raises(ps.InputError):
        save_table(TABLE, tmp_path / name, sheet="x")


def test_a_tilde_that_names_no_user_is_part_of_the_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert save_table(TABLE, "~draft.csv", sheet="x").resolve() == tmp_path / "~draft.csv"


def test_more_sheets_follow_the_first(tmp_path):
    path = save_table(TABLE, tmp_path / "t.xlsx", sheet="One", more={"Two": TABLE[:2]})
    assert [(x.title, x.max_row) for x in openpyxl.load_workbook(path)] == [("One", 11), ("Two", 3)]
