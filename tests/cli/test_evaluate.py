"""highz evaluate, [[evaluate]] and [molecules], on files with exact answers and on files from PySCF."""

import json
import math
import os
import resource
import subprocess
import sys
from pathlib import Path

import h5py
import numpy as np
import pytest
from highz import Results, molecules, orbitals, plot, report

BOND = 1.4
OVERLAP = math.exp(-(BOND**2) / 4)
H2_KINETIC = 2 * (0.75 + OVERLAP * (3 - BOND**2 / 2) / 4) / (1 + OVERLAP)

HYDROGEN = """HYDROGEN 1S(1), 2S
E = -0.5
T = 0.5
S 1S
BASIS/ORB.ENERGY -0.5
1S 1.0 1.0
"""


def gaussians(heights, coefficient, occupation):
    """Hydrogen atoms on the z axis, each with the function exp(-r²/2), in one orbital."""
    numbers = range(1, len(heights) + 1)
    return "".join(
        ["[Molden Format]\n[Atoms] AU\n"]
        + [f"H {i} 1 0 0 {z}\n" for i, z in zip(numbers, heights, strict=True)]
        + ["[GTO]\n", *(f"{i} 0\ns 1 1.00\n0.5 1.0\n\n" for i in numbers)]
        + [f"[MO]\nEne= -0.5\nSpin= Alpha\nOccup= {occupation}\n", *(f"{i} {coefficient}\n" for i in numbers)]
    )


H2 = gaussians([-BOND / 2, BOND / 2], (2 + 2 * OVERLAP) ** -0.5, 2)
H = gaussians([0], 1, 1)


def half_space_integrals():
    """The Liu-Parr integrals of that H2 over z > 0. The plane is done by hand: ∫ exp(-p s²) d²s = π/p."""
    x, w = np.polynomial.legendre.leggauss(80)
    z = 4 * (x + 1)
    on_axis = (np.exp(-((z - BOND / 2) ** 2) / 2) + np.exp(-((z + BOND / 2) ** 2) / 2)) ** 2
    on_axis /= np.pi**1.5 * (1 + OVERLAP)
    return np.array([4 * np.pi / p * w @ on_axis**p for p in (5 / 3, 4 / 3, 11 / 9)])


def liu_parr(integrals):
    return np.array([3.26422, -0.02631, 0.000498]) @ integrals ** np.arange(1, 4)


def test_a_table_gives_what_the_solver_gives(highz):
    table = highz.json("evaluate", highz.write(HYDROGEN, "h"), "--nonlocal", "-o", "table.h5")
    atom = highz.json("atom", "H", "--method", "hf", "--nonlocal", "-o", "atom.h5")
    assert table["electrons"] == pytest.approx(1, abs=1e-10)
    assert table["energy"]["total"] == pytest.approx(-0.5, abs=1e-10)
    assert table["energy"]["exchange"] == pytest.approx(-5 / 16, abs=1e-10)
    assert table["functionals"]["vw"] == pytest.approx(0.5, abs=1e-9)
    assert table["cusp"] == pytest.approx(atom["cusp"], abs=1e-6)
    with Results(highz.folder / "table.h5", highz.folder / "atom.h5") as results:
        ours, solved = (results.groups(name)[0].group("near_nucleus") for name in ("evaluate", "atoms"))
        for name in ("F_s", "F_x", "y_w", "x_u"):
            assert ours[name] == pytest.approx(solved[name], abs=1e-6)


def test_a_published_table_gives_its_total_energy(highz, root):
    result = highz.json("evaluate", root / "tests/reference/iron_orbitals.txt", "--functional", "tf")
    assert result["electrons"] == pytest.approx(26, abs=2e-5)
    assert result["energy"]["kinetic"] == pytest.approx(1262.443664533, rel=1e-6)
    assert result["energy"]["total"] == pytest.approx(-1262.443664689, rel=1e-6)


