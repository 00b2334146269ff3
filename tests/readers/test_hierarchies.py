"""One small tree in every format, and the trouble that each format brings."""

import io
import json

import networkx as nx
import pandas as pd
import polars as pl
import pytest

import posim_nb as ps
from tests.readers.reading import links, notes, read, refusal, workbook

PATHS = [
    ("Life",),
    ("Life", "Birds"),
    ("Life", "Birds", "Owls, barn"),
    ("Life", "Birds", "Ducks"),
    ("Life", "Café cats"),
]
LINKS = {path[-2:] for path in PATHS[1:]}
GRAPH = nx.DiGraph(sorted(LINKS))
NUMBERED = nx.convert_node_labels_to_integers(GRAPH, label_attribute="label")
BIRDS = {"name": "Birds", "children": [{"name": "Owls, barn"}, {"name": "Ducks", "size": 3}]}
NESTED = {"name": "Life", "children": [BIRDS, {"name": "Café cats", "children": []}]}
PARENTS = 'name,parent\nLife,{}\nBirds,Life\n"Owls, barn",Birds\nDucks,Birds\nCafé cats,Life\n'
LEVELS = ["Level 1", "Level 2", "Level 3"]


def lines(mark, paths=PATHS):
    return "".join(mark.join(path) + "\n" for path in paths)


WAYS = {
    **{f"root's parent {mark!r}": PARENTS.format(mark) for mark in ("", "NULL", "-1", "Life")},
    "root with no row": PARENTS.replace("Life,{}\n", ""),
    "parents in another case": PARENTS.format("").replace(",Birds", ",BIRDS "),
    "source and target": pl.DataFrame(list(LINKS), ["source", "target"], orient="row").write_csv(),
    **{f"paths with {mark!r}": lines(mark) for mark in (" > ", " » ", "/", ".", "::", "\\")},
    "only the leaves' paths": lines(" > ", PATHS[2:]),
    "uneven spaces": lines(" > ").replace("Birds > Ducks", "Birds>Ducks"),
    "paths with ids": "# version 2\n"
    + "".join(f"{9 - i} - {' > '.join(p)}\n" for i, p in enumerate(PATHS)),
    "paths under a header": "Category\n" + lines(" > "),
    "paths in a column": pl.DataFrame(
        {"id": range(5), "where": lines(" > ").splitlines()}
    ).write_csv(),
    "levels": lines("\t", [LEVELS, *PATHS]),
    "levels out of order": lines(";", [LEVELS[::-1], *[(*p, "", "")[2::-1] for p in PATHS]]),
    "levels with dashes": lines(";", [LEVELS, *[(*path, "-", "-")[:3] for path in PATHS]]),
    "outline": lines(";", [LEVELS, *[[""] * (len(p) - 1) + [p[-1]] for p in PATHS]]),
    "merged cells": workbook(
        S=[LEVELS, [None, None, "Owls, barn"], [None, None, "Ducks"], [None, "Café cats"]],
        merge=[("A2:A4", "Life"), ("B2:B3", "Birds")],
    ),
    "nested": json.dumps(NESTED),
    "nested in a list": json.dumps([NESTED]),
    "nested in a wrapper": json.dumps({"version": 1, "tree": NESTED}),
    "nested keys": json.dumps({"Life": {"Birds": ["Owls, barn", "Ducks"], "Café cats": {}}}),
    "node-link": json.dumps(nx.node_link_data(GRAPH, edges="links")),
    "GraphML": "\n".join(nx.generate_graphml(GRAPH)),
    "GraphML with serial ids": "\n".join(nx.generate_graphml(NUMBERED)).encode("utf-16"),
    "GML": "\n".join(nx.generate_gml(GRAPH)).replace("&#233;", "é"),
}


@pytest.mark.parametrize("way", WAYS)
def test_every_format_gives_the_same_tree(way):
    order = read(WAYS[way])
    assert (links(order), len(order)) == (LINKS, 5)


def test_lists_in_a_frame_are_paths():
    for library in (pl, pd):
        frame = library.DataFrame({"steps": list(map(list, PATHS))})
        assert links(ps.read(frame, path="steps")) == LINKS


