"""What leaderboards put in their cells, and below their tables."""

import pytest

import posim_nb as ps
from tests.readers.reading import case, column, notes, read, refusal, sizes, tiers

TREES = "Oak > Elm > Ash > Yew > Fir"


@pytest.mark.parametrize(
    ("file", "options", "expected"),
    [
        ("medals-a.csv", {}, f"{TREES} > Box > Bay"),
        ("medals-b.csv", {}, "Ash > Elm > Oak > Yew > Fir > Box > Bay"),
        ("footnote-a.csv", {}, TREES),
        ("footnote-b.csv", {}, "Elm > Ash > Yew > Fir > Oak"),
        ("error-a.csv", {}, TREES),
        ("error-b.csv", {}, "Fir > Oak > Elm > Ash > Yew"),
        ("margins.csv", {}, "Oak > Elm > Ash > Yew"),
        ("margins.csv", {"bounds": True}, "Elm = Oak > Ash > Yew"),
        ("bounds.csv", {}, "Elm > Oak > Ash > Yew"),
        ("bounds.csv", {"bounds": ["CI lower", "CI upper"]}, "Elm = Oak > Ash > Yew"),
        ("bounds.csv", {"bounds": True}, "Elm = Oak > Ash > Yew"),
        ("out-of.csv", {}, "Oak > Elm > Ash > Yew"),
        ("zones.csv", {"rank": "Zone"}, "Elm = Oak > Ash > Yew > Fir"),
        ("tiers.csv", {}, "Elm = Oak > Ash = Yew > Box = Fir"),
        ("ranking-if.csv", {}, f"{TREES} > Box"),
        ("eissn.csv", {}, f"{TREES} > Box"),
        ("names.txt", {}, TREES),
    ],
)
def test_cases(file, options, expected):
    assert tiers(ps.read(case(f"rankings/{file}"), **options)) == expected


@pytest.mark.parametrize(
    "cells",
    [
        ("🥇", "🥈", "🥉", "4"),
        ("🥇 1", "2 🥈", "3", "4"),
        ("1[a]", "2 [note 3]", "3†", "4¹"),
        ("1 (▲2)", "2 (-1)", "3 ▼1", "4 (new)"),
        ("2/193", "12 / 193", "100 of 193", "193/193"),
        ("Tier 1", "Tier 2", "tier 3", "Tier 10"),
        ("59.8", "1:00.2", "12:01", "1:02:03"),
        ("850 ms", "1.2 s", "2 min", "1h 5m"),
        ("1:31:44.742", "+22.457s", "+1:05.1", "+10:00"),
        ("PT59S", "PT1M", "PT1H", "P1DT1H"),
    ],
)
def test_ranks_as_they_are_written(cells):
    assert tiers(column("rank", *cells)) == "p > q > r > s"


def test_a_decorated_rank_is_shown_as_its_number():
    assert list(ps.read(case("rankings/out-of.csv")).details.values) == [1, 2, 7, 12]


def test_scores_out_of_different_totals_are_shares_and_such_ranks_warn():
    assert tiers(column("score", "9/10", "40/50", "70/100")) == "p > q > r"
    with pytest.warns(ps.PosimWarning, match="fields of different sizes"):
        assert tiers(column("rank", "1/10", "2/500")) == "p > q"


def test_a_lone_slash_among_ranks_may_be_a_date():
    with pytest.warns(ps.PosimWarning, match='"3/4" may be a number'):
        assert tiers(column("rank", "1", "2", "3/4")) == "p > q"


@pytest.mark.parametrize(
    "header",
    ["Error rate", "val_loss", "Perplexity", "Latency (ms)", "p-value", "padj", "FLOPs ↓", "Time"],
)
def test_lower_is_better(header):
    text = f"Model,{header}\nElm,0.5\nOak,0.25\nAsh,0.75\n"
    order = read(text)
    assert (tiers(order), order.details.scale) == ("Oak > Elm > Ash", "score")
    assert "Low comes first" in notes(order)
    with pytest.warns(ps.PosimWarning, match="less is usually better"):
        assert tiers(read(text, score=header)) == "Ash > Elm > Oak"
    assert tiers(read(text, score=header, reverse=True)) == "Oak > Elm > Ash"


