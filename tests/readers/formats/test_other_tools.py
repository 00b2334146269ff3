"""Links, drawn trees, JSON and archives, as other programs write them."""

import hashlib
import io
import json
import random
import tarfile
import zipfile

import networkx as nx
import pytest

import posim_nb as ps
from posim_nb.readers import limits
from posim_nb.readers.one_order import open_source
from posim_nb.readers.request import Request
from posim_nb.readers.sources.origin import Origin
from tests.readers.reading import links, notes, read, refusal, tiers, workbook

TREE = {("a", "b"), ("b", "d"), ("a", "c")}


def random_dag(seed, extra):
    """One root, with names that say nothing of the depth."""
    chance = random.Random(seed)
    names = [f"k{number}" for number in chance.sample(range(1000), 40)]
    pairs = [(chance.randrange(at), at) for at in range(1, 40)]
    pairs += [sorted(chance.sample(range(40), 2)) for _ in range(extra)]
    chance.shuffle(pairs)
    return nx.DiGraph((names[upper], names[lower]) for upper, lower in pairs)


WRITERS = {
    "arrows": lambda g: "\n".join(f"{a} -> {b}" for a, b in g.edges),
    "weights": lambda g: "\n".join(f"{n}. {b} <- {a} 0.{n}" for n, (a, b) in enumerate(g.edges)),
    "adjacency list": lambda g: "\n".join(nx.generate_adjlist(g)),
    "colons": lambda g: "\n".join(f"{a}: {', '.join(g[a])}" for a in g if g[a]),
    "edge list": lambda g: "\n".join(nx.generate_edgelist(g)),
    "drawing": lambda g: "\n".join(nx.generate_network_text(g)),
    "drawing in ASCII": lambda g: "\n".join(nx.generate_network_text(g, ascii_only=True)),
    "adjacency JSON": lambda g: json.dumps(nx.adjacency_data(g)),
    "Cytoscape": lambda g: json.dumps(nx.cytoscape_data(g)),
}


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize(("seed", "extra"), [(0, 0), (1, 5), (2, 20)])
def test_a_graph_comes_back_as_it_was_written(writer, seed, extra):
    graph = random_dag(seed, extra)
    assert links(read(WRITERS[writer](graph))) == set(nx.transitive_reduction(graph).edges)


def test_a_long_adjacency_list():
    chance = random.Random(0)
    graph = nx.DiGraph((f"k{chance.randrange(at)}", f"k{at}") for at in range(1, 6000))
    lines = list(nx.generate_adjlist(graph, delimiter="\t"))
    chance.shuffle(lines)
    assert links(read("\n".join(lines))) == set(graph.edges)


@pytest.mark.parametrize(
    "text",
    [
        "a\n╠══ b\n║   ╚══ d\n╚══ c\n",
        "a\n├─┬ b\n│ └── d\n└── c\n",
        "a\n+--- b\n|    \\--- d\n\\--- c\n",
        "a\n|_ b\n|  |_ d\n|_ c\n",
        "[INFO] Building\n[INFO] a\n[INFO] +- b\n[INFO] |  \\- d\n[INFO] \\- c\n[INFO] DONE\n",
        "# Layout\n\nIt is so.\n\n```\na\n├── b\n│   └── d\n└── c\n```\n\nThe end.\n",
        "a\n-- b\n---- d\n-- c\n",
        "* a\n** b\n*** d\n** c\n",
        "A title\n\na\n b\n   d\n c\n",
        "# a\n## b\nd\n## c\n",
        "a -> b, c\nb -> d\n",
        "a → b → d\nc ← a\n",
        "a -> [b, c]\nb -> [d]\nc ->\n",
        "a -> b c\nb -> d\n",
        "a -> b, b -> d; a -> c\n",
        "a --0.5--> b\nb -[is]-> d\na -> c [weight=2]\n",
        "child -> parent\nb -> a\nd -> b\nc -> a\n",
        "a\n├── b    # the core\n│   └── d\n└── c\n",
        "a > b\nb > d\na > c\n",
        "v a\nv b\nv c\nv d\ne a b 3\ne b d 1\ne a c 2\n",
        'pdag { bb="0,0,1,1" a [exposure,pos="1,2"] a -> {b c}; d <- b; c -- d }',
        "Graph Nodes:\na,b,(c),d\n\nGraph Edges:\n1. a --> b dd\n2. d <-- b\n3. a --> c\n",
    ],
)
def test_ways_to_write_a_tree(text):
    order = read(text)
    assert (links(order), len(order)) == (TREE, 4)


