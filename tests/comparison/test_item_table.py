"""Who is who across many orders."""

import io
from itertools import combinations, permutations

import numpy as np
import polars as pl
import pytest

import posim_nb as ps
from posim_nb.comparison.item_table import ItemTable
from posim_nb.comparison.named import named_orders


def items(orders, **options):
    """Each item as the set of its (order, name)."""
    item_table = ItemTable(named_orders(orders), **options)
    assert len(set(item_table.names)) == len(item_table.names)
    found = {
        frozenset(
            (o.name, o.names[k]) for o, k in zip(item_table.orders, row, strict=True) if k >= 0
        )
        for row in item_table.numbers.tolist()
    }
    assert sum(map(len, found)) == sum(map(len, item_table.orders))
    return found


def spellings(orders, **options):
    return sorted(sorted({name for _, name in item}) for item in items(orders, **options))


@pytest.mark.parametrize("seed", range(15))
def test_any_sequence_of_the_orders_gives_the_same_items(seed):
    rng = np.random.default_rng(seed)
    names = ["Oak", "OAK", "oak", "Élm", "Elm", "The Ash", "Ash", "Ash (AS)", "Fir"]
    orders = {key: list(map(str, rng.choice(names, 4, replace=False))) for key in "wxyz"}
    first, *others = (items(dict(each)) for each in list(permutations(orders.items()))[::5])
    assert all(other == first for other in others)


def test_two_items_of_one_list_are_never_joined():
    orders = {"x": ["Oak", "OAK"], "y": ["Oak", "Elm"], "z": ["OAK", "ELM"]}
    assert spellings(orders) == [["ELM", "Elm"], ["OAK"], ["Oak"]]


def keyed(text):
    rows = "".join(f"{k},{row}\n" for k, row in enumerate(text.split(";"), 1))
    return ps.read(io.StringIO(f"Rank,Name,ISSN\n{rows}"), item="Name", aliases=["ISSN"])


def test_a_key_joins_what_names_alone_do_not_and_parts_namesakes():
    orders = {
        "x": keyed("Oak,1111-1111;Elm,2222-2222"),
        "y": keyed("Quercus,1111-1111;Oak,3333-3333;Elm,2222-2222"),
        "z": ["Quercus", "Elm"],
    }
    assert spellings(orders) == [["Elm"], ["Oak"], ["Oak", "Quercus"]]


def test_many_orders_with_columns_are_joined_beyond_their_neighbours(monkeypatch):
    monkeypatch.setattr("posim_nb.comparison.item_table._MOST_PAIRINGS", 1)
    orders = {f"list {k}": keyed(f"Oak,1111-1111;Tree {k},9{k:03}-0000") for k in range(5)}
    orders["list 0"], orders["list 4"] = keyed("Oak,1111-1111;ELM,"), keyed("Oak,1111-1111;Elm,")
    found = spellings(orders)
    assert (len(found), found[0]) == (5, ["ELM", "Elm"])


def test_a_crosswalk_names_one_item_in_whichever_lists():
    orders = {"x": ["Oak", "Elm"], "y": ["Quercus", "ELM"], "z": ["Eiche", "Elm"]}
    rows = [("Quercus", "Oak", "yes"), ("Eiche", "Oak", "yes"), ("Elm", "ELM", "no")]
    rename = pl.DataFrame(rows, ["a", "b", "same"], orient="row")
    assert spellings(orders, rename=rename) == [["ELM"], ["Eiche", "Oak", "Quercus"], ["Elm"]]
    item_table = ItemTable(named_orders(orders), rename=rename)
    shared = [
        ps.match(item_table.orders[j], item_table.orders[k], rename=item_table.crosswalk(j, k))
        .matches()
        .height
        for j, k in combinations(range(3), 2)
    ]
    assert shared == [1, 2, 1]


def test_a_crosswalk_that_would_join_two_items_of_a_list_gets_a_warning():
    orders = {"x": ["Oak", "Quercus", "Elm"], "y": ["Oak", "Elm"], "z": ["Quercus", "Elm"]}
    with pytest.warns(ps.PosimWarning, match="Kept apart 1 pair that rename= would join"):
        assert len(ps.consensus(orders, rename={"Oak": "Quercus"}).order) == 3


def test_an_item_is_called_as_in_its_latest_edition():
    orders = {2021: ["OAK", "Elm"], 2019: ["oak", "Elm", "Ash"], 2020: ["Oak", "Elm"]}
    assert "OAK" in ItemTable(named_orders(orders)).names
