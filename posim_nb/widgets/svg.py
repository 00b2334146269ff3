"""Figures made with no browser: SVG shapes, text that is escaped and cut to fit, PNG and PDF."""

from __future__ import annotations

import re
import struct
import unicodedata
import zlib
from functools import cache
from typing import Any
from xml.sax.saxutils import escape

INK, MUTED, FAINT, PAPER = "#1f1f1f", "#5f5f5f", "#c4c4c4", "#ffffff"
LINE, MARGIN = 17, 16
SIZE, SMALL = 13, 11
Point = tuple[float, float]

# These three have equal widths, and the converter to PNG and PDF carries the last.
_FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_WIDTHS = {"ijl'|": 0.23, " ftI.,:;!/[]": 0.28, "r-()": 0.34, "cksvxyzJ": 0.5, "mMw%": 0.84}


@cache
def _letter_width(letter: str) -> float:
    """Estimate a letter's width in ems, rounded up. With no browser there is no font to measure."""
    if unicodedata.combining(letter):
        return 0
    for letters, width in _WIDTHS.items():
        if letter in letters:
            return width
    if letter in "W@" or ord(letter) > 0x2013 or unicodedata.east_asian_width(letter) in "WF":
        return 1.05
    return 0.72 if letter.isupper() or letter == "&" else 0.57


def width_of(text: str, size: float = SIZE, *, bold: bool = False) -> float:
    return sum(map(_letter_width, text)) * size * (1.09 if bold else 1)


def shorten(text: str, width: float, size: float = SIZE, *, bold: bool = False) -> str:
    """Return the text cut to a width, in the middle, since long names often differ at the end.

    >>> shorten("Journal of Economic Behavior and Organization", 200)
    'Journal of Economic …ganization'
    """
    if len(text) < 400 and width_of(text, size, bold=bold) <= width:
        return text
    for kept in range(min(len(text), int(width / size * 4)), 0, -1):
        tail = kept // 3 if kept > 16 else 0
        cut = f"{text[: kept - tail]}…{text[len(text) - tail :]}"
        if width_of(cut, size, bold=bold) <= width:
            return cut
    return ""


def wrap(text: str, width: float, size: float = SIZE, *, bold: bool = False) -> list[str]:
    lines = [""]
    for word in text.split():
        if lines[-1] and width_of(f"{lines[-1]} {word}", size, bold=bold) > width:
            lines.append("")
        lines[-1] = f"{lines[-1]} {word}".lstrip()
    return lines


def mix(start: str, end: str, share: float) -> str:
    """The colour that share of the way from one to another.

    >>> mix("#000000", "#ff0000", 0.2)
    '#330000'
    """
    pairs = zip(bytes.fromhex(start[1:]), bytes.fromhex(end[1:]), strict=True)
    return "#" + bytes(round(a + (b - a) * share) for a, b in pairs).hex()


def _xml(text: str) -> str:
    return escape(_NOT_XML.sub("\ufffd", text))


