"""`read_all`."""

import io

import numpy as np
import pytest

import posim_nb as ps
from tests.readers.reading import tiers, workbook

YEARS = "year,name,rank\n2015,Oak,1\n2015,Elm,2\n2016,Oak,2\n2016,Elm,1\n"
WIDE = "name,One,Two,Three,price\nOak,A*,1*,x,5\nElm,B,2,y,7\n"
VOTES = """# DATA TYPE: toi
# NUMBER ALTERNATIVES: 3
# NUMBER VOTERS: 3
# ALTERNATIVE NAME 1: Oak: red
# ALTERNATIVE NAME 2: Elm
# ALTERNATIVE NAME 3: Ash
2: 3, {1, 2}
1: 2,3
"""


def read_all(content, **options):
    file = io.StringIO(content) if isinstance(content, str) else io.BytesIO(content)
    orders = ps.read_all(file, **options)
    assert [order.name for order in orders.values()] == list(orders)
    return {name: tiers(order) for name, order in orders.items()}


def test_by_the_values_of_a_column():
    expected = {"2015": "Oak > Elm", "2016": "Elm > Oak"}
    assert read_all(YEARS, by="year") == read_all(YEARS, by=0, item=1, rank=2) == expected


def test_a_group_that_cannot_be_read_is_skipped():
    with pytest.warns(ps.PosimWarning, match='Skipped "2017"'):
        assert list(read_all(YEARS + "2017,Oak,\n", by="year")) == ["2015", "2016"]


def test_from_several_columns():
    found = read_all(WIDE, grades={"One": ["A*", "B"], "Two": ["2", "1*"]}, score=["price"])
    assert found == {"One": "Oak > Elm", "Two": "Elm > Oak", "price": "Elm > Oak"}


def test_a_column_that_cannot_be_read_is_skipped():
    with pytest.warns(ps.PosimWarning, match='Skipped "Three"'):
        assert list(read_all(WIDE, score=["Three", "price"])) == ["price"]
    with pytest.warns(ps.PosimWarning, match='grade="Two", grades='):
        assert list(read_all(WIDE)) == ["One"]
    with pytest.raises(ps.InputError, match="not numbers"):
        read_all(WIDE, score=["Three"])


def test_one_warning_names_every_column_that_was_passed_over():
    table = "name,One,Two,Own,Den,price\nOak,A*,1*,gold,2,5\nElm,B,2,tin,2,7\n"
    with pytest.warns(ps.PosimWarning) as caught:
        orders = ps.read_all(io.StringIO(table), item="name")
    (said,) = (str(warning.message).split("\n")[0] for warning in caught)
    assert [said.count(f'"{name}"') for name in ("Two", "Own", "Den", "price")] == [1] * 4
    named = 'Passed over the columns "Two", "Own", "Den", "price".'
    assert list(orders) == ["One"]
    assert named in map(str, orders["One"].details.notes)


def test_an_earlier_rank_is_read_and_a_row_number_is_not():
    with pytest.warns(ps.PosimWarning, match='Passed over the columns "Row"'):
        found = read_all("Row,name,Home rank,Previous rank\n1,Oak,2,1\n2,Elm,1,2\n")
    assert found == {"Home rank": "Elm > Oak", "Previous rank": "Oak > Elm"}


@pytest.mark.parametrize("option", ["rank", "score", "grade"])
@pytest.mark.parametrize("several", [list, tuple, set, np.array])
def test_read_sends_several_columns_here(option, several):
    with pytest.raises(ps.InputError, match=r"read_all.*criteria="):
        ps.read(io.StringIO(WIDE), item="name", **{option: several(["Two", "price"])})


@pytest.mark.parametrize("option", ["label", "parent", "path"])
def test_other_options_take_one_column_too(option):
    with pytest.raises(ps.InputError, match="takes one column"):
        ps.read(io.StringIO(WIDE), **{option: ["One", "Two"]})


def test_from_sheets():
    book = workbook(
        Old=[["name", "rank"], ["Oak", 1], ["Elm", 2]],
        New=[["name", "score"], ["Oak", 1], ["Elm", 2]],
    )
    assert read_all(book) == {"Old": "Oak > Elm", "New": "Elm > Oak"}


def test_a_mistyped_option_is_refused():
    with pytest.raises(ps.InputError, match='Did you mean "item"'):
        read_all(YEARS, itme="name")


def test_each_voter_has_an_order():
    shared = "Ash > Elm = Oak: red"
    assert read_all(VOTES) == {"voter 1": shared, "voter 2": shared, "voter 3": "Elm > Ash"}
    assert ps.read_all(io.StringIO(VOTES))["voter 3"].details.unranked == ("Oak: red",)
    with pytest.raises(ps.InputError, match=r"ps\.read_all\(file\)"):
        ps.read(io.StringIO(VOTES))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1: 2,3\n", "", "truncated"),
        ("1: 2,3", "1: 2,{3", "line 8"),
        ("1: 2,3", "1: 2,2", "listed twice"),
        ("1: 2,3", "1: 2,9", 'does not name "9"'),
        ("1: 2,3", "999999999: 2,3", "limit"),
        ("toi", "wmd", "holds no rankings"),
    ],
)
def test_bad_ballots(old, new, message):
    with pytest.raises(ps.InputError, match=message):
        read_all(VOTES.replace(old, new))
