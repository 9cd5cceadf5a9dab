"""The sections of the report, in order. Each module has a `PAPER`, a `highz.content.Paper`."""

from importlib import import_module

from highz.content import Paper

_MODULES = [
    "near_nucleus",
    "pc07",
    "liu_parr",
    "molecules",
    "ground",
    "correlation",
    "ionization",
    "ll_tpss",
    "orbital_free",
    "sheets",
]

PAPERS: list[Paper] = [import_module(f"highz.{name}").PAPER for name in _MODULES]
