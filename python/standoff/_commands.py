"""A function for each command."""

import json
import os
from collections.abc import Iterable
from typing import Any, Literal, Unpack, overload

import numpy as np

from ._base import Result
from ._request import Options, Request
from ._results import (
    ChainReply,
    Curve,
    Groups,
    Protection,
    Ranking,
    Regions,
    Reply,
    Solution,
    Verdict,
)

# A number in the plane's units, or a text with a unit such as "1.5km".
Distance = float | str
# A part of the total weight, or a text such as "45%".
Share = float | str
Method = Literal["fast", "parametric", "lines", "enumerate", "lp"]


@overload
def solve(
    points: Any,
    weights: Any = None,
    min_distance: Distance = 0,
    *,
    method: Method = "fast",
    within: Any = None,
    along: Any = None,
    among: Any = None,
    by: None = None,
    **options: Unpack[Options],
) -> Solution: ...
@overload
def solve(
    points: Any,
    weights: Any = None,
    min_distance: Distance = 0,
    *,
    method: Method = "fast",
    within: Any = None,
    along: Any = None,
    among: Any = None,
    by: Any,
    **options: Unpack[Options],
) -> Groups: ...
def solve(
    points: Any,
    weights: Any = None,
    min_distance: Distance = 0,
    *,
    method: Method = "fast",
    within: Any = None,
    along: Any = None,
    among: Any = None,
    by: Any = None,
    **options: Unpack[Options],
) -> Solution | Groups:
    """Find where to open, so as to lose the least to a rival who opens next.

    The leader opens at x. The follower then opens at y, at least `min_distance` from x, and takes
    every customer who is strictly nearer to y. The result is a site x at which the most that any
    y takes is least, with a proof.

    Parameters
    ----------
    points : array_like of shape (n, 2), DataFrame, GeoDataFrame, geometries or path
        The customers. Longitudes and latitudes are projected to a local plane in metres.
    weights : array_like of shape (n,) or str, optional
        The weights, or their column's name. By default a table's column with a usual name such as
        ``population``, or else 1 each. ``"none"`` makes it 1 each in any case.
    min_distance : float or str
        In the plane's units, or with a unit such as ``"500m"``, ``"1.5km"`` or ``"2mi"``.
    method : {"fast", "parametric", "lines", "enumerate", "lp"}
        The algorithm. All are exact.
    within, along, among : optional
        Open only inside these polygons, on these lines, or at these points. Each may be Shapely
        geometries, a GeoDataFrame, arrays of coordinates or a path. The follower stays free.
    by : str or array_like of shape (n,), optional
        Solve each group of rows as a market of its own.
    **options
        See `Options`.

    Returns
    -------
    Solution, or Groups with `by`

    Raises
    ------
    ValueError, TypeError
        If the input cannot be used. The message names the place, the cause and the remedy.

    Examples
    --------
    >>> triangle = [(0, 0), (4, 0), (0, 3)]
    >>> result = standoff.solve(triangle, min_distance=1)
    >>> result.leader.weight, result.follower.weight
    (1, 2)

    A rival who must stay far enough away takes nothing.

    >>> standoff.solve(triangle, weights=[3, 2, 2], min_distance=5).leader.share
    1.0

    With longitudes and latitudes, distances can have units.

    >>> towns = {"lon": [21.01, 19.94, 19.47], "lat": [52.23, 50.06, 51.77], "pop": [17, 8, 6]}
    >>> result = standoff.solve(towns, min_distance="20km")
    >>> result.leader.weight, round(result.leader.lon), round(result.leader.lat)
    (17, 21, 52)
    """
    request = Request("solve", points, weights, options, by)
    request.add(min_distance=min_distance, method=method, within=within, along=along, among=among)
    return request.run("solve", Solution) if by is None else request.run("solve", Groups)


