"""Outlines, YAML, and JSON that is keyed or refers to ids."""

import json

import pytest
import yaml

import posim_nb as ps
from posim_nb.readers import limits
from tests.readers.formats.cases import CASES, labels
from tests.readers.formats.test_cases import survives
from tests.readers.reading import links, notes, read, refusal, tiers

SHOP = {("Shop", "Hand tools"), ("Hand tools", "Saws"), ("Shop", "Paints")}
OUTLINES = {
    "spaces": "Shop\n    Hand tools\n       Saws\n\n    Paints\n",
    "tabs": "# a comment\nShop\n\tHand tools\n\t\tSaws\n\tPaints\n",
    "bullets": "# Title\n\n* **Shop**\n  + [Hand tools](x.md)\n    - [x] Saws\n  + Paints\n",
    "numbers": "1. Shop\n   1. Hand tools\n      1. Saws\n   2. Paints\n",
    "a root with no bullet": "Shop\n  • Hand tools\n    • Saws\n  • Paints\n",
    "a root beside its bullets": "Shop\n- Hand tools\n  - Saws\n- Paints\n",
    "headings": "# Shop\n## Hand tools\nSome prose.\n- Saws\n## Paints ##\n",
    "tree": "Shop\n├── Hand tools\n│\xa0\xa0 └── Saws\n└── Paints\n\n2 directories, 1 file\n",
    "tree in ASCII": "Shop\n|-- Hand tools\n|   `-- Saws\n`-- Paints\n",
    "YAML keys": "---\nShop:\n  Hand tools:\n    Saws:\n  Paints: {}\n",
    "YAML lists": "- Shop:\n  - Hand tools: [Saws]\n  - Paints\n",
    "YAML nodes": "name: Shop\nchildren:\n- name: Hand tools\n  children: [Saws]\n- name: Paints\n",
}


@pytest.mark.parametrize("way", OUTLINES)
def test_each_way_to_write_an_outline(way):
    assert links(read(OUTLINES[way])) == SHOP
    assert survives(OUTLINES[way].encode(), {}, 15)


def test_names_in_an_outline_keep_their_punctuation():
    text = "- Food, drink\n  - Tea: green\n    - Sencha\n  - Jam; honey\n"
    assert read(text).down_set("Food, drink") == {"Tea: green", "Sencha", "Jam; honey"}
    assert "Some prose." in notes(read(OUTLINES["headings"]))


@pytest.mark.parametrize(
    "text",
    [
        "Rank Name\n   1 Oak\n   2 Elm\n",
        "rank,name\n  1,Oak\n  2,Elm\n",
        "  9. Oak\n 10. Elm\n",
        "- Oak\n- Elm\n",
        "Best trees\n- Oak\n- Elm\n",
        "Oak: 2\nElm: 1\n",
    ],
)
def test_what_only_looks_like_an_outline(text):
    options = {"score": "value"} if ":" in text else {}
    assert tiers(read(text, **options)) == "Oak > Elm"


def test_tabs_are_still_columns_for_those_who_name_them():
    assert links(read("Shop\n\tPaints\n\tSaws\n", levels=[0, 1], header=False)) == {
        ("Shop", "Paints"),
        ("Shop", "Saws"),
    }


def test_yaml_values_stay_as_written():
    text = "- {name: NO, rank: 1}\n- {name: 1.10, rank: 2}\n- {name: 007, rank: 3}\n"
    assert tiers(read(text)) == "NO > 1.10 > 007"


def test_yaml_aliases_merges_and_documents():
    text = "- &a\n  name: Oak\n  score: 5\n- <<: *a\n  name: Elm\n- name: Ash\n  score: 1\n"
    assert tiers(read(text)) == tiers(read(json.dumps(yaml.safe_load(text)))) == "Elm = Oak > Ash"
    assert (
        tiers(read("---\nname: Oak\nrank: 1\n---\nname: Elm\nrank: 2\n", format="yml"))
        == "Oak > Elm"
    )


