"""The default study, from the study file to the report. Expected values are those of a separate program."""

import math

import h5py
import pages
import pytest
from highz import Results, plot, report
from highz.content import Grade, Table
from highz.near_nucleus import PAPER
from pytest import approx

LIMITS = {
    "F_s": 0.236737600607,
    "F_s_w": 0.208144361042,
    "F_s_1s": 0.2353141271,
    "F_x": 0.7981481597,
    "F_x_1s": 0.7869701129,
    "alpha": 0.0285932396,
    "s": 0.353393006,
}


@pytest.fixture(scope="module")
def run(shared_highz, root):
    return shared_highz("run", root / "config/noble.toml", "-o", "noble.h5", ranks=2)


@pytest.fixture(scope="module")
def path(shared_highz, run):
    return shared_highz.folder / "noble.h5"


@pytest.fixture(scope="module")
def results(shared_highz, path):
    return shared_highz.json("show", path)


def test_every_atom_meets_the_stated_accuracy(results):
    assert len(results["atoms"]) == 22 and results["atoms"][-1]["Z"] == 2310
    for atom in results["atoms"]:
        assert abs(atom["energy"]["total"] + atom["energy"]["kinetic"]) < 1e-9 * atom["energy"]["kinetic"]
        for name, value in atom["cusp_extrapolated"].items():
            assert value == approx(atom["cusp"][name], abs=1e-5)


def test_the_stored_profiles_integrate_to_the_energies(path):
    with h5py.File(path) as file:
        for atom in file["atoms"].values():
            integrals = [atom["weight"][()] @ atom[name] for name in ("rho", "tau", "e_x")]
            exact = [atom.attrs["Z"], atom["energy/kinetic"][()], atom["energy/exchange"][()]]
            assert integrals == approx(exact, rel=1e-9)


def test_the_nonlocal_ingredients_have_the_reference_values(path):
    expected = {
        "Ne_oep": ([0.304592, 0.416013, 0.691773, 1.742017], [0.851178, 0.939190, 1.050172, 1.234891]),
        "Rn_oep": ([0.303311, 0.409424, 0.666534, 1.515352], [0.854946, 0.938374, 1.040100, 1.176637]),
    }
    with h5py.File(path) as file:
        for label, (y_w, x_u) in expected.items():
            table = file[f"atoms/{label}/near_nucleus"]
            assert table["y_w"][[10, 25, 50, 100]] == approx(y_w, abs=1e-5)
            assert table["x_u"][[10, 25, 50, 100]] == approx(x_u, abs=1e-5)


def test_the_fit_improves_on_the_printed_parameters(results):
    y_w, x_u, others = (results["nonlocal_fit"][name] for name in ("y_w", "x_u", "carry_over"))
    assert (y_w["printed"]["error"], x_u["printed"]["error"]) == approx((1.607e-3, 9.25e-4), abs=1e-6)
    assert (y_w["fitted"]["a"], y_w["fitted"]["b"]) == approx((0.1948, 0.0293), abs=1e-4)
    assert y_w["fitted"]["error"] == approx(1.37e-4, abs=1e-6)
    assert x_u["fitted"]["error"] < 3.57e-4
    assert len(others["label"]) == 22
    assert others["y_w_fitted"][others["label"].index("Ne_oep")] == approx(y_w["fitted"]["error"], rel=1e-9)


def test_a_free_beta_lowers_the_error_of_a_set_of_atoms(highz):
    table = '[nonlocal_fit]\nspecies = ["Ne", "Ar"]\nmethod = "hf"\nfit_beta = {}\n'
    fixed, free = (
        highz.json("show", highz.study(table.format(flag), name=flag))["nonlocal_fit"] for flag in ("false", "true")
    )
    for name in ("y_w", "x_u"):
        assert free[name]["fitted"]["error"] < fixed[name]["fitted"]["error"] < fixed[name]["printed"]["error"]
        assert free[name]["fitted"]["beta"] != fixed[name]["fitted"]["beta"] == 1


def test_the_errors_carry_over_whatever_parameters_an_atom_has(highz):
    atoms = '[[atoms]]\nspecies = ["Ne"]\n{}\n'
    study = "".join(atoms.format(option) for option in ("", "nonlocal = true", "x_u_a = 7.76\nx_u_b = 3.84"))
    with Results(highz.study(study + "[nonlocal_fit]\n")) as results:
        assert results.find("nonlocal_fit")["carry_over/x_u_printed"] == approx([9.25e-4] * 3, abs=1e-6)
        atom = results.groups("atoms")[2]
        table = atom.group("near_nucleus")
        assert table.number("x_u_a") == 7.76
        deviation = abs(table["F_x"] - table["x_u"])[:101]
        trapezoids = (deviation[1:] + deviation[:-1]).sum() / 2 * table["r"][1]
        assert atom.number("nonlocal/x_u_deviation") == approx(trapezoids, rel=3e-3)


def test_the_fits_reach_the_analytic_limits(results):
    fits = results["extrapolation"]
    for name, limit in LIMITS.items():
        assert fits[name]["analytic"] == approx(limit, abs=1e-9)
        assert abs(fits[name]["value"] - limit) < 3 * fits[name]["error"] < 1e-4
    for name, limit in {"thomas_fermi": -0.768745, "scott": 0.5, "dirac_schwinger": -0.269900}.items():
        assert fits[name]["analytic"] == approx(limit, abs=1e-6)
        assert abs(fits[name]["value"] - limit) < 3 * fits[name]["error"] < 0.2 * abs(limit)
    # The stored B and C give back the exchange energy of the last atom.
    last = results["atoms"][-1]
    beyond_lda = -2310 * (fits["B"]["value"] * math.log(2310) + fits["C"]["value"])
    assert last["energy"]["exchange"] - last["exchange_lda"] == approx(beyond_lda, rel=5e-3)


