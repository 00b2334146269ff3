"""What holds of every pairing, on seeded lists with all the ways in which names differ."""

import random
import warnings

import polars as pl
import pytest

import posim_nb as ps
from posim_nb.matching import sequence

WORDS = ["Oak", "Elm", "Ash", "Yew", "Fir", "Box", "Bay", "Lime", "Pine", "Teak"]
STEMS = ["University of {} {}", "{} {} Institute", "{} and {} Review", "{} {}"]
FORMS = ["{}", "{}", "{}", "The {}", "{} (North)", "{} (South)", "{} (2019)", "{}, Inc.", "{}[a]"]


def lists(seed):
    """Few words, so that names collide. Some ids change hands, and some years disagree."""
    draw = random.Random(seed)
    things = {draw.choice(STEMS).format(*draw.sample(WORDS, 2)) for _ in range(70)}
    facts = {
        name: (f"Q{9 * k + 4000}", draw.randint(1950, 2020))
        for k, name in enumerate(sorted(things))
    }
    tables = []
    for _ in "ab":
        rows = {}
        for name in draw.choices(sorted(things), k=70):
            written = draw.choice(FORMS).format(name.upper() if draw.random() < 0.1 else name)
            code, year = facts[name]
            rows[written] = (written, code, year + (draw.random() < 0.03), draw.random())
        table = pl.DataFrame([*rows.values()], ["name", "id", "year", "score"], orient="row")
        tables.append(
            table.unique("id", keep="first", maintain_order=True) if seed % 2 else table.drop("id")
        )
    return tables


def trees(seed):
    """Codes with labels, some recoded, relabelled or moved."""
    draw = random.Random(seed)
    parents = [None, *(draw.randrange(k // 3 + 1) for k in range(50))]
    labels = [" ".join(draw.sample(WORDS, 2)) for _ in parents]
    tables = []
    for _ in "ab":
        codes = [f"C{k + 100 * (draw.random() < 0.15)}" for k in range(len(parents))]
        x, y = draw.sample(range(len(codes)), 2)
        codes[x], codes[y] = codes[y], codes[x]
        names = [name if draw.random() < 0.85 else draw.choice(labels) for name in labels]
        above = [None if up is None else codes[up] for up in parents]
        tables.append(pl.DataFrame({"id": codes, "name": names, "parent": above}))
    return tables


def matched(a, b):
    options = (
        {"item": "id", "parent": "parent"}
        if "parent" in a.columns
        else {"item": "name", "score": "score"}
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ps.PosimWarning)
        return ps.match(ps.read(a, **options), ps.read(b, **options))


def pairs(found):
    return set(found.matches().select("a", "b", "how").rows())


@pytest.mark.slow
@pytest.mark.parametrize("make", [lists, trees])
@pytest.mark.parametrize("seed", range(12))
def test_pairing_is_one_to_one_symmetric_and_blind_to_the_rows_sequence(make, seed):
    a, b = make(seed)
    found = matched(a, b)
    made = pairs(found)
    assert len({how for *_, how in made}) > 1
    assert len({x for x, _, _ in made}) == len({y for _, y, _ in made}) == len(made)
    assert {(x, y, how) for y, x, how in pairs(matched(b, a))} == made
    shuffled = (table.sample(fraction=1, shuffle=True, seed=seed) for table in (a, b))
    assert pairs(matched(*shuffled)) == made

    once = found.suggestions()
    assert once["a"].is_unique().all() and once["b"].is_unique().all()
    assert once["similarity"].is_sorted(descending=True)
    assert not set(once["a"]) & {x for x, _, _ in made}
    assert (found.suggestions(candidates=3)["a"].unique_counts() <= 3).all()


@pytest.mark.parametrize("heading", ["id", "No", "row", "Rank 2019", "year", "code", ""])
@pytest.mark.parametrize("shared", [0, 4])
def test_numbers_in_common_pair_no_strangers(heading, shared):
    """The first few names are the same, so the column agrees wherever the names do."""
    start = 1980 if heading == "year" else 1

    def table(seed):
        draw = random.Random(seed)
        names = WORDS[:shared] + ["".join(draw.choices("bcdklmaeiou", k=9)) for _ in range(30)]
        numbers = range(start, start + len(names))
        return pl.DataFrame({heading: numbers, "name": names, "score": [-k for k in numbers]})

    assert pairs(matched(table(1), table(2))) == {(x, x, "name") for x in WORDS[:shared]}


@pytest.mark.slow
def test_the_rules_pair_only_bare_names_that_share_a_key():
    """Many lists are scored in one pass where no two names share one."""
    pool = ["Oak", "oak", "The Oak", "Elm Inc.", "Elm", "Ash (A)", "Ash", "Fir", "Yew", "Box", 7]
    pool += ["0028-0836", "00280836", "http://a.org/x", "https://a.org/x/", "Bay of Fir", "Bay Fir"]
    draw = random.Random(0)
    sides = [[draw.sample(pool, draw.randint(1, 5)) for _ in "ab"] for _ in range(120)]
    orders = [list(map(ps.Order.from_sequence, pair)) for pair in sides]
    inferred = [(x, y) for pair in orders for x, y, _ in pairs(ps.match(*pair)) if x != y]
    assert len(set(inferred)) > 5
    for names in set(inferred):
        assert sequence.name_keys(pl.Series(names))["key"].is_duplicated().any()


@pytest.mark.parametrize(
    ("x", "y"), [("Oak", "OAK"), ("Elm Inc.", "Elm"), ("Ivory Coast", "Côte d'Ivoire")]
)
def test_no_rule_is_spared_where_it_would_pair(x, y):
    shared = ["Peru", "Chile", "Kenya", "Japan"]
    assert ps.compare([*shared, x], [*shared, y]).n == 5
    assert ps.compare_all({"a": [*shared, x], "b": [*shared, y]})["n"].to_list() == [5]
