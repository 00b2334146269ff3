"""The Playground in JupyterLab, by mouse and by keyboard."""

import pytest
from playwright.sync_api import expect
from sklearn.metrics import mutual_info_score

import posim_nb as ps
from tests.browser.playground import (
    ODD_LINKS,
    button,
    click_item,
    expect_odd_names,
    expect_scores,
    open_playgrounds,
    select,
    shower,
    written,
)

TREE = ps.datasets.binary_tree(5)


@pytest.fixture(scope="module")
def notebook(lab):
    yield from open_playgrounds(lab, height=1200)


@pytest.fixture
def show(notebook):
    yield shower(notebook)
    notebook.assert_clean()


def drag(root, *shares):
    slider, mouse = root.get_by_role("slider"), root.page.mouse
    box = slider.bounding_box()
    for k, share in enumerate(shares):
        mouse.move(
            box["x"] + 1 + (box["width"] - 2) * share, box["y"] + box["height"] / 2, steps=25
        )
        if not k:
            mouse.down()
    mouse.up()
    return float(slider.input_value())


@pytest.mark.parametrize("mode", ["shuffle", "rewire"])
def test_the_mouse_works_the_slider_the_scheme_and_the_seed(notebook, show, mode):
    root, change = show(), getattr(ps, mode)
    button(root, mode.title()).click()
    fraction = drag(root, 0, 0.4)
    assert 0.35 < fraction < 0.45
    expect_scores(root, TREE, change(TREE, fraction))
    select(root, "Scheme").select_option("top-down")
    button(root, "New seed").click()
    result = expect_scores(root, TREE, change(TREE, fraction, scheme="top-down", seed=1))
    state = notebook.value("[p.mode, p.scheme, p.fraction, p.seed, p.result.ami]")
    assert state == [mode, "top-down", fraction, 1, result.ami]


@pytest.mark.parametrize("mode", ["shuffle", "rewire"])
def test_the_keyboard_alone_does_the_same(notebook, show, mode):
    root, press = show(), notebook.page.keyboard.press
    button(root, "Shuffle").focus()
    to_scheme = (
        ["Enter", "Tab", "Tab", "Tab"] if mode == "shuffle" else ["Tab", "Enter", "Tab", "Tab"]
    )
    for key in [*to_scheme, "ArrowDown", "Tab", "Space", "Tab", "ArrowUp"]:
        press(key)
    expect(root).to_contain_text("Original15 items")
    expect(select(root, "Items")).to_be_focused()
    for key in [*["Tab"] * 3, *["PageUp"] * 5, "ArrowRight"]:
        press(key)
    small = ps.datasets.binary_tree(4)
    expect_scores(root, small, getattr(ps, mode)(small, 0.51, scheme="bottom-up", seed=1))
    button(root, "Fit").press_sequentially("dd1")  # commands of the notebook's own
    assert notebook.page.locator(".jp-Notebook .jp-CodeCell").count() == 2


def test_two_clicks_swap_and_undo_and_reset_go_back(notebook, show):
    root = show()
    button(root, "Swap").click()
    places = written(root, 0)
    click_item(root, 0, 4)
    click_item(root, 1, 6)
    once = ps.swap(TREE, 4, 6)
    expect_scores(root, TREE, once)
    assert written(root, 1) == places | {"4": places["6"], "6": places["4"]}
    mean = ps.experiments.level_swaps(TREE).filter(level=3, measure="nmi")["mean"].item()
    button(root, "Table").click()
    expect(root.locator('tr[aria-current="true"]')).to_contain_text(f"36{mean:.3f}")

    click_item(root, 1, 1)
    click_item(root, 1, 20)
    expect_scores(root, TREE, ps.swap(once, 1, 20))
    assert notebook.value("p.swaps") == [[4, 6], [1, 20]]
    button(root, "Undo").click()
    expect_scores(root, TREE, once)
    button(root, "Reset").click()
    expect_scores(root, TREE, TREE)


