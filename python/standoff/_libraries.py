"""Loads the extension and the optional packages, and says how to get what is missing."""

import importlib
import os
from pathlib import Path
from typing import Any

_DEBIAN_PACKAGES = {
    "libgmp": "libgmp-dev",
    "libhwy": "libhwy-dev",
    "libtbb": "libtbb-dev",
    "libfmt": "libfmt-dev",
    "libproj": "libproj-dev",
}


def load_extension() -> None:
    try:
        core = importlib.import_module("standoff._core")
    except ImportError as error:
        for library, package in _DEBIAN_PACKAGES.items():
            if str(error).startswith(library):
                raise ImportError(
                    f"{error}. On Debian or Ubuntu, install it with:\n"
                    f"  sudo apt-get install {package}"
                ) from error
        raise
    bundled = Path(__file__).with_name("proj")
    if bundled.is_dir():
        core.use_proj_data(os.fsencode(bundled))


def optional(module: str, purpose: str) -> Any:
    """Imports a module of a package that Standoff does not require."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise ImportError(
            f"{purpose} needs {package}. Install it with: pip install {package}"
        ) from error
