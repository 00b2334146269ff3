"""Graph files. Their nodes become a table, so options such as label= name attributes."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any
from xml.etree.ElementTree import ParseError

import networkx as nx
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Note, caution, quote
from posim_nb.orders.order import Order
from posim_nb.readers.frames import from_columns
from posim_nb.readers.items import item_details
from posim_nb.readers.links import linked
from posim_nb.readers.request import Request
from posim_nb.readers.table import Table

# What the networkx parsers let through from a file that is not as they expect.
_MALFORMED = (nx.NetworkXError, ParseError, ValueError, LookupError, TypeError, AttributeError)


@dataclass
class Network:
    nodes: Mapping[Any, Mapping[str, Any]]
    links: list[tuple[Any, Any]]
    notes: list[str | Note] = field(default_factory=list)
    is_top_down: bool = False  # the format says which end is on top


def parse_graphml(text: str) -> Network:
    if "<!ENTITY" in text:
        raise InputError(
            "The file declares XML entities, which GraphML does not need and which are never "
            "expanded. Export it again without its DOCTYPE."
        )
    # The text is decoded already, so what it declares about its encoding no longer holds.
    text = re.sub(r"^\s*<\?xml[^>]*>", "", text)
    try:
        with warnings.catch_warnings(action="ignore"):  # about ports and untyped attributes
            graph = nx.read_graphml(io.BytesIO(text.encode()))
    except RecursionError:
        raise InputError("The graph's groups are nested too deeply. Export it flat.") from None
    except _MALFORMED as error:
        raise _damaged("GraphML", error) from None
    if len(set(re.findall(r"""<(?:\w+:)?node\s[^>]*?\bid=["']([^"']*)""", text))) > len(graph):
        raise InputError(
            "The file holds several graphs, or graphs inside nodes. Export one flat graph."
        )
    return _from_graph(graph, 'If each edge runs from upper to lower, set edgedefault="directed".')


def parse_gml(text: str) -> Network:
    opening = re.search(r"^[ \t]*graph\s*\[", text, re.MULTILINE) or re.search(
        r"\bgraph\s*\[", text
    )
    if opening is None:
        raise InputError('The file has no "graph [" block, so it is not GML. Check format=.')
    head, body = text[: opening.end()], text[opening.end() :]
    # Without "multigraph 1" the parser refuses a repeated edge, which changes no order.
    head += "" if re.search(r"\bmultigraph\s+\d", body) else " multigraph 1 "
    flag = r"^[ \t]*directed\s+1[ \t]*$"
    is_outside = re.search(flag, head + "\n" + body[body.rfind("]") :], re.MULTILINE)
    inside = re.search(r"\bdirected\s+\d", body[: body.rfind("]")])
    notes = []
    if is_outside and not inside:
        head += " directed 1 "
        notes.append('"directed 1" stands outside the graph block. The graph was read as directed.')
    try:
        escaped = (head + body).encode("ascii", "xmlcharrefreplace").decode()
        graph = nx.parse_gml(escaped, label=None)
    except RecursionError:
        raise InputError("The file's blocks are nested too deeply. Export it flat.") from None
    except _MALFORMED as error:
        raise _damaged("GML", error) from None
    network = _from_graph(graph, 'If each edge runs from upper to lower, add "directed 1" to it.')
    network.notes += notes
    return network


def _damaged(format: str, error: Exception) -> InputError:
    return InputError(
        f"The file is truncated or is not valid {format} ({str(error)[:200]}). "
        "Download or export it again."
    )


def _from_graph(graph: nx.Graph, remedy: str) -> Network:
    if not graph.is_directed():
        raise InputError(f"The graph is undirected, so no link says which end is on top. {remedy}")
    return Network(graph.nodes, list(graph.edges()))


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
            f"item=: node {quote(table.text(0)[bad[0]])} has no {quote(table.headers[item])} of "
            "its own. Pass an attribute that tells all nodes apart, or leave item= out."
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
        note = (
            f"Some nodes share their {attribute} or have none, so the items are the node numbers. "
            "They match another file only if it numbers its nodes alike."
        )
        table.notes.append(caution(note))
        return 0
    table.notes.append(f"The node ids are serial numbers, so item={attribute} was picked.")
    return label
