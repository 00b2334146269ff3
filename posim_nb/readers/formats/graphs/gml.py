"""GML, the Graph Modelling Language."""

from __future__ import annotations

import re

from posim_nb.errors import InputError
from posim_nb.messages import Option, note
from posim_nb.readers.content.parts import Content
from posim_nb.readers.formats.faults import damaged, undirected
from posim_nb.readers.formats.graphs.network import boxed, from_nodes
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

# What networkx lets through from a file that is not as it expects.
_MALFORMED = (ValueError, LookupError, TypeError, AttributeError)
_OPENING = re.compile(r"^[ \t]*graph\s*\[", re.MULTILINE)
_NOT_FINITE = re.compile(r'("[^"]*+")|(\b[A-Za-z]\w*+)[ \t]++[-+]?(?i:nan|inf(?:inity)?)\b')


def is_gml(source: Source) -> bool:
    return bool(_OPENING.search(source.head[:2000]))


def parse_gml(source: Source, request: Request) -> Content:
    text = source.text
    opening = _OPENING.search(text) or re.search(r"\bgraph\s*\[", text)
    if opening is None:
        said = 'The file has no "graph [" block, so it is not GML. Check '
        raise InputError(said, Option("format"), ".")
    head, body = text[: opening.end()], text[opening.end() :]
    # Without "multigraph 1" the parser refuses a repeated edge, which changes no order.
    head += "" if re.search(r"\bmultigraph\s+\d", body) else " multigraph 1 "
    flag = r"^[ \t]*directed\s+1[ \t]*$"
    is_outside = re.search(flag, head + "\n" + body[body.rfind("]") :], re.MULTILINE)
    inside = re.search(r"\bdirected\s+\d", body[: body.rfind("]")])
    notes = []
    if is_outside and not inside:
        head += " directed 1 "
        said = '"directed 1" stands outside the graph block. The graph was read as directed.'
        notes.append(note(said))
    import networkx as nx

    try:
        # igraph writes NaN and Inf, which networkx knows only in capitals.
        spelt = _NOT_FINITE.sub(lambda found: found[1] or f"{found[2]} NAN", head + body)
        escaped = spelt.encode("ascii", "xmlcharrefreplace").decode()
        graph = nx.parse_gml(escaped, label=None)
    except RecursionError:
        raise InputError("The file's blocks are nested too deeply. Export it flat.") from None
    except (nx.NetworkXError, *_MALFORMED) as error:
        raise damaged("GML", error) from None
    if not graph.is_directed():
        raise undirected('add "directed 1" to it')
    members = (str(node) for node, group in graph.nodes(data="gid") if group is not None)
    return Content([from_nodes(graph.nodes, list(graph.edges()), *notes, *boxed(members))])
