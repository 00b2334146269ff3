"""A pick follows the evidence in a table, and nothing that is beside the point."""

import io
import random

import polars as pl
import pytest

import posim_nb as ps
from posim_nb.readers.content.languages import WORDS
from posim_nb.readers.together import read_together
from tests.readers.reading import case, notes, read, refusal, tiers

TREES = "Oak > Elm > Ash > Fir > Yew > Box"


def ours(name, **options):
    return ps.read(case(f"tables/{name}"), **options)


def question(source, **options):
    with pytest.raises(ps.InputError) as caught:
        ps.read(source, **options)
    return caught.value


def words(draw, n):
    syllables = [a + b for a in "bdfgklmnprstvz" for b in "aeiou"]
    made = {"".join(draw.choices(syllables, k=4)).title() for _ in range(2 * n)}
    return draw.sample(sorted(made), n)


def ranked(draw, n, lift):
    return {"name": words(draw, n), "rank": draw.sample(range(1, n + 1), n)}


def half_ranked(draw, n, lift):
    ranks = [at // 2 + 1 if at % 2 == 0 else None for at in range(n)]
    return {"name": words(draw, n), "rank": ranks}


def scored(draw, n, lift):
    return {"Team": words(draw, n), "Points": [lift + draw.randrange(140) for _ in range(n)]}


def sorted_by_a_measure(draw, n, lift):
    amounts = sorted((lift + draw.randrange(20 * n) / 8 for _ in range(n)), reverse=True)
    return {"Player": words(draw, n), "Output": amounts}


def linked(draw, n, lift):
    names = words(draw, n)
    return {"id": names, "above": [None, *(names[draw.randrange(at)] for at in range(1, n))]}


PICKS = {
    ranked: {"item": "name", "rank": "rank"},
    half_ranked: {"item": "name", "rank": "rank"},
    scored: {"item": "Team", "score": "Points"},
    sorted_by_a_measure: {"item": "Player", "score": "Output"},
    linked: {"item": "id", "parent": "above"},
}


def picked(columns):
    return ps.read(io.StringIO(pl.DataFrame(columns).write_csv())).details.options


def with_size(draw, columns):
    n = len(next(iter(columns.values())))
    return columns | {"size": [draw.randrange(5000, 90_000) for _ in range(n)]}


@pytest.mark.parametrize("make", PICKS)
@pytest.mark.parametrize("rows", [12, 300, 3980, 4020, 9000])
def test_the_number_of_rows_does_not_matter(make, rows):
    draw = random.Random(rows)
    assert picked(with_size(draw, make(draw, rows, 0))) == PICKS[make]


@pytest.mark.parametrize("make", PICKS)
@pytest.mark.slow
def test_nor_do_irrelevant_columns_or_the_sequence_of_all(make):
    for seed in range(6):
        draw, n = random.Random(seed), 40
        idle = {
            "colour": draw.choices(["red", "green", "blue"], k=n),
            "weight": [draw.random() for _ in range(n)],
            "motto": words(draw, n),
            "Founded": [draw.randrange(1850, 2020) for _ in range(n)],
            "open": draw.choices([0, 1], k=n),
            "link": [f"https://example.org/{at}" for at in range(n)],
        }
        columns = [*make(draw, n, 0).items(), *draw.sample(sorted(idle.items()), 3)]
        assert picked(dict(draw.sample(columns, len(columns)))) == PICKS[make], seed


@pytest.mark.parametrize("make", [scored, sorted_by_a_measure])
@pytest.mark.parametrize("lift", [-70, 1, 1900, 10**6])
def test_nor_does_a_constant_added_to_the_scores(make, lift):
    draw = random.Random(lift)
    assert picked(with_size(draw, make(draw, 30, lift))) == PICKS[make]


@pytest.mark.parametrize("name", ["paid.csv", "performance.csv", "blank-medals.csv"])
def test_headers_and_cells_that_look_like_something_else(name):
    assert tiers(ours(name)) == TREES


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("nearly-sorted-a.csv", {"item": "Model", "rank": "Hallucination Rate"}),
        ("index-column-a.csv", {"item": 0, "score": "win_rate"}),
        ("parent-exponent.csv", {"item": "id", "parent": "parent"}),
    ],
)
def test_picks(name, options):
    assert ours(name).details.options == options


def test_grades_with_numbers_keep_their_sequence():
    assert ours("strata-a.csv").details.grades == ("A1", "A2", "B1", "B2", "B3", "B4", "C")


def test_a_pick_names_its_reason_and_the_runner_up():
    said = 'sorted by it. To pick another, pass it, as in score="Employees", the runner-up.'
    assert said in notes(ours("paid.csv"))


@pytest.mark.parametrize("language", WORDS)
def test_headers_in_every_language(language):
    rank, name, points, parent = (
        WORDS[language][sense].split()[0].title() for sense in ("rank", "name", "points", "parent")
    )
    rows = "Ruka,Elm,2,7\nPemi,Ash,3,9\nSolo,Oak,1,8\n"
    assert tiers(read(f"Zz,{name},{rank},Qq\n{rows}")) == "Oak > Elm > Ash"
    assert tiers(read(f"Zz,{name},Qq,{points}\n{rows}")) == "Ash > Oak > Elm"
    assert read(f"{name},{parent}\nOak,Trees\nElm,Trees\n").down_set("Trees") == {"Oak", "Elm"}


