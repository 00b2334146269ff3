"""Columns that identify a row on both sides: they agree wherever the names do.

A key agrees on 99% of the rows that the names pair. ISSNs, DOIs, URIs and country codes need 90%,
or only their form where no names pair. Short codes that agree on 93% of ten or more rows pair the
items that are left, and overrule nothing.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from posim_nb.matching.columns.identifiers import COUNTRY, ISSN, Scheme
from posim_nb.matching.columns.roles import ProfiledColumn, counterparts, present
from posim_nb.matching.index_pairs import IndexPairs
from posim_nb.orders.arrays import Ints
from posim_nb.readers.content import vocabulary

_AGREEMENT, _AGREEMENT_OF_A_SCHEME = 0.99, 0.9
_FEWEST_ROWS = 3
_AGREEMENT_OF_CODES, _FEWEST_CODES = 0.93, 10


@dataclass(frozen=True)
class Key:
    """A column of each side that identifies the items, such as an ISSN."""

    name: str
    cells: tuple[pl.Series, pl.Series]
    scheme: Scheme | None

    def values(self, side: int, items: Ints) -> pl.DataFrame:
        """A row for each `key` that each `item` holds, with the item's `place` in `items`."""
        cells = present(self.cells[side].gather(items))
        keys = _plain(cells) if self.scheme is None else self.scheme.values(cells)
        held = pl.DataFrame({"item": items, "key": keys}).with_row_index("place")
        return (held if self.scheme is None else held.explode("key").unique()).drop_nulls()

    def verdicts(self, pairs: IndexPairs) -> pl.Series:
        """Return `agreements`, with a null where each row gives only some of its values.

        Where a journal has two ISSNs, rows that give one each do not disagree.
        """
        verdicts = self.agreements(pairs)
        unlike = (~verdicts).arg_true()
        if self.scheme is None or unlike.is_empty() or self._usual < 2:
            return verdicts
        in_a, in_b = (self._held(side, items[unlike]) for side, items in enumerate(pairs))
        return verdicts.scatter(unlike.filter(np.maximum(in_a, in_b) < self._usual), None)

    def _held(self, side: int, items: Ints) -> Ints:
        return np.bincount(self.values(side, items)["place"], minlength=len(items))

    @cached_property
    def _usual(self) -> float:
        """How many values most rows hold, on the side that gives more."""
        held = (self._held(side, np.arange(len(cells))) for side, cells in enumerate(self.cells))
        return max(float(np.median(times[times > 0])) for times in held)

    def agreements(self, pairs: IndexPairs) -> pl.Series:
        """For each pair, whether the two share a value; null if one has none."""
        x, y = (cells.gather(items) for cells, items in zip(self.cells, pairs, strict=True))
        verdicts = present(x) == present(y)
        unlike = (~verdicts).arg_true()
        in_a, in_b = (self.values(side, items[unlike]) for side, items in enumerate(pairs))
        verdicts.scatter(unlike, None)
        for on, verdict in ((["place"], False), (["place", "key"], True)):
            verdicts.scatter(unlike.gather(in_a.join(in_b, on=on)["place"].sort()), verdict)
        return verdicts


def shared_keys(
    in_a: list[ProfiledColumn], in_b: list[ProfiledColumn], named: IndexPairs
) -> list[Key]:
    """Return the identifying columns that agree on the pairs made by name."""
    found = _candidates(in_a, in_b, named)
    return [key for key, x, y in found if _is_confirmed(key, x, y, named)]


def shared_codes(
    in_a: list[ProfiledColumn], in_b: list[ProfiledColumn], named: IndexPairs
) -> list[Key]:
    """Columns of short codes that nearly all pairs by name share.

    An acronym may be another item's too, and a code may change, so these are weaker than keys.
    """
    in_a, in_b = ([column for column in side if column.is_code] for side in (in_a, in_b))
    found = []
    for x, y in counterparts(in_a, in_b, named):
        key = Key(joint_heading(x, y), (x.cells, y.cells), None)
        verdicts = key.agreements(named).drop_nulls()
        if len(verdicts) >= _FEWEST_CODES and verdicts.sum() >= _AGREEMENT_OF_CODES * len(verdicts):
            found.append(key)
    return found


def _candidates(
    in_a: list[ProfiledColumn], in_b: list[ProfiledColumn], named: IndexPairs
) -> Iterator[tuple[Key, ProfiledColumn, ProfiledColumn]]:
    """Yield each key that the sides may share, with the column of each that it comes from."""
    in_a, in_b = ([column for column in side if column.may_identify] for side in (in_a, in_b))
    issns = [[column for column in side if column.scheme == ISSN] for side in (in_a, in_b)]
    if all(issns):  # a journal has two, and either may stand in either column
        yield (
            Key(ISSN.name, (_together(issns[0]), _together(issns[1])), ISSN),
            issns[0][0],
            issns[1][0],
        )
    for x, y in counterparts(in_a, in_b, named):
        if x.scheme != y.scheme or x.scheme == ISSN or not (x.heading or y.heading):
            continue
        if not _are_row_numbers(x, y):
            name = x.scheme.name if x.scheme else joint_heading(x, y)
            yield Key(name, (x.cells, y.cells), x.scheme), x, y


def _are_row_numbers(x: ProfiledColumn, y: ProfiledColumn) -> bool:
    """Return whether two columns agree only because they count the rows.

    Ids are often handed out as 1, 2, 3. They are ids if the other edition kept the gaps.
    """
    named_as_ids = vocabulary.is_id(x.heading) and vocabulary.is_id(y.heading)
    return (all if named_as_ids else any)((x.is_counter, y.is_counter))


def _is_confirmed(key: Key, x: ProfiledColumn, y: ProfiledColumn, named: IndexPairs) -> bool:
    verdicts = key.agreements(named).drop_nulls()
    if key.scheme is None:
        fewest = _FEWEST_ROWS - (vocabulary.is_id(x.heading) and vocabulary.is_id(y.heading))
        return len(verdicts) >= fewest and verdicts.sum() >= _AGREEMENT * len(verdicts)
    if len(verdicts) < (_FEWEST_ROWS if key.scheme == COUNTRY else 1) and not (
        x.is_certain and y.is_certain
    ):
        return False
    return verdicts.sum() >= _AGREEMENT_OF_A_SCHEME * len(verdicts)


def joint_heading(x: ProfiledColumn, y: ProfiledColumn) -> str:
    """What to call two columns in a sentence, whichever side each is on."""
    headings = {column.heading for column in (x, y)} - {""}
    return " / ".join(
        sorted({heading.casefold(): heading for heading in sorted(headings)}.values())
    )


def _together(columns: list[ProfiledColumn]) -> pl.Series:
    if len(columns) == 1:
        return columns[0].cells
    lists = [ISSN.values(column.cells.fill_null("")) for column in columns]
    return pl.select(pl.concat_list(lists).list.join(", ")).to_series()


def _plain(cells: pl.Series) -> pl.Series:
    """Return ids without what a spreadsheet does to them: 0042 to 42, and 42 to 42.0."""
    return cells.str.strip_chars().str.replace(r"^0*(\d+?)(?:\.0)?$", "$1")
