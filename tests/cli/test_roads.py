"""Travel by road: files, options and messages. The searches are tested in tests/roads."""

import csv
import gzip
import itertools
import json
import math
import random
from xml.etree import ElementTree

import networkx
import pytest
from geographiclib.geodesic import Geodesic

STEP = 0.001  # Degrees between the nodes of the small maps, which lie at 10° E, 50° N.


def table(header, rows):
    return "".join(",".join(map(str, row)) + "\n" for row in [header, *rows])


def lines(*rows, columns=()):
    """Each row is a list of points, followed by its cells."""
    shapes = (", ".join(f"{x} {y}" for x, y in row[0]) for row in rows)
    cells = ([f'"LINESTRING ({s})"', *row[1:]] for s, row in zip(shapes, rows, strict=True))
    return table(["wkt", *columns], cells)


def place(x, y):
    return round(10 + x * STEP, 7), round(50 + y * STEP, 7)


def metres(*path):
    pairs = itertools.pairwise(place(*point) for point in path)
    return sum(Geodesic.WGS84.Inverse(a[1], a[0], b[1], b[0])["s12"] for a, b in pairs)


def osm(nodes, ways, node_tags=None):
    def tags(named):
        return "".join(f'<tag k="{key}" v="{value}"/>' for key, value in named.items())

    text = '<?xml version="1.0"?>\n<osm version="0.6">\n'
    # Ways first and ids below 0, as Overpass and JOSM write them.
    for number, (path, named) in enumerate(ways, 1):
        references = "".join(f'<nd ref="{-ord(name)}"/>' for name in path)
        text += f'<way id="{number}">{references}{tags(named)}</way>\n'
    for name, point in nodes.items():
        lon, lat = place(*point)
        inside = tags((node_tags or {}).get(name, {}))
        text += f'<node id="{-ord(name)}" lon="{lon}" lat="{lat}">{inside}</node>\n'
    return text + "</osm>\n"


def trip(standoff, roads, start, end, *options, header=("lon", "lat")):
    """The cost from one position to another."""
    standoff.file("start.csv", table(header, [start]))
    standoff.file("end.csv", table(header, [end]))
    result = standoff.json(
        "shares", "start.csv", "--outlets", "end.csv", "--roads", roads, *options
    )
    return result["outlets"][0]["mean_travel"]


# A street a-b-c, and a way round it from a to c.
BLOCK = {"a": (0, 0), "b": (1, 0), "c": (2, 0), "d": (2, 3), "e": (0, 3)}
DIRECT = metres((0, 0), (2, 0))
ROUND = metres((0, 0), (0, 3), (2, 3), (2, 0))


def block(standoff, tags, barrier=None, name="block.osm"):
    ways = [("abc", {"highway": "residential"} | tags), ("aedc", {"highway": "residential"})]
    text = osm(BLOCK, ways, {"b": barrier or {}})
    return standoff.file(name, gzip.compress(text.encode()) if name.endswith(".gz") else text)


@pytest.mark.parametrize(
    ("tags", "barrier", "there", "back", "walked"),
    [
        ({}, None, True, True, True),
        ({"oneway": "yes"}, None, True, False, True),
        ({"oneway": "-1"}, None, False, True, True),
        ({"oneway": "reversible"}, None, False, False, True),
        ({"junction": "roundabout"}, None, True, False, True),
        ({"highway": "motorway"}, None, True, False, False),
        ({"highway": "motorway", "oneway": "no"}, None, True, True, False),
        ({"highway": "steps"}, None, False, False, True),
        ({"highway": "cycleway", "foot": "designated"}, None, False, False, True),
        ({"highway": "construction"}, None, False, False, False),
        ({"area": "yes"}, None, False, False, True),
        ({"access": "private"}, None, False, False, False),
        ({"access": "no", "foot": "yes"}, None, False, False, True),
        ({"vehicle": "no", "motorcar": "destination", "foot": "no"}, None, True, True, False),
        ({}, {"barrier": "bollard"}, False, False, True),
        ({}, {"barrier": "toll_booth"}, True, True, True),
        ({}, {"barrier": "gate", "access": "private"}, False, False, False),
    ],
)
def test_tags_open_and_close_a_street(standoff, tags, barrier, there, back, walked):
    roads = block(standoff, tags, barrier)
    a, c = place(0, 0), place(2, 0)
    trips = [(a, c, "drive", there), (c, a, "drive", back), (c, a, "walk", walked)]
    for start, end, mode, is_open in trips:
        found = trip(standoff, roads, start, end, "--mode", mode, "--metric", "distance")
        assert found == pytest.approx(DIRECT if is_open else ROUND, abs=0.02)


