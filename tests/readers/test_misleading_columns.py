"""Tables whose headings invite a wrong pick."""

import re

import pytest

import posim_nb as ps
from tests.readers.reading import links, notes, read, refusal, tiers

BEST_FIRST = "Oak > Elm > Ash > Fir"


def table(header, *columns):
    rows = zip(*(column.split() for column in columns), strict=True)
    return "\n".join([header, *map(",".join, rows), ""]).lstrip()


def offers(text):
    return re.findall(r"^  ps\.read\(file, (.*?)\)(?:  #.*)?$", refusal(text), re.MULTILINE)


TREES, COUNT, OTHER, POINTS = "Oak Elm Ash Fir", "1 2 3 4", "3 1 4 2", "1870 1500 1400 980"
PEOPLE = "Ann Bob Cy Di"


def test_ranking_points_are_a_score():
    assert tiers(read(table("Team,Ranking Points", TREES, POINTS))) == BEST_FIRST


@pytest.mark.parametrize(
    "header",
    ["Rank Points", "Rank rating", "Rank votes", "rank_pct", "Rank %", "Rank total", "Elo ranking"],
)
def test_a_measure_with_rank_in_its_heading_is_not_read_as_places(header):
    order = read(table(f"Team,{header}", TREES, POINTS))
    assert order.details.options == {"item": "Team", "score": header}


@pytest.mark.parametrize("header", ["Points rank", "Rank by votes", "Rank overall", "Rank order"])
def test_a_rank_by_some_measure_is(header):
    assert tiers(read(table(f"Team,{header}", TREES, COUNT))) == BEST_FIRST


@pytest.mark.parametrize(
    "text",
    [
        table("Rk,Team,Previous rank", COUNT, TREES, OTHER),
        table("#,Team,Previous rank", COUNT, TREES, OTHER),
        table("Team,Points,Previous rank", TREES, POINTS, OTHER),
        table("Team,2024 rank,Peak position", TREES, COUNT, OTHER),
        table("#,Team,Points,League rank", COUNT, TREES, POINTS, COUNT),
        table("Team,World rank,Teaching score", TREES, COUNT, "30 10 40 20"),
    ],
)
def test_the_main_order_wins(text):
    assert tiers(read(text)) == BEST_FIRST


@pytest.mark.parametrize("side", ["Previous rank", "Home rank", "2023 rank", "World rank"])
@pytest.mark.parametrize("main", ["#", "This week"])
def test_a_side_rank_never_beats_the_numbering(main, side):
    text = table(f"{main},Team,{side}", COUNT, TREES, OTHER)
    try:
        assert read(text).details.options["rank"] == main
    except ps.InputError as error:
        assert {"item": "Team", "rank": main} in error.offers


def test_a_side_rank_never_beats_the_scores():
    found = offers(table("Team,Points,Home rank", TREES, POINTS, OTHER))
    assert found == ['item="Team", score="Points"', 'item="Team", rank="Home rank"']


@pytest.mark.parametrize("numbers", [COUNT, OTHER, "1 2 2 4", "1st 2nd 3rd 4th"])
def test_a_count_is_read_as_ranks(numbers):
    order = read(table("", numbers, "oak.com elm.com ash.org fir.net"))
    assert order.details.options == {"item": 1, "rank": 0}


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Girl name", "Boy name"),
        ("Country", "Leader name"),
    ],
)
def test_two_columns_of_names_are_a_question(first, second):
    text = table(f"Rank,{first},{second}", COUNT, TREES, PEOPLE)
    assert f'column "{first}" or column "{second}"' in refusal(text)


@pytest.mark.parametrize(
    "text",
    [
        table("Rank,Company Name,CEO", COUNT, TREES, PEOPLE),
        table("Rank,CEO Name,Company", COUNT, PEOPLE, TREES),
        table("Rank,Song,Artist Name", COUNT, TREES, PEOPLE),
        table("Rank,Employee,Job Title", COUNT, TREES, PEOPLE),
        table("Rank,Team,Driver", COUNT, PEOPLE, TREES),
        table("Rank,Athlete,Country", COUNT, TREES, PEOPLE),
        table("Rank,Title,Author", COUNT, TREES, PEOPLE),
        table("Rank,Country,University name", COUNT, PEOPLE, TREES),
        table("Rank,Symbol,Company name", COUNT, "OK EL AS FR", TREES),
        table("Rank,Sector,Fund name", COUNT, "Wood Wood Fuel Fuel", TREES),
    ],
)
def test_a_plain_column_of_names_is_not(text):
    assert tiers(read(text)) == BEST_FIRST


