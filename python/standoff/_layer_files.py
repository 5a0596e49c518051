"""Reads GIS files through GeoPandas, within the limits that the command keeps.

GDAL picks a driver by a file's content, and some drivers follow references to other files or to
the web. So a file is opened only in a way that leads to the driver of its extension.
"""

import mmap
import re
import shutil
import tempfile
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from typing import Any

from . import _core
from ._libraries import optional
from ._messages import reworded_errors

_READ = (".gpkg", ".shp", ".geojson", ".json", ".fgb", ".zip")
_COMMAND_ONLY = (".xlsx", ".xlsm", ".ods", ".dbf", ".tif", ".tiff", ".asc", "json.gz")
# Each holds an early zero byte, at which the drivers of text formats stop looking.
_SIGNATURES = {
    ".gpkg": rb"SQLite format 3\x00.{52}GP",
    ".shp": rb"\x00\x00\x27\x0a",
    ".fgb": rb"fgb.fgb.{4}\x00",
}
_LINKED_CRS = re.compile(rb'"crs"\s*:\s*\{(?:[^{}]|\{[^{}]*\})*?"type"\s*:\s*"(?:link|url)', re.I)


def is_layer_file(path: Path) -> bool:
    return path.name.lower().endswith(_READ + _COMMAND_ONLY)


def read(
    path: Path, layer: Any, encoding: str | None, customers: bool
) -> tuple[Any, list[tuple[str, bool]]]:
    """The frame, and the messages about it."""
    _refuse_command_only(path, path.name)
    if not path.is_file():
        raise ValueError(f"{path}: there is no such file. Check the path.")
    if path.suffix.lower() != ".zip":
        return _read_frame(path.absolute(), path, layer, encoding), []
    with tempfile.TemporaryDirectory(prefix="standoff-") as folder:
        try:
            with zipfile.ZipFile(path) as archive:
                sizes = sum(entry.file_size for entry in archive.infolist())
                wanted = "" if layer is None else str(layer)
                with reworded_errors():
                    member, inner, messages = _core.choose_member(
                        str(path), archive.namelist(), path.stat().st_size, sizes, wanted, customers
                    )
                _refuse_command_only(path, member)
                unpacked = _unpack(archive, PurePosixPath(member), Path(folder))
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
            raise ValueError(f"{path}: it cannot be unpacked ({error}). Pack it again.") from error
        return _read_frame(unpacked, path, layer if inner else None, encoding), messages


def _refuse_command_only(path: Path, name: str) -> None:
    if name.lower().endswith(_COMMAND_ONLY):
        raise ValueError(
            f"{path}: only the standoff command reads this format. Load it into a "
            "DataFrame, and give that."
        )


def _unpack(archive: zipfile.ZipFile, member: PurePosixPath, folder: Path) -> Path:
    """Also takes the files that go with it, such as a Shapefile's .dbf and .prj."""
    for entry in archive.infolist():
        name = PurePosixPath(entry.filename)
        if not entry.is_dir() and (name.parent, name.stem) == (member.parent, member.stem):
            with archive.open(entry) as packed, (folder / name.name).open("wb") as unpacked:
                shutil.copyfileobj(packed, unpacked)
    return folder / member.name


def _location(file: Path, source: Path) -> str:
    """What to give GDAL for the file."""
    extension = file.suffix.lower()
    if extension not in _READ:
        return f"CSV:{file}"
    if file.stat().st_size > 0:
        with file.open("rb") as raw, mmap.mmap(raw.fileno(), 0, access=mmap.ACCESS_READ) as content:
            if extension not in _SIGNATURES:
                if _LINKED_CRS.search(content):
                    raise ValueError(
                        f"{source}: it names its coordinate system by a link, which is never "
                        'followed. Remove its "crs" member, and give `crs`.'
                    )
                return f"GeoJSON:{file}"
            if re.match(_SIGNATURES[extension], content[:100], re.S):
                return str(file)
    raise ValueError(
        f"{source}: it is not a readable {extension} file. Check that it is complete, and its "
        "extension."
    )


def _read_frame(file: Path, source: Path, layer: Any, encoding: str | None) -> Any:
    geopandas = optional("geopandas", f"Reading {source}")
    location = _location(file, source)
    if file.suffix.lower() in (".gpkg", ".geojson", ".json", ".fgb"):  # These are always UTF-8.
        encoding = None
    try:
        names = list(geopandas.list_layers(location)["name"])
        if layer is None and len(names) > 1:
            raise ValueError(
                f"{source}: it has several layers: {', '.join(names)}. Choose with `layer`, or "
                "with geopandas.read_file."
            )
        return geopandas.read_file(location, layer=layer, encoding=encoding, engine="pyogrio")
    except RuntimeError as error:
        raise ValueError(f"{source}: it cannot be read ({error})") from error
