"""Results as values, tables, pictures and files."""

import copy
import html
import pickle
import re

import geopandas
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import shapely

import standoff

TRIANGLE = [(0, 0), (4, 0), (0, 3)]
CALLS = {
    "solve": lambda towns: standoff.solve(towns, None, "20km"),
    "mercator": lambda towns: standoff.solve(towns.to_crs(3857), None, "20km"),
    "planar": lambda towns: standoff.solve(TRIANGLE, [2**60 + 1, 2**60, 2**60], 1),
    "within": lambda towns: standoff.solve(towns, within=shapely.box(20, 50, 23, 51)),
    "along": lambda towns: standoff.solve(towns, along=[(20, 50), (23, 51)]),
    "groups": lambda towns: standoff.solve(towns, by=towns.geometry.x > 19),
    "chain": lambda towns: standoff.respond(towns, None, "20km", outlets=towns[:3], top=2),
    "rank": lambda towns: standoff.rank(towns, sites=towns[:3]),
    "region": lambda towns: standoff.region(towns, share=[0.2, 0.3]),
    "curve": lambda towns: standoff.curve(towns, samples=3),
    "median": standoff.tukey_median,
    "yolk": standoff.yolk,
}


@pytest.mark.parametrize("kind", CALLS)
def test_a_pickled_result_shows_and_draws_the_same(kind, towns):
    result = CALLS[kind](towns[:40])
    again = pickle.loads(pickle.dumps(result))
    assert again == result and hash(again) == hash(result)
    assert (str(again), repr(again)) == (str(result), repr(result))
    assert "\n" not in repr(result)
    assert again.sides.tolist() == result.sides.tolist()
    assert again.to_geodataframe(customers=True).equals(result.to_geodataframe(customers=True))
    assert again.map() == result.map()
    assert again.plot().has_data()


def test_results_are_immutable():
    result = standoff.solve(TRIANGLE)
    before = copy.deepcopy(result)
    for change in (
        lambda: setattr(result, "leader", None),
        lambda: setattr(result, "sides", None),
        lambda: delattr(result, "notes"),
        lambda: setattr(result.leader, "x", 1),
        lambda: result.leader.__setitem__("x", 1),
        lambda: result.proof.directions.append(1),
        lambda: result.sides.__setitem__(0, ""),
    ):
        with pytest.raises((AttributeError, ValueError)):
            change()
    result.to_dict()["leader"]["x"] = result.leader.to_dict()["x"] = 99
    assert result == before and result.leader == before.leader
    assert pickle.loads(pickle.dumps(result.leader)) == result.leader


def test_a_later_change_to_the_input_is_harmless():
    points = np.asfortranarray([(0.0, 0), (1, 0), (5, 0)])
    result = standoff.respond(points, None, 4, leader=(0, 0))
    points[:] = 0
    assert result.sides.tolist() == ["leader", "leader", "follower"]


def test_absent_keys_are_none_and_misspelt_ones_raise():
    result = standoff.solve(TRIANGLE)
    assert result.crs is None and result.leader.lon is None
    assert "leader" in dir(result)
    with pytest.raises(AttributeError, match="laeder"):
        _ = result.laeder


def test_ranked_sites_make_a_frame(towns):
    sites = pd.DataFrame(standoff.rank(towns, sites=towns[:4]).sites)
    assert sites["name"].tolist() == towns["name"][sites["index"]].tolist()


@pytest.mark.parametrize("crs", [4326, 4258, 2180, 3857])
def test_shapes_are_in_the_customers_own_system(towns, crs):
    towns = towns.to_crs(crs)
    result = standoff.solve(towns, min_distance="20km")
    shapes = result.to_geodataframe(customers=True)
    assert shapes.crs == towns.crs
    ground = shapes.to_crs(result.crs).set_index("role").geometry
    assert ground["leader"].distance(shapely.Point(result.leader.x, result.leader.y)) < 0.01
    assert ground["exclusion_circle"].area == pytest.approx(np.pi * 20_000**2, rel=1e-3)
    customers = shapes[shapes.role == "customer"]
    assert np.allclose(customers.get_coordinates(), towns.get_coordinates(), rtol=1e-8)
    assert customers.weight[customers.won_by == "follower"].sum() == result.follower.weight
    assert towns.population[result.follower_wins].sum() == result.follower.weight

    _, ax = plt.subplots()
    assert result.plot(ax) is ax
    star = next(drawn for drawn in ax.collections if drawn.get_label() == "Your site")
    assert np.allclose(star.get_offsets()[0], result.leader.coordinates)


def test_a_plot_across_the_antimeridian_is_in_one_piece():
    ax = standoff.solve([(179, -17), (-179, -17), (179.5, -16)], None, "80km", crs=4326).plot()
    assert 175 < ax.get_xlim()[0] < ax.get_xlim()[1] < 185


def test_the_notebook_view_holds_the_page_and_the_names(towns):
    view = standoff.solve(towns).map()
    assert html.unescape(re.search('srcdoc="([^"]*)"', view._repr_html_())[1]) == view.html
    assert "Warsaw" in view.html


