"""Columns that agree on nearly all rows of one name, and so can speak against a pair.

A difference does not count if it has another explanation: a spelling, an abbreviation, lost zeros,
another name of a country, a group that was renamed, split or moved together, or three or more rows
that moved among a few classes.
"""

from __future__ import annotations

import re
from collections import Counter
from functools import cache
from typing import NamedTuple

import polars as pl

from posim_nb.matching.columns.identifiers import COUNTRY
from posim_nb.matching.columns.keys import joint_heading
from posim_nb.matching.columns.roles import ProfiledColumn, counterparts, present
from posim_nb.matching.index_pairs import IndexPairs
from posim_nb.matching.text.acronyms import abbreviates, shortens
from posim_nb.matching.text.countries import meanings
from posim_nb.matching.text.loose import words

_AGREEMENT = 0.9
_FEWEST_ROWS = 3
_ALIKE = 80  # of 100, for two spellings of one value
_MOVED_TOGETHER = 0.2  # of the smaller of two groups
_CLASSES = range(3, 13)
_FIRST_LOOK = 400  # rows on which every column is tried against every other


class Spellings(NamedTuple):
    """Which values of one column go with which of another, learnt from rows of one name."""

    together: frozenset[tuple[str, str]]
    """Values that keep company, such as "usa" and "united states"."""
    common: tuple[frozenset[str], frozenset[str]]
    """Each side's values that are seen more than once."""
    is_literal: bool
    """Whether both spell most values alike, so that any other difference counts."""
    regrouped: frozenset[tuple[str, str]] = frozenset()
    """Moves from one value to another that many rows of a group made together."""
    groups: frozenset[str] | None = None
    """In a column that sorts the rows into groups, the groups that keep their names and members."""

    def verdict(self, x: str, y: str) -> bool | None:
        """Whether two values agree, or None if a regrouping or a respelling explains them."""
        agree = self.agree(x, y)
        if agree is False and ((x, y) in self.regrouped or self._is_explained(x, y)):
            return None
        return agree

    def _is_explained(self, x: str, y: str) -> bool:
        from rapidfuzz import fuzz  # here, since most runs never need it

        if meanings(x) and meanings(y):
            return not set(meanings(x)).isdisjoint(meanings(y))
        if re.search(r"\d", x + y):
            return x.lstrip("0") == y.lstrip("0")
        if self.groups is not None and self.groups.isdisjoint([x, y]):
            return True
        if any({x, y} <= side for side in self.common):
            return False
        shorter, longer = sorted((x, y), key=len)
        is_short = abbreviates(shorter.replace(" ", ""), longer) or shortens(shorter, longer)
        return is_short or fuzz.token_set_ratio(x, y) >= _ALIKE

    def agree(self, x: str, y: str) -> bool | None:
        """Return whether two values say the same, or None if they are too rare to tell."""
        if x == y or (x, y) in self.together or x.replace(" ", "") == y.replace(" ", ""):
            return True
        if not self.is_literal:
            return False if x in self.common[0] or y in self.common[1] else None
        # "Prince" and "Prince and the Revolution", unless a side knows both, as with "Guinea".
        is_part = (
            f" {x} " in f" {y} "
            or f" {y} " in f" {x} "
            or x.startswith(f"{y}.")
            or y.startswith(f"{x}.")
        )
        return is_part and not any({x, y} <= side for side in self.common)


class Attribute(NamedTuple):
    """A column of each side that describes the items, such as their country."""

    name: str
    cells: tuple[pl.Series, pl.Series]
    spellings: Spellings

    def verdicts(self, pairs: IndexPairs) -> pl.Series:
        """For each pair, whether the two agree; null if that cannot be told."""
        x, y = (
            present(cells.gather(items)) for cells, items in zip(self.cells, pairs, strict=True)
        )
        verdicts = x == y
        unlike = (~verdicts).arg_true()
        if unlike.is_empty():
            return verdicts
        values = pl.DataFrame({"x": x.gather(unlike), "y": y.gather(unlike)})
        kinds = values.unique()
        agree = map(self.spellings.verdict, words(kinds["x"]), words(kinds["y"]))
        kinds = kinds.with_columns(agree=pl.Series(list(agree), dtype=pl.Boolean))
        found = values.join(kinds, on=["x", "y"], how="left", maintain_order="left")
        return verdicts.scatter(unlike, found["agree"])


