"""What a Playground names, what it leaves where there is no kernel, and that it can be let go."""

import base64
from xml.etree import ElementTree

import pytest

import posim_nb as ps
from posim_nb.widgets import base
from tests.widgets.freed import assert_freed

FIRM = ps.Order.from_edges(
    [("Board", f"<{d}> & co") for d in "ABC"]
    + [(f"<{d}> & co", f"Team {d}{k}") for d in "ABC" for k in range(40)]
)


def texts(playground):
    root = ElementTree.fromstring(playground._svg())
    return [element.text for element in root.findall(".//{*}text")]


def named(playground, numbers):
    return [playground._data["labels"][k] for k in numbers]


@pytest.mark.parametrize("mode", ["shuffle", "rewire"])
def test_the_still_has_both_diagrams_and_the_scores(mode):
    playground = ps.Playground(mode=mode, fraction=0.3)
    result = ps.compare(playground.order, getattr(ps, mode)(playground.order, 0.3))
    written = texts(playground)
    assert written[written.index("AMI") + 1] == f"{result.ami:.3f}"
    assert written.count("4") == 2
    bundle, _ = playground._repr_mimebundle_()
    assert base64.b64decode(bundle["image/png"]).startswith(b"\x89PNG")
    assert f"AMI {result.ami:.3f}" in bundle["text/plain"]


def test_the_stored_picture_says_that_it_is_the_starting_one(monkeypatch):
    drawn = []
    monkeypatch.setattr(base, "as_png", lambda svg, _: drawn.append(svg) or bytes(24))
    ps.Playground()._repr_mimebundle_()
    first, *rest = (text.text for text in ElementTree.fromstring(drawn[0]).findall(".//{*}text"))
    assert "as it started" in first and "1.000" in rest


def test_the_still_names_the_root_the_branches_and_what_moved_as_typed():
    written = texts(ps.Playground(FIRM, mode="swap", swaps=[("Team A7", "Team C20")]))
    for name in ("Board", "<A> & co", "<B> & co", "<C> & co", "Team A7", "Team C20"):
        assert written.count(name) == 2
    assert "Team A8" not in written


@pytest.mark.parametrize(
    "order",
    [
        [{"a", "b"}],
        ps.Order.from_ranks([k % 3 for k in range(600)]),  # too many links to draw
        ps.Order.from_edges([(1, 2), (2, 1), (2, 3)], cycles="keep"),
    ],
)
def test_an_odd_order_has_a_still_too(order):
    assert {"Original", "Shuffled", "NMI"} <= set(texts(ps.Playground(order, fraction=1)))


def test_a_ranking_is_named_from_the_top():
    playground = ps.Playground([f"film {k}" for k in range(200)])
    assert named(playground, playground._data["landmarks"]) == [f"film {k}" for k in range(4)]


def test_of_many_moves_the_greatest_are_named():
    swaps = [(f"Team A{k}", f"Team B{k}") for k in range(20)] + [("Team A30", "<C> & co")]
    playground = ps.Playground(FIRM, mode="swap", swaps=swaps)
    written = texts(playground)
    assert written.count("Team A30") == 2 and "Team B19" not in written


def test_a_closed_playground_is_freed_in_the_middle_of_its_runs():
    def make():
        playground = ps.Playground(ps.datasets.binary_tree(9), mode="rewire", fraction=0.4)
        playground._answer({"ask": "runs"})
        playground._repr_mimebundle_()
        return playground

    assert_freed(make)
