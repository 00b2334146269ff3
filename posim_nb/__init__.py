"""How alike are two rankings or hierarchies, is that more than chance, and where do they differ?

>>> import posim_nb as ps
>>> round(ps.compare(list("abcdefgh"), list("abdcefhg")).ami, 2)
0.71
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

from posim_nb.version import __version__ as __version__

if TYPE_CHECKING:
    from posim_nb import charts, datasets, distances, experiments
    from posim_nb.comparison.baselines import baselines
    from posim_nb.comparison.compare import compare
    from posim_nb.comparison.consensus import consensus
    from posim_nb.comparison.evaluate import evaluate
    from posim_nb.comparison.groups import compare_groups
    from posim_nb.comparison.interval import contrast
    from posim_nb.comparison.many import compare_all
    from posim_nb.comparison.matches import match
    from posim_nb.comparison.result import Comparison
    from posim_nb.errors import InputError, PosimWarning
    from posim_nb.experiments.perturb import rewire, shuffle, swap
    from posim_nb.orders.order import Order
    from posim_nb.readers import read, read_all
    from posim_nb.widgets.overview.widget import Overview
    from posim_nb.widgets.picker.widget import Picker
    from posim_nb.widgets.playground.widget import Playground
    from posim_nb.widgets.side_by_side.widget import SideBySide

__all__ = [
    "Comparison",
    "InputError",
    "Order",
    "Overview",
    "Picker",
    "Playground",
    "PosimWarning",
    "SideBySide",
    "baselines",
    "charts",
    "compare",
    "compare_all",
    "compare_groups",
    "consensus",
    "contrast",
    "datasets",
    "distances",
    "evaluate",
    "experiments",
    "match",
    "read",
    "read_all",
    "rewire",
    "shuffle",
    "swap",
]

# Each part is imported at its first use: Altair and the widget stack take seconds, and the
# command must start before even numpy loads.
_MODULES = ("charts", "datasets", "distances", "experiments")
_HOMES = {
    "Comparison": "comparison.result",
    "InputError": "errors",
    "Order": "orders.order",
    "Overview": "widgets.overview.widget",
    "Picker": "widgets.picker.widget",
    "Playground": "widgets.playground.widget",
    "PosimWarning": "errors",
    "SideBySide": "widgets.side_by_side.widget",
    "baselines": "comparison.baselines",
    "compare": "comparison.compare",
    "compare_all": "comparison.many",
    "compare_groups": "comparison.groups",
    "consensus": "comparison.consensus",
    "contrast": "comparison.interval",
    "evaluate": "comparison.evaluate",
    "match": "comparison.matches",
    "read": "readers",
    "read_all": "readers",
    "rewire": "experiments.perturb",
    "shuffle": "experiments.perturb",
    "swap": "experiments.perturb",
}


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        return importlib.import_module(f"{__name__}.{name}")
    if name in _HOMES:
        return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
