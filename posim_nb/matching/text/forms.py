"""A name taken apart: the words that every form of it shares, and the asides round them."""

from __future__ import annotations

import html

import polars as pl

from posim_nb.matching.text.acronyms import SMALL_WORDS
from posim_nb.matching.text.loose import squashed, words
from posim_nb.matching.text.series import where

_WHOLE = "gmbh kgaa oy oyj asa aps pty sdn tbk pcl jsc ojsc pjsc ltda"
_DOTTED = "ag sa se ab nv bv lp spa srl sarl llc llp plc"  # with or without the dots
LEGAL_FORMS = {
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
_ONE_FORM = rf"(?:{'|'.join(LEGAL_FORMS.values())})\.?"
LEGAL_SUFFIX = rf"(?i:(?:(?:,? (?:& |and )?|,){_ONE_FORM})+)$"
FOOTNOTE_SIGNS = "*†‡§¶⁰¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈᵉ"

_ENTITY = r"&#?[0-9A-Za-z]+;"
_CAPITALS = r"[A-Z][a-z]{0,3}[A-Z][A-Za-z]{0,8}"
_SET_OFF = r"(?: ?- | -| ?[–—] ?|, )"
# Each kind of aside, outermost first: a quick test for it, and the aside itself.
_ASIDES = {
    "signs": (f"[{FOOTNOTE_SIGNS}]$", f"[{FOOTNOTE_SIGNS}]+$"),
    "brackets": (r"[(\[（]", r" ?(?:\((?:[^()]|\([^()]*\))*\)|\[[^\[\]]*\]|（[^（）]*）)"),
    "legal": (LEGAL_SUFFIX, LEGAL_SUFFIX),
    "last": (f"{_SET_OFF}{_CAPITALS}$",) * 2,
    "first": (f"^{_CAPITALS}{_SET_OFF}",) * 2,
}
_BETWEEN = rf" (?:(?:{'|'.join(SMALL_WORDS)}) )+"


def form_keys(names: pl.Series) -> pl.Series:
    """What all forms of a name have in common. Names with one key may still be two things.

    >>> form_keys(pl.Series(["The Oak Institute of Art (OIA)", "OIA - Oak Institute, Art[a]"]))[0]
    'oakinstituteart'
    """
    return squashed(main_words(words(stems(names))))


def stems(names: pl.Series) -> pl.Series:
    """The names as they are written, without their asides."""
    text = decoded(names)
    for kind in _ASIDES:
        text = _without(text, kind)
    return text


def taken_apart(names: pl.Series) -> pl.DataFrame:
    """The `words` of each stem, the `main` ones, the `key`, and a list for each kind of aside."""
    text, asides = decoded(names), {}
    for kind, (_, aside) in _ASIDES.items():
        asides[kind] = text.str.extract_all(aside)
        text = _without(text, kind)
    every = words(text)
    main = main_words(every)
    return pl.DataFrame({"words": every, "main": main, "key": squashed(main), **asides})


def decoded(names: pl.Series) -> pl.Series:
    def decode(text: pl.Series) -> pl.Series:
        for _ in range(2):  # a page scraped twice over has &amp;amp;
            entities = text.str.extract_all(_ENTITY).explode().drop_nulls().unique().to_list()
            if entities:
                text = text.str.replace_many(entities, list(map(html.unescape, entities)))
        return text

    return where(names, _ENTITY, decode)


def _without(text: pl.Series, kind: str) -> pl.Series:
    sign, aside = _ASIDES[kind]
    return where(text, sign, lambda part: part.str.replace_all(aside, " ").str.strip_chars())


def main_words(text: pl.Series) -> pl.Series:
    def drop_articles(part: pl.Series) -> pl.Series:
        return part.str.replace_all("(?:^| )(?:the(?: |$))+", " ").str.strip_chars()

    return where(text, "the(?: |$)", drop_articles).str.replace_all(_BETWEEN, " ")
