"""One small table, saved in every way that people save it, gives one order."""

import bz2
import csv
import gzip
import io
import json
import unicodedata
import zipfile
from datetime import date

import numpy as np
import pandas as pd
import polars as pl
import pytest

import posim_nb as ps
from posim_nb.readers.content import cells
from posim_nb.readers.formats import delimited
from tests.readers.reading import notes, read, refusal, tiers, workbook

HEADER = ["Rank", "Name", "Score"]
ROWS = [
    [1, "Genève", 1204.5],
    [2, "Smith, Jones & Co", 998.25],
    [2, "Åbo", 998.25],
    [4, "NA", 87.5],
    [5, "007", 9.5],
    [6, "7", 0.75],
]
ORDER = "Genève > Smith, Jones & Co = Åbo > NA > 007 > 7"


def saved(rows=(HEADER, *ROWS), separator=",", end="\n", **options):
    file = io.StringIO()
    csv.writer(file, delimiter=separator, lineterminator=end, **options).writerows(rows)
    return file.getvalue()


def zipped(**members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def parquet():
    file = io.BytesIO()
    pl.DataFrame(ROWS, schema=HEADER, orient="row").write_parquet(file)
    return file.getvalue()


CLEAN = saved()
RECORDS = [dict(zip(HEADER, row, strict=True)) for row in ROWS]
GERMAN = [[*row[:2], f"{row[2]:,}".translate(str.maketrans(".,", ",."))] for row in ROWS]
WAYS = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")},
    **{name: CLEAN.encode(name) for name in ("utf-32", "cp1252", "latin-1")},
    "one stray byte": CLEAN.encode().replace("è".encode(), b"\xe8"),
    "decomposed accents": unicodedata.normalize("NFD", CLEAN),
    **{f"separator {mark!r}": saved(separator=mark) for mark in ";\t| "},
    **{f"line end {end!r}": saved(end=end) for end in ("\r\n", "\r", "\r\r\n")},
    "no last line end": CLEAN.rstrip(),
    "sep line": "sep=;\n" + saved(separator=";"),
    "sep line with a rare mark": "sep=~\r\n" + saved(separator="~"),
    "all quoted": saved(quoting=csv.QUOTE_ALL),
    "spaces around quotes": saved(quoting=csv.QUOTE_ALL).replace('","', '" , "'),
    "padded": saved([[f" {cell}\u00a0\t" for cell in row] for row in (HEADER, *ROWS)]),
    "zero padded": CLEAN.replace("NA,", "NA\0\0,"),
    "upper-case header": saved([[name.upper() for name in HEADER], *ROWS]),
    "title": "The best, by far\nEdition of 2024\n\n" + CLEAN,
    "padded title": "The best,,\n,,\n" + CLEAN,
    "facts above": "Version,3\nYear,2024\n" + CLEAN,
    "comment": "# made, by, hand\n" + CLEAN,
    "second header": saved([HEADER, ["place", "who", "pts"], *ROWS]),
    "group header": saved([["", "About", "Results"], HEADER, *ROWS]),
    "repeated header": saved([HEADER, *ROWS[:3], [], ["RANK ", "name", "Score"], *ROWS[3:]]),
    "header used twice": saved([[*row, row[1]] for row in (HEADER, *ROWS)]),
    "empty rows": saved([[], HEADER, [], *ROWS[:2], ["", " ", ""], *ROWS[2:], [], []]),
    "empty columns": saved([["", *row, ""] for row in (HEADER, *ROWS)]),
    "trailing separators": saved([HEADER, *[[*row, ""] for row in ROWS]]),
    "footer": CLEAN + "\nSource: a survey, 2024\n© Nobody",
    "total": CLEAN + ",Total,3298.75\n",
    "total on top": saved([HEADER, ["", "Total", 3298.75], *ROWS]),
    "header as a comment": "# " + CLEAN,
    "remark after a row": CLEAN.replace("87.5", "87.5,estimated"),
    "decimal commas": saved([HEADER, *GERMAN], ";"),
    "thousands": saved([HEADER, *[[*row[:2], f"{row[2]:,}"] for row in ROWS]]),
    "Excel's text guard": saved([HEADER, *[[r[0], f'="{r[1]}"', r[2]] for r in ROWS]]),
    "Markdown": "```\n" + saved([["", *r, ""] for r in (HEADER, ["---"] * 3, *ROWS)], "|") + "```",
    "gzip": gzip.compress(CLEAN.encode()),
    "bzip2": bz2.compress(CLEAN.encode()),
    "zip": zipped(table=CLEAN),
    "workbook": workbook(Table=[[], ["Title"], HEADER, *ROWS, [], ["Source: us"]]),
    "workbook with notes": workbook(
        About=[["Read me first"], ["It is good"]], Table=[HEADER, *ROWS]
    ),
    "hidden sheet": workbook(hidden=["Old"], Table=[HEADER, *ROWS], Old=[HEADER, *ROWS[:3]]),
    "zipped workbook": zipped(book=workbook(Table=[HEADER, *ROWS])),
    "parquet": parquet(),
    "records": json.dumps(RECORDS),
    "wrapped records": json.dumps({"count": 6, "result": {"rows": RECORDS}}),
    "JSON lines": "\n".join(map(json.dumps, RECORDS)),
    "JSON rows": json.dumps([HEADER, *ROWS]),
    **{
        f"pandas JSON {orient}": pd.DataFrame(RECORDS).to_json(orient=orient)
        for orient in ("columns", "split", "index")
    },
    "JSON columns": json.dumps(pd.DataFrame(RECORDS).to_dict("list")),
}


