"""Paths, file objects, broken files, limits and options."""

import contextlib
import gzip
import io
import json
import random
import warnings
import zipfile

import pytest
import xlsxwriter

import posim_nb as ps
from posim_nb.readers import limits
from tests.readers import test_hierarchies, test_many, test_tables
from tests.readers.reading import read, refusal, tiers, workbook

TABLE = "name,rank\nCafé,1\nElm,2\n"
BOOK = workbook(S=[["name", "rank"], ["Café", 1], ["Elm", 2]])


@pytest.mark.parametrize("options", [{"mode": "rb"}, {"encoding": "utf-8"}])
def test_file_objects_can_be_read_twice(options, tmp_path):
    path = tmp_path / "trees.csv"
    path.write_text(TABLE, encoding="utf-8-sig")
    with path.open(**options) as file:
        assert tiers(ps.read(file)) == tiers(ps.read(file)) == "Café > Elm"
        assert ps.read(file).name == "trees"


def test_a_workbook_opened_as_text(tmp_path):
    (tmp_path / "x.xlsx").write_bytes(BOOK)
    with (
        (tmp_path / "x.xlsx").open(encoding="utf-8") as file,
        pytest.raises(ps.InputError, match='"rb"'),
    ):
        ps.read(file)


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("x.csv", BOOK),
        ("x.xls", TABLE.encode()),
        ("x.tsv", TABLE.encode()),
        ("[x]*", TABLE.encode()),
    ],
)
def test_the_content_counts_and_not_the_name(name, data, tmp_path):
    (tmp_path / name).write_bytes(data)
    assert tiers(ps.read(str(tmp_path / name))) == "Café > Elm"


def test_what_is_not_a_file(tmp_path):
    (tmp_path / "trees.csv").write_text(TABLE)
    for source, message in [
        ("http://data.invalid/trees.csv", "never uses the network"),
        (tmp_path / "tree.csv", 'tree.csv: There is no such file.*Did you mean "trees.csv"'),
        (tmp_path, "is a folder"),
        (TABLE, "io.StringIO"),
        ({"Oak": 1}, "Order.from_ranks"),
    ]:
        with pytest.raises(ps.InputError, match=message):
            ps.read(source)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (b",,\n,,\n", "empty"),
        (b"name,rank\n", "no rows"),
        (b"[]", "empty"),
        (workbook(S=[]), "empty"),
        (random.Random(0).randbytes(5000), "binary"),
        (TABLE.encode() + bytes(500), "binary or damaged"),
        (b"%PDF-1.7 and so on", "PDF"),
        (b"<!DOCTYPE html><html>Not found</html>", "web page"),
        (b"version https://git-lfs.github.com/spec/v1\n", "LFS"),
        (BOOK[:900], "truncated"),
        (test_tables.parquet()[:-30], "truncated"),
        (gzip.compress(TABLE.encode())[:-9], "truncated"),
        (TABLE.encode("utf-16")[:-1], "truncated"),
        (test_tables.CLEAN[:-7], "truncated"),
        (test_tables.WAYS["records"][:-20], "truncated"),
        (test_hierarchies.WAYS["GraphML"][:-40], "truncated"),
        (test_hierarchies.WAYS["GML"][:-20], "truncated"),
        (test_tables.zipped(a=TABLE, b=TABLE), "2 files"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_a_broken_file_says_so(data, message):
    assert message in refusal(data)


def test_size_limits(monkeypatch, tmp_path):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2000)
    assert "unpacks to more than" in refusal(BOOK)
    assert "unpacks to more than" in refusal(gzip.compress(TABLE.encode() * 200))
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    assert "holds more than" in refusal(TABLE)
    (tmp_path / "x.csv").write_text(TABLE)
    with pytest.raises(ps.InputError, match="holds more than"):
        ps.read(tmp_path / "x.csv")


def test_a_stray_cell_far_away_is_refused_before_it_takes_the_memory():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "name")
        sheet.write("XFD1000000", "oops")
    assert "1,000,000 rows and 16,384 columns" in refusal(file.getvalue())


def test_nesting_limits():
    def nested(depth):
        return "".join(f'{{"name": "n{i}", "children": [' for i in range(depth)) + "]}" * depth

    assert len(read(nested(limits.NESTING))) == limits.NESTING
    assert "nested more than" in refusal(nested(limits.NESTING + 1))
    assert "nested more than" in refusal(nested(100_000))
    assert "nested too deeply" in refusal("graph [ " + "x [ " * 5000 + "]" * 5001)
    assert "steps" in refusal("x\n" + " > ".join("x" * (limits.PATH_STEPS + 1)) + "\n")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rank": 1, "score": 1}, "Pass only one"),
        ({"rank": 1, "grades": ["A"]}, "grades= does not apply"),
        ({"grade": 1, "grades": "ABC"}, "not a list"),
        ({"grade": 1, "grades": {"A", "B"}}, "not a list"),
        ({"item": 0, "rank": 0}, "same column"),
        ({"rank": 7}, "no such column"),
        ({"rank": ["rank"]}, "takes one column"),
        ({"rank": 1.5}, "not a column"),
        ({"criteria": {"rank": "high"}}, '"max", "min"'),
        ({"criteria": ["rank"]}, "a dict"),
        ({"where": "year == 1"}, "a dict"),
        ({"duplicates": "first"}, '"drop", "best", "error"'),
        ({"format": "word"}, "not an option"),
        ({"format": "xlsx"}, "is text"),
        ({"encoding": "klingon"}, "not known"),
        ({"sheet": 0}, "not a workbook"),
        ({"relations": ["is_a"]}, "OBO"),
        ({"header": -1}, "whole number"),
    ],
)
def test_bad_options(options, message):
    assert message in refusal(TABLE, **options)


@pytest.mark.slow
def test_damage_of_any_kind_gives_an_order_or_an_input_error():
    chance = random.Random(0)
    files = [*test_tables.WAYS.values(), *test_hierarchies.WAYS.values()]
    files += [test_hierarchies.OBO, test_many.VOTES, json.dumps({"x": 1, "y": 2})]
    read_some = 0
    for content in files * 3:
        data = bytearray(content.encode() if isinstance(content, str) else content)
        at = chance.randrange(len(data))
        data[at : at + chance.choice([0, 1, 9, 9999])] = chance.choice(
            [b"", b'"', b",", b"\n", b"\xff"]
        )
        with (
            warnings.catch_warnings(action="ignore", category=ps.PosimWarning),
            contextlib.suppress(ps.InputError),
        ):
            read_some += len(read(bytes(data))) > 0
    assert read_some > len(files)


@pytest.mark.parametrize("keyword", ["var", "let", "const"])
def test_json_that_a_script_assigns_is_recognised(keyword):
    records = [{"name": "Elm", "rank": 2}, {"name": "Oak", "rank": 1}]
    assert tiers(read(f"{keyword} trees = {json.dumps(records)};")) == "Oak > Elm"


def test_an_archive_in_an_archive_is_refused_with_the_remedy():
    def zipped(files):
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            for name, content in files.items():
                archive.writestr(name, content)
        return packed.getvalue()

    outer = zipped({"old.zip": zipped({"a.csv": TABLE, "b.csv": TABLE}), "new.csv": TABLE})
    assert '"old.zip" is an archive too. Unpack it' in refusal(outer, sheet="old.zip")
