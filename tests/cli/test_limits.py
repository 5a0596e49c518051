"""Input past the limits, and a machine or a user that gets in the way."""

import gzip
import os
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest

SEEDS = Path(__file__).resolve().parents[1] / "fuzz" / "seeds"


def limit(kind, size):
    if kind != resource.RLIMIT_FSIZE and "STANDOFF_SANITIZE" in os.environ:
        pytest.skip("a sanitizer cannot start under a cap on memory")
    return {"preexec_fn": lambda: resource.setrlimit(kind, (size, size))}


def packed(first, repeated, times):
    return gzip.compress(first) + gzip.compress(repeated, compresslevel=9) * times


def test_too_many_columns(standoff):
    assert "20,000 columns, which is the limit. Keep only" in standoff.refusal(
        "solve", "-", input="x,y" + ",a" * 20_000 + "\n1,2\n"
    )


def test_too_long_a_row(standoff):
    name = standoff.file("c.csv.gz", packed(b"x,y\n0,0\n", b"1" * 2**20, 200))
    assert "longer than 64 MiB" in standoff.refusal(
        "solve", name, **limit(resource.RLIMIT_AS, 2**30)
    )


@pytest.mark.parametrize("before", [1, 400_000])
def test_the_limit_on_a_row_is_sharp(standoff, before):
    def table(mebibytes):
        start = packed(b"x,y,a\n" + b"0,0,a\n" * before + b"1,1,", b"a" * 2**20, mebibytes)
        return standoff.file("c.csv.gz", start + gzip.compress(b"\n2,2,b\n"))

    assert standoff.json("solve", table(63))["customers"] == before + 2
    assert "longer than 64 MiB" in standoff.refusal("solve", table(65))


def test_unpacking_too_far(standoff):
    name = standoff.file(
        "c.csv.gz", packed(b"x,y,a\n", (b"0,0," + b"a" * 2000 + b"\n") * 500, 2000)
    )
    assert "unpacks to over 200 times" in standoff.refusal("solve", name)


def test_too_many_raster_cells(standoff):
    options = ["-co", "SPARSE_OK=YES", "-co", "BLOCKYSIZE=1000", "-a_ullr", "0", "1", "1", "0"]
    standoff.tool("gdal_create", "-outsize", "70000", "70000", *options, "r.tif")
    assert "4,000,000,000 cells" in standoff.refusal("solve", "r.tif")


def test_running_out_of_memory(standoff):
    name = standoff.file("c.csv.gz", packed(b"x,y,w\n", b"1,2,3\n" * 100_000, 400))
    done = standoff.run(
        "solve", name, "--threads", 1, status=3, **limit(resource.RLIMIT_DATA, 2**26)
    )
    assert "out of memory" in done.stderr


@pytest.mark.parametrize("mebibytes", range(6, 30, 3))
def test_any_cap_on_memory_ends_in_an_answer_or_a_message(standoff, mebibytes):
    rows = "".join(f"{i},{i * i % 997}\n" for i in range(100_000))
    command = [standoff.path, "solve", standoff.folder / standoff.file("c.csv", "x,y\n" + rows)]
    cap = limit(resource.RLIMIT_DATA, mebibytes * 2**20)
    done = subprocess.run(command, capture_output=True, text=True, timeout=60, **cap)
    assert done.returncode == 0 or (done.returncode == 3 and "standoff: " in done.stderr)


@pytest.mark.parametrize("name", ["a.csv", "a.gpkg"])
def test_a_full_disk_leaves_earlier_outputs_whole(standoff, demo, name):
    for earlier in (name, "a.json"):
        standoff.file(earlier, "earlier")
    full = limit(resource.RLIMIT_FSIZE, 8000)
    assert f"{name}: cannot write" in standoff.refusal(
        "solve", demo, "-o", "a.json", "-o", name, **full
    )
    assert {path.name: path.read_text() for path in standoff.folder.iterdir()} == {
        name: "earlier",
        "a.json": "earlier",
    }


def test_a_full_standard_output_fails_and_a_closed_pipe_does_not(standoff, triangle):
    with open("/dev/full", "w") as full:
        assert "No space left" in standoff.run("solve", triangle, stdout=full, status=2).stderr
    reader, writer = os.pipe()
    os.close(reader)
    assert standoff.run("solve", triangle, "-q", stdout=writer).stderr == ""
    os.close(writer)


def test_ctrl_c_while_writing_leaves_the_earlier_output_whole(standoff):
    table = standoff.file(
        "c.csv", "x,y\n" + "".join(f"{i},{i * i % 997}\n" for i in range(100_000))
    )
    standoff.file("a.gpkg", "earlier")
    with subprocess.Popen(
        [standoff.path, "respond", table, "--leader", "0,0", "-o", "a.gpkg"],
        cwd=standoff.folder,
        stderr=subprocess.PIPE,
    ) as process:
        while process.poll() is None and not any(standoff.folder.glob(".standoff-*")):
            time.sleep(0.002)
        process.send_signal(signal.SIGINT)
        assert b"interrupted" in process.communicate()[1]
    assert process.returncode == -signal.SIGINT
    assert sorted(os.listdir(standoff.folder)) == ["a.gpkg", "c.csv"]
    assert (standoff.folder / "a.gpkg").read_text() == "earlier"


@pytest.mark.parametrize("seed", sorted(SEEDS.glob("*/*")), ids=lambda path: path.name)
def test_the_fuzzers_inputs_end_in_an_answer_or_a_message(standoff, seed):
    triangle = standoff.file("c.csv", "x,y,side\n0,0,a\n4,0,b\n0,3,a\n")
    arguments = {
        "table": ["solve", seed],
        "formats": ["solve", seed],
        "distance": ["solve", triangle, "-R", seed.read_bytes().replace(b"\0", b"")],
        "result": ["verify", triangle, seed],
    }[seed.parent.name]
    done = subprocess.run([standoff.path, *arguments], cwd=standoff.folder, capture_output=True)
    assert done.returncode in (0, 1, 2), done.stderr
