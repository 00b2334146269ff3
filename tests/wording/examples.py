"""Small orders to put into words."""

import polars as pl

import posim_nb as ps
from posim_nb import Order


def listed(items, name=None):
    return Order.from_sequence(list(items), name=name)


def graded(grades, scale, name=None):
    table = pl.DataFrame({"item": list(grades), "grade": list(grades.values())})
    return ps.read(table, item="item", grade="grade", grades=scale, name=name)


def headline(a, b, **options):
    return str(ps.compare(a, b, **options)).split("\n")[0]


def texts(a, b):
    return dict(ps.compare(a, b).changes().select("item", "text").rows())