@pytest.mark.parametrize(
    ("tags", "speed"),
    [
        ({}, 25),
        ({"highway": "primary_link"}, 30),
        ({"maxspeed": "50"}, 40),
        ({"maxspeed": "25 mph"}, 0.8 * 25 * 1.609344),
        ({"maxspeed": "80; 50"}, 40),
        ({"highway": "trunk", "maxspeed": "none"}, 85),
        ({"maxspeed": "0"}, 25),
    ],
)
def test_speeds(standoff, tags, speed):
    roads = block(standoff, tags, name="block.osm.gz")
    found = trip(standoff, roads, place(0, 0), place(2, 0))
    assert found == pytest.approx(DIRECT * 3.6 / speed, abs=0.01)


@pytest.mark.parametrize(
    ("columns", "cells", "there", "back"),
    [
        ((), (), 14.4, 14.4),
        (("OneWay", "speed_kph"), ("True", 36), 10, 72),
        (("direction", "speed"), ("backward", 36), 72, 10),
        (("one_way", "speed_mph"), ("TF", 22.369363), 72, 10),
        (("fclass", "oneway", "maxspeed"), ("primary", "F", 45), 10, 72),
        (("highway",), ("footway",), 72, 72),
    ],
)
def test_columns_of_a_layer_of_lines(standoff, columns, cells, there, back):
    others = ["residential" if name in ("fclass", "highway") else "" for name in columns]
    detour = [(0, 0), (0, 200), (100, 200), (100, 0)]
    text = lines(([(0, 0), (100, 0)], *cells), (detour, *others), columns=columns)
    roads = standoff.file("streets.csv", text)
    assert trip(standoff, roads, (0, 0), (100, 0), header="xy") == there
    assert trip(standoff, roads, (100, 0), (0, 0), header="xy") == back


def random_network(seed):
    """A ring of junctions with chords, some of them one-way."""
    chance = random.Random(seed)
    nodes = [(chance.randrange(3000), chance.randrange(3000)) for _ in range(14)]
    pairs = [(i, (i + 1) % len(nodes)) for i in range(len(nodes))]
    pairs += [chance.sample(range(len(nodes)), 2) for _ in range(12)]
    graph, rows = networkx.MultiDiGraph(), []
    for a, b in pairs:
        one_way, speed = chance.random() < 0.4, chance.choice([20, 30, 50])
        rows.append(([nodes[a], nodes[b]], "yes" if one_way else "no", speed))
        length = math.dist(nodes[a], nodes[b])
        costs = {"distance": round(length * 1000), "time": round(length * 1000 * 3.6 / speed)}
        graph.add_edges_from([(a, b, costs)] + [(b, a, costs)] * (not one_way))
    weights = [chance.randint(1, 9) for _ in nodes]
    return nodes, weights, graph, lines(*rows, columns=["oneway", "speed"])


@pytest.mark.parametrize("seed", range(8))
def test_networks_agree_with_networkx(standoff, seed):
    nodes, weights, graph, text = random_network(seed)
    metric = ["time", "distance"][seed % 2]
    cost = dict(networkx.all_pairs_dijkstra_path_length(graph, weight=metric))
    rows = [(*node, weight) for node, weight in zip(nodes, weights, strict=True)]
    market = standoff.file("market.csv", table(["x", "y", "weight"], rows))
    travel = ["--roads", standoff.file("streets.csv", text), "--metric", metric]

    outlets = standoff.file("outlets.csv", table("xy", nodes[:3]))
    shares = standoff.json("shares", market, "--outlets", outlets, *travel)
    for outlet, found in enumerate(shares["outlets"]):
        won = [c for c in graph if min(range(3), key=cost[c].get) == outlet]
        assert found["weight"] == sum(weights[c] for c in won)
        total = sum(weights[c] * cost[c][outlet] for c in won)
        assert found["mean_travel"] == pytest.approx(total / 1000 / found["weight"], abs=1e-3)

    # With no outlets and one site each, a plan is the (1|1)-centroid on the nodes.
    def kept(site, reply):
        return sum(weights[c] for c in graph if cost[c][site] <= cost[c][reply])

    plan = standoff.json("plan", market, *travel, "-o", "plan.json")
    assert plan["guarantee"] == max(min(kept(site, reply) for reply in graph) for site in graph)
    assert plan["status"] == "optimal"
    standoff.run("verify", market, "plan.json", *travel[:2])


