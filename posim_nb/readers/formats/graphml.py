"""GraphML."""

from __future__ import annotations

import io
import re
import warnings

from posim_nb.errors import InputError
from posim_nb.readers.content.parts import Content, Network
from posim_nb.readers.formats.format import Format
from posim_nb.readers.formats.graphs import MALFORMED, damaged, from_graph
from posim_nb.readers.sources.source import Source


def parse_graphml(text: str) -> Network:
    import networkx as nx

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
    except (nx.NetworkXError, *MALFORMED) as error:
        raise damaged("GraphML", error) from None
    if len(set(re.findall(r"""<(?:\w+:)?node\s[^>]*?\bid=["']([^"']*)""", text))) > len(graph):
        raise InputError(
            "The file holds several graphs, or graphs inside nodes. Export one flat graph."
        )
    return from_graph(graph, 'If each edge runs from upper to lower, set edgedefault="directed".')


def _recognises(source: Source) -> object:
    is_xml = re.match(r"<(\?xml|!--|!doctype|graphml)", source.head, re.IGNORECASE)
    return is_xml and re.search(r"<(\w+:)?graphml", source.head)


FORMAT = Format("graphml", _recognises, lambda source, _: Content([parse_graphml(source.text)]))
