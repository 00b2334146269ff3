"""What differs between two trees: in tables, in words, in the tanglegram and in the command."""

import itertools
import json
import random
from collections import Counter

import numpy as np
import pytest
from scipy.cluster.hierarchy import linkage

import posim_nb as ps
from posim_nb.cli import main
from posim_nb.comparison.result import findings
from posim_nb.widgets.side_by_side.tanglegram import crossings, untangled
from tests.trees.definitions import quietly, random_tree, read, with_leaves_moved

A, B = "(((a,b),(c,x)),((d,e),(f,g)));", "(((a,b),c),((d,e),((f,x),g)));"
LEAVES = [f"t{k}" for k in range(120)]


def moved(result):
    return result.changes().filter(change="moved")["item"].to_list()


def test_a_move_is_told_by_its_neighbours():
    result = ps.compare(read(A, name="old"), read(B, name="new"))
    assert result.changes().select("label", "change", "text").rows() == [
        ("x", "moved", "beside c in old; beside f in new"),
        ("c and x", "regrouped", "a clade in old only"),
        ("f and x", "regrouped", "a clade in new only"),
    ]
    assert "Scored by leaves, as rooted trees." in str(result)
    assert "no part of the cited method" in result.methods()


def test_the_leaves_that_were_moved_are_those_that_are_listed():
    chance, found, listed = random.Random(0), 0, 0
    for _ in range(10):
        text = random_tree(LEAVES, chance)
        told = moved(ps.compare(read(text), with_leaves_moved(text, LEAVES[:4], chance)))
        found, listed = found + len(set(told) & set(LEAVES[:4])), listed + len(told)
    assert 36 <= found <= listed <= 44


def test_a_clade_that_moved_is_one_change():
    one = read("(((a,b),((c,d),(e,f))),((g,h),((i,j),(k,(l,m)))));")
    other = read("(((c,d),(e,f)),((g,h),(((a,b),(k,(l,m))),(i,j))));")
    assert moved(ps.compare(one, other)) == ["a and b"]


def test_where_an_unrooted_tree_is_written_from_moves_nothing():
    one, other = read("((a,b),c,(d,(e,f)));"), read("(f,(e,(d,(c,(b,a)))));")
    result = ps.compare(one, other)
    assert result.changes().is_empty()
    assert "as unrooted trees, since a has no root" in str(result)


def test_against_classes_the_summary_leads_with_how_much_is_held():
    classes = ps.Order.from_edges([(f"class {k // 10}", k) for k in range(20)], name="classes")
    points = np.random.default_rng(0).normal(size=(20, 1)) + np.repeat([[0], [99]], 10, axis=0)
    points[3] += 99
    result = ps.compare(ps.Order.from_linkage(linkage(points, "ward"), name="ward"), classes)
    text = str(result)
    assert text.startswith(f"ward holds {result.b_in_a:.0%} of the information in the 2 clades")
    assert "class 0: its best match has 9 of its 10 leaves" in text
    assert result.changes()["text"][0] == "with class 1 in ward; under class 0 in classes"


def test_serial_numbers_name_no_clade():
    one, other = read("(((a,b)n3,c)n2,(d,e)n4)n1;"), read("(((a,c)n4,b)n3,(d,e)n2)n1;")
    result = ps.compare(one, other, inner="leaves")
    told = result.report() + str(result.changes().rows() + result.by_item().rows())
    assert not any(f"n{k}" in told for k in range(1, 5))


