"""The page of `standoff explore`, played in headless Chromium."""

import json
import re
import shlex

import pytest
from explorer import HARD, VILLAGES, crowd

KEY_CODES = {"Tab": 9, "Enter": 13, "ArrowLeft": 37, "ArrowRight": 39, "Delete": 46}
NAME = '<img src=x onerror="window.broken = 1"></script>'


class Player:
    """Each move returns once the page shows its answer."""

    def __init__(self, browser, server, **size):
        self.browser, self.server = browser, server
        browser.open(server.url, **size)
        self.wait()

    def wait(self):
        self.browser.until("!explorer.link.isBusy")

    def text(self, selector):
        return " ".join(self.browser.texts(selector))

    def click(self, selector):
        self.browser.click(selector)
        self.wait()

    def spot(self, x, y):
        return self.browser.value(
            f"""{{const corner = byId("map").getBoundingClientRect();
            const at = explorer.map.latLngToContainerPoint([{y}, {x}]);
            [at.x + corner.x, at.y + corner.y]}}"""
        )

    def sites(self):
        return self.browser.value(
            "explorer.handles.markers.map(one => [one.getLatLng().lng, one.getLatLng().lat])"
        )

    def hold(self, index, x, y):
        """Drags a site, and does not let go."""
        left, top = self.spot(*self.sites()[index])
        self.held = self.spot(x, y)
        # Leaflet takes the first move only as the sign that a drag begins.
        self.browser.mouse("mousePressed", left - 5, top, button="left")
        for place in ((left, top), self.held):
            self.browser.mouse("mouseMoved", *place, button="left", buttons=1)
        self.wait_for_site(index, x, y)

    def wait_for_site(self, index, x, y):
        place = f"explorer.handles.markers[{index}].getLatLng()"
        self.browser.until(f"{place}.equals([{y}, {x}], 1)")
        self.wait()

    def release(self):
        self.browser.mouse("mouseReleased", *self.held, button="left")
        self.wait()

    def drag(self, index, x, y):
        self.hold(index, x, y)
        self.release()

    def press(self, key):
        about = {"key": key, "windowsVirtualKeyCode": KEY_CODES[key]}
        typed = "\r" if key == "Enter" else ""
        self.browser.call("Input.dispatchKeyEvent", type="keyDown", text=typed, **about)
        self.browser.call("Input.dispatchKeyEvent", type="keyUp", **about)
        self.wait()

    def tab_to(self, selector):
        for _ in range(30):
            if self.browser.value(f"document.activeElement.matches('{selector}')"):
                return
            self.press("Tab")
        pytest.fail(f"Tab does not reach {selector}")

    def set_rule(self, name, value):
        self.browser.value(f"byId('rules').elements['{name}'].select()")
        self.browser.call("Input.insertText", text=value)
        self.press("Enter")

    def dot_sides(self):
        return self.browser.value("explorer.viewer.customers.drawn.map(dot => dot.side)")


@pytest.fixture
def play(chromium, explore, standoff):
    """By the end, no script has failed and nothing was fetched from elsewhere."""
    standoff.file("villages.csv", VILLAGES)
    yield lambda *arguments, **size: Player(chromium, explore(*arguments), **size)
    assert [error for error in chromium.errors if "entry" not in error] == []
    assert chromium.requests == []


def test_the_rival_answers_a_drag(standoff, play):
    game = play("villages.csv", "-R", 10)
    assert (game.text("h1"), game.dot_sides()) == ("You keep 50 (50%)", [0, 1, 1])
    game.hold(0, 98, 1)
    assert (game.text("h1"), game.dot_sides()) == ("You keep 30 (30%)", [1, 0, 1])
    game.release()

    game.click("#search")
    assert game.text("h1") == "You keep 50 (50%)"
    assert "proven. Your own choice keeps 20 less" in game.text("#best p")
    game.click("#back")
    assert game.sites()[0] == pytest.approx([98, 1], abs=0.5)
    assert len(game.browser.texts("#map .target")) == 1

    game.set_rule("min-distance", "300")
    assert game.text("h1") == "You keep 100 (100%)"
    assert game.browser.texts("#map .target") == []
    assert not re.search("leader|follower", game.text("header, #split, #own, #legend"), re.I)

    folder = str(standoff.folder)
    game.browser.call("Page.setDownloadBehavior", behavior="allow", downloadPath=folder)
    game.click("#save")
    while not (standoff.folder / "plan.json").exists():
        game.browser.settle()
    saved = json.loads((standoff.folder / "plan.json").read_text())
    assert saved == standoff.json(*shlex.split(game.text("#command"))[1:])
    assert saved["min_distance"] == 300

    assert Player(game.browser, game.server).text("h1") == "You keep 100 (100%)"


