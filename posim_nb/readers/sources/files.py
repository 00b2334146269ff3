from posim_nb.readers.limits import too_large

__all__ = ["too_large"]
