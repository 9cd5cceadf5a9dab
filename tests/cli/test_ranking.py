"""highz rank: its scores against the [pc07] study and exact results, its table, and its cache."""

import math
import shutil

import numpy as np
import pytest
from highz import Results

OWN = "pc07:a=0.41:b=100"
CLOSED_SHELLS = ["He", "Be", "Ne", "Mg", "Ar", "Ca", "Zn", "Kr", "Sr", "Pd", "Cd", "Xe", "Ba", "Yb", "Hg", "Rn"]
# At the nucleus for Z = 2022, from tests/reference/closed_shells.txt.
F_S, F_W, F_X = 0.2365938, 0.2093379, 0.7974537


@pytest.fixture(scope="module")
def tables(shared_highz):
    """The rows of each kind by their names."""
    listed = shared_highz.json("rank", "--functional", OWN, "--functional", "lda-x", "--functional", "gga_x_b88")
    assert list(listed) == ["kinetic", "exchange"]
    return {kind: {row["name"]: row for row in rows} for kind, rows in listed.items()}


@pytest.fixture
def own_cache(tables, shared_cache, tmp_path):
    """A full cache that a test may damage."""
    return shutil.copytree(shared_cache, tmp_path / "cache" / "highz")


def test_kinetic_scores_are_those_of_the_pc07_study(tables, highz):
    study = f'[pc07]\ncluster_method = "oep"\nheavy_z = 2022\nfunctionals = ["{OWN}"]'
    rows = tables["kinetic"]
    with Results(highz.study(study)) as results:
        energy = results.find("pc07/ranking/energy")
        names = energy.texts("functional")
        assert [name for name, row in rows.items() if row["rank"]] == names
        assert [name for name, row in rows.items() if not row["rank"]] == energy.text("divergent").split()
        for column in ("rank", "error", "atoms", "clusters", "liquid_drop"):
            assert [rows[name][column] for name in names] == pytest.approx(energy[column], rel=1e-12)
        for column, table in [("tau", "tau"), ("large_z", "heavy")]:
            group = results.find(f"pc07/ranking/{table}")
            assert [rows[name][column] for name in group.texts("functional")] == pytest.approx(
                group["error"], abs=1e-12
            )


def test_eq_19_is_that_of_the_paper(tables):
    errors = [tables["kinetic"][name]["error"] for name in ("tf", "ge2", "ge4", "pc07")]
    assert errors == pytest.approx([0.0733, 0.0163, 0.0212, 0.0193], abs=6e-4)


def test_the_limits_at_the_nucleus(tables):
    p = 3 * F_W / 5
    exact = {
        "tf": 1,
        "vw": F_W,
        "gga_k_ge2": 1 + 5 * p / 27,
        "pc07": 1 + F_W,
        "mgga_k_pc07": 1 + F_W,
        # Both fall to the Weizsaecker bound as q falls. libxc's csk4 is round-off alone below q = -1e4.
        "mgga_k_csk1": F_W,
        "mgga_k_csk4": F_W,
        "lda_x": 1,
        "gga_x_pbe": 1.804 - 0.804 / (1 + 0.21951 * p / 0.804),
        # Exact for a 1s shell, whose F_x is (4 pi/3) (1/2) / (6 pi)^(1/3) there.
        "mgga_x_br89": 2 * math.pi / 3 / (6 * math.pi) ** (1 / 3),
    }
    rows = tables["kinetic"] | tables["exchange"]
    assert {name: rows[name]["nucleus"] for name in exact} == pytest.approx(exact, abs=1e-5)
    assert [rows[name]["nucleus"] for name in ("ge2", "ge4")] == ["divergent"] * 2


def test_exchange_for_hydrogen(tables):
    lda = -81 / 256 * (6 / math.pi**2) ** (1 / 3)
    rows = tables["exchange"]
    assert rows["lda-x"]["systems"]["H_oep"] == pytest.approx(lda / (-5 / 16) - 1, abs=1e-8)
    assert rows["lda_x"]["hydrogen"] == pytest.approx(1 - lda / (-5 / 16), abs=1e-8)
    # These are made to be exact there.
    assert max(rows[name]["hydrogen"] for name in ("mgga_x_scan", "mgga_x_tpss", "mgga_x_br89")) < 1e-5


