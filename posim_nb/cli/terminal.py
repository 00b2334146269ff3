"""Writing to a terminal: lines that fit it, warnings, and a status line during long work."""

from __future__ import annotations

import json
import os
import shutil
import sys
import threading
import time
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import (
    AbstractContextManager,
    contextmanager,
    nullcontext,
    redirect_stderr,
    suppress,
)
from io import StringIO
from typing import TextIO

from posim_nb import progress
from posim_nb.cli.voice import ShellVoice
from posim_nb.errors import PosimWarning
from posim_nb.messages import Message, Option, say
from posim_nb.messages.phrases import inert
from posim_nb.wording.blocks import Block
from posim_nb.wording.text import as_text, fitted

_GLUE = "\ufdd0"  # a code point that Unicode keeps for a program's own use
_NARROWEST, _MOST_WARNINGS = 30, 4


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


def show(blocks: Iterable[Block]) -> None:
    """Print an answer in `VOICE`. A terminal gets weight and colour, unless NO_COLOR is set."""
    is_plain = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    write(as_text(blocks, width=width(sys.stdout), styled=sys.stdout.isatty() and not is_plain))


def show_json(data: object) -> None:
    write(json.dumps(data, indent=2, allow_nan=False))


def write(text: str, stream: TextIO | None = None) -> None:
    """Print text in `VOICE` that is fitted already, by default on standard output.

    A reader that has gone, as after `| head`, does not change how the command ends.
    """
    stream = stream or sys.stdout
    try:
        print(text.replace(_GLUE, " "), file=stream, flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def saved(*paths: object) -> None:
    """Name the files that were saved. None stands for one that was not asked for."""
    for path in filter(None, paths):
        write(f"Saved {inert(str(path))}", sys.stderr)


def tell(message: Message) -> None:
    """Print a message on standard error, wrapped. An indented line is to copy, and stays whole."""
    for line in message.spoken(VOICE).split("\n"):
        write(fitted(line, None if line.startswith(" ") else width(sys.stderr)), sys.stderr)


@contextmanager
def held_warnings() -> Iterator[list[Message]]:
    """Hold back the warnings, and put each once in the yielded list when the work ends."""
    held: list[Message] = []
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", PosimWarning)
        yield held
    for text, warning in {str(each.message): each.message for each in raised}.items():
        held.append(warning.message if isinstance(warning, PosimWarning) else say(text))


def warn(messages: Sequence[Message], *, every: bool = True) -> None:
    """Print every warning, or else the first few, since a file may raise one for each part."""
    if not every and (more := len(messages) - _MOST_WARNINGS) > 1:
        messages = [*messages[:-more], say(f"There are {more:,} more: ", Option("verbose"))]
    for message in messages:
        tell(say("posim-nb: warning: ", message))


def bars_for_terminals() -> AbstractContextManager[object]:
    """Return a context in which progress bars reach a terminal, and never a log."""
    return nullcontext() if sys.stderr.isatty() else redirect_stderr(StringIO())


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
