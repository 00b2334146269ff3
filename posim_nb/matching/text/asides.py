"""What the asides of a name are: footnote marks, its own acronym, a legal form or a qualifier."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Any

import polars as pl

from posim_nb.matching.text.acronyms import abbreviates
from posim_nb.matching.text.forms import LEGAL_FORMS, taken_apart
from posim_nb.matching.text.loose import words

POWER = "[²³⁴⁵⁶⁷⁸⁹]"
_FOOTNOTE = re.compile(
    r"\[(?:(?:note|nb|n|fn) ?)?(?:\d{1,3}|[a-z]{1,2})\]|\[(?:citation needed|[*†])\]"
)
_EVERYDAY = re.compile(r"(?i) (?:(?:& |and )?company|limited|spa)")
_VARIANT = re.compile(
    r"\d|^(?:[a-z]|[ivx]+)$|^(?:north|south|east|west)(?:ern)?$"
    r"|\b(?:series|part|section|vol|volume|except|excluding|excl|without|non|not|only"
    r"|live|remix|mix|reprise|acoustic|instrumental|remake|preview|beta|thinking|reasoning"
    r"|men|women|junior|reserves)\b"
)


@dataclass(frozen=True)
class Form:
    """A name in its parts, with all text as `words` gives it."""

    words: str
    main: str
    key: str
    acronyms: frozenset[str]
    qualifiers: frozenset[str]
    fixed: frozenset[str]
    """The qualifiers that make another thing of a name: a number, a series letter, "live"."""
    legal: frozenset[str]
    may_be_title: bool = field(kw_only=True)
    """Whether its legal form may be an everyday word, as in "Bad Company"."""

    @property
    def asides(self) -> frozenset[str]:
        return self.acronyms | self.qualifiers


def forms_of(names: pl.Series, *, numbered_notes: bool) -> list[Form]:
    """Return each name's `Form`. With `numbered_notes`, a raised digit is a footnote mark.

    >>> (form,) = forms_of(pl.Series(["Oak Arts (OA / North)[a]"]), numbered_notes=False)
    >>> form.words, set(form.acronyms), set(form.qualifiers)
    ('oak arts', {'oa'}, {'north'})
    """
    rows = taken_apart(names).rows(named=True)
    asides = [_asides(row, numbered_notes) for row in rows]
    written = list({text for found in asides for text, _ in found})
    plain = dict(zip(written, words(pl.Series(written, dtype=pl.String)), strict=True))
    forms = []
    for row, found in zip(rows, asides, strict=True):
        acronyms, qualifiers, fixed = set(), set(), set()
        for text, may_go in found:
            aside = plain[text] or text
            if text[:1].isupper() and abbreviates(aside, row["words"]):
                acronyms.add(aside)
            elif aside != "the":
                qualifiers.add(aside)
                if not may_go or _VARIANT.search(aside):
                    fixed.add(aside)
        legal = {
            form
            for suffix in row["legal"]
            for form, spellings in LEGAL_FORMS.items()
            if re.search(rf"(?i)\b(?:{spellings})\b", suffix)
        }
        sets = map(frozenset, (acronyms, qualifiers, fixed, legal))
        is_title = " " not in row["main"] and bool(_EVERYDAY.fullmatch("".join(row["legal"])))
        forms.append(Form(row["words"], row["main"], row["key"], *sets, may_be_title=is_title))
    return forms


def _asides(row: dict[str, Any], numbered_notes: bool) -> list[tuple[str, bool]]:
    """Return each aside that is no footnote mark, and whether its place lets it be dropped."""
    found = []
    for signs in row["signs"]:
        is_power = not numbered_notes and re.search(POWER, signs)
        is_starred = "*" in signs and len(row["words"].rpartition(" ")[2]) < 3  # A* is not A
        if is_power or (is_starred and not row["brackets"]):
            found.append((signs, False))
    for bracket in row["brackets"]:
        if not _FOOTNOTE.fullmatch(bracket.strip()):
            # One with no space before it is part of a word, as in poly(A).
            found += [
                (x.strip(), bracket[0] != "(") for x in re.split(" / |;", bracket.strip()[1:-1])
            ]
    # What a dash or a comma sets off may be a state, as in "Portland, OR".
    found += [(text.strip(" ,-–—"), False) for text in row["last"] + row["first"]]
    return [(text, may_go) for text, may_go in found if text]
