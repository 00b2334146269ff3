"""What is no table into a hierarchy: graphs, ontologies, nested nodes and files of trees.

Options such as label= name the nodes' attributes.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from posim_nb.errors import InputError, UnclearError
from posim_nb.messages import (
    Either,
    Note,
    Option,
    caution,
    count,
    did_you_mean,
    joined,
    quote,
    say,
    some,
)
from posim_nb.orders.order import Order
from posim_nb.readers.building.hierarchies.from_parents import read_parents
from posim_nb.readers.building.hierarchies.from_paths import from_paths
from posim_nb.readers.building.hierarchies.linking import linked
from posim_nb.readers.building.items import item_details
from posim_nb.readers.content.parts import Nested, Network, Trees
from posim_nb.readers.content.table import Table, from_columns
from posim_nb.readers.request import Request
from posim_nb.readers.sources.origin import Origin

_SERIAL = r"(?i)^(?:n\d+::)*(?:n|node|v)?(\d{1,9})$"
_OPTIONS = {"sheet", "rooted", "name", "format", "encoding"}
_OFFERED = 3


def read_network(network: Network, request: Request) -> Order:
    """Return the hierarchy of a graph's or an ontology's links."""
    if network.ids.is_empty():
        raise InputError("The file is empty: it lists no nodes or terms. Export it again.")
    table = _node_table(network)
    keys = (key for key in ("label", "name", "id") if key in network.attributes)
    named = [table.headers.index(key) for key in keys]
    if request.item_columns:
        item = table.find(request.item_columns[0], "item")
    else:
        item = 0 if network.permanent_ids or not named else _item_column(table, named[0])
    label = named[0] if named and named[0] != item else None
    if request.label is not None:
        label = table.find(request.label, "label")
    links = network.upper, network.lower
    order = linked(_distinct(table, item), links, table, request, is_top_down=network.is_top_down)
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
    """Return the nodes' names, refusing any that is blank or repeats."""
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
        table.caution(
            f"Some nodes share their {attribute} or have none, so the items are the node "
            "numbers. They match another file only if it numbers its nodes alike."
        )
        return 0
    picked = Option("item", table.headers[label])
    table.routine("The node ids are serial numbers, so ", picked, " was picked.")
    return label


def read_nested(tree: Nested, request: Request) -> Order:
    """Return the hierarchy of nested nodes.

    By the nodes' names, as paths are read, unless item= names a key that identifies them.
    """
    request.refuse(["where"], "this is a tree, not a table")
    table = replace(tree.table, notes=list(tree.table.notes))
    item = table.find(request.item_columns[0], "item") if request.item_columns else None
    if item is None or table.text(item).to_list() == [path[-1] for path in tree.paths]:
        table.notes += _joined_siblings(tree)
        return from_paths(tree.paths, table, request)
    rows = pl.Series([row if row >= 0 else None for row in tree.parents], dtype=pl.Int64)
    table = table.with_column("", table.text(item).gather(rows))
    return read_parents(table, replace(request, parent=table.width - 1))


def _joined_siblings(tree: Nested) -> list[Note]:
    """Return a warning of siblings with one name but other children or attributes, if any."""
    if len(set(tree.paths)) == len(tree.paths):
        return []
    children = defaultdict(set)
    for path, parent in zip(tree.paths, tree.parents, strict=True):
        children[parent].add(path[-1])
    table = tree.table
    seen: dict[tuple[str, ...], object] = {}
    twins: dict[str, None] = {}
    columns = [table.text(at) for at in range(table.width)]
    for row, (path, *cells) in enumerate(zip(tree.paths, *columns, strict=True)):
        if seen.setdefault(path, (cells, children[row])) != (cells, children[row]):
            twins[" > ".join(path[-3:])] = None
    if not twins:
        return []
    keys = [at for at, c in enumerate(columns) if not c.has_nulls() and c.is_unique().all()]
    remedy = say("pass ", Option("item", table.reference(keys[0]))) if keys else "rename them"
    said = f"Joined siblings that have one name but differ otherwise: {some(twins)}."
    return [caution(said, " To keep them apart, ", remedy, ".")]


def read_tree(trees: Trees, origin: Origin, request: Request) -> Order:
    """The only tree, or the one that `sheet` names. That is in the order's name too."""
    names = _chosen(trees, request)
    if len(names) > 1:
        calls = (origin.reading(replace(request, sheet=name).given()) for name in names[:_OFFERED])
        every = Either(say("\nOr read them all: ", origin.reading({}, "read_all")), "", "")
        question = f"The file holds {len(names):,} trees: {some(names)}. Say which:\n  "
        raise UnclearError(question, joined("\n  ", calls), every)
    title = " ".join(filter(None, [origin.stem, names[0] * (len(trees.by_name) > 1)]))
    order = trees.by_name[names[0]]()
    return order.annotated(name=request.name or title or None, options=request.given())


def read_trees(trees: Trees, origin: Origin, request: Request) -> Iterator[tuple[str, Order]]:
    """Each tree with its name. A file's only tree has the file's."""
    for name in _chosen(trees, request):
        yield (len(trees.by_name) == 1 and origin.stem) or name, trees.by_name[name]()


def _chosen(trees: Trees, request: Request) -> list[str]:
    """Return the name of the tree that `sheet` asks for, or else all the names."""
    request.refuse(sorted(request.given().keys() - _OPTIONS), "this file holds trees, not a table")
    names, sheet = list(trees.by_name), request.sheet
    if sheet is None:
        return names
    if sheet in trees.by_name:
        return [str(sheet)]
    if str(sheet).isdecimal() and len(str(sheet)) < 10 and int(sheet) < len(names):
        return [names[int(sheet)]]
    raise InputError(
        f"There is no tree {quote(sheet)}. The file holds {count(len(names), 'tree')}: "
        f"{some(names)}.{did_you_mean(sheet, names)} ",
        Option("sheet"),
        " takes a tree's name, or its position from 0.",
    )
