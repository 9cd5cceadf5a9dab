"""From a user's arrays to the plain data of a profile."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from highz.api.compiled import finite_numbers
from highz.api.errors import InputError, warn
from highz.reader import Array

# The splines' degree, and the points of a panel and of the user's that lie in it.
_DEGREE, _PANEL_POINTS, _RADII_PER_PANEL = 7, 12, 4
_MOST_PANELS = 400
_FEWEST_RADII = 4 * (_DEGREE + 1)
# The relative error of an integral beyond which there is a warning.
_TOLERANCE = 1e-6
# Within the radius up to which ln ρ changes by this much, so many intervals are enough for its spline.
_FLAT, _FLAT_INTERVALS = 0.02, 8
_NOTHING = np.empty(0)


class Fields(NamedTuple):
    rho: Array
    grad_rho: Array
    """A row for each component."""
    lap_rho: Array
    tau: Array
    e_x: Array
    """Empty if it is not known."""


class Grid(NamedTuple):
    geometry: bytes
    weight: Array
    edges: Array
    """Of the Gauss–Legendre panels; empty if the points have no order."""
    spins: list[Fields]


def _by_spin(size: int, rho: Any, fields: Mapping[str, Any], vector: bool) -> list[dict[str, Array]]:
    """The arrays that are given, checked, for each spin or for both together."""
    arrays = {name: finite_numbers(name, values) for name, values in fields.items() if values is not None}
    arrays["rho"] = finite_numbers("rho", rho)
    shape = arrays["rho"].shape
    if shape not in ((size,), (2, size)):
        raise InputError(f"rho has the shape {shape}, but {size} points need {(size,)}, or {(2, size)} with spin")
    for name, values in arrays.items():
        if values.shape != shape and not (vector and name == "grad_rho" and values.shape == (*shape, 3)):
            raise InputError(f"{name} has the shape {values.shape}, but rho has {shape}")
        if name in ("rho", "tau") and (values < 0).any():
            raise InputError(f"{name} cannot be negative, but reaches {values.min():g}")
    if not arrays["rho"].any():
        raise InputError("rho is zero everywhere")
    return [arrays] if len(shape) == 1 else [{name: values[i] for name, values in arrays.items()} for i in (0, 1)]


def _local_energy(rho: Array) -> Array:
    """About τ^HEG, and so a plausible size for τ and ∇²ρ."""
    return 3 * rho ** (5 / 3)


def _fields(arrays: Mapping[str, Array]) -> Fields:
    """With plausible placeholders for what is missing."""
    rho = arrays["rho"]
    gradient = np.atleast_2d(arrays.get("grad_rho", 0 * rho).T)
    tau_w = np.divide((gradient**2).sum(axis=0), 8 * rho, out=0 * rho, where=rho > 0)
    tau = arrays.get("tau", tau_w + _local_energy(rho))
    fields = (rho, gradient, arrays.get("lap_rho", 0 * rho), tau, arrays.get("e_x", _NOTHING))
    return Fields(*map(np.ascontiguousarray, fields))


def with_other_placeholder(grid: Grid, field: str) -> Grid:
    spins = []
    for spin in map(Fields._make, grid.spins):
        change = spin.rho ** (4 / 3) if field == "grad_rho" else _local_energy(spin.rho)
        spins.append(spin._replace(**{field: getattr(spin, field) + change}))
    return grid._replace(spins=spins)


def on_grid(weight: Any, rho: Any, fields: Mapping[str, Any]) -> Grid:
    weights = finite_numbers("weight", weight)
    if weights.ndim != 1:
        raise InputError(f"weight must have one axis, not the shape {weights.shape}")
    spins = _by_spin(weights.size, rho, fields, vector=True)
    return Grid(b"general", np.ascontiguousarray(weights), _NOTHING, [_fields(spin) for spin in spins])


def _spline_of_logarithm(r: Array, values: Array) -> Any:
    """A logarithmic grid is so dense at the centre that a fourth derivative, as in a potential, would be round-off.

    The spline leaves out such radii, if it still passes through their values.
    """
    from scipy.interpolate import make_interp_spline

    spacing = (r[np.argmax(np.abs(values - values[0]) > _FLAT)] - r[0]) / _FLAT_INTERVALS
    kept = [0]
    for i in range(1, r.size):
        if r[i] - r[kept[-1]] >= spacing or i == r.size - 1:
            kept.append(i)
    if _DEGREE < len(kept) < r.size:
        thinned = make_interp_spline(r[kept], values[kept], _DEGREE)
        if (np.abs(thinned(r) - values) <= 1e-14 * (1 + np.abs(values))).all():
            return thinned
    return make_interp_spline(r, values, _DEGREE)


def _splined(r: Array, given: Mapping[str, Array], x: Array) -> dict[str, Array]:
    """One spin's arrays at the radii x. What is splined, ln ρ and the ratios to ρ, stays smooth in the tail."""
    from scipy.interpolate import make_interp_spline

    rho = given["rho"]
    if not rho.any():
        return dict.fromkeys(given, 0 * x)
    end = int(np.flatnonzero(rho)[-1]) + 1
    if not rho[:end].all():
        raise InputError(
            f"rho is zero at r = {r[np.argmin(rho > 0)]:g} and positive further out; leave that point out, or use "
            "Profile.on_grid"
        )
    if end <= _DEGREE:
        raise InputError(f"rho is positive at only {end} radii")
    r, rho = r[:end], rho[:end]
    inside = x <= r[-1]
    x = np.minimum(x, r[-1])
    logarithm = _spline_of_logarithm(r, np.log(rho))
    ratios = {"rho": 1.0, "grad_rho": logarithm(x, 1)}
    for name in given.keys() - {"rho"}:
        # At a nucleus ∇²ρ diverges as 1/r, and whatever is given at r = 0 itself says nothing.
        power = int(name == "lap_rho")
        used = r > 0 if power else r >= 0
        spline = make_interp_spline(r[used], (given[name][:end] * r**power / rho)[used], _DEGREE)
        ratios[name] = spline(x) / x**power
    if "lap_rho" not in ratios:
        ratios["lap_rho"] = logarithm(x, 2) + ratios["grad_rho"] * (ratios["grad_rho"] + 2 / x)
    if "tau" in ratios:
        ratios["tau"] = np.maximum(ratios["tau"], 0)
    density = np.where(inside, np.exp(logarithm(x)), 0)
    return {name: ratio * density for name, ratio in ratios.items()}


