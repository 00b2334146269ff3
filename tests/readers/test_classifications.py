"""Hierarchies in tables and path lists: our own cases, and the layouts that publishers use."""

import csv
import io
import json
import random

import polars as pl
import pytest

import posim_nb as ps
from tests.readers.reading import case, links, notes, read, refusal, sizes


def ours(name, **options):
    return ps.read(case(f"hierarchies/{name}"), **options)


def labels(order):
    return dict(zip(order.items, order.labels(), strict=True))


def as_csv(*rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


@pytest.mark.parametrize(
    ("name", "expected", "link"),
    [
        ("prefixed-paths.txt", (7, 5), ("Tools", "Saws")),
        ("old-parent.csv", (7, 10), ("k3", "k6")),
        ("obsolete.csv", (3, 3), ("k2", "k3")),
        ("codes.csv", (8, 8), ("20-21", "211")),
        ("stairs.csv", (8, 9), ("B", "05")),
        ("staff.csv", (6, 8), ("3", "6")),
        ("tree-numbers.txt", (9, 7), ("V01.200", "V01.200.410")),
    ],
)
def test_cases(name, expected, link):
    order = ours(name)
    assert sizes(order) == expected
    assert link in links(order)


def test_names_beside_codes_are_labels():
    assert labels(ours("stairs.csv"))["01.1"] == "Orchards"
    assert labels(ours("tree-numbers.txt"))["V01"] == "Vessels"


def test_obsolete_rows_are_named_and_can_be_kept():
    assert "Left out 2 rows flagged obsolete" in notes(ours("obsolete.csv"))
    assert "k4" in ours("obsolete.csv", where={"Obsolete": ["FALSE", "TRUE"]})


def test_dotted_codes_do_not_move():
    changes = ps.compare(ours("dotted-a.csv"), ours("dotted-b.csv")).changes()
    assert sorted(changes["item"]) == ["P.3", "T.3"]
    assert "moved" not in changes["change"]


def test_dotted_names_stay_paths():
    order = read("id\nflare\nflare.analytics\nflare.analytics.graph\nflare.data\n")
    assert ("analytics", "graph") in links(order)


def test_a_dag_written_out_as_a_tree():
    assert 'namesakes="same"' in notes(ours("two-parents-a.txt"))
    a, b = (ours(f"two-parents-{side}.txt", namesakes="same") for side in "ab")
    assert len(a) == len(b) == 9
    assert ps.compare(a, b).changes().select("item", "change").rows() == [("Brushes", "moved")]


@pytest.mark.parametrize("side", "ab")
def test_lineages(side):
    with pytest.raises(ps.InputError, match=r'which:\n.* item="Feature ID", path="Taxon"'):
        ours(f"lineage-{side}.tsv")
    order = ours(f"lineage-{side}.tsv", item="Feature ID", path="Taxon")
    assert sizes(order) == (13, 26)
    assert "g__" not in order


@pytest.mark.parametrize("form", ["{} - ", "k/{} : ", "c{}: ", "id{} ", "urn:x:{} = "])
def test_an_id_before_each_path_is_set_apart(form):
    paths = ["Pets", "Pets > Birds", "Pets > Cats", "Toys", "Toys > Kites"]
    text = "".join(f"{form.format(7 * at)}{path}\n" for at, path in enumerate(paths))
    assert links(read(text)) == {("Pets", "Birds"), ("Pets", "Cats"), ("Toys", "Kites")}


def test_padding_is_no_item():
    assert set(ps.Order.from_paths([("a", "b", ""), ("a", "c", "d")]).items) == set("abcd")


def test_a_parent_in_full_width_digits():
    order = read("id,name,parent\n1,Oak,\n12,Elm,１\n3,Ash,１２\n")
    assert links(order) == {("1", "12"), ("12", "3")}
    assert '"１" to "1"' in notes(order)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["naics", "nace", "shopify", "uat", "gtdb"])
def test_published_sizes(shared, kind):
    listed = json.loads((shared / "reference" / "hierarchies.json").read_text())
    files = [each for each in listed if each["file"].startswith(kind)]
    assert files
    for each in files:
        order = ps.read(shared / "hierarchies" / each["file"], **each.get("options", {}))
        assert sizes(order) == (each["items"], each["relations"])


# Conventions of codes. Each code is followed by its parent, if it has one.

