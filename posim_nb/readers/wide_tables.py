"""A wide table: a column for each year, or for each list.

Guessing judges each column alone. Here the columns are evidence for one another: one whose scale
or direction is open is read in the way that agrees with those that are settled.
"""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Message, Note, Option, Options, note, routine, say, some
from posim_nb.orders.order import Order
from posim_nb.readers.building.build import build
from posim_nb.readers.choice import choose
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import is_missing
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.survey import ColumnReading, column_readings
from posim_nb.readers.request import RANKINGS, ROW_ORDER, Request
from posim_nb.readers.sources.origin import Origin
from posim_nb.readers.tables.profile import profile, year_in

Offer = dict[str, Any]
_LEAST_CORRELATION, _LEAST_DEVIATIONS = 0.3, 2.6
_LEAST_FOR_A_SCALE = 0.5  # higher, since the scale was made to fit
_MOST_GRADES, _LONGEST_GRADE = 8, 3
_YES, _NO = {"1", "x", "y", "yes", "true", "✓", "✔", "*", "•"}, {"0", "n", "no", "false"}
_LIST_WORDS = vocabulary.GRADE | {"score", "scores", "points", "pts", "punkte"}
_RANKING_WORDS = vocabulary.GRADE | vocabulary.SCORE | vocabulary.MERIT
# Such a column often agrees with a ranking, as the grid does with a race's result.
_DESCRIBES = (
    frozenset({"lane", "bib", "grid", "draw", "heat", "car", "shirt", "jersey", "squad"})
    | {"laps", "played", "games", "matches", "length", "size", "count", "params", "sample", "n"}
    | {"age", "height", "weight", "lower", "upper", "min", "max", "lowerwhisker", "upperwhisker"}
)
_DATE = r"(?:1[89]|20)\d\d(?:[-/.Q]\d\d?)*"
_SHOWN = 12


