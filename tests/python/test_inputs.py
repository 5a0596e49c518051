"""Every form of the same customers gives the same result."""

import json
import sqlite3
import warnings
import zipfile
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

import standoff

POINTS = np.array([(0, 0), (40, 0), (0, 30), (25, 35), (7, 11), (7, 11)])
WEIGHTS = np.array([3, 2, 2, 1, 0, 1])
X, Y = POINTS.T
FILES = Path(__file__).parents[1] / "cli" / "files"


def solved(points, weights=None, **options):
    document = standoff.solve(points, weights, 3, **options).to_dict()
    document.pop("input", None)
    return document


@pytest.fixture(scope="module")
def expected():
    return solved(POINTS.tolist(), WEIGHTS.tolist())


@pytest.mark.parametrize("dtype", [*"bBhHiIlLefdgO", ">f8", ">f4", ">f2", ">i2", ">u8"])
def test_every_real_dtype(dtype, expected):
    assert solved(POINTS.astype(dtype), WEIGHTS.astype(dtype)) == expected


def packed(values):
    """A view whose items are out of alignment."""
    records = np.zeros(len(values), [("pad", "u1"), ("value", "f8", values.shape[1:])])
    records["value"] = values
    return records["value"]


def read_only(values):
    return np.broadcast_to(values.astype(float), values.shape)


@pytest.mark.parametrize(
    "layout",
    [
        np.asfortranarray,
        lambda values: values[::-1].copy()[::-1],
        lambda values: np.repeat(values, 3, axis=0).astype(float)[::3],
        packed,
        read_only,
        np.ma.array,
    ],
)
def test_every_layout(layout, expected):
    assert solved(layout(POINTS), layout(WEIGHTS)) == expected


def test_weights_of_stride_zero_and_of_truth_values():
    assert solved(POINTS, np.broadcast_to(1.0, 6)) == solved(POINTS, WEIGHTS >= 0) == solved(POINTS)


@pytest.mark.parametrize(
    ("points", "weights", "options"),
    [
        (pd.DataFrame({"y": Y, "weight": WEIGHTS, "x": X}), None, {}),
        (pd.DataFrame({"x": X, "y": Y, "weight": 1}), WEIGHTS, {}),
        (pd.DataFrame({"x": X, "y": Y, "n": WEIGHTS}).convert_dtypes(), "n", {}),
        (pd.DataFrame({"x": X, "y": Y, "n": WEIGHTS}).astype(str), "n", {}),
        (pd.DataFrame({"x": X, "y": Y, "n": WEIGHTS}).astype("category"), "n", {}),
        (pd.DataFrame({"y": X, "x": Y}), WEIGHTS, {"x": "y", "y": "x"}),
        (pd.DataFrame({"votes": WEIGHTS, "left": X, "right": Y}), "votes", {}),
        (pd.DataFrame(POINTS), pd.Series(WEIGHTS), {}),
        (pd.DataFrame(np.column_stack([POINTS, WEIGHTS])), 2, {}),
        (pd.DataFrame({"where": shapely.to_wkt(shapely.points(POINTS))}), WEIGHTS, {}),
        ({"x": X, "y": list(Y), "demand": WEIGHTS}, None, {}),
        (np.rec.fromarrays([X, Y, WEIGHTS], names="x,y,w"), None, {}),
        (pd.Series(map(tuple, POINTS)), WEIGHTS, {}),
        (shapely.points(POINTS), WEIGHTS, {}),
        (list(shapely.points(X, Y, WEIGHTS)), WEIGHTS, {}),
        (shapely.MultiPoint(POINTS), WEIGHTS, {}),
        (geopandas.GeoSeries(shapely.points(POINTS)), WEIGHTS, {}),
        (geopandas.points_from_xy(X, Y), WEIGHTS, {}),
        (shapely.box(X - 1, Y - 1, X + 1, Y + 1), WEIGHTS, {}),
        ([(Decimal(int(x)), Fraction(int(y))) for x, y in POINTS], WEIGHTS, {}),
    ],
)
def test_every_container(points, weights, options, expected):
    assert solved(points, weights, **options) == expected


def test_files(towns, poland, tmp_path):
    towns.to_file(tmp_path / "towns.gpkg")
    assert solved(poland) == solved(str(poland)) == solved(tmp_path / "towns.gpkg") == solved(towns)


