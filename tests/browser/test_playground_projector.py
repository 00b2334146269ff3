"""The Playground at 1280 × 720: what is in sight, what is named, and its chart."""

import math

import pytest
from playwright.sync_api import expect

import posim_nb as ps
from tests.browser.playground import (
    button,
    expect_scores,
    open_playgrounds,
    select,
    shower,
    written,
)

TREE = ps.datasets.binary_tree(5)
PARTS = "canvas, input[type=range], [data-score], .posim-pg-plot > svg, [data-cell], [data-item]"


@pytest.fixture(scope="module")
def notebook(lab):
    yield from open_playgrounds(lab, width=1280, height=720)


@pytest.fixture
def show(notebook):
    yield shower(notebook)
    notebook.assert_clean()


def finished(root):
    expect(root.locator("[data-done]")).to_be_attached(timeout=60_000)
    return root


def centre(mark):
    box = mark.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def point(root, scheme, percent):
    return centre(root.locator(f'[data-series="{scheme}"] g path').nth(percent // 5))


@pytest.mark.parametrize("sidebar", ["expandLeft", "collapseLeft"])
@pytest.mark.parametrize(
    "arguments",
    [
        "",
        "mode='rewire', fraction=0.4, selected=2",
        "mode='swap', swaps=[(4, 6)], selected=2",
        "ps.datasets.subdivisions()[0], fraction=0.1, selected='GB'",
        "ps.Order.from_ranks([k % 3 for k in range(600)]), selected=2",  # with notes
    ],
)
def test_everything_is_in_sight_in_590_pixels(notebook, show, arguments, sidebar):
    notebook.page.evaluate(f"jupyterapp.shell.{sidebar}()")
    root = show(arguments)
    expect(root.locator(".posim-pg-marker")).to_be_attached(timeout=60_000)
    root.evaluate("(root) => root.scrollIntoView()")
    assert root.bounding_box()["height"] <= 590
    assert root.evaluate("(root) => root.scrollHeight <= root.clientHeight")
    for part in root.locator(PARTS).filter(visible=True).all():
        expect(part).to_be_in_viewport(ratio=0.99)
    assert root.locator("canvas").first.bounding_box()["height"] > 150


def test_explain_takes_room_only_for_a_picked_item(show):
    root = show()
    panel = root.get_by_role("region", name="Explanation")
    expect(panel).to_be_hidden()
    select(root, "Explain").select_option(label="2")
    expect(panel).to_contain_text("Item 2")
    select(root, "Explain").select_option(label="no item")
    expect(panel).to_be_hidden()


def test_it_grows_with_the_window_and_can_take_the_whole_screen(notebook, show):
    root = show()
    button(root, "Full screen").click()
    expect(button(root, "Leave full screen")).to_be_visible()
    assert root.bounding_box() == {"x": 0, "y": 0, "width": 1280, "height": 720}
    select(root, "Items").select_option("4")
    expect(root).to_contain_text("Original15 items")
    button(root, "Leave full screen").click()
    expect(button(root, "Full screen")).to_be_visible()
    assert root.bounding_box()["height"] <= 590
    notebook.page.set_viewport_size({"width": 1920, "height": 1080})
    notebook.page.wait_for_function("(root) => root.offsetHeight > 850", arg=root.element_handle())
    notebook.page.set_viewport_size({"width": 1280, "height": 720})


def test_a_real_order_names_its_roots_its_branches_and_what_moved(show):
    root = show("ps.datasets.subdivisions()[0], mode='swap', swaps=[('FR-75', 'JP-13')]")
    for side in (0, 1):
        assert {"United Kingdom", "Slovenia", "Italy", "Paris", "Tokyo"} <= set(written(root, side))


def test_the_marker_follows_the_slider_along_the_curve(show):
    root = finished(show())
    marker = root.locator(".posim-pg-marker circle")
    assert math.dist(centre(marker), point(root, "random", 0)) < 1
    root.get_by_role("slider").fill("0.4")
    ami = expect_scores(root, TREE, ps.shuffle(TREE, 0.4)).ami
    means = ps.experiments.decay(TREE, fractions=[0.4], schemes="random").filter(measure="ami")
    (_, top), (x, y) = point(root, "random", 0), point(root, "random", 40)
    assert math.dist(centre(marker), (x, top + (y - top) * (1 - ami) / (1 - means["mean"][0]))) < 1
    select(root, "Chart").select_option("inversions")
    expect(root.locator(".posim-pg-plot")).to_contain_text("Inversions")


def test_overlapping_curves_offer_a_larger_tree_whose_points_have_tooltips(notebook, show):
    root = finished(show("fraction=0.2"))
    expect(root).to_contain_text("The curves overlap: with so few items")
    button(root, "Try 255 items").click()
    large = ps.datasets.binary_tree(8)
    expect_scores(root, large, ps.shuffle(large, 0.2))
    expect(select(root, "Items")).to_be_focused()
    expect(finished(root)).not_to_contain_text("overlap")

    table = ps.experiments.decay(large, fractions=[0.05, 0.2], schemes="top-down")
    early, late = (f"{mean:.4f}".rstrip("0") for mean in table.filter(measure="ami")["mean"])
    notebook.page.mouse.move(*point(root, "top-down", 20))
    tooltip = root.get_by_role("tooltip")
    expect(tooltip).to_contain_text(f"Scheme: top-downFraction: 20%Measure: AMIMean: {late}")
    expect(tooltip).to_contain_text("Runs: 20")
    for _ in range(2):
        root.locator(".posim-pg-plot").press("ArrowRight")
    expect(tooltip).to_contain_text(f"Fraction: 5%Measure: AMIMean: {early}")


def test_the_curves_sharpen_as_runs_come_in_and_the_slider_works_meanwhile(show):
    root, large = show("ps.datasets.binary_tree(11)"), ps.datasets.binary_tree(11)
    expect(root).to_contain_text("so far")
    expect(root.locator("[data-series]")).to_have_count(3)
    root.get_by_role("slider").fill("0.3")
    expect_scores(root, large, ps.shuffle(large, 0.3))
    expect(finished(root)).to_contain_text("of 20 runs. The large dot")


def test_the_live_widget_hides_its_still_and_announces_new_scores(notebook, show):
    root = show()
    still = notebook.page.locator('img[class^="posim-still"]')
    expect(still).to_be_attached()
    expect(still).to_be_hidden()
    root.get_by_role("slider").fill("0.5")
    ami = expect_scores(root, TREE, ps.shuffle(TREE, 0.5)).ami
    expect(root.locator(".posim-scores [aria-live]")).to_contain_text(f"AMI {ami:.3f}")
