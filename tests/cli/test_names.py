"""Common names of functionals, in --functional and in --method."""

import pytest


def test_every_spelling_gives_the_same_functional(highz):
    names = ["gga_x_b88+gga_c_lyp", "blyp", "b88,lyp", "b88+lyp"]
    energies = [highz.json("atom", "He", "--method", name)["energy"]["total"] for name in names]
    assert energies == pytest.approx([energies[0]] * 4, abs=1e-10)
    evaluated = highz.json("model", "gaussian", *(f"--functional={name}" for name in names))["functionals"]
    assert [evaluated[name] for name in names] == pytest.approx([evaluated[names[0]]] * 4, rel=1e-12)
    # HelFEM, as in tests/reference/other_methods.txt.
    assert highz.json("atom", "He", "--method", "pbe,pbe")["energy"]["total"] == pytest.approx(-2.892934867, abs=1e-7)


def test_a_method_gets_a_suggestion_only_if_it_would_work(highz):
    assert "did you mean 'blyp'" in highz.refuses("atom", "He", "--method", "blpy")
    assert "did you mean" not in highz.refuses("atom", "He", "--method", "pc7")


def test_the_list_has_kinds_and_references(highz):
    (entry,) = highz.json("functionals", "gga_k_lc94")
    assert (entry["kind"], entry["family"], entry["self_consistent"]) == ("kinetic", "GGA", False)
    assert "Phys. Rev. A 50, 5328 (1994)" in entry["references"][0]
