"""What is told of two hierarchies is true of their links as they were written."""

import re
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import posim_nb as ps
from posim_nb.comparison.result import findings
from posim_nb.wording.links import link_sentence

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
CASES = Path(__file__).parents[1] / "cases/reference"


def against_gold(name):
    gold, other = (
        ps.read(CASES / f"induced-{each}.taxo", item=1, parent=2, cycles="keep")
        for each in ("gold", name)
    )
    return ps.compare(gold, other)


def test_shortcuts_are_counted_although_the_order_is_the_same():
    result = against_gold("shortcuts")
    assert result.ami == 1 and result.changes().is_empty()
    assert link_sentence(findings(result)) == (
        "9 links added and none removed, with no change to the order."
    )


def test_a_cycle_is_told_as_a_cycle():
    result = against_gold("noisy")
    assert sorted(result.changes().select("item", "change", "text").rows()) == [
        ("fenn", "gained_parent", "now also under pell"),
        ("mirk", "gained_parent", "now also under trask"),
        ("nim", "gained_parent", "now also under glim"),
        ("vorn", "gained_parent", "now under dorn, which closes a cycle"),
    ]
    assert link_sentence(findings(result)) == (
        "4 links added, one of which closes a cycle (dorn → vorn → trask → dorn), and none removed."
    )


def test_a_cycle_that_runs_the_other_way_is_no_equal():
    ring = [("a", "b"), ("b", "c"), ("c", "a")]
    a, b = (
        ps.Order.from_edges([*links, ("a", "d")], cycles="keep")
        for links in (ring, [(y, x) for x, y in ring])
    )
    assert link_sentence(findings(ps.compare(a, b))) == (
        "No link added, none removed and 3 reversed, with no change to the order."
    )


def edited_pair(rng):
    """A random DAG, and a copy with links added, removed and reversed, and other items."""
    n = 25
    a = nx.DiGraph(
        (f"t{rng.integers(k)}", f"t{k}") for k in range(1, n) for _ in range(rng.integers(1, 4))
    )
    b, names = a.copy(), [f"t{k}" for k in range(n + rng.integers(3))]
    for x, y in a.edges:
        if (draw := rng.random()) < 0.12:
            b.remove_edge(x, y)
        if draw < 0.02:
            b.add_edge(y, x)
    for _ in range(rng.integers(8)):
        pair = sorted(rng.choice(len(names), 2, replace=False), reverse=rng.random() < 0.1)
        b.add_edge(*(names[k] for k in pair))
    b.remove_nodes_from(rng.choice(names, rng.integers(3)))
    return a, b


@pytest.mark.parametrize("seed", range(40))
def test_every_parent_that_is_named_is_written_on_its_side(seed):
    a, b = edited_pair(np.random.default_rng(seed))
    result = ps.compare(*(ps.Order.from_networkx(g, cycles="keep") for g in (a, b)), match="exact")
    told = set()
    for item, change, before, after, text in result.changes()[
        "item", "change", "before", "after", "text"
    ].rows():
        old, new = (set(g.pred[item]) if item in g else set() for g in (a, b))
        assert named(before) <= old and named(after) <= new
        if change.startswith("only"):
            assert named(text.split(";")[0]) <= old | new
            continue
        told.add(item)
        lost, gained = old - new, new - old
        if change != "regrouped":
            lone = "lost_parent" if lost else "gained_parent"
            assert change == ("moved" if lost and gained else lone)
        left, _, came = ("", "", text) if text.startswith("now") else text.partition(" to ")
        assert named(left) <= lost and named(came) <= gained and named(text)

    shared = set(a) & set(b)
    old, new = (set(g.subgraph(shared).edges) for g in (a, b))
    turned = {(x, y) for x, y in old - new if (y, x) in new - old}
    removed, added = old - new - turned, {(x, y) for x, y in new - old if (y, x) not in turned}
    edits = findings(result).changes.link_edits
    assert edits[:3] == (len(added), len(removed), len(turned))
    edited = [(b, *link) for link in removed] + [(a, *link) for link in added]
    untold = [(g, x, y) for g, x, y in edited if y not in told]
    assert all(nx.has_path(g, x, y) for g, x, y in untold)
    assert edits.silent == len(untold) + sum(told.isdisjoint(link) for link in turned)


def named(words):
    return set(re.findall(r"\bt\d+", words or ""))
