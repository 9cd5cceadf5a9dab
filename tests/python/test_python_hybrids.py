"""Hybrids from Python."""

import math
import pickle

import highz
import pytest

pytest.importorskip("highz._core", reason="the Python module is not built")


def test_exact_exchange_adds_to_a_python_function():
    slater = highz.exchange(lambda p: 1 + 0 * p)
    mine = highz.solve("Ne", method=0.75 * slater + "0.25*hf + 0.1*sr_hf:omega=0.5")
    named = highz.solve("Ne", method="0.75*lda_x + 0.25*hf + 0.1*sr_hf:omega=0.5")
    assert mine.energy.total == pytest.approx(named.energy.total, abs=1e-9)


@pytest.mark.parametrize("method", ["hf", "kli"])
def test_short_range_exchange_has_the_open_shells_of_the_solution(method):
    carbon = highz.solve("C", method=method)
    # For a small omega, erfc(omega r)/r is 1/r less a constant, and each exchange hole holds one electron.
    expected = carbon.energy.exchange + 6 * 1e-4 / math.sqrt(math.pi)
    for system in (carbon, pickle.loads(pickle.dumps(carbon.profile))):
        assert highz.energy("sr_hf:omega=1e-4", system) == pytest.approx(expected, abs=1e-8)


def test_own_arrays_need_exact_exchange_for_a_hybrid():
    neon = highz.solve("Ne").profile
    fields = {"weight": neon.weight, "rho": neon.rho, "grad_rho": neon.grad_rho}
    with_exchange = highz.Profile.on_grid(**fields, e_x=neon.e_x)
    assert highz.energy("b3lyp", with_exchange) == pytest.approx(highz.energy("b3lyp", neon), rel=1e-8)
    with pytest.raises(highz.InputError, match="exact exchange"):
        highz.energy("b3lyp", highz.Profile.on_grid(**fields))
    with pytest.raises(highz.InputError, match="range-separated"):
        highz.energy("hse06", with_exchange)
