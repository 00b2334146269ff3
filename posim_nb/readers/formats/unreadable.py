"""Files that are recognised but not read. The message says what each is, and what to do."""

from __future__ import annotations

import re

from posim_nb.errors import InputError
from posim_nb.readers.sources.source import Source

_TABLE = "Look for a CSV or Excel download."
_EXPORT = "Export it as CSV, Excel or Parquet."
_LINKS = "Export it as a table with a row for each node and its parent."
_OWL = "Save it as RDF/XML or Turtle, as Protégé and ROBOT can."
_BINARY = {
    rb"\s{0,9}%PDF-": ("a PDF", _TABLE),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP": ("an image", _TABLE),
    rb"SQLite format 3\0": ("an SQLite database", _EXPORT),
    rb"ARROW1\0|FEA1\0": ("an Arrow or Feather file", _EXPORT),
    rb"\x89HDF": ("an HDF5 file", _EXPORT),
    rb"\x93NUMPY": ("a NumPy array", _EXPORT),
    rb"\x80[\x04\x05]\x95": ("a Python pickle", _EXPORT),
    rb"RD[AX][23]\n|X\n\0\0\0[\x02\x03]": ("an R data file", _EXPORT),
    rb"\$FL[23]@|<stata_dta>": ("an SPSS or Stata file", _EXPORT),
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": (
        "a 7z, RAR or Zstandard archive",
        "Unpack it and pass the file that you need.",
    ),
}
_COMMENTS = r"(?:\s++|#.*+)*+"
_TEXT = {
    r"version https://git-lfs": ("a Git LFS pointer", "Download the real file."),
    rf"{_COMMENTS}(?:Prefix|Ontology)\s*\((?:[\w-]*:=|\s*<)": ("OWL in functional syntax", _OWL),
    rf"{_COMMENTS}(?:Prefix: +[\w-]*:|Ontology:) *<": ("OWL in Manchester syntax", _OWL),
    r'\{\s*"cells"\s*:\s*\[\s*\{(?s:.{0,2000}?)"cell_type"': ("a Jupyter notebook", _EXPORT),
    r"(?:graph|flowchart) +(?:T[BD]|BT|LR|RL)\b;?\s|mindmap\s*\n ": ("a Mermaid diagram", _LINKS),
    r"(?i:\*(?:network .*\s+\*)?vertices +\d)": ("a Pajek network", _LINKS),
    r"\{\\rtf1": ("a document in RTF", _TABLE),
    r"(?:\s++|%.*+)*+\\(?:documentclass|begin\{)": ("LaTeX", _EXPORT),
    r"(?:\s++|--.*+|/\*(?s:.*?)\*/;?)*+(?:CREATE TABLE|INSERT INTO|DROP TABLE) ": ("SQL", _EXPORT),
}
_ROOTS = {
    "opml": ("an outline in OPML", "Export it as indented text or as a Markdown list."),
    "Ontology": ("OWL in its own XML syntax", _OWL),
    "Workbook": ("a spreadsheet in XML", "Open it in Excel, and save it as .xlsx."),
    "gexf": ("a graph in GEXF", "Export it as GraphML."),
    "phyloxml": ("a tree in phyloXML", "Export it as Newick or Nexus."),
    "svg": ("an image in SVG", _TABLE),
}


def refuse_binary(source: Source) -> None:
    for magic, (what, remedy) in _BINARY.items():
        if re.match(magic, source.raw, re.DOTALL):
            raise InputError(f"The file is {what}, which is binary and is not read. {remedy}")


def refuse_text(source: Source) -> None:
    for opening, found in _TEXT.items():
        if re.match(opening, source.head):
            raise _refusal(*found)


def refuse_markup(source: Source) -> None:
    """Refuse XML that no format has claimed. A list may begin with <unk>, which never closes."""
    if not source.head.startswith("<"):
        return
    from posim_nb.readers.formats.xml import root_name

    root = root_name(source.head)
    if root in _ROOTS:
        raise _refusal(*_ROOTS[root])
    is_cell = re.match(r"<(\w+)[^>]*+>[^<\n]*+</\1>[ \t]*+[^\s<]", source.head)
    is_closed = root and not is_cell and re.search("</|/>", source.head)
    if source.head.startswith(("<?xml", "<!")) or is_closed:
        what = f"XML with the root <{root[:80]}>" if root else "XML"
        raise InputError(
            f"The file is {what}. Of XML, only GraphML and RDF/XML are read, and a failed "
            f"download often looks like this. {_TABLE}"
        )


def _refusal(what: str, remedy: str) -> InputError:
    return InputError(f"The file seems to be {what}, which is not read. {remedy}")
