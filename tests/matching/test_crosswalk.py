"""The crosswalk: what it holds, what spreadsheets do to it, and that no decision is lost."""

import csv
from pathlib import Path

import openpyxl
import polars as pl
import pytest

import posim_nb as ps

SAVED = Path(__file__).parent / "saved"
A = ["Oak", "Elm", "The Ash", "Yew Institute (YI)", "Silver birches", "=230", "007", "Zürich; Süd"]
B = ["Elm", "Oak", "ash", "Yew Institute", "Silver birch", "+230", "0007", "Zurich South"]
AWKWARD = dict(zip(A[5:], B[5:], strict=True))


def pairs(rename):
    return {x: (y, how) for x, y, how, *_ in ps.match(A, B, rename=rename).matches().rows()}


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def written(path, *rows, delimiter=",", encoding="utf-8"):
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(rows)
    return path


def test_it_lists_the_pairs_that_differ_and_then_the_suggestions(tmp_path):
    heading, *rows = rows_of(ps.match(A[:5], B[:5]).save_matches(tmp_path / "pairs.csv"))
    assert heading == ["a", "b", "same", "how", "label_a", "label_b"]
    assert [row[:3] for row in rows] == [
        ["The Ash", "ash", "yes"],
        ["Yew Institute (YI)", "Yew Institute", "yes"],
        ["Silver birches", "Silver birch", ""],
    ]


@pytest.mark.parametrize("name", ["first.csv", "first.xlsx", "libreoffice.csv", "libreoffice.xlsx"])
def test_a_saved_crosswalk_opens_in_every_release(name):
    """Never write these files anew. The last two are first.xlsx as LibreOffice saved it again."""
    assert {x: y for x, (y, _) in pairs(SAVED / name).items()} == {
        "Oak": "Oak",
        "Elm": "Elm",
        "Yew Institute (YI)": "Yew Institute",
        **AWKWARD,
    }


@pytest.mark.parametrize("name", ["30f87ac.csv", "30f87ac.xlsx"])
def test_a_crosswalk_of_release_30f87ac_gives_the_pairs_that_it_gave_then(name):
    """Never write these files anew: that release saved them."""
    found = ps.match([*A, "Café Noir"], [*B, "cafe noir"], rename=SAVED / name)
    assert dict(found.matches().select("a", "b").rows()) == {
        "Oak": "Oak",
        "Yew Institute (YI)": "Yew Institute",
        "Café Noir": "cafe noir",
        **AWKWARD,
    }


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_awkward_names_come_back_unchanged(tmp_path, extension):
    path = ps.match(A, B, rename=AWKWARD).save_matches(tmp_path / f"pairs.{extension}")
    assert all(pairs(path)[x] == (y, "given") for x, y in AWKWARD.items())
    if extension == "csv":
        assert ["'=230", "'+230", "yes"] in [row[:3] for row in rows_of(path)]
    else:
        cells = [cell for row in openpyxl.load_workbook(path).active for cell in row if cell.value]
        assert {cell.data_type for cell in cells} == {"s"}
        assert {"=230", "007"} <= {cell.value for cell in cells}


@pytest.mark.parametrize(
    ("delimiter", "encoding"), [(";", "cp1252"), (",", "utf-8-sig"), ("\t", "utf-16")]
)
def test_as_excel_saves_it(tmp_path, delimiter, encoding):
    rows = [("a", "b", "same"), (A[7], B[7], "YES"), (A[4], B[4], "Yes "), (A[2], B[2], "No")]
    found = pairs(written(tmp_path / "pairs.csv", *rows, delimiter=delimiter, encoding=encoding))
    assert (found[A[7]][0], found[A[4]][0], A[2] in found) == (B[7], B[4], False)


def test_a_byte_order_mark_inside_the_first_heading(tmp_path):
    path = written(tmp_path / "pairs.csv", ('\ufeff"a"', "b", "same"), (A[4], B[4], "yes"))
    assert A[4] in pairs(path)


def test_lost_zeros_are_told(tmp_path):
    path = written(tmp_path / "pairs.csv", ("a", "b", "same"), ("7", "7", "yes"))
    with pytest.warns(ps.PosimWarning, match=r'row 2 has "7" for "007".*\.xlsx'):
        assert "007" not in pairs(path)


def test_two_columns_are_all_yes_and_an_empty_cell_decides_nothing(tmp_path):
    assert pairs(written(tmp_path / "two.csv", (A[4], B[4])))[A[4]] == (B[4], "given")
    assert pairs(pl.DataFrame({"old": [A[4]], "new": [B[4]]}))[A[4]] == (B[4], "given")
    assert pairs(pl.DataFrame({"a": A[2:5], "b": B[2:5], "same": ""})) == pairs(None)


def test_a_no_parts_even_the_same_name():
    assert "Oak" not in pairs(pl.DataFrame({"a": ["Oak"], "b": ["Oak"], "same": ["no"]}))


@pytest.mark.parametrize("second", [(A[4], B[4], "no"), (A[4], B[7], "yes"), (A[7], B[4], "yes")])
def test_a_contradiction_names_both_rows(tmp_path, second):
    path = written(tmp_path / "pairs.csv", ("a", "b", "same"), (A[4], B[4], "yes"), second)
    with pytest.raises(ps.InputError, match=r"row 2 says .* row 3 says"):
        pairs(path)


def test_an_unknown_answer_is_refused(tmp_path):
    path = written(tmp_path / "pairs.csv", ("a", "b", "same"), (A[4], B[4], "maybe"))
    with pytest.raises(ps.InputError, match='Row 2 has "maybe"'):
        pairs(path)


def test_saving_keeps_every_decision_and_remark(tmp_path):
    decisions = [
        ("Gone", "Went", "yes", "last year"),
        (A[2], B[2], "no", ""),
        (A[4], B[4], "yes", ""),
    ]
    path = written(tmp_path / "pairs.csv", ("a", "b", "same", "why"), *decisions)
    assert "Skipped 1 row" in str(ps.match(A, B, rename=path))
    ps.match(A, B).save_matches(path)
    assert set(decisions) <= {tuple(row[:4]) for row in rows_of(path)}


def test_saving_refuses_to_overwrite_what_it_would_lose(tmp_path):
    other = written(tmp_path / "other.csv", ("x", "y", "z"), (1, 2, 3))
    told = written(tmp_path / "told.csv", ("a", "b", "same"), (A[4], B[4], "no"))
    for path in (other, told):
        before = path.read_bytes()
        with pytest.raises(ps.InputError, match="Nothing was saved"):
            ps.match(A, B, rename={A[4]: B[4]}).save_matches(path)
        assert path.read_bytes() == before
