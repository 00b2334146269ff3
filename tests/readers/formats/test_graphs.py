"""DOT, GraphML and OBO, each against what its specification allows."""

import io

import networkx as nx
import obonet
import pytest

import posim_nb as ps
from posim_nb.orders.details import Retired
from posim_nb.readers import limits
from tests.readers.formats.cases import CASES, labels
from tests.readers.formats.test_cases import survives
from tests.readers.reading import links, notes, read, refusal

DOT = r"""// a -> comment
# 1 "preprocessed"
strict DiGraph "the shop" {
  graph [rankdir=LR]; size="6,6"
  top [label="The \"shop\"\nitself"]
  node [kind=leaf]
  top:s -> "ha" + "nd":port:n -> {saw drill} [color=red; label="x -> y"]
  /* top -> gone */
  subgraph cluster_paint { node [kind=paint]; gloss, matt; edge [style=invis]; gloss -> matt }
  top -> subgraph cluster_paint {}
  saw [label=<<b>Saws</b><br/>&amp; blades>] [kind=tool]
  saw -> -1.5 saw -> nodeX saw -> Säge
}
"""


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("a -> b -> c", "ab bc"),
        ("{a b} -> {c; d}", "ac ad bc bd"),
        ("a, b -> c, d", "ac ad bc bd"),
        ("a -> {b -> c}", "ab bc"),
        ("subgraph s {a} subgraph s {b} subgraph s {} -> c", "ac bc"),
        ('a:x -> "b":y:n; a -> b [dir=back]', "ab"),
        ("a->b{rank=same c d}b->c b->d", "ab bc bd"),
    ],
)
def test_dot_edges(body, expected):
    assert links(read(f"digraph{{{body}}}")) == set(map(tuple, expected.split()))


def test_dot_names_labels_and_defaults():
    order = read(DOT)
    assert order.down_set("hand") == {"saw", "drill", "-1.5", "nodeX", "Säge"}
    assert order.down_set("top") == set(order.items) - {"top"}
    assert labels(order)["top"] == 'The "shop" itself'
    assert labels(order)["saw"] == "Saws & blades"
    assert not order.down_set("gloss")
    assert "1 invisible edge" in notes(order)
    assert read(DOT, where={"kind": ["paint", "tool"]}).items == ("saw", "gloss", "matt")


def test_dot_nodes_that_are_only_numbered_go_by_their_labels():
    assert links(read("digraph { Node1 [label=Oak] Node2 [label=Elm] Node1 -> Node2 }")) == {
        ("Oak", "Elm")
    }


def test_dot_refusals():
    many = " ".join(f"n{i}" for i in range(1500))
    for text, cause in [
        ("graph { a -- b }", "undirected"),
        ("digraph { a -> b", "truncated"),
        ("digraph {\n a -> -> b }", "line 2"),
        ("digraph { a } digraph { b }", "2 graphs"),
        ("digraph {}", "empty"),
        ("digraph { a -> b -> a }", "cycle"),
        ("digraph " + "{" * 5000 + "}" * 5000, f"more than {limits.GRAPH_NESTING} levels"),
        ("digraph " + "{" * 500_000, f"more than {limits.GRAPH_NESTING} levels"),
        (f"digraph {{ {{{many}}} -> {{{many}}} }}", "past the limit"),
    ]:
        assert cause in refusal(text)


@pytest.mark.slow
def test_dot_mutations():
    assert survives(DOT.encode(), {}, 100)


def test_graphml_agrees_with_networkx():
    graph = nx.bfs_tree(nx.random_labeled_tree(60, seed=1), 0)
    graph = nx.relabel_nodes(graph, lambda n: f"<{n}> & é")
    nx.set_node_attributes(graph, {n: n.upper() for n in graph}, "name")
    order = read("\n".join(nx.generate_graphml(graph)))
    assert (links(order), labels(order)) == (set(graph.edges), dict(graph.nodes(data="name")))


def test_graphml_attributes_and_edges():
    assert ps.read(CASES / "specs/attributes.graphml", item="id").items == (
        "Tools",
        "Saws",
        "Adzes",
    )
    text = (CASES / "specs/directed-edges.graphml").read_text()
    assert "undirected" in refusal(text.replace(' directed="true"', "", 1))
    assert "several nodes" in refusal(text.replace('id="Drills"', 'id="Saws"'))
    assert "hyperedges" in refusal(text.replace("</graph>", "<hyperedge/></graph>"))


def test_graphml_from_yed():
    shape = "<y:Shape><y:NodeLabel>{}</y:NodeLabel></y:Shape>"
    node = '<node id="n{}"><data key="d">' + shape + "</data></node>"
    text = f"""<graphml xmlns:y="y:"><key id="d" for="node"/><graph edgedefault="directed">
        {node.format(0, "Oak")}{node.format(1, "Elm")}<edge source="n0" target="n1"/>
        </graph></graphml>"""
    assert links(read(text)) == {("Oak", "Elm")}


OBO = """format-version: 1.4
[Term]
id: Z:1
name: 2-{[oxy]methyl}cloth {source="x"} ! a comment
alt_id: Z:10
alt_id: Z:11
! a line of comment
[Term]
id: Z:2
name: Yahoo!
is_a: Z:10
relationship: part_of Z:3 {all_only="true"}
[Term]
id: Z:3
is_a: Z:1 ! {cardinality="0"}
intersection_of: part_of Z:2 {minCardinality="1"}
[Term]
id: Z:4
name: tricot
is_obsolete: true
replaced_by: Z:2 ! Yahoo!
consider: Z:3
[Term]
id: Z:11
name: stuff
is_obsolete: true
"""


def test_obo_values_and_qualifiers():
    order = read(OBO, relations=["is_a", "part_of"])
    assert links(order) == {("Z:1", "Z:2"), ("Z:2", "Z:3")}
    assert labels(order) == {"Z:1": "2-{[oxy]methyl}cloth", "Z:2": "Yahoo!", "Z:3": "Z:3"}


def test_obo_hands_on_what_was_withdrawn():
    assert read(OBO).details.permanent_ids
    assert read(OBO).details.retired == {
        "Z:4": Retired("tricot", "obsoleted", ("Z:2",)),
        "Z:10": Retired(None, "merged", ("Z:1",)),
        "Z:11": Retired("stuff", "merged", ("Z:1",)),
    }


@pytest.mark.slow
def test_a_published_ontology_agrees_with_obonet(shared):
    path = shared / "data/ontology/so-2024.obo"
    graph = obonet.read_obo(io.StringIO(path.read_text()))
    stated = nx.DiGraph((upper, lower) for lower, upper, kind in graph.edges if kind == "is_a")
    order = ps.read(path)
    assert set(order.items) == set(graph)
    assert links(order) == set(nx.transitive_reduction(stated).edges)
