"""The atoms and limits that the figures and tables draw on."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from highz.reader import Array, Group, Results

SYMBOLS = {
    "F_s": r"$F_s$",
    "F_s_w": r"$F_s^\mathrm{W}$",
    "F_s_1s": r"$F_s^\mathrm{1SM}$",
    "F_x": r"$F_x$",
    "F_x_1s": r"$F_x^\mathrm{1SM}$",
    "alpha": r"$\alpha$",
    "s": r"$s$",
}
"""The cusp values that are extrapolated."""

LOOKS = {
    "F_s": "exact",
    "F_s_w": "vw",
    "F_s_kato": "kato",
    "F_s_1s": "1s",
    "F_x": "exact",
    "F_x_1s": "1s",
    "alpha": "alpha",
    "s": "s",
}
"""Their names in highz.style."""


@dataclass(frozen=True)
class Series:
    """Noble atoms of one method, by ascending Z."""

    name: str
    atoms: dict[int, Group]

    def column(self, path: str) -> Array:
        return np.array([atom.number(path) for atom in self.atoms.values()])

    def among(self, *charges: int, having: str = "near_nucleus") -> list[Group]:
        return [self.atoms[z] for z in charges if z in self.atoms and having in self.atoms[z]]


def noble_series(results: Results) -> Series:
    """The paper's method, oep, if the files have it; otherwise the method with the most noble atoms."""
    found: dict[str, dict[int, Group]] = {}
    for atom in results.groups("atoms"):
        if "series" in atom:
            atoms = found.setdefault(atom.text("method") + ("_aufbau" if "filling" in atom else ""), {})
            z = int(atom.number("Z"))
            if z not in atoms or ("near_nucleus/y_w" in atom and "near_nucleus/y_w" not in atoms[z]):
                atoms[z] = atom
    name = max(found, key=lambda name: (name == "oep", len(found[name])), default="")
    return Series(name, dict(sorted(found.get(name, {}).items())))


def extrapolation(results: Results) -> Group | None:
    """Of several files' fits, the one that reaches the largest Z; of equals, that of oep."""
    return max(
        results.find_all("extrapolation"),
        key=lambda fits: (fits.number("F_s/max_z"), fits.text("F_s/series") == "oep"),
        default=None,
    )


def all_extrapolations(results: Results) -> list[Group]:
    """The fits of every method and filling; of several files' fits of one series, that which reaches furthest."""
    found = [*results.find_all("extrapolation"), *results.groups("other_extrapolations")]
    furthest = {fits.text("F_s/series"): fits for fits in sorted(found, key=lambda fits: fits.number("F_s/max_z"))}
    return sorted(furthest.values(), key=lambda fits: (fits.text("F_s/series") != "oep", fits.text("F_s/series")))


def expansion(hydrogenic: Group, model: str, quantity: str) -> tuple[float, float]:
    """The leading coefficient and the slope, at Z = 1, for a model such as "all_shells" or "shells/2p"."""
    table = hydrogenic.group(f"doubles/{model}")
    row = table.texts("quantity").index(quantity)
    return float(table["leading"][row]), float(table["slope"][row])


def analytic_limit(results: Results, name: str) -> float | None:
    """The value at the nucleus for Z → ∞ of one of SYMBOLS, if a file has it."""
    if (hydrogenic := results.find("hydrogenic")) is not None:
        model = "two_electrons" if name.endswith("_1s") else "all_shells"
        return expansion(hydrogenic, model, name.removesuffix("_1s"))[0]
    fits = extrapolation(results)
    return None if fits is None else fits.number(f"{name}/analytic")
