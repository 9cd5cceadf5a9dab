"""--ionization, the columns of the Madelung table, and their limits."""

import numpy as np
import pytest
from highz import Results, plot, report
from pytest import approx
from scipy.optimize import brentq
from scipy.special import beta, hyp2f1


def ionization(highz, *arguments, **options):
    return highz.json("atom", *arguments, "--ionization", **options)["ionization"]


@pytest.mark.parametrize(("atom", "ion"), [("Ne", "Ne+"), ("Na", "Na+"), ("V", "V+"), ("Cl-", "Cl")])
def test_hartree_fock_gives_the_published_difference(highz, root, atom, ion):
    rows = (line.split() for line in (root / "tests/reference/ground_terms.txt").read_text().splitlines())
    energies = {row[0]: float(row[2]) for row in rows if row and row[0] in (atom, ion)}
    found = ionization(highz, atom, "--method", "hf")
    assert found["ion"] == ion
    assert found["energy"] == approx(energies[ion] - energies[atom], abs=2e-6)


@pytest.mark.parametrize(
    ("arguments", "z", "n", "l"),
    [
        (["H"], 1, 1, 0),
        (["He+", "--method", "hf", "--configuration", "3d"], 2, 3, 2),
        (["Ne", "--method", "bare", "--configuration", "1s2 2s2 2p4 4f"], 10, 4, 3),
        (["5018", "--method", "bare", "--configuration", "[Ar] 4s"], 5018, 4, 0),
    ],
)
def test_an_electron_that_feels_no_other_is_hydrogenic(highz, arguments, z, n, l):  # noqa: E741
    found = ionization(highz, *arguments)
    assert found["energy"] == approx(z**2 / (2 * n**2), rel=1e-10)
    assert found["mean_radius"] == approx((3 * n**2 - l * (l + 1)) / (2 * z), rel=1e-8)


@pytest.mark.parametrize(
    ("arguments", "ending"),
    [
        (["Ar", "--method", "lda", "--configuration", "[Ne] 3s 3p6"], "3s1 3p5"),
        (["Na", "--method", "lda", "--configuration", "[Ne] 3s0.3"], "2s2 2p5.3"),
        (["Ne", "--method", "lda", "--charge", 0.5], "2s2 2p4.5"),
    ],
)
def test_the_highest_level_loses_the_electron(highz, arguments, ending):
    assert ionization(highz, *arguments)["configuration"].endswith(ending)


def test_less_than_one_electron_is_refused(highz):
    assert "only 0.5" in highz.refuses("atom", "H", "--charge", 0.5, "--ionization")


def test_a_heavy_atom_obeys_janak(highz):
    """I = -∫ ε dq over the charge, where ε is the level that loses the electron. No total energy enters."""
    atom = [2022, "--method", "lda-x", "--spin", "polarized"]

    def level(charge):
        orbitals = highz.json("atom", *atom, "--charge", f"{charge:.9f}")["orbitals"]
        return next(one["energy"] for one in orbitals if one["occupation"] % 1 > 0)

    nodes, weights = np.polynomial.legendre.leggauss(6)
    integral = -sum(weight / 2 * level((node + 1) / 2) for node, weight in zip(nodes, weights, strict=True))
    # The last bit of the total energy is 7e-9.
    assert ionization(highz, *atom)["energy"] == approx(integral, abs=2e-9)


@pytest.mark.parametrize(
    ("z", "options"), [(300, ["lda-x", "--filling", "aufbau"]), (165, ["oep"]), (164, ["pbe0"]), (170, ["r2scan"])]
)
def test_the_sum_over_orbitals_is_the_difference_of_the_total_energies(highz, z, options):
    atom = highz.json("atom", z, "--method", *options, "--ionization")
    ion = highz.json("atom", z, "--method", *options, "--charge", 1)
    difference = ion["energy"]["total"] - atom["energy"]["total"]
    assert atom["ionization"]["energy"] == approx(difference, abs=-1e-11 * atom["energy"]["total"])


def test_a_heavy_atom_lies_below_koopmans_on_any_mesh_and_team(highz):
    atom = highz.json("atom", 218, "--method", "hf", "--ionization", "--refine")
    assert 0.9 < atom["ionization"]["energy"] / -atom["homo"] < 1
    assert atom["error"]["ionization"]["energy"] < 1e-8
    shared = ionization(highz, 218, "--method", "hf", "--share-above", 0, ranks=2)
    assert shared == approx(atom["ionization"], abs=1e-7)