def test_windows_lists_files_with_no_branch():
    text = "Folder PATH listing\nVolume 12-AB\nC:.\n│   x\n│\n├───b\n│       y\n└───c\n        z\n"
    assert links(read(text)) == {("C:.", "x"), ("C:.", "b"), ("C:.", "c"), ("b", "y"), ("c", "z")}


def test_what_only_looks_like_links():
    assert read("Step 1 -> Step 2\nStep 2 -> Step 3\n").items == ("Step 1", "Step 2", "Step 3")
    assert len(read("A\nA -> Other\nB\nB -> Other\n")) == 4
    assert len(read("a -> b\nb -> c\n", path=0, header=False)) == 4
    assert tiers(read("lab/oak-7b\nlab/elm-2b\nx/ash\n")) == "lab/oak-7b > lab/elm-2b > x/ash"
    assert len(read("route,score\nA -> B,3\nB -> C,5\n", score="score")) == 2
    assert read("Ann Lee Ray\nLee Chan\nRay Bo Smith\nTom Cat\n").kind == "total"
    assert read("Cats -> Wild Cats\nDogs -> Pugs\n").down_set("Cats") == {"Wild Cats"}
    assert "no arrows" in refusal("Oak\nElm\n", format="links")
    assert "line 2" in refusal("dag {\n a -> -> b }")


@pytest.mark.parametrize(
    "pointer", [lambda n: {"id": n}, lambda n: {"$ref": n}, lambda n: {"data": {"nodeId": n}}]
)
@pytest.mark.parametrize("keys", [["parents"], ["children"], ["parents", "children"]])
def test_records_that_point_to_each_other_by_small_objects(pointer, keys):
    graph = nx.DiGraph(sorted(TREE))
    ends = {"parents": graph.predecessors, "children": graph.successors}
    records = [{"id": n} | {key: list(map(pointer, ends[key](n))) for key in keys} for n in graph]
    if len(keys) == 2:
        records[0]["children"].pop()  # now only the child states that link
    assert links(read(json.dumps(records))) == TREE


@pytest.mark.parametrize(
    "document",
    [
        {"a": {"size": 3, "b": {"size": 2, "d": {"size": 1}}, "c": {"size": 1}}},
        {"version": 2, "tree": {"a": {"b": {"d": {"kind": "x"}}, "c": {"kind": "y"}}}},
        {"a": {"about": "x", "children": ["b", "c"]}, "b": {"about": "y", "children": ["d"]}},
    ],
)
def test_attributes_beside_the_children(document):
    assert links(read(json.dumps(document))) == TREE


def test_records_by_name_are_no_run():
    text = '{"Oak": {"height": 3, "age": 1}, "Elm": {"height": 2, "age": 4}}'
    assert tiers(read(text, score="age")) == "Elm > Oak"


@pytest.mark.parametrize(
    "text",
    [
        '"x","y"\n"Oak",1,4\n"Elm",2,3\n',
        '"x" "y"\n"Oak" 1 4\n"Elm" 2 3\n',
        "x\ty\nOak\t1\t4\nElm\t2\t3\n",
    ],
)
def test_the_header_of_r_is_one_cell_short(text):
    assert tiers(read(text, item=0, score="y")) == "Oak > Elm"


def test_decimal_commas_are_not_taken_for_the_header_of_r():
    assert "more cells" in refusal("name,score\nOak,1,5\nElm,2,5\n", header=0)


def test_a_comma_before_a_space_may_be_part_of_a_name():
    text = "top,low\n" + "".join(f"Home,{name}\n" for name in ["bed, bath", *"abcde"])
    order = read(text, levels=["top", "low"])
    assert "bed, bath" in order.items
    assert "row 2" in notes(order)
    with pytest.warns(ps.PosimWarning, match="comma too many in row 8"):
        read(f"{text}Home,Garden,\n", levels=["top", "low"])


def archive(kind, **files):
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(packed, "w") if kind == "zip" else tarfile.open(None, kind, packed) as made
    ):
        for name, data in files.items():
            if kind == "zip":
                made.writestr(name, data)
            else:
                (member := tarfile.TarInfo(name)).size = len(data)
                made.addfile(member, io.BytesIO(data))
    return packed.getvalue()


@pytest.mark.parametrize("kind", ["zip", "w", "w:gz"])
def test_sheet_picks_a_file_of_an_archive(kind):
    rows = [["name", "rank"], ["Ash", 1], ["Yew", 2]]
    files = {"README": b"Hello", "d/a.csv": b"name,rank\nOak,1\nElm,2\n"}
    data = archive(kind, **files, **{"b.xlsx": workbook(Men=rows, Women=rows[:1] + rows[:0:-1])})
    with pytest.raises(ps.InputError, match='3 files: "README", "d') as caught:
        read(data)
    assert tiers(read(data, **caught.value.offers[0])) == "Oak > Elm"
    assert tiers(read(data, sheet="a.csv")) == tiers(read(data, sheet=1)) == "Oak > Elm"
    assert 'sheet="b.xlsx/Women"' in refusal(data, sheet="b.xlsx")
    assert tiers(read(data, sheet="b.xlsx/Women")) == "Ash > Yew"
    assert 'Did you mean "b.xlsx"' in refusal(data, sheet="b.xls")
    assert tiers(read(archive(kind, only=files["d/a.csv"]))) == "Oak > Elm"


