"""Cells as clean text, and what a single cell looks like."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

import numpy as np
import polars as pl
from numpy.typing import ArrayLike

MISSING = frozenset(
    {"-", "--", "---", "–", "—", "−", "?", ".", "..", "...", "…", "\\n", "<na>", "nil", "none"}
    | {"n/a", "na", "n.a.", "n.a", "n/d", "n.d.", "nan", "null", "#n/a", "#na", "missing"}
    | {"nr", "n/r", "unranked", "not ranked", "unrated", "not rated", "not available", "unknown"}
)
_LONGEST_MARK = max(map(len, MISSING))
# Terminal colours, and marks that take no space.
# Joiners are left, since they spell words in Persian and Hindi.
_INVISIBLE = (
    r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1f\x7f\u200b\u200e\u200f\u2060\ufeff\u00ad\u202a-\u202e]"
)
# Letters and signs that cleaning leaves as they are: Latin, Greek, Cyrillic, kana, Han and Hangul.
_STABLE = "[!-~¡-¬®-˿ΆΈ-ϖЀ-ҁҊ-ԯ‐-‧ぁ-ゖァ-ヿ一-鿿가-힣]"
_TIDY = f"^[{_STABLE}--=]{_STABLE}*(?: {_STABLE}+)*$"  # an = may begin Excel's ="007"
_FEW = 4000  # cells that Python looks over sooner than polars compiles a pattern
_EXCEL_TEXT = r'^="(.*)"$'  # how exports stop Excel from dropping leading zeros
ORDINAL = r"st|nd|rd|th|\.?[ºª°]|ère|ème|re|er|ste|de|e|-?[йяе]|位|名|위"
"""What follows the digits of a place, as in 1st, 1er, 2ª and 3位."""
NAMED_PLACES = {
    name: str(place)
    for place, names in enumerate(
        (
            "🥇,first,gold,winner,winners,champion,champions",
            "🥈,second,silver,runner-up,runner up,runners-up",
            "🥉,third,bronze",
        ),
        start=1,
    )
    for name in names.split(",")
}
_NUMBER = (
    r"(?i)(?:[=#<>≤≥~+−$€£¥第-]|[<>]=|t-?)?\s?[.,]?\d[\d.,'’ ]*(?:e[+-]?\d+)?"
    r"(?:\s?(?:[-–—]|to)\s?\d[\d.,]*)?\s?(?:st|nd|rd|th|t|[ºª°位名위点分점])?[=+%*$€£]?"
)
_MEDAL = "[🥇🥈🥉🏆🏅]"
# A number may come with a medal, a footnote, a margin, a move or the size of the field.
_BESIDE_NUMBER = (
    rf"(?i)^{_MEDAL}\ufe0f? ?(?=\d)|^tier ?|^\*+(?=\d)|"
    rf"(?<=[\d%])(?: ?(?:{_MEDAL}\ufe0f?|\[[^\]]{{1,30}}\]|[†‡§¶*¹²³⁰-⁹ᵃ-ᶻ]"
    r"|\((?:[a-z]|new|[\d\s.,;±+−–▲▼↑↓=-]+)\)|[▲▼↑↓] ?\d*|(?:±|\+/?-) ?[\d.,]+%?"
    r"|[+−-][\d.,]+ ?/ ?[+−-][\d.,]+)| ?/ ?\d+$| (?:out )?of \d+$| (?:pts?|points?)$)+$"
)
_MEDAL_OR_TIME = r"[🥇🥈🥉]|\+?\d+(:[0-5]\d){1,2}([.,]\d+)?"
_GRADE = r"[a-fA-F] ?[+*-]{0,2}|[qQ][1-4]"


def clean(text: str) -> str:
    """Trim, collapse runs of spaces and normalise Unicode.

    >>> clean(" Cafe\\u0301 \\n Review\\t")
    'Café Review'
    """
    if is_clean(text):
        return text
    text = " ".join(re.sub(_INVISIBLE, "", text).split())
    return unicodedata.normalize("NFC", re.sub(_EXCEL_TEXT, r"\1", text))


def is_clean(text: str) -> bool:
    """Whether `clean` would surely leave a text as it is, or each of several joined by spaces."""
    is_spaced = "  " not in f" {text} " and '="' not in text
    return is_spaced and text.isprintable() and unicodedata.is_normalized("NFC", text)


def clean_column(cells: pl.Series) -> pl.Series:
    """`clean` for a whole column of any type, with null for an empty cell."""
    cells = _as_text(cells)
    if len(cells) <= _FEW:
        if is_clean(cells.str.join(" ")[0]):
            return cells
        cleaned = [clean(cell or "") or None for cell in cells.to_list()]
        return pl.Series(cells.name, cleaned, pl.String)
    # Most cells are tidy already, and finding the others costs a tenth of cleaning all.
    is_untidy = ~pl.first().str.contains(_TIDY)
    untidy = cells.to_frame().lazy().select(is_untidy).collect().to_series().arg_true()  # all cores
    if untidy.is_empty():
        return cells
    tidied = (
        cells.gather(untidy)
        .str.replace_all(_INVISIBLE, "")
        .str.replace_all(r"\s+", " ")
        .str.strip_chars()
        .str.replace(_EXCEL_TEXT, "${1}")
        .str.normalize("NFC")
        .replace("", None)
    )
    return cells.clone().scatter(untidy, tidied)


def _as_text(cells: pl.Series) -> pl.Series:
    if cells.dtype == pl.String:
        return cells
    if cells.dtype.is_float():
        # One gap turns a column of whole ids into floats, and 7.0 must still be the id 7.
        return cells.fill_nan(None).cast(pl.String).str.strip_suffix(".0")
    if cells.dtype == pl.List(pl.String):
        return cells.list.join("; ").replace("", None)
    if isinstance(cells.dtype, pl.List | pl.Array):
        lists = ([str(v) for v in row or () if v is not None] for row in cells.to_list())
        return pl.Series(cells.name, ["; ".join(row) or None for row in lists], pl.String)
    try:
        return cells.cast(pl.String)
    except pl.exceptions.PolarsError:
        return pl.Series(cells.name, [v if v is None else str(v) for v in cells], pl.String)


def replaced(cells: pl.Series, rows: ArrayLike, values: pl.Series) -> pl.Series:
    """A copy of the cells with other values in some rows, which may come in any sequence."""
    places = np.arange(len(cells))
    places[np.asarray(rows, dtype=np.int64)] = len(cells) + np.arange(len(values))
    return pl.concat([cells, values]).gather(places)


def comparable(cells: pl.Series) -> pl.Series:
    """Ids as they are matched to parents: in any case, and 7.0 as 7 in a column of whole numbers.

    >>> comparable(pl.Series(["7.0", "Oak"])).to_list(), comparable(pl.Series(["1.0", "1.1"]))[0]
    (['7', 'oak'], '1.0')
    """
    if not cells.str.contains(r"^\d+\.\d*[1-9]").any():
        cells = cells.str.replace(r"^(-?\d+)[.,]0+$", "${1}")
    return cells.str.to_lowercase()


def are_distinct(cells: pl.Series) -> bool:
    """Whether no cell repeats. Distinct hashes prove it in a tenth of the time of a count."""
    hashes = np.sort(cells.hash().to_numpy())
    return bool((hashes[1:] != hashes[:-1]).all()) or cells.n_unique() == len(cells)


def repeated(cells: pl.Series) -> pl.Series:
    """The values that stand more than once, in the sequence of their first rows."""
    return cells.filter(cells.is_duplicated()).unique(maintain_order=True)


def is_missing(cells: pl.Series) -> pl.Series:
    """Which clean cells are empty or hold a mark for a missing value."""
    is_short = cells.str.len_bytes() <= _LONGEST_MARK
    marks = [cell for cell in cells.filter(is_short).unique().to_list() if cell.lower() in MISSING]
    return cells.is_in(marks).fill_null(True) if marks else cells.is_null()


@lru_cache(maxsize=4096)
def shape(cell: str | None) -> str | None:
    """Whether a clean cell is a "number", a "grade" or "text"; None if it says nothing.

    >>> [shape(cell) for cell in ("=12", "201–250", "A*", "Nature", "N/A", "3[a]")]
    ['number', 'number', 'grade', 'text', None, 'number']
    """
    if cell is None or cell.lower() in MISSING:
        return None
    if len(cell) > 1 and cell[:2].isalpha() and cell[:4].lower() != "tier":  # most names
        return "text"
    if len(cell) < 50 and (
        cell.replace(".", "", 1).isdecimal()
        or re.fullmatch(_NUMBER, re.sub(_BESIDE_NUMBER, "", cell))
        or re.fullmatch(_MEDAL_OR_TIME, cell)
    ):
        return "number"
    return "grade" if re.fullmatch(_GRADE, cell) else "text"
