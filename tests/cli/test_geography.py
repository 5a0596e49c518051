"""Longitudes, latitudes and projected systems, checked against geodesic distances."""

import csv
import itertools
import json
import math
import re
from pathlib import Path

import pytest
from geographiclib.geodesic import Geodesic


def ground_gap(result):
    a, b = result["leader"], result["follower"]
    return Geodesic.WGS84.Inverse(a["lat"], a["lon"], b["lat"], b["lon"])["s12"]


def plane_gap(result):
    a, b = result["leader"], result["follower"]
    return math.dist((a["x"], a["y"]), (b["x"], b["y"])) * result["metres_per_unit"]


def ring(lon, lat, metres):
    """Five customers at this distance from a centre."""
    ends = [Geodesic.WGS84.Direct(lat, lon, 10 + 72 * i, metres) for i in range(5)]
    return "lon,lat\n" + "".join(f"{end['lon2']},{end['lat2']}\n" for end in ends)


@pytest.mark.parametrize("centre", [(-87.7, 41.8), (179.99, -17), (0, 0), (15, 78), (0, -90)])
@pytest.mark.parametrize("radius", [2_000, 500_000])
def test_distances_in_the_local_plane_are_geodesic(standoff, centre, radius):
    # Nothing is lost once R reaches the diameter of the circle through the customers.
    table = standoff.file("c.csv", ring(*centre, radius))
    below = standoff.json("solve", table, "-R", 2 * radius * 0.998)
    above = standoff.json("solve", table, "-R", 2 * radius * 1.002)
    assert below["follower"]["weight"] > 0 == above["follower"]["weight"]
    assert 0 < below["scale_error"] < 0.001
    assert ground_gap(below) == pytest.approx(plane_gap(below), rel=2 * below["scale_error"])


@pytest.mark.parametrize(
    ("text", "metres"), [("1.1km", 1100), ("1500ft", 457.2), ("2 mi", 3218.688), ("75", 75)]
)
def test_units(standoff, demo, text, metres):
    assert standoff.json("solve", demo, "-R", text)["min_distance"] == metres


def test_a_true_plane_in_feet_is_kept(standoff):
    table = "x,y\n1170000,1900000\n1180000,1900000\n1170000,1910000\n"
    result = standoff.json("solve", "-", "--crs", "EPSG:3435", "-R", "1km", input=table)
    assert result["crs"] == "EPSG:3435"
    assert result["min_distance"] == pytest.approx(3937 / 1.2, rel=1e-12)
    assert ground_gap(result) == pytest.approx(plane_gap(result), rel=1e-4)
    assert result["leader"]["lon"] == pytest.approx(-87.64, abs=0.05)


def test_web_mercator_is_reprojected_unless_planar(standoff):
    # These are 1,000 units and about 622 metres apart.
    table = standoff.file("c.csv", "x,y\n-15000,6712000\n-14000,6712000\n")
    flags = ["--crs", "3857", "-R", "700m"]
    result = standoff.json("solve", table, *flags)
    assert result["follower"]["weight"] == 0 and result["source_crs"] == "EPSG:3857"
    assert standoff.json("solve", table, *flags, "--planar")["follower"]["weight"] == 1


@pytest.mark.parametrize("distance", ["0", "20km"])
@pytest.mark.parametrize("keys", [("lon", "lat"), ("x", "y")])
def test_the_printed_leader_typed_back_in_has_the_printed_loss(standoff, demo, distance, keys):
    solved = standoff.json("solve", demo, "-R", distance)["leader"]
    typed = ",".join(str(solved[key]) for key in keys)
    again = standoff.json("respond", demo, "-R", distance, "--leader", typed)["leader"]
    for key in ("x", "y", "lon", "lat", "weight"):
        assert again[key] == solved[key]


def test_a_leader_on_a_customer_keeps_it(standoff):
    table = "lon,lat,pop\n10.1234567,50.7654321,9\n11,50,1\n10,51,1\n"
    leader = standoff.json("solve", "-", input=table)["leader"]
    for typed in (f"{leader['lon']},{leader['lat']}", "10.1234567,50.7654321"):
        assert (
            standoff.json("respond", "-", "--leader", typed, input=table)["leader"]["weight"] == 9
        )


def test_a_leader_in_another_system(standoff, demo):
    flags = ["--leader", "500000,5761038.213", "--leader-crs", "EPSG:32634"]
    leader = standoff.json("respond", demo, *flags)["leader"]
    assert (leader["lon"], leader["lat"]) == pytest.approx((21, 52), abs=1e-7)


