"""The fits that the figures and tables draw on."""

from __future__ import annotations

from highz import words
from highz.reader import Group, Results

_NAMES = {"exact": "Exact exchange", "gea": "Gradient expansion", "b88": "B88", "pbe-x": "PBE", "scan-x": "SCAN"}


def ground_fits(results: Results) -> Group | None:
    """Of several files' fits, the one that reaches the largest Z."""
    fitted = [fits for fits in results.find_all("ground") if "method" in fits]
    return max(fitted, key=lambda fits: (fits.number("max_z"), fits.number("atoms")), default=None)


def exchange_fits(group: Group) -> dict[str, Group]:
    """By their names in words: exact exchange, the standard functionals, and then the user's."""
    found = {each.name: each for each in group.groups()}
    order = [*(name for name in _NAMES if name in found), *(name for name in found if name not in _NAMES)]
    return {_NAMES.get(name) or words.functional(name): found[name] for name in order}
