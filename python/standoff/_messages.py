"""The command's messages, with each flag spelt as its keyword."""

import contextlib
import inspect
import logging
import re
import warnings
from collections.abc import Iterable, Iterator

from . import _core


class StandoffWarning(UserWarning):
    """The answer may not be the one wanted, as when rows were skipped."""


_LOG = logging.getLogger("standoff")
_KEYWORDS = {
    f"--{name}": name.replace("-", "_") for names in _core.options().values() for name in names
} | {"-R": "min_distance", "--weight": "weights", "--json": "to_dict()"}
_SWITCHES = {"--planar", "--skip-invalid", "--majority"}
# Quoted text is the user's own. It is matched first, so that it is passed over.
_FLAG = re.compile(
    r'"[^"]*"|(?<![\w-])(?P<flag>--[a-z]+(?:-[a-z]+)*|-R\b)'
    r'(?: (?:(?P<text>"[^"]*")|(?P<word>EPSG:\d+|none|point|comma|plane)\b|[A-Z]+(?:,Y)?\b))?'
)


def _as_keyword(found: re.Match[str]) -> str:
    flag = found["flag"]
    if flag not in _KEYWORDS:
        return found[0]
    value = "True" if flag in _SWITCHES else found["text"] or found["word"] and f'"{found["word"]}"'
    return f"`{_KEYWORDS[flag]}={value}`" if value else f"`{_KEYWORDS[flag]}`"


def reworded(message: str) -> str:
    return _FLAG.sub(_as_keyword, message.replace("-o FILE.json or --json", "`save`"))


@contextlib.contextmanager
def reworded_errors() -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(reworded(str(error))) from None


def pass_on(messages: Iterable[tuple[str, bool]]) -> tuple[str, ...]:
    """Raises the warnings at the caller's line and logs the notes. Returns them all."""
    texts = []
    for message, is_warning in messages:
        texts.append(reworded(message))
        if is_warning:
            warnings.warn(texts[-1], StandoffWarning, stacklevel=_frames_to_caller())
        else:
            _LOG.info("%s", texts[-1])
    return tuple(texts)


def _frames_to_caller() -> int:
    frame, count = inspect.currentframe(), 0
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, count = frame.f_back, count + 1
    return count
