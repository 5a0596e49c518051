"""Results as GeoDataFrames."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _core
from ._libraries import optional


def geodataframe(answers: Mapping[str | None, _core.Answer], crs: Any, customers: bool) -> Any:
    """`answers` has each market by its group, which is None for a single one."""
    geopandas = optional("geopandas", "A GeoDataFrame")
    pandas = optional("pandas", "A GeoDataFrame")
    shapely = optional("shapely", "A GeoDataFrame")
    rows, geometries, tables = [], [], []
    for group, answer in answers.items():
        label = {} if group is None else {"group": group}
        for role, kind, parts, properties in answer.features(["role", *label, "geometry"]):
            rows.append(json.loads(properties) | {"role": role, **label})
            del rows[-1]["geometry"]
            geometries.append(_geometry(shapely, kind, parts))
        if customers:
            x, y, weights = answer.customers()
            table = {"role": "customer", **label, "weight": weights}
            if (sides := answer.sides()) is not None:
                table["won_by"] = np.array(["leader", "follower", None])[sides]
            tables.append(geopandas.GeoDataFrame(table, geometry=shapely.points(x, y), crs=crs))
    scene = geopandas.GeoDataFrame(rows, geometry=geometries, crs=crs)
    return pandas.concat([scene, *tables], ignore_index=True)


def _geometry(shapely: Any, kind: int, parts: list[Any]) -> Any:
    if kind == 0:
        pieces, whole = [shapely.Point(paths[0][0]) for paths in parts], shapely.MultiPoint
    elif kind == 1:
        lines = (paths[0] * 2 if len(paths[0]) == 1 else paths[0] for paths in parts)
        pieces, whole = [shapely.LineString(line) for line in lines], shapely.MultiLineString
    else:
        pieces = [shapely.Polygon(paths[0], paths[1:]) for paths in parts]
        whole = shapely.MultiPolygon
    return whole(pieces) if len(pieces) > 1 else next(iter(pieces), None)
