"""[correlation]: the fits of the RPA and of functionals on ground states."""

import shutil

import numpy as np
import pytest
from highz import report
from pytest import approx
from scipy.integrate import solve_ivp

ATOMS = '[[atoms]]\nseries = "ground"\nmax_z = 700\nper_decade = 32\nmethod = "lda-x"\nrpa = true\n'
NOBLE = '[[atoms]]\nseries = "noble"\nmax_z = 118\nmethod = "lda-x"\nrpa = true\n'
A = 2 * (1 - np.log(2)) / (3 * np.pi**2)


@pytest.fixture(scope="module")
def run(shared_highz):
    return shared_highz("run", shared_highz.write(ATOMS + NOBLE), "-o", "correlation.h5", timeout=300)


@pytest.fixture(scope="module")
def path(shared_highz, run):
    return shared_highz.folder / "correlation.h5"


@pytest.fixture(scope="module")
def energies(shared_highz, path):
    return shared_highz.json("show", path)["correlation"]["energies"]


def covers(limit, expected, largest_error):
    assert limit["value"] == approx(expected, abs=3 * limit["error"])
    assert 0 < limit["error"] < largest_error


def b_of_lda():
    """The dense gas has c0 ln(rs) − c1 for each electron, here with the constants of Perdew and Wang (1992). Its mean
    over the Thomas–Fermi atom, where rs = (9π/4)^(1/3) (bx/2φ)^(1/2) Z^(−2/3), is B − A ln Z."""
    c0, c1, b = 0.031091, 0.046644, np.cbrt(9 * np.pi**2 / 128)

    def slopes(t, y):
        phi, slope, _ = y
        log_rs = np.log(np.cbrt(9 * np.pi / 4) * t * np.sqrt(b / (2 * phi)))
        return [2 * t * slope, 2 * phi**1.5, 2 * t**2 * phi**1.5 * log_rs]

    # In t = √x, up to x = 100. The 0.04 % of the electrons that lie beyond have a mean ln(rs) of about 7.6.
    phi, slope, mean = solve_ivp(slopes, (1e-20, 10), [1, -1.588071022611375, 0], rtol=1e-13, atol=1e-15).y[:, -1]
    return c0 * (mean + 7.6 * (phi - 100 * slope)) - c1


def test_the_fits_find_the_a_of_the_electron_gas(energies):
    for name in ("rpa", "rpa_plus", "lda", "pbe-c", "tpss-c", "scan-c"):
        assert energies[name]["A"]["analytic"] == approx(A, rel=5e-5)
        covers(energies[name]["A"], A, 0.01)


def test_a_functional_has_the_b_of_the_thomas_fermi_atom(energies):
    assert energies["lda"]["B"]["analytic"] == approx(b_of_lda(), abs=2e-5)
    for name in ("lda", "pbe-c", "tpss-c", "scan-c"):
        covers(energies[name]["B"], energies[name]["B"]["analytic"], 0.02)


def test_rpa_plus_adds_the_second_order_exchange_of_the_gas(energies):
    rpa, plus = energies["rpa"]["B"], energies["rpa_plus"]["B"]
    assert plus["value"] - rpa["value"] == approx(0.02418, abs=np.hypot(rpa["error"], plus["error"]))
    assert "analytic" not in plus


def test_the_run_ends_with_the_findings(run):
    for words in ("A, rpa", "B, rpa_plus", "B, scan-c", "published B"):
        assert words in run.stdout


def test_a_functional_with_another_a_has_no_b(highz, path):
    shutil.copy(path, highz.folder)
    study = highz.write(ATOMS + NOBLE + '[correlation]\nfunctionals = ["half=0.5*lda_c_pw", "lyp"]\n')
    highz("run", study, "-o", path.name)
    found = highz.json("show", path.name)["correlation"]["energies"]
    covers(found["half"]["A"], A / 2, 0.005)
    assert "B" not in found["half"] and "B" not in found["lyp"]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ('functionals = ["pbe"]', "correlation alone"),
        ('functionals = ["rpa=pbe-c"]', "another name"),
        ("min_z = 500\nmax_z = 100", "min_z is above max_z"),
    ],
)
def test_mistakes_are_refused(highz, keys, message):
    assert message in highz.refuses("run", highz.write(f"{ATOMS}[correlation]\n{keys}\n"))


def test_a_short_series_gets_a_warning_and_no_fit(highz):
    study = highz.write(ATOMS.replace("700", "12") + "[correlation]\n")
    assert "no fits of correlation" in highz("run", study, "-o", "short.h5").stderr
    assert "correlation" not in highz.json("show", "short.h5")


def test_the_figure_and_the_report(path, tmp_path):
    assert report.main([str(path), "-o", str(tmp_path)]) == 0
    page = (tmp_path / "report.html").read_text()
    assert "the published estimate is 0.037" in page.partition("</nav>")[0]
    assert "a reference only at large" in page
    assert '<img alt="The correlation energy of closed-subshell ground states' in page
