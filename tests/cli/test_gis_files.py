"""The formats that go through GDAL, and the public data sets."""

import gzip
import json
import zipfile

import pytest

TOWNS = "name,lon,lat,pop\nŁódź,19.47,51.77,640\nb,21.01,52.23,1702.5\nc,19.94,50.06,817\n"
POINTS = ["-oo", "X_POSSIBLE_NAMES=lon", "-oo", "Y_POSSIBLE_NAMES=lat", "-a_srs", "EPSG:4326"]


def convert(standoff, name, *options):
    source = standoff.file("towns.csv", TOWNS)
    standoff.tool("ogr2ogr", name, source, "-oo", "AUTODETECT_TYPE=YES", *options)
    return name


@pytest.mark.parametrize("extension", ["geojson", "gpkg", "shp", "fgb", "xlsx", "ods"])
def test_a_format_gives_the_result_of_the_table(standoff, extension):
    options = ["-lco", "ENCODING=UTF-8"] if extension == "shp" else []
    name = convert(standoff, f"towns.{extension}", *POINTS, *options)
    result = standoff.json("solve", name, "-R", "50km", "-o", "out.csv")
    assert result == standoff.json("solve", "towns.csv", "-R", "50km")
    assert "Łódź" in (standoff.folder / "out.csv").read_text(encoding="utf-8")


def test_packed_files(standoff):
    convert(standoff, "towns.shp", *POINTS, "-lco", "ENCODING=UTF-8")
    for name, pattern in (("shape.zip", "towns.???"), ("table.zip", "towns.csv")):
        with zipfile.ZipFile(standoff.folder / name, "w") as archive:
            for path in standoff.folder.glob(pattern):
                archive.write(path, f"folder/{path.name}")
        assert standoff.json("solve", name)["total_weight"] == 3159.5
    plain = standoff.folder / convert(standoff, "towns.geojson", *POINTS)
    packed = standoff.file("towns.geojson.gz", gzip.compress(plain.read_bytes()))
    assert standoff.json("solve", packed)["total_weight"] == 3159.5


def test_the_choice_of_a_file_in_an_archive_is_never_silent(standoff):
    convert(standoff, "stores.shp", *POINTS, "-lco", "ENCODING=UTF-8")
    with zipfile.ZipFile(standoff.folder / "a.zip", "w") as archive:
        archive.writestr("towns.csv", "x,y\n0,0\n")
        archive.writestr("villages.txt", "x,y\n0,0\n1,1\n")
    message = standoff.refusal("solve", "a.zip", "--layer", "village")
    assert '"village" is none of its files: "towns.csv", "villages.txt"' in message
    assert standoff.json("solve", "a.zip", "--layer", "Villages")["customers"] == 2
    with zipfile.ZipFile(standoff.folder / "a.zip", "a") as archive:
        for path in standoff.folder.glob("stores.*"):
            archive.write(path, path.name)
    assert 'reading "stores.shp", and not "towns.csv"' in standoff.run("solve", "a.zip").stderr


def test_a_shapefile_takes_an_encoding(standoff):
    name = convert(standoff, "towns.shp", *POINTS, "-lco", "ENCODING=CP1250")
    (standoff.folder / "towns.cpg").unlink()
    standoff.run("solve", name, "--encoding", "CP1250", "-o", "out.csv")
    assert "Łódź" in (standoff.folder / "out.csv").read_text(encoding="utf-8")
    assert "is unknown" in standoff.refusal("solve", name, "--encoding", "runes")


def test_a_decimal_comma_is_for_a_workbooks_texts(standoff):
    def workbook(name, table):
        source = standoff.file("sheet.csv", table)
        standoff.tool("ogr2ogr", name, source, "-oo", "AUTODETECT_TYPE=YES")
        return name

    comma = ("--decimal", "comma")
    customers = standoff.file("c.csv", "x;y\n1,5;2\n")
    sites = workbook("sites.xlsx", "x,y\n1.234,2\n")
    assert standoff.json("solve", customers, *comma, "--among", sites)["leader"]["x"] == 1.234
    mixed = workbook("mixed.xlsx", 'x,y,w\n1.234,0,"2,500 "\n0.5,0,1 000\n')
    assert standoff.json("solve", mixed, *comma)["total_weight"] == 1002.5
    beside = workbook("beside.xlsx", 'x,y,w\n"1 000,5",0,1.234\n')
    assert standoff.json("solve", beside)["total_weight"] == 1.234


def test_one_of_several_layers_must_be_chosen(standoff):
    convert(standoff, "two.gpkg", *POINTS, "-nln", "all")
    convert(standoff, "two.gpkg", *POINTS, "-nln", "big", "-update", "-where", "pop > 800")
    assert '"all", "big". Choose with --layer' in standoff.refusal("solve", "two.gpkg")
    assert standoff.json("solve", "two.gpkg", "--layer", "big")["customers"] == 2


