"""The kinds of evidence on which two items are paired, and the choices of `match=`."""

from __future__ import annotations

from enum import IntEnum
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

MATCHES = ("auto", "loose", "exact")
UNPAIRED = -1

Hows: TypeAlias = NDArray[np.int8]
"""A `How` for each item, or UNPAIRED."""


class How(IntEnum):
    """What paired two items. docs/matching.md describes each."""

    GIVEN = 0
    KEY = 1
    NAME = 2
    PATH = 3
    LOOSE = 4
    FORM = 5
    LABEL = 6
    CHILDREN = 7
    COUNTRY = 8

    @property
    def word(self) -> str:
        """The name of this kind, as the column `how` has it."""
        return self.name.lower()
