"""Notes, warnings and errors as typed values, which a `Voice` puts into words when shown.

>>> remedy = say("Pass ", Option("rank", "Rank"), " to pick it.")
>>> str(remedy)
'Pass rank="Rank" to pick it.'
"""

from posim_nb.messages.advice import Option, Options, Reading
from posim_nb.messages.message import (
    Cost,
    Either,
    Message,
    Note,
    Part,
    caution,
    joined,
    loss,
    note,
    routine,
    say,
)
from posim_nb.messages.phrases import count, did_you_mean, quote, some
from posim_nb.messages.voice import PYTHON, Voice

__all__ = [
    "PYTHON",
    "Cost",
    "Either",
    "Message",
    "Note",
    "Option",
    "Options",
    "Part",
    "Reading",
    "Voice",
    "caution",
    "count",
    "did_you_mean",
    "joined",
    "loss",
    "note",
    "quote",
    "routine",
    "say",
    "some",
]
