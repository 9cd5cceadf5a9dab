"""--rpa: its values, its blocks as tasks, and what it refuses."""

import math
import re
import signal

import numpy as np
import pytest
from highz import Results
from processes import everything, parts, wait_for

CLUSTER = ("model", "jellium-cluster", "--rs", "4", "--electrons")


def test_neon_has_the_reference_values(highz, root):
    lines = (root / "tests/reference/rpa.txt").read_text().splitlines()
    names, *rows = (line.split() for line in lines if not line.startswith("#"))
    expected = next(dict(zip(names, map(float, row), strict=True)) for row in rows if row[0] == "10")
    atom = highz.json("atom", "Ne", "--rpa-l-max", "10", "--functional", "lda_c_pw - lda_c_pw_rpa")
    rpa = atom["rpa"]
    assert rpa["truncated"] == pytest.approx(expected["sum_to_10"], rel=1e-6)
    assert rpa["correlation"] == pytest.approx(expected["correlation"], rel=3e-6)
    assert rpa["polarizability"] == pytest.approx(expected["polarizability"], rel=1e-6)
    assert 0 < rpa["error"] < 1e-5 * -rpa["correlation"]
    assert [rpa["correlation_plus"] - rpa["correlation"]] == pytest.approx(list(atom["functionals"].values()))


def test_a_cluster_obeys_the_sum_rule_and_spills_out(highz):
    study = '[[models]]\nname = "jellium-cluster"\nelectrons = 8\nrs = 4\nrpa = true\nprofiles = true\n'
    with Results(highz.study(study)) as results:
        (cluster,) = results.groups("models")
        omega, alpha = cluster["rpa/omega"], cluster["rpa/alpha"]
        assert omega[0] == 0
        assert np.all(np.diff(alpha) < 0)
        assert omega[-1] ** 2 * alpha[-1] == pytest.approx(8, rel=1e-4)
        # A classical sphere has R³, and the electrons reach a bohr or so beyond it.
        assert 8**3 < alpha[0] < 9.5**3
        energy = cluster.number("rpa/correlation")
    assert highz.json(*CLUSTER, "8", "--rpa")["rpa"]["correlation"] == energy


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (("atom", "Li"), "the 2s of Li holds 1 of 2"),
        (("atom", "Ne", "--method", "hf"), "local potential"),
        (("atom", "Ne", "--method", "pbe0"), "local potential"),
        (("atom", "Be", "--method", "bare"), "degenerate"),
        ((*CLUSTER, "10"), "closed subshells"),
        (("model", "gaussian"), "only jellium-cluster"),
    ],
)
def test_other_cases_are_refused(highz, arguments, said):
    assert said in highz.refuses(*arguments, "--rpa")


def test_a_missing_lapack_is_named_and_spares_other_work(highz):
    missing = {"HIGHZ_LAPACK": "no-such-library.so"}
    assert "no-such-library.so" in highz.refuses("atom", "He", "--rpa", env=missing)
    highz("atom", "He", env=missing)


def test_a_killed_run_goes_on_to_the_same_numbers_on_other_ranks(highz):
    study = '[[atoms]]\nspecies = [558]\nmethod = "lda"\nrpa = true\n'
    unbroken = highz.study(study, "unbroken")
    with Results(unbroken) as results:
        assert len(results.groups("rpa_blocks")) > 1
    output = highz.folder / "study.h5"
    job = highz.start("run", highz.write(study), "-o", output)
    wait_for(lambda: len(parts(output)) >= 2 or job.poll() is not None)
    job.send_signal(signal.SIGKILL)
    job.wait()
    assert everything(highz.study(study, ranks=3)) == everything(unbroken)


def test_a_dry_run_spreads_a_huge_atom_over_a_cluster(highz):
    plan = highz("run", highz.write("[[atoms]]\nspecies = [102338]\nrpa = true\n"), "--dry-run").stdout
    ranks, size, unit = re.search(r"asking for: (\d+),.* up to ([\d.]+) ([MG])B", plan).groups()
    assert int(ranks) >= 16
    assert float(size) * {"M": 1e6, "G": 1e9}[unit] < 4 * math.pow(2, 30)
