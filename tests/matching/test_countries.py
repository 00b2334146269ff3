"""The table of countries' names, and when it applies."""

import re
from importlib.resources import files
from pathlib import Path

import pytest

import posim_nb as ps
from posim_nb.matching.text.countries import meanings

CASES = Path(__file__).parents[1] / "cases" / "matching"
OTHERS = ["Norway", "Peru", "Kenya", "Nepal"]


def differing(a, b, **options):
    found = ps.match([*OTHERS, *a], [*OTHERS, *b], **options)
    return {(x, y) for x, y, *_ in found.matches().rows() if x != y}


def test_the_names_of_two_publishers():
    found = ps.match(*(ps.read(CASES / f"countries-{side}.csv") for side in "ab")).matches()
    assert found["how"].value_counts(sort=True).rows() == [("country", 7), ("name", 5)]
    assert not {"Guinea", "Niger"} & set(found["a"])


def test_no_name_is_on_two_lines():
    text = files("posim_nb.matching.text").joinpath("countries.txt").read_text(encoding="utf-8")
    lines = [line.split(" | ") for line in re.findall(r"(?m)^[^#\n][^=\n]*$", text)]
    assert len(lines) > 250
    assert all(meanings(name) == (names[0],) for names in lines for name in names)


@pytest.mark.parametrize(
    "pair",
    [
        ("Congo, Dem. Rep.", "Congo (Kinshasa)"),
        ("Korea, Dem. People's Rep.", "Korea DPR"),
        ("Hong Kong S.A.R. of China", "Hong Kong, China (SAR)"),
        ("St. Vincent and the Grenadines", "Saint Vincent & Grenadines"),
        ("Great Britain (GBR)*", "U.K."),
        ("Burma[a]", "Myanmar"),
        ("Venezuela, RB", "Venezuela (Bolivarian Republic of)"),
    ],
)
def test_one_country(pair):
    assert differing(*([name] for name in pair)) == {pair}
    assert not differing(*([name] for name in pair), match="loose")


@pytest.mark.parametrize(
    "pair",
    [
        ("Czechoslovakia", "Czechia"),
        ("USSR", "Russian Federation"),
        ("Sudan (former)", "Sudan"),
        ("West Germany", "Germany"),
        ("Serbia and Montenegro", "Serbia"),
        ("Republic of China", "China"),
        ("Dominica", "Dominican Republic"),
        ("England", "United Kingdom"),
    ],
)
def test_two_countries(pair):
    assert not differing(*([name] for name in pair))


@pytest.mark.parametrize(
    ("a", "b", "expected"),
    [
        (["Congo"], ["Congo (Brazzaville)", "Congo (Kinshasa)"], []),
        (["Congo"], ["Congo (Kinshasa)"], []),
        (["Korea"], ["Korea, Rep."], [(0, 0)]),
        (["Korea"], ["South Korea", "North Korea"], []),
        (["Congo", "DR Congo"], ["Congo, Rep.", "Zaire"], [(0, 0), (1, 1)]),
        (["Congo", "Congo Republic"], ["Zaire"], [(0, 0)]),
    ],
)
def test_a_name_of_two_countries_pairs_when_one_choice_is_left(a, b, expected):
    assert differing(a, b) == {(a[i], b[j]) for i, j in expected}
    assert differing(b, a) == {(b[j], a[i]) for i, j in expected}
    if not expected:
        offered = ps.match([*OTHERS, *a], [*OTHERS, *b]).suggestions(candidates=3)
        assert set(offered["b"]) == set(b)


def test_other_lists_are_untouched():
    states = ["Texas", "Ohio", "Utah", "Maine", "Iowa"]
    found = ps.match(
        [*states, "Georgia", "Holland"], [*states, "Republic of Georgia", "Netherlands"]
    )
    assert found.matches().height == len(states)


def test_a_few_countries_among_other_names_do_not_make_a_list_of_countries():
    names = ["Jordan", "Chad", "Georgia", "India", "Emma", "Noah", "Liam", "Ava", "Mia", "Leo"]
    assert len(ps.match([*names, "Holland"], [*names, "Netherlands"]).matches()) == len(names)
