"""Where to open when a rival opens next and must keep its distance, exactly and with a proof.

Each command of ``standoff`` is a function of the same name: `solve`, `respond`, `rank`, `region`,
`protect`, `curve`, `plan`, `shares` and `verify`. Statistics has `tukey_median`, `tukey_depth`,
`tukey_contours` and `bagplot`, and voting has `yolk` and `core`.

>>> import standoff
>>> result = standoff.solve([(0, 0), (4, 0), (0, 3)], weights=[3, 2, 2], min_distance=1)
>>> result.leader.weight, result.total_weight
(3, 7)
"""

from . import _libraries

_libraries.load_extension()

# ruff: noqa: E402
from . import _core
from ._base import MarketResult, Result
from ._commands import curve, protect, rank, region, respond, solve, verify
from ._explore import explore
from ._files import Map
from ._messages import StandoffWarning
from ._plan import Plan, Shares, plan, shares
from ._records import CurvePoint, Firm, Outlet, Position, Proof, Record, Region, Site
from ._request import Options
from ._results import (
    ChainReply,
    Curve,
    Groups,
    Protection,
    Ranking,
    Regions,
    Reply,
    Solution,
    TukeyMedian,
    Verdict,
    Yolk,
)
from ._statistics import (
    bagplot,
    core,
    depth,
    median,
    tukey_contours,
    tukey_depth,
    tukey_median,
    yolk,
)
from ._statistics_results import Bagplot, Contours, Core, Depths

__version__ = _core.version
__all__ = [
    "Bagplot",
    "ChainReply",
    "Contours",
    "Core",
    "Curve",
    "CurvePoint",
    "Depths",
    "Firm",
    "Groups",
    "Map",
    "MarketResult",
    "Options",
    "Outlet",
    "Plan",
    "Position",
    "Proof",
    "Protection",
    "Ranking",
    "Record",
    "Region",
    "Regions",
    "Reply",
    "Result",
    "Shares",
    "Site",
    "Solution",
    "StandoffWarning",
    "TukeyMedian",
    "Verdict",
    "Yolk",
    "bagplot",
    "core",
    "curve",
    "depth",
    "explore",
    "median",
    "plan",
    "protect",
    "rank",
    "region",
    "respond",
    "shares",
    "solve",
    "tukey_contours",
    "tukey_depth",
    "tukey_median",
    "verify",
    "yolk",
]
