"""Hybrids in --method and in --functional."""

import pytest


def test_hybrids_are_evaluated_on_an_atom(highz):
    names = ["hf", "pbe0", "pbe", "pbe-x", "sr_hf:omega=0.3", "lr_hf:omega=0.3"]
    atom = highz.json("atom", "N", *(f"--functional={name}" for name in names))
    hf, pbe0, pbe, pbe_x, short, long = (atom["functionals"][name] for name in names)
    assert hf == pytest.approx(atom["energy"]["exchange"], rel=1e-9)
    assert pbe0 == pytest.approx(pbe + (hf - pbe_x) / 4, rel=1e-9)
    assert hf < short < long < 0
    assert short + long == pytest.approx(hf, rel=1e-9)


def test_a_cluster_has_exact_exchange_but_other_models_have_none(highz):
    cluster = ["model", "jellium-cluster", "--electrons", 8, "--rs", 4]
    solved = highz.json(*cluster, "--method", "pbe0", "--functional", "pbe0")
    energy = solved["energy"]
    assert solved["functionals"]["pbe0"] == pytest.approx(energy["exchange"] + energy["correlation"], abs=1e-7)
    assert "range-separated" in highz.refuses(*cluster, "--functional", "hse06")
    assert "needs exact exchange" in highz.refuses("model", "airy-gas", "--functional", "b3lyp")


@pytest.mark.parametrize(
    ("method", "cause"),
    [("wb97x-v", "VV10"), ("sr_hf", "omega=0.3"), ("sr_hf:omega=-1", "omega"), ("lda,hf", "before the comma")],
)
def test_a_bad_hybrid_is_refused(highz, method, cause):
    assert cause in highz.refuses("atom", "He", "--method", method)


def test_the_list_gives_the_exact_exchange(highz):
    entry = highz.json("functionals", "cam-b3lyp")[0]
    assert (entry["family"], entry["self_consistent"]) == ("range-separated hybrid GGA", True)
    assert "0.19 at short range and 0.65 at long range, erfc with omega = 0.33" in entry["description"]
    assert "VV10" in highz("functionals", "wb97x-v").stdout
