"""The paper's methods through the command."""

import json
import os
import pty
import random
import select
import signal
import subprocess

import pytest

LIMITS = {"enumerate": 80, "lines": 300, "lp": 5000, "parametric": 5000}


def random_market(standoff, size):
    """Its weights are so varied that no strong centroid ends a search early."""
    dice = random.Random(size)
    rows = (f"{dice.random()},{dice.random()},{dice.getrandbits(40)}\n" for _ in range(size))
    return standoff.file("market.csv", "x,y,weight\n" + "".join(rows))


def options_for(method):
    return ["--method", method, "-R", "0" if method == "lp" else "0.1"]


@pytest.mark.parametrize(
    ("method", "counts"),
    [
        ("enumerate", ["candidates", "search_evaluations"]),
        ("lines", ["line_searches", "search_evaluations"]),
        ("lp", ["half_planes", "linear_programs"]),
        ("parametric", ["line_decisions", "search_evaluations"]),
    ],
)
def test_a_method_counts_its_work_and_its_result_verifies(standoff, method, counts):
    market = random_market(standoff, 8)
    result = standoff.json("solve", market, *options_for(method), "--stats")
    assert result["method"] == method
    assert all(result["stats"][name] > 0 for name in [*counts, "evaluations"])
    assert standoff.json("verify", market, "-", input=json.dumps(result))["accepted"]


@pytest.mark.parametrize("method", LIMITS)
def test_a_method_refuses_beyond_its_limit(standoff, method):
    market = random_market(standoff, LIMITS[method] + 1)
    message = standoff.refusal("solve", market, *options_for(method))
    assert f"at most {LIMITS[method]} " in message and "fast" in message


def test_a_long_run_shows_progress_and_stops_on_ctrl_c(standoff):
    market = random_market(standoff, LIMITS["enumerate"])
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        [standoff.path, "solve", market, *options_for("enumerate")],
        cwd=standoff.folder,
        stdout=subprocess.PIPE,
        stderr=terminal,
    ) as process:
        shown = b""
        while b"%" not in shown and select.select([screen], [], [], 30)[0]:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        assert process.communicate()[0] == b""
    os.close(screen)
    os.close(terminal)
    assert b"%" in shown
    assert process.returncode == -signal.SIGINT


def test_the_search_does_not_creep_along_a_rounded_line(standoff):
    shapes, places = random.Random(3), random.Random(1)
    lines = [(shapes.gauss(0, 1), shapes.gauss(0, 0.3)) for _ in range(3)]
    rows = ["x,y,weight"]
    for _ in range(100_000):
        x = places.gauss(0, 1)
        slope, height = places.choice(lines)
        rows.append(f"{x!r},{slope * x + height!r},{places.randint(1, 99)}")
    market = standoff.file("lines.csv", "\n".join(rows))
    result = standoff.json("solve", market, "--planar", "--stats")
    assert result["stats"]["evaluations"] < 100
    assert standoff.json("verify", market, "-", input=json.dumps(result))["accepted"]
