"""Many scenarios on a Dask cluster. Each is solved whole, on one core of one worker."""

import numpy as np
from dask.distributed import Client, LocalCluster
from numpy.typing import NDArray

import standoff


def best_share(seed: int, towns: NDArray[np.float64]) -> float:
    demand = np.random.default_rng(seed).integers(1, 1000, len(towns))
    return standoff.solve(towns, demand, min_distance=5, threads=1).leader.share


if __name__ == "__main__":
    towns = np.random.default_rng(0).uniform(0, 100, (500, 2))
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, dashboard_address=None) as cluster,
        Client(cluster) as client,
    ):
        shared = client.scatter(towns, broadcast=True)
        shares = client.gather(client.map(best_share, range(100), towns=shared))
    print(f"{len(shares)} scenarios: the best site keeps {min(shares):.1%} to {max(shares):.1%}.")
