"""[ground]: the fits on closed-subshell ground states and on Bohr atoms, against what is known exactly."""

import shutil

import h5py
import numpy as np
import pytest
from highz import plot, report
from pytest import approx

ATOMS = '[[atoms]]\nseries = "ground"\nmax_z = 3000\nper_decade = 32\nmethod = "lda-x"\n'
LISTED = 'functionals = ["tf", "listed=exchange(1 + 0.3*p/(1 + p))"]\n'
SECTION = "[ground]\nbohr_shells = 20\nmadelung = true\n"

# Englert, Semiclassical Theory of Atoms (1988).
ENERGY = {"thomas_fermi": -0.768745, "scott": 0.5, "dirac_schwinger": -0.269900}
# The coefficient of s² in F_x. B88 has β = 0.0042 in the variables of one spin.
MU = {
    "gea": 10 / 81,
    "pbe-x": 0.2195149727645171,
    "scan-x": 10 / 81,
    "b88": 0.0042 * 16 * np.pi / 3 * np.cbrt(6 * np.pi**2),
}


@pytest.fixture(scope="module")
def run(shared_highz):
    return shared_highz("run", shared_highz.write(ATOMS + LISTED + SECTION), "-o", "ground.h5")


@pytest.fixture(scope="module")
def path(shared_highz, run):
    return shared_highz.folder / "ground.h5"


@pytest.fixture(scope="module")
def found(shared_highz, path):
    return shared_highz.json("show", path)["ground"]


def covers(limit, expected, largest_error):
    assert limit["analytic"] == approx(expected, abs=1e-6)
    assert limit["value"] == approx(limit["analytic"], abs=3 * limit["error"])
    assert 0 < limit["standard_error"] <= limit["error"] < largest_error


def test_the_energy_has_its_three_terms_and_oscillates_with_the_last_angular_momentum(found):
    for (name, expected), largest_error in zip(ENERGY.items(), (3e-4, 1e-2, 0.1), strict=True):
        covers(found[name], expected, largest_error)
    # 3φ′(0)/7b, with Kobayashi's slope.
    assert found["thomas_fermi"]["analytic"] == approx(
        -3 * 1.588071022611375 / 7 / np.cbrt(9 * np.pi**2 / 128), abs=1e-10
    )
    period = found["oscillation"]["period"]
    assert period["analytic"] == approx(1 / 0.928, abs=1e-4)
    assert period["value"] == approx(period["analytic"], abs=3 * period["error"]) and period["error"] < 0.01


def test_the_values_at_the_nucleus_reach_their_hydrogenic_limits(found):
    for name, expected in {"F_s": 0.2367376, "F_s_w": 0.2081444, "F_x": 0.7981482, "s": 0.3533930}.items():
        covers(found[name], expected, 1e-4)


def test_functionals_have_the_b_of_their_gradient_term(found):
    for name, mu in (MU | {"listed": 0.3}).items():
        covers(found["exchange"][name]["B"], 3 * mu / (4 * np.pi**2), 0.03 if name == "scan-x" else 0.005)
    assert "tf" not in found["exchange"]


def test_bohr_atoms_have_2_7_times_the_b_of_the_gradient_expansion(found):
    covers(found["bohr"]["exact"]["B"], 2.7 * MU["gea"] / np.pi**2, 3e-4)
    for name, mu in MU.items():
        covers(found["bohr"][name]["B"], mu / np.pi**2, 0.005)
    assert found["bohr"]["gea"]["B"]["value"] == approx(MU["gea"] / np.pi**2, abs=1e-4)


def test_the_semiclassical_b_is_the_sum_of_its_parts(found):
    """The manual's integral over Kepler parabolas, whose midpoint is at r = 1 for Z = 1. Barker's equation gives the
    time at which the tangent of half the anomaly is D."""
    nodes, weights = np.polynomial.legendre.leggauss(200)
    angle = (nodes + 1) * np.pi / 4
    perihelion, middle = np.sin(angle) ** 2, 1 / np.tan(angle)
    step = 0.01
    t = np.exp(np.arange(np.log(3e-3), 14, step))[:, None]
    after, before = (
        2 * np.sinh(np.arcsinh(1.5 * (middle + middle**3 / 3 + half / np.sqrt(2 * perihelion**3))) / 3)
        for half in (t / 2, -t / 2)
    )
    distance = perihelion * (after - before) * np.hypot(after + before, 2)
    mean_inverse = (1 / distance - 1 / (np.sqrt(2) * t)) @ (weights * np.pi / 4 * np.sin(angle))
    orbits = 2 * np.sqrt(2) * step * np.sum(mean_inverse / t[:, 0])
    common = 2 / 3 * (1 / 12 + orbits)
    assert np.pi**2 * found["bohr"]["exact"]["B"]["analytic"] == approx(common + 1 / 54 + 4 / 27, abs=1e-5)
    covers(found["exchange"]["exact"]["B"], (common - 1 / 108) / np.pi**2, 0.01)


