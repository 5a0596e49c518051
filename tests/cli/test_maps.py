"""The SVG figure as XML, and the page in headless Chromium."""

import csv
import functools
import html
import http.server
import io
import json
import math
import random
import re
import threading
import xml.etree.ElementTree as ET

import pytest

SVG = "{http://www.w3.org/2000/svg}"
LEADER_BLUE, FOLLOWER_ORANGE = "#0072b2", "#e69f00"
NAMES = [
    "</script><script>window.broken = 1</script>",
    '<img src=x onerror="window.broken = 1">',
    'Tom & Jerry\'s "best" &amp; <b>',
    "<!-- {{data}} ]]> \\ Łódź 東京",
]


@pytest.fixture
def page(chromium, standoff):
    """Opens the page that a command writes. By the end it has logged and fetched nothing."""

    def check():
        chromium.settle()
        assert (chromium.errors, chromium.requests) == ([], [])

    opened = []

    def open_page(*arguments, **size):
        if opened:
            check()
        opened.append(standoff.folder / f"page{len(opened)}.html")
        standoff.run(*arguments, "-o", opened[-1])
        chromium.open(opened[-1], **size)
        return chromium

    yield open_page
    check()


def table(standoff, name, header, rows):
    text = io.StringIO()
    csv.writer(text).writerows([header.split(), *rows])
    return standoff.file(name, text.getvalue())


def figure(standoff, *arguments, **options):
    standoff.run(*arguments, "-o", "figure.svg", **options)
    text = (standoff.folder / "figure.svg").read_text()
    assert not re.search(r'[" M-](nan|inf)\b', text)
    return ET.fromstring(text)


def texts(svg):
    return [text.text for text in svg.iter(SVG + "text") if "aria-hidden" not in text.attrib]


def drawn(svg, role):
    """The shapes of a role in the first map, which is the market's."""
    first = next(group for group in svg.iter(SVG + "g") if "clip-path" in group.attrib)
    return [(shape, group) for group in first if group.get("class") == role for shape in group]


def dots(svg):
    return [
        (*(float(dot.get(key)) for key in ("cx", "cy", "r")), dot.get("fill", group.get("fill")))
        for dot, group in drawn(svg, "customers")
    ]


def marker(svg, role):
    return [float(n) for n in re.findall(r"[\d.]+", drawn(svg, role)[0][0].get("transform"))]


def page_data(standoff, *arguments):
    """Writes the page, checks its size, and returns what its scripts read."""
    standoff.run(*arguments, "-o", "page.html")
    text = (standoff.folder / "page.html").read_text()
    assert len(text.encode()) < 5_000_000
    return json.loads(re.search(r'type="application/json">(.*?)</script>', text)[1])


def on_screen(browser, x, y):
    return browser.value(
        f"""{{const corner = byId("map").getBoundingClientRect();
        const at = viewer.map.latLngToContainerPoint([{y}, {x}]);
        [at.x + corner.x, at.y + corner.y]}}"""
    )


def ink(browser, canvas, x, y):
    """The red, green, blue and opacity of a canvas at a place on the screen."""
    return browser.value(
        f"""{{const canvas = document.querySelector("canvas.{canvas}");
        const box = canvas.getBoundingClientRect();
        const [x, y] = [{x} - box.x, {y} - box.y].map(one => one * canvas.width / box.width);
        const copy = new OffscreenCanvas(1, 1).getContext("2d");
        copy.drawImage(canvas, -Math.floor(x), -Math.floor(y));
        [...copy.getImageData(0, 0, 1, 1).data]}}"""
    )


def tooltip(browser):
    return browser.texts(".leaflet-tooltip b, .leaflet-tooltip dd")


def test_figure_sizes_customers_by_weight_and_colours_them_by_winner(standoff):
    rows = [(0, 0, 4), (10, 0, 1), (0, 6, 9), (10, 6, 16)]
    market = table(standoff, "market.csv", "x y weight", rows)
    svg = figure(standoff, "respond", market, "--leader", "1,3", "-R", 4)
    heavy, second, third, light = found = sorted(dots(svg), key=lambda dot: -dot[2])
    assert [dot[2] / heavy[2] for dot in found] == pytest.approx([1, 3 / 4, 2 / 4, 1 / 4], abs=0.01)
    scale = (light[0] - third[0]) / 10
    assert second[:2] == pytest.approx((third[0], third[1] - 6 * scale), abs=0.3)
    leader, follower = marker(svg, "leader"), marker(svg, "follower")
    assert leader == pytest.approx([third[0] + scale, third[1] - 3 * scale], abs=0.3)
    for x, y, _, colour in found:
        is_taken = math.dist((x, y), follower) < math.dist((x, y), leader)
        assert colour == (FOLLOWER_ORANGE if is_taken else LEADER_BLUE)
    assert {dot[3] for dot in found} == {FOLLOWER_ORANGE, LEADER_BLUE}
    assert drawn(svg, "wedge") and drawn(svg, "best_angles")


