"""Outlines: a name a line, below the nearest line above that is less indented, or a heading."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Note, count, loss, routine, some
from posim_nb.readers import limits
from posim_nb.readers.content.cells import clean, shape
from posim_nb.readers.content.grid import Grid
from posim_nb.readers.content.parts import Content, Nested, Network
from posim_nb.readers.content.table import from_columns
from posim_nb.readers.formats import delimited
from posim_nb.readers.formats.common.faults import too_deep
from posim_nb.readers.formats.common.markup import plain_lines
from posim_nb.readers.formats.drawn import drawn_tree, marked_outline
from posim_nb.readers.formats.links.edges import Edge, from_edges
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

_LINE = re.compile(
    r"""(?P<heading>\#{1,6})[ \t]++
    | (?P<indent>\s*+)(?:(?P<bullet>[-*+•◦▪‣·]|\d{1,9}[.)])[ \t]++(?:\[[ xX]\]\ )?)?""",
    re.VERBOSE,
)
_RULE = re.compile(r"\s*+(?:[-=*_] ?){3,}+\s*|\d+ director(?:y|ies)(?:, \d+ files?)?")
_SENTENCE = re.compile(r"[.!?:。！？：]$|.{100}|^(?:```|[>|<!])")
_SYNTAX = re.compile(r"[{}=;]\s*$|^\s*[{}<]|\S\t++\S| [>»›→] ")
_BELOW_HEADINGS = 7
_BARE = ("plain", "branch")


class _Line(NamedTuple):
    kind: str  # "heading", "bullet", "number", "branch" or "plain"
    depth: int
    name: str


def _outline(text: str) -> tuple[list[_Line], list[_Line]]:
    """The lines that are items, and the others."""
    written = text.split("\n")
    used = [line for line in written if not _RULE.fullmatch(line)]
    drawn = drawn_tree(used)
    is_indented = any(line[:1].isspace() and line.strip() for line in used)
    drawn = drawn or (None if is_indented else marked_outline(used))
    if drawn is None:
        entries, others = _entries(_lines(used))
    else:
        entries = [_Line("branch", depth, name) for depth, name in drawn.entries]
        comments = [e for e in entries if not e.depth and e.name.startswith(("# ", "## "))]
        entries = [entry for entry in entries if entry not in comments] if comments else entries
        others = comments + [_Line("heading", 0, name) for name in drawn.others]
    if _has_title(written, entries):
        return entries[1:], [entries[0], *others]
    return entries, others


def _has_title(written: list[str], entries: list[_Line]) -> bool:
    """Whether the first line has nothing under it, and is set off as no other top line is."""
    if len(entries) < 3 or entries[0][:2] != entries[1][:2] or entries[0].kind not in _BARE:
        return False
    after = next((b for a, b in pairwise(written) if a.strip() == entries[0].name), "-")
    is_set_off = not after.strip() or _RULE.fullmatch(after)
    tops = [entry for entry in entries if entry.depth <= entries[0].depth]
    gaps = sum(not line.strip() for line in "\n".join(written).strip().split("\n"))
    is_alone = len(tops) == 2 or after.strip() or (gaps <= 1 and " " in entries[0].name)
    return bool(is_set_off and is_alone) and len(tops) < len(entries)


def _lines(written: list[str]) -> list[_Line]:
    lines = []
    for line in written:
        found = _LINE.match(line)
        if found is None or not (name := line[found.end() :].strip()):
            continue
        if found["heading"]:
            lines.append(_Line("heading", len(found["heading"]), name.rstrip("# ") or name))
            continue
        bullet = found["bullet"]
        kind = "plain" if not bullet else "number" if bullet[0].isdigit() else "bullet"
        # A bullet is half a step in, and so below a bare name with the same indent.
        depth = _BELOW_HEADINGS + 2 * len(found["indent"].expandtabs(4)) + bool(bullet)
        lines.append(_Line(kind, depth, name))
    return lines


def _entries(lines: list[_Line]) -> tuple[list[_Line], list[_Line]]:
    """The lines that are items, and the others: a title, comments, or the prose of a document."""
    headings = [at for at, line in enumerate(lines) if line.kind == "heading"]
    has_list = any(line.kind in ("bullet", "number") for line in lines)
    is_on_top = headings == list(range(len(headings)))
    has_levels = len({lines[at].depth for at in headings}) > 1
    has_sections = has_levels or (has_list and not is_on_top)
    # Under headings, short lines with no full stop are items, unless a list shows what items are.
    has_prose = has_list or any(_SENTENCE.search(e.name) for e in lines if e.kind == "plain")

    def is_entry(at: int, line: _Line) -> bool:
        if line.kind == "heading":
            return has_sections
        is_prose = has_prose if has_sections else has_list and line.name[-1] in ".!?"
        return line.kind != "plain" or not is_prose

    marks = [is_entry(at, line) for at, line in enumerate(lines)]
    if len({line[:2] for line in lines[1:]}) == 1 and lines[1].kind == "bullet":
        marks[0] &= lines[0].kind != "plain" or lines[0].depth + 1 != lines[1].depth  # a title
    return (
        [line for line, mark in zip(lines, marks, strict=True) if mark],
        [line for line, mark in zip(lines, marks, strict=True) if not mark],
    )


def is_outline(source: Source) -> bool:
    entries, others = _outline(source.data[:100_000].decode(errors="ignore"))
    marked = [line for line in entries if line.kind != "plain"]
    if len(entries) > 1 and entries[0].kind == "branch":
        below = [line.name for line in entries if line.depth > entries[0].depth]
        return bool(below) and not all(re.search(r"[|│║]$|,\S.*,\S|\t.*\t", n) for n in below)
    if len(entries) < 2 or 2 * sum(bool(_SYNTAX.search(e.name)) for e in entries) >= len(entries):
        return False
    if len(others) > len(entries) and source.origin.extension != "md":
        return False
    depths = [line.depth for line in entries]
    if all(line.kind == "bullet" for line in entries):
        return len(set(depths)) > 1 or not _is_table([line.name for line in entries])
    if len(set(depths)) == 1 or (not marked and depths[0] > min(depths)):
        return False
    if all(line.kind == "number" for line in entries[1:]):
        # Numbers that are aligned to the right are indented too, but ever less.
        return any(
            before < depth for before, depth in pairwise(depths[entries[0].kind != "number" :])
        )
    return 2 * len(marked) >= len(entries) or not _is_table([line.name for line in entries])


def _is_table(names: list[str]) -> bool:
    """Whether the lines are a padded table's rows: all with a separator, or with numbers."""
    names = names[1:500] if len(names) > 2 else names
    if any(all(re.search(mark, name) for name in names) for mark in (r",\S", ";", r"\|", r"\t")):
        return True
    rows = [name.split() for name in names]
    return all(len(row) > 1 and shape(row[-1]) == "number" for row in rows) or all(
        row[0].isdecimal() and int(row[0][:9]) <= len(rows) + 1 for row in rows
    )


