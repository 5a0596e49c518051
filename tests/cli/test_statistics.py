"""The commands of statistics and voting: their numbers, their words and their files."""

import csv
import json
import random
import re
from xml.etree import ElementTree

import pytest

SHOP_WORDS = re.compile(r"customer|leader|follower|market|rival|\bsites?\b|won.by", re.I)
ASKED = [
    ["median"],
    ["median", "--contours", "--depth", "5", "--share", "1/4", "--bagplot"],
    ["depth"],
    ["depth", "--at", "40000,0.05"],
    ["yolk"],
    ["core"],
    ["core", "--quota", "2/3"],
]


@pytest.fixture
def loans(standoff):
    """Columns in very unlike units, with a wild last row."""
    draw = random.Random(1)
    rows = [f"{draw.gauss(40_000, 9000):.0f},{draw.gauss(0.05, 0.01):.4f}" for _ in range(80)]
    return standoff.file("loans.csv", "\n".join(["income,rate", *rows, "150000,0.15\n"]))


@pytest.fixture
def square(standoff):
    return standoff.file("square.csv", "x,y\n0,0\n2,0\n2,2\n0,2\n")


def rows_of(standoff, name):
    with open(standoff.folder / name, newline="") as file:
        return list(csv.DictReader(file))


def texts_of(standoff, name):
    return [text.strip() for text in ElementTree.parse(standoff.folder / name).getroot().itertext()]


@pytest.mark.parametrize("asked", ASKED, ids=" ".join)
def test_each_speaks_its_fields_words_and_is_verified(standoff, loans, asked):
    outputs = [part for kind in ("json", "svg", "html", "csv") for part in ("-o", f"r.{kind}")]
    done = standoff.run(asked[0], loans, *asked[1:], *outputs)
    verdict = standoff.run("verify", loans, "r.json")
    assert verdict.stdout.startswith("Accepted")
    files = [(standoff.folder / f"r.{kind}").read_text() for kind in ("svg", "html", "csv")]
    assert not SHOP_WORDS.findall(" ".join([done.stdout, done.stderr, verdict.stdout, *files]))
    assert {"income", "rate"} <= set(texts_of(standoff, "r.svg"))
    assert json.loads((standoff.folder / "r.json").read_text())["question"] == asked[0]


@pytest.mark.parametrize("command", ["median", "depth", "yolk", "core"])
@pytest.mark.parametrize("rows", ["5,5", "1,1\n2,2\n3,3\n4,4", "1e15,0\n1e15,1\n1e15,5"])
def test_a_sample_with_no_area_is_drawn(standoff, command, rows):
    file = standoff.file("flat.csv", f"x,y\n{rows}\n")
    extra = ["--bagplot", "--contours"] if command == "median" else []
    standoff.run(command, file, *extra, "-o", "r.svg", "-o", "r.json")
    assert not re.search("nan|inf", (standoff.folder / "r.svg").read_text())
    assert standoff.json("verify", file, "r.json")["accepted"]


def test_a_map_is_drawn_and_verified(standoff, demo):
    for command in ("median", "depth", "yolk", "core"):
        standoff.run(command, demo, "-o", "r.json", "-o", "r.svg", "-o", "r.gpkg")
        assert standoff.json("verify", demo, "r.json")["accepted"]


def test_contours_are_labelled_as_they_were_asked_for(standoff, loans):
    result = standoff.json("median", loans, "--depth", "7", "--share", "25%", "-o", "r.svg")
    assert [contour["weight"] for contour in result["contours"]] == [7, 21]
    assert {"7", "25%"} <= set(texts_of(standoff, "r.svg"))
    assert "the greatest is" in standoff.refusal("median", loans, "--depth", "60")
    assert '--depth "deep"' in standoff.refusal("median", loans, "--depth", "deep")