@pytest.mark.parametrize("seed", range(16))
def test_every_view_of_any_pair_agrees(seed, tmp_path):
    chance = random.Random(seed)
    n, rooted = chance.choice([3, 4, 5, 9, 25]), chance.random() < 0.5
    a, b = (
        read(
            random_tree(LEAVES[k : n + 2 * k], chance, flat=chance.choice([0, 0.6])), rooted=rooted
        )
        for k in (0, chance.choice([0, 1]))
    )
    result = quietly(ps.compare, a, b, items=chance.choice(["common", "union"]))
    counts, events = result.to_dict()["counts"], Counter()
    for change, number in result.by_branch().select("change", "count").rows():
        events[change] += number
    assert Counter(result.changes()["change"]) == events == counts
    assert bool({"moved", "regrouped"} & set(counts)) == bool(result.to_dict()["robinson_foulds"])
    if result.entropy_a + result.entropy_b:
        assert result.by_item()["loss"].sum() == pytest.approx(1 - result.nmi)
    assert "Scored by leaves" in result.report()
    view = ps.SideBySide(result, selected=LEAVES[1], color_by=chance.choice(["change", "loss"]))
    view.save(tmp_path / "figure.svg")
    assert f">{LEAVES[1]}<" in (tmp_path / "figure.svg").read_text()


def test_a_tree_faces_itself_with_no_crossing_and_a_stray_leaf_crosses_alone():
    chance = random.Random(0)
    text = random_tree(LEAVES, chance)
    for strays in ([], LEAVES[:1]):
        result = ps.compare(read(text), with_leaves_moved(text, strays, chance))
        left, right = untangled(*findings(result).trees)
        pairs = itertools.combinations(range(len(LEAVES)), 2)
        crossed = [(i, j) for i, j in pairs if (left[i] < left[j]) != (right[i] < right[j])]
        assert len(crossed) == crossings(left, right) <= len(strays) * len(LEAVES) / 2


def test_names_stay_text(tmp_path):
    result = ps.compare(*(read(text.replace("x", "'<img src=x>'")) for text in (A, B)))
    for ending in ("svg", "html"):
        ps.SideBySide(result).save(tmp_path / f"view.{ending}")
        assert "<img src=x>" not in (tmp_path / f"view.{ending}").read_text()
    assert "<img" not in result._repr_html_()


def test_the_command(tmp_path, capsys):
    for name, text in {"a": A, "b": B, "all": A + "\n" + B + "\n" + A}.items():
        (tmp_path / f"{name}.nwk").write_text(text)
    a, b, every = (str(tmp_path / f"{name}.nwk") for name in ("a", "b", "all"))
    saved = [
        f"--{flag}={tmp_path / name}" for flag, name in (("html", "v.html"), ("changes", "c.xlsx"))
    ]
    assert main(["compare", a, b, "--json", "--chance", "--fail-on", "moved", *saved]) == 1
    found = json.loads(capsys.readouterr().out)
    assert (found["robinson_foulds"], found["counts"]["moved"]) == (8, 1)
    assert found["sources"]["a"]["file"] == "a.nwk"
    assert main(["compare", every, "--by", "sheet", "--inner", "leaves", "--json"]) == 0
    assert [row["ami"] for row in json.loads(capsys.readouterr().out)] == [
        found["ami"],
        1,
        found["ami"],
    ]


def test_of_unrelated_trees_no_few_moves_are_claimed():
    a, b = (read(random_tree(range(400), random.Random(k))) for k in (1, 2))
    text = str(ps.compare(a, b))
    assert "too few are alike to tell which leaves moved" in text
    assert "Biggest moves" not in text


@pytest.mark.parametrize(
    ("coarse", "verdict"),
    [
        ("((a,b,c,d),(e,f,g,h));", "fine holds 100% of the information in the 2 clades of coarse"),
        ("(((a,b),c,d),(e,f,g,h));", "3 clades in both, all that coarse has"),
    ],
)
def test_a_tree_with_a_third_of_the_clades_is_told_as_held_by_the_other(coarse, verdict):
    fine = read("(((a,b),(c,d)),((e,f),(g,h)));", name="fine")
    result = ps.compare(fine, read(coarse, name="coarse"))
    assert verdict in str(result)
    assert ("fine held 1.000" in result.methods()) == ("fine holds" in verdict)
