"""Turns a function's arguments into the command's, and runs it."""

import numbers
import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any, Self, TypedDict, TypeVar

import numpy as np

from . import _columns, _core, _layer_files, _tables
from ._base import Origin, Result
from ._messages import pass_on, reworded_errors
from ._records import Position

_Kind = TypeVar("_Kind", bound=Result)

# A file up to this size keeps its own columns, for maps and for saved tables.
_SMALL_FILE_BYTES = 8 << 20
_TYPES = {"queries": "points"} | {
    name.replace("-", "_"): kind
    for options in _core.options().values()
    for name, kind in options.items()
}


class Options(TypedDict, total=False):
    """The keywords that every function takes. They are the command's options.

    Attributes
    ----------
    x, y : str
        The columns of the position, where their names do not tell.
    weight : str
        Another name for ``weights``.
    crs : str, int or pyproj.CRS
        The customers' coordinate system, such as ``"EPSG:4326"`` for longitude and latitude.
    planar : bool
        Take the coordinates as they are, with no projection.
    skip_invalid : bool
        Drop and count invalid rows instead of stopping at the first.
    layer, decimal, encoding : str
        A file's layer, the decimal mark of numbers in text, and a file's text encoding.
    outline : lines or polygons
        Boundaries to draw on the map, such as a city's limits.
    threads : int
        By default, all cores. The result does not depend on it.
    stats : bool
        Add timings and the method's counts.

    A second layer, such as ``outlets``, has its own ``outlets_x``, ``outlets_y``,
    ``outlets_layer`` and ``outlets_crs``.
    """

    x: str | None
    y: str | None
    weight: str | None
    crs: Any
    planar: bool
    skip_invalid: bool
    layer: str | None
    decimal: str | None
    encoding: str | None
    outline: Any
    threads: int | None
    stats: bool


