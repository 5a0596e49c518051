"""region, solve --within, --along, --among and --by, rank, protect and curve."""

import csv
import json
import math
import xml.etree.ElementTree as ET

import pytest

SQUARE = "x,y\n0,0\n1,0\n1,1\n0,1\n"
# At R = 2 only the incentre (1, 1) of the triangle keeps two of its three corners.
RING = "POLYGON ((-9 -9, 9 -9, 9 9, -9 9, -9 -9), (0.5 0.5, 2 0.5, 2 2, 0.5 2, 0.5 0.5))"
PLOTS = "name,lon,lat,weight\nCoast,18.6,54.3,a\nŁódź,19.46,51.76,b\n=Hills,20,49.6,c\n"
ROADS = 'name,wkt\nFar,"LINESTRING (15 54, 16 54)"\nA1,"LINESTRING (18.7 54, 19 52, 18.6 50)"\n'
ZONE = 'wkt\n"POLYGON ((20 51, 22 51, 21 52, 22 53, 20 53, 20 51))"\n'


def wkt_file(standoff, *shapes):
    return standoff.file("shapes.csv", "wkt\n" + "".join(f'"{shape}"\n' for shape in shapes))


def verified(standoff, command, customers, *options):
    result = standoff.json(command, customers, *options, "-o", "result.json")
    assert standoff.json("verify", customers, "result.json")["accepted"]
    return result


def rejection(standoff, customers, result, *options):
    forged = standoff.file("forged.json", json.dumps(result))
    return standoff.json("verify", customers, forged, *options, status=1)["reason"]


def kept(standoff, customers, site, distance):
    at = f"{site['x']!r},{site['y']!r}"
    reply = standoff.json(
        "respond", customers, f"--leader={at}", "--leader-crs", "plane", "-R", distance
    )
    return reply["leader"]["weight"]


def test_a_region_is_an_area_a_point_or_a_segment(standoff, triangle):
    (whole,) = verified(standoff, "region", triangle)["regions"]
    assert (whole["shape"], whole["area"], whole["weight"]) == ("area", 6, 1)
    assert (whole["centre"]["x"], whole["centre"]["y"]) == pytest.approx((4 / 3, 1))

    (point,) = verified(standoff, "region", triangle, "-R", 2)["regions"]
    assert (point["shape"], point["centre"], point["weight"]) == ("point", {"x": 1, "y": 1}, 2)

    pair = standoff.file("pair.csv", "x,y\n0,0\n3,4\n")
    assert verified(standoff, "region", pair)["regions"][0]["shape"] == "segment"
    assert "a segment of length 5" in standoff.run("region", pair).stdout


def test_regions_come_in_the_order_of_their_shares(standoff, triangle):
    result = verified(standoff, "region", triangle, "-R", 2, "--share", "50%", "--share", 0.3)
    best, wide = result["regions"]
    assert (best["weight"], wide["weight"]) == (2, 1)
    # The triangle grown by R / 2.
    assert wide["area"] == pytest.approx(6 + 12 + math.pi)
    assert {edge["radius"] for edge in wide["boundary"] if edge["type"] == "arc"} == {1}

    wide["area"] += 1
    assert "area" in rejection(standoff, triangle, result)


def test_a_share_out_of_reach_names_the_best(standoff, triangle):
    assert "the best is 0.333" in standoff.refusal("region", triangle, "--share", 0.5)


@pytest.mark.parametrize("share", ["45", "0", "101%", "nan", "half"])
def test_a_share_is_a_fraction_or_a_percentage(standoff, triangle, share):
    for command in ("region", "protect"):
        assert "0.45 or 45%" in standoff.refusal(command, triangle, "--share", share)


def test_a_zone_keeps_the_leader_out_of_its_hole(standoff, triangle):
    result = verified(standoff, "solve", triangle, "-R", 2, "--within", wkt_file(standoff, RING))
    assert (result["leader"]["weight"], result["free_leader"]["weight"]) == (1, 2)
    assert (result["weight_given_up"], result["share_given_up"]) == (1, 1 / 3)

    result["allowed"]["shapes"] = [RING.split(", (")[0] + ")"]
    assert "does not rule out" in rejection(standoff, triangle, result)
    assert "not for the zones" in rejection(standoff, triangle, result, "--within", "shapes.csv")


