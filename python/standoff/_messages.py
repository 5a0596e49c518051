"""The command's messages, with each flag spelt as its keyword."""

import contextlib
import inspect
import logging
import warnings
from collections.abc import Iterable, Iterator

from . import _core


class StandoffWarning(UserWarning):
    """The answer may not be the one wanted, as when rows were skipped."""


_LOG = logging.getLogger("standoff")
# What the command's own output options are here.
_OUTPUTS = {"-o FILE.json or --json": "`save`", " with -o.": ".", "--json": "`to_dict()`"}


def reworded(message: str) -> str:
    for theirs, ours in _OUTPUTS.items():
        message = message.replace(theirs, ours)
    return _core.reworded(message)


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
