"""Newick, Nexus and linkage matrices, into orders."""

import io
import random
from pathlib import Path

import dendropy
import numpy as np
import pandas as pd
import pytest
from scipy.cluster import hierarchy
from sklearn.cluster import AgglomerativeClustering

import posim_nb as ps
from posim_nb.readers import limits
from tests.readers.formats.test_cases import survives
from tests.trees.definitions import clades_of, leaves_of, quietly, random_tree, read

CASES = Path(__file__).parents[1] / "cases/trees"
NEXUS = """#NEXUS
[a comment; with [another] inside]
begin data; matrix Oak AC'GT; end;
BEGIN TREES;
  Translate 1 Oak, 2 'Wych elm', [skip] 3 'Baird''s; ash', 4 Fir;
  tree * first [&lnP=-3.5] = [&R] ((1[&h={0,1}]:1,2):[&r=2]2e-3,3,4);
  TREE 'the second' = [&U] ((1,3),(2,4));
  utree third = ((1,4),(2,3));
END;
"""
POINTS = np.random.default_rng(0).normal(size=(30, 2))


def clades(order):
    return sorted("+".join(sorted(map(str, clade))) for clade in clades_of(order))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("((a,b),c);", ["a+b"]),
        ("( (a : 1e-3 ,\n b:-.5)95/100:2.\n,c\n:1)\n;\n", ["a+b"]),
        ("((a[x,(;]:[y]1[z],b[&&NHX:S=it's])[&p=1],c);", ["a+b"]),
        ("(('a, (b);':1,'it''s'),c);", ["a, (b);+it's"]),
        ('(("a b",O\'Brien),c);', ["O'Brien+a b"]),
        ("((Homo sapiens,Pan_paniscus),c);", ["Homo sapiens+Pan_paniscus"]),
        ("(((((a),b))),c);", ["a+b"]),
        ("((a:1:95:0.5,b::7),c):0;", ["a+b"]),
        ("[made by [some] tool]\n((1,2)3,3)", ["1+2"]),
        ("((Ölbaum,松),c);", ["Ölbaum+松"]),
    ],
)
def test_syntax(text, expected):
    assert clades(read(text)) == expected


def test_random_trees_are_read_as_dendropy_reads_them():
    chance = random.Random(0)
    for _ in range(20):
        text = random_tree(range(25), chance, flat=0.3)
        nodes = dendropy.Tree.get(data=text, schema="newick").internal_nodes(exclude_seed_node=True)
        theirs = {frozenset(leaf.taxon.label for leaf in node.leaf_iter()) for node in nodes}
        assert clades_of(read(text)) == theirs


def test_a_clade_is_called_after_its_leaves_unless_it_has_a_name():
    assert read("((a,b)90,(c,(d,e))Herbs);").items[5:] == (
        "a, e and 3 more",
        "a and b",
        "Herbs",
        "d and e",
    )
    assert "g__Woody; f__X" in ps.read(CASES / "quoted.nwk")
    assert "a and b′" in read("((a,b),'a and b');")
    assert '"x"' in str(read("((a,b)x,(c,d)x);").details.notes[0])


@pytest.mark.parametrize(
    ("text", "options", "rooted"),
    [
        ("((a,b),c,d);", {}, False),
        ("((a,b),c,d);", {"rooted": True}, True),
        ("[&R] ((a,b),c,d);", {}, True),
        ("[&u] ((a,b),(c,d));", {}, False),
        ("((a,b),c,d,e);", {}, True),
        ("((a,b)Trees,c,d)Plants;", {}, True),
    ],
)
def test_whether_there_is_a_root(text, options, rooted):
    assert read(text, **options).details.rooted is rooted


def test_a_guess_at_the_root_is_noted():
    assert "rooted=True" in str(read("((a,b),c,d);").details.notes[0])


def test_nexus():
    trees = ps.read_all(io.StringIO(NEXUS))
    assert list(trees) == ["first", "the second", "third"]
    assert [tree.details.rooted for tree in trees.values()] == [True, False, False]
    assert clades(trees["first"]) == ["Oak+Wych elm"]
    assert clades(read(NEXUS, sheet=1)) == ["Baird's; ash+Oak", "Fir+Wych elm"]
    by_position = "#nexus\nbegin taxa; taxlabels a b c; end; begin trees; tree t=((1,c),2); end;"
    assert clades(read(by_position)) == ["a+c"]