def test_a_line_is_named_by_its_row_and_part(standoff, triangle):
    roads = wkt_file(
        standoff,
        "MULTILINESTRING ((7 7, 8 8), (5 0, 6 0))",
        "MULTILINESTRING ((9 9, 9 8), (-1 0, 5 3))",
    )
    result = verified(standoff, "solve", triangle, "-R", 2, "--along", roads)
    assert (result["leader"]["x"], result["leader"]["y"], result["weight_given_up"]) == (1, 1, 0)
    assert (result["allowed"]["index"], result["allowed"]["part"]) == (1, 1)
    checked = standoff.run("verify", triangle, "result.json", "--along", roads).stdout
    assert "The lines are those of the file." in checked


def test_unusable_places_are_refused(standoff, triangle):
    lines = wkt_file(standoff, "LINESTRING (0 0, 1 1)")
    assert "polygons" in standoff.refusal("solve", triangle, "--within", lines)
    assert "lines" in standoff.refusal("solve", triangle, "--along", triangle)
    empty = standoff.file("empty.csv", "x,y\n")
    assert "empty.csv" in standoff.refusal("solve", triangle, "--among", empty)
    assert "empty.csv" in standoff.refusal("rank", triangle, "--sites", empty)
    assert "--sites" in standoff.refusal("rank", triangle)
    both = ("--along", lines, "--among", triangle)
    assert "cannot be combined" in standoff.refusal("solve", triangle, *both)
    assert "--method" in standoff.refusal("solve", triangle, "--along", lines, "--method", "lp")


def test_rank_agrees_with_respond_and_among(standoff, demo):
    plots = standoff.file("plots.csv", PLOTS)
    result = verified(standoff, "rank", demo, "--sites", plots, "-R", "20km")
    sites = result["sites"]
    assert (sites[0]["name"], sites[0]["input_weight"], sites[0]["index"]) == ("Łódź", "b", 1)
    assert [site["rank"] for site in sites] == [1, 2, 3]
    for site in sites:
        assert site["weight"] == kept(standoff, demo, site, "20km")
        assert site["weight"] + site["follower"]["weight"] == result["total_weight"]
    best = standoff.json("solve", demo, "--among", plots, "-R", "20km")
    assert best["leader"]["weight"] == sites[0]["weight"]
    assert best["allowed"]["columns"]["name"] == "Łódź"

    assert standoff.json("verify", demo, "result.json", "--sites", plots)["accepted"]
    assert "not for the sites" in rejection(standoff, demo, result, "--sites", demo)
    sites[2]["lat"] += 0.001
    assert "somewhere else" in rejection(standoff, demo, result)


def test_protect_tells_at_least_half_from_more_than_half(standoff):
    square = standoff.file("square.csv", SQUARE)
    half = verified(standoff, "protect", square, "--share", 0.5)
    assert (half["min_distance"], half["too_short"]) == (0, None)
    most = verified(standoff, "protect", square, "--majority")
    assert (most["min_distance"], most["yolk_radius"], most["leader"]["weight"]) == (1, 0.5, 3)
    most["goal"] = {"share": 0.5}
    del most["yolk_radius"]
    assert "0.99999999" in rejection(standoff, square, most)
    assert "one goal" in standoff.refusal("protect", square)
    assert "one goal" in standoff.refusal("protect", square, "--majority", "--share", 0.5)


def test_the_distance_in_the_summary_of_protect_suffices(standoff, demo):
    first_line = standoff.run("protect", demo, "--share", "60%").stdout.splitlines()[0]
    distance = first_line.split(" of ")[1].split(" secures")[0]
    assert standoff.json("solve", demo, "-R", distance)["leader"]["share"] >= 0.6


