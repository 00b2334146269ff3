"""The Playground's Python side: its result, its traits and what it refuses."""

import math
from itertools import combinations

import ipywidgets
import numpy as np
import polars as pl
import pytest

import posim_nb as ps
from posim_nb.experiments.perturb import SCHEMES
from posim_nb.widgets.playground import frames

TREE = ps.datasets.binary_tree(6)
CYCLE = ps.Order.from_edges(
    [("r", "a"), ("a", "b"), ("b", "a"), ("b", "d"), ("r", "e")], cycles="keep"
)
GRADED = ps.Order.from_ranks(np.arange(1200) % 4)
ORDERS = {
    "tree": TREE,
    "dag": ps.datasets.random_dag(40, 70, roots=2),
    "total": ps.Order.from_sequence(range(40)),
    "bucket": ps.Order.from_ranks(np.arange(30) // 4),
    "interval": ps.Order.from_intervals({k: (k, k + k % 5) for k in range(30)}),
    "dominance": ps.read(
        ps.datasets.journals(), item="title", criteria={"citations": "max", "price": "min"}
    ),
}
pytestmark = pytest.mark.filterwarnings("ignore:.*are opposed:posim_nb.PosimWarning")


def numbers(packed):
    return np.frombuffer(packed["buffer"], packed["dtype"])


def shown(playground):
    return dict(zip(playground._stage.measures, playground._frame["values"], strict=True))


def assert_same(result, expected):
    assert result.to_dict() == expected.to_dict()
    assert result.by_item().equals(expected.by_item())


@pytest.mark.slow
@pytest.mark.parametrize("kind", ORDERS)
@pytest.mark.parametrize("mode", ["shuffle", "rewire"])
def test_the_result_is_that_of_shuffle_or_rewire(kind, mode):
    order = ORDERS[kind]
    playground = ps.Playground(order, mode=mode)
    for scheme in SCHEMES:
        # Forth and back, on the slider's stops and between them, and then another seed.
        for fraction, seed in ((0.6, 0), (0.2, 0), (0.333, 0), (1, 0), (0, 0), (0.6, 7)):
            playground.scheme, playground.fraction, playground.seed = scheme, fraction, seed
            changed = getattr(ps, mode)(order, fraction, scheme=scheme, seed=seed)
            assert_same(playground.result, ps.compare(order, changed))


def test_swaps_follow_one_another():
    playground = ps.Playground(TREE, mode="swap", swaps=[(2, 9), [9, 30]])
    assert playground.swaps == ((2, 9), (9, 30))
    assert_same(playground.result, ps.compare(TREE, ps.swap(ps.swap(TREE, 2, 9), 9, 30)))
    playground.swaps = []
    assert playground.result.nmi == 1


def test_a_label_stands_for_its_item():
    table = {"id": ["r", "a", "b", "c"], "parent": [None, "r", "r", "a"]}
    labels = ["Shop", "Other", "Other", "r"]
    order = ps.read(
        pl.DataFrame(table | {"name": labels}), item="id", parent="parent", label="name"
    )
    playground = ps.Playground(order, selected="Shop", swaps=[("Other (a)", "Other (b)")])
    assert (playground.selected, playground.swaps) == ("r", (("a", "b"),))
    assert ps.Playground(order, selected="r").selected == "r"  # the item goes before the label
    assert ps.Playground(TREE, selected="4").selected == 4
    with pytest.raises(ps.InputError, match=r'2 items.*"Other \(a\)", "Other \(b\)"'):
        playground.selected = "Other"
    with pytest.raises(ps.InputError, match='Did you mean "Shop"'):
        playground.selected = "Shops"


@pytest.mark.parametrize("order", [*ORDERS.values(), CYCLE, ps.Order.from_ranks([1, 1])])
def test_two_items_have_moved_just_when_their_swap_changes_the_order(order):
    order = order.restricted(order.items[:9]) if order is not TREE else ps.datasets.binary_tree(3)
    playground = ps.Playground(order, mode="swap")
    for pair in combinations(order.items, 2):
        playground.swaps, changed = [pair], ps.swap(order, *pair)
        differs = any(order.down_set(item) != changed.down_set(item) for item in order.items)
        assert len(numbers(playground._frame["movers"])) == 2 * differs


def test_the_large_bands_of_a_real_ranking_have_room_and_their_names(shared):
    order = ps.read(shared / "data/universities/the-2024.csv")
    playground = ps.Playground(order, scheme="bottom-up", fraction=0.2)
    assert playground._frame["caption"] == "381 of 1,907 items shuffled, 0 moved"
    rows = {band["name"]: band["rows"] for band in playground._data["bands"]}
    assert rows["1501+"] > rows["601–800"] > rows["201–250"]
    assert playground._data["groups"][-1] == "rank 1501+"


def test_a_large_tie_of_scores_goes_by_its_score():
    playground = ps.Playground(ps.Order.from_scores([0.5] * 70 + list(range(1, 31))))
    assert [band["name"] for band in playground._data["bands"]] == ["1–30", "score 0.5"]


def test_emi_keeps_the_chance_level_of_the_unchanged_order():
    tree = ps.Playground(TREE, mode="rewire", fraction=0.3)
    assert shown(tree)["emi"] == pytest.approx(tree.result.emi().value, abs=1e-12)
    runs = ps.experiments.decay(
        ORDERS["dag"], mode="rewire", fractions=[0.3], repeats=1, schemes="random", single_runs=True
    )
    seed, value = runs.filter(measure="emi").select("seed", "value").row(0)
    dag = ps.Playground(ORDERS["dag"], mode="rewire", fraction=0.3, seed=seed)
    assert shown(dag)["emi"] == pytest.approx(value, abs=1e-12)


def test_traits_can_be_observed_and_linked():
    playground, seen = ps.Playground(TREE), []
    playground.observe(lambda change: seen.append(change.new.nmi), "result")
    slider, modes = (
        ipywidgets.FloatSlider(max=1),
        ipywidgets.Dropdown(options=["shuffle", "rewire"]),
    )
    ipywidgets.link((slider, "value"), (playground, "fraction"))
    ipywidgets.link((modes, "value"), (playground, "mode"))
    slider.value, modes.value = 0.5, "rewire"
    assert seen == [ps.compare(TREE, change(TREE, 0.5)).nmi for change in (ps.shuffle, ps.rewire)]
    playground.set_state({"fraction": 0.25, "scheme": "top-down"})  # as from the browser
    assert (slider.value, len(seen)) == (0.25, 3)


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("mode", "shufle", 'Did you mean "shuffle"'),
        ("scheme", "up", '"top-down", "random", "bottom-up"'),
        ("fraction", 30, "from 0 to 1"),
        ("fraction", math.nan, "from 0 to 1"),
        ("seed", -1, "whole number"),
        ("seed", 0.5, "whole number"),
        ("swaps", (4, 6), "not a pair"),
        ("swaps", [(4, 99)], "99 is not an item"),
        ("selected", "four", '"four" is not an item'),
        ("color_by", "red", '"branch", "loss"'),
    ],
)
def test_a_bad_value_is_refused_and_changes_nothing(name, value, words):
    with pytest.raises(ps.InputError, match=words):
        ps.Playground(TREE, **{name: value})
    playground = ps.Playground(TREE, fraction=0.5)
    before = getattr(playground, name), playground.result
    with pytest.raises(ps.InputError, match=words):
        setattr(playground, name, value)
    assert (getattr(playground, name), playground.result) == before


