"""The exact Pauli potential and the functional derivatives in result files, against closed forms and each other."""

import csv
import io
import re
import shlex

import numpy as np
import pytest
from highz import Results
from pytest import approx

STUDY = """
[[atoms]]
species = ["He", "Li", "Ne", "Fe", "Rn"]
[[atoms]]
species = ["N"]
spin = "restricted"
method = "kli"
[[atoms]]
species = ["Be"]
method = "bare"
[[atoms]]
species = ["Ne"]
method = "hf"
functionals = ["vw", "ge4", "pc07", "lp97", "b88", "scan", "orbital=kinetic(5*p/3 + alpha)"]
[[atoms]]
species = ["N"]
method = "pbe"
spin = "polarized"
functionals = ["pbe"]
[[atoms]]
species = ["2022"]
method = "lda-x"
functionals = ["lda-x", "ge4"]
[[models]]
name = "jellium-cluster"
electrons = 20
rs = 4
[[models]]
name = "gaussian"
functionals = ["vw"]
"""


@pytest.fixture(scope="module")
def path(shared_highz):
    return shared_highz.study(STUDY)


@pytest.fixture(scope="module")
def results(path):
    with Results(path) as opened:
        yield opened


def weizsaecker(system, spin=""):
    rho, gradient, laplacian = (system[name + spin] for name in ("rho", "grad_rho", "lap_rho"))
    with np.errstate(invalid="ignore"):
        return (gradient / rho) ** 2 / 8 - laplacian / (4 * rho)


@pytest.mark.parametrize(
    ("label", "spins"),
    [
        ("atoms/Ne_oep", [""]),
        ("atoms/Rn_oep", [""]),
        ("atoms/Fe_oep", ["_up", "_down"]),
        ("atoms/N_kli_restricted", ["", "_up", "_down"]),
        ("atoms/Z2022_lda-x", [""]),
        ("models/jellium-cluster_electrons20_rs4", [""]),
    ],
)
def test_the_pauli_potential_from_the_orbitals_is_that_of_the_euler_equation(results, label, spins):
    system = results.find(label)
    assert [spin for spin in ("", "_up", "_down") if f"v_pauli{spin}" in system] == spins
    assert "warning" not in system
    for spin in spins:
        highest = system["orbitals/energy"][system[f"orbitals/occupation{spin}"] > 0].max()
        kohn_sham = system["v_ks" if "v_ks" in system else f"v_ks{spin}"]
        inside = system[f"rho{spin}"] > 1e-7
        difference = system[f"v_pauli{spin}"] - (highest - kohn_sham - weizsaecker(system, spin))
        assert np.abs(difference[inside] / kohn_sham[inside]).max() < 1e-4
        assert system[f"v_pauli{spin}"].min() >= 0


def test_the_pauli_potential_of_one_orbital_is_zero_and_hartree_fock_has_none(results):
    assert np.abs(results.find("atoms/He_oep")["v_pauli"]).max() < 1e-12
    assert np.abs(results.find("atoms/Li_oep")["v_pauli_down"]).max() < 1e-12
    assert "v_pauli" not in results.find("atoms/Ne_hf")


def test_the_pauli_potential_of_two_hydrogenic_shells(results):
    """v_P = (R₁R₂′ − R₂R₁′)²/2n² + (ε₂ − ε₁) R₁²/n, with n = R₁² + R₂², at every point of the profile."""
    system = results.find("atoms/Be_bare")
    x = 4 * system["r"]
    first, second, slope = 2 * np.exp(-x), (2 - x) * np.exp(-x / 2) / 8**0.5, (x / 2 - 2) * np.exp(-x / 2) / 8**0.5
    n = first**2 + second**2
    exact = 16 * ((first * (slope + second) / n) ** 2 / 2 + 3 / 8 * first**2 / n)
    assert system["v_pauli"] == approx(exact, abs=1e-7)