def test_of_several_trees_one_is_asked_for():
    text = "((a,b),c);\n((a,c),b);\n"
    with pytest.raises(ps.InputError, match="2 trees") as error:
        read(text)
    assert [clades(read(text, **offer)) for offer in error.value.offers] == [["a+b"], ["a+c"]]


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        ("((a,b),\n(c,d);", {}, "line 2, column 6.*1 bracket still open"),
        ("((a,b),c));", {"format": "newick"}, "column 10.*outside the tree"),
        ("((a,b)(c,d));", {}, 'column 7.*"," or "\\)" was expected'),
        ("((a,b),c)\n((a,c),b);", {"format": "newick"}, 'line 2, column 1.*";" was expected'),
        ("((a,),c);", {}, "column 5.*leaf has no name"),
        ("((a,'b),c);", {}, "column 5.*quote is never closed"),
        ("((a,b[x),c);", {}, "column 6.*comment is never closed"),
        ("((a:x,b),c);", {}, "column 5"),
        ("((a,b),a);", {}, 'repeat: "a"'),
        ("((a,(b)#H1),(#H1,c));", {}, "network"),
        ("((a,b),c);", {"sheet": 1}, "no tree 1"),
        ("((a,b),c);", {"rank": "x"}, "rank= does not apply"),
        ("item,rank\na,1\nb,2\n", {"rooted": True}, "rooted= does not apply"),
        ("#NEXUS\nbegin data; end;", {}, "holds no tree"),
        ("#NEXUS\nbegin trees; translate 1 a 2 b; tree t=(1,2);", {}, "line 2.*TRANSLATE"),
    ],
)
def test_a_fault_is_placed(text, options, said):
    with pytest.raises(ps.InputError, match=said):
        read(text, **options)


@pytest.mark.slow
def test_depth_is_no_matter_and_size_has_a_limit(monkeypatch):
    text = "(" * 100_000 + "a" + "".join(f",b{k})" for k in range(100_000)) + ";"
    assert read(text).structure.levels.max() == 100_001
    monkeypatch.setattr(limits, "TREE_NODES", 1000)
    with pytest.raises(ps.InputError, match="200,001 nodes, more than the limit of 1,000"):
        read(text)


@pytest.mark.parametrize(
    ("data", "options"),
    [
        (NEXUS.encode(), {"sheet": 0}),
        (b"[&R] (('a b':1,b[&&NHX:x=1]:2e-1)95:1,(c,(d,e)f)0.5/7);", {}),
        ((CASES / "quoted.nwk").read_bytes(), {"format": "newick"}),
        ((CASES / "linkage-a.csv").read_bytes(), {"format": "linkage"}),
    ],
    ids=["nexus", "newick", "quoted", "linkage"],
)
def test_a_mutated_tree_gives_an_order_or_an_input_error(data, options):
    assert survives(data, options, 80) > 1


def test_a_linkage_has_scipys_clusters():
    matrix = hierarchy.linkage(POINTS, "average")
    nodes = hierarchy.to_tree(matrix, rd=True)[1][30:-1]
    expected = {frozenset(node.pre_order()) for node in nodes}
    assert clades_of(ps.Order.from_linkage(matrix)) == expected
    fitted = AgglomerativeClustering(linkage="average").fit(POINTS)
    assert clades_of(ps.Order.from_linkage(fitted)) == expected


def test_single_linkage_of_tied_data_does_not_depend_on_the_rows_sequence():
    points, found = np.random.default_rng(1).integers(0, 12, (40, 2)), []
    for rows in (np.arange(40), np.arange(40)[::-1]):
        with pytest.warns(ps.PosimWarning, match="tie in height"):
            found.append(ps.Order.from_linkage(hierarchy.linkage(points[rows]), labels=rows))
    assert clades_of(found[0]) == clades_of(found[1])


@pytest.mark.parametrize(
    ("given", "labels", "said"),
    [
        (POINTS, None, r"shape \(n − 1, 4\)"),
        ([[0, 3, 1, 2], [1, 2, 2, 3]], None, "row 0 joins 3"),
        ([[0, 1, 1, 2], [0, 3, 2, 3]], None, "cluster 0 is joined twice"),
        ([[0, 1, 1, 2], [2, 3, 2, 4]], None, "row 1 counts 4"),
        ([[0, 1, 1, 2]], "ab", "list of labels"),
        ([[0, 1, 1, 2]], ["a"], "1 label for 2 leaves"),
        ([[0, 1, 1, 2]], ["a", "a"], "If they are classes"),
        (AgglomerativeClustering(), None, "is it fitted"),
        ("tree.nwk", None, "no matrix"),
    ],
)
def test_what_is_no_linkage(given, labels, said):
    with pytest.raises(ps.InputError, match=said):
        ps.Order.from_linkage(given, labels=labels)


@pytest.mark.parametrize(
    "save",
    [
        np.savetxt,
        np.save,
        lambda file, z: np.savetxt(file, z, "%g", ",", header="left,right,height,size"),
        lambda file, z: pd.DataFrame(z).to_csv(file),
        lambda file, z: pd.DataFrame(z, columns=list("abcd")).to_csv(file, index=False, sep="\t"),
    ],
)
def test_a_saved_matrix_is_recognised(save):
    matrix, file = hierarchy.linkage(POINTS, "ward"), io.BytesIO()
    save(file, matrix)
    assert clades(ps.read(io.BytesIO(file.getvalue()))) == clades(ps.Order.from_linkage(matrix))


def test_other_numbers_in_four_columns_are_a_table():
    table = quietly(read, "id,a,b,c\n0,1,5,2\n2,3,6,2\n4,5,7,3\n", item="id", score="b")
    assert table.kind == "total"


def test_some_leaves_keep_their_clades():
    part = read("(((a,b),(c,d)Herbs),(e,f));").restricted(["a", "Herbs", "f"])
    assert leaves_of(part) == set("acdf")
    assert part.items[4:] == ("a, f and 2 more", "a, d and 1 more", "Herbs")
