"""Tables as people save them: each gives the clean file's result, or a message."""

import gzip
import random

import pytest

CLEAN = "name,x,y,weight\nÁvila,1.5,2,1200\nb,4.25,0,3\nc,0,3.5,2500.5\nd,-5,6,1700\n"
ROWS = CLEAN.splitlines()
BARE = "\n".join(row.partition(",")[2] for row in ROWS) + "\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


def each_row(change):
    return "".join(change(row) + "\n" for row in ROWS)


VARIANTS = {
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "aligned with spaces": each_row(lambda row: "".join(f"{c:>8}" for c in row.split(","))),
    "spaces after commas": CLEAN.replace(",", ", "),
    "decimal commas": EUROPEAN,
    "decimal commas in quotes": '"' + EUROPEAN.replace(";", '","').replace("\n", '"\n"')[:-1],
    "thousands commas": CLEAN.replace("1200", '"1,200"').replace("2500.5", '"2,500.5"'),
    "thousands points": EUROPEAN.replace("1200", "1.200").replace("2500", "2.500"),
    "thousands spaces": EUROPEAN.replace("1200", "1\u00a0200").replace("2500", "2 500"),
    "byte-order mark": BARE.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "quotes and line breaks": CLEAN.replace("b,", '"b, ""2""\n1,1,1",').replace("c,", '5" c,'),
    "title": "Customers, 2024\nExported,2024\n\n" + CLEAN,
    "separator line": "sep=;\n" + EUROPEAN,
    "units row": CLEAN.replace("weight\n", "weight\n,(m),(m),people\n"),
    "dashes under the header": CLEAN.replace("weight\n", "weight\n----,-,-,kg\n"),
    "all in quotes": each_row(lambda row: '"' + row.replace(",", '", "') + '"'),
    "blank rows": CLEAN.replace("\nc", "\n\n  \n,,,\nc") + ",,,\n\n",
    "comments": "# made by hand\n" + CLEAN + "Source: a survey\n",
    "comments among the rows": BARE.replace("\n0,", "\n# checked, twice\n0,"),
    "no header": BARE.partition("\n")[2],
    "no header, with names": CLEAN.partition("\n")[2],
    "no header, decimal commas": EUROPEAN.partition("\n")[2],
    "other order and case": each_row(lambda row: ",".join(row.upper().split(",")[::-1])),
    "other names": CLEAN.replace("x,y,weight", "Easting (m),Northing (m),Pop. 2020"),
    "closing separators": each_row(lambda row: row + ","),
    "signs and exponents": CLEAN.replace("1.5", "+015E-1").replace("-5", "\u22125"),
    "gzip": gzip.compress(CLEAN.encode()),
    "WKT": 'w,place\n1200,POINT Z (1.5 2 9)\n3,point(4.25 0)\n2500.5,"MULTIPOINT (0 3, 0 4)"\n'
    '1700,"POLYGON ((-6 5, -4 5, -4 7, -6 7, -6 5))"\n',
}


def answer(standoff, content, *flags):
    result = standoff.json("respond", standoff.file("c.csv", content), "--leader", "1,1", *flags)
    return {key: result[key] for key in ("customers", "total_weight", "follower", "best_angles")}


clean_answer = {}


@pytest.mark.parametrize("name", VARIANTS)
def test_a_variant_gives_the_clean_result(standoff, name):
    if not clean_answer:
        clean_answer.update(answer(standoff, CLEAN))
    assert clean_answer["total_weight"] == 5403.5
    assert answer(standoff, VARIANTS[name]) == clean_answer


def test_standard_input(standoff):
    assert standoff.json("solve", "-", input=CLEAN)["total_weight"] == 5403.5


@pytest.mark.parametrize("row", ["Total,,,5403.5", ",,,5403.5", "Sum,0.75,11.5,5403.5"])
@pytest.mark.parametrize(
    "after", ["\n\n", "\nSource: a survey\n", "\r\n" + "# a note\n" * 200_000], ids=len
)
@pytest.mark.parametrize("flags", [[], ["-o", "a.csv"]])
def test_a_closing_total_is_left_out_with_a_warning(standoff, row, after, flags):
    done = standoff.run("solve", "-", "--quiet", *flags, input=CLEAN + row + after)
    assert "4 customers, total weight 5,403.5" in done.stdout
    assert "line 6 is a total, and is left out" in done.stderr


@pytest.mark.parametrize("row", ["Total,3,3,10", "e,0.75,11.5,5403.5"])
def test_a_doubtful_total_is_counted_with_a_warning(standoff, row):
    done = standoff.run("solve", "-", input=CLEAN + row)
    assert "5 customers" in done.stdout
    assert "line 6 is counted, but may be a total" in done.stderr


def test_a_shop_named_total_with_no_weight_is_an_invalid_row(standoff):
    table = CLEAN + "Total Express,5,5,\n"
    assert 'line 6, column "weight"' in standoff.refusal("solve", "-", input=table)
    assert standoff.json("solve", "-", "--skip-invalid", input=table)["skipped"] == 1


