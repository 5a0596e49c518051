"""Depth, the median and the yolk against their definitions."""

import itertools
import math

import numpy as np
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
