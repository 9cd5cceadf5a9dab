"""Functionals from Python functions, formulas and names, and their sums."""

from __future__ import annotations

import inspect
import math
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal

import numpy as np

from highz.api.compiled import numbers
from highz.api.derivatives import Differentiator
from highz.api.errors import InputError, warn
from highz.reader import Array

VARIABLES = ("s", "p", "q", "alpha", "y_w", "x_u")

Function = Callable[..., Any]
Derivatives = Function | Literal[True] | None


@dataclass(frozen=True)
class _Factor:
    """An enhancement factor as a Python function."""

    kind: str
    function: Function
    variables: tuple[str, ...]
    derivatives: Derivatives
    # Whether the function takes its variables by name, and not by position.
    by_name: bool

    def __str__(self) -> str:
        name = getattr(self.function, "__name__", type(self.function).__name__)
        return f"{self.kind}({name}({', '.join(self.variables)}))"

    def call(self, *arguments: Any) -> Any:
        if self.by_name:
            return self.function(**dict(zip(self.variables, arguments, strict=True)))
        return self.function(*arguments)

    def checked(self, what: str, result: Any, points: int) -> Array:
        if str(getattr(result, "dtype", "")).endswith(("float32", "float16")):
            warn(f"{what} of {self} has single precision or less, too little for integrals and iterations to converge")
        values = numbers(f"{what} of {self}", result)
        if values.shape == (points,):
            return values
        if values.shape not in ((), (points, 1)):
            raise InputError(f"{what} of {self} has the shape {values.shape} for arguments of the shape {(points,)}")
        return np.broadcast_to(values.ravel(), points)

    def with_derivatives(self, arguments: Array) -> tuple[Any, Any]:
        result = self.call(*arguments)
        if not isinstance(result, tuple | list) or len(result) != 2:
            raise InputError(f"with derivatives=True, {self} must return the pair (value, derivatives)")
        return result[0], result[1]

    def values(self, arguments: Array) -> Array:
        result = self.with_derivatives(arguments)[0] if self.derivatives is True else self.call(*arguments)
        return self.checked("the value", result, arguments.shape[1])

    def given_derivatives(self, arguments: Array) -> list[Array]:
        # The copy guards against a function that changes its arguments.
        if callable(self.derivatives):
            value, slopes = self.call(*arguments.copy()), self.derivatives(*arguments)
        else:
            value, slopes = self.with_derivatives(arguments)
        if not isinstance(slopes, tuple | list):
            slopes = [slopes] if len(self.variables) == 1 or np.ndim(slopes) < 2 else list(slopes)
        if len(slopes) != len(self.variables):
            raise InputError(f"{self} needs a derivative for each of its variables, but has {len(slopes)}")
        points = arguments.shape[1]
        return [self.checked("the value", value, points), *(self.checked("a derivative", d, points) for d in slopes)]

    def callback(self) -> Callable[[Array, bool], Array]:
        """For one calculation: from a row for each variable to a row for F and, if asked, for each derivative."""
        differentiate: Callable[[Array], list[Array]] = self.given_derivatives
        if self.derivatives is None:
            differentiate = Differentiator(lambda arguments: self.values(arguments.copy()), self.call)

        def rows(arguments: Array, derivatives: bool) -> Array:
            # np.where computes the branch that it drops too. What is not finite in the end is reported, with its place.
            with np.errstate(all="ignore"):
                return np.array(differentiate(arguments) if derivatives else [self.values(arguments)])

        return rows


class Functional:
    """A sum of terms, each with a factor. It comes from `kinetic`, `exchange` or `Functional("gga_c_pbe")`.

    Functionals add to each other and to names, and take numbers as factors: `0.5 * mine + "gga_c_pbe"`.
    """

    # NumPy's numbers then leave the product to this class.
    __array_ufunc__ = None

    def __init__(self, text: FunctionalLike) -> None:
        """From a name or a formula, as `--functional` takes it."""
        self._terms: tuple[tuple[float, str | _Factor], ...]
        self._name: str | None
        if isinstance(text, Functional):
            self._terms, self._name = text._terms, text._name
        elif isinstance(text, str):
            self._terms, self._name = ((1.0, text),), None
        else:
            advice = "; wrap a function in highz.kinetic or highz.exchange" if callable(text) else ""
            raise InputError(f"a functional is a name, a formula or a Functional, not {type(text).__name__}{advice}")

    @classmethod
    def _of(cls, terms: Sequence[tuple[float, str | _Factor]], name: str | None = None) -> Functional:
        functional = cls.__new__(cls)
        functional._terms, functional._name = tuple(terms), name
        return functional

    @property
    def name(self) -> str:
        """The name that it was given, or else its terms."""
        terms = (str(term) if weight == 1 else f"{weight:g}*({term})" for weight, term in self._terms)
        return self._name or " + ".join(terms)

    def __repr__(self) -> str:
        return f"<Functional {self.name}>"

    def __add__(self, other: FunctionalLike) -> Functional:
        if isinstance(other, int) and other == 0:  # where sum() starts
            return self
        return Functional._of(self._terms + Functional(other)._terms)

    def __radd__(self, other: FunctionalLike) -> Functional:
        return Functional(other) + self if isinstance(other, str) else self + other

    def __mul__(self, factor: float) -> Functional:
        if not isinstance(factor, Real) or not math.isfinite(factor):
            raise InputError(f"the factor of a functional must be a finite number, not {factor!r}")
        return Functional._of([(float(factor) * weight, term) for weight, term in self._terms])

    __rmul__ = __mul__

    def __truediv__(self, divisor: float) -> Functional:
        return self * (1 / divisor)

    def __neg__(self) -> Functional:
        return self * -1

    def __sub__(self, other: FunctionalLike) -> Functional:
        return self + -Functional(other)

    def __rsub__(self, other: FunctionalLike) -> Functional:
        return Functional(other) + -self


