"""A linkage matrix as numpy or pandas saved it. It is known by being a sound one."""

from __future__ import annotations

import re
from functools import partial

import numpy as np

from posim_nb.errors import InputError
from posim_nb.messages import routine
from posim_nb.orders.arrays import Floats
from posim_nb.orders.linkage import fault_in, linkage_parts
from posim_nb.orders.order import Order
from posim_nb.readers.content.parts import Content, Trees
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

_NPY = re.compile(
    rb"\x93NUMPY\x01\0..\{'descr': '<f8', 'fortran_order': False, 'shape': \((\d{1,9}), 4\).*?\n",
    re.DOTALL,
)
_SEPARATORS = str.maketrans(',;"', "   ")
_FIRST_LINES = 20


def _in_text(text: str) -> Floats | None:
    """Four columns of numbers, under any header and after any column of row numbers."""
    lines = [line for line in text.translate(_SEPARATORS).split("\n") if line.strip()]
    lines = [line for line in lines if line[0] != "#"]
    if lines and (re.search(r"[^-+.\deE\s]", lines[0]) or lines[0].split() == list("0123")):
        lines = lines[1:]
    try:
        matrix = np.array([line.split() for line in lines], dtype=np.float64)
    except ValueError:
        return None
    if matrix.shape[1:] == (5,) and np.array_equal(matrix[:, 0], np.arange(len(matrix))):
        matrix = matrix[:, 1:]
    return matrix if matrix.shape[1:] == (4,) else None


def _in_npy(raw: bytes) -> Floats | None:
    header = _NPY.match(raw[:256])
    if header is None or len(raw) - header.end() != 32 * int(header[1]) or not int(header[1]):
        return None
    return np.frombuffer(raw, "<f8", offset=header.end()).reshape(-1, 4)


def is_linkage(source: Source) -> bool:
    """Whether the text is a linkage matrix.

    The first merge joins two leaves. Only then is the whole file looked at.
    """
    first = _in_text("\n".join(source.lines[:_FIRST_LINES]))
    return first is not None and first[0, 3] == 2 and _is_sound(_in_text(source.text))


def _is_sound(matrix: Floats | None) -> bool:
    return matrix is not None and len(matrix) > 1 and fault_in(matrix) is None


def parse_linkage(source: Source, request: Request) -> Content:
    matrix = _in_npy(source.raw) if _NPY.match(source.raw[:256]) else _in_text(source.text)
    if matrix is None:
        raise InputError("A linkage matrix is four columns of numbers. Save it with numpy.savetxt.")
    said = routine("Read as a linkage matrix, whose leaves are the clustered rows from 0.")
    return Content([Trees({"dendrogram": partial(_dendrogram, matrix)})], notes=[said])


def _dendrogram(matrix: Floats) -> Order:
    return Order.build(*linkage_parts(matrix, map(str, range(len(matrix) + 1))))


def is_npy(source: Source) -> bool:
    return _is_sound(_in_npy(source.raw))


parse_npy = parse_linkage
