"""The command `posim-nb`."""

from __future__ import annotations

import gc
import sys
from collections.abc import Sequence


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    # With no arguments, the process is ours. Searching its modules for garbage, as they load and
    # again when it exits, would take a fifth of a short run. So nothing is imported before this.
    if arguments is None:
        gc.set_threshold(500_000)
    from posim_nb.cli.commands import run

    status = run(sys.argv[1:] if arguments is None else arguments)
    if arguments is None:
        gc.freeze()
    return status
