"""The results of statistics and voting. Pickles name these classes by this module.

`TukeyMedian` and `Yolk` are in `_results`, where the first release's pickles look for them.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _statistics_plot
from ._base import MarketResult
from ._records import Position, Record, Region, Site, Weight

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class _Scatter(MarketResult):
    axes: tuple[str, str]

    def plot(self, ax: "Axes | None" = None, *, legend: bool = True) -> "Axes":
        """Draws the points and the result, on axes that have the columns' names."""
        return _statistics_plot.draw(self._answer, self._fields, ax, legend)

    def _by_input_row(self, values: NDArray[Any], missing: Any) -> NDArray[Any]:
        """Read-only, with `missing` for each row that was skipped."""
        if self._origin.rows is not None:
            used, values = values, np.full(self._origin.size or 0, missing, values.dtype)
            values[self._origin.rows] = used
        values.flags.writeable = False
        return values


class Depths(_Scatter):
    """The result of `depth`. ``numpy.asarray`` gives ``depths``.

    Attributes
    ----------
    queries : tuple of Position, or None
        The points whose depths these are, unless they are the sample's own.
    """

    queries: tuple[Position, ...] | None

    @cached_property
    def depths(self) -> NDArray[np.float64]:
        """The double nearest to each depth. A row of the sample that was skipped has NaN."""
        depths = np.array(self._fields["depths"], np.float64)
        depths.flags.writeable = False
        return depths if "queries" in self._fields else self._by_input_row(depths, np.nan)

    @property
    def shares(self) -> NDArray[np.float64]:
        """``depths`` as parts of the total weight."""
        return np.minimum(self.depths / self.total_weight, 1)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.depths, dtype)


class Contours(_Scatter):
    """The result of `tukey_contours`: a sequence with a `Region` for each contour.

    Attributes
    ----------
    contours : tuple of Region
        Each has its ``depth``, ``share``, ``area`` and ``corners``.
    median : Position
        The Tukey median, whose ``depth`` is the greatest.
    """

    median: Position
    depth: Weight

    @property
    def contours(self) -> tuple[Region, ...]:
        """In the order asked for, those by depth first."""
        return tuple(self._value("contours")) if "contours" in self._fields else ()

    @property
    def corners(self) -> list[NDArray[np.float64]]:
        """For each contour, an array of shape (k, 2), counter-clockwise."""
        return [contour.corners for contour in self.contours]

    def __len__(self) -> int:
        return len(self.contours)

    def __getitem__(self, index: int) -> Region:
        return self.contours[index]

    def __iter__(self) -> Iterator[Region]:
        return iter(self.contours)


class Bagplot(_Scatter):
    """The result of `bagplot`. Its polygons are arrays of shape (k, 2), counter-clockwise.

    Attributes
    ----------
    median : Position
        The Tukey median, whose ``depth`` is the greatest.
    """

    median: Position
    depth: Weight
    bagplot: Record

    @property
    def bag(self) -> NDArray[np.float64]:
        """The polygon round the deeper half of the sample."""
        return self._polygon("bag")

    @property
    def fence(self) -> NDArray[np.float64]:
        """The bag, enlarged about the median."""
        return self._polygon("fence")

    @property
    def loop(self) -> NDArray[np.float64]:
        """The convex hull of the bag and of all points but the outliers."""
        return self._polygon("loop")

    @cached_property
    def is_outlier(self) -> NDArray[np.bool_]:
        """For each row of the input, whether it lies outside the fence."""
        flags = np.zeros(self.customers, np.bool_)
        flags[self._fields["bagplot"]["outliers"]] = True
        return self._by_input_row(flags, False)

    @property
    def outliers(self) -> NDArray[np.intp]:
        """The positions of those rows in the input, from 0."""
        return np.flatnonzero(self.is_outlier)

    def _polygon(self, name: str) -> NDArray[np.float64]:
        return np.array([corner.coordinates for corner in self.bagplot[name]])


class Core(_Scatter):
    """The result of `core`.

    Attributes
    ----------
    empty : bool
        Whether every point can be overturned.
    votes_needed : int or float
        The fewest votes that win.
    """

    empty: bool
    quota: Record
    votes_needed: Weight
    regions: tuple[Region, ...]
    leader: Site
    follower: Site

    @property
    def region(self) -> Region | None:
        """The core, with its ``shape``, ``area`` and ``centre``. None if it is empty."""
        return self.regions[0] if self.regions else None

    @property
    def corners(self) -> NDArray[np.float64]:
        """An array of shape (k, 2), counter-clockwise. It has no rows if the core is empty."""
        return self.regions[0].corners if self.regions else np.empty((0, 2))

    @property
    def safest_point(self) -> Position:
        """A point against which the best proposal gets the fewest votes."""
        return self.leader

    @property
    def most_votes_against(self) -> Weight:
        """Those votes. There is a core for exactly the quotas above this."""
        return self.follower.weight
