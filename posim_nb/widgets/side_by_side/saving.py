"""The view as a file. The command saves one with no widget."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from posim_nb.comparison.matches import matching_of
from posim_nb.comparison.result import Comparison
from posim_nb.messages import Voice
from posim_nb.saving.files import PathLike, write_whole
from posim_nb.widgets.page import page
from posim_nb.widgets.side_by_side.review import Review, listing, review_state
from posim_nb.widgets.side_by_side.tree_scene import scene_of


def save_page(result: Comparison, path: PathLike, voice: Voice) -> None:
    """Save the view as a page, as it opens and with its advice in that voice."""
    target = matching_of(result).target(path, (".html",))
    data = scene_of(result, voice).data()
    state = {"_data": data, "_selected": -1, "view": "auto", "color_by": "change"}
    write_whole(target, as_page(state, Review.of(result), voice))


def as_page(state: Mapping[str, Any], review: Review, voice: Voice) -> bytes:
    """Return the HTML of a view, which holds the review's pairs since it has no kernel to ask."""
    pairs = review_state(review)
    if pairs["offered"]:
        pairs["listing"] = listing(review, voice)
    title, text = " vs ".join(pairs["names"]), str(review.result or review.start)
    return page("side-by-side", {**state, "_review": pairs}, title=title, text=text)