@pytest.mark.parametrize("extension", ["geojson", "gpkg", "shp", "fgb", "csv"])
def test_a_file_in_an_archive(extension, towns, frame, tmp_path):
    path = tmp_path / f"towns.{extension}"
    frame.to_csv(path, index=False) if extension == "csv" else towns.to_file(path)
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        archive.writestr("readme.txt", "About")
        for part in tmp_path.glob("towns.*"):
            archive.write(part, f"folder/{part.name}")
    result = standoff.solve(tmp_path / "all.zip")
    assert result.leader.weight == standoff.solve(path).leader.weight
    assert 'and not "readme.txt"' in result.notes[0]
    with pytest.raises(ValueError, match="tonws"):
        standoff.solve(tmp_path / "all.zip", layer="tonws")


@pytest.mark.parametrize("extension", ["geojson", "json", "gpkg", "shp", "fgb"])
def test_only_the_driver_of_the_extension_opens_a_file(extension, poland, tmp_path):
    layer = f'<OGRVRTLayer name="poland"><SrcDataSource>{poland}</SrcDataSource></OGRVRTLayer>'
    path = tmp_path / f"c.{extension}"
    path.write_text(f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>")
    with zipfile.ZipFile(tmp_path / "c.zip", "w") as archive:
        archive.write(path, path.name)
    for source in (path, tmp_path / "c.zip"):
        with pytest.raises(ValueError, match=r"not a readable|cannot be read"):
            standoff.solve(source)


@pytest.mark.parametrize(
    "name",
    [
        "excel17.xlsx",
        "long-texts.xls",
        "zip-workbook.zip",
        "comma.shp",
        "big.geojson",
        "strxy.geojson",
        "mixed-collection.geojson",
        "other-json.json",
        "kml.kml",
    ],
)
def test_a_file_gives_the_commands_result(name, command):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", standoff.StandoffWarning)
        result = standoff.solve(FILES / name, skip_invalid=True)
    assert result.to_dict() == command("solve", FILES / name, "--skip-invalid")


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("weights-lost.xlsx", "no saved value"),
        ("badpart.geojson", "malformed"),
        ("stored.zip", "checksum"),
        ("dot-thousands.csv", 'decimal="comma"'),
    ],
)
def test_a_file_that_would_be_misread(name, cause):
    with pytest.raises(ValueError, match=cause):
        standoff.solve(FILES / name)


@pytest.mark.parametrize("name", ["one-cell-position.csv", "grid-code.csv", "postgis.csv"])
def test_a_frame_whose_positions_are_one_column(name):
    frame = pd.read_csv(FILES / name, sep=";" if name.startswith("one") else ",")
    assert standoff.solve(frame).to_dict() == standoff.solve(FILES / name).to_dict()


def test_a_frame_with_two_pairs_of_columns():
    frame = pd.read_csv(FILES / "two-pairs.csv")
    assert standoff.solve(frame).total_weight == 2
    with pytest.raises(ValueError, match="several columns could be the position"):
        standoff.solve(frame.assign(X=[1.0, 2.0]))


def test_arrays_go_with_a_files_rows(tmp_path):
    assert standoff.solve(FILES / "other-json.json", [1, 2, 3, 4]).total_weight == 10
    with zipfile.ZipFile(tmp_path / "c.zip", "w") as archive:
        archive.writestr("c.csv", "x,y\n0,0\n1,1\n")
    assert standoff.solve(tmp_path / "c.zip", [1, 2]).total_weight == 3


@pytest.mark.parametrize("name", ["a!b/x.gpkg", "x;1.gpkg", "a.zip/x?y#z.shp", "s3:x.fgb"])
def test_any_legal_path(name, towns, tmp_path):
    path = tmp_path / name
    path.parent.mkdir(exist_ok=True)
    towns.to_file(tmp_path / f"plain{path.suffix}")
    for part in list(tmp_path.glob("plain.*")):
        part.rename(path.with_suffix(part.suffix))
    assert standoff.solve(path).total_weight == towns.population.sum()


