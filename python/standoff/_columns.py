"""One column of an array or a frame, as numbers for the extension or else as text."""

import functools
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

_VIEWED_TYPES = tuple(map(np.dtype, ("float64", "float32", "int64", "int32")))
_LARGEST_EXACT = 2**53


def as_array(values: Any, name: str) -> NDArray[Any]:
    """Keeps a mask, and refuses what cannot hold real numbers."""
    try:
        array = values if np.ma.isMaskedArray(values) else np.asarray(values)
    except ValueError:
        raise ValueError(f"{name}: its rows differ in length. Give each one x and one y.") from None
    if array.dtype.kind not in "biufO":
        raise TypeError(f"{name} must hold real numbers, not {array.dtype.type.__name__}.")
    return array


def is_numeric(column: Any) -> bool:
    return getattr(column.dtype, "kind", "O") in "biuf"


def numbers(column: Any) -> NDArray[Any] | None:
    """A type and layout that the extension reads in place. None if doubles would lose digits."""
    if not is_numeric(column):
        return None
    array, missing = _values_and_gaps(column)
    wide = array.dtype.kind in "iu" and array.itemsize == 8 and array.size > 0
    if wide and array.max() > _LARGEST_EXACT:
        return None
    if array.dtype.kind == "f" and array.itemsize == 2:
        array = _half_decimals()[array.astype(np.float16).view(np.uint16)]
    native = array.dtype.newbyteorder("=")
    if not (array.dtype in _VIEWED_TYPES and array.flags.aligned):
        with np.errstate(over="ignore"):
            array = array.astype(native if native in _VIEWED_TYPES else np.float64)
    return array if missing is None else np.where(missing, np.nan, array)


def texts(column: Any, rows: int) -> list[str]:
    """The first values. A missing one is empty."""
    head = column.iloc[:rows] if hasattr(column, "iloc") else column[:rows]
    if hasattr(head, "isna"):
        gaps = head.isna().to_numpy()
        # Iterating a Series would widen its floats, and so change their digits.
        values = head.to_numpy() if isinstance(head.dtype, np.dtype) and is_numeric(head) else head
    else:
        values, gaps = np.ma.getdata(head), np.ma.getmaskarray(head)
    return ["" if gap else text(value) for value, gap in zip(values, gaps.tolist(), strict=True)]


def text(value: object) -> str:
    """With every digit, and encodable as UTF-8."""
    if type(value) is str and value.isascii():
        return value
    if value is None or (isinstance(value, float | np.floating) and np.isnan(value)):
        return ""
    if isinstance(value, bytes) and value[:1] in (b"\0", b"\1"):  # Well-known binary.
        return value.hex()
    if isinstance(value, Fraction):
        value = float(value)
    return str(value).encode(errors="replace").decode()


def _values_and_gaps(column: Any) -> tuple[NDArray[Any], NDArray[np.bool_] | None]:
    if np.ma.isMaskedArray(column):
        return np.ma.getdata(column), np.ma.getmaskarray(column)
    if hasattr(column.dtype, "numpy_dtype"):  # One of pandas' types that allow NA.
        return column.to_numpy(column.dtype.numpy_dtype, na_value=0), column.isna().to_numpy()
    return np.asarray(column), None


@functools.cache
def _half_decimals() -> NDArray[np.float64]:
    """The shortest decimal of every float16, by its bits."""
    return np.arange(2**16, dtype=np.uint16).view(np.float16).astype(str).astype(np.float64)
