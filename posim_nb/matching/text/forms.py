"""A name taken apart: the words that every form of it shares, and the asides round them.

An aside is a footnote mark, the name's own acronym, a legal form or a qualifier.
"""

from __future__ import annotations

import re
from functools import reduce
from typing import Any, NamedTuple

import polars as pl

from posim_nb.matching.text.acronyms import SMALL_WORDS, abbreviates
from posim_nb.matching.text.loose import by_lines, spaced, squashed, tidied, words

_WHOLE = "gmbh kgaa oy oyj asa aps pty sdn tbk pcl jsc ojsc pjsc ltda"
_DOTTED = "ag sa se ab nv bv lp spa srl sarl llc llp plc"  # with or without the dots
_LEGAL_FORMS = {
    "inc": "inc|incorporated",
    "corp": "corp|corporation",
    "co": "co|company",
    "ltd": "ltd|limited",
    "pvt": "pvt|pte",
    "bhd": "bhd|berhad",
    "as": r"a/s|a\.s",
    "kk": r"k\.k",
    **{form: form for form in _WHOLE.split()},
    **{form: r"\.?".join(form) for form in _DOTTED.split()},
}
_ONE_FORM = rf"(?:{'|'.join(_LEGAL_FORMS.values())})\.?"
LEGAL_SUFFIX = rf"(?i:(?:(?:,? (?:& |and )?|,){_ONE_FORM})+)$"
POWER = "[²³⁴⁵⁶⁷⁸⁹]"

_ENTITY = r"&#?[0-9A-Za-z]+;"
_CAPITALS = r"[A-Z][a-z]{0,3}[A-Z][A-Za-z]{0,8}"
_SET_OFF = r"(?: ?- | -| ?[–—] ?|, )"
_ASIDES = {  # outermost first
    "signs": "[*†‡§¶⁰¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈᵉ]+$",
    "brackets": r" ?(?:\((?:[^()]|\([^()]*\))*\)|\[[^\[\]]*\]|（[^（）]*）)",
    "legal": LEGAL_SUFFIX,
    "last": f"{_SET_OFF}{_CAPITALS}$",
    "first": f"^{_CAPITALS}{_SET_OFF}",
}
_THE = r"the(?<!\Sthe)(?!\S)"
_SMALL, _INITIALS = "|".join(SMALL_WORDS), "".join(word[0] for word in SMALL_WORDS)
_BETWEEN = rf" (?=[ {_INITIALS}])(?<=\S ) *(?:(?:{_SMALL}) +)+(?=\S)"
_FOOTNOTE = r"\[(?:(?:note|nb|n|fn) ?)?(?:\d{1,3}|[a-z]{1,2})\]|\[(?:citation needed|[*†])\]"
_EVERYDAY = r"(?i) (?:(?:& |and )?company|limited|spa)"
_VARIANT = (
    r"\d|^(?:[a-z]|[ivx]+)$|^(?:north|south|east|west)(?:ern)?$"
    r"|\b(?:series|part|section|vol|volume|except|excluding|excl|without|non|not|only"
    r"|live|remix|mix|reprise|acoustic|instrumental|remake|preview|beta|thinking|reasoning"
    r"|men|women|junior|reserves)\b"
)


class Form(NamedTuple):
    """A name in its parts, with all text as `words` gives it."""

    words: str
    main: str
    acronyms: frozenset[str]
    qualifiers: frozenset[str]
    fixed: frozenset[str]
    """The qualifiers that make another thing of a name: a number, a series letter, "live"."""
    legal: frozenset[str]
    may_be_title: bool
    """Whether its legal form may be an everyday word, as in "Bad Company"."""

    @property
    def key(self) -> str:
        return self.main.replace(" ", "")

    @property
    def asides(self) -> frozenset[str]:
        return self.acronyms | self.qualifiers


def form_keys(names: pl.Series) -> pl.Series:
    """Return what all forms of each name have in common. Names with one key may be two things.

    >>> form_keys(pl.Series(["The Oak Institute of Art (OIA)", "OIA - Oak Institute, Art[a]"]))[0]
    'oakinstituteart'
    """
    return by_lines(stems(names), lambda lines: squashed(_main(spaced(lines))))


def main_words(names: pl.Series) -> pl.Series:
    """Return the `words` of each name, without "the" or the small words between the others."""
    return by_lines(names, lambda lines: tidied(_main(spaced(lines))))


