"""The consensus against worked values, and each method against brute force."""

import io
import json
from fractions import Fraction
from itertools import combinations, permutations, product
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from polars.testing import assert_frame_equal

import posim_nb as ps
from posim_nb.measures.classical.bounds import Deadline
from posim_nb.measures.consensus.kemeny import _Search

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
WORKED = json.loads((Path(__file__).parents[1] / "cases/many/consensus.json").read_text())


def agreed_on(lists, absent="unknown", **options):
    absent = dict(enumerate(absent)) if isinstance(absent, list) else absent
    orders = {k: ps.Order.from_ranks(ranks) for k, ranks in enumerate(lists)}
    return ps.consensus(orders, absent=absent, **options)


def column(agreed, name):
    return dict(agreed.by_item().select("item", name).rows())


@pytest.mark.parametrize("case", WORKED, ids=lambda case: f"{case['what']}: {case['name']}")
def test_worked_values(case):
    given, expected = case["input"], case["expected"]
    lists, absent = given["lists"], given.get("absent", "unknown")
    agreed = agreed_on(lists, absent)
    if case["what"] == "mean":
        assert column(agreed, "score") == pytest.approx(expected["score"], abs=2e-9)
        assert agreed.by_order()["offset"].to_list() == pytest.approx(expected["offset"], abs=2e-9)
    elif case["what"] == "by item":
        for row in agreed.by_item().rows(named=True):
            wanted = expected[row["item"]]
            assert {key: row[key] for key in wanted} == pytest.approx(wanted, abs=1e-8)
    elif case["what"] == "agreement of each list":
        assert agreed.by_order()["agreement"].to_list() == pytest.approx(expected)
    elif case["what"] == "kemeny":
        agreed = agreed_on(lists, absent, method="kemeny")
        levels = agreed.order.to_frame().select("item", "level").rows()
        assert {item: level - 1 for item, level in levels} in expected["best"]
        assert f"on {expected['cost']:g} of" in agreed.notes[0]
        assert "is proved" in agreed.notes[0]
    else:
        share, least = Fraction(given.get("share", "4/5")), given.get("least", 3)
        agreed = agreed_on(lists, method="agreement", share=float(share), min_orders=least)
        assert sorted(map(list, agreed.order.to_networkx().edges)) == sorted(expected["hasse"])
        assert f"Dropped {len(expected['dropped'])} pair" in agreed.notes[0]
        assert f"added {len(expected['implied'])} that" in agreed.notes[0]


def random_study(seed, items):
    """Lists with ties and gaps, as given and with the items that count as below filled in."""
    rng = np.random.default_rng(seed)
    lists = [
        {x: int(rng.integers(items)) for x in range(items) if x == 0 or rng.random() < 0.7}
        for _ in range(rng.choice([3, 4, 12]))
    ]
    return lists, [str(rng.choice(["unknown", "below"], p=[0.7, 0.3])) for _ in lists]


def filled(lists, absent):
    bottom = dict.fromkeys((x for ranks in lists for x in ranks), 99)
    return [(bottom if a == "below" else {}) | r for r, a in zip(lists, absent, strict=True)]


def least_squares(lists):
    items = sorted({x for ranks in lists for x in ranks})
    rows, right = [[0] * len(items) + [len(ranks) for ranks in lists]], [0]
    for k, ranks in enumerate(lists):
        for x, rank in ranks.items():
            rows.append([y == x for y in items] + [-(j == k) for j in range(len(lists))])
            right.append(np.mean([(r < rank) + (r == rank) / 2 for r in ranks.values()]))
    solution = np.linalg.lstsq(np.array(rows, float), right)[0]
    return dict(zip(items, solution.round(8), strict=False))


