"""Altair charts of the tables and results. Each shows in JupyterLab with no network."""

from posim_nb.charts.bumps import trajectories
from posim_nb.charts.curves import decay, level_swaps
from posim_nb.charts.display import offline
from posim_nb.charts.heat_maps import matrix, overlap
from posim_nb.charts.results import depth, loss, significance

__all__ = [
    "decay",
    "depth",
    "level_swaps",
    "loss",
    "matrix",
    "offline",
    "overlap",
    "significance",
    "trajectories",
]


def __dir__() -> list[str]:
    return __all__
