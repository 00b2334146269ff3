"""Values with an identifier's own form, spelled one way whatever the source did to them."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import polars as pl

from posim_nb.matching.columns.countries import ALPHA_2, ALPHA_3
from posim_nb.readers.content import vocabulary
from posim_nb.readers.tables.identifiers import is_issns, issns

_MOSTLY = 0.9


def _always(heading: str, values: pl.Series) -> bool:
    return True


class Scheme(NamedTuple):
    name: str
    values: Callable[[pl.Series], pl.Series]
    """From cells to the list of identifiers in each."""
    is_certain: Callable[[str, pl.Series], bool] = _always
    """Whether the heading or the identifiers rule out that other values merely look so."""


def scheme_of(heading: str, cells: pl.Series) -> Scheme | None:
    """The scheme that nearly all of some cells follow."""
    cells = cells.filter(cells.str.contains(r"\w\w"))
    could_be = cells.str.contains(r"\d{4}|:|^\s*[A-Z]{2,3}\s*$").sum() >= _MOSTLY * len(cells)
    for scheme in SCHEMES if len(cells) and could_be else ():
        found = scheme.values(cells)
        if (found.list.len() > 0).sum() >= _MOSTLY * len(cells) and (
            scheme == COUNTRY or scheme.is_certain(heading, found.explode().drop_nulls())
        ):
            return scheme
    return None


def _are_issns(heading: str, values: pl.Series) -> bool:
    return "issn" in heading.lower() or (len(values) > 2 and is_issns(values))


def _dois(cells: pl.Series) -> pl.Series:
    return cells.str.to_lowercase().str.extract_all(r"\b10\.\d{4,9}/\S+")


def _uris(cells: pl.Series) -> pl.Series:
    found = cells.str.strip_chars().str.extract_all(r"^(?:https?://|urn:)\S+$")
    return found.list.eval(pl.element().str.replace_all(r"^https?://(?:www\.)?|/$", ""))


def _country_codes(cells: pl.Series) -> pl.Series:
    return cells.str.strip_chars().str.extract_all(r"^[A-Z]{2,3}$")


def _are_iso_codes(heading: str, values: pl.Series) -> bool:
    """Whether country codes are ISO's. Under two thirds of Olympic or football codes are."""
    known = values.is_in([*ALPHA_2, *ALPHA_3]).sum() >= _MOSTLY * len(values)
    return known or "iso" in vocabulary.words(heading)


COUNTRY = Scheme("country code", _country_codes, _are_iso_codes)
ISSN = Scheme("ISSN", issns, _are_issns)
SCHEMES = (ISSN, Scheme("DOI", _dois), Scheme("URI", _uris), COUNTRY)
