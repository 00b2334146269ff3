"""The colour of each item, by its change or by its loss, with the legend for either."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from posim_nb import palette
from posim_nb.messages import count
from posim_nb.orders.arrays import Flags, Floats, Ints
from posim_nb.widgets.side_by_side.words import Changes

_STEPS = (0.45, 0.6, 0.75, 0.9, 1.0)

# A tone is a colour of the palette and how much of it is mixed into the theme's grey.
TONES = [
    (palette.GREY, 0.0),
    (palette.PURPLE, 1.0),
    (palette.GREEN, 1.0),
    (palette.ORANGE, 0.75),
    *((hue, share) for hue in (palette.BLUE, palette.VERMILION) for share in _STEPS),
]
_PLAIN, _ONLY_A, _ONLY_B, _AFFECTED, _BLUES = range(5)
_REDS = _BLUES + len(_STEPS)


@dataclass(frozen=True)
class Key:
    tones: list[int]
    text: str


@dataclass(frozen=True)
class Colouring:
    tone: Ints
    legend: list[Key]


def by_change(changes: Changes, affected: Flags, *, graded: bool) -> Colouring:
    """`affected` marks the items of a hierarchy whose ancestors or descendants changed."""
    tone, legend = np.where(affected, _AFFECTED, _PLAIN), []
    moves = ("moved", "gained_parent", "lost_parent", "relations")
    for first, keys, words in (
        (_BLUES, ["rose"], "▲ rose" if graded else "▲ rose, by up to {}"),
        (_REDS, ["fell"], "▼ fell" if graded else "▼ fell, by up to {}"),
        (_REDS, moves, "→ moved, changing up to {}"),
    ):
        if len(found := changes.among(*keys)):
            tone[changes.item[found]] = first + _step(changes.size[found], changes.size.max())
            most, unit = changes.size[found].max(), "relation" if keys is moves else "place"
            amount = count(math.ceil(most), unit)
            legend.append(Key(_ramp(first), words.format(amount)))
    if (tone == _AFFECTED).any():
        legend.append(Key([_AFFECTED], "above or below a move"))
    unmoved = (
        "unchanged" if graded or affected.any() or not legend else "unchanged, or only pushed aside"
    )
    return Colouring(tone, [*legend, Key([_PLAIN], unmoved), *_mark_alone(changes, tone)])


def by_loss(changes: Changes, loss: Floats, items: int) -> Colouring:
    tone, losing = np.full(items, _PLAIN), np.flatnonzero(loss > 0)
    legend = [Key([_PLAIN], "no loss"), *_mark_alone(changes, tone, start=len(loss))]
    if len(losing):
        tone[losing] = _REDS + _step(loss[losing], loss.max())
        legend.insert(0, Key(_ramp(_REDS), f"loss, up to {loss.max():.2g} for one item"))
    return Colouring(tone, legend)


def _mark_alone(changes: Changes, tone: Ints, start: int = 0) -> list[Key]:
    """Colour the items of one side only, from item number `start` on."""
    legend = []
    for kind in changes.kinds:
        if own := {"only_in_a": _ONLY_A, "only_in_b": _ONLY_B}.get(kind["key"]):
            items = changes.item[changes.among(kind["key"])]
            tone[items[items >= start]] = own
            if (items >= start).any():
                legend.append(Key([own], f"{kind['sign']} o{kind['name'][1:]}"))
    return legend


def _step(size: Floats, most: float) -> Ints:
    """By the square root, or one great change would leave all the others pale."""
    share = np.sqrt(size / most) if most else np.ones(len(size))
    return np.minimum(share * len(_STEPS), len(_STEPS) - 1).astype(np.int64)


def _ramp(first: int) -> list[int]:
    return list(range(first, first + len(_STEPS), 2))