class Svg:
    """A figure of a fixed width, whose `parts` are drawn one over the other."""

    def __init__(self, width: int) -> None:
        self.width = width
        self.parts: list[str] = []

    def document(self, height: float, title: str) -> str:
        box = f'width="{self.width}" height="{height:.0f}"'
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" {box} viewBox="0 0 {self.width} {height:.0f}"'
            f' font-family="{_FONT}" role="img">\n<title>{_xml(title)}</title>\n'
            f'<rect {box} fill="{PAPER}"/>\n' + "\n".join(self.parts) + "\n</svg>\n"
        )

    def text(
        self,
        text: str,
        x: float,
        y: float,
        anchor: str = "start",
        *,
        width: float = 1e4,
        size: float = SIZE,
        bold: bool = False,
        colour: str = INK,
        halo: bool = False,
    ) -> float:
        """Write one line with its middle at y, and return its width. A cut name has a tooltip."""
        if not text:
            return 0
        shown = shorten(text, width, size, bold=bold)
        whole = "" if shown == text else f"<title>{_xml(text)}</title>"
        style = f'x="{x:.1f}" y="{y + size * 0.35:.1f}" font-size="{size}" text-anchor="{anchor}"'
        if bold:
            style += ' font-weight="bold"'
        if halo:
            style += f' stroke="{PAPER}" stroke-width="3" stroke-linejoin="round"'
            style += ' paint-order="stroke"'
        element = f'<text {style} fill="{colour}">{_xml(shown)}</text>'
        self.parts.append(f"<g>{whole}{element}</g>" if whole else element)
        return width_of(shown, size, bold=bold)

    def note(self, text: str, x: float, y: float, anchor: str = "start", **look: Any) -> float:
        """Write one line as `text` does, but small, and muted unless it is given a colour."""
        look = {"size": SMALL, "colour": MUTED, **look}
        return self.text(text, x, y, anchor, **look)

    def rectangle(self, x: float, y: float, width: float, height: float, colour: str) -> None:
        box = f'x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}"'
        self.parts.append(f'<rect {box} fill="{colour}"/>')

    def dot(self, x: float, y: float, radius: float, colour: str) -> None:
        self.parts.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}" fill="{colour}"/>')

    def diamond(self, x: float, y: float, radius: float, colour: str) -> None:
        """Draw a diamond that looks as large as a dot of that radius."""
        r = round(radius * 1.3, 1)
        self._fill(f"M{x - r:.1f} {y:.1f}l{r} {-r}l{r} {r}l{-r} {r}Z", colour)

    def polygon(self, *points: Point, colour: str) -> None:
        self._fill(f"{_through(*points)}Z", colour)

    def line(self, *points: Point, colour: str, dashed: bool = False) -> None:
        self._stroke(_through(*points), colour, 1, ' stroke-dasharray="5 3"' * dashed)

    def curve(self, start: Point, end: Point, colour: str, width: float, alpha: float = 1) -> None:
        path = _through(start) + _bend(*start, *end)
        self._stroke(path, colour, width, f' stroke-opacity="{alpha}"')

    def ribbon(self, start: Point, end: Point, height: float, colour: str, alpha: float) -> None:
        """Draw a band whose top edge curves from `start` to `end`."""
        back = _bend(end[0], end[1] + height, start[0], start[1] + height)
        path = f"{_through(start)}{_bend(*start, *end)}v{height:.1f}{back}Z"
        self._fill(path, colour, f' fill-opacity="{alpha}"')

    def _fill(self, path: str, colour: str, more: str = "") -> None:
        self.parts.append(f'<path d="{path}" fill="{colour}"{more}/>')

    def _stroke(self, path: str, colour: str, width: float, more: str) -> None:
        self._fill(path, "none", f' stroke="{colour}" stroke-width="{width}"{more}')


def _through(*points: Point) -> str:
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points)


def _bend(x0: float, y0: float, x1: float, y1: float) -> str:
    middle = (x0 + x1) / 2
    return f"C{middle:.1f} {y0:.1f} {middle:.1f} {y1:.1f} {x1:.1f} {y1:.1f}"


def captioned(figure: str, caption: str) -> str:
    """Return one of our SVG documents below a line of text."""
    width, height = map(int, re.findall(r'viewBox="0 0 (\d+) (\d+)"', figure)[0])
    sheet = Svg(width)
    sheet.note(caption, MARGIN, 12, size=SMALL + 1, width=width - MARGIN)
    sheet.parts.append(f'<g transform="translate(0 20)">{figure}</g>')
    return sheet.document(height + 20, caption)


def as_pdf(svg: str) -> bytes:
    import vl_convert

    return vl_convert.svg_to_pdf(svg)


def as_png(svg: str, scale: float) -> bytes:
    """Return the figure as a PNG, compressed again because notebooks store it."""
    import vl_convert

    png = vl_convert.svg_to_png(svg, scale)
    chunks, pixels, at = [], [], 8
    while at < len(png):
        length, kind = struct.unpack_from(">I4s", png, at)
        if kind == b"IDAT":
            pixels.append(png[at + 8 : at + 8 + length])
        else:
            chunks.append(png[at : at + 12 + length])
        at += 12 + length
    data = b"IDAT" + zlib.compress(zlib.decompress(b"".join(pixels)))
    chunks.insert(-1, struct.pack(">I", len(data) - 4) + data + struct.pack(">I", zlib.crc32(data)))
    return png[:8] + b"".join(chunks)
