"""The same questions under their names in statistics and voting."""

from typing import Any, Unpack

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._messages import pass_on, reworded_errors
from ._request import Options, Request
from ._results import TukeyMedian, Yolk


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
    return _request("tukey_median", points, weights, options).run("region", TukeyMedian)


def tukey_depth(
    points: Any,
    queries: Any,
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
    queries : points, as for `points`
        With no system of their own, they share that of `points`.
    share : bool
        Divide the depths by the total weight.

    Returns
    -------
    numpy.ndarray of shape (len(queries),)
        The double nearest to each exact depth. A row that ``skip_invalid`` dropped has NaN, or
        no entry if `queries` is a text file.

    Examples
    --------
    >>> square = [(0, 0), (2, 0), (2, 2), (0, 2)]
    >>> standoff.tukey_depth(square, [(1, 1), (0, 0), (5, 5)])
    array([2., 1., 0.])
    >>> standoff.tukey_depth(square, (0, 0), weights=[5, 1, 1, 1], share=True)
    array([0.625])
    """
    if queries is None:
        raise TypeError("queries must be points, not None.")
    request = _request("tukey_depth", points, weights, options)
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

    Examples
    --------
    The yolk of three voters is their triangle's incircle.

    >>> found = standoff.yolk([(0, 0), (4, 0), (0, 3)])
    >>> np.round([found.x, found.y, found.radius], 6)
    array([1., 1., 1.])
    """
    request = _request("yolk", points, weights, options)
    request.add(majority=True)
    # No one opens at a yolk's centre, so what its rounded longitude and latitude keep is moot.
    return request.run("protect", Yolk, unsaid=("the best sites lie between whole millimetres",))


def _request(function: str, points: Any, weights: Any, options: Options) -> Request:
    request = Request(function, points, weights, options)
    table = request.tables.get("points")
    # Measurements in a bare array are no map, however much they look like degrees.
    if table is not None and table.is_array and options.get("crs") is None:
        request.add(planar=True)
    return request
