"""Atoms, models, files, own arrays and own potentials from Python, against exact and published values."""

import math
import pickle

import highz
import numpy as np
import pytest

pytest.importorskip("highz._core", reason="the Python module is not built")

HELIUM_MOLDEN = "[Molden Format]\n[Atoms] AU\nHe 1 2 0 0 0\n[GTO]\n1 0\n s 1 1.00\n 1.0 1.0\n\n[MO]\nOccup= 2\n1 1.0\n"
HELIUM_FCHK = """\
Helium
SP RHF Gen
Number of atoms                            I 1
Number of electrons                        I 2
Number of alpha electrons                  I 1
Number of beta electrons                   I 1
Number of basis functions                  I 1
Atomic numbers                             I N= 1
2
Nuclear charges                            R N= 1
2.0
Current cartesian coordinates              R N= 3
0.0 0.0 0.0
Shell types                                I N= 1
0
Number of primitives per shell             I N= 1
1
Shell to atom map                          I N= 1
1
Primitive exponents                        R N= 1
1.0
Contraction coefficients                   R N= 1
1.0
Alpha Orbital Energies                     R N= 1
-0.5
Alpha MO coefficients                      R N= 1
1.0
"""
# T_TF of two electrons with ρ = 2 (2/π)^{3/2} exp(−2r²).
C_TF = 0.3 * (3 * math.pi**2) ** (2 / 3)
HELIUM_TF = C_TF * (2 * (2 / math.pi) ** 1.5) ** (5 / 3) * (0.3 * math.pi) ** 1.5


@pytest.fixture(scope="module")
def neon():
    return highz.solve("Ne", method="hf", functionals=["vw", highz.kinetic(lambda p: 5 * p / 3, name="mine")])


def test_an_atom_has_its_energies_orbitals_and_arrays(neon):
    assert neon.energy.total == neon["energy/total"] == pytest.approx(-128.54709810938, abs=1e-7)  # Cinal (2020)
    assert [(o.n, o.l, o.occupation, o.spin) for o in neon.orbitals] == [
        (1, 0, 2, None),
        (2, 0, 2, None),
        (2, 1, 6, None),
    ]
    assert neon.orbitals[2].weight @ neon.orbitals[2].P ** 2 == pytest.approx(1, abs=1e-12)
    profile = neon.profile
    assert profile.integral(profile.rho) == pytest.approx(10, abs=1e-10)
    assert profile.weight @ profile.tau == pytest.approx(-neon.energy.total, abs=1e-6)
    assert profile.weight @ profile.e_x == pytest.approx(neon.energy.exchange, abs=1e-8)
    assert profile.at(0).F_s == pytest.approx(neon.cusp.F_s, rel=1e-7)
    assert neon.functionals.mine == pytest.approx(neon.functionals.vw, rel=1e-12)


def test_a_profile_has_values_at_any_radii():
    hydrogen = highz.solve(1)
    r = np.array([[0.001, 0.1], [0.5, 7]])
    at, rho = hydrogen.profile.at(r), np.exp(-2 * r) / np.pi
    assert hydrogen.orbitals[0].spin == "up"
    assert at.rho_up == pytest.approx(rho, rel=1e-7)
    assert at.lap_rho == pytest.approx(4 * (1 - 1 / r) * rho, rel=1e-6)
    assert at.v_ks_up == pytest.approx(-1 / r, rel=1e-6)
    assert hydrogen.profile.at(1e6).rho == 0
    with pytest.raises(highz.InputError, match="negative"):
        hydrogen.profile.at([-1])


