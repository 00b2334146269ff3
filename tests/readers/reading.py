"""Short ways to read a file written in a test, and to say what an order holds."""

import io
from pathlib import Path

import pytest
import xlsxwriter

import posim_nb as ps


def case(name):
    return Path(__file__).parents[1] / "cases" / name


def sizes(order):
    """The items, and the pairs of which one precedes the other."""
    return len(order), sum(len(order.down_set(item)) for item in order.items)


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return ps.read(io.BytesIO(data), **options)


def refusal(content, **options):
    with pytest.raises(ps.InputError) as caught:
        read(content, **options)
    return str(caught.value)


def relation(order):
    return {item: set(order.down_set(item)) for item in order.items}


def tiers(order):
    """A ranking as text, such as "a > b = c"."""
    sizes = sorted({len(order.down_set(item)) for item in order.items}, reverse=True)
    groups = [[x for x in order.items if len(order.down_set(x)) == size] for size in sizes]
    return " > ".join(" = ".join(sorted(group)) for group in groups)


def links(order):
    return set(order.to_networkx().edges)


def notes(order):
    return " ".join(map(str, order.details.notes))


def column(option, *cells, separator=";", **options):
    """The order of items p, q, r, … whose column holds these cells."""
    rows = [f'{name}{separator}"{cell}"' for name, cell in zip("pqrstuvwxyz", cells, strict=False)]
    text = "\n".join([f"name{separator}value", *rows, ""])
    return read(text, item="name", **{option: "value"}, **options)


def workbook(merge=(), hidden=(), **sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
            for cells, text in merge:
                sheet.merge_range(cells, text)
            if name in hidden:
                sheet.hide()
    return file.getvalue()
