"""Electrons in a central potential of the user's own."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from numbers import Real
from typing import Any, Literal

import numpy as np

from highz.api.compiled import core, finite_numbers, numbers
from highz.api.errors import ConvergenceError, InputError
from highz.api.functional import FunctionalLike
from highz.api.system import Functionals, Request, System, required
from highz.reader import Array

_MAX_Z = 1100000
# The first mesh ends here, in bohr, or at a steep wall. Its end is doubled until it holds the highest level.
_FIRST_END, _LAST_END = 40.0, 3000.0
# r² Δv, a change of the potential over the kinetic energy on that length, at which it begins to shape the orbitals and
# at which it is a wall to them.
_FELT, _WALL = 0.03, 1e5
# The later ones end where ∫κ dr, with κ the decay rate of the highest level, has this value: ρ is then down by 1e-33.
_DECAY = 38
_ELEMENTS_PER_E_FOLD, _FEWEST_ELEMENTS = 3, 12
_REFINEMENTS = (1, 1.5, 2.25, 3.4, 5)
# On two meshes in a row, the total and the kinetic energy agree to this part of the kinetic energy.
_TOLERANCE = 1e-8


def _values(potential: Callable[[Array], Any], r: Array) -> Array:
    with np.errstate(all="ignore"):
        v = numbers("the potential", potential(r.copy()))
    if v.shape not in ((), r.shape):
        raise InputError(f"the potential has the shape {v.shape} for radii of the shape {r.shape}")
    return np.broadcast_to(v, r.shape).copy()


def _lengths(potential: Callable[[Array], Any], z: int, end: float) -> tuple[float, float]:
    """The length on which the orbitals change at the centre, and where a wall stands if it does before `end`."""
    per_doubling = 8
    r = np.append(0, end * 2.0 ** (np.arange(-25 * per_doubling, 1) / per_doubling))
    v = _values(potential, r)
    with np.errstate(all="ignore"):
        felt = r**2 * np.abs(v - v[0]) > _FELT
        outer = r[per_doubling:]
        wall = outer**2 * (v[per_doubling:] - v[:-per_doubling]) > _WALL
    return float(r[felt].min(initial=1 / max(z, 1))), float(outer[wall].min(initial=end))


def _edges(length: float, end: float, kinks: Array, refinement: float) -> Array:
    """Uniform within `length` of the centre and geometric beyond, with an edge at each kink."""
    length = min(length, end / 10)
    marks = np.log1p(np.unique([0, *kinks[kinks < end], end]) / length)
    per_e_fold = refinement * (_ELEMENTS_PER_E_FOLD + _FEWEST_ELEMENTS / marks[-1])
    pieces = [
        np.linspace(a, b, math.ceil((b - a) * per_e_fold) + 1)[1:] for a, b in zip(marks, marks[1:], strict=False)
    ]
    return np.append(0.0, np.expm1(np.concatenate(pieces)) * length)


def _on_nodes(potential: Callable[[Array], Any], edges: Array) -> Array:
    r = core.mesh_nodes(edges)
    v = _values(potential, r)
    if not np.isfinite(v).all():
        where = r[np.argmin(np.isfinite(v))]
        advice = "give a point charge as z, and the limit of the rest there" if where == 0 else "give a smaller r_max"
        raise InputError(f"the potential is not finite at r = {where:g}; {advice}")
    return v


def _end_of_tail(system: System) -> float:
    """From the WKB decay of the highest level, in a potential that is no deeper than the true one by much."""
    profile = system.profile
    others = max(1 - 1 / system.electrons, 0)
    barrier = profile["v_external"] + others * profile["v_hartree"] - system.homo
    beyond_allowed = np.arange(barrier.size) > np.flatnonzero(barrier < 0).max(initial=0)
    rate = np.sqrt(2 * np.where(beyond_allowed, barrier, 0))
    decay = np.cumsum(rate * np.gradient(profile.r))
    if decay[-1] >= _DECAY:
        return float(profile.r[np.searchsorted(decay, _DECAY)])
    return float(min(profile.r[-1] + (_DECAY - decay[-1]) / max(rate[-1], 1 / _LAST_END), _LAST_END))


def solve_central(
    potential: Callable[[Array], Any],
    configuration: str,
    method: FunctionalLike = "oep",
    *,
    z: int = 0,
    r_max: float | None = None,
    kinks: Sequence[float] = (),
    spin: Literal["restricted", "polarized"] | None = None,
    functionals: Functionals = None,
    **options: Any,
) -> System:
    """Solves electrons in the potential −z/r + v(r) self-consistently.

        hooke = highz.solve_central(lambda r: r**2 / 8, "1s2", method="hf")

    The mesh is refined until two in a row agree on the total and the kinetic energy to 1e-8 of the latter.

    Args:
        potential: v, in hartree, as a function of an array of radii. It is continuous, and finite at r = 0.
        configuration: The occupied shells, named as in an atom: a shell nl has n − l − 1 nodes.
        method: As for `solve`; "bare" leaves out the interaction between the electrons.
        z: A point charge at the centre, a whole number.
        r_max: Where the mesh ends, beyond the tail of the density. By default it is found from the highest level.
        kinks: The radii at which v is not smooth.
        spin: As for `solve`.
        functionals: To evaluate on the density, into `functionals`.
        **options: `term`, `filling="aufbau"` with an LDA or GGA, and `nonlocal_` with its parameters.

    Raises:
        InputError: For bad input.
        ConvergenceError: If the iteration fails, a level is not bound, or the meshes do not agree.
    """
    if not callable(potential):
        raise InputError(f"the potential must be a function of r, not {type(potential).__name__}; interpolate a table")
    if not isinstance(z, Real) or not 0 <= z <= _MAX_Z or z != round(z):
        raise InputError(f"z must be a whole number from 0 to {_MAX_Z}, not {z!r}")
    if r_max is not None and not (isinstance(r_max, Real) and 0 < r_max < math.inf):
        raise InputError(f"r_max must be a positive number, not {r_max!r}")
    radii = finite_numbers("kinks", kinks).ravel()
    if (radii <= 0).any():
        raise InputError("kinks must be positive radii")
    for name in {"species", "charge", "mesh", "refine"} & options.keys():
        raise InputError(f"{name} applies to an atom, and not to a central potential")
    options |= {"configuration": required("configuration", configuration), "spin": spin}

    length, end = _lengths(potential, int(z), r_max or _FIRST_END)

    def solve_on(end: float, refinement: float, request: Request) -> System:
        edges = _edges(length, end, radii, refinement)
        solved = core.solve_in_potential(
            int(z), edges, _on_nodes(potential, edges), request.keywords, request.own_method
        )
        return request.system(solved, "{configuration} in a central potential, with {method}")

    plain, full = Request(options, method), Request({**options, "functionals": functionals}, method)
    refinements = list(_REFINEMENTS)
    coarser, doubt = None, ""
    while refinements:
        try:
            system = solve_on(r_max or end, refinements[0], plain if coarser is None else full)
        except ConvergenceError as error:
            if r_max is None and "not bound" in str(error) and 2 * end <= _LAST_END:
                end *= 2
            elif "depends on the mesh" in str(error):
                doubt = str(error)
                del refinements[0]
            else:
                raise
            continue
        if r_max is None:
            r_max = _end_of_tail(system)
            continue
        if coarser is not None:
            change = max(abs(system.energy[part] - coarser.energy[part]) for part in ("total", "kinetic"))
            if change <= _TOLERANCE * system.energy.kinetic:
                return system
            doubt = f"the solution depends on the mesh: the finest one moved the energy by {change:.0e} Ha"
        coarser = system
        del refinements[0]
    raise ConvergenceError(f"{doubt}. The potential must be continuous, and the radii of its kinks given as kinks")
