"""`highz model`, [[models]] and --functional, as users call them."""

import math

import numpy as np
import pytest
from highz import Results, plot


def reference(root, name):
    """The rows of a table in tests/reference, without their empty cells."""
    lines = (root / "tests/reference" / f"{name}.txt").read_text().splitlines()
    columns, *rows = (line.split() for line in lines if not line.startswith("#"))
    assert rows
    return [{column: cell for column, cell in zip(columns, row, strict=True) if cell != "-"} for row in rows]


def functional_options(names):
    return [word for name in names for word in ("--functional", name)]


def compare(result, row):
    """The reference has six decimals."""
    assert result["energy"]["kinetic"] == pytest.approx(float(row.pop("kinetic")), rel=5e-6)
    assert {name: result["functionals"][name] for name in row} == pytest.approx(
        {name: float(value) for name, value in row.items()}, rel=5e-6
    )


def test_every_functional_of_the_reference(highz, root):
    for row in reference(root, "functionals"):
        system = row.pop("system")
        command = ["model", system] if system.islower() else ["atom", system, "--method", "hf"]
        compare(highz.json(*command, *functional_options(set(row) - {"kinetic"})), row)


def test_every_cluster_of_the_reference(highz, root):
    for row in reference(root, "jellium_clusters"):
        compare(highz.json("model", "jellium-cluster", "--electrons", row.pop("electrons"), "--rs", row.pop("rs")), row)


def test_stored_energy_densities_integrate_to_the_energies(highz):
    names = ["tf", "vw", "ge2", "ge4", "lp97", "pc07:a=0.7:b=2", "gga_k_lc94", "ll-tpss-x"]
    highz("atom", "N", "--method", "hf", *functional_options(names), "-o", "n.h5")
    with Results(highz.folder / "n.h5") as results:
        (atom,) = results.groups("atoms")
        for name in names:
            # The energy itself is integrated on finer panels where PC07's switch needs them.
            tolerance = 1e-3 if name.startswith(("pc07", "ll-")) else 1e-7
            integral = atom["weight"] @ atom[f"energy_density/{name}"]
            assert integral == pytest.approx(atom.number(f"functionals/{name}"), rel=tolerance), name


@pytest.mark.parametrize(
    ("arguments", "electrons", "kinetic"),
    [
        ("gaussian", 1, 0.75),
        ("Hydrogenic-Ion", 10, 2 * 92**2),
        ("scaled-hydrogen --lambda 0.5", 1, 2.25 / 6),
        ("quantum-well --rs 4 --width 2", 1 / (16 * math.pi), (math.pi**2 / 8 + 1 / 32) / (16 * math.pi)),
    ],
)
def test_closed_forms_in_json_and_in_the_file(highz, arguments, electrons, kinetic):
    result = highz.json("model", *arguments.split(), "-o", "model.h5")
    assert (result["electrons"], result["energy"]["kinetic"]) == pytest.approx((electrons, kinetic), rel=1e-11)
    with Results(highz.folder / "model.h5") as results:
        (model,) = results.groups("models")
        assert model["weight"] @ model["tau"] == pytest.approx(kinetic, rel=1e-11)
        assert all(np.isfinite(model[f"energy_density/{name}"]).all() for name in result["functionals"])


def test_ge4_is_divergent_between_hard_walls(highz):
    well = ["model", "quantum-well", "--rs", 4, "--width", 8]
    assert highz.json(*well)["functionals"]["ge4"] == "divergent"
    assert ["ge4", "divergent"] in [line.split()[:2] for line in highz(*well).stdout.splitlines()]


@pytest.mark.parametrize("model", ["airy-gas", "jellium-surface --rs 6"])
def test_a_functional_that_is_not_extensive_diverges_on_a_plane(highz, model):
    names = ["lp97", "gga_k_gr"]
    assert highz.json("model", *model.split(), *functional_options(names))["functionals"] == dict.fromkeys(
        names, "divergent"
    )


