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


def table(heading, rows, **options):
    lines = [",".join([*map(str, row), str(rank)]) for rank, row in enumerate(rows, 1)]
    return read("\n".join([f"{heading},rank", *lines]), item="name", rank="rank", **options)


def test_a_column_of_codes_pairs_the_rest():
    found = ps.match(*sides("team-codes"))
    assert len(made(found)) == 60
    assert made(found, "key") == {("Rynedra", "Wixtan"), ("Ostuvor", "Yarrowby")}


def test_a_link_to_part_of_a_page_is_no_key():
    found = ps.match(*sides("url-key"))
    assert len(made(found)) == 30
    assert offered(found) == {("Zor-Large", "Zor-Vision")}


@pytest.mark.parametrize(("shared", "paired"), [(False, True), (True, False)])
def test_a_web_address_is_a_key_unless_rows_share_theirs(shared, paired):
    rows = [(f"Tree {k}", f"https://example.org/{k or int(shared)}") for k in range(12)]
    a, b = (table("name,url", [*rows, (x, "https://example.org/x")]) for x in ("Oak", "Quercus"))
    assert (("Oak", "Quercus") in made(ps.match(a, b))) == paired


def test_the_column_that_tells_namesakes_apart_holds_for_every_name():
    a, b = (ps.read(case(f"matching/apart-one-sided-{x}.csv"), duplicates="apart") for x in "ab")
    assert len(made(ps.match(a, b))) == 65


def test_two_renamed_levels():
    found = ps.match(*(ps.read(case(f"matching/two-levels-{side}.txt")) for side in "ab"))
    assert len(made(found)) == 11
    assert made(found, "children") == {("Animals", "Fauna"), ("Birds", "Aves"), ("Fish", "Pisces")}


def test_any_number_of_renamed_levels():
    a, b = (
        ps.Order.from_paths([("Top", *(f"{word} {k}" for k in range(80)), leaf) for leaf in "xy"])
        for word in ("Old", "New")
    )
    assert made(ps.match(a, b), "children") == {(f"Old {k}", f"New {k}") for k in range(80)}


def test_a_file_of_one_name_in_a_new_folder_is_only_suggested():
    result = ps.compare(*(ps.read(case(f"matching/moved-{side}.txt")) for side in "ab"))
    assert (len(result.only_in_a), len(result.only_in_b)) == (1, 3)
    assert ("needs.txt", "needs.txt") in offered(result)


@pytest.mark.parametrize("folder", ["docs/old", "src"])
def test_a_file_moves_into_a_subfolder_or_a_known_folder(folder):
    a, b = (
        ps.Order.from_paths([x.split("/") for x in ("docs/a.md", "src/b.py", f"{place}/c.txt")])
        for place in ("docs", folder)
    )
    assert ("c.txt", "c.txt") in made(ps.match(a, b))


def test_a_region_that_was_split_is_no_warning():
    assert len(made(ps.match(*sides("region-relabel")))) == 140


@pytest.mark.parametrize(("place", "warns"), [("Türkiye", False), ("Turky", False), ("Peru", True)])
def test_a_column_speaks_only_when_no_respelling_explains_it(recwarn, place, warns):
    rows = [(f"Tree {k}", ["Peru", "Chile", "Kenya"][k % 3]) for k in range(30)]
    ps.match(*(table("name,country", [*rows, ("Oak", x)]) for x in ("Turkey", place)))
    assert bool(recwarn) == warns


@pytest.mark.parametrize(
    ("name", "paired"), [("Bad Inc.", True), ("Bad Ltd", True), ("Bad Company", False)]
)
def test_a_legal_suffix_in_a_list_with_few(name, paired):
    others = [f"Tree {k}" for k in range(200)]
    assert ((name, "Bad") in made(ps.match([*others, name], [*others, "Bad"]))) == paired


def test_a_key_under_another_heading_is_found_in_a_wide_table():
    def wide(side, last):
        names = [*(f"Tree {k}" for k in range(40)), last]
        rows = [
            (x, f"K{k * 7}x", *(f"{side}{c}n{k}" for c in range(30))) for k, x in enumerate(names)
        ]
        return table(f"name,{side} key," + ",".join(f"{side}{c}" for c in range(30)), rows)

    assert made(ps.match(wide("p", "Oak"), wide("q", "Quercus")), "key") == {("Oak", "Quercus")}


@pytest.mark.parametrize(("region", "warns"), [("Oceania", False), ("North", True)])
def test_a_group_of_one_may_have_another_name(recwarn, region, warns):
    rows = [(f"Tree {k}", ["North", "South", "West"][k % 3]) for k in range(30)]
    ps.match(*(table("name,region", [*rows, ("Oak", x)]) for x in ("Pacific", region)))
    assert bool(recwarn) == warns


def test_rows_that_change_their_class_are_no_namesakes():
    sizes = ["small", "medium", "large"]
    a, b = (
        table("name,size", [(f"Tree {k}", sizes[(k + (k < moved)) % 3]) for k in range(90)])
        for moved in (0, 4)
    )
    assert len(made(ps.match(a, b))) == 90


@pytest.mark.parametrize(("changed", "paired"), [(1, True), (5, False)])
def test_codes_pair_the_rest_only_if_nearly_all_stay(changed, paired):
    def teams(last, changed):
        letters = enumerate("ABCDEFGHIJKLMNOPQRST")
        rows = [(f"Club {x * 3}ton", f"{'Z' if k < changed else 'Q'}{x}XW") for k, x in letters]
        return table("name,code", [*rows, (last, "WXTN")])

    found = ps.match(teams("Rynedra", 0), teams("Wixtan", changed))
    assert (("Rynedra", "Wixtan") in made(found)) == paired