@pytest.mark.parametrize("header", ["Profit/loss", "-log10 pvalue", "Tokens per sec", "Time ↑"])
def test_a_word_for_less_that_does_not_mean_it(header):
    assert tiers(read(f"Model,{header}\nElm,0.5\nOak,0.75\n")) == "Oak > Elm"


@pytest.mark.parametrize(
    "cells",
    [
        ("10 ± 2", "7 +/- 1", "5 ± 1", "1 ± 0"),
        ("10,5 ± 2,5", "7 ± 1", "5,5 ± 0,5", "1"),
        ("9 +3/-1", "7 (±1)", "5 -1/+1", "1 ± 0"),
        ("9 [8, 12]", "7 (6–8)", "5 [4; 6]", "1 [0, 2]"),
        ("0.7 ± 0.1", "0.5 ± 0.1", "0.3 ± 0.1", "0.1 ± 0.01"),
    ],
)
def test_bounds_that_touch_overlap(cells):
    order = column("score", *cells, bounds=True)
    assert [sorted(order.down_set(x)) for x in "pqr"] == [["r", "s"], ["s"], ["s"]]


def test_bounds_are_offered_as_they_can_be_passed():
    assert "bounds=True" in notes(ps.read(case("rankings/margins.csv")))
    assert 'bounds=["CI lower", "CI upper"]' in notes(ps.read(case("rankings/bounds.csv")))


def test_which_way_up_bounds_are():
    rows = "Oak,1,9,8,10\nElm,2,8,7,9\nAsh,3,2,1,3\n"
    high_first, low_first = "Elm = Oak > Ash", "Ash > Elm = Oak"
    assert tiers(read(f"Name,Rank,Score,lo,hi\n{rows}", bounds=["lo", "hi"])) == high_first
    assert tiers(read(f"Name,Rank,Loss,lo,hi\n{rows}", bounds=["lo", "hi"])) == low_first
    assert tiers(read(f"Name,Rank,X,lo,hi\n{rows}", rank="X", bounds=["hi", "lo"])) == low_first
    assert tiers(read("Name,lo,hi\nOak,8,10\nElm,7,9\nAsh,1,3\n", bounds=[1, 2])) == high_first


def test_margins_in_the_next_column():
    text = "Model,Score,95% CI\nOak,1290,+5/-6\nElm,1280,+5/-4\nAsh,1200,±9\n"
    assert tiers(read(text, bounds=True)) == "Elm = Oak > Ash"


def test_bad_bounds():
    text = "Name,Score,lo,hi\nOak,9,8,10\nElm,8,9,7\nAsh,2,1,3\n"
    assert "other way round in row 3" in refusal(text, score="Score", bounds=["lo", "hi"])
    assert "holds no numbers" in refusal(text, item=0, score="Score", bounds=["Name", "hi"])
    assert "Pass two columns" in refusal(text, bounds=["lo"])
    assert "does not apply" in refusal(text, grade="Score", bounds=True)
    assert "71.2 ± 1.5" in refusal("Name,Score\nOak,9\nElm,8\n", bounds=True)
    with pytest.warns(ps.PosimWarning, match="outside its bounds"):
        read("Name,Rank,lo,hi\nOak,1,8,10\nElm,2,5,7\n", rank="Rank", bounds=["lo", "hi"])


def test_a_block_of_regions_below_the_table():
    file = case("rankings/regions.csv")
    with pytest.warns(ps.PosimWarning, match=r'"North", "South", "World".*"Rank": {"not": None}'):
        assert len(ps.read(file, score="Index")) == 8
    assert len(ps.read(file, score="Index", where={"Rank": {"not": None}})) == 5


def test_a_gap_alone_is_no_block():
    assert len(read("Name,Score\nOak,9\nElm,7\nAsh,6\n\nYew,5\nFir,4\n")) == 5


def test_a_row_that_is_the_sum_of_the_others():
    file = case("rankings/world.csv")
    with pytest.warns(ps.PosimWarning, match=r'"World" .* sum of the others.*"not": "World"'):
        assert ps.read(file).details.options == {"item": "Country", "score": "Output"}
    assert sizes(ps.read(file, where={"Country": {"not": "World"}})) == (5, 10)
    assert len(read("Team,Points\nOak,8\nElm,4\nAsh,2\nYew,1\nFir,1\n")) == 5


