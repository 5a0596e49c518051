"""Results as files, and the map as a notebook shows it."""

import html
import os
import shutil
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from . import _core, _geopackage
from ._messages import pass_on, reworded_errors

if TYPE_CHECKING:
    from ._base import MarketResult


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


def save(result: "MarketResult", path: Path) -> None:
    inputs = result._origin.files
    extension = path.suffix.lower()
    known = [*_core.extensions(), ".gpkg"]
    if extension not in known:
        raise ValueError(f"{path}: unknown output format. End the name in one of {' '.join(known)}")
    if path.exists() and any(read.exists() and read.samefile(path) for read in inputs):
        raise ValueError(f"{path}: it is also an input, and would be overwritten. Choose another.")
    if extension in (".csv", ".gpkg") and result._origin.columns_dropped:
        message = (
            f"{path} lacks the own columns of {inputs[0].name}, which was too large to keep them. "
            "Join `sides` to its rows, or use the standoff command."
        )
        pass_on([(message, True)])
    if extension == ".gpkg":
        _write_whole(path, lambda staged: _geopackage.write(result, staged))
    else:
        _write_whole(path, lambda staged: staged.write_bytes(render(result._answer, extension)))


def _write_whole(path: Path, write: Callable[[Path], object]) -> None:
    """Writes beside the place and then moves in, so that a failure leaves an earlier file alone."""
    target = path.resolve()
    if not target.parent.is_dir():
        raise ValueError(f"{path}: cannot write it: there is no such folder. Choose another place.")
    if target.exists() and not target.is_file():
        raise ValueError(f"{path}: cannot write it: it is not an ordinary file. Choose another.")
    with tempfile.TemporaryDirectory(prefix=".standoff-", dir=target.parent) as folder:
        staged = Path(folder, "output" + path.suffix.lower())
        write(staged)
        with staged.open("rb") as stored:
            os.fsync(stored.fileno())
        if target.exists():
            shutil.copymode(target, staged)
        staged.replace(target)
