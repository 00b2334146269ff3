"""`compare` and `baselines` by leaves: worked values, the definition, DendroPy and real files."""

import itertools
import json
import math
import random
from pathlib import Path

import dendropy
import numpy as np
import pytest
from dendropy.calculate import treecompare
from scipy.cluster.hierarchy import linkage

import posim_nb as ps
from posim_nb.comparison.result import findings
from posim_nb.measures import clades
from tests.trees.definitions import clades_of, held, quietly, random_tree, read

CASES = Path(__file__).parents[1] / "cases/trees"
WORKED = json.loads((CASES / "worked.json").read_text())


def worked(what):
    return pytest.mark.parametrize(
        "case", [case for case in WORKED if case["what"] == what], ids=lambda case: case["name"]
    )


def trees_of(case):
    given = case["input"]
    return [
        read(tree, rooted=given.get("rooted"))
        if isinstance(tree, str)
        else quietly(ps.Order.from_linkage, tree)
        for tree in (given["tree_a"], given["tree_b"])
    ]


def baseline(a, b, measure):
    return quietly(ps.baselines, a, b).filter(measure=measure)["value"].item()


def check(a, b, expected):
    result = quietly(ps.compare, a, b)
    in_b, in_a = (best.information.sum() for best in findings(result).best)
    found = result.to_dict() | {"i_a": in_b, "i_b": in_a, "e": 2 * result.expected_information}
    found |= {"h_a": result.entropy_a, "h_b": result.entropy_b}
    assert {key: found[key] for key in expected} == pytest.approx(expected, abs=1e-9)


@worked("scores")
def test_worked_scores(case):
    check(*trees_of(case), case["expected"])


@worked("pairs")
def test_worked_pairs(case):
    result = ps.compare(*trees_of(case))
    (a, b), names, n = findings(result).clade_changes.sides, findings(result).pair.a.names, result.n
    pairs = [
        [sorted(names[leaf] for leaf in side.tree.members(x - n)) for side, x in ((a, u), (b, v))]
        for u, v in enumerate(a.partner)
        if u > n and v >= 0
    ]
    assert sorted(pairs) == sorted(case["expected"])


@worked("clustering information")
def test_clustering_information_is_what_treedist_publishes(case):
    found = baseline(*trees_of(case), "clustering_information")
    assert found == pytest.approx(case["expected"]["mci"], abs=1e-9)
    assert found == pytest.approx(case["published"]["mci"], abs=1e-5)


def test_real_files(shared):
    cases = json.loads((shared / "reference/trees.json").read_text())
    for case in (files := [case for case in cases if case["what"] == "files"]):
        a, b = (ps.read(shared / case[side].pop("file"), **case[side]) for side in "ab")
        check(a, b, case["expected"])
    assert len(files) == 6


@pytest.mark.parametrize("rooted", [True, False])
def test_robinson_foulds_is_dendropys(rooted):
    chance = random.Random(3)
    for _ in range(25):
        leaves = range(chance.choice([5, 6, 8, 30]))
        texts = [random_tree(leaves, chance, flat=0.2, ladder=0.5) for _ in "ab"]
        rooting = "force-rooted" if rooted else "force-unrooted"
        options = {"taxon_namespace": dendropy.TaxonNamespace(), "rooting": rooting}
        theirs = [dendropy.Tree.get(data=text, schema="newick", **options) for text in texts]
        ours = [read(text, rooted=rooted) for text in texts]
        assert baseline(*ours, "robinson_foulds") == treecompare.symmetric_difference(*theirs)


@pytest.mark.parametrize("rooted", [True, False])
def test_the_sampled_chance_level_is_near_the_exact_one(rooted, monkeypatch):
    a, b = (read(random_tree(range(7), random.Random(k)), rooted=rooted) for k in (1, 2))
    exact = ps.compare(a, b).ami
    monkeypatch.setattr(clades, "EXACT_LEAVES", 0)
    assert 0 < abs(ps.compare(a, b).ami - exact) < 3 * clades.STANDARD_ERROR


def test_unrelated_trees_score_nothing_whichever_comes_first():
    a, b = (read(random_tree(range(300), random.Random(k))) for k in (1, 2))
    assert abs(ps.compare(a, b).ami) < 0.02
    assert ps.compare(a, b).ami == pytest.approx(ps.compare(b, a).ami, abs=1e-12)


def test_the_exact_p_value_is_the_share_of_placements():
    a, b = read("(((a,b),c),(d,e));"), read("((a,b),(c,(d,e)));")
    own, other, scores = clades_of(a), clades_of(b), []
    for leaves in itertools.permutations("abcde"):
        place = dict(zip("abcde", leaves, strict=True))
        moved = [frozenset(map(place.get, v)) for v in other]
        scores.append(held(own, moved, 5, rooted=True) + held(moved, own, 5, rooted=True))
    test = ps.compare(a, b).significance()
    assert test.exact
    assert test.p_value == pytest.approx(np.mean(np.array(scores) >= scores[0] - 1e-9))
    assert "placements of the leaves" in str(test)


def test_a_sampled_p_value():
    tree = read(random_tree(range(20), random.Random(0)))
    assert ps.compare(tree, tree).significance(permutations=99).p_value == 0.01


def test_a_missing_leaf_hangs_from_the_root_on_request():
    a, b = read("(((a,b),c),(d,e));"), read("((a,b),(d,e));")
    assert ps.compare(a, b).ami == 1
    filled = ps.compare(a, read("((a,b),c,(d,e));", rooted=True))
    assert ps.compare(a, b, items="union").ami == filled.ami
    for items, said in (("bottom", "no meaning"), ("same", '"c"')):
        with pytest.raises(ps.InputError, match=said):
            ps.compare(a, b, items=items)


