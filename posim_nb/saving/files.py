"""Where a file may be saved, and writing it so that no half of one is ever left."""

from __future__ import annotations

import os
import shutil
import stat
from collections.abc import Collection
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import TypeAlias

from posim_nb.errors import InputError
from posim_nb.messages import quote, some

PathLike: TypeAlias = str | os.PathLike[str]


def check_path(path: PathLike, extensions: Collection[str]) -> Path:
    """Refuse a path that cannot be saved to, before any work is done for it."""
    if not isinstance(path, str | os.PathLike):
        example = f"result{next(iter(extensions))}"
        raise InputError(f"{quote(path)} is not a path. Pass a file name such as {quote(example)}.")
    target = Path(os.path.expanduser(os.fsdecode(path)))  # Path's own raises for "~draft.csv"
    if target.suffix.lower() not in extensions:
        raise InputError(
            f"Cannot tell what to write to {quote(target.name)}. "
            f"End the name with one of {some(extensions, len(extensions))}."
        )
    if not os.path.isdir(target.parent):
        raise InputError(f"There is no folder {quote(str(target.parent))}. Create it first.")
    try:
        mode = target.stat().st_mode
    except FileNotFoundError:
        return target
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", "The name has a character that no file can have")
        raise InputError(f"Cannot write {quote(str(target))}: {cause}. Use another name.") from None
    if not stat.S_ISREG(mode):
        kind = "a folder" if stat.S_ISDIR(mode) else "a pipe or a device"
        raise InputError(f"{quote(str(target))} is {kind}. Pass the name of a file.")
    return target


def identity(path: PathLike) -> object:
    """A value that is equal for two names of one file, through links or whatever their case."""
    name = os.path.expanduser(path)
    try:
        found = os.stat(name)
    except OSError:
        return os.path.realpath(name)
    except ValueError:
        return name
    return found.st_dev, found.st_ino


def unused_name(target: Path) -> str:
    """A name beside the target that no file has, such as "pairs-2.xlsx"."""
    names = (target.with_stem(f"{target.stem}-{k}") for k in count(2))
    return next(name.name for name in names if not os.path.lexists(name))


def write_whole(target: Path, content: bytes) -> None:
    """Write beside the target and then swap, so that a failure leaves the old file as it was."""
    real = Path(os.path.realpath(target))  # a link stays a link
    draft = real.with_name(f".{os.urandom(8).hex()}.part")
    try:
        draft.write_bytes(content)
        if real.exists():
            real.open("ab").close()  # the swap alone would replace a read-only file
            shutil.copymode(real, draft)
        draft.replace(real)
    except OSError as error:
        raise InputError(
            f"Could not write {quote(str(target))}: {error.strerror}. "
            "Close it if another program has it open, or save it somewhere else."
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()
