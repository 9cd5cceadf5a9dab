"""`highz atom` and [[atoms]]: the options, and what is stored about an atom."""

import h5py
import numpy as np
import pytest
from pytest import approx


def stored(highz, *arguments):
    highz("atom", *arguments, "-o", "atom.h5")
    (atom,) = h5py.File(highz.folder / "atom.h5")["atoms"].values()
    return atom


def test_neon_has_the_keys_and_values_that_scripts_rely_on(highz):
    neon = highz.json("atom", "NEON", "--functional", "VW", "--functional", "vw ")
    assert [neon[key] for key in ("Z", "electrons", "method", "converged")] == [10, 10, "oep", True]
    assert neon["configuration"] == "1s2 2s2 2p6"
    assert list(neon["energy"]) == ["total", "kinetic", "nuclear", "hartree", "exchange", "correlation"]
    assert list(neon["functionals"]) == ["vw"]
    # From a separate program, whose energy agrees with Engel's code.
    assert neon["energy"]["total"] == approx(-128.54541534, abs=1e-7)
    factors = {"F_s": 0.2439749, "F_s_w": 0.2395203, "F_s_1s": 0.2483015, "F_x": 0.7797266, "F_x_1s": 0.7771268}
    assert {name: neon["cusp"][name] for name in factors} == approx(factors, abs=1e-6)
    assert neon["cusp_extrapolated"] == approx({name: factors[name] for name in ("F_s", "F_s_w", "F_x")}, abs=1e-5)


@pytest.mark.parametrize("arguments", [["Ar"], ["H"], ["N", "--method", "kli"], ["Fe", "--method", "hf"]])
def test_the_stored_arrays_are_finite_and_give_back_the_energies(highz, arguments):
    atom = stored(highz, *arguments, "--nonlocal", "--functional", "tf")
    weight = atom["weight"][()]
    assert weight @ atom["rho"] == approx(atom.attrs["electrons"], rel=1e-9)
    assert weight @ atom["tau"] == approx(atom["energy/kinetic"][()], rel=1e-9)
    assert weight @ atom["e_x"] == approx(atom["energy/exchange"][()], rel=1e-9)
    assert weight @ atom["energy_density/tf"] == approx(atom["functionals/tf"][()], rel=1e-9)
    assert weight * atom["rho"] @ atom["v_external"] == approx(atom["energy/nuclear"][()], rel=1e-9)
    assert weight * atom["rho"] @ atom["v_hartree"] == approx(2 * atom["energy/hartree"][()], rel=1e-8)
    orbitals = atom["orbitals"]
    assert orbitals["P"][()] ** 2 @ orbitals["node_weight"] == approx(1, abs=1e-10)
    assert sum(orbitals["occupation"]) == atom.attrs["electrons"]

    def check(name, item):
        if isinstance(item, h5py.Dataset) and item.dtype.kind == "f":
            assert np.isfinite(item[()]).all(), name

    atom.visititems(check)


def test_the_near_nucleus_table_of_a_bare_pair_is_the_closed_form(highz):
    table = stored(highz, "U90+", "--method", "bare", "--nonlocal")["near_nucleus"]
    assert table["x"][()] == approx(np.arange(201) / 100, abs=0)
    r = 1.5 * table["x"][()]  # in units of 1/Z
    rho = 2 / np.pi * np.exp(-2 * r)
    k_f = np.cbrt(3 * np.pi**2 * rho)
    potential = np.append(1, -np.expm1(-2 * r[1:]) / r[1:] - np.exp(-2 * r[1:]))
    for name in ("F_s", "F_s_w", "F_s_kato", "F_s_1s"):
        assert table[name][()] == approx(5 / (3 * k_f**2), rel=1e-7)
    for name in ("F_x", "F_x_1s", "x_u"):
        assert table[name][()] == approx(2 * np.pi * potential / (3 * k_f), rel=1e-7)
    assert table["alpha"][()] == approx(0, abs=1e-9)
    assert 92 * table["lambda_f"][()] == approx(2 * np.pi / k_f, rel=1e-7)
    assert 92 * table["lambda_w"][()] == approx(2 * np.pi / (rho / 2) ** 0.2, rel=1e-7)


def test_bare_atoms_reproduce_the_hydrogenic_results(highz):
    ten = highz.json("hydrogenic", "--digits", 17)["ten_electrons"]
    exact = dict(zip(ten["quantity"], map(float, ten["leading"]), strict=True))
    cusp = highz.json("atom", "Ne", "--method", "bare")["cusp"]
    assert cusp["rho"] == approx(1000 * exact["rho"], rel=1e-8)
    for name in ("F_s", "F_s_w", "F_x", "alpha", "s"):
        assert cusp[name] == approx(exact[name], abs=1e-8)
    # Z = 2022 has 21 s shells.
    heavy = highz.json("atom", 2022, "--method", "bare")["cusp"]
    assert heavy["F_x"] == approx(float(highz.json("hydrogenic", "--n-max", 21)["F_x"]), abs=1e-8)