def test_the_keyboard_swaps_in_the_diagram_and_from_the_lists(notebook, show):
    root, keyboard = show('mode="swap"'), notebook.page.keyboard
    root.locator("canvas").first.focus()
    for key in ["ArrowDown", "ArrowDown", "Enter", "ArrowRight", "ArrowDown", "Enter"]:
        keyboard.press(key)
    expect_scores(root, TREE, ps.swap(TREE, 2, 6))
    select(root, "First item").focus()
    for key in ["9", "Tab", "8", "Tab", "Enter"]:
        keyboard.press(key)
    notebook.wait_for_value("p.swaps", [[2, 6], [9, 8]])
    for key in ["Tab", "Tab", "Enter"]:
        keyboard.press(key)
    expect_scores(root, TREE, TREE)


def test_play_moves_the_slider_until_pause_or_the_end(notebook, show):
    root = show("fraction=0.5")
    slider = root.get_by_role("slider")
    button(root, "Play").click()
    expect(slider).not_to_have_value("0.5")
    button(root, "Pause").click()
    fraction = slider.input_value()
    expect_scores(root, TREE, ps.shuffle(TREE, float(fraction)))
    notebook.page.wait_for_timeout(900)
    expect(slider).to_have_value(fraction)
    slider.fill("0.95")
    button(root, "Play").press("Enter")
    expect(slider).to_have_value("1")
    expect(button(root, "Play")).to_be_visible()


@pytest.mark.parametrize("mode", ["shuffle", "rewire"])
def test_a_selected_item_shows_its_down_sets_table_and_information(notebook, show, mode):
    root = show(f"mode={mode!r}, fraction=0.3")
    click_item(root, 0, 2)
    notebook.wait_for_value("p.selected", 2)
    sets = [order.down_set(2) for order in (TREE, getattr(ps, mode)(TREE, 0.3))]
    a, b = sets
    cells = {"both": a & b, "only-a": a - b, "only-b": b - a, "neither": {*TREE.items} - a - b}
    for key, members in cells.items():
        expect(root.locator(f'[data-cell="{key}"]')).to_have_text(str(len(members)))
    x, y = ([item in members for item in TREE.items] for members in sets)
    for key, pair in {"information": (x, y), "entropy_a": (x, x), "entropy_b": (y, y)}.items():
        expect(root.locator(f'[data-item="{key}"]')).to_have_text(f"{mutual_info_score(*pair):.4f}")

    # Just above its name, a shaded item keeps its colour and any other fades towards white.
    darkest = """(canvas, places) => Object.entries(places).filter(([, { x, y }]) =>
      Math.min(...canvas.getContext("2d").getImageData(x, y - 12, 1, 1).data) < 150
    ).map(([item]) => Number(item))"""
    notebook.page.mouse.move(0, 0)
    for side, members in enumerate(sets):
        strong = root.locator("canvas").nth(side).evaluate(darkest, written(root, side))
        assert set(strong) - {2} == members


def test_the_view_follows_python_and_leaves_another_playground_alone(notebook, show):
    first = show()
    notebook.run_cell(1)
    second = notebook.widget("playground", 1)
    notebook.run("p.mode, p.scheme, p.fraction, p.seed = 'rewire', 'bottom-up', 0.45, 3")
    notebook.run("p.selected, p.color_by = 5, 'loss'")
    second.get_by_role("slider").fill("0.2")
    select(second, "Items").select_option("6")
    larger = ps.datasets.binary_tree(6)
    expect_scores(second, larger, ps.shuffle(larger, 0.2))
    expect_scores(first, TREE, ps.rewire(TREE, 0.45, scheme="bottom-up", seed=3))
    expect(first.get_by_role("slider")).to_have_value("0.45")
    expect(button(first, "Rewire")).to_have_attribute("aria-pressed", "true")
    expect(select(first, "Scheme")).to_have_value("bottom-up")
    expect(first).to_contain_text("no loss")
    expect(second.locator("[data-cell]")).to_have_count(0)
    for root in (first, second):
        root.scroll_into_view_if_needed()
        expect(root.locator(".posim-pg-marker")).to_be_attached(timeout=60_000)
    notebook.run("q.close()")
    expect(notebook.page.locator('[data-posim="playground"]')).to_have_count(1)


