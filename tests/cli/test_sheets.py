"""The sheets of single systems, against the closed forms of hydrogen and the harmonic oscillator."""

import h5py
import numpy as np
import pages
import pytest
from highz import Results, plot, report, sheets
from highz.papers import PAPERS
from pytest import approx

HYDROGEN = """HYDROGEN 1S(1), 2S
E = -0.5
T = 0.5 V = -1.0 V/T = -2.0
ORBITAL ENERGIES AND EXPANSION COEFFICIENTS
S 1S
BASIS/ORB.ENERGY -0.5
CUSP 1.0
1S 1.0 1.0
"""

STUDY = """
[[atoms]]
species = ["Fe"]
functionals = ["pc07", "gga_k_lc94", "pbe-x", "pbe", "gga_c_lyp"]
[[atoms]]
species = ["Fe2+"]
method = "hf"
[[models]]
name = "gaussian"
[[models]]
name = "hydrogenic-ion"
[[models]]
name = "jellium-cluster"
electrons = 20
rs = 4
[[models]]
name = "airy-gas"
[[evaluate]]
files = ["h"]
functionals = ["tf", "lda-x"]
"""


@pytest.fixture(scope="module")
def path(shared_highz):
    shared_highz.write(HYDROGEN, "h")
    return shared_highz.study(STUDY)


@pytest.fixture(scope="module")
def plots(path):
    with Results(path) as results:
        return {each.name.removeprefix("sheet_"): each for each in sheets.PAPER.figures(results)}


def panel(sheet, title):
    (axes,) = [axes for axes in sheet.figure.axes if axes.get_title().startswith(title)]
    return axes


def curves(sheet, title):
    return {line.get_label().strip(): line.get_data() for line in panel(sheet, title).lines}


def test_a_file_with_only_iron_gets_its_sheet(highz, capsys):
    highz("atom", "Fe", "--method", "lda", "-o", "fe.h5")
    assert plot.main([str(highz.folder / "fe.h5"), "-o", str(highz.folder / "out")]) == 0
    assert [each.name for each in (highz.folder / "out").iterdir()] == ["sheet_Fe_lda.png"]
    assert capsys.readouterr().err == ""


def test_every_spherical_system_has_the_four_kinds_of_panel(plots):
    assert set(plots) == {"Fe_oep", "Fe2+_hf", "gaussian", "hydrogenic-ion", "jellium-cluster_electrons20_rs4", "H"}
    for name, sheet in plots.items():
        titles = " ".join(axes.get_title() for axes in sheet.figure.axes).lower()
        assert all(word in titles for word in ("radial density", "orbitals", "potential", "kinetic enhancement")), name
        assert all(np.isfinite(line.get_ydata()).all() for axes in sheet.figure.axes for line in axes.lines), name
    pages.assert_titles_and_colours(plots.values())


def test_the_functionals_stand_beside_the_exact_curve_of_their_kind(plots):
    iron = plots["Fe_oep"]
    assert set(curves(iron, "Kinetic")) == {"Exact", "von Weizsäcker", "PC07", "LC94"}
    assert set(curves(iron, "Exchange and")) == {"Exact exchange", "PBE exchange", "PBE"}
    assert set(curves(iron, "Correlation")) == {"LYP correlation"}
    assert set(curves(iron, "Pauli")) == {"Exact", "PC07", "LC94"}
    assert set(curves(iron, "Functional")) == {"Exact exchange (OEP)", "PBE exchange", "PBE", "LYP correlation"}


def test_orbitals_have_their_names(plots):
    def names(system):
        return sorted(text.get_text() for text in panel(plots[system], "Orbitals").texts)

    assert names("Fe_oep") == ["1s", "2p", "2s", "3d", "3p", "3s", "4s"]
    assert names("jellium-cluster_electrons20_rs4") == ["1d", "1p", "1s", "2s"]


def test_the_curves_of_hydrogen(plots):
    r, radial = curves(plots["H"], "Radial")["total"]
    assert radial == approx(4 * r**2 * np.exp(-2 * r), rel=1e-9)
    screening = 1 - (1 + r) * np.exp(-2 * r)
    assert curves(plots["H"], "Potentials")["Hartree"][1] == approx(screening, abs=2e-3)
    ((_, slater),) = curves(plots["H"], "Exchange-correlation potential").values()
    assert slater == approx(-screening, abs=1e-7)
    # All spins are up, so the uniform gas of the total density is off by the factors of spin scaling.
    assert curves(plots["H"], "Kinetic")["TF"][1] == approx(2 ** (2 / 3))
    assert curves(plots["H"], "Exchange enhancement")["LDA exchange"][1] == approx(2 ** (1 / 3))
    k_f = np.cbrt(6 * np.pi * np.exp(-2 * r))
    assert curves(plots["H"], "Pauli")["TF"][1] == approx(r * k_f**2 / 2 - (1 - r / 2), abs=1e-7)
    assert curves(plots["H"], "Functional")["LDA exchange"][1] == approx(-r * k_f / np.pi)