@pytest.fixture
def river(standoff):
    """Two banks 100 m apart, with a bridge at one end, and a customer on each."""
    standoff.file("streets.csv", lines(([(0, 0), (1000, 0), (1000, 100), (0, 100)],)))
    standoff.file("rival.csv", "x,y\n0,0\n")
    standoff.file("site.csv", "x,y\n0,100\n")
    standoff.file("market.csv", "x,y,weight\n300,0,1\n300,100,2\n")
    return ["market.csv", "--roads", "streets.csv"]


@pytest.mark.parametrize(
    ("options", "served"),
    [
        (["--max-travel", "300"], 1),
        (["--max-travel", "299.999m"], 0),
        (["--max-travel", "1.8km"], 3),
        (["--max-travel", "43.2s"], 1),
        (["--max-travel", "43.199", "--metric", "time"], 0),
        (["--max-travel", "3.6min", "--mode", "walk"], 1),
        (["--max-travel", "0.36h", "--mode", "walk", "--metric", "distance"], 3),
        (["--max-travel", "1799m", "--mode", "walk", "--metric", "time"], 1),
    ],
)
def test_limits_of_time_and_distance(standoff, river, options, served):
    result = standoff.json("shares", *river, "--outlets", "rival.csv", *options)
    assert result["outlets"][0]["weight"] == served


def test_rules_may_be_walked(standoff, river):
    plan = ["plan", *river, "--rivals", "rival.csv", "--sites", "site.csv", "--rival-opens", 0]
    assert standoff.json(*plan, "-R", 250)["guarantee"] == 0
    assert standoff.json(*plan, "-R", 2100, "--rule-distance", "walk")["guarantee"] == 2
    assert standoff.json(*plan, "-R", 2100.001, "--rule-distance", "walk")["guarantee"] == 0


def test_a_printed_junction_typed_back_in_has_its_weight(standoff):
    market = standoff.file("market.csv", table(["lon", "lat"], (place(*p) for p in BLOCK.values())))
    plan = ["plan", market, "--roads", block(standoff, {"oneway": "yes"}), "-R", "100m"]
    found = standoff.json(*plan)
    (site,) = found["leader"]["sites"]
    again = standoff.json(*plan, "--at", f"{site['lon']},{site['lat']}")
    assert again["guarantee"] == found["guarantee"] == site["weight"]


def test_verify_needs_the_same_streets(standoff, river):
    standoff.run("shares", *river, "--outlets", "rival.csv", "--max-travel", "1km", "-o", "s.json")
    standoff.run("verify", "market.csv", "s.json", *river[1:])
    assert "--roads" in standoff.refusal("verify", "market.csv", "s.json")
    bridged = lines(([(0, 0), (300, 0), (300, 100), (0, 100)],))
    standoff.run(
        "verify", "market.csv", "s.json", "--roads", standoff.file("b.csv", bridged), status=1
    )


def test_the_map_has_each_outlets_streets(standoff, river):
    outlets = standoff.file("both.csv", "x,y\n0,0\n0,100\n")
    standoff.run("shares", *river, "--outlets", outlets, "-o", "map.svg")
    groups = ElementTree.parse(standoff.folder / "map.svg").iterfind(".//*[@class='shade']")
    assert len({group.get("stroke") for group in groups}) == 2


def test_warnings_give_the_count_and_the_weight(standoff):
    islands = lines(([(0, 0), (1000, 0)],), ([(0, 5000), (1000, 5000)],))
    standoff.file("streets.csv", islands)
    standoff.file("market.csv", "x,y,weight\n0,0,1\n0,-600,20\n9,-900,30\n0,5000,1200.5\n")
    standoff.file("outlets.csv", "x,y\n500,-700\n")
    done = standoff.run(
        "shares", "market.csv", "--outlets", "outlets.csv", "--roads", "streets.csv", "--json"
    )
    assert "2 customers, of weight 50, are far from any street" in done.stderr
    assert "1 outlet is far from any street" in done.stderr
    assert "1 customer, of weight 1,200.5, cannot reach any outlet" in done.stderr
    assert json.loads(done.stdout)["outlets"][0]["weight"] == 51