def test_exchange_scores_follow_from_the_single_systems(tables, highz):
    def error(system):
        return system["functionals"]["gga_x_b88"] / system["energy"]["exchange"] - 1

    asked = 'functionals = ["gga_x_b88", "lda_x"]\nmethod = "oep"'
    sodium = 'name = "jellium-cluster"\nrs = 3.93\nelectrons = [2, 8, 18, 20, 34, 40, 58, 92, 106]'
    study = f"[[atoms]]\nspecies = {['H', *CLOSED_SHELLS, '2022']}\n{asked}\n[[models]]\n{sodium}\n{asked}"
    shown = highz.json("show", highz.study(study))
    hydrogen, *atoms, heavy = sorted(shown["atoms"], key=lambda atom: atom["Z"])
    parts = [np.mean([abs(error(system)) for system in group]) for group in ([hydrogen], atoms, shown["models"])]
    row = tables["exchange"]["gga_x_b88"]
    assert [row["hydrogen"], row["atoms"], row["clusters"]] == pytest.approx(parts, rel=1e-7)
    assert row["error"] == pytest.approx(np.dot([0.25, 0.5, 0.25], parts), rel=1e-7)
    beyond_lda = np.array([heavy["functionals"]["gga_x_b88"], heavy["energy"]["exchange"]])
    beyond_lda -= heavy["functionals"]["lda_x"]
    assert row["large_z"] == pytest.approx(beyond_lda[0] / beyond_lda[1] - 1, abs=1e-6)
    assert tables["exchange"]["lda_x"]["large_z"] == pytest.approx(-1, abs=1e-6)


def test_the_error_of_the_potential_follows_from_the_stored_arrays(tables, highz):
    def spread(system, values):
        """min_c ∫ρ|v − c|, whose c is the median."""
        charge, order = system["weight"] * system["rho"], np.argsort(values)
        median = values[order][np.searchsorted(np.cumsum(charge[order]), charge.sum() / 2)]
        return charge @ np.abs(values - median)

    asked = 'functionals = ["gga_x_b88", "ge2"]\nmethod = "oep"'
    sodium = 'name = "jellium-cluster"\nrs = 3.93\nelectrons = [2, 8, 18, 20, 34, 40, 58, 92, 106]'
    with Results(
        highz.study(f"[[atoms]]\nspecies = {CLOSED_SHELLS}\n{asked}\n[[models]]\n{sodium}\n{asked}")
    ) as results:
        groups = [results.find(group) for group in ("atoms", "models")]
        groups = [group.groups() for group in groups]
        for kind, name, exact, sign in [("kinetic", "ge2", "v_ks", -1), ("exchange", "gga_x_b88", "v_xc", 1)]:
            means = [
                np.mean([spread(s, s[f"potential/{name}"] - sign * s[exact]) / spread(s, s[exact]) for s in systems])
                for systems in groups
            ]
            assert tables[kind][name]["potential"] == pytest.approx(np.mean(means), rel=1e-3)


def test_a_constant_potential_has_the_error_one_and_a_functional_of_tau_has_none(tables, highz):
    rows = highz.json("rank", "--functional", "nothing=kinetic(0)")["kinetic"]
    assert next(row for row in rows if row["given"])["potential"] == pytest.approx(1, abs=1e-3)
    assert tables["kinetic"]["pc07"]["potential"] == pytest.approx(tables["kinetic"]["mgga_k_pc07"]["potential"], 1e-3)
    scan = tables["exchange"]["mgga_x_scan"]
    assert scan["potential"] == "undefined"
    assert "depends on the orbitals through tau" in scan["reasons"]["potential"]


@pytest.mark.parametrize("formula", ["kinetic(max(5*p/3, 1 + 5*p/27 + 20*q/9))", "exchange(1 + min(p, 1)/4)"])
def test_a_potential_with_delta_functions_gets_no_score_from_the_rest_of_it(tables, highz, formula):
    listed = highz.json("rank", "--functional", formula)
    (row,) = [row for row in listed["kinetic"] + listed["exchange"] if row["given"]]
    assert row["rank"] is not None
    assert row["potential"] == "undefined"
    assert "delta functions" in row["reasons"]["potential"]


def test_correlation_is_ranked_against_rpa_plus_with_a_caveat(highz):
    assert "reference only at large Z" in highz("rank", "--functional", "pbe-c").stdout
    rows = {row["name"]: row for row in highz.json("rank", "--functional", "pbe-c")["correlation"]}
    radon = highz.json("atom", "Rn", "--rpa", "--functional", "pbe-c")
    expected = radon["functionals"]["pbe-c"] / radon["rpa"]["correlation_plus"] - 1
    assert next(iter(rows["pbe-c"]["systems"].values())) == pytest.approx(expected, abs=1e-7)
    assert rows["lda_c_pw"]["large_z"] == pytest.approx(-1)
    assert rows["mgga_c_scan"]["hydrogen"] == pytest.approx(0, abs=1e-6)


def test_every_functional_of_the_catalogue_has_a_row(tables, highz):
    for entry in highz.json("functionals"):
        semilocal = "_" in entry["name"] and not entry["name"].startswith("hyb_") and not entry["name"].endswith("_hf")
        if entry["kind"] in tables and semilocal:
            assert entry["name"] in tables[entry["kind"]]


@pytest.mark.parametrize("kind", ["kinetic", "exchange"])
def test_only_a_functional_with_an_error_has_a_rank(tables, kind):
    rows = list(tables[kind].values())
    ranked = [row for row in rows if row["rank"] is not None]
    assert rows[: len(ranked)] == ranked
    assert np.all(np.diff([row["error"] for row in ranked]) > -1e-7)
    for row in rows[len(ranked) :]:
        assert row["error"] in ("divergent", "undefined")
    for row in rows:
        words = {key for key, value in row.items() if value in ("divergent", "undefined")}
        assert words == set(row.get("reasons", ()))


