"""A saved page on a phone."""

import pytest
from playwright.sync_api import expect

import posim_nb as ps
from tests.browser.canvas import Canvas
from tests.browser.side_by_side.parts import listed
from tests.widgets.examples import grades, jump, shops

OUTSIDE = """(root) => [...root.querySelectorAll("button, select, input, canvas, p")]
  .filter((part) => part.getBoundingClientRect().right > innerWidth)
  .map((part) => part.outerHTML)"""
SWIPE = """(canvas) => {
  const send = (type, clientY) => {
    const touches = [new Touch({ identifier: 1, target: canvas, clientX: 100, clientY })];
    const event = { touches, changedTouches: touches, bubbles: true, cancelable: true };
    return canvas.dispatchEvent(new TouchEvent(type, event));
  };
  return [send("touchstart", 400), send("touchmove", 350), send("touchend", 350)][1];
}"""


def universities():
    names = [f"University of {place}" for place in ("Kumasi", "Tromsø", "Valparaíso", "Otago")]
    ranks = [1001, 1002, 1003, 1004]
    return [ps.Order.from_ranks(dict(zip(names, r, strict=True))) for r in (ranks, ranks[::-1])]


@pytest.mark.parametrize("pair", [shops, jump, grades, ps.datasets.subdivisions])
def test_everything_fits_390_pixels(show, pair):
    root = show(*pair(), width=390)
    listed(root).first.click()
    root.locator(".posim-changes button:not([aria-expanded])").first.click()
    expect(root.locator(".posim-details")).to_be_visible()
    assert root.evaluate(OUTSIDE) == []
    assert root.page.evaluate("document.documentElement.scrollWidth") == 390
    assert not Canvas(root).overlaps()


@pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
def test_long_names_take_two_lines(show):
    names = Canvas(show(*universities(), width=390)).names(0)
    assert {"University of", "Valparaíso"} <= set(names)
    assert not any("…" in name for name in names)


def test_a_finger_scrolls_the_page_unless_the_picture_has_more(show):
    root = show(*jump(), width=390, touch=True)
    assert root.locator("canvas").evaluate(SWIPE)
    root.get_by_role("button", name="Zoom in").click()
    assert not root.locator("canvas").evaluate(SWIPE)


def test_an_outline_gives_long_names_two_lines(show):
    kept = [("Trade", "Retail", "Food", "Fruit and vegetables"), ("Trade", "Wholesale", "Fuel")]
    a, b = (
        ps.Order.from_paths([*kept, (*path[:-1], "Confectionery and nut stores")]) for path in kept
    )
    names = Canvas(show(a, b, width=390, view="list")).names(0)
    assert not any("…" in name for name in names)
    assert any(name.endswith("stores") for name in names)