def _main(lines: str) -> str:
    return re.sub(_BETWEEN, " ", re.sub(_THE, "", lines))


def stems(names: pl.Series) -> pl.Series:
    """Return the names as they are written, without their asides."""
    text = decoded(names).to_frame("name")
    return text.select(reduce(_without, _ASIDES.values(), pl.col("name"))).to_series()


def brackets(names: pl.Series) -> pl.Series:
    """Return every bracket in the names."""
    return decoded(names).str.extract_all(_ASIDES["brackets"]).explode().str.strip_chars()


def _without(text: pl.Expr, aside: str) -> pl.Expr:
    return text.str.replace_all(aside, " ").str.strip_chars()


def decoded(names: pl.Series) -> pl.Series:
    """Return the names with each HTML entity as its character."""
    for _ in range(2):  # a page scraped twice over has &amp;amp;
        if not names.str.contains(_ENTITY).any():
            break
        import html  # here, since its table of entities is slow to load

        entities = names.str.extract_all(_ENTITY).explode().drop_nulls().unique().to_list()
        names = names.str.replace_many(entities, list(map(html.unescape, entities)))
    return names


def forms_of(names: pl.Series, *, numbered_notes: bool) -> list[Form]:
    """Return each name's `Form`. With `numbered_notes`, a raised digit is a footnote mark.

    >>> (form,) = forms_of(pl.Series(["Oak Arts (OA / North)[a]"]), numbered_notes=False)
    >>> form.words, set(form.acronyms), set(form.qualifiers)
    ('oak arts', {'oa'}, {'north'})
    """
    parts, text = decoded(names).to_frame("name"), pl.col("name")
    for kind, aside in _ASIDES.items():
        parts = parts.with_columns(_without(text, aside), text.str.extract_all(aside).alias(kind))
    parts = parts.with_columns(words=words(parts["name"]), main=main_words(parts["name"]))
    rows = parts.rows(named=True)
    asides = [_asides(row, numbered_notes) for row in rows]
    written = pl.Series([text for found in asides for text, _ in found], dtype=pl.String)
    plain = dict(zip(written.to_list(), words(written).to_list(), strict=True))
    return [_form(row, found, plain) for row, found in zip(rows, asides, strict=True)]


def _form(row: dict[str, Any], asides: list[tuple[str, bool]], plain: dict[str, str]) -> Form:
    """Return a name's `Form`, sorting its asides into acronyms and qualifiers."""
    acronyms, qualifiers, fixed = set(), set(), set()
    for text, may_go in asides:
        aside = plain[text] or text
        if text[:1].isupper() and abbreviates(aside, row["words"]):
            acronyms.add(aside)
        elif aside != "the":
            qualifiers.add(aside)
            if not may_go or re.search(_VARIANT, aside):
                fixed.add(aside)
    legal = {
        form
        for suffix in row["legal"]
        for form, spellings in _LEGAL_FORMS.items()
        if re.search(rf"\b(?:{spellings})\b", suffix.lower())
    }
    is_title = " " not in row["main"] and bool(re.fullmatch(_EVERYDAY, "".join(row["legal"])))
    kinds = frozenset(acronyms), frozenset(qualifiers), frozenset(fixed), frozenset(legal)
    return Form(row["words"], row["main"], *kinds, is_title)


def _asides(row: dict[str, Any], numbered_notes: bool) -> list[tuple[str, bool]]:
    """Return each aside that is no footnote mark, and whether its place lets it be dropped."""
    found = []
    for signs in row["signs"]:
        is_power = not numbered_notes and re.search(POWER, signs)
        is_starred = "*" in signs and len(row["words"].rpartition(" ")[2]) < 3  # A* is not A
        if is_power or (is_starred and not row["brackets"]):
            found.append((signs, False))
    for bracket in row["brackets"]:
        if not re.fullmatch(_FOOTNOTE, bracket.strip()):
            # One with no space before it is part of a word, as in poly(A).
            found += [
                (x.strip(), bracket[0] != "(") for x in re.split(" / |;", bracket.strip()[1:-1])
            ]
    # What a dash or a comma sets off may be a state, as in "Portland, OR".
    found += [(text.strip(" ,-–—"), False) for text in row["last"] + row["first"]]
    return [(text, may_go) for text, may_go in found if text]