def test_names_in_capitals_are_names_too():
    text = table("Rank,Company,CEO Name", COUNT, "IBM AMD HP GE", PEOPLE)
    assert tiers(read(text)) == "IBM > AMD > HP > GE"


EXPORT = "id,name,parent_id\n1,Ann,\n2,Bob,1.0\n3,Cy,1.0\n4,Di,2.0\n5,Ed,2.0\n"


@pytest.mark.parametrize(
    "text",
    [
        EXPORT,
        EXPORT.replace("Ann,", "Ann,0.0"),
        EXPORT.replace("Ann,", "Ann,-1.0"),
        re.sub(r"(?m)^(\d)", r"\1.0", EXPORT.replace(".0", "")),
    ],
)
def test_ids_written_as_floats(text):
    order = read(text)
    assert 'Picked item="id", parent="parent_id".' in notes(order)
    found = {(upper[0], lower[0]) for upper, lower in links(order)}
    assert (found, len(order)) == ({("1", "2"), ("1", "3"), ("2", "4"), ("2", "5")}, 5)
    assert 'Pass item="id"' in refusal(text, item="name", parent="parent_id")


WOODS = ["Oak", "Elm", "Ash", "Yew", "Fir", "Box", "Bay", "Lime", "Pine", "Teak", "Plum", "Pear"]


def table_of(**columns):
    rows = zip(*columns.values(), strict=True)
    return "\n".join(",".join(map(str, row)) for row in [columns, *rows])


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("evergreen", [0, 0, 0, 1, 1, 1, 1, 0, 1, 0, 0, 0]),
        ("FoR", [1101, 1102, 1103, 1301, 1302, 1303, 2401, 2402, 2403, 3601, 3602, 3603]),
        ("Standard error of height score", [f"0.{n}3" for n in range(12)]),
    ],
)
def test_flags_codes_and_errors_are_never_offered(header, cells):
    heights = [31, 12, 77, 45, 8, 90, 23, 56, 4, 68, 39, 17]
    said = refusal(table_of(tree=WOODS, **{header: cells}, height=heights, girth=heights[::-1]))
    assert 'score="height"' in said
    assert header not in said


def test_amounts_with_a_unit_are_not_the_items():
    areas = [f"{n * 37} sq km" for n in range(12)]
    assert read(table_of(area=areas, wood=WOODS, rank=range(1, 13))).items == tuple(WOODS)


def test_the_rating_that_sorts_the_rows_wins_over_a_side_score():
    ratings = [round(9.3 - n / 10, 1) for n in range(12)]
    scores = [31, 12, 77, 45, 8, 90, 23, 56, 4, 68, 39, 17]
    order = read(table_of(name=WOODS, Site_Rating=ratings, Critic_score=scores))
    assert tiers(order) == " > ".join(WOODS)
    assert tiers(read(table_of(name=WOODS, Rating=ratings, Score=scores))).startswith("Box > Ash")


def test_a_legend_beside_the_table_does_not_hide_its_header():
    legend = ["wood", "girth", "mass", "worth", "rank", *[""] * 7]
    numbers = dict.fromkeys(["girth", "mass", "worth"], range(50, 62))
    order = read(table_of(wood=WOODS, **numbers, rank=range(1, 13), **{"": legend}))
    assert tiers(order) == " > ".join(WOODS)


def test_a_column_of_zeros_is_no_level_above_versions():
    versions = [f"0.7{n % 5}.2" for n in range(12)]
    heights = [31, 12, 77, 45, 8, 90, 23, 56, 4, 68, 39, 17]
    text = table_of(tree=WOODS, knots=[0] * 12, made=versions, height=heights, girth=heights[::-1])
    assert offers(text)[0] == 'item="tree", score="height"'


def test_a_measure_that_rises_down_a_sorted_table_is_offered_low_first():
    rot = [f"{n * 3}.5" for n in range(12)]
    order = read(table_of(tree=WOODS, rot=rot, sound=[100 - float(x) for x in rot]))
    assert tiers(order) == " > ".join(WOODS)
    assert 'as in rank="rot"' in notes(order)