@pytest.mark.parametrize("extension", [".json", ".geojson", ".csv", ".svg", ".html"])
def test_saved_files_are_the_commands(poland, command, tmp_path, extension):
    standoff.solve(poland, min_distance="20km").save(tmp_path / f"ours{extension}")
    command("solve", poland, "-R", "20km", "-o", f"theirs{extension}")
    ours, theirs = (tmp_path / f"{name}{extension}" for name in ("ours", "theirs"))
    assert ours.read_bytes() == theirs.read_bytes()


def test_a_geopackage_has_a_layer_for_each_role(towns, tmp_path):
    standoff.solve(towns).save(tmp_path / "answer.gpkg")
    layers = geopandas.list_layers(tmp_path / "answer.gpkg")["name"].tolist()
    assert layers == ["leader", "follower", "market_boundary", "customers"]
    assert len(geopandas.read_file(tmp_path / "answer.gpkg", layer="customers")) == len(towns)


@pytest.mark.parametrize("crs", ["EPSG:2180", "EPSG:3857"])
@pytest.mark.parametrize("by", [None, "half"])
@pytest.mark.filterwarnings("ignore:.*between whole millimetres")
def test_a_geopackages_customers_are_the_commands(towns, command, tmp_path, crs, by):
    table = towns.to_crs(crs).get_coordinates()
    table = table.assign(name=towns.name, weight=towns.population, code="007")
    table.assign(half=towns.geometry.x > 19).to_csv(tmp_path / "c.csv", index=False)
    standoff.solve(tmp_path / "c.csv", crs=crs, by=by).save(tmp_path / "ours.gpkg")
    command("solve", "c.csv", "--crs", crs, "-o", "theirs.gpkg", *(["--by", by] if by else []))
    ours, theirs = (
        geopandas.read_file(tmp_path / f"{name}.gpkg", layer="customers")
        for name in ("ours", "theirs")
    )
    assert ours.crs == theirs.crs
    assert np.allclose(ours.get_coordinates(), theirs.get_coordinates(), rtol=1e-8)
    pd.testing.assert_frame_equal(
        ours.drop(columns="geometry"), theirs.drop(columns="geometry"), check_like=True
    )


def test_saving_tells_of_columns_that_were_not_kept(tmp_path):
    (tmp_path / "c.csv").write_text("x,y,remark\n" + f"0,0,{'a' * 10_000}\n" * 900)
    result = pickle.loads(pickle.dumps(standoff.solve(tmp_path / "c.csv")))
    result.save(tmp_path / "a.json")
    for name in ("a.csv", "a.gpkg"):
        with pytest.warns(standoff.StandoffWarning, match="lacks the own columns of c.csv"):
            result.save(tmp_path / name)


def test_own_columns_may_have_a_geopackages_names(tmp_path):
    sites = {
        "x": [1, 2],
        "y": [1, 1],
        "fid": [7, 7],
        "geom": [1, 2],
        "Name": [1, 2],
        "NAME": [3, 4],
    }
    standoff.rank(TRIANGLE, sites=sites).save(tmp_path / "answer.gpkg")
    layer = geopandas.read_file(tmp_path / "answer.gpkg", layer="candidate")
    assert {"input_fid", "input_geom", "Name", "input_NAME"} <= set(layer.columns)


def test_measures_are_floats_and_weights_stay_whole():
    result = standoff.respond(TRIANGLE, None, 9, leader=(1, 1))
    values = (result.leader.x, result.leader.share, result.min_distance, result.leader.weight)
    assert list(map(type, values)) == [float, float, float, int]


def test_a_failed_save_changes_nothing(tmp_path):
    source = tmp_path / "in.csv"
    source.write_text("x,y\n0,0\n1,1\n")
    result = standoff.solve(source)
    (tmp_path / "map.geojson").write_text("earlier")
    for name, message in (("in.csv", "also an input"), ("a.xyz", "format"), ("no/a.csv", "folder")):
        with pytest.raises(ValueError, match=message):
            result.save(tmp_path / name)
    with pytest.raises(standoff.StandoffWarning):  # The tests make it an error.
        result.save(tmp_path / "map.geojson")
    kept = {path.name: path.read_text() for path in tmp_path.iterdir()}
    assert kept == {"in.csv": "x,y\n0,0\n1,1\n", "map.geojson": "earlier"}


def test_the_boundary_spans_the_market_in_any_order_of_rows():
    points = np.vstack([np.zeros((17, 2)), [(-50, -40), (30, 60)]])
    results = (standoff.respond(np.roll(points, k, axis=0), leader=(1, 0)) for k in range(19))
    lines = {result.to_geodataframe().geometry.iloc[-1] for result in results}
    assert len(lines) == 1 and lines.pop().length > 80


def test_a_geodataframe_keeps_columns_whose_names_it_needs_itself():
    sites = pd.DataFrame({"x": [1], "y": [1], "role": ["hub"], "geometry": ["round"]})
    frame = standoff.rank(TRIANGLE, sites=sites).to_geodataframe()
    (row,) = frame[frame["input_role"] == "hub"].itertuples()
    assert row.role != "hub" and row.input_geometry == "round"
    assert row.geometry == shapely.Point(1, 1)
