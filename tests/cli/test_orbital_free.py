"""--orbital-free, its result files and sheets, and the study of all kinetic functionals."""

import h5py
import numpy as np
import pytest
from highz import plot, report

TFDW = ("--orbital-free", "tf + 0.2*vw")


def test_neon_is_a_profile_like_any_other(highz, tmp_path):
    neon = highz.json("atom", "Ne", *TFDW, "--functional", "tf", "--functional", "vw", "-o", "ne.h5")
    # From tests/reference/orbital_free.txt.
    assert neon["energy"]["total"] == pytest.approx(-128.8015693, abs=1e-7)
    assert neon["chemical_potential"] == pytest.approx(-0.0769311, abs=1e-7)
    assert (neon["method"], neon["orbital_free"]) == ("lda-x", "tf+0.2*vw")
    parts = neon["functionals"]
    assert parts["tf"] + 0.2 * parts["vw"] == pytest.approx(neon["energy"]["kinetic"], rel=1e-10)
    fermi = np.cbrt(3 * np.pi**2 * neon["cusp"]["rho"])
    assert neon["cusp"]["s"] == pytest.approx(10 / 0.2 / fermi, abs=1e-5)

    with h5py.File(tmp_path / "ne.h5") as file:
        atom = {
            name: item[()] for name, item in file["atoms/Ne_tf+0.2*vw_lda-x"].items() if isinstance(item, h5py.Dataset)
        }
        potentials = {name: item[()] for name, item in file["atoms/Ne_tf+0.2*vw_lda-x"]["potential"].items()}
    weight, rho = atom["weight"], atom["rho"]
    assert weight @ rho == pytest.approx(10, abs=1e-10)
    assert weight @ atom["tau"] == pytest.approx(neon["energy"]["kinetic"], rel=1e-10)
    # The Euler equation, with the functional derivatives that any profile gets.
    residual = potentials["tf"] + 0.2 * potentials["vw"] + atom["v_ks"] - neon["chemical_potential"]
    assert weight @ (rho * np.abs(residual)) < 1e-5
    assert weight @ (rho * np.abs(atom["v_pauli"] - potentials["tf"] + 0.8 * potentials["vw"])) < 1e-4

    assert "chemical" in highz("show", "ne.h5", "Ne").stdout
    assert "v_pauli" in highz("show", "ne.h5", "Ne", "--profile").stdout.splitlines()[0]
    assert plot.main([str(tmp_path / "ne.h5"), "-o", str(tmp_path / "figures")]) == 0
    assert len(list((tmp_path / "figures").glob("sheet_Ne*.png"))) == 1


def test_a_density_that_diverges_gives_no_number_from_its_mesh(highz):
    atom = highz.json("atom", "Ne", "--orbital-free", "tf", "--functional", "vw", "--refine")
    assert atom["cusp"]["rho"] == atom["functionals"]["vw"] == "divergent"
    assert atom["error"]["edge"] < 1e-6
    assert atom["error"]["energy"]["total"] < 1e-8


@pytest.mark.parametrize("z", [10, 150])
def test_ionization_is_the_difference_of_two_energies(highz, z):
    atom = highz.json("atom", z, *TFDW, "--ionization")
    ion = highz.json("atom", z, *TFDW, "--charge", 1)
    assert atom["ionization"]["energy"] == pytest.approx(ion["energy"]["total"] - atom["energy"]["total"], abs=1e-7)


@pytest.mark.parametrize(
    ("species", "kinetic", "cause"),
    [("Ne", "pc07", "no smooth minimum"), ("Ne", "tf - vw", "unbounded below"), ("Cl-", "ge2", "bound")],
)
def test_no_minimum_is_an_error_and_never_a_number(highz, species, kinetic, cause):
    result = highz("atom", species, "--orbital-free", kinetic, status=1)
    assert cause in result.stderr
    assert "hartree" not in result.stdout


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ((*TFDW, "--method", "oep"), "exact exchange"),
        ((*TFDW, "--method", "pbe0"), "exact exchange"),
        ((*TFDW, "--method", "r2scan"), "tau"),
        ((*TFDW, "--spin", "polarized"), "unpolarized"),
        ((*TFDW, "--configuration", "1s2 2s2 2p6"), "no orbitals"),
        ((*TFDW, "--nonlocal"), "1s shell"),
        (("--orbital-free", "pbe"), "not a kinetic functional"),
        (("--orbital-free", "kinetic(1 + alpha)"), "orbitals"),
    ],
)
def test_what_needs_orbitals_is_refused(highz, options, cause):
    assert cause in highz.refuses("atom", "Ne", *options)


def test_the_study_reports_a_missing_minimum_as_a_finding(highz, tmp_path):
    output = highz.study("""
        [orbital_free]
        species = ["He", "Ne"]
        known = false
        ranking = false
        functionals = ["gga_k_apbe", "vw", "tf", "ge2"]

        [[atoms]]
        species = ["Ne"]
        orbital_free = "ge2"

        [[atoms]]
        species = ["Ne"]
        method = "lda-x"
    """)
    with h5py.File(output) as file:
        table = file["orbital_free"]
        outcomes = dict(zip(table["functional"].asstr(), table["outcome"].asstr(), strict=True))
        helium, neon = (file[f"orbital_free_atoms/{name}_lda-x/minimized"] for name in ("He", "Ne"))
        # Von Weizsäcker's functional is exact for two electrons.
        for column in ("energy_error", "density_error", "nucleus_error", "fixed_density_error"):
            assert helium[column][1] == pytest.approx(0, abs=1e-6)
        exact = file["atoms/Ne_lda-x/energy/total"][()]
        assert neon["energy_error"][3] == pytest.approx((-139.8866595 - exact) / -exact, abs=1e-8)
        assert np.isnan(neon["total"][0])
        assert np.isinf(neon["nucleus_error"][2])
    assert outcomes == {"ge2": "minimum", "tf": "minimum", "vw": "minimum", "gga_k_apbe": "not smooth"}
    assert report.main([str(output), "-o", str(tmp_path)]) == 0
    assert "3 of 4 have a minimum" in (tmp_path / "report.html").read_text()
