"""What the functions return."""

import json
import os
from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _core, _files, _frames, _plot
from ._messages import reworded
from ._records import CurvePoint, Fields, Plane, Position, Proof, Record, Region, Site, Weight

if TYPE_CHECKING:
    import geopandas
    from matplotlib.axes import Axes

_Item = TypeVar("_Item", bound=np.generic)
_SIDES = np.array(["leader", "follower", ""])
_NO_SIDE = 2


class Origin(NamedTuple):
    """How a result relates to the caller's input."""

    notes: tuple[str, ...] = ()
    # The input's length, where it was in memory, and its rows that were used, unless all were.
    size: int | None = None
    rows: NDArray[np.int64] | None = None
    # Each group's positions among the rows that were used.
    members: tuple[NDArray[np.int64], ...] = ()
    files: tuple[Path, ...] = ()


class Result(Fields):
    """The base of all results. Each key of the JSON is an attribute.

    Results are immutable, and can be compared, hashed and pickled. ``print`` gives the command's
    summary.
    """

    format: int
    stats: Record | None

    _answer: _core.Answer
    _origin: Origin

    def __init__(self, answer: _core.Answer, origin: Origin) -> None:
        document = json.loads(answer.document())
        fields = document if isinstance(document, dict) else {}
        plane = Plane(fields.get("crs"), fields.get("source_crs"))
        self.__dict__.update(_answer=answer, _origin=origin, _fields=fields, _plane=plane)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed about the input, and the warnings."""
        return self._origin.notes

    def to_json(self) -> str:
        """The command's JSON, in which weights have every digit."""
        return self._answer.document()

    def to_dict(self) -> Any:
        """The command's JSON as plain dicts and lists.

        Examples
        --------
        >>> result = standoff.solve([(0, 0), (4, 0), (0, 3)], min_distance=1)
        >>> result.to_dict()["follower"]["weight"]
        2
        """
        return json.loads(self.to_json())

    def _summary(self) -> str:
        return self._answer.summary().replace("--json", "to_dict()").rstrip()

    def __str__(self) -> str:
        notes = "".join(f"\nNote: {note}" for note in self.notes)
        return self._summary() + ("\n" + notes if notes else "")

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._summary().splitlines()[0]}>"

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(str(self) if len(printer.stack) <= 1 else repr(self))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Result):
            return NotImplemented
        return type(self) is type(other) and self.to_json() == other.to_json()

    def __hash__(self) -> int:
        return hash(self.to_json())

    def __getstate__(self) -> dict[str, Any]:
        return {"answer": self._answer.state(), **self._origin._asdict()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        origin = Origin(**{key: state[key] for key in Origin._fields if key in state})
        Result.__init__(self, _core.restore(state["answer"]), origin)


class Verdict(Result):
    """The outcome of `verify`. It is true if the result was accepted.

    Attributes
    ----------
    checked : tuple of str
        What was found to hold.
    reason : str or None
        Why the result was rejected.
    """

    accepted: bool
    checked: tuple[str, ...]
    reason: str | None

    def __bool__(self) -> bool:
        return self.accepted


class MarketResult(Result):
    """A result that can be drawn and saved. It holds its own copy of the customers."""

    customers: int
    total_weight: Weight
    weights_rounded: bool | None
    skipped: int | None
    crs: str | None
    source_crs: str | None
    scale_error: float | None
    metres_per_unit: float | None
    input: Record | None

    @cached_property
    def sides(self) -> NDArray[np.str_]:
        """For each row of the input, ``"leader"`` or ``"follower"``.

        It is ``""`` for a row that was skipped, and where there is no one follower.

        Examples
        --------
        >>> row = [(0, 0), (1, 0), (5, 0), (6, 0)]
        >>> standoff.respond(row, leader=(0, 0), min_distance=4).sides.tolist()
        ['leader', 'leader', 'follower', 'follower']
        """
        return _read_only(_SIDES[self._side_codes()])

    @cached_property
    def follower_wins(self) -> NDArray[np.bool_]:
        """For each row of the input, whether the follower takes it."""
        return _read_only(self._side_codes() == 1)

    def to_geodataframe(self, customers: bool = False) -> "geopandas.GeoDataFrame":
        """The sites, regions and boundaries, in the customers' own coordinate system.

        Parameters
        ----------
        customers : bool
            Add a row for each customer, with its ``weight`` and who it is ``won_by``.

        Returns
        -------
        geopandas.GeoDataFrame
            The column ``role`` says what each row is.

        Examples
        --------
        >>> result = standoff.solve([(0, 0), (4, 0), (0, 3)], min_distance=1)
        >>> result.to_geodataframe()["role"].tolist()
        ['leader', 'follower', 'exclusion_circle', 'market_boundary']
        """
        parts = self._parts()
        answers = {group: part._answer for group, part in parts.items()}
        return _frames.geodataframe(answers, next(iter(parts.values())).source_crs, customers)

    def plot(self, ax: "Axes | None" = None, *, legend: bool = True) -> "Axes":
        """Draws the result with Matplotlib, in the customers' own coordinates.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            By default, those of a new figure.
        legend : bool
            Whether to add a legend.

        Returns
        -------
        matplotlib.axes.Axes

        Examples
        --------
        >>> ax = standoff.solve([(0, 0), (4, 0), (0, 3)], min_distance=1).plot()
        >>> ax.get_xlabel()
        'x'
        """
        return _plot.draw_map([part._answer for part in self._parts().values()], ax, legend)

    def map(self) -> _files.Map:
        """The command's interactive map, which a notebook shows in the cell."""
        return _files.Map(_files.render(self._answer, ".html").decode())

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a file as the command's ``-o`` does, whole or not at all.

        Parameters
        ----------
        path : str or os.PathLike
            It ends in .json, .csv, .geojson, .gpkg, .svg or .html. Only .gpkg needs GeoPandas.
        """
        _files.save(self, Path(path), self._origin.files)

    def _parts(self) -> "Mapping[str | None, MarketResult]":
        """The markets to draw, by group."""
        return {None: self}

    def _used_side_codes(self) -> NDArray[np.uint8]:
        wins = self._answer.follower_wins()
        return np.full(self.customers, _NO_SIDE, np.uint8) if wins is None else wins

    def _side_codes(self) -> NDArray[np.uint8]:
        if self._origin.rows is None:
            return self._used_side_codes()
        codes = np.full(self._origin.size or 0, _NO_SIDE, np.uint8)
        codes[self._origin.rows] = self._used_side_codes()
        return codes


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
        codes = np.full(sum(len(rows) for rows in self._origin.members), _NO_SIDE, np.uint8)
        for part, rows in zip(self._all, self._origin.members, strict=True):
            if "error" not in part._fields:
                codes[rows] = part._used_side_codes()
        return codes


class _Centred:
    """A result that is chiefly one point. ``numpy.asarray`` gives that point."""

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
    """The result of `yolk`. ``numpy.asarray`` gives the coordinates of its centre."""

    @property
    def centre(self) -> Position:
        """The centre of the smallest disc that meets every median line."""
        return self.leader

    @property
    def radius(self) -> float:
        """That disc's radius, in the plane's units."""
        return self.min_distance / 2

    def plot(self, ax: "Axes | None" = None, *, legend: bool = True) -> "Axes":
        """Draws the points and the yolk."""
        return _plot.draw_yolk(self._answer, ax, legend)

    def _summary(self) -> str:
        unit = " m" if self.metres_per_unit == 1 else ""
        return f"The yolk has its centre at {self._place()} and radius {self.radius:.9g}{unit}."


def _read_only(array: NDArray[_Item]) -> NDArray[_Item]:
    array.flags.writeable = False
    return array
