"""Each kind of evidence, and each trap, on small files."""

import pytest

import posim_nb as ps
from tests.readers.reading import case, read


def sides(a, b=None):
    return [
        ps.read(case(f"matching/{name}.csv")) for name in ((a, b) if b else (f"{a}-a", f"{a}-b"))
    ]


def made(found, *hows):
    return {(x, y) for x, y, how, *_ in found.matches().rows() if not hows or how in hows}


def first_words(pairs):
    return {x.removeprefix("The ").removeprefix("University of ").split()[0] for x, _ in pairs}


def offered(found):
    return set(found.suggestions().select("a", "b").rows())


def test_issns_pair_however_they_are_spelled():
    result = ps.compare(*sides("issn"))
    assert len(made(result, "key")) == result.n == 5
    assert result.ami == pytest.approx(1)


def test_forms_of_names():
    found = ps.match(*sides("names"))
    trees = {"Alder", "Birch", "Cedar", "Elm", "Fir", "Larch", "Maple", "Rowan"}
    assert len(made(found)) == 8
    assert all(any(tree in x and tree in y for x, y in made(found)) for tree in trees)
    assert ("University of Hazel", "Hazel University") in offered(found)


def test_a_version_or_a_telling_bracket_is_only_suggested():
    found = ps.match(*sides("versions"))
    assert first_words(made(found)) == {"Kite", "Tern", "Swift"}
    assert first_words(offered(found)) == {"Wren-2", "Rook", "Lark", "Dawn"}


def test_a_year_speaks_against_a_pair():
    with pytest.warns(ps.PosimWarning, match="Year differs .*Glass Hill"):
        found = ps.match(*sides("years"))
    assert len(made(found)) == 14
    assert ("Miller's Hour", "Miller&#39;s Hour") in made(found, "form")
    assert offered(found) == {("Ember", "The Ember")}


def test_codes_of_two_systems_are_no_key():
    found = ps.match(*sides("codes"))
    assert len(made(found)) == len(made(found, "name")) == 5


def test_strangers_get_suggestions():
    a, b = sides("strangers")
    with pytest.raises(ps.InputError, match='"Northgate Utd" with "Northgate United"'):
        ps.compare(a, b)
    assert len(offered(ps.match(a, b))) == 3


@pytest.mark.parametrize(
    ("a", "b", "recoded", "moved"),
    [
        ("recode-a", "recode-b", {("F3", "C3")}, 1),
        ("recode-a", "reuse-b", {("F3", "C1"), ("C1", "F3")}, 2),
        ("reletter-a", "reletter-b", {("B", "C"), ("C", "D")}, 0),
    ],
)
def test_a_label_wins_over_a_code(a, b, recoded, moved):
    result = ps.compare(*sides(a, b))
    assert made(result, "label") == recoded
    assert result.to_dict()["counts"].get("moved", 0) == moved


def test_a_permanent_id_keeps_its_item():
    def ontology(*terms):
        stanzas = (f"[Term]\nid: Z:{k}\nname: {name}\n{up}" for k, name, up in terms)
        return read("format-version: 1.2\n\n" + "\n".join(stanzas))

    below = "is_a: Z:1\n"
    a = ontology((1, "cloth", ""), (2, "twill", below), (3, "felt", below))
    b = ontology((1, "cloth", ""), (2, "serge", below), (3, "felt", below), (4, "twill", below))
    assert all(x == y for x, y in made(ps.match(a, b)))


@pytest.mark.parametrize(("children", "expected"), [("xy", {("Old", "New")}), ("x", set())])
def test_a_renamed_inner_item_needs_two_children(children, expected):
    a, b = (
        ps.Order.from_paths([("Top", "Aside"), *(("Top", name, child) for child in children)])
        for name in ("Old", "New")
    )
    assert made(ps.match(a, b), "children") == expected


@pytest.mark.parametrize(("online", "paired"), [("", True), ("9999-9994", False)])
def test_two_lone_issns_do_not_disagree_where_journals_have_two(online, paired):
    issns = [(f"Tree {k}", f"1000-00{k:02}", f"2000-00{k:02}") for k in range(12)]
    rows_a = [*issns, ("The Oak Review", "3000-0001", online)]
    rows_b = [*(row[:2] for row in issns), ("Oak Review", "4000-0001")]
    a, b = (
        read("\n".join([head, *(",".join([*row, str(k + 1)]) for k, row in enumerate(rows))]))
        for head, rows in (("name,ISSN,eISSN,rank", rows_a), ("name,ISSN,rank", rows_b))
    )
    assert (("The Oak Review", "Oak Review") in made(ps.match(a, b))) == paired


def test_items_that_are_not_text_pair_only_as_they_are():
    assert made(ps.match([1, 2, (3,), 4.5], [2, 1, "(3)", "4.5"])) == {(1, 1), (2, 2)}


def test_many_orders_are_paired_as_two_are():
    head = "id,name,rank\n"
    a = read(head + "A1,Oak,1\nA2,Elm,2\nA3,Ash,3\nA4,Yew,4\n", item="id")
    b = read(head + "A2,Oak,1\nA1,Elm,2\nA3,Ash,3\nA4,Yew,4\n", item="id")
    for match, inversions in (("auto", 0), ("loose", 1)):
        assert ps.compare(a, b, match=match).inversions == inversions
        assert ps.compare_all({"a": a, "b": b}, match=match)["inversions"][0] == inversions


def test_the_distances_pair_by_the_same_rules():
    a, b = sides("issn")
    assert ps.distances.kendall(a, b) == 0
    with pytest.raises(ps.InputError, match="share 0 items"):
        ps.distances.kendall(a, b, match="loose")


def test_a_label_over_other_children_in_another_place_is_only_suggested():
    def tree(*rows):
        lines = [f"{code},{label},{parent}" for code, label, parent in rows]
        return read("\n".join(["id,label,parent", "A,Fuel,", "B,Food,", *lines]))

    woods = [("w1", "Oak"), ("w2", "Elm"), ("w3", "Ash")]
    nuts = [("n1", "Pecan"), ("n2", "Hazel"), ("n3", "Almond")]
    a = tree(("A1", "Trees", "A"), *((*x, "A1") for x in woods), *((*x, "B") for x in nuts))
    b = tree(("B1", "Trees", "B"), *((*x, "A") for x in woods), *((*x, "B1") for x in nuts))
    assert not made(ps.match(a, b), "label")
    assert ("A1", "B1") in offered(ps.match(a, b))
    moved = tree(("B1", "Trees", "B"), *((*x, "B1") for x in woods), *((*x, "B") for x in nuts))
    assert made(ps.match(a, moved), "label") == {("A1", "B1")}
