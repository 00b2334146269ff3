"""Markdown and HTML tables."""

import pytest

import posim_nb as ps
from tests.readers.formats.cases import CASES
from tests.readers.formats.test_cases import survives
from tests.readers.reading import notes, read, refusal, tiers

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