def test_options_are_keywords():
    ion = highz.solve("he", "BARE", charge=np.float64(1), configuration="2p1", mesh=1.5)
    assert ion.energy.total == pytest.approx(-0.5, abs=1e-9)
    assert "near_nucleus/y_w" in highz.solve("He", nonlocal_=True)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: highz.solve("Xx"), "Xx"),
        (lambda: highz.solve(["He", "Ne"]), "one number or string"),
        (lambda: highz.solve("He", metod="hf"), "did you mean 'method'"),
        (lambda: highz.solve("He", mesh=math.nan), "mesh"),
        (lambda: highz.solve("He", method=lambda p: 1), "highz.exchange"),
        (lambda: highz.model("gausian"), "gaussian"),
        (lambda: highz.model("gaussian", rs=2), "no parameter rs"),
        (lambda: highz.load("no such file"), "no such file"),
        (lambda: highz.energy(highz.model("gaussian"), "tf"), "functional comes first"),
        (lambda: highz.Profile.radial(np.arange(50.0), np.ones(49)), "shape"),
        (lambda: highz.Profile.radial(np.arange(50.0)[::-1], np.ones(50)), "ascend"),
        (lambda: highz.Profile.on_grid([1, 1], [1, -1]), "negative"),
        (lambda: highz.Profile.on_grid([1, 1], [1, math.nan]), "not finite"),
        (lambda: highz.solve_central(lambda r: -1 / r, "1s1"), "point charge as z"),
        (lambda: highz.solve_central(lambda r: r, "1s1", z=0.5), "whole number"),
    ],
)
def test_bad_input_is_a_value_error_that_names_the_cause(call, message):
    with pytest.raises(ValueError, match=message) as caught:
        call()
    assert caught.type is highz.InputError


def test_an_electron_that_is_not_bound_gives_no_result():
    with pytest.raises(highz.ConvergenceError):
        highz.solve("H-", method="lda")
    # A Gaussian well of unit width binds only from a depth of 1.342 on.
    with pytest.raises(highz.ConvergenceError, match="not bound"):
        highz.solve_central(lambda r: -np.exp(-(r**2)), "1s1", "bare")


def test_models():
    assert highz.energy("vw", highz.model("gaussian")) == pytest.approx(0.75, rel=1e-10)
    # Thomas–Fermi is homogeneous in the compression, and knows that the one electron has one spin.
    oblate = highz.model("scaled-hydrogen", lambda_=2)
    assert highz.energy("vw", oblate) == pytest.approx(1, rel=1e-7)
    assert highz.energy("tf", oblate) == pytest.approx(C_TF * (4 / math.pi) ** (2 / 3) * 27 / 125, rel=1e-7)
    surface = highz.model("jellium-surface", rs=4)
    copy = pickle.loads(pickle.dumps(surface))
    assert highz.energy(highz.exchange(lambda: 1), copy) == pytest.approx(surface.energy.exchange, rel=1e-8)


def test_a_molden_file_is_loaded(tmp_path):
    (tmp_path / "he.molden").write_text(HELIUM_MOLDEN)
    helium = highz.load(tmp_path / "he.molden")
    assert highz.energy("vw", helium) == pytest.approx(3, rel=1e-6)
    assert highz.energy(highz.kinetic(lambda: 1), helium) == pytest.approx(HELIUM_TF, rel=1e-6)
    profile = helium.profile
    assert profile.integral(profile.rho * (profile.position**2).sum(axis=1)) == pytest.approx(1.5, rel=1e-6)
    with pytest.raises(highz.ConvergenceError, match="grid"):
        highz.energy(highz.kinetic(lambda s: np.sin(100 * s)), helium)