def test_a_geopackages_layers_and_mistyped_cells(towns, tmp_path):
    path = tmp_path / "c.gpkg"
    towns[:3].to_file(path, layer="towns", SPATIAL_INDEX="NO")
    geopandas.GeoSeries([shapely.box(19, 51, 20, 52)], crs=4326).to_file(path, layer="zone")
    with sqlite3.connect(path) as database:
        values = [("n/a", 1), (2.5, 2), (7, 3)]
        database.executemany("UPDATE towns SET population = ? WHERE fid = ?", values)
    with pytest.raises(ValueError, match='"towns", "zone". Choose with `layer`'):
        standoff.solve(path)
    for layer in ("towns", 0):
        with pytest.warns(standoff.StandoffWarning, match='"n/a" is not a finite number'):
            result = standoff.solve(path, layer=layer, within=path, skip_invalid=True, planar=True)
        assert result.total_weight == 9.5


def test_a_file_geodatabase(towns, tmp_path):
    towns.astype({"population": "int32"}).to_file(tmp_path / "c.gdb", driver="OpenFileGDB")
    with zipfile.ZipFile(tmp_path / "c.zip", "w") as archive:
        for part in (tmp_path / "c.gdb").iterdir():
            archive.write(part, f"data/c.gdb/{part.name}")
    for name in ("c.gdb", "c.zip"):
        assert standoff.solve(tmp_path / name).total_weight == towns.population.sum()


def test_parquet(towns, tmp_path):
    pytest.importorskip("pyarrow")
    assert standoff.solve(FILES / "other-formats.parquet").total_weight == 450
    towns.to_parquet(tmp_path / "shapes.parquet")
    towns.to_wkb().to_parquet(tmp_path / "binary.parquet")
    assert (
        solved(tmp_path / "shapes.parquet") == solved(tmp_path / "binary.parquet") == solved(towns)
    )


def test_a_linked_system_is_not_followed(tmp_path):
    crs = {"properties": {"href": "local.prj"}, "type": "link"}
    path = tmp_path / "c.geojson"
    path.write_text(json.dumps({"type": "Point", "coordinates": [1, 2], "crs": crs}))
    with pytest.raises(ValueError, match="by a link"):
        standoff.solve(path)


def test_an_archive_must_not_unpack_too_far(tmp_path):
    with (
        zipfile.ZipFile(tmp_path / "c.zip", "w", zipfile.ZIP_DEFLATED) as archive,
        archive.open("c.geojson", "w") as member,
    ):
        for _ in range(257):
            member.write(b" " * 2**20)
    with pytest.raises(ValueError, match="unpacks to over 200 times"):
        standoff.solve(tmp_path / "c.zip")


def test_series_are_never_paired_against_their_index(towns, frame):
    shuffled = towns.population.sort_values()
    for points, weights in (
        (towns.geometry, shuffled),
        (pd.Series(zip(frame.lon, frame.lat, strict=True)), shuffled),
        ({"lon": frame.lon, "lat": frame.lat}, shuffled),
        ({"lon": frame.lon, "lat": frame.lat.sort_values()}, None),
    ):
        with pytest.raises(ValueError, match="another index"):
            standoff.solve(points, weights)
    assert solved(towns.geometry, towns.population) == solved(towns)


@pytest.mark.parametrize("dtype", [float, str])
def test_a_frames_closing_total(dtype, expected):
    frame = pd.DataFrame({"x": X, "y": Y, "weight": WEIGHTS})
    frame.loc["Total"] = frame.sum()
    frame = frame.astype(dtype)
    for labelled in (frame, frame.reset_index(names="name")):
        with pytest.warns(standoff.StandoffWarning, match="row 6 is a total, and is left out"):
            result = standoff.solve(labelled, None, 3)
        assert result.to_dict() == expected and result.sides[-1] == ""
    with pytest.warns(standoff.StandoffWarning, match="row 6 is counted, but may be a total"):
        standoff.solve(frame.reset_index(drop=True))


def test_a_late_value_settles_the_decimal_mark():
    frame = pd.DataFrame({"x": range(4000), "y": 0, "weight": ["1.500"] * 3999 + ["0,5"]})
    assert standoff.solve(frame).total_weight == 3999 * 1500 + 0.5


@pytest.mark.parametrize("dtype", ["f2", "f4", "f8", "g"])
def test_a_number_means_its_decimal(dtype):
    slope = np.array([(0.1, 0.7), (0.2, 0.8), (0.3, 0.9)], dtype)
    assert standoff.tukey_depth(slope, [(0.15, 0.75)]) == 1
    assert standoff.solve(slope, slope[:, 0]).total_weight == 0.6


