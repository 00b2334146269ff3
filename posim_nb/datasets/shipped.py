"""The real data in data/, whose README gives its sources and licences."""

from __future__ import annotations

from importlib.resources import files

import polars as pl

from posim_nb.orders.order import Order


def _table(file: str) -> pl.DataFrame:
    return pl.read_csv((files("posim_nb.datasets") / "data" / file).read_bytes())


def journals() -> pl.DataFrame:
    """180 economics journals in 2000: title, field, citations, subscriptions, price, pages.

    From `Journals` in the R package AER (Kleiber and Zeileis, GPL-2), after Bergstrom (2001).

    >>> journals().shape
    (180, 6)
    """
    return _table("journals.csv")


def subdivisions() -> tuple[Order, Order]:
    """The world's countries and their subdivisions (ISO 3166-2), in 2023 and in 2026.

    The items are codes, labelled with their names. From pycountry 23.12.11 and 26.2.16, after
    Debian's iso-codes (LGPL-2.1).

    >>> old, new = subdivisions()
    >>> "LT-57" in old.down_set("LT-VL"), "LT-57" in new.down_set("LT-VL")
    (False, True)
    """
    return _release("2023"), _release("2026")


def _release(year: str) -> Order:
    table = _table(f"subdivisions-{year}.csv")
    links = table.drop_nulls("parent").select("parent", "code").rows()
    order = Order.from_edges(links, items=table["code"], name=year)
    return order.annotated(labels=table["name"])
