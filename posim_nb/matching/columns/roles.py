"""What one column could do for matching, and which of the other side's may say the same."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from functools import cached_property
from itertools import product

import numpy as np
import polars as pl

from posim_nb.matching.columns.identifiers import COUNTRY, Scheme, scheme_of
from posim_nb.matching.family import is_hierarchy
from posim_nb.matching.index_pairs import IndexPairs, sharing_a_key
from posim_nb.matching.text.acronyms import abbreviates
from posim_nb.matching.text.item_text import sample, shown_names
from posim_nb.matching.text.loose import words
from posim_nb.orders.arrays import Ints
from posim_nb.orders.order import Order
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import MISSING, is_missing
from posim_nb.readers.content.table import from_clean
from posim_nb.readers.tables.profile import Profile

SAMPLE = 500
_MEASURES = vocabulary.RANK | vocabulary.SCORE | vocabulary.MERIT | vocabulary.GRADE
_SEQUENCE = frozenset({"row", "seq", "sequence", "index", "idx", "order", "sort", "unnamed"})
_SPELLINGS = (str.lower, str.upper, str.title)
_ABSENT = pl.Series(["", *{spell(word) for word in MISSING for spell in _SPELLINGS}]).implode()
_VERDICT = r"(?i)^(?:[A-F]{1,3}[-+*]{0,2}|[QT]\d|\d\*|yes|no|y|n|true|false|\W+)$"
_EVERY_PAIR = 400  # so few are simply all tried
_BANDS, _BAND = 8, 8  # runs of paired rows, and how many rows each has
_MOST_ALIKE = 3  # columns a side with one signature. More are alike by chance


class ProfiledColumn:
    """A column of one side. Its role is judged on a sample of the rows."""

    def __init__(self, order: Order, heading: str, cells: pl.Series, rows: Ints) -> None:
        self.order, self.heading, self.cells = order, heading, cells
        some = from_clean(heading, present(cells.gather(rows)))
        self._profile = Profile(some, 0, len(order) + len(order.details.unranked))
        self._some = self._profile.filled
        self._rows = rows[~is_missing(self._profile.cells).to_numpy()]

    def _names(self) -> pl.Series:
        return words(shown_names(self.order).gather(self._rows).fill_null(""))

    @property
    def _is_measure(self) -> bool:
        return self._profile.says(_MEASURES) and not vocabulary.is_id(self.heading)

    @cached_property
    def scheme(self) -> Scheme | None:
        return scheme_of(self.heading, self._some) if self.is_distinct else None

    @property
    def is_certain(self) -> bool:
        """Whether its form alone shows what it identifies."""
        if self.scheme is None:
            return False
        return self.scheme.is_certain(
            self.heading, self.scheme.values(self._some).explode().drop_nulls()
        )

    @property
    def is_distinct(self) -> bool:
        return len(self._some) > 1 and self._profile.variety >= 0.8

    @cached_property
    def is_acronym(self) -> bool:
        if self._profile.share(r"^\S*\p{Lu}\S*\p{Lu}\S*$") < 0.5:
            return False
        if self._profile.says(vocabulary.SHORT_NAME):
            return True
        return 2 * sum(map(abbreviates, words(self._some), self._names())) >= len(self._some)

    @cached_property
    def is_code(self) -> bool:
        """Whether it gives each item a short code of its own, such as SAL or B12."""
        p = self._profile
        if not self.is_distinct or self._is_measure or p.shape == "number" or p.is_time:
            return False
        if p.share(r"^[\p{Lu}\d][\p{Lu}\d._-]{1,11}$") < 0.9 or self.is_counter:
            return False
        return self.scheme != COUNTRY or self._codes_the_items()

    @cached_property
    def may_identify(self) -> bool:
        """Whether it could be a key. A year or a director is often distinct in a short list."""
        p = self._profile
        if not self.is_distinct or self._is_measure or self.is_acronym:
            return False
        if self.scheme is not None:
            return self.scheme != COUNTRY or self._codes_the_items()
        if p.says(_SEQUENCE | vocabulary.TIME | vocabulary.PARENT):
            return False
        is_labelled_item = not self.heading and self.order.details.labels is not None
        if not vocabulary.is_id(self.heading) and not is_labelled_item:
            if p.shape == "number":
                is_unheaded = vocabulary.words(self.heading) == ["column"]
                widths = self._some.str.len_bytes().unique()
                is_padded = len(widths) == 1 and widths[0] > 4 and len(self._some) > 20
                is_key = p.share(r"^\d+$") > 0.9 and (is_unheaded or is_padded or p.share(r"^0\d"))
            else:
                is_key = p.share(r"^(?:\p{L}\S*\d\S*|\d\S*-\S*|[A-Z.\-]+)$") >= 0.9
            if not is_key or p.is_time:
                return False
        return not self._spells_the_path()

    def _codes_the_items(self) -> bool:
        """Whether country codes stand for the items themselves, and not for where they are from.

        Eight athletes may be of eight countries. A country's own code mostly has its initial.
        """
        starts = self._names().str.head(1) == self._some.str.head(1).str.to_lowercase()
        return len(self._some) > 50 or 2 * int(starts.sum()) >= len(starts)

    def _spells_the_path(self) -> bool:
        if not is_hierarchy(self.order):
            return False
        upper, lower = self.order.structure.links()
        some = np.isin(lower, self._rows)
        stems = self.cells.gather(upper[some]).str.strip_chars_end("0.-")
        begins = self.cells.gather(lower[some]).str.starts_with(pl.lit(stems)).drop_nulls()
        return len(begins) > 1 and begins.sum() >= 0.8 * len(begins)

    @cached_property
    def is_counter(self) -> bool:
        """Whether it numbers the rows or the places, which a new edition would number anew."""
        if self.scheme is not None or self._profile.share(r"^\D*\d+$") < 0.9:
            return False
        if self._profile.is_counter:
            return True
        structure = self.order.structure
        if is_hierarchy(self.order) or structure.kind not in ("total", "bucket"):
            return False
        places = pl.DataFrame(
            {
                "number": self._some.str.extract(r"(\d+)$").cast(pl.Float64, strict=False),
                "above": structure.above[self._rows],
            }
        ).drop_nulls()
        above = places.sort("number", "above")["above"]
        fits_the_places = (places["number"] <= 2 * len(self.order)).all()
        return fits_the_places and above.is_sorted() and 2 * above.n_unique() > len(above)

    @cached_property
    def may_describe(self) -> bool:
        """Whether it tells of what an item is. Where it stands, or how it did, may well change."""
        p = self._profile
        if p.shape is None or self._is_measure or p.share(_VERDICT) > 0.8:
            return False
        if p.shape == "number":
            return p.is_time
        if p.says(vocabulary.REMARK):
            return False
        if not is_hierarchy(self.order):
            return True
        names = pl.concat([self.order.labels(), shown_names(self.order)])
        return 2 * names.filter(names.is_in(self._some.implode())).n_unique() < p.kinds


def columns_of(order: Order) -> list[ProfiledColumn]:
    frame = order.details.columns
    if frame is None or order.text is None:
        return []
    rows = sample(order.text, SAMPLE)
    return [ProfiledColumn(order, cells.name, cells.cast(pl.String), rows) for cells in frame]


def items_as_column(order: Order) -> list[ProfiledColumn]:
    """The items themselves, which may be the ids that the other side has in a column."""
    if order.text is None:
        return []
    return [ProfiledColumn(order, "", order.text, sample(order.text, SAMPLE))]


def present(cells: pl.Series) -> pl.Series:
    """The cells, with a null for each way to write that there is no value."""
    is_absent = cells.is_in(_ABSENT).fill_null(False)
    return cells.set(is_absent, None) if is_absent.any() else cells


def counterparts(
    in_a: list[ProfiledColumn], in_b: list[ProfiledColumn], named: IndexPairs
) -> list[tuple[ProfiledColumn, ProfiledColumn]]:
    """Return the pairs of columns to try, in time linear in their number.

    In wide tables they must share a heading, or a run of rows.
    """
    if len(in_a) * len(in_b) <= _EVERY_PAIR:
        return list(product(in_a, in_b))
    of_a, of_b = (
        [(key, at) for at, column in enumerate(columns) for key in _signatures(column, rows)]
        for columns, rows in zip((in_a, in_b), named, strict=True)
    )
    return [(in_a[x], in_b[y]) for x, y in sorted(sharing_a_key(of_a, of_b, _MOST_ALIKE))]


def _signatures(column: ProfiledColumn, rows: Ints) -> Iterator[Hashable]:
    yield column.heading.casefold()
    if column.scheme is not None:
        yield (column.scheme.name,)
    cells = column.cells.gather(rows[: _BANDS * _BAND]).str.to_lowercase().to_list()
    for start in range(0, len(cells), _BAND):
        yield start, *cells[start : start + _BAND]
    # "USA" and "United States" differ as text, and group the rows in the same way.
    yield "groups", *map(cells[: 3 * _BAND].index, cells[: 3 * _BAND])
