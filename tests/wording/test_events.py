"""A hierarchy's changes, gathered under the branches where they happened."""

from collections import Counter

import networkx as nx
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
    scored = findings(result)
    events, entries = scored.events, scored.changes.entries
    orders = [side.source for side in scored.changes.sides]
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
    assert result.by_branch()["text"][0] == "19 removed (besides 12 further down)"
    assert biggest(result)[0][1].startswith("31 removed")


def test_a_deep_chain_needs_no_recursion():
    chain = [(i, i + 1) for i in range(5000)]
    a, b = (Order.from_edges([*chain, (top, -1)]) for top in (4900, 100))
    assert ps.compare(a, b).by_branch().select("branch", "count").rows() == [(4900, 1)]


def test_no_change_is_no_row():
    tree = ps.datasets.binary_tree(3)
    table = ps.compare(tree, tree).by_branch()
    assert (table.columns, table.height) == (["branch", "label", "change", "count", "text"], 0)