@pytest.mark.parametrize(("encoding", "newline"), [("ascii", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")])
def test_other_formats_are_loaded_through_iodata(tmp_path, encoding, newline):
    pytest.importorskip("iodata")
    path = tmp_path / "helium.txt"
    path.write_text(HELIUM_FCHK, encoding=encoding, newline=newline)
    helium = highz.load(path)
    assert (helium.format, helium.file) == ("fchk", "helium.txt")
    assert highz.energy("tf", helium) == pytest.approx(HELIUM_TF, rel=1e-6)
    path.write_text(HELIUM_FCHK[:400])
    with pytest.raises(highz.InputError, match="helium.txt"):
        highz.load(path)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("r", [np.geomspace(1e-5, 45, 500), np.linspace(0, 45, 900), np.linspace(0.05, 45, 900)])
def test_a_profile_from_radii_and_a_density(r):
    rho = np.exp(-2 * r) / np.pi
    profile = highz.Profile.radial(r, [rho, 0 * rho])
    assert highz.energy("vw", profile) == pytest.approx(0.5, rel=1e-8)
    assert highz.energy("ge4", profile) == pytest.approx(highz.energy("ge4", highz.solve("H")), rel=1e-5)
    assert "tau" not in profile
    with pytest.raises(highz.InputError, match="depends on tau"):
        highz.energy("mgga_x_tpss", profile)
    # TPSS exchange is made to be exact for hydrogen.
    with_tau = highz.Profile.radial(r, [rho, 0 * rho], tau=[rho / 2, 0 * rho])
    assert highz.energy("mgga_x_tpss", with_tau) == pytest.approx(-5 / 16, abs=1e-5)


@pytest.mark.parametrize(
    ("r", "message"),
    [
        (np.linspace(0, 3, 200), "died away"),
        (np.geomspace(0.2, 30, 400), "inside"),
        (np.linspace(0, 30, 40), "too few"),
    ],
)
def test_radii_that_miss_part_of_the_density_get_a_warning(r, message):
    with pytest.warns(UserWarning, match=message):
        highz.Profile.radial(r, np.exp(-2 * r) * (1 + r**2))


def test_a_profile_from_weights_and_arrays():
    x, w = np.polynomial.hermite.hermgauss(40)
    points = np.stack(np.meshgrid(x, x, x), axis=-1).reshape(-1, 3) / 2
    weight = np.einsum("i,j,k->ijk", *[w * np.exp(x**2) / 2] * 3).ravel()
    rho = 2 * (2 / np.pi) ** 1.5 * np.exp(-2 * (points**2).sum(axis=1))
    assert highz.energy("tf", highz.Profile.on_grid(weight, rho)) == pytest.approx(HELIUM_TF, rel=1e-9)
    profile = highz.Profile.on_grid(weight, rho, grad_rho=-4 * points * rho[:, None])
    assert highz.energy("vw", profile) == pytest.approx(3, rel=1e-9)
    with pytest.raises(highz.InputError, match="depends on lap_rho"):
        highz.energy("pc07", profile)


@pytest.mark.parametrize("omega", [0.01, 1, 100])
def test_levels_of_a_harmonic_trap(omega):
    trap = highz.solve_central(lambda r: omega**2 * r**2 / 2, "1s2 2s2 2p6 3d10", "bare")
    assert sorted(o.energy / omega for o in trap.orbitals) == pytest.approx([1.5, 2.5, 3.5, 3.5], rel=1e-9)
    assert trap.energy.total == pytest.approx(60 * omega, rel=1e-9)


def test_steep_and_narrow_potentials():
    # The virial theorem for v = r¹⁰.
    steep = highz.solve_central(lambda r: r**10, "2p1", "bare")
    assert steep.energy.kinetic == pytest.approx(5 * steep.energy.nuclear, rel=1e-8)
    # The s levels of the Pöschl–Teller well −10 a²/cosh²(a r) are −(4 − k)² a²/2 with k odd.
    narrow = highz.solve_central(lambda r: -10e4 / np.cosh(100 * r) ** 2, "1s1 2s1", "bare")
    assert [o.energy for o in narrow.orbitals] == pytest.approx([-4.5e4, -0.5e4], rel=1e-9)


def test_central_potentials_with_interaction(neon):
    shifted = highz.solve_central(lambda r: 0.25, "[Ne]", "hf", z=10)
    assert shifted.energy.total == pytest.approx(-128.54709810938 + 2.5, abs=1e-7)
    assert shifted.cusp.F_s == pytest.approx(neon.cusp.F_s, rel=1e-6)
    # Hooke's atom at the Hartree–Fock limit, which is that of the OEP for two electrons in one orbital.
    assert highz.solve_central(lambda r: r**2 / 8, "1s2").energy.total == pytest.approx(2.0384389, abs=1e-7)


def test_a_potential_with_a_kink_gives_the_jellium_cluster():
    def sphere(r):
        return -8 * np.where(r < 8, (3 - (r / 8) ** 2) / 16, 1 / r)

    own = highz.solve_central(sphere, "1s2 2p6", "lda_x+lda_c_pw", kinks=[8])
    cluster = highz.model("jellium-cluster", electrons=8, rs=4)
    assert own.energy.total + cluster.energy.background == pytest.approx(cluster.energy.total, abs=1e-7)


def test_results_show_themselves(neon):
    assert "-128.5470981" in repr(neon) and "-128.5470981" in neon._repr_html_()
    assert "bohr^-3" in neon.profile._repr_html_() and "occupation" in neon.orbitals._repr_html_()
    marked = highz.solve("He", method=highz.exchange(lambda: 1, name="<script>{x}"))
    assert "&lt;script&gt;{x}" in marked._repr_html_() and "<script>" not in marked._repr_html_()
    with pytest.raises(AttributeError, match="F_s"):
        _ = neon.cusp.Fs
