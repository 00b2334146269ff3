"""What the view says above its picture, and each item's standing."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import polars as pl

from posim_nb.findings.facts import Facts
from posim_nb.matching.alignment import side_names
from posim_nb.matching.result import Matching
from posim_nb.messages import Voice, count
from posim_nb.orders.arrays import Ints
from posim_nb.widgets.side_by_side.drawn_orders import DrawnOrder
from posim_nb.wording.scores import score
from posim_nb.wording.standing import ranks
from posim_nb.wording.summary import Summary


@dataclass(frozen=True)
class Words:
    sentence: str
    besides: str
    """The counts of the changes, or what else the files differ in."""
    scores: list[dict[str, str]]
    readings: str
    coverage: str
    remarks: str
    """How much of the top is the same."""
    warnings: tuple[str, ...]
    notes: tuple[str, ...]

    @staticmethod
    def of(scored: Facts, voice: Voice) -> Words:
        summary = Summary.of(scored, voice)
        shown = {x.key: x for x in summary.scores}
        if scored.inversions:  # the lines that cross in the picture
            shown["inversions"] = score("inversions", scored.inversions)
        scores = [
            {"key": x.key, "name": x.label, "text": x.text, "meaning": x.meaning}
            for x in shown.values()
        ]
        read_a, read_b = (row[1] for row in summary.sides.rows)
        readings = f"Read as “{read_a}” and “{read_b}”"
        if read_a == read_b:
            was_read = any(side.source.details.read_as for side in scored.changes.sides)
            readings = f"Both read as “{read_a}”" * (was_read or any(scored.counts.set_aside))
        return Words(
            sentence=summary.verdict.sentence,
            besides=" ".join(summary.verdict.besides),
            scores=scores,
            readings=readings,
            coverage=summary.coverage,
            remarks="".join(summary.top[:1]),
            warnings=tuple(summary.warnings),
            notes=(*filter(None, [summary.pairing]), *summary.notes),
        )

    @staticmethod
    def unscored(matching: Matching, voice: Voice) -> Words:
        """Return the words for two orders with too few pairs to compare."""
        names = side_names(matching.a, matching.b)
        sentence = (
            f"{' and '.join(names)} share {count(len(matching.pairs.i), 'item')}, and a comparison "
            "needs two."
        )
        sizes = (count(len(order), "item") for order in (matching.a, matching.b))
        coverage = " · ".join(f"{size} in {name}" for size, name in zip(sizes, names, strict=True))
        warned, rest = (
            tuple(note.spoken(voice) for note in matching.notes if note.warns is warns)
            for warns in (True, False)
        )
        return Words(sentence, "", [], "", coverage, "", warned, rest)

    @property
    def score_line(self) -> str:
        return " · ".join(f"{score['name']} {score['text']}" for score in self.scores)


@dataclass(frozen=True)
class Places:
    """Each item's rank, grade or level, as an index into the distinct texts."""

    texts: list[str]
    index: Ints

    @staticmethod
    def of(side: DrawnOrder) -> Places:
        numbers = side.source[side.has]
        index = np.zeros(len(side.source), dtype=np.int64)
        if side.ranked:
            own = ranks(side.order, numbers).fill_null("")
            texts = own.unique(maintain_order=True)
            index[side.has] = own.cast(pl.Enum(texts)).to_physical()
            return Places(texts.to_list() or [""], index)
        levels, index[side.has] = np.unique(side.levels[side.has], return_inverse=True)
        return Places([f"level {level}" for level in levels.tolist()] or [""], index)