def test_the_command_that_converts_another_format_gives_a_file_that_is_read(highz):
    pytest.importorskip("iodata")
    # Helium in the function exp(-r²), which has T = 3/2 for each electron.
    counts = {"atoms": 1, "electrons": 2, "alpha electrons": 1, "beta electrons": 1, "basis functions": 1}
    arrays = {
        "Atomic numbers": [2],
        "Nuclear charges": [2.0],
        "Current cartesian coordinates": [0.0, 0.0, 0.0],
        "Shell types": [0],
        "Number of primitives per shell": [1],
        "Shell to atom map": [1],
        "Primitive exponents": [1.0],
        "Contraction coefficients": [1.0],
        "Alpha Orbital Energies": [-0.5],
        "Alpha MO coefficients": [1.0],
    }
    lines = ["Helium", "SP RHF Gen", *(f"{'Number of ' + name:43}I {count}" for name, count in counts.items())]
    for name, values in arrays.items():
        lines += [f"{name:43}{'I' if isinstance(values[0], int) else 'R'} N= {len(values)}", " ".join(map(str, values))]
    highz.write("\n".join(lines) + "\n", "it's $he.txt")
    command = highz.refuses("evaluate", "it's $he.txt").splitlines()[-1]
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    subprocess.run(command, shell=True, cwd=highz.folder, env=os.environ | {"PATH": path}, check=True)
    result = highz.json("evaluate", "it's $he.txt.molden", "--functional", "vw")
    assert result["energy"]["kinetic"] == pytest.approx(3, rel=1e-6)


def test_a_result_is_not_reused_for_another_charge(highz):
    one_spin = gaussians([-BOND / 2, BOND / 2], (2 + 2 * OVERLAP) ** -0.5, 1) + "Occup= 0\n1 1\n2 -1\n"
    highz.write(one_spin, "h2.molden")
    for charge in (0, 1):
        output = highz.study(f'[[evaluate]]\nfiles = ["h2.molden"]\ncharge = {charge}\nfunctionals = ["vw"]\n')
        assert highz.json("show", output)["evaluate"][0]["electrons"] == pytest.approx(2 - charge, rel=1e-6)


def test_cells_add_up_and_have_their_own_integrals(highz):
    result = highz.json("evaluate", highz.write(H2, "h2.molden"))
    cells = result["cells"]
    assert result["energy"]["kinetic"] == pytest.approx(H2_KINETIC, rel=1e-6)
    assert cells["electrons"] == pytest.approx([1, 1], abs=1e-6)
    assert sum(cells["electrons"]) == pytest.approx(result["electrons"], rel=1e-12)
    assert sum(cells["kinetic"]) == pytest.approx(result["energy"]["kinetic"], rel=1e-12)
    assert cells["lp97"] == pytest.approx([liu_parr(half_space_integrals())] * 2, rel=1e-6)
    assert result["functionals"]["lp97"] == pytest.approx(liu_parr(2 * half_space_integrals()), rel=1e-6)


def test_a_functional_that_the_grid_does_not_settle_is_not_given_as_a_number(highz):
    # A 2s-like orbital, whose density vanishes on a sphere: there the integrand of GE4 has a pole.
    overlap = (2 * math.sqrt(0.5 * 2) / 2.5) ** 1.5
    c = (2 - 2 * overlap) ** -0.5
    nodal = H.replace("0.5 1.0\n", "0.5 1.0\ns 1 1.00\n2.0 1.0\n").replace("1 1\n", f"1 {c}\n2 {-c}\n")
    result = highz("evaluate", highz.write(nodal, "node.molden"), "--functional", "ge4", "--functional", "vw", "--json")
    values = json.loads(result.stdout)
    assert values["functionals"]["ge4"] in ("unconverged", "divergent")
    assert values["functionals"]["vw"] == pytest.approx(values["check"]["kinetic"], rel=1e-6)


