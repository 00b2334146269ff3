"""Which names are the same across two publishers, and which are only suggested."""

import pytest

import posim_nb as ps
from posim_nb.matching.alignment import align
from tests.readers.reading import read


def matching(a, b, **options):
    pair = align(a, b, **options)
    return dict(zip(pair.a.items, pair.b.items, strict=True))


def tree(*paths):
    return ps.Order.from_paths([path.split("/") for path in paths])


@pytest.mark.parametrize(
    ("x", "y", "same"),
    [
        ("The R&D Review", "R and D review", True),
        ("Université d’Évry", "Universite d'Evry", True),
        ("Łódź", "LODZ", True),
        ("1.11", "11.1", False),
        ("C++", "C#", False),
        ("007", "7", False),
        ("-5", "5", False),
        ("Theory", "ory", False),
    ],
)
def test_loose_matching(x, y, same):
    assert (x in matching(["p", "q", x], ["p", "q", y])) == same
    assert x not in matching(["p", "q", x], ["p", "q", y], match="exact")


def test_a_loose_match_must_be_unique():
    assert matching(["p", "q", "Oak", "OAK"], ["p", "q", "oak"]) == {"p": "p", "q": "q"}


def test_aliases_come_before_names():
    a = read(
        'name,issn,rank\nOak,"1111-111X, 2222-2222",1\nElm,3333-3333,2\nAsh,N/A,3\n', aliases="issn"
    )
    b = read(
        "name,print,web,rank\nQuercus,,1111111x,1\nOak,33333333,,2\nFir,N/A,,3\n", aliases=[1, 2]
    )
    assert matching(a, b) == {"Oak": "Quercus", "Elm": "Oak"}


def test_a_moved_branch_keeps_its_items():
    found = matching(tree("Home/Pets/Food", "Farm"), tree("Farm/Pets/Food", "Home"))
    assert found == {name: name for name in ("Home", "Pets", "Food", "Farm")}


@pytest.mark.parametrize("once", ["Home/Pets/Food", "Farm/Pets/Food", "Home/Pets/Dry/Food"])
def test_a_qualified_name_finds_the_one_on_the_other_side(once):
    a, b = tree("Home/Pets/Food", "Home/Baby/Food"), tree(once, "Home/Baby")
    assert matching(a, b)["Pets > Food"] == "Food"
    assert matching(b, a)["Food"] == "Pets > Food"
    assert matching(a, ps.Order.from_networkx(b.to_networkx()))["Pets > Food"] == "Food"


def test_namesakes_follow_a_moved_or_renamed_parent():
    a = tree("Home/Pets/Food/Other", "Home/Baby/Food/Other")
    b = tree("Farm/Animals/Food/Other", "Home/Baby/Food/Other")
    found = matching(a, b, rename={"Pets": "Animals"})
    assert found["Pets > Food > Other"] == "Animals > Food > Other"
    assert len(matching(a, ps.Order.from_networkx(a.to_networkx()))) == len(a)


def test_namesakes_with_nothing_to_go_by_are_left_and_noted():
    pair = align(tree("Home/Pets/Food", "Home/Baby/Food"), tree("Home/Food", "Home/Pets"))
    assert pair.only_in_b == ("Food",)
    assert any('1 repeated name by the path: "Food"' in str(note) for note in pair.matching.notes)


def test_suggestions_become_a_rename():
    a = [
        "p",
        "q",
        "Journal of Forestry Research",
        "Abacus: a journal",
        "Oak University",
        "Series 1",
        "Zoo",
    ]
    b = ["p", "q", "Journal of Forest Research", "Abacus", "University, Oak", "Series 2", "Ant"]
    table = ps.match(a, b).suggestions()
    rename = dict(table.select("a", "b").iter_rows())
    assert rename == dict(zip(a[2:5], b[2:5], strict=True))
    assert table["similarity"].is_sorted(descending=True)
    assert len(matching(a, b, rename=rename)) == 5


def test_suggestions_use_labels_and_give_each_item_once():
    a = read("id,name,rank\n1,Oak,1\n2,Elm,2\n30,Silver birch,3\n31,Silver birches,4\n", item="id")
    b = read("id,name,rank\n1,Oak,1\n2,Elm,2\n99,Silver birch,3\n", item="id")
    assert ps.match(a, b, match="loose").suggestions().drop("reason").rows() == [
        ("30", "99", 1.0, "Silver birch", "Silver birch")
    ]


def test_no_suggestions_is_an_empty_table():
    table = ps.match(ps.Order.from_ranks([1, 2, 3]), ps.Order.from_ranks([1, 2])).suggestions()
    assert (table.height, table.columns[:3]) == (0, ["a", "b", "similarity"])


@pytest.mark.parametrize(
    "suffix", ["Pvt. Ltd.", "A/S", "SARL", "Oy", "K.K.", "S.r.l.", "Sdn Bhd", "L.L.C.", "Tbk"]
)
def test_a_legal_suffix_of_another_country_is_a_form_of_the_name(suffix):
    found = ps.match([f"Norvik {suffix}", "Oak", "Elm"], ["Norvik", "Oak", "Elm"]).matches()
    assert found["how"].to_list() == ["form", "name", "name"]


def test_a_space_after_a_name_does_not_hide_its_legal_form():
    assert matching(["p", "q", "Acme Inc. "], ["p", "q", "Acme"])["Acme Inc. "] == "Acme"