def test_verify_checks_the_longitude_too(standoff, demo):
    result = standoff.json("solve", demo, "-R", "20km", "-o", "r.json")
    standoff.run("verify", demo, "r.json")
    result["leader"]["lon"] += 1e-5
    assert (
        "lon and lat"
        in standoff.run("verify", demo, "-", input=json.dumps(result), status=1).stdout
    )


def test_a_wide_market_is_warned_of_and_then_refused(standoff):
    assert "warning" in standoff.run("solve", "-", input=ring(10, 20, 2.5e6)).stderr
    message = standoff.refusal("solve", "-", input=ring(10, 20, 7e6))
    assert "--planar" in message and "--by" in message
    assert "crs" not in standoff.json("solve", "-", "--planar", input=ring(10, 20, 7e6))


def test_bare_degrees_and_swapped_axes_are_noticed(standoff):
    bare = ring(-87.7, 41.8, 9000).replace("lon,lat", "x,y")
    assert "look like degrees" in standoff.run("solve", "-", input=bare).stderr
    assert "degrees" not in standoff.run("solve", "-", input="x,y\n.25,.5\n3.75,9.1\n").stderr
    swapped = ring(-87.7, 41.8, 9000).replace("lon,lat", "lat,lon")
    assert "look swapped" in standoff.run("solve", "-", input=swapped).stderr
    swapped = ring(-122, 37, 9000).replace("lon,lat", "lat,lon")
    assert "look swapped" in standoff.refusal("solve", "-", input=swapped)
    chicago = ring(-87.7, 41.8, 9000)
    assert "look swapped" in standoff.refusal(
        "respond", "-", "--leader", "41.8,-87.7", input=chicago
    )


@pytest.mark.parametrize(
    ("lon", "lat"),
    [
        ("87.625° W", "N41.75"),
        ("87°37'30\"W", "41°45'0\"N"),
        ("W 87° 37,5′", "41º 45’"),
        ("-87°37′30.0″", "41°45'00''"),
    ],
)
def test_degrees_minutes_and_seconds(standoff, lon, lat):
    leader = standoff.json("solve", "-", input=f"lon;lat\n{lon};{lat}\n")["leader"]
    assert (leader["lon"], leader["lat"]) == (-87.625, 41.75)


@pytest.mark.parametrize("lon", ["87°60'W", "87.5°30'W", "-87°30'W", "87°30", "30'"])
def test_an_impossible_angle_is_refused(standoff, lon):
    assert 'line 2, column "lon"' in standoff.refusal("solve", "-", input=f"lon,lat\n{lon},41\n")


def test_positions_at_zero_are_warned_of_unless_the_market_is_there(standoff):
    assert "unknown position" in standoff.run("solve", "-", input=ring(9, 9, 900) + "0,0").stderr
    assert "warning" not in standoff.run("solve", "-", input=ring(0, 0, 900) + "0,0").stderr


FILES = Path(__file__).resolve().parents[1] / "geo" / "files"
TAIPEI = "x,y\n306000,2770000\n307000,2770000\n306000,2771000\n"
LONDON = "x,y\n530100,181600\n532400,181650\n532200,183030\n529200,183530\n"
BRITAIN = LONDON + "135000,25000\n326000,674000\n"


def test_a_guessed_datum_shift_is_warned_of_and_the_advice_mends_it(standoff):
    done = standoff.run("solve", "-", "--crs", "EPSG:3828", "-R", 200, "--json", input=TAIPEI)
    assert json.loads(done.stdout)["datum_accuracy"] is None
    crs = re.search(r'warning: .*--crs "(.*)"', done.stderr)[1].replace(
        "DX,DY,DZ", "-752,-358,-179"
    )
    done = standoff.run("solve", "-", "--crs", crs, "-R", 200, "--json", input=TAIPEI)
    leader = json.loads(done.stdout)["leader"]
    assert (leader["lon"], leader["lat"]) == pytest.approx((121.56613, 25.03788), abs=2e-5)
    assert "warning" not in done.stderr


def test_an_unnamed_datum_on_a_modern_ellipsoid_gets_a_note(standoff):
    crs = "+proj=utm +zone=51 +ellps=WGS84"
    notes = standoff.run("solve", "-", "--crs", crs, input=TAIPEI).stderr
    assert "taken to be WGS 84" in notes and "warning" not in notes


def test_a_guessed_shift_of_a_leader_or_second_file_is_warned_of(standoff):
    market = standoff.file("c.csv", ring(121.56, 25.04, 900))
    leader = ["--leader", "306000,2770000", "--leader-crs", "EPSG:3828"]
    assert "knows no shift" in standoff.run("respond", market, *leader).stderr
    sites = standoff.file("s.csv", TAIPEI)
    columns = ["-oo", "X_POSSIBLE_NAMES=x", "-oo", "Y_POSSIBLE_NAMES=y"]
    standoff.tool("ogr2ogr", "-a_srs", "EPSG:3828", *columns, "s.gpkg", sites)
    assert (
        "s.gpkg: PROJ knows no shift" in standoff.run("solve", market, "--among", "s.gpkg").stderr
    )


