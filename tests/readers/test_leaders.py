"""Blank ranks, repeated names and totals never cost a table its top in silence."""

import shlex

import pytest

import posim_nb as ps
from posim_nb.cli import main
from posim_nb.cli.voice import SHELL
from posim_nb.messages import Options
from tests.readers.reading import case, notes, read, refusal, tiers

NAMES = ["Oak", "Elm", "Ash", "Fir", "Yew"]
SIZES = "Model,Size,Score\nWren,224,9\nLark,224,8\nWren,384,7\nKite,,6\n"


def table(ranks, goals=None):
    columns = [ranks.split("|"), NAMES, *([goals.split()] if goals else [])]
    rows = map(";".join, zip(*columns, strict=True))
    return "\n".join(["Rank;Name" + ";Goals" * bool(goals), *rows])


@pytest.mark.parametrize(
    ("ranks", "goals", "expected"),
    [
        ("|||4|5", None, "Oak > Elm > Ash > Fir > Yew"),
        ("|||4|5", "9 8 8 6 5", "Oak > Ash = Elm > Fir > Yew"),
        ("1||3|4|5", None, "Elm = Oak > Ash > Fir > Yew"),
        ("1|–|3|=|5", None, "Elm = Oak > Ash = Fir > Yew"),
        ("1|=|2|3|=", None, "Elm = Oak > Ash > Fir = Yew"),
        ("1||2|3|", "9 9 8 6 6", "Elm = Oak > Ash > Fir = Yew"),
        ("1||3|4|5", "9 8 7 6 5", "Oak > Elm > Ash > Fir > Yew"),
        ("1|2T|2T|4T|4T", None, "Oak > Ash = Elm > Fir = Yew"),
        # Rows that take up no place are unranked.
        ("1|–|2|3|4", "9 8 7 6 5", "Oak > Ash > Fir > Yew"),
        ("1|2|3||", "9 8 0 0 0", "Oak > Elm > Ash"),
        ("1|2|DNF|Ret|DSQ", None, "Oak > Elm"),
    ],
)
def test_ranks_that_are_left_out(ranks, goals, expected):
    assert tiers(read(table(ranks, goals))) == expected


def test_filled_ranks_are_told():
    assert "(rows 2, 3 and 4) as 1, 2, 3" in notes(read(table("|||4|5")))


def test_leaders_whose_ranks_cannot_be_told_are_read_by_their_measure_or_warned_of():
    assert tiers(read(table("||7|8|9", "9 8 7 6 5"))) == " > ".join(NAMES)
    with pytest.warns(ps.PosimWarning, match="leaders"):
        read(table("||7|8|9"), rank="Rank")


def test_rows_after_a_total_are_no_items():
    order = read("Party,Votes\nOak,50\nElm,30\nAsh,15\nFir,6\nTotal valid,101\nVoters,150\n")
    assert tiers(order) == "Oak > Elm > Ash > Fir"


def test_an_item_named_by_several_columns():
    order = read(SIZES, item=["Model", "Size"])
    assert order.items == ("Wren (224)", "Lark (224)", "Wren (384)", "Kite")
    assert read(SIZES, **order.details.options).items == order.items
    labelled = read(SIZES, item=["Model", "Size"], label="Model")
    assert list(labelled.labels()) == ["Wren (224)", "Lark", "Wren (384)", "Kite"]
    assert "twice" in refusal(SIZES, item=["Model", 0])
    assert "one column here" in refusal(SIZES, item=["Model", "Size"], parent="Score")


def test_two_columns_are_picked_where_many_names_repeat():
    a, b = (ps.read(case(f"tables/two-column-key-{side}.csv")) for side in "ab")
    assert a.details.options["item"] == ["model", "img_size"]
    assert len(a) == len(b) == len(set(a.items) & set(b.items)) == 37


def test_the_shell_repeats_the_flag(capsys):
    flags = SHELL.options(Options({"item": ["model", "img_size"]}))
    assert flags == "--item model --item img_size"
    files = [str(case(f"tables/two-column-key-{side}.csv")) for side in "ab"]
    main(["compare", *files, *shlex.split(flags)])
    assert "Dovisha (224)" in capsys.readouterr().out


def test_namesakes_go_by_a_number_before_a_row_and_old_names_still_apply():
    order = read(SIZES, item="Model", score="Score", duplicates="apart")
    assert order.items == ("Wren (224)", "Lark", "Wren (384)", "Kite")
    other = read("Model,Score\nBig,9\nLark,8\nSmall,7\nKite,6\n")
    pairs = ps.compare(order, other, rename={"Wren (row 4)": "Small"}).by_item()
    assert len(pairs.drop_nulls(["rank_a", "rank_b"])) == 3


def test_named_columns_keep_dropping_with_a_warning():
    with pytest.warns(ps.PosimWarning, match="Dropped 10 items .* leaders among them"):
        assert len(ps.read(case("tables/top-dropped-a.txt"), item=0, score=2)) == 120


@pytest.mark.parametrize(
    "places",
    [
        "Winner,Runner-up,3,4",
        "Gold,Silver,Bronze,4",
        "1er,2e,3e,4ème",
        "1ª,2ª,3.º,4º",
        "1位,2位,3位,4位",
        "第1名,第2名,第3名,第4名",
    ],
)
def test_places_in_words_and_other_languages_keep_the_leaders(places):
    rows = zip(places.split(","), ("Oak,31", "Elm,20", "Ash,45", "Fir,28"), strict=True)
    order = read("Place,Name,Age\n" + "".join(f"{place},{rest}\n" for place, rest in rows))
    assert tiers(order) == "Oak > Elm > Ash > Fir"


def test_unranked_leaders_are_not_lost_among_unsorted_rows():
    text = "Rank,Name,Score\n4,Oak,70\n,Elm,98\n5,Ash,64\n,Fir,91\n3,Yew,80\n"
    assert tiers(read(text)) == "Elm > Fir > Yew > Oak > Ash"
    with pytest.warns(ps.PosimWarning, match="begin at 3"):
        read(text, rank="Rank")


def test_a_name_that_repeats_among_the_first_ten_is_asked_about_and_a_later_one_is_dropped():
    def table(place):
        names = ["Twin" if at in (place, 25) else f"Tree {at}x" for at in range(1, 31)]
        return "Rank,Name\n" + "".join(f"{at},{name}\n" for at, name in enumerate(names, 1))

    assert "leaders among them" in refusal(table(10))
    with pytest.warns(ps.PosimWarning, match="Dropped 1 item"):
        assert len(read(table(11))) == 28