def test_demo_figure_states_the_result_and_magnifies_the_region(standoff, demo):
    svg = figure(standoff, "solve", demo, "-R", "20km")
    sentence = standoff.run("solve", demo, "-R", "20km").stdout.splitlines()[0]
    assert svg.find(SVG + "title").text == sentence
    wanted = {sentence, "You 44.73%", "B. Optimal region", "100 km", "Warsaw", "52°N"}
    assert wanted <= set(texts(svg))
    assert len(dots(svg)) == 363
    for role in ("exclusion_circle", "market_boundary", "contour", "optimal_region"):
        assert drawn(svg, role)


ZONE = 'wkt\n"POLYGON((2 2, 5 2, 5 5, 2 5, 2 2), (3 3, 4 3, 4 4, 3 3))"\n'
COMMANDS = {
    "region --share 0.3": "optimal_region",
    "protect --majority": "yolk",
    "solve --within zone.csv": "zone",
    "solve --along road.csv": "road",
    "solve --among sites.csv": "candidate",
    "rank --sites sites.csv": "candidate",
    "respond --outlets sites.csv -R 1 --top 2": "outlet",
    "respond --outlets sites.csv -R 99 --within zone.csv": "outlet",
}


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_draws_what_it_was_given(standoff, triangle, page, command):
    standoff.file("zone.csv", ZONE)
    standoff.file("road.csv", 'wkt\n"LINESTRING(0 4, 5 1)"\n')
    standoff.file("sites.csv", "x,y\n1,1\n5,3\n")
    name, *options = command.split()
    browser = page(name, triangle, *options, "-o", "figure.svg")
    svg = ET.parse(standoff.folder / "figure.svg").getroot()
    assert drawn(svg, COMMANDS[command]) and len(dots(svg)) == 3
    assert browser.texts(f"#layers .{COMMANDS[command]}")
    assert browser.texts("h1") == [svg.find(SVG + "title").text]


@pytest.mark.parametrize(
    "rows",
    [
        "x,y\n5,5\n",
        "x,y\n0,0\n1,0\n2,0\n3,0\n",
        "x,y,weight\n0.5,0.5,0\n0,0,1e-30\n1,1,1e-30\n",
        "x,y\n1e90,0\n0,1e90\n-1e90,-1e90\n",
        "x,y\n1e-40,0\n0,1e-40\n0,0\n",
        "lon,lat\n179.5,-17\n-179.5,-17\n179.9,-16\n",
        "lon,lat\n0,89\n120,89\n-120,89\n",
    ],
)
def test_awkward_markets_show_every_customer(standoff, page, rows):
    market = standoff.file("market.csv", rows)
    count = rows.count("\n") - 1
    assert len(dots(figure(standoff, "solve", market))) == count
    browser = page("solve", market)
    places = browser.value("viewer.customers.drawn.map(({x, y}) => [x, y])")
    assert len({(round(x / 50), round(y / 50)) for x, y in places}) == count


