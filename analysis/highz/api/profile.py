"""A density and its companions on points."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import numpy.typing as npt

from highz.api import own_arrays
from highz.api.compiled import core, finite_numbers
from highz.api.errors import InputError, warn
from highz.api.functional import FunctionalLike, compiled_terms
from highz.api.own_arrays import Grid as Grid
from highz.api.record import Record
from highz.reader import Array

if TYPE_CHECKING:
    from highz._core import Density

_PER_VOLUME = "hartree bohr^-3"
_DESCRIPTIONS = {
    "r": ("bohr", "radius"),
    "z": ("bohr", "height"),
    "weight": ("", "the sum of weight × f is the integral of f"),
    "rho": ("bohr^-3", "density"),
    "grad_rho": ("bohr^-4", "its derivative along r or z; on other grids, the magnitude of its gradient"),
    "lap_rho": ("bohr^-5", "its Laplacian"),
    "tau": (_PER_VOLUME, "positive kinetic energy density"),
    "tau_w": (_PER_VOLUME, "von Weizsäcker kinetic energy density"),
    "e_x": (_PER_VOLUME, "conventional exact-exchange energy density"),
    "s": ("", "reduced gradient"),
    "p": ("", "s²"),
    "q": ("", "reduced Laplacian"),
    "alpha": ("", "F_s − F_s_w"),
    "F_s": ("", "kinetic enhancement factor"),
    "F_s_w": ("", "von Weizsäcker enhancement factor"),
    "F_x": ("", "exchange enhancement factor"),
}
# What cannot be known without each of the arrays that a user may leave out.
_DERIVED = {"grad_rho": ("s", "p", "tau_w", "F_s_w", "alpha"), "lap_rho": ("q",), "tau": ("F_s", "alpha")}


class Points(Record):
    """NumPy arrays of one length, by the names of the result file. Those of one spin end in _up and _down."""

    r: Array
    z: Array
    rho: Array
    grad_rho: Array
    lap_rho: Array
    tau: Array
    tau_w: Array
    e_x: Array
    s: Array
    p: Array
    q: Array
    alpha: Array
    F_s: Array
    F_s_w: Array
    F_x: Array


class Profile(Points):
    """A density on a quadrature: what a functional is evaluated on.

    A system has one as its `profile`. `Profile.radial` and `Profile.on_grid` make one from your own arrays.
    """

    weight: Array

    def __init__(self, density: Density, others: Record | None = None, missing: tuple[str, ...] = ()) -> None:
        """`others` are further arrays on the same points. The fields in `missing` hold only placeholders."""
        self._title = "profile"
        self._density, self._missing = density, missing
        self._others = Record({}) if others is None else others
        self._descriptions = {name: (*text, []) for name, text in _DESCRIPTIONS.items()} | self._others._descriptions

    @cached_property
    def _entries(self) -> dict[str, Any]:  # type: ignore[override]
        arrays = self._known(self._density.arrays(None)) | dict(self._others)
        # Functionals see the compiled copy, and would miss a change to these.
        for values in arrays.values():
            values.flags.writeable = False
        return arrays

    def _known(self, arrays: Mapping[str, Array]) -> dict[str, Array]:
        unknown = {name for field in self._missing for name in (field, *_DERIVED[field])}
        order = [name + spin for spin in ("", "_up", "_down") for name in _DESCRIPTIONS if name not in unknown]
        return {name: arrays[name] for name in order if name in arrays}

    def integral(self, values: npt.ArrayLike) -> float:
        """The integral over all space of a function given on the points; per area if the system is planar."""
        return float(np.sum(self.weight * np.asarray(values)))

    def at(self, points: npt.ArrayLike) -> Points:
        """The arrays at any radii or, for a planar system, heights.

        Beyond the ends of the profile the density and its companions are 0, and the potentials NaN. At r = 0 the
        Laplacian, q and the potentials are NaN, since they diverge at a nucleus.
        """
        edges = self._density.grid()[2]
        if edges.size == 0:
            raise InputError("only a spherical or planar profile has values between its points")
        given = finite_numbers("points", points)
        x = given.flatten()
        spherical = "r" in self
        if spherical and (x < 0).any():
            raise InputError(f"a radius cannot be negative: {x.min():g}")
        arrays = self._known(self._density.arrays(x))
        centre = (x == 0) & spherical
        for name in arrays:
            if name == "q" or name.startswith("lap_rho"):
                arrays[name][centre] = np.nan
        # r v(r) is smooth at a nucleus.
        own_scale, scale = (self.r, np.where(centre, np.nan, x)) if spherical else (1.0, 1.0)
        for name in (name for name in self._others if name.startswith("v_")):
            values = self._density.interpolate(self[name] * own_scale, x) / scale
            arrays[name] = np.where((edges[0] <= x) & (x <= edges[-1]), values, np.nan)
        shaped = {name: values.reshape(given.shape)[()] for name, values in arrays.items()}
        return Points({"": self._descriptions, **shaped}, "points of a profile")

    @classmethod
    def radial(
        cls,
        r: npt.ArrayLike,
        rho: npt.ArrayLike,
        *,
        grad_rho: npt.ArrayLike | None = None,
        lap_rho: npt.ArrayLike | None = None,
        tau: npt.ArrayLike | None = None,
        e_x: npt.ArrayLike | None = None,
    ) -> Profile:
        """A spherical density from its values at ascending radii, which need no weights.

        An array has the shape (n,), or (2, n) for spin up and down. Splines take the arrays to a quadrature of the
        profile's own, and give dρ/dr and ∇²ρ unless you do. There is a warning if the radii are too few for that, or
        leave out part of the density. `at(r)` leads back to your radii.
        """
        grid = own_arrays.radial(r, rho, {"grad_rho": grad_rho, "lap_rho": lap_rho, "tau": tau, "e_x": e_x})
        return cls(core.Density(grid), missing=("tau",) if tau is None else ())

    @classmethod
    def on_grid(
        cls,
        weight: npt.ArrayLike,
        rho: npt.ArrayLike,
        *,
        grad_rho: npt.ArrayLike | None = None,
        lap_rho: npt.ArrayLike | None = None,
        tau: npt.ArrayLike | None = None,
        e_x: npt.ArrayLike | None = None,
    ) -> Profile:
        """A density of any shape on your own quadrature, where the sum of weight × f is the integral of f.

        An array has the shape (n,), or (2, n) for spin up and down. `grad_rho` may have a last axis of length 3 for its
        components. A functional that needs an array which you have left out is refused.
        """
        fields = {"grad_rho": grad_rho, "lap_rho": lap_rho, "tau": tau, "e_x": e_x}
        missing = tuple(name for name in _DERIVED if fields[name] is None)
        return cls(core.Density(own_arrays.on_grid(weight, rho, fields)), missing=missing)

    def _require_fields(self, functional: FunctionalLike) -> None:
        """A functional needs a missing field if another placeholder changes it."""
        if not self._missing:
            return
        own = self._density.energy_density(compiled_terms(functional))
        for field in self._missing:
            changed = core.Density(own_arrays.with_other_placeholder(Grid(*self._density.grid()), field))
            if not np.allclose(own, changed.energy_density(compiled_terms(functional)), 1e-12, 0, equal_nan=True):
                raise InputError(f"the functional depends on {field}, and the profile was made without it")

    def _energy(self, functional: FunctionalLike) -> float:
        self._require_fields(functional)
        value, remark = self._density.energy(compiled_terms(functional))
        if remark:
            warn(f"the functional {remark}")
        return value

    def _energy_density(self, functional: FunctionalLike) -> Array:
        self._require_fields(functional)
        return self._density.energy_density(compiled_terms(functional))

    def _potential(self, functional: FunctionalLike, radii: npt.ArrayLike | None) -> Array:
        if "r" not in self:
            raise InputError("functional derivatives need a spherical density")
        given = self.r if radii is None else finite_numbers("r", radii)
        r = given.flatten()
        if (r < 0).any():
            raise InputError(f"a radius cannot be negative: {r.min():g}")
        edges = self._density.grid()[2]
        inside = (r > 0) & (edges[0] <= r) & (r <= edges[-1])
        spins, remark = self._density.potential(compiled_terms(functional), r[inside])
        if remark:
            warn(f"the potential {remark}")
        values = np.full((len(spins), r.size), np.nan)
        values[:, inside] = spins
        return values.reshape(given.shape if len(spins) == 1 else (2, *given.shape))[()]
