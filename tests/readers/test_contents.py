"""Columns are chosen by what they hold, and by the file that they will be compared with."""

import io

import pytest

import posim_nb as ps
from posim_nb.readers.together import read_together
from tests.readers.reading import case, notes, read, refusal, tiers

NAMES, COUNT, MIXED = "Oak Elm Ash Yew Fir", "1 2 3 4 5", "3 1 4 5 2"
FALLING, RISING, UNSORTED = "95 81 77 62 58", "58 62 77 81 95", "77 95 58 81 62"


def table(**columns):
    rows = zip(*(cells.split() for cells in columns.values()), strict=True)
    lines = [",".join(columns), *map(",".join, rows), ""]
    return "\n".join(lines).replace("_", " ")


def picked(text, **options):
    return read(text, **options).details.options


def together(*texts):
    return read_together([(io.StringIO(text), {}) for text in texts])


@pytest.mark.parametrize(
    "bystander",
    [
        {"Row": COUNT},
        {"index": "4 0 2 1 3"},
        {"Sequence": "0 1 2 3 4"},
        {"Founded": "1901 1876 2004 1950 1988"},
        {"Office": "0412 0077 1203 0950 0031"},
        {"Std_error": "0.1 0.3 0.2 0.5 0.4"},
        {"Online": "1111-2220 2222-3339 3333-4447 4444-5555 5555-6663"},
    ],
)
def test_one_column_that_can_rank_leaves_no_doubt(bystander):
    assert picked(table(Name=NAMES, **bystander, Output=UNSORTED))["score"] == "Output"
    assert "No column plainly" in refusal(table(Name=NAMES, **bystander))


def test_numbers_beside_names_in_alphabetical_order_only_count_the_rows():
    text = table(**{"#": COUNT}, Name="Ash Box Elm Fir Oak", Output=UNSORTED)
    assert picked(text)["score"] == "Output"


def test_issns_are_never_numbers():
    file = case("rankings/eissn.csv")
    with pytest.raises(ps.InputError, match="holds ISSNs"):
        ps.read(file, rank="EISSN")
    assert sorted(ps.read_all(file)) == ["IF Quartile(2031)", "IF(2031)"]


def test_the_column_that_the_rows_are_sorted_by():
    order = read(table(Name=NAMES, Old_rank=MIXED, Home_rank=MIXED, Away_rank=COUNT))
    assert 'rank="Away rank". To pick another, pass it, as in rank="Home rank"' in notes(order)
    assert picked(table(Name=NAMES, Maths=UNSORTED, Mean=FALLING))["score"] == "Mean"
    assert "not clear" in refusal(table(Name=NAMES, Maths=UNSORTED, Size=RISING))


def test_a_column_that_rises_down_the_rows_is_read_low_first_with_a_warning():
    with pytest.warns(ps.PosimWarning, match="Low comes first"):
        assert tiers(read(table(Name=NAMES, Strokes=RISING))).startswith("Oak")


@pytest.mark.parametrize(
    "other",
    [
        {"ISO3": "OAK ELM ASH YEW FIR"},
        {"Blurb": " ".join(f"It_is_a_tree_that_grows_to_{n}_feet." for n in COUNT.split())},
        {"Maker": "Ann Ann Bob Cy Di"},
    ],
)
def test_what_does_not_name_the_items(other):
    assert picked(table(**other, Baum=NAMES, Rank=COUNT))["item"] == "Baum"


@pytest.mark.parametrize("header", ["", "Unnamed:_0"])
@pytest.mark.parametrize("countries", ["Peru Chad Peru Mali Togo", "Peru Chad Fiji Mali Togo"])
def test_names_with_no_header_beside_countries(header, countries):
    text = table(**{header: NAMES}, Country=countries, Score=FALLING)
    assert tiers(read(text)) == "Oak > Elm > Ash > Yew > Fir"


@pytest.mark.parametrize("step", [1, -1])
def test_the_other_files_column_is_evidence(step):
    old = table(Name=NAMES, **{"IF(2021)": UNSORTED})
    new = table(Name=NAMES, Issues=FALLING, **{"IF(2022)": UNSORTED})
    outcome = together(*(old, new)[::step])[::step][1]
    assert outcome.order.details.options == {"item": "Name", "score": "IF(2022)"}
    assert 'The other file is read by "IF(2021)"' in notes(outcome.order)


@pytest.mark.parametrize("step", [1, -1])
def test_both_files_are_read_the_same_way_up(step):
    texts = table(Name=NAMES, Strokes=RISING), table(Name=NAMES, Strokes=UNSORTED)
    with pytest.warns(ps.PosimWarning, match="Low comes first"):
        outcomes = together(*texts[::step])
    assert [o.order.details.options["rank"] for o in outcomes] == ["Strokes"] * 2


def test_the_other_files_items_are_evidence():
    songs = table(Rank=COUNT, Artist="Ann Bob Cy Di Ed", Song=NAMES)
    assert together(songs, table(Name=NAMES, Rank=MIXED))[0].order.items == tuple(NAMES.split())


def test_each_file_keeps_its_own_error_and_its_table():
    unclear, sound = together(
        table(Name=NAMES, X=UNSORTED, Y=RISING), table(Name=NAMES, Rank=COUNT)
    )
    assert (unclear.order, unclear.table.headers) == (None, ["Name", "X", "Y"])
    ways = [{"item": "Name", "rank": "Y"}, {"item": "Name", "score": "Y"}]
    assert list(unclear.error.offers[:3]) == [*ways, {"item": "Name", "score": "X"}]
    assert (len(sound.order), sound.error) == (5, None)


def test_the_other_columns_are_kept_row_by_row():
    order = read("Name,ISSN,Rank,\nOak, 0001 ,1,x\nElm,0002,,y\nAsh,0003,2,z\n")
    assert order.details.columns.to_dict(as_series=False) == {
        "ISSN": ["0001", "0003"],
        "column 3": ["x", "z"],
    }