def test_leaves_pair_as_items_do(tmp_path):
    a, b = read("((Wych_elm,Oak),(Ash,Fir));"), read("(('wych elm',Quercus),(Ash,Fir));")
    assert ps.compare(a, b).only_in_a == ("Oak",)
    assert ps.compare(a, b, rename={"Oak": "Quercus"}).n == 4
    assert ps.match(a, b).matches().height == 3
    assert ps.compare(a, b, rename=ps.match(a, b).save_matches(tmp_path / "pairs.csv")).n >= 3


def test_serial_numbers_are_warned_of_and_leaves_find_the_trees_equal():
    a, b = (ps.read(CASES / f"clades-{side}.csv") for side in "ab")
    with pytest.warns(ps.PosimWarning, match='serial numbers.*inner="leaves"'):
        by_name = ps.compare(a, b)
    assert by_name.ami == ps.compare(a, b, inner="names").ami < 0.5
    assert by_name.a_in_b is None
    assert "are equal" in str(ps.compare(a, b, inner="leaves"))


def test_linkages_as_tables_of_parents_are_warned_of_and_a_shuffle_is_not():
    points = np.random.default_rng(0).normal(size=(40, 2))
    a, b = (
        ps.Order.from_edges((40 + k, int(x)) for k, row in enumerate(merges) for x in row[:2])
        for merges in (linkage(points, "ward"), linkage(points, "single"))
    )
    with pytest.warns(ps.PosimWarning, match="serial numbers"):
        ps.compare(a, b)
    tree = ps.datasets.binary_tree(3)
    assert not ps.compare(tree, ps.swap(tree, 2, 3)).notes


def test_numbered_groups_that_mean_something_get_no_warning():
    links = [("0", "1"), ("0", "2"), *(("1", x) for x in "abc"), *(("2", x) for x in "def")]
    moved = [(upper, x) if x != "c" else ("2", x) for upper, x in links]
    assert not ps.compare(ps.Order.from_edges(links), ps.Order.from_edges(moved)).notes


@pytest.mark.parametrize("name", ["clades-?.nwk", "linkage-?.csv"])
def test_one_tree_written_in_two_ways(name):
    assert "are equal" in str(ps.compare(*map(ps.read, sorted(CASES.glob(name)))))


def test_by_names_the_unnamed_nodes_are_left_out():
    tree = read("(((a,b),c)Trees,(d,e)Herbs);")
    assert ps.compare(tree, tree, inner="names").n == 7


def test_many_trees_have_the_scores_of_each_pair():
    trees = {k: read(random_tree(range(12), random.Random(k))) for k in range(3)}
    trees[3] = ps.Order.from_edges((f"group {k % 3}", str(k)) for k in range(12))
    for row in ps.compare_all(trees).iter_rows(named=True):
        result = ps.compare(trees[int(row["a"])], trees[int(row["b"])])
        assert (row["ami"], row["coverage_a"], row["coverage_b"]) == (result.ami, 1, 1)


def test_past_the_limit_nothing_is_scored(monkeypatch):
    ladder = read(random_tree(range(100), random.Random(0), ladder=1))
    monkeypatch.setattr(clades, "MAX_WORK", 9_000)
    monkeypatch.delattr(clades, "best_matches")
    with pytest.raises(ps.InputError, match="add up to 9,898, and the limit is 9,000"):
        ps.compare(ladder, ladder)


def test_baselines_keep_their_rows():
    tree, ranking = read("((a,b),(c,(d,e)));"), list("abc")
    measures = ps.baselines(ranking, ranking)["measure"].to_list()
    table = ps.baselines(tree, tree)
    assert table["measure"].to_list() == [*measures, "robinson_foulds", "clustering_information"]
    assert table.drop_nulls()["value"].to_list()[:3] == [1, 1, 0]


TREE = read("((a,b),(c,(d,e)));")
DAG = ps.Order.from_edges([("x", "a"), ("y", "a"), ("x", "b"), ("y", "c")])


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: ps.compare(TREE, TREE).emi(), "Read AMI"),
        (lambda: ps.compare(TREE, TREE).pairs(), "by_item"),
        (lambda: ps.compare(TREE, TREE).changes(top=3), "for rankings"),
        (lambda: ps.compare(TREE, TREE).interval(), "not a ranking"),
        (lambda: ps.compare(TREE, TREE, inner="names"), "Leave it out"),
        (lambda: ps.compare(TREE, TREE, inner="leafs"), 'Did you mean "leaves"'),
        (lambda: ps.compare(TREE, DAG), 'several parents, as "a"'),
        (lambda: ps.compare(DAG, DAG, inner="leaves"), 'inner="names"'),
        (lambda: ps.compare(TREE, list("abc")), "is a ranking"),
        (lambda: ps.shuffle(TREE, 0.5), "shuffles the leaves"),
        (lambda: ps.Playground(TREE), "shuffles the leaves"),
        (lambda: ps.distances.kendall(TREE, TREE), "ps.baselines"),
        (lambda: ps.evaluate(TREE, {"x": TREE}), "by its leaves"),
        (lambda: ps.experiments.equivalent_fraction(ps.compare(TREE, TREE)), "significance"),
    ],
)
def test_what_has_no_meaning_says_what_to_use(call, said):
    with pytest.raises(ps.InputError, match=said):
        call()


def test_stars():
    star = read("(a,b,c,d,e);")
    with pytest.warns(ps.PosimWarning, match="has no clade"):
        assert ps.compare(star, TREE).ami == 0
    with pytest.warns(ps.PosimWarning, match="neither tree has a clade"):
        assert math.isnan(ps.compare(star, star).ami)
