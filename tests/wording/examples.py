"""Small orders to put into words."""

import re

import polars as pl

import posim_nb as ps
from posim_nb import Order


def listed(items, name=None):
    return Order.from_sequence(list(items), name=name)


def graded(grades, scale, name=None):
    table = pl.DataFrame({"item": list(grades), "grade": list(grades.values())})
    return ps.read(table, item="item", grade="grade", grades=scale, name=name)


def first_lines(result):
    return " ".join(str(result).split("\n\n")[0].split("\n"))


def headline(a, b, **options):
    return first_lines(ps.compare(a, b, **options))


def biggest(result):
    """The cells of the table of changes."""
    block = next(part for part in str(result).split("\n\n") if part.startswith("Biggest"))
    return [re.split(r" {3,}", line.strip()) for line in block.split("\n")[1:]]


def texts(a, b):
    return dict(ps.compare(a, b).changes().select("item", "text").rows())
