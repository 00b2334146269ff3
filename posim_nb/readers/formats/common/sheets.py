from posim_nb.readers.formats.sheets import is_paperwork

__all__ = ["is_paperwork"]
