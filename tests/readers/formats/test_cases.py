"""Every case and every publisher's file in a format other than a plain table."""

import io
import json
import random
import subprocess
import sys
import time
import warnings

import pytest

import posim_nb as ps
from tests.readers.formats.cases import CASES, sizes
from tests.readers.reading import tiers

SIZES = [
    ("hierarchies/tree.dot", {}, (6, 8)),
    ("hierarchies/tree.yaml", {}, (6, 8)),
    ("hierarchies/outline.md", {}, (6, 8)),
    ("hierarchies/outline.txt", {}, (6, 8)),
    ("hierarchies/child-ids.json", {}, (7, 10)),
    ("hierarchies/keyed.json", {}, (7, 10)),
    ("hierarchies/parent-lists.json", {}, (7, 10)),
    ("hierarchies/classes.jsonld", {}, (8, 14)),
    ("rankings/table.html", {}, (3, 3)),
    ("rankings/bold-a.md", {}, (5, 10)),
    ("rankings/two-tables.md", {"sheet": "Text"}, (3, 3)),
    ("rankings/queries-a.run", {"where": {"query": 2}}, (4, 6)),
    ("rankings/records.yml", {"score": "pass_rate"}, (3, 3)),
    ("specs/subsets.obo", {"where": {"subset": "slim"}}, (3, 3)),
    ("specs/subsets.obo", {"where": {"namespace": "cloth"}}, (3, 3)),
    ("specs/comments.obo", {}, (3, 2)),
    ("specs/qualifiers.obo", {}, (4, 4)),
    ("specs/qualifiers.obo", {"relations": ["is_a", "part_of"]}, (4, 4)),
    ("specs/attributes.graphml", {"where": {"state": "live"}}, (2, 1)),
    ("specs/directed-edges.graphml", {}, (3, 2)),
    ("specs/fast.csv.bz2", {}, (3, 3)),
]


@pytest.mark.parametrize(("name", "options", "expected"), SIZES)
def test_a_case_by_its_path_and_by_its_content_alone(name, options, expected):
    assert sizes(ps.read(CASES / name, **options)) == expected
    assert sizes(ps.read(io.BytesIO((CASES / name).read_bytes()), **options)) == expected


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("rankings/records.yml", {"score": "pass_rate"}, "Wren > Rook > Kite"),
        ("rankings/bold-b.md", {}, "Bay > Elm > Ash > Yew > Fir"),
        ("specs/mean-ranks.xlsx", {}, "Oak > Elm > Ash"),
        ("specs/times.xlsx", {"rank": "Time"}, "Elm > Oak > Ash"),
    ],
)
def test_a_ranking_case(name, options, expected):
    assert tiers(ps.read(CASES / name, **options)) == expected


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
@pytest.mark.parametrize("start", ["physh", "edam", "schema", "unix"])
def test_published_files(shared, start):
    listed = json.loads((shared / "reference/hierarchies.json").read_text())
    entries = [entry for entry in listed if entry["file"].startswith(start)]
    assert entries
    for entry in entries:
        order = ps.read(shared / "hierarchies" / entry["file"])
        assert sizes(order) == (entry["items"], entry["relations"])


@pytest.mark.slow
def test_a_parser_loads_only_when_its_format_is_met():
    script = (
        "import io, sys, posim_nb as ps\n"
        "ps.read(io.StringIO('rank,name\\n1,Oak\\n2,Elm\\n'))\n"
        "parsers = {'pyoxigraph', 'lark', 'yaml', 'lxml', 'markdown_it', 'fastexcel', 'networkx'}\n"
        "print(sorted(parsers & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "[]\n", done.stderr


PIECES = [
    *(bytes([c]) for c in b"\"'{}[]<>()&*!:;,|#-\\\n\t \xff"),
    b"",
    b"  - ",
    b"null",
    b"\\ud800",
]
HUNG = 5  # seconds. It tells a parser that has blown up from a busy machine, and is no target


def mutated(data, chance):
    data = bytearray(data)
    for _ in range(chance.choice([1, 1, 2, 5])):
        at, other = (chance.randrange(len(data) + 1) for _ in range(2))
        piece = chance.choice([chance.choice(PIECES), data[other : other + chance.randrange(40)]])
        data[at : at + chance.choice([0, 0, 1, 1, 9, 9999])] = piece * chance.choice([1, 1, 1, 300])
    return bytes(data)


def survives(data, options, rounds, seed=0):
    """How many mutations gave an order. Each of the others must give an InputError, and soon."""
    chance, orders = random.Random(seed), 0
    for attempt in [data, *(mutated(data, chance) for _ in range(rounds))]:
        start = time.process_time()
        try:
            with warnings.catch_warnings(action="ignore", category=ps.PosimWarning):
                orders += len(ps.read(io.BytesIO(attempt), **options)) > 0
        except ps.InputError as error:
            assert str(error)
        assert attempt is data or time.process_time() - start < HUNG, attempt  # the first imports
    return orders


@pytest.mark.slow
@pytest.mark.parametrize(("name", "options", "_"), SIZES)
def test_a_mutated_case_gives_an_order_or_an_input_error(name, options, _):
    assert survives((CASES / name).read_bytes(), options, 40)
