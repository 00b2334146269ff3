"""Names that a spreadsheet changed on their way through a CSV: 007 to 7, 1.10 to 1.1."""

from __future__ import annotations

import polars as pl

from posim_nb.matching.crosswalk.decisions import IN_A, IN_B, ROW, spelled
from posim_nb.orders.order import Order

_REMADE = "|".join(
    [
        r"^(?:#[A-Z/0]+[!?]|#N/A|Err:\d+|TRUE|FALSE)$",  # what was taken for a formula
        r"^\d(?:[.,]\d+)?E[+-]\d+$",  # a long number
        r"^\d\d?[-/.]\d\d?[-/.]\d{2,4}$|^\d\d?-[A-Z][a-z]{2}$|^[A-Z][a-z]{2}-\d\d$",  # a date
        r"\?\w|\?\?|\x{FFFD}",  # a letter that the code page lacks
    ]
)


def damaged(rows: pl.DataFrame, a: Order, b: Order) -> pl.DataFrame:
    """Return the names that a spreadsheet altered: the ROW, the `cell` and what it `was`."""
    found = [_on_side(rows, "a", IN_A, a), _on_side(rows, "b", IN_B, b)]
    return pl.concat(found).unique(ROW, keep="first", maintain_order=True).sort(ROW)


def _on_side(rows: pl.DataFrame, side: str, number: str, order: Order) -> pl.DataFrame:
    label = f"label_{side}"
    cells = rows.select(
        ROW,
        cell=side,
        value=_value(pl.col(side)),
        absent=pl.col(number) < 0,
        label=label if label in rows.columns else pl.lit(None, pl.String),
    )
    items = pl.DataFrame({"was": spelled(order), "its_label": order.labels()})
    items = (items if cells["value"].count() else items.clear()).with_columns(
        value=_value(pl.col("was"))
    )
    # If the changed name is another item's, only the label beside it can give that away.
    lost = pl.col("absent") | (pl.col("label") == pl.col("its_label"))
    changed = cells.join(items, on="value").filter(
        lost, pl.col("was").str.len_chars() > pl.col("cell").str.len_chars()
    )
    if order.details.labels is not None:
        own = items.select(cell="was", label="its_label")
        changed = changed.join(own, on=["cell", "label"], how="anti")
    remade = cells.filter("absent", pl.col("cell").str.contains(_REMADE))
    return pl.concat([changed, remade], how="diagonal").select(ROW, "cell", "was")


def _value(text: pl.Expr) -> pl.Expr:
    digits = text.str.strip_chars_start("=+").str.replace(",", ".", literal=True)
    return digits.cast(pl.Float64, strict=False)
