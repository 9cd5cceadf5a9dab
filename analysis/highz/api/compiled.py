"""The way into the compiled module, which an installation may lack."""

from __future__ import annotations

import os
from collections.abc import Mapping
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

import numpy as np

from highz.api.errors import InputError
from highz.reader import Array


def _keep_freed_memory() -> None:
    """Each iteration frees its arrays and asks for them again, which costs page faults if they go back to the system.

    Once glibc has seen a block of up to 32 MB freed, it keeps such blocks, unless the user has told it otherwise.
    """
    np.empty(31 << 20, dtype=np.uint8)


class _OnFirstUse:
    """Stands for highz._core, so that the rest of the package imports without it."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if find_spec("highz._core") is None:
            raise ImportError(
                "this needs highz's compiled module, and only the reader, the figures and the report are installed. "
                "Run 'pip install .' at the top of the checkout, in place of 'pip install ./analysis'; that takes a "
                "C++ compiler and the libraries listed in docs/guide/install.md",
                name="highz._core",
            )
        from highz import _core

        _keep_freed_memory()
        value = getattr(_core, name)
        setattr(self, name, value)
        return value


if TYPE_CHECKING:
    from highz import _core as core
else:
    core = _OnFirstUse()

__all__ = ["core", "finite_numbers", "keywords", "numbers"]


def keywords(options: Mapping[str, object]) -> dict[bytes, list[bytes]]:
    """Keyword arguments as a command line would give them. A trailing underscore, as in `lambda_`, is dropped."""
    typed = {}
    for name, value in options.items():
        if value is None:
            continue
        if not isinstance(value, str | bytes | os.PathLike | bool | int | float | np.number | np.bool_):
            raise InputError(f"{name}: expected one number or string, not {type(value).__name__}")
        text = os.fsencode(value if isinstance(value, bytes | os.PathLike) else str(value))
        typed[os.fsencode(name.removesuffix("_"))] = [text]
    return typed


def numbers(name: str, values: Any) -> Array:
    """Anything like an array, also a tensor of PyTorch or JAX, as real numbers of double precision."""
    if hasattr(values, "detach"):
        values = values.detach().cpu()
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise InputError(f"{name} is not an array of one shape") from error
    if array.dtype.kind not in "fiub":
        what = "complex numbers" if array.dtype.kind == "c" else type(values).__name__
        raise InputError(f"{name} must be real numbers, not {what}")
    return array.astype(np.float64, copy=False)


def finite_numbers(name: str, values: Any) -> Array:
    array = numbers(name, values)
    if not np.isfinite(array).all():
        raise InputError(f"{name} has a value that is not finite")
    return array
