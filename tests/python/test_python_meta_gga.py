"""Python functions of alpha and q as methods."""

import highz
import numpy as np
import pytest

pytest.importorskip("highz._core", reason="the Python module is not built")


def ms0(p, alpha):
    """Sun, Xiao and Ruzsinszky's exchange, which libxc has as mgga_x_ms0."""
    slow, one_orbital = (1.29 - 0.29 / (1 + (10 * p / 81 + c) / 0.29) for c in (0, 0.28771))
    return slow + (1 - alpha**2) ** 3 / (1 + alpha**3 + alpha**6) * (one_orbital - slow)


def test_a_function_of_alpha_is_solved_as_libxc_solves_it():
    own, named = (highz.solve("N", method, spin="polarized") for method in (highz.exchange(ms0), "mgga_x_ms0"))
    assert own.energy.total == pytest.approx(named.energy.total, abs=1e-7)
    assert own.homo == pytest.approx(named.homo, abs=1e-6)


def test_a_function_of_q_is_solved_as_its_formula_is():
    method = highz.exchange(lambda q: 1 + 0.1 * np.tanh(q)) + "ll-tpss-c"
    with pytest.warns(UserWarning, match="no minimum"):
        own, typed = (highz.solve("He", each) for each in (method, "exchange(1 + 0.1*tanh(q)) + ll-tpss-c"))
    assert own.energy.total == pytest.approx(typed.energy.total, abs=1e-7)


def test_a_meta_gga_is_solved_in_a_central_potential():
    helium = highz.solve_central(lambda r: 0 * r, "1s2", method="tpss", z=2)
    assert helium.energy.total == pytest.approx(-2.9096638609, abs=2e-7)  # HelFEM
