"""Why two names with one stem may still be two things.

- They have different qualifiers, acronyms, legal forms or numbers.
- A bracket holds a digit, or a list tells its own items apart by it, and the other row does not
  state it in a column.
- A bare name begins two names of the other list.
- One word stands before "Company" or "Spa" in lists with few legal suffixes: it may be a title.
"""

from __future__ import annotations

from typing import NamedTuple

from posim_nb.matching.rules.forms.lists import WholeList
from posim_nb.matching.text.acronyms import is_within
from posim_nb.matching.text.asides import Form


class Named(NamedTuple):
    item: int
    form: Form
    among: WholeList


def doubt(x: Named, y: Named) -> str | None:
    """The reason to only suggest the pair, or None if it is safe. The sides may be swapped."""
    return (
        _small_words(x.form, y.form)
        or _legal_forms(x, y)
        or _asides(x, y)
        or _rivals(x, y)
        or _rivals(y, x)
    )


def _small_words(x: Form, y: Form) -> str | None:
    """Return a doubt if the names have different small words.

    One may be left out, but "Law and Order" is not "Law of Order".
    """
    if x.words == y.words:
        return None
    fewer, more = sorted(
        (
            [{"in": "at"}.get(word, word) for word in form.words.split() if word != "the"]
            for form in (x, y)
        ),
        key=len,
    )
    if "".join(fewer) == "".join(more) or is_within(fewer, more):
        return None
    return "the same name but for small words"


def _legal_forms(x: Named, y: Named) -> str | None:
    if x.form.legal == y.form.legal:
        return None
    if not (x.form.legal <= y.form.legal or y.form.legal <= x.form.legal):
        return "the same name with another legal form"
    if not (x.form.may_be_title or y.form.may_be_title) or x.among.companies or y.among.companies:
        return None
    return "the same name but for its last word"


def _asides(x: Named, y: Named) -> str | None:
    only_x, only_y = _unexplained(x, y), _unexplained(y, x)
    if only_x and only_y:
        return "the same name with different qualifiers"
    if (only_x | only_y) & (x.form.fixed | y.form.fixed):
        return "the same name, but one has a qualifier that may mean another item"
    if qualifiers := (only_x | only_y) & (x.form.qualifiers | y.form.qualifiers):  # noqa: SIM102
        if qualifiers & (x.among.telling | y.among.telling):
            return "the same name but for a qualifier that tells items apart"
    return None


def _rivals(x: Named, y: Named) -> str | None:
    """Whether other names of y's list could be meant by x."""
    dropped = y.form.asides - x.form.asides
    if y.form.qualifiers and not _unexplained(y, x):
        return None  # x says which one it means
    if y.among.holders(y.form) > 1:
        return "one of several forms of the name"
    if (dropped or y.form.legal - x.form.legal) and y.among.beginning_with(x.form) > 1:
        return "one of several names that begin alike"
    return None


def _unexplained(x: Named, y: Named) -> frozenset[str]:
    """The asides of x that y has neither in its name nor in another column."""
    extra = x.form.asides - y.form.asides
    return extra - y.among.stated(y.item) if extra else extra
