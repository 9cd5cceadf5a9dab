"""Atoms and model systems, and the energies of functionals on them."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy.typing as npt

from highz.api import display
from highz.api.compiled import core, keywords
from highz.api.errors import InputError, warn
from highz.api.functional import Functional, FunctionalLike, compiled_terms
from highz.api.profile import Profile
from highz.api.record import Record
from highz.reader import Array

if TYPE_CHECKING:
    from highz._core import Density

Functionals = FunctionalLike | Iterable[FunctionalLike] | None


class Energies(Record):
    """In hartree, or per bohr² for a planar system. A model or a molecule has only some of them."""

    total: float
    kinetic: float
    nuclear: float
    hartree: float
    exchange: float
    correlation: float


@dataclass(frozen=True, eq=False)
class Orbital:
    """A radial function, for one spin if the solution is polarized."""

    n: int
    l: int  # noqa: E741
    spin: Literal["up", "down"] | None
    occupation: float
    energy: float
    r: Array = field(repr=False)
    """The nodes of the mesh."""
    weight: Array = field(repr=False)
    """For integrals over dr."""
    P: Array = field(repr=False)
    """P = r R on the nodes, with ∫ P² dr = 1."""

    def __getitem__(self, name: str) -> Any:
        """As in the program's JSON: `orbital["energy"]`."""
        return vars(self)[name]


class Orbitals(list[Orbital]):
    """A list that shows as a table."""

    def _rows(self) -> list[list[str]]:
        names = ["n", "l", *(["spin"] if any(orbital.spin for orbital in self) else []), "occupation", "energy"]
        return [names, *([display.cell(orbital[name]) for name in names] for orbital in self)]

    def __repr__(self) -> str:
        return display.as_text("orbitals", self._rows())

    def _repr_html_(self) -> str:
        return display.as_html("orbitals", self._rows(), bold=[0])


class System(Record):
    """An atom, a model or a molecule, with all that the result file would hold of it, under the same names.

    Attributes:
        energy: `total`, `kinetic`, `nuclear`, `hartree`, `exchange` and `correlation`, as far as the system has them.
        cusp: Of an atom, the values at the nucleus: `rho`, `F_s`, `F_x` and others.
        profile: The density, its companions and the potentials as NumPy arrays.
        orbitals: Of a spherical system, a list with `n`, `l`, `spin`, `occupation`, `energy` and `P` for each.
        functionals: The energies of the functionals that were asked for, by name.
    """

    energy: Energies
    cusp: Record
    functionals: Record
    electrons: float
    homo: float

    def __init__(self, entries: dict[str, Any], density: Density, title: str) -> None:
        super().__init__(entries, title)
        self._density = density
        if "warning" in self._entries:
            for line in self._entries["warning"].splitlines():
                warn(line)

    @cached_property
    def profile(self) -> Profile:
        """The density, its companions and the potentials as NumPy arrays."""
        others = [
            name for name in self._descriptions if name.startswith("v_") or name in ("position", "surface_weight")
        ]
        entries = {"": {name: self._descriptions[name] for name in others}, **{name: self[name] for name in others}}
        return Profile(self._density, Record(entries))

    @cached_property
    def orbitals(self) -> Orbitals:
        """The occupied orbitals of a spherical system."""
        table = self.get("orbitals")
        if table is None:
            raise AttributeError("orbitals")
        polarized = self.get("spin") == "polarized"
        return Orbitals(
            Orbital(
                n=int(table.n[i]),
                l=int(table.l[i]),
                spin=("down" if table.occupation_down[i] > 0 else "up") if polarized else None,
                occupation=float(table.occupation[i]),
                energy=float(table.energy[i]),
                r=table.node,
                weight=table.node_weight,
                P=table.P[i],
            )
            for i in table.orbital
        )

    def _rows(self) -> list[list[str]]:
        """The single values, those of the main groups, and the names of the rest."""
        shown = [name for name, value in self.items() if isinstance(value, str | int | float)]
        for group in ("energy", "functionals"):
            shown += [f"{group}/{name}" for name in self.get(group, ())]
        shown += [path for path in ("cusp/rho", "cusp/F_s", "cusp/F_x") if path in self]
        rest = ["profile", *(name for name, value in self.items() if isinstance(value, Record))]
        return [*map(self._row, shown), ["see also", "", "", ", ".join(rest)]]


def as_list(*given: Functionals) -> list[FunctionalLike]:
    lists = (item if isinstance(item, Iterable) and not isinstance(item, str) else [item] for item in given)
    return [
        item if isinstance(item, str) else Functional(item) for items in lists for item in items if item is not None
    ]


class Request:
    """A call's options as the compiled module takes them, and what is left to do in Python afterwards."""

    def __init__(self, options: Mapping[str, Any], method: FunctionalLike | None = None) -> None:
        options = dict(options)
        self._functionals = as_list(options.pop("functional", None), options.pop("functionals", None))
        self._method = method
        self.own_method = None if method is None or isinstance(method, str) else compiled_terms(method)
        self.keywords = keywords({**options, "method": None if self.own_method else method})
        self.keywords[b"functional"] = [os.fsencode(name) for name in self._functionals if isinstance(name, str)]

    def system(self, solved: tuple[dict[str, Any], Density], title: str) -> System:
        """`title` may hold the names of entries in braces."""
        entries, density = solved
        if isinstance(self._method, Functional):
            entries["method"] = self._method.name
        system = System(entries, density, title.format_map(entries))
        for functional in self._functionals:
            if isinstance(functional, Functional):
                group = system._entries.setdefault("functionals", Record({}, "functionals"))
                if functional.name in group:
                    raise InputError(f"two functionals are called {functional.name!r}; give each a name of its own")
                group._entries[functional.name] = energy(functional, system)
        return system


