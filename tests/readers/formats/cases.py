"""Our own small files, and the two numbers that size an order."""

from pathlib import Path

CASES = Path(__file__).parents[2] / "cases"


def sizes(order):
    """Items, and ancestor relations."""
    return len(order), sum(len(order.down_set(item)) for item in order.items)


def labels(order):
    return dict(zip(order.items, order.labels(), strict=True))
