"""Markets with many outlets: `plan` and `shares`."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, Literal, Unpack

import numpy as np
from numpy.typing import NDArray

from ._base import MarketResult
from ._commands import Distance
from ._records import Firm, Outlet, Record, Weight
from ._request import Options, Request


class _OutletResult(MarketResult):
    max_travel: float | None

    @cached_property
    def outlet_used(self) -> NDArray[np.int64]:
        """For each row of the input, the outlet that it uses, or -1 if it uses none.

        Outlets count from 0 in the order of opening: yours, the rivals', and in a plan your new
        sites and then the rival's.
        """
        used = self._answer.outlets().astype(np.int64)
        used[self._used_side_codes() == 2] = -1
        if self._origin.rows is not None:
            used, found = np.full(self._origin.size or 0, -1), used
            used[self._origin.rows] = found
        used.flags.writeable = False
        return used


class Plan(_OutletResult):
    """The result of `plan`.

    Attributes
    ----------
    leader, follower : Firm
        Your new ``sites``, and those of the rival's reply.
    today, before_reply, without_plan
        Your weight now, after the plan alone, and if only the rival opens.
    guarantee, bound
        Proven: no reply leaves you less than ``guarantee``, and no plan is sure of more than
        ``bound``.
    status : {"optimal", "time_limit", "gap"}
        Whether those two are equal, and if not, why.
    """

    status: Literal["optimal", "time_limit", "gap"]
    open: int
    rival_opens: int
    min_distance: float
    spacing: float
    today: Weight
    without_plan: Weight
    before_reply: Weight
    guarantee: Weight
    bound: Weight
    leader: Firm
    follower: Firm


class Shares(_OutletResult):
    """The result of `shares`: ``outlets`` in the order given, ``brands`` and ``unserved``."""

    outlets: tuple[Outlet, ...]
    brands: tuple[Record, ...] | None
    unserved: Weight
    unserved_share: float


def plan(
    points: Any,
    weights: Any = None,
    min_distance: Distance = 0,
    *,
    open: int | None = None,
    rival_opens: int | None = None,
    own: Any = None,
    rivals: Any = None,
    outlets: Any = None,
    brand: str | None = None,
    rival_brand: Any = None,
    brand_column: str | None = None,
    sites: Any = None,
    rival_sites: Any = None,
    at: Any = None,
    at_crs: Any = None,
    at_sites: Any = None,
    within: Any = None,
    avoid: Any = None,
    avoid_distance: Distance | None = None,
    spacing: Distance | None = None,
    max_travel: Distance | None = None,
    time_limit: float | None = None,
    costs: Any = None,
    cost_columns: Any = None,
    id: str | None = None,
    site_id: str | None = None,
    roads: Any = None,
    mode: Literal["drive", "walk"] | None = None,
    metric: Literal["time", "distance"] | None = None,
    rule_distance: Literal["straight", "walk"] | None = None,
    **options: Unpack[Options],
) -> Plan:
    """Find where to open several outlets, when the rival then opens several too.

    Each customer uses the nearest outlet, and of equally near ones the first to open. The best
    plan is sure of the most weight, whatever the rival replies.

    Parameters
    ----------
    points, weights, **options
        As for `solve`.
    min_distance, spacing : float or str
        A new site keeps this far from the other firm's outlets, and from its own firm's.
    open, rival_opens : int
        How many sites you open at most, and how many the rival then does. By default 1 each.
    own, rivals, outlets, brand, rival_brand, brand_column : optional
        The existing outlets, as for `shares`.
    sites, rival_sites : points, as for `points`
        Where both firms may open, and the rival's choice where it differs. By default anywhere;
        `rival_sites` may be ``"anywhere"`` too.
    at, at_crs, at_sites : optional
        New sites that you have chosen already: one pair (x, y) or several, the system that they
        are in, or a layer of points. They count towards `open`, which is then their number.
    within, avoid, avoid_distance : optional
        New sites lie in the polygons `within`, and keep away from the points or polygons `avoid`.
    max_travel, costs, cost_columns, id, site_id, roads, mode, metric, rule_distance : optional
        How customers travel, as for `shares`.
    time_limit : float
        After this many seconds, 60 by default, the best plan so far is given with its bound.

    Returns
    -------
    Plan

    Examples
    --------
    >>> street = [(x, 0) for x in range(9)]
    >>> best = standoff.plan(street, rivals=[(8, 0)], sites=street, open=2, min_distance=2)
    >>> best.status, best.today, best.guarantee
    ('optimal', 0, 6)
    """
    keywords = dict(locals())
    request = Request(
        "plan", keywords.pop("points"), keywords.pop("weights"), keywords.pop("options")
    )
    return add_plan_keywords(request, keywords).run("plan", Plan)


def shares(
    points: Any,
    weights: Any = None,
    *,
    own: Any = None,
    rivals: Any = None,
    outlets: Any = None,
    brand: str | None = None,
    rival_brand: Any = None,
    brand_column: str | None = None,
    max_travel: Distance | None = None,
    costs: Any = None,
    cost_columns: Any = None,
    id: str | None = None,
    site_id: str | None = None,
    roads: Any = None,
    mode: Literal["drive", "walk"] | None = None,
    metric: Literal["time", "distance"] | None = None,
    rule_distance: Literal["straight", "walk"] | None = None,
    **options: Unpack[Options],
) -> Shares:
    """Find which outlet has which customers today.

    Parameters
    ----------
    points, weights, **options
        As for `solve`. With `costs`, the customers need no positions.
    own, rivals : points, as for `points`
        Your outlets and the rivals'. Ties go to yours.
    outlets, brand, rival_brand, brand_column : optional
        The same from one table: the rows of `brand` are yours, and those of one or several
        `rival_brand` are the rivals', or by default all others.
    max_travel : float or str, optional
        Customers go no further: a distance, a time such as ``"10min"`` on roads, or a cost.
    costs : DataFrame or path, optional
        The costs of travel, with a row for each customer and site, or else with the customers' ids
        as the index or the first column and a column for each site.
    cost_columns, id, site_id : optional
        The long form's columns for the customer, the site and the cost, and the columns that hold
        the customers' and the outlets' ids, where they are not detected.
    roads, mode, metric, rule_distance : optional
        Travel on streets, from OpenStreetMap or a layer of lines.

    Returns
    -------
    Shares

    Examples
    --------
    >>> street = [(x, 0) for x in range(9)]
    >>> today = standoff.shares(street, outlets=[(1, 0), (5, 0)], max_travel=2)
    >>> [outlet.weight for outlet in today.outlets], today.unserved
    ([4, 4], 1)
    """
    keywords = dict(locals())
    request = Request(
        "shares", keywords.pop("points"), keywords.pop("weights"), keywords.pop("options")
    )
    return add_plan_keywords(request, keywords).run("shares", Shares)


def add_plan_keywords(request: Request, keywords: Mapping[str, Any]) -> Request:
    """Adds any of the keywords of `plan`."""
    for keyword, value in keywords.items():
        match keyword, value:
            case "rival_sites", str() if value == "anywhere":
                request.arguments["rival-sites"] = [value]
            case "cost_columns", list() | tuple():
                request.add(cost_columns=",".join(map(str, value)))
            case "at", _:
                request.add_each(keyword, _positions(value))
            case "rival_brand", _:
                request.add_each(keyword, value)
            case _:
                request.add(**{keyword: value})
    return request


def _positions(at: Any) -> Any:
    """One position as a list of one."""
    is_sequence = isinstance(at, list | tuple | np.ndarray)
    is_pair = is_sequence and len(at) == 2 and isinstance(at[0], int | float | np.number)
    return [at] if is_pair or not is_sequence else at
