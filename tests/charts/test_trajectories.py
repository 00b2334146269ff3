"""The bump chart: who is followed, and how ties, bands and absences are drawn."""

import io
import re
from html import unescape
from itertools import pairwise

import pytest
import vl_convert

import posim_nb as ps
from posim_nb.charts.bumps import lay_out
from posim_nb.comparison.item_table import ItemTable
from posim_nb.comparison.named import named_orders


def laid_out(orders, top):
    editions = named_orders(orders)
    return lay_out(editions, ItemTable(editions, "auto").numbers, top)


def paths(bumps):
    return {
        names[0]: [(s.kind, s.value) for s in sorted(bumps.stops) if s.line == line]
        for line, names in enumerate(bumps.names)
    }


def test_ties_bands_absences_and_returns():
    texts = {
        2020: "1,Oak\n2,Élm\n3,Ash\n4,Fir\n5,Yew",
        2021: "=1,Ash\n=1,Fir\n3-4,Oak\n3-4,Yew",
        2022: "1,ELM\n2,Fir\n3,Oak\n4,Ash\n5,Yew",
    }
    orders = {year: ps.read(io.StringIO(f"Rank,Name\n{text}\n")) for year, text in texts.items()}
    assert paths(laid_out(orders, 1)) == {
        "Oak": [("alone", "1"), ("band", "3-4"), ("alone", "3")],
        "ELM": [("alone", "2"), ("absent", ""), ("alone", "1")],
        "Ash": [("alone", "3"), ("tie", "=1"), ("alone", "4")],
        "Fir": [("alone", "4"), ("tie", "=1"), ("alone", "2")],
    }


def test_no_two_names_share_a_row_and_a_large_tie_shares_a_line():
    grades = [{f"j{k}": int(k + shift >= 40) for k in range(60)} for shift in (0, 2, 0)]
    bumps = laid_out(dict(enumerate(map(ps.Order.from_ranks, grades))), 10)
    assert sorted(map(len, bumps.names)) == [1, 1, 38]
    for edition in range(3):
        rows = sorted(stop.row for stop in bumps.stops if stop.edition == edition)
        assert min(below - above for above, below in pairwise(rows)) > 0.99


def test_editions_with_nothing_in_common_are_still_drawn():
    bumps = laid_out({"old": ["a", "b"], "new": ["x", "y"]}, 2)
    assert [stop.kind for stop in bumps.stops].count("absent") == 4


def test_names_stay_text():
    names = [
        'say "hi"',
        "<b>x</b>",
        "back\\slash",
        "datum.value",
        "constructor",
        "']+1+['",
        "漢字 😀",
    ]
    chart = ps.charts.trajectories({"one": names, '"two"': names[::-1]})
    drawn = re.findall(r"<text[^>]*>([^<]*)</text>", vl_convert.vegalite_to_svg(chart.to_dict()))
    assert [list(map(unescape, drawn)).count(name) for name in [*names, '"two"']] == [2] * 7 + [1]


def test_a_hierarchy_is_told_what_to_use():
    tree = ps.datasets.binary_tree(3)
    with pytest.raises(ps.InputError, match=r"new is a hierarchy.*charts\.matrix"):
        ps.charts.trajectories({"old": ps.Order.from_sequence(range(1, 8)), "new": tree})


def test_one_shared_item_keeps_its_line():
    editions = [ps.Order.from_ranks({x: 1, y: 2}) for x, y in (("Oak", "Elm"), ("Fir", "Oak"))]
    assert [0, 1] in ItemTable(editions, "auto").numbers.tolist()