CODES = {
    "ranges": "A00-B99 A00-A09<A00-B99 A00<A00-A09 A00.1<A00 A01<A00-A09 B10<A00-B99",
    "chapters": "I A00-A09<I A00<A00-A09 A01<A00-A09 II I00-I09<II I00<I00-I09 I01<I00-I09",
    "sections": "A 01<A 011<01 012<01 B 05<B 051<05",
    "counting past nine": "1 1.1<1 1.2<1 1.10<1 1.11<1 2 2.1<2 11 11.1<11",
    "headings with .0": "1.0 1.1<1.0 1.1.1<1.1 1.2<1.0 2.0 2.1<2.0",
    "a first child with .0": "A00 A00.0<A00 A00.1<A00 A01 A01.0<A01",
    "wildcards": "05-XX 05-01<05-XX 05Axx<05-XX 05A10<05Axx 05Xxx<05-XX 05X10<05Xxx",
    "zeros": "1000 1100<1000 1110<1100 1120<1100 1200<1000 2000 2100<2000 2110<2100",
    "check digits": "3000-1 3100-7<3000-1 3110-4<3100-7 3111-2<3110-4 3200-9<3000-1",
    "quotes": "'300' '310'<'300' '311'<'310' '320'<'300' '700' 710<'700'",
}


@pytest.mark.parametrize("convention", CODES)
def test_conventions_of_codes(convention):
    rows = [entry.split("<") for entry in CODES[convention].split()]
    table = as_csv(["code", "title"], *([row[0], f"Kind {at}"] for at, row in enumerate(rows)))
    assert links(read(table)) == {(row[1], row[0]) for row in rows if row[1:]}


