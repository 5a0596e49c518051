"""Fits and draws the results of methods_bench.cpp, and prints them as a Markdown table.

build/standoff_bench --benchmark_filter=^methods/ --benchmark_out=build/methods.json
python3 bench/plot_methods.py build/methods.json docs/methods.svg
"""

import argparse
import json
import math
import statistics
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

SORT = "std::sort of n² doubles"
SECONDS_IN = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1.0}
COLOURS = {
    "enumerate": "#d55e00",
    "lines": "#e69f00",
    "lp": "#009e73",
    "parametric": "#0072b2",
    "fast": "#cc79a7",
    SORT: "#777777",
}
MARKERS = "osD^vP"


@dataclass(frozen=True)
class Series:
    method: str
    market: str

    def label(self) -> str:
        return f"{self.method}, {self.market}" if self.market else self.method


@dataclass(frozen=True)
class Run:
    """`size` is the n asked for; a grid has the nearest square number of `customers`."""

    size: int
    customers: int
    seconds: float
    counts: dict[str, Any]


def read_runs(file: Path) -> dict[Series, list[Run]]:
    runs = defaultdict(list)
    for row in json.loads(file.read_text())["benchmarks"]:
        family, method, *market, size = row["name"].split("/")
        if family != "methods":
            continue
        series = Series(SORT if method == "sort" else method, ", ".join(market).replace("=", " = "))
        seconds = row["cpu_time"] * SECONDS_IN[row["time_unit"]]
        runs[series].append(Run(int(size.removeprefix("n=")), int(row["customers"]), seconds, row))
    return runs


def exponent(runs: list[Run]) -> float:
    """The least-squares slope of log time against log n."""
    return statistics.linear_regression(
        [math.log(run.customers) for run in runs], [math.log(run.seconds) for run in runs]
    ).slope


def draw(results: dict[Series, list[Run]], file: Path) -> None:
    figure = Figure(figsize=(10, 6), layout="constrained")
    panels = figure.subplot_mosaic("TE;TD", width_ratios=[3, 2])
    drawn: dict[str, int] = defaultdict(int)
    for series, runs in results.items():
        style: dict[str, Any] = {
            "color": COLOURS[series.method],
            "marker": "" if series.method == SORT else MARKERS[drawn[series.method]],
            "linestyle": "--" if series.method == SORT else "-",
            "markersize": 4,
            "linewidth": 1,
        }
        drawn[series.method] += 1
        sizes = [run.customers for run in runs]
        label = f"{series.label()}: {exponent(runs):.2f}"
        panels["T"].plot(sizes, [run.seconds for run in runs], label=label, **style)
        for panel, name in (("E", "search_evaluations"), ("D", "line_decisions")):
            counts = [run.counts.get(name, 0) for run in runs]
            if all(counts):
                panels[panel].plot(sizes, counts, **style)

    sizes = sorted({run.size for runs in results.values() for run in runs})
    for panel, title in (("T", "CPU seconds"), ("E", "Evaluations"), ("D", "Line decisions")):
        axes = panels[panel]
        axes.set(xscale="log", yscale="linear" if panel == "D" else "log", xlabel="customers")
        axes.set_title(title, loc="left")
        left, right = axes.get_xlim()
        ticks = [size for size in sizes if left <= size <= right]
        axes.set_xticks(ticks, [str(size) for size in ticks], fontsize=8)
        axes.xaxis.set_minor_locator(NullLocator())
        axes.grid(color="#e5e5e5")
        axes.spines[["top", "right"]].set_visible(False)
    panels["D"].set_ylim(bottom=0)
    figure.legend(
        loc="outside lower center", ncols=3, frameon=False, title="Method, market: fitted exponent"
    )
    # The same results then give the same file.
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "methods"}):
        figure.savefig(file, metadata={"Date": None})


def two_digits(value: float) -> str:
    return f"{value:,.{max(0, 1 - math.floor(math.log10(value)))}f}"


def print_table(results: dict[Series, list[Run]]) -> None:
    """One row for each series, with the figures of its largest market."""
    sort_seconds = {run.size: run.seconds for run in results.get(Series(SORT, ""), [])}
    print(
        "| Method | Market | n | Exponent | Seconds | × sort | Evaluations | Line decisions "
        "| Early ends |\n|---|---|--:|--:|--:|--:|--:|--:|--:|"
    )
    for series, runs in results.items():
        if series.method == SORT:
            continue
        last = runs[-1]
        sort = sort_seconds.get(last.size)
        early = sum(run.counts["early_ends"] for run in runs)
        cells = [
            f"`{series.method}`",
            series.market,
            f"{runs[0].size:,}–{last.size:,}",
            f"{exponent(runs):.2f}",
            two_digits(last.seconds),
            two_digits(last.seconds / sort) if sort else "",
            *(
                f"{last.counts[name]:,.0f}" if last.counts[name] else ""
                for name in ("search_evaluations", "line_decisions")
            ),
            f"{early:.0f} of {len(runs)}",
        ]
        print(f"| {' | '.join(cells)} |")
    peak = max(run.counts.get("peak_MB", 0) for runs in results.values() for run in runs)
    print(f"\nThe whole run peaks at {peak:.0f} MB.")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("results", type=Path, help="the benchmark's JSON output")
    parser.add_argument("plot", type=Path, help="the .svg or .png file to write")
    arguments = parser.parse_args()
    results = {key: runs for key, runs in read_runs(arguments.results).items() if len(runs) > 1}
    if not results:
        parser.error(f"{arguments.results} has no method at two sizes; run the filter ^methods/")
    draw(results, arguments.plot)
    print_table(results)


if __name__ == "__main__":
    main()
