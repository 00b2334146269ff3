"""Small files that use what their format allows, with the order that each one means."""

import io
import re

import pytest

import posim_nb as ps
from tests.readers.formats.cases import CASES, sizes
from tests.readers.formats.test_cases import survives
from tests.readers.reading import links, notes, read, refusal, tiers

SPECS = CASES / "specs"
CAUSES = "rain>mud hose>mud mud>slip ice>slip slip>bruise ice>chill"
LIFE = "Life>Animals Animals>Birds Birds>Owls Animals>Cats Life>Plants Plants>Trees Trees>Oaks"
LINKS = [
    ("arrows-a.txt", {}, CAUSES),
    ("dagitty-a.txt", {}, CAUSES),
    ("tetrad-a.txt", {}, CAUSES),
    ("clean.yaml", {}, f"{LIFE} Plants>Ferns"),
    ("comment-line.json", {}, f"{LIFE} Plants>Ferns"),
    ("set.yaml", {}, "Trees>Oak Trees>Elm Herbs>Mint"),
    ("nav.yaml", {}, "Guide>Start Guide>End"),
    ("nullkey.yaml", {}, "Hypotheses>Null Null>Point Hypotheses>Alternative Alternative>Sided"),
    ("tree-round.txt", {}, "Shop>Tools Tools>Saw Tools>Sawhorse Shop>Garden Garden>Rake"),
    ("tree-networkx.txt", {}, "Tools>Saws Saws>Fret Tools>Adzes"),
    ("tree-datatree.txt", {}, "Shop>Tools Tools>Saw Shop>Garden"),
    ("adjacency.json", {}, "Tools>Saws Saws>Fret Tools>Adzes"),
    ("obograph.json", {}, "ZZ:1>ZZ:2 ZZ:2>ZZ:3 ZZ:1>ZZ:4 ZZ:1>ZZ:5"),
    ("equiv.ttl", {}, "Tool>Saw Tool>Serra Saw>Fret Serra>Fret"),
    ("union.ttl", {}, "Tool>Saw Tool>Adze Saw>Fret"),
    ("equivrev.ttl", {}, "Tool>Saw Sharp>Saw Saw>Fret"),
    ("card.ttl", {"relations": ["is_a", "part_of"]}, "Part>Blade Part>Grip Saw>Grip Saw>Blade"),
    ("bnodec.ttl", {}, "a>b a>c a>d"),
    ("list.jsonld", {}, "a>b a>c c>d"),
    ("strlink.jsonld", {}, "a>b a>c c>d"),
    ("equiv.obo", {}, "Z:1>Z:2 Z:1>Z:3 Z:2>Z:4 Z:3>Z:4"),
    ("macro.obo", {}, "Z:1>Z:2 Z:2>Y:1"),
    ("haspart.obo", {"relations": ["is_a", "has_part"]}, "Z:1>Z:2 Z:2>Z:3"),
    ("haspart.obo", {"relations": ["has_part"], "reverse": True}, "Z:2>Z:3"),
    ("rankdir.dot", {"reverse": True, "item": "label"}, "Tool>Saw Saw>Fret"),
    ("same.dot", {}, "Hub>East Hub>West"),
    ("reopen.dot", {}, "Tools>Saws Tools>Adzes"),
    ("nan.gml", {}, "Tools>Saws Tools>Adzes"),
]


def both_ways(name, reader=ps.read, **options):
    """By its path, and by its content alone."""
    path = SPECS / name
    return [reader(source, **options) for source in (path, io.BytesIO(path.read_bytes()))]


@pytest.mark.parametrize(("name", "options", "expected"), LINKS, ids=[row[0] for row in LINKS])
def test_links(name, options, expected):
    for order in both_ways(name, **options):
        found = {">".join(end.rpartition("/")[2] for end in link) for link in links(order)}
        assert found == set(expected.split())


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("list.yaml", {}, "Café > Zürich > Oslo > Köln"),
        ("inf.yaml", {"score": "value"}, "Elm > Oak > Ash > Fir"),
        ("inf.run", {}, "dA > dB > dC"),
        ("comment.run", {}, "dA > dB > dC"),
    ],
)
def test_rankings(name, options, expected):
    assert list(map(tiers, both_ways(name, **options))) == [expected] * 2


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("run.json", {"q1": "dA > dB > dC", "q2": "dB > dD > dA"}),
        (
            "commented.qrels",
            {"301": "AB-11 > AB-12 > AB-13 = AB-14", "302": "CD-21 > CD-22 > CD-23 = CD-24"},
        ),
    ],
)
def test_an_order_for_each_query(name, expected):
    for orders in both_ways(name, ps.read_all):
        assert {query: tiers(order) for query, order in orders.items()} == expected


def test_names_with_odd_characters():
    merges = {("Ops", "<<"), ("<<", "shl"), ("Ops", ">>"), (">>", "shr")}
    assert links(ps.read(SPECS / "qmerge.yaml")) == merges
    assert ps.read(SPECS / "record.dot").down_set("Tools 3") == {"Saws + cut()", "Adzes"}


@pytest.mark.parametrize(
    ("name", "expected"),
    [("ledger-a.json", (9, 11)), ("arrows-b.txt", (7, 8)), ("listing-a.txt", (11, 8))],
)
def test_sizes(name, expected):
    assert list(map(sizes, both_ways(name))) == [expected] * 2


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("twin-siblings.json", {}, "Joined siblings.*Shop > Other"),
        ("rankdir.dot", {}, "rankdir=BT.*reverse=True"),
        ("haspart.obo", {"relations": ["has_part"]}, "the part is put on top"),
        ("edit-c.obo", {}, 'does not define: "ZZ:9"'),
    ],
)
def test_warnings(name, options, words):
    with pytest.warns(ps.PosimWarning, match=words):
        ps.read(SPECS / name, **options)