def test_a_bad_value_from_a_linked_control_shows_in_the_widget():
    playground = ps.Playground(TREE, fraction=0.5)
    playground.set_state({"fraction": 50})
    assert playground.fraction == 0.5
    assert "fraction=50 is not a fraction" in playground._error
    playground.set_state({"fraction": 0.1})
    assert not playground._error


def test_a_failure_is_raised_in_python_and_shown_in_the_widget(monkeypatch):
    playground = ps.Playground(TREE)
    monkeypatch.setattr(frames, "frame", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        playground.fraction = 0.5
    assert "ZeroDivisionError" in playground._error


def test_a_generator_becomes_a_seed_that_repeats_the_run():
    playground = ps.Playground(TREE, fraction=0.5, seed=np.random.default_rng(1))
    assert_same(playground.result, ps.compare(TREE, ps.shuffle(TREE, 0.5, seed=playground.seed)))


def test_another_size_starts_afresh_and_gives_one_result():
    playground, seen = ps.Playground(fraction=0.5, swaps=[(20, 31)], selected=31), []
    playground.observe(lambda change: seen.append(change.new.n), "result")
    playground.set_state({"_levels": 3})
    assert (playground._error, playground.swaps, playground.selected, seen) == ("", (), None, [7])
    small = ps.datasets.binary_tree(3)
    assert playground.order.items == small.items
    assert_same(playground.result, ps.compare(small, ps.shuffle(small, 0.5)))


def test_an_order_too_large_is_told_the_limit_and_what_to_use():
    with pytest.raises(ps.InputError, match=r"16,383 items.*up to 10,000.*SideBySide.*decay"):
        ps.Playground(ps.datasets.binary_tree(14))
    dense = [(x, -y) for x in range(1, 201) for y in range(1, 201)]
    with pytest.raises(ps.InputError, match=r"30,000 links.*restricted"):
        ps.Playground(ps.Order.from_edges(dense))
    with pytest.raises(ps.InputError, match="two items or more"):
        ps.Playground(["alone"])


@pytest.mark.parametrize(("order", "why"), [(CYCLE, "cycles"), (GRADED, "270,000 links")])
def test_an_order_without_rewiring_or_emi_says_so_and_offers_the_rest(order, why):
    playground = ps.Playground(order, fraction=0.8)
    with pytest.raises(ps.InputError, match=f'{why}.*mode="shuffle"'):
        playground.mode = "rewire"
    notes = " ".join(playground._data["notes"])
    assert "Rewire is off" in notes and "EMI is left out" in notes
    assert list(shown(playground)) == ["nmi", "ami", "signed_nmi", "inversions"]
    assert_same(playground.result, ps.compare(order, ps.shuffle(order, 0.8)))


def test_an_order_that_relates_nothing_has_undefined_scores_and_the_reason():
    playground = ps.Playground([{"a", "b", "c"}], fraction=1)
    assert shown(playground)["nmi"] is None
    assert "undefined" in playground._frame["caution"]


def test_opposed_orders_are_pointed_out():
    playground = ps.Playground(list("abcdef"), mode="swap", swaps=[("a", "f")])
    playground.swaps += (("b", "e"), ("c", "d"))
    assert "opposite directions" in playground._frame["caution"]


@pytest.mark.parametrize(
    "order", [*ORDERS.values(), CYCLE, GRADED, ps.Order.from_edges([(0, k) for k in range(1, 50)])]
)
def test_every_item_has_a_spot_of_its_own_and_a_colour_with_a_name(order):
    data = ps.Playground(order)._data
    across, layer, group = (numbers(data[key]) for key in ("across", "layer", "group"))
    assert len(set(zip(across, layer, strict=True))) == len(order)
    assert across.min() > 0 and across.max() < 1
    assert set(group) - {-1} == set(range(len(data["groups"])))
    assert 2 <= len(data["groups"]) <= 6


def test_a_binary_tree_is_coloured_by_its_four_great_branches():
    data = ps.Playground(TREE)._data
    group = numbers(data["group"])
    assert data["groups"] == ["branch 4", "branch 5", "branch 6", "branch 7"]
    for k, head in enumerate((4, 5, 6, 7)):
        assert set(np.flatnonzero(group == k) + 1) == {head, *TREE.down_set(head)}


@pytest.mark.parametrize("order", [None, ps.Order.from_ranks(np.arange(255) // 22)])
@pytest.mark.slow
def test_a_saved_file_of_255_items_is_under_5_mb(order, tmp_path):
    """The second order has nearly as many links as can be rewired."""
    ps.Playground(order, mode="rewire").save(tmp_path / "lesson.html")
    assert (tmp_path / "lesson.html").stat().st_size < 5_000_000


def test_save_takes_only_html(tmp_path):
    with pytest.raises(ps.InputError, match=r"\.html"):
        ps.Playground().save(tmp_path / "lesson.png")
