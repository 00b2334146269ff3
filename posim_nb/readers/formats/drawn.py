"""Trees drawn with line characters, and outlines that repeat a mark at each level."""

from __future__ import annotations

import re
from collections import Counter
from itertools import accumulate
from typing import NamedTuple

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


class Drawn(NamedTuple):
    entries: list[tuple[int, str]]
    """Each name, with a number that is the greater the deeper it stands."""
    others: list[str]
    """The remarks beside the names, and the lines around the tree, such as the rest of a log."""


def drawn_tree(lines: list[str]) -> Drawn | None:
    """The names of a drawn tree, if the lines hold one.

    >>> drawn_tree(["[INFO] Scanning", "[INFO] shop", "[INFO] +- saws", "[INFO] |  \\\\- fret"])
    Drawn(entries=[(0, 'shop'), (3, 'saws'), (6, 'fret')], others=['Scanning'])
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
            entries.append((depth, part))
            depth += len(part) + 3
    has_lines = sum(bool(_HAS_LINE.match(line)) for line in lines)
    is_drawn = first or 4 * max(widths.total(), has_lines) >= len(entries)
    return Drawn(entries, others) if is_drawn else None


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


def marked_outline(lines: list[str]) -> Drawn | None:
    """Names after one mark, repeated once more at each level: `- Tools`, `-- Saws`, `--- Fret`."""
    lines = [line.strip() for line in lines if line.strip(" \t-=*_.")]
    found = [_REPEATED.match(line) for line in lines]
    marks = Counter(each[2] for each in found if each)
    if not marks:
        return None
    mark = marks.most_common(1)[0][0]
    own = [each if each and each[2] == mark and _is_margin(each) else None for each in found]
    depths = [each["marks"].count(mark) if each else 0 for each in own]
    if 2 * sum(map(bool, depths)) < len(lines) or max(depths) < 2 or len(set(depths)) < 2:
        return None
    names = [line[each.end() :] if each else line for each, line in zip(own, lines, strict=True)]
    names = [re.sub(r" =+$", "", name) for name in names] if mark == "=" else names
    return Drawn(list(zip(depths, names, strict=True)), []) if depths[0] == min(depths) else None


def _is_margin(found: re.Match[str]) -> bool:
    """Whether the marks at the start of a line give its depth.

    Markdown's **bold**, negative numbers and .hidden files begin with such marks too.
    """
    return bool(found["gap"]) or (found[2] in "-–—>" and found.string[found.end()].isalpha())