def test_the_empty_levels_of_a_bare_atom_are_hydrogenic(highz):
    levels = stored(highz, "Ar", "--method", "bare")["empty_levels"]
    assert list(levels["l"]) == [0, 1, 2] and list(levels["n"]) == [4, 4, 3]
    assert levels["energy"][()] == approx([-162 / 16, -162 / 16, -162 / 9], rel=1e-8)
    assert not levels.attrs["below_homo"]


def test_only_an_excited_alkali_atom_is_warned_of_a_low_empty_level(highz):
    assert "empty level" not in highz("atom", "Li").stderr
    assert "empty level" not in highz("atom", "K", "--method", "kli").stderr
    assert "empty level" in highz("atom", "Li", "--configuration", "1s2 2p1").stderr


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["Fe", "--charge", 2], {"species": "Fe2+", "configuration": "1s2 2s2 2p6 3s2 3p6 3d6", "spin": "restricted"}),
        (["Ne", "--configuration", "[He] 2s2 2p5.5"], {"electrons": 9.5, "configuration": "1s2 2s2 2p5.5"}),
        (["Cr", "--filling", "Madelung"], {"configuration": "1s2 2s2 2p6 3s2 3p6 3d4 4s2"}),
        (["He", "--configuration", "2p2", "--spin", "polarized"], {"configuration": "2p2", "spin": "polarized"}),
    ],
)
def test_options_choose_the_configuration(highz, arguments, expected):
    atom = highz.json("atom", *arguments, "--method", "lda")
    assert {key: atom[key] for key in expected} == expected


def test_terms_and_libxc_names_reach_the_solver(highz):
    # Froese Fischer, The Hartree-Fock Method for Atoms (1977).
    ground, average = (highz.json("atom", "C", "--method", "hf", "--term", term) for term in ("ground", "average"))
    assert (ground["term"], ground["energy"]["total"]) == ("3P", approx(-37.688619, abs=1e-6))
    assert (average["term"], average["energy"]["total"]) == ("average", approx(-37.659698, abs=1e-6))
    # NIST SRD 141.
    assert highz.json("atom", "Ne", "--method", "LDA_X + lda_c_vwn")["energy"]["total"] == approx(-128.233481, abs=1e-6)


def test_refine_stores_the_change_on_a_finer_mesh(highz):
    common = ["Kr", "--nonlocal", "--functional", "ge4"]
    coarse, fine = highz.json("atom", *common, "--refine"), highz.json("atom", *common, "--mesh", 1.5)
    assert coarse["error"]["homo"] == abs(coarse["homo"] - fine["homo"])
    for group in ("energy", "cusp", "cusp_extrapolated", "functionals"):
        assert coarse["error"][group] == {name: abs(x - fine[group][name]) for name, x in coarse[group].items()}
    errors = stored(highz, *common, "--refine")["error"]
    assert 0 < max(errors["near_nucleus/y_w"]) < 1e-5
    assert errors["orbitals/energy"].shape == (8,)


def test_aufbau_is_compared_with_madelung_order(highz):
    table = '[[atoms]]\nspecies = ["Ar", 362]\nmethod = "lda-x"\nfilling = "{}"\n'
    change = h5py.File(highz.study(table.format("madelung") + table.format("aufbau")))["aufbau_change"]
    assert list(change["Z"]) == [18, 362]
    assert change["total"][0] == approx(0, abs=1e-8)
    assert change["total"][1] < -0.01


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["Xx"], "Xx"),
        (["Ne", "--method", "ccsd"], "unknown method 'ccsd'"),
        (["Ne", "--method", "gga_x_none"], "gga_x_none"),
        (["Ne", "--functional", "ge5"], "ge5"),
        (["C", "--term", "average"], "term applies only"),
        (["C", "--filling", "aufbau", "--configuration", "1s2"], "give one of them"),
        (["He", "--configuration", "2s2", "--nonlocal"], "1s"),
        (["Ne", "--x-u-beta", 0], "beta"),
    ],
)
def test_bad_options_are_named(highz, arguments, cause):
    assert cause in highz.refuses("atom", *arguments)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ('method = "hf"', "give species or a series"),
        ('species = ["Ne"]\nmax_z = 5', "need a series"),
        ('series = "noble"\nmin_z = 3\nmax_z = 9', "no atom"),
        ('series = "all"\nmax_z = 200000', "limit"),
    ],
)
def test_bad_tables_are_named(highz, table, cause):
    assert cause in highz.refuses("run", highz.write(f"[[atoms]]\n{table}\n"))
