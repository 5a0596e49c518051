"""Files that were once misread or refused, and others of their kinds."""

import gzip
import io
import json
import shutil
import sqlite3
import struct
import subprocess
import zipfile
from pathlib import Path

import pytest

FILES = Path(__file__).with_name("files")
MARKET = "lon,lat,pop\n11.5,48.1,1000\n11.7,48.2,2000\n11.4,48.3,1500\n"


def size(result):
    return result["customers"], result["total_weight"]


def zipped(files, **options):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            with archive.open(name, "w", **options) as member:
                member.write(content if isinstance(content, bytes) else content.encode())
    return packed.getvalue()


def xlsx(*rows, strings="", styles=""):
    """Every element has a prefix, and the sheet an unusual place. A cell may be given as XML."""

    def cell(value):
        if not isinstance(value, str):
            return f"<x:c><x:v>{value!r}</x:v></x:c>"
        text = f'<x:c t="inlineStr"><x:is><x:t>{value}</x:t></x:is></x:c>'
        return value if value.startswith("<") else text

    space = 'xmlns:x="main" xmlns:r="relationships"'
    data = "".join(f"<x:row>{''.join(map(cell, row))}</x:row>" for row in rows)
    relation = '<Relationship Id="a" Type="t/worksheet" Target="/data/one.xml"/>'
    parts = {
        "xl/workbook.xml": f'<x:workbook {space}><x:sheet name="S" r:id="a"/></x:workbook>',
        "xl/_rels/workbook.xml.rels": f"<Relationships>{relation}</Relationships>",
        "xl/sharedStrings.xml": f"<x:sst {space}>{strings}</x:sst>",
        "xl/styles.xml": f"<x:styleSheet {space}>{styles}</x:styleSheet>",
        "data/one.xml": f"<x:worksheet {space}><x:sheetData>{data}</x:sheetData></x:worksheet>",
    }
    return zipped(parts)


def ods(rows):
    head = "".join(f"<table-cell><p>{name}</p></table-cell>" for name in ("x", "y", "weight"))
    return zipped({"content.xml": f"<d><table><table-row>{head}</table-row>{rows}</table></d>"})


def point(x, y):
    return {"type": "Point", "coordinates": [x, y]}


def feature(geometry, **properties):
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def collection(*features, **members):
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


@pytest.mark.parametrize(
    ("arguments", "customers", "total"),
    [
        ("gap.xlsx", 3, 7),
        ("no_r.xlsx", 3, 7),
        ("format.xlsx", 3, 7),
        ("other-formats.xls", 4, 5450),
        ("zip-workbook.zip", 5, 430),
        ("comma.shp", 3, 8.5),
        ("big.geojson", 3, 7e19),
        ("strxy.geojson --skip-invalid", 2, 5),
        ("mixed-collection.geojson", 3, 4500),
        ("other-json.json", 4, 5450),
        ("kml.kml", 2, 2),
        ("dot-thousands.csv --decimal comma", 5, 23_166),
        ("two-pairs.csv", 2, 2),
        ("one-cell-position.csv", 3, 450),
        ("grid-code.csv --weight TOT_P", 3, 28),
        ("postgis.csv", 3, 45),
        ("r-row-names.txt", 4, 4),
    ],
)
def test_a_file_gives_its_total(standoff, arguments, customers, total):
    name, *flags = arguments.split()
    done = standoff.run("solve", FILES / name, *flags, "--json")
    assert size(json.loads(done.stdout)) == (customers, total)
    assert "--skip-invalid" in flags or "warning" not in done.stderr


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("dot-thousands.csv", "--decimal point for 12.500, or --decimal comma for 12500"),
        ("weights-lost.xlsx", '"=E2*2" is a formula with no saved value'),
        ("zero-formulas.xlsx", '"=C2*2" is a formula with no saved value'),
        ("badpart.geojson", "feature 1: the shape is missing, empty or malformed"),
        ("stored.zip", "its checksum fails"),
    ],
)
def test_what_skipping_cannot_mend_is_refused(standoff, name, cause):
    for flags in ([], ["--skip-invalid"]):
        message = standoff.refusal("solve", FILES / name, *flags)
        assert cause in message and "--skip-invalid" not in message


