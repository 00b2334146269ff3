"""Arrays on their way to the browser, where js/src/shared/arrays.ts reads them."""

from __future__ import annotations

from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

_WHOLE_TYPES = ("uint8", "int8", "uint16", "int16", "int32", "uint32")


def pack(values: ArrayLike) -> dict[str, Any]:
    """Return an array as dtype, shape and bytes, which ipywidgets sends in binary from any trait.

    Whole numbers take the narrowest type that holds them; JavaScript has no plain 64-bit
    integers, so the largest go as floats. Cast to float32 first to halve an array of floats.

    >>> pack([1, 2, 300])
    {'dtype': 'uint16', 'shape': [3], 'buffer': b'\\x01\\x00\\x02\\x00,\\x01'}
    """
    array = np.asarray(values)
    dtype = "float32" if array.dtype == np.float32 else "float64"
    if array.dtype.kind in "biu":
        low, high = int(array.min(initial=0)), int(array.max(initial=0))
        fits = (t for t in _WHOLE_TYPES if np.iinfo(t).min <= low and high <= np.iinfo(t).max)
        dtype = next(fits, dtype)
    little_endian = array.astype(np.dtype(dtype).newbyteorder("<"))
    return {"dtype": dtype, "shape": list(array.shape), "buffer": little_endian.tobytes()}


def for_browser(value: Any) -> Any:
    """Return nested dataclasses, dicts and lists as JSON data, with every array packed."""
    if isinstance(value, np.ndarray):
        return pack(value)
    if is_dataclass(value):
        return {field.name: for_browser(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, dict):
        return {str(key): for_browser(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple) and not (value and isinstance(value[0], str)):
        return [for_browser(entry) for entry in value]
    return value
