"""Depth, the median and the yolk against their definitions."""

import doctest
import itertools
import math
import pickle
import re
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

import standoff

coordinates = st.integers(-4, 4)
positions = st.tuples(coordinates, coordinates)
markets = st.lists(st.tuples(positions, st.integers(1, 5)), min_size=1, max_size=9).map(
    lambda rows: tuple(map(np.array, zip(*rows, strict=True)))
)
# On this grid, every cell of directions holds one of these.
DIRECTIONS = np.array([d for d in itertools.product(range(-16, 17), repeat=2) if any(d)])


def plain_depth(points, weights, query):
    return ((DIRECTIONS @ (points - query).T >= 0) @ weights).min()


@given(markets, st.lists(positions, min_size=1, max_size=8))
def test_depth_is_the_lightest_closed_half_plane(market, queries):
    points, weights = market
    expected = [plain_depth(points, weights, query) for query in queries]
    assert standoff.tukey_depth(points, queries, weights).tolist() == expected


@given(markets)
def test_the_median_is_the_centre_of_the_deepest_region(market):
    points, weights = market
    median = standoff.tukey_median(points, weights)
    grid = list(itertools.product(range(-4, 5), repeat=2))
    assert median.depth >= max(plain_depth(points, weights, query) for query in grid)
    assert 3 * median.depth >= weights.sum()
    corners = [edge[end].coordinates for edge in median.region.boundary for end in ("from", "to")]
    centroid = shapely.MultiPoint(corners).convex_hull.centroid
    assert np.asarray(median) == pytest.approx([centroid.x, centroid.y], abs=1e-9)
    if median.region.shape == "area":
        assert standoff.tukey_depth(points, median.centre.coordinates, weights) == median.depth


@given(markets)
def test_the_yolk_meets_every_median_line(market):
    points, weights = market
    yolk = standoff.yolk(points, weights)
    for direction in DIRECTIONS[::7]:
        along = (points - np.asarray(yolk)) @ direction / math.hypot(*direction)
        assert 2 * weights[along > yolk.radius + 1e-9].sum() < weights.sum()
    assert standoff.verify(points, yolk, weights)


@given(markets, st.integers(0, 6))
def test_sides_add_up_and_splitting_a_customer_changes_nothing(market, distance):
    points, weights = market
    result = standoff.solve(points, weights, distance)
    assert weights[result.sides == "follower"].sum() == result.follower.weight
    assert standoff.verify(points, result, weights)
    split = standoff.solve(np.repeat(points, weights, axis=0), None, distance)
    assert split.leader.weight == result.leader.weight


def test_a_triangles_yolk_is_its_incircle():
    yolk = standoff.yolk([(0, 0), (12, 0), (0, 5)])
    assert (yolk.x, yolk.y, yolk.radius) == pytest.approx((2, 2, 2), rel=1e-7)


def test_depth_on_a_map_takes_queries_in_any_system(towns):
    depths = standoff.tukey_depth(towns, towns[:5])
    ranked = standoff.rank(towns, sites=towns[:5]).sites
    assert [depths[site.index] for site in ranked] == [site.weight for site in ranked]
    assert standoff.tukey_depth(towns, towns[:5].to_crs(3857)).tolist() == depths.tolist()


def test_depths_stay_in_line_with_the_queries():
    assert standoff.tukey_depth([(0, 0)], []).shape == (0,)
    with pytest.warns(standoff.StandoffWarning, match="queries: skipped 1"):
        depths = standoff.tukey_depth([(0, 0)], [(1, 1), (np.nan, 0), (0, 0)], skip_invalid=True)
    np.testing.assert_array_equal(depths, [0, np.nan, 1])


def test_measurements_are_not_mistaken_for_degrees():
    assert standoff.tukey_median([(70.25, 36.61), (71.5, 36.92), (69.75, 37.13)]).notes == ()


@given(markets)
def test_the_samples_own_depths_need_no_queries(market):
    points, weights = market
    expected = [plain_depth(points, weights, point) for point in points]
    assert standoff.tukey_depth(points, weights=weights).tolist() == expected


@given(markets)
def test_a_contour_holds_the_points_of_its_depth(market):
    points, weights = market
    depths = range(1, standoff.tukey_median(points, weights).depth + 1)
    contours = standoff.tukey_contours(points, weights, depth=depths)
    for depth, corners in zip(depths, contours.corners, strict=True):
        hull = shapely.MultiPoint(corners).convex_hull
        held = shapely.distance(hull, shapely.points(points)) < 1e-9
        assert held.tolist() == [plain_depth(points, weights, point) >= depth for point in points]