def test_far_customer_does_not_shrink_the_market_to_a_speck(standoff):
    rows = [(i % 10, i // 10) for i in range(100)] + [(1e6, 0)]
    market = table(standoff, "market.csv", "x y", rows)
    svg = figure(standoff, "solve", market)
    assert len({dot[:2] for dot in dots(svg)}) == 100
    assert "The view of the market leaves out 1 far customer." in texts(svg)
    assert len(page_data(standoff, "solve", market)["sheet"]["levels"][0]["weights"]) == 101


def test_large_market_is_summed_without_losing_weight_or_changing_sides(standoff):
    rng = random.Random(1)
    rows = [(rng.randrange(10**6), rng.randrange(10**6), rng.randrange(9)) for _ in range(90_000)]
    market = table(standoff, "market.csv", "x y weight", rows)
    levels = page_data(standoff, "solve", market, "-o", "result.json")["sheet"]["levels"]
    result = json.loads((standoff.folder / "result.json").read_text())
    whole = levels[0]
    assert sum(whole["counts"]) == 90_000 > len(whole["counts"])
    for side, name in (("0", "leader"), ("1", "follower")):
        pairs = zip(whole["weights"], whole["sides"], strict=True)
        assert sum(weight for weight, own in pairs if own == side) == result[name]["weight"]
    assert "summed" in whole["note"]
    assert levels[-1]["note"] == ""


def test_summed_lattice_has_no_stripes(standoff):
    market = table(standoff, "grid.csv", "x y", [(i % 240, i // 240) for i in range(240 * 240)])
    weights = page_data(standoff, "solve", market)["sheet"]["levels"][0]["weights"]
    assert weights.count(max(weights)) > 0.9 * len(weights)


def test_page_stays_small_with_long_names_and_many_roads(standoff):
    rng = random.Random(2)
    rows = [("東" * 90, rng.random(), rng.random()) for _ in range(25_000)]
    market = table(standoff, "market.csv", "name x y", rows)
    corners = ", ".join(f"{i / 70_000} {0.2 + rng.random() / 1000}" for i in range(70_000))
    standoff.file("road.csv", f'wkt\n"LINESTRING({corners})"\n')
    sheet = page_data(standoff, "solve", market, "--planar", "--along", "road.csv")["sheet"]
    assert sheet["notes"] == ["Allowed roads are simplified for display."]
    assert sum(sheet["levels"][0]["counts"]) == 25_000


def test_layer_switches_and_tooltips(page, demo):
    browser = page("solve", demo, "-R", "20km")
    place = on_screen(browser, 14.55302, 53.42894)
    browser.hover(*place)
    name, weight, winner, _ = tooltip(browser)
    row = next(row for row in csv.DictReader(demo.open()) if row["name"] == "Szczecin")
    assert (name, weight) == ("Szczecin", f"{int(row['population']):,}")
    red, _, blue, opacity = ink(browser, "customers", *place)
    assert opacity > 100 and (red > blue) == (winner == "the rival")

    browser.click(f"#layers .side-{int(winner == 'the rival')}")
    browser.hover(*place)
    assert ink(browser, "customers", *place)[3] == 0
    assert "Szczecin" not in tooltip(browser)

    assert len(browser.texts("path.market_boundary")) == 1
    browser.click("#layers .market_boundary")
    assert browser.texts("path.market_boundary") == []


def test_region_button_fills_a_phone_with_the_region(page, demo):
    browser = page("solve", demo, "-R", "20km", width=360, height=740)
    assert browser.value("document.documentElement.scrollWidth") == 360
    assert browser.texts("#scale")[0].endswith(" km")
    browser.click("#views button:last-child")
    assert browser.texts("#scale")[0].endswith(" m")
    box = browser.value("document.querySelector('path.optimal_region').getBBox().height")
    assert 150 < box < 450


def test_page_in_a_hidden_frame_draws_once_it_is_shown(standoff, triangle, chromium):
    standoff.run("solve", triangle, "-o", "page.html")
    inner = html.escape((standoff.folder / "page.html").read_text())
    standoff.file(
        "notebook.html", f'<iframe hidden width=900 height=500 srcdoc="{inner}"></iframe>'
    )
    chromium.open(standoff.folder / "notebook.html")
    chromium.value(
        """new Promise(done => {
        const scale = frames[0].document.getElementById("scale");
        new MutationObserver(done).observe(scale, {childList: true, subtree: true});
        setTimeout(done, 30000);
        document.querySelector("iframe").hidden = false}).then(() => null)"""
    )
    assert chromium.value('frames[0].document.getElementById("scale").textContent') in ("0.5", "1")
    assert chromium.errors == []


def test_page_from_a_file_offers_no_background(page, demo, triangle):
    assert page("solve", triangle).value("byId('background').hidden")
    browser = page("solve", demo)
    assert browser.texts("#background input") == []
    assert "http.server" in browser.texts("#background")[0]


def test_served_page_has_a_background_that_is_off_at_first(standoff, chromium, demo):
    standoff.run("solve", demo, "-o", "private-name.html")
    files = functools.partial(http.server.SimpleHTTPRequestHandler, directory=standoff.folder)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), files) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        origin = f"http://127.0.0.1:{server.server_port}/"
        chromium.open(origin + "private-name.html")
        server.shutdown()
    assert chromium.requests == []
    assert "OpenStreetMap" not in chromium.texts(".leaflet-control-attribution")[0]
    chromium.click("#background input")  # The test's browser answers the requests itself.
    chromium.until("document.querySelector('.leaflet-tile-loaded')")
    assert "© OpenStreetMap contributors" in chromium.texts(".leaflet-control-attribution")[0]
    chromium.click("#background input")
    assert all(url.startswith("https://tile.openstreetmap.org/") for url in chromium.requests)
    assert chromium.referrers == {origin}


def test_ranking_sorts_and_is_tied_to_the_map(standoff, page):
    market = table(standoff, "market.csv", "x y", [(i % 5, i // 5) for i in range(25)])
    sites = [("b", 2, 2), ("c", 1, 2.5), ("a", 0, 0)]
    browser = page("rank", market, "--sites", table(standoff, "sites.csv", "name x y", sites))
    assert browser.texts("td:nth-child(2)") == ["b", "c", "a"]
    for column, order in ((2, "abc"), (2, "cba"), (3, "acb")):
        browser.click(f"th:nth-child({column}) button")
        assert browser.texts("td:nth-child(2)") == list(order)

    x, y = on_screen(browser, 0, 0)
    assert ink(browser, "sites", x - 14, y)[3] == 0
    browser.click("tbody tr")
    assert ink(browser, "sites", x - 14, y)[3] > 200
    browser.click_at(*on_screen(browser, 1, 2.5))
    assert browser.texts("[aria-selected=true] td:nth-child(2)") == ["c"]


def test_curve_is_a_step_chart(standoff, triangle, page):
    svg = figure(standoff, "curve", triangle)
    steps = [group for group in svg.iter(SVG + "g") if group.get("class") == "step"]
    assert [step[0].text.split()[-1] for step in steps] == ["33.33%", "66.67%", "100%"]
    starts = [float(step[1].get("x")) for step in steps]
    points = standoff.json("curve", triangle)["points"]
    ratio = points[1]["min_distance"] / points[2]["min_distance"]
    assert (starts[1] - starts[0]) / (starts[2] - starts[0]) == pytest.approx(ratio, abs=0.001)

    browser = page("curve", triangle)
    browser.click(".wide .step[data-row='1']")
    assert browser.texts("[aria-selected=true] td:nth-child(2)") == ["66.67%"]


def test_groups_have_maps_of_their_own_even_if_one_fails(standoff, chromium):
    rows = [
        (g, i % 3 + 9 * k, i // 3, int(g != "void"))
        for k, g in enumerate(["a", "void", "b"])
        for i in range(9)
    ]
    command = ("solve", table(standoff, "market.csv", "land x y weight", rows), "--by", "land")
    svg = figure(standoff, *command, "-o", "page.html", status=2)
    assert {"a", "b", "The first 2 solved of 3 markets are drawn."} <= set(texts(svg))
    chromium.open(standoff.folder / "page.html")
    assert chromium.texts("td:nth-child(3)") == ["55.56%", "not solved", "55.56%"]
    assert chromium.value("viewer.customers.drawn.length") == 18
    chromium.click("tbody tr:nth-child(2)")
    chromium.click("tbody tr:nth-child(3)")
    assert chromium.texts("h1") == ["b: Open at x 19, y 1 to keep 55.56% of the market."]
    assert chromium.value("viewer.customers.drawn.length") == 9
    chromium.click("#views button")
    assert chromium.value("viewer.customers.drawn.length") == 18
    assert (chromium.errors, chromium.requests) == ([], [])


def test_names_stay_text(standoff, page):
    corners = [(0, 0), (8, 0), (0, 6), (8, 6)]
    rows = [(name, x, y) for name, (x, y) in zip(NAMES, corners, strict=True)]
    market = table(standoff, "market.csv", "name x y", rows)
    rows = [(name, 4 + i, 3, "a\nb") for i, name in enumerate(NAMES)]
    sites = table(standoff, "sites.csv", "name x y <i>&", rows)
    browser = page("rank", market, "--sites", sites, "-o", "figure.svg")
    assert sorted(browser.texts("td:nth-child(2)")) == sorted(NAMES)
    assert "</script>" in browser.texts("h1")[0]
    for name, corner in zip(NAMES, corners, strict=True):
        browser.hover(*on_screen(browser, *corner))
        assert tooltip(browser)[0] == name
    browser.hover(*on_screen(browser, 5, 3))
    assert "<i>&" in browser.texts(".leaflet-tooltip dt")
    assert browser.value("[window.broken, document.scripts.length]") == [None, 2]

    svg = ET.parse(standoff.folder / "figure.svg").getroot()
    assert not any(one.tag.endswith(("script", "img")) for one in svg.iter())
    for name in NAMES:
        assert any(text.startswith(name[:15]) for text in texts(svg))

    browser = page("solve", market, "--by", "name", "-o", "figure.svg")
    assert sorted(browser.texts("td:first-child")) == sorted(NAMES)
    assert NAMES[2] in texts(ET.parse(standoff.folder / "figure.svg").getroot())


def test_characters_that_xml_forbids_are_replaced(standoff):
    rows = [("a\uffffb\x0bc", 0, 0), ("two\nlines", 4, 0)]
    svg = figure(standoff, "solve", table(standoff, "market.csv", "name x y", rows))
    assert {"a\ufffdb c", "two lines"} <= set(texts(svg))


def test_german_grid_opens(standoff, page, data):
    market = data / "markets" / "grid_germany_1km.csv"
    browser = page("solve", market, "--crs", "EPSG:3035", "-R", "10km")
    assert "summed" in browser.texts("#merging")[0]
    browser.click("#views button:last-child")
    assert browser.texts("#merging") == [""]
