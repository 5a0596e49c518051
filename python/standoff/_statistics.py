"""Depth in statistics, and the spatial model of voting."""

from typing import Any, Unpack

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._messages import pass_on, reworded_errors
from ._request import Options, Request
from ._results import TukeyMedian, Yolk
from ._statistics_results import Bagplot, Contours, Core, Depths


def tukey_median(points: Any, weights: Any = None, **options: Unpack[Options]) -> TukeyMedian:
    """Find the Tukey median: by convention, the centre of gravity of the deepest region.

    The region and its depth are exact. The centre is rounded to doubles, so where the region is a
    point or a segment, `tukey_depth` of the rounded centre may be lower.

    Parameters
    ----------
    points, weights, **options
        As for `solve`.

    Returns
    -------
    TukeyMedian
        With ``x``, ``y``, ``depth``, ``share`` and ``region``.

    Examples
    --------
    One wild point does not move it far.

    >>> sample = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 1), (900, 700)]
    >>> median = standoff.tukey_median(sample)
    >>> np.asarray(median), median.depth
    (array([1., 1.]), 3)
    """
    request = _request("tukey_median", points, weights, options)
    return request.run("median", TukeyMedian, with_sites=True)


def tukey_contours(
    points: Any,
    weights: Any = None,
    *,
    depth: Any = None,
    share: Any = None,
    **options: Unpack[Options],
) -> Contours:
    """Find depth contours exactly. Each bounds the convex set of all points of at least its depth.

    Parameters
    ----------
    points, weights, **options
        As for `solve`.
    depth : number, or several
        A number of points, or with weights a weight. One that no point reaches is an error.
    share : number, text such as "25%" or "1/4", or several
        The same as a part of the total weight, which is rounded up to a depth. With neither, they
        are those of 10%, 20%, 30% and 40% that some point reaches.

    Returns
    -------
    Contours
        A sequence of regions. ``corners`` has an array for each, and ``plot()`` draws them.

    Examples
    --------
    >>> square = [(0, 0), (2, 0), (2, 2), (0, 2)]
    >>> hull, middle = standoff.tukey_contours(square, depth=[1, 2])
    >>> hull.area, middle.corners
    (4.0, array([[1., 1.]]))
    """
    request = _request("tukey_contours", points, weights, options)
    request.add_each("depth", depth).add_each("share", share)
    return request.add(contours=depth is None and share is None).run("median", Contours)


def bagplot(
    points: Any, weights: Any = None, *, fence: float = 3, **options: Unpack[Options]
) -> Bagplot:
    """Make the bagplot of Rousseeuw, Ruts and Tukey: a boxplot for two variables.

    Parameters
    ----------
    points, weights, **options
        As for `solve`.
    fence : float
        The fence is the bag, enlarged by this factor about the median.

    Returns
    -------
    Bagplot
        With the ``median``, the ``bag`` round the deeper half of the weight, the ``fence``, the
        ``outliers`` beyond it, and the ``loop`` round all others. ``plot()`` draws them.

    Examples
    --------
    >>> grid = [(x, y) for x in range(5) for y in range(5)]
    >>> standoff.bagplot([*grid, (30, 2)]).outliers
    array([25])
    """
    request = _request("bagplot", points, weights, options)
    return request.add(bagplot=True, fence=fence).run("median", Bagplot)


def median(
    points: Any,
    weights: Any = None,
    *,
    contours: bool = False,
    depth: Any = None,
    share: Any = None,
    bagplot: bool = False,
    fence: float | None = None,
    **options: Unpack[Options],
) -> TukeyMedian:
    """Run the command ``median``, which can give the median, contours and a bagplot together.

    Parameters
    ----------
    points, weights, **options
        As for `solve`.
    contours, depth, share
        Add the usual contours, and those given as for `tukey_contours`.
    bagplot, fence
        Add a bagplot, as from `bagplot`.

    Returns
    -------
    TukeyMedian
        With ``contours`` and ``bagplot`` as the command's JSON has them, if they were asked for.

    Examples
    --------
    >>> found = standoff.median([(0, 0), (2, 0), (2, 2), (0, 2)], depth=1, bagplot=True)
    >>> found.depth, found.contours[0].area, found.bagplot.outliers
    (2, 4.0, ())
    """
    request = _request("median", points, weights, options).add(contours=contours, bagplot=bagplot)
    request.add_each("depth", depth).add_each("share", share).add(fence=fence)
    return request.run("median", TukeyMedian)


