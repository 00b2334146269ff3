"""Outlines: a name a line, whose depth is an indent, a heading, a branch or repeated marks."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace
from itertools import accumulate, compress, pairwise, repeat
from operator import not_
from typing import NamedTuple, TypeAlias

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import count, loss, routine, some
from posim_nb.readers.content.cells import clean, shape
from posim_nb.readers.content.grid import Grid
from posim_nb.readers.content.parts import Content, Nested, Network
from posim_nb.readers.content.table import from_columns
from posim_nb.readers.formats import delimited
from posim_nb.readers.formats.faults import check_depth
from posim_nb.readers.formats.graphs.network import from_edges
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
_MARKUP = re.compile(r"[*_`\[<\\&~]")
_BELOW_HEADINGS = 7
_BARE = ("plain", "branch")
# One rule for all styles: stems, then a corner, then strokes that may end in a tee or an arrowhead.
_STEMS = r"[\s│┃║╎┆┊|¦:!]*"
_BRANCH = re.compile(
    rf"""(?P<stems>{_STEMS})
    (?: [┌-╋╒-╬╭-╰](?:[─━═╌┄]++[┬┐┮╼>▶►]?|[-–—]++>?|(?=\s))
      | [|¦°`'+\\](?:[-_─]{{2,}}+(?:[>+](?=\s))?|[-_─]>?(?=\s))
      | L(?:--|->)(?=\s)
    )\s*+""",
    re.VERBOSE,
)
_ONLY_STEMS = re.compile(r"[\s│┃║╎┆┊|¦╽]*+")
_HAS_LINE = re.compile(r"\s*+[│-╿|¦]")
_LOG_PREFIX = re.compile(r"\[[A-Z]++\] ?|\d++(?=\s)")  # Maven's level, or the row number of R
_SIDEWAYS = re.compile(r"(?<=[^\s─])─[┬─]─(?=[^\s─])")  # a first child on its parent's line
_REMARK = re.compile(r"(?<=\S)\s{2,}+(?:#|//|<-+|←) ")
_DRIVE = re.compile(r"[A-Za-z]:[.\\].*")
_REPEATED = re.compile(r"(?P<marks>([-–—_>=.*+])(?: ?\2)*+)(?P<gap>\s*+)(?=\S)")


class _Line(NamedTuple):
    kind: str  # "heading", "bullet", "number", "branch" or "plain"
    depth: int
    name: str


_Outline: TypeAlias = tuple[list[_Line], list[_Line]]
"""The lines that are items, and the others: a title, remarks, or the prose of a document."""


def _outline(text: str) -> _Outline:
    written = text.split("\n")
    used = [line for line in written if not _RULE.fullmatch(line)]
    entries, others = _drawn_tree(used) or _marked_outline(used) or _indented(_lines(used))
    comments = [e for e in entries if e[:2] == ("branch", 0) and e.name.startswith(("# ", "## "))]
    entries, others = [entry for entry in entries if entry not in comments], comments + others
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
    """Return the kind, depth and name of each line that has a name."""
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


def _indented(lines: list[_Line]) -> _Outline:
    """Return the items of an outline of indents, bullets and headings."""
    headings = [at for at, line in enumerate(lines) if line.kind == "heading"]
    has_list = any(line.kind in ("bullet", "number") for line in lines)
    is_on_top = headings == list(range(len(headings)))
    has_levels = len({lines[at].depth for at in headings}) > 1
    has_sections = has_levels or (has_list and not is_on_top)
    # Under headings, short lines with no full stop are items, unless a list shows what items are.
    has_prose = has_list or any(_SENTENCE.search(e.name) for e in lines if e.kind == "plain")

    def is_entry(line: _Line) -> bool:
        if line.kind == "heading":
            return has_sections
        is_prose = has_prose if has_sections else has_list and line.name[-1] in ".!?"
        return line.kind != "plain" or not is_prose

    marks = list(map(is_entry, lines))
    if len({line[:2] for line in lines[1:]}) == 1 and lines[1].kind == "bullet":
        marks[0] &= lines[0].kind != "plain" or lines[0].depth + 1 != lines[1].depth  # a title
    return list(compress(lines, marks)), list(compress(lines, map(not_, marks)))


def is_outline(source: Source) -> bool:
    """Whether the lines differ in depth or are bullets, and are neither code nor a table."""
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
        numbered = depths[entries[0].kind != "number" :]
        return any(before < depth for before, depth in pairwise(numbered))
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
    if any(line.kind not in _BARE for line in entries) and any(map(_MARKUP.search, names)):
        from posim_nb.readers.formats.pages.markdown import plain_line

        names = [plain_line(name) if _MARKUP.search(name) else name for name in names]
    said = f"{count(len(others), 'line')} of title or prose: {some([e.name for e in others])}."
    is_title = all(line.kind == "heading" for line in others)
    notes = [routine(f"Skipped {said}") if is_title else loss(f"Left out {said}")] if others else []
    if len({line.depth for line in entries}) < 2:
        return Content([Grid(pl.DataFrame({"0": names}, {"0": pl.String}))], notes=notes)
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
        edges += [(upper, "->", name) for upper in uppers if name != "..."]
    names = (name for name, _, _ in halves if name != "...")
    return replace(from_edges(names, edges), is_top_down=True)


def _tree(entries: list[_Line], names: list[str]) -> Nested:
    """Return the tree in which a line's parent is the nearest less deep line above it."""
    if not all(names):
        raise InputError("A line of the outline has nothing to see in it. Delete it, or name it.")
    paths: list[tuple[str, ...]] = []
    parents: list[int] = []
    above: list[int] = []
    for at, (line, name) in enumerate(zip(entries, names, strict=True)):
        while above and entries[above[-1]].depth >= line.depth:
            above.pop()
        check_depth(len(above) + 1)
        parents.append(above[-1] if above else -1)
        paths.append((*paths[above[-1]], name) if above else (name,))
        above.append(at)
    return Nested(from_columns(["name"], [pl.Series(names)], 1), paths, parents)


def _drawn_tree(lines: list[str]) -> _Outline | None:
    """The names of a drawn tree, if the lines hold one.

    >>> log = ["[INFO] Scanning", "[INFO] shop", "[INFO] +- saws", "[INFO] |  \\\\- fret"]
    >>> [[line[1:] for line in lines] for lines in _drawn_tree(log)]
    [[(0, 'shop'), (3, 'saws'), (6, 'fret')], [(0, 'Scanning')]]
    """
    if is_log := not any(map(_branch, lines)):
        lines = list(map(_without_prefix, lines))
    branches = list(map(_branch, lines))
    widths = Counter(found.end() - found.end("stems") for found in branches if found)
    if not widths:
        return None
    step = widths.most_common(1)[0][0]
    entries, others = [], []
    is_outside = _outside_fences(lines, branches)
    # Windows prints the volume's name and number above the drive.
    first = next((at for at, line in enumerate(lines[:3]) if _DRIVE.fullmatch(line)), 0)
    for at, (line, branch) in enumerate(zip(lines, branches, strict=True)):
        margin = branch or _ONLY_STEMS.match(line)
        assert margin is not None
        if not (name := line[margin.end() :].strip()):
            continue
        name, *remark = _REMARK.split(name, 1)
        others += remark
        is_root = at + 1 < len(lines) and branches[at + 1]
        if at < first or is_outside[at] or (is_log and not branch and not is_root):
            others.append(name)
            continue
        depth = 0 if is_log else len(margin[0].expandtabs(4))
        depth = len(branch["stems"].expandtabs(4)) + step if branch else depth
        for part in _SIDEWAYS.split(name):
            entries.append(_Line("branch", depth, part))
            depth += len(part) + 3
    has_lines = sum(bool(_HAS_LINE.match(line)) for line in lines)
    is_drawn = first or 4 * max(widths.total(), has_lines) >= len(entries)
    return (entries, [_Line("heading", 0, name) for name in others]) if is_drawn else None


def _outside_fences(lines: list[str], branches: list[re.Match[str] | None]) -> list[bool]:
    """Return which lines lie outside the block of code that holds the tree, if one does."""
    fences = [line.lstrip().startswith("```") for line in lines]
    blocks = list(accumulate(fences))
    drawn = {block for block, branch in zip(blocks, branches, strict=True) if branch and block % 2}
    return [
        is_fence or (bool(drawn) and block not in drawn)
        for is_fence, block in zip(fences, blocks, strict=True)
    ]


def _branch(line: str) -> re.Match[str] | None:
    """Return a line's branch characters, if a name follows them. A rule such as +---+ has none."""
    found = _BRANCH.match(line)
    return found if found and line[found.end() :].strip(" -=+|:─━═┼┬┴┤┐┘╮╯╪╡╣╬╩╝") else None


def _without_prefix(line: str) -> str:
    found = _LOG_PREFIX.match(line)
    if found is None:
        return line
    return " " * found.end() * found[0].isdecimal() + line[found.end() :]


def _marked_outline(lines: list[str]) -> _Outline | None:
    """Names after one mark, repeated once more at each level: `- Tools`, `-- Saws`, `--- Fret`."""
    if any(line[:1].isspace() and line.strip() for line in lines):
        return None
    lines = [line.strip() for line in lines if line.strip(" \t-=*_.")]
    found = [_REPEATED.match(line) for line in lines]
    marks = Counter(each[2] for each in found if each)
    if not marks:
        return None
    mark = marks.most_common(1)[0][0]
    own = [each if each and each[2] == mark and _is_margin(each) else None for each in found]
    depths = [each["marks"].count(mark) if each else 0 for each in own]
    is_deep = depths[0] == min(depths) < max(depths) and max(depths) > 1
    if not is_deep or 2 * sum(map(bool, depths)) < len(lines):
        return None
    names = [line[each.end() :] if each else line for each, line in zip(own, lines, strict=True)]
    names = [re.sub(r" =+$", "", name) for name in names] if mark == "=" else names
    return list(map(_Line, repeat("branch"), depths, names)), []


def _is_margin(found: re.Match[str]) -> bool:
    """Whether the marks at the start of a line give its depth.

    Markdown's **bold**, negative numbers and .hidden files begin with such marks too.
    """
    return bool(found["gap"]) or (found[2] in "-–—>" and found.string[found.end()].isalpha())