def test_what_the_models_do_not_store_is_derived(plots, path):
    ((r, potential),) = curves(plots["gaussian"], "The potential").values()
    assert potential == approx(r**2 / 2 - 3 / 2, abs=1e-9)
    with Results(path) as results:
        ion = results.find("models/hydrogenic-ion")
        radial = np.array([2, 2, 6]) @ [orbital.values**2 for orbital in sheets.curves.orbitals(ion)]
        assert radial == approx(4 * np.pi * ion["r"] ** 2 * ion["rho"], rel=1e-9)


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["fe"], ["Fe_oep"]),
        (["26", "Fe_OEP"], ["Fe_oep"]),
        (["Fe2+", " jellium-cluster"], ["Fe2+_hf", "jellium-cluster_electrons20_rs4"]),
    ],
)
def test_systems_are_named_as_elsewhere(path, names, expected):
    with Results(path) as results:
        assert list(sheets.selection.chosen(results, names)) == expected


def test_one_label_in_two_files_gives_two_sheets(path):
    with Results(path, path) as results:
        assert list(sheets.selection.chosen(results, ["Fe"])) == ["Fe_oep", "Fe_oep_2"]


@pytest.mark.parametrize("command", [plot, report])
@pytest.mark.parametrize(("name", "cause"), [("gausian", "for example, gaussian"), ("airy-gas", "not spherical")])
def test_a_wrong_name_is_refused_before_anything_is_written(path, tmp_path, capsys, monkeypatch, command, name, cause):
    monkeypatch.setattr(command, "PAPERS", [sheets.PAPER])
    assert command.main([str(path), "-o", str(tmp_path / "out"), "--system", "Fe", "--system", name]) == 2
    assert cause in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_a_large_study_gets_only_the_sheets_that_are_named(highz, capsys):
    file = highz.study(f'[[atoms]]\nspecies = {[f"Fe{charge}+" for charge in range(13, 26)]}\nmethod = "bare"\n')
    arguments = [str(file), "-o", str(highz.folder / "out")]
    assert plot.main(arguments) == 0
    assert "13 systems can have a sheet; name them, as in --system Fe13+_bare" in capsys.readouterr().err
    assert plot.main([*arguments, "--system", "Fe25+", "--format", "svg"]) == 0
    assert [each.name for each in (highz.folder / "out").iterdir()] == ["sheet_Fe25+_bare.svg"]


def test_the_kind_of_an_unknown_name_follows_from_its_energy(path, tmp_path):
    copy = tmp_path / "renamed.h5"
    copy.write_bytes(path.read_bytes())
    with h5py.File(copy, "r+") as file:
        for old, new in [("pc07", "$one$"), ("pbe-x", "two"), ("gga_c_lyp", "three")]:
            for group in ("functionals", "energy_density"):
                file[f"atoms/Fe_oep/{group}"].move(old, new)
    with Results(copy) as results:
        kinds = sheets.curves.functionals(results.find("atoms/Fe_oep"))
    assert "$one$" in kinds["kinetic"] and "two" in kinds["exchange"] and kinds["correlation"] == ["three"]


@pages.needs_browser
def test_the_report_of_one_system_names_what_it_lacks_and_fits_the_browser(highz):
    highz("atom", "Fe", "--method", "lda", "--functional", "gga_x_b88+gga_c_lyp", "-o", "fe.h5")
    with Results(highz.folder / "fe.h5") as results:
        page = report.page(results, PAPERS)
    text = pages.visible_text(page)
    assert text.count("Not covered by these files") == 4 and "B88 exchange + LYP correlation" in text
    # The LDA energy of iron from dftatom is −1261.0930558.
    assert "−1261.09305" in text
    pages.assert_is_typeset(page)
    pages.assert_fits_the_browser(page, highz.folder)


def test_the_file_kept_from_release_0_1_gives_a_report_with_sheets(root):
    folder = root / "tests/cli/formats"
    with Results(folder / "format-1.0.h5") as results:
        page = report.page(results, [sheets.PAPER])
    assert "<img" in page and "mix builds" not in page
    with Results(folder / "format-1.0.h5", folder / "format-1.1.h5") as results:
        assert "highz 0.1.0 (commit" in report.page(results, []).partition("mix builds")[2]
