"""config/pc07.toml against the paper of Perdew and Constantin, and its figures and report."""

import shutil
from dataclasses import replace

import h5py
import numpy as np
import pages
import pytest
from highz import Results, words
from highz.content import Grade, Table
from highz.pc07 import PAPER
from highz.pc07.systems import places
from highz.pc07.tables import TABLE_I
from highz.report import page

LDA = "other_clusters/lda_x+lda_c_pw"
SMALL = """
[pc07]
species = ["H", "He", "N"]
cluster_electrons = [8]
surface_rs = [4]
heavy_z = 18
"""


@pytest.fixture(scope="module")
def paper(shared_highz, root):
    """Without the ranking, which the small study has."""
    text = (root / "config" / "pc07.toml").read_text()
    text = text.replace("ranking = true", "ranking = false").replace("heavy_z = 2022", "")
    with Results(shared_highz.study(text, "paper", ranks=2, timeout=300)) as results:
        yield results


@pytest.fixture(scope="module")
def small(shared_highz):
    with Results(shared_highz.study(SMALL, "small")) as results:
        yield results


def printed(row):
    return [float(text) for text in TABLE_I[row]]


def test_table_i(paper):
    study = paper.find("pc07")
    assert [study.number(key) for key in ("atoms", "clusters", "surfaces", "systems_of_paper")] == [50, 9, 3, 1]
    # The paper's atoms and surfaces are not quite ours; docs/results/pc07.md has the differences.
    assert study["table_1/atoms"] == pytest.approx(printed("atoms"), abs=1e-3)
    assert study["table_1/liquid_drop"] == pytest.approx(printed("liquid_drop"), abs=3e-4)
    assert study.text("cluster_method") == "oep"
    for table in ("table_1", "other_clusters/oep/table_1"):
        assert study[f"{table}/clusters"] == pytest.approx(printed("clusters"), abs=1.5e-4)
    # In LDA, from an independent program.
    assert study[f"{LDA}/table_1/clusters"] == pytest.approx([0.0503, 0.0134, 0.0146, 0.0373], abs=1e-4)
    rows = np.array([study[f"table_1/{row}"] for row in ("atoms", "clusters", "liquid_drop")])
    assert study["table_1/error"] == pytest.approx(np.array([0.5, 0.25, 0.25]) @ rows, rel=1e-12)


def test_the_fit_finds_the_printed_a_and_falls_slowly_with_b(paper):
    fit = paper.find("pc07/fit")
    assert fit.number("fixed_b/a") == pytest.approx(0.5389, abs=1e-3)
    assert fit.number("printed/error") == pytest.approx(0.0193, abs=1e-4)
    assert (np.diff(fit["valley/error"]) < 0).all()
    assert fit.number("free/error") <= fit["valley/error"].min() + 1e-9


def test_the_fit_is_the_error_of_the_functional_with_its_parameters(small, highz):
    fit = small.find("pc07/fit/free")
    name = f"pc07:a={fit.number('a')}:b={fit.number('b')}"
    study = SMALL.replace("heavy_z = 18", f'ranking = false\nfunctionals = ["{name}"]')
    with Results(highz.study(study)) as results:
        ranking = results.find("pc07/ranking/energy")
        assert ranking["error"][ranking.texts("functional").index(name)] == pytest.approx(fit.number("error"), abs=2e-6)


def test_ll_tpss(paper):
    assert paper.find("pc07/ll_tpss").number("compared") == 49
    assert paper.find("pc07/ll_tpss").number("ll-tpss/total") == pytest.approx(0.00133, abs=1e-5)
    zinc, xenon = (paper.find(f"pc07_systems/{symbol}_hf/xc") for symbol in ("Zn", "Xe"))
    totals = [zinc.number(f"{name}/total") for name in ("tpss", "ll-tpss", "pbe")]
    assert totals == pytest.approx([-71.208, -71.073, -70.934], abs=5e-4)
    # The paper's xenon is not quite the Hartree–Fock one; docs/results/pc07.md has the differences.
    exchange = [xenon.number(f"{name}/exchange") for name in ("tpss", "ll-tpss")]
    assert exchange == pytest.approx([-178.449, -178.240], rel=1e-4)


def test_pc07_beats_ge4_with_exact_exchange_clusters_only(paper):
    def order(group):
        return paper.find(f"{group}/ranking/energy").texts("functional")

    assert order("pc07") == ["ge2", "pc07", "ge4", "tf"]  # as in the last row of Table I
    assert order(f"pc07/{LDA}") == ["ge2", "ge4", "pc07", "tf"]


