"""The saved page, opened from disk with the network blocked: all that needs no kernel."""

import json

import numpy as np
import pytest
from playwright.sync_api import expect

import posim_nb as ps
from posim_nb.comparison.result import findings
from posim_nb.widgets.side_by_side.outline import Folds
from posim_nb.widgets.side_by_side.scene import Scene
from tests.browser.canvas import Canvas
from tests.browser.side_by_side.parts import listed
from tests.widgets.examples import KINDS, NASTY, grades, jump, random_pair, revised, shops

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")


def test_the_page_has_the_scores_coverage_notes_and_changes(show):
    result = ps.compare(*shops())
    root = show(result, selected="Rugs")
    expect(root.locator('[data-score="ami"]')).to_have_text(f"{result.ami:.3f}")
    expect(root).to_contain_text("1 only in old")
    *told, advice = result.notes
    advice = advice.replace("suggestions()", "The button beside the scores")
    expect(root.locator(".posim-notes li")).to_have_text([*told, advice])
    expect(listed(root)).to_have_text(["Tools", "Kites", "Rugs"])
    expect(root.locator(".posim-details")).to_contain_text("On one side only")


def test_hover_marks_the_item_its_ancestors_and_its_down_set_on_both_sides(show):
    root = show(*shops(), selected="Spades")
    canvas = Canvas(root)
    canvas.click("Seeds")
    rows = [canvas.find("Spades", side) for side in (0, 1)]
    before = [canvas.pixel(row.x + 200, row.y) for row in rows]
    canvas.hover("Tools", side=1)
    expect(root).to_have_attribute("data-hovered", "Tools")
    expect(root.get_by_role("tooltip")).to_contain_text("moved from under Garden")
    bold = [{w.name for w in canvas.words() if w.bold and w.side == side} for side in (0, 1)]
    assert bold == [
        {"old", "Shop", "Garden", "Tools", "Seeds"},
        {"new", "Shop", "Kitchen", "Tools", "Seeds"},
    ]
    assert all(canvas.pixel(r.x + 200, r.y) != was for r, was in zip(rows, before, strict=True))


def test_folding_acts_on_both_sides(show):
    root = show(*shops())
    canvas = Canvas(root)
    assert canvas.find("2 below", 0).y < canvas.find("Books").y
    for is_open in (True, False):
        canvas.click("Books", side=int(is_open), before=11)
        assert ["Atlases" in canvas.names(side) for side in (0, 1)] == [is_open, is_open]
    root.get_by_label("Unfold").select_option("everything")
    assert set(shops()[1].items) <= set(canvas.names(1))
    root.get_by_label("Unfold").select_option("nothing")
    assert "Garden" not in canvas.names(0)
    canvas.element.focus()
    for key in ("ArrowDown", "ArrowRight"):
        root.page.keyboard.press(key)
    assert "Garden" in canvas.names(0)


@pytest.mark.parametrize("kind", ["tree", "dag"])
def test_the_browser_opens_with_the_rows_that_python_draws_in_a_figure(show, kind):
    result = ps.compare(*random_pair(kind, kind, n=80))
    scene, words = Scene(result), Canvas(show(result)).words()
    outline = scene.picture("list")
    drawn = [w for w in words if w.name in scene.labels]
    heights = sorted({w.y for w in words if w.y > 28})
    for side, rows in enumerate(Folds(outline).rows()):
        item = outline.sides[side].item
        expected = [(scene.label(item[row.entry]), row.slot) for row in rows if not row.rest]
        assert [(w.name, heights.index(w.y)) for w in drawn if w.side == side] == expected


@pytest.mark.parametrize("view", ["list", "diagram"])
@pytest.mark.parametrize(
    ("pair", "query", "name"),
    [(ps.datasets.subdivisions, "sao paulo", "São Paulo"), (jump, "item 257", "Item 257")],
)
def test_search_brings_an_item_into_view(show, pair, query, name, view):
    root = show(*pair(), view=view)
    canvas = Canvas(root)
    assert name not in canvas.names(0)
    root.get_by_label("Search").fill(query)
    root.get_by_label("Search").press("Enter")
    assert all(canvas.find(name, side).bold for side in (0, 1))
    root.get_by_label("Search").fill("no such thing")
    expect(root.get_by_role("status")).to_have_text("No item has such a name.")