def test_groups_among_countries():
    text = "Country,Score\nAland,9\nHigh income,8\nBorea,7\nWorld,6\nCorva,5\n"
    with pytest.warns(ps.PosimWarning, match=r'"not": \["High income", "World"\]'):
        read(text)


def test_namesakes():
    file = case("rankings/remakes.csv")
    with pytest.raises(ps.InputError, match='duplicates="apart"'):
        ps.read(file, score="Rating")
    order = ps.read(file)
    assert order.details.options["duplicates"] == "apart"
    assert tiers(order) == "Low Tide (1961) > Salt Road > Low Tide (2019) > Night Ferry > Ember"


def test_namesakes_that_no_column_parts_go_by_their_rows():
    text = "Name,Town,Score\nOak,Ayr,9\nOak,Ely,9\nElm,Ayr,7\nElm,Ayr,6\nAsh,Ayr,5\nAsh,Ayr,5\n"
    expected = "Oak (Ayr) = Oak (Ely) > Elm (Ayr, row 4) > Elm (Ayr, row 5) > Ash"
    assert tiers(read(text, item="Name", duplicates="apart")) == expected
    bare = read("Name,Score\nOak,9\nOak,8\n", duplicates="apart")
    assert tiers(bare) == "Oak (row 2) > Oak (row 3)"


def test_editions():
    file = case("rankings/editions.csv")
    with pytest.raises(ps.InputError, match=r'where={"date": "2026-01-01"}'):
        ps.read(file)
    assert [tiers(o) for o in ps.read_all(file, by="date").values()] == ["Oakland > Elmia"] * 6


def test_several_rankings_that_each_count_from_one():
    text = "Group,Rank,Name\nx,1,Oak\nx,2,Elm\nx,3,Ash\ny,1,Yew\ny,2,Fir\ny,3,Box\n"
    with pytest.warns(ps.PosimWarning, match=r'pooled. Pick one with where={"Group": "x"}'):
        read(text, rank="Rank")
    assert tiers(read(text, where={"Group": "y"})) == "Yew > Fir > Box"


def test_a_list_in_alphabetical_order_warns():
    with pytest.warns(ps.PosimWarning, match="alphabetical"):
        assert tiers(read("Ash\nBox\nelm\nFir\nOak\n")) == "Ash > Box > elm > Fir > Oak"


def test_ids_that_a_spreadsheet_rounded():
    with pytest.warns(ps.PosimWarning, match=r'spreadsheet.*"1.23E\+11"'):
        read("id,score\n1.23E+11,2\n4.56E+11,1\n")
    assert "would be read as one" in refusal("id,score\n1.23E+11,2\n1.23E+11,1\n4.5E+11,3\n")


@pytest.mark.parametrize(
    "names",
    [
        ["Di Prince", "Ann Lee", "Bob Ray"],
        ["Up", "Crouching Tiger, Hidden Dragon", "Me, Myself and I", "12 Angry Men"],
        ["oak.example", "elm.example", "ash.example"],
    ],
)
@pytest.mark.parametrize("title", ["", "Name\n", "My list:\n", "The best of all\n\n"])
def test_a_plain_list_of_names(title, names):
    order = read(title + "\n".join(names) + "\n")
    assert tiers(order) == " > ".join(names)
    assert f'best first: "{names[0]}"' in notes(order)


def test_wrapped_prose_is_no_list_of_names():
    text = (
        "This is a paragraph\nthat some editor has wrapped at the margin\n"
        "and that ranks nothing at all in any way\n"
    )
    assert "no list of names" in refusal(text)


def test_a_unit_that_every_cell_has():
    assert tiers(column("score", "30 km", "12 km", "9.5 km")) == "p > q > r"
    with pytest.raises(ps.InputError, match="dates"):
        column("score", "3 Jan", "2 Jan")


def test_times_with_margins():
    cells = "120 ms ± 5 ms", "128 ms ± 5 ms", "1.2 s ± 0.1 s"
    assert tiers(column("rank", *cells, bounds=True)) == "p = q > r"


def test_p_is_a_p_value_only_by_its_cells():
    assert tiers(read("Gene,P\nElm,0.5\nOak,1e-8\n")) == tiers(read("Team,P\nElm,12\nOak,30\n"))
