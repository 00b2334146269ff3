"""A save over a crosswalk only adds, and no save takes another file's place."""

import csv
import datetime
import io
import random
import shutil
import zipfile
from pathlib import Path

import openpyxl
import polars as pl
import pytest
import xlsxwriter

import posim_nb as ps

CASES = Path(__file__).parents[1] / "cases"
ALDER, BIRCH = ("Alder University", "Alder Univ."), ("Birch College", "Birch Colleg")
CEDAR, DOGWOOD = ("Cedar Institute", "Cedar Inst."), ("Dogwood School", "DOGWOOD SCHOOL")


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(CASES / "saving", tmp_path / "saving")


@pytest.fixture
def compared(folder):
    a, b = (ps.read(folder / f"ranking-{side}.csv") for side in "ab")
    return lambda rename=None: ps.compare(a, b, rename=rename)


def pairs(result):
    return {(x, y): how for x, y, how, *_ in result.matches().rows() if x != y}


def rows_of(path):
    if path.suffix == ".csv":
        return list(csv.reader(io.StringIO(path.read_bytes().decode("utf-8-sig"), newline="")))
    return [[cell or "" for cell in row] for row in openpyxl.load_workbook(path).active.values]


def written(path, *rows):
    if path.suffix == ".csv":
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
    else:
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)
    return path


def everything(path):
    """Each fact about a workbook, as a library that we do not save with finds it."""
    facts = set()
    for data_only in (False, True):
        for sheet in openpyxl.load_workbook(path, data_only=data_only):
            widths = tuple((key, x.width) for key, x in sheet.column_dimensions.items())
            rules = str(sheet.data_validations.dataValidation), len(sheet.conditional_formatting)
            about = sheet.sheet_state, sheet.freeze_panes, str(sheet.merged_cells), widths, rules
            facts.add((sheet.title, about))
            for cell in (cell for row in sheet for cell in row if cell.value is not None):
                look = cell.number_format, cell.font.b, cell.fill.fgColor.rgb
                extras = (
                    cell.comment and cell.comment.text,
                    cell.hyperlink and cell.hyperlink.target,
                )
                facts.add((sheet.title, cell.coordinate, cell.value, cell.data_type, look, extras))
    return facts


def parts(path):
    with zipfile.ZipFile(path) as package:
        return {name: package.read(name) for name in package.namelist()}


def decorated(path, draw):
    """A workbook with two decisions, an open pair, and whatever else a person might add."""
    with xlsxwriter.Workbook(path) as book:
        names = draw.sample(["Pairs", "Notes", "Sums"], 3)
        sheets = {name: book.add_worksheet(name) for name in names}
        sheet, top, left = sheets["Pairs"], draw.randrange(3), draw.randrange(3)
        headings = draw.sample(["a", "b", "same", "note", "note", "reason", ""], 7)
        if top:
            sheet.merge_range(0, left, 0, left + 2, "Checked in March")
        sheet.write_row(top, left, headings, book.add_format({"bold": True}))
        rows = draw.sample([(*ALDER, "yes"), (*ALDER, "Y"), (*CEDAR, "no"), (*BIRCH, ""), ()], 5)
        for row, decision in enumerate(rows, top + 1):
            given = dict(zip(["a", "b", "same"], decision, strict=False))
            for column, heading in enumerate(headings, left):
                fill = draw.choice(["#FFFF00", "#00FFFF"])
                look = book.add_format({"bg_color": fill, "num_format": draw.choice(["0.0", "@"])})
                if heading in ("a", "b", "same"):
                    sheet.write(row, column, given.get(heading), look)
                elif (kind := draw.randrange(6)) == 0:
                    sheet.write_formula(row, column, f"=LEN(A{row})+7", look, 7)
                elif kind == 1:
                    day = book.add_format({"num_format": "yyyy-mm-dd"})
                    sheet.write_datetime(row, column, datetime.date(2025, 3, row), day)
                elif kind == 2:
                    sheet.write_url(row, column, "https://example.org/source")
                else:
                    sheet.write(row, column, draw.choice([12.5, True, "007", "seen", None]), look)
                if draw.random() < 0.1:
                    sheet.write_comment(row, column, "Ask again")
        sheets["Notes"].write_column(0, 0, ["Three days of notes", 3, 4])
        sheets["Sums"].write_formula(0, 0, "=SUM(Notes!A2:A3)", None, 7)
        chart = book.add_chart({"type": "bar"})
        chart.add_series({"values": "=Notes!$A$2:$A$3"})
        extras = [
            lambda: sheet.insert_chart("M2", chart),
            lambda: sheet.insert_textbox("M20", "A shape"),
            lambda: sheet.add_sparkline("L1", {"range": "Notes!A2:A3"}),
            lambda: sheet.data_validation("C2:C99", {"validate": "list", "source": ["yes", "no"]}),
            lambda: sheet.conditional_format("D2:D9", {"type": "data_bar", "bar_solid": True}),
            lambda: sheet.freeze_panes(top + 1, 0),
            lambda: sheet.set_column(left, left + 3, 31),
            lambda: book.define_name("total", "=Sums!$A$1"),
        ]
        for extra in draw.sample(extras, 5):
            extra()
    return f"xl/worksheets/sheet{names.index('Pairs') + 1}.xml"


