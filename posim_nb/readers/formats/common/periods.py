from posim_nb.readers.formats.parquet import from_periods

__all__ = ["from_periods"]
