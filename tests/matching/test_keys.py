"""The keys of names, and the pairs that keys make, against their definitions."""

from itertools import product

import numpy as np
import polars as pl
import pytest

from posim_nb.matching.index_pairs import holding, sharing_a_key, sole_holders
from posim_nb.matching.text.forms import decoded, forms_of
from posim_nb.matching.text.loose import loose_keys


def test_one_line_break_in_a_column_moves_no_key():
    assert loose_keys(pl.Series(["Red\nOak", "Elm"])).to_list() == ["redoak", "elm"]


def test_names_of_punctuation_alone_keep_keys_of_their_own():
    assert loose_keys(pl.Series(["!!!", "Elm!", "?"])).to_list() == ["!!!", "elm", "?"]


def test_entities_that_were_escaped_twice_are_decoded():
    names = pl.Series(["R&amp;amp;D", "Caf&amp;eacute;", "A&amp;E"])
    assert decoded(names).to_list() == ["R&D", "Café", "A&E"]


def test_a_bracket_that_touches_its_word_is_part_of_the_name():
    names = pl.Series(["Poly(styrene)", "Poly (styrene)"])
    touching, apart = forms_of(names, numbered_notes=False)
    assert (touching.fixed, apart.fixed) == ({"styrene"}, set())


def random_holdings(seed):
    """For each side, some (key, item), where an item may hold several keys."""
    rng = np.random.default_rng(seed)
    return [sorted({*map(tuple, rng.integers((8, 5), size=(7, 2)).tolist())}) for _ in "ab"]


def pairs_by_definition(in_a, in_b, most):
    def is_rare(key):
        return all(sum(k == key for k, _ in side) <= most for side in (in_a, in_b))

    return {(i, j) for (x, i), (y, j) in product(in_a, in_b) if x == y and is_rare(x)}


@pytest.mark.parametrize("most", [1, 2])
def test_a_key_that_too_many_hold_on_either_side_pairs_none(most):
    for sides in map(random_holdings, range(40)):
        assert sharing_a_key(*sides, most) == pairs_by_definition(*sides, most)


def test_an_item_whose_keys_lead_to_two_others_is_paired_with_neither():
    for sides in map(random_holdings, range(40)):
        pairs = pairs_by_definition(*sides, 1)
        expected = {(i, j) for i, j in pairs if sum(i == x or j == y for x, y in pairs) == 1}
        columns = (np.array(side).T for side in sides)
        found = sole_holders(*(holding(items, pl.Series(keys)) for keys, items in columns))
        assert set(zip(found.i.tolist(), found.j.tolist(), strict=True)) == expected
