"""What all results share: their JSON, their sides, and their drawings and files."""

import json
import os
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _core, _files, _frames, _plot
from ._messages import pass_on
from ._records import Fields, Plane, Record, Weight

if TYPE_CHECKING:
    import geopandas
    from matplotlib.axes import Axes

_Item = TypeVar("_Item", bound=np.generic)
_SIDES = np.array(["leader", "follower", ""])
NO_SIDE = 2


class Origin(NamedTuple):
    """How a result relates to the caller's input."""

    notes: tuple[str, ...] = ()
    # The input's length, where it was in memory, and its rows that were used, unless all were.
    size: int | None = None
    rows: NDArray[np.int64] | None = None
    # Each group's positions among the rows that were used.
    members: tuple[NDArray[np.int64], ...] = ()
    files: tuple[Path, ...] = ()
    # The customers' text file was too large to keep its own columns.
    columns_dropped: bool = False


class Result(Fields):
    """The base of all results. Each key of the JSON is an attribute.

    Results are immutable, and can be compared, hashed and pickled. ``print`` gives the command's
    summary.
    """

    format: int
    question: str | None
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


class MarketResult(Result):
    """A result that can be drawn and saved. It holds its own copy of the customers."""

    customers: int
    total_weight: Weight
    weights_rounded: bool | None
    skipped: int | None
    crs: str | None
    source_crs: str | None
    scale_error: float | None
    datum_shift: str | None
    datum_accuracy: float | None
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
            It ends in .json, .csv, .geojson, .gpkg, .xlsx, .svg or .html.
            Only .gpkg needs GeoPandas.
        """
        path, inputs = Path(path), self._origin.files
        if path.suffix.lower() in (".csv", ".gpkg", ".xlsx") and self._origin.columns_dropped:
            message = (
                f"{path} lacks the own columns of {inputs[0].name}, which was too large to keep "
                "them. Join `sides` to its rows, or use the standoff command."
            )
            pass_on([(message, True)])
        _files.save(self._answer, path, inputs)

    def _parts(self) -> "Mapping[str | None, MarketResult]":
        """The markets to draw, by group."""
        return {None: self}

    def _used_side_codes(self) -> NDArray[np.uint8]:
        sides = self._answer.sides()
        return np.full(self.customers, NO_SIDE, np.uint8) if sides is None else sides

    def _side_codes(self) -> NDArray[np.uint8]:
        if self._origin.rows is None:
            return self._used_side_codes()
        codes = np.full(self._origin.size or 0, NO_SIDE, np.uint8)
        codes[self._origin.rows] = self._used_side_codes()
        return codes


def _read_only(array: NDArray[_Item]) -> NDArray[_Item]:
    array.flags.writeable = False
    return array
