"""compare_groups against single comparisons."""

import numpy as np
import pytest
from scipy import stats

import posim_nb as ps

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")


def run(seed, queries):
    rng, groups = np.random.default_rng(seed), {}
    for query in queries:
        held = rng.choice(40, rng.integers(20, 40), replace=False)
        spelt = str.upper if rng.random() < 0.2 else str
        scores = (held + rng.normal(0, 9, len(held))) // rng.choice([0.01, 6])
        groups[query] = ps.Order.from_scores(
            {spelt(f"d{x}"): s for x, s in zip(held, scores, strict=True)}
        )
    return groups


@pytest.mark.parametrize("items", ["common", "bottom", "union"])
def test_each_row_is_the_single_comparison_and_the_means_are_students(items):
    a, b = run(0, range(30)), run(1, range(30))
    groups = ps.compare_groups(a, b, items=items)
    for k, row in enumerate(groups.table.rows(named=True)):
        single = ps.compare(a[k], b[k], items=items)
        expected = (
            single.n,
            single.ami,
            single.tau,
            single.rbo(),
            1 - len(single.only_in_b) / len(b[k]),
        )
        assert [row[key] for key in ("n", "ami", "tau", "rbo", "coverage_b")] == pytest.approx(
            expected
        )
        assert groups[str(k)].ami == single.ami
    for measure, mean, low, high, k in groups.means.rows():
        values = groups.table[measure].to_numpy()
        ends = stats.ttest_1samp(values, 0).confidence_interval()
        assert (mean, low, high, k) == pytest.approx((values.mean(), *ends, 30))


def test_a_group_that_cannot_be_scored_is_a_row_with_a_note():
    a = {"both": list("abc"), "apart": list("ab"), "own": list("ab"), "tied": [{"a", "b"}]}
    b = {"both": list("acb"), "apart": list("xy"), "new": list("ab"), "tied": [{"a", "b"}]}
    groups = ps.compare_groups(a, b)
    rows = {row["group"]: row for row in groups.table.rows(named=True)}
    assert list(rows) == list(groups) == ["both", "apart", "own", "tied", "new"]
    assert [group for group, row in rows.items() if not row["note"]] == ["both"]
    assert (rows["apart"]["ami"], rows["apart"]["rbo"]) == (None, 0)
    assert all(f'"{group}"' in str(groups) for group in ("apart", "own", "tied", "new"))
    with pytest.raises(ps.InputError, match='b has no group "own"'):
        groups["own"]


def test_sides_with_no_group_in_common_get_a_warning():
    with pytest.warns(ps.PosimWarning, match="No group is on both sides"):
        groups = ps.compare_groups({"q1": list("ab")}, {1: list("ab")})
    assert "no group in common" in str(groups)


def test_a_renaming_holds_wherever_its_items_occur():
    a, b = {1: ["Oak", "Elm"], 2: ["Ash", "Elm"]}, {1: ["Quercus", "Elm"], 2: ["Ash", "Elm"]}
    groups = ps.compare_groups(a, b, rename={"Oak": "Quercus"})
    assert (groups.table["n"].to_list(), groups[1].n) == ([2, 2], 2)


def test_hierarchies_have_an_ami_and_no_tau():
    tree = ps.datasets.binary_tree(4)
    groups = ps.compare_groups({"t": tree}, {"t": tree})
    assert groups.table.select("ami", "tau", "rbo").rows() == [(1.0, None, None)]
    assert "Tau" not in str(groups)
