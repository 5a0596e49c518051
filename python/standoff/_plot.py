"""Results in Matplotlib. The styles are the maps'."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._libraries import optional
from ._records import CurvePoint

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_DOTS = 50_000


class _Style(NamedTuple):
    """A role's look on the maps, whose lengths are in pixels."""

    height: int
    label: str
    stroke: str
    width: float
    dashes: str
    fill: str
    fill_opacity: float
    marker: str
    reach: float


def style_of(role: str) -> _Style:
    return _Style(*_core.style(role))


class Canvas:
    def __init__(self, ax: "Axes | None", answers: Sequence[_core.Answer]) -> None:
        self.ax = _axes(ax)
        columns = zip(*(answer.customers() for answer in answers), strict=True)
        self._x, self._y, self._weights = (np.concatenate(column) for column in columns)
        self._degrees = answers[0].from_degrees()
        self._sized: list[str] = []
        self._middle = 0.0
        # A market across the antimeridian is drawn in one piece, with longitudes beyond 180.
        if self._degrees and np.ptp(self._x % 360) < np.ptp(self._x) - 1:
            self._middle = 180.0

    def placed(self, path: Any) -> NDArray[np.float64]:
        points = np.array(path, dtype=np.float64)
        if self._middle:
            points[:, 0] %= 360
        return points

    def points(self) -> NDArray[np.float64]:
        return self.placed(np.column_stack([self._x, self._y]))

    def customers(self, kinds: NDArray[np.uint8], styles: Sequence[tuple[str, str]]) -> None:
        """Each gets the label and the colour that its kind indexes."""
        shown = np.argsort(-self._weights, kind="stable")
        if len(shown) > _MOST_DOTS:
            light = np.random.default_rng(0).permutation(shown[_MOST_DOTS // 50 :])
            shown = np.concatenate([shown[: _MOST_DOTS // 50], light])[:_MOST_DOTS]
        weights = self._weights[shown]
        mean_area = min(30, 12_000 / len(shown))
        areas = weights * min(mean_area / weights.mean(), 400 / weights.max())
        points = self.points()[shown]
        for kind, (label, colour) in enumerate(styles):
            own = kinds[shown] == kind
            if own.any():
                self._sized.append(label)
                self.ax.scatter(
                    points[own, 0],
                    points[own, 1],
                    s=np.maximum(areas[own], 0.8),
                    color=colour,
                    alpha=0.6,
                    linewidths=0,
                    label=label,
                    zorder=2,
                    rasterized=len(shown) > 5000,
                )

    def shapes(self, style: _Style, kind: int, parts: list[Any], label: str) -> None:
        collections = optional("matplotlib.collections", "plot()")
        if kind == 0:
            points = self.placed([paths[0][0] for paths in parts])
            self.ax.scatter(
                points[:, 0],
                points[:, 1],
                s=(1.4 * style.reach) ** 2,
                color=style.fill,
                marker=style.marker,
                edgecolors=style.stroke,
                linewidths=0.7,
                label=label,
                zorder=4,
            )
            return
        dashes = (
            (0, [float(length) for length in style.dashes.split()]) if style.dashes else "solid"
        )
        look = {"linewidths": style.width, "linestyles": [dashes], "edgecolors": style.stroke}
        if kind == 1:
            lines = [self.placed(paths[0]) for paths in parts]
            drawn = collections.LineCollection(lines, **look)
        else:
            fill = optional("matplotlib.colors", "plot()").to_rgba(style.fill, style.fill_opacity)
            drawn = collections.PolyCollection([], facecolors=[fill], **look)
            outlines = [self._outline(rings) for rings in parts]
            drawn.set_verts_and_codes(*zip(*outlines, strict=True))
        drawn.set(label=label, zorder=1 if style.height <= style_of("road").height else 3)
        self.ax.add_collection(drawn)

    def _outline(self, rings: list[Any]) -> tuple[NDArray[np.float64], NDArray[np.uint8]]:
        """A polygon as one path, in which the holes run against the outer ring."""
        move, line = 1, 2
        points, codes = [], []
        for index, ring in enumerate(map(self.placed, rings)):
            x, y = (ring - ring[0]).T
            counter_clockwise = np.dot(x[:-1], y[1:]) > np.dot(x[1:], y[:-1])
            points.append(ring if counter_clockwise == (index == 0) else ring[::-1])
            codes += [move] + [line] * (len(ring) - 1)
        return np.concatenate(points), np.array(codes, dtype=np.uint8)

    def finish(self, legend: bool) -> "Axes":
        self.ax.autoscale_view()
        latitude = min(abs(self._y.min() + self._y.max()) / 2, 85) if self._degrees else 0
        self.ax.set_aspect(1 / math.cos(math.radians(latitude)))
        self.ax.set_xlabel(self.ax.get_xlabel() or ("Longitude" if self._degrees else "x"))
        self.ax.set_ylabel(self.ax.get_ylabel() or ("Latitude" if self._degrees else "y"))
        if legend:
            key = self.ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
            for handle, text in zip(key.legend_handles, key.texts, strict=True):
                if text.get_text() in self._sized and handle is not None:
                    handle.set(sizes=[40])
        return self.ax


def draw_map(answers: Sequence[_core.Answer], ax: "Axes | None", legend: bool) -> "Axes":
    canvas = Canvas(ax, answers)
    sides = [side for answer in answers if (side := answer.sides()) is not None]
    codes = np.concatenate(sides) if sides else np.full(len(canvas._x), 2, np.uint8)
    canvas.customers(codes, answers[0].legend())
    by_role: dict[str, dict[int, list[Any]]] = {}
    for answer in answers:
        for role, kind, parts, _ in answer.features():
            if parts:
                by_role.setdefault(role, defaultdict(list))[kind] += parts
    for role, kinds in sorted(by_role.items(), key=lambda item: style_of(item[0])):
        style = style_of(role)
        for count, (kind, parts) in enumerate(kinds.items()):
            canvas.shapes(style, kind, parts, "" if count else style.label)
    return canvas.finish(legend)


def draw_curve(
    points: Sequence[CurvePoint], every_step: bool, metres: float | None, ax: "Axes | None"
) -> "Axes":
    ax = _axes(ax)
    ax.plot(
        [point.min_distance for point in points],
        [100 * point.share for point in points],
        drawstyle="steps-post" if every_step else "default",
        linestyle="solid" if every_step else "dotted",
        marker="" if every_step else ".",
        color=style_of("curve_point").fill,
    )
    ax.set_xlabel("Minimal distance" + (" (m)" if metres == 1 else ""))
    ax.set_ylabel("Best share (%)")
    return ax


def _axes(ax: "Axes | None") -> "Axes":
    if ax is not None:
        return ax
    made: Axes = optional("matplotlib.pyplot", "plot()").subplots(layout="constrained")[1]
    return made
