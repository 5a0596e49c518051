"""plan and shares among listed sites, in straight lines and by tables of costs."""

import csv
import json
import os
import random
import signal
import subprocess
import time
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest

CASES = Path(__file__).parents[1] / "cases" / "plan.jsonl"
SHOPS = "name,brand,x,y\nQuay,Bee,8,0\nMill,ÁNT,0,0\nHill,Cat,4,3\n"
LONG = "from_id,to_id,travel_time\na,m,1\na,q,5\nb,m,2.5\nb,q,2.50\nc,q,1\n007,m,9\n007,q,3\n"
WIDE = "who,m,q\na,1,5\nb,2.5,2.50\nc,,1\n007,9,3\n"


@pytest.fixture
def street(standoff):
    """Nine customers in a row, who are also the sites."""
    standoff.file("shops.csv", SHOPS)
    return standoff.file("street.csv", "name,x,y\n" + "".join(f"n{x},{x},0\n" for x in range(9)))


@pytest.fixture
def people(standoff):
    return standoff.file("people.csv", "id,weight\na,1\nb,2\nc,4\n007,8\n")


def verified(standoff, command, customers, *arguments, files=()):
    result = standoff.json(command, customers, *arguments, "-o", "r.json")
    assert (result["format"], result["question"]) == (2, command)
    assert standoff.json("verify", customers, "r.json", *files)["accepted"]
    return result


def points_file(standoff, name, points):
    header = ",".join(("x", "y", "weight")[: len(points[0])])
    return standoff.file(name, "\n".join([header, *(",".join(map(str, p)) for p in points)]))


@pytest.mark.parametrize("line", range(0, 300, 10))
def test_known_games(standoff, line):
    case = json.loads(CASES.read_text().splitlines()[line], parse_float=str)
    arguments = []
    for key, value in case.items():
        flag = "--" + key.replace("_", "-")
        if key in ("name", "customers", "today", "guarantee") or value in (None, []):
            continue
        if key == "at":
            arguments += [f"--at={x},{y}" for x, y in value]
        elif isinstance(value, list):
            arguments += [flag, points_file(standoff, f"{key}.csv", value)]
        else:
            arguments += [flag, value]
    customers = points_file(standoff, "c.csv", case["customers"])
    result = verified(standoff, "plan", customers, "--planar", *arguments)
    assert (result["today"], result["guarantee"]) == (case["today"], case["guarantee"])
    assert (result["status"], result["bound"]) == ("optimal", case["guarantee"])


def test_the_summary_and_the_sites_of_a_plan(standoff, street):
    game = ["--outlets", "shops.csv", "--brand", "ánt", "--rival-brand", "BEE", "--sites", street]
    result = verified(standoff, "plan", street, *game, "-R", 2, files=game[:2] + game[-2:])
    assert (result["today"], result["guarantee"]) == (5, 5)
    (site,) = result["leader"]["sites"]
    assert (site["id"], site["columns"]["name"]) == (f"n{site['index']}",) * 2
    assert site["weight"] == site["from_own"] + site["from_rivals"] + site["from_unserved"]
    text = standoff.run("plan", street, *game, "-R", 2).stdout
    assert text.startswith("Open 1 site to be sure of 55.56% of the market (5), against 55.56%")
    for label in ("Today", "After plan", "After reply", "Do nothing", "Proven", "From you"):
        assert label in text


def test_a_plan_with_no_allowed_site_opens_nothing(standoff, street):
    game = ["--rivals", "shops.csv", "--sites", street, "-R", 50]
    assert verified(standoff, "plan", street, *game)["leader"]["sites"] == []
    assert standoff.run("plan", street, *game).stdout.startswith("No site is allowed")


def test_zones_and_places_to_avoid_bind_both_firms(standoff, street):
    zone = standoff.file("zone.csv", 'wkt\n"POLYGON ((0 -1, 6 -1, 6 1, 0 1, 0 -1))"\n')
    avoid = standoff.file(
        "a.csv", 'wkt\nPOINT (4 0)\n"POLYGON ((-1 -1, 1 -1, 1 1, -1 1, -1 -1))"\n'
    )
    files = ["--sites", street, "--within", zone, "--avoid", avoid]
    result = verified(standoff, "plan", street, *files, "--avoid-distance", 1.5, files=files)
    assert [site["x"] for site in result["leader"]["sites"]] == [6]
    assert result["follower"]["sites"] == []


