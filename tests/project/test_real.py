"""Real downloads, as their publishers saved them. Skipped where that folder is absent."""

import json

import pytest

import posim_nb as ps
from posim_nb.cli import main

# Real files have conflicts and little overlap. Those warnings have tests of their own.
pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")

PAIRS = 14
NEEDS = {
    "abdc.xlsx": {"sheet": "2019 JQL"},
    "asjc.xlsx": {"levels": ["subject_area", "field"]},
    "harzing.csv": {"grade": "ABDC"},
    "the-2011-2016.csv": {"where": {"year": 2012}},
}


@pytest.fixture
def data(shared):
    return shared / "data"


@pytest.mark.slow
@pytest.mark.parametrize("number", range(PAIRS))
def test_reference_pair(shared, data, number):
    cases = json.loads((shared / "reference" / "real.json").read_text())
    assert len(cases) == PAIRS
    case = cases[number]
    a, b = (ps.read(data / case[side].pop("file"), **case[side]) for side in "ab")
    result = ps.compare(a, b, match="exact").to_dict()
    result |= {key: len(result[key]) for key in ("only_in_a", "only_in_b")}
    expected = case["expected"]
    assert {key: result[key] for key in expected} == pytest.approx(expected, abs=1e-9)


@pytest.mark.slow
def test_every_file_opens_or_says_what_it_needs(data):
    files = sorted(data.glob("*/*"))
    assert len(files) >= 29
    for file in files:
        if file.parent.name == "preflib":
            assert f"NUMBER VOTERS: {len(ps.read_all(file))}\n" in file.read_text()
            continue
        if file.name in NEEDS:
            with pytest.raises(ps.InputError, match=f"{next(iter(NEEDS[file.name]))}="):
                ps.read(file)
        assert len(ps.read(file, **NEEDS.get(file.name, {}))) > 50, file


def test_one_tree_as_nested_json_and_as_dotted_paths(data):
    result = ps.compare(*(ps.read(data / "graphs" / f"flare.{kind}") for kind in ("json", "csv")))
    assert (result.n, result.ami) == (252, pytest.approx(1))


def test_links_from_child_to_parent(data):
    with pytest.warns(ps.PosimWarning, match="reverse=True"):
        ps.read(data / "graphs/biolink.graphml")
    assert "Association" in ps.read(data / "graphs/biolink.graphml", reverse=True).down_set(
        "Entity"
    )


def test_two_publishers_share_more_by_issn_than_by_title(data):
    a = ps.read(data / "journals/abdc.xlsx", sheet="2022 JQL", aliases=["ISSN", "ISSN Online"])
    b = ps.read(data / "journals/ajg-2024.csv", aliases=["ISSN"])
    result = ps.compare(a, b)
    assert 1300 < result.n < 1400
    rename = result.suggestions().head(5)
    assert ps.compare(a, b, rename=rename).n == result.n + 5


def test_many_orders_from_one_file(data):
    years = ps.read_all(data / "universities/the-2011-2016.csv", by="year")
    assert list(years) == [str(year) for year in range(2011, 2017)]
    assert ps.compare(years["2015"], years["2016"], match="exact").inversions == 7465
    assert len(ps.read_all(data / "journals/abdc.xlsx")) == 5


@pytest.mark.slow
@pytest.mark.parametrize(
    "pattern", ["*/scimago-201?.csv", "*/the-202?.csv", "*/google-*.txt", "*/so-*.obo"]
)
def test_the_command_needs_no_flags(data, pattern, capsys):
    assert main(["compare", *map(str, sorted(data.glob(pattern)))]) == 0
    assert "Biggest changes" in capsys.readouterr().out
