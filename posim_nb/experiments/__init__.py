"""The paper's experiments on any order, as polars tables. `ps.charts` draws them."""

from posim_nb.experiments.studies import decay, equivalent_fraction, level_swaps, overlap

__all__ = ["decay", "equivalent_fraction", "level_swaps", "overlap"]


def __dir__() -> list[str]:
    return __all__
