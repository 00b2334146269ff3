"""A bump chart: the paths of the leading items through many editions, each in a row of its own."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Any, NamedTuple

import altair as alt
import numpy as np
import polars as pl

from posim_nb import palette
from posim_nb.charts.common import TEXT, data, tip
from posim_nb.charts.display import offline
from posim_nb.comparison.item_table import ItemTable
from posim_nb.comparison.named import named_orders, ranking_of
from posim_nb.errors import InputError, check_option, check_whole
from posim_nb.matching.alignment import MATCHES
from posim_nb.messages import Either, count, some
from posim_nb.orders.arrays import Ints
from posim_nb.orders.given import OrderLike
from posim_nb.orders.order import Order
from posim_nb.orders.rankings import Ranking
from posim_nb.wording.standing import ranks

MOST_LINES = 80
_APART_UP_TO = 3  # items with one and the same path keep a line each
_GAP = 0.6  # rows left free above the part that is past the top, and above the absent
_ABSENT = np.iinfo(np.int32).max
_ROW = 24  # pixels
_LETTER = 7
_LONGEST_NAME = 46  # letters
_COLOURS = palette.CATEGORIES[:6]  # yellow and grey make faint lines
_INSTEAD = (
    "Its items have no places to follow. ",
    Either(
        "Use ps.charts.matrix(ps.compare_all(orders)), or ps.SideBySide for two of them.",
        "Compare two of them at a time to see what moved.",
    ),
)
_BOXES = {  # for each kind of stop: its name in the legend, and its fill
    "alone": ("A place of its own", "#ffffff"),
    "tie": ("A tie, or a grade", "#d4d4d4"),
    "band": ("A band of ranks (dashed)", "#fbeecb"),
}


class Stop(NamedTuple):
    """One line in one edition."""

    line: int
    edition: int
    row: float
    kind: str
    """alone, tie, band or absent."""
    value: str
    """The rank, band or grade, as published."""
    place: tuple[int, int]
    """How many items precede it, and how many it precedes. Tied items have the same."""
    in_top: bool


@dataclass(frozen=True)
class Bumps:
    names: list[list[str]]
    """For each line, the items that it stands for, as their latest edition names them."""
    first_names: list[str]
    """For each line, its first item as its earliest edition names it."""
    stops: list[Stop]
    left_out: int
    """Items that reach the top, but for which there is no room."""


def lay_out(editions: Sequence[Order], tracks: Ints, top: int) -> Bumps:
    """Lay out the items that reach the top. `tracks` has each one's number in each edition."""

    def column(sizes: str) -> Ints:
        each = [np.append(getattr(order.structure, sizes), _ABSENT) for order in editions]
        return np.column_stack([size[tracks[:, k]] for k, size in enumerate(each)])

    above, below = column("above"), column("below")
    reaching = np.flatnonzero(above.min(axis=1) < top)
    _, path = np.unique(np.hstack([above, below])[reaching], axis=0, return_inverse=True)
    path = path.ravel()  # numpy 2.0.0 gives a column
    by_path = np.argsort(path, kind="stable")
    bundles = np.split(reaching[by_path], np.flatnonzero(np.diff(path[by_path])) + 1)
    if len(reaching) <= 2 * top:
        bundles = [*reaching[:, None]]
    lines = [part for b in bundles for part in ([b] if len(b) > _APART_UP_TO else b[:, None])]

    def name(track: int, edition: int) -> str:
        present = np.flatnonzero(tracks[track] >= 0)[edition]
        return editions[present].label(tracks[track, present])

    lines = [np.array(sorted(line, key=lambda track: name(track, -1))) for line in lines]
    lines.sort(key=lambda line: (sorted(above[line[0]].tolist()), name(line[0], -1)))
    if len(lines) > (most := max(MOST_LINES, 4 * top)):
        lines = sorted(lines, key=lambda line: (above[line[0]].min(), -len(line)))[:most]
    leaders = np.array([line[0] for line in lines])

    stops: list[Stop] = []
    for k, order in enumerate(editions):
        # Within a tie, lines follow their places in the nearest editions, and so cross least.
        nearest = sorted(range(len(editions)), key=lambda other: abs(other - k))
        keys = [above[leaders, other] for other in nearest]
        listing = np.lexsort([*keys[:0:-1], -below[leaders, k], keys[0]]).tolist()
        for row, line in enumerate(listing, 1):
            item = leaders[line]
            number, place = tracks[item, k], (above[item, k], below[item, k])
            kind, value = ("absent", "") if number < 0 else _standing(order, number)
            in_top = bool(place[0] < top)
            gaps = _GAP * ((not in_top) + (kind == "absent"))
            stops.append(Stop(line, k, row + gaps, kind, value, place, in_top))
    names = [[name(track, -1) for track in line] for line in lines]
    left_out = len(reaching) - sum(map(len, lines))
    return Bumps(names, [name(line[0], 0) for line in lines], stops, left_out)


