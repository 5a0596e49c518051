"""plan and shares."""

import pickle

import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely

import standoff

STREET = np.array([(x, 0) for x in range(9)])
SHOPS = pd.DataFrame({"brand": ["Bee", "Ant", "Cat"], "x": [8, 0, 4], "y": [0, 0, 3]})


def test_a_plan_is_the_commands(towns, command, tmp_path):
    table = towns.get_coordinates().set_axis(["lon", "lat"], axis=1).assign(pop=towns.population)
    table.to_csv(tmp_path / "c.csv", index=False)
    table[:5].to_csv(tmp_path / "r.csv", index=False)
    options = {"open": 2, "rival_opens": 2, "max_travel": "80km", "min_distance": "10km"}
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in options.items()]
    best = standoff.plan(towns, sites=towns, rivals=towns[:5], **options)
    theirs = command("plan", "c.csv", "--sites", "c.csv", "--rivals", "r.csv", *flags)
    assert (best.today, best.guarantee) == (theirs["today"], theirs["guarantee"])
    assert [s.index for s in best.leader.sites] == [s["index"] for s in theirs["leader"]["sites"]]
    assert standoff.verify(towns, best, sites=towns, rivals=towns[:5])
    assert towns.population[best.sides == "leader"].sum() == best.guarantee
    assert towns.population[best.outlet_used == 5].sum() == best.leader.sites[0].weight
    assert ((best.outlet_used == -1) == (best.sides == "")).all()

    again = pickle.loads(pickle.dumps(best))
    assert (again, str(again), again.map()) == (best, str(best), best.map())
    assert again.plot().has_data()
    again.save(tmp_path / "p.xlsx")
    again.save(tmp_path / "p.gpkg")
    assert len(geopandas.read_file(tmp_path / "p.gpkg", layer="new_site")) == 2


def test_given_sites_in_any_form():
    first = standoff.plan(STREET, sites=STREET, open=2)
    for at in ([(1, 0), (7, 0)], np.array([(1, 0), (7, 0)]), [shapely.Point(1, 0), "7,0"]):
        assert standoff.plan(STREET, sites=STREET, at=at).guarantee == 6
    assert standoff.plan(STREET, sites=STREET, at=first.leader.sites).guarantee == first.guarantee
    assert standoff.plan(STREET, sites=STREET, at=(4, 0)).guarantee == 5
    with pytest.raises(ValueError, match='`at="7,0"` is less than 2 from.*`min_distance`'):
        standoff.plan(STREET, None, 2, sites=STREET, rivals=SHOPS, at=(7, 0))


def test_points_and_polygons_to_avoid():
    for avoid in ([(4, 0)], [shapely.Point(4, 0)], shapely.box(3.9, -1, 4.1, 1)):
        best = standoff.plan(STREET, sites=STREET, avoid=avoid, avoid_distance=1.5)
        assert best.leader.allowed_sites == 6


def test_costs_as_frames():
    people = pd.DataFrame({"id": [10, 20, 30], "weight": [1, 2, 4]})
    wide = pd.DataFrame({"m": [1, 2.5, None], "q": [5, 2.5, 1]}, index=people.id)
    long = wide.reset_index().melt("id", var_name="site", value_name="cost")
    for costs in (wide, wide.reset_index(), long):
        best = standoff.plan(people, costs=costs)
        assert (best.guarantee, best.leader.sites[0].id) == (6, "q")
        assert standoff.verify(people, best, costs=costs)
    today = standoff.shares(people, costs=long, outlets={"site": ["m", "q"]})
    assert today.outlet_used.tolist() == [0, 0, 1]
    with pytest.raises(ValueError, match="no positions"):
        pickle.loads(pickle.dumps(today)).map()


def test_shares_by_brand():
    today = standoff.shares(STREET, outlets=SHOPS, brand="ant", rival_brand=["Bee", "Cat"])
    assert [(brand.brand, brand.weight) for brand in today.brands] == [
        ("Ant", 4),
        ("Bee", 4),
        ("Cat", 1),
    ]
    assert pd.DataFrame(today.outlets).own.tolist() == [False, True, False]
    assert standoff.verify(STREET, today, outlets=SHOPS)


def test_a_second_layer_has_options_of_its_own():
    shops = pd.DataFrame({"a": [1], "b": [0], "c": [9]})
    assert standoff.shares(STREET, own=shops, own_x="a", own_y="b").outlets[0].x == 1