def test_exact_exchange_leads_by_default_with_lda_beside_it(small):
    assert small.find("pc07").text("cluster_method") == "oep"
    assert small.find(f"pc07/{LDA}").text("cluster_method") == "lda_x+lda_c_pw"


def test_the_numbers_in_the_papers_text(paper):
    table = paper.find("pc07/quoted")
    ours, unscaled = (dict(zip(table.texts("quantity"), table[c], strict=True)) for c in ("value", "value_unscaled"))
    texts = {
        "nucleus_s": "0.376",
        "nucleus_F": "1.24",
        "hooke_q_at_0": "19.29",
        "hooke_q_zero_r": "0.68",
        "hooke_p_peak": "1.829",
        "hooke_q_at_1": "-0.495",
        "na2_p_at_1": "0.015",
        "na2_q_at_0.1": "-0.29",
        "zinc_3d_radius": "0.65",
        "zinc_4s_radius": "2.26",
        "xenon_oep_tpss_x": "-178.449",
    }
    assert {name: f"{ours[name]:.{len(text.split('.')[1])}f}" for name, text in texts.items()} == texts
    # At the centre of the Gaussian, ∇²ρ = -6ρ and ρ = π^(-3/2).
    q = -1.5 / (3 * np.sqrt(np.pi)) ** (2 / 3)
    assert (unscaled["gaussian_q_at_0"], ours["gaussian_q_at_0"]) == pytest.approx((q, q / 2 ** (2 / 3)), rel=1e-6)
    # The peak of p in Eq. 22 is not at the printed 0.233.
    r = np.linspace(0.1, 0.4, 30001)
    rho = (1 + 10.5 * r**2) * np.exp(-(r**2))
    assert ours["hooke_p_peak_r"] == pytest.approx(r[np.argmax(np.gradient(rho) ** 2 / rho ** (8 / 3))], abs=2e-5)


def test_no_filling_of_the_open_shells_gives_the_papers_means(paper):
    assert {atom.text("term")[1] for atom in paper.groups("pc07_systems") if "xc" in atom} == {"S"}
    table = paper.find("pc07/nonspherical")
    assert table["spherical"][:4] == pytest.approx(paper.find("pc07")["table_1/atoms"], rel=1e-12)
    assert table["spherical"][6] == pytest.approx(paper.find("pc07/ll_tpss").number("ll-tpss/total"), rel=1e-12)
    assert (table["highest"] > table["lowest"]).all()
    means = np.array([*printed("atoms"), 0.00132, 0.0098, 0.00133])
    reached = (table["lowest"] <= means) & (means <= table["highest"])
    assert list(np.array(table.texts("quantity"))[reached]) == ["ge4", "pc07", "ll-tpss-total"]


def test_identical_functionals_share_a_rank(small):
    ranks = {}
    for table in ("energy", "tau", "heavy"):
        group = small.find(f"pc07/ranking/{table}")
        order = list(group["rank"])
        assert order == [order.index(rank) + 1 for rank in order]
        rank = ranks[table] = dict(zip(group.texts("functional"), order, strict=True))
        assert (rank["pc07"], rank["tf"], rank["vw"]) == (rank["mgga_k_pc07"], rank["lda_k_tf"], rank["gga_k_vw"])
        assert rank["gga_k_tw3"] != rank["gga_k_tw4"]
    # These differ by a term in the Laplacian, which integrates to zero.
    assert ranks["energy"]["ge2"] == ranks["energy"]["gga_k_ge2"]
    assert ranks["tau"]["ge2"] != ranks["tau"]["gga_k_ge2"]


def test_all_sixteen_figures_have_curves(paper):
    plots = {plot.name: plot.figure for plot in PAPER.figures(paper)}
    for number in range(1, 17):
        curves = [line.get_ydata() for line in plots[f"pc07_fig{number}"].axes[0].lines if len(line.get_ydata()) > 5]
        assert len(curves) >= (1 if number == 1 else 3), number
        assert all(np.isfinite(curve).all() for curve in curves), number


def test_the_report_marks_what_agrees(paper):
    grades = {name: each.grade for name, each in pages.comparisons(PAPER, paper)}
    for name in ("He", "One-electron Gaussian", "Pseudo-Hooke atom", "Na2, exact exchange (OEP)"):
        assert grades[f"{name}: PC07"] is Grade.AGREES
    assert grades["Ne: GE4"] is Grade.CLOSE
    assert grades["H: Ec, LL-TPSS"] is Grade.EXPLAINED
    assert grades["Correlation"] is grades["Xe: Ex, LL-TPSS"] is Grade.UNEXPLAINED
    assert grades["At a nucleus: Fs of PC07"] is grades["Pseudo-Hooke: peak of p"] is Grade.AGREES
    assert (grades["Gaussian: q at r = 0"], grades["Xe: Ex, TPSS"]) == (Grade.AGREES, Grade.EXPLAINED)


