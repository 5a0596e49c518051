"""Longitudes, latitudes and projected systems, checked against geodesic distances."""

import json
import math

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
