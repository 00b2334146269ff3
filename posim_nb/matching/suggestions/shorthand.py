"""One name as short for another: its main title, its initials, or its words cut short."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import polars as pl

from posim_nb.matching.index_pairs import IndexPairs, holding
from posim_nb.matching.suggestions.leftovers import Leftovers, few_holders, offered, plain
from posim_nb.matching.text.acronyms import shortens

_SUBTITLE = r"\s*\(.*?\)|(?::| [-–—] ).*"
_ACRONYM = r"\b\p{Lu}{2,8}\b"
_MOST_HOLDERS = 3


def offers(a: Leftovers, b: Leftovers) -> Iterator[pl.DataFrame]:
    """Yield the pairs in which one name is short for the other.

    The pairs are of places in the two `Leftovers`. A score is the least that a pair deserves.
    """
    yield offered(_same_main_title(a, b), 0.8, "the same main title")
    yield offered(_cut_short(a, b), 0.7, "the same words, cut short")
    back = _initials(b, a)
    for pairs in (_initials(a, b), IndexPairs(back.j, back.i)):
        yield offered(pairs, 0.6, "one is the initials of the other")


def _keyed(keys: pl.Series) -> pl.DataFrame:
    return holding(np.arange(len(keys)), keys)


def _same_main_title(a: Leftovers, b: Leftovers) -> IndexPairs:
    """Return the pairs of one main title, of which just one has a subtitle.

    One publisher adds a subtitle that the other leaves out. Two subtitles mean two things.
    """
    titles = [plain(side.written.str.replace_all(_SUBTITLE, "")) for side in (a, b)]
    pairs = few_holders(_keyed(titles[0]), _keyed(titles[1]), _MOST_HOLDERS)
    bare_a, bare_b = ((x == side.plain).to_numpy() for x, side in zip(titles, (a, b), strict=True))
    return pairs.where(bare_a[pairs.i] != bare_b[pairs.j])


def _first_letters(side: Leftovers) -> pl.Series:
    return side.plain.str.replace_all(r"(\S)\S* ?", "$1")


def _cut_short(a: Leftovers, b: Leftovers) -> IndexPairs:
    """Return the pairs whose words abbreviate each other, as in "J. Appl. Bot.".

    They are sought by their initials and one word's start.
    """

    def keys(side: Leftovers) -> pl.DataFrame:
        starts = _keyed(_first_letters(side)).with_columns(word=side.plain.str.split(" "))
        starts = starts.filter(pl.col("key").str.len_chars() > 1).explode("word")
        starts = starts.filter(pl.col("word").str.len_chars() > 2)
        return starts.select("item", key=pl.col("key") + " " + pl.col("word").str.head(3))

    pairs = few_holders(keys(a), keys(b), _MOST_HOLDERS)
    names = zip(a.plain[pairs.i].to_list(), b.plain[pairs.j].to_list(), strict=True)
    fits = [
        x != y and all(shortens(*sorted(two, key=len)) for two in zip(x.split(), y.split()))  # noqa: B905
        for x, y in names
    ]
    return pairs.where(np.array(fits, dtype=bool))


def _initials(short: Leftovers, long: Leftovers) -> IndexPairs:
    """Return the pairs of an acronym and a name that has those initials or gives it."""
    letters = short.written.str.replace_all(".", "", literal=True)
    acronyms = _keyed(letters.str.extract(rf"^({_ACRONYM})(?: ?\(.*\))?$").str.to_lowercase())
    if acronyms.is_empty():
        return IndexPairs.of([])
    given = long.written.str.extract(rf"(?:^|\(|[-–,] )({_ACRONYM})(?:$|\)| [-–]|:)")
    every_initial = long.written.str.replace_all(r"(\w)\w*\W*", "$1")
    spelled = [_first_letters(long), every_initial.str.to_lowercase(), given.str.to_lowercase()]
    return few_holders(acronyms, pl.concat(map(_keyed, spelled)), _MOST_HOLDERS)