def test_a_curve_gives_every_step_or_samples(standoff, triangle):
    result = verified(standoff, "curve", triangle)
    steps = [(point["min_distance"], point["weight"]) for point in result["points"]]
    assert (result["every_step"], steps) == (True, [(0, 1), (2, 2), (5, 3)])
    result["points"][1]["weight"] = 3
    assert "not its leader's" in rejection(standoff, triangle, result)

    result = verified(standoff, "curve", triangle, "--up-to", 3, "--samples", 3)
    steps = [(point["min_distance"], point["weight"]) for point in result["points"]]
    assert (result["every_step"], steps) == (False, [(0, 1), (1.5, 1), (3, 2)])
    summary = standoff.run("curve", triangle, "--samples", 70).stdout.splitlines()
    assert (summary[-2].split(), "50 of 70" in summary[-1]) == (["5", "3", "100%"], True)
    assert "--samples" in standoff.refusal("curve", triangle, "--samples", 1)


def test_one_customer_needs_no_protection(standoff):
    one = standoff.file("one.csv", "x,y\n2,3\n")
    assert verified(standoff, "protect", one, "--share", 1)["min_distance"] == 0
    assert [point["share"] for point in verified(standoff, "curve", one)["points"]] == [1]
    assert "100% at every distance." in standoff.run("curve", one, "--samples", 5).stdout


GROUPS = (
    "land,lon,lat,weight\n"
    "Fiji,179.9,-17,1\nNorway,10,60,2\nFiji,-179.9,-17,1\nEmpty,0,0,0\nNorway,10.1,60,1\n"
    ",5,5,7\nFiji,179.95,-16.9,1\nWide,0,0,1\nWide,170,0,1\n"
)


def test_one_bad_group_does_not_lose_the_others(standoff):
    table = standoff.file("groups.csv", GROUPS)
    outputs = ("-o", "a.json", "-o", "a.csv", "-o", "a.geojson", "-o", "a.gpkg")
    done = standoff.run("solve", table, "--by", "land", "-R", "1km", *outputs, status=2)
    assert done.stdout.startswith("Solved 3 of 5 markets")
    assert 'group "Empty" is not solved' in done.stderr
    results = json.loads((standoff.folder / "a.json").read_text())
    assert [item["group"] for item in results] == ["Fiji", "Norway", "Empty", "", "Wide"]
    fiji, norway, empty, blank, wide = results
    assert [item["leader"]["weight"] for item in (fiji, norway, blank)] == [1, 2, 7]
    assert fiji["crs"] != norway["crs"]
    assert "zero" in empty["error"]
    assert "too wide" in wide["error"]
    with (standoff.folder / "a.csv").open() as file:
        leaders = [row["group"] for row in csv.DictReader(file) if row["role"] == "leader"]
    assert leaders == ["Fiji", "Norway", "(blank)"]
    assert "Feature Count: 3" in standoff.tool("ogrinfo", "-so", "a.gpkg", "leader")

    assert standoff.json("verify", table, "a.json")["accepted"]
    assert "missing" in rejection(standoff, table, results[1:])
    assert "twice" in rejection(standoff, table, [*results, fiji])
    norway["leader"]["weight"] = 3
    assert "Norway" in rejection(standoff, table, results)


def test_each_group_must_answer_the_lists_question(standoff):
    table = standoff.file("t.csv", "g,x,y\na,0,0\na,4,0\nb,1,1\n")
    free = verified(standoff, "solve", table, "--by", "g")
    reply = standoff.json("respond", "-", "--leader", "9,9", input="x,y\n1,1\n")
    assert "proof" in rejection(standoff, table, [free[0], {"group": "b", "by": "g", **reply}])
    zone = wkt_file(standoff, RING)
    within = verified(standoff, "solve", table, "--by", "g", "--within", zone)
    assert "taken from the result" in standoff.run("verify", table, "result.json").stdout
    for mixed in ([within[0], free[1]], [free[0], within[1]]):
        assert "differ" in rejection(standoff, table, mixed, "--within", zone)


def test_groups_have_stats(standoff):
    table = standoff.file("t.csv", "g,x,y\na,0,0\nb,1,1\n")
    for arguments in (("solve", table, "--by", "g", "-o", "r.json"), ("verify", table, "r.json")):
        assert standoff.run(*arguments, "--stats").stdout.count("solve_seconds") == 1