def test_given_sites_count_towards_the_openings(standoff, street):
    chosen = standoff.file("chosen.csv", "id,x,y\nmine,1,0\n")
    game = ["--sites", street, "--at-sites", chosen, "--at", "7,0"]
    result = verified(standoff, "plan", street, *game, files=game[:4])
    assert (result["open"], result["guarantee"]) == (2, 6)
    assert [(s["x"], s["fixed"]) for s in result["leader"]["sites"]] == [(1, True), (7, True)]
    assert verified(standoff, "plan", street, *game, "--open", 3)["guarantee"] == 8


@pytest.mark.parametrize(
    ("arguments", "causes"),
    [
        ("--outlets shops.csv", ["--brand NAME"]),
        ("--outlets shops.csv --brand Dog", ['"Dog"', '"Bee" (1)']),
        ("--outlets street.csv --brand Dog", ["--brand-column"]),
        ("--outlets shops.csv --brand Bee --rival-brand bee", ["your own brand"]),
        ("--outlets shops.csv --brand Bee --own shops.csv", ["either"]),
        ("--brand Bee", ["--outlets"]),
        ("--rivals shops.csv --at 7,0 -R 2", ['"7,0"', 'outlet 1 "Quay"', "-R"]),
        ("--own shops.csv --at 1,0 --spacing 2", ['outlet 2 "Mill"', "--spacing"]),
        ("--at 1,0 --at 2,0 --open 1", ["--open 1"]),
        ("--open 101", ["from 0 to 100"]),
        ("--avoid shops.csv", ["--avoid-distance"]),
        ("--time-limit soon", ["seconds"]),
        ("--id name", ["--costs"]),
        ("--own-x x", ["--own"]),
    ],
)
def test_bad_usage(standoff, street, arguments, causes):
    message = standoff.refusal("plan", street, "--sites", street, *arguments.split())
    assert [cause for cause in causes if cause not in message] == []


def test_other_commands_point_here(standoff, street):
    assert "standoff plan" in standoff.refusal("solve", street, "--outlets", "shops.csv")
    assert "--max-travel" in standoff.refusal("plan", street, "--max-distance", 2)
    assert "--max-travel" in standoff.refusal("solve", street, "--max-distance", 2)
    ranking = standoff.run("rank", street, "--sites", "shops.csv").stdout
    assert "only outlet" in ranking and "shares" in ranking


@pytest.mark.parametrize(
    "alter",
    [
        lambda r: r.update(today=r["today"] + 1),
        lambda r: r.update(guarantee=9, bound=9),
        lambda r: r["leader"]["sites"][0].update(from_own=7),
        lambda r: r["leader"]["sites"][0].update(x=7.5),
        lambda r: r["follower"].update(sites=[], weight=0, share=0),
        lambda r: r.update(min_distance=6),
        lambda r: r["setup"]["rivals"].clear(),
    ],
)
def test_verify_rejects_a_forged_plan(standoff, street, alter):
    result = standoff.json("plan", street, "--rivals", "shops.csv", "--sites", street)
    alter(result)
    verdict = standoff.json("verify", street, "-", input=json.dumps(result), status=1)
    assert verdict["reason"]


def test_verify_compares_the_files_that_it_is_given(standoff, street):
    verified(standoff, "plan", street, "--rivals", "shops.csv", "--sites", street)
    for flag, file in (("--sites", "shops.csv"), ("--rivals", street), ("--own", street)):
        assert flag in standoff.json("verify", street, "r.json", flag, file, status=1)["reason"]


def test_verify_calls_nothing_right_that_it_did_not_check(standoff, street):
    standoff.run("respond", street, "--outlets", "shops.csv", "-o", "r.json")
    first, *rest = standoff.run("verify", street, "r.json").stdout.splitlines()
    assert first.startswith("Accepted") and "right" not in first
    assert "Not checked:" in rest