@pytest.mark.parametrize(
    ("arguments", "warning"),
    [
        ("hidden-rows.xlsx", "hidden or filtered rows are counted (1 row, first row 5)"),
        ("ratio-as-weight.csv", '"pop_km2" seems to be a density'),
        ("index-as-data.vrp --skip-invalid", "row numbers. If it is, use --x 2 and --y 3"),
    ],
)
def test_a_doubtful_reading_gets_a_warning(standoff, arguments, warning):
    name, *flags = arguments.split()
    assert warning in standoff.run("solve", FILES / name, *flags, "-q").stderr


def test_a_workbooks_number_means_its_shortest_decimal(standoff):
    result = standoff.json("protect", FILES / "excel17.xlsx", "--majority")
    assert (result["min_distance"], result["total_weight"]) == (10, 6.6)


def test_an_old_workbook_with_long_texts_dates_and_a_hidden_row(standoff):
    done = standoff.run("solve", FILES / "long-texts.xls", "-o", "out.csv")
    assert "weight 6.6" in done.stdout and '"Łąka"' in done.stderr and "first row 3" in done.stderr
    saved = (standoff.folder / "out.csv").read_text(encoding="utf-8")
    assert all(text in saved for text in ("Ł" * 3000 + ",-10,0.25", "Łódź", "2024/03/02"))


def test_a_workbooks_texts_and_dates(standoff):
    strings = "<x:si><x:r><x:t>wei</x:t></x:r><x:r><x:t>ght</x:t></x:r>"
    strings += "<x:rPh><x:t>sound</x:t></x:rPh></x:si>"
    header = ("x", "y", '<x:c t="s"><x:v>0</x:v></x:c>')
    mixed = xlsx(header, (0, 0, 1.234), (1, 0, "2,5"), (2, 0, "1.000"), strings=strings)
    assert standoff.json("solve", standoff.file("a.xlsx", mixed))["total_weight"] == 1003.734
    styles = '<x:cellXfs><x:xf numFmtId="16"/></x:cellXfs>'
    dated = standoff.file("b.xlsx", xlsx("xy", (45_413, 0), styles=styles))
    assert '"2024/05/01" is not a finite number' in standoff.refusal("solve", dated)


def test_an_open_document_with_repeats_comments_and_filtered_rows(standoff):
    cells = '<table-cell number-columns-repeated="2" value-type="float" value="3"/>'
    cells += "<table-cell><annotation><p>9</p></annotation><p>2<span>5</span></p></table-cell>"
    rows = f'<table-row number-rows-repeated="2" visibility="filter">{cells}</table-row>'
    rows += '<table-row number-rows-repeated="1048000"><table-cell/></table-row>'
    done = standoff.run("solve", standoff.file("a.ods", ods(rows)))
    assert "2 customers, total weight 50" in done.stdout and "2 rows, first row 2" in done.stderr


def test_a_table_under_a_workbooks_name(standoff):
    assert size(standoff.json("solve", standoff.file("a.xls", MARKET))) == (3, 4500)
    assert "HTML or XML" in standoff.refusal("solve", standoff.file("b.xls", "<html></html>"))