def test_zoom_pan_and_fit(show):
    root = show(*jump())
    canvas = Canvas(root)
    whole = canvas.names(0)
    canvas.hover("Item 200")
    root.page.keyboard.down("Control")
    for _ in range(9):
        root.page.mouse.wheel(0, -100)
    root.page.keyboard.up("Control")
    assert {"Item 199", "Item 200", "Item 201"} <= set(canvas.names(0))

    start, box = canvas.find("Item 200").y, canvas.element.bounding_box()
    root.page.mouse.move(box["x"] + 400, box["y"] + 300)
    root.page.mouse.down()
    root.page.mouse.move(box["x"] + 400, box["y"] + 240, steps=3)
    root.page.mouse.up()
    assert canvas.find("Item 200").y == pytest.approx(start - 60, abs=1)
    assert root.get_attribute("data-selected") is None
    root.get_by_role("button", name="Fit", exact=True).click()
    assert canvas.names(0) == whole


def test_bands_and_flows_open_to_list_their_items(show):
    root = show(*grades())
    canvas = Canvas(root)
    canvas.click("20")
    expect(listed(root)).to_have_text([f"J{i}" for i in range(60, 80)])
    canvas.click("(40)", side=1)
    expect(listed(root)).to_have_text([f"J{i}" for i in range(80, 120)])
    root.get_by_label("What to list").select_option(label="C to A (1)")
    expect(listed(root)).to_have_text(["J150"])


@pytest.mark.parametrize(
    ("kind_a", "kind_b", "policy"),
    [(a, b, "common") for a, b in zip(KINDS, np.roll(KINDS, 1), strict=True)]
    + [("tree", "bucket", "bottom"), ("dag", "total", "union")],
)
def test_details_agree_with_the_down_sets(show, kind_a, kind_b, policy):
    result = ps.compare(*random_pair(kind_a, kind_b), items=policy)
    root = show(result, view="diagram")
    for item, loss in result.by_item().select("item", "loss").rows()[::7]:
        root.get_by_label("Search").fill(item)
        root.get_by_label("Search").press("Enter")
        a, b = findings(result).pair.a.down_set(item), findings(result).pair.b.down_set(item)
        counts = [len(a & b), len(a - b), len(b - a), result.n - len(a | b)]
        expect(root.locator("[data-cell]")).to_have_text(list(map(str, counts)))
        share = float(root.locator('[data-detail="loss"]').inner_text().strip("under %"))
        assert share == pytest.approx(100 * loss / (1 - result.nmi), rel=0.05, abs=0.01)
        for words, expected in (("gained below", b - a), ("lost below", a - b)):
            links = root.locator(f'[data-detail="{words}"] button')
            if len(expected) > 2:
                links.last.click()
            assert set((listed(root) if len(expected) > 2 else links).all_inner_texts()) == expected


def test_names_stay_text_and_a_shortened_one_is_whole_in_its_tooltip(show):
    a = ps.Order.from_sequence([*NASTY, "<i>gone</i>"], name="</title><i>a</i>")
    root = show(a, [NASTY[1], NASTY[0], *NASTY[2:]], selected=NASTY[1])
    canvas = Canvas(root)
    assert NASTY[0] in canvas.names(0)
    canvas.hover(next(name for name in canvas.names(0) if name.startswith("漢字")))
    expect(root.get_by_role("tooltip").locator("b")).to_have_text(NASTY[3])
    expect(root.locator(".posim-details header b")).to_have_text(NASTY[1])
    assert root.page.title() == "</title><i>a</i> vs b"
    assert root.page.evaluate("window.broken") is None
    expect(root.page.locator("i")).to_have_count(0)


