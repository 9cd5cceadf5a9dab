"""The Liu–Parr study, against the tables of Salazar et al."""

import re

import h5py
import numpy as np
import pages
import pytest
from highz import liu_parr, plot, report
from highz.content import Grade
from highz.liu_parr import comparisons, printed, redone
from highz.liu_parr.figures import peaks
from highz.reader import Results

TABLES = pytest.mark.parametrize("table", printed.TABLES, ids=lambda table: table.family)
SMALL = '[liu_parr]\natoms = ["He", "Li", "Be", "N", "Ne", "Na"]\n'


@pytest.fixture(scope="module")
def results(shared_highz, root):
    text = (root / "config/liu_parr.toml").read_text().replace("noble_max_z = 2310", "noble_max_z = 168")
    with Results(shared_highz.study(text, ranks=2)) as opened:
        yield opened


@pytest.fixture(autouse=True)
def only_this_paper(monkeypatch):
    for command in (plot, report):
        monkeypatch.setattr(command, "PAPERS", [liu_parr.PAPER])


def printed_column(table, family, index):
    return np.array([float(table.rows[species][index]) for species in family.texts("species")])


def unmarked(family):
    return [name not in printed.NOT_GROUND_STATE | printed.NOT_SPHERICAL for name in family.texts("species")]


def mad(errors):
    return 1.4826 * np.median(np.abs(errors - np.median(errors)))


@TABLES
def test_the_flagged_rows_are_those_with_another_kinetic_energy(results, table):
    family = results.find(f"liu_parr/{table.family}")
    assert family.texts("species") == list(table.rows)
    differs = np.abs(family["kinetic"] - printed_column(table, family, -1)) > 0.02
    assert set(np.array(family.texts("species"))[differs]) == printed.NOT_GROUND_STATE & set(table.rows)
    for species, configuration in zip(family.texts("species"), family.texts("configuration"), strict=True):
        if species not in printed.NOT_GROUND_STATE:
            assert (species in printed.NOT_SPHERICAL) == bool(re.search(r"p[1245]\b|d[1-46-9]\b", configuration))


@TABLES
def test_the_mad_is_the_papers_statistic(results, table):
    family = results.find(f"liu_parr/{table.family}")
    counted = np.array(family.texts("species")) != "H"
    ours = dict(zip(family.texts("statistics/column"), family["statistics/mad"], strict=True))
    for index, column in enumerate(table.columns):
        theirs = 100 * np.abs(printed_column(table, family, index) / printed_column(table, family, -1) - 1)
        assert mad(theirs[counted]) == pytest.approx(float(column.mad), abs=0.001)
        errors = 100 * np.abs(family[f"{column.group}/kinetic"] / family["kinetic"] - 1)
        assert ours[column.group] == pytest.approx(mad(errors[counted]), rel=1e-9)


# The cations' polynomials rest on nine rows in other states, and the coefficients of the columns d are not theirs.
@pytest.mark.parametrize(("number", "letters"), [(0, "abcde"), (1, "abc"), (2, "abce")])
def test_printed_coefficients_give_the_printed_columns(results, number, letters):
    table = printed.TABLES[number]
    family = results.find(f"liu_parr/{table.family}")
    for index in map("abcde".index, letters):
        ours = family[f"{table.columns[index].group}/terms"] @ table.columns[index].coefficients
        theirs = printed_column(table, family, index)
        np.testing.assert_allclose(ours[unmarked(family)], theirs[unmarked(family)], rtol=2.5e-4, atol=0.001)


def test_eq_18_as_printed_does_not_give_table_one(results):
    atoms = results.find("liu_parr/atoms")
    neon = atoms.texts("species").index("Ne")
    first, second, third = atoms["integrals"][neon]
    cubics = [np.polyval([float(text) for text in printed.CUBICS[j][::-1]], 10) for j in (2, 3)]
    by_hand = np.dot(printed.COEFFICIENTS, [first, second * cubics[0], third * cubics[1] ** 2])
    assert atoms["z3/kinetic"][neon] == pytest.approx(by_hand, abs=0.005)
    assert abs(by_hand - 129.144) > 0.1
    assert atoms["z3_replaced/kinetic"][neon] == pytest.approx(129.144, abs=0.005)


