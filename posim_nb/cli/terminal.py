"""Writing to a terminal: lines that fit it, warnings, and a sign of life during long work."""

from __future__ import annotations

import os
import shutil
import sys
import threading
import time
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from posim_nb import progress
from posim_nb.cli.voice import ShellVoice
from posim_nb.errors import PosimWarning
from posim_nb.messages import Message, Option, say
from posim_nb.messages.phrases import inert
from posim_nb.wording.blocks import Block

_GLUE = "\ufdd0"  # a code point that Unicode keeps for a program's own use
_NARROWEST = 30


class _Unbroken(ShellVoice):
    """The shell's voice, with each flag kept on one line with its value for copying."""

    def option(self, option: Option) -> str:
        return super().option(option).replace(" ", _GLUE)


VOICE = _Unbroken()


def width(stream: TextIO) -> int | None:
    """Return the columns to wrap at. None for a pipe or a file, unless COLUMNS is set."""
    columns = 0
    if os.environ.get("COLUMNS", "").isdecimal():
        columns = shutil.get_terminal_size().columns
    elif stream.isatty():
        with suppress(OSError, ValueError):
            columns = os.get_terminal_size(stream.fileno()).columns
    return max(columns, _NARROWEST) if columns else None


def is_styled(stream: TextIO) -> bool:
    """Return whether weight and colour are wanted: by a terminal, unless NO_COLOR is set."""
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def show(blocks: Iterable[Block]) -> None:
    """Print an answer in `VOICE`, laid out for standard output."""
    from posim_nb.wording.text import as_text

    write(as_text(blocks, width=width(sys.stdout), styled=is_styled(sys.stdout)), sys.stdout)


def write(text: str, stream: TextIO) -> None:
    """Print text in `VOICE` that is fitted already.

    A reader that has gone, as after `| head`, does not change how the command ends.
    """
    try:
        print(text.replace(_GLUE, " "), file=stream, flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def saved(path: object) -> None:
    write(f"Saved {inert(str(path))}", sys.stderr)


def tell(message: Message, stream: TextIO) -> None:
    """Print a message, wrapped. An indented line is one to copy, and is left whole."""
    from posim_nb.wording.text import fitted

    for line in message.spoken(VOICE).split("\n"):
        write(fitted(line, None if line.startswith(" ") else width(stream)), stream)


@contextmanager
def held_warnings() -> Iterator[list[Message]]:
    """Hold back the warnings, and put each once in the yielded list when the work ends."""
    held: list[Message] = []
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", PosimWarning)
        yield held
    for text, warning in {str(each.message): each.message for each in raised}.items():
        held.append(warning.message if isinstance(warning, PosimWarning) else say(text))


def warn(message: Message) -> None:
    tell(say("posim-nb: warning: ", message), sys.stderr)


@contextmanager
def doing(what: str) -> Iterator[None]:
    """Show the running time in a terminal, once work with no steps to count proves slow."""
    if not sys.stderr.isatty():
        yield
        return
    start, done = time.monotonic(), threading.Event()

    def tick() -> None:
        if done.wait(progress.DELAY):
            return
        from tqdm import tqdm

        with tqdm(desc=what, bar_format="{desc}", leave=False, dynamic_ncols=True) as line:
            while not done.is_set():
                line.set_description_str(f"{what}… {time.monotonic() - start:.0f} s")
                done.wait(0.25)

    clock = threading.Thread(target=tick, daemon=True)
    clock.start()
    try:
        yield
    finally:
        done.set()
        clock.join()
