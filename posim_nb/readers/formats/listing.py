"""A listing of files, one path a line, as `find` and `git ls-files` print it."""

from __future__ import annotations

import re

import polars as pl

from posim_nb.messages import routine
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import clean
from posim_nb.readers.content.parts import Content, Nested
from posim_nb.readers.content.table import from_columns
from posim_nb.readers.sources.source import Source

_FILE = re.compile(r"\.(?<=[^/\\].)[A-Za-z][A-Za-z\d]{0,7}$")
_NO_PATH = re.compile(r"://|\t|^\d+[\s,;]|^[^/\\]*[,;|]\S")


def as_listing(source: Source) -> Content | None:
    """The tree of folders, if most lines end in a file's extension and some share a folder.

    Names such as `lab/model-7b` have no extension, and addresses may be ranked, so both stay lists.
    """
    mark = max("/\\", key=source.head.count)
    head = [line.strip() for line in source.lines if line.strip()]
    if mark not in source.head or (vocabulary.is_familiar(head[0]) and not _FILE.search(head[0])):
        return None
    files = [line for line in head if _FILE.search(line)]
    folders = [line.lstrip(mark).partition(mark)[0] for line in files if mark in line[1:]]
    if len(files) < 0.6 * len(head) or 2 * len(folders) < len(files):
        return None
    if len(set(folders)) == len(folders) or any(map(_NO_PATH.search, head)):
        return None
    if {line.rpartition(mark)[0] for line in files} <= {"", *(line.rstrip(mark) for line in head)}:
        return None  # its folders are listed too, so any reader of tables sees paths
    lines = filter(str.strip, source.text.split("\n"))
    paths = [tuple(filter(None, map(clean, line.split(mark)))) for line in lines]
    paths = list(filter(None, paths))
    rows = {path: at for at, path in enumerate(paths)}
    table = from_columns(["name"], [pl.Series([path[-1] for path in paths])], 1)
    table.notes.append(routine("Read the lines as the paths of files."))
    return Content([Nested(table, paths, [rows.get(path[:-1], -1) for path in paths])])
