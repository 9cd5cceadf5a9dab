"""The curves of a sheet: stored arrays, and what follows from them where a system stores none."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from highz import words
from highz.reader import Array, Group

SPINS = {"": "", "_up": r"$\uparrow$", "_down": r"$\downarrow$"}
"""The endings of the datasets' names, and their signs."""

_SHELL_LETTERS = "spdfghiklmnoqrtuvwxyz"
_ELECTRONS_OUTSIDE = 2e-3
"""A sheet ends where this many electrons are left."""


@dataclass(frozen=True)
class Orbital:
    name: str
    n: int
    angular_momentum: int
    spin: str
    r: Array
    values: Array


def uniform_tau(rho: Array) -> Array:
    return np.asarray(0.3 * (3 * np.pi**2) ** (2 / 3) * rho ** (5 / 3))


def uniform_exchange(rho: Array) -> Array:
    return np.asarray(-0.75 * np.cbrt(3 / np.pi) * rho ** (4 / 3))


def electrons_outside(system: Group) -> Array:
    """Beyond each radius. A point's own weight counts half."""
    charge = system["weight"] * system["rho"]
    return np.asarray(np.cumsum(charge[::-1])[::-1] - charge / 2)


def window(system: Group) -> slice:
    """The points from well inside the 1s shell to the edge of the density."""
    outside = electrons_outside(system)
    inside = np.count_nonzero(system["r"] < 0.02 / system.number("Z")) if "Z" in system else 0
    return slice(int(inside), int(np.count_nonzero(outside > _ELECTRONS_OUTSIDE * min(1, outside[0]))))


def _shell_name(n: int, angular_momentum: int, is_cluster: bool) -> str:
    """A cluster counts the levels of each l from 1."""
    number = n - angular_momentum if is_cluster else n
    if angular_momentum < len(_SHELL_LETTERS):
        return f"{number}{_SHELL_LETTERS[angular_momentum]}"
    return f"{number}[{angular_momentum}]"


def _stored_orbitals(system: Group) -> list[Orbital]:
    table = system.group("orbitals")
    shells = [(int(n), int(each)) for n, each in zip(table["n"], table["l"], strict=True)]
    is_split = len(set(shells)) < len(shells)
    nodes = table["node"]
    return [
        Orbital(_shell_name(*shell, "model" in system), *shell, ("_up" if up else "_down") * is_split, nodes, values)
        for shell, up, occupation, values in zip(
            shells, table["occupation_up"], table["occupation"], table["P"], strict=True
        )
        if occupation > 0
    ]


def has_one_orbital(system: Group) -> bool:
    """Whether the system is a model that is given by a density alone."""
    return "model" in system and system.text("model") in ("gaussian", "pseudo-hooke")


def orbitals(system: Group) -> list[Orbital]:
    """The occupied P = rR."""
    if "orbitals/P" in system:
        return _stored_orbitals(system)
    r = system["r"]
    if has_one_orbital(system):
        return [Orbital("1s", 1, 0, "", r, np.sqrt(4 * np.pi * r**2 * system["rho"] / system.number("electrons")))]
    if "model" not in system or system.text("model") != "hydrogenic-ion":
        return []
    z = system.number("Z")
    x = z * r
    return [
        Orbital("1s", 1, 0, "", r, 2 * np.sqrt(z) * x * np.exp(-x)),
        Orbital("2s", 2, 0, "", r, np.sqrt(z / 8) * x * (2 - x) * np.exp(-x / 2)),
        Orbital("2p", 2, 1, "", r, np.sqrt(z / 24) * x**2 * np.exp(-x / 2)),
    ]


def hartree_potential(system: Group) -> Array:
    """If it is not stored: Q(r)/r + ∫ ρ/r′ beyond r, summed over the points, which is good enough to draw."""
    if "v_hartree" in system:
        return system["v_hartree"]
    r, charge = system["r"], system["weight"] * system["rho"]
    return np.asarray(np.cumsum(charge) / r + np.cumsum((charge / r)[::-1])[::-1] - charge / r)


def inverted_potential(system: Group, shown: slice, spin: str = "") -> Array:
    """v − ε = ∇²√ρ / 2√ρ, the potential that has √ρ as an orbital."""
    rho, gradient, laplacian = (system[name + spin][shown] for name in ("rho", "grad_rho", "lap_rho"))
    return np.asarray(laplacian / (4 * rho) - (gradient / rho) ** 2 / 8)


def quantiles(values: Array, weights: Array, fractions: list[float]) -> Array:
    """The values below which these fractions of the weight lie."""
    order = np.argsort(values)
    return np.interp(fractions, np.cumsum(weights[order]) / weights.sum(), values[order])


def functionals(system: Group) -> dict[str, list[str]]:
    """The names of the stored energy densities, under "kinetic", "exchange" and "correlation".

    Exchange with correlation counts as exchange. Where the name does not tell the kind, the energy does: only a kinetic
    one is positive, and correlation alone is less than half of exchange.
    """
    found: dict[str, list[str]] = {"kinetic": [], "exchange": [], "correlation": []}
    stored = system.group("functionals").names() if "functionals" in system else []
    for name in (name for name in stored if f"energy_density/{name}" in system):
        weight = system["weight"]
        ratio = (weight @ system[f"energy_density/{name}"]) / (weight @ uniform_exchange(system["rho"]))
        kind = words.kind(name) or ("k" if ratio < 0 else "c" if ratio < 0.5 else "xc")
        found[{"k": "kinetic", "c": "correlation"}.get(kind, "exchange")].append(name)
    return found