@pytest.mark.parametrize(("species", "in_m_zero"), [("C+", 0), ("N+", 0), ("F+", 1), ("Ne+", 1)])
def test_the_papers_open_shells_are_not_spherical(results, species, in_m_zero):
    """With whole electrons in 2p₀ and 2p±1, our orbitals give Table II, column a."""
    orbitals = results.find(f"atoms/{species}_hf/orbitals")
    r, weight, occupation = orbitals["node"][1:], orbitals["node_weight"][1:], orbitals["occupation"]
    shells = orbitals["P"][:, 1:] ** 2 / (4 * np.pi * r**2)
    x, angular_weight = np.polynomial.legendre.leggauss(30)
    angular = 3 * in_m_zero * x**2 + 1.5 * (occupation[2] - in_m_zero) * (1 - x**2)
    rho = (occupation[:2] @ shells[:2])[:, None] + np.outer(shells[2], angular)
    terms = [(2 * np.pi * r**2 * weight @ rho ** (1 + 2 / (3 * j)) @ angular_weight) ** j for j in (1, 2, 3)]
    assert np.dot(printed.COEFFICIENTS, terms) == pytest.approx(float(printed.TABLES[1].rows[species][0]), abs=0.006)


def test_the_papers_cations_keep_both_4s_electrons(results):
    table = printed.TABLES[1]
    ground, other = (results.find(f"liu_parr/{path}") for path in ("cations", "other_configurations/cations"))
    changed = np.array(ground.texts("configuration")) != np.array(other.texts("configuration"))
    assert list(other["Z"][changed]) == list(range(21, 30))
    np.testing.assert_array_equal(other["kinetic"][~changed], ground["kinetic"][~changed])
    # Clementi and Roetti lie above the basis limit, by 0.02 hartree at most in the rows without a mark.
    theirs = printed_column(table, other, -1)[changed]
    assert np.abs(other["kinetic"][changed] - theirs).max() < 0.03 < np.abs(ground["kinetic"][changed] - theirs).min()
    scandium = other.texts("species").index("Sc+")
    assert (other["kinetic"][scandium], other["lp97/kinetic"][scandium]) == pytest.approx((759.46, 761.31), abs=0.005)
    assert results.find(f"atoms/{other.texts('label')[scandium]}").text("configuration").endswith("3p6 4s2")


@pytest.mark.parametrize(
    ("species", "term", "above_ground"),
    [(name, "1S", 15) for name in ("As+", "Br+", "N-", "Al-", "As-")]
    + [(name, "2P", 15) for name in ("Se+", "C-", "Si-")]
    + [("Ge-", "2D", 9), ("Ga-", "1D", 6)],
)
def test_the_other_flagged_ions_are_excited_terms(results, species, term, above_ground):
    """A term of an open p shell lies above the ground term by a whole number of F²/25, and T = -E."""
    atom = results.find(f"atoms/{species}_hf")
    orbitals = atom.group("orbitals")
    (shell,) = np.flatnonzero((orbitals["l"] == 1) & (orbitals["occupation"] < 6))
    r, charge = orbitals["node"][1:], (orbitals["node_weight"] * orbitals["P"][shell] ** 2)[1:]
    slater = charge @ (np.minimum.outer(r, r) ** 2 / np.maximum.outer(r, r) ** 3) @ charge
    theirs = float(printed.TABLES[1 if "+" in species else 2].rows[species][-1])
    assert 25 * (atom.number("energy/kinetic") - theirs) / slater == pytest.approx(above_ground, abs=1), term


def test_fits_are_least_squares(results):
    anions = results.find("liu_parr/anions")
    z, integral = anions["Z"], anions["integrals"][:, 2]
    expected = np.polynomial.Polynomial.fit(z, integral, 9)
    np.testing.assert_allclose(anions["polynomials/z9/residuals"][:, 2], expected(z) - integral, atol=1e-9)
    np.testing.assert_allclose(anions["polynomials/z9/powers"][:, 2], expected.convert().coef, rtol=1e-6)
    best = np.linalg.lstsq(anions["z9_refit/terms"], anions["kinetic"], rcond=None)[0]
    np.testing.assert_allclose(anions["z9_refit/coefficients"], best, rtol=1e-7)


def test_enhancement_factors_give_back_their_kinetic_energies(results):
    atom, curves, atoms = (results.find(f) for f in ("atoms/Ar_hf", "liu_parr/enhancement/Ar", "liu_parr/atoms"))
    inner = slice(len(curves["r"]))
    weight, rho = atom["weight"][inner], atom["rho"][inner]
    argon = atoms.texts("species").index("Ar")
    for name, column in [("exact", ""), ("lp97", "lp97/"), ("lp97_lambda", "lp97/"), ("z9_lambda", "z9/")]:
        kinetic = weight @ (atom["tau_w"][inner] + rho ** (5 / 3) * curves[f"A_{name}"] / 2)
        assert kinetic == pytest.approx(atoms[f"{column}kinetic"][argon], rel=1e-8)
    np.testing.assert_allclose(curves["elf_exact"][:300], 1 / (1 + atom["alpha"][:300] ** 2), rtol=1e-8)