class Request:
    """One call's arguments, each converted as its option's type asks."""

    def __init__(
        self, function: str, points: Any, weights: Any, options: Mapping[str, Any], by: Any = None
    ) -> None:
        for keyword in options.keys() - Options.__annotations__.keys() - _companions(function):
            raise TypeError(f"{function}() got an unexpected keyword argument {keyword!r}")
        if options.get("weight") is not None:
            if weights is not None:
                raise TypeError(f"{function}() got both weights and weight. Give one.")
            weights = options["weight"]
        self.arguments: dict[str, list[str]] = {}
        self.tables: dict[str, _tables.Table] = {}
        self._files: list[Path] = []
        # The contents of files that are only in memory.
        self._texts: dict[str, str] = {}
        # Those from before the run.
        self.messages: list[tuple[str, bool]] = []
        self.add(**{key: options[key] for key in options.keys() - {"weight", "outline"}})
        self._customers(points, weights, by, options.get("layer"))
        self.add(outline=options.get("outline"))

    def add(self, **keywords: Any) -> Self:
        """Ignores a value of None."""
        for keyword, value in keywords.items():
            if value is None:
                continue
            match _TYPES[keyword]:
                case "flag":
                    self._flag(keyword, value)
                case "text" if not _is_label(value):
                    raise TypeError(f"{keyword} must be a name, not {type(value).__name__}.")
                case "text":
                    self._add(keyword, _columns.text(value))
                case "number":
                    self._add(keyword, _number_text(keyword, value))
                case "crs":
                    self._add(keyword, _tables.crs_text(value))
                case "position":
                    self._position(keyword, value)
                case "file":
                    self._text_file(keyword, value)
                case _ if (table := self._table(keyword, keyword, value)) is not None:
                    table.settle_position()
        return self

    def add_each(self, keyword: str, values: Any) -> Self:
        """For an option that may repeat: one value, or several."""
        several = isinstance(values, Iterable) and not isinstance(values, str | Position)
        for value in values if several and getattr(values, "ndim", 1) > 0 else [values]:
            self.add(**{keyword: value})
        return self

    def _text_file(self, keyword: str, value: Any) -> None:
        if isinstance(value, str | os.PathLike):
            self._files.append(Path(value).absolute())
            return self._add(keyword, os.path.join("" if Path(value).suffix else os.curdir, value))
        if not hasattr(value, "to_csv"):
            raise TypeError(f"{keyword} must be a DataFrame or a path, not {type(value).__name__}.")
        # A wide table has its customers' ids as its index, and a long one has only row numbers.
        has_ids = value.index.name is not None or value.index.dtype.kind not in "iu"
        self._texts[keyword] = value.to_csv(index=has_ids, index_label=value.index.name or "id")
        self._add(keyword, keyword)

    def _flag(self, keyword: str, value: Any) -> None:
        if not isinstance(value, bool | np.bool_ | int):
            raise TypeError(f"{keyword} must be True or False, not {type(value).__name__}.")
        if value:
            self.arguments[keyword.replace("_", "-")] = []

    def _position(self, keyword: str, site: Any) -> None:
        own_crs = None
        if isinstance(site, Position):
            site, own_crs = (site.x, site.y), site._plane.crs or "plane"
        elif hasattr(site, "geometry") and hasattr(site, "crs") and len(site) == 1:
            site, own_crs = site.geometry.iloc[0], site.crs
        elif _tables.is_geometry(getattr(site, "geometry", None)):  # A GeoDataFrame's row.
            site = site.geometry
        if _tables.is_geometry(site) and site.geom_type == "Point" and not site.is_empty:
            site = (site.x, site.y)
        if isinstance(site, str):
            self._add(keyword, site)
        else:
            pair = np.asarray(site, dtype=object) if isinstance(site, list | tuple) else site
            if np.shape(pair) != (2,):
                raise TypeError(f"{keyword} must be a pair (x, y), one point, or a result's site.")
            self._add(keyword, ",".join(_number_text(keyword, v) for v in np.asarray(pair)))
        self.add(**{f"{keyword}_crs": own_crs})

    def saved(self, result: Any) -> None:
        """A result as JSON text, or the path of one."""
        if isinstance(result, str) and result.lstrip().startswith(("{", "[")):
            table = self.tables.get("points")
            if result.lstrip()[0] == "[" and table is not None and table.is_array and not table.by:
                raise TypeError("the result has groups, but points is an array. Give `by` again.")
            self._texts["result"], result = result, "result"
        self._add("result", os.fspath(result))

    def run(
        self,
        command: str,
        kind: type[_Kind],
        unsaid: tuple[str, ...] = (),
        with_sites: bool = False,
    ) -> _Kind:
        """Messages that start with one of `unsaid` do not concern this caller."""
        path = None if "points" in self.tables else self._files[0]
        keep_columns = bool(path and path.is_file() and path.stat().st_size <= _SMALL_FILE_BYTES)
        with reworded_errors():
            answer, rows, members, messages = _core.run(
                command, self.arguments, self.tables, self._texts, keep_columns, with_sites
            )
        origin = Origin(
            notes=pass_on(m for m in self.messages + messages if not m[0].startswith(unsaid)),
            size=None if path else self.tables["points"].size,
            rows=rows,
            members=tuple(members),
            files=tuple(self._files),
            columns_dropped=bool(path) and not keep_columns and "by" not in self.arguments,
        )
        return kind(answer, origin)

    def _add(self, keyword: str, text: str) -> None:
        if _columns.text(text) != text:
            raise ValueError(f"{keyword}: {text!r} is not valid UTF-8. Rename it.")
        self.arguments.setdefault(keyword.replace("_", "-"), []).append(text)

    def _table(
        self, option: str, source: str, data: Any, layer: Any = None, paired: bool = False
    ) -> _tables.Table | None:
        """None for a file that the library reads itself. `paired` says that arrays come with it."""
        kind = _TYPES[option]
        if isinstance(data, str | os.PathLike):
            path = Path(data)
            self._files.append(path.absolute())
            own = "" if option == "customers" else option.replace("_", "-")
            texts = {
                name: values[-1]
                for name in ("x", "y", "layer", "crs", "encoding")
                if (values := self.arguments.get(f"{own}-{name}".removeprefix("-")))
            }
            if isinstance(layer, int):  # A layer's number, as GeoPandas takes it.
                texts.pop("layer")
            file = _layer_files.LayerFile(path, own, kind, texts, "planar" in self.arguments)
            table = file.table(paired, layer)
            if table is None:
                # A file may have the name of a keyword, and "-" is no way to ask for input here.
                source = os.fspath(data)
                self._add(option, source if path.suffix else os.path.join(os.curdir, source))
                return None
            self.messages += file.messages()
        elif layer is not None:
            raise ValueError(f"{source}: a table has no layers. Leave out `layer`.")
        elif kind in ("lines", "polygons"):
            table = _tables.shape_table(data, source, closed=kind == "polygons")
        else:
            table = _tables.point_table(data, source)
        key = "points" if option == "customers" else option
        self.tables[key] = table
        self._add(option, key)
        return table

    def _customers(self, points: Any, weights: Any, by: Any, layer: Any) -> None:
        paired = any(given is not None and not _is_label(given) for given in (weights, by))
        table = self._table("customers", "points", points, layer, paired)
        weight_name = self._column(table, "weights", weights)
        by_name = self._column(table, "by", by)
        self.add(by=by_name)
        if table is None:
            self.add(weight=weight_name)
            return
        if table.is_array and ("x" in self.arguments or "y" in self.arguments):
            raise TypeError("x and y name columns, but points is an array. Leave them out.")
        table.by = by_name or ""
        if weights is not None and (_is_label(weights) or table.own_name(weights)):
            self.add(weight=weight_name)
        elif weight_name or table.is_array or not table.names:
            # The result does not record this, since no file has such a column.
            table.weight = weight_name or "none"
        table.settle_position(weight_name or "", table.by)

    @staticmethod
    def _column(table: _tables.Table | None, keyword: str, given: Any) -> str | None:
        """The name of the column that `given` names or holds."""
        if given is None:
            return None
        if _is_label(given):
            if table is not None and table.is_array and given != "none":
                raise TypeError(
                    f"{keyword}={given!r} names a column, but points is an array. "
                    "Give one value for each point."
                )
            return _columns.text(given)
        if table is None:
            raise TypeError(f"{keyword} must name a column when points is a file.")
        if not hasattr(given, "iloc"):
            given = np.asarray(given) if keyword == "by" else _columns.as_array(given, keyword)
        if given.ndim == 0:
            raise TypeError(f"{keyword} must be a column's name, or one value for each point.")
        name = "group" if keyword == "by" else keyword
        return table.own_name(given) or table.attach(name, given, keyword)


def _companions(function: str) -> set[str]:
    """The keywords such as ``outlets_crs`` that say how to read the function's second layers."""
    names = {name.replace("-", "_") for name in _core.options().get(function, ())}
    return {name for name in names if name.rpartition("_")[0] in names}


def _is_label(value: object) -> bool:
    return isinstance(value, str | numbers.Integral) and not isinstance(value, bool)


def _number_text(keyword: str, value: Any) -> str:
    """Text is passed on, since it may have a unit."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if isinstance(value, bool) or not isinstance(value, str | numbers.Real | Decimal):
        raise TypeError(f"{keyword} must be a number, not {type(value).__name__}.")
    return value if isinstance(value, str) else _columns.text(value) or "nan"