def test_equal_orders_say_so(show):
    root = show(shops()[0], shops()[0], dark=True)
    expect(root).to_contain_text("are equal")
    expect(root).to_have_attribute("data-dark", "")
    assert "Garden" in Canvas(root).names(1)


def test_past_the_limit_it_says_why_there_is_no_picture(show):
    ranks = np.arange(200_001)
    root = show(ps.Order.from_ranks(ranks), ps.Order.from_ranks(np.roll(ranks, 1)))
    expect(root).to_contain_text("200,001 items are more than the 200,000")
    expect(root.locator("canvas")).to_be_hidden()
    listed(root).first.click()
    expect(root.locator('[data-cell="only-a"]')).to_have_text("200,000")


def test_the_picture_as_it_is_can_be_downloaded(show):
    root = show(*shops())
    with root.page.expect_download() as download:
        root.get_by_role("button", name="Save PNG").click()
    assert download.value.path().read_bytes().startswith(b"\x89PNG")


def assert_readable(root, result):
    """The biggest change is named on each side that has it, and no two words touch."""
    canvas, scene = Canvas(root), Scene(result)
    first = scene.changes.listed[0]
    expect(root.locator(".posim-changes button").first).to_have_attribute("data-item", str(first))
    for side, own in enumerate(scene.sides):
        order, x = own.order, own.source[first]
        starts = [w.name.split("…")[0] for w in canvas.words() if w.side == side]
        assert x < 0 or any(len(start) > 4 and order.label(x).startswith(start) for start in starts)
    assert not canvas.overlaps()
    assert root.page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.parametrize("width", [600, 1300])
def test_the_shipped_data_opens_readable(show, width):
    journals = ps.datasets.journals()
    rankings = [ps.read(journals, item="title", score=c) for c in ("citations", "subscriptions")]
    for pair in (rankings, ps.datasets.subdivisions()):
        result = ps.compare(*pair)
        assert_readable(show(result, width=width), result)


def test_real_files_open_readable(show, shared):
    for pair in json.loads((shared / "reference" / "real.json").read_text(encoding="utf-8")):
        sides = [ps.read(shared / "data" / pair[s].pop("file"), **pair[s]) for s in "ab"]
        result = ps.compare(*sides)
        assert_readable(root := show(result), result)
        root.page.close()


def test_each_kind_of_change_can_be_listed_alone(show):
    root = show(*revised(), view="list")
    chooser, entries = root.get_by_label("What to list"), root.locator(".posim-changes li")
    chooser.select_option(label="Removed (4 items in 1 branch)")
    expect(listed(root)).to_have_text(["Minerals"])
    chooser.select_option(label="Renamed (2)")
    expect(entries).to_have_text(["≈Fungusrenamed to Fungi", "≈Dogsrenamed to Hounds"])
    entries.first.click()
    expect(root.locator(".posim-details")).to_contain_text("to under All; renamed to Fungi")
    root.get_by_label("Unfold").select_option("everything")
    assert "− Nephrite" in [word.text for word in Canvas(root).words()]


def test_events_lead_the_list_and_unfold_into_their_items(show):
    root = show(*ps.datasets.subdivisions())
    events = ["Latvia", "Russian Federation", "Lithuania", "Guatemala", "Nepal"]
    assert listed(root).all_inner_texts()[:5] == events
    guatemala = root.get_by_role("button", name="Guatemala 22 recoded")
    guatemala.click()
    expect(root.locator(".posim-inner")).to_have_count(22)
    assert listed(root).nth(26).inner_text() == "Nepal"
    root.page.keyboard.press("ArrowDown")
    expect(root).to_have_attribute("data-selected", "Alta Verapaz")
    guatemala.press("Enter")
    expect(root.locator(".posim-inner")).to_have_count(0)
    root.get_by_label("Search").fill("FR-75C")
    expect(listed(root)).to_have_text(["Paris"])
