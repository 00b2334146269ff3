"""What one column holds, judged once on a sample. Choosing, building and matching all ask here."""

from __future__ import annotations

import re
from contextlib import suppress
from functools import cached_property

import numpy as np
import polars as pl
from numpy.typing import NDArray

from posim_nb.errors import InputError
from posim_nb.orders.arrays import distinct
from posim_nb.readers.content import vocabulary as v
from posim_nb.readers.content.cells import NAMED_PLACES, ORDINAL, is_missing, shape
from posim_nb.readers.content.table import Table, remembered
from posim_nb.readers.tables.durations import is_durations
from posim_nb.readers.tables.identifiers import is_issns
from posim_nb.readers.tables.numbers import UNPLACED, read_numbers

_MEASURE = v.RANK | v.SCORE | v.MERIT | v.METRIC | v.AMOUNT
_MONTH = r"(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
DATE = rf"^\d{{4}}[-/]\d\d?[-/]\d|^\d\d?[-/.]\d\d?[-/.]\d\d|^\d\d?\W{_MONTH}\b|^{_MONTH}\W\d"
ADDRESS = r"(?i:^(https?:|www\.)|\.(jpe?g|png|svg)$|@\w+\.)"
PROSE = r"^(\S+ ){5,}\S+[\p{Ll}\d)][.!?…]$|^(?s:.){200}"  # long titles end in no full stop
_PLACE = rf"(?i)^(\d+ ?({ORDINAL})?|{'|'.join(NAMED_PLACES)})$"
_VERSION = r"^\d+\.\d{1,2}\.\d+$"  # thousands come in threes
_ASIDE = f"{ADDRESS}|{PROSE}"
_MOMENT = v.TIME | {"update", "updated", "timestamp", "created", "start", "cutoff"}


@remembered
def profile(table: Table, column: int) -> Profile:
    return Profile(table.sampled(), column, len(table))


@remembered
def has_measures(table: Table) -> bool:
    return any(profile(table, c).is_measure and table.headers[c] for c in range(table.width))


