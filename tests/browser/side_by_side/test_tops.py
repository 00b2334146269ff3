"""The control that frames the first items of two rankings."""

from playwright.sync_api import expect

from tests.browser.canvas import Canvas
from tests.browser.side_by_side.parts import listed
from tests.widgets.examples import grades, podium, shops


def named(canvas, side):
    return [name for name in canvas.names(side) if name.startswith(("Item", "New", "below"))]


def test_the_picture_and_the_list_follow(show):
    root = show(*podium())
    canvas, depth = Canvas(root), root.get_by_label("Show", exact=True)
    expect(depth.locator("option")).to_have_text(["First 10", "First 50", "First 100", "All"])
    depth.select_option(label="First 10")
    expect(listed(root)).to_have_text(["Item 30", "Item 5", "Newcomer"])
    stayed, gap = [f"Item {i}" for i in (2, 3, 4, 6, 7, 8, 9)], "below the first 10"
    assert named(canvas, 0) == ["Item 1", *stayed, "Item 10", gap, "Item 30", "Item 5"]
    assert named(canvas, 1) == ["Item 1", "Item 30", *stayed, gap, "Item 10", "Newcomer"]
    for label in ("First 50", "First 100", "All"):
        depth.select_option(label=label)
        expect(listed(root).filter(has_text="Item 110")).to_have_count(int(label != "First 50"))
        assert not canvas.overlaps()


def test_a_top_and_the_selection_give_way_to_each_other(show):
    root = show(*podium(), selected="Item 110")
    depth = root.get_by_label("Show", exact=True)
    depth.select_option(label="First 10")
    expect(root.locator(".posim-details")).to_be_hidden()
    Canvas(root).click("Item 30")
    expect(depth).to_have_value("10")
    root.get_by_label("Search", exact=True).fill("item 77")
    listed(root).first.hover()
    assert "Item 30" in Canvas(root).names(0)
    listed(root).first.click()
    expect(depth).to_have_value("0")
    assert Canvas(root).find("Item 77").bold


def test_it_is_offered_only_where_it_would_change_something(show):
    for pair in (shops(), (list("abc"), list("acb"))):
        expect(show(*pair).get_by_label("Show", exact=True)).to_be_hidden()


def test_a_graded_top_is_called_by_its_grade(show):
    options = show(*grades()).get_by_label("Show", exact=True).locator("option").all_inner_texts()
    assert options[0] == "Grade A"
    assert not any("First" in option for option in options)