@overload
def respond(
    points: Any,
    weights: Any = None,
    min_distance: Distance = 0,
    *,
    leader: Any,
    leader_crs: Any = None,
    **options: Unpack[Options],
) -> Reply: ...
@overload
def respond(
    points: Any,
    weights: Any = None,
    min_distance: Distance = 0,
    *,
    outlets: Any,
    within: Any = None,
    among: Any = None,
    top: int | None = None,
    apart: Distance | None = None,
    max_travel: Distance | None = None,
    method: Literal["cells", "sweep"] | None = None,
    **options: Unpack[Options],
) -> ChainReply: ...
def respond(
    points: Any,
    weights: Any = None,
    min_distance: Distance = 0,
    *,
    leader: Any = None,
    leader_crs: Any = None,
    outlets: Any = None,
    within: Any = None,
    among: Any = None,
    top: int | None = None,
    apart: Distance | None = None,
    max_travel: Distance | None = None,
    method: Literal["cells", "sweep"] | None = None,
    **options: Unpack[Options],
) -> Reply | ChainReply:
    """Find where the rival opens against one site or a chain, and what it takes.

    Parameters
    ----------
    points, weights, min_distance, **options
        As for `solve`.
    leader : (x, y), Point, GeoSeries of one point, or Site
        Your site, in the customers' coordinates, with longitude first.
    leader_crs : optional
        Another system for `leader`, or ``"plane"`` for a result's ``x`` and ``y``.
    outlets : points, as for `points`
        A chain's sites, instead of `leader`. The rival keeps `min_distance` from each.
    within, among : optional
        With `outlets`: the rival opens only inside these polygons, or at these points.
    top, apart : optional
        With `outlets`: list this many sites, which are at least `apart` from each other.
    max_travel : float or str, optional
        With `outlets`: customers go no further than this.
    method : {"cells", "sweep"}, optional
        With `outlets`: the algorithm. Both are exact.

    Returns
    -------
    Reply, or ChainReply with `outlets`

    Examples
    --------
    >>> street = [(0, 0), (1, 0), (2, 0), (3, 0), (4, 0)]
    >>> standoff.respond(street, leader=(1, 0)).follower.weight
    3
    >>> standoff.respond(street, outlets=[(1, 0), (3, 0)]).follower.weight
    1
    """
    request = Request("respond", points, weights, options)
    request.add(
        min_distance=min_distance,
        leader=leader,
        leader_crs=leader_crs,
        outlets=outlets,
        within=within,
        among=among,
        top=top,
        apart=apart,
        max_travel=max_travel,
        method=method,
    )
    return request.run("respond", Reply) if outlets is None else request.run("respond", ChainReply)


def rank(
    points: Any,
    weights: Any = None,
    min_distance: Distance = 0,
    *,
    sites: Any,
    **options: Unpack[Options],
) -> Ranking:
    """Find what each of some sites keeps against the rival's best reply.

    Parameters
    ----------
    points, weights, min_distance, **options
        As for `solve`.
    sites : points, as for `points`
        The sites to compare. With no system of their own, they share the customers'.

    Returns
    -------
    Ranking

    Examples
    --------
    >>> street = [(0, 0), (1, 0), (2, 0), (3, 0), (4, 0)]
    >>> ranking = standoff.rank(street, sites=[(0, 0), (2, 0)])
    >>> [(site.index, site.weight) for site in ranking.sites]
    [(1, 3), (0, 1)]
    """
    request = Request("rank", points, weights, options)
    request.add(min_distance=min_distance, sites=sites)
    return request.run("rank", Ranking)


def region(
    points: Any,
    weights: Any = None,
    min_distance: Distance = 0,
    *,
    share: Share | Iterable[Share] | None = None,
    **options: Unpack[Options],
) -> Regions:
    """Find all the best sites, or all that keep a share.

    With no minimal distance these are the regions of Tukey depth.

    Parameters
    ----------
    points, weights, min_distance, **options
        As for `solve`.
    share : float or str, or several, optional
        The least share to keep, such as ``0.45`` or ``"45%"``. By default the best there is.

    Returns
    -------
    Regions

    Examples
    --------
    >>> square = [(0, 0), (2, 0), (2, 2), (0, 2)]
    >>> result = standoff.region(square, share=[0.25, 0.5])
    >>> [(region.shape, region.area) for region in result.regions]
    [('area', 4.0), ('point', 0.0)]
    """
    request = Request("region", points, weights, options)
    request.add(min_distance=min_distance)
    request.add_each("share", share)
    return request.run("region", Regions)


