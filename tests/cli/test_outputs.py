"""The files that -o writes."""

import csv
import json
import os

import pytest


def rows_of(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def features_of(path):
    features = json.loads(path.read_text())["features"]
    return {feature["properties"]["role"]: feature["geometry"] for feature in features}


def test_every_format_holds_the_same_answer(standoff, demo):
    outputs = [part for kind in ("json", "csv", "geojson", "gpkg") for part in ("-o", f"a.{kind}")]
    result = standoff.json("solve", demo, "-R", "20km", *outputs)
    leader, taken = result["leader"], result["follower"]["weight"]
    assert sorted(os.listdir(standoff.folder)) == ["a.csv", "a.geojson", "a.gpkg", "a.json"]
    assert json.loads((standoff.folder / "a.json").read_text()) == result

    shapes = features_of(standoff.folder / "a.geojson")
    assert list(shapes) == ["leader", "follower", "exclusion_circle", "market_boundary"]
    assert shapes["leader"]["coordinates"] == [leader["lon"], leader["lat"]]
    assert "Feature Count: 4" in standoff.tool("ogrinfo", "-so", "-al", "a.geojson")

    rows = rows_of(standoff.folder / "a.csv")
    assert [row["role"] for row in rows] == [*shapes, *["customer"] * 363]
    assert sum(int(row["population"]) for row in rows if row["won_by"] == "follower") == taken
    assert (rows[4]["name"], rows[4]["lon"]) == ("Warsaw", rows[4]["input_lon"])
    assert "Feature Count: 367" in standoff.tool("ogrinfo", "-so", "-al", "a.csv")

    layers = standoff.tool("ogrinfo", "-q", "a.gpkg")
    assert all(name in layers for name in [*shapes, "customers"])
    query = "select sum(population) from customers where won_by = 'follower'"
    assert f"= {taken}\n" in standoff.tool("ogrinfo", "-q", "a.gpkg", "-sql", query)
    assert f"POINT ({leader['lon']} {leader['lat']})" in standoff.tool(
        "ogrinfo", "a.gpkg", "leader"
    )


def test_a_planar_geopackage_keeps_coordinates_and_codes(standoff):
    table = "fid,x,y,zip\n7,0,0,01234\n7,4,0,20000\n7,0,3,30000\n"
    standoff.run("solve", "-", "-o", "a.gpkg", input=table)
    listing = standoff.tool("ogrinfo", "a.gpkg", "customers")
    for phrase in ("POINT (4 0)", "zip (String) = 01234", "input_fid (Integer64) = 7"):
        assert phrase in listing


def test_geojson_is_cut_at_the_antimeridian(standoff):
    table = "lon,lat\n179.5,-17\n-179.5,-17\n179.9,-16\n"
    standoff.run(
        "respond", "-", "--leader", "179.95,-16.7", "-R", "30km", "-o", "a.geojson", input=table
    )
    circle = features_of(standoff.folder / "a.geojson")["exclusion_circle"]
    assert circle["type"] == "MultiPolygon" and len(circle["coordinates"]) == 2
    for (ring,) in circle["coordinates"]:
        assert ring[0] == ring[-1]
        assert all(179 < abs(lon) <= 180 and lon * ring[0][0] > 0 for lon, _ in ring)
        edges = zip(ring, ring[1:], strict=False)
        assert sum(a[0] * b[1] - b[0] * a[1] for a, b in edges) > 0


def test_names_stay_text_in_a_spreadsheet(standoff):
    table = 'x,y,=name\n-1,0,=1+1\n4,0,"@a, ""b"""\n0,3,-2+3\n1,1,+SUM(A1)\n2,2,Caf\xe9 \x80\n'
    standoff.run("solve", standoff.file("c.csv", table.encode("latin-1")), "-o", "a.csv")
    rows = [row for row in rows_of(standoff.folder / "a.csv") if row["role"] == "customer"]
    assert [row["'=name"] for row in rows] == ["'=1+1", '\'@a, "b"', "'-2+3", "'+SUM(A1)", "Café €"]
    assert rows[0]["input_x"] == "-1"


def test_a_named_encoding(standoff):
    table = standoff.file("c.csv", "name,x,y\nКиїв,0,0\n".encode("cp1251"))
    standoff.run("solve", table, "--encoding", "cp1251", "-o", "a.csv")
    assert rows_of(standoff.folder / "a.csv")[-1]["name"] == "Київ"


def test_an_input_is_never_overwritten(standoff, triangle):
    path = standoff.folder / triangle
    before = path.read_bytes()
    (standoff.folder / "link.csv").symlink_to(path)
    for output in (triangle, f"./{triangle}", "link.csv"):
        assert "also an input" in standoff.refusal("solve", triangle, "-o", output)
    with path.open() as table:
        assert "also an input" in standoff.refusal("solve", "-", "-o", triangle, stdin=table)
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("output", "cause"), [("a.docx", ".geojson"), ("absent/a.json", "No such file")]
)
def test_an_impossible_output_is_refused_before_reading(standoff, output, cause):
    assert cause in standoff.refusal("solve", "-", "-o", output)
