"""Nothing falls through, and workbooks, encodings and ballots as their makers write them."""

import bz2
import datetime as dt
import io
import pickle
import zipfile
from contextlib import suppress

import pytest
import xlsxwriter

import posim_nb as ps
from posim_nb.readers.formats.known import FORMATS
from posim_nb.readers.sources.origin import Origin
from posim_nb.readers.sources.source import load
from tests.readers.formats.cases import CASES
from tests.readers.reading import read, refusal, tiers, workbook


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ((CASES / "hierarchies/tree.opml").read_text(), "OPML"),
        ('<?xml version="1.0"?>\n<ClaML><Class code="A"/></ClaML>', "XML with the root <ClaML>"),
        ("<rows><row>a,1</row>\n<row>b,2</row></rows>", "XML with the root <rows>"),
        ('<Ontology xmlns="http://www.w3.org/2002/07/owl#"></Ontology>', "OWL in its own XML"),
        ("Prefix(:=<x:>)\nOntology(\nSubClassOf(:a :b))", "functional syntax"),
        ("Prefix: : <x:>\nClass: a\n  SubClassOf: b\n", "Manchester"),
        ("graph TD\n  a --> b\n", "Mermaid"),
        ("*Vertices 2\n1 a\n2 b\n*Arcs\n1 2\n", "Pajek"),
        ("\\begin{tabular}{ll}\n1 & Oak \\\\\n", "LaTeX"),
        (b"%PDF-1.7\n", "PDF"),
        (pickle.dumps({"Oak": 1}, 4), "pickle"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_what_is_not_read_is_named(content, name):
    assert name in refusal(content)


@pytest.mark.parametrize("format", FORMATS, ids=lambda format: format.name)
def test_a_sign_is_shown_by_every_file_that_its_format_recognises(format):
    assert callable(format.function("parse"))
    recognises = format.function("is", format.sign)
    for path in sorted(CASES.glob("*/*")):
        source = load(path, Origin.of(path), None)
        with suppress(ps.InputError):  # it is not text
            assert source.data and (format.sign(source) or not recognises(source)), path


def test_a_word_document_is_named():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("word/document.xml", "")
        archive.writestr("[Content_Types].xml", "")
    assert "Word" in refusal(file.getvalue())


@pytest.mark.parametrize("first", ["graph", "(a, b)", "<unk>", "<b>Oak</b>", "BZh9", "base <1"])
def test_a_table_may_begin_as_another_format_does(first):
    order = read(f"{first}\t1\nElm\t2\nAsh\t3\n", item=0, rank=1, header=False)
    assert order.items == (first, "Elm", "Ash")


@pytest.mark.parametrize("level", range(1, 10))
def test_bzip2(level):
    assert tiers(read(bz2.compress(b"rank,name\n1,Oak\n2,Elm\n", level))) == "Oak > Elm"


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("gbk", "北京大学 清华大学 复旦大学"),
        ("gbk", "北京 上海"),
        ("gbk", "张伟 王芳 李娜 刘洋 陈静"),
        ("big5", "臺灣大學 清華大學 成功大學"),
        ("cp949", "서울대학교 연세대학교 고려대학교"),
        ("cp932", "東京大学 京都大学 さくら大学"),
        ("cp1251", "Москва Новосибирск Екатеринбург Казань"),
    ],
)
def test_short_lists_in_legacy_encodings(encoding, names):
    text = "rank,name\n" + "".join(f"{n},{name}\n" for n, name in enumerate(names.split(), 1))
    with pytest.warns(ps.PosimWarning, match="not UTF-8"):
        assert read(text.encode(encoding)).items == tuple(names.split())


def test_preflib_categories():
    names = "".join(f"# ALTERNATIVE NAME {n}: {name}\n" for n, name in enumerate("abcd", 1))
    text = f"# DATA TYPE: cat\n# NUMBER VOTERS: 3\n{names}2: 3, {{}}, {{1, 2}}\n1: {{}},{{4,1}},2\n"
    orders = ps.read_all(io.StringIO(text))
    assert list(map(tiers, orders.values())) == ["c > a = b", "c > a = b", "a = d > b"]


def book(rows, style=None, chart=False):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as made:
        tab = made.add_chartsheet("Chart & more") if chart else None
        sheet = made.add_worksheet("Data")
        for at, (name, value) in enumerate([("Name", "Value"), *rows]):
            sheet.write(at, 0, name)
            if str(value).startswith("#"):
                sheet.write_formula(at, 1, "=1/0", None, "#DIV/0!")
            else:
                sheet.write(at, 1, value, style and made.add_format({"num_format": style}))
        if tab:
            drawn = made.add_chart({"type": "bar"})
            drawn.add_series({"values": "=Data!$B$2:$B$3"})
            tab.set_chart(drawn)
    return file.getvalue()


def test_a_chart_sheet_is_passed_over_without_a_word(capfd):
    data = book([("Oak", 1), ("Elm", 2)], chart=True)
    assert tiers(read(data, rank="Value")) == "Oak > Elm"
    assert "is a chart" in refusal(data, sheet=0)
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize("error", [b"#SPILL!", b"#CALC!", b"#GETTING_DATA"])
def test_a_new_kind_of_error_costs_only_its_cell(error):
    data, mended = book([("Oak", 1), ("Yew", "#"), ("Elm", 2)]), io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(mended, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"#DIV/0!", error))
    order = read(mended.getvalue(), rank="Value")
    assert (tiers(order), order.details.unranked) == ("Oak > Elm", ("Yew",))


def test_stored_numbers_are_not_guessed_at_beside_text():
    rows = [["Name", "Value"], ["Oak", 1.125], ["Elm", "1,5"], ["Ash", "1.200"], ["Yew", 3]]
    assert tiers(read(workbook(S=rows), score="Value")) == "Ash > Yew > Elm > Oak"


def test_durations_past_a_day_and_below_a_second():
    times = {"Oak": 25 * 3600, "Elm": 59.5, "Ash": 59.25, "Yew": 7200}
    data = book([(name, dt.timedelta(seconds=s)) for name, s in times.items()], "[h]:mm:ss.00")
    assert tiers(read(data, rank="Value")) == "Ash > Elm > Yew > Oak"
