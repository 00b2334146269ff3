"""What a whole list says of a few of its names: which have namesakes, and what tells them apart."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from functools import cached_property

import polars as pl

from posim_nb.matching.text.asides import POWER, Form, forms_of
from posim_nb.matching.text.forms import LEGAL_SUFFIX, stems, taken_apart
from posim_nb.matching.text.loose import words
from posim_nb.orders.arrays import Ints
from posim_nb.orders.names import TextNames
from posim_nb.orders.order import Order

_READ_WHOLE = 20_000
_COMPANIES = 0.02  # of the names, with a legal suffix. Films have a few: "Monsters, Inc."


class WholeList:
    """One side, with the items that it lists but does not rank."""

    def __init__(self, order: Order, names: pl.Series, asked: pl.Series) -> None:
        """Hold a side's names. `asked` has those, of both sides, that will be asked about."""
        self._order, self._own, self._asked = order, names, asked
        self._names = pl.concat([names, TextNames.of(map(str, order.details.unranked)).column])

    def forms(self, items: Ints) -> list[Form]:
        return self._forms(self._own.gather(items))

    def holders(self, form: Form) -> int:
        """How many of its names have this form's key."""
        return self._times[form.key]

    def beginning_with(self, form: Form) -> int:
        """How many of its names are this one, with or without more words after it."""
        longer = (bisect_left(self._sorted, form.main + end) for end in ("!", " "))
        return self.holders(form) + next(longer) - next(longer)

    @cached_property
    def telling(self) -> frozenset[str]:
        """The qualifiers that tell two of its own names apart."""
        forms = self._forms(self._near.filter(self._parts["key"].is_duplicated()))
        return frozenset(qualifier for form in forms for qualifier in form.qualifiers)

    @cached_property
    def companies(self) -> bool:
        """Whether so many names have a legal suffix that they are no titles."""
        found = int(self._names.str.contains(LEGAL_SUFFIX).sum())
        return found >= max(2, _COMPANIES * len(self._names))

    def stated(self, item: int) -> set[str]:
        """What the item's row says in its other columns."""
        columns = self._order.details.columns
        if columns is None:
            return set()
        cells = words(pl.Series(columns.row(item), dtype=pl.String).drop_nulls())
        return {cell.removesuffix(".0") for cell in cells}

    def _forms(self, names: pl.Series) -> list[Form]:
        is_raised = names.str.contains(POWER).any()  # only then is the whole list searched
        return forms_of(names, numbered_notes=is_raised and self._numbers_its_notes)

    @cached_property
    def _numbers_its_notes(self) -> bool:
        return bool(self._names.str.contains("¹", literal=True).any())

    @cached_property
    def _near(self) -> pl.Series:
        """The names that could bear on those asked about: all of them, in a short list.

        A long list is searched as it is spelled: taking it apart costs more than the scores.
        """
        if len(self._names) <= _READ_WHOLE:
            return self._names
        brackets = taken_apart(self._asked)["brackets"].explode().str.strip_chars()
        kin = pl.concat([self._asked, self._holding(brackets)])
        return self._holding(pl.concat([stems(kin), kin]))

    def _holding(self, pieces: pl.Series) -> pl.Series:
        sought = pieces.filter(pieces != "").unique().to_list()
        if not sought:
            return self._names.clear()
        return self._names.filter(self._names.str.contains_any(sought, ascii_case_insensitive=True))

    @cached_property
    def _parts(self) -> pl.DataFrame:
        return taken_apart(self._near)

    @cached_property
    def _times(self) -> Counter[str]:
        return Counter(self._parts["key"])

    @cached_property
    def _sorted(self) -> list[str]:
        return sorted(self._parts["main"].drop_nulls())