@pytest.mark.parametrize("flags", [[], ["-o", "a.csv"]])
def test_a_row_that_is_commented_out_is_left_out_unless_quoted(standoff, flags):
    done = standoff.run("solve", "-", "-q", *flags, input=CLEAN.replace("b,", "# b,"))
    assert "3 customers" in done.stdout and 'line 3 starts with "# "' in done.stderr
    for name in ('"# b",', "#2,"):
        assert (
            standoff.json("solve", "-", *flags, input=CLEAN.replace("b,", name))["customers"] == 4
        )


@pytest.mark.parametrize(
    ("weight", "rows"),
    [("1.00000000000000000001", 1), ("1.0000000000000001", 999), ("1.0000000000000001", 30_000)],
)
def test_the_result_says_that_weights_were_rounded(standoff, weight, rows):
    table = standoff.file("c.csv", "g,x,y,w\na,0,0,1\n" + f"b,1,1,{weight}\n" * rows)
    done = standoff.run("solve", table, "--json")
    assert "rounded to doubles" in done.stderr and '"weights_rounded": true' in done.stdout
    standoff.run("verify", table, "-", input=done.stdout)
    assert "weights rounded to about 16 digits" in standoff.run("solve", table).stdout
    groups = standoff.json("solve", table, "--by", "g")
    assert ["weights_rounded" in group for group in groups] == [False, True]


def test_no_weight_column_names_the_numeric_ones(standoff):
    done = standoff.run("solve", "-", input=CLEAN.replace("weight", "sales"))
    assert "total weight 4" in done.stdout
    assert 'each customer weighs 1. --weight can name one of "sales"' in done.stderr


@pytest.mark.parametrize(
    ("table", "cause", "flags", "total"),
    [
        ("x;y;w\n0;0;1.234\n1;1;2\n", "--decimal", ["--decimal", "comma"], 1236),
        ("x\ty\tw\n0\t0\t1,234\n1\t1\t2\n", "--decimal", ["--decimal", "comma"], 3.234),
        ("x,y,pop,demand\n0,0,1,2\n", '"pop", "demand"', ["--weight", "DEMAND"], 2),
        ("x,y,lon,lat\n0,0,1,2\n", "--x and --y", ["--x", "x", "--y", "y"], 1),
        ("a,b\n0,0\n", '"a", "b"', ["--x", "b", "--y", "1"], 1),
        ("7,0,0,5\n8,1,1,6\n", "no header", ["--x", "2", "--y", "3", "--weight", "4"], 11),
        ("x,y,w\n0,0,0\n", "total weight is zero", ["--weight", "none"], 1),
    ],
)
def test_what_is_ambiguous_is_refused_until_a_flag_settles_it(standoff, table, cause, flags, total):
    assert cause in standoff.refusal("solve", "-", input=table)
    assert standoff.json("solve", "-", *flags, input=table)["total_weight"] == total


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("nan,1,1", 'line 3, column "x": "nan" is not a finite number'),
        ("1,inf,1", 'line 3, column "y": "inf" is not a finite number'),
        ("1,1e200,1", 'line 3, column "y": "1e200" is beyond the limit'),
        ("1,,1", 'line 3, column "y": the value is missing'),
        ("1,1", 'line 3, column "weight": the value is missing'),
        ("1,1,-2", 'line 3, column "weight": "-2" is a negative weight'),
        ("1,1,2,5", "line 3: 4 values for 3 columns"),
    ],
)
@pytest.mark.parametrize("after", ["", "2,2,1\n"])
def test_an_invalid_row_stops_or_is_counted(standoff, row, cause, after):
    table = f"x,y,weight\n0,0,1\n{row}\n{after}"
    message = standoff.refusal("solve", "-", input=table)
    assert cause in message and "--skip-invalid" in message
    result = standoff.json("solve", "-", "--skip-invalid", input=table)
    assert (result["customers"], result["skipped"]) == (2 if after else 1, 1)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no rows"),
        ("x,y\n", "no rows"),
        ("x;y\n1,5;1\n404,;2\n3;3\n", 'line 3, column "x": "404,"'),
        ("oops,1,1\n2,2,1\n3,1,1\n", "line 1"),
        ('x,y,name\n0,0,"a\n1,1,b\n', "line 2: a quote is never closed"),
        ('x,y,name\n0,0,"Joe\n1,1,b\n2,2,"c"\n3,3,d\n', "line 2: a quote is never closed"),
        ('x,y,"name\n0,0,a\n1,1,"b"\n2,2,c\n', "line 1: a quote is never closed"),
        (gzip.compress(CLEAN.encode())[:-12], "cut short"),
        ('{"type": "FeatureCollection"}', "not a text table"),
    ],
)
def test_an_unusable_table(standoff, content, cause):
    assert cause in standoff.refusal("solve", standoff.file("c.csv", content))


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_rows_and_line_numbers_survive_the_cut_into_blocks(standoff, line_end):
    rng = random.Random(1)
    names = ["a", 'b"', '"c,\nd"', '"""\n"', "e" * 60]
    rows = [f"{rng.choice(names)},{rng.random()},{i},{i % 7}\n" for i in range(50_000)]
    table = "name,x,y,weight\n" + "".join(rows)
    result = answer(standoff, table.replace("\n", line_end))
    assert (result["customers"], result["total_weight"]) == (50_000, 149_997)
    faulty = standoff.file("c.csv", (table + "z,?,0,1\nz,0,0,1\n").replace("\n", line_end))
    line = table.count("\n") + 1
    assert f"line {line}," in standoff.refusal("solve", faulty)


