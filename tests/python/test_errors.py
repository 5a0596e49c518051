"""Bad input raises ValueError or TypeError, in the command's words."""

import re

import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely

import standoff
from standoff._messages import reworded

TRIANGLE = [(0, 0), (4, 0), (0, 3)]
TABLE = pd.DataFrame(TRIANGLE, columns=["x", "y"])


@pytest.mark.parametrize(
    ("name", "options", "flags"),
    [
        ("solve", {"min_distance": -1}, ["-R", "-1"]),
        ("solve", {"min_distance": float("nan")}, ["-R", "nan"]),
        ("solve", {"min_distance": "1km"}, ["-R", "1km"]),
        ("solve", {"method": "guess"}, ["--method", "guess"]),
        ("solve", {"weights": "--x"}, ["--weight=--x"]),
        ("solve", {"crs": "EPSG:1"}, ["--crs", "EPSG:1"]),
        ("solve", {"threads": -2}, ["--threads", "-2"]),
        ("respond", {}, []),
        ("region", {"share": 0.9}, ["--share", "0.9"]),
        ("protect", {}, []),
    ],
)
def test_the_commands_wording(name, options, flags, command, tmp_path):
    TABLE.to_csv(tmp_path / "points", index=False)
    message = command(name, "points", *flags, "--quiet", status=2).strip()
    with pytest.raises(ValueError) as raised:
        getattr(standoff, name)(TABLE, **options)
    assert str(raised.value) == reworded(message)
    assert "--" not in re.sub('"[^"]*"', "", str(raised.value))


def test_flags_become_keywords_but_the_users_text_stays():
    assert (
        reworded('--weight "--crs" is no column "-R". Use --skip-invalid, -R or --by COLUMN.')
        == '`weights="--crs"` is no column "-R". Use `skip_invalid=True`, `min_distance` or `by`.'
    )


@pytest.mark.parametrize(
    ("points", "options", "message"),
    [
        ([], {}, "points: there are no rows"),
        (TABLE[:0], {}, "points: there are no rows"),
        (geopandas.GeoSeries([], crs=4326), {}, "points: there are no rows"),
        ([(0, 0), (1, np.nan)], {}, 'row 1, column "y": the value is missing.*skip_invalid=True'),
        ([(0, 0), (1, None)], {}, 'row 1, column "y": the value is missing'),
        ([(np.inf, 0)], {}, 'row 0, column "x": "inf" is not a finite number'),
        (np.float32([(np.inf, 0)]), {}, '"inf" is not a finite number'),
        ([(1e200, 0)], {}, "beyond the limit"),
        ([(0, 0), (1,)], {}, "rows differ in length"),
        (np.zeros((2, 5)), {}, r"shape \(2, 5\).*Transpose"),
        (np.zeros((4, 3)), {}, r"\(n, 2\) is needed"),
        (TRIANGLE, {"weights": [1, 2]}, "Give one value for each"),
        (TRIANGLE, {"weights": [1, -2, 1]}, 'row 1, column "weights": "-2" is a negative weight'),
        (TRIANGLE, {"weights": [0, 0, 0]}, "total weight is zero"),
        (TABLE, {"weights": pd.array([1, None, 1], "Int64")}, "row 1.*is missing"),
        (TABLE, {"weights": pd.Series([1, 2, 3], [2, 1, 0])}, "another index"),
        (TABLE.assign(pop=1, demand=2), {}, "could each be the weight. Choose with `weights`"),
        (pd.DataFrame({"a": [1], "b": [2], "c": [3]}), {}, "no columns for the position"),
        ({"x": [1, 2], "y": [1]}, {}, "one length"),
        ([(50, 100)], {"crs": 4326}, "axes look swapped"),
        ([(0, 0), (170, 10), (-90, -50)], {"crs": 4326}, "too wide for one plane"),
        ([shapely.Point(0, 0), None], {}, "row 1: the shape is missing"),
        ([shapely.Point(1, np.nan)], {}, "row 0: a coordinate is not a finite number"),
        ([shapely.Point(), shapely.Point(0, 0)], {}, "row 0: the shape is missing"),
        (TRIANGLE, {"within": shapely.Point(0, 0)}, "within, row 0.*polygons are needed"),
        (TRIANGLE, {"along": shapely.box(0, 0, 1, 1)}, "lines are needed"),
        (TRIANGLE, {"among": []}, "among: there are no rows"),
        (TRIANGLE, {"within": []}, "within: there are no rows"),
        ("absent.csv", {}, "absent.csv"),
        ("absent.gpkg", {}, "absent.gpkg: there is no such file"),
        ("a\udcff.csv", {}, "not valid UTF-8"),
        ("grid.tif", {}, "Load it into a DataFrame"),
    ],
)
def test_value_errors(points, options, message):
    with pytest.raises(ValueError, match=message):
        standoff.solve(points, **options)


@pytest.mark.parametrize(
    ("points", "options", "message"),
    [
        (None, {}, "points must be an array.*not NoneType"),
        (iter(TRIANGLE), {}, "points must be an array"),
        ([(1j, 0)], {}, "real numbers, not complex"),
        ([("a", "b")], {}, "real numbers"),
        ([shapely.Point(0, 0), (1, 1)], {}, "mixes geometries"),
        (TRIANGLE, {"weights": "pop"}, "points is an array"),
        (TRIANGLE, {"weights": 2.5}, "one value for each point"),
        (TRIANGLE, {"x": "a"}, "points is an array"),
        (TRIANGLE, {"min_distance": [1]}, "min_distance must be a number, not list"),
        (TRIANGLE, {"planar": "no"}, "True or False"),
        (TRIANGLE, {"within": 3}, "within must be Shapely geometries"),
        (TRIANGLE, {"radius": 1}, "unexpected keyword argument 'radius'"),
        (TABLE, {"weights": "x", "weight": "y"}, "both weights and weight"),
    ],
)
def test_type_errors(points, options, message):
    with pytest.raises(TypeError, match=message):
        standoff.solve(points, **options)


@pytest.mark.parametrize("row", [0, 1, 1023, 1024, 70_001, 70_002])
def test_one_bad_value_is_found_wherever_it_is(row):
    for column, value in ((0, np.nan), (1, -np.inf), (2, -1)):
        table = np.ones((70_003, 3))
        table[row, column] = value
        with pytest.raises(ValueError, match=f"points, row {row}, "):
            standoff.solve(table[:, :2], table[:, 2])
