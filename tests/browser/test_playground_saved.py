"""The Playground's saved file, opened from disk with no kernel and no network."""

import json
from contextlib import ExitStack
from itertools import pairwise, product

import numpy as np
import polars as pl
import pytest
from playwright.sync_api import expect

import posim_nb as ps
from posim_nb.experiments.perturb import MODES, SCHEMES
from posim_nb.widgets.playground import frames, shapes
from tests.browser.harness import open_file
from tests.browser.playground import (
    ODD_LINKS,
    SPY,
    button,
    click_item,
    expect_odd_names,
    expect_scores,
    select,
    written,
)

ORDERS = {
    "tree": ps.datasets.binary_tree(7),
    "dag": ps.datasets.random_dag(40, 70, roots=2),
    "total": ps.Order.from_sequence(range(5)),
    "bucket": ps.Order.from_ranks(np.arange(34) // 3),
    "interval": ps.Order.from_intervals({k: (k, k + k % 5) for k in range(16)}),
    "cycles": ps.Order.from_edges(
        [(0, 1), (1, 2), (2, 3), (3, 1), (3, 4), (0, 5), (5, 6), (6, 5), (6, 7)], cycles="keep"
    ),
    "flat": ps.Order.from_ranks([1, 1, 1]),
}
SHOP = ps.Order.from_paths(
    [
        *(("Automotive", leaf) for leaf in ("Auto Insurance", "Auto Parts")),
        *(("Music", "Jazz", leaf) for leaf in ("Bebop", "Swing")),
    ]
)
FRAMES = """async (settings) => {
  const read = (id) => JSON.parse(document.getElementById(id).textContent);
  const code = await import("data:text/javascript," + encodeURIComponent(read("posim-code")));
  const replay = await code.open(read("posim-state").recordings[0]);
  const plain = (_, value) => (ArrayBuffer.isView(value) ? [...value] : value);
  return JSON.stringify(settings.map((setting) => replay.frame(setting, 0)), plain);
}"""


@pytest.fixture
def saved(browser, tmp_path):
    """Save a Playground and open the file."""
    with ExitStack() as stack:

        def opened(playground, **window):
            playground.save(tmp_path / "page.html")
            tab = stack.enter_context(open_file(browser, tmp_path / "page.html", **window))
            stack.callback(tab.assert_clean)
            return tab.widget("playground")

        yield opened


def as_lists(sent):
    if not isinstance(sent, dict):
        return sent.tolist() if isinstance(sent, np.ndarray) else sent
    return {key: as_lists(value) for key, value in sent.items()}


@pytest.mark.parametrize("kind", ORDERS)
def test_the_browser_makes_the_frames_that_python_does(saved, kind):
    playground = ps.Playground(ORDERS[kind], seed=5)
    stage, n, rng = playground._stage, len(ORDERS[kind]), np.random.default_rng(0)
    modes = MODES[:1] if stage.no_rewiring else MODES
    settings = [
        frames.Setting(*each)
        for each in product(modes, SCHEMES, (0, 0.1, 0.333, 0.5, 1), (5, 6, 16))
    ]
    swaps = [rng.integers(n, size=(k, 2)).tolist() for k in range(8)]
    swaps.append([(k, n - 1 - k) for k in range(n // 2)])  # upside down
    settings += [frames.Setting("swap", "random", 0, 5, pairs) for pairs in swaps]

    made = saved(playground).page.evaluate(FRAMES, [each._asdict() for each in settings])
    for setting, theirs in zip(settings, json.loads(made), strict=True):
        ours = as_lists(frames.frame(stage, setting)[1])
        for key, precision in (("values", 1e-9), ("information", 1e-6), ("loss", 1e-6)):
            assert theirs[key] == pytest.approx(ours.pop(key), abs=precision), (key, setting)
        assert {key: theirs[key] for key in ours} == ours, setting


@pytest.mark.parametrize("order", [ps.datasets.binary_tree(4), ps.datasets.random_dag(15, 22)])
def test_the_browser_lays_out_a_rewired_order_as_the_still_does(saved, order):
    playground = ps.Playground(order, mode="rewire")
    root, stage = saved(playground), playground._stage
    root.page.evaluate(SPY)
    root.get_by_role("slider").fill("0.3")
    links = stage.rewired_links("random", 0, round(0.3 * len(stage.links[0])))
    shape, _ = shapes.of_links(links, ps.rewire(order, 0.3).structure.levels, stage.shape.across)
    places = written(root, 1)
    for axis, expected in (("x", shape.across), ("y", shape.layer)):
        drawn = [places[label][axis] for label in stage.labels]
        assert np.corrcoef(drawn, expected)[0, 1] > 0.99999


def test_the_page_opens_as_the_widget_stood(saved):
    playground = ps.Playground(mode="swap", fraction=0.333, seed=4, color_by="loss")
    playground.set_state({"_levels": 4, "_measure": "nmi"})
    playground.swaps, playground.selected = [(4, 6), (1, 9)], 2
    root, tree = saved(playground), ps.datasets.binary_tree(4)
    expect_scores(root, tree, ps.swap(ps.swap(tree, 4, 6), 1, 9))
    for name, value in {"Items": "4", "Chart": "nmi", "Colour": "loss", "Explain": "1"}.items():
        expect(select(root, name)).to_have_value(value)
    button(root, "Shuffle").click()
    expect_scores(root, tree, ps.shuffle(tree, 0.333, seed=4))


def test_swaps_seeds_sizes_schemes_and_play_work(saved):
    root, tree = saved(ps.Playground(), dark=True), ps.datasets.binary_tree(5)
    root.page.evaluate(SPY)
    button(root, "Swap").click()
    click_item(root, 0, 4)
    click_item(root, 1, 30)
    expect_scores(root, tree, ps.swap(tree, 4, 30))
    assert select(root, "Items").locator("option").all_inner_texts()[::5] == ["7", "255"]
    select(root, "Items").select_option(label="255")
    tree = ps.datasets.binary_tree(8)
    expect_scores(root, tree, tree)

    button(root, "Rewire").click()
    select(root, "Scheme").select_option("bottom-up")
    root.get_by_role("slider").fill("0.62")
    for seed in [*range(1, 12), 0]:
        button(root, "New seed").click()
        expect_scores(root, tree, ps.rewire(tree, 0.62, scheme="bottom-up", seed=seed))
    expect(root.locator(".posim-pg-marker circle")).to_be_visible()
    button(root, "Play").click()
    expect(root.get_by_role("slider")).not_to_have_value("0.62")


def test_the_movers_are_listed_and_explained(saved):
    swaps = [("Auto Insurance", "Bebop"), ("Music", "Automotive")]
    root = saved(ps.Playground(SHOP, mode="swap", swaps=swaps[:1]))
    movers, why = (root.get_by_role("region", name=name) for name in ("What moved", "Explanation"))
    lines = ["Auto Insurance: from Automotive to Jazz", "Bebop: from Jazz to Automotive"]
    expect(movers.get_by_role("listitem")).to_have_text(lines)
    button(root, lines[0]).press("Enter")
    expect(why).to_contain_text("Auto Insurance moved from Automotive to Jazz.")
    expect(why).to_contain_text("Nothing lies below it")
    root.page.keyboard.press("Enter")
    expect(button(root, lines[0])).to_be_focused()

    for name, item in zip(("First item", "Second item"), swaps[1], strict=True):
        select(root, name).select_option(label=item)
    button(root, "Swap them").click()
    expect(movers).to_contain_text("Music: to the place of Automotive, still at the top")
    expect(movers).to_contain_text("Bebop: from Jazz to Music")


def test_a_rewired_item_names_its_old_and_new_parent(saved):
    root, changed = saved(ps.Playground(SHOP, mode="rewire", fraction=1)), ps.rewire(SHOP, 1)
    old, new = ({y: x for x, y in each.to_networkx().edges} for each in (SHOP, changed))
    lines = {f"{item}: from {old[item]} to {new[item]}" for item in old if old[item] != new[item]}
    assert lines and set(root.get_by_role("listitem").all_inner_texts()) == lines


def test_large_ties_are_named_and_nothing_moves_within_one(saved):
    ranks = [*map(str, range(1, 41)), *["41–100"] * 60, *["101+"] * 300]
    order = ps.read(pl.DataFrame({"name": [f"u{k}" for k in range(400)], "rank": ranks}))
    root = saved(ps.Playground(order, scheme="bottom-up", swaps=[("u4", "u399")]))
    root.page.evaluate(SPY)
    root.get_by_role("slider").fill("0.5")
    expect(root).to_contain_text("200 of 400 items shuffled, 0 moved")
    expect(root).to_contain_text("changed places within a tie")
    assert {"1–40", "41–100", "101+"} <= set(written(root, 1))
    expect(button(root, "Rewire")).to_be_disabled()
    button(root, "Swap").click()
    expect(root).to_contain_text("u4: from rank 5 to 101+")
    expect(root.locator(".posim-pg-marker circle")).to_be_visible()


def test_the_chart_keeps_its_room_beside_an_explanation(saved):
    root = saved(ps.Playground(ps.datasets.random_dag(60, 64), mode="swap", selected=2))
    for width in (640, 660, 700, 740, 880, 900, 1100):
        root.page.set_viewport_size({"width": width + 16, "height": 720})
        plot = root.locator(".posim-pg-plot")
        expect(plot.locator("svg")).to_have_attribute(
            "width", str(plot.evaluate("e => e.clientWidth"))
        )
        box = plot.bounding_box()
        assert box["width"] > 200 and box["height"] > 120, width
        texts = [text.bounding_box() for text in plot.locator("text[text-anchor=middle]").all()]
        for left, right in pairwise(texts[:-2]):  # the last two are the titles
            assert left["x"] + left["width"] < right["x"]


def test_names_stay_as_typed(browser, tmp_path):
    order, path = ps.Order.from_edges(ODD_LINKS, name="</title><i>"), tmp_path / "odd.html"
    ps.Playground(order, mode="swap").save(path)
    with open_file(browser, path, width=616) as tab:
        root = tab.widget("playground")
        tab.page.evaluate(SPY)
        expect(tab.page).to_have_title("Playground: </title><i>")
        expect_odd_names(root)
        tab.assert_clean()


def test_the_page_is_usable_on_a_phone(browser, tmp_path):
    order, path = ps.read(ps.datasets.journals(), item="title", score="price"), tmp_path / "p.html"
    ps.Playground(order, selected="Econometrica").save(path)
    with open_file(browser, path, width=390, height=750) as tab:
        root = tab.widget("playground")
        slider = root.get_by_role("slider")
        slider.fill("0.25")
        expect_scores(root, order, ps.shuffle(order, 0.25), emi=False)
        assert tab.page.evaluate("document.documentElement.scrollWidth") <= 390
        assert slider.bounding_box()["width"] > 180
        for part in (slider, *root.locator("canvas, [data-score]").all()):
            expect(part).to_be_in_viewport(ratio=1)
        for part in root.locator("canvas, .posim-pg-plot > svg").all():
            assert part.bounding_box()["width"] > 320
        tab.assert_clean()
