"""Run the benchmarks named on the command line, or all, and print a Markdown table."""

from __future__ import annotations

import importlib
import sys
from pathlib import Path

_SHARED = {"harness", "lists"}
AREAS = sorted({path.stem for path in Path(__file__).parent.glob("[a-z]*.py")} - _SHARED)


def main(areas: list[str]) -> None:
    if unknown := set(areas) - set(AREAS):
        sys.exit(f"No benchmark is called {', '.join(unknown)}. There are: {', '.join(AREAS)}.")
    print("| Work | posim_nb | Peer | Ratio | Target | Met |\n|---|---|---|---|---|---|")
    for area in areas or AREAS:
        for *cells, met in importlib.import_module(f"benchmarks.{area}").run():
            print("|", " | ".join([*cells, "yes" if met else "**no**"]), "|", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