@pytest.mark.parametrize("table", [LONG, WIDE, LONG.replace(",", ";").replace(".", ",")])
def test_costs_need_no_positions(standoff, people, table):
    costs = ["--costs", standoff.file("costs.csv", table)]
    result = verified(standoff, "plan", people, *costs, "-o", "t.csv", files=costs)
    assert (result["guarantee"], result["leader"]["sites"][0]["id"]) == (14, "q")
    assert "x" not in result["leader"]["sites"][0]
    rows = list(csv.DictReader((standoff.folder / "t.csv").open()))
    assert [row["outlet"][:5] for row in rows[2:]] == ["rival", "your ", "your ", "your "]
    assert standoff.json("plan", people, *costs, "--max-travel", 2.5)["guarantee"] == 6
    assert "--costs" in standoff.refusal("verify", people, "r.json")
    assert "no positions" in standoff.refusal("plan", people, *costs, "-o", "map.html")

    shops = ["--outlets", standoff.file("o.csv", "code,chain\nm,A\nq,B\n")]
    today = verified(standoff, "shares", people, *costs, *shops, files=costs + shops)
    assert [(o["id"], o["weight"], o["mean_travel"]) for o in today["outlets"]] == [
        ("m", 3, 2),
        ("q", 12, pytest.approx(28 / 12)),
    ]


@pytest.mark.parametrize(
    ("table", "arguments", "causes"),
    [
        (LONG + "7,m,1\n", "", ["line 9", '"7"', "--skip-invalid"]),
        (LONG + "c,m,-1\n", "", ["line 9", "negative"]),
        (LONG + "c,m,far\n", "", ["line 9", "no number"]),
        (LONG + "a,q,5\n", "", ['"a" to "q" is repeated']),
        (WIDE + "a,1,1\n", "", ["line 6", "second row"]),
        ("who,m,m\na,1,2\n", "", ['"m" has two columns']),
        ("p,q,r\nx,y,1\n", "", ["no column holds ids", "--id"]),
        (LONG, "--cost-columns from_id,to_id", ["three columns"]),
        (LONG, "--sites people.csv", ["people.csv", "--site-id"]),
        (LONG, "--sites odd.csv", ["odd.csv, row 2", '"z"']),
        (LONG, "--sites twice.csv", ["twice.csv", '"q"', "repeated"]),
        (LONG, "-R 1", ["-R", "--sites"]),
        (LONG, "--max-travel 2km", ["units of --costs"]),
        (LONG, "--at 1,1", ["--at-sites"]),
    ],
)
def test_bad_costs(standoff, people, table, arguments, causes):
    standoff.file("odd.csv", "id\nq\nz\n")
    standoff.file("twice.csv", "id\nq\nq\n")
    costs = standoff.file("costs.csv", table)
    message = standoff.refusal("plan", people, "--costs", costs, *arguments.split())
    assert [cause for cause in causes if cause not in message] == []


def test_rows_with_unknown_ids_can_be_skipped(standoff, people):
    files = ["--costs", standoff.file("costs.csv", LONG + "7,m,1\n")]
    files += ["--sites", standoff.file("s.csv", "id\nz\nm\nq\n")]
    done = standoff.run("plan", people, *files, "--skip-invalid", "-o", "r.json")
    assert done.stderr.count("skipped 1 row") == 2
    assert standoff.json("verify", people, "r.json", *files)["accepted"]


def test_shares_gives_ties_to_the_earlier_row_or_to_you(standoff, street):
    today = verified(standoff, "shares", street, "--outlets", "shops.csv")
    assert [(o["index"], o["weight"]) for o in today["outlets"]] == [(0, 4), (1, 4), (2, 1)]
    assert [brand["weight"] for brand in today["brands"]] == [4, 4, 1]
    files = ["--outlets", "shops.csv"]
    both = [*files, "--brand", "Ánt", "--rival-brand", "Bee", "--max-travel", 4]
    mine = verified(standoff, "shares", street, *both, files=files)
    assert [(o["own"], o["weight"]) for o in mine["outlets"]] == [(False, 4), (True, 5)]
    assert standoff.json("shares", street, *files, "--max-travel", 1)["unserved"] == 5
    today["brands"][0]["weight"] += 1
    assert standoff.json("verify", street, "-", input=json.dumps(today), status=1)["reason"]


