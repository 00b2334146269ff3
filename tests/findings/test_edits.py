"""Random edits of each kind are told as what they were, and nothing else is told."""

import io
from collections import Counter

import networkx as nx
import numpy as np
import polars as pl
import pytest

import posim_nb as ps
from posim_nb.comparison.result import findings

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
SCALE = ["A*", "A", "B", "C", "D"]


def word(rng):
    return "".join(rng.choice(list("bcdfghklmnprstvz"), 9))


class Edition:
    """A tree of families, one for each edit so that none undoes another."""

    def __init__(self, rng, families):
        self.rng, self.tree, self.told, self.branches = rng, nx.DiGraph(), set(), []
        self.merged, self.obsolete = {}, {}
        root = self.new(None)
        self.families = [self.grown(root, 12) for _ in range(families)]

    def new(self, parent):
        item = f"X:{word(self.rng)}"
        self.tree.add_node(item, label=word(self.rng))
        if parent is not None:
            self.tree.add_edge(parent, item)
        return item

    def grown(self, parent, size):
        items = [self.new(parent)]
        while len(items) < size:
            items.append(self.new(self.pick(items)))
        return items

    def pick(self, items):
        items = sorted(items)
        return items[self.rng.integers(len(items))]

    def parent(self, item):
        return next(iter(self.tree.pred[item]), None)

    def label(self, item):
        return self.tree.nodes[item]["label"]

    def hang(self, item, parent):
        self.tree.remove_edge(self.parent(item), item)
        self.tree.add_edge(parent, item)

    def move(self, family):
        item = self.pick(family[2:])
        below = nx.descendants(self.tree, item)
        old = self.parent(item)
        new = self.pick({*family, self.parent(family[0])} - below - {item, old})
        self.hang(item, new)
        self.told.add((item, "moved", self.label(new), None))

    def rename(self, family):
        item = self.pick(family)
        self.tree.nodes[item]["label"] = word(self.rng)
        self.told.add((item, "renamed", self.label(item), None))

    def recode(self, family):
        item, code = self.pick(family), f"Y:{word(self.rng)}"
        nx.relabel_nodes(self.tree, {item: code}, copy=False)
        self.told.add((item, "recoded", code, None))

    def regroup(self, family):
        item = self.pick(family)
        group = self.new(self.parent(item))
        self.told.add((group, "only_in_b", self.label(self.parent(group)), None))
        self.hang(item, group)
        self.told.add((item, "regrouped", self.label(group), None))
        self.branches.append(1)

    def add(self, family):
        items = self.grown(self.pick(family), self.rng.integers(1, 6))
        self.told |= {(x, "only_in_b", self.label(self.parent(x)), None) for x in items}
        self.branches.append(len(items))

    def remove(self, family):
        top = self.pick(family[1:])
        items = {top, *nx.descendants(self.tree, top)}
        self.tree.remove_nodes_from(items)
        self.told |= {(x, "only_in_a", None, None) for x in items}
        self.branches.append(len(items))

    def merge(self, family):
        self.retire(family, self.merged, "merged")

    def make_obsolete(self, family):
        self.retire(family, self.obsolete, "obsoleted")

    def retire(self, family, register, fate):
        item = self.pick(x for x in family if not self.tree.succ[x])
        register[item] = heir = self.pick(set(family) - {item})
        self.tree.remove_node(item)
        self.told.add((item, "only_in_a", self.label(heir), fate))
        self.branches.append(1)

    def as_table(self):
        rows = [
            (x, self.label(x), self.parent(x)) for x in self.rng.permutation(self.tree).tolist()
        ]
        table = pl.DataFrame(rows, ["id", "name", "parent"], orient="row")
        return ps.read(table, item="id", label="name", parent="parent")

    def as_obo(self):
        terms = [
            [f"id: {x}", f"name: {self.label(x)}", *(f"is_a: {up}" for up in self.tree.pred[x])]
            + [f"alt_id: {old}" for old, heir in self.merged.items() if heir == x]
            for x in self.tree
        ]
        terms += [
            [f"id: {x}", "name: old", "is_obsolete: true", f"replaced_by: {heir}"]
            for x, heir in self.obsolete.items()
        ]
        text = "\n\n".join(["format-version: 1.2", *("\n".join(["[Term]", *t]) for t in terms)])
        return ps.read(io.BytesIO(text.encode()))


EVERYWHERE = [Edition.move, Edition.rename, Edition.regroup, Edition.add, Edition.remove]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize(
    ("saved", "own"),
    [
        (Edition.as_table, [Edition.recode]),
        (Edition.as_obo, [Edition.merge, Edition.make_obsolete]),
    ],
    ids=["table", "obo"],
)
def test_edits_to_a_hierarchy(saved, own, seed):
    rng = np.random.default_rng(seed)
    edits = [edit for edit in EVERYWHERE + own for _ in range(rng.integers(1, 4))]
    edition = Edition(rng, len(edits))
    before = saved(edition)
    for edit, family in zip(edits, edition.families, strict=True):
        edit(edition, family)
    recoded = {item: code for item, change, code, _ in edition.told if change == "recoded"}
    result = ps.compare(before, saved(edition), rename=recoded)

    rows = result.changes().select("item", "change", "after", "fate").rows()
    assert Counter(rows) == Counter(edition.told)
    assert result.to_dict()["counts"] == Counter(change for _, change, *_ in edition.told)
    entries = findings(result).changes.entries
    assert sorted(entries.items[(entries.a < 0) | (entries.b < 0)]) == sorted(edition.branches)
    headline = str(result).split("\n\n")[0]
    words = {"only_in_a": "removed", "only_in_b": "added"}
    for kind, n in Counter(fate or words.get(c, c) for _, c, _, fate in edition.told).items():
        assert f" {n} {kind}" in headline


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_edits_to_a_graded_list(seed):
    rng = np.random.default_rng(seed)
    old = {f"id{k}": (word(rng), int(rng.integers(1, 4))) for k in range(80)}
    new, told, free = dict(old), set(), iter(rng.permutation(list(old)).tolist())
    up, down, renamed, gone, come = rng.integers(1, 8, size=5).tolist()
    for change, times, step in (("rose", up, -1), ("fell", down, 1)):
        for item in (next(free) for _ in range(times)):
            new[item] = old[item][0], old[item][1] + step
            told.add((item, change, SCALE[old[item][1]], SCALE[new[item][1]]))
    for item in (next(free) for _ in range(renamed)):
        new[item] = word(rng), old[item][1]
        told.add((item, "renamed", old[item][0], new[item][0]))
    for item in (next(free) for _ in range(gone)):
        told.add((item, "only_in_a", SCALE[new.pop(item)[1]], None))
    for k in range(come):
        new[f"new{k}"] = word(rng), int(rng.integers(5))
        told.add((f"new{k}", "only_in_b", None, SCALE[new[f"new{k}"][1]]))

    def graded(edition):
        rows = [(item, title, SCALE[step]) for item, (title, step) in edition.items()]
        table = pl.DataFrame(rows, ["id", "title", "grade"], orient="row")
        return ps.read(table, item="id", label="title", grade="grade", grades=SCALE)

    result = ps.compare(graded(old), graded(new))
    assert Counter(result.changes().select("item", "change", "before", "after").rows()) == Counter(
        told
    )
    shared = len(old) - gone
    assert (
        f"{up + down} of {shared} shared items changed grade, {up} up and {down} down, "
        f"and {shared - up - down} stayed."
    ) in str(result).split("\n")[0]
