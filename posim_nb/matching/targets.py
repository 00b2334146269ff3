"""The files that a save must not write over: the inputs, and people's crosswalks."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from pathlib import Path

from posim_nb.errors import InputError
from posim_nb.matching.crosswalk.cells import is_crosswalk
from posim_nb.messages import quote
from posim_nb.orders.order import Order
from posim_nb.saving.files import PathLike, check_path, identity, unused_name

_TABLES = (".csv", ".xlsx")


def free_target(
    path: PathLike,
    extensions: Collection[str],
    orders: Iterable[Order],
    crosswalk: PathLike | None = None,
) -> Path:
    """The path for any save but a crosswalk's. `crosswalk` is the file given as `rename=`."""
    target = _no_input(check_path(path, extensions), orders)
    if _is_file(target, crosswalk) or _holds_a_crosswalk(target):
        raise refusal(target, "is a crosswalk, whose decisions would be lost")
    return target


def crosswalk_target(path: PathLike, orders: Iterable[Order], crosswalk: PathLike | None) -> Path:
    """The path for a crosswalk: a new file, a saved crosswalk, or the one given as `rename=`."""
    target = _no_input(check_path(path, _TABLES), orders)
    if has_content(target) and not (_is_file(target, crosswalk) or is_crosswalk(target)):
        raise refusal(target, 'is there already, and lacks the columns "a", "b" and "same"')
    return target


def refusal(target: Path, reason: str) -> InputError:
    return InputError(
        f"Nothing was saved: {quote(target.name)} {reason}. "
        f"Save under another name, such as {quote(unused_name(target))}."
    )


def has_content(target: Path) -> bool:
    return target.exists() and target.stat().st_size > 0


def _no_input(target: Path, orders: Iterable[Order]) -> Path:
    files = {order.details.path for order in orders}
    if any(_is_file(target, file) for file in files):
        raise refusal(target, "is one of the files that were compared")
    return target


def _is_file(target: Path, other: PathLike | None) -> bool:
    return other is not None and identity(target) == identity(other)


def _holds_a_crosswalk(target: Path) -> bool:
    return target.suffix.lower() in _TABLES and has_content(target) and is_crosswalk(target)
