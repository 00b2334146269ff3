"""Graphviz's DOT. An edge runs from upper to lower, as `dot` lays it out."""

from __future__ import annotations

import html
import re

from posim_nb.errors import InputError
from posim_nb.messages import count, loss, note, some
from posim_nb.readers import limits
from posim_nb.readers.content.parts import Content, Network
from posim_nb.readers.formats.common.faults import undirected
from posim_nb.readers.formats.common.graphs import network
from posim_nb.readers.formats.format import Format

_GAP = r"(?:\s++|//.*+|#.*+|/\*(?s:.*?)\*/)*+"
_OPENING = re.compile(
    rf'{_GAP}(?:strict\s++)?(?:di)?graph\b{_GAP}(?:"(?:[^"\\]|\\.)*+"|[\w.-]++)?{_GAP}\{{',
    re.IGNORECASE,
)


def parse_dot(text: str) -> Network:
    from posim_nb.readers.formats.graphviz.drawing import Drawing
    from posim_nb.readers.formats.graphviz.grammar import graphs

    graph, *others = graphs(text)
    if others:
        raise InputError(f"The file holds {len(others) + 1:,} graphs. Save one to a file.")
    if not graph.is_directed:
        raise undirected('write "digraph" for "graph", and -> for --')
    drawing = Drawing(limits.most_growth(len(text)))
    drawing.draw(graph.body, {}, "")
    if written := drawing.attributes.get("label"):
        drawing.attributes["label"] = {n: _label(written.get(n, ""), n) for n in drawing.nodes}
    drawing.attributes.pop("id", None)  # it names the node's element in an SVG file
    found = network(drawing.nodes, drawing.links, drawing.attributes)
    if drawing.invisible:
        edges = count(drawing.invisible, "invisible edge")
        found.notes.append(loss(f"Left out {edges}: those only steer the layout."))
    if clusters := [name for name in drawing.subgraphs if name.startswith("cluster")]:
        found.notes.append(note(f"Read only the edges. Clusters are no items: {some(clusters)}."))
    return found


def _label(written: str, node: str) -> str:
    r"""A label as it is drawn, on one line.

    >>> _label(r"\N:\nhand &amp; power", "Saws"), _label("", "Saws")
    ('Saws: hand & power', 'Saws')
    """
    if "\\" in written:
        meanings = {"N": node, "n": " ", "l": " ", "r": " "}
        written = re.sub(r"\\(.)", lambda found: meanings.get(found[1], found[1]), written)
    return html.unescape(written) or node


FORMAT = Format(
    "dot",
    lambda source: _OPENING.match(source.head),
    lambda source, _: Content([parse_dot(source.text)]),
    extensions=("gv",),
)