def test_the_extended_law_follows_the_exchange_energies(results):
    b, c, d, g = (results["extrapolation"][f"{name}_extended"]["value"] for name in "BCDG")
    for atom in results["atoms"][11:]:
        z = atom["Z"]
        law = -z * (b * math.log(z) + c) - d * z ** (5 / 3) - g * z ** (2 / 3)
        assert atom["energy"]["exchange"] - atom["exchange_lda"] == approx(law, rel=5e-3)


def test_too_short_a_series_is_not_extrapolated(highz):
    study = highz.write('[[atoms]]\nseries = "noble"\nmax_z = 54\nmethod = "bare"\n[extrapolation]\n')
    assert "no extrapolation" in highz("run", study, "-o", "short.h5").stderr
    assert not highz.json("show", "short.h5").get("extrapolation")


def test_the_run_ends_with_every_main_result_on_one_screen(run):
    lines = run.stdout.splitlines()
    assert len(lines) <= 40 and max(map(len, lines)) <= 100
    headings = [line.partition(":")[0] for line in lines if line[:1].isalpha()]
    assert headings == ["atoms", "hydrogenic", "nonlocal_fit", "extrapolation"]
    rows = {line.split()[0]: line.split()[1:] for line in lines if line}
    assert float(rows["Ne_oep"][1]) == approx(-128.545415, abs=1e-6) and "Z2310_oep" in rows
    assert float(rows["scott"][0]) == approx(0.5, abs=0.01)


def test_one_note_names_the_atoms_with_a_low_empty_level(highz, run, results):
    assert run.stderr.count("note: an empty level") == 1 and "warning" not in run.stderr
    assert "Z362, Z460" in run.stderr and "Z290," not in run.stderr
    levels = {atom["Z"]: atom["empty_levels"] for atom in results["atoms"]}
    assert all(level["below_homo"] == (z >= 362) for z, level in levels.items())
    assert levels[362]["lowest_shell"] == "7i"
    assert highz.json("atom", 362, "--method", "kli")["empty_levels"]["lowest"] == approx(-0.765, abs=1e-3)
    assert levels[2022]["lowest"] == approx(-77.6, abs=0.1)


def test_all_figures_are_drawn(path, tmp_path):
    assert plot.main([str(path), "-o", str(tmp_path)]) == 0
    names = {f"near_nucleus_fig{i}" for i in range(1, 8)}
    names |= {f"extrapolation_{name}" for name in ("cusp", "approach", "energy", "exchange")}
    assert names <= {image.stem for image in tmp_path.glob("*.png")}


def disagreements(path):
    with Results(path) as results:
        return [(name.split(":")[0], each.grade) for name, each in pages.comparisons(PAPER, results) if not each.agrees]


def test_the_report_disagrees_only_where_the_paper_is_wrong(path):
    assert disagreements(path) == [
        ("Sec. 2.4", Grade.CLOSE),  # "20 times" is 19.1 times
        *((place, Grade.EXPLAINED) for place in ("Eq. 27", "Eq. 27", "Eq. 35", "Eq. 38")),
        *((name, Grade.UNEXPLAINED) for name in ("b of yW", "a of xu", "b of xu")),
    ]


@pytest.fixture(scope="module")
def page(path):
    with Results(path) as results:
        return report.page(results, [PAPER])


def test_the_verdict_and_the_figures(path, page):
    text = pages.visible_text(page)
    assert "Eq. 27, Eq. 35 and Eq. 38 are misprinted" in text and "Not covered by these files: nothing" in text
    pages.assert_is_typeset(page)
    with Results(path) as results:
        pages.assert_titles_and_colours(PAPER.figures(results))


@pages.needs_browser
def test_the_report_fits_the_browser(page, tmp_path):
    pages.assert_fits_the_browser(page, tmp_path)


def test_fillings_and_methods_are_compared(highz):
    table = '[[atoms]]\nseries = "noble"\nmax_z = 460\nmethod = "{}"\nfilling = "{}"\n'
    series = [("kli", "madelung"), ("lda-x", "madelung"), ("lda-x", "aufbau")]
    with Results(highz.study("".join(table.format(*each) for each in series))) as results:
        tables = {block.caption: block.rows for block in PAPER.report(results) if isinstance(block, Table)}
        assert {"aufbau", "extrapolation_exchange"} <= {each.name for each in PAPER.figures(results)}
        same, self_consistent = (results.find("extrapolation")[f"{name}/data"] for name in ("B", "B_scf"))
    (changes,), (limits,) = ([tables[name] for name in tables if word in name] for word in ("aufbau", "every method"))
    assert [row[0] for row in changes] == ["$Z = 362$, exchange-only LDA", "$Z = 460$, exchange-only LDA"]
    assert [row[0] for row in limits] == [
        "Exact exchange (KLI)",
        "Exchange-only LDA",
        "Exchange-only LDA, aufbau filling",
    ]
    # E_x of neon: -12.099133 with kli, and -10.937090 with lda-x.
    assert self_consistent[1] == approx(0.1162043, abs=1e-6) and same[1] < self_consistent[1]


def test_the_report_reads_our_numbers_from_the_file(highz):
    highz("hydrogenic", "-o", "h.h5")
    with h5py.File(highz.folder / "h.h5", "r+") as file:
        file["hydrogenic/partial_F_x"][49] = 0.9
    assert report.main([str(highz.folder / "h.h5"), "-o", str(highz.folder)]) == 0
    assert disagreements(highz.folder / "h.h5")[0] == ("Eq. 40", Grade.UNEXPLAINED)
    assert "0.90000" in (highz.folder / "report.html").read_text(encoding="utf-8")