def solve(
    species: str | int,
    method: FunctionalLike | None = None,
    *,
    charge: float | None = None,
    configuration: str | None = None,
    spin: Literal["restricted", "polarized"] | None = None,
    functionals: Functionals = None,
    orbital_free: FunctionalLike | None = None,
    **options: Any,
) -> System:
    """Solves an atom or ion self-consistently, as `highz atom` does.

        neon = highz.solve("Ne", method="hf")
        neon.energy.total, neon.cusp.F_s, neon.orbitals, neon.profile.rho

    Args:
        species: Such as "Ne", "neon", 10, 2022, "Fe2+" or "Cl-".
        method: "oep", "kli", "hf", "lda", "pbe" or another name, a formula, or a `Functional`. The default is "oep",
            and "lda-x" for an orbital-free atom.
        charge: The ion's charge, which may be fractional.
        configuration: Such as "[Ar] 3d6 4s2".
        spin: By default polarized for open shells under oep and kli, and otherwise restricted.
        functionals: To evaluate on the density, into `functionals`.
        orbital_free: A kinetic functional, such as "tf + 0.2*vw", that takes the place of the orbitals. The energy is
            then minimised over the density, and the result has a `chemical_potential`.
        **options: Any other option of the command, such as `term`, `filling`, `mesh`, `refine` or `nonlocal_`.

    Raises:
        InputError: For bad input.
        ConvergenceError: If the iteration fails, an electron is not bound, or an orbital-free energy has no minimum.
    """
    named = {"charge": charge, "configuration": configuration, "spin": spin, "functionals": functionals}
    request = Request({"species": required("species", species), **named, **options}, method)
    if orbital_free is None:
        return request.system(core.solve_atom(request.keywords, request.own_method), "{species} with {method}")
    entries, density = core.solve_orbital_free(request.keywords, request.own_method, compiled_terms(orbital_free))
    if isinstance(orbital_free, Functional):
        entries["orbital_free"] = orbital_free.name
        entries.pop("orbital_free_definition", None)
    return request.system((entries, density), "{species}, orbital-free with {orbital_free} and {method}")


def model(
    name: str, *, method: FunctionalLike | None = None, functionals: Functionals = None, **parameters: Any
) -> System:
    """A model system, as `highz model` makes it.

        highz.model("jellium-cluster", electrons=20, rs=4)

    Args:
        name: "gaussian", "pseudo-hooke", "hydrogenic-ion", "jellium-cluster", "jellium-surface", "airy-gas",
            "quantum-well" or "scaled-hydrogen".
        method: For a jellium cluster, as for an atom.
        functionals: To evaluate on the density, into `functionals`.
        **parameters: The model's own, such as `rs`, `electrons`, `width`, `z` or `lambda_`.
    """
    request = Request({"name": name, "functionals": functionals, **parameters}, method)
    return request.system(core.solve_model(request.keywords, request.own_method), "the model {model}")


def required(name: str, value: object) -> object:
    if value is None:
        raise InputError(f"{name} is missing")
    return value


def _profile_of(system: System | Profile) -> Profile:
    if isinstance(system, System):
        return system.profile
    if not isinstance(system, Profile):
        raise InputError(
            f"expected a system from solve, model or load, or a Profile, not {type(system).__name__}; "
            "the functional comes first"
        )
    return system


def energy(functional: FunctionalLike, system: System | Profile) -> float:
    """The energy of a functional on a density, in hartree; `math.inf` if the integral diverges.

    For a planar system it is per bohr², and for the jellium surface it is what the surface adds to the bulk.

    Raises:
        InputError: For an unknown name or a bad formula.
        ConvergenceError: If the functional is not finite on the density, or its integral does not settle.
    """
    return _profile_of(system)._energy(functional)


def energy_density(functional: FunctionalLike, system: System | Profile) -> Array:
    """The functional's energy per volume on the points of the profile. It is NaN where the functional has no value."""
    return _profile_of(system)._energy_density(functional)


def potential(functional: FunctionalLike, system: System | Profile, r: npt.ArrayLike | None = None) -> Array:
    """The functional derivative δE/δρ on a spherical density, in hartree.

        highz.potential("pc07", neon) - highz.potential("vw", neon)    # its Pauli potential

    Args:
        functional: Any functional of the density alone.
        system: A spherical system or profile.
        r: Any radii; by default the points of the profile.

    Returns:
        A value for each radius, and for a polarized density a row for spin up and one for spin down. It is 0 where the
        density is negligible, and NaN at r = 0 and beyond the ends of the profile.

    Raises:
        InputError: If the density is not spherical, or the functional depends on the orbitals, as one of τ does.
        ConvergenceError: If the derivative is not finite somewhere in the density.
    """
    return _profile_of(system)._potential(functional, r)
