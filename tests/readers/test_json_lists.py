"""JSON lists, which may be rankings, tiers, groups or links."""

import io
import json

import pytest

import posim_nb as ps
from tests.readers.reading import links, notes, read, refusal, tiers

TIERS = '{"S": ["Oak"], "A": ["Elm", "Ash"], "B": ["Fir"]}'
TREE = {("r", "a"), ("r", "b"), ("a", "c")}


@pytest.mark.parametrize("extra", [{}, {"year": 2024, "title": "Trees"}])
def test_a_list_called_ranking_is_one(extra):
    order = read(json.dumps(extra | {"ranking": ["Oak", "Elm", "Ash"]}))
    assert tiers(order) == "Oak > Elm > Ash"
    assert ('"year", "title"' in notes(order)) == bool(extra)


def test_any_other_list_is_best_first_unless_it_follows_the_alphabet():
    assert tiers(read('{"trees": ["Oak", "Elm"]}')) == "Oak > Elm"
    assert 'rank="position"' in refusal('{"trees": ["Ash", "Box", "Elm", "Fir", "Oak"]}')


def test_several_lists_are_offered_in_every_way():
    calls = [line.strip() for line in refusal(TIERS).splitlines()[1:]]
    graded, grouped, first = (eval(call, {"ps": ps, "file": io.StringIO(TIERS)}) for call in calls)
    assert tiers(graded) == tiers(read(TIERS, grades=["S", "A", "B"])) == "Oak > Ash = Elm > Fir"
    assert links(grouped) == {("S", "Oak"), ("A", "Elm"), ("A", "Ash"), ("B", "Fir")}
    assert first.items == ("Oak",)


def test_each_list_can_be_a_ranking():
    file = io.StringIO('{"Ann": ["Oak", "Elm"], "Bob": ["Elm", "Oak"]}')
    orders = ps.read_all(file, by="list", rank="position")
    assert list(map(tiers, orders.values())) == ["Oak > Elm", "Elm > Oak"]


@pytest.mark.parametrize("text", ['{"": ["a"], "b": ["c"]}', '{"a": ["b", " "], "b": ["c"]}'])
def test_empty_names_are_refused(text):
    assert "is empty" in refusal(text)


def test_columns_of_text_are_a_table():
    text = '{"name": ["Oak", "Elm"], "medal": ["tin", "gold"]}'
    assert tiers(read(text, grades=["gold", "tin"])) == "Elm > Oak"


@pytest.mark.parametrize(
    "text",
    [
        f'{{"data": {TIERS}}}',
        '{"data": {"top": ["Oak", "Elm"]}}',
        '{"result": [["Oak", "Elm"], ["Ash"]]}',
        '{"men": {"ranking": ["Al", "Bo"]}, "women": {"ranking": ["Cy", "Di"]}}',
        '{"tree": {"root": ["left"], "left": ["leaf"]}}',
    ],
)
def test_wrapped_lists_warn(text):
    with pytest.warns(ps.PosimWarning, match="as a hierarchy"):
        read(text)


@pytest.mark.parametrize(
    "data",
    [
        {"r": ["a", "b"], "a": ["c"]},
        {"c": [], "a": ["c"], "b": None, "r": ["a", "b"]},
        {"r": {"children": ["a", "b"]}, "a": {"children": ["c"]}},
        [{"id": "r", "children": ["a", "b"]}, {"id": "a", "children": ["c"]}, {"id": "b"}],
        [{"name": "a", "children": ["c"]}, {"name": "r", "children": ["a", {"name": "b"}]}],
        [{"id": "r", "children": [{"id": "a"}, {"id": "b"}]}, {"id": "a", "children": ["c"]}],
        {"name": "r", "children": [{"name": "a", "subcategories": [{"name": "c"}]}, {"name": "b"}]},
        {"name": "r", "children": [{"name": "a", "children": None, "_children": ["c"]}, "b"]},
    ],
)
def test_every_way_to_list_children(data):
    order = read(json.dumps(data))
    assert (links(order), len(order)) == (TREE, 4)


def test_children_by_number():
    assert links(read('{"1": [2, 3], "2": [4, 5]}')) == {tuple(p) for p in ("12", "13", "24", "25")}
    records = [{"id": 7, "name": "r", "children": [9]}, {"id": 9, "name": "a"}]
    assert links(read(json.dumps(records), item="name")) == {("r", "a")}
    assert 'two have "9"' in refusal(json.dumps([*records, {"id": 9, "name": "b"}]))


def test_other_nodes_are_neither_followed_nor_lost_in_silence():
    tree = {"name": "r", "authors": [{"name": "Ann"}], "children": [{"name": "a"}]}
    with pytest.warns(ps.PosimWarning, match='under "authors"'):
        assert links(read(json.dumps(tree))) == {("r", "a")}
    assert 'under "tags"' in notes(read('{"name": "r", "tags": ["x"], "children": ["a"]}'))
    assert links(read('{"r": {"children": {"a": {}}}}')) == {("r", "a")}


def test_a_graph_says_so_when_two_nodes_have_one_id():
    nodes = [{"id": "r"}, {"id": "a", "name": "Ash"}, {"id": "a", "name": "Alder"}, {"id": "r"}]
    graph = {"nodes": nodes, "links": [{"source": "r", "target": "a"}]}
    assert 'the last of each was kept: "a".' in notes(read(json.dumps(graph)))
