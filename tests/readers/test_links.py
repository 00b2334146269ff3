"""Links in tables, in the forms that people write them, and codes that were damaged."""

import polars as pl
import pytest

import posim_nb as ps
from posim_nb.readers.content.table import from_columns
from posim_nb.readers.guessing.evidence import E
from posim_nb.readers.guessing.links import propose
from posim_nb.readers.request import Request
from tests.readers.reading import case, links, notes, read, refusal, relation

CAUSES = {
    ("rain", "mud"),
    ("hose", "mud"),
    ("mud", "slip"),
    ("ice", "slip"),
    ("slip", "bruise"),
    ("ice", "chill"),
}
COURSES = {("MA 1", "MA 2"), ("MA 2", "PH 2"), ("PH 1", "PH 2")}


def pair(name, ending="csv"):
    return [ps.read(case(f"{name}-{side}.{ending}")) for side in "ab"]


@pytest.mark.parametrize("name", ["adjacency-a.csv", "cause-a.csv"])
def test_one_dag_in_two_tables(name):
    order = ps.read(case(f"links/{name}"))
    assert links(order) == CAUSES
    assert links(ps.read(case(f"links/{name}"), **order.details.options)) == CAUSES


def test_a_matrix_with_weights_numbers_for_names_and_a_lone_item():
    order = read(",1,2,3,4\n1,0,0.5,-2,0\n2,0,0,0,0\n3,0,0,0,0\n4,0,0,0,0\n")
    assert (links(order), len(order)) == ({("1", "2"), ("1", "3")}, 4)


def test_a_symmetric_matrix_is_no_order():
    assert "symmetric" in refusal(",a,b,c\na,0,3,4\nb,3,0,5\nc,4,5,0\n")


@pytest.mark.parametrize("name", ["wins-r.csv", "wins-bouts.csv"])
def test_a_table_of_wins_is_named(name):
    with pytest.raises(ps.InputError, match=r"table of wins.*no order yet") as caught:
        ps.read(case(f"links/{name}"))
    assert caught.value.offers == ()


@pytest.mark.parametrize(
    "cell", ["MA 2, PH 1", "MA 2; PH 1", "MA 2 and PH 1", "['MA 2', 'PH 1']", "(MA 2 or PH 1)"]
)
def test_prerequisites_in_one_cell(cell):
    assert links(read(f'course,prerequisites\nMA 1,\nPH 1,\nMA 2,MA 1\nPH 2,"{cell}"\n')) == COURSES


def test_a_name_with_and_in_it_stays_whole():
    order = read("name,parent\nFood,\nTea,Food and Drink\nJam,Food and Drink\n")
    assert order.down_set("Food and Drink") == {"Tea", "Jam"}


def test_pairs_with_a_weight():
    rows = [f"n{child // 3},n{child},0.{child + 11}" for child in range(1, 30)]
    assert links(read("\n".join(rows))) == {(f"n{c // 3}", f"n{c}") for c in range(1, 30)}


def test_lines_of_two_words_lose_no_link():
    a, b = pair("links/spaces", "txt")
    assert (len(a), len(b), a.kind) == (1000, 1000, "tree")
    assert ps.compare(a, b).changes()["change"].to_list() == ["moved"]


def test_an_open_direction_is_a_question():
    with pytest.raises(ps.InputError) as caught:
        read("a,b\nb,c\nc,d\nd,e\n")
    assert {(offer["item"], offer["parent"]) for offer in caught.value.offers[:2]} == {
        (0, 1),
        (1, 0),
    }


@pytest.mark.parametrize("name", ["induced-cycle.taxo", "induced-ids.taxo"])
def test_a_cycle_is_shown_and_keeping_it_is_offered(name):
    with pytest.raises(ps.InputError, match='cycle: "glim" →') as caught:
        ps.read(case(f"links/{name}"))
    assert caught.value.offers[0] == {"item": 1, "parent": 2, "cycles": "keep"}
    assert ps.read(case(f"links/{name}"), **caught.value.offers[0]).kind == "preorder"


