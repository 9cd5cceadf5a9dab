"""Formulas in --functional and --method, on the command line and in study files."""

import csv
import io
import re
import shlex

import h5py
import numpy as np
import pytest
from test_evaluate import H2, H2_KINETIC, HYDROGEN

GE2 = "mine=kinetic(1 + 5*p/27 + 20*q/9)"
PBE = "exchange(1.804 - 0.804/(1 + 0.2195149727645171*p/0.804)) + gga_c_pbe"


def options(*functionals):
    return [word for functional in functionals for word in ("--functional", functional)]


@pytest.mark.parametrize(
    "system",
    [("atom", "Li"), ("model", "jellium-surface", "--rs", 4), ("model", "scaled-hydrogen", "--lambda", 2)],
    ids=lambda system: system[1],
)
def test_a_formula_gives_what_the_named_functional_gives(highz, system):
    found = highz.json(*system, *options(GE2, "ge2", "pbe", f"xc={PBE}", "tf", "vw", "tf + 0.2*vw"))["functionals"]
    assert found["mine"] == pytest.approx(found["ge2"], rel=1e-8)
    assert found["xc"] == pytest.approx(found["pbe"], rel=1e-8)
    assert found["tf+0.2*vw"] == pytest.approx(found["tf"] + 0.2 * found["vw"], rel=1e-8)


def test_no_break_spaces_count_as_spaces(highz):
    found = highz.json("model", "gaussian", *options(GE2.replace(" ", "\u00a0"), "ge2"))["functionals"]
    assert found["mine"] == pytest.approx(found["ge2"], rel=1e-8)


def test_a_formula_on_a_molecule_is_checked_against_the_grid(highz):
    path = highz.write(H2, "h2.molden")
    found = highz.json("evaluate", path, *options("w=kinetic(5*s^2/3)", "vw"))
    assert found["functionals"]["w"] == pytest.approx(H2_KINETIC, rel=1e-6)
    assert found["grid_error"]["w"] == pytest.approx(found["grid_error"]["vw"], rel=1e-6)
    assert "spherical" in highz.refuses("evaluate", path, *options("exchange(x_u)"))


def test_the_potentials_of_hydrogen_are_the_exact_ones(highz):
    """δT_W/δρ = 1/r - 1/2, and exact exchange cancels the Hartree potential."""
    path = highz.write(HYDROGEN, "h.txt")
    found = highz.json("evaluate", path, *options("w=kinetic(5*p/3)", "x=exchange(x_u):x_u_a=0"), "-o", "h.h5")
    assert found["functionals"] == pytest.approx({"w": 0.5, "x": -5 / 16}, rel=1e-6)
    with h5py.File(highz.folder / "h.h5") as file:
        potential = file["evaluate/H/potential_up"]
        inside = (potential["r"][:] > 0.01) & (potential["r"][:] < 8)
        r = potential["r"][:][inside]
        assert potential["w"][:][inside] == pytest.approx(1 / r - 0.5, abs=1e-5)
        assert potential["x"][:][inside] == pytest.approx(np.exp(-2 * r) * (1 + 1 / r) - 1 / r, abs=1e-5)


def test_the_options_of_the_ingredients_reach_a_formula(highz):
    """y_w is proportional to a, whose printed value is 0.2."""
    path = highz.write(HYDROGEN, "h.txt")
    for system in (("atom", "He"), ("evaluate", path)):
        formulas = options("y=kinetic(y_w)", "printed=kinetic(y_w):y_w_a=0.2")
        found = highz.json(*system, "--y-w-a", 0.4, *formulas)["functionals"]
        assert found["y"] == pytest.approx(2 * found["printed"], rel=1e-9)


def test_a_study_under_mpirun_follows_a_changed_formula_of_the_same_name(highz):
    def energies(factor):
        text = f"""
            [[atoms]]
            species = ["Ne"]
            method = "mine = {factor}*exchange(1)"
            functionals = ["t = kinetic({factor})", "tf"]
            [[atoms]]
            species = ["Ne"]
            method = "lda-x"
            """
        with h5py.File(highz.study(text, ranks=2)) as file:
            mine, lda = file["atoms/Ne_mine"], file["atoms/Ne_lda-x"]
            assert mine.attrs["method_definition"] == f"mine={factor}*exchange(1)"
            return mine["energy/total"][()] - lda["energy/total"][()], mine["functionals/t"][()] / mine[
                "functionals/tf"
            ][()]

    assert energies(1) == pytest.approx((0, 1), abs=1e-8)
    lowering, ratio = energies(1.5)
    assert lowering < -5
    assert ratio == pytest.approx(1.5)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("atom", "He", "--functional", "kinetic(1 + 5p)"), "kinetic(1 + 5p)\n" + " " * 17 + "^"),
        (("atom", "He", "--method", "exchange(1 + 5 5)"), "exchange(1 + 5 5)\n" + " " * 19 + "^"),
        (("atom", "He", "--method", "exchange(1 + x_u)"), "s, p, q and alpha alone"),
        (("atom", "He", "--method", "hf=exchange(1)"), "choose another name"),
        (("atom", "He", *options("a=tf", "a=vw")), "both be stored as 'a'"),
        (("atom", "He", *options("<b>=tf")), "the name before '='"),
        (("model", "airy-gas", *options("kinetic(y_w)")), "spherical"),
    ],
)
def test_a_mistake_is_refused_before_anything_is_computed(highz, arguments, message):
    assert message in highz.refuses(*arguments, "-o", "out.h5")


def test_a_formula_that_is_not_finite_says_where(highz):
    """At the nucleus s = Z/k_F, and the Hartree-Fock density of helium there is 3.596."""
    result = highz("atom", "He", *options("root=kinetic(sqrt(q))"), "--json")
    assert '"undefined"' in result.stdout
    assert re.search(r"root is not finite .* s = 0\.422\d* and q = -\d", result.stderr)


def test_a_formula_without_a_limit_in_the_uniform_gas_has_no_surface_energy(highz):
    formulas = options("none=kinetic(log(s))", "limit=kinetic(s/s)", "tf")
    found = highz.json("model", "jellium-surface", "--rs", 4, *formulas)["functionals"]
    assert found["none"] == "undefined"
    assert found["limit"] == pytest.approx(found["tf"], rel=1e-9)


def test_a_formula_without_a_name_stays_text(highz):
    highz("atom", "He", "--method", "exchange(3/2)", "--functional=-kinetic(max(1,s)/2)", "-o", "he.h5")
    with h5py.File(highz.folder / "he.h5") as file:
        assert list(file["atoms/He_exchange(3_2)/functionals"]) == ["-kinetic(max(1,s)_2)"]
    rows = list(csv.reader(io.StringIO(highz("show", "he.h5", "He", "--profile").stdout)))
    assert "potential/-kinetic(max(1,s)_2)" in rows[0]
    assert len(rows[0]) == len(rows[1])


@pytest.mark.parametrize("page", ["reference/formulas.md", "guide/nonlocal-functionals.md"])
def test_the_commands_of_the_manual_run(highz, root, page):
    blocks = re.findall(r"```sh\n(.*?)```", (root / "docs" / page).read_text(), re.DOTALL)
    commands = "".join(blocks).replace("\\\n", "").splitlines()
    assert commands
    for command in commands:
        assert "warning" not in highz(*shlex.split(command)[1:]).stderr
