"""Studies under mpirun."""

import os
import pty
import time

import h5py
import pytest
from processes import calls, cpu_seconds, everything, names_called, ranks_of, steps, wait_for

ATOMS = '[[atoms]]\nspecies = ["He", "Li", "Ne"]\nnonlocal = true\n[hydrogenic]\nn_max = 8\ndigits = 20\n'


def test_any_number_of_ranks_gives_the_same_bits(highz):
    alone = highz.study(ATOMS).rename(highz.folder / "first.h5")
    assert "atoms/Ne_oep/rho" in everything(alone)
    for ranks in (1, 2, 8):
        output = highz.study(ATOMS, ranks=ranks)
        assert output.read_bytes() == alone.read_bytes()
        output.unlink()


def test_a_command_prints_once(highz):
    assert highz.json("atom", "He", ranks=2) == highz.json("atom", "He")


def test_bad_input_is_told_once(highz):
    assert highz.refuses("run", highz.write("[[atoms]]\nspecies = ['Xx']"), ranks=3).count("Xx") == 1


def test_longest_first_and_identical_tasks_once(rehearsal):
    rehearsal.study(steps({"names": ["a"], "cost": 1}, {"names": ["b", "b"], "cost": 3}, {"names": ["c"], "cost": 2}))
    assert names_called(rehearsal) == ["b", "c", "a"]


def test_every_rank_computes_and_none_waits_for_rank_0(rehearsal):
    """Two tasks hold two ranks, whichever they are, while the third rank does all the rest."""
    study = steps({"names": ["a", "b"], "cost": 2, "gate": "go"}, {"names": list("cdefg")})
    job = rehearsal.start("run", rehearsal.write(study), ranks=3)
    wait_for(lambda: len(calls(rehearsal)) == 7)
    (rehearsal.folder / "go").touch()
    assert job.wait(60) == 0


@pytest.mark.parametrize("ranks", [None, 3])
def test_failed_tasks_are_reported_and_the_others_stored(rehearsal, ranks):
    faults = {"throw": "thrown on request", "diverge": "diverged on request", "memory": "out of memory"}
    study = rehearsal.write(steps({"names": ["a", "b"]}, *({"names": [fault], "fault": fault} for fault in faults)))
    told = rehearsal("run", study, "-o", "out.h5", status=1, ranks=ranks).stderr
    shown = rehearsal.json("show", "out.h5")
    assert [system["label"] for system in shown["steps"]] == ["a", "b"]
    assert shown["failed"] == [{"task": f"steps/{fault}", "error": error} for fault, error in faults.items()]
    assert all(f"steps/{fault} failed: {error}" in told for fault, error in faults.items())
    rehearsal.write(steps({"names": ["a", "b", *faults]}))
    rehearsal("run", study, "-o", "out.h5")
    assert names_called(rehearsal)[5:] == list(faults)


def test_a_rank_that_dies_ends_the_job(rehearsal):
    study = rehearsal.write(steps({"names": ["a"], "gate": "never"}, {"names": ["b"], "fault": "crash"}))
    assert rehearsal("run", study, ranks=2, status=None, timeout=60).returncode != 0


@pytest.mark.parametrize("ranks", [3, 4, 8])
def test_teams_share_long_tasks(rehearsal, ranks):
    study = steps({"names": ["a", "b"], "cost": 1000, "count": 4, "size": 100_000}, {"names": ["c", "d"]})
    with h5py.File(rehearsal.study(study, ranks=ranks)) as file:
        assert all((file[f"steps/{name}/total"][()] == 1 + 2 + 3 + 4).all() for name in "ab")
    members = {name: sorted(member for called, member, _ in calls(rehearsal) if called == name) for name in "abcd"}
    assert len(members["a"]) > 1
    assert members["a"] == [f"{member}/{len(members['a'])}" for member in range(len(members["a"]))]
    assert members["c"] == members["d"] == ["0/1"]


@pytest.mark.parametrize(("member", "step"), [(0, 2), (2, 3)])
def test_a_failure_of_any_member_fails_its_task_alone(rehearsal, member, step):
    fault = {"fault": "throw", "fault_member": member, "fault_step": step}
    study = steps({"names": ["long"], "cost": 1000, "count": 3} | fault, {"names": ["short"]})
    rehearsal("run", rehearsal.write(study), "-o", "out.h5", ranks=3, status=1)
    shown = rehearsal.json("show", "out.h5")
    assert shown["failed"] == [{"task": "steps/long", "error": "thrown on request"}]
    assert [system["label"] for system in shown["steps"]] == ["short"]