def _panel_edges(r: Array) -> Array:
    edges = np.append(r[: -1 : max(_RADII_PER_PANEL, r.size // _MOST_PANELS)], r[-1])
    # A spline may be followed for a step or two beyond its points, as from the first point of a uniform grid.
    if r[0] <= 2 * (r[1] - r[0]):
        edges[0] = 0
    return edges


def _check(r: Array, edges: Array, given: list[dict[str, Array]], x: Array, grid: Grid) -> None:
    """Warns if the radii leave out density, or if every second one alone gives other integrals."""
    rho = np.sum([spin["rho"] for spin in given], axis=0)
    electrons = sum(grid.weight @ spin.rho for spin in grid.spins)
    # Kinetic energies weigh the centre by more than its charge: by ρ^{5/3}.
    inner = 4 / 3 * np.pi * edges[0] ** 3 * _local_energy(rho[:1])[0]
    if inner > _TOLERANCE * sum(grid.weight @ _local_energy(spin.rho) for spin in grid.spins):
        warn(f"the profile leaves out the density inside r = {r[0]:g}, which is not negligible")
    if 4 * np.pi * r[-1] ** 3 * rho[-1] > _TOLERANCE * electrons:
        warn(f"the density has not died away at r = {r[-1]:g}, where the profile ends")

    def integrals(spins: list[Fields]) -> Array:
        gradients = (np.divide(f.grad_rho[0] ** 2, f.rho, out=0 * f.rho, where=f.rho > 0) for f in spins)
        return np.array([sum(grid.weight @ f.rho for f in spins), sum(grid.weight @ g for g in gradients)])

    half = np.unique(np.append(np.arange(0, r.size, 2), r.size - 1))
    coarse = [_fields(_splined(r[half], {name: a[half] for name, a in spin.items()}, x)) for spin in given]
    fine = integrals(grid.spins)
    change = np.max(np.abs(integrals(coarse) - fine) / np.maximum(fine, np.finfo(float).tiny))
    if not change <= _TOLERANCE:
        warn(f"the radii are too few or rho is not smooth: integrals change by {change:.0e} on every second radius")


def radial(radii: Any, rho: Any, fields: Mapping[str, Any]) -> Grid:
    from scipy.special import roots_legendre

    r = finite_numbers("r", radii)
    if r.ndim != 1 or r.size < _FEWEST_RADII:
        raise InputError(f"r must have one axis and at least {_FEWEST_RADII} radii, not the shape {r.shape}")
    if r[0] < 0 or (np.diff(r) <= 0).any():
        raise InputError("the radii must ascend from 0 or above, and none may come twice")
    given = _by_spin(r.size, rho, fields, vector=False)
    edges = _panel_edges(r)
    nodes, weights = roots_legendre(_PANEL_POINTS)
    half_width = np.diff(edges)[:, np.newaxis] / 2
    x = (edges[:-1, np.newaxis] + half_width * (nodes + 1)).ravel()
    weight = 4 * np.pi * x**2 * (half_width * weights).ravel()
    grid = Grid(b"spherical", weight, edges, [_fields(_splined(r, spin, x)) for spin in given])
    _check(r, edges, given, x, grid)
    return grid
