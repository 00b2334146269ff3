"""Markdown and HTML tables."""

import pytest

import posim_nb as ps
from tests.readers.formats.cases import CASES
from tests.readers.formats.test_cases import survives
from tests.readers.reading import case, links, notes, read, refusal, tiers

README = """# Results

Some prose, with a | bar.

```
| not | this |
|---|---|
| 1 | Yew |
```

## The *main* board

| Rank | Model | Score |
|:-:|:--|--:|
| :1st_place_medal: | [**Oak**](https://x.invalid/a_(b)) <sup>[1]</sup> | **91** |
| 2[^a] | `snake_case_7` ![](new.png) | _88_ |

| 3 | A \\| B &amp; C<br>4* | 80<sup>†</sup> |

[^a]: A footnote.
"""
PAGE = """<!DOCTYPE html><title>x</title><script>"<table>"</script>
<table><tr><td>Menu<td>
  <h2>Ignored</h2>
  <TABLE><caption>Trees</caption>
  <thead><tr><th rowspan=2>Rank<th rowspan=2>Name<th colspan=2>Height
  <tr><th>2030<th>2031</thead>
  <tr><td><img alt="1"><th><span style="display:none">0007</span><a href=x>Oak</a>
  <td>9<td>2×10<sup>3</sup>
  <tr><td rowspan=2>2<sup>nd</sup><td>Elm<sup><a>[b]</a></sup><td>7<td>5
  <tr style="display:none"><td>A<sup>2</sup>sh<!-- c --><td>8<td>6
  </TABLE>
</table>
"""


def test_markup_is_no_part_of_a_cell():
    assert tiers(read(README)) == "Oak > snake_case_7 > A | B & C 4*"
    assert tiers(read(README, score="Score")) == tiers(read(README))


def test_elsewhere_a_name_keeps_its_marks():
    assert tiers(read("Rank|Name\n1|**Oak**\n2|<b>Elm</b>\n")) == "**Oak** > <b>Elm</b>"


def test_tables_are_sheets_named_by_their_headings():
    path = CASES / "rankings/two-tables.md"
    assert list(ps.read_all(path)) == ["Text", "Images"]
    assert tiers(ps.read(path, sheet=1)) == "Yew > Fir > Box"
    assert 'sheet="Text"' in refusal(path.read_text())
    twice = path.read_text().replace("## Images", "")
    assert tiers(read(twice, sheet="Text (2)")) == "Yew > Fir > Box"
    assert tiers(read(README, sheet="The main board")).startswith("Oak")


def test_what_markdown_would_drop_is_named():
    with pytest.warns(ps.PosimWarning, match="past the header's last in 1 row"):
        read("|Rank|Name|\n|-|-|\n|1|Oak|\n|2|Elm|Ash|\n")
    with pytest.warns(ps.PosimWarning, match="1 row that no table holds"):
        read("|Rank|Name|\n|-|-|\n|1|Oak|\n|2|Elm|\n\nAnd:\n\n|3|Ash|\n")


def test_a_table_in_html_inside_markdown():
    text = "# Board\n\n" + (CASES / "rankings/table.html").read_text()[12:-15]
    assert tiers(read(text)) == "Oak > Elm > Ash"


def test_spans_and_what_is_hidden():
    assert tiers(read(PAGE)) == "Oak > A2sh = Elm"
    assert tiers(read(PAGE, sheet="Trees", score="Height 2031")) == "Oak > A2sh > Elm"


def test_a_page_that_is_cut_off_or_holds_no_table():
    with pytest.warns(ps.PosimWarning, match="truncated"):
        read(PAGE[: PAGE.index("</TABLE>")])
    assert "no table" in refusal("<html><body><h1>404</h1></body></html>")


def test_a_page_saved_as_a_workbook_in_its_own_encoding(tmp_path):
    text = '<html><meta charset="windows-1251">'
    text += "<table><tr><td>Rank<td>Name<tr><td>1<td>Дуб<tr><td>2<td>Elm</table>"
    (tmp_path / "x.xls").write_bytes(text.encode("cp1251"))
    order = ps.read(tmp_path / "x.xls")
    assert (tiers(order), "UTF-8" in notes(order)) == ("Дуб > Elm", False)


def test_limits():
    assert "nested more than" in refusal("<html>" + "<div>" * 5000 + PAGE)
    row = "<tr><td colspan=9999 rowspan=9999>x"
    assert "more cells than the limit" in refusal(f"<table>{row * 2000}</table>")