def test_archives(standoff):
    book = (FILES / "gap.xlsx").read_bytes()
    both = zipped({"a.xlsx": book, "codes.csv": "code,name\n1,a\n"}, force_zip64=True)
    assert size(standoff.json("solve", standoff.file("a.zip", both))) == (3, 7)
    two = standoff.file("b.zip", zipped({"a.xlsx": book, "b.xlsx": xlsx("xy", (1, 2))}))
    assert "Choose with --layer" in standoff.refusal("solve", two)
    assert size(standoff.json("solve", two, "--layer", "b.xlsx/S")) == (1, 1)
    shapes = {path.name: path.read_bytes() for path in FILES.glob("comma.*")}
    packed = zipped(shapes)
    assert size(standoff.json("solve", standoff.file("{c.zip", packed))) == (3, 8.5)
    checksum = struct.pack("<I", zipfile.crc32(shapes["comma.dbf"]))
    damaged = standoff.file("d.zip", packed.replace(checksum, b"1234"))
    assert '"comma.dbf" is damaged' in standoff.refusal("solve", damaged)
    assert "cut short" in standoff.refusal("solve", standoff.file("e.zip", packed[:-30]))


def test_an_archive_packed_by_deflate64(standoff):
    # Deflate without a match of 258 bytes is also Deflate64, so only the method's number changes.
    packed = bytearray(zipped({"towns.csv": MARKET}))
    packed[8] = packed[packed.index(b"PK\1\2") + 10] = 9
    archive = standoff.file("a.zip", bytes(packed))
    trial = ["ogrinfo", f"/vsizip/{standoff.folder / archive}/towns.csv"]
    if subprocess.run(trial, capture_output=True).returncode != 0:
        assert "Unpack it first" in standoff.refusal("solve", archive)
        pytest.skip("this build of GDAL cannot unpack Deflate64")
    assert size(standoff.json("solve", archive)) == (3, 4500)
    checksum = struct.pack("<I", zipfile.crc32(MARKET.encode()))
    damaged = standoff.file("b.zip", bytes(packed).replace(checksum, b"1234"))
    assert '"towns.csv" is damaged' in standoff.refusal("solve", damaged)


FEATURES = [feature(point(11.5, 48.1), pop=5), feature(point(11.7, 48.2), pop=2.5)]
RECORDS = [{"at": {"lat": 48.1, "lon": 11.5}, "pop": 5}]
RECORDS += [{"pop": "2.5", "at": {"lon": 11.7, "lat": 48.2}}]
ESRI = [{"attributes": {"pop": 5}, "geometry": {"x": 11.5, "y": 48.1}}]
ESRI += [{"attributes": {"pop": 2.5}, "geometry": {"points": [[11.7, 48.2]]}}]
MARK = '<Placemark><ExtendedData><Data name="pop"><value>{}</value></Data></ExtendedData>'
MARK += "<Point><coordinates> {} </coordinates></Point></Placemark>"
MARKS = [MARK.format(5, "11.5, 48.1"), MARK.format(2.5, "11.7,48.2,0")]
KML = f"\n<?xml version='1.0' encoding='windows-1250'?><kml>{''.join(MARKS)}</kml>"
WAYPOINT = '<wpt lon="{}" lat="{}"><extensions><pop>{}</pop></extensions></wpt>'
EWKB = struct.pack(">BIIddd", 0, 0xA0000001, 4326, 11.5, 48.1, 9).hex()
SAME = {
    "lines.geojsonl": "".join(json.dumps(each) + "\n" for each in FEATURES),
    "sequence.geojsons.gz": gzip.compress(
        "".join(f"\x1e{json.dumps(each)}\n" for each in FEATURES).encode()
    ),
    "miswritten.geojson": collection(*FEATURES).replace('"Feature"', '"feature"'),
    "lenient.geojson": collection(*FEATURES).replace('"pop": 5', '"pop": 5, /* a */ "a": NaN,'),
    "unplaced.geojson": collection(
        feature(None, lon=11.5, lat=48.1, pop=5), feature(None, lon=11.7, lat=48.2, pop=2.5)
    ),
    "wrapped.json": json.dumps({"count": 2, "data": {"rows": RECORDS}}),
    "records.ndjson": "\n".join(map(json.dumps, RECORDS)),
    "esri.json": json.dumps({"features": ESRI, "spatialReference": {"wkid": 4326}}),
    "map.kml": KML,
    "map.kmz": zipped({"images/a.png": "", "map.kml": KML}),
    "map.gpx": f"<gpx>{WAYPOINT.format(11.5, 48.1, 5)}{WAYPOINT.format(11.7, 48.2, 2.5)}</gpx>",
    "binary.csv": f"geom,pop\n{EWKB},5\nSRID=4326;POINT(11.7 48.2),2.5\n",
    "brackets.csv": 'Lat/Long,pop\n"(48.1, 11.5)",5\n"(48.2, 11.7)",2.5\n',
    "reversed.csv": 'lon_lat,pop\n"11.5,48.1",5\n"11.7,48.2",2.5\n',
    "letters.csv": "at;pop\n48°6'N 11°30'E;5\n48,2 N, 11,7 E;2,5\n",
    "r.txt": '"lon" "lat" "pop"\n"Au" 11.5 48.1 5\n"Bad Ems" 11.7 48.2 2.5\n',
}


