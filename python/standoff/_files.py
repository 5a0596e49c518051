"""Results as files, and the map as a notebook shows it."""

import html
import os
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from . import _core
from ._libraries import optional
from ._messages import pass_on, reworded_errors


@dataclass(frozen=True)
class Map:
    """An interactive map. ``html`` is a whole page that works offline."""

    html: str = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the page."""
        _write_whole(Path(path), lambda staged: staged.write_bytes(self.html.encode()))

    def _repr_html_(self) -> str:
        # The frame keeps the page's scripts and styles apart from the notebook's. IPython warns of
        # a frame that stands alone.
        return (
            f'<div><iframe srcdoc="{html.escape(self.html)}" sandbox="allow-scripts" '
            'title="Standoff map" style="width: 100%; height: 640px; border: 0"></iframe></div>'
        )


def render(answer: _core.Answer, extension: str) -> bytes:
    with reworded_errors():
        content, messages = answer.write(extension)
    pass_on(messages)
    return content


def save(answer: _core.Answer, path: Path, inputs: Iterable[Path]) -> None:
    with reworded_errors():
        _core.check_output(os.fsencode(path), [os.fsencode(read) for read in inputs])
    if (extension := path.suffix.lower()) == ".gpkg":
        _write_whole(path, lambda staged: _write_geopackage(answer, staged))
    else:
        _write_whole(path, lambda staged: staged.write_bytes(render(answer, extension)))


def _write_whole(path: Path, write: Callable[[Path], object]) -> None:
    with reworded_errors():
        _core.write_whole(os.fsencode(path), lambda staged: write(Path(os.fsdecode(staged))))


def _write_geopackage(answer: _core.Answer, path: Path) -> None:
    geopandas, pandas = (optional(name, "A GeoPackage") for name in ("geopandas", "pandas"))
    crs, layers = answer.layers()
    for name, fields, rows in layers:
        shapes, *columns = ([cell or None for cell in column] for column in zip(*rows, strict=True))
        table = {}
        for (title, kind), cells in zip(fields, columns, strict=True):
            read, dtype = ((int, "Int64"), (float, "Float64"), (str, object))[kind]
            table[title] = pandas.array([cell and read(cell) for cell in cells], dtype)
        table["geom"] = geopandas.GeoSeries.from_wkt(shapes, crs=crs or None)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "'crs' was not provided")
            geopandas.GeoDataFrame(table, geometry="geom").to_file(path, layer=name, index=False)