@pytest.mark.parametrize(
    ("table", "flag", "total"),
    [
        ("x,y,w\n0.5,0,12.500\n1.5,1,980\n", "comma", 13_480),
        ("x\ty\tw\n0\t0\t12.345\n1\t1\t980\n", "comma", 13_325),
        ("lon;lat;pop\n11.5;48.1;12.345\n11.6;48.2;2.591\n", "comma", 14_936),
        ("x;y;w\n0,5;0;12,500\n1,5;1;980\n", "point", 13_480),
    ],
)
def test_thousands_do_not_pass_for_decimals(standoff, table, flag, total):
    assert f"--decimal {flag} for 12" in standoff.refusal("solve", "-", input=table)
    assert standoff.json("solve", "-", "--decimal", flag, input=table)["total_weight"] == total


def test_decimals_of_three_places_are_read(standoff):
    done = standoff.run("solve", "-", input="x,y,w\n0,0,2.125\n1,1,1\n")
    assert " 3.125" in done.stdout and "warning" not in done.stderr
    done = standoff.run("solve", "-", input="x,y,pop\n0,0,2.125\n1,1,1.500\n")
    assert " 3.625" in done.stdout and "use --decimal comma" in done.stderr


@pytest.mark.parametrize(
    "name",
    [
        "POP10_SQMI",
        "Population (%)",
        "pop_moe",
        "pop/ha",
        "Einwohner je km²",
        "households_medIncome",
        "pop_fips",
    ],
)
def test_what_cannot_be_added_up_is_no_weight(standoff, name):
    assert standoff.json("solve", "-", input=f"x,y,{name}\n0,0,7\n")["total_weight"] == 1
    table = f"x,y,{name},pop_1km\n0,0,7,3\n"
    assert standoff.json("solve", "-", input=table)["total_weight"] == 3


def test_the_numbers_that_pandas_gives_rows_and_columns(standoff):
    assert "may only number the columns" in standoff.run("solve", "-", input="0,1\n5,6\n").stderr
    result = standoff.json("solve", "-", input=",0,1,2\n0,5,6,9\n1,7,8,1\n")
    assert (result["leader"]["x"], result["leader"]["y"], result["total_weight"]) == (5, 6, 10)


def test_a_header_that_lacks_its_last_name_is_not_shifted(standoff):
    assert "3 values for 2 columns" in standoff.refusal("solve", "-", input="x,y\n1,2,5\n4,4,6\n")


@pytest.mark.parametrize(
    ("code", "x", "y"),
    [
        ("1kmN2689E4337", 4_337_500, 2_689_500),
        ("10kmE433N268", 4_335_000, 2_685_000),
        ("250mN268925E433725", 4_337_375, 2_689_375),
        ("FR_CRS3035RES200mN2029800E4252400", 4_252_500, 2_029_900),
    ],
)
def test_a_grids_code_stands_for_its_cells_centre(standoff, code, x, y):
    result = standoff.json("solve", "-", input=f"id,coarse,pop\n{code},100kmN26E43,5\n")
    assert (result["leader"]["x"], result["leader"]["y"], result["crs"]) == (x, y, "EPSG:3035")


def test_a_code_that_is_not_read_is_named(standoff):
    assert "H3 codes" in standoff.refusal("solve", "-", input="id,pop\n89a901291abffff,5\n")


def test_a_pair_whose_order_nothing_shows(standoff):
    table = 'at,pop\n"48.85, 2.35",5\n'
    assert 'use --x "at"; if not, --y "at"' in standoff.run("solve", "-", input=table).stderr
    for flag, lon in (("--x", 48.85), ("--y", 2.35)):
        done = standoff.run("solve", "-", flag, "at", input=table)
        assert f"lon {lon}," in done.stdout and "warning" not in done.stderr


def test_shapes_in_two_systems(standoff):
    table = "geom\nSRID=4326;POINT(1 2)\nSRID=3857;POINT(1 2)\n"
    assert "line 3" in standoff.refusal("solve", "-", input=table)


def test_advice_is_given_only_where_it_helps(standoff):
    stray = "lon,lat\n" + "11,48\n" * 9 + "500000,5000000\n"
    message = standoff.refusal("solve", "-", input=stray)
    assert "--skip-invalid" in message and "--crs" not in message
    message = standoff.refusal("solve", "-", input="lon,lat\n" + "500000,5000000\n" * 3)
    assert "--crs" in message and "--skip-invalid" not in message
    pairs = "x,y,lon,lat\n5,6,11,48\n"
    assert standoff.json("solve", "-", "--x", "x", input=pairs)["leader"]["y"] == 6
