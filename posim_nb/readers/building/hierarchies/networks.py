"""A graph into a hierarchy. Its nodes become a table, so that options can name attributes."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option, caution, quote, routine
from posim_nb.orders.order import Order
from posim_nb.readers.building.hierarchies.links import linked
from posim_nb.readers.building.items import item_details
from posim_nb.readers.content.parts import Network
from posim_nb.readers.content.table import Table, from_columns
from posim_nb.readers.request import Request


def read_network(network: Network, request: Request) -> Order:
    if not network.nodes:
        raise InputError("The file is empty: it lists no nodes or terms. Export it again.")
    table = _node_table(network)
    table.notes += network.notes
    named = [table.headers.index(key) for key in ("label", "name") if key in table.headers]
    label = table.find(request.label, "label") if request.label is not None else None
    if request.item is not None:
        item = table.find(request.item, "item")
    else:
        item = _item_column(table, named[0] if named else None)
    if label is None and named and named[0] != item:
        label = named[0]
    names = table.text(item)
    if len(bad := (names.is_null() | names.is_duplicated()).arg_true()):
        raise InputError(
            Option("item"),
            f": node {quote(table.text(0)[bad[0]])} has no {quote(table.headers[item])} of "
            "its own. Pass an attribute that tells all nodes apart, or leave ",
            Option("item"),
            " out.",
        )
    name = dict(zip(network.nodes, names.to_list(), strict=True))
    links = [(name[upper], name[lower]) for upper, lower in network.links]
    order = linked(
        names.to_list(), links, request, table.notes, check_direction=not network.is_top_down
    )
    order = order.annotated(**item_details(table, request, label, None))
    if request.where:
        table = table.where(request.where)
        order = order.restricted(table.text(item).to_list())
    return order.annotated(notes=tuple(table.notes))


def _node_table(network: Network) -> Table:
    def cell(value: object) -> str | None:
        if isinstance(value, list):
            return "; ".join(map(str, value))
        return None if value is None or isinstance(value, Mapping) else str(value)

    nodes = list(network.nodes.values())
    keys = list(dict.fromkeys(key for node in nodes for key in node if key != "id"))
    columns = [[cell(node.get(key)) for node in nodes] for key in keys]
    cells: list[list[Any]] = [list(map(str, network.nodes)), *columns]
    return from_columns(["id", *keys], [pl.Series(c, dtype=pl.String) for c in cells], 1)


def _item_column(table: Table, label: int | None) -> int:
    """Ids such as n0, n1, … only count the nodes, and mean something else in the next file."""
    serial = table.text(0).str.extract(r"^(?:n\d+::)*(?:n|node|v)?(\d{1,9})$").cast(pl.Int64)
    if label is None or serial.has_nulls() or (serial > 2 * len(table)).any():
        return 0
    names, attribute = table.text(label), quote(table.headers[label])
    if names.has_nulls() or names.n_unique() < len(names):
        table.notes.append(
            caution(
                f"Some nodes share their {attribute} or have none, so the items are the node "
                "numbers. They match another file only if it numbers its nodes alike."
            )
        )
        return 0
    table.notes.append(
        routine(
            "The node ids are serial numbers, so ",
            Option("item", table.headers[label]),
            " was picked.",
        )
    )
    return label
