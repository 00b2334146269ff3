"""Each picture holds the whole order, and arranges the two sides alike."""

from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

import posim_nb as ps
from posim_nb.widgets.side_by_side.outline import SCREEN, Folds
from posim_nb.widgets.side_by_side.scene import Scene
from tests.widgets.examples import KINDS, grades, random_order, random_pair, shops

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")


def rows_of(scene):
    """For each side, the slot of each name that shows at first."""
    outline = scene.picture("list")
    return [
        {scene.label(side.item[row.entry]): row.slot for row in rows if not row.rest}
        for side, rows in zip(outline.sides, Folds(outline).rows(), strict=True)
    ]


def needed_links(order):
    """The Hasse diagram or, with cycles, the written links that no longer way implies."""
    if order.kind != "preorder":
        return order.to_networkx()
    graph = nx.DiGraph()
    graph.add_nodes_from(order.items)
    graph.add_edges_from(
        (order.items[x], order.items[y])
        for x, y in zip(*order.structure.written_links(), strict=True)
    )
    condensed = nx.condensation(graph)
    cycle, reduced = condensed.graph["mapping"], nx.transitive_reduction(condensed)
    apart = [(x, y) for x, y in graph.edges if cycle[x] != cycle[y]]
    graph.remove_edges_from((x, y) for x, y in apart if not reduced.has_edge(cycle[x], cycle[y]))
    return graph


def test_a_cycle_hangs_from_its_written_parents():
    links = ["RD", "DA", "AC", "CD", "CE", "RE", "XY", "YX"]
    order = ps.Order.from_edges(map(tuple, links), cycles="keep")
    scene = Scene(ps.compare(order, order))
    for side in scene.picture("list").sides:
        names = [scene.item(item) for item in side.item] + [""]
        homes = {names[side.parent[e]] + names[e] for e in np.flatnonzero(~side.repeated)}
        assert homes == {"R", "RD", "DA", "AC", "CE", "X", "XY"}


def test_the_ways_to_the_changes_are_open_and_equal_branches_are_folded_and_level():
    old, new = rows_of(Scene(ps.compare(*shops())))
    assert {"Tools", "Kites"} <= old.keys()
    assert {"Tools", "Rugs"} <= new.keys()
    assert not {"Atlases", "Spades"} & (old.keys() | new.keys())
    assert all(old[name] == new[name] for name in ("Shop", "Garden", "Kitchen", "Toys", "Books"))


def test_with_many_changes_the_biggest_fill_one_screen():
    tree = ps.datasets.binary_tree(levels=9)
    rng = np.random.default_rng(0)
    links = [(int(rng.integers(1, y)) if y % 4 == 0 else y // 2, y) for y in range(2, 512)]
    result = ps.compare(tree, ps.Order.from_edges(links))
    for rows in rows_of(Scene(result)):
        assert result.changes()["label"][0] in rows
        assert max(rows.values()) < SCREEN


@pytest.mark.parametrize("kind", ["tree", "dag", "preorder"])
@pytest.mark.parametrize("seed", range(4))
def test_an_outline_has_every_link_once_and_its_partners_never_cross(kind, seed):
    orders = random_pair(kind, "dag", seed)
    scene = Scene(ps.compare(*orders))
    outline, graphs = scene.picture("list"), list(map(needed_links, orders))
    for side, graph, other in zip(outline.sides, graphs, graphs[::-1], strict=True):
        names = [scene.item(item) for item in side.item]
        links = {(names[p], names[e]): e for e, p in enumerate(side.parent) if p >= 0}
        assert len(links) == (side.parent >= 0).sum()
        assert links.keys() == set(graph.edges)
        assert sorted(np.array(names)[~side.repeated]) == sorted(graph)
        assert all(side.differs[e] != other.has_edge(*link) for link, e in links.items())
    a, b = outline.sides
    matching = np.flatnonzero(a.partner >= 0)
    assert (a.item[matching] == b.item[a.partner[matching]]).all()
    assert (np.diff(a.partner[matching]) > 0).all()


@pytest.mark.parametrize("kind", ["tree", "dag"])
def test_equal_hierarchies_are_drawn_alike_whatever_the_order_of_their_links(kind):
    order = random_order(kind, [f"n{i}" for i in range(60)], 1)
    scene = Scene(ps.compare(order, ps.Order.from_edges([*order.to_networkx().edges][::-1])))
    a, b = scene.picture("list").sides
    assert a.item.tolist() == b.item.tolist()
    assert a.partner.tolist() == list(range(len(a.item)))
    assert np.array_equal(*(layers.x for layers in scene.picture("diagram").sides))


@pytest.mark.parametrize("kind", KINDS)
def test_a_diagram_has_the_hasse_links_with_junctions_standing_for_many(kind):
    orders = random_pair(kind, "tree")
    scene = Scene(ps.compare(*orders))
    layers, items = scene.picture("diagram").sides[0], len(scene.labels)
    drawn = nx.DiGraph(zip(layers.upper.tolist(), layers.lower.tolist(), strict=True))
    for junction in [node for node in drawn if node >= items]:
        drawn.add_edges_from([(x, y) for x in drawn.pred[junction] for y in drawn.succ[junction]])
        drawn.remove_node(junction)
    assert {(scene.item(x), scene.item(y)) for x, y in drawn.edges} == set(
        needed_links(orders[0]).edges
    )
    own = np.flatnonzero(scene.sides[0].has)
    assert len(set(zip(layers.x[own], layers.y[own], strict=True))) == len(own)


def test_large_bands_are_drawn_without_a_link_for_each_pair():
    order = ps.Order.from_ranks(np.arange(15_000) % 4)
    assert len(Scene(ps.compare(order, order)).picture("diagram").sides[0].upper) < 30_000


@pytest.mark.parametrize("kind", KINDS)
def test_a_column_never_puts_an_item_above_one_that_precedes_it(kind):
    orders = random_pair(kind, "bucket")
    scene = Scene(ps.compare(*orders))
    columns = scene.picture("list")
    for order, column in zip(orders, columns.sides, strict=True):
        names = [scene.item(item) for item in column.order]
        assert sorted(names) == sorted(order.items)
        assert (np.diff(column.y[column.order]) > 0).all()
        for i, name in enumerate(names[: columns.shared]):
            assert all(name in order.down_set(x) for x in order.down_set(name) & {*names[:i]})


def test_each_flow_is_one_pair_of_grades_and_one_stretch_on_both_sides():
    scene = Scene(ps.compare(*grades()))
    columns, sizes = scene.picture("list"), {}
    for start, end in pairwise(columns.flows):
        members = columns.sides[0].order[start:end]
        (pair,) = {scene.place(0, item) + scene.place(1, item) for item in members}
        sizes[pair] = len(members)
        assert np.allclose(np.diff(columns.sides[1].y[members]), 1)
    assert sizes == {"AA": 60, "BA": 20, "BB": 40, "CA": 1, "CC": 59}