def test_the_occupations_add_up_and_follow_thomas_fermi_theory(path):
    with h5py.File(path) as file:
        table = {name: values[()] for name, values in file["ground/occupations"].items()}
    assert table["ground"].sum(axis=1) == approx(table["Z"]) and table["madelung"].sum(axis=1) == approx(table["Z"])
    heavy = table["Z"] > 1000
    assert table["thomas_fermi"].sum(axis=1)[heavy] == approx(table["Z"][heavy], rel=0.01)
    # Up to xenon only palladium, with 4d10 in place of 4d8 5s2, departs from Madelung order.
    assert list(table["Z"][(table["Z"] <= 54) & (table["ground_from_madelung"] > 0)]) == [46]
    # Whole subshells cannot follow the theory more closely than to one of the Z^(1/3) that each l has.
    assert (table["ground_from_thomas_fermi"] * np.cbrt(table["Z"]))[heavy].max() < 0.5


def test_madelung_order_fails_where_it_is_said_to_and_not_just_before(highz, found):
    def excess(z):
        energies = (
            highz.json("atom", z, "--method", "lda-x", "--filling", f)["energy"] for f in ("madelung", "aufbau")
        )
        return next(energies)["total"] - next(energies)["total"]

    table = found["madelung"]
    assert table["among"] == ["all atoms", "closed subshells", "noble atoms"] and table["Z"] == sorted(table["Z"])
    first = table["Z"][0]
    assert excess(first) == approx(table["excess"][0]) and table["excess"][0] > 1e-4 * first
    assert excess(first - 1) <= 1e-4 * (first - 1)
    assert table["transfer"][0] == "4s -> 3d"


def test_the_run_ends_with_the_findings(run):
    assert "warning" not in run.stderr
    for words in ("thomas_fermi", "B, exact", "B, listed", "B = 1/4pi^2 = 0.02533 is", "fails first at Z ="):
        assert words in run.stdout


def test_a_new_functional_is_fitted_on_the_stored_atoms_or_told_why_not(highz, path):
    shutil.copy(path, highz.folder)
    added = ["tpss-x", "mix=0.5*hf + 0.5*pbe-x", "optx", "linear=exchange(1 + 0.1*s)", "wild=exchange(1 + p^3)"]
    more = f"functionals = {added}\n"
    again = highz("run", highz.write(ATOMS + LISTED + SECTION + more), "-o", path.name)
    for name, reason in {"optx": "its F_x", "linear": "its F_x", "wild": "its integral"}.items():
        assert f"no B and C for {name}: {reason}" in again.stderr
    exchange = highz.json("show", path.name)["ground"]["exchange"]
    assert "optx" not in exchange
    mixed = (exchange["exact"]["B"]["analytic"] + exchange["pbe-x"]["B"]["analytic"]) / 2
    covers(exchange["mix"]["B"], mixed, 0.01)
    covers(exchange["tpss-x"]["B"], 3 * MU["gea"] / (4 * np.pi**2), 0.03)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ('functionals = ["pbe"]', "exchange alone"),
        ('functionals = ["exact=exchange(1 + p)"]', "another name"),
        ('functionals = ["gea=exchange(1 + p)"]', "gea"),
        ('functionals = ["hyb_gga_x_n12_sx"]', "[[atoms]]"),
        ("bohr_shells = 3", "bohr_shells"),
        ("min_z = 500\nmax_z = 100", "min_z is above max_z"),
    ],
)
def test_mistakes_are_refused(highz, keys, message):
    assert message in highz.refuses("run", highz.write(f"{ATOMS}[ground]\n{keys}\n"))


def test_a_short_series_gets_a_warning_and_no_fit(highz):
    study = highz.write(ATOMS.replace("3000", "60") + "[ground]\n")
    assert "no fits on ground states" in highz("run", study, "-o", "short.h5").stderr
    assert "ground" not in highz.json("show", "short.h5")


def test_the_figures_and_the_report(path, tmp_path):
    assert plot.main([str(path), "-o", str(tmp_path)]) == 0
    names = {f"ground_{name}" for name in ("oscillation", "exchange", "cusp", "occupations")}
    assert names <= {image.stem for image in tmp_path.glob("*.png")}
    assert report.main([str(path), "-o", str(tmp_path)]) == 0
    page = (tmp_path / "report.html").read_text()
    for words in ("The conjecture", "The same fit on Bohr atoms", "Where Madelung order first fails", "LISTED"):
        assert words in page
    assert "\\mu" not in page


@pytest.mark.parametrize(
    ("name", "task"), [("ground", "bohr_atoms"), ("correlation", "rpa_blocks"), ("ionization", "Z102340_oep")]
)
def test_the_long_studies_of_the_manual_are_planned(highz, root, name, task):
    assert task in highz("run", root / "config" / f"{name}.toml", "--dry-run").stdout