def test_a_column_of_chapters_is_not_the_parents_of_deeper_codes():
    rows = [entry.split("<") for entry in CODES["chapters"].split()]
    table = as_csv(["chapter", "code"], *(["I" * (1 + at // 4), rows[at][0]] for at in range(8)))
    assert ("A00-A09", "A01") in links(read(table))


def test_a_first_code_with_no_children_is_no_header():
    assert "A00" in read("A00,Ash\nA01,Elm\nA010,Oak\nA011,Yew\nA02,Fir\nA020,Box\nA021,Bay\n")


def test_codes_that_begin_no_other_are_refused():
    assert "no code in" in refusal("code,title\n0113,Oak\n2457,Elm\n3981,Ash\n", code="code")


# One tree of four levels, in each layout. A node is the tuple of its places from the top.

_random = random.Random(1)
LEAVES = [
    (a, b, c, d)
    for a in (1, 2, 3)
    for b in (1, 2)
    for c in range(1, _random.randint(3, 4))
    for d in range(1, _random.randint(2, 5))
]
NODES = sorted({leaf[:depth] for leaf in LEAVES for depth in (1, 2, 3, 4)})
LEVELS = ["Segment", "Family", "Class", "Brick"]
NAME = {node: "".join(_random.sample("bcdfghjklmnpqrs", 7)).title() for node in NODES}
ID = dict(zip(NODES, map(str, _random.sample(range(10**6, 10**7), len(NODES))), strict=True))
CODE = {node: "".join(str(9 + place) for place in node) for node in NODES}
PADDED = {node: code.ljust(8, "0") for node, code in CODE.items()}


def above(node):
    return [node[:depth] for depth in range(1, len(node) + 1)]


def wide(*kinds, merged=False):
    def cell(kind, node, leaf):
        return "" if merged and set(leaf[len(node) :]) - {1} else kind[node]

    header = [f"{level}{end}" for level in LEVELS for end in ("", " name")[: len(kinds)]]
    return [header, *([cell(k, n, x) for n in above(x) for k in kinds] for x in LEAVES)]


def long(header, row):
    return [header, *map(row, NODES)]


LAYOUTS = {
    "names": (wide(NAME), NAME),
    "merged names": (wide(NAME, merged=True), NAME),
    "short branches": (long(LEVELS, lambda n: [*map(NAME.get, above(n)), "", "", ""][:4]), NAME),
    "codes and names": (wide(CODE, NAME), CODE),
    "merged codes and names": (wide(CODE, NAME, merged=True), CODE),
    "padded codes and names": (wide(PADDED, NAME), PADDED),
    "ids and names": (wide(ID, NAME), ID),
    "padded codes": (long(["UN", "Title"], lambda n: [PADDED[n], NAME[n]]), PADDED),
    "depths": (long(["Level", "Part", "Qty"], lambda n: [len(n), NAME[n], n[-1]]), NAME),
    "paths of ids": (
        long(["id", "name", "at"], lambda n: [ID[n], NAME[n], "/".join(map(ID.get, above(n)))]),
        ID,
    ),
    "parents in another language": (
        long(["Nr", "Bezeichnung", "Ober"], lambda n: [ID[n], NAME[n], ID.get(n[:-1], 0)]),
        ID,
    ),
    "slanted staircase": (
        long([*LEVELS, ""], lambda n: [*[""] * (len(n) - 1), CODE[n], NAME[n], "", "", ""][:5]),
        CODE,
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_tree_and_its_names(layout):
    rows, item = LAYOUTS[layout]
    order = read(as_csv(*rows))
    assert links(order) == {(item[node[:-1]], item[node]) for node in NODES if node[1:]}
    assert labels(order) == {item[node]: NAME[node] for node in NODES}


def test_sections_beside_levels_of_codes():
    rows = (["ABC"[x[0] - 1], *(CODE[node] for node in above(x)[1:])] for x in LEAVES)
    assert ("C", "1210") in links(read(as_csv(LEVELS, *rows)))


def test_specimens_hang_below_levels_that_end_early():
    rows = [
        [f"s{at}", *(NAME[node] if len(node) <= 2 + at % 3 else "NA" for node in above(leaf))]
        for at, leaf in enumerate(LEAVES * 2)
    ]
    found = links(read(as_csv(["id", *LEVELS], *rows)))
    assert {(NAME[1, 1], "s0"), (NAME[LEAVES[2]], "s2")} <= found


def test_a_row_with_no_upper_levels_is_not_filled_where_the_others_are_written_out():
    rows = [*wide(NAME), ["", "", "", "Stray"]]
    order = read(as_csv(*rows), levels=LEVELS)
    assert not any("Stray" in link for link in links(order))
    assert "A level is skipped" in notes(order)


def test_a_row_with_no_depth_is_refused():
    rows = [*LAYOUTS["depths"][0], ["", "Stray", 1]]
    assert '"Stray"' in refusal(as_csv(*rows))


def test_given_and_family_names_make_one_label():
    staff = "id,last_name,first_name,boss\n1,Voss,Ida,\n2,Lind,Bo,1\n3,Marr,Bo,1\n"
    assert labels(read(staff)) == {"1": "Ida Voss", "2": "Bo Lind", "3": "Bo Marr"}


@pytest.mark.slow
def test_random_tables_are_no_hierarchies():
    for seed in range(20):
        draw = random.Random(seed)
        rows = [
            [
                name,
                draw.choice(LEVELS),
                draw.choice("xyz") * 3,
                draw.randint(1, 4),
                draw.randint(0, 9),
            ]
            for name in list(NAME.values())[: 8 + 3 * seed]
        ]
        assert "Say which" in refusal(as_csv(["name", "kind", "colour", "stars", "kids"], *rows))


# The last look.


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ([("a", None), ("b", None)], "None of the 2 items lies under another"),
        ([(x, None) for x in "abcdef"] + [("g", "a")], "5 of the 7 items have neither"),
        ([(f"c{n}", f"p{n}") for n in range(12)], "12 of the 24 items are roots"),
        ([("a", "digraph G {"), ("b", "a")], "the file's own syntax"),
    ],
)
def test_an_unlikely_hierarchy_warns(rows, said):
    frame = pl.DataFrame(rows, schema={"id": pl.String, "parent": pl.String}, orient="row")
    with pytest.warns(ps.PosimWarning, match=said):
        ps.read(frame, item="id", parent="parent")


def test_an_item_with_no_name_is_refused():
    assert "no name" in refusal('{"Pets": {" ": ["Owl"], "Cats": ["Manx"]}}')


# What was read, as a table.

ODD = ["0", "-1", "7", "7.0", "007", "NA", "null", "-", "a|b", "a", "b", "A", "a, b", "１", "1"]
ODD += ["a > b", "x;y", "Total", "obsolete", "=1+1", "N/A", "item", "1.23E+11"]


@pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
@pytest.mark.parametrize("most_parents", [1, 3])
def test_a_hierarchys_frame_reads_back(most_parents):
    for seed in range(25):
        draw = random.Random(seed)
        names = draw.sample(ODD, draw.randint(2, len(ODD)))
        edges = {
            (draw.choice(names[:at]), names[at])
            for at in range(1, len(names))
            for _ in range(draw.randint(at == 1, most_parents))
        }
        order = ps.Order.from_edges(sorted(edges), items=names)
        again = ps.read(order.to_frame())
        assert (set(again.items), links(again)) == (set(order.items), links(order))


@pytest.mark.parametrize("name", ["stairs.csv", "staff.csv", "two-parents-a.txt", "codes.csv"])
def test_labels_of_a_hierarchy_read_back(name):
    frame = ours(name).to_frame()
    assert ps.read(frame).to_frame().equals(frame)
