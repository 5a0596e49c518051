"""Each function's kind of result. Pickles name these classes by this module."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _plot, _statistics_plot
from ._base import NO_SIDE, MarketResult, Origin, Result
from ._messages import reworded
from ._records import CurvePoint, Position, Proof, Record, Region, Site, Weight

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Verdict(Result):
    """The outcome of `verify`. It is true if the result was accepted.

    Attributes
    ----------
    checked : tuple of str
        What was found to hold.
    unchecked : tuple of str, or None
        The claims that were not checked.
    reason : str or None
        Why the result was rejected.
    """

    accepted: bool
    checked: tuple[str, ...]
    unchecked: tuple[str, ...] | None
    reason: str | None

    def __bool__(self) -> bool:
        return self.accepted


class Duel(MarketResult):
    """A leader, and the follower's best reply at ``min_distance`` or more from it."""

    min_distance: float
    method: str
    leader: Site
    follower: Site


class Solution(Duel):
    """The result of `solve`.

    Attributes
    ----------
    leader, follower : Site
        A best site, and the rival's best reply to it.
    proof : Proof
        What `verify` checks.
    free_leader, weight_given_up, share_given_up, allowed
        With allowed sites: the best site anywhere, what it keeps beyond ``leader``, and the
        ``index`` of the shape or site that was chosen.
    group : str or None
        With ``by``, the group.
    """

    proof: Proof
    free_leader: Site | None
    free_proof: Proof | None
    weight_given_up: Weight | None
    share_given_up: float | None
    allowed: Record | None
    group: str | None
    by: str | None


class Reply(Duel):
    """The result of `respond` to one leader. Angles are ranges in degrees from the x axis.

    Attributes
    ----------
    best_angles, covering_angle
        The directions in which the follower takes the most, and the range that covers them.
    wedge
        The directions that hold every better site. None if ``strong_centroid``: none is better.
    """

    best_angles: tuple[tuple[float, float], ...]
    covering_angle: tuple[float, float]
    wedge: tuple[float, float] | None
    strong_centroid: bool


class ChainReply(MarketResult):
    """The result of `respond` to a chain.

    Attributes
    ----------
    follower : Site or None
        The new site that takes the most. None if no site is allowed.
    sites : tuple of Site, or None
        With ``top``, the best sites that are ``apart`` from each other.
    """

    min_distance: float
    method: str
    outlets: int
    follower: Site | None
    sites: tuple[Site, ...] | None
    apart: float | None
    chain: Record


class Ranking(MarketResult):
    """The result of `rank`. ``sites`` has the best first, and ``sides`` is for that one."""

    min_distance: float
    sites: tuple[Site, ...]


class Regions(Solution):
    """The result of `region`: that of `solve`, and a `Region` for each share in ``regions``."""

    regions: tuple[Region, ...]


class Protection(Solution):
    """The result of `protect`: that of `solve` at the least ``min_distance`` that meets the goal.

    ``too_short`` holds a slightly shorter distance, and the proof that it fails.
    """

    goal: Record
    too_short: Record | None
    yolk_radius: float | None


class Curve(MarketResult):
    """The result of `curve`. ``points`` has ``every_step`` of the share, or else even samples."""

    every_step: bool
    points: tuple[CurvePoint, ...]

    def plot(self, ax: "Axes | None" = None, *, legend: bool = True) -> "Axes":
        """Draws the best share against the minimal distance. There is no legend to add."""
        return _plot.draw_curve(self.points, self.every_step, self.metres_per_unit, ax)


class Groups(MarketResult, Mapping[str, Solution]):
    """The result of `solve` with ``by``: a mapping from each group, as text, to its `Solution`.

    A group that could not be solved is in ``errors`` instead. ``to_dict()`` gives a list.
    """

    @cached_property
    def _all(self) -> list[Solution]:
        return [
            Solution(answer, Origin(files=self._origin.files)) for answer in self._answer.groups()
        ]

    @cached_property
    def _solved(self) -> dict[str, Solution]:
        return {str(part.group): part for part in self._all if "error" not in part._fields}

    @property
    def errors(self) -> Mapping[str, str]:
        """The message for each group that could not be solved."""
        failed = (part._fields for part in self._all if "error" in part._fields)
        return MappingProxyType({fields["group"]: reworded(fields["error"]) for fields in failed})

    def __getitem__(self, group: object) -> Solution:
        return self._solved[str(group)]

    def __iter__(self) -> Iterator[str]:
        return iter(self._solved)

    def __len__(self) -> int:
        return len(self._solved)

    def _parts(self) -> Mapping[str | None, MarketResult]:
        return {group: part for group, part in self._solved.items()}

    def _used_side_codes(self) -> NDArray[np.uint8]:
        codes = np.full(sum(len(rows) for rows in self._origin.members), NO_SIDE, np.uint8)
        for part, rows in zip(self._all, self._origin.members, strict=True):
            if "error" not in part._fields:
                codes[rows] = part._used_side_codes()
        return codes


class _Centred(MarketResult):
    """A result that is chiefly one point. ``numpy.asarray`` gives that point."""

    axes: tuple[str, str] | None

    def plot(self, ax: "Axes | None" = None, *, legend: bool = True) -> "Axes":
        """Draws the points and the result, on axes that have the columns' names."""
        return _statistics_plot.draw(self._answer, self._fields, ax, legend)

    @property
    def centre(self) -> Position:
        raise NotImplementedError

    @property
    def x(self) -> float:
        """That of ``centre``."""
        return self.centre.x

    @property
    def y(self) -> float:
        """That of ``centre``."""
        return self.centre.y

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.asarray(self.centre.coordinates, dtype)

    def _place(self) -> str:
        return "({:.10g}, {:.10g})".format(*self.centre.coordinates)


class TukeyMedian(_Centred, Regions):
    """The result of `tukey_median`. ``numpy.asarray`` gives its coordinates."""

    contours: tuple[Region, ...] | None
    bagplot: Record | None

    @property
    def region(self) -> Region:
        """All the deepest points."""
        return self.regions[0]

    @property
    def centre(self) -> Position:
        """The median: the centre of gravity of ``region``."""
        return self.region.centre

    @property
    def depth(self) -> Weight:
        """The least weight in a closed half-plane that holds the median."""
        return self.region.weight

    @property
    def share(self) -> float:
        """``depth`` as a part of the total weight."""
        return self.region.share

    def _summary(self) -> str:
        return (
            f"The Tukey median is {self._place()}, at depth {self.depth:,} of "
            f"{self.total_weight:,} ({self.share:.2%})."
        )


class Yolk(_Centred, Protection):
    """The result of `yolk`. ``numpy.asarray`` gives the coordinates of its centre.

    Attributes
    ----------
    tangents : tuple of Position
        Where two or three median lines touch the yolk, each with the line's ``angle`` in degrees.
    limiting_lines : tuple of Record, or None
        The ideal points ``from`` and ``to`` of each limiting median line. None above 1,000 voters.
    """

    tangents: tuple[Position, ...]
    limiting_lines: tuple[Record, ...] | None

    @property
    def centre(self) -> Position:
        """The centre of the smallest disc that meets every median line."""
        return self.leader

    @property
    def radius(self) -> float:
        """That disc's radius, in the plane's units."""
        return self.min_distance / 2

    def _summary(self) -> str:
        unit = " m" if self.metres_per_unit == 1 else ""
        return f"The yolk has its centre at {self._place()} and radius {self.radius:.9g}{unit}."