class WideTable:
    """The lists in a table's columns, and why each other column was passed over."""

    def __init__(self, table: Table, request: Request, origin: Origin) -> None:
        self._table, self._request, self._origin = table, request, origin
        self._readings = column_readings(table, request)
        for column, reading in self._readings.items():
            if reading.is_ranking and _only_describes(table.headers[column]):
                reason = "its header says that it describes the items, and does not rank them"
                self._readings[column] = ColumnReading([], False, False, reason)
        self._found: dict[int, Order] = {}
        self._used: list[int] = []  # for the places, beside columns of names
        self._reasons: dict[int, str] = {}
        self._item = _first_item(o for each in self._readings.values() for o in each.offers)
        self.cautions: list[Message] = []

    def orders(self) -> list[tuple[str, Order]]:
        """Return each list under its header, or none if the table has no such column."""
        if not self._take_names():
            self._take_values()
        passed = self._passed_over() if self._found else ()
        return [
            (self._name(column), order.annotated(notes=(*passed, *order.details.notes)))
            for column, order in sorted(self._found.items())
        ]

    def _take_names(self) -> bool:
        """Read columns that each list the same names, best first. Return whether there are any."""
        table = self._table
        columns = table.distinct_columns()
        places = [c for c in columns[:1] if profile(table, c).is_places]
        columns = columns[len(places) :]
        if self._request.item is not None or not _list_the_same_names(table, columns):
            return False
        rank = table.reference(places[0]) if places else ROW_ORDER
        said = note("Read the column as a list of names, best first.")
        for column in columns:
            offer = {"item": table.reference(column), "rank": rank}
            self._item = _first_item([offer])
            self._take(
                column, offer, said, rows=table.take((~is_missing(table.text(column))).arg_true())
            )
        self._used += places
        return True

    def _take_values(self) -> None:
        """Read the columns that rank the items which one column names."""
        settled = [c for c, each in self._readings.items() if each.is_ranking and each.is_settled]
        # Beside a table's own rank, any other numbering of its rows has to agree to be a list.
        has_own = any(vocabulary.is_only(self._table.headers[c], vocabulary.RANK) for c in settled)
        for column in settled:
            if not (has_own and self._is_numbering(column)):
                self._take(column, self._readings[column].offers[0])
        if not self._found and not self._start():
            return
        is_series = self._take_series()
        if self._found and not is_series:
            reference = _mean_positions(self._found.values())
            for column in self._left():
                self._take_by_agreement(column, reference)
        for column in self._left():
            self._take_members(column)

    def headed_offers(self) -> dict[str, Offer]:
        """Return how to read each column that is headed as a ranking, be it a list or not."""
        return {
            self._table.headers[column]: reading.offers[0]
            for column, reading in self._readings.items()
            if reading.is_settled and _says_ranking(self._table.headers[column])
        }

    def _is_numbering(self, column: int) -> bool:
        """Whether only its numbers, which run from 1, speak for a column as a ranking."""
        header = self._table.headers[column]
        is_headed = _says_ranking(header) or year_in(header)[1]
        return not is_headed and profile(self._table, column).is_places

    def _name(self, column: int) -> str:
        """Return its header. A table's only list is called as the file, unless headed as a list."""
        header = self._table.headers[column]
        if len(self._found) > 1 or vocabulary.says(header, _LIST_WORDS):
            return header or str(column)
        return self._origin.stem or header or "order"

    def _left(self) -> list[int]:
        return [c for c in self._readings if c not in self._found and c not in self._used]

    def _read(self, column: int, offer: Offer, rows: Table | None = None) -> Order | None:
        rows = self._table if rows is None else rows
        try:
            request = replace(self._request, **(offer | self._item))
            return build(choose(self._table, request, self._origin).on(rows))
        except InputError as error:
            self._reasons[column] = str(error).split(". ")[0].rstrip(".")
            return None

    def _take(self, column: int, offer: Offer, *said: Note, rows: Table | None = None) -> None:
        if (order := self._read(column, offer, rows)) is not None:
            self._found[column] = order.annotated(notes=(*said, *order.details.notes))

    def _start(self) -> bool:
        """With no settled column, start from the one that `read` picks. False for a hierarchy."""
        with suppress(InputError):
            plan = choose(self._table, self._request, self._origin)
            if (shape := plan.request.shape) not in RANKINGS:
                return False
            column = self._table.find(getattr(plan.request, shape), shape)
            self._item = _first_item([dict(plan.picked)])
            self._found[column] = build(plan.on(self._table))
            self._readings[column] = ColumnReading([dict(plan.picked)], True, True)
            return True
        open_ones = [c for c, reading in self._readings.items() if reading.is_ranking]
        series = self._series()
        alike = series or open_ones
        ways = Counter(_way(self._readings[c].offers[0]) for c in alike)
        if len(alike) > 1 and (series or len(ways) == 1):
            is_score = ways["score"] >= max(ways.values())
            for column in alike:
                own = {"score" if is_score else "rank": self._table.reference(column)}
                self._take(column, own if series else self._readings[column].offers[0])
            said = (
                f"Nothing shows which way up {self._titles(alike, 3)} run, so they were read "
                f"{'high' if is_score else 'low'} first. If that is wrong, pass "
            )
            self.cautions.append(say(said, Option("reverse", True), "."))
        return True

    def _series(self) -> list[int]:
        """Return the most columns of numbers whose headers differ only in a year or a date."""
        stems: dict[str, list[int]] = {}
        for column, reading in self._readings.items():
            stem, years = re.subn(_DATE, "", self._table.headers[column])
            if years and reading.is_ranking and "grade" not in reading.offers[0]:
                stems.setdefault(stem, []).append(column)
        longest = max(stems.values(), key=len, default=[])
        return longest if len(longest) > 1 else []

    def _take_series(self) -> bool:
        """Read the years in one way, however they agree. Return whether there are any."""
        series = self._series()
        if series and not self._found.keys() & series and self._found:
            self._take_by_agreement(series[-1], _mean_positions(self._found.values()))
        if (model := next((c for c in series if c in self._found), None)) is None:
            return False
        offer = self._readings[model].offers[0]
        shape, title = "rank" if "rank" in offer else "score", self._table.title(model)
        for column in set(series) - self._found.keys():
            own = offer | {shape: self._table.reference(column)}
            self._take(column, own, note(f"Read the same way up as {title}."))
        return True

    def _take_by_agreement(self, column: int, reference: pl.DataFrame) -> None:
        """Read a column in the way that agrees with the reference, if any does beyond chance."""
        reading = self._readings[column]
        offers, least = reading.offers, _LEAST_CORRELATION
        if _only_describes(self._table.headers[column]):
            return
        if not reading.is_ranking:
            offers, least = self._fitted_scale(column, reference), _LEAST_FOR_A_SCALE
        built = ((offer, self._read(column, offer)) for offer in offers)
        tried = [(*_correlation(o, reference), offer, o) for offer, o in built if o is not None]
        if not tried:
            return
        r, n, offer, order = max(tried, key=lambda each: each[0])
        deviations = math.atanh(min(abs(r), 0.999)) * math.sqrt(max(n - 3, 0))
        is_beyond_chance = deviations >= _LEAST_DEVIATIONS
        # Places need less, since their direction is known.
        if r < least or not (is_beyond_chance or (reading.is_settled and r >= _LEAST_FOR_A_SCALE)):
            if reading.is_ranking and reading.is_settled:
                self._reasons[column] = "it numbers the items, but agrees with no ranking"
            elif reading.is_ranking:
                self._reasons[column] = "which way up it runs is open, and the others do not show"
            return
        said = note(
            "Read as ",
            Options(_without_item(offer)),
            f", since it then agrees with the table's other rankings (Spearman's ρ is {r:.2f}).",
        )
        self._readings[column] = reading._replace(offers=[offer])
        self._found[column] = order.annotated(notes=(said, *order.details.notes))

    def _fitted_scale(self, column: int, reference: pl.DataFrame) -> list[Offer]:
        """Offer a few short marks, such as P*, P and S, in the sequence of their items' places."""
        cells = self._table.text(column)
        marks = cells.filter(~is_missing(cells)).unique().sort()
        is_short = (marks.str.len_chars() <= _LONGEST_GRADE) & ~marks.str.contains(r"^\d\d")
        if not (is_short.all() and 3 <= len(marks) <= min(_MOST_GRADES, cells.count() // 5)):
            return []
        offer = {"grade": self._table.reference(column), "grades": marks.to_list()}
        if (order := self._read(column, offer)) is None:
            return []
        graded = pl.DataFrame({"item": order.text, "level": order.structure.levels})
        means = graded.join(reference, on="item").group_by("level").agg(pl.mean("position"))
        levels = means.sort("position", "level")["level"].to_list()
        return [offer | {"grades": [marks[k - 1] for k in levels]}] * (len(levels) == len(marks))

    def _take_members(self, column: int) -> None:
        """Read a column of ticks as a list of the items that are ticked."""
        cells = self._table.text(column)
        words = cells.str.to_lowercase()
        is_in = (~is_missing(cells) & ~words.is_in(list(_NO))).fill_null(False)
        marks = words.filter(is_in)
        if 1 < len(marks) < len(cells) and marks.n_unique() == 1 and marks[0] in _YES:
            said = note("It only marks membership, so it is a list of one grade.")
            offer = {"grade": self._table.reference(column), "grades": [cells.filter(is_in)[0]]}
            self._take(column, offer, said, rows=self._table.take(is_in.arg_true()))

    def _titles(self, columns: list[int], most: int) -> str:
        return some([self._table.reference(column) for column in columns], most)

    def _passed_over(self) -> tuple[Note, ...]:
        """Return a note that names them. A warning adds why, unless all are ids or dates."""
        if not (passed := self._left()):
            return ()
        said = f"Passed over the columns {self._titles(passed, len(passed))}."
        headers = [self._table.headers[column] for column in passed]
        if not all(vocabulary.is_id(h) or vocabulary.is_only(h, vocabulary.TIME) for h in headers):
            alike: dict[str, list[int]] = {}
            for column in passed:
                reason = self._reasons.get(column) or self._readings[column].reason
                alike.setdefault(reason or "which way up it runs is open", []).append(column)
            reasons = "".join(f" {self._titles(c, _SHOWN)}: {why}." for why, c in alike.items())
            if len(alike) > 1:
                opening = f"Passed over {len(passed):,} columns.{reasons}"
            else:
                opening = f"{said} The reason: {next(iter(alike))}."
            ways = [self._readings[c].offers[0] for c in passed if self._readings[c].is_ranking]
            options = say(Option("rank"), ", ", Option("score"), " or ", Option("grade"), ".")
            offers = (say("\n  ", Options(_without_item(way))) for way in ways[:_SHOWN])
            self.cautions.append(say(f"{opening} To read one, name it in ", options, *offers))
        return (routine(said),)


def _list_the_same_names(table: Table, columns: list[int]) -> bool:
    """Whether each column holds distinct names, many of which are in other rows of the next."""
    ends = vocabulary.PARENT.union(vocabulary.CHILD, *vocabulary.ENDS, *vocabulary.CONTESTS)
    if len(columns) < 2 or not all(profile(table, c).shape == "text" for c in columns):
        return False
    if any(not table.headers[c] or vocabulary.says(table.headers[c], ends) for c in columns):
        return False
    names = [table.text(c).filter(~is_missing(table.text(c))) for c in columns]
    if any(each.n_unique() < max(len(each), 3) for each in names):
        return False
    shared = [len(set(a) & set(b)) for a, b in pairwise(names)]
    unmoved = sum((table.text(a) == table.text(b)).sum() for a, b in pairwise(columns))
    least = min(map(len, names)) / 3
    return min(shared) >= least and sum(shared) - unmoved >= least


def _says_ranking(header: str) -> bool:
    is_directed = vocabulary.says_high(header) or vocabulary.says_low(header)
    return is_directed or vocabulary.says(header, _RANKING_WORDS)


def _only_describes(header: str) -> bool:
    """Whether a header names a lane, a size or the like. One with a year may be of a series."""
    is_list = _says_ranking(header) or year_in(header)[1]
    return vocabulary.says(header, _DESCRIBES) and not is_list


def _first_item(offers: Iterable[Offer]) -> Offer:
    return next(({"item": offer["item"]} for offer in offers if "item" in offer), {})


def _without_item(offer: Offer) -> Offer:
    return {key: value for key, value in offer.items() if key != "item"}


def _way(offer: Offer) -> str:
    return next(shape for shape in RANKINGS if shape in offer)


def _positions(order: Order) -> pl.DataFrame:
    """Return each item's place in its list, from −1 at the top to 1."""
    above, below = order.structure.above, order.structure.below
    return pl.DataFrame({"item": order.text, "position": (above - below) / len(order)})


def _mean_positions(orders: Iterable[Order]) -> pl.DataFrame:
    return pl.concat(map(_positions, orders)).group_by("item").mean()


def _correlation(order: Order, reference: pl.DataFrame) -> tuple[float, int]:
    """Return Spearman's ρ, and the number of items that it rests on."""
    both = _positions(order).join(reference, on="item")
    r = both.select(pl.corr("position", "position_right", method="spearman")).item()
    return float(np.nan_to_num(r or 0.0)), both.height
