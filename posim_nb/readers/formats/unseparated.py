"""Lines with no separator: each is one name, or the path of a file, or spaces part its columns."""

from __future__ import annotations

import re
from itertools import pairwise

import polars as pl

from posim_nb.messages import routine
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import clean, shape
from posim_nb.readers.content.parts import Content, Nested
from posim_nb.readers.content.table import from_columns
from posim_nb.readers.formats.ragged import lacks_corner
from posim_nb.readers.sources.source import Source

PATH_MARK = re.compile(r" (?:>|»|›|→|->) ")
_NUMBERED = re.compile(r"^(=?\d+=?)[.)] +")
_CELLS = (re.compile(r"[^ ]++(?: [^ ]++)*+"), re.compile(r'(?:"[^"]*+"|[^ ])++'))
_PLACE = re.compile(r"[=T#]?(\d{1,7})[=.)]?")
_VALUE = re.compile(r"[-+−$€£]?\d[\d.,:]*+(?:[eE][-+]?\d++)?%?")
_PARTED = re.compile(r'[\t;|"]|\S  +\S|,\S|,$')
_FILE = re.compile(r"\.(?<=[^/\\].)[A-Za-z][A-Za-z\d]{0,7}$")
_NO_PATH = re.compile(r"://|\t|^\d+[\s,;]|^[^/\\]*[,;|]\S")


def is_one_name_a_line(source: Source) -> bool:
    """Whether "Ann Lee" is a name, where "Oak 1" or the link "a b" would be two cells."""
    lines = [line for line in source.lines[:200] if line.strip() and line[:2] != "# "]
    if not lines or any(map(_PARTED.search, lines)):
        return False
    with_commas = sum("," in line for line in lines)
    if with_commas > 0.6 * len(lines) or _around_names(lines):
        return False
    rows = [line.replace(",", " ").split() for line in lines]
    if len(rows[0]) > 1 and all(map(vocabulary.is_familiar, rows[0])):
        return False
    if with_commas:
        return all(shape(cell.strip()) != "number" for line in lines for cell in line.split(","))
    with_values = sum(any(shape(word) != "text" for word in row) for row in rows)
    starts, ends = {row[0] for row in rows}, {row[-1] for row in rows}
    if 2 * with_values >= len(rows) or 2 * len(starts) <= len(rows) or _meet(starts, ends):
        return False
    if {len(row) for row in rows} != {2}:
        return True
    # Two ends of a long list of links seldom meet in its first lines.
    every = pl.Series([source.text]).str.split("\n").explode().str.strip_chars()
    firsts, lasts = every.str.split_exact(" ", 1).struct.unnest()
    return not _meet(set(firsts.unique()), set(lasts.unique()))


def with_tabs(text: str) -> str | None:
    """Return a numbered list, or columns that only spaces part, rewritten with tabs."""
    lines = [line.strip() for line in text.split("\n")]
    used = [line for line in lines if line and not line.startswith("# ")]
    if len(used) < 2 or "\t" in text or any(map(PATH_MARK.search, used[:500])):
        return None
    if all(map(_NUMBERED.match, used[1:])):
        first = next(at for at, line in enumerate(lines) if _NUMBERED.match(line))
        rows = [_NUMBERED.sub("\\1\t", line) for line in lines[first:]]
        # The header takes the place of the line above, if there is one, to keep the row numbers.
        return "\n".join([*lines[: max(first - 1, 0)], "rank\tname", *rows, ""])
    for cell in _CELLS:
        first_width, *others = (len(cell.findall(line)) for line in used[:500])
        width = others[0]
        # R leaves out the heading of the rows' names.
        is_short = first_width == width - 1 > 0 and lacks_corner([*map(cell.findall, used[:500])])
        if width > 1 and set(others) == {width} and (first_width == width or is_short):
            return "\n".join([*("\t".join(cell.findall(line)) for line in lines), ""])
    if counts := _around_names(used[:500]) and _around_names(used):
        is_coded = not _are_places(firsts := _first_words(used)) and _are_codes(firsts)
        header = ["code\tname"] * is_coded
        return "\n".join([*header, *(_around_name(line, *counts) for line in lines), ""])
    return None


def _around_names(lines: list[str]) -> tuple[int, int] | None:
    """Return how many numbers stand before and after each name, as in "1 Ann Lee 9.5", if any.

    A name may hold numbers too, so these must run in sequence: as places from 1, as nested
    codes, or as values that are no mere count or year. The first line may be a header or a title.
    """
    has_header = not any(map(_VALUE.fullmatch, lines[0].split()))
    rows = [line.split() for line in lines[has_header:]]
    if len(rows) < 3 or min(map(len, rows)) < 2:
        return None
    firsts = _first_words(lines[has_header:])
    if not (is_placed := _are_places(firsts)) and _are_codes(firsts):
        return 1, 0
    after = 0
    while all(len(r) > is_placed + after + 1 and _VALUE.fullmatch(r[-1 - after]) for r in rows):
        after += 1
    columns = ([row[-1 - at] for row in rows] for at in range(after))
    is_ranked = is_placed or (len(rows) >= 5 and any(map(_are_sorted_values, columns)))
    return (int(is_placed), after) if is_ranked else None


def _first_words(lines: list[str]) -> list[str]:
    return [line.split()[0].rstrip(".") for line in lines]


def _are_places(cells: list[str]) -> bool:
    """Whether these rise from 1 as places do, with or without ties."""
    places = [int(found[1]) if (found := _PLACE.fullmatch(cell)) else -1 for cell in cells]
    return places[0] == 1 < places[-1] and all(
        before <= place <= at for at, (before, place) in enumerate(pairwise(places), 2)
    )


def _are_codes(cells: list[str]) -> bool:
    """Whether these are distinct numbers of which half begin with another, as 1, 1.1 and 11 do."""
    codes = set(cells)
    if len(codes) < len(cells) or not all(re.fullmatch(r"\d[\d.]{0,19}", code) for code in codes):
        return False
    nested = sum(any(code[:end] in codes for end in range(1, len(code))) for code in codes)
    return 2 * nested >= len(codes)


def _are_sorted_values(cells: list[str]) -> bool:
    values = pl.Series(cells).str.replace_all(r"[,:%$€£]", "").cast(pl.Float64, strict=False)
    is_sorted = not values.has_nulls() and (values.is_sorted() or values.reverse().is_sorted())
    is_counted = (values.diff().abs() <= 1).all() and all(map(str.isdecimal, cells))
    return is_sorted and not is_counted and not values.is_between(1800, 2100).all()


def _around_name(line: str, before: int, after: int) -> str:
    """Return the line with tabs between its numbers and its name. A title stays whole."""
    words = line.split()
    end = len(words) - after
    is_title = len(words) != before + 1 + after and not any(map(_VALUE.fullmatch, words))
    if is_title or line.startswith("# "):
        return line
    return "\t".join([*words[:before], " ".join(words[before:end]), *words[end:]])


def _meet(left: set[str], right: set[str]) -> bool:
    """Whether the names on one side turn up on the other, as they do in a list of links."""
    return 2 * len(left & right) >= min(len(left), len(right))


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
