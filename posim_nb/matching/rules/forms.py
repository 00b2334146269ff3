"""Forms of one name: with or without a bracket, an acronym, a legal suffix or a small word.

Two names with one stem are only suggested if they may still be two things:

- They have different qualifiers, acronyms, legal forms or numbers.
- A bracket holds a digit, or a list tells its own items apart by it, and the other row does not
  state it in a column.
- A bare name begins two names of the other list.
- One word stands before "Company" or "Spa" in lists with few legal suffixes: it may be a title.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from functools import cached_property
from typing import NamedTuple

import polars as pl

from posim_nb.matching.index_pairs import IndexPairs, holding_shared, one_to_one
from posim_nb.matching.kinds import How
from posim_nb.matching.matcher import Matcher
from posim_nb.matching.text.acronyms import is_within
from posim_nb.matching.text.forms import (
    LEGAL_SUFFIX,
    POWER,
    Form,
    brackets,
    form_keys,
    forms_of,
    main_words,
    stems,
)
from posim_nb.matching.text.item_text import own_names
from posim_nb.matching.text.loose import words
from posim_nb.orders.arrays import Ints
from posim_nb.orders.names import TextNames
from posim_nb.orders.order import Order

_NO_NUMBER = r"[^\x00-@]"  # a number has no forms
_MOST_FORMS = 30  # of one stem on a side. More are a series, and their pairs would be many
_READ_WHOLE = 20_000
_COMPANIES = 0.02  # of the names, with a legal suffix. Films have a few: "Monsters, Inc."


def by_form(matcher: Matcher) -> None:
    """Pair the free names that have one stem, unless there is a reason for doubt."""
    a, b = matcher.a, matcher.b
    if not matcher.is_open or a.details.permanent_ids or b.details.permanent_ids:
        return
    names = own_names(a), own_names(b)
    if not (held := holding_shared(matcher.free(), names, form_keys)):
        return
    both = held[0].filter(pl.col("key").str.contains(_NO_NUMBER)).join(held[1], on="key")
    for side in ("item", "item_right"):
        both = both.filter(pl.len().over(side) <= _MOST_FORMS)
    pairs = IndexPairs.from_columns(both["item"], both["item_right"])
    # Namesakes in a hierarchy are a matter for their paths.
    pairs = pairs.where((names[0].gather(pairs.i) != names[1].gather(pairs.j)).to_numpy())
    if not len(pairs.i):
        return

    asked = pl.concat([names[0].gather(pairs.i), names[1].gather(pairs.j)])
    sides = []
    for order, text, items in zip((a, b), names, pairs, strict=True):
        among = WholeList(order, text, asked)
        forms = zip(items.tolist(), among.forms(items), strict=True)
        sides.append([Named(item, form, among) for item, form in forms])
    doubts = {(x.item, y.item): _doubt(x, y) for x, y in zip(*sides, strict=True)}
    safe = [pair for pair, reason in doubts.items() if reason is None]
    matcher.join(one_to_one(safe), How.FORM)
    matcher.doubt(
        pairs, [reason or "one of several forms of the name" for reason in doubts.values()]
    )


class Named(NamedTuple):
    item: int
    form: Form
    among: WholeList


def _doubt(x: Named, y: Named) -> str | None:
    """The reason to only suggest the pair, or None if it is safe. The sides may be swapped."""
    return (
        _small_words(x.form, y.form)
        or _legal_forms(x, y)
        or _asides(x, y)
        or _rivals(x, y)
        or _rivals(y, x)
    )


def _small_words(x: Form, y: Form) -> str | None:
    """Return a doubt if the names have different small words.

    One may be left out, but "Law and Order" is not "Law of Order".
    """
    if x.words == y.words:
        return None
    fewer, more = sorted(
        (
            [{"in": "at"}.get(word, word) for word in form.words.split() if word != "the"]
            for form in (x, y)
        ),
        key=len,
    )
    if "".join(fewer) == "".join(more) or is_within(fewer, more):
        return None
    return "the same name but for small words"


def _legal_forms(x: Named, y: Named) -> str | None:
    if x.form.legal == y.form.legal:
        return None
    if not (x.form.legal <= y.form.legal or y.form.legal <= x.form.legal):
        return "the same name with another legal form"
    if not (x.form.may_be_title or y.form.may_be_title) or x.among.companies or y.among.companies:
        return None
    return "the same name but for its last word"


def _asides(x: Named, y: Named) -> str | None:
    only_x, only_y = _unexplained(x, y), _unexplained(y, x)
    if only_x and only_y:
        return "the same name with different qualifiers"
    if (only_x | only_y) & (x.form.fixed | y.form.fixed):
        return "the same name, but one has a qualifier that may mean another item"
    if qualifiers := (only_x | only_y) & (x.form.qualifiers | y.form.qualifiers):  # noqa: SIM102
        if qualifiers & (x.among.telling | y.among.telling):
            return "the same name but for a qualifier that tells items apart"
    return None


def _rivals(x: Named, y: Named) -> str | None:
    """Whether other names of y's list could be meant by x."""
    dropped = y.form.asides - x.form.asides
    if y.form.qualifiers and not _unexplained(y, x):
        return None  # x says which one it means
    if y.among.holders(y.form) > 1:
        return "one of several forms of the name"
    if (dropped or y.form.legal - x.form.legal) and y.among.beginning_with(x.form) > 1:
        return "one of several names that begin alike"
    return None


def _unexplained(x: Named, y: Named) -> frozenset[str]:
    """The asides of x that y has neither in its name nor in another column."""
    extra = x.form.asides - y.form.asides
    return extra - y.among.stated(y.item) if extra else extra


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
        forms = self._forms(self._near.filter(self._keys.is_duplicated()))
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
        kin = pl.concat([self._asked, self._holding(brackets(self._asked))])
        return self._holding(pl.concat([stems(kin), kin]))

    def _holding(self, pieces: pl.Series) -> pl.Series:
        sought = pieces.filter(pieces != "").unique().to_list()
        if not sought:
            return self._names.clear()
        return self._names.filter(self._names.str.contains_any(sought, ascii_case_insensitive=True))

    @cached_property
    def _main(self) -> pl.Series:
        return main_words(stems(self._near))

    @cached_property
    def _keys(self) -> pl.Series:
        return self._main.str.replace_all(" ", "", literal=True)

    @cached_property
    def _times(self) -> Counter[str]:
        return Counter(self._keys)

    @cached_property
    def _sorted(self) -> list[str]:
        return sorted(self._main.drop_nulls())
