"""A graph or an ontology into an order. Options such as label= name the nodes' attributes."""

from __future__ import annotations

from dataclasses import replace

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option, caution, quote, routine
from posim_nb.orders.order import Order
from posim_nb.readers.building.hierarchies.links import linked
from posim_nb.readers.building.items import item_details
from posim_nb.readers.content.parts import Network
from posim_nb.readers.content.table import Table, from_columns
from posim_nb.readers.request import Request

_SERIAL = r"(?i)^(?:n\d+::)*(?:n|node|v)?(\d{1,9})$"


def read_network(network: Network, request: Request) -> Order:
    if network.ids.is_empty():
        raise InputError("The file is empty: it lists no nodes or terms. Export it again.")
    table = _node_table(network)
    named = [
        table.headers.index(key) for key in ("label", "name", "id") if key in network.attributes
    ]
    if request.item_columns:
        item = table.find(request.item_columns[0], "item")
    else:
        item = 0 if network.permanent_ids or not named else _item_column(table, named[0])
    label = named[0] if named and named[0] != item else None
    if request.label is not None:
        label = table.find(request.label, "label")
    names = _distinct(table, item)
    links = names, network.upper, network.lower
    order = linked(*links, request, table.notes, check_direction=not network.is_top_down)
    details = item_details(table, replace(request, item=item), label, None)
    if item == 0:
        details |= {"permanent_ids": network.permanent_ids, "retired": network.retired}
    order = order.annotated(**details, uncompared=network.uncompared)
    if request.where:
        table = table.where(request.where)
        order = order.take(table.rows.to_numpy() - 1)
    return order.annotated(notes=tuple(table.notes))


def _node_table(network: Network) -> Table:
    """Return a table with a row for each node.

    An attribute that is called id keeps that name, since it is the one that its author chose.
    """
    headers = ["node" if "id" in network.attributes else "id", *network.attributes]
    table = from_columns(headers, [network.ids, *network.attributes.values()], 1)
    table.notes += network.notes
    return table


def _distinct(table: Table, item: int) -> pl.Series:
    names = table.text(item)
    if not names.has_nulls() and names.n_unique() == len(names):
        return names
    node = quote(table.columns[0][(names.is_null() | names.is_duplicated()).arg_true()[0]])
    if item == 0:
        raise InputError(
            f"The id {node} is blank, or is another node's but for its spaces. Give each node an "
            "id of its own."
        )
    raise InputError(
        Option("item"),
        f": node {node} has no {quote(table.headers[item])} of its own. Pass an attribute that "
        "tells all nodes apart, or leave ",
        Option("item"),
        " out.",
    )


def _item_column(table: Table, label: int) -> int:
    """Return the column that identifies the nodes.

    Ids such as n0, n1, … only count the nodes, and mean something else in the next file.
    """
    serial = table.text(0).str.extract(_SERIAL).cast(pl.Int64, strict=False)
    if serial.has_nulls() or (serial > 2 * len(table)).any():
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
