"""The list, the legend and the figure say what the summary and the table say."""

import re
from collections import Counter
from pathlib import Path

import pytest

import posim_nb as ps
from posim_nb.cli.voice import SHELL
from posim_nb.widgets.side_by_side import scene
from posim_nb.widgets.side_by_side.figure import figure
from posim_nb.widgets.side_by_side.scene import Scene
from tests.widgets.examples import KINDS, grades, misspelt, podium, random_pair, revised

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")

CASES = Path(__file__).parents[2] / "cases" / "words"


def legend(*orders):
    return [key.text for key in Scene(ps.compare(*orders)).colourings["change"].legend]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("items", ["common", "union"])
def test_every_row_of_the_table_is_in_the_view_with_a_sign_and_a_key(kind, items):
    result = ps.compare(*random_pair(kind, kind), items=items)
    shown, table = Scene(result), result.changes()
    texts = [re.sub(r"^a branch of \d+ items, ", "", text) for text in shown.changes.text]
    rows = zip(map(shown.item, shown.changes.item), texts, strict=True)
    assert Counter(rows) == Counter(table.select("item", "text").rows())
    assert all(shown.sign(item) for item in shown.changes.item)
    for colouring in shown.colourings.values():
        # A key shows every other step of its ramp.
        keyed = {
            t
            for key in colouring.legend
            if key.tones
            for t in range(key.tones[0], key.tones[-1] + 1)
        }
        assert set(colouring.tone) <= keyed


def test_a_branch_that_went_is_one_entry_with_its_size():
    result = ps.compare(*revised())
    shown = Scene(result)
    assert [shown.label(item) for item in shown.changes.listed].count("Jade") == 0
    assert f"Minerals: {shown.changes.text[0]}" in result.report()
    assert "branch of 4 items" in shown.changes.text[0]


def test_the_legend_counts_as_the_headline_does():
    counts = ["→ moved (1)", "↳ regrouped (1)", "≈ renamed (2)", "− removed (4)", "+ added (1)"]
    assert legend(*revised())[:5] == counts
    shown = Scene(ps.compare(*revised()))
    assert "1 moved, 1 regrouped, 2 renamed, 4 removed and 1 added" in shown.words.besides
    drawn = figure(shown, view="list", color_by="change", selected=-1)
    assert all(f">{key}<" in drawn for key in counts)


def test_what_a_file_says_of_successors_has_keys_of_its_own():
    result = ps.compare(*(ps.read(CASES / f"merge-{side}.obo") for side in "ab"))
    fates = Counter(result.changes()["fate"].drop_nulls())
    keys = [key.text for key in Scene(result).colourings["change"].legend]
    assert {f"» merged ({fates['merged']})", f"× obsoleted ({fates['obsoleted']})"} <= set(keys)


def test_only_editions_rise_and_fall():
    assert legend(*podium())[0] == "▲ rose"
    assert legend(*misspelt())[0] in ("▲ higher in west", "▼ lower in west")
    assert {"same grade (159)"} < set(legend(*grades()))


def test_the_commands_page_advises_in_its_own_terms(monkeypatch):
    monkeypatch.setattr(scene, "MAX_ITEMS", 100)
    monkeypatch.setattr(scene, "MAX_CHANGES", 5)
    shown = Scene(ps.compare(*grades()), SHELL)
    assert "--changes FILE" in shown.changes.omitted
    assert "()" not in shown.refusal


def test_a_small_move_at_the_top_is_listed_before_a_great_one_in_the_tail():
    before = list(range(200))
    after = [2, 0, 1, *before[3:50], 190, *before[50:190], *before[191:]]
    shown = Scene(ps.compare(*map(ps.Order.from_sequence, (before, after))))
    assert [shown.item(item) for item in shown.changes.listed] == [2, 190]
