"""Reading RDF and DOT beside their parsers, workbooks beside a release, and how the times grow."""

from __future__ import annotations

import io
import subprocess
import sys
import tempfile
import warnings
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pyoxigraph
import xlsxwriter

from benchmarks.harness import Row, at_most, best_time
from posim_nb import read
from posim_nb.readers.formats.graphs.dot import graphs

TERMS = 50_000
ROWS = 100_000
_RELEASE = "30f87ac"  # the last that read no merged cells or formats
_TIMER = """
import sys, timeit, posim_nb
read = lambda: posim_nb.read(sys.argv[1], item="Name", rank="Rank")
print(min(timeit.repeat(read, number=1, repeat=3)))
"""
_SYNTAXES = {
    "Turtle": pyoxigraph.RdfFormat.TURTLE,
    "N-Triples": pyoxigraph.RdfFormat.N_TRIPLES,
    "RDF/XML": pyoxigraph.RdfFormat.RDF_XML,
    "JSON-LD": pyoxigraph.RdfFormat.JSON_LD,
}


def _thesaurus(n: int) -> str:
    """Concepts with what a published one says of each, in five statements."""
    prefixes = "@prefix : <http://example.org/> .\n"
    prefixes += "@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n"
    return prefixes + "".join(
        f':c{i} a skos:Concept ; skos:prefLabel "Concept {i}"@en ; skos:altLabel "Topic {i}"@en ;\n'
        f'  skos:definition "What is meant by concept {i}."@en ; skos:broader :c{i // 5} .\n'
        for i in range(1, n)
    )


def _dot(n: int) -> str:
    lines = (f'c{i} [label="Concept {i}"];\nc{i // 5} -> c{i};\n' for i in range(1, n))
    return f"digraph {{\n{''.join(lines)}}}\n"


def _each(head: str, line: str, foot: str = "") -> Callable[[int], str]:
    return lambda n: head + "".join(line.format(i=i, up=i // 5) for i in range(1, n)) + foot


_GROWING = {
    "Turtle": _thesaurus,
    "DOT": _dot,
    "OBO": _each("format-version: 1.4\n", "[Term]\nid: Z:{i}\nname: n{i}\nis_a: Z:{up}\n"),
    "YAML": _each("", "- name: Model {i}\n  rank: {i}\n"),
    "an outline": _each("", "- Group {i}\n  - Item {i}\n"),
    "Markdown": _each("|Rank|Name|\n|-|-|\n", "|{i}|**Model {i}**|\n"),
    "HTML": _each("<table><tr><th>Rank<th>Name", "<tr><td>{i}<td><b>Model {i}</b>", "</table>"),
}


def _workbook(*, is_styled: bool) -> bytes:
    """A ranking in five columns. Styled, it has indents, percentages and 10,000 merged ranges."""
    file, shares = io.BytesIO(), np.random.default_rng(0).random((2, ROWS))
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        indented, percent = (
            book.add_format(style if is_styled else {})
            for style in ({"indent": 1}, {"num_format": "0%"})
        )
        sheet.write_row(0, 0, ["Rank", "Name", "Score", "Share", "Group"])
        sheet.write_column(1, 0, range(1, ROWS + 1))
        sheet.write_column(1, 1, (f"Item {i}" for i in range(ROWS)), indented)
        sheet.write_column(1, 2, shares[0].tolist())
        sheet.write_column(1, 3, shares[1].tolist(), percent)
        for row in range(1, ROWS, 10):
            if is_styled:
                sheet.merge_range(row, 4, row + 9, 4, f"Group {row}")
            else:
                sheet.write_column(row, 4, [f"Group {row}"] * 10)
    return file.getvalue()


def _open_document() -> bytes:
    """Return the plain workbook's ranking as an .ods file."""
    number = '<table:table-cell office:value-type="float" office:value="{0}">'
    text = '<table:table-cell office:value-type="string">'
    shares = np.random.default_rng(0).random((ROWS, 2)).tolist()
    rows: list[list[object]] = [["Rank", "Name", "Score", "Share", "Group"]]
    rows += [[i + 1, f"Item {i}", *shares[i], f"Group {i // 10}"] for i in range(ROWS)]
    xml = "".join(
        "<table:table-row>"
        + "".join(
            (text if isinstance(cell, str) else number.format(cell))
            + f"<text:p>{cell}</text:p></table:table-cell>"
            for cell in row
        )
        + "</table:table-row>"
        for row in rows
    )
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        book.writestr("content.xml", f'<table:table table:name="A">{xml}</table:table>')
    return file.getvalue()


def _workbook_rows() -> Iterator[Row]:
    """Today's code beside the release's, which is taken from the repository's history."""
    today = Path(__file__).parents[1]
    packed = subprocess.run(
        ["git", "archive", "--format=zip", _RELEASE, "posim_nb"], cwd=today, capture_output=True
    )
    if packed.returncode:
        yield Row("Read a workbook", "not timed", f"no {_RELEASE} in git", "", "", False)
        return
    with tempfile.TemporaryDirectory() as release:
        zipfile.ZipFile(io.BytesIO(packed.stdout)).extractall(release)
        path = Path(release, "ranking")
        for name, data in (
            ("a workbook", _workbook(is_styled=False)),
            ("a workbook with merged cells", _workbook(is_styled=True)),
            ("an .ods workbook", _open_document()),
        ):
            path.write_bytes(data)
            turns = [(_timed(today, path), _timed(Path(release), path)) for _ in range(4)]
            ours, before = map(min, zip(*turns, strict=True))
            yield at_most(f"Read {ROWS:,} rows of {name}", ours, f"release {_RELEASE}", before, 1.2)


def _timed(code: Path, workbook: Path) -> float:
    """The time to read a workbook, in a process that imports the package from `code`."""
    return float(subprocess.check_output([sys.executable, "-c", _TIMER, workbook], cwd=code))


def _read(data: bytes) -> None:
    with warnings.catch_warnings(action="ignore"):
        read(io.BytesIO(data))


def _parse(data: bytes, syntax: pyoxigraph.RdfFormat) -> None:
    list(pyoxigraph.parse(data, syntax))


def run() -> Iterator[Row]:
    turtle = _thesaurus(TERMS).encode()
    for name, syntax in _SYNTAXES.items():
        quads = pyoxigraph.parse(turtle, _SYNTAXES["Turtle"])
        data = turtle if name == "Turtle" else pyoxigraph.serialize(quads, format=syntax) or b""
        peer, ours = best_time(partial(_parse, data, syntax)), best_time(partial(_read, data))
        yield at_most(f"Read {TERMS:,} concepts in {name}", ours, "pyoxigraph.parse", peer, 1.5)

    text = _dot(TERMS // 5)
    peer, ours = best_time(partial(graphs, text)), best_time(partial(_read, text.encode()))
    yield at_most(f"Read {TERMS // 5:,} nodes in DOT", ours, "Lark's parse", peer, 1.5)

    yield from _workbook_rows()

    for name, make in _GROWING.items():
        small, large = (best_time(partial(_read, make(n).encode()), 2) for n in (2000, 20_000))
        yield at_most(f"Read 20,000 entries of {name}", large, "2,000", small, 20)
