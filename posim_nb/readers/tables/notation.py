"""What stands beside a number in its cell: medals, footnotes, margins, the size of the field."""

from __future__ import annotations

import re

import polars as pl

from posim_nb.readers.content.cells import NAMED_PLACES

_AMOUNT = r"[.,]?\d[\d.,]*(?:e[+-]?\d+)?"
_PLAIN_SIGNS = {"≤": "<=", "≥": ">=", "’": "'", "+/-": "±", "\ufe0f": ""} | {
    chr(ord(sign) + 0xFEE0): sign  # the full-width forms of East Asian keyboards
    for sign in "0123456789.,<>=+%"
}
_MEDALS = {name: place for name, place in NAMED_PLACES.items() if not name.isascii()}
UNIT = r"[%$€£¥]"
_MARGIN = (
    rf" ?\(?(?:(?:±|\+-) ?(?<both>{_AMOUNT})|\+(?<plus>{_AMOUNT}) ?/ ?-(?<minus>{_AMOUNT})"
    rf"|-(?<minus2>{_AMOUNT}) ?/ ?\+(?<plus2>{_AMOUNT}))\)?"
)
_INTERVAL = rf"\d ?[\[(](?<start>-?{_AMOUNT})(?:, |; ?| ?- ?| to )(?<end>-?{_AMOUNT})[\])]"
_REMARKS = r"(?: ?(?:\[[^\]]{1,30}\]|\([^)]{1,30}\)|[†‡§¶*ᵃ-ᶻ]|[▲▼↑↓] ?\d*))+$"
_WORD = r" (\p{L}[\p{L}/.]*)$"  # a unit, where every cell has the same one
_MONTH = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
_OUT_OF = rf"^({_AMOUNT})(?: ?/ ?| (?:out )?of )([1-9][0-9]*)$"


def tidied(cells: pl.Series) -> pl.Series:
    """The cells in lower case, with plain signs and no units."""
    return (
        cells.str.to_lowercase()
        .str.replace_all(r"[\p{Pd}−]", "-")
        .str.replace_many(_PLAIN_SIGNS)
        .str.replace_all(rf" ?{UNIT} ?|^'", "")
    )


def bare(cells: pl.Series, *, ranks: bool) -> pl.Series:
    """Tidied cells with only the number or band left.

    >>> bare(pl.Series(["🥈", "🏆 1", "3[a]", "4¹", "71.2 ± 1.5", "tier 2"]), ranks=True).to_list()
    ['2', '1', '3', '4', '71.2', '2']
    """
    if not cells.str.contains(r"[^\d.,=<>-]").any():
        return cells
    # With no number beside them, Gold and Silver are more likely grades, or the ranks of a game.
    are_places = ranks and cells.str.contains(r"^\W*\d").any()
    cells = cells.replace(NAMED_PLACES if are_places else _MEDALS)
    cells = cells.str.replace_all(r"^tier ?|^\*+| ?[🥇🥈🥉🏆🏅] ?", "")
    cells = cells.str.replace(rf"(\d){_MARGIN}", "${1}").str.replace(_REMARKS, "")
    units = cells.filter(cells.str.contains(r"^\W*\d")).str.extract(_WORD)
    if units.n_unique() == 1 and units[0] and not re.match(_MONTH, units[0]):
        cells = cells.str.replace(_WORD, "")
    # Beside a score, a raised digit may be a power.
    return cells.str.replace(r"[¹²³⁰-⁹]+$", "") if ranks else cells


def out_of(cells: pl.Series) -> tuple[pl.Series, pl.Series] | None:
    """The two numbers of 12/193, where most cells are written so. Among others it may be a date."""
    part, whole = cells.str.extract_groups(_OUT_OF).struct.unnest()
    if 2 * part.count() <= cells.str.contains(r"\d").sum():
        return None
    if (part.cast(pl.Float64, strict=False) > whole.cast(pl.Float64)).any():  # wins and losses
        return None
    return part.fill_null(cells), whole.cast(pl.Float64)


def margins(cells: pl.Series) -> pl.DataFrame:
    """The margins in tidied cells, as text: `minus` and `plus`, or `start` and `end`."""
    found = cells.str.extract_groups(_MARGIN).struct.unnest()
    around = found.select(
        minus=pl.coalesce("both", "minus", "minus2"), plus=pl.coalesce("both", "plus", "plus2")
    )
    return around.hstack(cells.str.extract_groups(_INTERVAL).struct.unnest())


def has_margins(cells: pl.Series) -> bool:
    """Whether most cells hold a margin or an interval.

    >>> [has_margins(pl.Series([cell])) for cell in ("9 ± 1", "9 +2/-1", "9 [8, 11]", "9 [1]")]
    [True, True, True, False]
    """
    cells = cells.drop_nulls()
    if not cells.str.contains(r"[±+(\[]").any():
        return False
    found = margins(tidied(cells))
    return 2 * (found["minus"].count() + found["start"].count()) >= max(len(cells), 1)