def test_groups_are_solved_as_they_are_alone(standoff):
    rows = [(k % 70, k * k % 31, k * 7 % 23) for k in range(700)]
    table = standoff.file("t.csv", "g,x,y\n" + "".join(f"{g},{x},{y}\n" for g, x, y in rows))
    results = verified(standoff, "solve", table, "--by", "g", "-R", 2)
    assert results == standoff.json("solve", table, "--by", "g", "-R", 2, "--threads", 1)
    last = "x,y\n" + "".join(f"{x},{y}\n" for g, x, y in rows if g == 69)
    assert results[69] == {"group": "69", "by": "g"} | standoff.json(
        "solve", "-", "-R", 2, input=last
    )
    road = wkt_file(standoff, "LINESTRING (0 0, 30 2)")
    along = verified(standoff, "solve", table, "--by", "g", "-R", 2, "--along", road)
    assert [item["free_leader"]["weight"] for item in along] == [
        item["leader"]["weight"] for item in results
    ]
    assert "is no column" in standoff.refusal("solve", table, "--by", "h")
    assert "unknown" in standoff.refusal("solve", table, "--by", "g", "--method", "best")


@pytest.mark.parametrize(
    ("arguments", "role", "count"),
    [
        (("region", "-R", "20km", "--share", "40%", "--share", "44%"), "region", 2),
        (("solve", "-R", "20km", "--within", "zone.csv"), "zone", 1),
        (("solve", "-R", "20km", "--along", "roads.csv"), "road", 2),
        (("solve", "--among", "plots.csv"), "candidate", 3),
        (("rank", "--sites", "plots.csv"), "candidate", 3),
        (("protect", "--majority"), "exclusion_circle", 1),
        (("curve", "--samples", 4), "curve_point", 4),
    ],
)
def test_every_answer_is_written_in_every_format(standoff, demo, arguments, role, count):
    for name, text in (("zone.csv", ZONE), ("roads.csv", ROADS), ("plots.csv", PLOTS)):
        standoff.file(name, text)
    kinds = ("csv", "geojson", "gpkg", "svg", "html")
    outputs = [part for kind in kinds for part in ("-o", f"a.{kind}")]
    verified(standoff, arguments[0], demo, *arguments[1:], *outputs)
    assert ET.parse(standoff.folder / "a.svg").getroot().tag.endswith("svg")
    assert "</html>" in (standoff.folder / "a.html").read_text()
    features = json.loads((standoff.folder / "a.geojson").read_text())["features"]
    assert [feature["properties"]["role"] for feature in features].count(role) == count
    with (standoff.folder / "a.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["role"] == role]
    assert len(rows) == count
    assert not any(row["name"].startswith("=") for row in rows)
    assert f"Feature Count: {count}\n" in standoff.tool("ogrinfo", "-so", "a.gpkg", role)


@pytest.mark.parametrize(
    ("customers", "option", "places", "distance"),
    [
        ("blockgroups_cook_county.csv", "--within", "formats/boundaries_chicago.geojson", "1km"),
        ("blockgroups_cook_county.csv", "--along", "formats/Bikeroutes.geojson", "1km"),
        ("soho_cholera_deaths.csv", "--along", "formats/Soho_Network.shp", "50"),
        ("tracts_san_francisco.csv", "--among", "markets/outlets_san_francisco_sites.csv", "500m"),
    ],
)
def test_real_places(standoff, data, customers, option, places, distance):
    customers = data / "markets" / customers
    result = verified(standoff, "solve", customers, option, data / places, "-R", distance)
    free = standoff.json("solve", customers, "-R", distance)["leader"]["weight"]
    assert kept(standoff, customers, result["leader"], distance) == free - result["weight_given_up"]


def test_the_yolk_of_the_senate(standoff, data):
    senate = data / "markets" / "senate_114_ideal_points.csv"
    result = verified(standoff, "protect", senate, "--majority")
    distances = (result["too_short"]["min_distance"], result["min_distance"])
    short, enough = (standoff.json("solve", senate, "-R", d)["leader"]["weight"] for d in distances)
    assert short <= 50 < enough
