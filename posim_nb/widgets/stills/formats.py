"""A figure's SVG as PNG and PDF."""

from __future__ import annotations

import struct
import zlib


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