@pytest.mark.parametrize(("name", "gaps"), [("Na", 2), ("Al", 2), ("Ar", 2), ("Kr", 3)])
def test_the_peaks_meet_the_exact_ones_with_half_of_lambda(results, name, gaps):
    atom = results.find(f"liu_parr/enhancement/{name}")
    exact = peaks(atom, "exact")
    assert len(exact) == gaps
    np.testing.assert_allclose(peaks(atom, "lp97_half_lambda"), exact, rtol=0.15)
    assert all(peaks(atom, "lp97_lambda") > 1.3 * exact)


@pytest.fixture(scope="module")
def page(results):
    return report.page(results, [liu_parr.PAPER])


@pytest.fixture(scope="module")
def compared(results):
    return {table.printed.family: table for table in comparisons.tables(results, results.find("liu_parr"))}


def test_figures_and_report(results, page):
    text = pages.visible_text(page)
    for part in [
        "Table III",
        "Fe †",
        "Sc+ †",
        "2755.700",
        "107029.531",
        "759.462",
        "761.311",
        *(f"Fig. {n}." for n in range(1, 9)),
    ]:
        assert part in text
    pages.assert_is_typeset(page)
    pages.assert_titles_and_colours(liu_parr.PAPER.figures(results))


@pages.needs_browser
def test_the_report_fits_the_browser(page, tmp_path):
    pages.assert_fits_the_browser(page, tmp_path)


@TABLES
def test_a_column_redone_without_a_change_is_the_stored_one(compared, table):
    family = compared[table.family].family
    for name in (column.group for column in table.columns):
        source = compared["atoms"].family if name.startswith("neutral_") else family
        np.testing.assert_allclose(
            redone.terms(name, family.ours, source.ours), family.group[f"{name}/terms"], rtol=1e-9
        )


def test_a_reason_is_given_only_where_it_explains(compared):
    plain, exact = compared["cations"].columns[0].energies, compared["cations"].exact
    for species in ("C+", "N+", "F+", "Ne+"):
        assert plain[species].reason.text == comparisons.NOT_AVERAGED
    for species, term in [("As+", "$^1$S."), ("Se+", "$^2$P."), ("Br+", "$^1$S.")]:
        assert exact[species].reason.text == comparisons.EXCITED + term
    assert plain["Sc+"].reason.text == exact["Sc+"].reason.text == comparisons.CONFIGURATION
    assert (plain["Li+"].grade, plain["Na+"].grade) == (Grade.AGREES, Grade.CLOSE)
    assert compared["anions"].columns[0].energies["B-"].grade is Grade.UNEXPLAINED


def test_any_number_of_terms_and_any_degree(highz):
    # Six terms, or degree five, pass through six atoms.
    file = highz.study(SMALL + 'terms = 6\ndegrees = [5, 1]\ncoefficients = [2.871234]\nenhancement = ["F-"]\n')
    with h5py.File(file) as opened:
        atoms = opened["liu_parr/atoms"]
        np.testing.assert_allclose(atoms["lp97_refit/error"], 0, atol=1e-6)
        np.testing.assert_allclose(atoms["polynomials/z5/residuals"], 0, atol=1e-9)
        assert atoms["lp97/kinetic"][4] == pytest.approx(117.760874, rel=1e-6)  # Thomas–Fermi for neon
    assert plot.main([str(file), "-o", str(highz.folder / "figures")]) == 0
    names = {path.stem for path in (highz.folder / "figures").iterdir()}
    assert names == {"liu_parr_enhancement_F-", "liu_parr_fig7", "liu_parr_fig8"}
    assert report.main([str(file), "-o", str(highz.folder / "figures")]) == 0


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (SMALL, "degree 9 need 10"),
        (SMALL + "degrees = [2]\nterms = 7\n", "7 terms"),
        (SMALL + 'degrees = [2]\ncations = ["Na"]\n', "belongs among the atoms"),
        ('[liu_parr]\natoms = ["Ne", "neon"]\n', "listed twice"),
        ('[liu_parr]\nother_configurations = ["Sc+"]\n', "ground configuration"),
        ('[liu_parr]\nother_configurations = ["Ag [Kr] 4d9 5s2"]\n', "not among"),
        ('[liu_parr]\nother_configurations = ["Fe [Ar] 3d8", "iron [Ar] 3d7 4s"]\n', "listed twice"),
        ("[liu_parr]\nterms = 0\n", "terms"),
    ],
)
def test_bad_input(highz, text, cause):
    assert cause in highz.refuses("run", highz.write(text), "-o", "out.h5")
