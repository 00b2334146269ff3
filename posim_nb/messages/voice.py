"""Advice in Python's terms. The shell and the widgets each have a subclass."""

from __future__ import annotations

from collections.abc import Mapping

from posim_nb.messages.advice import Blank, Option, Options, Reading
from posim_nb.messages.phrases import quote


class Voice:
    """Puts advice into the words of one place: here, Python."""

    place = "python"
    """Which wording of an `Either` it takes."""

    def option(self, option: Option) -> str:
        if option.value is Blank.VALUE:
            return f"{option.name}="
        return f"{option.name}={(quote if option.refused else literal)(option.value)}"

    def lead_in(self, text: str) -> str:
        """Return a piece of text that advice may follow, reworded if this place needs it."""
        return text

    def options(self, options: Options) -> str:
        return ", ".join(self.option(Option(*pair, options.side)) for pair in options.given.items())

    def reading(self, reading: Reading) -> str:
        source = reading.stand_in if reading.file is None else literal(reading.file)
        given = self.options(Options(reading.given, reading.side))
        return f"ps.{reading.function}({', '.join(filter(None, [source, given]))})"


PYTHON = Voice()


def literal(value: object) -> str:
    """Return a value as it is typed in a call.

    >>> print(literal({"year": 2016, "levels": [0, 'a "b"']}))
    {"year": 2016, "levels": [0, "a \\"b\\""]}
    """
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{literal(k)}: {literal(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(literal, value)) + "]"
    if isinstance(value, str):
        escaped = value.replace("\\", "\\\\").replace('"', '\\"')
        return '"' + "".join(c if c.isprintable() else repr(c)[1:-1] for c in escaped) + '"'
    return "…" if value is ... else repr(value)
