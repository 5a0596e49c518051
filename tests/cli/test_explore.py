"""The server of `standoff explore`. Its page is tested in test_explore_page.py."""

import json
import os
import re
import shlex
import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from explorer import HARD, VILLAGES, crowd


@pytest.fixture
def villages(standoff):
    return standoff.file("villages.csv", VILLAGES)


def test_it_prints_one_address_and_ends_on_ctrl_c(standoff, explore, villages):
    server = explore(villages, "-R", 10, "-o", "last.json")
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/[0-9a-f]{32}/", server.url)
    assert server.root != explore(villages).root
    with open("/proc/net/tcp") as sockets:
        listening = re.findall(rf"(\w+):{server.port:04X} 0+:0+ 0A", sockets.read())
    assert listening == ["0100007F"]
    server.update([7, 8])
    assert server.interrupt() == (0, "")
    last = json.loads((standoff.folder / "last.json").read_text())
    assert (last["leader"]["x"], last["leader"]["y"]) == (7, 8)


def test_it_opens_a_browser(standoff, explore, villages):
    os.mkfifo(standoff.folder / "opened")
    standoff.file("xdg-open", '#!/bin/sh\necho "$1"; echo "$1" > opened\n')
    (standoff.folder / "xdg-open").chmod(0o755)
    server = explore(villages, browser=True, env={"PATH": str(standoff.folder)})
    assert (standoff.folder / "opened").read_text() == server.url + "\n"
    assert server.interrupt() == (0, "")


def test_bad_input_is_refused_before_anything_is_served(standoff, explore, villages):
    def refusal(*arguments):
        return standoff.refusal("explore", "--no-browser", *arguments)

    assert "absent.csv" in refusal("absent.csv")
    assert "65535" in refusal(villages, "--port", 70000)
    assert "--port" in refusal(villages, "--port", explore(villages).port)
    broken = [villages, "--rivals", villages, "-R", 10, "--at", "1,1"]
    assert refusal(*broken) == standoff.refusal("plan", *broken)


def test_only_its_own_page_is_answered(explore, villages):
    server = explore(villages)
    own = f"127.0.0.1:{server.port}"
    assert server.request(server.root, headers={"Origin": f"http://{own}"})[0] == 200
    for path in ("/", "/update", "/villages.csv", "/" + "0" * 32 + "/", server.root[:-2] + "/"):
        assert server.request(path)[0] == 403
    for headers in (
        {"Host": f"foreign.example:{server.port}"},
        {"Origin": "http://foreign.example"},
        {"Origin": "null"},
        {"Origin": f"http://{own}0"},
    ):
        assert server.request(server.root, headers=headers)[0] == 403
        assert server.request(server.root + "stop", "", headers)[0] == 403
    for name in ("villages.csv", "../villages.csv"):
        assert server.request(server.root + name)[0] == 404


def test_a_bad_request_gets_its_reason_and_the_server_goes_on(explore, villages):
    server = explore(villages)

    def error(reply):
        return reply[0], json.loads(reply[1])["error"]

    update = server.root + "update"
    for reply, status, reason in [
        (server.request(update, "{"), 400, "the request"),
        (server.request(update, "[" * 9000), 400, "the request"),
        (server.request(update, "[]"), 400, '"rules"'),
        (server.request(update, " " * 100_000), 413, "64000 bytes"),
        (server.request(update, "", {"Content-Encoding": "gzip"}), 411, "uncompressed"),
        (server.post("update", [1]), 400, "2 finite numbers"),
        (server.post("update", [1e300, "x"]), 400, "2 finite numbers"),
        (server.post("update", *[[0, 0]] * 101), 400, "at most 100"),
        (server.post("update", [0, 0], closeUp=[1]), 400, "closeUp"),
        (server.post("update", [0, 0], rules={"min-distance": "far"}), 400, '-R "far"'),
        (server.post("update", [0, 0], rules={"rival-opens": 2}), 400, "as text"),
        (server.post("update", [0, 0], rules={"rivals": villages}), 400, 'cannot set "rivals"'),
        (server.post("file", [0, 0], format="../plan.json"), 400, "no output format"),
    ]:
        assert error(reply)[0] == status and reason in error(reply)[1]
    assert server.update([0, 0])["score"]["headline"] == "You keep 50 (50%)"


