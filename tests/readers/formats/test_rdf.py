import json

import networkx as nx
import pytest
import rdflib

import posim_nb as ps
from posim_nb.orders.details import Retired
from posim_nb.readers import limits
from tests.readers.formats.cases import labels
from tests.readers.formats.test_cases import survives
from tests.readers.reading import links, notes, read, refusal

PREFIXES = """# made up
@prefix : <x:> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix xl: <http://www.w3.org/2008/05/skos-xl#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix dct: <http://purl.org/dc/terms/> .
@prefix oio: <http://www.geneontology.org/formats/oboInOwl#> .
"""
THESAURUS = f"""{PREFIXES}
:scheme a skos:ConceptScheme ; skos:hasTopConcept :tools ; skos:prefLabel "Shop" .
:tools skos:prefLabel "Outils"@fr, "Tools"@en, "Werkzeug"@de ; skos:narrower :saws, :drills .
:saws a skos:Concept ; skos:prefLabel "Scies"@fr ; rdfs:label "Saws"@en-GB ; skos:broader :tools .
:drills a skos:Concept ; xl:prefLabel [ xl:literalForm "Drills"@en ] ; :deprecated true .
:jigsaws skos:broader :saws ; skos:related :drills ; skos:broadMatch :puzzles .
:adzes a skos:Concept ; skos:prefLabel "Adzes" ; owl:deprecated true ; skos:broader :tools ;
    dct:isReplacedBy :saws .
"""
ONTOLOGY = f"""{PREFIXES}
:o a owl:Ontology ; owl:imports :elsewhere .
:Cloth a owl:Class ; rdfs:subClassOf owl:Thing ; owl:deprecated false .
:Woven a owl:Class ; rdfs:subClassOf :Cloth ; oio:hasAlternativeId "Z:7" .
:Hem a owl:Class ; rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :P1 ;
    owl:someValuesFrom :Cloth ] .
:Twill owl:equivalentClass [ a owl:Class ; owl:intersectionOf ( :Woven [ owl:onProperty :P2 ;
    owl:someValuesFrom :Hem ] ) ] .
:P1 a owl:ObjectProperty ; rdfs:label "part of" ; rdfs:subPropertyOf :P2 .
"""
SYNTAXES = ["turtle", "xml", "pretty-xml", "nt", "json-ld", "trig"]
XML = """<?xml version="1.0" encoding="ISO-8859-1"?>{}
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
  xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#">
<!-- <rdfs:Class> -->
<rdfs:Class rdf:about="{}" rdfs:comment="a > b"><rdfs:subClassOf rdf:resource="x:top"/></rdfs:Class>
</rdf:RDF>
"""


def written(turtle, syntax):
    return rdflib.Graph().parse(data=turtle, format="turtle").serialize(format=syntax)


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_a_thesaurus_in_each_syntax(syntax):
    order = read(written(THESAURUS, syntax))
    assert links(order) == {("x:tools", "x:saws"), ("x:tools", "x:drills"), ("x:saws", "x:jigsaws")}
    assert sorted(labels(order).values()) == ["Drills", "Saws", "Tools", "jigsaws"]
    assert order.details.permanent_ids
    assert order.details.retired == {"x:adzes": Retired("Adzes", "obsoleted", ("x:saws",))}


@pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
@pytest.mark.parametrize("syntax", ["turtle", "xml", "nt", "json-ld"])
def test_an_ontology_in_each_syntax(syntax):
    order = read(written(ONTOLOGY, syntax))
    assert set(order.items) == {"x:Cloth", "x:Woven", "x:Hem", "x:Twill"}
    assert links(order) == {("x:Cloth", "x:Woven"), ("x:Woven", "x:Twill")}
    assert 'imports: "x:elsewhere"' in notes(order)
    assert list(order.details.retired.values()) == [Retired(None, "merged", ("x:Woven",))]


def test_other_relations_are_followed_when_asked_for():
    assert '"part_of"' in notes(read(ONTOLOGY))
    order = read(ONTOLOGY, relations=["rdfs:subClassOf", "part_of"])
    assert order.down_set("x:Cloth") == {"x:Woven", "x:Twill", "x:Hem"}
    assert links(read(ONTOLOGY, relations=["subPropertyOf"])) == {("x:P2", "x:P1")}
    assert 'Did you mean "part_of"' in refusal(ONTOLOGY, relations=["partof"])


def test_links_in_an_unknown_vocabulary_are_offered():
    text = f"{PREFIXES}:a :inside :b . :c :inside :b ."
    assert 'relations=["inside"]' in refusal(text)
    assert read(text, relations=["inside"]).down_set("x:b") == {"x:a", "x:c"}


def test_the_classes_of_a_thesaurus_are_named_and_left_out():
    text = f"{THESAURUS}:Term rdfs:subClassOf skos:Concept ."
    assert len(read(text)) == 4
    assert 'relations=["broader", "subClassOf"]' in notes(read(text))
    assert len(read(text, relations=["broader", "subClassOf"])) == 6


