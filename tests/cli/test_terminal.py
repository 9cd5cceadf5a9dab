"""What the commands print: orbitals, main results, one part of a file, and suggestions."""

import csv
import io
import shutil

import h5py
import numpy as np
import pytest
from pytest import approx

STUDY = """
atoms = [{species = ["H", "He"], functionals = ["vw"]}, {species = ["He", "Li+"], method = "bare"}]
models = [{name = "gaussian"}, {name = "quantum-well", rs = 4, width = 2}, {name = "airy-gas", profiles = false}]
hydrogenic = {n_max = 2, digits = 12}
"""


@pytest.fixture(scope="module")
def output(shared_highz):
    return shared_highz.study(STUDY)


def rows_under(text, heading):
    """The words of the indented lines that follow a heading."""
    block = next(block for block in text.split("\n\n") if block.startswith(heading))
    return [line.split() for line in block.splitlines()[1:]]


def table(text):
    rows = list(csv.DictReader(io.StringIO(text)))
    return {name: np.array([float(row[name]) for row in rows]) for name in rows[0]}


def test_an_atom_shows_its_orbitals_and_leaves_the_checks_to_json(highz):
    """Without interaction a level lies at −Z²/2n²."""
    command = ("atom", "Ne", "--method", "bare")
    text = highz(*command).stdout
    assert rows_under(text, "orbitals")[1:] == [["1s", "2", "-50"], ["2s", "2", "-12.5"], ["2p", "6", "-12.5"]]
    assert text.index("\norbitals\n") < text.index("\nenergy\n") < text.index("\ncusp\n")
    result = highz.json(*command)
    assert result["orbitals"] == [
        {"n": n, "l": ell, "occupation": 4 * ell + 2, "energy": approx(-50 / n**2)}
        for n, ell in [(1, 0), (2, 0), (2, 1)]
    ]
    for check in ("virial", "iterations", "cusp_extrapolated", "empty_levels"):
        assert check in result and check not in text


def test_a_polarized_atom_shows_its_orbitals_by_spin(highz):
    command = ("atom", "Li", "--method", "bare", "--spin", "polarized")
    assert rows_under(highz(*command).stdout, "orbitals")[1:] == [
        ["1s", "1", "-4.5", "1", "-4.5"],
        ["2s", "1", "-1.125", "0", "-"],
    ]
    levels = {(orbital["n"], orbital["spin"]): orbital["energy"] for orbital in highz.json(*command)["orbitals"]}
    assert levels == approx({(1, "up"): -4.5, (1, "down"): -4.5, (2, "up"): -1.125})


def test_a_run_ends_with_the_main_result_of_each_section(shared_highz, output):
    text = shared_highz("run", "study.toml", "-o", output).stdout
    assert ["Li+_bare", "3", "-9", "-4.5"] in [row[:4] for row in rows_under(text, "atoms: ")]
    heading, *models = rows_under(text, "models: ")
    assert heading[-2:] == ["ge4", "pc07"] and models[1][-2] == "divergent"
    assert float(rows_under(text, "hydrogenic: ")[2][1]) == approx(0.798148, abs=1e-6)


def test_a_ranking_is_the_main_result_of_pc07(highz):
    study = '[pc07]\nspecies = ["He"]\ncluster_electrons = [2]\nsurface_rs = [4]\nranking = false\nfunctionals = ["vw"]'
    text = highz("run", highz.write(study), "-o", "out.h5").stdout
    ranking = highz.json("show", "out.h5", "pc07/ranking")["energy"]
    assert [row[0] for row in rows_under(text, "pc07: ranking")[1:]] == ranking["functional"]
    assert "pc07/ranking/energy" in highz.refuses("show", "out.h5", "pc07/ranking", "--csv")
    assert highz("show", "out.h5", "pc07/ranking/energy", "--csv").stdout.startswith("functional,")


@pytest.mark.parametrize("name", ["H", "h", "hydrogen", "1", "H_oep", "h_OEP", "atoms/H_oep", "/atoms/H_oep/"])
def test_one_system_is_shown_as_its_command_shows_it(shared_highz, output, name):
    assert shared_highz("show", output, name).stdout == shared_highz("atom", "H", "--functional", "vw").stdout