def test_a_cycle_in_a_graph_has_an_offer_too():
    with pytest.raises(ps.InputError) as caught:
        read("digraph { a -> b; b -> a; b -> c }")
    assert caught.value.offers == ({"cycles": "keep"},)


@pytest.mark.parametrize("name", ["overflow", "quoted"])
def test_one_classification_written_in_two_ways(name):
    a, b = pair(f"tables/{name}")
    assert (links(a), list(a.labels())) == (links(b), list(b.labels()))


def test_a_level_that_overrules_a_prefix_is_told():
    assert 'by column "Group", where the prefix' in notes(ps.read(case("tables/overflow-b.csv")))


def test_codes_that_became_powers_of_ten():
    with pytest.warns(ps.PosimWarning, match='"300", "30000"'):
        a, b = pair("tables/exponent")
    assert links(b) < links(a)


def test_a_bare_mark_in_a_step_parts_nothing():
    order = read("Shop > Toys\nShop > <b>Tools</b> > Saw\nShop > Toys > Age >6\nShop>Toys>Kites\n")
    expected = {("Shop", "<b>Tools</b>"), ("<b>Tools</b>", "Saw"), ("Shop", "Toys")}
    assert links(order) == expected | {("Toys", "Age >6"), ("Toys", "Kites")}


def test_predecessors_parted_by_spaces():
    order = read("Activity,Predecessors\nA,-\nB,A\nC,A\nD,B C\n")
    assert links(order) == {("A", "B"), ("A", "C"), ("B", "D"), ("C", "D")}


@pytest.mark.parametrize("header", ["Parent,Children", "name,children"])
def test_a_cell_of_children_names_several_though_none_has_a_row(header):
    order = read(f'{header}\nTools,"Saws, Drills"\nSaws,"Bow, Fret"\n')
    assert relation(order)["Tools"] == {"Saws", "Drills", "Bow", "Fret"}
    assert relation(order)["Saws"] == {"Bow", "Fret"}


@pytest.mark.parametrize("header", ["player1,player2", "model_a,model_b", "Winner,Loser"])
def test_two_columns_of_opponents_are_a_table_of_wins(header):
    assert "table of wins" in refusal(f"{header}\na,b\nb,c\nc,a\na,d\n")


@pytest.mark.parametrize(
    "text",
    [
        ",A,B,C\na,0,1,0\nb,0,0,1\nc,0,0,0\n",
        ",a,b,c,\na,0,1,0,\nb,0,0,1,\nc,0,0,0,\n",
        ",c,a,b\na,0,N/A,1\nb,1,0,N/A\nc,N/A,0,0\n",
    ],
)
def test_a_matrix_is_read_whatever_the_case_the_sequence_and_the_empty_cells(text):
    assert links(read(text)) == {("a", "b"), ("b", "c")}


def test_full_width_digits_beside_the_links_do_no_harm():
    order = read("id,parent,days\na,,３\nb,a,2\nc,b,2\nd,b,3\n")
    assert links(order) == {("a", "b"), ("b", "c"), ("b", "d")}


def test_references_are_found_though_a_program_wrote_them_as_fractions():
    rows = "".join(f"{at},{at // 2}.0,{at * 7 % 11}.5\n" for at in range(2, 16))
    assert links(read("id,boss_id,height\n1,,3.5\n" + rows)) >= {("1", "2"), ("7", "15")}


def test_a_matrix_of_ones_is_no_table_of_wins_though_most_links_go_both_ways():
    assert 'cycles="keep"' in refusal(",a,b,c\na,0,1,0\nb,1,0,1\nc,0,0,0\n")


def test_a_tree_given_by_lists_of_children_is_not_taken_for_upside_down():
    children = {"Plant": "Tree; Herb", "Tree": "Oak; Elm; Ash", "Herb": "Mint; Sage"}
    names = [*children, "Oak", "Elm", "Ash", "Mint", "Sage"]
    cells = pl.Series(names), pl.Series([children.get(name) for name in names])
    found = propose(from_columns(["name", "children"], list(cells)), Request(), [0, 1])
    (reading,) = (each for each in found if each.column == "children")
    assert reading.options["reverse"]
    assert not reading.has(E.WIDE_TOP)
