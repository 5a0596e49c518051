"""Each function gives what its command gives."""

import inspect

import geopandas
import pytest
import shapely

import standoff
from standoff import _core

ZONE = shapely.box(20, 50, 23, 51.5).difference(shapely.box(20.1, 51, 21, 51.4))
ROAD = shapely.LineString([(17.03, 51.1), (19.94, 50.06), (22.57, 51.25)])
R = {"min_distance": "20km"}


@pytest.fixture
def layers(towns, tmp_path):
    """Second layers by name, each also saved as NAME.gpkg."""
    found = {
        "zone": geopandas.GeoDataFrame({"name": ["east"]}, geometry=[ZONE], crs=4326),
        "road": geopandas.GeoDataFrame(geometry=[ROAD], crs=4326).to_crs(2180),
        "cities": towns[:6],
    }
    for name, layer in found.items():
        layer.to_file(tmp_path / f"{name}.gpkg")
    return found


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("solve", {}),
        ("solve", {**R, "weight": "none"}),
        ("solve", {**R, "within": "zone"}),
        ("solve", {**R, "along": "road"}),
        ("solve", {**R, "among": "cities"}),
        ("respond", {**R, "leader": "21,52.2"}),
        ("respond", {**R, "outlets": "cities", "top": 2, "apart": "50km", "within": "zone"}),
        ("rank", {**R, "sites": "cities"}),
        ("region", {**R, "share": "40%"}),
        ("protect", {"share": 0.6}),
        ("protect", {"majority": True}),
        ("curve", {"up_to": "50km", "samples": 3}),
    ],
    ids=lambda value: value if isinstance(value, str) else "-".join(value),
)
@pytest.mark.filterwarnings("ignore:the best sites lie between whole millimetres")
def test_same_json_and_mutual_verification(name, options, towns, poland, layers, command, tmp_path):
    flags = []
    for key, value in options.items():
        flags.append("--" + key.replace("_", "-"))
        if value is not True:
            flags.append(f"{value}.gpkg" if value in layers else value)
    given = {key: layers.get(value, value) for key, value in options.items()}
    result = getattr(standoff, name)(towns, **given)
    expected = command(name, poland, *flags)
    assert result.to_dict() == expected

    result.save(tmp_path / "saved.json")
    assert command("verify", poland, "saved.json")["accepted"]
    assert standoff.verify(towns, expected)


def test_groups(frame, command, tmp_path):
    frame["half"] = (frame.lon > 19).astype(int)
    frame.to_csv(tmp_path / "halves.csv", index=False)
    result = standoff.solve(frame, by="half", **R)
    assert result.to_dict() == command("solve", "halves.csv", "--by", "half", "-R", "20km")
    assert sorted(result) == ["0", "1"]
    for half, rows in frame.groupby("half"):
        alone = standoff.solve(rows, **R)
        assert result[half].leader == alone.leader
        assert (result.sides[frame.half == half] == alone.sides).all()
    assert standoff.verify(frame, result)


def test_one_bad_group_loses_no_other():
    points, weights, groups = [(0, 0), (1, 0), (5, 5), (2, 0)], [1, 1, 0, 1], list("aaba")
    with pytest.warns(standoff.StandoffWarning, match='group "b" is not solved'):
        result = standoff.solve(points, weights, by=groups)
    assert list(result) == ["a"] and result["a"].leader.weight == 2
    assert "total weight is zero" in result.errors["b"]
    assert [side != "" for side in result.sides] == [True, True, False, True]
    with pytest.raises(TypeError, match="Give `by` again"):
        standoff.verify(points, result, weights)


def test_every_command_and_option_has_its_python_name():
    for name, options in _core.options().items():
        keywords = {*inspect.signature(getattr(standoff, name)).parameters, "customers"}
        keywords |= standoff.Options.__annotations__.keys()
        keywords |= {f"{layer}_{own}" for layer in keywords for own in ("x", "y", "layer", "crs")}
        assert {option.replace("-", "_") for option in options} <= keywords, name


def test_verify_rejects_without_raising(towns, tmp_path):
    result = standoff.solve(towns, **R)
    forged = result.to_dict()
    forged["follower"]["weight"] -= 1
    verdict = standoff.verify(towns, forged)
    assert not verdict and verdict.reason in str(verdict)
    result.save(tmp_path / "saved.json")
    for form in (result, result.to_json(), tmp_path / "saved.json", str(tmp_path / "saved.json")):
        assert standoff.verify(towns, form).checked


def test_a_leader_in_every_form(towns):
    best = standoff.solve(towns, **R)
    point = shapely.Point(best.leader.lon, best.leader.lat)
    series = geopandas.GeoSeries([point], crs=4326)
    for leader in (best.leader, best.leader.coordinates, (point.x, point.y), point, series):
        assert standoff.respond(towns, leader=leader, **R).leader.weight == best.leader.weight
    moved = standoff.respond(towns, leader=series.to_crs(3857), **R).leader
    assert (moved.x, moved.y) == pytest.approx((best.leader.x, best.leader.y), abs=0.002)


def test_a_row_or_an_earlier_site_is_a_place(towns):
    reply = standoff.respond(towns, leader=towns.iloc[0])
    assert reply == standoff.respond(towns, leader=towns[:1])
    for sites in (reply.leader, [reply.leader]):
        assert standoff.rank(towns, sites=sites).sites[0].weight == reply.leader.weight


def test_stats_and_methods():
    triangle = [(0, 0), (4, 0), (0, 3)]
    for method in ("fast", "parametric", "lines", "enumerate", "lp"):
        result = standoff.solve(triangle, method=method, stats=True, threads=1)
        assert (result.method, result.follower.weight) == (method, 2)
        assert result.stats.solve_seconds > 0


@pytest.mark.parametrize(
    ("name", "weight"),
    [
        ("NY8_utm18.shp", "POP8"),
        ("nc.shp", "BIR74"),
        ("Census Tracts in Colorado 2016.geojson", "Population"),
    ],
)
def test_real_polygons_become_the_commands_centroids(data, command, name, weight):
    path = data / "formats" / name
    result = standoff.solve(geopandas.read_file(path), weight, "1km")
    expected = command("solve", path, "--weight", weight, "-R", "1km")
    assert result.leader.to_dict() == expected["leader"]
