"""A result as a GeoPackage, laid out as src/gis/geopackage.cpp does it."""

import re
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._libraries import optional

if TYPE_CHECKING:
    from ._base import MarketResult

# Codes such as 0042, and numbers too long for a double, stay text.
_WHOLE = re.compile(r"-?(0|[1-9][0-9]{0,14})")
_REAL = re.compile(_WHOLE.pattern + r"(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?")


def write(result: "MarketResult", path: Path) -> None:
    parts = list(result._parts().values())
    shapes = result.to_geodataframe(customers=True)
    if any(part.crs != part.source_crs for part in parts):
        shapes = shapes.to_crs("EPSG:4326")
    for role, rows in shapes.groupby("role", sort=False):
        layer = rows.drop(columns="role").dropna(axis="columns", how="all")
        layer.columns = _distinct_in_any_case(layer.columns, taken={"fid", "geom"})
        if role == "customer":
            _add_own_columns(layer, parts)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "'crs' was not provided")
            layer.to_file(path, layer="customers" if role == "customer" else role, index=False)


def _add_own_columns(layer: Any, parts: list["MarketResult"]) -> None:
    taken = {"fid", "geom", "won_by", *layer.columns}
    for pieces in zip(*(part._answer.columns() for part in parts), strict=True):
        name = _free_name(pieces[0][0], taken)
        layer[name] = _typed([text for _, texts in pieces for text in texts])


def _typed(texts: list[str]) -> Any:
    pandas = optional("pandas", "A GeoPackage")
    for pattern, kind, dtype in ((_WHOLE, int, "Int64"), (_REAL, float, "Float64")):
        if all(pattern.fullmatch(text) for text in texts if text):
            return pandas.array([kind(text) if text else None for text in texts], dtype)
    return [text or None for text in texts]


def _distinct_in_any_case(names: Iterable[str], taken: set[str]) -> list[str]:
    return [name if name == "geometry" else _free_name(name, taken) for name in names]


def _free_name(name: str, taken: set[str]) -> str:
    """Also marks it as taken."""
    while name.lower() in taken:
        name = "input_" + name
    taken.add(name.lower())
    return name
