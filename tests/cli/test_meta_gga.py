"""Meta-GGAs from the command line, and the report on LL-TPSS."""

import pytest
from highz import ll_tpss
from highz.reader import Results

STUDY = """
[[atoms]]
species = "He"
method = "tpss"
functionals = ["ll-tpss"]
[[atoms]]
species = "He"
method = "tpss"
smooth_potential = 4
[[atoms]]
species = "He"
method = "ll-tpss"
[[atoms]]
species = "He"
method = "ll-tpss"
smooth_potential = 2
"""


def test_ll_tpss_warns_and_is_reported_beside_tpss(highz):
    (highz.folder / "study.toml").write_text(STUDY)
    assert "has no minimum" in highz("run", "study.toml", "-o", "ll.h5").stderr
    with Results(highz.folder / "ll.h5") as results:
        assert "v_xc" in results.find("atoms/He_ll-tpss")
        assert "v_xc" not in results.find("atoms/He_tpss")
        assert [plot.name for plot in ll_tpss.figures(results)] == ["ll_tpss_He"]
        (row,) = list(ll_tpss.report(results))[1].rows
    # HelFEM. One orbital has a local potential, so both energies of TPSS are the same.
    assert row[:3] == ["He", "-2.90966", "-2.90966"]


def test_a_jellium_cluster_is_solved_with_the_meta_gga_itself(highz):
    cluster = ("model", "jellium-cluster", "--electrons", "8", "--rs", "4")
    result = highz.json(*cluster, "--method", "r2scan", "--functional", "r2scan")
    energy = result["energy"]
    assert energy["exchange"] + energy["correlation"] == pytest.approx(result["functionals"]["r2scan"], abs=1e-7)


def test_aufbau_filling_finds_the_ground_state_of_potassium(highz):
    assert highz.json("atom", "K", "--method", "tpss", "--filling", "aufbau")["configuration"].endswith("3p6 4s1")


def test_smooth_potentials_are_for_meta_ggas(highz):
    assert "only to a meta-GGA" in highz.refuses("atom", "He", "--method", "hf", "--smooth-potential", "4")