def test_a_fast_drag_ends_on_its_last_value_and_never_goes_back(notebook, show):
    root, large = show("ps.datasets.binary_tree(11)"), ps.datasets.binary_tree(11)
    notebook.run("import time; p.observe(lambda _: time.sleep(0.05), 'fraction')")
    root.locator("figcaption").nth(1).evaluate(
        """(caption) => new MutationObserver(() => (window.seen ??= []).push(
          Number(caption.lastChild.textContent.split(" ")[0].replace(",", "")))
        ).observe(caption, { childList: true, subtree: true })"""
    )
    assert drag(root, 0, 1) == 1
    expect_scores(root, large, ps.shuffle(large, 1))
    seen = notebook.page.evaluate("window.seen")
    assert len(seen) > 1 and seen == sorted(seen) and seen[-1] == 2047

    stale = "p._frame | {'serial': 1, 'caption': 'stale'}"
    notebook.run(f"p._frame = {stale}; p.color_by = 'loss'")
    expect(root).to_contain_text("no loss")
    expect(root).not_to_contain_text("stale")


def test_a_failing_or_slow_kernel_shows_in_the_widget(notebook, show):
    root = show()
    notebook.run("p.observe(lambda change: 1 / (change.new - 0.5), 'fraction')")
    root.get_by_role("slider").fill("0.5")
    expect(root.get_by_role("alert")).to_contain_text("ZeroDivisionError")
    notebook.run("import time; p.observe(lambda _: time.sleep(3), 'scheme')")
    select(root, "Scheme").select_option("top-down")
    root.get_by_role("slider").fill("0.6")
    expect(root).to_contain_text("Waiting for Python")
    expect_scores(root, TREE, ps.shuffle(TREE, 0.6, scheme="top-down"))
    expect(root).not_to_contain_text("Waiting for Python")
    expect(root).not_to_contain_text("ZeroDivisionError")


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_a_small_change_animates_unless_motion_is_unwanted(notebook, show, motion):
    notebook.page.emulate_media(reduced_motion=motion)
    root = show('mode="swap"')
    root.evaluate(
        """(root) => new MutationObserver(() => { root.moved = true; })
          .observe(root, { subtree: true, attributeFilter: ["data-moving"] })"""
    )
    notebook.run("p.swaps = [(4, 6)]")
    expect_scores(root, TREE, ps.swap(TREE, 4, 6))
    written(root, 1)
    notebook.page.emulate_media(reduced_motion="no-preference")
    assert root.evaluate("(root) => Boolean(root.moved)") == (motion != "reduce")


def test_zooming_in_names_the_leaves_and_pointing_names_any_item(show):
    root = show("ps.datasets.binary_tree(8)")
    assert "191" not in written(root, 0)
    for _ in range(3):
        button(root, "Zoom in").click()
    root.locator("canvas").nth(1).hover(position=written(root, 1)["191"])
    expect(root.get_by_role("tooltip")).to_contain_text("191Level 8")
    button(root, "Fit").click()
    assert "191" not in written(root, 0)


def test_names_stay_as_typed_in_a_narrow_widget(notebook, show):
    root = show(f"ps.Order.from_edges({ODD_LINKS!r})")
    root.evaluate("(root) => { root.style.width = '600px'; }")
    expect_odd_names(root)


def test_an_order_says_what_it_lacks(show):
    root = show("ps.Order.from_edges([(1, 2), (2, 1), (2, 3), (3, 4)], cycles='keep')")
    expect(button(root, "Rewire")).to_be_disabled()
    expect(root).to_contain_text("An order with cycles cannot be rewired")
    expect(root).to_contain_text("EMI is left out")
    root = show("list('abcd'), mode='swap'")
    expect(root).to_contain_text("Places between the two items", timeout=60_000)