def test_it_is_played_from_the_keyboard(play):
    game = play("villages.csv", "--rival-opens", 0, "--max-travel", 60, "--at", "39.5,0")
    assert game.text("h1") == "You keep 50 (50%)"
    game.tab_to(".handle")
    game.press("ArrowRight")
    assert game.text("h1") == "You keep 80 (80%)"
    game.tab_to("#add")
    game.press("Enter")
    assert (len(game.sites()), game.text("h1")) == (2, "You keep 100 (100%)")
    game.press("Delete")
    assert (len(game.sites()), game.text("h1")) == (1, "You keep 80 (80%)")
    game.click("#sites .remove")
    assert (game.sites(), game.text("h1")) == ([], "You keep 0 (0%)")


def test_a_broken_rule_says_why_and_names_stay_text(standoff, play):
    quoted = NAME.replace('"', '""')
    shops = standoff.file("shops.csv", f'name,x,y\n"{quoted}",80,30\n')
    sites = standoff.file("sites.csv", f'name,x,y\n"{quoted}",20,30\nMill,30,0\n')
    market = standoff.file("<b>.csv", VILLAGES.replace("West", f'"{quoted}"'))
    game = play(market, "--rivals", shops, "--sites", sites, "-R", 15, "--at", "5,5", "--at", "9,9")
    game.drag(1, 75, 30)
    assert game.text("#problem").startswith("Site 2 ") and "<img src=x" in game.text("#problem")
    assert game.text(".handle.broken b") == "2"
    assert game.browser.value("byId('save').disabled")

    game.drag(1, 20.5, 30.5)  # Near enough to snap.
    assert (game.text("#problem"), game.sites()[1]) == ("", [20, 30])
    game.set_rule("max-travel", "soon")
    assert "--max-travel" in game.text("#problem")
    assert game.browser.value("!window.broken && !document.querySelector('img')")


def test_a_search_shows_progress_and_stops(standoff, play):
    crowd(standoff)
    game = play(*HARD[:3], "--at", "5,5")
    game.set_rule("open", "15")
    game.set_rule("rival-opens", "15")
    game.browser.click("#search")
    game.browser.until("!byId('busy').hidden")
    assert "Looking for the best plan" in game.text("#busy span")
    game.click("#stop")
    assert "The best plan found" in game.text("#best p")
    assert (game.text("#search"), game.browser.value("byId('busy').hidden")) == (
        "Search again",
        True,
    )


def test_a_phone_drags_by_touch_and_a_large_market_gains_detail(standoff, play):
    rows = "".join(f"{i % 150},{i // 150}\n" for i in range(150 * 150))
    game = play(standoff.file("grid.csv", "x,y\n" + rows), width=360, height=740)
    assert game.browser.value("document.documentElement.scrollWidth") == 360
    before = game.text("h1")
    for kind, place in [("touchStart", (0, -9)), ("touchMove", (0, 0)), ("touchMove", (75, 75))]:
        x, y = game.spot(*place)
        game.browser.call("Input.dispatchTouchEvent", type=kind, touchPoints=[{"x": x, "y": y}])
    game.wait_for_site(0, 75, 75)
    game.browser.call("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])
    game.wait()
    assert game.text("h1") != before

    assert "summed" in game.text("#merging")
    game.click("#views button:last-child")
    assert game.text("#merging") == "" and set(game.dot_sides()) == {0, 1}


def test_the_background_names_the_server_but_not_the_token(chromium, play, demo):
    game = play(demo)
    game.click("#background input")  # The test's browser answers the requests itself.
    chromium.until("document.querySelector('.leaflet-tile-loaded')")
    game.click("#background input")
    assert chromium.referrers == {f"http://127.0.0.1:{game.server.port}/"}
    chromium.requests.clear()

    game.server.close()
    game.drag(0, 17, 52)
    assert "Standoff has stopped" in game.text("#problem")
