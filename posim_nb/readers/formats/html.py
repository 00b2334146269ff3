"""The tables of a web page."""

from __future__ import annotations

import re

from posim_nb.errors import InputError
from posim_nb.messages import caution
from posim_nb.readers.content.parts import Content
from posim_nb.readers.formats.common import xml
from posim_nb.readers.formats.common.pages import as_content, page_tables
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

_FIRST_TAGS = {"html", "head", "body", "meta", "title", "style", "script", "link", "table", "div"}
_FIRST_TAGS |= {"h1", "h2", "h3", "p", "section", "figure", "center", "ul", "ol"}


def is_html(source: Source) -> bool:
    """Whether the text is a web page or a fragment of one.

    A cell of a CSV file may begin with a tag too, so a fragment must end with one.
    """
    root = (xml.root_name(source.head) or "").lower()
    is_page = root == "html" or source.head[:14].lower() == "<!doctype html"
    has_table = root in _FIRST_TAGS and re.search("<table", source.head, re.IGNORECASE)
    is_fragment = root in _FIRST_TAGS and source.data.rstrip().endswith(b">")
    return bool(is_page or has_table or is_fragment)


def parse_html(source: Source, request: Request) -> Content:
    page = source.text
    if not (grids := page_tables(page, request.headings())):
        raise InputError(
            "The file is a web page with no table in it. A failed download often looks like this, "
            "and so does a page that fills its table by a script. Look for a CSV or Excel "
            "download, or copy the table from the browser into a spreadsheet."
        )
    content = as_content(grids, request.sheet)
    if (lower := page.lower()).rfind("</table") < lower.rfind("<table"):
        content.notes.append(caution("The last table is not closed. The file may be truncated."))
    return content