@pytest.mark.slow
@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("options", [{}, {"item": "name", "score": "score"}], ids=["bare", "named"])
def test_every_way_of_saving_gives_the_same_order(way, options):
    order = read(WAYS[way], **options)
    assert tiers(order) == ORDER
    assert order.details.unranked == ()


@pytest.mark.slow
@pytest.mark.parametrize("way", [way for way, data in WAYS.items() if isinstance(data, str)])
def test_the_fast_path_agrees_with_the_plain_one(way, monkeypatch):
    plain = read(WAYS[way])
    monkeypatch.setattr(delimited, "_LARGE", 0)
    fast = read(WAYS[way])
    assert (tiers(fast), notes(fast)) == (tiers(plain), notes(plain))


def test_what_was_skipped_is_noted():
    assert 'Skipped rows 1 and 2, above the table: "The best"' in notes(read(WAYS["title"]))
    assert "comes again in row 6" in notes(read(WAYS["repeated header"]))
    assert 'footer in row 8: "Total"' in notes(read(WAYS["total"]))
    assert 'cp1252 was used, which gives "Genève"' in notes(read(WAYS["cp1252"]))
    assert 'sheet="Table"' in notes(read(WAYS["workbook with notes"]))


def test_a_total_goes_only_if_it_adds_up():
    table = "company,score\nShell,30\nBP,20\nEni,15\nTotal,{}\n"
    assert tiers(read(table.format(65))) == "Shell > BP > Eni"
    assert tiers(read(table.format(10))) == "Shell > BP > Eni > Total"


def test_a_footer_with_a_comma_is_no_item():
    assert tiers(read("name,score\nOak,3\nElm,2\nSource: a survey, 2024\n")) == "Oak > Elm"


def test_no_header():
    order = read(saved(ROWS), item=1, rank=0)
    assert tiers(order) == ORDER
    assert "without a header" in notes(order)
    assert "No header was found" in refusal(saved(ROWS), item="Name", rank="Rank")


def test_years_can_head_columns():
    table = "Verein,2023,2024\nUlm,1,2\nJena,2,1\nKiel,3,3\n"
    assert tiers(read(table, item=0, rank=2024)) == "Jena > Ulm > Kiel"
    assert tiers(read(table, item=0, rank=1)) == "Ulm > Jena > Kiel"


def test_header_overrules_the_guess():
    table = "Oak,1\nElm,2\nAsh,3\n"
    assert tiers(read(table, item=0, rank=1, header=True)) == "Elm > Ash"
    assert tiers(read("x\n\n" + table, item=0, rank=1, header=2)) == "Elm > Ash"
    assert len(read("name,9\n" + table, item=0, rank=1, header=False)) == 4
    assert "header=9 is row 10" in refusal(table, header=9)


