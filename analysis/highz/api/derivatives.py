"""Derivatives of a function of arrays that comes without them.

The complex step, f′(x) = Im f(x + ih)/h, is exact to round-off, but only for a function that takes complex numbers and
is analytic in them: abs(), for one, spoils it. So it is used where it agrees with a central difference of eighth order,
and that difference is used elsewhere.
"""

from __future__ import annotations

import cmath
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from highz.reader import Array

_COMPLEX_STEP = 1e-30
# The step of the difference is this part of the argument, which so keeps its sign. It balances round-off, 1e-16/step,
# against truncation, (step × the logarithmic rate of change)⁸.
_STEP = 2.0**-7
# Where the differences of fourth and eighth order are further apart than this part, as in a sharp switch, the step is
# shortened by the factor, at most so many times.
_ROUGH, _SHORTER, _MOST_SHORTENINGS = 1e-6, 8, 3
# An argument below this is stepped as if it were this large, and to the right only.
_SMALLEST = 1e-30
# A check costs as much as ten plain calls.
_CALLS_PER_CHECK = 20
_OFFSETS = np.array([1.0, 2, 3, 4, -1, -2, -3, -4])[:, np.newaxis]
_EIGHTH_ORDER = np.array([4 / 5, -1 / 5, 4 / 105, -1 / 280])
_FOURTH_ORDER = np.array([2 / 3, -1 / 12, 0, 0])


class Differentiator:
    """Serves one calculation, during which the function stays the same and its arguments change ever less.

    `real` takes a row for each variable and returns checked values. `raw` is the user's own function.
    """

    def __init__(self, real: Callable[[Array], Array], raw: Callable[..., Any]) -> None:
        self._real, self._raw = real, raw
        self._calls = 0
        self._takes_complex: bool | None = None
        self._trusted = False

    def __call__(self, arguments: Array) -> list[Array]:
        """The values, and then the derivative by each variable."""
        self._calls += 1
        variables = range(len(arguments))
        # Once it has agreed everywhere, the complex step is checked again only now and then.
        if self._trusted and self._calls % _CALLS_PER_CHECK:
            stepped = [self._complex_step(arguments, i) for i in variables]
            if stepped and all(cmath.isfinite(values.sum()) for values in stepped):
                return [stepped[0].real, *(values.imag / _COMPLEX_STEP for values in stepped)]
        values = self._real(arguments)
        if self._takes_complex is None:
            self._takes_complex = self._try_complex(arguments)
        self._trusted = self._takes_complex
        return [values, *(self._checked(arguments, i, values) for i in variables)]

    def _checked(self, arguments: Array, variable: int, values: Array) -> Array:
        slope, error = self._difference(arguments, variable)
        if not self._takes_complex:
            return slope
        stepped = self._complex_step(arguments, variable)
        exact = stepped.imag / _COMPLEX_STEP
        agrees = (np.abs(exact - slope) <= error) & (np.abs(stepped.real - values) <= 1e-12 * (1 + np.abs(values)))
        self._trusted = self._trusted and bool(agrees.all())
        return np.where(agrees, exact, slope)

    def _complex_step(self, arguments: Array, variable: int) -> Any:
        stepped = arguments.astype(np.complex128)
        stepped[variable] += 1j * _COMPLEX_STEP
        values = np.asarray(self._raw(*stepped))
        return values if values.shape == arguments.shape[1:] else np.broadcast_to(values, arguments.shape[1:])

    def _try_complex(self, arguments: Array) -> bool:
        """The function has just taken the same arguments as real numbers, so what it raises is about their type."""
        with warnings.catch_warnings():
            warnings.filterwarnings("error", message=".*[Cc]omplex")
            try:
                return len(arguments) > 0 and self._complex_step(arguments, 0).dtype == np.complex128
            except (TypeError, ValueError, RuntimeError, AssertionError, Warning):
                return False

    def _difference(self, arguments: Array, variable: int) -> tuple[Array, Array]:
        """The derivative and a bound on its error."""
        slope, truncation, round_off = self._with_step(arguments, variable, _STEP)
        rough = np.arange(slope.size)
        for times in range(1, _MOST_SHORTENINGS + 1):
            rough = rough[truncation[rough] > _ROUGH * np.abs(slope[rough]) + _SHORTER * round_off[rough]]
            if not rough.size:
                break
            finer = np.array(self._with_step(arguments[:, rough], variable, _STEP / _SHORTER**times))
            better = finer[1] + finer[2] < truncation[rough]
            rough = rough[better]
            slope[rough], truncation[rough], round_off[rough] = finer[:, better]
        return slope, 10 * truncation + round_off

    def _with_step(self, arguments: Array, variable: int, relative_step: float) -> tuple[Array, Array, Array]:
        """The derivative, its truncation error and its round-off, from one call on all the shifted points."""
        centre = np.where(np.abs(arguments[variable]) < _SMALLEST, _SMALLEST, arguments[variable])
        step = relative_step * np.abs(centre)
        shifted = np.tile(arguments, len(_OFFSETS))
        shifted[variable] = (centre + _OFFSETS * step).ravel()
        values = self._real(shifted).reshape(len(_OFFSETS), -1)
        right, left = np.split(values, 2)
        slope = _EIGHTH_ORDER @ (right - left) / step
        # Terms of order 1 may cancel in an enhancement factor, and leave their round-off.
        round_off = 8 * np.finfo(float).eps * (1 + np.abs(values).max(axis=0)) / step
        return slope, np.abs(slope - _FOURTH_ORDER @ (right - left) / step), round_off
