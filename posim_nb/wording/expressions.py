"""Pieces of sentences as polars expressions, since a table of changes can have a million rows."""

from __future__ import annotations

import polars as pl

Piece = str | pl.Expr

_LARGE = ((1e12, " trillion"), (1e9, " billion"), (1e6, " million"))


def text(*pieces: Piece) -> pl.Expr:
    """Return the pieces joined. A str is meant literally, and a null piece is left out."""
    return pl.concat_str(map(_literal, pieces), ignore_nulls=True)


def filled(*pieces: Piece) -> pl.Expr:
    """Join pieces that are never null, at twice the speed of `text`."""
    return pl.format("{}" * len(pieces), *map(_literal, pieces))


def where(condition: pl.Expr, *pieces: Piece) -> pl.Expr:
    """Return the pieces joined where the condition holds, and else null."""
    return pl.when(condition).then(text(*pieces))


def choice(condition: pl.Expr, yes: Piece, no: Piece) -> pl.Expr:
    return pl.when(condition).then(_literal(yes)).otherwise(_literal(no))


def _literal(piece: Piece) -> pl.Expr:
    return pl.lit(piece) if isinstance(piece, str) else piece


def counted(number: pl.Expr, noun: Piece) -> pl.Expr:
    """Return a column of numbers with their noun, as in "1,200 items"."""
    return text(thousands(number), " ", noun, where(number != 1, "s"))


def span(best: pl.Expr, worst: pl.Expr) -> pl.Expr:
    return text(best, where(best != worst, "–", worst))


def thousands(number: pl.Expr) -> pl.Expr:
    digits = number.cast(pl.String)
    for _ in range(2):  # no order has a billion items
        digits = digits.str.replace(r"^(\d+)(\d{3})", "$1,$2")
    return digits


def plainly(number: pl.Expr, figures: int = 10) -> pl.Expr:
    """Return a float without a trailing ".0". One that needs an exponent keeps its own digits.

    Rounding such a number would give it false ones: 4.568559999999999e-91.
    """
    is_plain = number.abs().is_between(1e-5, 1e15)
    rounded = pl.when(is_plain).then(number.round_sig_figs(figures)).otherwise(number)
    return rounded.cast(pl.String).str.strip_suffix(".0")


def readable(numbers: pl.Series) -> pl.Series:
    """Return scores as text, in the form that a person would say.

    >>> readable(pl.Series([2.0, 0.12345678, 41_250, 4.98474541e11, 3e-9])).to_list()
    ['2', '0.123457', '41250', '498.5 billion', '3e-9']
    """
    number, frame = pl.first(), numbers.cast(pl.Float64).to_frame()
    words = plainly(number, 6)
    if (frame.select(number.abs().max()).item() or 0) >= 1e6:
        for unit, name in reversed(_LARGE):
            fits = number.abs().is_between(unit, 1000 * unit, closed="left")
            words = pl.when(fits).then(text(plainly(number / unit, 4), name)).otherwise(words)
    return frame.select(words).to_series()