def test_a_header_of_several_rows_repeats_as_a_whole():
    top = "Journal,List\n,2021\n,A*-C\n"
    order = read(f"{top}Oak,A*\nElm,B\n{top}Ash,A\n{top}Fir,C\n", grade="List")
    assert tiers(order) == "Oak > Ash > Elm > Fir"
    assert "no name in" not in notes(order)


def test_a_header_over_two_different_columns_needs_a_position():
    message = refusal("name,rank,rank\nOak,1,2\nElm,2,1\n", rank="rank")
    assert 'rank=1 (from "1") or rank=2 (from "2")' in message


def test_a_missing_column_lists_those_that_exist():
    message = refusal(CLEAN, item="Nam", rank="Rank")
    assert 'Did you mean "Name"? The columns are "Rank", "Name", "Score".' in message


@pytest.mark.parametrize("row", ["3,Smith, Jones,5", "3,Jones,5,25"])
def test_cells_that_slipped_are_refused(row):
    assert "more cells than the table's 3 columns in row 8" in refusal(f"{CLEAN}{row}\n")


def test_short_rows_and_blank_names_are_noted():
    order = read("name,rank,remark\nOak,1,tall\nElm,2\n,3,lost\nAsh\n")
    assert (tiers(order), order.details.unranked) == ("Oak > Elm", ("Ash",))
    assert "fewer than 3 cells in rows 3 and 5" in notes(order)
    assert '1 row with no name in column "name": row 4' in notes(order)


@pytest.mark.parametrize("separator", ",\t")
def test_quotes_inside_names_swallow_no_rows(separator):
    table = 'name,rank\n5" disk,1\n"Best" buy,2\n8" disk,3\n'.replace(",", separator)
    assert tiers(read(table)).replace('"', "") == "5 disk > Best buy > 8 disk"


def test_a_quote_that_never_closes_is_refused():
    assert "Row 3 opens a quotation mark" in refusal('name,rank\nOak,1\n"Elm,2\nAsh,3\n')
    assert "Row 2 opens" in refusal('name,rank\n"Oak,1\nElm,2\n"Ash, white",3\n')
    assert "Row 2 opens" in refusal('name\trank\n"Oak\t1\nElm\t2\n')


def test_a_numbered_list_is_a_ranking():
    assert tiers(read("My trees\n1. Oak tree\n2. Elm\n2) Ash\n")) == "Oak tree > Ash = Elm"
    assert "no list of names" in refusal("width=1\nheight=2\ndepth=3\n")


def test_other_code_pages_warn_and_can_be_named():
    names = ["Московский университет", "Высшая школа экономики", "Казанский университет"]
    data = saved([["name", "rank"], *zip(names, [1, 2, 3], strict=True)]).encode("cp1251")
    with pytest.warns(ps.PosimWarning, match="cp1251"):
        assert read(data).items == tuple(names)
    assert read(data, encoding="cp1251").items == tuple(names)
    assert "Line 2 is not valid utf-8" in refusal(data, encoding="utf-8")


def test_excel_numbers_are_whole_ids_and_keep_their_digits():
    rows = [["id", "p"], [21100831441, 1e-12], [7, 3e-12], ["007", 2e-12]]
    assert tiers(read(workbook(S=rows), item="id", rank="p")) == "21100831441 > 007 > 7"


def test_sheets():
    book = workbook(First=[HEADER, *ROWS], Second=[["Name", "Points"], ["Oak", 1], ["Elm", 2]])
    assert 'ps.read(file, sheet="First")' in refusal(book)
    assert tiers(read(book, sheet="second")) == tiers(read(book, sheet=1)) == "Elm > Oak"
    assert read(book, score="Points").name == "Second"
    assert 'The sheets are "First", "Second"' in refusal(book, sheet="Third")
    assert "No sheet can be read" in refusal(book, score="Goals")


@pytest.mark.parametrize(
    "frame",
    [
        pl.DataFrame(RECORDS),
        pl.DataFrame(RECORDS).lazy(),
        pl.DataFrame(RECORDS).with_columns(pl.col("Name").cast(pl.Categorical)),
        pd.DataFrame(RECORDS),
        pd.DataFrame(RECORDS).convert_dtypes(),
        pd.DataFrame(RECORDS).astype(object),
        pd.DataFrame(RECORDS).set_index("Name"),
        pd.DataFrame(RECORDS).set_index("Name")["Score"],
    ],
)
def test_frames(frame):
    assert tiers(ps.read(frame)) == ORDER


