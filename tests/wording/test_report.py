"""The long form, as Markdown and as text, and the paragraph of methods."""

import html
import re

import mistune
import polars as pl
import pytest

import posim_nb as ps
from posim_nb.wording.markdown import escaped
from tests.wording.examples import listed

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
RENDER = mistune.create_markdown(escape=False, plugins=["table", "strikethrough", "url", "math"])
NAMES = [
    *("<script>x</script>", "![x](y)", "a|b", "**A***", "_x_", "`x`", "# x", "1. x", "- x", "+"),
    *(
        "$a$ $b$",
        "~~x~~",
        "&amp;",
        "back\\",
        "https://example.org/a_b",
        "@oak",
        "#12",
        "> x",
        "---",
    ),
]


@pytest.mark.parametrize("name", NAMES)
def test_a_name_stays_text_in_markdown(name):
    shown = re.sub(r"</?code>", "", RENDER(escaped(name))).strip()
    assert re.fullmatch(r"<p>[^<]*</p>", shown)
    assert html.unescape(shown[3:-4]) == name


def test_no_name_adds_markup_to_a_report():
    result = ps.compare(listed(NAMES, "<i>|[a](b)"), listed([*NAMES[9:], *NAMES[:8]], "*b*"))
    tags = set(re.findall(r"<(\w+)", RENDER(result.report())))
    table = {"table", "thead", "tbody", "tr", "th", "td"}
    assert tags <= {"p", "strong", "h2", "ul", "li", "code", "blockquote", *table}


def test_the_report_has_every_note_and_the_events_with_their_items():
    result = ps.compare(*ps.datasets.subdivisions())
    text = result.report(format="text")
    assert all(note in text for note in result.notes)
    assert "Guatemala: 22 recoded\n  - Alta Verapaz: recoded from GT-AV to GT-16\n" in text
    assert len(result.report()) < 65_000  # the most that a pull request's description holds


def test_a_report_of_few_changes_lists_each_once():
    result = ps.compare(*(ps.Order.from_edges(x) for x in TREES))
    text = result.report(format="text")
    for label, told in result.changes().select("label", "text").rows():
        assert text.count(f"- {label}: {told}") == 1


TREES = (
    [("top", "p"), ("top", "q"), ("q", "gone"), *(("p", f"x{k}") for k in range(30))],
    [("top", "p"), ("top", "q"), *(("pq"[k < 15], f"x{k}") for k in range(30))],
)


def test_an_unknown_format_is_refused():
    with pytest.raises(ps.InputError, match="markdown"):
        ps.compare(list("ab"), list("ab")).report(format="html")


def test_the_methods_say_what_was_read_paired_and_scored():
    result = ps.compare(listed("abcdef", "old"), listed("bAcde", "new"))
    text = result.methods()
    assert "\n" not in text
    for fact in (
        "old (read as a ranking; 6 items)",
        "4 by name and 1 by loose spelling",
        "(1 in old and 0 in new) were left out",
        f"was {result.ami:.3f}",
        f"tau-b was {result.tau:.3f}",
        f"was {result.rbo():.3f}",
        f"posim_nb {ps.__version__}",
        "arXiv:1601.05922",
    ):
        assert fact in text


def test_methods_keep_the_brackets_of_a_column_name():
    table = pl.DataFrame({"Name": list("pqrs"), "Score (2031)": [3, 2, 1, None]})
    told = ps.compare(ps.read(table, score="Score (2031)"), list("qpr")).methods()
    assert "read as Name by Score (2031), with 1 row unranked;" in told
