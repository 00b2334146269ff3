"""Everything that the view says: the summary, the list of changes, and each item's standing."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from posim_nb.comparison.result import Comparison, findings
from posim_nb.matching.alignment import side_names
from posim_nb.matching.paired import Paired
from posim_nb.messages import Voice, count
from posim_nb.orders.arrays import Floats, Ints
from posim_nb.widgets.side_by_side.sides import Side
from posim_nb.wording import summary
from posim_nb.wording.listed import Change
from posim_nb.wording.standing import ranks

# For each kind of change: its heading in the list, and the sign that says what colour says.
_KINDS = {
    "rose": ("Rose", "▲"),
    "fell": ("Fell", "▼"),
    "moved": ("Moved", "→"),
    "gained_parent": ("Gained a parent", "→"),
    "lost_parent": ("Lost a parent", "→"),
    "relations": ("Changed relations", "→"),
    "only_in_a": ("Only in {0}", "−"),
    "only_in_b": ("Only in {1}", "+"),
}


@dataclass(frozen=True)
class Words:
    sentence: str
    coverage: str
    scores: list[dict[str, str]]
    warnings: tuple[str, ...]
    notes: tuple[str, ...]

    @staticmethod
    def of(result: Comparison) -> Words:
        scored = findings(result)
        scores = [
            {"key": score.key, "name": score.label, "text": score.text, "meaning": score.meaning}
            for score in summary.scores(scored)
        ]
        sentence, coverage = summary.sentence(scored), summary.coverage(scored)
        return Words(sentence, coverage, scores, *summary.sorted_notes(scored))

    @staticmethod
    def unscored(paired: Paired, voice: Voice) -> Words:
        """For two orders with too few pairs to compare."""
        names = side_names(paired.a, paired.b)
        sentence = (
            f"{' and '.join(names)} share {count(len(paired.pairs.i), 'item')}, and a comparison "
            "needs two."
        )
        sizes = (count(len(order), "item") for order in (paired.a, paired.b))
        coverage = " · ".join(f"{size} in {name}" for size, name in zip(sizes, names, strict=True))
        warned, rest = (
            tuple(note.spoken(voice) for note in paired.notes if note.warns is warns)
            for warns in (True, False)
        )
        return Words(sentence, coverage, [], warned, rest)

    @property
    def score_line(self) -> str:
        return " · ".join(f"{score['name']} {score['text']}" for score in self.scores)


@dataclass(frozen=True)
class Changes:
    """Biggest first. `kind` is an index into `kinds`."""

    item: Ints
    text: list[str]
    size: Floats
    kind: Ints
    kinds: list[dict[str, str]]
    complete: bool

    @staticmethod
    def of(found: list[Change], item: Ints, names: tuple[str, str], *, complete: bool) -> Changes:
        used = {change.change for change in found}
        keys = sorted(used, key=list(_KINDS).index)
        kinds = [
            {"key": key, "name": _KINDS[key][0].format(*names), "sign": _KINDS[key][1]}
            for key in keys
        ]
        kind = np.array([keys.index(change.change) for change in found], dtype=np.int64)
        size = np.array([change.size for change in found])
        return Changes(item, [change.text for change in found], size, kind, kinds, complete)

    def among(self, *keys: str) -> Ints:
        """The positions in the list of the changes of some kinds."""
        wanted = [k for k, kind in enumerate(self.kinds) if kind["key"] in keys]
        return np.flatnonzero(np.isin(self.kind, wanted))


@dataclass(frozen=True)
class Places:
    """Each item's rank, grade or level, as an index into the distinct texts."""

    texts: list[str]
    index: Ints

    @staticmethod
    def of(side: Side) -> Places:
        numbers = side.source[side.has]
        index = np.zeros(len(side.source), dtype=np.int64)
        if side.ranked:
            known: dict[str, int] = {}
            index[side.has] = [known.setdefault(x, len(known)) for x in ranks(side.order, numbers)]
            return Places(list(known) or [""], index)
        levels, index[side.has] = np.unique(side.levels[side.has], return_inverse=True)
        return Places([f"level {level}" for level in levels.tolist()] or [""], index)
