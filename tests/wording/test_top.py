"""Who is at the top of both rankings, who entered and who left."""

import numpy as np
import pytest

import posim_nb as ps
from posim_nb import Order
from posim_nb.cli.voice import SHELL
from posim_nb.comparison.result import findings
from posim_nb.wording.summary import Summary
from posim_nb.wording.text import as_text
from tests.wording.examples import biggest, graded, listed

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
OLD, NEW = "abcdefghijklmn", "Xbcdaefghlijkmn"


def top(a, b):
    parts = ps.compare(a, b).report(format="text").split("\n\n")
    return parts[3].split("\n")


def listing(a, b, k):
    return as_text(Summary.of(findings(ps.compare(a, b)), top=k).blocks())


def test_an_item_that_the_other_side_lacks_counts():
    assert top(listed(OLD), listed(NEW)) == [
        "Of the first 10, 8 are the same.",
        "  Entered: X (not found in a); l (was 12).",
        "  Left: i (now 11); j (now 12).",
        "  Of those that stayed, a moved most (1 to 5).",
    ]


def test_nobody_enters_another_publishers_list():
    assert top(listed(OLD, "north"), listed(NEW, "south"))[1] == (
        "  Only at the top of north: i (11 in south); j (12 in south)."
    )


def test_a_tie_is_never_cut():
    tied = Order.from_sequence([*"abcdefghi", set("jkl"), *"mn"])
    assert top(tied, listed(OLD))[0] == (
        "Of the first 10 with ties (12 in a, 10 in b), 10 are in both."
    )


def test_the_top_grade_is_the_best_that_either_side_gives():
    a, b = (graded(dict(zip("wxyz", g, strict=True)), list("ABC")) for g in ("BBCC", "ABCC"))
    assert top(a, b) == [
        "Only b has items graded A (1).",
        "  Entered: w (was B).",
    ]


def test_changes_at_the_top_are_those_of_the_items_in_either_first_k():
    rng = np.random.default_rng(0)
    for _ in range(20):
        ranks = [{int(x): int(rng.integers(25)) for x in rng.permutation(40)[:35]} for _ in "ab"]
        result, k = ps.compare(*map(Order.from_ranks, ranks)), int(rng.integers(1, 12))
        first = {x for r in ranks for x in r if sum(v < r[x] for v in r.values()) < k}
        expected = [row for row in result.changes().rows() if row[0] in first]
        assert result.changes(top=k).rows() == expected


def test_the_text_for_a_top_lists_every_change_in_it():
    text = listing(listed(OLD), listed(NEW), 2)
    assert "Of the first 2, 1 is the same." in text
    assert "Changes among the first 2\n  - a: fell from 1 to 5" in text
    assert "l: rose" not in text
    same = listing(listed(OLD), listed(OLD), 2)
    assert same.endswith("No changes among the first 2")


@pytest.mark.parametrize("bad", [0, -1, 2.5, "10", True])
def test_a_top_is_a_whole_number(bad):
    with pytest.raises(ps.InputError, match=r"top=.*whole number"):
        ps.compare(listed(OLD), listed(NEW)).changes(top=bad)


def test_a_hierarchy_has_no_top():
    tree = ps.datasets.binary_tree(3)
    with pytest.raises(
        ps.InputError, match=r"top= is for rankings.*changes\(\).head\(5\)"
    ) as error:
        ps.compare(tree, tree).changes(top=5)
    assert "--changes FILE" in error.value.message.spoken(SHELL)


def test_moves_at_the_top_come_before_larger_ones_in_the_tail():
    old = [f"n{k}" for k in range(1, 301)]
    new = [*old[1:5], old[0], *old[5:99], old[-1], *old[99:-1]]
    result = ps.compare(old, new)
    assert biggest(result) == [["n1", "1", "5"], ["n300", "300", "100"]]
    assert result.changes()["item"].to_list() == ["n300", "n1"]
    assert "all 10 are the same, but in another sequence." in str(result)


def test_a_graded_top_is_called_by_its_grade():
    a = graded({f"n{k}": "ABC"[k // 15] for k in range(45)}, list("ABC"))
    assert "Of the items graded A (15 in a, 15 in b)" in listing(a, a, 10)
    assert "Of the items graded A to B (30 in a" in listing(a, a, 20)


def test_a_high_item_that_went_is_named():
    old = [f"n{k}" for k in range(1, 301)]
    assert "Highest unshared: n21 (21 in a)." in str(ps.compare(old, old[:20] + old[21:]))
    assert "Highest" not in str(ps.compare(old, old[:-1]))
