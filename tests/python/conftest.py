"""Tests of the Python package. STANDOFF names the command; the default is build/standoff."""

import json
import os
import subprocess
from pathlib import Path

import geopandas
import hypothesis
import pandas
import pytest

ROOT = Path(__file__).resolve().parents[2]
os.environ["MPLBACKEND"] = "Agg"
hypothesis.settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[hypothesis.HealthCheck.too_slow],
)
hypothesis.settings.load_profile("seeded")


@pytest.fixture
def command(tmp_path):
    """Runs the command in `tmp_path`, and gives its JSON or else its message."""

    def run(*arguments, status=0):
        program = os.environ.get("STANDOFF", ROOT / "build" / "standoff")
        words = [program, *map(str, arguments), "--json"]
        done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, timeout=120)
        assert done.returncode == status, done.stderr
        return json.loads(done.stdout) if done.stdout else done.stderr.partition("standoff: ")[2]

    return run


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def poland():
    return ROOT / "demo" / "poland.csv"


@pytest.fixture
def frame(poland):
    return pandas.read_csv(poland)


@pytest.fixture
def towns(frame):
    points = geopandas.points_from_xy(frame.lon, frame.lat)
    return geopandas.GeoDataFrame(frame[["name", "population"]], geometry=points, crs=4326)


@pytest.fixture
def data():
    """The public data sets, which are not part of the repository."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("../shared/data is absent")
    return folder


@pytest.fixture(autouse=True)
def close_figures():
    yield
    import matplotlib.pyplot

    matplotlib.pyplot.close("all")
