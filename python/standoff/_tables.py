"""Arrays, frames and geometries in the form that the extension reads (src/io/memory/table.h)."""

import struct
import sys
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _columns
from ._records import Position

_LITTLE_ENDIAN = int(sys.byteorder == "little")


class Table:
    """Named columns of one length, and perhaps a shape for each row."""

    def __init__(self, source: str, size: int) -> None:
        self.source = source
        self.size = size
        self.names: list[str] = []
        self.numeric: list[bool] = []
        self.has_shapes = False
        self.is_array = False
        self.crs = self.x = self.y = self.weight = self.by = ""
        # What the first release got wrong in the file that the table comes from.
        self.misread: list[str] = []
        self._columns: list[Any] = []
        self._index: Any = None
        # What the index came from.
        self._indexed = ""

    def add(self, name: object, column: Any) -> None:
        self.names.append(_columns.text(name))
        self.numeric.append(_columns.is_numeric(column))
        self._columns.append(column)

    def attach(self, name: str, values: Any, keyword: str) -> str:
        """Adds a column that the caller gave apart. Returns the name that it got."""
        if values.shape != (self.size,):
            raise ValueError(
                f"{keyword} has shape {values.shape}, but {self.source} has {self.size} rows. "
                "Give one value for each."
            )
        self._match_index(values, keyword)
        while name in self.names:
            name += "_"
        self.add(name, values)
        return name

    def _match_index(self, values: Any, name: str) -> None:
        """Rows are paired by position, so all that have an index must have the same."""
        if not hasattr(values, "iloc"):
            return
        if self._index is None:
            self._index, self._indexed = values.index, name
        elif not values.index.equals(self._index):
            raise ValueError(
                f"{name} has another index than {self._indexed}. Reindex it, or give its "
                "to_numpy() to match the rows by position."
            )

    def own_name(self, values: Any) -> str | None:
        """The name of the column that a Series was taken from."""
        name = _columns.text(getattr(values, "name", None))
        column = self._columns[self.names.index(name)] if self.names.count(name) == 1 else None
        return (
            name
            if column is not None and hasattr(column, "iloc") and column.equals(values)
            else None
        )

    def settle_position(self, *other_uses: str) -> None:
        """Offers the columns that have no other use as x and y, if there are just two."""
        spare = [i for i, name in enumerate(self.names) if name not in other_uses]
        if self.is_array or (len(spare) == 2 and all(self.numeric[i] for i in spare)):
            self.x, self.y = self.names[:2] if self.is_array else (self.names[i] for i in spare)

    def numbers(self, column: int) -> NDArray[Any] | None:
        return _columns.numbers(self._columns[column])

    def texts(self, column: int, rows: int) -> list[str]:
        return _columns.texts(self._columns[column], rows)

    def last_labels(self) -> list[str]:
        """The start of each text in the last row, and of its label in the index."""
        columns = [c for c, numeric in zip(self._columns, self.numeric, strict=True) if not numeric]
        labels = [column.iloc[-1] if hasattr(column, "iloc") else column[-1] for column in columns]
        if self._index is not None:
            labels.append(self._index[-1])
        return [_columns.text(label)[:100] for label in labels]


class _ShapeTable(Table):
    def __init__(self, source: str, size: int) -> None:
        super().__init__(source, size)
        self.has_shapes = True

    def settle_position(self, *other_uses: str) -> None:
        pass


class _ShapelyTable(_ShapeTable):
    def __init__(self, source: str, geometries: Any, crs: Any = None) -> None:
        super().__init__(source, len(geometries))
        self.crs = crs_text(crs) if crs else ""
        self._geometries = np.asarray(geometries, dtype=object)
        self._shapely = sys.modules["shapely"]

    def points(self) -> tuple[NDArray[Any], NDArray[Any]] | None:
        # This is several times faster than asking for the types and the coordinates.
        left, bottom, right, top = self._shapely.bounds(self._geometries).T
        return (left, bottom) if (left == right).all() and (bottom == top).all() else None

    def shapes(self) -> list[bytes]:
        found = self._shapely.to_wkb(
            self._geometries, output_dimension=2, byte_order=_LITTLE_ENDIAN
        )
        return [shape or b"" for shape in found]


class _EncodedTable(_ShapeTable):
    """Shapes as well-known binary or text."""

    def __init__(self, source: str, shapes: list[bytes]) -> None:
        super().__init__(source, len(shapes))
        self._shapes = shapes

    def points(self) -> None:
        return None

    def shapes(self) -> list[bytes]:
        return self._shapes


def _path_wkb(path: Any, closed: bool, source: str) -> bytes:
    """A line or a polygon, from an array of its corners."""
    pairs = _pairs(path, source)
    corners = (pairs.astype(str) if pairs.dtype.kind == "f" else pairs).astype(np.float64)
    if not closed:
        return struct.pack("=BII", _LITTLE_ENDIAN, 2, len(corners)) + corners.tobytes()
    return struct.pack("=BIII", _LITTLE_ENDIAN, 3, 1, len(corners)) + corners.tobytes()