def attributes(
    in_a: list[ProfiledColumn], in_b: list[ProfiledColumn], named: IndexPairs
) -> list[Attribute]:
    """Return the pairs of columns that agree on nearly all rows of one name.

    `named` has pairs of one name, in a sequence that owes nothing to the rows'.
    """
    in_a, in_b = (
        [column for column in side if column.may_describe and column.scheme in (None, COUNTRY)]
        for side in (in_a, in_b)
    )

    @cache
    def values(column: ProfiledColumn, side: int) -> list[str | None]:
        return words(present(column.cells.gather(named[side]))).to_list()

    found = [
        (x, y, spellings)
        for x, y in counterparts(in_a, in_b, named)
        if _learnt(values(x, 0)[:_FIRST_LOOK], values(y, 1)[:_FIRST_LOOK], _AGREEMENT - 0.1)
        and (spellings := _learnt(values(x, 0), values(y, 1), _AGREEMENT))
    ]
    # A country's code beside its name would say everything twice.
    literal = {column for x, y, spellings in found if spellings.is_literal for column in (x, y)}
    return [
        Attribute(joint_heading(x, y), (x.cells, y.cells), spellings)
        for x, y, spellings in found
        if spellings.is_literal or not {x, y} & literal
    ]


def _learnt(xs: list[str | None], ys: list[str | None], agreement: float) -> Spellings | None:
    """Return how two columns' values go together, or None if they agree too little to tell."""
    rows = [(x, y) for x, y in zip(xs, ys, strict=True) if x and y]
    if len(rows) < _FEWEST_ROWS:
        return None
    seen, times_x, times_y = Counter(rows), Counter(x for x, _ in rows), Counter(y for _, y in rows)
    together = frozenset(
        (x, y)
        for (x, y), k in seen.items()
        if k > 1 and 2 * k > max(times_x[x], times_y[y]) and not (x[0].isdigit() and y[0].isdigit())
    )
    common_x, common_y = (frozenset(x for x in side if side[x] > 1) for side in (times_x, times_y))
    is_literal = 2 * sum(k for (x, y), k in seen.items() if x[:4] == y[:4]) > len(rows)
    spellings = Spellings(together, (common_x, common_y), is_literal)
    verdicts = Counter[bool | None]()
    for pair, k in seen.items():
        verdicts[spellings.agree(*pair)] += k
    told = verdicts[True] + verdicts[False]
    if 2 * told < len(rows) or verdicts[True] < agreement * told:
        return None
    # Two columns that nearly always say one thing agree by chance.
    alike = together | {(x, x) for x in times_x}
    by_chance = sum(times_x[x] * times_y[y] for x, y in alike) / len(rows) ** 2
    is_telling = 2 * verdicts[False] / told <= 1 - by_chance and (is_literal or by_chance < 0.6)
    regrouped = frozenset(
        (x, y)
        for (x, y), k in seen.items()
        if k >= max(2, _MOVED_TOGETHER * min(times_x[x], times_y[y])) and not x[0].isdigit()
    )
    is_grouping = 2 * max(len(times_x), len(times_y)) <= len(rows)
    groups = frozenset(times_x.keys() & times_y.keys()) if is_grouping else None
    # Rows do move among a few classes, such as sizes, where namesakes are rare.
    if groups and len(groups) in _CLASSES and verdicts[False] >= _FEWEST_ROWS:
        groups = frozenset()
    return spellings._replace(regrouped=regrouped, groups=groups) if is_telling else None
