"""What the review's panel asks of the kernel."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from posim_nb.errors import InputError
from posim_nb.matching.alignment import Unmatched
from posim_nb.messages import Voice, count
from posim_nb.widgets.answers import Download
from posim_nb.widgets.side_by_side.review.listing import listing
from posim_nb.widgets.side_by_side.review.verdicts import Review


def looked_up(review: Review, request: Mapping[str, Any], voice: Voice) -> object:
    """The answer to "pairs" or to "crosswalk"."""
    if request["ask"] == "pairs":
        return listing(review, voice, request.get("search", ""))
    from posim_nb.matching.crosswalk_table import crosswalk_bytes

    extension = request["extension"]
    return Download(f"crosswalk{extension}", crosswalk_bytes(review.matching, extension))


def decided(review: Review, request: Mapping[str, Any]) -> Review:
    """The review after a request to "decide"."""
    if request["token"] != review.token:
        raise InputError("That pair is of the orders that were shown before. Nothing was decided.")
    try:
        return review.decided(request["verdicts"])
    except Unmatched as error:
        if error.shared >= 2:
            raise InputError("Nothing was decided. ", error.message) from None
        raise InputError(
            f"Nothing was decided: that would leave {count(error.shared, 'pair')}, and a "
            "comparison needs two."
        ) from None
