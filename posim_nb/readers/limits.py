"""The most that reading accepts. Each limit is checked before the memory is spent."""

from typing import IO, Any

from posim_nb.errors import InputError
from posim_nb.messages import Either, say

FILE_BYTES = 1_000_000_000
UNPACKED_BYTES = 1_000_000_000
CELLS = 200_000_000
COLUMNS = 20_000
ATTRIBUTES = 1_000
NESTING = 400
GRAPH_NESTING = 100  # RDF and DOT, whose parsers slow down with the depth
ALIASED_VALUES = 100_000
ENTITY_CHARACTERS = 1_000
GROWTH = 20  # how many times its own size a file may stand for, through entities or spans
GROWTH_FLOOR = 1_000_000  # what any file may stand for, however small
PATH_STEPS = 10_000
TREE_NODES = 5_000_000  # in Newick or Nexus
VOTERS = 1_000_000
SAVE_LESS = say(
    "Save only the rows and columns that you need",
    Either(", or pass them as a data frame.", ".", "."),
)


def most_growth(size: int) -> int:
    """The most characters, values, cells or links that a file of this size may stand for."""
    return max(GROWTH * size, GROWTH_FLOOR)


class Budget:
    """What a file may still stand for, where spans or groups let a small one describe much."""

    def __init__(self, size: int, refusal: str) -> None:
        self._left, self._refusal = min(most_growth(size), CELLS), refusal

    def spend(self, amount: int) -> None:
        self._left -= amount
        if self._left < 0:
            raise InputError(self._refusal)


def read_within(file: IO[Any], most: int, subject: str = "The file holds") -> Any:
    """Return all that an open file holds, unless that is more than `most` bytes."""
    chunks, size = [], 0
    while chunk := file.read(1 << 24):
        chunks.append(chunk)
        if (size := size + len(chunk)) > most:
            raise too_large(subject, most)
    return chunks[0][:0].join(chunks) if chunks else b""


def too_large(subject: str, most: int) -> InputError:
    return InputError(f"{subject} more than {most / 1e6:,.0f} MB, which is the limit. ", SAVE_LESS)