def _standing(order: Order, number: int) -> tuple[str, str]:
    """Return the `kind` and `value` of an item's stop."""
    structure, details = order.structure, order.details
    best, worst = structure.above[number] + 1, structure.n - structure.below[number]
    given = details.values is not None and details.scale in ("rank", "grade")
    value = ranks(order, np.array([number])).item() if given else None
    if details.scale == "rank" and value and re.search(r"\d\s*[-–—]\s*\d|\d\+|^[<>]", value):
        return "band", value
    if best == worst:
        return "alone", value or str(best)
    if not isinstance(structure, Ranking):
        return "band", value or f"{best}–{worst}"
    if details.scale == "grade" and value:
        return "tie", value
    return "tie", f"={(value or str(best)).strip('=')}"


def trajectories(orders: Mapping[Any, OrderLike], *, top: int = 10, match: str = "auto") -> Any:
    """Chart the path of every item that is among the first `top` of some order in `{name: order}`.

    Items are paired across the editions as `compare` pairs them. Each stop shows the published
    rank, band or grade. Where ties let in many items with one path, they share a line.

    Tied items share a grey box, a band has a dashed one, and × marks an edition that does not rank
    the item. Past 80 lines, or 4 × `top`, the chart says how many it has no room for.
    """
    top = check_whole("top", top, 1, 200)
    check_option("match", match, MATCHES)
    editions = named_orders(orders)
    titles = [str(order.name) for order in editions]
    for order, title in zip(editions, titles, strict=True):
        ranking_of(order, title, *_INSTEAD)
    if not any(map(len, editions)):
        raise InputError("The orders have no items, so there is nothing to draw.")
    bumps = lay_out(editions, ItemTable(editions, match).numbers, top)

    half = max(12, max(len(stop.value) for stop in bumps.stops) * _LETTER / 2 + 4)
    between = min(max(3 * len(bumps.names), 56), max(480 / len(titles), 56))
    step = max(2 * half + between, min(max(map(len, titles)), 20) * _LETTER + 12)
    width, last = step * (len(titles) - 1) + 2 * half + 12, max(s.row for s in bumps.stops)
    at = [half + 6 + step * k for k in range(len(titles))]
    params: list[Any] = []
    top_axis = _axis(dict(zip(at, titles, strict=True)), "top", step - 6, params)
    x = alt.X("x:Q", axis=top_axis).scale(domain=[0, width], nice=False)
    y = alt.Y("y:Q", axis=None).scale(domain=[last + 0.6, 0.4], nice=False, zero=False)

    def y_with_names(edition: int) -> alt.Y:
        names = {s.row: _name(bumps, s) for s in bumps.stops if s.edition == edition}
        return y.axis(_axis(names, "right" if edition else "left", 400, params))

    hover = alt.selection_point(fields=["line"], on="pointerover", clear="pointerout")
    dots = alt.Scale(domain=[False, True], range=[[1, 0], [1, 6]])
    spans = alt.Chart().encode(x=x, x2="x2:Q", y=y, y2="y2:Q")
    lines = spans.mark_rule(strokeCap="round").encode(
        y=y_with_names(0),
        color=alt.Color("colour:N", scale=None),
        opacity=alt.condition(hover, alt.value(1), alt.value(0.15)),
        strokeWidth=alt.StrokeWidth("width:Q", scale=None),
        strokeDash=alt.StrokeDash("absent:N", scale=dots, legend=None),
        tooltip=[tip("name", "Item")],
    )
    dashes = alt.condition("datum.band", alt.value([3, 2]), alt.value([1, 0]))
    boxes = spans.mark_rect(cornerRadius=6, stroke=palette.GREY)
    boxes = boxes.encode(fill=_fills(bumps), strokeDash=dashes)
    tips = [tip("name", "Item"), tip("edition", "Edition"), tip("told", "Place")]
    stops = alt.Chart(data(_stops(bumps, at, titles))).mark_text(fontSize=13, dy=1)
    ink = alt.Color("ink:N", scale=None)
    layers = [
        lines.properties(data=data(_lines(bumps, at, half))).add_params(hover),
        boxes.properties(data=data(_boxes(bumps, at, half))),
        stops.encode(x=x, y=y_with_names(len(titles) - 1), text="text:N", color=ink, tooltip=tips),
    ]
    leading = Counter(s.edition for s in bumps.stops if s.in_top for _ in bumps.names[s.line])
    ties = ", with all that tie with them" if max(leading.values()) > top else ""
    title = f"The first {top:,} of each edition{ties}"
    heading = alt.Title(title, subtitle=_key(bumps), subtitleFontSize=12)
    chart = alt.layer(*layers, title=heading, description="Trajectories through the editions")
    chart = chart.resolve_axis(y="independent").properties(width=width, height=_ROW * (last + 0.2))
    return offline(chart.properties(view=alt.ViewBackground(stroke=None)).add_params(*params))


