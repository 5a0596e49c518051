"""Read-only views of a result's JSON. docs/files.md lists the keys."""

import copy
import re
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

Weight = int | float


class Plane(NamedTuple):
    """The systems of a result's x and y, and of its customers."""

    crs: str | None = None
    source_crs: str | None = None


class Fields:
    """Gives the members of a JSON object as attributes. An annotated one that is absent is None."""

    _fields: dict[str, Any]
    _plane: Plane

    def _value(self, key: str) -> Any:
        known = self.__dict__.setdefault("_values", {})
        if key not in known:
            known[key] = _frozen(self._fields[key], key, self._plane)
        return known[key]

    # Hidden from type checkers, so that they catch a misspelt name.
    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if not name.startswith("_"):
                if name in self._fields:
                    return self._value(name)
                kinds = type(self).__mro__
                if any(name in getattr(kind, "__annotations__", ()) for kind in kinds):
                    return None
            raise AttributeError(f"{type(self).__name__} has no attribute {name!r}")

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *filter(str.isidentifier, self._fields)})

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable")


class Record(Fields, Mapping[str, Any]):
    """An object of the JSON result. Its members are both attributes and keys."""

    def __init__(self, fields: dict[str, Any], plane: Plane) -> None:
        self.__dict__.update(_fields=fields, _plane=plane)

    def to_dict(self) -> dict[str, Any]:
        """A copy as plain dicts and lists."""
        return copy.deepcopy(self._fields)

    def __getitem__(self, key: str) -> Any:
        return self._value(key)

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def __len__(self) -> int:
        return len(self._fields)

    def __hash__(self) -> int:
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._fields, self._plane)

    def __repr__(self) -> str:
        def shown(value: Any) -> str:
            many = isinstance(value, tuple) and len(value) > 3
            return f"<{len(value)} items>" if many else repr(value)

        members = ", ".join(f"{key}={shown(value)}" for key, value in self.items())
        return f"{type(self).__name__}({members})"


class Position(Record):
    """A point.

    Attributes
    ----------
    x, y : float
        In the plane in which the market was solved, which the result's ``crs`` names.
    lon, lat : float or None
        In WGS 84, for a market on a known map.
    source_x, source_y : float or None
        In the customers' own system, if that is neither the plane nor WGS 84.
    exact : Record or None
        ``x`` and ``y`` as formulas, where no decimals name the point.
    """

    x: float
    y: float
    lon: float | None
    lat: float | None
    source_x: float | None
    source_y: float | None
    exact: Record | None

    @property
    def coordinates(self) -> NDArray[np.float64]:
        """The point in the customers' own coordinates, whichever those are."""
        keys = ("x", "y")
        if "source_x" in self:
            keys = ("source_x", "source_y")
        elif self._plane.crs != self._plane.source_crs:
            keys = ("lon", "lat")
        return np.array([self[key] for key in keys], dtype=np.float64)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.asarray(self.coordinates, dtype)


class Outlet(Position):
    """An existing outlet.

    In a reply to a chain it has its ``distance`` from the new site or the ``weight`` that it loses.
    In `shares` it has its ``weight``, ``share`` and ``mean_travel``.
    """

    index: int
    distance: float | None
    weight: Weight | None
    share: float | None
    mean_travel: float | None
    id: str | None
    brand: str | None
    own: bool | None
    columns: Record | None


class Site(Position):
    """A place to open, and what it wins.

    Attributes
    ----------
    weight, share : int or float
        The weight that it wins, and that as a part of the total.
    slack : float or None
        A leader can move this far in any direction and lose no more.
    rounded : bool or None
        Whether ``x`` and ``y`` are rounded from ``exact``. They keep ``weight_when_rounded``.
    index, rank, follower
        For a listed site: its row, its place in the ranking, and the best reply to it.
    nearest_outlet, losses, columns
        For a reply to a chain: the nearest outlet, those that lose, and a listed site's columns.
    from_own, from_rivals, from_unserved
        In a plan: whose its customers are today.
    """

    weight: Weight
    share: float
    slack: float | None
    rounded: bool | None
    weight_when_rounded: Weight | None
    index: int | None
    rank: int | None
    follower: "Site | None"
    nearest_outlet: Outlet | None
    losses: tuple[Outlet, ...] | None
    id: str | None
    fixed: bool | None
    from_own: Weight | None
    from_rivals: Weight | None
    from_unserved: Weight | None
    columns: Record | None


class Firm(Record):
    """A side of a plan: its new ``sites``, and its ``weight``.

    That is what you keep after the reply, or what the rival's reply takes from you.
    """

    weight: Weight
    share: float
    sites: tuple[Site, ...]
    allowed_sites: int | None


class Proof(Record):
    """Integer vectors, as texts, which show that no site loses less."""

    directions: tuple[tuple[str, str], ...]


class Region(Record):
    """All sites that keep at least ``weight``: a convex ``"area"``, ``"segment"`` or ``"point"``.

    Each item of ``boundary`` is a segment or an arc, counter-clockwise. ``centre`` is the centre
    of gravity.
    """

    weight: Weight
    share: float
    shape: str
    area: float
    centre: Position
    boundary: tuple[Record, ...]

    @property
    def depth(self) -> Weight:
        """``weight``, which with no minimal distance is a Tukey depth."""
        return self.weight

    @property
    def corners(self) -> NDArray[np.float64]:
        """The ends of the edges, as an array of shape (k, 2) in the input's own coordinates."""
        ends = [edge["from"] for edge in self.boundary]
        if self.shape == "segment":
            ends.append(self.boundary[0]["to"])
        return np.array([end.coordinates for end in ends])


class CurvePoint(Record):
    """The best site at one minimal distance. None keeps more at any distance up to ``holds_to``."""

    min_distance: float
    weight: Weight
    share: float
    holds_to: float
    leader: Site
    proof: Proof


_KINDS: dict[str, type[Record]] = {
    **dict.fromkeys(("leader", "follower", "free_leader", "sites"), Site),
    **dict.fromkeys(("centre", "from", "to"), Position),
    **dict.fromkeys(("nearest_outlet", "losses", "outlets"), Outlet),
    **dict.fromkeys(("proof", "free_proof"), Proof),
    **dict.fromkeys(("median", "bag", "fence", "loop", "tangents", "queries"), Position),
    **dict.fromkeys(("regions", "contours", "between"), Region),
    "points": CurvePoint,
}
# JSON does not tell 1.0 from 1. Weights and counts are left as they are, to keep every digit.
_MEASURE = re.compile(
    r"(source_)?[xy]|lon|lat|(unserved_)?share(_given_up)?|slack|area|apart|holds_to|wedge|scale_error"
    r"|datum_accuracy|metres_per_unit|spacing|(max|mean)_travel|\w*(distance|radius|angles?)"
)


def _frozen(value: Any, key: str, plane: Plane) -> Any:
    if isinstance(value, dict):
        is_firm = key in ("leader", "follower") and "sites" in value
        return (Firm if is_firm else _KINDS.get(key, Record))(value, plane)
    if isinstance(value, list):
        return tuple(_frozen(item, key, plane) for item in value)
    return float(value) if type(value) is int and _MEASURE.fullmatch(key) else value