def protect(
    points: Any,
    weights: Any = None,
    *,
    share: Share | None = None,
    majority: bool = False,
    **options: Unpack[Options],
) -> Protection:
    """Find the least minimal distance at which some site keeps a share.

    Parameters
    ----------
    points, weights, **options
        As for `solve`.
    share : float or str
        Keep at least this much, such as ``0.6`` or ``"60%"``.
    majority : bool
        Keep strictly more than half, instead of `share`.

    Returns
    -------
    Protection
        Its ``min_distance`` suffices, and is within a relative 1e-9 of the least.

    Examples
    --------
    >>> square = [(0, 0), (2, 0), (2, 2), (0, 2)]
    >>> standoff.protect(square, share=0.5).min_distance
    0.0
    >>> round(standoff.protect(square, majority=True).min_distance, 6)
    2.0
    """
    request = Request("protect", points, weights, options)
    request.add(share=share, majority=majority)
    return request.run("protect", Protection)


def curve(
    points: Any,
    weights: Any = None,
    *,
    up_to: Distance | None = None,
    samples: int | None = None,
    **options: Unpack[Options],
) -> Curve:
    """Find the best share as the minimal distance grows from 0.

    Parameters
    ----------
    points, weights, **options
        As for `solve`.
    up_to : float or str, optional
        The greatest distance. By default, the least at which nothing is lost.
    samples : int, optional
        The number of evenly spaced distances. By default every step of a small market, or else 50.

    Returns
    -------
    Curve

    Examples
    --------
    >>> result = standoff.curve([(0, 0), (4, 0), (0, 3)])
    >>> [(round(point.min_distance, 6), point.weight) for point in result.points]
    [(0.0, 1), (2.0, 2), (5.0, 3)]
    """
    request = Request("curve", points, weights, options)
    request.add(up_to=up_to, samples=samples)
    return request.run("curve", Curve)


def verify(
    points: Any,
    result: Result | dict[str, Any] | list[Any] | str | os.PathLike[str],
    weights: Any = None,
    *,
    by: Any = None,
    within: Any = None,
    along: Any = None,
    among: Any = None,
    sites: Any = None,
    outlets: Any = None,
    own: Any = None,
    rivals: Any = None,
    rival_sites: Any = None,
    at_sites: Any = None,
    avoid: Any = None,
    queries: Any = None,
    costs: Any = None,
    roads: Any = None,
    **options: Unpack[Options],
) -> Verdict:
    """Check a result exactly, without the search that found it.

    The minimal distance, the columns' names and the other options are read from the result.

    Parameters
    ----------
    points, weights, by, **options
        As for `solve`. `weights` and `by` are needed only if they were arrays.
    result : Result, dict, JSON text or path
        A result of any function or command.
    within, along, among, sites, outlets, own, rivals, rival_sites, at_sites, avoid, queries
        Also check that these are the ones that the result holds.
    costs, roads : optional
        Needed for a result that was found with them.

    Returns
    -------
    Verdict
        True if all that was checked holds; ``unchecked`` lists the rest.
        A wrong result raises nothing.

    Examples
    --------
    >>> triangle = [(0, 0), (4, 0), (0, 3)]
    >>> result = standoff.solve(triangle, min_distance=1)
    >>> standoff.verify(triangle, result)
    <Verdict: Accepted: the result is right.>
    >>> bool(standoff.verify(triangle, result, weights=[5, 1, 1]))
    False
    """
    if isinstance(result, Result):
        result = result.to_json()
    elif isinstance(result, dict | list):
        result = json.dumps(result, default=_plain_number)
    elif not isinstance(result, str | os.PathLike):
        raise TypeError(f"result must be a result, a dict or a path, not {type(result).__name__}.")
    request = Request("verify", points, weights, options, by)
    request.saved(result)
    request.add(within=within, along=along, among=among, sites=sites, outlets=outlets)
    request.add(own=own, rivals=rivals, rival_sites=rival_sites, at_sites=at_sites, avoid=avoid)
    request.add(queries=queries, costs=costs, roads=roads)
    return request.run("verify", Verdict)


def _plain_number(value: object) -> object:
    if isinstance(value, np.generic):
        return value.item()
    raise TypeError(f"result holds a {type(value).__name__}, which JSON cannot.")
