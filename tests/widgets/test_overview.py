"""Overview, as far as Python goes."""

import io

import pytest

import posim_nb as ps

YEARS = {2020: ["Oak", "Élm", "Ash"], 2021: ["ELM", "Oak", "Fir", "Ash"], 2022: ["Oak", "Elm"]}


def test_an_item_is_selected_by_any_of_its_names():
    view = ps.Overview(YEARS)
    view.selected = "Élm"
    assert (view.selected, view._data["labels"][view._selected]) == ("Elm", "Elm")
    assert view._data["aliases"][view._selected] == "ELM; Élm"
    view._selected = view._data["labels"].index("Fir")
    assert view.selected == "Fir"
    with pytest.raises(ps.InputError, match='Did you mean "Oak"'):
        view.selected = "Oaks"


def test_the_items_stand_as_in_the_consensus():
    assert ps.Overview(YEARS)._data["labels"] == list(ps.consensus(YEARS).order.items)


def newick(text):
    return ps.read(io.StringIO(text), format="newick")


@pytest.mark.parametrize(
    "orders",
    [
        {"x": list("ab"), "y": list("pq")},
        {"x": list("ab"), "y": ps.Order.from_sequence([])},
        {"x": ps.datasets.binary_tree(3), "y": ps.datasets.regular_tree(3, 3)},
        {"x": newick("((a,b),(c,d));"), "y": newick("((a,c),(b,d));")},
    ],
)
def test_with_no_consensus_the_rest_is_there(orders):
    view = ps.Overview(orders)
    assert (view._data["consensus"], view._data["pairs"]["names"]) == (None, ["x", "y"])
    assert "no consensus" in view._svg()
    view._answer({"ask": "open", "a": 0, "b": 1})
    assert isinstance(view._view, ps.SideBySide)


def test_a_pair_opens_with_the_crosswalk_and_closes_with_the_view():
    view = ps.Overview({"x": list("abc"), "y": list("zbc")}, rename={"z": "a"})
    view._answer({"ask": "open", "a": 0, "b": 1})
    pair = view._view
    assert pair.result.n == 3
    view.close()
    assert pair.comm is None


def test_many_ballots_have_a_consensus_and_no_matrix():
    view = ps.Overview({k: list("abc" if k % 3 else "bca") for k in range(400)})
    assert (view._data["pairs"], len(view._data["lists"])) == (None, 100)
    assert "Only the first 100" in repr(view)


def test_an_items_parents_are_those_that_were_written():
    order = ps.Order.from_edges(map(tuple, ["RA", "AC", "CA", "CE", "RE"]), cycles="keep")
    data = ps.Overview({"x": order, "y": order})._data
    assert "under R and C" in data["lists"][0]["values"]


def test_a_tie_takes_all_the_places_that_it_spans():
    tied = ps.Order.from_ranks({"a": 1, "b": 2, "c": 2, "d": 2, "e": 5})
    column = ps.Overview({"x": tied, "y": list("abcde")})._data["lists"][0]
    assert [list(column[end]["buffer"]) for end in ("first", "last")] == [[1, 2, 5], [1, 4, 5]]