def test_the_minimum_density_cuts_the_tail_of_the_functionals_alone(highz):
    # ρ = (2/π)^(3/2) exp(-2r²) is cut at r = 1.5, where two panels meet.
    path = highz.write(H.replace("0.5 1.0", "1.0 1.0"), "h.molden")
    cut = (2 / math.pi) ** 1.5 * math.exp(-4.5)
    result = highz.json("evaluate", path, "--functional", "tf", "--min-density", cut)
    x = 1.5 * math.sqrt(10 / 3)
    whole = 0.6 * (6 * math.pi**2) ** (2 / 3) * 0.6**1.5 / math.pi
    lost = math.erfc(x) + 2 * x * math.exp(-(x**2)) / math.sqrt(math.pi)
    assert result["functionals"]["tf"] == pytest.approx(whole * (1 - lost), rel=1e-9)
    assert result["energy"]["kinetic"] == pytest.approx(1.5, rel=1e-6)


def test_memory_does_not_grow_as_points_times_functions(highz):
    limit = 200e6
    path = highz.write(H2.replace("[MO]", "g 1 1.00\n1.0 1.0\n" * 40 + "[MO]"), "large.molden")

    def confine():
        resource.setrlimit(resource.RLIMIT_DATA, (int(limit), int(limit)))

    result = highz.json("evaluate", path, "--functional", "vw", preexec_fn=confine)
    assert 8 * result["points"] * result["basis_functions"] > 2 * limit
    assert result["functionals"]["vw"] == pytest.approx(H2_KINETIC, rel=1e-6)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_encodings_and_line_ends(highz, encoding):
    path = highz.write(H2.upper().replace("\n", "\r\n").encode(encoding), "a <b> & ü.txt")
    result = highz.json("evaluate", path, "--functional", "vw")
    assert result["functionals"] == {"vw": pytest.approx(H2_KINETIC, rel=1e-6)}


def test_refusals_name_the_file_and_the_cause(highz):
    assert "absent.molden" in highz.refuses("evaluate", "absent.molden")
    assert "folder" in highz.refuses("evaluate", ".")
    assert "cut.molden: the file is truncated" in highz.refuses("evaluate", highz.write(H2[:90], "cut.molden"))
    assert "pseudopotentials" in highz.refuses("evaluate", highz.write(H2.replace("H 1", "Na 1"), "na.molden"))
    assert "spherical atom" in highz.refuses("evaluate", highz.write(H2, "h2.molden"), "--nonlocal")
    assert "2 electrons" in highz.refuses("evaluate", "h2.molden", "--charge", "1")
    with (highz.folder / "huge.molden").open("wb") as huge:
        huge.truncate(2**29 + 1)
    assert "limit" in highz.refuses("evaluate", "huge.molden")
    chain = highz.write(gaussians(range(0, 200, 20), 10**-0.5, 2), "chain.molden")
    assert "lower the refinement" in highz.refuses("evaluate", chain, "--charge", "8", "--refinement", "4")
    assert "only to Molden" in highz.refuses("evaluate", highz.write(HYDROGEN, "h"), "--min-density", "1e-8")
    assert "highz-orbitals" in highz.refuses("run", highz.write('[molecules]\nfolder = "."\n'))


def test_a_study_finds_its_files_and_notices_when_they_change(highz):
    (highz.folder / "sub dir").mkdir()
    highz.write(HYDROGEN, "sub dir/h")
    highz.write('[[evaluate]]\nfiles = ["h", "x.molden"]\nfunctionals = ["vw"]\n', "sub dir/study.toml")
    for content, kinetic in ((H, 0.75), (H2, H2_KINETIC)):
        highz.write(content, "sub dir/x.molden")
        highz("run", "sub dir/study.toml", "-o", "out.h5")
        with h5py.File(highz.folder / "out.h5") as file:
            assert file["evaluate/x/energy/kinetic"][()] == pytest.approx(kinetic, rel=1e-6)
            assert file["evaluate/H/energy/kinetic"][()] == pytest.approx(0.5, rel=1e-9)