def test_an_integral_without_its_full_accuracy_is_a_word_or_a_warning(highz):
    assert highz.json("atom", "Li", "--functional", "lda_c_pk09")["functionals"]["lda_c_pk09"] == "undefined"
    assert "lda_c_vwn_3 is integrated only to" in highz("atom", "N", "--functional", "lda_c_vwn_3").stderr


def test_a_cluster_names_its_shells_and_aufbau_is_not_above_closed_shells(highz):
    cluster = ["model", "jellium-cluster", "--rs", 3.93, "--electrons"]
    assert highz.json(*cluster, 20)["configuration"] == "1s2 1p6 1d10 2s2"
    closed, lowest = highz.json(*cluster, 106), highz.json(*cluster, 106, "--filling", "aufbau")
    assert closed["energy"]["total"] - lowest["energy"]["total"] == pytest.approx(
        closed.get("above_aufbau", 0), abs=1e-9
    )
    assert lowest["energy"]["total"] <= closed["energy"]["total"] + 1e-10


def test_the_surface_meets_its_sum_rules_and_gives_the_liquid_drop(highz):
    surface = highz.json("model", "jellium-surface", "--rs", 4, "--functional", "tf", "-o", "surface.h5")
    rules = surface["sum_rules"]
    assert rules["edge_potential"] == pytest.approx(rules["budd_vannimenus"], abs=1e-8)
    assert abs(rules["excess_charge"]) < 1e-7
    bulk = 0.3 * (9 * math.pi / 4) ** (2 / 3) / 16
    for name, sigma in [("kinetic", surface["energy"]["kinetic"]), ("tf", surface["functionals"]["tf"])]:
        assert surface["liquid_drop"][name] == pytest.approx(8 * bulk + sigma * 4 * 4 * math.pi * 16, rel=1e-12)
    assert plot.main([str(highz.folder / "surface.h5"), "-o", str(highz.folder)]) == 0
    assert (highz.folder / "pc07_jellium-surface_rs4.png").exists()


def test_a_study_takes_every_combination_of_its_lists(highz):
    output = highz.study('[[models]]\nname = "quantum-well"\nrs = [2, 2.0000001]\nwidth = [1, 3]\nprofiles = false')
    with Results(output) as results:
        wells = results.groups("models")
        assert sorted((well.number("rs"), well.number("width")) for well in wells) == [
            (rs, width) for rs in (2, 2.0000001) for width in (1, 3)
        ]
        assert not any("rho" in well for well in wells)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("quantum-well --rs 4 --width 15.4", "width < 3.85 rs"),
        ("quantum-well --rs 4", "needs a value for width"),
        ("scaled-hydrogen --lambda 0", "0.0001 <= lambda <= 10000"),
        ("scaled-hydrogen --lambda 1 --refinement 4", "1 <= refinement <= 2"),
        ("jellium-surface --rs 21", "0.1 <= rs <= 20"),
        ("jellium-surface --rs nan", "rs"),
        ("jellium-cluster --electrons 1e9 --rs 4", "1 <= electrons <= 20000"),
        ("jellium-cluster --electrons 8 --rs=-4", "0.1 <= rs <= 20"),
        ("jellium-cluster --electrons 8 --rs 4 --method lad", "unknown method"),
        ("jellium-cluster --electrons 8 --rs 4 --method oep --filling aufbau", "LDA or a GGA"),
        ("airy-gas --depth 101", "0 <= depth <= 100"),
        ("hydrogenic-ion --z 0", "1 <= z"),
        ("gaussian --rs 4", "no parameter rs"),
        ("gaussian --method oep", "only to jellium-cluster"),
        ("gaussian --functional pc07:a=2", "0 < a <= 1"),
        ("gausian", "gaussian"),
    ],
)
def test_bad_parameters_are_refused_with_their_range(highz, arguments, cause):
    assert cause in highz.refuses("model", *arguments.split(), "-o", "model.h5")