def test_a_polygon_with_a_hole_and_two_parts_is_taken_at_its_centroid(standoff):
    def square(x, y, side):
        corners = [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]
        return [[x + side * i, y + side * j, 7] for i, j in corners]

    parts = [[square(1000, 0, 4), square(1000, 0, 2)], [square(1010, 0, 2)]]
    geometry = {"type": "MultiPolygon", "coordinates": parts}
    feature = {"type": "Feature", "properties": {}, "geometry": geometry}
    done = standoff.run("solve", standoff.file("p.geojson", json.dumps(feature)))
    assert "x 1004.5, y 2 " in done.stdout and "centroids" in done.stderr


def test_a_raster_gives_cell_centres_without_nodata(standoff):
    header = "ncols 2\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\nNODATA_value -9\n"
    standoff.tool("gdal_translate", "-q", standoff.file("r.asc", header + "-9 7.5\n1 0\n"), "r.tif")
    for name in ("r.asc", "r.tif"):
        result = standoff.json("solve", name)
        assert (result["customers"], result["total_weight"]) == (3, 8.5)
        assert (result["leader"]["x"], result["leader"]["y"]) == (115, 215)
    negative = standoff.file("n.asc", header + "1 2\n-3 0\n")
    assert "row 2, column 1" in standoff.refusal("solve", negative)


def test_a_rasters_floats_mean_their_decimals(standoff):
    cells = (
        "ncols 3\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1000\nNODATA_value -9\n0.1 0.2 -9\n"
    )
    standoff.tool("gdal_translate", "-q", "-ot", "Float32", standoff.file("r.asc", cells), "r.tif")
    assert standoff.json("solve", "r.tif")["total_weight"] == 0.3
    assert standoff.json("solve", "r.tif", "--weight", "none")["total_weight"] == 2
    standoff.tool("gdal_translate", "-q", "-ot", "Float64", "r.tif", "binary.tif")
    standoff.run("solve", "binary.tif", "-o", "binary.json")
    assert "at their binary values" in standoff.run("verify", "r.tif", "binary.json").stdout
    standoff.run("solve", standoff.file("o.asc", cells.replace("0.2", "0.3")), "-o", "other.json")
    assert "weigh 0.3" in standoff.run("verify", "r.tif", "other.json", status=1).stdout


def test_only_the_driver_of_the_extension_opens_a_file(standoff, triangle):
    layer = f'<OGRVRTLayer name="triangle"><SrcDataSource>{triangle}</SrcDataSource></OGRVRTLayer>'
    name = standoff.file("c.geojson", f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>")
    assert "not a readable GeoJSON file" in standoff.refusal("solve", name)
    assert "No such file" in standoff.refusal("solve", "/vsimem/c.geojson")


def test_a_file_cut_short_is_refused(standoff):
    path = standoff.folder / convert(standoff, "towns.shp", *POINTS, "-lco", "ENCODING=UTF-8")
    path.write_bytes(path.read_bytes()[:-20])
    assert "damaged" in standoff.refusal("solve", path)


@pytest.mark.parametrize(
    ("name", "flags", "customers", "total"),
    [
        ("NY8_utm18.shp", "", 281, 1_057_673),
        ("NY8_bna_utm18.gpkg", "", 281, 1_057_673),
        ("nc.shp", "--weight BIR74", 100, 329_962),
        ("cycle_hire.geojson", "--weight nbikes", 742, 9_055),
        ("Census Tracts in Colorado 2016.geojson", "", 1_249, 5_359_295),
        ("Grocery_Store_Status_20240219.csv", "--skip-invalid", 262, 262),
        ("world_wkt.csv", "--skip-invalid --planar", 167, 7_150_238_276),
        ("MUNICIPIOS.csv", "--weight POBLACION_MUNI", 8_131, 47_475_420),
        ("CenPop2010_Mean_BG11.txt", "", 450, 601_723),
        ("gpw_v411_2020_count_2020.tif", "", 1_242, 145_602.96),
    ],
)
def test_public_files_give_their_totals(standoff, data, name, flags, customers, total):
    path = data / "formats" / name
    result = standoff.json("solve", path, *flags.split(), "-o", "r.json")
    assert (result["customers"], round(result["total_weight"], 2)) == (customers, total)
    standoff.run("verify", path, "r.json")


def test_a_workbook_with_subtotals_gets_a_clear_message(standoff, data):
    message = standoff.refusal("solve", data / "formats" / "31122021_Auszug_GV.xlsx")
    assert "subtotal" in message and "--skip-invalid" in message


def test_public_markets_across_the_antimeridian_and_the_world(standoff, data):
    result = standoff.json("solve", data / "markets" / "places_new_zealand.csv", "-R", "10km")
    assert 170 < result["leader"]["lon"] < 178 and result["scale_error"] < 0.003
    assert "too wide" in standoff.refusal("solve", data / "markets" / "places_world.csv")
