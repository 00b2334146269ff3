"""The first line carries its own limits."""

from pathlib import Path

import numpy as np
import pytest

import posim_nb as ps
from posim_nb import Order
from tests.wording.examples import graded, headline, listed

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
NAMES = [f"n{k}" for k in range(100)]


def test_only_orders_that_differ_in_nothing_are_equal():
    assert headline(NAMES, NAMES) == "a and b are equal."
    scores = (Order.from_scores({"x": k, "y": 2 * k}) for k in (1, 2))
    assert headline(*scores) == "a and b are in the same order."
    assert headline(NAMES, NAMES[1:]) == (
        "a and b are in the same order on the 99 items they share."
    )


def test_rows_that_were_set_aside_are_in_the_first_lines():
    a = Order.from_ranks({"winner": None, "x": 2, "y": 3}, name="poll")
    assert (
        headline(a, ["x", "y"]) == "poll and b are in the same order on the items that were read."
    )
    assert "(1 row unranked)" in str(ps.compare(a, ["x", "y"])).split("\n")[3]


@pytest.mark.parametrize(
    ("least", "above", "below"),
    [(85, "very", "broadly"), (50, "broadly", "partly"), (20, "partly", "little")],
)
def test_each_verdict_starts_at_its_stated_share(least, above, below):
    def verdict(kept):
        # Each leaf has one ancestor relation, and the second side lacks all but `kept`.
        links = [(f"group {k % 10}", f"leaf {k}") for k in range(100)]
        b = Order.from_paths(link if k < kept else link[1:] for k, link in enumerate(links))
        return headline(Order.from_edges(links), b).split(":")[0]

    assert above in verdict(least)
    assert below in verdict(least - 1)


def test_a_hierarchy_that_only_gained_and_lost_items_says_so_first():
    a, b = (Order.from_edges([("top", x) for x in leaves]) for leaves in ("pqrs", "pqrt"))
    assert headline(a, b).startswith(
        "a and b agree on the 4 items they share, but 2 more are in only one of them."
    )


def test_newcomers_that_were_listed_without_a_rank_are_counted():
    a = Order.from_ranks({name: k if k < 60 else None for k, name in enumerate(NAMES[:90], 1)})
    assert "a lists, with no rank, 31 of the 41 that only b ranks." in headline(a, NAMES)


def test_a_reversed_top_is_no_likeness_at_the_top():
    result = ps.compare(NAMES, NAMES[9::-1] + NAMES[10:])
    assert "very alike, though not at the top" in str(result)
    assert "all 10 are the same, but in the opposite sequence." in str(result)


@pytest.mark.parametrize("extra", [[], [("p", "y")], [("y", "q")]], ids=["tree", "dag", "cycle"])
def test_hierarchies_of_every_kind_get_one_share(extra):
    links = [("top", "p"), ("top", "q"), ("q", "y"), *(("p", f"leaf {k}") for k in range(9))]
    a = Order.from_edges([*links, ("p", "x")])
    b = Order.from_edges([*links, ("q", "x"), *extra], cycles="keep")
    old, new = ({(x, y) for x in side.items for y in side.down_set(x)} for side in (a, b))
    share = len(old & new) / len(old | new)
    assert ps.compare(a, b).to_dict()["agreement"] == pytest.approx(share)
    assert f"{share:.0%} of ancestor relations are shared" in headline(a, b)


def test_very_alike_says_that_the_winner_is_missing():
    swapped = [NAMES[2], NAMES[1], *NAMES[3:]]
    assert "very alike on the 99 items they share" in headline(NAMES, swapped)


def test_a_cut_list_that_is_filled_in_is_not_equal():
    assert headline(list("abc"), list("ab"), items="bottom") == (
        "a and b are in the same order once 1 unshared item is filled in."
    )


def test_a_slight_lean_in_long_lists_is_not_opposition():
    x, noise = np.random.default_rng(0).normal(size=(2, 100_000))
    result = ps.compare(Order.from_scores(x), Order.from_scores(noise - 0.03 * x))
    assert str(result).startswith("a and b have little in common: 49% of pairs agree.")
    assert not result.notes
    assert "lean in opposite" in headline(Order.from_scores(x), Order.from_scores(noise - x / 2))


def test_two_scales_have_no_ups_and_downs():
    a = graded({"x": "A", "y": "B", "z": "C"}, ["A", "B", "C"])
    b = graded({"x": "1", "y": "3", "z": "2"}, ["3", "2", "1"])
    assert "changed grade" not in headline(a, b)


def test_many_names_gone_and_come_may_be_renamings():
    def tree(prefix):
        return Order.from_paths(
            ("top", "group", x) for x in [*NAMES, *(prefix + c for c in "abcdefghijkl")]
        )

    assert headline(tree("old "), tree("fresh "), match="exact").endswith(
        "12 removed and 12 added, though some of those may only have new names."
    )


def test_a_ranking_with_another_name_for_an_item_is_not_equal():
    line = headline(listed("xyz"), listed("xyw"), rename={"z": "w"})
    assert line == "a and b are in the same order. They have 1 item under another name."


def test_signed_nmi_is_shown_only_where_it_parts_from_nmi():
    folder = Path(__file__).parents[1] / "cases" / "trees"
    result = ps.compare(*(ps.read(folder / f"clades-{side}.csv") for side in "ab"))
    assert 0.05 < result.nmi - result.signed_nmi < 0.2
    assert "Signed NMI" in str(result)
    assert "Signed NMI" not in str(ps.compare(NAMES, NAMES[9::-1] + NAMES[10:]))