@pytest.mark.parametrize(
    ("sites", "more", "command"),
    [
        ([[19.5, 52]], {}, "respond"),
        ([], {"best": True}, "solve"),
        ([[19.5, 52], [17, 51]], {"rules": {"max-travel": "90km"}}, "plan"),
    ],
)
def test_a_saved_file_is_what_the_command_shown_writes(
    standoff, explore, demo, sites, more, command
):
    server = explore(standoff.file("Poland's towns.csv", demo.read_bytes()), "-R", "20km")
    words = shlex.split(server.update(*sites, **more)["command"])
    assert words[:2] == ["standoff", command]
    formats = [".json", ".csv", ".geojson", ".svg", ".html"]
    standoff.run(*words[1:], *(f"--output=plan{format}" for format in formats))
    for format in formats:
        written = (standoff.folder / f"plan{format}").read_bytes()
        assert server.post("file", *sites, format=format, **more) == (200, written)


def test_a_geopackage_is_saved_and_leaves_nothing_behind(standoff, explore, demo):
    (scratch := standoff.folder / "scratch").mkdir()
    server = explore(demo, env={**os.environ, "TMPDIR": str(scratch)})
    standoff.file("plan.gpkg", server.post("file", [19.5, 52], format=".gpkg")[1])
    with closing(sqlite3.connect(standoff.folder / "plan.gpkg")) as saved:
        assert saved.execute("select lon, lat from leader").fetchall() == [(19.5, 52)]
    assert list(scratch.iterdir()) == []


def test_the_shortfall_is_exact_and_holds_only_under_the_same_rules(standoff, explore):
    line = "x,y,weight\n0,0,0.1\n1,0,0.2\n2,0,0.25\n"
    server = explore(standoff.file("line.csv", line))
    assert "best" not in server.update([0, 0])
    best = server.update(best=True)["best"]
    assert best["text"] == "The best plan keeps 0.3 (54.55%). That is proven."
    assert best["shortfall"] == "Your own choice keeps 0.2 less: 36.36% of the market."
    assert server.update([1, 0])["best"]["shortfall"] == "Your own choice keeps just as much."
    assert "best" not in server.update([1, 0], rules={"min-distance": "1"})


def test_a_drag_sends_only_what_moves(standoff, explore, villages):
    shops = standoff.file("shops.csv", "x,y\n90,5\n")
    server = explore(villages, "--rivals", shops, "--sites", villages)

    def roles(**more):
        return {layer["role"] for layer in server.update([20, 20], **more)["layers"]}

    assert {"new_site", "rival_new_site"} <= roles(moving=True)
    assert "rival_outlet" in roles() - roles(moving=True)
    assert "listed_site" not in roles()


def test_a_site_on_a_table_of_costs_is_a_listed_one(standoff, explore, villages):
    costs = "id,West,East,North\nWest,0,9,1\nEast,9,0,1\nNorth,5,5,0\n"
    table = ["--costs", standoff.file("costs.csv", costs), "--id", "name", "--site-id", "name"]
    server = explore(villages, "--sites", villages, *table)
    update = server.update([100, 0])
    assert update["score"]["headline"] == "You keep 30 (30%)"
    assert update["sites"][0]["name"] == "East"


def test_a_search_can_be_stopped_and_goes_stale(standoff, explore):
    crowd(standoff)
    server = explore(*HARD)

    def search():
        running = pool.submit(server.post, "update", best=True, again=True)
        while not json.loads(server.request(server.root + "progress")[1])["stage"]:
            assert not running.done()
            time.sleep(0.01)
        return running

    with ThreadPoolExecutor() as pool:
        running = search()
        assert server.update([5, 5], rules={"rival-opens": "1"})["sites"][0]["plane"] == [5, 5]
        assert running.result()[0] == 409

        running = search()
        server.request(server.root + "stop", "")
        best = json.loads(running.result()[1])["best"]
        assert not best["finished"] and "No plan can be sure of more" in best["text"]
        saved = json.loads(server.post("file", best=True, format=".json")[1])
        assert saved["status"] == "time_limit"
        assert f"at least {saved['guarantee']} " in best["text"]

        search()
        assert server.interrupt() == (0, "")


def test_customers_follow_the_roads(standoff, explore):
    # The rival is across a river, and nearer to the heavier customer only in a straight line.
    standoff.file("streets.csv", 'wkt\n"LINESTRING (0 0, 1000 0, 1000 100, 0 100)"\n')
    standoff.file("rival.csv", "x,y\n300,0\n")
    standoff.file("market.csv", "x,y,weight\n300,0,1\n300,100,2\n")
    game = ["market.csv", "--rivals", "rival.csv", "--rival-opens", 0, "-o", "last.json"]
    for travel, guarantee in (([], 0), (["--roads", "streets.csv"], 2)):
        server = explore(*game, *travel)
        server.update([0, 100])
        assert server.interrupt() == (0, "")
        last = json.loads((standoff.folder / "last.json").read_text())
        assert last["guarantee"] == guarantee
        standoff.run("verify", "market.csv", "last.json", *travel)
