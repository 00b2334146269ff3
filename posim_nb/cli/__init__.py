"""The command `posim-nb`."""

from __future__ import annotations

import argparse
import gc
import io
import os
import re
import sys
from collections.abc import Sequence

from posim_nb import __version__
from posim_nb.cli import compare, consensus, evaluate, lab, lesson, terminal
from posim_nb.cli.voice import SHELL as SHELL
from posim_nb.errors import InputError
from posim_nb.messages import did_you_mean, say

BAD_INPUT = 2


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    if arguments is not None:
        return _run(arguments)
    # The process is ours. Searching its modules for garbage, as they load and again when it
    # exits, would take a tenth of a short run.
    gc.set_threshold(200_000)
    status = _run(sys.argv[1:])
    gc.freeze()
    return status


def _run(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="posim-nb", description="Compare two rankings or hierarchies.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(required=True, dest="command", metavar="COMMAND")
    compare.add_command(commands.add_parser)
    consensus.add_command(commands.add_parser)
    evaluate.add_command(commands.add_parser)
    lab.add_command(commands.add_parser)
    lesson.add_command(commands.add_parser)
    options, unknown = parser.parse_known_args(arguments)
    if hasattr(options, "files") and not any(word.startswith("-") for word in unknown):
        options.files, unknown = [*options.files, *unknown], []  # files that follow a flag
    if unknown and options.run is not lab.run:
        flags = re.findall(r"(?m)^  (--[\w-]+)", commands.choices[options.command].format_help())
        near = did_you_mean(next((w for w in unknown if w.startswith("-")), unknown[0]), flags)
        parser.error(f"unrecognized arguments: {' '.join(unknown)}.{near}")
    options.for_jupyter = unknown
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a console may lack some name's letters
    try:
        status: int = options.run(options)
        sys.stdout.flush()
    except InputError as error:
        terminal.tell(say("posim-nb: ", error.message), sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:  # as after `| head`; Python would complain again when it exits
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
    return status
