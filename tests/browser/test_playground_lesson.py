"""The page that `posim-nb lesson` writes, with every exercise done as a student would."""

import json
import re
from argparse import Namespace
from pathlib import Path

import pytest
from playwright.sync_api import expect

import posim_nb as ps
from posim_nb.cli import lesson
from posim_nb.datasets import binary_tree
from tests.browser.harness import open_file
from tests.browser.playground import SPY, button, click_item, expect_scores, select

NOTEBOOK = Path(__file__).parents[2] / "notebooks" / "classroom.ipynb"
pytestmark = pytest.mark.filterwarnings("ignore:.*are opposed:posim_nb.PosimWarning")


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("lesson") / "lesson.html"
    assert lesson.run(Namespace(file=str(path))) == 0
    return path


@pytest.fixture(scope="module", params=[(390, True), (1280, False)], ids=["phone", "projector"])
def page(browser, path, request):
    width, dark = request.param
    with open_file(browser, path, width=width, height=720, dark=dark) as tab:
        tab.page.evaluate(SPY)
        views = tab.page.locator("[data-posim-view]").count()
        expect(tab.page.locator("[data-posim-view] > .posim")).to_have_count(views)
        yield tab.page
        assert tab.page.evaluate("document.documentElement.scrollWidth") <= width
        tab.assert_clean()


def following(page, words, folds):
    """The first Playground after the paragraph with these words, and the text of its answer."""
    start = page.locator("main > p", has_text=words)
    details = start.locator("xpath=following-sibling::details")
    for k in range(folds):
        details.nth(k).locator("> summary").click()
    root = start.locator("xpath=following::*[@data-posim='playground']").first
    root.scroll_into_view_if_needed()
    return root, details.nth(folds - 1)


def exercise(page, number):
    return following(page, f"Exercise {number}.", 1)


def vote(page, words):
    return following(page, words, 2)


def expect_quoted(answer, root, key):
    expect(answer).to_contain_text(root.locator(f'[data-score="{key}"]').inner_text())


def test_the_page_has_the_notebooks_text_and_keeps_the_answers_folded(page, path):
    assert path.stat().st_size < 5_000_000
    seen, whole = page.locator("main").inner_text(), page.locator("main").text_content()
    for secret in ("top cost most", "0.518", "0.233", "0.962", "0.131", "52%", "$", "Run All"):
        assert secret not in seen
    for cell in json.loads(NOTEBOOK.read_text(encoding="utf-8"))["cells"]:
        if cell["cell_type"] == "markdown" and not cell["metadata"]:
            text = re.sub(r"\$+.*?\$+|<.*?>", "", "".join(cell["source"]))
            assert all(words in whole for words in re.findall("[a-z]+(?: [a-z]+){3}", text))
    assert "information of item 2: 0.043" in seen
    assert page.locator("math mfrac").count() >= 5
    for heading in page.locator("main > h2").all():
        next_one = heading.locator("xpath=following::*[self::h2 or @data-posim='playground']")
        expect(next_one.first).to_have_attribute("data-posim", "playground")


def test_down_sets_and_one_items_information(page):
    root, _ = exercise(page, 1)
    for item, size in ((1, "6"), (3, "2")):
        click_item(root, 0, item)
        expect(root.locator('[data-cell="both"]')).to_have_text(size)
    click_item(root, 0, 6)
    expect(root).to_contain_text("Nothing lies below it")

    root, answer = exercise(page, 2)
    expect_scores(root, binary_tree(3), ps.swap(binary_tree(3), 4, 6))
    expect_quoted(answer, root, "nmi")
    for item, key, value in (("1", "information", "0.410"), ("3", "loss", "0.345")):
        select(root, "Explain").select_option(label=item)
        expect(root.locator(f'[data-item="{key}"]')).to_contain_text(value)
    select(root, "Colour").select_option("loss")
    expect(root).to_contain_text("loss, up to 0.35 an item")


