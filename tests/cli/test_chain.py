"""respond --outlets, and verify on its results."""

import csv
import json
import math

import pytest


@pytest.fixture
def respond(standoff):
    """The arguments for three customers between two outlets, and one beyond them."""
    customers = standoff.file("c.csv", "x,y,weight\n1.5,0,1\n2.5,0,3\n2,1,0.5\n9,0,2\n")
    outlets = standoff.file("o.csv", "name,x,y\nWest,0,0\n=East,4,0\n")
    return ("respond", customers, "--outlets", outlets)


def zone(standoff, wkt):
    return standoff.file("zone.csv", f'wkt\n"POLYGON (({wkt}))"\n')


def test_the_reply_names_its_takings_and_its_nearest_outlet(standoff, respond):
    result = standoff.json(*respond, "-R", 1)
    site = result["follower"]
    assert (result["outlets"], result["method"], result["min_distance"]) == (2, "cells", 1)
    assert (site["weight"], site["share"], site["rounded"]) == (4.5, 4.5 / 6.5, False)
    losses = [(loss["index"], loss["columns"]["name"], loss["weight"]) for loss in site["losses"]]
    assert losses == [(1, "=East", 3), (0, "West", 1.5)]
    distances = [math.dist((site["x"], site["y"]), outlet) for outlet in ((0, 0), (4, 0))]
    assert site["nearest_outlet"]["distance"] == pytest.approx(min(distances))
    assert min(distances) >= 1
    assert standoff.json(*respond, "-R", 1, "--method", "sweep")["follower"]["weight"] == 4.5


def test_the_summary_names_the_outlets_that_lose(standoff, respond):
    text = standoff.run(*respond, "-R", 1).stdout
    assert text.startswith("The rival's best site takes 69.23% of the market, at x ")
    assert "outlet 1 " in text and "West" in text and "Nearest" in text


def test_one_outlet_is_one_leader(standoff, respond):
    one = standoff.file("one.csv", "x,y\n2,0.25\n")
    chain = standoff.json("respond", "c.csv", "--outlets", one, "-R", 0.5)
    duel = standoff.json("respond", "c.csv", "--leader", "2,0.25", "-R", 0.5)
    assert chain["follower"]["weight"] == duel["follower"]["weight"] == 5.5


def test_within_and_among_restrict_the_site(standoff, respond):
    within = ("--within", zone(standoff, "6 -1, 8 -1, 8 1, 6 1, 6 -1"))
    among = ("--among", standoff.file("s.csv", "name,x,y\nfar,30,0\nmid,2,0\neast,6,1\n"))
    assert standoff.json(*respond, *within)["follower"]["weight"] == 2
    assert standoff.json(*respond, *among)["follower"]["columns"]["name"] == "mid"
    assert standoff.json(*respond, *among, *within, "-o", "r.json")["follower"]["index"] == 2
    standoff.run("verify", "c.csv", "r.json")


def test_it_says_so_when_no_site_is_allowed(standoff, respond):
    within = ("--within", zone(standoff, "0 0, 1 0, 0 1, 0 0"))
    done = standoff.run(*respond, "-R", 2, *within, "-o", "r.json", "-o", "r.csv")
    assert done.stdout.startswith("No site is allowed")
    assert json.loads((standoff.folder / "r.json").read_text())["follower"] is None
    assert "No corner of the zone" in standoff.run("verify", "c.csv", "r.json").stdout


def test_top_lists_sites_that_are_apart(standoff, respond):
    result = standoff.json(*respond, "--top", 5, "--apart", 11, "-o", "r.json")
    first, second = result["sites"]
    assert (first, second["weight"]) == (result["follower"], 2)
    assert math.dist((first["x"], first["y"]), (second["x"], second["y"])) >= 11
    standoff.run("verify", "c.csv", "r.json")


def test_the_table_marks_who_is_taken_and_keeps_names_as_text(standoff, respond):
    standoff.run(*respond, "-R", 1, "-o", "r.csv")
    rows = list(csv.DictReader((standoff.folder / "r.csv").read_text().splitlines()))
    won = [row["won_by"] for row in rows if row["role"] == "customer"]
    assert won == ["follower", "follower", "follower", "leader"]
    outlets = [(row["name"], row["lost_weight"]) for row in rows if row["role"] == "outlet"]
    assert outlets == [("West", "1.5"), ("'=East", "3")]


def test_every_format_is_written(standoff, respond):
    names = [f"r.{kind}" for kind in ("geojson", "gpkg", "svg", "html")]
    standoff.run(*respond, "-R", 1, "--top", 2, *(part for name in names for part in ("-o", name)))
    features = json.loads((standoff.folder / "r.geojson").read_text())["features"]
    roles = {feature["properties"]["role"] for feature in features}
    assert roles == {"follower", "runner_up", "outlet", "exclusion_circle", "market_boundary"}
    assert "lost_weight" in standoff.tool("ogrinfo", "-so", "r.gpkg", "outlet")
    for name in ("r.svg", "r.html"):
        assert "69.23%" in (standoff.folder / name).read_text()


@pytest.mark.parametrize(
    ("falsify", "reason"),
    [
        (lambda r: r["follower"].update(weight=5), "said to win"),
        (lambda r: r.update(min_distance=3), "minimal distance"),
        (lambda r: r["follower"]["losses"].pop(), "not named"),
        (lambda r: r["follower"]["losses"][0].update(x=7), "wrong place"),
        (lambda r: r.update(follower=None), "always has one"),
        (lambda r: r.update(sites=[r["follower"]], follower={"x": 0}), "first of the sites"),
    ],
)
def test_verify_rejects_a_changed_result(standoff, respond, falsify, reason):
    result = standoff.json(*respond, "-R", 1)
    falsify(result)
    saved = standoff.file("r.json", json.dumps(result))
    assert reason in standoff.run("verify", "c.csv", saved, status=1).stdout


