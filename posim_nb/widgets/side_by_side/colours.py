"""The colour of each item, by its change or by its loss, with the legend for either."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from posim_nb import palette
from posim_nb.findings.facts import Facts
from posim_nb.findings.rows import MOVES, RETIRED, SHIFTS, Kind, Rows
from posim_nb.orders.arrays import Flags, Floats, Ints
from posim_nb.wording.kinds import KindHeading, headings

_STEPS = (0.45, 0.6, 0.75, 0.9, 1.0)

# A tone is a colour of the palette and how much of it is mixed into the theme's grey.
TONES = [
    (palette.GREY, 0.0),
    (palette.PURPLE, 1.0),
    (palette.GREEN, 1.0),
    (palette.ORANGE, 0.75),
    *((hue, share) for hue in (palette.BLUE, palette.VERMILION) for share in _STEPS),
]
_PLAIN, _ONLY_A, _ONLY_B, AFFECTED, _BLUES = range(5)
_REDS = _BLUES + len(_STEPS)
SAME, MOVED, CARRIED, ONLY = _BLUES + 3, _REDS + 4, _REDS, (_ONLY_A, _ONLY_B)  # in a tanglegram
_RAMPS = {Kind.ROSE: _BLUES} | dict.fromkeys((Kind.FELL, *MOVES, Kind.RELATIONS), _REDS)
_UNSHARED = dict.fromkeys((*RETIRED, Kind.ONLY_IN_A), _ONLY_A) | {Kind.ONLY_IN_B: _ONLY_B}
_FLAT = _UNSHARED | {Kind.REGROUPED: _REDS + 1}
_NAMING = (Kind.RENAMED, Kind.RECODED)


@dataclass(frozen=True)
class LegendEntry:
    """An entry of the legend."""

    tones: list[int]
    text: str
    diamond: bool = False
    """Items with no sign of their own are told by their shape."""


@dataclass(frozen=True)
class Colouring:
    """Each item's index into `TONES`, and what the tones stand for."""

    tone: Ints
    legend: list[LegendEntry]


def by_change(facts: Facts, rows: Rows, item: Ints, affected: Flags) -> Colouring:
    """Colour each item by its kind of change.

    `affected` marks the items of a hierarchy whose ancestors or descendants changed.
    """
    changes, grades = facts.changes, facts.counts.grades
    # In a ranking blue is taken, so a new name has only its sign.
    flat = _FLAT | dict.fromkeys(_NAMING, _PLAIN if changes.ranked else _BLUES + 3)
    first = np.array([(_RAMPS | flat)[kind] for kind in Kind])[rows.kind]
    own = first + rows.among(*_RAMPS) * _step(rows.size, rows.size.max(initial=0))
    tone = np.where(affected, AFFECTED, _PLAIN)
    changed, biggest = np.unique(item, return_index=True)
    tone[changed] = own[biggest]

    legend = [
        # Of two lists of ranks only the fewest that explain the rest are marked: no count to quote.
        LegendEntry(_ramp(_RAMPS[it.kind]), _key(it, counted=bool(grades) or it.kind not in SHIFTS))
        if it.kind in _RAMPS
        else LegendEntry([flat[it.kind]], _key(it))
        for it in headings(facts)
    ]
    if (tone == AFFECTED).any():
        legend.append(LegendEntry([AFFECTED], "above or below a move", diamond=True))
    if grades:
        legend.append(LegendEntry([_PLAIN], f"same grade ({grades.stayed:,})"))
    else:
        pushed = not changes.linked and len(changes.moves)
        legend.append(
            LegendEntry([_PLAIN], "unchanged, or only pushed aside" if pushed else "unchanged")
        )
    if len(np.unique(rows.size[rows.among(*_RAMPS)])) > 1:
        legend.append(LegendEntry([], "stronger colour, bigger change"))
    return Colouring(tone, legend)


def by_loss(facts: Facts, rows: Rows, item: Ints, loss: Floats, items: int) -> Colouring:
    """Colour each compared item by its loss. Those that were left out keep their colours."""
    found = of_losses(loss, items, "one item")
    tone, legend = found.tone, found.legend
    for heading in headings(facts):
        if len(left_out := item[rows.among(heading.kind) & (item >= len(loss))]):
            tone[left_out] = _UNSHARED[heading.kind]
            legend.append(LegendEntry([_UNSHARED[heading.kind]], _key(heading)))
    return Colouring(tone, legend)


def of_losses(loss: Floats, items: int, each: str) -> Colouring:
    tone, losing = np.full(items, _PLAIN), np.flatnonzero(loss > 0)
    legend = [LegendEntry([_PLAIN], "no loss")]
    if len(losing):
        tone[losing] = _REDS + _step(loss[losing], loss.max())
        legend.insert(0, LegendEntry(_ramp(_REDS), f"loss, up to {loss.max():.2g} for {each}"))
    return Colouring(tone, legend)


def _key(heading: KindHeading, *, counted: bool = True) -> str:
    words = f"{heading.sign} {heading.title[0].lower()}{heading.title[1:]}"
    return f"{words} ({heading.items:,})" if counted else words


def _step(size: Floats, most: float) -> Ints:
    """Return each size's step on the colour scale.

    It goes by the square root, or one great change would leave all the others pale.
    """
    share = np.sqrt(size / most) if most else np.ones(len(size))
    return np.minimum(share * len(_STEPS), len(_STEPS) - 1).astype(np.int64)


def _ramp(first: int) -> list[int]:
    return list(range(first, first + len(_STEPS), 2))
