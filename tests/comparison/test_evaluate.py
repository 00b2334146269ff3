"""Every column of `evaluate`, against networkx and worked values."""

import io
import json
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from scipy.cluster.hierarchy import linkage

import posim_nb as ps
from posim_nb import Order
from tests import brute

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
CASES = Path(__file__).parents[1] / "cases/reference"
GOLD = Order.from_edges([("tool", "saw"), ("saw", "fret"), ("tool", "adze"), ("saw", "bow")])


def row(reference, order, **options):
    return ps.evaluate(reference, {"method": order}, **options).row(0, named=True)


def check_worked(case, folder):
    gold, own = (ps.read(folder / case[key], **case["options"]) for key in ("reference", "file"))
    found = row(gold, own, match=case["match"])
    assert {key: found[key] for key in case["expected"]} == pytest.approx(case["expected"])


@pytest.mark.parametrize("case", json.loads((CASES / "scores.json").read_text()))
def test_worked_values(case):
    check_worked(case, CASES)


def test_worked_values_of_published_systems(shared):
    for case in json.loads((shared / "reference/evaluation.json").read_text()):
        check_worked(case, shared)


def random_graph(rng, items):
    graph = nx.DiGraph()
    graph.add_nodes_from(rng.permutation(items).tolist())
    for _ in range(rng.integers(2, 2 * len(items))):
        graph.add_edge(*sorted(rng.choice(items, 2, False).tolist(), reverse=rng.random() < 0.15))
    return graph


def shares(true, given):
    both = len(true & given)
    return both / len(given), both / len(true), 2 * both / (len(true) + len(given))


@pytest.mark.parametrize("seed", range(30))
def test_every_column_against_networkx(seed):
    rng = np.random.default_rng(seed)
    graphs = gold, own = [
        random_graph(rng, rng.permutation(12)[: rng.integers(7, 13)]) for _ in "ab"
    ]
    union = {*gold, *own}
    downs = [{x: nx.descendants(g, x) if x in g else set() for x in union} for g in graphs]
    true, given = set(gold.edges), set(own.edges)
    n, sizes = len(union), [[len(below) for below in down.values()] for down in downs]
    chance = sum(brute.mean_information(a, b, n) for a in sizes[0] for b in sizes[1]) / n
    entropy = sum(brute.information(down, down) for down in downs) / 2
    expected = (
        len(own),
        len({*gold} & {*own}) / len(gold),
        *shares(true, given),
        *shares(*({(x, y) for x in down for y in down[x]} for down in downs)),
        sum((y, x) in true - given for x, y in given - true),
        len({frozenset(link) for link in true ^ given}),
        (brute.information(*downs) - chance) / (entropy - chance),
    )
    found = row(*(Order.from_networkx(graph, cycles="keep") for graph in graphs))
    assert tuple(found.values())[1:-1] == pytest.approx(expected)
    assert ("cycles" in (found["note"] or "")) != nx.is_directed_acyclic_graph(own)


def test_the_columns_and_a_row_for_each_method():
    table = ps.evaluate(GOLD, {"same": GOLD, "graph": GOLD.to_networkx()})
    assert " ".join(table.columns) == (
        "order items coverage link_precision link_recall link_f1 ancestor_precision "
        "ancestor_recall ancestor_f1 reversed shd ami note"
    )
    assert table.rows() == [(name, 5, *[1] * 7, 0, 0, 1, None) for name in ("same", "graph")]


def test_a_candidate_that_shares_nothing_is_a_row_of_zeros():
    with pytest.warns(ps.PosimWarning, match="method: It shares no item"):
        found = row(GOLD, Order.from_edges([("x", "y")]))
    assert tuple(found.values())[1:-1] == (2, *[0] * 8, 5, 0)


def test_a_candidate_with_no_links_or_no_items():
    found = row(GOLD, Order.from_edges([], items=["saw", "bow"]))
    assert tuple(found.values())[1:-1] == (2, 0.4, *[0] * 7, 4, 0)
    assert row(GOLD, Order.from_edges([]))["coverage"] == 0


def test_a_candidate_that_is_upside_down_is_warned_of():
    with pytest.warns(ps.PosimWarning, match="upside down"):
        assert row(GOLD, GOLD.reversed())["reversed"] == 4


def test_names_are_paired_cautiously():
    other = Order.from_edges([("Tool", "cutter"), ("cutter", "fret"), ("cutter", "bow")])
    assert row(GOLD, other)["coverage"] == 0.6
    assert row(GOLD, other, match="exact")["coverage"] == 0.4
    assert '"tool" with "Tool"' in row(GOLD, other)["note"]


@pytest.mark.parametrize("rename", [{"saw": "cutter"}, io.StringIO("a,b\nsaw,cutter\n")])
def test_one_rename_serves_every_candidate(rename):
    other = Order.from_edges([("tool", "cutter"), ("cutter", "fret")])
    table = ps.evaluate(GOLD, {"same": GOLD, "other": other}, rename=rename)
    assert table["link_precision"].to_list() == [1, 1]


def test_what_cannot_be_scored_says_what_to_use():
    for reference, order in ((GOLD, list("abc")), (list("abc"), GOLD)):
        with pytest.raises(ps.InputError, match=r"is a ranking.*ps\.contrast"):
            row(reference, order)
    with pytest.raises(ps.InputError, match="by its leaves"):
        row(GOLD, Order.from_linkage(linkage([[0], [1], [5]])))
    with pytest.raises(ps.InputError, match="no links to score against"):
        row(Order.from_edges([], items=["saw"]), GOLD)
    with pytest.raises(ps.InputError, match='no candidate has "axe"'):
        row(GOLD, GOLD, rename={"adze": "axe"})


def test_only_a_candidate_that_is_mostly_upside_down_is_warned_of():
    links = GOLD.links().rows()
    one_turned = [(y, x) if y == "adze" else (x, y) for x, y in links]
    assert row(GOLD, Order.from_edges(one_turned))["note"] is None
    assert "upside down" in row(GOLD, Order.from_edges((y, x) for x, y in links))["note"]