class Profile:
    """One column's traits, each worked out on demand. `rows` is the whole table's length."""

    def __init__(self, sample: Table, column: int, rows: int) -> None:
        self._place, self.rows = (sample, column), rows
        self.header, self.cells = sample.headers[column], sample.text(column)
        self.filled = self.cells.filter(~is_missing(self.cells))
        self._found: dict[str, int] = {}
        self.kinds = self.filled.n_unique()
        self.fullness = len(self.filled) / max(len(self.cells), 1)
        self.variety = self.kinds / max(len(self.filled), 1)
        # Each pattern costs up to a millisecond, and these two facts rule out most of them.
        numbers = self.filled.cast(pl.Float64, strict=False)
        self.is_plain = not numbers.has_nulls()
        """Whether every cell is a number as a program writes it."""
        are_finite = self.kinds and np.isfinite(numbers.to_numpy()).all()  # "inf" has no digit
        self.digits = 1.0 if are_finite else self.share(r"\d")
        """The share of the cells that hold a digit."""

    def share(self, pattern: str) -> float:
        """The share of the filled cells in which a pattern is found."""
        if pattern not in self._found:
            self._found[pattern] = int(self.filled.str.contains(pattern).sum())
        return self._found[pattern] / max(len(self.filled), 1)

    def says(self, words: frozenset[str]) -> bool:
        return v.says(self.header, words)

    @cached_property
    def shape(self) -> str | None:
        """What most cells are: "number", "grade" or "text". None for an empty column."""
        if self.filled.is_empty():
            return None
        if self.is_plain or (self.digits and is_durations(*self._place)):
            return "number"
        if self.says(v.RANK) and self.digits and self.share(_PLACE) > 0.8 and self.share(r"^\d"):
            return "number"
        some = self.filled.gather_every(len(self.filled) // 200 + 1).to_list()
        shapes = [shape(cell) for cell in some if cell.lower() not in UNPLACED]
        usual = next((s for s in ("number", "grade") if 2 * shapes.count(s) > len(shapes)), None)
        may_have_units = usual is None and self.kinds > 4 and self.digits > 0.9
        if may_have_units and self.share(r"^\W?\d[\d.,]* ?\D+$") > 0.9:
            return "number" if self.filled.str.extract(r"(\D+)$").n_unique() == 1 else "text"
        return usual or "text"

    @cached_property
    def values(self) -> NDArray[np.float64]:
        """The number in each sampled row, or NaN."""
        for decimal in (None, ".") if self.shape == "number" else ():
            with suppress(InputError):
                return read_numbers(*self._place, decimal, ranks=self.says(v.RANK)).low
        return np.full(len(self.cells), np.nan)

    @cached_property
    def known(self) -> NDArray[np.float64]:
        return self.values[np.isfinite(self.values)]

    @cached_property
    def is_numbers(self) -> bool:
        """Whether most cells can be read as numbers, as results such as 2–1 cannot."""
        return self.shape == "number" and 3 * (~np.isnan(self.values)).sum() > len(self.filled)

    @cached_property
    def is_whole(self) -> bool:
        return len(self.known) > 0 and bool((self.known % 1 == 0).all())

    @cached_property
    def trend(self) -> float:
        """How surely the numbers are sorted: from −1 for falling to 1 for rising."""
        return trend(self.known)

    @cached_property
    def is_places(self) -> bool:
        """Whether the numbers run from 1 to about the number of rows, ties and gaps aside."""
        known, slack = self.known, self.rows // 200
        if len(known) < 2 or (known % 0.5).any() or not 0 < known.min() <= 1.5 + slack:
            return False
        return known.max() <= 1.5 * self.rows and 2 * len(distinct(known)) > len(known)

    @cached_property
    def is_counter(self) -> bool:
        """Whether it numbers the rows, from 0 or 1, each once and in any sequence."""
        if self.variety < 1 or self.fullness <= 0.9 or not self.is_whole:
            return False
        slack = 0 if len(self.cells) >= self.rows else 10 * self.rows / len(self.cells)
        return bool(0 <= self.known.min() <= 1 + slack and self.known.max() <= 1.05 * self.rows)

    @cached_property
    def starts_again(self) -> bool:
        """Whether it counts up from 1 several times over."""
        if not self.is_whole or self.known.min() != 1 or self.known.max() >= 0.8 * self.rows:
            return False
        steps = np.diff(self.known)
        return bool(0 < (steps < 0).sum() <= (steps > 0).sum() / 2)

    @cached_property
    def is_years(self) -> bool:
        """Whether it holds years. Ratings near 2000 are so headed, or fall by wide steps."""
        is_dated = v.ends_in(self.header, v.TIME)
        if self.digits <= 0.7 or (self.says(_MEASURE) and not is_dated):
            return False
        pattern = r"^(1\d|20)\d\d(\.0|[-–/]\d\d(\d\d)?)?$" if is_dated else r"^(1[89]\d|20[0-4])\d$"
        if self.share(pattern) <= (0.7 if is_dated else 0.9):
            return False
        return is_dated or self.trend > -0.5 or float(np.ptp(self.known)) < 4 * self.kinds

    @cached_property
    def is_time(self) -> bool:
        """Whether it holds years, dates or other names of periods."""
        is_moment = self.says(_MOMENT) and self.share("[:/]") > 0
        is_headed = is_moment or v.is_only(self.header, v.TIME)
        may_be_dates = self.digits > 0.8 and not self.is_plain
        return is_headed or self.is_years or (may_be_dates and self.share(DATE) > 0.8)

    @cached_property
    def says_id(self) -> bool:
        words = v.words(self.header)
        is_numbered = len(words) > 1 and words[-1] in ("no", "nr", "num", "number")
        return (v.is_id(self.header) or is_numbered) and not self.says(v.RANK | v.FAULT)

    @cached_property
    def is_ids(self) -> bool:
        """Whether its numbers name things and measure nothing."""
        if self.says_id or v.is_only(self.header, v.PARENT | v.CHILD) or is_issns(self.filled):
            return True
        if self.says(_MEASURE):
            return False
        is_padded = self.share(r"^0\d+$") > 0.1 and not self.is_places
        is_versions = not self.is_plain and self.share(_VERSION) > 0.5
        sample, column = self._place
        is_named = f"{v.key(self.header)}name" in map(v.key, sample.headers[column : column + 2])
        is_group = self.says(v.GROUP) or (is_named and bool(self.header))
        is_group = is_group and self.share(r"^\d{3,}$") == 1
        return self.says(v.ADDRESS) or is_group or is_padded or is_versions or self._is_in_blocks()

    def _is_in_blocks(self) -> bool:
        """Whether numbers of one width come in runs with wide gaps, as codes do: 1101, 1301."""
        if not self.is_whole or self.known.min() < 100 or self.known.max() >= 10 * self.known.min():
            return False
        steps = np.diff(distinct(self.known))
        is_sparse = steps.sum() > 10 * len(steps) and (steps > 20).sum() > 2
        return bool(is_sparse and 2 * (steps == 1).sum() >= len(steps))

    @cached_property
    def is_flag(self) -> bool:
        return len(self.known) > 8 and bool(((self.known == 0) | (self.known == 1)).all())

    @cached_property
    def is_few_digits(self) -> bool:
        """Whether it holds a few small numbers, as grades do. Even tied ranks have more."""
        return self.variety <= 0.5 and self.share(r"^(\d|10)$") == 1

    @cached_property
    def is_measure(self) -> bool:
        """Whether it holds numbers that say how much of something each row has."""
        if not self.is_numbers or self.kinds < 2 or v.is_spread(self.header):
            return False
        is_count = self.is_counter and not self.says(_MEASURE)
        return not (is_count or self.is_time or self.is_ids or self.is_flag)

    @cached_property
    def is_lower_better(self) -> bool:
        """Whether it holds a measure, and no places, of which less is better."""
        if self.says(v.RANK):
            return False
        if self.header.lower() == "p":  # a p-value, unless it is points or games played
            return self.share(r"^<?0?[.,]|[eE]-|^[01]$") == 1
        return v.says_low(self.header) or is_durations(*self._place)

    @cached_property
    def is_codes(self) -> bool:
        """Whether it holds ids, which tell a reader nothing."""
        is_coded = self.digits > 0.8 and (self.is_plain or self.share(r"^\S*\d\S*$") > 0.8)
        return is_coded or v.ends_in(self.header, v.ID)

    @cached_property
    def is_alphabetical(self) -> bool:
        return is_alphabetical(self.filled)

    @cached_property
    def is_aside(self) -> bool:
        """Whether it holds remarks, sentences, dates or addresses, which name nothing."""
        if self.says(v.REMARK - {"description"}) or self.is_time:
            return True
        return self.is_punctuated and self.share(_ASIDE) > 0.5

    @cached_property
    def is_punctuated(self) -> bool:
        """Whether most cells are long or have a stop or a colon, as prose and addresses do."""
        is_long = self.filled.str.len_bytes() >= 200
        is_marked = is_long | self.filled.str.contains("[.:!?…]")
        return not self.is_plain and 2 * is_marked.sum() > len(self.filled)


def trend(values: NDArray[np.float64]) -> float:
    """How surely values are sorted, from −1 for falling to 1. Few values make it less sure.

    >>> [trend(np.array(x)) for x in ([9, 7, 7, 5, 3, 2, 1], [1, 2, 3], [1, 3, 2, 5, 4, 6])]
    [-1.0, 0.15, 0.0]
    """
    up, down = int((values[1:] > values[:-1]).sum()), int((values[1:] < values[:-1]).sum())
    steps, against, sign = max(up, down), min(up, down), 1 if up > down else -1
    if against == 0:
        return sign * (0.0, 0.0, 0.15, 0.45, 0.85, 1.0)[min(steps, 5)]
    # Lists that are each sorted, one below the other, are not sorted as a whole.
    places = np.argsort(np.argsort(sign * values, kind="stable"))
    if against > steps / 8 or np.corrcoef(places, np.arange(len(values)))[0, 1] < 0.9:
        return 0.0
    return sign * (0.9 if against <= steps / 50 else 0.6)


def is_alphabetical(names: pl.Series) -> bool:
    """Whether so many names stand in the alphabet's sequence that it is no accident."""
    names = names.drop_nulls()
    if 3 * (names[1:] < names[:-1]).sum() > len(names) or names.n_unique() < max(5, len(names) / 2):
        return False
    folded = names.str.to_lowercase().str.normalize("NFKD").str.replace_all(r"\p{M}", "")
    # Publishers differ on where "The", blanks and accents belong.
    return any((each[1:] < each[:-1]).sum() <= len(names) // 20 for each in (names, folded))


def year_in(header: str) -> tuple[str, int]:
    """A header without its year and its marks, and the year or 0.

    >>> year_in("IF (2021-22)"), year_in("Rank")
    (('if', 2021), ('rank', 0))
    """
    year = re.search(r"((?:19|20)\d\d)(?:[-–/]\d\d(?:\d\d)?)?", header)
    rest = header.replace(year[0], "") if year else header
    return re.sub(r"[\W_]", "", rest.casefold()), int(year[1]) if year else 0