def test_a_shifts_accuracy_is_reported(standoff, demo):
    done = standoff.run("solve", "-", "--crs", "EPSG:27700", "--json", input=LONDON)
    result = json.loads(done.stdout)
    assert f"accurate to {result['datum_accuracy']:g} m" in done.stderr
    assert "OSGB" in result["datum_shift"] and 0 < result["datum_accuracy"] <= 2
    assert "datum_shift" not in standoff.json("solve", demo)


def test_one_datum_shift_serves_a_whole_market(standoff):
    # PROJ by itself changes its shift between these neighbours, and puts them 112.6 m apart.
    pair = "x,y\n630000,4806750\n630000,4806850\n"
    assert standoff.json("solve", "-", "--crs", 26717, input=pair)["crs"] == "EPSG:26717"
    lines = "lon,lat\n"
    lines += "".join(f"-79.39,{43.3 + i / 1000}\n" for i in range(200))
    standoff.run("solve", standoff.file("c.csv", lines), "--crs", 4267, "-o", "rows.csv")
    with (standoff.folder / "rows.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["role"] == "customer"]
    points = [(float(row["x"]), float(row["y"])) for row in rows]
    gaps = [math.dist(a, b) for a, b in itertools.pairwise(points)]
    assert len(gaps) == 199 and max(gaps) - min(gaps) < 0.01


def test_first_release_results_across_a_change_of_shift(standoff):
    standoff.run("verify", FILES / "seam.csv", FILES / "format1_seam_planar.json")
    done = standoff.run("verify", FILES / "seam.csv", FILES / "format1_seam.json", status=1)
    assert "one datum shift" in done.stdout


def test_a_definition_is_used_where_its_code_is_unknown(standoff):
    wkt = (FILES / "future.wkt").read_text()
    columns = ["-oo", "X_POSSIBLE_NAMES=x", "-oo", "Y_POSSIBLE_NAMES=y"]
    table = standoff.file("c.csv", "x,y,weight\n0,0,1\n1000,0,2\n0,2000,4\n")
    standoff.tool("ogr2ogr", "-a_srs", wkt, *columns, "c.gpkg", table)
    for source in (["c.gpkg"], [table, "--crs", wkt]):
        leader = standoff.json("solve", *source, "-o", "r.json", "-o", "out.gpkg")["leader"]
        assert (leader["lon"], leader["lat"]) == pytest.approx((20, 55.01797), abs=1e-5)
        standoff.run("verify", source[0], "r.json")


@pytest.mark.parametrize("failed", ["0,0", "-999,-999"])
def test_a_failed_geocode_does_not_hide_degrees(standoff, failed):
    table = ring(-87.7, 41.8, 9000).replace("lon,lat", "x,y") + failed
    warnings = standoff.run("solve", "-", "-R", 500, input=table).stderr
    assert "look like degrees" in warnings
    assert ("unknown position" in warnings) == (failed == "0,0")


def test_zero_is_warned_of_in_a_plane_only_far_from_all_else(standoff):
    for flags in ([], ["--crs", "EPSG:27700"]):
        assert "x 0, y 0 often" in standoff.run("solve", "-", *flags, input=LONDON + "0,0").stderr
    figure = "x,y\n0,0\n4.25,0\n4.25,3.5\n0,3.5\n"
    assert "warning" not in standoff.run("solve", "-", input=figure).stderr


@pytest.mark.parametrize(
    "question", [("respond", "--outlets"), ("solve", "--among"), ("rank", "--sites")]
)
def test_zero_is_warned_of_in_every_second_file(standoff, question):
    command, flag = question
    second = standoff.file("s.csv", "lon,lat\n11.52,48.12\n0,0\n")
    for centre, warned in (((11.5, 48.2), True), ((0.1, 0.1), False)):
        done = standoff.run(command, "-", flag, second, input=ring(*centre, 9000))
        assert ("s.csv: longitude 0, latitude 0 often" in done.stderr) == warned
    second = standoff.file("s.csv", "x,y\n530000,182000\n0,0\n")
    for flags in ([], ["--crs", "EPSG:27700"]):
        done = standoff.run(command, "-", flag, second, *flags, input=LONDON)
        assert "s.csv: x 0, y 0 often" in done.stderr


def test_zero_is_warned_of_as_the_corner_of_a_shape(standoff):
    road = standoff.file("s.csv", 'wkt\n"LINESTRING (11.52 48.12, 11.6 48.3, 0 0)"\n')
    done = standoff.run("solve", "-", "--along", road, input=ring(11.5, 48.2, 9000))
    assert "s.csv: longitude 0, latitude 0 often" in done.stderr


def test_longitudes_may_run_past_the_antimeridian(standoff):
    result = standoff.json("solve", FILES / "west-of-180.geojson")
    assert (result["customers"], result["total_weight"]) == (3, 4560)
    table = "lon,lat\n{},52.9\n-174.3,52.1\n-176.6,55\n"
    for lon in (-187, 173):
        reply = standoff.json(
            "respond", "-", "--leader=-187,52.9", "-R", "3000km", input=table.format(lon)
        )
        assert (reply["leader"]["lon"], reply["leader"]["weight"]) == (173, 3)
    bare = "x,y\n-187.125,52.9\n-174.375,52.1\n"
    assert "look like degrees" in standoff.run("solve", "-", input=bare).stderr


@pytest.mark.parametrize("table", [LONDON, BRITAIN])
def test_a_leader_in_degrees_among_metres(standoff, table):
    leader = ["respond", standoff.file("c.csv", table), "--leader=-0.11,51.52"]
    warning = standoff.run(*leader).stderr
    assert "looks like longitude and latitude" in warning and "--crs" in warning
    assert "warning" not in standoff.run(*leader, "--planar").stderr
    done = standoff.run(*leader, "--crs", 27700, "--leader-crs", "EPSG:4326", "--json")
    assert "warning" not in done.stderr
    guessed = standoff.json(*leader, "--crs", 27700)["leader"]
    assert guessed == json.loads(done.stdout)["leader"] and guessed["weight"] > 0


@pytest.mark.parametrize("flags", [[], ["--crs", "EPSG:27700"]])
def test_a_second_file_in_degrees_among_metres(standoff, flags):
    outlets = standoff.file("s.csv", "x,y\n-0.1125,51.52\n-0.2131,51.4\n")
    done = standoff.run("respond", "-", "--outlets", outlets, *flags, input=BRITAIN)
    assert "s.csv: its positions look like degrees" in done.stderr


def invalid_shapes(standoff, name):
    query = f'SELECT count(*) AS n FROM "{Path(name).stem}" WHERE NOT ST_IsValid(geometry)'
    return standoff.tool("ogrinfo", "-q", "-dialect", "SQLite", "-sql", query, name).split()[-1]


@pytest.mark.parametrize(
    ("pole", "leader"),
    [(90, (0, 0)), (-90, (180, 0.02)), (90, (77, 0.044)), (-90, (-10, 0.045)), (90, (180, 0.046))],
)
def test_a_circle_at_a_pole_is_a_valid_cap(standoff, pole, leader):
    lon, lat = leader[0], math.copysign(90 - leader[1], pole)
    table = standoff.file("c.csv", ring(0, pole, 11_000))
    standoff.run("respond", table, f"--leader={lon},{lat}", "-R", "5km", "-o", "out.geojson")
    assert invalid_shapes(standoff, "out.geojson") == "0"
    features = json.loads((standoff.folder / "out.geojson").read_text())["features"]
    circle = next(f["geometry"] for f in features if f["properties"]["role"] == "exclusion_circle")
    parts = [circle["coordinates"]] if circle["type"] == "Polygon" else circle["coordinates"]
    # On a sphere, the area of a ring follows from its edges' longitudes and sines of latitude.
    area = -sum(
        math.radians(b[0] - a[0]) * (math.sin(math.radians((a[1] + b[1]) / 2)) - pole / 90)
        for part in parts
        for a, b in itertools.pairwise(part[0])
    )
    assert area * 6_399_594**2 == pytest.approx(math.pi * 5000**2, rel=0.003)
    assert all(abs(lon) <= 180 for part in parts for lon, _ in part[0])


def test_regions_and_zones_round_a_pole_are_valid(standoff):
    table = standoff.file("c.csv", "lon,lat\n0,89.9\n120,89.9\n-120,89.9\n")
    standoff.run("region", table, "-R", "5km", "-o", "out.geojson")
    assert invalid_shapes(standoff, "out.geojson") == "0"
    rings = ["0 89.8, 120 89.8, -120 89.8, 0 89.8", "10 89.99, -110 89.99, 130 89.99, 10 89.99"]
    zone = standoff.file("z.csv", f'wkt\n"POLYGON (({rings[0]}), ({rings[1]}))"\n')
    standoff.run("solve", table, "--within", zone, "-R", "5km", "-o", "out.geojson")
    assert invalid_shapes(standoff, "out.geojson") == "0"