@pytest.mark.parametrize("library", [pl, pd])
def test_a_frame_gives_text_items_and_never_ranks_nan(library):
    frame = library.DataFrame({"id": [1.0, 2.0, 3.0, np.nan], "score": [1.0, np.nan, 3.0, 4.0]})
    order = ps.read(frame, item="id", score="score")
    assert (tiers(order), order.details.unranked) == ("3 > 1", ("2",))


def test_integers_too_large_for_a_float_are_not_tied():
    values = [2**60, 2**60 + 1]
    assert tiers(ps.read(pl.DataFrame({"name": ["x", "y"], "score": values}))) == "y > x"
    assert tiers(read(f"name,score\nOak,{values[0]}\nElm,{values[1]}\n")) == "Elm > Oak"


def test_reading_leaves_a_frame_as_it_was():
    frame = pl.DataFrame({"name": [" Oak ", "Elm"], "rank": [1, 2]})
    assert ps.read(frame).items == ("Oak", "Elm")
    assert frame["name"][0] == " Oak "


def test_a_first_value_that_looks_like_a_year_is_not_lost_in_silence():
    assert tiers(read("Oak,2019\nElm,1500\nAsh,900\n", item=0, score=1)) == "Oak > Elm > Ash"
    assert "Row 1 was taken as the header" in notes(
        read("Oak,2019\nElm,9\nAsh,8\n", item=0, score=1)
    )


def test_a_second_table_below_warns():
    with pytest.warns(ps.PosimWarning, match="Row 10 looks like the header of a second table"):
        read(CLEAN + "\nBy country\nCount,Country,Points\n3,Peru,1\n")


def test_a_dash_is_no_name():
    order = read("issn,rank\n1111-2222,1\n-,2\nN/A,3\n3333-4444,4\n", item="issn", rank="rank")
    assert len(order) == 2
    assert "rows 3 and 4" in notes(order)


def test_times_in_a_frame_can_rank():
    frame = pl.DataFrame({"name": ["Oak", "Elm"], "end": [date(2020, 2, 1), date(2020, 1, 9)]})
    assert tiers(ps.read(frame, rank="end")) == "Elm > Oak"


@pytest.mark.parametrize("ending", ["", "\n", "\n\nSource: made up\n"])
def test_a_long_table_between_a_title_and_a_footer(ending, monkeypatch):
    rows = [f'"Tree, no. {n}",{n % 977}' for n in range(6000)]
    text = "Trees\n\nname,score\n" + "\n".join(rows) + ending
    assert delimited._regular_inside(text.encode(), ",") is not None
    fast = read(text)
    monkeypatch.setattr(delimited, "_LARGE", len(text))
    plain = read(text)
    assert (len(fast), notes(fast)) == (6000, notes(plain))
    assert fast.to_frame().equals(plain.to_frame())


def test_cleaning_a_column_is_cleaning_each_cell():
    letters = map(chr, [*range(0xD800), *range(0xFE00, 0xFFFE)])
    texts = [f"a{letter}b" for letter in letters] + ['="07"', " a  b ", "", "e\u0301"]
    assert cells.clean_column(pl.Series(texts)).to_list() == [cells.clean(t) or None for t in texts]


@pytest.mark.parametrize("odd", ["", " a", "a ", "a  b", "a\tb", "a\u00a0b", '="07"', "e\u0301"])
@pytest.mark.parametrize("at", [0, 1, 2])
def test_one_untidy_cell_is_found_anywhere_in_a_short_column(odd, at):
    texts = ["Café", "Elm tree"]
    texts.insert(at, odd)
    short, long = (cells.clean_column(pl.Series(texts * times)) for times in (1, 2000))
    assert short.to_list() == long[:3].to_list() != texts


def test_ignored_remarks_do_not_stand_in_for_a_name_of_several_columns():
    rows = [f"{name},{size},{10 - size}" for name in ("Wren", "Lark") for size in (1, 2, 3)]
    rows[1] += ",checked twice"
    order = read("\n".join(["model,size,score", *rows]), item=["model", "size"], score="score")
    assert list(order.items) == [f"{name} ({k})" for name in ("Wren", "Lark") for k in (1, 2, 3)]