def test_quads_and_relative_iris():
    broader = "<http://www.w3.org/2004/02/skos/core#broader>"
    assert links(read(f"<x:a> {broader} <x:b> <x:graph> .\n")) == {("x:b", "x:a")}
    assert links(read(f"{PREFIXES}<#a> skos:broader <#b> .")) == {("#b", "#a")}


def test_entities_that_shorten_iris_are_expanded():
    declared = "<!DOCTYPE rdf:RDF [<!ENTITY x 'x:'><!ENTITY y \"&x;caf\xe9/\">]>"
    order = read(XML.format(declared, "&y;a").encode("latin-1"))
    assert links(order) == {("x:top", "x:café/a")}


def test_nested_entities_are_refused_before_they_grow():
    nested = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    declared = f'<!DOCTYPE rdf:RDF [<!ENTITY e0 "ha">{nested}]>'
    assert "1,000 characters" in refusal(XML.format(declared, "&e12;"))
    declared = f'<!DOCTYPE rdf:RDF [<!ENTITY e "{"a" * 1000}">]>'
    assert "20 times its size" in refusal(XML.format(declared, "&e;" * 5000))
    late = XML.format("", "x:a").replace("<!-- <rdfs:Class> -->", declared)
    assert "declarations among its elements" in refusal(late)


def test_nothing_outside_the_file_is_opened(tmp_path):
    (other := tmp_path / "other").write_text('<!ENTITY e "x:opened">')
    declared = f'<!DOCTYPE rdf:RDF [<!ENTITY e SYSTEM "{other.as_uri()}">]>'
    assert "never opened" in refusal(XML.format(declared, "&e;"))
    declared = f'<!DOCTYPE rdf:RDF SYSTEM "{other.as_uri()}">'
    assert len(read(XML.format(declared, "x:a"))) == 2
    assert "not valid RDF/XML" in refusal(XML.format(declared, "&e;"))


@pytest.mark.parametrize("form", [lambda a: a, lambda a: [a, {}], lambda a: {"@import": a}])
def test_a_remote_context_is_not_opened(form, tmp_path):
    inside = {"@id": "http://www.w3.org/2004/02/skos/core#broader", "@type": "@id"}
    (context := tmp_path / "context").write_text(json.dumps({"@context": {"inside": inside}}))
    nodes = [{"id": "x:a", "broader": "x:b", "inside": "x:c"}]
    with pytest.warns(ps.PosimWarning, match="Did not fetch the context"):
        order = read(json.dumps({"@context": form(context.as_uri()), "@graph": nodes}))
    assert links(order) == {("x:b", "x:a")}


def test_turtle_that_begins_as_n_triples():
    under = "<http://www.w3.org/2000/01/rdf-schema#subClassOf>"
    order = read(f"<x:saw> {under} <x:tool> .\n<x:fret> {under} <x:saw>, <x:toy> .\n")
    assert set(order.items) == {"x:tool", "x:saw", "x:fret", "x:toy"}


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_a_file_that_is_cut_off(syntax):
    text = written(THESAURUS, syntax)
    cut = text.rindex("</rdf:RDF>") if "xml" in syntax else text.rindex("skos") + 2
    assert "truncated" in refusal(text[:cut])


def test_nesting_past_the_limit():
    n = 50_000
    deep = [
        f"{PREFIXES}:a :b {'<<( :p :p ' * n}1{' )>>' * n} .",
        '{"@graph": ' + '{"x:p": ' * n + '"]}"' + "}" * (n + 1),
        XML.format("", "x:a").replace("<!--", "<rdfs:Class><rdfs:member>" * n + "<!--"),
    ]
    for text in deep:
        assert f"more than {limits.GRAPH_NESTING} levels" in refusal(text)
    assert len(read(f'{THESAURUS}:a :b "{"<<" * n}" .')) == 4


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
def test_a_published_thesaurus_agrees_with_rdflib(shared):
    import gzip

    path = shared / "hierarchies/physh-v2.7.0.ttl.gz"
    graph = rdflib.Graph().parse(data=gzip.decompress(path.read_bytes()), format="turtle")
    pairs = graph.subject_objects(rdflib.SKOS.broader)
    expected = nx.transitive_reduction(nx.DiGraph((str(b), str(a)) for a, b in pairs))
    order = ps.read(path)
    assert links(order) == set(expected.edges)
    assert labels(order) == {str(a): " ".join(b.split()) for a, b in graph[: rdflib.SKOS.prefLabel]}


@pytest.mark.parametrize(
    "text",
    [THESAURUS, ONTOLOGY, XML.format("<!DOCTYPE a [<!ENTITY x 'x:'>]>", "&x;a")],
    ids=range(3),
)
@pytest.mark.slow
def test_mutations(text):
    assert survives(text.encode(), {}, 60)
