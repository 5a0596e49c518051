"""Turns files into tables: JSON and XML through the library, and GIS layers through GeoPandas.

GDAL picks a driver by a file's content, and some drivers follow references to other files or to
the web. So a file is opened only in a way that leads to the driver of its extension.
"""

import os
import re
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from . import _columns, _core, _tables
from ._libraries import optional
from ._messages import reworded_errors

# Each holds an early zero byte, at which the drivers of text formats stop looking.
_SIGNATURES = {
    ".gpkg": rb"SQLite format 3\x00.{52}GP",
    ".shp": rb"\x00\x00\x27\x0a",
    ".dbf": rb"[\x02-\x05\x30-\x32\x83\x8b\xf5].{1,14}\x00",
    ".fgb": rb"fgb.fgb.{4}\x00",
}
_SHAPEFILE = (".shp", ".shx", ".dbf", ".prj", ".cpg")
# The name under which GDAL is shown a file. It takes some names, such as "a!b", for other things.
_PLAIN_STEM = "standoff_input"


class LayerFile:
    """A path and what is known of it. `option` is empty for the customers."""

    def __init__(
        self, path: Path, option: str, kind: str, texts: Mapping[str, str], planar: bool
    ) -> None:
        self._path = path
        self._source = _columns.text(os.fspath(path))
        self._encoding = texts.get("encoding")
        self._customers = not option
        self._warnings: list[str] = []
        self._misread: list[str] = []
        with reworded_errors():
            self._file = _core.File(os.fsencode(path), option, kind, dict(texts), planar)

    def table(self, paired: bool, layer: Any) -> _tables.Table | None:
        """None if the library reads the path itself. `paired` says that arrays come with it."""
        reader = self._file.reader()
        if reader == "workbook" or (reader == "text" and not (paired and self._file.packed())):
            return None
        if reader == "raster":
            raise ValueError(
                f"{self._source}: only the standoff command reads this format. Load it into a "
                "DataFrame, and give that."
            )
        if not self._path.exists():
            raise ValueError(f"{self._source}: there is no such file. Check the path.")
        with reworded_errors():
            if reader == "vector":
                table = _tables.point_table(self._frame(layer), self._source)
            else:
                table = _tables.record_table(self._source, *self._file.records())
        table.misread = self._file.misread() + self._misread
        return table

    def messages(self) -> list[tuple[str, bool]]:
        return self._file.messages() + [(text, True) for text in dict.fromkeys(self._warnings)]

    def _frame(self, layer: Any) -> Any:
        with tempfile.TemporaryDirectory(prefix="standoff-") as folder:
            file = self._stage(Path(folder))
            if file.suffix.endswith("parquet"):
                return self._parquet_frame(file)
            self._require_signature(file)
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                try:
                    frame = self._gdal_frame(file, layer)
                except RuntimeError as error:
                    raise ValueError(f"{self._source}: it cannot be read ({error})") from error
        for each in caught:
            text = _core.gdal_warning(self._source, str(each.message))
            if text and each.category is RuntimeWarning:
                self._warnings.append(text)
        return frame

    def _stage(self, folder: Path) -> Path:
        """Unpacks or links the data, and the files that go with it, under a plain name."""
        name = Path(self._file.name())
        main = folder / (_PLAIN_STEM + name.suffix.lower())
        if self._file.packed():
            for own, content in self._file.unpack():
                ending = own[len(name.stem) :].lower()
                # Only a File Geodatabase has a folder. No name may lead out of that.
                target = main / Path(own).name if "/" in own else folder / (_PLAIN_STEM + ending)
                target.parent.mkdir(exist_ok=True)
                target.write_bytes(content)
            return main
        main.symlink_to(self._path.absolute())
        for ending in _SHAPEFILE if main.suffix in _SHAPEFILE else ():
            for beside in map(self._path.absolute().with_suffix, (ending, ending.upper())):
                if beside.is_file() and not main.with_suffix(ending).exists():
                    main.with_suffix(ending).symlink_to(beside)
        return main

    def _require_signature(self, file: Path) -> None:
        if file.suffix == ".gdb" and (file / "a00000001.gdbtable").is_file():
            return
        if file.suffix in _SIGNATURES and file.is_file():
            with file.open("rb") as raw:
                if re.match(_SIGNATURES[file.suffix], raw.read(100), re.S):
                    return
        raise ValueError(
            f"{self._source}: it is not a readable {file.suffix} file. Check that it is complete, "
            "and its extension."
        )

    def _gdal_frame(self, file: Path, layer: Any) -> Any:
        geopandas = optional("geopandas", f"Reading {self._source}")
        pyogrio = optional("pyogrio", f"Reading {self._source}")
        layers = pyogrio.list_layers(file)
        if not isinstance(layer, int):
            stem = Path(self._file.name()).stem
            names = [stem if name == _PLAIN_STEM else name for name in layers[:, 0]]
            layer = self._file.choose_layer(names, [str(kind) for kind in layers[:, 1]])
        # A Shapefile is the only one of these formats whose text may be in any encoding.
        encoding = self._encoding if file.suffix in _SHAPEFILE else None
        frame = geopandas.read_file(
            file, layer=layer, encoding=encoding, engine="pyogrio", fid_as_index=True
        )
        cells = []
        if file.suffix == ".gpkg":
            cells = _mistyped_in_geopackage(pyogrio, file, layer)
        elif file.suffix in _SHAPEFILE and file.with_suffix(".dbf").exists():
            found = _core.mistyped_in_dbf(str(file.with_suffix(".dbf")))
            cells = [(feature, frame.columns[column], text) for feature, column, text in found]
        elif file.suffix == ".shp" and self._customers:
            self._warnings.append(
                f"{self._source}: its .dbf file is missing, so it has no columns. "
                "Put that beside it."
            )
        for name in {name for _, name, _ in cells}:
            frame[name] = frame[name].astype(object)
            self._misread.append(_core.mistyped_misreading)
        for feature, name, text in cells:
            frame.at[feature, name] = text
        return frame.reset_index(drop=True)

    def _parquet_frame(self, file: Path) -> Any:
        purpose = f"Reading {self._source}, which is Parquet,"
        parquet = optional("pyarrow.parquet", purpose)
        # An open file cannot be taken for a web address, or for a folder of files.
        with file.open("rb") as raw:
            try:
                metadata = parquet.read_metadata(raw)
            except (ValueError, OSError) as error:
                raise ValueError(f"{self._source}: it is not a readable Parquet file.") from error
            cells = metadata.num_rows * metadata.num_columns
            groups = map(metadata.row_group, range(metadata.num_row_groups))
            size = max(8 * cells, sum(group.total_byte_size for group in groups))
            _core.require_unpackable(self._source, self._path.stat().st_size, size)
            has_shapes = b"geo" in (metadata.metadata or {})
            frame = optional("geopandas" if has_shapes else "pandas", purpose).read_parquet(raw)
        return frame.reset_index(drop=not any(frame.index.names))


def _mistyped_in_geopackage(pyogrio: Any, file: Path, layer: int) -> list[tuple[int, Any, str]]:
    about = pyogrio.read_info(file, layer=layer)
    integers, reals = (
        [
            name
            for name, dtype in zip(about["fields"], about["dtypes"], strict=True)
            if kind in dtype
        ]
        for kind in ("int", "float")
    )
    if not (about["fid_column"] and integers + reals):
        return []
    query = _core.mistyped_query(about["layer_name"], about["fid_column"], integers, reals)
    rows = pyogrio.read_dataframe(file, sql=query, read_geometry=False)
    return [
        (int(feature), name, text.strip())
        for feature, *texts in rows.itertuples(index=False)
        for name, text in zip(integers + reals, texts, strict=True)
        if isinstance(text, str)
    ]