def test_rows_of_steps_with_no_header():
    assert links(read(lines(";"), levels=[0, 1, 2])) == LINKS


def test_ids_get_the_names_beside_them_as_labels():
    order = read("id,parent_id,name\n007,0,Life\n7,007,Birds\n8,7.0,Ducks\n")
    assert links(order) == {("007", "7"), ("7", "8")}
    assert list(order.details.labels) == ["Life", "Birds", "Ducks"]


def test_a_gap_in_pandas_parents_does_not_change_the_ids():
    frame = pd.DataFrame({"id": [1, 2, 3], "parent": [None, 1, 2]})
    assert links(ps.read(frame)) == {("1", "2"), ("2", "3")}


def test_what_was_assumed_about_parents_is_noted():
    assert '1 parent with no row: "Life"' in notes(read(WAYS["root with no row"]))
    assert "to itself" in notes(read(PARENTS.format("Life")))
    assert links(read("child,parent\n1,0\n2,0\n")) == {("0", "1"), ("0", "2")}
    assert links(read("id,parent\nNA,\nUS,NA\n")) == {("NA", "US")}
    with pytest.warns(ps.PosimWarning, match="Zeros may have been lost"):
        read("id,parent\n01,\n02,1\n")


@pytest.mark.parametrize("rows", ["z,x\nz,y\n", "z,x|y\n"])
def test_several_parents_make_a_dag(rows):
    order = read(f"id,parent\nx,\ny,\n{rows}")
    assert links(order) == {("x", "z"), ("y", "z")}


def test_parents_that_belong_to_another_column():
    table = "id,name,parent\n1,Life,\n2,Birds,Life\n3,Ducks,Birds\n"
    assert 'Pass item="name"' in refusal(table, item="id", parent="parent")
    assert links(read(table)) == {("Life", "Birds"), ("Birds", "Ducks")}


def test_a_cycle_is_shown_or_kept():
    table = "id,parent\nx,z\ny,x\nz,y\n"
    assert '"z" → "x" → "y" → "z"' in refusal(table)
    assert read(table, cycles="keep").kind == "preorder"


def test_a_deep_chain():
    order = read("id,parent\n" + "".join(f"n{i + 1},n{i}\n" for i in range(5000)))
    assert len(order.down_set("n0")) == 5000


def test_links_from_child_to_parent_get_a_hint():
    star = "\n".join(nx.generate_graphml(nx.DiGraph([(leaf, "root") for leaf in "xyz"])))
    with pytest.warns(ps.PosimWarning, match="reverse=True"):
        read(star)
    assert read(star, reverse=True).down_set("root") == set("xyz")


def test_levels_from_the_bottom_up_get_a_hint_and_are_never_assumed():
    table = "field,area\nOptics,Physics\nWaves,Physics\nHeat,Physics\nCells,Life\nGenes,Life\n"
    with pytest.warns(ps.PosimWarning, match=r'levels=\["area", "field"\]'):
        read(table, levels=["field", "area"])
    assert 'levels=["area", "field"]' in refusal(table)


def test_levels_with_a_gap():
    assert "A level is skipped in row 2" in notes(read("L1,L2,L3\nx,,z\nx,y,w\n"))
    assert '"y" (row 2) has nothing above it' in refusal("L1,L2\n,y\nx,z\n")


def test_a_slash_in_a_name_is_not_a_step():
    assert links(read("Media > TV/Film\nMedia > AC/DC\n")) == {
        ("Media", "TV/Film"),
        ("Media", "AC/DC"),
    }
    assert "path_separator=" in refusal("path\nx~y\nx~z\n", path="path")
    assert links(read("x~y\nx~z\n", path_separator="~")) == {("x", "y"), ("x", "z")}


def test_commas_in_every_path_are_no_separator():
    order = read("Food, Drink\nFood, Drink > Tea\nFood, Drink > Jam\n")
    assert order.down_set("Food, Drink") == {"Tea", "Jam"}


