"""The columns of Tables I–III computed again with the paper's own choices, to test them as causes of differences."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import legendre

from highz.liu_parr import printed
from highz.reader import Array, Group, Results

COLUMN = re.compile(r"(?:lp97|(?P<neutral>neutral_)?z(?P<degree>\d+)(?P<replaced>_replaced)?)(?P<refit>_refit)?")
"""The parts of a column's name in a result file."""

_POWERS = np.array([1, 2, 3])
_IN_M_ZERO = {1: 0, 2: 0, 4: 1, 5: 1}
"""Of the electrons of an open p shell, if each spin fills m = ±1 first."""
_ANGLES = 30

_EXCITATIONS = {"$^1$S": 15 / 25, "$^1$D": 6 / 25, "$^2$P": 15 / 25, "$^2$D": 9 / 25}
"""Above the ground term of p² or p⁴ (singlets) and of p³ (doublets), in units of Slater's integral F²."""


def mad(species: list[str], energies: Array, exact: Array) -> float:
    """The paper's statistic, in percent."""
    errors = 100 * np.abs(energies / exact - 1)[[name != "H" for name in species]]
    return float(1.4826 * np.median(np.abs(errors - np.median(errors))))


@dataclass(frozen=True)
class _OpenShell:
    """The open p shell of an atom, on the solver's nodes without r = 0."""

    r: Array
    weight: Array
    p_squared: Array
    electrons: int
    others: Array
    """4πr²ρ of the other shells."""

    def aligned_integrals(self) -> Array:
        """I_j = ∫ ρ^(1 + 2/3j) with whole electrons in m = 0 and |m| = 1."""
        x, angular_weight = legendre.leggauss(_ANGLES)  # type: ignore[no-untyped-call,unused-ignore]
        along = _IN_M_ZERO[self.electrons]
        angular = 3 * along * x**2 + 1.5 * (self.electrons - along) * (1 - x**2)
        rho = (self.others[:, None] + np.outer(self.p_squared, angular)) / (4 * np.pi * self.r[:, None] ** 2)
        volume = 2 * np.pi * self.r**2 * self.weight
        return np.array([volume @ rho ** (1 + 2 / (3 * j)) @ angular_weight for j in _POWERS])

    def slater_integral(self) -> float:
        """F² = ∫∫ P² P′² r<² / r>³."""
        charge = self.weight * self.p_squared
        return float(charge @ (np.minimum.outer(self.r, self.r) ** 2 / np.maximum.outer(self.r, self.r) ** 3) @ charge)


def _open_shell(atom: Group | None) -> _OpenShell | None:
    if atom is None or "orbitals/P" not in atom:
        return None
    table = atom.group("orbitals")
    occupation = table["occupation"]
    is_open = (table["l"] == 1) & (occupation < 6)
    if not is_open.any():
        return None
    squares = table["P"][:, 1:] ** 2
    others = occupation[~is_open] @ squares[~is_open]
    electrons = round(occupation[is_open].sum())
    return _OpenShell(table["node"][1:], table["node_weight"][1:], squares[is_open][0], electrons, others)


@dataclass(frozen=True)
class Densities:
    """What the functional needs of a family's species."""

    z: Array
    integrals: Array
    kinetic: Array


class Family:
    """A family as we solve it, and as the paper appears to have."""

    def __init__(self, results: Results, study: Group, name: str) -> None:
        self.group = study.group(name)
        self.species = self.group.texts("species")
        self.ours = Densities(self.group["Z"], self.group["integrals"][:, :3], self.group["kinetic"])
        path = f"other_configurations/{name}"
        self.other = study.group(path) if path in study else self.group
        self._shells = [_open_shell(results.find(f"atoms/{species}_hf")) for species in self.species]

    def is_reconfigured(self, row: int) -> bool:
        return self.other.texts("configuration")[row] != self.group.texts("configuration")[row]

    def is_aligned(self, row: int) -> bool:
        shell = self._shells[row]
        is_ground_term = self.species[row] not in printed.NOT_GROUND_STATE
        return shell is not None and shell.electrons in _IN_M_ZERO and is_ground_term

    @cached_property
    def papers(self) -> Densities:
        """With the paper's configurations, and open p shells that are not averaged over angles."""
        integrals = self.other["integrals"][:, :3]
        for row, shell in enumerate(self._shells):
            if shell is not None and self.is_aligned(row):
                integrals[row] = shell.aligned_integrals()
        return Densities(self.ours.z, integrals, self.other["kinetic"])

    def excited_terms(self, row: int) -> dict[str, float]:
        """T = −E of the other terms of an open p shell, to first order."""
        shell = self._shells[row]
        if shell is None or shell.electrons not in (2, 3, 4):
            return {}
        multiplicity, integral = "$^2$" if shell.electrons == 3 else "$^1$", shell.slater_integral()
        terms = {term: size for term, size in _EXCITATIONS.items() if term.startswith(multiplicity)}
        return {term: self.ours.kinetic[row] - size * integral for term, size in terms.items()}


def terms(column: str, densities: Densities, fitted_to: Densities) -> Array:
    """What the coefficients of one of the paper's columns multiply, with the polynomials of `fitted_to`."""
    parts = COLUMN.fullmatch(column)
    assert parts is not None
    integrals = densities.integrals.copy()
    for j in (1, 2) if parts["degree"] else ():
        centre, scale = fitted_to.z.mean(), fitted_to.z.std()
        fit = np.polyfit((fitted_to.z - centre) / scale, fitted_to.integrals[:, j], int(parts["degree"]))
        integrals[:, j] = np.polyval(fit, (densities.z - centre) / scale)
    return np.asarray(integrals**_POWERS)


@dataclass(frozen=True)
class Column:
    """A column with the paper's choices, which go one step further in each array."""

    own_density: Array
    """Each species has the paper's density, but the polynomials and coefficients are ours."""
    refitted: Array
    """These are fitted to the paper's densities too."""
    coefficients: Array
    """Those of `refitted`."""
    printed_coefficients: Array
    """The printed coefficients take their place."""


def column(printed_column: printed.Column, family: Family, neutral: Family | None) -> Column:
    name = printed_column.group
    source = neutral if name.startswith("neutral_") and neutral is not None else family
    ours = family.group[f"{name}/coefficients"]
    redone = terms(name, family.papers, source.papers)
    coefficients = ours
    if name.endswith("_refit"):
        scale = np.linalg.norm(redone, axis=0)
        coefficients = np.linalg.lstsq(redone / scale, family.papers.kinetic, rcond=None)[0] / scale
    own_density = terms(name, family.papers, source.ours) @ ours
    return Column(own_density, redone @ coefficients, coefficients, redone @ np.array(printed_column.coefficients))