def record_table(
    source: str,
    size: int,
    names: list[str],
    numeric: list[bool],
    columns: list[list[str]],
    shapes: list[bytes] | None,
    crs: str,
) -> Table:
    """A file that the library has parsed. Its numbers stay text, and so keep every digit."""
    table = Table(source, size) if shapes is None else _EncodedTable(source, shapes)
    for name, column in zip(names, columns, strict=True):
        table.add(name, np.array(column, dtype=object))
    table.numeric, table.crs = numeric, crs
    return table


def crs_text(crs: Any) -> str:
    return str(crs.to_wkt() if hasattr(crs, "to_wkt") else crs)


def is_geometry(value: object) -> bool:
    shapely = sys.modules.get("shapely")
    return shapely is not None and isinstance(value, shapely.Geometry)


def point_table(data: Any, source: str) -> Table:
    table = _labelled_table(data, source)
    if table is None:
        pairs = _pairs(data, source)
        table = Table(source, len(pairs))
        table.is_array = True
        table.add("x", pairs[:, 0])
        table.add("y", pairs[:, 1])
    table._match_index(data, source)
    return table


def shape_table(data: Any, source: str, closed: bool) -> Table:
    table = _labelled_table(data, source)
    if table is not None:
        return table
    if not isinstance(data, list | tuple | np.ndarray):
        raise TypeError(
            f"{source} must be Shapely geometries, a GeoDataFrame, arrays of corners or a path, "
            f"not {type(data).__name__}."
        )
    is_one = len(data) > 0 and np.ndim(data[0]) < 2
    paths = [data] if is_one else data
    return _EncodedTable(source, [_path_wkb(path, closed, source) for path in paths])


def _labelled_table(data: Any, source: str) -> Table | None:
    """Anything but bare coordinates."""
    if is_geometry(data):
        parts = data.geoms if data.geom_type == "MultiPoint" else [data]
        return _ShapelyTable(source, list(parts))
    if getattr(getattr(data, "dtype", None), "name", "") == "geometry":
        table: Table = _ShapelyTable(source, data, getattr(data, "array", data).crs)
        return table
    if hasattr(data, "iloc") and data.ndim == 2:
        return _frame_table(data, source)
    if isinstance(data, np.ndarray) and data.dtype.names and data.ndim == 1:
        return _column_table({name: data[name] for name in data.dtype.names}, source)
    if isinstance(data, Mapping) and not isinstance(data, Position):
        return _column_table(data, source)
    if isinstance(data, list | tuple) or getattr(data, "ndim", 0) == 1:
        first = next((item for item in data if item is not None), None)
        if is_geometry(first):
            if not all(item is None or is_geometry(item) for item in data):
                raise TypeError(f"{source} mixes geometries with other values. Give only one kind.")
            return _ShapelyTable(source, list(data))
    return None


def _frame_table(frame: Any, source: str) -> Table:
    geometry = getattr(frame, "geometry", None) if hasattr(type(frame), "geometry") else None
    table = (
        Table(source, len(frame))
        if geometry is None
        else _ShapelyTable(source, geometry, geometry.crs)
    )
    for name, column in frame.items():
        if geometry is None or column.dtype.name != "geometry":
            table.add(name, column)
    return table


def _column_table(columns: Mapping[Any, Any], source: str) -> Table:
    arrays = {name: np.asanyarray(values) for name, values in columns.items()}
    shapes = {array.shape for array in arrays.values()}
    if len(shapes) != 1 or len(min(shapes)) != 1:
        raise ValueError(f"{source}: its columns must be sequences of one length.")
    table = Table(source, min(shapes)[0])
    for name, array in arrays.items():
        table._match_index(columns[name], f'{source}["{name}"]')
        table.add(name, array)
    return table


def _pairs(data: Any, source: str) -> NDArray[Any]:
    array = _columns.as_array(data, source)
    if array.ndim == 0:
        raise TypeError(
            f"{source} must be an array of shape (n, 2), a DataFrame, a GeoDataFrame or a path, "
            f"not {type(data).__name__}."
        )
    if array.ndim == 1 and array.size > 0 and np.ndim(array[0]) == 1:  # A column of pairs.
        array = _columns.as_array(array.tolist(), source)
    if array.shape in ((0,), (2,)):
        return array.reshape(-1, 2)
    if array.ndim != 2 or array.shape[1] != 2:
        hint = " Transpose it." if array.ndim == 2 and len(array) == 2 else ""
        raise ValueError(
            f"{source} has shape {array.shape}, but (n, 2) is needed: a row of x and y for each "
            f"point.{hint}"
        )
    return array
