"""How often `read`, with no options, reads a labelled file as its user would.

The files are their publishers' and are not in the repository. POSIM_REAL_FILES names a folder with
corpus/labels.json, which lists for each file whether it is plain and the readings that are right.
"""

from __future__ import annotations

import json
import os
import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.harness import Row
from posim_nb import InputError, Order, read

Label = dict[str, Any]
RIGHT, OFFERED, ASKED, WRONG = "right", "first offer right", "asked or refused", "misread"


def _fits(order: Order, reading: Label) -> bool:
    """A ranking by its size and its leaders; a hierarchy by its size, roots and related pairs."""
    if reading["items"] not in (None, len(order)):
        return False
    frame = order.to_frame()
    top = frame.filter(level=1)
    if "first" in reading:
        first = {" ".join(name.split()) for name in reading["first"]}
        return "rank" in frame.columns and first in (set(top["item"]), set(top["label"]))
    has_roots = order.kind == "preorder" or len(top) == reading["roots"]
    return has_roots and int(order.structure.below.sum()) == reading["relations"]


def outcome(path: Path, label: Label) -> str:
    with warnings.catch_warnings(action="ignore"):
        try:
            order, verdicts = read(path), (WRONG, RIGHT)
        except InputError as error:
            if not error.offers:
                return ASKED
            order, verdicts = read(path, **error.offers[0]), (ASKED, OFFERED)
    return verdicts[any(_fits(order, reading) for reading in label["readings"])]


def _share(work: str, part: int, whole: int, target: str = "", met: bool = True) -> Row:
    return Row(work, f"{part} of {whole}", "", f"{part / max(whole, 1):.0%}", target, met)


def run() -> Iterator[Row]:
    folder = Path(
        os.environ.get("POSIM_REAL_FILES", Path(__file__).parents[2] / "shared"), "corpus"
    )
    if not (folder / "labels.json").is_file():
        return
    labels = json.loads((folder / "labels.json").read_text(encoding="utf-8"))
    found = [(label, outcome(folder / label["file"], label)) for label in labels]
    for is_plain, files in ((True, "Plain files"), (False, "Other files")):
        counts = Counter(each for label, each in found if label["plain"] == is_plain)
        for name in (RIGHT, OFFERED, ASKED, WRONG):
            row = _share(f"{files}: {name}", counts[name], counts.total())
            if is_plain and name == RIGHT:
                row = row._replace(target="at least 88%", met=counts[name] >= 0.88 * counts.total())
            yield row
    wrong = sum(each == WRONG for _, each in found)
    yield _share("All files: misread", wrong, len(found), "at most 3%", wrong <= 0.03 * len(found))
    asked = Counter(each for label, each in found if label["readings"] and each in (OFFERED, ASKED))
    is_met = asked[OFFERED] >= 0.75 * asked.total()
    work = "Questions about a file that has a right reading: first offer right"
    yield _share(work, asked[OFFERED], asked.total(), "at least 75%", is_met)