STREET = [("abc", {"highway": "residential"})]


@pytest.mark.parametrize(
    ("name", "content", "says"),
    [
        ("a.osm", osm(BLOCK, [("abc", {"waterway": "river"})]), "no street that can be driven"),
        ("a.osm", osm({}, STREET), "lacks the nodes"),
        (
            "a.osm",
            osm({k: (x + 2000, y) for k, (x, y) in BLOCK.items()}, STREET),
            "miss the market",
        ),
        ("a.osm", osm(BLOCK, STREET)[:-30], "cut short"),
        ("a.osm.gz", gzip.compress(osm(BLOCK, STREET).encode(), mtime=0)[:-30], "cut short"),
        ("a.osm.pbf", "<html>Not found</html>", "not OpenStreetMap"),
        ("a.osm.pbf", "", "empty"),
        ("a.osm.bz2", "BZh", "Unpack"),
        ("a.csv", lines(([(10, 50), (11, 50)], "N-S"), columns=["direction"]), "no direction"),
        ("a.csv", lines(([(10, 50), (11, 50)], "-5"), columns=["speed"]), "no speed"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_an_unusable_file_is_refused(standoff, name, content, says):
    market = standoff.file("market.csv", table(["lon", "lat"], [place(0, 0), place(2, 0)]))
    message = standoff.refusal("plan", market, "--roads", standoff.file(name, content))
    assert message.startswith(name) and says in message


def test_missing_nodes_cut_a_street(standoff):
    ways = [*STREET, ("aedc", {"highway": "residential"})]
    roads = standoff.file("a.osm", osm({k: v for k, v in BLOCK.items() if k != "b"}, ways))
    found = trip(standoff, roads, place(0, 0), place(2, 0), "--metric", "distance")
    assert found == pytest.approx(ROUND, abs=0.02)
    assert "lacks nodes of 1 street" in standoff.run("plan", "start.csv", "--roads", roads).stderr


@pytest.mark.parametrize(
    ("options", "says"),
    [
        (["--mode", "walk"], "--roads"),
        (["--max-travel", "10min"], "needs --roads"),
        (["--roads", "absent.osm.pbf", "--crs", "EPSG:3035"], "Check the path"),
        (["--roads", "block.osm"], "--crs"),
        (["--roads", "streets.csv", "--max-travel=-1min"], "not a time"),
        (["--roads", "streets.csv", "--max-travel", "5min", "--metric", "distance"], "--metric"),
    ],
)
def test_options_that_do_not_fit_are_refused(standoff, river, options, says):
    block(standoff, {})
    assert says in standoff.refusal("plan", "market.csv", *options)


def test_a_pbf_file_that_is_cut_short_is_refused(standoff, data):
    cut = standoff.file("cut.osm.pbf", (data / "roads/helsinki.osm.pbf").read_bytes()[:300_000])
    assert "cut short" in standoff.refusal("plan", data / "roads/helsinki_grid.csv", "--roads", cut)


def test_baltimore_is_the_same_as_lines(standoff, data):
    folder = data / "roads"
    with (folder / "baltimore_places.csv").open(encoding="utf-8") as file:
        shops = [
            (row["lon"], row["lat"]) for row in csv.DictReader(file) if row["kind"] == "alcohol"
        ]
    outlets = standoff.file("shops.csv", table(["lon", "lat"], shops))
    market = ["shares", folder / "baltimore_blockgroups.csv", "--outlets", outlets]
    for mode in ["drive", "walk"]:
        first, second = (
            standoff.json(*market, "--roads", folder / name, "--mode", mode)["outlets"]
            for name in ["baltimore.osm.pbf", "baltimore_streets.geojson"]
        )
        # The lines lack the barriers, and the access tags for single modes.
        for a, b in zip(first, second, strict=True):
            assert a["weight"] == b["weight"]
            assert a["mean_travel"] == pytest.approx(b["mean_travel"], rel=0.002)
