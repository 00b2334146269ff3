"""A hierarchy's changes, gathered under the branches where they happened."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest

import posim_nb as ps
from posim_nb import Order
from posim_nb.comparison.result import findings
from tests.widgets.examples import KINDS, random_pair
from tests.wording.examples import biggest

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
PATHS = [
    ("all", f"{i}", f"{i}.{j}", f"{i}.{j}.{k}")
    for i in range(4)
    for j in range(20)
    for k in range(12)
]


def without(is_gone):
    kept = [path[:-1] if is_gone(*map(int, path[-1].split("."))) else path for path in PATHS]
    return ps.compare(Order.from_paths(PATHS), Order.from_paths(kept))


def rows(result):
    return result.by_branch().select("label", "change", "count").rows()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("other", ["tree", "dag", "total"])
def test_each_change_is_in_one_row_and_under_its_branch(kind, other):
    result = ps.compare(*random_pair(kind, other, n=60))
    counted = Counter()
    for _, change, count in rows(result):
        counted[change] += count
    assert counted == Counter(result.changes()["change"])
    facts = findings(result)
    events, entries = facts.events, facts.changes.entries
    orders = [side.source for side in facts.changes.sides]
    for event, *numbers in zip(events.of_entry, entries.a, entries.b, strict=True):
        if (branch := events.branch[event]) >= 0:
            order, item = orders[events.side[event]], numbers[events.side[event]]
            assert nx.has_path(order.to_networkx(), order.names[branch], order.names[item])


def test_the_shipped_example_leads_with_its_five_events():
    result = ps.compare(*ps.datasets.subdivisions())
    assert rows(result)[:5] == [
        ("Latvia", "only_in_a", 79),
        ("Russian Federation", "renamed", 65),
        ("Lithuania", "moved", 57),
        ("Guatemala", "recoded", 22),
        ("Nepal", "only_in_a", 19),
    ]
    assert result.by_branch().row(0) == ("LV", "Latvia", "only_in_a", 79, "79 removed")
    for (label, text), row in zip(biggest(result), rows(result)[:5], strict=False):
        assert (label, text.split()[0]) == (row[0], str(row[2]))
    assert "<li>Alta Verapaz: recoded from GT-AV to GT-16</li>" in result._repr_html_()


def test_an_event_is_named_by_the_lowest_branch_that_holds_it():
    assert rows(without(lambda i, j, k: (i, j) == (2, 7) and k < 3)) == [("2.7", "only_in_a", 3)]


def test_scattered_changes_are_one_event_and_a_dense_branch_among_them_is_another():
    result = without(lambda i, j, k: i == 1 and (j == 5 or k == 0))
    assert rows(result) == [("1", "only_in_a", 19), ("1.5", "only_in_a", 12)]
    assert result.by_branch()["text"][0] == "19 removed (not counting 12 listed under its parts)"
    (label, text), (part, own) = biggest(result)
    assert (label, text[:10], part, own[:10]) == ("1", "31 removed", "of which 1.5", "12 removed")


def test_a_branch_counts_every_kind_of_change_under_it():
    new = [(*path[:3], f"new {path[2]} {k}") for path in PATHS[60:61] for k in range(3)]
    kept = [path for path in PATHS if not (path[1] == "0" and path[3].endswith(".0"))]
    result = ps.compare(Order.from_paths(PATHS), Order.from_paths(kept + new), match="exact")
    assert rows(result) == [("0", "only_in_a", 20), ("0.5", "only_in_b", 3)]
    assert biggest(result)[0] == ["0", "20 removed, 3 added"]


def test_a_root_counts_only_what_is_directly_under_it():
    kept = [path for path in PATHS if not (path[1] == "1" and path[3].endswith(".0"))]
    new = [("all", f"new {k}") for k in range(3)]
    result = ps.compare(Order.from_paths(PATHS), Order.from_paths(kept + new), match="exact")
    assert biggest(result)[1] == ["all", "directly under it, 3 added, such as new 0"]


def test_a_top_level_branch_tells_its_own_move_and_those_that_came_or_went_are_named():
    def branch(name, n):
        return [(name, f"{name}{k}") for k in range(n)]

    a = Order.from_edges(branch("Oak", 40) + branch("Elm", 9) + branch("Ash", 2) + branch("Fir", 3))
    b = Order.from_edges([*branch("Oak", 30), *branch("Elm", 6), ("Wood", "Elm")])
    result = ps.compare(a, b, match="exact")
    assert "At the top level: 2 removed and 1 added.\n  Removed: Fir; Ash.\n  Added: Wood." in str(
        result
    )
    assert dict(biggest(result))["Elm"] == (
        "regrouped from the top to under Wood (new), with 6 shared items below it; 3 removed"
    )


def test_a_deep_chain_needs_no_recursion():
    chain = [(i, i + 1) for i in range(5000)]
    a, b = (Order.from_edges([*chain, (top, -1)]) for top in (4900, 100))
    assert ps.compare(a, b).by_branch().select("branch", "count").rows() == [(4900, 1)]


def test_no_change_is_no_row():
    tree = ps.datasets.binary_tree(3)
    table = ps.compare(tree, tree).by_branch()
    assert (table.columns, table.height) == (["branch", "label", "change", "count", "text"], 0)


def test_a_somewhat_denser_branch_is_no_event_of_its_own():
    result = without(lambda i, j, k: i == 1 and k < (6 if j == 5 else 1))
    assert rows(result) == [("1", "only_in_a", 25)]


def test_a_part_that_is_counted_already_gives_way_to_other_branches():
    paths = [(f"{i}", f"{i}.{j}", f"{i}.{j}.{k}") for i, j, k in np.ndindex(7, 20, 12)]

    def is_gone(i, j, k):
        return (j == 5 or k == 0) if i == 0 else (k == 0 and j < 9 and i < 6)

    kept = [path[:-1] if is_gone(*map(int, path[-1].split("."))) else path for path in paths]
    result = ps.compare(Order.from_paths(paths), Order.from_paths(kept))
    assert ("0.5", "only_in_a", 12) in rows(result)
    assert [label for label, _ in biggest(result)] == list("012345")
