"""Checks that data flows one way: each folder includes only those before it, and Python's modules
import each other in no circle."""

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LAYERS = """standoff exact market reply proof solve restricted region statistics chain travel plan
    io report gis questions explore cli""".split()  # noqa: SIM905
# Readers and writers call no solver. Of the library they see only these.
NO_SOLVER = {"io", "report", "gis"}
BASICS = re.compile(r"standoff/(errors|market|options|result|shapes|roads)\.h|market/|exact/")


def wrong_includes() -> Iterator[str]:
    for file in sorted((ROOT / "src").rglob("*.[hc]*")):
        own = file.relative_to(ROOT / "src").parts[0]
        for header in re.findall(r'^#include "(\w+/.*)"', file.read_text(), re.M):
            layer = LAYERS.index(header.split("/")[0])
            is_solver = layer < LAYERS.index("io") and not BASICS.match(header)
            if layer > LAYERS.index(own) or (own in NO_SOLVER and is_solver):
                yield f"{file.relative_to(ROOT)} may not include {header}."


def import_circles() -> Iterator[str]:
    imports = {}
    for file in (ROOT / "python" / "standoff").glob("*.py"):
        lines = re.findall(r"^ *from \.(?:(\w+) import| import (.*))", file.read_text(), re.M)
        imports[file.stem] = {name for line in lines for name in re.findall(r"\w+", " ".join(line))}
    try:
        graphlib.TopologicalSorter(imports).prepare()
    except graphlib.CycleError as circle:
        yield f"These modules import each other: {' '.join(circle.args[1])}."


if __name__ == "__main__":
    sys.exit("\n".join([*wrong_includes(), *import_circles()]) or 0)