@pytest.mark.parametrize("seed", range(40))
def test_the_mean_and_each_lists_agreement_by_their_definitions(seed):
    lists, absent = random_study(seed, 7)
    agreed = agreed_on(lists, absent)
    assert column(agreed, "score") == pytest.approx(least_squares(filled(lists, absent)), abs=1e-7)
    for k, (ranks, found) in enumerate(zip(lists, agreed.by_order()["agreement"], strict=True)):
        score = least_squares(filled(lists[:k] + lists[k + 1 :], absent[:k] + absent[k + 1 :]))
        pairs = [(x, y) for x, y in permutations(ranks.keys() & score, 2) if ranks[x] < ranks[y]]
        same = [(score[x] < score[y]) + (score[x] == score[y]) / 2 for x, y in pairs]
        assert found == (pytest.approx(np.mean(same)) if pairs else None)


def kemeny_cost(lists, level):
    return sum(
        abs(np.sign(ranks[x] - ranks[y]) - np.sign(level[x] - level[y])) / 2
        for ranks in lists
        for x, y in combinations(ranks, 2)
    )


@pytest.mark.parametrize("seed", range(25))
def test_kemeny_has_the_least_cost_of_all_rankings(seed):
    lists, absent = random_study(seed, 5)
    agreed, whole = agreed_on(lists, absent, method="kemeny"), filled(lists, absent)
    every = np.array(list(product(range(5), repeat=5))).T
    assert kemeny_cost(whole, column(agreed, "rank")) == np.min(kemeny_cost(whole, every))
    assert "is proved" in agreed.notes[0]


def test_the_solver_improves_on_a_search_that_is_stuck(monkeypatch):
    rng = np.random.default_rng(0)
    studies = [[dict(enumerate(rng.permutation(14))) for _ in range(5)] for _ in range(8)]

    def costs():
        return [kemeny_cost(x, column(agreed_on(x, method="kemeny"), "rank")) for x in studies]

    proved = costs()
    monkeypatch.setattr("posim_nb.measures.consensus.kemeny.MOST_PROVED", 0)
    assert "not proved" in agreed_on(studies[0], method="kemeny").notes[0]
    gains = np.subtract(costs(), proved)
    assert gains.min() >= 0 < gains.max()


def test_a_search_that_runs_out_of_time_says_so():
    lists = [dict(enumerate(np.random.default_rng(k).permutation(40))) for k in range(5)]
    with pytest.warns(ps.PosimWarning, match="not proved.*time_limit=1e-09"):
        assert len(agreed_on(lists, method="kemeny", time_limit=1e-9).order) == 40


@pytest.mark.parametrize("seed", range(25))
def test_the_agreement_order_is_the_closure_of_the_agreed_pairs(seed):
    lists, absent = random_study(seed, 8)
    agreed = agreed_on(lists, absent, method="agreement", share=0.6, min_orders=2)
    score, graph = column(agreed, "score"), nx.DiGraph()
    graph.add_nodes_from(score)
    for x, y in permutations(score, 2):
        votes = [r[x] < r[y] for r in filled(lists, absent) if x in r and y in r]
        if len(votes) >= 2 and 5 * sum(votes) >= 3 * len(votes) and score[x] < score[y]:
            graph.add_edge(x, y)
    assert all(agreed.order.down_set(x) == nx.descendants(graph, x) for x in score)
    assert ps.compare(agreed.order, agreed_on(lists, absent).order).inversions == 0


@pytest.mark.parametrize("method", ["mean", "kemeny", "agreement"])
def test_the_lists_sequence_plays_no_part(method):
    orders = {k: ps.Order.from_ranks(x) for k, x in enumerate(random_study(2, 12)[0])}
    tables = [
        ps.consensus(dict(each), method=method).by_item()
        for each in (orders.items(), reversed(orders.items()))
    ]
    assert_frame_equal(*tables, check_column_order=False)


def test_a_ballot_weighs_as_often_as_it_is_counted():
    header = "# NUMBER ALTERNATIVES: 2\n# ALTERNATIVE NAME 1: Oak\n# ALTERNATIVE NAME 2: Elm\n"
    agreed = ps.consensus(ps.read_all(io.StringIO(f"{header}1: 1,2\n1: 1,2\n6: 2,1\n")))
    assert column(agreed, "score") == {"Elm": 0.375, "Oak": 0.625}


