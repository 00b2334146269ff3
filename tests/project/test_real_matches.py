"""Pairing on publishers' files. Skipped where that folder is absent."""

import json

import pytest

import posim_nb as ps

pytestmark = [pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning"), pytest.mark.slow]

CORE = {"item": 1, "grade": 4, "grades": ["A*", "A", "B", "C"]}
ABDC = "journals/abdc.xlsx", {"sheet": "2022 JQL"}


@pytest.mark.parametrize(
    ("a", "b", "loose", "least"),
    [
        (("universities/the-2024.csv", {}), ("universities/qs-2024.csv", {}), 814, 910),
        (("journals/core-2018.csv", CORE), ("journals/core-2023.csv", CORE), 619, 690),
        ((ABDC[0], {"sheet": "2016 JQL"}), ABDC, 2265, 2450),
        (ABDC, ("journals/ajg-2024.csv", {}), 1279, 1345),
    ],
)
def test_how_many_are_compared(shared, a, b, loose, least):
    orders = [ps.read(shared / "data" / file, **options) for file, options in (a, b)]
    assert ps.compare(*orders, match="loose").n == loose
    assert ps.compare(*orders).n >= least


def test_model_labelled_names(shared):
    (case,) = json.loads((shared / "reference" / "matches.json").read_text())
    found = ps.match(*(ps.read(shared / case[side].pop("file"), **case[side]) for side in "ab"))
    matching, offered = (
        set(t.select("a", "b").rows()) for t in (found.matches(), found.suggestions())
    )
    forms, near, different = (set(map(tuple, case[key])) for key in ("forms", "near", "different"))
    assert len(forms & matching) >= 0.95 * len(forms)
    assert not different & matching
    assert len(near & (matching | offered)) >= 0.8 * len(near)


def test_two_lists_of_countries(shared):
    files = (shared / "corpus" / "rankings" / x for x in ("hdi-2022.xlsx", "whr-2021.xls"))
    assert ps.compare(*map(ps.read, files)).n == 146