@pytest.mark.parametrize("name", SAME)
def test_a_form_gives_the_same_market(standoff, name):
    done = standoff.run("solve", standoff.file(name, SAME[name]), "--json")
    result = json.loads(done.stdout)
    assert (result["leader"]["lon"], result["leader"]["lat"]) == (11.5, 48.1)
    assert size(result) == (2, 7.5) and "warning" not in done.stderr


def test_esris_rings_and_a_download_cut_short(standoff):
    def square(x, side):
        return [[x, 0], [x, side], [x + side, side], [x + side, 0], [x, 0]]

    rings = [square(1000, 2)[::-1], square(1010, 2), square(1000, 4)]
    document = {"features": [{"attributes": {}, "geometry": {"rings": rings}}]}
    document["exceededTransferLimit"] = True
    done = standoff.run("solve", standoff.file("a.json", json.dumps(document)), "--json")
    centroid = json.loads(done.stdout)["leader"]
    assert (centroid["x"], centroid["y"]) == pytest.approx((1004.5, 2))
    assert "left features out" in done.stderr


def test_a_system_that_json_names(standoff):
    def named(**crs):
        return standoff.file("a.geojson", collection(feature(point(5e5, 5e6)), crs=crs))

    urn = named(type="name", properties={"name": "urn:ogc:def:crs:EPSG:6.3:32633"})
    assert standoff.json("solve", urn)["crs"] == "EPSG:32633"
    for kind, properties in (("link", {"href": "a.prj"}), ("name", {"name": "EPSG:99999"})):
        name = named(type=kind, properties=properties)
        assert "Name it with --crs" in standoff.refusal("solve", name)
        assert standoff.json("solve", name, "--crs", "EPSG:32633")["crs"] == "EPSG:32633"


def test_the_folders_and_links_of_a_map(standoff):
    folders = "".join(f"<Folder><name>f{i}</name>{mark}</Folder>" for i, mark in enumerate(MARKS))
    name = standoff.file("a.kml", f"<kml>{folders}</kml>")
    assert '"f0", "f1", "all". Choose with --layer' in standoff.refusal("solve", name)
    assert size(standoff.json("solve", name, "--layer", "f1")) == (1, 2.5)
    assert size(standoff.json("solve", name, "--layer", "all")) == (2, 7.5)
    link = "<kml><NetworkLink><Link><href>a.kml</href></Link></NetworkLink></kml>"
    assert "never followed" in standoff.refusal("solve", standoff.file("b.kml", link))


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.json", "[" * 65, "nested more than 64 deep"),
        ("a.kml", "<a>" * 65, "nested more than 64 deep"),
        ("a.kml", '<!DOCTYPE k [<!ENTITY e SYSTEM "a.csv">]><k>&e;</k>', "never expanded"),
        ("a.json", json.dumps([dict.fromkeys(map(str, range(20_001)), 1)]), "20,000 columns"),
        (
            "a.ods",
            ods(
                '<table-row number-rows-repeated="999999"><table-cell><p>'
                f"{'a' * 100_000}</p></table-cell></table-row>"
            ),
            "unpacks to over 200 times",
        ),
    ],
    ids=range(5),
)
def test_the_limits_hold_for_every_format(standoff, name, content, cause):
    assert cause in standoff.refusal("solve", standoff.file(name, content))


