"""The package's error and warning, and the checks of options that every entry point shares."""

from __future__ import annotations

import inspect
import numbers
import warnings
from collections.abc import Collection
from typing import Any, TypeAlias

import numpy as np

from posim_nb.messages import Either, Option, Part, Reading, did_you_mean, say, some

Seed: TypeAlias = "int | np.random.Generator"  # quoted, since numpy loads `random` on demand


class _Worded(Exception):
    """An exception whose `message` any voice can spell. `str` gives Python's wording."""

    def __init__(self, *parts: Part) -> None:
        self.message = say(*(part if isinstance(part, Part) else str(part) for part in parts))
        super().__init__(str(self.message))


class InputError(_Worded, ValueError):
    """The input cannot be used. The message names the cause and the remedy."""

    @property
    def offers(self) -> tuple[dict[str, Any], ...]:
        """The options for `read` that the message offers, the likeliest first. Each is complete."""
        calls = (piece for piece in self.message.pieces("python") if isinstance(piece, Reading))
        return tuple(dict(call.given) for call in calls if call.function == "read")


class UnclearError(InputError):
    """The source holds orders, but more than one, or one whose direction is not known."""


class PosimWarning(_Worded, UserWarning):
    """A result that could mislead."""


def warn(*parts: Part) -> None:
    """Raise a PosimWarning that points at the caller's own line, however deep we are."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__name__", "").split(".")[0] == "posim_nb":
        frame, level = frame.f_back, level + 1
    warnings.warn(PosimWarning(*parts), stacklevel=level)


def not_allowed(name: str, value: object, *remedy: Part) -> InputError:
    """Return the error for an option's bad value. The remedy completes "Use …"."""
    return InputError(Option(name, value, refused=True), " is not allowed. Use ", *remedy)


def check_option(name: str, value: object, legal: Collection[str]) -> None:
    """Refuse a value that is not one of the legal words."""
    if not isinstance(value, str) or value not in legal:
        raise InputError(
            Option(name, value, refused=True),
            f" is not an option. Use one of {some(legal, len(legal))}.{did_you_mean(value, legal)}",
        )


def check_whole(name: str, value: object, least: int, most: int | None = None) -> int:
    """Return the value as an int, refusing anything but a whole number in the range."""
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        number = int(value)
        if least <= number and (most is None or number <= most):
            return number
    legal = f"of {least:,} or more" if most is None else f"from {least:,} to {most:,}"
    raise not_allowed(name, value, f"a whole number {legal}.")


def check_seed(seed: Seed) -> int:
    """Return a seed as an int. A Generator gives one up, so each call with it differs."""
    if isinstance(seed, numbers.Integral) and not isinstance(seed, bool) and int(seed) >= 0:
        return int(seed)
    if isinstance(seed, np.random.Generator):
        return int(seed.integers(2**63))
    or_else = Either(", or a numpy Generator.", ".")
    raise not_allowed("seed", seed, "a whole number of 0 or more", or_else)