FunctionalLike = Functional | str


def compiled_terms(functional: FunctionalLike) -> list[tuple[Any, ...]]:
    """As the compiled module takes them."""
    if isinstance(functional, str):
        return [(1.0, os.fsencode(functional))]
    return [
        (weight, os.fsencode(term))
        if isinstance(term, str)
        else (weight, term.kind.encode(), [name.encode() for name in term.variables], term.callback())
        for weight, term in Functional(functional)._terms
    ]


def _variables_of(function: Function) -> tuple[tuple[str, ...], bool]:
    """The arguments that have no default, and whether they can be given by name."""
    advice = 'name its variables, as in variables=["p", "q"]'
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError) as error:
        raise InputError(f"the function does not show its arguments; {advice}") from error
    needed = [p for p in parameters if p.default is p.empty and p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
    if not needed and any(p.kind == p.VAR_POSITIONAL for p in parameters):
        raise InputError(f"the function's arguments have no names; {advice}")
    return tuple(p.name for p in needed), any(p.kind == p.KEYWORD_ONLY for p in needed)


def _from_factor(
    kind: str, factor: Function | str, derivatives: Derivatives, variables: Sequence[str] | None, name: str | None
) -> Functional:
    if isinstance(factor, str):
        if derivatives is not None or variables is not None:
            raise InputError("a formula shows its own variables and derivatives")
        return Functional._of([(1.0, f"{kind}({factor})")], name)
    if not callable(factor):
        raise InputError(f"an enhancement factor is a function or a formula, not {type(factor).__name__}")
    if not (derivatives is None or derivatives is True or callable(derivatives)):
        raise InputError("derivatives must be a function, or True if the factor itself returns them")
    if variables is None:
        names, by_name = _variables_of(factor)
    else:
        names, by_name = tuple(variables.replace(",", " ").split() if isinstance(variables, str) else variables), False
    for variable in names:
        if variable not in VARIABLES:
            raise InputError(
                f"unknown variable {variable!r}; the variables are {', '.join(VARIABLES)}. "
                "An argument that is a parameter needs a default value"
            )
        if names.count(variable) > 1:
            raise InputError(f"the variable {variable!r} is named twice")
    return Functional._of([(1.0, _Factor(kind, factor, names, derivatives, by_name))], name)


def kinetic(
    factor: Function | str,
    derivatives: Derivatives = None,
    *,
    variables: Sequence[str] | None = None,
    name: str | None = None,
) -> Functional:
    """The kinetic functional T_s = ∫ τ^HEG F d³r, with spin scaling.

        highz.kinetic(lambda p, q: 1 + 5 * p / 27 + 20 * q / 9)

    Args:
        factor: F, as a formula or as a function of NumPy arrays that works point by point. The names of its arguments
            choose the variables: s, p, q, alpha and, on spherical densities, y_w and x_u. An argument with a default
            value is left at that value.
        derivatives: A function of the same arguments that returns ∂F by each variable, or True if `factor` returns the
            pair (F, derivatives). Without it they are found numerically, where a calculation needs them.
        variables: The variables in the order of the arguments, if the arguments have other names or none.
        name: What results and tables call it.
    """
    return _from_factor("kinetic", factor, derivatives, variables, name)


def exchange(
    factor: Function | str,
    derivatives: Derivatives = None,
    *,
    variables: Sequence[str] | None = None,
    name: str | None = None,
) -> Functional:
    """The exchange functional E_x = ∫ e_x^HEG F d³r, with spin scaling. The arguments are those of `kinetic`.

        pbe_x = highz.exchange(lambda p: 1.804 - 0.804 / (1 + 0.21951 * p / 0.804))
        highz.solve("Ar", method=pbe_x + "gga_c_pbe")

    As a method it may depend on s and p.
    """
    return _from_factor("exchange", factor, derivatives, variables, name)
