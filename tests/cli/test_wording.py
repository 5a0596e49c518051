"""What is printed and drawn is plain to a newcomer."""

import re
from xml.etree import ElementTree

import pytest


def figure(standoff, *arguments):
    standoff.run(*arguments, "-o", "m.svg")
    return ElementTree.parse(standoff.folder / "m.svg").getroot()


def words(svg):
    return " | ".join(text.text or "" for text in svg.findall(".//{*}text"))


def test_a_headline_names_a_place_and_the_digits_follow(standoff, demo):
    headline, _, site, market = standoff.run("solve", demo, "-R", "20km").stdout.splitlines()[:4]
    assert re.fullmatch(r"Open [\d.]+ km [a-z-]+ of \D+ to keep 44.73% of the market.", headline)
    leader = standoff.json("solve", demo, "-R", "20km")["leader"]
    assert site.endswith(f"lon {leader['lon']}, lat {leader['lat']}")
    assert market.endswith("363 places, total population 22,720,110")


@pytest.mark.parametrize(
    ("at", "said"), [("20,50.01", "1.1 km north of Mill"), ("19.99,50", "720 m west of Mill")]
)
def test_whereabouts_pass_over_codes(standoff, at, said):
    table = standoff.file("c.csv", "name,lon,lat\nMill,20,50\n170318,20,50.011\nQuay,21,50\n")
    assert said in standoff.run("respond", table, "--leader", at).stdout.splitlines()[0]


def test_a_bare_majority_is_not_called_half(standoff):
    table = standoff.file("c.csv", "lon,lat,w\n20,50,500001\n20.1,50,250000\n20,50.1,250000\n")
    assert "just over 50%" in standoff.run("protect", table, "--majority").stdout
    text = standoff.run("protect", table, "--share", "90%").stdout
    assert "e-0" not in text


def test_a_headline_rounds_a_sufficient_distance_up(standoff):
    for gap, shown in ((1.23401, "1.235"), (1.234, "1.234"), (9.9991, "10")):
        table = standoff.file("c.csv", f"x,y\n0,0\n{gap},0\n")
        assert f"of {shown} secures" in standoff.run("protect", table, "--majority").stdout


def test_a_curve_has_one_unit_and_draws_no_steps_between_samples(standoff):
    table = standoff.file("c.csv", "lon,lat\n20,50\n20.2,50\n20,50.1\n")
    rows = standoff.run("curve", table, "--samples", 9).stdout.splitlines()[-9:]
    assert {row.split()[1] for row in rows} == {"km"}
    svg = figure(standoff, "curve", table, "--samples", 9)
    (line,) = [path for path in svg.iter() if path.get("stroke-width") == "2.2"]
    assert line.get("stroke-dasharray")


def test_a_map_says_you_and_the_rival(standoff, demo):
    said = words(figure(standoff, "solve", demo, "-R", "20km"))
    assert "Your site" in said and "population" in said
    assert not re.search("leader|follower|market boundary", said, re.I)


def test_a_regions_map_is_about_that_region(standoff, demo):
    said = words(figure(standoff, "region", demo, "-R", "20km", "--share", "44%"))
    assert "A. The region" in said and "B. " not in said


def test_customers_of_no_weight_do_not_widen_the_frame(standoff):
    rows = "x,y,weight\n0,0,1\n4,0,1\n0,3,1\n"
    plain, padded = (
        figure(standoff, "solve", standoff.file("c.csv", table), "-R", 1)
        for table in (rows, rows + "900,900,0\n")
    )
    markers = [svg.find(".//*[@class='leader']")[0].get("transform") for svg in (plain, padded)]
    assert markers[0] == markers[1]


def test_the_maps_of_groups_state_the_rule_and_take_an_outline(standoff):
    table = standoff.file("c.csv", "g,x,y\na,0,0\na,4,0\na,0,3\nb,5,5\nb,7,5\n")
    border = standoff.file("b.csv", 'wkt\n"POLYGON ((0 0, 7 0, 7 5, 0 5, 0 0))"\n')
    svg = figure(standoff, "solve", table, "--by", "g", "-R", 1.5, "--outline", border)
    assert "at least 1.5 away" in words(svg)
    assert len(svg.findall(".//*[@class='outline']")) == 2


def test_a_summary_says_how_it_counts_rows(standoff, triangle):
    assert "from 0" in standoff.run("rank", triangle, "--sites", triangle).stdout
    assert "from 0" not in standoff.run("solve", triangle).stdout


def test_a_summary_cuts_a_long_fraction_that_the_result_keeps(standoff):
    table = standoff.file("c.csv", "x,y,weight\n0,0,1234.567891234567\n9,0,0.25\n")
    assert "total weight 1,234.81789…\n" in standoff.run("solve", table).stdout
    assert '"total_weight": 1234.817891234567' in standoff.run("solve", table, "--json").stdout
