"""Python functions as functionals, against the built-in ones, libxc and the PC07 paper."""

import functools
import math

import highz
import numpy as np
import pytest
from highz.api.derivatives import Differentiator
from highz.pc07.tables import TABLE_I

pytest.importorskip("highz._core", reason="the Python module is not built")

KAPPA, MU = 0.804, 0.06672455060314922 * math.pi**2 / 3


def pbe(p):
    return 1 + KAPPA - KAPPA / (1 + MU * p / KAPPA)


def pbe_slope(p):
    return MU / (1 + MU * p / KAPPA) ** 2


def pc07(p, q, a=0.5389, b=3):
    """Eq. 11–17 of the paper."""
    f_w = 5 * p / 3
    delta = 8 / 81 * q**2 - p * q / 9 + 8 / 243 * p**2
    z = (1 + 5 * p / 27 + 20 * q / 9 + delta) / np.hypot(1, delta / (1 + f_w)) - f_w
    inside = np.exp(b * (np.logaddexp(0, a / (a - z)) - np.logaddexp(a / z, a / (a - z))))
    return f_w + z * np.where(z <= 0, 0, np.where(z >= a, 1, inside))


@pytest.fixture(scope="module")
def nitrogen():
    return highz.solve("N")


@pytest.fixture(scope="module")
def lithium_pbe():
    return highz.solve("Li", "pbe", spin="polarized")


def test_pc07_in_python_gives_table_i():
    mine, built_in = highz.rank(highz.kinetic(pc07, name="mine")), highz.rank("pc07")
    for row in TABLE_I:
        assert getattr(mine, row) == pytest.approx(getattr(built_in, row), rel=1e-7)
        # The paper's atoms and surfaces are not quite ours; docs/results/pc07.md has the differences.
        assert getattr(mine, row) == pytest.approx(float(TABLE_I[row][3]), abs=1e-3)
    assert mine.rank == built_in.rank
    assert f"rank {mine.rank} of" in repr(mine) and ">mine</th>" in mine._repr_html_()


def test_a_ranking_is_of_the_function_as_it_was():
    weight = [1 / 9]
    ranking = highz.rank(highz.kinetic(lambda p: 1 + weight[0] * 5 * p / 3))
    assert ranking.error == pytest.approx(float(TABLE_I["error"][1]), abs=5e-4)
    weight[0] = 0.2
    with pytest.raises(highz.InputError, match="has changed"):
        _ = ranking.rank


def test_the_names_of_the_arguments_choose_the_variables(nitrogen):
    def second_order(s, *, q, weight):
        return 1 + weight * s**2 + 20 * q / 9

    for functional in (
        highz.kinetic(lambda q, p: 1 + 5 * p / 27 + 20 * q / 9),
        highz.kinetic(functools.partial(second_order, weight=5 / 27)),
        highz.kinetic(lambda *x: 1 + 5 * x[0] / 27 + 20 * x[1] / 9, variables=["p", "q"]),
        highz.kinetic("1 + 5*p/27 + 20*q/9"),
        "tf" + highz.kinetic(lambda p: 5 * p / 3) / 9,
        sum([np.float64(2) * highz.kinetic(lambda p: 1 + 5 * p / 27)]) - "ge2",
    ):
        assert highz.energy(functional, nitrogen) == pytest.approx(highz.energy("ge2", nitrogen), rel=1e-8)
    exact = highz.kinetic(lambda p, alpha: 5 * p / 3 + alpha)
    assert highz.energy_density(exact, nitrogen) == pytest.approx(nitrogen.profile.tau, rel=1e-9, abs=1e-25)
    assert highz.energy(highz.exchange(pbe), nitrogen) == pytest.approx(highz.energy("gga_x_pbe", nitrogen), rel=1e-9)


@pytest.mark.parametrize(
    "method",
    [
        highz.exchange(pbe) + "gga_c_pbe",
        highz.exchange(lambda s: pbe(np.abs(s) ** 2)) + "gga_c_pbe",
        highz.exchange(np.vectorize(lambda p: pbe(float(p))), variables=["p"]) + "gga_c_pbe",
        highz.exchange(pbe, pbe_slope) + "gga_c_pbe",
        highz.exchange(lambda p: (pbe(p), [pbe_slope(p)]), derivatives=True) + "gga_c_pbe",
        0.5 * (highz.exchange(pbe) + "gga_c_pbe" + "pbe"),
    ],
    ids=["analytic", "not analytic", "real only", "derivative", "pair", "weights"],
)
def test_a_python_function_is_solved_self_consistently(method, lithium_pbe):
    lithium = highz.solve("Li", method, spin="polarized")
    assert lithium.energy.total == pytest.approx(lithium_pbe.energy.total, abs=1e-8)
    # Unlike the total energy, these are of first order in an error of the potential.
    assert lithium.energy.kinetic == pytest.approx(lithium_pbe.energy.kinetic, abs=1e-6)
    assert lithium.homo == pytest.approx(lithium_pbe.homo, abs=1e-7)


@pytest.mark.parametrize("function", [pbe, lambda p: pbe(np.abs(p)), lambda p: pbe(np.sqrt(p * np.conj(p)))])
def test_numerical_derivatives_are_right_at_every_call(function):
    differentiate = Differentiator(lambda rows: function(*rows), function)
    p = 10 ** np.random.default_rng(1).uniform(-3, 12, (1, 200))
    for _ in range(25):
        assert differentiate(p)[1] * p[0] == pytest.approx((pbe_slope(p) * p)[0], abs=1e-12)


def test_an_exception_in_a_function_arrives_as_itself(nitrogen):
    error = ZeroDivisionError("mine")

    def failing(p):
        raise error

    for call in (lambda f: highz.energy(f, nitrogen), lambda f: highz.solve("He", f), highz.rank):
        with pytest.raises(ZeroDivisionError) as caught:
            call(highz.exchange(failing))
        assert caught.value is error
        assert caught.traceback[-1].name == "failing"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda atom: highz.kinetic(lambda x: x), "unknown variable 'x'"),
        (lambda atom: highz.kinetic(lambda *x: 1), "variables="),
        (lambda atom: highz.energy(highz.kinetic(lambda p: p[:3]), atom), "shape"),
        (lambda atom: highz.energy(highz.kinetic(lambda p: None), atom), "real numbers"),
        (lambda atom: highz.energy(highz.kinetic(lambda p: p) + "lda_x", atom), "kinetic"),
        (lambda atom: highz.solve("He", highz.exchange(lambda y_w: 1 + y_w)), "y_w"),
        (lambda atom: highz.solve("He", highz.exchange(lambda s, p: 1, lambda s, p: 0 * s)), "each of its variables"),
        (lambda atom: highz.rank("pbe"), "ranked apart"),
    ],
)
def test_a_bad_functional_is_refused(nitrogen, call, message):
    with pytest.raises(highz.InputError, match=message):
        call(nitrogen)


def test_a_functional_without_a_value_gives_no_number(nitrogen):
    with pytest.raises(highz.ConvergenceError, match="not finite"):
        highz.energy(highz.kinetic(lambda q: np.sqrt(q)), nitrogen)
    assert highz.energy(highz.kinetic(lambda p: p**3), nitrogen) == math.inf