def _axis(texts: dict[float, str], side: Any, room: float, params: list[Any]) -> alt.Axis:
    """Return an axis whose labels are names, since only labels take the theme's colour.

    They go in as a parameter's value, which is added to `params`, and never into an expression.
    """
    params.append(alt.param(value=list(texts.values())))
    values = [round(float(value), 3) for value in texts]
    return alt.Axis(
        values=values,
        labelExpr=f"{params[-1].name}[indexof({values}, datum.value)]",
        orient=side,
        title="Edition" if side == "top" else None,
        labelLimit=room,
        labelFontSize=12,
        labelFontWeight="bold" if side == "top" else alt.Undefined,
        labelOverlap=False,
        labelFlush=False,
        labelPadding=4,
        domain=False,
        grid=False,
        ticks=False,
    )


def _name(bumps: Bumps, stop: Stop) -> str:
    name, *others = bumps.names[stop.line]
    name = " ".join((name if stop.edition else bumps.first_names[stop.line]).split())
    if others:
        return f"{len(others) + 1:,} items, such as {_short(name, _LONGEST_NAME - 18)}"
    return _short(name, _LONGEST_NAME)


def _short(name: str, room: int) -> str:
    """Shorten a name to whole words from its start and its last, which often tells two apart."""
    *words, last = name.split(" ")
    if len(name) <= room:
        return name
    while len(words) > 1 and len(" ".join([*words, "…", last])) > room:
        words.pop()
    short = " ".join([*words, "…", last])
    return short if len(short) <= room else f"{name[: room - 1]}…"


def _all_names(names: list[str]) -> str:
    return some(names, 12) if names[1:] else names[0]


def _lines(bumps: Bumps, at: list[float], half: float) -> pl.DataFrame:
    """Return a row for each segment that joins a line's stops in neighbouring editions."""
    ordered = sorted(bumps.stops)
    return pl.DataFrame(
        {
            "line": start.line,
            "name": _all_names(bumps.names[start.line]),
            "x": at[start.edition] + half,
            "x2": at[end.edition] - half,
            "y": start.row,
            "y2": end.row,
            "colour": _COLOURS[start.line % len(_COLOURS)],
            "width": min(1.5 + len(bumps.names[start.line]) ** 0.5, 12),
            "absent": "absent" in (start.kind, end.kind),
        }
        for start, end in pairwise(ordered)
        if start.line == end.line
    )


def _boxes(bumps: Bumps, at: list[float], half: float) -> pl.DataFrame:
    """Return a box for each run of stops that share a place."""
    runs = (list(run) for _, run in groupby(bumps.stops, lambda stop: (stop.edition, stop.place)))
    return pl.DataFrame(
        {
            "x": at[run[0].edition] - half,
            "x2": at[run[0].edition] + half,
            "y": run[0].row - 0.38,
            "y2": run[-1].row + 0.38,
            "kind": _BOXES[run[0].kind][0],
            "band": run[0].kind == "band",
        }
        for run in runs
        if run[0].kind != "absent"
    )


def _fills(bumps: Bumps) -> alt.Fill:
    kinds = {stop.kind for stop in bumps.stops}
    names, fills = zip(*(box for kind, box in _BOXES.items() if kind in kinds), strict=True)
    legend = alt.Legend(title=None, orient="bottom", labelLimit=200, **TEXT)
    return alt.Fill("kind:N", scale=alt.Scale(domain=names, range=fills), legend=legend)


def _stops(bumps: Bumps, at: list[float], titles: list[str]) -> pl.DataFrame:
    """Return a row for each point of a line, with its label and tooltip."""
    return pl.DataFrame(
        {
            "name": _all_names(bumps.names[stop.line]),
            "edition": titles[stop.edition],
            "x": at[stop.edition],
            "y": stop.row,
            "text": stop.value or "×",
            "told": stop.value or "not ranked",
            "ink": "black" if stop.value else palette.GREY,
        }
        for stop in bumps.stops
    )


def _key(bumps: Bumps) -> list[str]:
    key = []
    if any(stop.kind == "absent" for stop in bumps.stops):
        key.append("× and a dotted line: not ranked in that edition.")
    if any(stop.value and not stop.in_top for stop in bumps.stops):
        key.append("Below the gap, lower places are in order, but not to scale.")
    if any(names[1:] for names in bumps.names):
        key.append("A thick line stands for several items with the same path.")
    if bumps.left_out:
        key.append(f"There is no room for {count(bumps.left_out, 'further item')}.")
    return key
