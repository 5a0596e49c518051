"""Scatter plots for statistics and voting, in the styles of the command's figures."""

import json
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _core
from ._libraries import optional
from ._plot import Canvas, style_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# From the bottom to the top. The others are those of `solve`, which some results also hold.
_ROLES = """limiting_line loop bag core depth_contour fence deepest_region tangent yolk query
    safest_point yolk_centre median""".split()  # noqa: SIM905
# These reach beyond the points, and do not widen the view.
_UNBOUNDED = ("limiting_line", "tangent", "fence")
# Voters' axes share one scale, which keeps the yolk round, unless one is this many times longer.
_MOST_STRETCH = 8
# Turning by this part of a circle keeps the contours' labels apart.
_GOLDEN_TURN = 0.382
# A contour under this part of the sample's extent gets its label this far off, clear of the median.
_SMALL_CONTOUR, _LABEL_GAP = 0.1, 12

_Shapes = dict[str, list[tuple[int, list[Any], dict[str, Any]]]]


def draw(
    answer: _core.Answer, fields: Mapping[str, Any], ax: "Axes | None", legend: bool
) -> "Axes":
    """Draws the points, and whichever features the answer has. `fields` is its JSON."""
    canvas = Canvas(ax, [answer])
    ax = canvas.ax
    is_voting = "yolk_radius" in fields or "quota" in fields
    _draw_points(canvas, fields, "Ideal points" if is_voting else "Sample")
    shapes = _shapes_of(answer, fields)
    for role in filter(shapes.__contains__, _ROLES):
        view = ax.dataLim.frozen()
        _draw_role(canvas, role, shapes[role])
        if role in _UNBOUNDED:
            ax.dataLim.set(view)
    _label_contours(canvas, shapes.get("depth_contour", []))

    is_map = "crs" in fields
    if not is_map:
        x_name, y_name = fields.get("axes", "xy")
        ax.set_xlabel(ax.get_xlabel() or x_name.replace("$", r"\$"))
        ax.set_ylabel(ax.get_ylabel() or y_name.replace("$", r"\$"))
    canvas.finish(legend)
    short, long = sorted(np.ptp(canvas.points(), axis=0))
    if not is_map and not (is_voting and _MOST_STRETCH * short >= long):
        ax.set_aspect("auto")
    return ax


def _shapes_of(answer: _core.Answer, fields: Mapping[str, Any]) -> _Shapes:
    shapes: _Shapes = defaultdict(list)
    for role, kind, parts, properties in answer.features():
        shapes[role].append((kind, parts, json.loads(properties)))
    # The first release's pickles have only the features of `region` and `protect`.
    if "axes" not in fields and "regions" in fields:
        shapes.update(deepest_region=shapes["region"], median=shapes["region_centre"])
    elif "axes" not in fields:
        shapes["yolk_centre"] = shapes["leader"]
        centre = np.array(shapes["leader"][0][1][0][0])
        for kind, parts, _ in shapes["exclusion_circle"]:
            shapes["yolk"].append((kind, [[(part[0] + centre) / 2] for part in parts], {}))
    return shapes


def _draw_points(canvas: Canvas, fields: Mapping[str, Any], label: str) -> None:
    kinds = np.zeros(fields["customers"], np.uint8)
    styles = [(label, style_of("point").fill)]
    if "bagplot" in fields:
        kinds[fields["bagplot"]["outliers"]] = 1
    elif "depths" in fields and "queries" not in fields:
        bands = [style_of(f"depth_{percent}") for percent in range(0, 50, 10)]
        styles = [(band.label, band.fill) for band in bands]
        tenths = 10 * np.array(fields["depths"], np.float64) / fields["total_weight"]
        kinds = np.minimum(tenths, len(bands) - 1).astype(np.uint8)
    canvas.customers(kinds, styles)
    if "bagplot" in fields and kinds.any():
        # All of them, however many other points are left out.
        outliers = [[[point]] for point in canvas.points()[kinds == 1]]
        canvas.shapes(style_of("outlier"), 0, outliers, style_of("outlier").label)


def _draw_role(canvas: Canvas, role: str, shapes: Sequence[tuple[int, list[Any], Any]]) -> None:
    style = style_of("yolk_disc" if role == "yolk" else role)
    by_kind: dict[int, list[Any]] = defaultdict(list)
    for kind, parts, _ in shapes:
        # A region that is one point is the median, or lies on it, and needs no second marker.
        if kind != 0 or style.reach > 0:
            by_kind[kind] += parts
    for count, (kind, parts) in enumerate(by_kind.items()):
        canvas.shapes(style, kind, parts, "" if count else style.label)
        canvas.ax.collections[-1].set_zorder(1 if _ROLES.index(role) < 4 else 3 + (kind == 0))


def _label_contours(canvas: Canvas, contours: Sequence[tuple[int, list[Any], Any]]) -> None:
    rim = optional("matplotlib.patheffects", "plot()").withStroke(linewidth=3, foreground="white")
    least = _SMALL_CONTOUR * np.ptp(canvas.points(), axis=0)
    for count, (_, parts, properties) in enumerate(contours):
        ring = canvas.placed(parts[0][0])
        angle = 2 * math.pi * count * _GOLDEN_TURN
        way = np.array([math.cos(angle), math.sin(angle)])
        # The corner that lies furthest that way, were the ring as wide as it is tall.
        size = np.ptp(ring, axis=0)
        corner = ring[np.argmax(ring / np.where(size > 0, size, 1) @ way)]
        canvas.ax.annotate(
            properties["label"],
            tuple(corner),
            xytext=tuple(way * (_LABEL_GAP if (size <= least).all() else 0)),
            textcoords="offset points",
            color=style_of("depth_contour").stroke,
            fontsize="small",
            ha="center",
            va="center",
            path_effects=[rim],
            zorder=5,
        )
