"""Turns the docstrings, which are laid out for `help()`, into Markdown."""

import re
from typing import Any

import griffe

_EXAMPLE = re.compile(r"^>>> .*(?:\n.+)*", re.MULTILINE)
_TERM = re.compile(r"^(?!- )(\S.*)\n {4}(?=\S)", re.MULTILINE)
_NEXT_TERM = re.compile(r"^( {4}.*)\n(?=\S)", re.MULTILINE)
_OPTION = re.compile(r"^ {4}(\w+(?:, \w+)*): ", re.MULTILINE)


def as_markdown(text: str) -> str:
    """Return a docstring with its examples fenced, and its indented terms as definitions."""
    text = _OPTION.sub(r"    - **\1**: ", text)
    text = _TERM.sub(r"\1\n:   ", _NEXT_TERM.sub(r"\1\n\n", text))
    return _EXAMPLE.sub(r"```pycon\n\g<0>\n```", text)


class AsMarkdown(griffe.Extension):
    def on_instance(self, *, obj: griffe.Object, **_: Any) -> None:
        if obj.docstring:
            obj.docstring.value = as_markdown(obj.docstring.value)
