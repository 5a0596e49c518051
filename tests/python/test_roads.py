"""Travel by road from Python. The rules themselves are tested through the command."""

import geopandas
import pytest
from shapely import LineString

import standoff

BANKS = LineString([(0, 0), (1000, 0), (1000, 100), (0, 100)])
CUSTOMERS = [(300, 0), (300, 100)]


def test_a_frame_of_lines_with_its_columns():
    streets = geopandas.GeoDataFrame({"speed_kph": [36], "oneway": [True]}, geometry=[BANKS])
    result = standoff.shares(CUSTOMERS, [1, 2], outlets=[(0, 100)], roads=streets)
    assert result.to_dict()["outlets"][0]["mean_travel"] == pytest.approx((180 + 2 * 30) / 3)
    with pytest.warns(UserWarning, match="2 customers, of weight 3, cannot reach any outlet"):
        standoff.shares(CUSTOMERS, [1, 2], outlets=[(0, 0)], roads=streets)


def test_a_plan_with_rules_on_foot_is_verified():
    question = {"rivals": [(0, 0)], "rival_opens": 0, "min_distance": 250, "roads": [BANKS]}
    assert standoff.plan(CUSTOMERS, [1, 2], **question).guarantee == 0
    plan = standoff.plan(CUSTOMERS, [1, 2], rule_distance="walk", max_travel="1min", **question)
    assert plan.guarantee == 2
    assert standoff.verify(CUSTOMERS, plan, weights=[1, 2], roads=[BANKS])


def test_messages_name_keywords():
    with pytest.raises(ValueError, match="roads") as raised:
        standoff.plan(CUSTOMERS, mode="walk")
    assert "--" not in str(raised.value)


def test_openstreetmap_gives_what_the_command_gives(command, data):
    towns, shops, streets = (
        data / "roads" / name
        for name in ["baltimore_blockgroups.csv", "baltimore_places.csv", "baltimore.osm.pbf"]
    )
    result = standoff.shares(towns, outlets=shops, roads=streets, mode="walk", max_travel="5min")
    options = ["--outlets", shops, "--roads", streets, "--mode", "walk", "--max-travel", "5min"]
    assert result.to_dict() == command("shares", towns, *options)
