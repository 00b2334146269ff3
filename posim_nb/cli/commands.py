"""The commands. Each is a module with `add_arguments` and `run`, which is loaded when named."""

from __future__ import annotations

import argparse
import importlib
import io
import re
import sys
from collections.abc import Sequence

from posim_nb.cli import terminal
from posim_nb.errors import InputError
from posim_nb.messages import did_you_mean, say
from posim_nb.version import __version__

COMMANDS = {
    "compare": "score two files and list the biggest changes, or many as a matrix",
    "consensus": "tell what many rankings agree on, which items they dispute, and which is out of "
    "step",
    "evaluate": "score extracted hierarchies against a reference",
    "lab": "copy the notebooks into a folder and open JupyterLab there",
    "lesson": "write the lesson as one page that works offline, also on a phone",
}
BAD_INPUT, INTERRUPTED = 2, 130


def run(arguments: Sequence[str]) -> int:
    """Run the command that the arguments name, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a console may lack some name's letters
    try:
        options = _parsed(arguments)
        return options.run(options)
    except InputError as error:
        terminal.tell(say("posim-nb: ", error.message))
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED


def _parsed(arguments: Sequence[str]) -> argparse.Namespace:
    """Return the options, importing only the module of the command that is named."""
    parser = argparse.ArgumentParser(
        prog="posim-nb", description="Compare two rankings or hierarchies.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(required=True, dest="command", metavar="COMMAND")
    for name, help in COMMANDS.items():
        about = f"{help[0].upper()}{help[1:]}."
        commands.add_parser(name, help=help, description=about, allow_abbrev=name == "lab")
    if named := next((word for word in arguments if word in COMMANDS), None):
        module = importlib.import_module(f"posim_nb.cli.{named}")
        module.add_arguments(commands.choices[named])
        parser.set_defaults(run=module.run)
    options, unknown = parser.parse_known_args(arguments)
    flags = [word for word in unknown if word.startswith("-")]
    if named == "lab":
        options.for_jupyter = unknown
    elif hasattr(options, "files") and not flags:
        options.files += unknown  # files that follow a flag
    elif unknown:
        known = re.findall(r"(?m)^  (--[\w-]+)", commands.choices[options.command].format_help())
        near = did_you_mean((flags or unknown)[0], known)
        parser.error(f"unrecognized arguments: {' '.join(unknown)}.{near}")
    return options
