"""plan with no list of sites."""

import pytest

TOWNS = "x,y,weight\n0,0,5\n4.1,0.3,3\n0.7,3.9,2\n9.2,8.1,4\n10.3,6.7,6\n7.9,9.9,1\n5.2,5.1,2\n"


@pytest.fixture
def towns(standoff):
    standoff.file("own.csv", "x,y\n1,1\n")
    standoff.file("rivals.csv", "x,y\n12,12\n")
    return standoff.file("towns.csv", TOWNS)


def verified(standoff, customers, *arguments):
    result = standoff.json("plan", customers, *arguments, "-o", "r.json")
    assert standoff.json("verify", customers, "r.json")["accepted"]
    return result


def test_one_site_each_with_no_outlets_is_solve(standoff, towns):
    solved = standoff.json("solve", towns, "-R", 1)
    result = verified(standoff, towns, "-R", 1)
    assert (result["status"], result["guarantee"]) == ("optimal", solved["leader"]["weight"])
    assert result["proof"] == solved["proof"]


def test_one_reply_to_no_plan_is_the_reply_to_a_chain(standoff, towns):
    reply = standoff.json("respond", towns, "--outlets", "own.csv", "-R", 3)
    result = verified(standoff, towns, "--own", "own.csv", "--open", 0, "-R", 3)
    assert result["follower"]["weight"] == reply["follower"]["weight"]


def test_a_plan_typed_back_in_has_the_same_guarantee(standoff, towns):
    market = ("--own", "own.csv", "--rivals", "rivals.csv", "-R", 1, "--max-travel", 5)
    rules = (*market, "--spacing", 2, "--rival-opens", 2)
    best = verified(standoff, towns, *rules)
    assert best["status"] == "optimal"
    assert best["guarantee"] > best["without_plan"]
    (site,) = best["leader"]["sites"]
    again = verified(standoff, towns, *rules, f"--at={site['x']},{site['y']}")
    assert again["guarantee"] == best["guarantee"]
    shortlist = verified(standoff, towns, *rules, "--sites", towns, "--rival-sites", "anywhere")
    assert shortlist["status"] == "optimal"
    assert shortlist["guarantee"] <= best["guarantee"]


def test_sites_on_a_map_lead_back_from_their_longitude_and_latitude(standoff, data):
    ask = (
        *(data / "markets" / "blockgroups_cook_county.csv", "-R", "250m", "--max-travel", "2km"),
        *("--outlets", data / "markets" / "outlets_chicago_chains.csv"),
        *("--brand", "CVS", "--rival-brand", "Walgreens"),
    )
    best = verified(standoff, *ask)
    assert best["status"] == "optimal"
    (site,) = best["leader"]["sites"]
    again = verified(standoff, *ask, f"--at={site['lon']},{site['lat']}")
    (typed,) = again["leader"]["sites"]
    assert (typed["x"], typed["y"]) == (site["x"], site["y"])
    assert again["guarantee"] == best["guarantee"]
