"""The sections of the report, in order. Each module has a `PAPER`, a `highz.content.Paper`."""

from importlib import import_module

from highz.content import Paper

_MODULES = [
    "near_nucleus",
    "ground",
    "ionization",
    "correlation",
    "pc07",
    "ll_tpss",
    "liu_parr",
    "molecules",
    "orbital_free",
    "sheets",
]

PAPERS: list[Paper] = [import_module(f"highz.{name}").PAPER for name in _MODULES]