def members(highz, column, keys):
    out = highz("run", highz.write(f"[[atoms]]\nseries = '{column}'\n{keys}"), "--dry-run").stdout
    return [line.split("_")[0].removeprefix("atoms/") for line in out.splitlines() if line.startswith("atoms/")]


def test_the_columns_are_those_of_the_periodic_table(highz):
    assert members(highz, "s1", "max_z = 120") == ["H", "Li", "Na", "K", "Rb", "Cs", "Fr", "Z119"]
    assert members(highz, "s2", "max_z = 87") == ["He", "Be", "Mg", "Ca", "Sr", "Ba"]
    assert members(highz, "p1", "max_z = 118") == ["B", "Al", "Ga", "In", "Tl", "Nh"]
    assert members(highz, "p6", "min_z = 11\nmax_z = 200") == ["Ar", "Kr", "Xe", "Rn", "Og", "Z168"]
    assert members(highz, "p3", "min_z = 500\nmax_z = 40000\nper_decade = 2") == ["Z1135", "Z3271", "Z9875", "Z30851"]


@pytest.fixture(scope="module")
def alkalis(shared_highz):
    table = (
        "[[atoms]]\nseries = 's1'\nmethod = 'lda-x'\nspin = 'polarized'\nionization = true\nradial_functions = false\n"
    )
    return shared_highz.study(f"{table}max_z = 3300\n{table}max_z = 10000\nper_decade = 4\n[ionization]\n")


def test_the_fit_foretells_heavier_atoms_and_its_error_covers_their_limit(shared_highz, alkalis):
    with Results(alkalis) as results:
        column = results.find("ionization/lda-x/s1")
        longer = {name: column.number(f"{name}/value") for name in ("energy", "mean_radius")}
        heaviest = {name: column[f"data_{name}"][-1] for name in longer}
        exponent = results.find("ionization").number("exponent")
        assert "orbitals/P" not in results.groups("atoms")[0]
    # The last row of the one is even, and that of the other odd.
    for last in (2937, 3275):
        shared_highz.write((shared_highz.folder / "study.toml").read_text() + f"max_z = {last}\n", "shorter.toml")
        shorter = shared_highz.folder / "shorter.h5"
        shorter.write_bytes(alkalis.read_bytes())
        assert "I lda-x" in shared_highz("run", "shorter.toml", "-o", shorter).stdout
        with Results(shorter) as results:
            column = results.find("ionization/lda-x/s1")
            assert column.number("max_z") == last
            for name, limit in longer.items():
                assert abs(column.number(f"{name}/value") - limit) < column.number(f"{name}/error") < 0.06 * limit
                foretold = np.interp(-(9879**-exponent), -(column["curve_Z"] ** -exponent), column[f"curve_{name}"])
                assert foretold == approx(heaviest[name], rel=1e-3)


def test_the_exponent_is_that_of_the_semiclassical_madelung_atom(alkalis):
    """The two equations of docs/reference/large-z-fits.md."""

    def integral(a, power, c):
        """The finite part of ∫ t^(a − 1) w^power dt, with w² = 1/t² − 1 − c t²."""
        b, top = (a - power) / 2, 2 / (1 + np.sqrt(1 + 4 * c))
        return top**b * beta(b, power / 2 + 1) * hyp2f1(-power / 2, b, b + power / 2 + 1, -c * top**2) / 2

    def poisson(sigma, c, shifts):
        shift = shifts * integral(-2 - sigma, -1, c) / integral(2, -1, c)
        density = (integral(1, -1, c) - shift * integral(5 + sigma, -1, c)) / (2 * integral(3, 1, c))
        return density - (3 + sigma) * (4 + sigma) / 12

    assert brentq(poisson, 0.01, 0.95, (0, 0)) == approx((np.sqrt(73) - 7) / 2)  # Sommerfeld's, for one Fermi energy
    c = brentq(lambda c: integral(0, 1, c) + np.pi, 0, 100)
    with Results(alkalis) as results:
        assert results.find("ionization").number("exponent") == approx(
            brentq(poisson, 0.01, 0.95, (c, 1)) / 3, abs=1e-7
        )


def test_the_figures_and_the_report_show_the_limits(alkalis, tmp_path):
    assert plot.main([str(alkalis), "-o", str(tmp_path)]) == 0
    assert {path.stem for path in tmp_path.iterdir()} == {"ionization_limits", "ionization_lda-x"}
    assert report.main([str(alkalis), "-o", str(tmp_path)]) == 0
    with Results(alkalis) as results:
        electronvolts = 27.211386 * results.find("ionization/lda-x/s1").number("energy/value")
    assert any(f">{electronvolts:.{decimals}f} ±" in (tmp_path / "report.html").read_text() for decimals in (2, 3))