def test_swapping(page):
    tree = binary_tree(4)
    root, answer = vote(page, "How many inversions does that make")
    expect_scores(root, tree, ps.swap(tree, 4, 6))
    expect_quoted(answer, root, "nmi")
    root, answer = exercise(page, 3)
    for pair in ((8, 9), (1, 2)):
        button(root, "Reset").click(force=True)
        for item in pair:
            click_item(root, 0, item)
        expect_scores(root, tree, ps.swap(tree, *pair))
    expect_quoted(answer, root, "nmi")


def test_seeds_and_sizes(page):
    root, answer = exercise(page, 4)
    select(root, "Items").select_option(label="7")
    for seed in range(1, 11):
        button(root, "New seed").click()
        expect_scores(root, binary_tree(3), ps.shuffle(binary_tree(3), 1, seed=seed))
    select(root, "Items").select_option(label="255")
    expect_scores(root, binary_tree(8), ps.shuffle(binary_tree(8), 1, seed=10))

    root, answer = exercise(page, 8)
    button(root, "New seed").click()
    expect_scores(root, list("abcde"), ps.shuffle(list("abcde"), 1, seed=1), emi=False)
    expect(answer).to_contain_text("0.233")


def test_schemes_and_the_chart_by_level(page):
    ranking = ps.Order.from_sequence(range(1, 101))
    for (root, answer), order, fraction in (
        (vote(page, "Which does the most harm"), binary_tree(8), 0.1),
        (exercise(page, 6), ranking, 0.2),
    ):
        for scheme in ("top-down", "random", "bottom-up"):
            select(root, "Scheme").select_option(scheme)
            expect_scores(root, order, ps.shuffle(order, fraction, scheme=scheme), emi=False)
            expect_quoted(answer, root, "ami")

    root, answer = exercise(page, 5)
    select(root, "Chart").select_option("nmi")
    expect(root.locator(".posim-pg-plot")).to_contain_text("NMI")
    button(root, "Table").click()
    for level, mean in ((2, "0.993"), (2, "0.838"), (3, "0.938"), (8, "0.976")):
        expect(root.locator(f'[data-level="{level}"]')).to_contain_text(mean)
        expect(answer).to_contain_text(mean)


def test_rewiring(page):
    tree = binary_tree(8)
    root, answer = vote(page, "Which harms the tree of 255 items more")
    for mode in ("rewire", "shuffle"):
        button(root, mode.title()).click()
        expect_scores(root, tree, getattr(ps, mode)(tree, 0.1))
        expect_quoted(answer, root, "ami")

    root, answer = exercise(page, 7)
    button(root, "What moved").click()
    row = root.get_by_role("listitem").first
    item, move = row.inner_text().split(": ")
    expect(answer).to_contain_text(f"Item {item} went {move}.")
    row.click()
    expect(root.locator('[data-item="loss"]')).to_have_text("0.0000")
    select(root, "Explain").select_option(label=str(int(item) // 2))
    expect(root.locator('[data-item="loss"]')).not_to_have_text("0.0000")
    root.get_by_role("slider").fill("0.1")
    select(root, "Scheme").select_option("bottom-up")
    assert not expect_scores(root, tree, ps.rewire(tree, 0.1, scheme="bottom-up")).inversions
    expect_quoted(answer, root, "ami")


def test_opposite_and_real_rankings(page):
    root, answer = vote(page, "Is their AMI near −1")
    expect_quoted(answer, root, "ami")
    expect(root.locator('[data-score="signed_nmi"]')).to_have_text("-0.962")
    expect(root).to_contain_text("opposite directions")

    _, answer = vote(page, "Is their AMI nearest to an eighth")
    view = page.locator('[data-posim="side-by-side"]')
    expect(view.locator("canvas").first).to_be_visible()
    expect_quoted(answer, view, "ami")
    root, answer = vote(page, "Could so low a score be luck")
    expect_quoted(answer, root, "ami")
    expect(page.get_by_text("two rankings are as different as shuffling 52%")).to_be_visible()
