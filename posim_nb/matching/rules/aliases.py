"""Identifiers that both sides were told to use, with `aliases=`."""

from __future__ import annotations

import re

from posim_nb.matching.kinds import How
from posim_nb.matching.pairing import Pairing
from posim_nb.orders.order import Order


def by_alias(pairing: Pairing) -> None:
    if pairing.a.details.aliases is not None and pairing.b.details.aliases is not None:
        pairing.join(pairing.sharing(_alias_keys), How.KEY)


def _alias_keys(order: Order, i: int) -> set[str]:
    aliases = order.details.aliases
    found = () if aliases is None else aliases[i] or ()
    return {re.sub(r"[-‐-―\s]", "", alias).casefold() for alias in found} - {""}