@pytest.mark.slow
@pytest.mark.parametrize("text", [README, PAGE], ids=["Markdown", "HTML"])
def test_mutations(text):
    assert survives(text.encode(), {}, 50)


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("rowspan-head.html", {}, "Oak > Elm > Ash"),
        ("colspan.html", {"rank": "2031 rank"}, "Oak > Ash > Elm"),
        ("sortclass.html", {}, "Oak > Elm > Ash"),
        ("hiddendiv.html", {}, "Oak > Elm > Ash"),
        ("subscript.md", {}, "Ash > Elm > Oak"),
    ],
)
def test_cases(name, options, expected):
    assert tiers(ps.read(case(f"cells/{name}"), **options)) == expected


def test_a_span_of_zero_rows_ends_with_its_group():
    order = ps.read(case("cells/rowspan0.html"), levels=["Group", "Name"])
    assert links(order) == {
        ("Trees", "Oak"),
        ("Trees", "Elm"),
        ("Herbs", "Mint"),
        ("Herbs", "Dill"),
    }


@pytest.mark.parametrize(
    ("style", "cell", "value"),
    [
        ("", "71<br>200", 71),
        ("", "<p>71</p><p>-2</p>", 71),
        ("", "71<sup>a</sup>2", 71),
        ("", "71<sub>±0.3</sub>", 71),
        ("", "71<sub>+2.1</sub>", 71),
        ("", "10<sup>−2</sup>", 0.01),
        ("", "<s>65</s> 71", 71),
        ("", "<del>71</del>", 71),
        ("", '71<span style="vertical-align:super">2</span>', 71),
        ("", '<span class="sortkey">009</span>71', 71),
        ("", '<span class="sr-only">3</span>71', 71),
        ("", '<span class="d-none d-md-inline">71</span>', 71),
        ("", '<font style="font-size:0px">3</font>71', 71),
        ("", "<table><tr><td>71</table>", 71),
        ("i {position:absolute; left:-9999px}", "<i>3</i>71", 71),
        ("i {color:transparent}", "<i>3</i>71", 71),
        ("i {color:transparent; -webkit-background-clip:text}", "<i>71</i>", 71),
        ("i {opacity:0; animation:fade 1s forwards}", "<i>71</i>", 71),
        ("i {display:block}", "71<i>200</i>", 71),
        ("i {display:none} td i {display:inline}", "7<i>1</i>", 71),
        ("i {display:none !important}", '71<i style="display:inline">2</i>', 71),
        ("i {display:none}", '7<i style="display:inline">1</i>', 71),
        ("i::after {display:none} i:no-such {display:none}", "7<i>1</i>", 71),
        ("@media (max-width: 400px) {i {display:none}}", "7<i>1</i>", 71),
        ("@media screen {[data-k] {display:none}}", "<i data-k>2</i>71", 71),
    ],
)
def test_a_number_is_the_one_that_shows(style, cell, value):
    rows = f"<tr><th>Name<th>Score<tr><td>Oak<td>{cell}<tr><td>Elm<td>80"
    order = read(f"<html><style>{style}</style><table>{rows}</table>", item="Name", score="Score")
    assert order.details.values.tolist() == [value, 80]


def test_subscripts_keep_names_apart():
    text = (
        "|Rank|Name|\n|-|-|\n|1|Net-4<sub>06</sub>|\n|2|Net-4<sub>03</sub>|\n|3|CO<sub>2</sub>|\n"
    )
    assert tiers(read(text)) == "Net-4 (06) > Net-4 (03) > CO2"


def test_a_hidden_column_is_read_only_by_name():
    rows = "<tr><th hidden>Rank<th>Name<th>Score"
    rows += "<tr><td hidden>2<td>Oak<td>9<tr><td hidden>1<td>Elm<td>8"
    order = read(f"<table>{rows}</table>")
    assert tiers(order) == "Oak > Elm"
    assert 'the page hides: "Rank"' in notes(order)
    assert tiers(read(f"<table>{rows}</table>", rank="Rank")) == "Elm > Oak"


def test_an_empty_row_takes_its_part_of_a_span_and_the_foot_comes_last():
    head = "<thead><tr><th>Rank<th>Name</thead><tfoot><tr><td colspan=2>Source: a survey</tfoot>"
    body = "<tbody><tr><td rowspan=2>1<td rowspan=2>Oak<tr></tr><tr><td>2<td>Elm</tbody>"
    order = read(f"<table>{head}{body}</table>")
    assert tiers(order) == "Oak > Elm"
    assert "Skipped the footer" in notes(order)
