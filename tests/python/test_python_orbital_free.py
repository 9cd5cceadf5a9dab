"""Orbital-free atoms from Python, with names and with functions."""

import highz
import numpy as np
import pytest

pytest.importorskip("highz._core", reason="the Python module is not built")


def test_a_function_gives_the_atom_of_its_name():
    mine = highz.kinetic(lambda p: 1 + p / 3, name="mine")
    neon = highz.solve("Ne", orbital_free=mine)
    # From tests/reference/orbital_free.txt.
    assert neon.energy.total == pytest.approx(-128.8015693, abs=1e-7)
    assert neon.chemical_potential == pytest.approx(-0.0769311, abs=1e-7)
    assert (neon.orbital_free, neon.method) == ("mine", "lda-x")
    assert highz.energy("tf + 0.2*vw", neon) == pytest.approx(neon.energy.kinetic, rel=1e-10)
    assert neon.profile.at([1e-9]).rho[0] == pytest.approx(neon.cusp.rho, rel=1e-6)


def test_functions_of_the_laplacian_and_of_exchange():
    pgsl = highz.kinetic(lambda p, q: np.exp(-40 / 27 * p) + q**2 / 4) + "vw"
    pbe_x = highz.exchange(lambda p: 1.804 - 0.804 / (1 + 0.2195149727645171 * p / 0.804))
    expected = highz.solve("Be", "pbe", orbital_free="mgga_k_pgsl025").energy.total
    assert highz.solve("Be", pbe_x + "gga_c_pbe", orbital_free=pgsl).energy.total == pytest.approx(expected, abs=1e-7)


def test_errors_have_their_types():
    with pytest.raises(highz.ConvergenceError, match="unbounded below"):
        highz.solve("Ne", orbital_free=highz.kinetic(lambda p: 1 - p))
    with pytest.raises(highz.InputError, match="no orbitals"):
        highz.solve("Ne", "oep", orbital_free="ge2")
    with pytest.raises(ZeroDivisionError):
        highz.solve("Ne", orbital_free=highz.kinetic(lambda p: 1 + p + 1 / (len(p) < 10)))