def test_the_derivative_of_a_method_is_the_potential_that_the_solver_used(results):
    heavy = results.find("atoms/Z2022_lda-x")
    inside = heavy["rho"] > 1e-7
    assert heavy["potential/lda-x"][inside] == approx(heavy["v_xc"][inside], rel=1e-6)
    nitrogen = results.find("atoms/N_pbe_polarized")
    for spin in ("_up", "_down"):
        # This includes the pole at the nucleus.
        inside = nitrogen[f"rho{spin}"] > 1e-7
        assert nitrogen[f"potential{spin}/pbe"][inside] == approx(nitrogen[f"v_xc{spin}"][inside], rel=1e-4)


@pytest.mark.parametrize(
    ("label", "name", "power"),
    [("Ne_hf", "vw", 2), ("Ne_hf", "ge4", 2), ("Ne_hf", "lp97", 2), ("Ne_hf", "b88", 1), ("Z2022_lda-x", "lda-x", 1)],
)
def test_the_potentials_obey_the_sum_rule_of_uniform_scaling(results, label, name, power):
    """∫ v (3ρ + rρ′) = 2T or E_x. That of GE4 holds for its orders one by one, and lacks a term at the nucleus."""
    system = results.find(f"atoms/{label}")
    found = system["weight"] @ (system[f"potential/{name}"] * (3 * system["rho"] + system["r"] * system["grad_rho"]))
    if name == "ge4":
        # The delta function is −4π δ(r) lim r ∂τ/∂∇²ρ, with ∇²ρ → −4Zρ/r.
        rho = system.number("cusp/rho")
        found += 3 * rho * 4 * np.pi * 8 * system.number("Z") / (540 * (3 * np.pi**2 * rho) ** (2 / 3))
    assert found == approx(power * system.number(f"functionals/{name}"), rel=1e-7)


def test_a_model_has_potentials_for_each_spin(results):
    gaussian = results.find("models/gaussian")
    inside = gaussian["r"] < 8
    assert gaussian["potential_up/vw"][inside] == approx(3 / 2 - gaussian["r"][inside] ** 2 / 2, abs=1e-7)
    assert not gaussian["potential_down/vw"].any()


def test_a_functional_of_tau_says_why_it_has_no_potential(shared_highz, path):
    done = shared_highz("show", path, "Ne_hf", "--profile")
    columns = next(csv.reader(io.StringIO(done.stdout)))
    assert sorted(name for name in columns if "potential" in name) == [
        *(f"potential/{name}" for name in ("b88", "ge4", "lp97", "pc07", "vw")),
        "potential_at_fixed_tau/orbital",
        "tau_potential/orbital",
    ]
    assert all(f"note: {name} depends on the orbitals through tau" in done.stderr for name in ("scan", "orbital"))
    assert "v_pauli" in shared_highz("show", path, "Ne_oep", "--profile").stdout.partition("\n")[0].split(",")


def test_whoever_asks_for_an_energy_hears_nothing_of_potentials(highz):
    done = highz("atom", "He", "--functional", "scan", "--functional", "pc07", "--json")
    assert done.stderr == ""
    assert "potential" not in done.stdout


def test_a_derivative_that_is_not_finite_is_a_warning(highz):
    done = highz("atom", "He", "--functional", "edge=kinetic(1 + 1e-20*sin(1e308*sin(100*p)))", "-o", "he.h5")
    assert "edge has no potential" in done.stderr
    with Results(highz.folder / "he.h5") as results:
        assert "potential/edge" not in results.find("atoms/He_oep")


def test_the_commands_of_the_manual_give_the_columns_that_it_names(highz, root):
    commands = re.search(r"```sh\n(.*?)```", (root / "docs/reference/potentials.md").read_text(), re.DOTALL).group(1)
    *_, last = [highz(*shlex.split(command)[1:]) for command in commands.splitlines()]
    assert {"v_pauli", "potential/pc07"} <= set(last.stdout.partition("\n")[0].split(","))
