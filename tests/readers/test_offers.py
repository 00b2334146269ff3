"""Every offer runs as it stands, in Python and as flags in a shell."""

import argparse
import shlex
import warnings

import pytest

import posim_nb as ps
from posim_nb.cli.flags import add_flags, read_options
from posim_nb.cli.voice import SHELL
from posim_nb.messages import Options
from tests.readers.reading import relation, workbook

TWO_MEASURES = [["Oak", 7, 30], ["Elm", 9, 10], ["Ash", 4, 50], ["Fir", 8, 20]]
RANKED = [["Rank", "Name"], [1, "Oak"], [2, "Elm"], [3, "Ash"]]
REPEATED = [["Rank", "Name"], [1, "Oak"], [2, "Oak"], [3, "Ash"]]
NOTES = [["about", "this", "file"], ["x", "y", "z"], ["p", "q", "r"]]
FILES = {
    "marks.csv": '-name,"it\'s $x","a=b, c"\nOak,7,30\nElm,9,10\nAsh,4,50\nFir,8,20\n',
    "digit-header.csv": "Name,2,x,x\nOak,7,30,5\nElm,9,10,8\nAsh,4,50,9\nFir,8,20,6\n",
    "pandas.csv": ",0,1\nOak,7,30\nElm,9,10\nAsh,4,50\nFir,8,20\n",
    "equals-header.csv": "Name,n=!,Score\nOak,2030,9\nElm,2030,7\nOak,2031,5\nElm,2031,8\n",
    "restart.csv": "Rank,Name\n1,Oak\n2,Elm\n3,Ash\n1,Fir\n2,Yew\n3,Box\n",
    "links.csv": "rain,mud\nmud,slip\nslip,hurt\n",
    "sheets.xlsx": {"My $heet": RANKED, "-x": REPEATED, "0": TWO_MEASURES},
    "one-of-two.xlsx": {"Notes": NOTES, "Data": TWO_MEASURES},
}


def asked(tmp_path, name, **options):
    content, path = FILES[name], tmp_path / name
    path.write_bytes(content.encode() if isinstance(content, str) else workbook(**content))
    with pytest.raises(ps.InputError) as caught:
        ps.read(path, **options)
    return path, caught.value


@pytest.mark.parametrize("name", FILES)
def test_an_offer_gives_one_order_in_python_and_in_the_shell(tmp_path, name):
    path, error = asked(tmp_path, name)
    parser = argparse.ArgumentParser()
    add_flags(parser)
    assert 1 <= len(error.offers) <= 4
    for offer in error.offers:
        flags = parser.parse_args(shlex.split(SHELL.options(Options(offer, "a"))))
        with warnings.catch_warnings(action="ignore", category=ps.PosimWarning):
            orders = [ps.read(path, **given) for given in (offer, read_options(flags, "a"))]
        assert relation(orders[0]) == relation(orders[1])


def test_the_offer_of_a_sheet_gets_round_its_fault_where_the_columns_are_named(tmp_path):
    _path, error = asked(tmp_path, "sheets.xlsx", item="Name", rank="Rank")
    assert [offer.get("duplicates") for offer in error.offers] == [None, "best"]


def test_an_open_direction_is_asked_about_with_a_link_as_the_example(tmp_path):
    error = asked(tmp_path, "links.csv")[1]
    assert error.offers == ({"item": 1, "parent": 0}, {"item": 0, "parent": 1})
    assert "which way the links run" in str(error)
    assert 'parent=0)  # "rain" above "mud"' in str(error)


def test_ranks_that_start_again_are_pooled_only_when_asked(tmp_path):
    assert "start again (row 5)" in str(asked(tmp_path, "restart.csv")[1])