@pytest.mark.filterwarnings("ignore:.* extension is not supported")  # by openpyxl
@pytest.mark.parametrize("seed", range(8))
def test_a_workbook_decorated_at_random_keeps_everything(compared, tmp_path, seed):
    path = tmp_path / "pairs.xlsx"
    edited = decorated(path, random.Random(seed))
    facts, before = everything(path), parts(path)
    compared(dict([BIRCH])).save_matches(path)
    assert facts < everything(path)
    after = parts(path)
    assert {name for name in before if before[name] != after[name]} == {edited}
    assert before[edited].split(b"</sheetData>")[1] == after[edited].split(b"</sheetData>")[1]
    assert pairs(compared(path)) == {ALDER: "given", BIRCH: "given", DOGWOOD: "loose"}


@pytest.mark.parametrize("seed", range(12))
def test_a_csv_decorated_at_random_keeps_everything(compared, tmp_path, seed):
    draw, text = random.Random(seed), io.StringIO()
    style = {"delimiter": draw.choice(",;\t"), "lineterminator": draw.choice(["\n", "\r\n"])}
    encoding = draw.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
    remarks = ["", "=1+1", 'a "b"', "two\nlines", "x;y,z", "café", " 007"]
    decisions = draw.sample([(*ALDER, "YES"), (*CEDAR, "no"), (*BIRCH, ""), ("", "", "")], 4)
    rows = [
        *[["Checked in March"]] * draw.randrange(2),
        ["A", "b", "same", "reason", ""],
        *([*row, *draw.sample(remarks, draw.randrange(3))] for row in decisions),
    ]
    csv.writer(text, quoting=draw.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]), **style).writerows(
        rows
    )
    path = tmp_path / "pairs.csv"
    path.write_bytes(text.getvalue().encode(encoding))
    compared(dict([BIRCH])).save_matches(path)
    after = list(csv.reader(io.StringIO(path.read_bytes().decode(encoding), newline=""), **style))
    for old, new in zip(rows, after, strict=False):
        assert new[: len(old)] == ([*BIRCH, "yes", *old[3:]] if old[0] == BIRCH[0] else old)
    assert len(after) == len(rows) + 1
    assert pairs(compared(path)) == {ALDER: "given", BIRCH: "given", DOGWOOD: "loose"}


@pytest.mark.parametrize("name", ["two-years.xlsx", "with-notes-sheet.xlsx"])
def test_the_other_sheets_stay(compared, folder, name):
    path = folder / f"crosswalk-{name}"
    facts, result = everything(path), compared(path)
    result.save_matches(path)
    assert facts <= everything(path)
    assert pairs(compared(path)) == pairs(result)
    assert any('and not "2023"' in note for note in result.notes) == ("years" in name)


def test_every_row_stays_and_a_second_save_changes_nothing(compared, folder):
    path = folder / "crosswalk-own-reason.csv"
    before = rows_of(path)
    once = compared(path).save_matches(path).read_bytes()
    assert [row[:5] for row in rows_of(path)[: len(before)]] == before
    assert compared(path).save_matches(path).read_bytes() == once


def test_remarks_follow_their_pairs_into_a_new_file(compared, folder):
    saved = compared(folder / "crosswalk-own-reason.csv").save_matches(folder / "new.xlsx")
    cells = {cell for row in rows_of(saved) for cell in row}
    assert {"seen on its site", "first remark", "second remark", "different city"} <= cells


def test_a_title_above_the_headings(compared, folder):
    assert pairs(compared(folder / "crosswalk-title-row.csv"))[ALDER] == "given"


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
@pytest.mark.parametrize("first", [("a", "b"), ("2023", "2024"), CEDAR])
def test_two_columns_go_on_meaning_yes(compared, tmp_path, extension, first):
    path = written(tmp_path / f"two.{extension}", first, ALDER)
    result = compared(path)
    result.save_matches(path)
    assert pairs(compared(path)) == pairs(result)
    assert list(first) in [row[:2] for row in rows_of(path)]
    assert [*BIRCH, ""] in [row[:3] for row in rows_of(path)]


