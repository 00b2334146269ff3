"""Identifiers that both sides were told to use, with `aliases=`."""

from __future__ import annotations

import re

from posim_nb.matching.kinds import How
from posim_nb.matching.matcher import Matcher
from posim_nb.orders.order import Order


def by_alias(matcher: Matcher) -> None:
    if matcher.a.details.aliases is not None and matcher.b.details.aliases is not None:
        matcher.join(matcher.sharing(_alias_keys), How.KEY)


def _alias_keys(order: Order, i: int) -> set[str]:
    aliases = order.details.aliases
    found = () if aliases is None else aliases[i] or ()
    return {re.sub(r"[-‐-―\s]", "", alias).casefold() for alias in found} - {""}
