"""What a call from Python adds to the solver's own time.

Each figure is the median over the calls of: the whole call's time / the `solve_seconds` that the
same call reports, less 1. Usage: python_overhead.py [CALLS [CUSTOMERS]]
"""

import statistics
import sys
import time
from typing import Any

import geopandas
import numpy as np
import pandas

import standoff


def measure(name: str, points: Any, weights: Any, threads: int, calls: int) -> None:
    added, solving = [], []
    for _ in range(calls):
        start = time.perf_counter()
        stats = standoff.solve(points, weights, 500, threads=threads, stats=True).stats
        whole = time.perf_counter() - start
        assert stats is not None
        solving.append(stats["solve_seconds"])
        added.append(whole / solving[-1] - 1)
    milliseconds = 1000 * statistics.median(solving)
    print(f"{name:<24}{threads or 'all':>8}{milliseconds:>10.1f}{statistics.median(added):>+8.0%}")


def main() -> None:
    calls = int(sys.argv[1]) if len(sys.argv) > 1 else 15
    size = int(sys.argv[2]) if len(sys.argv) > 2 else 1_000_000
    random = np.random.default_rng(1)
    points = random.normal(0, 10_000, (size, 2))
    weights = random.integers(1, 1000, size)
    frame = pandas.DataFrame({"x": points[:, 0], "y": points[:, 1], "weight": weights})
    places = geopandas.points_from_xy(frame.x + 4_321_000, frame.y + 3_210_000, crs=3035)
    inputs = {
        "float64 array": (points, None),
        "with int64 weights": (points, weights),
        "with float64 weights": (points, weights / 8),
        "float32 array": (points.astype(np.float32), None),
        "DataFrame": (frame, "weight"),
        "GeoDataFrame, projected": (geopandas.GeoDataFrame(frame, geometry=places), "weight"),
    }
    print(f"{'input':<24}{'threads':>8}{'solve ms':>10}{'added':>8}")
    for name, (given, weighted) in inputs.items():
        for threads in (1, 0):
            measure(name, given, weighted, threads, calls)


if __name__ == "__main__":
    main()