def test_two_names_of_one_functional_share_a_rank(tables):
    assert tables["exchange"]["lda-x"]["rank"] == tables["exchange"]["lda_x"]["rank"]
    assert [name for name, row in tables["exchange"].items() if row["given"]] == ["gga_x_b88", "lda-x"]


def test_the_exact_kinetic_factor_has_no_error(tables, highz):
    best = highz.json("rank", "--functional", "orbital=kinetic(5*p/3 + alpha)")["kinetic"][0]
    assert (best["name"], best["rank"]) == ("orbital", 1)
    assert [best[column] for column in ("error", "tau", "large_z")] == pytest.approx([0, 0, 0], abs=1e-7)
    assert best["nucleus"] == pytest.approx(F_S, abs=1e-6)


def test_a_formula_without_a_value_has_no_rank(tables, highz):
    formulas = ["root=kinetic(sqrt(1 - p))", "steep=exchange(1 + p^2)", "slow=kinetic(1 + log(1 + q^2)/100)"]
    listed = highz.json("rank", *(f"--functional={formula}" for formula in formulas))
    rows = {row["name"]: row for row in listed["kinetic"] + listed["exchange"]}
    assert [(rows[name]["rank"], rows[name]["error"]) for name in ("root", "steep")] == [
        (None, "undefined"),
        (None, "divergent"),
    ]
    assert "on H_hf" in rows["root"]["reasons"]["error"]
    assert "s = 1.0" in rows["root"]["reasons"]["error"]
    # A logarithm grows without bound at the nucleus, but has an energy.
    assert rows["slow"]["rank"] is not None
    assert rows["slow"]["nucleus"] == "divergent"


def test_two_functionals_cannot_have_one_name(tables, highz):
    assert "the name 'a'" in highz.refuses("rank", "--functional=a=kinetic(1)", "--functional=a=kinetic(1 + p)")


def test_the_table_marks_the_given_functional_and_says_its_place(tables, highz):
    done = highz("rank", "--functional", OWN, "--functional", "LP97")
    assert done.stderr == ""
    own, divergent = (line.split() for line in done.stdout.splitlines() if line.startswith(">"))
    row = tables["kinetic"][OWN]
    assert own[1:4] == [str(row["rank"]), OWN, f"{100 * row['error']:.3f}"]
    assert divergent[1:4] == ["-", "lp97", "divergent"]
    assert f"{OWN} has rank {row['rank']} of " in done.stdout
    assert "lp97 has no rank: on jellium-surface_rs2, the energy diverges." in done.stdout
    assert "Exchange" not in done.stdout


def test_without_a_functional_all_are_listed(tables, highz):
    out = highz("rank", ranks=2).stdout
    assert out.count(" gga_k_ludena ") == out.count(" mgga_x_ms0 ") == 1
    assert f"exactly {F_S:.4f}" in out
    assert f"exactly {F_X:.4f}" in out


@pytest.mark.parametrize(("name", "said"), [("pbe", "pbe-x"), ("b3lyp", "ranked apart"), ("pc08", "'pc07'")])
def test_other_functionals_are_refused_before_any_work(highz, name, said):
    assert said in highz.refuses("rank", "--functional", name, env={"HIGHZ_CACHE": "cache"})


@pytest.mark.parametrize("variable", ["XDG_CACHE_HOME", "HOME"])
def test_the_cache_follows_the_xdg_rules(highz, own_cache, variable):
    places = {"HIGHZ_CACHE": "", "HOME": str(highz.folder), "XDG_CACHE_HOME": str(own_cache.parent)}
    if variable == "HOME":
        own_cache.parent.rename(highz.folder / ".cache")
        places["XDG_CACHE_HOME"] = "relative"
    assert highz("rank", env=places).stderr == ""


@pytest.mark.parametrize("damage", ["a changed byte", "another file"])
def test_a_damaged_cache_is_said_and_computed_again(highz, own_cache, damage):
    (file,) = own_cache.glob("rank-kinetic-*")
    whole = file.read_bytes()
    if damage == "a changed byte":
        file.write_bytes(whole[:5000] + bytes([whole[5000] ^ 1]) + whole[5001:])
    else:
        shutil.copy(next(own_cache.glob("rank-exchange-*")), file)
    done = highz("rank", env={"HIGHZ_CACHE": str(own_cache)})
    assert f"warning: '{file}' is damaged" in done.stderr
    assert done.stdout == highz("rank").stdout
    assert highz("rank", env={"HIGHZ_CACHE": str(own_cache)}).stderr == ""


def test_a_cache_that_cannot_be_written_is_said(tables, highz):
    folder = highz.write("a file in the place of a folder", "taken") / "cache"
    done = highz("rank", "--functional", "tf", env={"HIGHZ_CACHE": str(folder)})
    assert "warning: cannot write" in done.stderr
    assert "HIGHZ_CACHE" in done.stderr
    assert done.stdout == highz("rank", "--functional", "tf").stdout
