"""Population rasters: which cells count, what they weigh, and where they are."""

import json
import shutil
import struct
import zipfile
from decimal import Decimal
from pathlib import Path

import pytest

FILES = Path(__file__).resolve().parents[1] / "geo" / "files"
UTM = ["-a_srs", "EPSG:32633"]


def grid(standoff, cells, nodata="-9999", name="r.asc", header="xllcorner 0\nyllcorner 0\n"):
    rows = cells.splitlines()
    size = f"ncols {len(rows[0].split())}\nnrows {len(rows)}\n"
    marked = f"NODATA_value {nodata}\n" if nodata else ""
    return standoff.file(name, f"{size}{header}cellsize 10\n{marked}{cells}\n")


def tiff(standoff, cells, *flags, name="r.tif"):
    place = "xllcorner 500000\nyllcorner 5000000\n"
    source = grid(standoff, cells, None, "source.asc", place)
    standoff.tool("gdal_translate", "-q", "-oo", "DATATYPE=Float64", *flags, source, name)
    return name


def sidecar(standoff, name, band="", dataset=""):
    text = f'<PAMDataset>{dataset}<PAMRasterBand band="1">{band}</PAMRasterBand></PAMDataset>'
    standoff.file(name + ".aux.xml", text)


def totals(standoff, *arguments):
    result = standoff.json("solve", *arguments)
    return result["customers"], result["total_weight"]


def test_nodata_in_a_sidecar_is_no_people_and_nothing_is_written(standoff):
    for file in FILES.glob("pam_nodata.tif*"):
        shutil.copy(file, standoff.folder)
    before = {file.name: file.read_bytes() for file in standoff.folder.iterdir()}
    assert totals(standoff, "pam_nodata.tif") == (4, 10)
    assert {file.name: file.read_bytes() for file in standoff.folder.iterdir()} == before
    with zipfile.ZipFile(standoff.folder / "r.zip", "w") as archive:
        for name, content in before.items():
            archive.writestr(name, content)
    assert totals(standoff, "r.zip") == (4, 10)


def test_a_sidecar_may_hold_the_system_the_place_and_the_scale(standoff):
    name = tiff(standoff, "7 1", "-ot", "Byte")
    place = "<SRS>EPSG:32634</SRS><GeoTransform>499950,100,0,5761088.213,0,-100</GeoTransform>"
    sidecar(standoff, name, "<Scale>0.1</Scale>", place)
    result = standoff.json("solve", name)
    assert (result["crs"], result["total_weight"]) == ("EPSG:32634", 0.8)
    assert (result["leader"]["lon"], result["leader"]["lat"]) == pytest.approx((21, 52), abs=1e-6)


def test_a_sidecar_that_repeats_the_system_leaves_its_code(standoff):
    name = tiff(standoff, "7 1", *UTM)
    wkt = standoff.tool("gdalsrsinfo", "-o", "wkt_esri", "--single-line", name).strip()
    sidecar(standoff, name, dataset=f"<SRS>{wkt}</SRS>")
    assert standoff.json("solve", name)["crs"] == "EPSG:32633"


def test_a_damaged_sidecar_or_prj_is_warned_of(standoff):
    name = tiff(standoff, "7 1")
    standoff.file(name + ".aux.xml", "<PAMDataset><PAMRasterBand")
    assert "warning: r.tif: its .aux.xml file is damaged" in standoff.run("solve", name).stderr
    standoff.file("r.prj", 'PROJCS["cut short",GEOGCS[')
    text = grid(standoff, "7 1")
    assert "--crs" in standoff.run("solve", text).stderr
    assert "warning" not in standoff.run("solve", text, "--crs", "EPSG:3857").stderr


def test_signed_bytes_are_signed(standoff):
    assert totals(standoff, FILES / "int8.tif") == (4, 10)
    assert totals(standoff, FILES / "int8.tif", "--weight", "none") == (4, 4)
    shutil.copy(FILES / "int8.tif", standoff.folder)
    sidecar(standoff, "int8.tif", "<NoDataValue>1</NoDataValue>")
    assert "-128 is not a weight" in standoff.refusal("solve", "int8.tif")
    assert totals(standoff, "int8.tif", "--skip-invalid") == (3, 9)


def test_a_scale_is_applied_in_decimals_and_keeps_a_tie(standoff):
    table = standoff.json("protect", FILES / "scaled.csv", "--majority")
    raster = standoff.json("protect", FILES / "scaled.tif", "--majority")
    assert raster["min_distance"] == table["min_distance"] == 100


@pytest.mark.parametrize(
    ("kind", "cells", "scale", "offset", "meant"),
    [
        ("Int16", "-3 7 11", "0.1", "0.3", "0.1"),
        ("UInt16", "3 7 60001", "0.001", "0", "0.001"),
        ("Float32", "0.3 1.7 0.07", "0.07", "0.01", "0.07"),
        ("Byte", "3 7 9", "0.10000000149011612", "0", "0.1"),
        ("Byte", "3 7 9", "1100", "-0.5", "1100"),
    ],
)
def test_scales_and_offsets_keep_every_digit(standoff, kind, cells, scale, offset, meant):
    name = tiff(standoff, cells, "-ot", kind, "-a_scale", scale, "-a_offset", offset)
    result = json.loads(standoff.run("solve", name, "--json").stdout, parse_float=Decimal)
    weights = [Decimal(cell) * Decimal(meant) + Decimal(offset) for cell in cells.split()]
    assert result["total_weight"] == sum(weights) and "weights_rounded" not in result