def test_verify_compares_the_outlets_with_a_file(standoff, respond):
    standoff.run(*respond, "-o", "r.json")
    standoff.run("verify", "c.csv", "r.json", "--outlets", "o.csv")
    done = standoff.run("verify", "c.csv", "r.json", "--outlets", "c.csv", status=1)
    assert "not for the outlets" in done.stdout


def test_verify_compares_the_zone_and_the_listed_sites_with_files(standoff, respond):
    within = ("--within", zone(standoff, "6 -1, 8 -1, 8 1, 6 1, 6 -1"))
    among = ("--among", standoff.file("s.csv", "x,y\n7,0\n"))
    standoff.run(*respond, *within, *among, "-o", "r.json")
    verify = ("verify", "c.csv", "r.json")
    assert "zones are those of the file" in standoff.run(*verify, *within, *among).stdout
    assert "not for the listed" in standoff.run(*verify, "--among", "o.csv", status=1).stdout
    zone(standoff, "6 -1, 9 -1, 8 1, 6 1, 6 -1")
    assert "not for the zones" in standoff.run(*verify, *within, status=1).stdout


@pytest.mark.parametrize(
    ("options", "remedy"),
    [
        (("--leader", "1,1"), "either --leader or --outlets"),
        (("--top", "2"), "--apart D"),
        (("--top", "1.5"), "whole number"),
        (("--apart", "2"), "--top K"),
        (("--method", "fast"), "cells or sweep"),
        (("--within", "o.csv"), "o.csv"),
    ],
)
def test_bad_usage_names_the_remedy(standoff, respond, options, remedy):
    assert remedy in standoff.refusal(*respond, *options)


def test_a_chain_needs_outlets(standoff, respond):
    assert "--outlets" in standoff.refusal("respond", "c.csv", "--leader", "1,1", "--top", 2)
    empty = standoff.file("none.csv", "x,y\n")
    assert "none.csv" in standoff.refusal("respond", "c.csv", "--outlets", empty)


def test_both_methods_agree_on_the_soho_pumps(standoff, data):
    deaths = data / "markets" / "soho_cholera_deaths.csv"
    respond = ("respond", deaths, "--outlets", data / "markets" / "outlets_soho_pumps.csv")
    result = standoff.json(*respond, "-R", 50, "-o", "r.json")
    reference = standoff.json(*respond, "-R", 50, "--method", "sweep")
    assert result["follower"]["weight"] == reference["follower"]["weight"] > 0
    standoff.run("verify", deaths, "r.json")


def test_a_pharmacy_in_chicago_keeps_its_distance(standoff, data):
    people = data / "markets" / "blockgroups_cook_county.csv"
    pharmacies = ("--outlets", data / "markets" / "outlets_chicago_pharmacies.csv")
    city = ("--within", data / "formats" / "boundaries_chicago.geojson")
    result = standoff.json("respond", people, *pharmacies, *city, "-R", "500m", "-o", "r.json")
    assert result["follower"]["nearest_outlet"]["distance"] >= 500
    assert -88 < result["follower"]["lon"] < -87.5
    standoff.run("verify", people, "r.json", *pharmacies)


def test_the_german_grid_against_drugstores_in_another_system(standoff, data):
    people = data / "markets" / "grid_germany_1km.csv"
    respond = ("respond", people, "--outlets", data / "markets" / "outlets_germany_drugstores.csv")
    assert "--crs" in standoff.refusal(*respond)
    result = standoff.json(*respond, "--crs", "EPSG:3035", "-R", "500m", "-o", "r.json")
    assert result["follower"]["weight"] == 9583003
    standoff.run("verify", people, "r.json")


def test_the_travel_limit_is_obeyed_saved_and_verified(standoff, respond):
    # The customer at (9, 0) is 5 from the nearest outlet.
    heavy = standoff.file("h.csv", "x,y,weight\n1.5,0,1\n2.5,0,3\n9,0,5\n13,0,2\n40,0,1\n")
    ask = ("respond", heavy, *respond[2:], "--max-travel", 2)
    result = standoff.json(*ask, "-o", "r.json", "-o", "r.csv", "-o", "r.svg")
    site = result["follower"]
    assert (site["x"], site["y"], site["weight"], site["from_unserved"]) == (11, 0, 7, 7)
    assert result["chain"]["max_travel"] == 2
    assert "Newly served" in standoff.run(*ask).stdout
    standoff.run("verify", heavy, "r.json")
    result["chain"]["max_travel"] = 1.9
    standoff.run("verify", heavy, standoff.file("wrong.json", json.dumps(result)), status=1)


def test_it_warns_of_a_site_that_wins_by_long_trips(standoff):
    town = "".join(f"{k % 10},{k // 10}\n" for k in range(100))
    suburb = "".join(f"{100 + 10 * k},0\n" for k in range(90))
    customers = standoff.file("c.csv", "x,y\n" + town + suburb)
    outlets = standoff.file("o.csv", "x,y\n2,2\n7,7\n2,7\n7,2\n")
    ask = ("respond", customers, "--outlets", outlets)
    assert "--max-travel" in standoff.run(*ask).stdout
    assert "Warning" not in standoff.run(*ask, "--max-travel", 20).stdout
    assert "standoff plan" in standoff.run(*ask, "--top", 2, "--apart", 5).stdout