def test_exact_exchange_clusters_lead_table_i(paper):
    lead, lda = [block for block in PAPER.report(paper) if isinstance(block, Table)][:2]
    assert "exact exchange" in lead.caption and lead.counted and "LDA" in lda.caption and not lda.counted
    assert {cell.grade for cell in lead.rows[1][1:]} <= {Grade.AGREES, Grade.CLOSE}
    assert {cell.grade for cell in lda.rows[1][1:]} == {Grade.EXPLAINED}


@pytest.fixture(scope="module")
def report(paper):
    return page(paper, [PAPER])


def test_the_verdict_sets_the_claims_beside_our_numbers(paper, report):
    text = pages.visible_text(report)
    assert (
        "exact exchange (OEP) for the clusters this holds" in text and "LDA for the clusters this is reversed" in text
    )
    assert "−21 % for the quantum well" in text and "+26 % for scaled hydrogen" in text
    assert (
        "cannot give 4 of the paper’s 7 means" in text and "Not covered by these files: Table II, on molecules." in text
    )
    pages.assert_is_typeset(report)
    pages.assert_titles_and_colours(PAPER.figures(paper))


@pages.needs_browser
def test_the_reports_fit_the_browser(report, small, tmp_path):
    pages.assert_fits_the_browser(report, tmp_path)
    pages.assert_fits_the_browser(page(small, [replace(PAPER, figures=lambda _: [])]), tmp_path)


def test_a_ranking_of_release_0_1_gets_the_same_shared_ranks(small, tmp_path):
    old = shutil.copy(small.paths[0], tmp_path)
    with h5py.File(old, "r+") as file:
        del file["pc07/ranking/energy/rank"]
    with Results(old) as results:
        assert places(results.find("pc07/ranking/energy")) == places(small.find("pc07/ranking/energy"))


def test_the_winner_of_the_ranking_is_labelled(small):
    winner = small.find("pc07/ranking/energy").texts("functional")[0]
    (axes,) = next(plot for plot in PAPER.figures(small) if plot.name == "pc07_ranking").figure.axes
    assert f"{words.functional(winner)}: best energy" in [text.get_text() for text in axes.texts]


def test_the_ranking_has_every_functional_in_order(small):
    ranking = small.find("pc07/ranking")
    listed = []
    for table in ranking.groups():
        errors = dict(zip(table.texts("functional"), table["error"], strict=True))
        listed.append({*errors, *table.text("divergent").split()})
        assert (np.diff(np.abs(table["error"])) >= -1e-7).all()
        assert errors["pc07"] == pytest.approx(errors["mgga_k_pc07"], rel=1e-5)
    assert len(listed) == 3 and listed[0] == listed[1] == listed[2]
    assert {"tf", "vw", "ge2", "ge4", "lp97", "gga_k_lc94", "gga_k_apbe"} < listed[0]
    assert "lp97" in ranking.text("energy/divergent").split()
    # Von Weizsäcker's τ is exact for one orbital.
    assert small.find("pc07_systems/He_hf").number("tau_error/vw") < 1e-9


def test_other_systems_are_not_judged_by_table_i(small):
    table_1 = next(block for block in PAPER.report(small) if isinstance(block, Table))
    assert not table_1.comparisons
    assert "gga_k_lc94" in page(small, [PAPER])


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ('species = ["He", "helium"]', "twice"),
        ('species = ["Qq"]', "Qq"),
        ("surface_rs = [0]", "0.1 <= rs <= 20"),
        ("cluster_electrons = [0.5]", "1 <= electrons"),
        ('other_cluster_methods = ["exx"]', "unknown method"),
        ('nonspherical = ["Ne"]', "one open shell"),
        ('nonspherical = ["C"]', "not among the species"),
        ('nonspherical = ["Cu+ [Ar] 3d9 4s2"]', "has 29 electrons"),
        ('functionals = ["pbe"]', "not a kinetic functional"),
    ],
)
def test_bad_settings_are_refused(highz, line, cause):
    assert cause in highz.refuses("run", highz.write(f"[pc07]\n{line}\n"))