def test_text_in_a_geopackages_numeric_column(standoff):
    table = standoff.file("c.csv", MARKET)
    standoff.tool("ogr2ogr", "c.gpkg", table, "-oo", "AUTODETECT_TYPE=YES")
    with sqlite3.connect(standoff.folder / "c.gpkg") as database:
        database.executemany("UPDATE c SET pop = ? WHERE fid = ?", [("n/a", 1), (2.5, 2)])
    assert '"pop": "n/a" is not a finite number' in standoff.refusal("solve", "c.gpkg")
    assert size(standoff.json("solve", "c.gpkg", "--skip-invalid")) == (2, 1502.5)


def test_a_warning_of_gdals_is_passed_on(standoff):
    standoff.tool("ogr2ogr", "c.gpkg", standoff.file("c.csv", MARKET))
    with sqlite3.connect(standoff.folder / "c.gpkg") as database:
        database.execute("ALTER TABLE c ADD COLUMN opened DATE DEFAULT 'soon'")
    assert "GDAL warns" in standoff.run("solve", "c.gpkg", "-q").stderr


def test_a_shapefile_without_its_table(standoff):
    for ending in ("shp", "shx"):
        shutil.copy(FILES / f"comma.{ending}", standoff.folder)
    assert ".dbf file is missing" in standoff.run("solve", "comma.shp", "-q").stderr


def test_a_curved_layer_is_not_overlooked(standoff, triangle):
    shapes = {
        "round": ("CURVEPOLYGON", "CURVEPOLYGON (CIRCULARSTRING (0 0,2 0,0 0))"),
        "other": ("POLYGON", "POLYGON ((5 5,6 5,6 6,5 5))"),
    }
    for layer, (kind, shape) in shapes.items():
        table = standoff.file("z.csv", f'id,WKT\n1,"{shape}"\n')
        standoff.tool("ogr2ogr", "-append", "z.gpkg", table, "-nln", layer, "-nlt", kind)
    message = standoff.refusal("solve", triangle, "--within", "z.gpkg")
    assert '"round", "other". Choose with --within-layer' in message


def test_a_file_geodatabase(standoff):
    options = ["-oo", "X_POSSIBLE_NAMES=lon", "-oo", "Y_POSSIBLE_NAMES=lat", "-nlt", "POINT"]
    table = standoff.file("c.csv", MARKET)
    standoff.tool("ogr2ogr", "-f", "OpenFileGDB", "c.gdb", table, *options, "-a_srs", "EPSG:4326")
    shutil.make_archive(standoff.folder / "c", "zip", standoff.folder, "c.gdb")
    for name in ("c.gdb/", "c.zip"):
        assert size(standoff.json("solve", name)) == (3, 4500)


def test_parquet_is_read_or_named(standoff):
    path = FILES / "other-formats.parquet"
    if "Parquet" in standoff.tool("ogrinfo", "--formats"):
        assert standoff.json("solve", path)["total_weight"] == 450
    else:
        assert "it is Parquet" in standoff.refusal("solve", path)


@pytest.mark.parametrize(
    ("name", "misreading"),
    [
        ("excel17.xlsx", "took the digits that a workbook stores"),
        ("ratio-as-weight.csv", 'took column "pop_km2" for the weight'),
        ("comma.shp", "read only part of a text"),
    ],
)
def test_verify_says_what_the_first_release_misread(standoff, name, misreading):
    done = standoff.run("verify", FILES / name, FILES / f"{name}.misread.json", status=1)
    assert misreading in done.stdout
