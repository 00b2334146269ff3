"""GraphML.

It is read from the XML tree, since networkx refuses edges that overrule the graph's default
direction and keys with no name, and leaves out a key's default value.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from posim_nb.errors import InputError
from posim_nb.messages import some
from posim_nb.readers.content.parts import Content
from posim_nb.readers.formats import xml
from posim_nb.readers.formats.faults import damaged, undirected
from posim_nb.readers.formats.graphs.network import (
    Attributes,
    boxed,
    check_attributes,
    network,
)
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source


def is_graphml(source: Source) -> bool:
    return xml.root_name(source.head) == "graphml"


def parse_graphml(source: Source, request: Request) -> Content:
    root = _tree(source.data)
    graphs = root.findall("graph")
    nested = [node for node in root.iter("node") if node.find("graph") is not None]
    # A group in yEd is a box that is drawn around nodes of the one graph.
    if len(graphs) > 1 or any("yfiles.foldertype" not in node.attrib for node in nested):
        raise InputError(
            "The file holds several graphs, or graphs inside nodes. Export one flat graph."
        )
    if next(root.iter("hyperedge"), None) is not None:
        raise InputError("The graph has hyperedges, which have no upper end. Export plain edges.")
    nodes = Counter(node.get("id") for node in root.iter("node"))
    links = [link for graph in root.iter("graph") for link in _links(graph)]
    ids = dict.fromkeys([*nodes, *(end for link in links for end in link)])
    if None in ids:
        raise damaged("GraphML", "a node has no id, or an edge has no source or target")
    if repeated := [node for node, times in nodes.items() if times > 1]:
        raise damaged("GraphML", f"several nodes have the id {some(repeated)}")
    members = (node.get("id", "") for group in nested for node in group.findall("graph/node"))
    return Content([network(ids, links, _attributes(root, ids), *boxed(members))])


def _tree(data: bytes) -> Element:
    """Return the root element, with GraphML's namespace taken off the tags."""
    document = xml.Document(data, "GraphML")
    if document.entities:
        raise InputError(
            "The file declares XML entities, which GraphML does not need and which are never "
            "expanded. Export it again without its DOCTYPE."
        )
    try:
        root = ElementTree.fromstring(document.body)
    except ElementTree.ParseError as error:
        raise damaged("GraphML", error) from None
    namespace = root.tag.removesuffix("graphml")
    for element in root.iter():
        element.tag = element.tag.removeprefix(namespace)
    return root


def _links(graph: Element) -> list[tuple[str | None, str | None]]:
    default = "true" if graph.get("edgedefault") == "directed" else "false"
    edges = graph.findall("edge")
    if any(edge.get("directed", default) not in ("true", "1") for edge in edges):
        raise undirected('set edgedefault="directed", and let no edge overrule it')
    return [(edge.get("source"), edge.get("target")) for edge in edges]


def _attributes(root: Element, ids: Collection[str | None]) -> Attributes:
    """Return the nodes' data by attribute name, with the keys' defaults and yEd's labels."""
    keys = [key for key in root.findall("key") if key.get("for", "all") in ("node", "all")]
    names = {key.get("id"): key.get("attr.name") or key.get("id", "") for key in keys}
    attributes: dict[str, dict[str | None, str]] = defaultdict(dict)
    for node in root.iter("node"):
        for data in node.findall("data"):
            if len(data):  # yEd's drawing of the node
                if label := data.findtext(".//{*}NodeLabel"):
                    attributes["label"].setdefault(node.get("id"), label)
            elif data.text:
                name = names.get(data.get("key"), data.get("key", ""))
                attributes[name][node.get("id")] = data.text
    check_attributes(len(ids), len(keys))
    for key in keys:
        if default := key.findtext("default", "").strip():
            name = names[key.get("id")]
            attributes[name] = dict.fromkeys(ids, default) | attributes[name]
    return attributes
