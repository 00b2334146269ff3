"""A workbook's cells as the spreadsheet shows them."""

import io
import re
import struct
import zipfile
from datetime import date

import pytest
import xlsxwriter

import posim_nb as ps
from posim_nb.readers.content.grid import Span
from posim_nb.readers.formats.workbooks.binary import Xlsb, _is_plain
from tests.readers.reading import case, links, notes, read, refusal, tiers, workbook

# One workbook, written by XlsxWriter and converted by LibreOffice. Its table begins at C4.
LAYOUTS = [case(f"cells/layout.{kind}") for kind in ("xlsx", "xls", "ods")]
TOOLS = {("Tools", "Saws"), ("Saws", "Fret"), ("Saws", "Bow"), ("Tools", "Adzes")}


def rezipped(data, member, change):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            new.writestr(
                name, change(old.read(name).decode()) if name == member else old.read(name)
            )
    return file.getvalue()


def formatted(cells, style, **options):
    """A workbook of the items p, q, r, … with these values."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, options) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["name", "value"])
        for at, (name, cell) in enumerate(zip("pqrstu", cells, strict=False), 1):
            sheet.write(at, 0, name)
            if isinstance(cell, tuple):
                sheet.write_rich_string(
                    at, 1, cell[0], book.add_format({"font_script": 1}), cell[1]
                )
            else:
                sheet.write(at, 1, cell, book.add_format(style))
    return file.getvalue()


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("merged-rank.xlsx", {}, "Elm = Oak > Ash > Fir > Yew"),
        ("merged-rank.xls", {}, "Elm = Oak > Ash > Fir"),
        ("merged-year.xlsx", {"score": "score", "where": {"year": 2031}}, "Ash > Elm > Oak"),
        ("percent-bound.xlsx", {"score": "Share"}, "Ash > Oak > Elm > Yew > Fir"),
        ("footnote.xlsx", {}, "Elm > Ash > Fir > Oak"),
        ("times.ods", {"rank": "Time"}, "Elm > Oak > Ash"),
        ("dates.xlsx", {"rank": "Founded"}, "Elm > Oak > Ash"),
        ("escapes.xlsx", {}, "Oak old > a_x0041_b > Ash"),
    ],
)
def test_cases(name, options, expected):
    assert tiers(ps.read(case(f"cells/{name}"), **options)) == expected


@pytest.mark.parametrize("path", LAYOUTS, ids=lambda path: path.suffix)
@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"rank": "2030 Rank"}, "Elm = Oak > Ash > Fir"),
        ({"score": "2030 Score"}, "Elm > Ash > Fir > Oak"),
        ({"score": "2031 Score"}, "Ash > Elm > Oak > Fir"),
        ({"rank": "2031"}, "Fir > Ash > Elm > Oak"),
        ({"score": "Share"}, "Fir > Elm = Oak > Ash"),
        ({"rank": "Planted"}, "Elm > Oak > Fir"),
        ({"rank": "Time"}, "Ash > Elm > Fir > Oak"),
        ({"rank": "Time", "where": {"Planted": date(2001, 5, 3)}}, "Oak"),
    ],
)
def test_every_kind_of_workbook_shows_the_same(path, options, expected):
    assert tiers(ps.read(path, sheet=0, item="Name", **options)) == expected


@pytest.mark.parametrize("path", LAYOUTS, ids=lambda path: path.suffix)
def test_indents_are_a_column_of_depths(path):
    more = {("Saws", "Keyhole"), ("Plants", "Mint")}
    assert links(ps.read(path, sheet="Tools", levels=["Indent"])) == TOOLS | more


def test_an_indented_list_is_a_hierarchy():
    order = ps.read(case("cells/indent.xlsx"))
    assert (links(order), order.details.options["levels"]) == (TOOLS, ["Indent"])
    assert links(read(workbook(S=[["Name"], ["Trees"], ["  Oak"], ["Herbs"], ["  Mint"]]))) == {
        ("Trees", "Oak"),
        ("Herbs", "Mint"),
    }
    spaced = [["Name"], ["Tools"], ["  Saws"], ["    Fret"], ["    Bow"], ["  Adzes"]]
    assert links(read(workbook(S=spaced))) == TOOLS


def test_a_list_below_its_total_is_no_outline():
    rows = [["Name", "Score"], ["Oak", 9], ["  Elm", 8], ["  Ash", 7]]
    assert "Indent" not in notes(read(workbook(S=rows)))


def test_a_merged_name_is_not_its_own_child():
    rows = [["Group", "Name"], ["Trees", "Oak"], ["Trees", "Elm"]]
    order = read(workbook(S=rows, merge=[("A4:B4", "Moss")]), levels=["Group", "Name"])
    assert set(order.items) == {"Trees", "Oak", "Elm", "Moss"}


def test_a_merged_grade_counts_in_each_column():
    rows = [["Name", "Old", "New"], ["Oak", "gold", "tin"], ["Elm", "tin", "tin"], ["Ash"]]
    data = workbook(S=rows, merge=[("B4:C4", "gold")])
    assert tiers(read(data, grade="New", grades=["gold", "tin"])) == "Ash > Elm = Oak"


def test_percentages_alone_keep_their_stored_values():
    order = read(formatted([0.12341, 0.12342, "n/a"], {"num_format": "0%"}), score="value")
    assert order.details.values.tolist() == [0.12341, 0.12342]


def test_a_percent_sign_in_quotes_scales_nothing():
    data = formatted([50, "60%", 70], {"num_format": '0"%"'})
    assert tiers(read(data, score="value")) == "r > q > p"


def test_raised_marks_in_strings_that_are_not_shared():
    data = formatted([("50", "1"), 80, ("2×10", "3")], {}, constant_memory=True)
    assert tiers(read(data, score="value")) == "r > q > p"


def test_an_early_date_among_dates_is_no_duration():
    days = [date(2003, 1, 1), date(1904, 2, 1), date(1901, 1, 1)]
    assert tiers(read(formatted(days, {"num_format": "d mmm yyyy"}), rank="value")) == "r > q > p"


@pytest.mark.parametrize("heading", ["2031-01-01", "2031-01-01 00:00:00"])
def test_a_date_heads_a_column_as_shown_or_as_stored(heading):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "yyyy-mm-dd"}) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["name", "Oak", "Elm"])
        sheet.write_column(0, 1, [date(2031, 1, 1), 2, 1])
    assert tiers(read(file.getvalue(), rank=heading)) == "Elm > Oak"


def test_dates_among_bands_are_damage():
    data = formatted([date(2031, 1, 5), date(2031, 6, 10), "21-30"], {"num_format": "d-mmm"})
    assert "turned into dates" in refusal(data, rank="value")


def test_cells_that_do_not_give_their_place():
    def unplaced(xml):
        return re.sub(r' r="[A-Z]*\d+"', "", xml)

    data = rezipped(case("cells/indent.xlsx").read_bytes(), "xl/worksheets/sheet1.xml", unplaced)
    assert links(read(data)) == TOOLS


def test_the_limit_on_cells_holds_in_every_kind():
    def far(xml):
        return xml.replace(
            "</sheetData>", '<row><c t="n" r="XFD999999"><v>1</v></c></row></sheetData>'
        )

    xlsx = rezipped(case("cells/dates.xlsx").read_bytes(), "xl/worksheets/sheet1.xml", far)
    assert "999,999 rows and 16,384 columns" in refusal(xlsx)

    def repeated(xml):
        xml = xml.replace(
            "<table:table-row>", '<table:table-row table:number-rows-repeated="90000">'
        )
        return xml.replace(
            "<table:table-cell ", '<table:table-cell table:number-columns-repeated="900" '
        )

    ods = rezipped(case("cells/times.ods").read_bytes(), "content.xml", repeated)
    assert "360,000 rows and 1,800 columns" in refusal(ods)


def test_the_limit_on_merged_cells():
    def vast(xml):
        far = '<row r="20000"><c r="CV20000"><v>1</v></c></row></sheetData>'
        return xml.replace("</sheetData>", far).replace('ref="A2:A3"', 'ref="A2:CV19999"')

    data = rezipped(case("cells/merged-rank.xlsx").read_bytes(), "xl/worksheets/sheet1.xml", vast)
    assert "merged cells" in refusal(data)


def test_the_records_of_a_binary_workbook():
    def book(bottom, right):
        file = io.BytesIO()
        extent = b"\x94\x01\x10" + struct.pack("<4I", 0, bottom, 0, right)
        merge = b"\xb1\x01\x04\1\0\0\0\xb0\x01\x10" + struct.pack("<4I", 1, 2, 0, 3) + b"\xb2\x01\0"
        with zipfile.ZipFile(file, "w") as archive:
            archive.writestr("xl/workbook.bin", "\4\0rId1\1\0S".encode("utf-16-le"))
            archive.writestr(
                "xl/_rels/workbook.bin.rels", '<Relationship Id="rId1" Target="s.bin"/>'
            )
            archive.writestr("xl/s.bin", extent + merge)
        return Xlsb(zipfile.ZipFile(file))

    assert book(9, 9).of("S", percents=False).merged == [Span(1, 0, 2, 3)]
    with pytest.raises(ps.InputError, match="1,000,000 rows and 16,384 columns"):
        book(999_999, 16_383).check_size("S")


@pytest.mark.parametrize("record", [b"\xe0\x00\x14\x00", b"\x31\x00", b"\xe5\x00"])
def test_each_sign_of_a_layout_is_seen_in_a_large_xls(record):
    data = case("cells/layout.xls").read_bytes()
    for other in {b"\xe0\x00\x14\x00", b"\x31\x00", b"\xe5\x00"} - {record}:
        data = data.replace(other, bytes(len(other)))
    assert not _is_plain(data)
    assert _is_plain(data.replace(record, bytes(len(record))))
