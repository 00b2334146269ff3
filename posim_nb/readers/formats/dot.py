"""Graphviz's DOT. An edge runs from upper to lower, as `dot` lays it out."""

from __future__ import annotations

import html
import re
from typing import TYPE_CHECKING

from posim_nb.errors import InputError
from posim_nb.messages import Option, caution, note, some
from posim_nb.readers import limits
from posim_nb.readers.content.parts import Content
from posim_nb.readers.formats.common.faults import undirected
from posim_nb.readers.formats.common.graphs import network
from posim_nb.readers.formats.common.statements import PassedOver
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

if TYPE_CHECKING:
    from posim_nb.readers.formats.graphviz.drawing import Drawing

_GAP = r"(?:\s++|//.*+|#.*+|/\*(?s:.*?)\*/)*+"
_OPENING = re.compile(
    rf'{_GAP}(?:strict\s++)?(?:di)?graph\b{_GAP}(?:"(?:[^"\\]|\\.)*+"|[\w.-]++)?{_GAP}\{{',
    re.IGNORECASE,
)


def is_dot(source: Source) -> bool:
    return bool(_OPENING.match(source.head))


def parse_dot(source: Source, request: Request) -> Content:
    from posim_nb.readers.formats.graphviz.drawing import Drawing
    from posim_nb.readers.formats.graphviz.grammar import graphs

    text = source.text
    graph, *others = graphs(text)
    if others:
        raise InputError(f"The file holds {len(others) + 1:,} graphs. Save one to a file.")
    if not graph.is_directed:
        raise undirected('write "digraph" for "graph", and -> for --')
    drawing = Drawing(limits.most_growth(len(text)))
    settings = drawing.draw(graph.body, {}, {}).settings["graph"]
    if written := drawing.attributes.get("label"):
        shapes = drawing.attributes.get("shape", {})
        drawing.attributes["label"] = {
            node: _label(written.get(node, ""), node, shapes.get(node, ""))
            for node in drawing.nodes
        }
    drawing.attributes.pop("id", None)  # it names the node's element in an SVG file
    passed = PassedOver()
    found = network(drawing.nodes, _links(drawing, passed), drawing.attributes)
    found.notes += passed.notes()
    if clusters := [name for name in drawing.subgraphs if name.startswith("cluster")]:
        found.notes.append(note(f"Read only the edges. Clusters are no items: {some(clusters)}."))
    if settings.get("rankdir", "").upper() == "BT" and not request.reverse:
        said = "The file has rankdir=BT, which draws an edge's head on top. To read it so, pass "
        found.notes.append(caution(said, Option("reverse", True), "."))
        found.is_top_down = True  # one warning is enough
    return Content([found])


def _links(drawing: Drawing, passed: PassedOver) -> list[tuple[str, str]]:
    """The edges that put one end above the other. An arrow within a row still says which."""
    rows = {node: at for at, row in enumerate(drawing.rows) for node in row.members}
    links = []
    for tail, head, attributes in drawing.edges:
        has_arrow = not {"none", "both"} & {attributes.get("dir"), attributes.get("arrowhead")}
        if "invis" in attributes.get("style", ""):
            passed.add("invisible edge", "", f"{tail} -> {head}")
        elif attributes.get("constraint", "").lower() in ("false", "no", "0"):
            passed.add("edge", "with constraint=false", f"{tail} -> {head}")
        elif not has_arrow and rows.get(tail, -1) == rows.get(head):
            passed.add("edge", "of no direction within one rank", f"{tail} -> {head}")
        else:
            links.append((tail, head))
    return links


def _label(written: str, node: str, shape: str = "") -> str:
    r"""A label as it is drawn, on one line. Of a record, its fields with no braces or ports.

    >>> _label(r"\N:\nhand &amp; power", "Saws"), _label("{<f0> Saws|{3|4}}", "n1", "record")
    ('Saws: hand & power', 'Saws 3 4')
    """
    if shape in ("record", "Mrecord"):
        bare = re.sub(r"(\\.)|<[^<>]*>|[{}|]", lambda found: found[1] or " ", written)
        written = " ".join(bare.split())
    if "\\" in written:
        meanings = {"N": node, "n": " ", "l": " ", "r": " "}
        written = re.sub(r"\\(.)", lambda found: meanings.get(found[1], found[1]), written)
    return html.unescape(written) or node
