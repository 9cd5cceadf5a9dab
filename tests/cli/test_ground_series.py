"""series = "ground": the searches, and the atoms that follow from them."""

import h5py
import pytest

# Atoms of the periodic table whose measured ground configuration has only full subshells (NIST ASD).
CLOSED = {2, 4, 10, 12, 18, 20, 30, 36, 38, 46, 48, 54, 56}


def table(**keys):
    lines = "".join(f"{key} = {str(value).lower() if value is True else repr(value)}\n" for key, value in keys.items())
    return "[[atoms]]\nseries = 'ground'\n" + lines


def searches(highz, **keys):
    out = highz("run", highz.write(table(**keys)), "--dry-run").stdout
    names = (line.split()[0] for line in out.splitlines() if line.startswith("ground_searches/"))
    return [tuple(map(int, name.removeprefix("ground_searches/Z").split("-"))) for name in names]


def test_longer_and_denser_series_reuse_the_searches(highz):
    usual = searches(highz, max_z=1000000)
    assert all(one[1] + 1 == following[0] for one, following in zip(usual[20:], usual[21:], strict=False))
    assert usual[-1][0] < 1000000 < usual[-1][1]
    assert set(searches(highz, min_z=500, max_z=30000)) < set(usual)
    assert (
        set(searches(highz, max_z=1000000, per_decade=2))
        < set(usual)
        < set(searches(highz, max_z=1000000, per_decade=32))
    )
    assert len(searches(highz, min_z=2000, max_z=200000, per_decade=4)) == 8
    assert searches(highz, min_z=5000, max_z=5200) == [(5000, 5200)]


def test_the_atoms_are_marked_whichever_table_asked_for_them(highz):
    study = (
        "[[atoms]]\nspecies = ['Ne', 'Na']\n" + table(max_z=56) + table(min_z=10, max_z=20, method="hf", refine=True)
    )
    with h5py.File(highz.study(study, ranks=2)) as file:
        atoms = file["atoms"]
        found = {int(atom.attrs["Z"]) for atom in atoms.values() if atom.attrs.get("ground_series")}
        assert {2, 4, 10, 12, 18, 20, 30} <= found <= CLOSED
        assert found == {z for z in file["ground_series/Z"] if z <= 56}
        assert [label for label in atoms if not atoms[label].attrs.get("ground_series")] == ["Na_oep"]
        assert [label for label in atoms if label.endswith("_hf")] == ["Ne_hf", "Mg_hf", "Ar_hf", "Ca_hf"]
        assert atoms["Ar_hf/error/energy/total"][()] < 1e-7


def test_a_heavy_member_is_the_ground_state_and_a_new_method_needs_no_search(highz):
    study = table(min_z=400, max_z=600, method="lda-x")
    highz.study(study)
    highz.write(study + table(min_z=400, max_z=600, method="kli"))
    assert "ground_searches" not in highz("run", "study.toml", "-o", "study.h5", "--progress", "lines").stderr
    atoms = highz.json("show", "study.h5")["atoms"]
    assert len(atoms) >= 4
    for atom in atoms:
        assert 400 <= atom["Z"] == atom["electrons"] <= 600
        assert all(level["occupation"] == 4 * level["l"] + 2 for level in atom["orbitals"])
    closed = next(atom for atom in atoms if atom["method"] == "lda-x")
    best = highz.json("atom", closed["Z"], "--method", "lda-x", "--filling", "aufbau")
    assert -1e-6 < closed["energy"]["total"] - best["energy"]["total"] < 1e-4 * closed["Z"]


def test_a_range_without_an_atom_gets_a_warning(highz):
    assert "no closed-subshell ground state" in highz("run", highz.write(table(min_z=5, max_z=9))).stderr


@pytest.mark.parametrize(
    ("study", "cause"),
    [
        (table(per_decade=10), "per_decade must be"),
        (table(charge=1), "takes no charge"),
        (table(filling="aufbau"), "takes no filling"),
        (table(min_z=7000), "no atom from min_z = 7000 to max_z = 6000"),
        (table(method="gga_x_pbee"), "gga_x_pbe"),
        ("[[atoms]]\nspecies = ['Ne']\nper_decade = 4", "per_decade needs"),
    ],
)
def test_bad_input_is_refused_before_any_search(highz, study, cause):
    assert cause in highz.refuses("run", highz.write(study))
