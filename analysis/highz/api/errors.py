"""The exceptions and warnings of a calculation."""

import sys
import warnings
from pathlib import Path


class InputError(ValueError):
    """Something malformed or unsupported was asked for. The message names the cause."""

    __module__ = "highz"


class ConvergenceError(RuntimeError):
    """A well-formed calculation has no result: it stalled, an electron is not bound, or an integral has no value."""

    __module__ = "highz"


def warn(message: str) -> None:
    """Issues a UserWarning that points at the line which called highz."""
    level, frame = 1, sys._getframe()
    while frame.f_back and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, stacklevel=level)
