import pickle

import numpy as np
import polars as pl
import pytest

from posim_nb.orders.names import TextNames, find, picked


@pytest.mark.parametrize("hashes", [None, 3, 2**40])
def test_find_gives_first_places_even_where_hashes_collide(hashes, monkeypatch):
    if hashes:
        monkeypatch.setattr("posim_nb.orders.names._FEW", 0)
        whole = pl.Series.hash
        monkeypatch.setattr(
            pl.Series, "hash", lambda text, seed: whole(text, seed) % (hashes + seed)
        )
    random = np.random.default_rng(0)
    words = [None, "", *(f"item {k}" for k in range(30))]
    for size in range(25):
        names, asked = ([words[k] for k in random.integers(32, size=n)] for n in (size, 40))
        expected = [names.index(x) if x is not None and x in names else -1 for x in asked]
        found = find(*(pl.Series(side, dtype=pl.String) for side in (asked, names)))
        assert found.tolist() == expected


def test_picked_names_read_like_the_tuple():
    names = tuple(f"item {k}" for k in range(200))
    first, second = np.arange(199, 0, -2), np.array([7, 0, 99, 7])
    column, plain = picked(TextNames.of(names), first), picked(names, first)
    assert (len(column), tuple(column), column[-1]) == (100, plain, plain[-1])
    assert column.column.to_list() == list(plain)
    assert tuple(column[3:9:2]) == plain[3:9:2]
    assert picked(column, second) == picked(plain, second)
    assert column != picked(TextNames.of(names), first - 1)


def test_picked_names_stay_when_the_index_is_written_over():
    index = np.array([2, 0])
    names = picked(TextNames.of(["Oak", "Elm", "Ash"]), index)
    index[:] = 1
    assert list(names) == ["Ash", "Oak"]


def test_a_pickle_of_a_few_picked_names_is_small():
    names = TextNames.of(f"The item numbered {k}" for k in range(20_000))
    stored = pickle.dumps(picked(names, np.array([7, 0])))
    assert len(stored) < 5_000
    assert tuple(pickle.loads(stored)) == ("The item numbered 7", "The item numbered 0")