def test_obo_graphs_compare_as_their_obo_file():
    graphs, obo = ps.read(SPECS / "obograph.json"), ps.read(SPECS / "edit-a.obo")
    assert (graphs.items, list(graphs.labels())) == (obo.items, list(obo.labels()))


def test_an_obo_file_keeps_checksums_of_what_is_not_ordered():
    a, b, c = (ps.read(SPECS / f"edit-{x}.obo").details.uncompared for x in "aba")
    assert a == c
    assert {kind for kind in b if a[kind] != b[kind]} == {
        "definitions",
        "synonyms",
        "part_of links",
    }


def test_damage_is_reported_with_its_line_and_never_read_as_an_outline(tmp_path):
    assert "line 5" in refusal((SPECS / "tab-indent.yaml").read_bytes())
    assert "line 4" in refusal("- name: Oak\n  rank: 1\n- name: Elm\n rank: 2\n")
    assert "line 3" in refusal("// x\n{\n name: 'a',\n  children: [\n   {}\n  ]\n}")
    assert "Line 3" in refusal("1 Q0 a 1 3 r\n1 Q0 b 2 2 r\n1 Q0 c 3\n1 Q0 d 4 0 r\n")
    (path := tmp_path / "cut.json").write_text('name": "a"\n  x\n    y\n  z\n')
    with pytest.raises(ps.InputError, match="line 1"):
        ps.read(path)


@pytest.mark.parametrize(
    "cell", ["tall\n  - old\n    - oak", "x\n|a|b|\n|-|-|", "x\n[Term]\nid: 1"]
)
def test_a_quoted_cell_may_hold_any_format(cell):
    assert tiers(read(f'name,note,rank\nOak,"{cell}",1\nElm,"{cell}",2\n')) == "Oak > Elm"


def test_yaml_records_in_braces_may_have_anchors():
    text = "- &a {name: Oak, rank: 1}\n- {<<: *a, name: Elm, rank: 2}\n"
    assert tiers(read(text)) == "Oak > Elm"


def test_trec_eval_ignores_some_fields():
    assert tiers(read("7 ITER a x 1e-3 r more\n7 ITER b x +2 r\n", format="trec")) == "b > a"
    assert tiers(read("7 Q0 a - .5 r more\n7 Q0 b - 2 r\n")) == "b > a"


OWL = """@prefix : <x:> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
"""
CLASSES = f"{OWL}:A a owl:Class . :B rdfs:subClassOf :A . :C rdfs:subClassOf :B .\n"
CONCEPTS = f"{OWL}:A a skos:Concept . :B skos:broader :A . :C skos:broader :B .\n"
TERMS = "[Term]\nid: x:A\n[Term]\nid: x:B\nis_a: x:A\n[Term]\nid: x:C\nis_a: x:B\n"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{CLASSES}:C rdfs:subClassOf [owl:unionOf (:A :B)] .", "1 union above a class"),
        (f"{CLASSES}:C owl:equivalentClass [owl:complementOf :A] .", "1 class expression"),
        (f"{CLASSES}:C owl:equivalentClass :A .", "1 equivalence that would close a cycle"),
        (f"{CLASSES}:C owl:equivalentClass :Far, :Off .", "2 equivalences to a term"),
        (f"{CLASSES}[owl:intersectionOf (:A :B)] rdfs:subClassOf :C .", "1 class expression"),
        (f"{CONCEPTS}:C skos:broadMatch :Far .", "1 broadMatch link"),
        (f"{CONCEPTS}:C skos:broader [] .", "1 blank node"),
        (f"treat-xrefs-as-is_a: Y\n{TERMS}xref: Y:1\n", "1 implied link to a term"),
        (f'{TERMS}is_a: x:A {{gci_relation="r"}}\nequivalent_to: Y:1\n', "conditional.*; 1 equiv"),
        ('digraph {"x:A"->"x:B"->"x:C"; "x:C"->"x:A" [constraint=false]}', "1 edge with constr"),
        ('dag {"x:A" -> "x:B" -> "x:C" <-> "x:A"}', "1 edge of no single direction"),
    ],
    ids=range(11),
)
def test_one_note_counts_what_was_not_followed(text, words):
    order = read(text)
    assert links(order) == {("x:A", "x:B"), ("x:B", "x:C")}
    assert notes(order).count("Did not follow") == 1
    assert re.search(words, notes(order))


def test_a_restriction_with_no_far_end_is_counted_when_its_relation_is_followed():
    text = f"""{CLASSES}:C rdfs:subClassOf [owl:onProperty :in; owl:someValuesFrom :A],
    [owl:onProperty :in; owl:onClass :B; owl:minQualifiedCardinality 0] ."""
    assert "Did not follow" not in notes(read(text))
    assert "1 restriction" in notes(read(text, relations=["is_a", "in"]))


def test_a_thesaurus_may_have_its_own_kind_of_broader():
    text = f"{CONCEPTS}:in rdfs:subPropertyOf skos:broader . :D :in :C ."
    assert read(text).down_set("x:B") == {"x:C", "x:D"}


@pytest.mark.slow
@pytest.mark.parametrize(("name", "options", "_"), LINKS, ids=[row[0] for row in LINKS])
def test_mutations(name, options, _):
    assert survives((SPECS / name).read_bytes(), options, 12)