def test_a_table_marks_the_outliers(standoff, loans):
    result = standoff.json("median", loans, "--bagplot", "-o", "r.csv")
    points = [row for row in rows_of(standoff, "r.csv") if row["role"] == "point"]
    marked = [k for k, row in enumerate(points) if row["outlier"] == "1"]
    assert marked == result["bagplot"]["outliers"] and marked[-1] == 80
    assert standoff.json("median", loans, "--fence", "50")["bagplot"]["outliers"] == []


def test_depths_of_the_sample_and_of_other_points(standoff, square):
    standoff.run("depth", square, "-o", "r.csv")
    assert [row["depth"] for row in rows_of(standoff, "r.csv")] == ["1"] * 4
    assert standoff.json("depth", square, "--at", "1,1", "--at", "3,3")["depths"] == [2, 0]


def test_queries_are_read_by_the_samples_column_names(standoff):
    sample = standoff.file("sample.csv", "id,a,b\n1,0,0\n2,9,0\n3,9,1\n4,0,1\n")
    queries = standoff.file("queries.csv", "b,a\n0.5,4.5\n")
    asked = ["--x", "a", "--y", "b", "--queries", queries]
    assert standoff.json("depth", sample, *asked, "-o", "r.json")["depths"] == [2]
    assert standoff.json("verify", sample, "r.json", "--queries", queries)["accepted"]
    assert not standoff.json("verify", sample, "r.json", "--queries", sample, status=1)["accepted"]


def test_the_yolk_of_a_triangle_and_its_lines(standoff, triangle):
    result = standoff.json("yolk", triangle, "-o", "r.svg")
    assert (result["centre"], result["radius"]) == ({"x": 1, "y": 1}, 1)
    assert len(result["limiting_lines"]) == len(result["tangents"]) == 3
    assert {"Yolk", "Limiting median lines"} <= set(texts_of(standoff, "r.svg"))


def test_the_core_of_a_triangle(standoff, triangle):
    assert standoff.run("core", triangle).stdout.startswith("The core is empty")
    assert standoff.json("core", triangle, "--quota", "2/3")["empty"]
    for unanimity in ("3", "1", "67%"):
        assert standoff.json("core", triangle, "--quota", unanimity)["regions"][0]["area"] == 6
    assert "at most the 3" in standoff.refusal("core", triangle, "--quota", "4")
    assert '--quota "4/3"' in standoff.refusal("core", triangle, "--quota", "4/3")


def test_every_command_takes_a_share_as_a_fraction(standoff, triangle):
    assert standoff.json("protect", triangle, "--share", "2/3")["min_distance"] == 2
    assert standoff.json("region", triangle, "--share", "1/3")["regions"][0]["weight"] == 1
    for wrong in ("1/0", "0/3", "-1/-3", "1/2/3", "/", "1/3%"):
        assert "2/3" in standoff.refusal("region", triangle, f"--share={wrong}")


@pytest.mark.parametrize(
    ("asked", "change"),
    [
        (["median"], {"depth": 1}),
        (["median"], {"median": {"x": 0, "y": 0}}),
        (["depth"], {"depths": [1, 1, 1, 2]}),
        (["yolk"], {"radius": 0.5}),
        (["yolk"], {"limiting_lines": None}),
        (["core"], {"empty": True}),
        (["core"], {"empty": True, "regions": []}),
        (["core"], {"quota": {"votes": 4}}),
    ],
)
def test_a_wrong_result_is_rejected(standoff, square, asked, change):
    wrong = json.dumps(standoff.json(*asked, square) | change)
    assert not standoff.json("verify", square, "-", input=wrong, status=1)["accepted"]


def test_users_text_stays_text(standoff):
    file = standoff.file("names.csv", "name,<b>a,c&d\n<script>,0,0\nB,4,0\nC,0,3\n")
    standoff.run("yolk", file, "-o", "r.svg", "-o", "r.html")
    assert {"<b>a", "c&d", "<script>"} <= set(texts_of(standoff, "r.svg"))
    assert not re.search("<script>|<b>", (standoff.folder / "r.html").read_text())