def test_a_pair_that_was_taken_for_headings_applies_when_its_items_return(compared, tmp_path):
    path = written(tmp_path / "two.csv", ("Gone", "Went"), ALDER)
    compared(path).save_matches(path)
    assert ("Gone", "Went") in pairs(ps.match(["Gone", "x"], ["Went", "x"], rename=path))


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ([("a", "b", "same"), (*BIRCH, '=IF(1,"","")')], "formula in C2"),
        ([("a", "b", "same"), (*BIRCH, "no")], "told otherwise"),
        ([("a", "b", "same"), (*ALDER, "perhaps")], "perhaps"),
        ([("old", "new"), ALDER], "lacks the columns"),
    ],
)
def test_what_would_not_survive_is_left_untouched(compared, tmp_path, rows, reason):
    path = written(tmp_path / "pairs.xlsx", *rows)
    before = path.read_bytes()
    with pytest.raises(ps.InputError, match=f'{reason}.*such as "pairs-2.xlsx"'):
        compared(dict([BIRCH])).save_matches(path)
    assert path.read_bytes() == before


def test_no_other_save_writes_over_a_crosswalk(compared, folder):
    two = written(folder / "two.csv", ALDER)
    for path in (two, folder / "crosswalk-two-years.xlsx"):
        before = path.read_bytes()
        with pytest.raises(ps.InputError, match="is a crosswalk"):
            compared(two).save_changes(path)
        assert path.read_bytes() == before


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_awkward_names_are_added_as_they_are(tmp_path, extension):
    names = ["=1+1", "007", 'a "b", c;', "x\ny", "<r>&amp;", "Łódź 東京", "_x0041_", " pad "]
    path = written(tmp_path / f"pairs.{extension}", ("a", "b", "same"))
    others = [f"item {k}" for k in range(len(names))]
    ps.match(names, others, rename=dict(zip(names, others, strict=True))).save_matches(path)
    assert list(pairs(ps.match(names, others, rename=path))) == list(
        zip(names, others, strict=True)
    )


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
@pytest.mark.parametrize(
    "case", ["names-%s.csv", "issn-%s.csv", "recode-%s.csv", "two-levels-%s.txt"]
)
def test_a_crosswalk_gives_the_same_result_back(tmp_path, case, extension):
    a, b = (ps.read(CASES / "matching" / (case % side)) for side in "ab")
    first = ps.compare(a, b)
    again = ps.compare(a, b, rename=first.save_matches(tmp_path / f"pairs.{extension}"))
    assert again.matches().equals(first.matches())
    assert again.changes().equals(first.changes())
    assert again.to_dict() == first.to_dict()


def test_a_row_keeps_its_rule_where_the_rule_does_not_run():
    rows = [("The Oak", "oak", "yes", "loose"), ("Elm", "Ulmus", "yes", "seen on its site")]
    rename = pl.DataFrame(rows, schema=["a", "b", "same", "how"], orient="row")
    found = ps.match(["The Oak", "Elm"], ["oak", "Ulmus"], match="exact", rename=rename)
    assert list(pairs(found).values()) == ["loose", "given"]


@pytest.mark.parametrize("save", ["save_matches", "save_changes"])
def test_no_save_writes_over_an_input(compared, folder, monkeypatch, save):
    result, before = compared(), (folder / "ranking-a.csv").read_bytes()
    monkeypatch.chdir(folder)
    Path("link.csv").symlink_to("ranking-a.csv")
    for path in ("ranking-a.csv", "link.csv"):
        with pytest.raises(ps.InputError, match="one of the files that were compared"):
            getattr(result, save)(path)
    assert (folder / "ranking-a.csv").read_bytes() == before


def test_names_that_an_earlier_release_gave_still_apply(tmp_path):
    text = "name,size,score\nWren,224,9\nWren,384,8\nRook,224,7\nKite,224,5\n"
    a = ps.read(io.StringIO(text), item="name", score="score", duplicates="apart")
    path = written(tmp_path / "pairs.csv", ("a", "b", "same"), ("Wren (row 3)", "Big wren", "yes"))
    found = ps.match(a, ["Big wren", "Rook", "Kite"], rename=path)
    assert pairs(found) == {("Wren (384)", "Big wren"): "given"}
    assert sum(row[1:3] == ["Big wren", "yes"] for row in rows_of(found.save_matches(path))) == 1


def test_rows_and_columns_that_a_filter_hides_still_decide(compared, tmp_path):
    path = written(tmp_path / "pairs.xlsx", ["Title"], ("a", "b", "same"), (*ALDER, "yes"))
    book = openpyxl.load_workbook(path)
    book.active.merge_cells("A1:C1")
    book.active.row_dimensions[3].hidden = book.active.column_dimensions["C"].hidden = True
    book.save(path)
    compared(path).save_matches(path)
    assert pairs(compared(path)) == {ALDER: "given", DOGWOOD: "loose"}
    assert openpyxl.load_workbook(path).active.row_dimensions[3].hidden
