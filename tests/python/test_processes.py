"""Threads, signals, worker processes, and a Python that has only NumPy."""

import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from dask.distributed import Client, LocalCluster

import standoff


def market(seed, size=300):
    return np.random.default_rng(seed).normal(size=(size, 2))


def python(script):
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=60
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


@pytest.mark.parametrize(
    "long_call",
    [
        lambda: standoff.curve(market(1, 500_000), samples=1000),
        lambda: standoff.respond(market(1, 100_000), outlets=market(2, 3), method="sweep"),
        lambda: standoff.tukey_depth(market(1, 500_000), market(2, 500_000)),
    ],
)
def test_another_thread_runs_during_a_call_and_can_interrupt_it(long_call):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.4, os.kill, (os.getpid(), signal.SIGINT))
    try:
        with pytest.raises(KeyboardInterrupt) as raised:
            timer.start()
            long_call()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)
    assert raised.value.__context__ is None
    assert standoff.solve([(0, 0)]).leader.share == 1


def test_calls_from_many_threads_agree(towns):
    markets = [market(seed) for seed in range(8)] + [towns] * 4
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(standoff.solve, markets)) == list(map(standoff.solve, markets))


def test_a_dask_cluster_of_processes_returns_whole_results():
    markets = [market(seed) for seed in range(20)]
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, dashboard_address=None) as cluster,
        Client(cluster) as client,
    ):
        assert len({os.getpid(), *client.run(os.getpid).values()}) == 3
        results = client.gather(client.map(standoff.solve, markets, min_distance=0.2, threads=1))
        with pytest.raises(ValueError, match="is negative"):
            client.submit(standoff.solve, markets[0], min_distance=-1).result()
    for points, result in zip(markets, results, strict=True):
        assert result == standoff.solve(points, min_distance=0.2)
        assert result.follower_wins.sum() == result.follower.weight


def test_a_forked_child_can_solve_after_its_parent_used_threads():
    script = """
import multiprocessing, numpy, standoff
points = numpy.random.default_rng(1).normal(size=(150_000, 2))
here = standoff.solve(points)
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.apply(standoff.solve, (points,)) == here)
"""
    assert python(script) == "True\n"


def test_only_numpy_is_required():
    script = """
import sys
sys.modules.update(dict.fromkeys(["pandas", "geopandas", "shapely", "matplotlib", "pyproj"]))
import standoff
result = standoff.solve([(1, 1), (2, 5)], within=[(0, 0), (4, 0), (0, 4)], crs=32634)
print(len(result.sides), "<html" in result.map().html)
for extra in (result.plot, result.to_geodataframe):
    try:
        extra()
    except ImportError as error:
        print(str(error).rpartition(": ")[2])
print("libgdal" in open("/proc/self/maps").read())
"""
    assert python(script) == "2 True\npip install matplotlib\npip install geopandas\nFalse\n"


def test_a_missing_shared_library_names_its_package(monkeypatch):
    def fail(_name):
        raise ImportError("libtbb.so.12: cannot open shared object file")

    with monkeypatch.context() as patch, pytest.raises(ImportError, match="install libtbb-dev"):
        patch.setattr("importlib.import_module", fail)
        standoff._libraries.load_extension()
