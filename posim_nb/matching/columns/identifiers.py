"""Values with an identifier's own form, spelled one way whatever the source did to them."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import polars as pl

from posim_nb.readers.content import vocabulary
from posim_nb.readers.tables.identifiers import is_issns, issns

_MOSTLY = 0.9
# The country codes of ISO 3166-1.
_ISO_CODES = """
AD AE AF AG AI AL AM AO AQ AR AS AT AU AW AX AZ BA BB BD BE BF BG BH BI BJ BL BM BN BO BQ BR BS
BT BV BW BY BZ CA CC CD CF CG CH CI CK CL CM CN CO CR CU CV CW CX CY CZ DE DJ DK DM DO DZ EC EE
EG EH ER ES ET FI FJ FK FM FO FR GA GB GD GE GF GG GH GI GL GM GN GP GQ GR GS GT GU GW GY HK HM
HN HR HT HU ID IE IL IM IN IO IQ IR IS IT JE JM JO JP KE KG KH KI KM KN KP KR KW KY KZ LA LB LC
LI LK LR LS LT LU LV LY MA MC MD ME MF MG MH MK ML MM MN MO MP MQ MR MS MT MU MV MW MX MY MZ NA
NC NE NF NG NI NL NO NP NR NU NZ OM PA PE PF PG PH PK PL PM PN PR PS PT PW PY QA RE RO RS RU RW
SA SB SC SD SE SG SH SI SJ SK SL SM SN SO SR SS ST SV SX SY SZ TC TD TF TG TH TJ TK TL TM TN TO
TR TT TV TW TZ UA UG UM US UY UZ VA VC VE VG VI VN VU WF WS YE YT ZA ZM ZW
ABW AFG AGO AIA ALA ALB AND ARE ARG ARM ASM ATA ATF ATG AUS AUT AZE BDI BEL BEN BES BFA BGD BGR
BHR BHS BIH BLM BLR BLZ BMU BOL BRA BRB BRN BTN BVT BWA CAF CAN CCK CHE CHL CHN CIV CMR COD COG
COK COL COM CPV CRI CUB CUW CXR CYM CYP CZE DEU DJI DMA DNK DOM DZA ECU EGY ERI ESH ESP EST ETH
FIN FJI FLK FRA FRO FSM GAB GBR GEO GGY GHA GIB GIN GLP GMB GNB GNQ GRC GRD GRL GTM GUF GUM GUY
HKG HMD HND HRV HTI HUN IDN IMN IND IOT IRL IRN IRQ ISL ISR ITA JAM JEY JOR JPN KAZ KEN KGZ KHM
KIR KNA KOR KWT LAO LBN LBR LBY LCA LIE LKA LSO LTU LUX LVA MAC MAF MAR MCO MDA MDG MDV MEX MHL
MKD MLI MLT MMR MNE MNG MNP MOZ MRT MSR MTQ MUS MWI MYS MYT NAM NCL NER NFK NGA NIC NIU NLD NOR
NPL NRU NZL OMN PAK PAN PCN PER PHL PLW PNG POL PRI PRK PRT PRY PSE PYF QAT REU ROU RUS RWA SAU
SDN SEN SGP SGS SHN SJM SLB SLE SLV SMR SOM SPM SRB SSD STP SUR SVK SVN SWE SWZ SXM SYC SYR TCA
TCD TGO THA TJK TKL TKM TLS TON TTO TUN TUR TUV TWN TZA UGA UKR UMI URY USA UZB VAT VCT VEN VGB
VIR VNM VUT WLF WSM YEM ZAF ZMB ZWE
"""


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
    known = values.is_in(_ISO_CODES.split()).sum() >= _MOSTLY * len(values)
    return known or "iso" in vocabulary.words(heading)


COUNTRY = Scheme("country code", _country_codes, _are_iso_codes)
ISSN = Scheme("ISSN", issns, _are_issns)
SCHEMES = (ISSN, Scheme("DOI", _dois), Scheme("URI", _uris), COUNTRY)