def test_a_scale_with_too_many_digits_is_said_to_be_rounded(standoff):
    name = tiff(standoff, "3 7 9", "-ot", "Byte", "-a_scale", repr(1 / 255))
    assert standoff.json("solve", name, "-o", "r.json")["weights_rounded"]
    standoff.run("verify", name, "r.json")


@pytest.mark.parametrize(("kind", "value"), [("UInt16", "65535"), ("Float32", "3.4e38")])
def test_an_unmarked_filler_is_warned_of_until_it_is_marked(standoff, kind, value):
    name = tiff(standoff, f"1 2 {value}", "-ot", kind)
    advice = standoff.run("solve", name).stderr.partition("To mark it, run ")[2]
    standoff.tool(*advice.splitlines()[0].rstrip(".").split(), "-q", name, "marked.tif")
    assert totals(standoff, "marked.tif") == (2, 3)
    assert "warning" not in standoff.run("solve", "marked.tif").stderr


def test_complex_cells_are_refused(standoff):
    assert "complex" in standoff.refusal("solve", tiff(standoff, "1 2", "-ot", "CFloat32"))


def test_text_in_an_ascii_grid_is_an_invalid_cell(standoff):
    name = grid(standoff, "NA 1 2 x4 4x 3\n1.2.3 0 - 1e nan 5")
    assert 'row 1, column 1: "NA" is not a weight' in standoff.refusal("solve", name)
    result = standoff.json("solve", name, "--skip-invalid")
    assert (result["customers"], result["total_weight"], result["skipped"]) == (5, 11, 7)


@pytest.mark.parametrize(
    ("nodata", "cell"), [("NA", "NA"), ("nan", "NaN"), ("-3.402823e+38", "-3.4028234663852886e38")]
)
def test_an_ascii_grids_nodata_may_be_text_or_cut_short(standoff, nodata, cell):
    assert totals(standoff, grid(standoff, f"{cell} 0 1,5\n2 {cell} 3", nodata)) == (4, 6.5)


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ("ncols 3", "ncols 2", "there are more"),
        ("nrows 2", "nrows 3", "6 of the header's 9 cells"),
        ("cellsize 10", "cellsize 1O", "no number"),
        ("llcorner", "llcentre", "lacks xllcorner"),
    ],
)
def test_an_ascii_grid_must_match_its_header(standoff, old, new, problem):
    text = (standoff.folder / grid(standoff, "1 2 3\n4 5 6")).read_text().replace(old, new)
    assert problem in standoff.refusal("solve", standoff.file("r.asc", text))


def test_a_system_that_is_only_a_name_is_warned_of(standoff):
    warning = standoff.run("solve", FILES / "localcs.tif", "-R", "1km").stderr
    assert "warning" in warning and "--crs EPSG:3857" in warning
    # The cells are 1,000 units, but only 500 metres, apart.
    done = standoff.run("solve", FILES / "localcs.tif", "-R", "1km", "--crs", "EPSG:3857")
    assert "keep 100%" in done.stdout and "warning" not in done.stderr
    assert "warning" not in standoff.run("solve", FILES / "localcs.tif", "--planar").stderr
    done = standoff.run("solve", FILES / "newcode.tif", "--json")
    assert "crs" in json.loads(done.stdout) or "with --crs" in done.stderr


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("pam_nodata.tif", "ignored the .aux.xml"),
        ("int8.tif", "signed bytes"),
        ("scaled.tif", "scale in binary"),
    ],
)
def test_verify_says_when_the_first_release_misread_a_raster(standoff, name, reason):
    saved = FILES / f"format1_{Path(name).stem}.json"
    assert reason in standoff.run("verify", FILES / name, saved, status=1).stdout


def test_verify_says_when_the_first_release_read_text_as_a_number(standoff):
    assert "earlier release" in standoff.refusal(
        "verify", FILES / "na.asc", FILES / "format1_na.json"
    )


@pytest.mark.parametrize("layout", [["-co", "TILED=YES"], ["-co", "BLOCKYSIZE=7"]])
def test_a_large_raster_is_the_same_market_however_it_is_packed(standoff, layout):
    side = 800
    cells = [-1 if i % 7 == 3 else i * 7919 % 1009 / 8 for i in range(side * side)]
    standoff.file("r.bin", struct.pack(f"<{len(cells)}f", *cells))
    standoff.file("r.hdr", f"ENVI\nsamples = {side}\nlines = {side}\nbands = 1\ndata type = 4\n")
    place = ["-a_srs", "EPSG:4326", "-a_ullr", "18", "53", "19", "52", "-a_nodata", "-1"]
    standoff.tool("gdal_translate", "-q", *place, "-co", "COMPRESS=LZW", *layout, "r.bin", "r.tif")
    result = standoff.json("respond", "r.tif", "--leader", "18.25,52.75", "-R", "9km")
    weights = [cell for cell in cells if cell >= 0]
    assert (result["customers"], result["total_weight"]) == (len(weights), sum(weights))
    # As the first release, which read cell by cell and asked PROJ for each, has it.
    assert result["follower"]["weight"] == 28792927.75