def depth(
    points: Any,
    weights: Any = None,
    *,
    queries: Any = None,
    at: Any = None,
    **options: Unpack[Options],
) -> Depths:
    """Run the command ``depth``: `tukey_depth` as a result that can be drawn, saved and verified.

    Parameters
    ----------
    points, weights, **options
        As for `solve`.
    queries : points, optional
        The points whose depths are wanted. By default, the sample's own.
    at : pair, optional
        One such point.

    Returns
    -------
    Depths
        With the arrays ``depths`` and ``shares``.

    Examples
    --------
    >>> standoff.depth([(0, 0), (4, 0), (0, 4), (1, 1)]).shares
    array([0.25, 0.25, 0.25, 0.5 ])
    """
    request = _request("depth", points, weights, options)
    return request.add(queries=queries, at=at).run("depth", Depths)


def tukey_depth(
    points: Any,
    queries: Any = None,
    weights: Any = None,
    *,
    share: bool = False,
    **options: Unpack[Options],
) -> NDArray[np.float64]:
    """Find the Tukey depth of each query: the least weight in a closed half-plane that holds it.

    Parameters
    ----------
    points, weights, **options
        As for `solve`.
    queries : points, as for `points`, optional
        By default, the sample's own. With no system of their own, they share that of `points`.
    share : bool
        Divide the depths by the total weight.

    Returns
    -------
    numpy.ndarray of shape (len(queries),)
        The double nearest to each exact depth. A row that ``skip_invalid`` dropped has NaN, or
        no entry if it is one of a text file.

    Examples
    --------
    >>> square = [(0, 0), (2, 0), (2, 2), (0, 2)]
    >>> standoff.tukey_depth(square, [(1, 1), (0, 0), (5, 5)])
    array([2., 1., 0.])
    >>> standoff.tukey_depth(square, (0, 0), weights=[5, 1, 1, 1], share=True)
    array([0.625])
    >>> standoff.tukey_depth([*square, (1, 1)])
    array([1., 1., 1., 1., 3.])
    """
    request = _request("tukey_depth", points, weights, options)
    if queries is None:
        own = request.run("depth", Depths)
        return own.shares if share else np.array(own.depths)
    request.add(queries=queries)
    table = request.tables.get("queries")
    if table is not None and table.size == 0:
        return np.empty(0)
    with reworded_errors():
        depths, total, rows, messages = _core.depth(request.arguments, request.tables)
    pass_on(request.messages + messages)
    if table is not None and rows is not None:
        found, depths = depths, np.full(table.size, np.nan)
        depths[rows] = found
    return np.minimum(depths / total, 1) if share else depths


def yolk(points: Any, weights: Any = None, **options: Unpack[Options]) -> Yolk:
    """Find the yolk: the smallest disc that meets every median line.

    A median line has at most half of the weight strictly on each side. All of them count, not only
    those through two points.

    Parameters
    ----------
    points, weights, **options
        As for `solve`: the voters' ideal points, and their votes.

    Returns
    -------
    Yolk
        With ``x``, ``y`` and a ``radius`` that is within a relative 1e-9 of the least.
        ``tangents`` has the median lines that touch it, and ``limiting_lines`` those through two
        voters. ``plot()`` draws both.

    Examples
    --------
    The yolk of three voters is their triangle's incircle.

    >>> found = standoff.yolk([(0, 0), (4, 0), (0, 3)])
    >>> np.round([found.x, found.y, found.radius], 6)
    array([1., 1., 1.])
    """
    return _request("yolk", points, weights, options).run("yolk", Yolk, with_sites=True)


def core(
    points: Any, weights: Any = None, *, quota: Any = None, **options: Unpack[Options]
) -> Core:
    """Find the core: the points to which no winning coalition prefers any one other point.

    Parameters
    ----------
    points, weights, **options
        As for `solve`: the voters' ideal points, and their votes.
    quota : number or text, optional
        What wins: at least a share, such as ``2/3`` or ``"60%"``, or at least a number of votes,
        which is above 1. By default, more than half of the votes.

    Returns
    -------
    Core
        ``empty``, or else a convex ``region`` with its ``corners``.

    Examples
    --------
    Any two of three voters can agree on a change, but not all three within their triangle.

    >>> voters = [(0, 0), (4, 0), (0, 3)]
    >>> standoff.core(voters).empty, standoff.core(voters, quota=3).region.area
    (True, 6.0)
    """
    request = _request("core", points, weights, options)
    return request.add(quota=quota).run("core", Core)


def _request(function: str, points: Any, weights: Any, options: Options) -> Request:
    request = Request(function, points, weights, options)
    table = request.tables.get("points")
    # Measurements in a bare array are no map, however much they look like degrees.
    if table is not None and table.is_array and options.get("crs") is None:
        request.add(planar=True)
    return request