@given(markets, st.sampled_from([Fraction(3, 5), Fraction(2, 3), Fraction(3, 4), Fraction(1)]))
def test_no_coalition_of_the_quota_overturns_the_core(market, quota):
    points, votes = market
    core = standoff.core(points, votes, quota=quota)
    hull = shapely.MultiPoint(core.corners).convex_hull
    for at in itertools.product(range(-4, 5, 2), repeat=2):
        largest = ((DIRECTIONS @ (points - at).T > 0) @ votes).max()
        assert (hull.distance(shapely.Point(at)) < 1e-9) == (largest < quota * int(votes.sum()))
    assert core.empty == (core.most_votes_against >= quota * int(votes.sum()))


@pytest.fixture
def loans():
    random = np.random.default_rng(1)
    income, rate = random.normal([40_000, 0.05], [9000, 0.01], (1000, 2)).T
    return pd.DataFrame({"income": income, "rate": rate})


def test_shares_from_linspace_are_the_round_ones(loans):
    contours = standoff.tukey_contours(loans, share=np.linspace(0.05, 0.45, 9))
    assert [contour.depth for contour in contours] == list(range(50, 451, 50))
    assert standoff.region(loans, share=0.15000000000000002).regions[0].weight == 150


def test_outliers_stay_in_line_with_the_input(loans):
    loans.loc[3, "rate"], loans.loc[7, "income"] = np.nan, 500_000
    with pytest.warns(standoff.StandoffWarning, match="skipped 1"):
        found = standoff.bagplot(loans, skip_invalid=True)
        depths = standoff.tukey_depth(loans, skip_invalid=True)
    inside = shapely.intersects_xy(shapely.Polygon(found.fence), loans.income, loans.rate)
    assert found.outliers.tolist() == [row for row in np.flatnonzero(~inside) if row != 3]
    assert 7 in found.outliers and depths[7] == 1 and np.isnan(depths[3])
    in_bag = shapely.intersects_xy(shapely.Polygon(found.bag), loans.income, loans.rate)
    assert abs(in_bag.mean() - 0.5) < 0.01


@pytest.mark.parametrize(
    "function", ["tukey_median", "tukey_contours", "bagplot", "depth", "yolk", "core"]
)
def test_plots_and_pickles(loans, function):
    result = getattr(standoff, function)(loans[:200])
    again = pickle.loads(pickle.dumps(result))
    assert again == result and standoff.verify(loans[:200], again)
    ax = again.plot()
    assert (ax.get_xlabel(), ax.get_ylabel(), ax.get_aspect()) == ("income", "rate", "auto")
    # A yolk is a disc in the units given, and so is far taller than these rates.
    assert function == "yolk" or 0 < ax.get_ylim()[0] < ax.get_ylim()[1] < 0.1
    words = " ".join([str(result), *(text.get_text() for text in ax.get_legend().texts)])
    assert not re.search("customer|leader|follower|market|rival", words, re.I)


@pytest.mark.parametrize("page", ["statistics.md", "voting.md"])
def test_the_manuals_snippets(page, root, tmp_path, monkeypatch):
    (tmp_path / "demo").symlink_to(root / "demo")
    monkeypatch.chdir(tmp_path)
    session = "\n".join(re.findall("```pycon\n(.*?)```", (root / "docs" / page).read_text(), re.S))
    test = doctest.DocTestParser().get_doctest(session, {}, page, None, 0)
    outcome = doctest.DocTestRunner().run(test)
    assert outcome.attempted > 5 and outcome.failed == 0


def test_saved_pickles_open_whole(root):
    saved = pickle.loads((root / "tests" / "python" / "saved" / "statistics.pkl").read_bytes())
    assert len(saved) == 6
    for result, text, document in saved:
        assert (str(result), result.to_json()) == (text, document)
        assert result.plot().has_data() and "<svg" in result.map().html


def test_contours_are_labelled(loans):
    ax = standoff.tukey_contours(loans, depth=50, share=[0.1, "1/4"]).plot()
    assert [text.get_text() for text in ax.texts] == ["50", "10%", "25%"]


def test_the_median_and_the_yolk_keep_the_members_of_solve():
    triangle = [(0, 0), (4, 0), (0, 3)]
    median, yolk = standoff.tukey_median(triangle), standoff.yolk(triangle)
    assert median.follower_wins.sum() == median.follower.weight == 2
    assert {"leader", "region", "region_centre", "median"} <= set(median.to_geodataframe().role)
    assert (yolk.goal.majority, yolk.yolk_radius, yolk.too_short.min_distance < 2) == (
        True,
        1,
        True,
    )
    assert {"leader", "exclusion_circle", "yolk"} <= set(yolk.to_geodataframe().role)
    assert len(yolk.limiting_lines) == 3
