"""All that is shown of two trees that are scored by their leaves."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from posim_nb.comparison.result import Comparison, findings
from posim_nb.findings.trees.leaf_facts import ByLeaves
from posim_nb.messages import Either, Voice, count, say
from posim_nb.orders.arrays import Floats
from posim_nb.widgets.arrays import for_browser
from posim_nb.widgets.side_by_side import colours
from posim_nb.widgets.side_by_side.colours import Colouring, LegendEntry
from posim_nb.widgets.side_by_side.scene import MAX_ITEMS, Scene, first_places
from posim_nb.widgets.side_by_side.tanglegram import Tanglegram, lay_out_tanglegram
from posim_nb.widgets.side_by_side.words import ChangeList, Words
from posim_nb.wording.clades import Nodes, events, leaf_count
from posim_nb.wording.events import TOLD_SINGLY

NO_DIAGRAM = "Trees that are scored by their leaves are drawn as a tanglegram. Choose that view."


def scene_of(result: Comparison, voice: Voice) -> Scene:
    facts = findings(result)
    return TreeScene(facts, voice) if isinstance(facts, ByLeaves) else Scene(result, voice)


class TreeScene(Scene):
    """The scene of two trees that are scored by their leaves.

    The items are a's nodes, then b's unpaired clades, and then the leaves that were left out.
    """

    facts: ByLeaves
    opening = "list"

    def __init__(self, facts: ByLeaves, voice: Voice) -> None:
        self.facts, self.voice, self.names = facts, voice, facts.pair.names
        self.words, self._nodes = Words.of(facts, voice), Nodes(facts)
        a, b = self._nodes.sides
        own = np.flatnonzero(b.partner < 0)
        self.items = np.arange(len(a.partner)), b.partner.copy()
        """For each side, its nodes' item numbers."""
        self.items[1][own] = len(a.partner) + np.arange(len(own))
        self._drawn = [(0, x) for x in range(len(a.partner))] + [(1, x) for x in own.tolist()]
        pair = facts.pair
        alone = enumerate((pair.alone_a, pair.alone_b) if pair.policy == "common" else ())
        self._alone = [(side, x) for side, numbers in alone for x in numbers.tolist()]
        self.refusal = None
        if len(self._drawn) > 2 * MAX_ITEMS:
            self.refusal = say(
                f"There is no picture, because {len(self._drawn):,} nodes are more than the "
                f"{2 * MAX_ITEMS:,} that can be drawn. The scores cover everything. Compare ",
                Either("the trees restricted() to some leaves.", "files that hold fewer leaves."),
            ).spoken(voice)
        self.changes = self._changes()
        self.priority = first_places(self.changes.item, len(self._drawn) + len(self._alone))
        self.colourings = {"change": self._by_change(), "loss": self._by_loss()}

    def picture(self, view: str) -> Tanglegram | str:
        return self.refusal or (NO_DIAGRAM if view == "diagram" else self._tanglegram)

    @cached_property
    def _tanglegram(self) -> Tanglegram:
        return lay_out_tanglegram(self._nodes.sides, self.items)

    @cached_property
    def labels(self) -> list[str]:
        alone = (self.facts.sides[side].label(x) for side, x in self._alone)
        return [*(self._nodes.label(*node) for node in self._drawn), *alone]

    @cached_property
    def renamed(self) -> dict[int, str]:
        """Side b's label of a leaf or a paired clade, where it is another."""
        nodes, pair = self._nodes, self.facts.pair
        theirs = [pair.b.label(leaf) for leaf in range(nodes.n)]
        theirs += [nodes.label(1, x) for x in range(nodes.n, len(self.items[1]))]
        same = nodes.sides[1].is_shared & ~nodes.sides[1].has_name
        same[: nodes.n] = pair.b.details.labels is None and pair.a.details.labels is not None
        found = zip(self.items[1].tolist(), theirs, same.tolist(), strict=True)
        return {x: label for x, label, is_same in found if not is_same and label != self.labels[x]}

    @cached_property
    def _items(self) -> list[Hashable]:
        alone = (self.facts.sides[side].names[x] for side, x in self._alone)
        return [*(self._nodes.item(*node) for node in self._drawn), *alone]

    def item(self, number: int) -> Hashable | None:
        return self._items[number] if 0 <= number < len(self._items) else None

    def number(self, item: object) -> int | None:
        """Return an item's number, as `Scene.number` does.

        An inner node that is not drawn, such as one above unshared leaves, is −1 as None is.
        """
        if item is None:
            return -1
        for known in (self._items, self.facts.pair.b.names, self.labels):
            if item in known:
                return list(known).index(item)
        return -1 if any(item in side.whole for side in self.facts.sides) else None

    def data(self) -> dict[str, Any]:
        """Return what the browser draws. With no picture it has the words alone."""
        if self.refusal:
            return {"words": for_browser(replace(self.words, remarks=self.refusal))}
        return super().data()

    def _about_items(self) -> dict[str, Any]:
        on, relations = np.zeros(len(self.priority), dtype=np.int64), []
        on[len(self._drawn) :] = [1 + side for side, _ in self._alone]
        for side, (own, item) in enumerate(zip(self._nodes.sides, self.items, strict=True)):
            on[item] += 1 + side
            upper, lower = own.tree.forest.links()
            relations.append({"upper": item[upper], "lower": item[lower]})
        data = {"compared": self.facts.n, "about": self._about(), "on": on, "relations": relations}
        return data | {"recoded": {}, "tops": []}

    def _about(self) -> list[str]:
        """For each node, what there is to say besides its change."""
        nodes, (a, b) = self._nodes, self._nodes.sides
        told = ["" if self.changed(leaf) else "no move of its own" for leaf in range(nodes.n)]
        best = self.facts.clade_changes.best[0]
        for side, x in self._drawn[nodes.n :]:
            size = f"{nodes.sides[side].size[x]:,} leaves"
            if nodes.sides[side].is_shared[x]:
                told.append(f"{size}, the same in both trees")
            elif side or a.partner[x] < 0:
                told.append(size)
            else:
                sizes = nodes.contrast(size, f"{b.size[a.partner[x]]:,}")
                told.append(f"{sizes}; {best.shared[x - nodes.n]:,} in both")
        return told

    def _changes(self) -> ChangeList:
        """List the moves, and the clades and leaves of one side only.

        Moves between the same two branches fold into one line, as each side's own clades do.
        """
        nodes, facts = self._nodes, self.facts
        rows: list[tuple[int, int, str, int]] = []  # item, kind, text, event
        folds: list[dict[str, str]] = []

        def add(kind: int, found: list[tuple[int, str]], label: str, text: str) -> None:
            event = len(folds) if len(found) > TOLD_SINGLY else -1
            folds.extend([{"label": label, "text": text}] * (event >= 0))
            rows.extend((item, kind, own, event) for item, own in found)

        for it in () if self.refusal else events(facts, nodes):
            places = (nodes.places(x, nodes.sides[0].partner[x]) for x in it.moved)
            found = [(x, nodes.contrast(*two)) for x, two in zip(it.moved, places, strict=True)]
            add(0, found, it.label, nodes.contrast(it.before, it.after))
        for side, name in enumerate(() if self.refusal else nodes.names):
            own = self.items[side][facts.clade_changes.unpaired[side]].tolist()
            text = f"a {facts.noun} in {name} only"
            add(1 + side, [(x, text) for x in own], count(len(own), facts.noun), f"only in {name}")
        for side, name in enumerate(nodes.names):
            own = [x for x, (k, _) in enumerate(self._alone, len(self._drawn)) if k == side]
            text = f"only in {name}, so not scored or drawn"
            add(3 + side, [(x, text) for x in own], leaf_count(len(own)), text)

        nouns = facts.noun.title() + "s", "Leaves"
        titles = ["Moved", *(f"{noun} only in {name}" for noun in nouns for name in nodes.names)]
        item, kind, event = (np.array([row[k] for row in rows], dtype=np.int64) for k in (0, 1, 3))
        kinds: list[dict[str, str | int]] = [
            {"kind": k, "name": titles[k], "sign": "→◁▷−+"[k], "tally": f"{number:,}"}
            for k, number in enumerate(np.bincount(kind).tolist())
            if number
        ]
        return ChangeList(
            item=item,
            text=[row[2] for row in rows],
            kind=kind,
            entries=len(rows),
            sequence=np.arange(len(rows)),
            event=event,
            events=folds,
            kinds=kinds,
            omitted="",
        )

    def _by_change(self) -> Colouring:
        (a, _), n, noun = self._nodes.sides, self._nodes.n, self.facts.noun
        tone = np.zeros(len(self.priority), dtype=np.int64)
        tone[len(self._drawn) :] = [colours.ONLY[side] for side, _ in self._alone]
        for side, own in enumerate(self._nodes.sides):
            differs = np.where(own.partner < 0, colours.ONLY[side], colours.AFFECTED)
            tone[self.items[side][n:]] = np.where(own.is_shared, colours.SAME, differs)[n:]
        tone[n] = 0  # the root is no clade
        moved = self.facts.clade_changes.moves[0]
        start, stop = a.start[moved], a.start[moved] + a.size[moved]
        inside = np.cumsum(np.bincount(start, minlength=n + 1) - np.bincount(stop, minlength=n + 1))
        tone[a.tree.leaves[np.flatnonzero(inside)]] = colours.CARRIED
        tone[moved] = colours.MOVED
        keys = [
            LegendEntry([colours.SAME], f"{noun} in both trees"),
            LegendEntry([colours.AFFECTED], "mostly the same leaves", diamond=True),
            *(LegendEntry([colours.ONLY[k]], f"○ only in {self._nodes.names[k]}") for k in (0, 1)),
            LegendEntry([colours.MOVED], f"→ moved ({len(moved):,})"),
            LegendEntry([colours.CARRIED], "moved with its clade"),
        ]
        return Colouring(tone, [key for key in keys if key.tones[0] in tone] + self._remarks())

    def _by_loss(self) -> Colouring:
        """Colour each clade by its loss.

        The trees may be drawn from another root, so each clade is looked up by its leaves.
        """
        facts, loss = self.facts, np.zeros(len(self.priority))
        for side, own in enumerate(self._nodes.sides):
            clade = own.tree.found_in(facts.trees[side], rooted=facts.rooted)
            lost: Floats = np.nan_to_num(facts.clade_losses(side))[np.maximum(clade, 0)]
            loss[self.items[side][facts.n :]] += lost * ~own.is_shared[facts.n :]
        found = colours.of_losses(loss, len(loss), f"one {facts.noun}")
        return Colouring(found.tone, found.legend + self._remarks())

    def _remarks(self) -> list[LegendEntry]:
        dashed = LegendEntry([], f"dashed: the other tree lacks this {self.facts.noun}")
        hung = LegendEntry([], "unrooted: both hang from a split that they agree on")
        return [dashed] * (not self.facts.equal) + [hung] * (not self.facts.rooted)
