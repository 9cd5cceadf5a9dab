"""highz.potential, against closed forms and the sum rule of uniform scaling."""

import highz
import numpy as np
import pytest
from pytest import approx
from test_python_functionals import pbe, pc07

pytest.importorskip("highz._core", reason="the Python module is not built")


@pytest.fixture(scope="module")
def neon():
    return highz.solve("Ne", functionals="pc07")


def test_the_potential_is_the_stored_one_and_is_known_at_any_radius(neon):
    assert np.array_equal(highz.potential("pc07", neon), neon["potential/pc07"])
    r = np.array([[0.01, 0.3], [1, 4]])
    at = neon.profile.at(r)
    assert highz.potential("vw", neon, r) == approx(neon.homo - at.v_ks - at.v_pauli, abs=1e-5)
    assert np.isnan(highz.potential("tf", neon, [0, 1e3])).all()
    assert np.ndim(highz.potential("tf", neon, 1)) == 0


def test_the_switch_of_pc07_is_resolved(neon):
    """∫ v (3ρ + rρ′) = 2T, on a quadrature that is fine enough for the spikes of the potential."""
    nodes, weights = np.polynomial.legendre.leggauss(8)
    edges = np.geomspace(1e-6, 12, 4001)
    half = np.diff(edges)[:, None] / 2
    r, dr = edges[:-1, None] + half * (nodes + 1), half * weights
    at = neon.profile.at(r)
    found = np.sum(4 * np.pi * r**2 * dr * highz.potential("pc07", neon, r) * (3 * at.rho + r * at.grad_rho))
    assert found == approx(2 * neon.functionals.pc07, rel=1e-7)


def test_a_python_function_has_the_potential_of_the_built_in_one(neon):
    """pbe takes the complex step. pc07 does not, and its differences must follow spikes of thousands of hartree."""
    r = np.geomspace(1e-3, 5, 300)
    assert highz.potential(highz.exchange(pbe), neon, r) == approx(highz.potential("gga_x_pbe", neon, r), rel=1e-7)
    built_in = highz.potential("pc07", neon, r)
    error = np.abs(highz.potential(highz.kinetic(pc07), neon, r) - built_in)
    assert error.max() < 0.1 and np.median(error / np.abs(built_in)) < 1e-8


def test_the_potentials_of_your_own_arrays():
    r = np.geomspace(1e-5, 45, 500)
    rho = np.exp(-2 * r) / np.pi
    hydrogen = highz.Profile.radial(r, [rho, 0 * rho])
    x = np.geomspace(2e-5, 30, 40)
    k_squared = (6 * np.pi * np.exp(-2 * x)) ** (2 / 3)
    fourth = 4 * (-4 / 9 + 22 / (9 * x) - 13 / (6 * x**2)) / (540 * k_squared)
    up, down = highz.potential("ge4", hydrogen, x)
    assert up == approx(k_squared / 2 + (1 / x - 1 / 2) / 9 + fourth, rel=1e-4, abs=1e-4)
    assert not down.any()


def test_what_has_no_potential_is_refused(neon):
    for functional in ("r2scan", highz.kinetic(lambda alpha: alpha)):
        with pytest.raises(highz.InputError, match="depends on the orbitals through tau"):
            highz.potential(functional, neon)
    with pytest.raises(highz.InputError, match="spherical"):
        highz.potential("tf", highz.model("airy-gas"))
    with pytest.raises(highz.InputError, match="negative"):
        highz.potential("tf", neon, -1)
    with pytest.raises(highz.ConvergenceError, match="not finite"):
        highz.potential("kinetic(sqrt(1 - p))", neon)
