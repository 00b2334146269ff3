"""Values with an identifier's own form, spelled one way whatever the source did to them."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import polars as pl

from posim_nb.matching.columns.countries import ALPHA_2, ALPHA_3
from posim_nb.readers.content import vocabulary

_MOSTLY = 0.9
_ISSN = r"\b\d{4}[-‐-― ]?\d{3}[\dX]\b|^\d{4,6}[\dX]$"  # a spreadsheet drops leading zeros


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
    for scheme in SCHEMES if len(cells) else ():
        found = scheme.values(cells)
        if (found.list.len() > 0).sum() >= _MOSTLY * len(cells) and (
            scheme == COUNTRY or scheme.is_certain(heading, found.explode().drop_nulls())
        ):
            return scheme
    return None


def _issns(cells: pl.Series) -> pl.Series:
    found = cells.str.strip_chars().str.to_uppercase().str.extract_all(_ISSN)
    return found.list.eval(pl.element().str.replace(r"[^\dX]", "").str.zfill(8))


def _are_issns(heading: str, values: pl.Series) -> bool:
    if "issn" in heading.lower():
        return True
    values = values.filter(values.str.len_bytes() == 8)
    codes = np.frombuffer("".join(values).encode(), np.uint8).reshape(-1, 8).astype(np.int64)
    checks = np.where(codes == ord("X"), 10, codes - ord("0")) @ np.arange(8, 0, -1) % 11 == 0
    return len(values) > 2 and checks.mean() >= _MOSTLY


def _dois(cells: pl.Series) -> pl.Series:
    return cells.str.to_lowercase().str.extract_all(r"\b10\.\d{4,9}/\S+")


def _uris(cells: pl.Series) -> pl.Series:
    found = cells.str.strip_chars().str.extract_all(r"^(?:https?://|urn:)\S+$")
    return found.list.eval(pl.element().str.replace_all(r"^https?://(?:www\.)?|/$", ""))


def _country_codes(cells: pl.Series) -> pl.Series:
    return cells.str.strip_chars().str.extract_all(r"^[A-Z]{2,3}$")


def _are_iso_codes(heading: str, values: pl.Series) -> bool:
    """Olympic and football codes look the same, and under two thirds of them are ISO's."""
    known = values.is_in([*ALPHA_2, *ALPHA_3]).sum() >= _MOSTLY * len(values)
    return known or "iso" in vocabulary.words(heading)


COUNTRY = Scheme("country code", _country_codes, _are_iso_codes)
ISSN = Scheme("ISSN", _issns, _are_issns)
SCHEMES = (ISSN, Scheme("DOI", _dois), Scheme("URI", _uris), COUNTRY)