def test_the_digest_is_of_the_bytes_before_unpacking():
    data = archive("zip", only=b"name,rank\nOak,1\nElm,2\n")
    assert open_source(data, Origin(), Request()).sha256() == hashlib.sha256(data).hexdigest()
    assert Origin.of("/dev/fd/63").stem is None


def test_limits_hold_on_every_path(monkeypatch):
    wide = ",".join(["x"] * 25_000) + "\n"
    assert "25,000 columns" in refusal(wide * 3)
    assert "25,000 columns" in refusal(json.dumps([["x"] * 25_000] * 2))
    long = "name,rank\nOak,1\n" + "x" * 140_000 + ",2\n"
    assert "131,072 characters" in refusal(long)
    depth = limits.NESTING + 1
    keyed = "".join(f'{{"k{n}": {{"name": "n", "children": ' for n in range(depth))
    assert "nested more than" in refusal(keyed + "{}" + "}}" * depth)
    monkeypatch.setattr(limits, "CELLS", 20_000)
    assert "20,000 cells" in refusal("name,rank\n" + "Oak,1\n" * 20_000)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 100)
    assert "unpacks to more" in refusal(archive("w", a=b"x" * 80, b=b"x" * 80))


@pytest.mark.parametrize(
    "text",
    [
        "// a model\na --> b  # sure\nb --> d\na --> c // less so\n",
        "a ->> b\nb ->> d\na ->> c\n",
        "a —> b\nb –> d\na —> c\n",
        "a -> b : causes\nb -> d : may cause\na -> c\n",
        "a: b, c\nb: d\n",
        "library(dagitty)\ng <- dagitty('dag { a -> b -> d; a -> c }')\n",
        "a─┬─b───d\n  └─c\n",
    ],
)
def test_marks_and_remarks_around_links_are_no_part_of_the_names(text):
    assert links(read(text)) == TREE


PLAYERS = ["Di Ho", "Bo", "Ed Fox 2", "Ann Lee", "Cy van Dam"]


@pytest.mark.parametrize(
    ("head", "line"),
    [
        ("", "{place} {name}"),
        ("", "{place} {name} {value}"),
        ("", "{name} {value}"),
        ("Rank Name Points Games\n", "{place} {name} {value} 12"),
        ("The best players of the year\n", "{place} {name} {value}"),
    ],
)
def test_a_name_with_spaces_is_one_cell_between_its_numbers(head, line):
    rows = (line.format(place=k, name=x, value=9.5 - 1.25 * k) for k, x in enumerate(PLAYERS, 1))
    assert tiers(read(head + "\n".join(rows) + "\n")) == " > ".join(PLAYERS)


@pytest.mark.parametrize(
    "numbers", [(1, 2, 3, 4, 5), (2022, 2018, 2014, 2010, 2006), (7, 2, 9, 4, 5)]
)
def test_counts_years_and_unsorted_numbers_stay_in_their_names(numbers):
    names = [f"{name} {number}" for name, number in zip(PLAYERS, numbers, strict=True)]
    assert tiers(read("\n".join(names) + "\n")) == " > ".join(names)


def test_the_keys_of_json_ld_are_no_items():
    context = {"knows": {"@id": "http://example.org/knows", "@type": "@id"}}
    assert "JSON-LD, but it holds no records" in refusal(
        json.dumps({"@context": context, "a": "b"})
    )
    records = [{"name": "Oak", "position": 2}, {"name": "Elm", "position": 1}]
    assert tiers(read(json.dumps({"@context": [{"a": "b"}], "list": records}))) == "Elm > Oak"


def test_a_count_above_newick_trees_is_passed_over():
    assert len(ps.read_all(io.StringIO("2\n((A,B),(C,D));\n((A,C),(B,D));\n"))) == 2


def test_a_code_before_a_name_with_spaces_is_a_cell():
    text = "1 Tools\n1.1 Hand saws\n1.2 Adzes\n2 Garden things\n"
    assert links(read(text)) == {("1", "1.1"), ("1", "1.2")}


def test_a_long_list_of_numbered_children_is_no_table_of_values():
    text = "".join(f"{k},{2 * k},{2 * k + 1}\n" for k in range(1, 80))
    assert len(links(read(text))) == 158
