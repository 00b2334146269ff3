"""What stands beside two names moves their suggestion's score: a column, a parent, a rank."""

import polars as pl
import pytest

import posim_nb as ps

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
OLD, NEW = "Harbour Polytechnic", "Harbor Polytechnic"
OTHERS = [f"{x}{y}{x}{y} School" for x in "bcdfgklm" for y in "aeiou"]


def suggestion(a, b):
    (row,) = ps.match(a, b).suggestions().filter(a=OLD, b=NEW).rows(named=True)
    return row


def test_a_column_that_agrees_raises_the_score_and_one_that_differs_lowers_it():
    def table(name, country):
        countries = [*["Peru", "Chile", "Kenya", "Japan"] * 3, country]
        rows = {"name": [*OTHERS[:12], name], "country": countries, "rank": range(1, 14)}
        return ps.read(pl.DataFrame(rows), item="name", rank="rank")

    same, unknown, other = (
        suggestion(table(OLD, "Peru"), table(NEW, country)) for country in ("Peru", None, "Japan")
    )
    assert same["similarity"] > unknown["similarity"] > other["similarity"]
    assert same["reason"].endswith("; the same country")
    assert other["reason"].endswith("; but country differs")


def test_the_same_parent_gives_a_higher_score_than_another():
    def tree(name, parent):
        links = [("All", "North"), ("All", "South"), ("North", "Oak"), ("South", "Elm")]
        return ps.Order.from_edges([*links, (parent, name)])

    same, other = (suggestion(tree(OLD, "North"), tree(NEW, x)) for x in ("North", "South"))
    assert same["similarity"] > other["similarity"]
    assert other["reason"].endswith("; but another parent")


def test_a_near_rank_gives_a_higher_score_than_a_far_one():
    swapped = [OTHERS[k ^ 1] for k in range(len(OTHERS))]
    near, far = (suggestion([OLD, *OTHERS], b) for b in ([NEW, *swapped], [*swapped, NEW]))
    assert far["similarity"] < 0.8 * near["similarity"]
    assert near["reason"].endswith("; ranked alike")
    assert far["reason"].endswith("; but ranked far apart")
