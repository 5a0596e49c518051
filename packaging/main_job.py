"""Solves the demo market with an installed package. Usage: main_job.py poland.csv RESULT.json"""

import sys
from importlib import resources

import standoff

assert standoff.__file__.startswith(sys.prefix), "this is not the installed package"
for name in ("py.typed", "_core.pyi"):
    assert resources.files(standoff).joinpath(name).is_file(), f"{name} is missing"

result = standoff.solve(sys.argv[1], min_distance="20km")
assert standoff.verify(sys.argv[1], result)
assert "Warsaw" in result.map().html
result.save(sys.argv[2])
print(repr(result))

# A system that is known by its code needs PROJ's database.
berlin = standoff.solve([(4_552_000, 3_273_000)], crs="EPSG:3035").leader
assert berlin.lon is not None and round(berlin.lon, 1) == 13.4
