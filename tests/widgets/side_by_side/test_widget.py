"""The widget as Python sees it: its traits, its errors and its files."""

import base64
import struct
import zlib
from xml.etree import ElementTree

import pytest
import traitlets

import posim_nb as ps
from posim_nb.widgets.side_by_side import scene
from tests.widgets.examples import KINDS, NASTY, grades, jump, random_pair, shops

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")


def svg_texts(view, folder):
    view.save(folder / "figure.svg")
    root = ElementTree.parse(folder / "figure.svg").getroot()
    return [node.text for node in root.iter() if node.tag.endswith(("}text", "}title"))]


def test_it_takes_a_result_or_two_orders():
    result = ps.compare(*shops())
    assert ps.SideBySide(result).result is result
    assert ps.SideBySide(*shops()).result.ami == result.ami


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda a, b: ps.SideBySide(a), "one result or two orders"),
        (lambda a, b: ps.SideBySide(ps.compare(a, b), b), "one result or two orders"),
        (lambda a, b: ps.SideBySide(a, b, view="diagam"), 'Did you mean "diagram"'),
        (lambda a, b: ps.SideBySide(a, b, selected="Tols"), 'Did you mean "Tools"'),
        (lambda a, b: setattr(ps.SideBySide(a, b), "selected", ["Tools"]), "in neither order"),
        (lambda a, b: setattr(ps.SideBySide(a, b), "color_by", "size"), "not an option"),
        (lambda a, b: setattr(ps.SideBySide(a, b), "result", a), "ps.compare"),
        (lambda a, b: ps.SideBySide(a, b).save("view.docx"), '".html", ".svg", ".png", ".pdf"'),
        (lambda a, b: ps.SideBySide(a, b).save("absent/view.html"), "no folder"),
        (lambda a, b: ps.SideBySide(a, b).save(None), "not a path"),
    ],
)
def test_bad_input_names_the_remedy(make, message):
    with pytest.raises(ps.InputError, match=message):
        make(*shops())


def test_selection_follows_the_browser_and_can_be_linked():
    view, other = ps.SideBySide(*shops(), selected="Kites"), ps.SideBySide(*shops()[::-1])
    traitlets.link((view, "selected"), (other, "selected"))
    assert other.selected == "Kites"
    view.set_state({"_selected": view._data["labels"].index("Rugs")})
    assert view.selected == other.selected == other._data["labels"][other._selected] == "Rugs"
    view.set_state({"_selected": -1})
    assert other.selected is None


def test_an_item_is_selected_by_either_spelling_or_by_its_label():
    view = ps.SideBySide(["The Lancet", "Cell", "Mind"], ["LANCET", "Mind", "Cell"])
    view.selected = "LANCET"
    assert view.selected == "The Lancet"
    assert ps.SideBySide(*ps.datasets.subdivisions(), selected="Lithuania").selected == "LT"


def test_a_new_result_keeps_the_selection_where_it_can():
    view = ps.SideBySide(["a", "b", "c"], ["a", "c", "b"], selected="c")
    view.result = ps.compare(["c", "d", "a"], ["c", "a", "d"])
    assert view.selected == view._data["labels"][view._selected] == "c"
    view.result = ps.compare(*shops())
    assert (view.selected, view._selected) == (None, -1)


@pytest.mark.parametrize(
    ("pair", "name", "words"),
    [
        (shops, "→ Tools", "moved from under Garden to under Kitchen, with 2 items below it"),
        (jump, "Item 200", "rose from 200 to 10"),
        (grades, "J150", "C to A"),
    ],
)
def test_a_figure_names_the_biggest_change_on_both_sides(pair, name, words, tmp_path):
    view = ps.SideBySide(*pair())
    texts = svg_texts(view, tmp_path)
    assert texts.count(name) >= 2
    assert f">{words}<" in view._svg()
    assert any(f"AMI {view.result.ami:.3f}" in text for text in texts)


def test_a_saved_figure_has_no_warnings(tmp_path):
    with pytest.warns(ps.PosimWarning):
        view = ps.SideBySide(list("abcdefgh"), list("hgfedcba"))
    assert "reversed()" in view._svg()
    saved = " ".join(svg_texts(view, tmp_path))
    assert "▲ rose" in saved
    assert not any(word in saved for word in ("Warning", "reversed()", "Biggest"))


def test_a_figure_shows_the_selected_item(tmp_path):
    for pair, item in ((shops, "Atlases"), (jump, "Item 250")):
        view = ps.SideBySide(*pair())
        assert item not in svg_texts(view, tmp_path)
        view.selected = item
        assert svg_texts(view, tmp_path).count(item) == 2


@pytest.mark.slow
@pytest.mark.parametrize("kind_a", KINDS)
@pytest.mark.parametrize("policy", ["common", "union", "bottom"])
def test_any_two_kinds_draw_in_every_view(kind_a, policy, tmp_path):
    for kind_b in KINDS:
        result = ps.compare(*random_pair(kind_a, kind_b), items=policy)
        view = ps.SideBySide(result, selected="n7")
        for view.view, view.color_by in (("list", "change"), ("diagram", "loss")):
            assert sum(text.endswith("n7") for text in svg_texts(view, tmp_path)) >= 2


def test_names_stay_text_in_a_figure(tmp_path):
    names = [*NASTY, "bell\x07"]
    a = ps.Order.from_sequence(names, name="<a>")
    texts = svg_texts(ps.SideBySide(a, [names[1], names[0], *names[2:]]), tmp_path)
    assert {*NASTY, "<a>", "bell\ufffd"} <= set(texts)


def test_png_and_pdf(tmp_path):
    view = ps.SideBySide(*shops())
    view.save(str(tmp_path / "figure.PDF"))
    assert (tmp_path / "figure.PDF").read_bytes().startswith(b"%PDF")
    view.save(tmp_path / "figure.png")
    png = (tmp_path / "figure.png").read_bytes()
    width, height = struct.unpack_from(">II", png, 16)
    pixels = zlib.decompress(png[png.index(b"IDAT") + 4 : -16])
    assert width > 2000  # 300 dots an inch across a page
    assert len(pixels) == height * (4 * width + 1)


def test_a_viewer_with_no_widgets_gets_a_picture_and_the_scores():
    view = ps.SideBySide(*shops())
    data, _ = view._repr_mimebundle_()
    assert base64.b64decode(data["image/png"]).startswith(b"\x89PNG")
    assert f"AMI {view.result.ami:.3f}" in data["text/plain"]


def test_past_the_limit_the_changes_are_listed_without_a_picture(monkeypatch):
    monkeypatch.setattr(scene, "MAX_ITEMS", 100)
    monkeypatch.setattr(scene, "MAX_CHANGES", 5)
    view = ps.SideBySide(*grades(), selected="J0")
    assert "180 items are more than the 100" in view._data["list"]
    assert len(view._data["labels"]) == 5
    assert view.selected == "J0"
    assert "Biggest changes" in view._svg()
    assert view._data["changes"]["omitted"].startswith("Only the 5 biggest changes are here.")
    view.selected = "J150"
    assert view._data["labels"][view._selected] == "J150"


def test_too_many_links_are_a_reason_too(monkeypatch):
    monkeypatch.setattr(scene, "MAX_LINKS", 10)
    assert "15 links are more than the 10" in ps.SideBySide(*shops())._data["diagram"]
    rankings = ps.SideBySide(*jump())._data
    assert rankings["list"]["kind"] == "columns"
    assert "299 links" in rankings["diagram"]