def test_yaml_refusals(tmp_path):
    laughs = "a0: &a0 [x]\n" + "".join(
        f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(30)
    )
    made = tmp_path / "made"
    for text, cause in [
        (laughs, "aliases"),
        ("a: &a\n  b: *a\n", "inside its anchor"),
        (f"a:\n  b: !!python/object/apply:os.mkdir ['{made}']\n", "never loaded"),
        ("a:\n  b: [x]\n  b: [y]\n", 'key "b" twice'),
        ("a:\n  b: " + "[" * 100_000, f"more than {limits.NESTING} levels"),
    ]:
        assert cause in refusal(text)
    assert not made.exists()
    assert "line 3" in refusal("a:\n  - b\n c: d\n", format="yaml")


def test_an_outline_past_the_limit():
    text = "".join(f"{' ' * depth}n{depth}\n" for depth in range(limits.NESTING + 1))
    assert f"more than {limits.NESTING} levels" in refusal(text)


@pytest.mark.parametrize(
    "document",
    [
        {"A": {"name": "Tools", "parents": []}, "B": {"name": "Saws", "parents": ["A"]}},
        {"A": {"name": "Tools", "childIds": ["B"]}, "B": {"name": "Saws"}},
        {"A": {"title": "Tools", "children": {"B": "Saws"}}},
        {"terms": {"A": {"name": "Tools", "subcategories": {"B": {"name": "Saws"}}}}},
        {"code": "A", "name": "Tools", "children": {"B": {"name": "Saws"}}},
        [{"id": "A", "name": "Tools"}, {"id": "B", "name": "Saws", "parent_ids": ["A"]}],
        [{"id": "A", "name": "Tools"}, {"id": "B", "name": "Saws", "broader": [{"id": "A"}]}],
        [
            {"id": "A", "name": "Tools", "children": [{"id": "B", "name": "Saws"}]},
            {"id": "B", "name": "Saws", "children": []},
        ],
    ],
)
@pytest.mark.parametrize("dump", [json.dumps, yaml.safe_dump])
def test_codes_are_the_items_and_names_the_labels(document, dump):
    order = read(dump(document))
    assert (links(order), labels(order)) == ({("A", "B")}, {"A": "Tools", "B": "Saws"})


def test_keys_that_are_codes_only_among_siblings():
    def node(name, *children):
        return {"name": name, "children": {str(n): child for n, child in enumerate(children)}}

    order = read(json.dumps({"0": node("Shop", node("Hand tools", node("Saws")), node("Paints"))}))
    assert links(order) == SHOP


def test_nodes_with_keys_of_their_own():
    tree = {"LabelName": "a", "Subcategory": [{"LabelName": "b"}, {"LabelName": "c"}]}
    assert read(json.dumps(tree)).down_set("a") == {"b", "c"}


def test_half_of_a_surrogate_pair():
    text = r'[{"name": "a\ud800", "rank": 1}, {"name": "\ud83c\udf33\\ud800", "rank": 2}]'
    assert read(text).items == ("a\ufffd", "🌳\\ud800")


def test_a_trec_run_has_an_order_for_each_query():
    path = CASES / "rankings/queries-a.run"
    orders = {name: tiers(order) for name, order in ps.read_all(path).items()}
    assert orders == {"1": "dA > dB > dC > dD", "2": "dE > dF > dG > dH"}
    assert 'where={"query": "1"}' in refusal(path.read_text())
    assert tiers(ps.read(path, item=2, score=4, where={0: 2})) == orders["2"]
    with pytest.warns(ps.PosimWarning, match="pooled"):
        assert len(ps.read(path, item=2, score=4)) == 8
    assert "Line 8" in refusal(path.read_text()[:-7])


def test_trec_judgements():
    assert tiers(read("7 0 dA 0\n7 0 dB 2\n7 0 dC 0\n")) == "dB > dA = dC"


def test_nested_bullets_that_end_in_numbers_are_no_table():
    order = read("- Part 1\n  - Chapter 1\n  - Chapter 2\n- Part 2\n  - Chapter 3\n")
    assert order.down_set("Part 1") == {"Chapter 1", "Chapter 2"}
