"""Where a file may be saved, and writing it so that no half of one is ever left."""

from __future__ import annotations

import os
import shutil
from collections.abc import Collection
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
    target = Path(path).expanduser()
    if target.suffix.lower() not in extensions:
        raise InputError(
            f"Cannot tell what to write to {quote(target.name)}. "
            f"End the name with one of {some(extensions, len(extensions))}."
        )
    if not target.parent.is_dir():
        raise InputError(f"There is no folder {quote(str(target.parent))}. Create it first.")
    if target.is_dir():
        raise InputError(f"{quote(str(target))} is a folder. Pass the name of a file.")
    return target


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
        draft.unlink(missing_ok=True)
