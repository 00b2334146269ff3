"""The quick ways through a large text agree with the plain ones."""

import random

import pytest

from posim_nb.readers.formats import delimited
from posim_nb.readers.sources import decoding

CELLS = ["a", "", "é", '"x,y"', '"q""r"', '""', '"l\nm"', '"k,\n"']


def test_polars_is_trusted_exactly_when_no_row_is_short():
    rng = random.Random(0)
    for _ in range(150):
        widths = [3, *rng.choices([3, 3, 3, 2], k=3)]
        text = "\n".join(",".join(rng.choices(CELLS, k=width)) for width in widths)
        data = (text + rng.choice(["", "\n"])).encode()
        assert (delimited._regular(data, ",") is None) == (2 in widths), data


@pytest.mark.parametrize("row", [0, 5, 9])
def test_a_stray_byte_is_found_in_any_piece(monkeypatch, row):
    monkeypatch.setattr(decoding, "_PIECE", 8)
    lines = ["Zoé,1".encode()] * 10
    assert decoding.to_utf8(b"\n".join(lines), None, notes := []) and not notes
    lines[row] = "Zoé,1".encode("cp1252")
    assert decoding.to_utf8(b"\n".join(lines), None, notes).decode().split() == ["Zoé,1"] * 10
    assert "cp1252" in str(*notes)


@pytest.mark.parametrize("ends", ["\r\n \r\n", "\r \r", "\r\n \r", "\r\r\n \r\n", "\n \r\n"])
def test_line_ends(ends):
    text = "a{}b{}".format(*ends.split(" "))
    assert decoding.to_utf8(text.encode(), None, []) == b"a\nb\n"