def parse_outline(source: Source, request: Request) -> Content:
    entries, others = _outline(source.text)
    is_plain = all(line.kind == "plain" for line in entries)
    if is_plain and (request.shape or request.path_separator):  # tabs part columns, too
        return delimited.parse_csv(source, request)
    names = [line.name for line in entries]
    if any(line.kind in ("heading", "bullet", "number") for line in entries):
        names = plain_lines(names)
    notes = _left_out(others)
    if len({line.depth for line in entries}) < 2:
        cells = pl.DataFrame({"0": names}, schema={"0": pl.String})
        return Content([Grid(cells)], notes=notes)
    tree = _tree(entries, list(map(clean, names)))
    # networkx names the other parents of a node after an arrow that points back.
    back = " <- " if "L-> " in source.head else " ╾ "
    is_graph = any(back in name for name in names)
    return Content([_with_more_parents(tree, back) if is_graph else tree], notes=notes)


def _with_more_parents(tree: Nested, back: str) -> Network:
    """The graph that networkx drew, in which "..." stands for a child that is drawn elsewhere."""
    halves = [path[-1].partition(back) for path in tree.paths]
    edges = []
    for (name, _, more), parent in zip(halves, tree.parents, strict=True):
        uppers = [halves[parent][0]] * (parent >= 0) + (more.split(", ") if more else [])
        edges += [Edge(upper, "->", name) for upper in uppers if name != "..."]
    graph = from_edges((name for name, _, _ in halves if name != "..."), edges)
    graph.is_top_down = True
    return graph


def _left_out(lines: list[_Line]) -> list[Note]:
    if not lines:
        return []
    said = f"{count(len(lines), 'line')} of title or prose: {some([line.name for line in lines])}."
    is_title = all(line.kind == "heading" for line in lines)
    return [routine(f"Skipped {said}") if is_title else loss(f"Left out {said}")]


def _tree(entries: list[_Line], names: list[str]) -> Nested:
    if not all(names):
        raise InputError("A line of the outline has nothing to see in it. Delete it, or name it.")
    paths: list[tuple[str, ...]] = []
    parents: list[int] = []
    above: list[int] = []
    for at, (line, name) in enumerate(zip(entries, names, strict=True)):
        while above and entries[above[-1]].depth >= line.depth:
            above.pop()
        if len(above) >= limits.NESTING:
            raise too_deep()
        parents.append(above[-1] if above else -1)
        paths.append((*paths[above[-1]], name) if above else (name,))
        above.append(at)
    return Nested(from_columns(["name"], [pl.Series(names)], 1), paths, parents)
