"""How large an order may be. Each limit is checked before the memory is asked for."""

from __future__ import annotations

from typing import NoReturn

from posim_nb.errors import InputError
from posim_nb.messages import Either

MAX_ITEMS = 20_000_000
MAX_BITSET_ITEMS = 500_000  # dominance orders and dense DAGs take quadratic time
MAX_SPARSE_ITEMS = 2_000_000
MAX_LISTED_PAIRS = 200_000_000  # 800 MB of ancestor lists
MAX_LINKS = 20_000_000


def check_items(n: int) -> None:
    if n > MAX_ITEMS:
        raise InputError(
            f"{n:,} items are more than the limit of {MAX_ITEMS:,}. Compare a part of them."
        )


def check_bitset_items(n: int) -> None:
    if n > MAX_BITSET_ITEMS:
        raise InputError(
            f"{n:,} items are more than the limit of {MAX_BITSET_ITEMS:,} for a DAG, a preorder "
            f"or a dominance order. Hierarchies with at most {MAX_LISTED_PAIRS:,} ancestor "
            f"relations may have {MAX_SPARSE_ITEMS:,}, and rankings and trees {MAX_ITEMS:,}: keep "
            "one parent for each item, or compare one branch at a time."
        )


def check_links(m: int) -> None:
    if m > MAX_LINKS:
        refuse_links(m)


def refuse_links(m: int) -> NoReturn:
    raise InputError(
        f"The diagram has at least {m:,} links, more than the limit of {MAX_LINKS:,}. ",
        Either("Take a part of the order with restricted().", "Compare a part of the file."),
    )