def test_one_group_or_dataset_is_shown(shared_highz, output):
    assert shared_highz.json("show", output, "Li+")["energy"]["total"] == approx(-9)
    assert shared_highz.json("show", output, "He_bare/energy/total") == {"total": approx(-4)}
    assert shared_highz.json("show", output, "hydrogenic/limit")["F_x"].startswith("0.798148")
    assert shared_highz("show", output, "H/near_nucleus").stdout.split()[:3] == ["x", "r", "F_s"]
    near = table(shared_highz("show", output, "H/near_nucleus", "--csv").stdout)
    assert near["r"] == approx(1.5 * near["x"])  # ⟨r⟩ of hydrogen
    [row] = csv.DictReader(io.StringIO(shared_highz("show", output, "He_bare", "--csv").stdout))
    assert (row["label"], float(row["energy_total"])) == ("He_bare", approx(-4))


def test_a_profile_is_exported_with_all_its_digits(shared_highz, output):
    columns = table(shared_highz("show", output, "H", "--profile").stdout)
    assert next(iter(columns)) == "r"
    assert columns["rho"] == approx(np.exp(-2 * columns["r"]) / np.pi, abs=1e-7)
    assert columns["weight"] @ columns["energy_density/vw"] == approx(0.5)
    with h5py.File(output) as file:
        assert all((file["atoms/H_oep"][name][()] == values).all() for name, values in columns.items())
    assert shared_highz("show", output, "quantum-well", "--profile").stdout.startswith("z,weight,rho,")


def test_a_file_of_version_0_1_gives_its_orbitals_and_its_profile(highz, root):
    shutil.copy(root / "tests/cli/formats/format-1.0.h5", highz.folder / "old.h5")
    assert rows_under(highz("show", "old.h5", "H").stdout, "orbitals")[1] == ["1s", "1", "-0.5", "0", "-"]
    columns = table(highz("show", "old.h5", "--profile").stdout)
    assert columns["weight"] @ columns["rho"] == approx(1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("He", "choose one of atoms/He_oep, atoms/He_bare"),
        ("Xe", "its systems are H_oep, He_oep"),
        ("hydrogenc", "did you mean 'hydrogenic'?"),
        ("H/enrgy", "did you mean 'energy'?"),
        ("H/orbitals/P", "2 axes"),
        ("--profile", "needs a system"),
        ("airy-gas --profile", "has no profile"),
        ("H --profile --json", "exclude each other"),
    ],
)
def test_a_part_that_cannot_be_shown_is_refused(shared_highz, output, arguments, message):
    assert message in shared_highz.refuses("show", output, *arguments.split())


def test_a_failed_system_gives_its_cause(rehearsal):
    rehearsal("run", rehearsal.write('[[steps]]\nnames = ["a"]\nfault = "throw"'), "-o", "out.h5", status=1)
    assert "thrown on request" in rehearsal.refuses("show", "out.h5", "a")


@pytest.mark.parametrize(
    ("arguments", "suggestion"),
    [
        ("atom He --metod hf", "--method"),
        ("atom He --config 1s2", "--configuration"),
        ("atom He --dry_run", "--dry-run"),
        ("atom He --spin polarised", "polarized"),
        ("atom heluim", "helium"),
        ("atoms He", "atom"),
        ("atom He --orbitals", None),
        ("atom He --basis x", None),
        ("atom He --spin high", None),
        ("atom water", None),
        ("plot", None),
        ("-x", None),
    ],
)
def test_a_suggestion_is_useful_or_absent(highz, arguments, suggestion):
    told = highz.refuses(*arguments.split())
    assert f"did you mean '{suggestion}'?" in told if suggestion else "did you mean" not in told


@pytest.mark.parametrize(
    ("study", "advice"),
    [
        ("[[atoms]]\nfunctional = 'tf'", "did you mean 'functionals'?"),
        ("[[atoms]]\nbasis = 'x'", "in [atoms]. Its keys are species, "),
        ("[solver]", "'solver'. The tables are atoms, "),
    ],
)
def test_an_unknown_key_gets_a_suggestion_or_the_list_of_keys(highz, study, advice):
    assert advice in highz.refuses("run", highz.write(study))


def test_the_names_of_functionals_are_listed(highz):
    assert "mgga_x_r2scan" in highz("functionals", "r2scan").stdout
    assert "pc07" in highz("functionals").stdout