def test_the_workbook_starts_with_the_sites_and_keeps_text(standoff, street):
    sites = standoff.file("s.csv", 'name,code,x,y\n"=1+1",007,3,0\n+2,1,5,0\n')
    standoff.run("plan", street, "--sites", sites, "--rivals", "shops.csv", "-o", "p.xlsx")
    with zipfile.ZipFile(standoff.folder / "p.xlsx") as book:
        names = [e.get("name") for e in ElementTree.parse(book.open("xl/workbook.xml")).iter()]
        sheets = [ElementTree.parse(book.open(n)) for n in book.namelist() if "sheets/sheet" in n]
    assert [name for name in names if name][:3] == ["Sites", "Summary", "new_site"]
    assert not any(sheet.findall(".//{*}f") for sheet in sheets)
    assert len(sheets[0].findall(".//{*}row")) == 3
    texts = [{cell.text for cell in sheet.findall(".//{*}t")} for sheet in sheets]
    assert {"=1+1", "+2", "Takes from you"} <= texts[0] and any("007" in own for own in texts)


def test_a_plans_map_tells_the_firms_and_their_catchments_apart(standoff, street):
    game = ["--outlets", "shops.csv", "--brand", "Ánt", "--sites", street, "--max-travel", 2]
    standoff.run("plan", street, *game, "-o", "m.svg", "-o", "m.html", "-o", "m.gpkg")
    drawn = {g.get("class") for g in ElementTree.parse(standoff.folder / "m.svg").iter()}
    roles = {"own_outlet", "rival_outlet", "new_site", "rival_new_site", "new_catchment"}
    assert roles | {"catchment", "rival_new_catchment"} <= drawn
    layers = standoff.tool("ogrinfo", "-ro", "-q", "m.gpkg")
    assert [role for role in roles if role not in layers] == []


@pytest.fixture
def hard_game(standoff):
    rng = random.Random(1)
    points = [(rng.randrange(9999), rng.randrange(9999)) for _ in range(300)]
    table = points_file(standoff, "c.csv", points)
    return ["plan", table, "--sites", table, "--open", "30", "--rival-opens", "30"]


def test_the_time_limit_gives_the_best_plan_so_far(standoff, hard_game):
    result = verified(standoff, *hard_game, "--time-limit", 0.2)
    assert result["status"] == "time_limit"
    assert (
        result["guarantee"] <= result["leader"]["weight"] and result["guarantee"] < result["bound"]
    )


def test_the_first_ctrl_c_gives_the_best_plan_so_far(standoff, hard_game):
    command = [standoff.path, *hard_game, "--json"]
    ticks = 1000 if os.environ.get("STANDOFF_SANITIZE") else 100
    with subprocess.Popen(command, cwd=standoff.folder, stdout=subprocess.PIPE) as search:
        # Processor time takes it past the reading, however busy the machine is.
        while (
            search.poll() is None
            and int(Path(f"/proc/{search.pid}/stat").read_text().split()[13]) < ticks
        ):
            time.sleep(0.02)
        search.send_signal(signal.SIGINT)
        output = search.communicate(timeout=30)[0]
    assert (search.returncode, json.loads(output)["status"]) == (0, "time_limit")


def test_cook_countys_pharmacies(standoff, data):
    markets = data / "markets"
    result = verified(
        standoff,
        *(
            "plan",
            markets / "blockgroups_cook_county.csv",
            "--sites",
            markets / "sites_chicago.csv",
        ),
        *("--outlets", markets / "outlets_chicago_chains.csv", "--brand", "CVS"),
        *("--rival-brand", "Walgreens", "--open", 3, "--rival-opens", 3),
        *("-R", "250m", "--max-travel", "2km"),
    )
    assert (result["status"], result["today"], result["guarantee"]) == ("optimal", 533098, 618726)


def test_san_franciscos_published_answers(standoff, data):
    customers = data / "costs" / "san_francisco_demand.csv"
    costs = ["--costs", data / "costs" / "san_francisco_distances.csv"]
    asked = ["plan", customers, "--weight", "POP2000", *costs]
    cover = verified(
        standoff, *asked, "--open", 4, "--rival-opens", 0, "--max-travel", 5000, files=costs
    )
    assert cover["guarantee"] == 875247
    duel = standoff.json(*asked, "--sites", data / "costs" / "san_francisco_sites.csv")
    sites = [duel[firm]["sites"][0]["id"] for firm in ("leader", "follower")]
    assert (duel["guarantee"], sites) == (462593, ["Store_14", "Store_5"])