def test_members_that_fall_out_of_step_do_not_hang(rehearsal):
    study = rehearsal.write(steps({"names": ["a"], "cost": 100, "fault": "extra-sum", "fault_member": 1}))
    assert "out of step" in rehearsal("run", study, ranks=2, status=1).stderr


@pytest.mark.parametrize(
    ("ranks", "species", "method"), [(3, "Kr", "oep"), (4, "Gd", "hf"), (8, "Fe", "kli"), (2, "Xe", "pbe")]
)
def test_a_shared_atom_has_the_same_numbers(highz, ranks, species, method):
    command = ("atom", species, "--method", method, "--refine")
    alone = highz.json(*command, "-o", "alone.h5")
    shared = highz.json(*command, "-o", "shared.h5", "--share-above", 0, ranks=ranks)
    assert shared["energy"]["total"] == pytest.approx(alone["energy"]["total"], rel=1e-12)
    assert shared["cusp"] == pytest.approx(alone["cusp"], rel=1e-8)
    assert everything(highz.folder / "shared.h5").keys() == everything(highz.folder / "alone.h5").keys()
    with h5py.File(highz.folder / "alone.h5") as first, h5py.File(highz.folder / "shared.h5") as second:
        for name in ("orbitals/P", "orbitals/energy", "rho", "tau", "e_x"):
            path = f"atoms/{species}_{method}/{name}"
            assert second[path][()] == pytest.approx(first[path][()], rel=1e-8, abs=1e-8)


def test_only_large_atoms_are_shared(highz):
    def speed_up_on_16(*arguments):
        rows = (line.split() for line in highz(*arguments, "--dry-run").stdout.splitlines())
        return next(float(row[-1]) for row in rows if row[:1] == ["16"])

    assert speed_up_on_16("atom", 2310, "--nonlocal") == 1
    assert speed_up_on_16("atom", "U", "--filling", "aufbau") == 1
    assert speed_up_on_16("atom", 32536) > 2


def test_waiting_ranks_sleep(rehearsal):
    study = rehearsal.write(steps({"names": ["a"], "gate": "go", "pause": 0.1}))
    job = rehearsal.start("run", study, ranks=3)
    wait_for(lambda: calls(rehearsal))
    before = {pid: cpu_seconds(pid) for pid in ranks_of(job)}
    start = time.monotonic()
    time.sleep(1.5)
    shares = [(cpu_seconds(pid) - used) / (time.monotonic() - start) for pid, used in before.items()]
    (rehearsal.folder / "go").touch()
    assert job.wait(60) == 0
    assert len(shares) == 3
    assert max(shares) < 0.05


def test_copies_from_srun_without_mpi_are_refused(highz):
    step = {"SLURM_STEP_ID": "0", "SLURM_STEP_NUM_TASKS": "4", "SLURM_NTASKS": "4", "SLURM_PROCID": "1"}
    assert "srun --mpi=pmix" in highz.refuses("run", highz.write(ATOMS), env=step)
    highz("atom", "He", env=step | {"HIGHZ_NO_MPI": "1"})
    highz("atom", "He", env={"SLURM_NTASKS": "4", "SLURM_PROCID": "0"})  # the batch script itself


def test_logs_get_lines(rehearsal):
    log = rehearsal("run", rehearsal.write(steps({"names": ["a", "b"]})), text=False).stderr
    assert b"[1/2] steps/a done" in log
    assert b"1 left" in log
    assert b"\r" not in log
    assert b"\033" not in log


@pytest.mark.parametrize("ranks", [None, 2])
def test_terminals_get_a_bar(rehearsal, ranks):
    ours, theirs = pty.openpty()
    rehearsal("run", rehearsal.write(steps({"names": ["a", "b"]})), stderr=theirs, env={"TERM": "xterm"}, ranks=ranks)
    os.close(theirs)
    seen = os.read(ours, 10000)
    os.close(ours)
    assert b"\r\033[K[##########----------] 1/2" in seen
