"""Runs the built command as a user would. STANDOFF names it; the default is build/standoff."""

import json
import os
import signal
import subprocess
from pathlib import Path

import pytest
from browser import chromium  # noqa: F401
from explorer import explore  # noqa: F401

ROOT = Path(__file__).resolve().parents[2]

# A test run in the background would pass on to the command that Ctrl-C is ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)


class Standoff:
    """The command, in a folder of its own."""

    path = os.environ.get("STANDOFF", str(ROOT / "build" / "standoff"))

    def __init__(self, folder):
        self.folder = folder

    def file(self, name, content):
        data = content if isinstance(content, bytes) else content.encode()
        (self.folder / name).write_bytes(data)
        return name

    def run(self, *arguments, status=0, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        if "stdin" not in options:
            options.setdefault("input", "")
        command = [self.path, *map(str, arguments)]
        done = subprocess.run(command, cwd=self.folder, encoding="utf-8", timeout=120, **options)
        assert done.returncode == status, (done.stdout, done.stderr)
        return done

    def json(self, *arguments, **options):
        return json.loads(self.run(*arguments, "--json", **options).stdout)

    def refusal(self, *arguments, **options):
        """The message for bad input."""
        done = self.run(*arguments, status=2, **options)
        assert done.stdout == ""
        return done.stderr.partition("standoff: ")[2]

    def tool(self, *command):
        """Runs another program, such as ogrinfo, which must have nothing to complain of."""
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout


@pytest.fixture
def standoff(tmp_path):
    return Standoff(tmp_path)


@pytest.fixture
def triangle(standoff):
    return standoff.file("triangle.csv", "x,y\n0,0\n4,0\n0,3\n")


@pytest.fixture
def demo():
    return ROOT / "demo" / "poland.csv"


@pytest.fixture
def data():
    """The public data sets, which are not part of the repository."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("../shared/data is absent")
    return folder
