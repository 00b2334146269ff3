"""What comes before the root of an XML document, made safe for any parser to be given."""

from __future__ import annotations

import re
from contextlib import suppress
from functools import cached_property
from xml.parsers import expat

from posim_nb.errors import InputError
from posim_nb.messages import quote
from posim_nb.readers import limits
from posim_nb.readers.formats.faults import damaged

_ROOT = re.compile(
    r"""(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE(?:[^\[>]++|\[.*?\](?=\s*>))*+>)*+
    <(?:[\w.-]++:)?([^\W\d][\w.-]*+)[\s/>]""",
    re.DOTALL | re.IGNORECASE | re.VERBOSE,
)
_REFERENCE = re.compile(r"&(?!#|(?:lt|gt|amp|quot|apos);)([^&;]*);")


def root_name(head: str) -> str | None:
    """The first element, without its prefix, if the text begins as XML or HTML does.

    >>> root_name('<?xml version="1.0"?><!-- <a> --><rdf:RDF>'), root_name("<0.1,low")
    ('RDF', None)
    """
    found = _ROOT.match(head)
    return found[1] if found else None


class _RootReachedError(Exception):
    """Raised at the root element, since the parser has no other way to be stopped."""


class Document:
    """A document read up to its root. No DTD is opened, and no entity grows past the limits."""

    root: str
    body: bytes
    """From the root element on. The declared encoding is gone, as the text is UTF-8 by now."""

    def __init__(self, data: bytes, format: str) -> None:
        self.entities: dict[str, str] = {}  # each is short, and holds no other
        self._data, parser = data.lstrip(), expat.ParserCreate("utf-8")

        def reach_root(name: str, _: object) -> None:
            self.root, self.body = name, self._data[parser.CurrentByteIndex :]
            raise _RootReachedError

        parser.EntityDeclHandler, parser.StartElementHandler = self._declare, reach_root
        try:
            with suppress(_RootReachedError):
                parser.Parse(self._data, True)
        except expat.ExpatError as error:
            raise damaged(format, error) from None

    @cached_property
    def _references(self) -> int:
        return self._data.count(b"&")

    def _declare(self, name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        if value is None or is_parameter:
            raise InputError(
                f"The file declares {quote(name)} as an external or parameter entity, and such XML "
                "entities are never opened. Export it again without its DOCTYPE."
            )
        pieces = _REFERENCE.split(value)
        if unknown := [inner for inner in pieces[1::2] if inner not in self.entities]:
            raise damaged("XML", f"the entity {quote(unknown[0])} is used before it is declared")
        pieces[1::2] = [self.entities[inner] for inner in pieces[1::2]]
        if (size := sum(map(len, pieces))) > limits.ENTITY_CHARACTERS:
            raise _too_large(name, f"stands for over {limits.ENTITY_CHARACTERS:,} characters")
        if size * self._references > limits.most_growth(len(self._data)):
            raise _too_large(name, f"could grow it to over {limits.GROWTH} times its size")
        self.entities[name] = "".join(pieces)


def _too_large(name: str, cause: str) -> InputError:
    said = f"The file's XML entities are past the limit: {quote(name)} {cause}."
    return InputError(f"{said} Export it again without entities.")
