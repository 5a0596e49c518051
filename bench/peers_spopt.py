"""Maximal covering, which is `plan` with no outlets and no rival, beside PySAL's spopt.

Both get the same table of whole metres and one thread. Standoff's time is that of the whole
command, which reads the table. The time of spopt is that of building its model and solving it with
the faster of CBC and HiGHS. It needs `pip install spopt highspy`, and the folder shared/data beside
the checkout.
Usage: peers_spopt.py STANDOFF
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
import pandas
import pulp
from spopt.locate import MCLP

MARKETS = Path(__file__).resolve().parents[2] / "shared" / "data" / "markets"
METRES_PER_DEGREE = 111_195
# The file of customers, the file of sites, the radius in metres and the number of sites.
CASES = [
    ("tracts_san_francisco.csv", "tracts_san_francisco.csv", 2000, 10),
    ("blockgroups_cook_county.csv", "outlets_chicago_chains.csv", 2000, 10),
]


def distances(customers: pandas.DataFrame, sites: pandas.DataFrame) -> Any:
    east = np.subtract.outer(customers.lon.to_numpy(), sites.lon.to_numpy())
    north = np.subtract.outer(customers.lat.to_numpy(), sites.lat.to_numpy())
    degrees = np.hypot(east * np.cos(np.radians(customers.lat.mean())), north)
    return np.rint(degrees * METRES_PER_DEGREE).astype(int)


def by_standoff(costs: Any, weights: Any, radius: int, count: int) -> tuple[int, float]:
    with tempfile.TemporaryDirectory() as folder:
        customers, table = Path(folder, "customers.csv"), Path(folder, "costs.csv")
        pandas.DataFrame({"weight": weights}).to_csv(customers, index_label="id")
        pandas.DataFrame(costs).add_prefix("s").to_csv(table, index_label="id")
        options = f"--open {count} --rival-opens 0 --max-travel {radius} --threads 1 --json"
        command = [sys.argv[1], "plan", str(customers), "--costs", str(table), *options.split()]
        start = time.perf_counter()
        result = json.loads(subprocess.check_output(command))
        seconds = time.perf_counter() - start
    if result["status"] != "optimal":
        sys.exit("Standoff did not prove its plan.")
    return result["guarantee"], seconds


def by_spopt(costs: Any, weights: Any, radius: int, count: int) -> tuple[int, float, float]:
    start = time.perf_counter()
    model = MCLP.from_cost_matrix(costs, weights, radius, count)
    building = time.perf_counter() - start
    solving = []
    for solver in (pulp.PULP_CBC_CMD, pulp.HiGHS):
        start = time.perf_counter()
        model.solve(solver(msg=False, threads=1, gapRel=0), results=False)
        solving.append(time.perf_counter() - start)
    return round(model.problem.objective.value()), building, min(solving)


def main() -> None:
    for customers_file, sites_file, radius, count in CASES:
        customers = pandas.read_csv(MARKETS / customers_file)
        costs = distances(customers, pandas.read_csv(MARKETS / sites_file))
        weights = customers.population.to_numpy()
        covered, seconds = by_standoff(costs, weights, radius, count)
        theirs, building, solving = by_spopt(costs, weights, radius, count)
        if covered != theirs:
            sys.exit(f"Standoff covers {covered} and spopt {theirs}.")
        print(
            f"{customers_file}, {costs.shape[1]} sites: both cover {covered}. Standoff takes "
            f"{seconds:.3f} s; spopt takes {building:.2f} s to build and {solving:.2f} s to solve, "
            f"which is {(building + solving) / seconds:.0f} times as long."
        )


if __name__ == "__main__":
    main()