def test_the_cells_outweigh_a_word():
    assert tiers(read("Position,Name,Goals\nKeeper,Elm,1\nWing,Oak,9\n")) == "Oak > Elm"


def test_medals_are_read_as_the_rows_run():
    rows = ["Oak,3,0,1", "Elm,2,2,0", "Ash,2,0,5", "Fir,1,3,0", "Yew,1,1,4", "Box,1,0,0"]
    assert tiers(read("\n".join(["Nation,Gold,Silver,Bronze", *rows]))) == TREES


def test_a_list_of_dates_is_no_ranking():
    rows = [f"{2001 + at},{name},{7 * at % 5 + 2}" for at, name in enumerate(TREES.split(" > "))]
    assert "not clear" in refusal("\n".join(["Year,Venue,Position", *rows]))


@pytest.mark.parametrize("step", [1, -1])
def test_a_rising_file_never_turns_a_falling_one(step):
    files = [(case(f"tables/sorted-{way}.rnk"), {}) for way in ("up", "down")][::step]
    assert [each.order.details.options["score"] for each in read_together(files)] == ["t", "t"]


@pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
@pytest.mark.parametrize(
    ("name", "first"),
    [
        ("gene-ids-a.csv", {"item": "gene", "rank": "PValue"}),
        ("pooled-a.csv", {"item": "name", "rank": "rank", "where": {"list": "overall"}}),
        ("top-dropped-a.txt", {"item": 0, "score": 2, "where": {1: "F"}}),
        ("sorted-up.rnk", {"item": "ID", "score": "t"}),
    ],
)
def test_a_question_has_two_to_four_answers_that_run_as_they_stand(name, first):
    error = question(case(f"tables/{name}"))
    assert error.offers[0] == first
    assert 2 <= len(error.offers) <= 4
    assert str(error).count("ps.read(") == len(error.offers)
    assert all(len(ours(name, **offer)) > 1 for offer in error.offers)


def test_an_error_about_named_columns_has_offers_too():
    error = question(case("tables/two-column-key-a.csv"), item="model", score="top1")
    assert error.offers[0]["item"] == ["model", "img_size"]
    assert ps.InputError("no calls").offers == ()


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({}, "Company by Amount paid"),
        ({"rank": "Employees"}, "Company by Employees"),
        ({"rank": "row order"}, "Company by row order"),
    ],
)
def test_an_order_says_how_it_was_read(options, said):
    assert ours("paid.csv", **options).details.read_as == said


def test_an_earlier_rank_that_numbers_the_rows_yields_to_the_new_one():
    text = "Name,Old rank,New rank,Class\nOak,1,2,A+\nElm,2,1,B\nAsh,3,3,A\n"
    assert tiers(read(text)) == "Elm > Oak > Ash"


def test_two_coarse_scales_that_differ_are_a_question():
    draw = random.Random(0)
    grades = {key: draw.choices(["A*", "A", "B", "C"], k=600) for key in ("Ours", "Theirs")}
    assert "not clear" in refusal(pl.DataFrame({"name": words(draw, 600), **grades}).write_csv())


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("sign", ["alphabet", "repeats"])
def test_the_cells_and_not_the_sequence_choose_among_columns_of_names(sign, way):
    draw = random.Random(3)
    names, others = words(draw, 40), words(draw, 40)
    names, others = (
        (sorted(names), others) if sign == "alphabet" else (names, others[1:] + others[-1:])
    )
    columns = [("foo", names), ("bar", others)][::way]
    assert picked({"rank": draw.sample(range(1, 41), 40), **dict(columns)})["item"] == "foo"


def test_the_new_rank_beats_the_old_one_and_a_grade():
    text = 'Name,"Old, rank",New rank,Class\nOak,1,2,A+\nElm,2,1,B\nAsh,3,3,A\n'
    assert tiers(read(text)) == "Elm > Oak > Ash"


def test_a_turkish_header_in_capitals_is_understood():
    assert tiers(read("TAKIM,YAŞ,SIRA\nOak,30,2\nElm,20,1\nAsh,25,3\n")) == "Elm > Oak > Ash"


def test_a_score_that_rises_down_the_rows_gets_a_note_on_its_direction():
    order = read("Player,Score\nOak,270\nElm,272\nAsh,273\nFir,277\nYew,280\nBox,281\n")
    assert 'If low is better, pass rank="Score"' in notes(order)


def test_given_and_family_names_make_one_name_where_either_repeats():
    text = "Rank,First name,Last name\n1,Ann,Oak\n2,Bo,Elm\n3,Ann,Elm\n4,Cy,Ash\n5,Di,Fir\n"
    assert read(text).items[:3] == ("Ann (Oak)", "Bo (Elm)", "Ann (Elm)")


def test_a_series_that_pandas_saved_loses_no_row_to_its_header():
    order = read(",0\nOak,7.5\nElm,9.5\nAsh,4.5\n")
    assert tiers(order) == "Elm > Oak > Ash"
    assert "no name" not in notes(order)
