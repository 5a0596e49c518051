"""Coordinate systems and datums from Python. tests/cli/test_geography.py has the rules in full."""

import pickle

import geopandas
import numpy as np
import pandas
import pyproj
import pytest

import standoff

LONDON = [(530100, 181600), (532400, 181650), (532200, 183030), (529200, 183530)]
SEAM = [(630000, 4806750), (630000, 4806850), (630100, 4806800)]


def located(points, crs, **columns):
    return geopandas.GeoDataFrame(
        columns, geometry=geopandas.points_from_xy(*zip(*points, strict=True)), crs=crs
    )


def test_a_guessed_datum_shift_is_warned_of():
    with pytest.warns(UserWarning, match="knows no shift"):
        result = standoff.solve(located([(306000, 2770000), (307000, 2770000)], 3828))
    assert result.datum_accuracy is None
    assert standoff.solve(located(LONDON, 27700)).datum_accuracy > 0


def test_one_shift_serves_a_market_and_its_pickle():
    assert standoff.solve(located(SEAM, 26717)).crs == "EPSG:26717"
    meridian = [(-79.39, 43.3 + i / 1000) for i in range(200)]
    result = standoff.solve(located(meridian, 4267))
    for each in (result, pickle.loads(pickle.dumps(result))):
        rows = each.to_geodataframe(customers=True).tail(200).get_coordinates()
        assert np.abs(rows.to_numpy() - meridian).max() < 1e-7


def test_a_definition_is_used_where_its_code_is_unknown(root):
    wkt = (root / "tests" / "geo" / "files" / "future.wkt").read_text()
    leader = standoff.solve(located([(0, 0), (1000, 0), (0, 2000)], wkt, weight=[1, 2, 4])).leader
    assert (leader.lon, leader.lat) == pytest.approx((20, 55.01797), abs=1e-5)


def test_a_system_that_is_only_a_name_is_warned_of():
    with pytest.warns(UserWarning, match="EPSG:3857"):
        standoff.solve(located(LONDON, 'LOCAL_CS["WGS 84 / Pseudo-Mercator",UNIT["metre",1]]'))


def test_a_failed_geocode_gets_both_warnings():
    with pytest.warns(UserWarning) as caught:
        standoff.solve([(-87.6312, 41.8841), (-87.7023, 41.9052), (0, 0)], min_distance=500)
    text = " ".join(str(warning.message) for warning in caught)
    assert "look like degrees" in text and "unknown position" in text


def test_an_outlet_at_zero_is_warned_of(towns):
    with pytest.warns(UserWarning, match="unknown position"):
        standoff.respond(towns, outlets=[(21, 52.2), (0, 0)])


def test_a_leader_in_degrees_among_metres_is_warned_of():
    with pytest.warns(UserWarning, match="looks like longitude and latitude.*`crs`"):
        standoff.respond(LONDON, leader=(-0.11, 51.52))


def test_longitudes_may_run_past_the_antimeridian(root):
    result = standoff.solve(root / "tests" / "geo" / "files" / "west-of-180.geojson")
    assert (result.customers, result.total_weight) == (3, 4560)


def test_a_circle_round_the_pole_is_a_valid_cap():
    result = standoff.solve([(0, 89.9), (120, 89.9), (-120, 89.9)], min_distance="5km", crs=4326)
    shapes = result.to_geodataframe().set_index("role").geometry
    assert shapes.is_valid.all() and shapes["exclusion_circle"].bounds[3] == 90


def test_positions_are_projs_millimetres(tmp_path):
    degrees = np.random.default_rng(1).uniform((5, 45), (25, 60), (20_000, 2))
    result = standoff.respond(degrees, leader=(15, 52), crs=4326)
    result.save(tmp_path / "rows.csv")
    rows = pandas.read_csv(tmp_path / "rows.csv").tail(len(degrees))
    metres = pyproj.Transformer.from_crs(4326, result.crs, always_xy=True).transform(*degrees.T)
    assert (
        np.round(rows[["x", "y"]].to_numpy().T * 1000) == np.round(np.array(metres) * 1000)
    ).all()