def test_each_lists_own_values_stand_under_a_name_of_their_own():
    graded = ps.read(io.StringIO("Name,Rank\nOak,=1\nElm,=1\nAsh,3-9\n"))
    scored = ps.Order.from_scores({"Oak": 2.5, "Fir": 1.0})
    table = ps.consensus({"rank": graded, "rank (order)": scored, "x": ["Elm", "Oak"]}).by_item()
    assert table.columns[8:] == ["rank (order) (order)", "rank (order)", "x"]
    rows = {row[0]: row[8:] for row in table.rows()}
    assert (rows["Oak"], rows["Ash"]) == (("=1", 2.5, 2), ("3-9", None, None))


def test_the_answer_says_when_absence_is_better_taken_as_below():
    rng = np.random.default_rng(0)
    noisy = (np.argsort(np.arange(150) + rng.normal(0, 25, 150)) for _ in range(9))
    tops = {k: [f"item {x}" for x in listing[:30]] for k, listing in enumerate(noisy)}
    assert 'absent="below"' in str(ps.consensus(tops))
    assert "taken to be below" in str(ps.consensus(tops, absent="below"))


def test_names_stay_text():
    agreed = ps.consensus({"<u>": ["<b>x", "y\x1b[31m"], "z": ["y\x1b[31m", "<b>x"]})
    assert "<b>x" not in agreed._repr_html_()
    assert "<u>" not in agreed._repr_html_()
    assert "\x1b" not in str(agreed)


@pytest.mark.parametrize(
    ("more", "options", "message"),
    [
        ({"t": ps.datasets.binary_tree(3)}, {}, "t is a hierarchy.*compare_all"),
        ({"z": list("pq")}, {}, 'No item links "x", "y" with "z"'),
        ({"z": ps.Order.from_sequence([])}, {}, "z has no items"),
        ({}, {"method": "borda"}, "not an option"),
        ({}, {"absent": {"w": "below"}}, 'names "w"'),
        ({}, {"absent": "last"}, "not an option"),
        ({}, {"share": 80}, "up to 1"),
        ({}, {"min_orders": 0}, "whole number"),
        ({"z": ["a", *map(str, range(5000))]}, {"method": "kemeny"}, "limit is 5,000"),
    ],
)
def test_bad_input(more, options, message):
    with pytest.raises(ps.InputError, match=message):
        ps.consensus({"x": list("abc"), "y": list("bac")} | more, **options)


def test_lists_of_unlike_lengths_do_not_dispute_their_common_leader():
    names = [f"u{k:03}" for k in range(300)]
    moved = [*names[:100], *names[101:180], names[100], *names[180:]]
    lists = {"short": names[:30], "brief": names[:30], "x": names, "y": names, "z": moved}
    disputes = str(ps.consensus(lists)).split("Most disputed")[1].split("\n\n")[0]
    assert disputes.splitlines()[1].split()[0] == "u100"
    assert "u000" not in disputes


def test_a_consensus_that_ties_everything_names_no_leader():
    assert str(ps.consensus({"x": list("abc"), "y": list("cba")})).startswith("All 3 items tie")


def test_the_search_splits_a_large_tie_that_no_single_move_improves():
    """Within each half the lists tie, so one item alone loses by leaving its half."""
    half = np.arange(12) // 6
    same = half[:, None] == half
    wins = (~same & (half[:, None] < half)) * np.int32(2)
    both = np.full((12, 12), 3, dtype=np.int32)
    search = _Search(both - wins + wins.T, wins + wins.T, Deadline(10), lambda: None)
    assert not search.moved(0 * half).any()
    assert search.regrouped(0 * half, np.arange(12)).tolist() == half.tolist()


def test_no_save_writes_over_the_file_that_a_consensus_came_from(tmp_path):
    (file := tmp_path / "years.csv").write_text("name,x,y\nOak,1,2\nElm,2,1\nAsh,3,3\n")
    agreed = ps.consensus(ps.read_all(file, item="name", rank=["x", "y"]))
    with pytest.raises(ps.InputError, match="is one of the files"):
        ps.compare(agreed.order, ["Ash", "Oak", "Elm"]).save_changes(file)