def test_nested_nodes_can_be_told_by_id():
    tree = {"id": 1, "name": "x", "children": [{"id": 2, "name": "y"}, {"id": 3, "name": "z"}]}
    order = read(json.dumps(tree), item="id")
    assert (links(order), order.label(1)) == ({("1", "2"), ("1", "3")}, "y")


def test_nested_siblings_with_one_name_are_not_merged_in_silence():
    tree = {"name": "x", "children": [{"name": "y"}, {"name": "y"}]}
    assert "Counted once 1 repeated path" in notes(read(json.dumps(tree)))
    assert 'the key "y" twice' in refusal('{"x": {"y": ["p"], "y": ["q"]}}')


OBO = """format-version: 1.2
import: other.obo

[Term]
id: T:1
name: whole
[Term]
id: T:2
name: kind\\, first
namespace: small
is_a: T:1 {source="x"} ! whole

is_a: T:4

[Term]
id: T:3
name: piece
namespace: small
alt_id: T:30
is_a: U:9
relationship: part_of T:2 ! kind

[Term]
id: T:4
is_obsolete: true

[Typedef]
id: part_of
is_a: overlaps
"""


def test_obo():
    order = read(OBO)
    assert links(order) == {("T:1", "T:2"), ("U:9", "T:3")}
    assert [order.label(i) for i in range(4)] == ["whole", "kind, first", "piece", "U:9"]
    for said in ("1 obsolete term", "1 link to obsolete", "not define", 'imports: "other.obo"'):
        assert said in notes(order)


def test_obo_relations_and_tags():
    assert read(OBO, relations=["is_a", "part_of"]).down_set("T:1") == {"T:2", "T:3"}
    assert links(read(OBO, relations="part_of")) == {("T:2", "T:3")}
    assert 'Did you mean "part_of"' in refusal(OBO, relations=["partof"])
    assert read(OBO, where={"namespace": "small"}).items == ("T:2", "T:3")
    assert read(OBO, aliases="alt_id").details.aliases[2] == ("T:30",)


GML = 'graph [\nnode [ id 0 label "x" ]\nnode [ id 1 label "y" ]\nedge [ source 0 target 1 ]\n]\n'


@pytest.mark.parametrize("text", ["directed 1\n" + GML, GML + "directed 1\n"])
def test_gml_directed_outside_the_graph(text):
    order = read(text.replace("edge [", "edge [ source 0 target 1 ]\nedge ["))
    assert links(order) == {("x", "y")}
    assert "outside the graph block" in notes(order)


def test_undirected_graphs_are_refused():
    graph = GRAPH.to_undirected()
    as_json = json.dumps(nx.node_link_data(graph, edges="links"))
    for text in (GML, "\n".join(nx.generate_graphml(graph)), as_json):
        assert "undirected" in refusal(text)


def test_nodes_that_share_a_label_keep_their_numbers():
    with pytest.warns(ps.PosimWarning, match="node numbers"):
        assert read("directed 1\n" + GML.replace('"y"', '"x"')).items == ("0", "1")


def test_graphml_with_entities_or_two_graphs_is_refused():
    text = WAYS["GraphML"]
    assert "entities" in refusal('<!DOCTYPE graphml [<!ENTITY x "y">]>' + text)
    second = '<graph edgedefault="directed"><node id="other"/></graph></graphml>'
    assert "several graphs" in refusal(text.replace("</graphml>", second))


def test_options_for_tables_are_not_ignored_on_a_graph():
    with pytest.raises(ps.InputError, match="rank= does not apply"):
        ps.read(io.StringIO(OBO), rank="name")


@pytest.mark.parametrize("root", ["", " ", None])
@pytest.mark.parametrize("oak", ["Red oak", " Red  oak\u200b"])
def test_parents_are_cleaned_as_their_items_are(root, oak):
    frame = pl.DataFrame({"id": ["Trees", "Red oak", "Acorn"], "parent": [root, "Trees", oak]})
    for options in ({}, {"item": "id", "parent": "parent"}):
        order = ps.read(frame, **options)
        assert links(order) == {("Trees", "Red oak"), ("Red oak", "Acorn")}
        assert "Matched" not in notes(order)