def test_atomization_reaches_the_report(highz):
    highz.write(H2, "H2.molden")
    highz.write(H, "H.molden")
    output = highz.study('[molecules]\nfolder = "."\nmolecules = ["H2"]\nfunctionals = ["vw"]\nmin_density = 0\n')
    with h5py.File(output) as file:
        assert file["molecules/atomization/exact"][0] == pytest.approx(1.5 - H2_KINETIC, abs=1e-6)
        assert file["molecules/atomization_mae/vw"][()] < 1e-9
        assert file["molecules/kinetic/lp97_cells"][0] == pytest.approx(2 * liu_parr(half_space_integrals()), rel=1e-6)
    assert report.main([str(output), "-o", str(highz.folder)]) == 0
    page = (highz.folder / "report.html").read_text()
    assert "-0.150" in page
    assert f"{1.5 - H2_KINETIC:.3f}" in page
    assert plot.main([str(output), "-o", str(highz.folder)]) == 0
    assert (highz.folder / "molecules_cells.png").exists()


def test_the_printed_rows_give_the_printed_mean_errors_except_that_of_ge4():
    table = np.array(list(molecules.TABLE_II.values()), dtype=float)
    means = np.abs(table[:, 1:] - table[:, :1]).mean(axis=0)
    differing = {
        name: f"{mean:.3f}"
        for (name, printed), mean in zip(molecules.TABLE_II_MAE.items(), means, strict=True)
        if f"{mean:.3f}" != printed
    }
    assert differing == {"ge4": "0.386"}


@pytest.mark.parametrize(("name", "bond", "angle"), [("H2O", 0.9686, 104.0), ("CH4", 1.0897, 109.4712)])
def test_geometries(name, bond, angle):
    arms = np.array([position for _, position in orbitals.SYSTEMS[name].nuclei[1:]]) / bond
    assert arms @ arms.T == pytest.approx(np.where(np.eye(len(arms)), 1, math.cos(math.radians(angle))), abs=1e-6)


@pytest.mark.parametrize(("cartesian", "spin"), [(False, 0), (True, 2)])
def test_pyscf_orbitals_give_its_analytic_energies(highz, cartesian, spin):
    pyscf = pytest.importorskip("pyscf")
    molden = pytest.importorskip("pyscf.tools.molden")
    basis = {"O": [*pyscf.gto.basis.load("cc-pvdz", "O"), [3, [1.4, 1]], [4, [1.8, 1]]], "H": "6-31g"}
    molecule = pyscf.M(
        atom="O 0.1 0.2 0; H 0.7 0.8 0.45; H -0.7 0.5 0.4", basis=basis, cart=cartesian, spin=spin, verbose=0
    )
    solver = molecule.HF().run(max_cycle=2)
    molden.from_scf(solver, str(highz.folder / "water.molden"))
    density = solver.make_rdm1()
    result = highz.json("evaluate", "water.molden", "--functional", "tf")
    assert result["convention"] == "standard"
    for name, integral in (("kinetic", "int1e_kin"), ("nuclear", "int1e_nuc")):
        assert result["energy"][name] == pytest.approx((density * molecule.intor(integral)).sum(), rel=1e-6)


def test_the_pyscf_command_gives_the_first_row_of_table_ii(highz):
    pytest.importorskip("pyscf")
    assert orbitals.main(["h", "H2", "-o", str(highz.folder / "orbitals")]) == 0
    with h5py.File(highz.study('[molecules]\nfolder = "orbitals"\nmolecules = ["H2"]\n')) as file:
        ours = [file["molecules/atomization"][name][0] for name in ("exact", "tf", "ge2", "ge4", "pc07")]
    assert ours == pytest.approx([float(value) for value in molecules.TABLE_II["H2"]], abs=molecules.TOLERANCE)