@given(st.lists(st.floats(width=32, allow_nan=False, allow_infinity=False), min_size=1))
def test_any_float32_becomes_its_shortest_decimal(values):
    assert_read_as_decimals(np.array(values, np.float32))


def test_float32_at_every_magnitude():
    powers = np.float32(2) ** np.arange(-30, 30, dtype=np.float32)
    spread = np.random.default_rng(1).uniform(-2, 2, (500, 1)).astype(np.float32) * powers
    assert_read_as_decimals(np.concatenate([powers, np.nextafter(powers, 0), spread.ravel()]))


def assert_read_as_decimals(values):
    result = standoff.respond(np.column_stack([values, values]), leader=(0, 1), planar=True)
    assert result._answer.customers()[0].tolist() == values.astype(str).astype(float).tolist()


@pytest.mark.parametrize("kind", [np.int64, np.uint64, object])
def test_long_weights_keep_every_digit(kind):
    weights = np.array([2**60 + 1, 2**60], kind)
    result = standoff.solve([(0, 0), (1, 0)], weights)
    assert (result.leader.x, result.leader.weight, result.total_weight) == (0, 2**60 + 1, 2**61 + 1)


def test_latitude_first_is_known_by_its_name(frame):
    assert solved(frame[["lat", "lon"]]) == solved(frame[["lon", "lat"]].to_numpy(), crs=4326)


def test_projection_and_units(towns):
    reference = standoff.solve(towns, min_distance="20km")
    grid = standoff.solve(towns.to_crs(2180), min_distance="20km")
    mercator = standoff.solve(towns.to_crs(3857), min_distance="20km")
    feet = standoff.solve(towns.to_crs("+proj=utm +zone=34 +datum=WGS84 +units=ft"), None, "1mi")
    assert (grid.crs, grid.min_distance) == ("EPSG:2180", 20_000)
    assert mercator.source_crs == "EPSG:3857" and mercator.crs == reference.crs
    assert mercator.leader.weight == reference.leader.weight
    assert feet.min_distance == 5280
    assert standoff.solve(towns, planar=True).crs is None


def test_zones_and_roads_in_every_form():
    corners = [(20, 20), (30.1, 20), (30.1, 30), (20, 30)]
    polygon, line = shapely.Polygon(corners), shapely.LineString(corners)
    for option, shape, multi in (
        ("within", polygon, shapely.MultiPolygon([polygon])),
        ("along", line, shapely.GeometryCollection([shapely.MultiLineString([line])])),
    ):
        expected = solved(POINTS, **{option: shape})
        assert shape.distance(shapely.Point(expected["leader"]["x"], expected["leader"]["y"])) == 0
        arrays = (corners, [corners], np.float32(corners))
        for form in (multi, [shape], shapely.force_3d(shape), geopandas.GeoSeries(shape), *arrays):
            assert solved(POINTS, **{option: form}) == expected


def test_a_named_series_is_recorded_as_its_column(frame):
    frame["visits"] = frame.population // 7
    result = standoff.solve(frame, frame.visits)
    assert result == standoff.solve(frame, "visits") and standoff.verify(frame, result)


def test_skipped_rows_keep_their_place_in_sides():
    points = np.ma.array([(0, 0), (9, 9), (np.nan, 1), (5, 0), (7, 7)])
    points[1] = np.ma.masked
    with pytest.warns(standoff.StandoffWarning, match="skipped 3 invalid rows, first row 1") as got:
        result = standoff.respond(points, [1, 1, 1, 1, -1], leader=(0, 0), skip_invalid=True)
    assert got[0].filename == __file__
    assert result.skipped == 3
    assert result.sides.tolist() == ["leader", "", "", "follower", ""]


def test_assumptions_are_told(frame):
    assert 'Note: points: the weight is column "population".' in str(standoff.solve(frame))
    with pytest.warns(standoff.StandoffWarning, match='add `crs="EPSG:4326"`; if not, `planar='):
        standoff.solve(frame[["lon", "lat"]].to_numpy())


def test_the_scale_error_depends_only_on_the_outermost_customers():
    points = np.random.default_rng(3).normal([700_000, 5_000_000], [60_000, 40_000], (20_000, 2))
    hull = shapely.get_coordinates(shapely.MultiPoint(points).convex_hull)
    whole, rim = (standoff.solve(each, crs=32633).scale_error for each in (points, hull))
    assert whole == rim > 0.001
