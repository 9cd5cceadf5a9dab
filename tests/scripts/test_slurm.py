"""The SLURM templates on a private one-node cluster, in folders whose names hold spaces."""

import json
import os
import re
import shutil
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
HIGHZ = Path(os.environ.get("HIGHZ", ROOT / "build/highz")).resolve()
WITH_SLURM = Path(os.environ.get("HIGHZ_WITH_SLURM", ROOT.parent / "shared/tools/with-slurm"))
pytestmark = pytest.mark.skipif(
    not (WITH_SLURM.exists() and shutil.which("slurmctld") and os.geteuid() == 0),
    reason="needs root, SLURM, and HIGHZ_WITH_SLURM to name a command that starts a private cluster",
)

SHORT = '[[atoms]]\nspecies = ["He", "Be", "Ne", "Mg", "Ar", "Kr"]\n'
# For the program of tests/rehearsal: one task that ends at once, and one that waits for the file "gate".
GATED = '[[steps]]\nnames = ["quick"]\ncost = 0.2\n[[steps]]\nnames = ["held"]\ncost = 0.1\ngate = "gate"\n'
LAUNCHERS = pytest.mark.parametrize("variables", [{}, {"HIGHZ_LAUNCHER": "mpirun"}], ids=["srun", "mpirun"])


@pytest.fixture(scope="module")
def slurm():
    """Runs a command inside the cluster's network namespace. The cluster ends when its standard input does."""
    hold = [WITH_SLURM, "bash", "-c", 'echo "$$ $SLURM_CONF"; read -r _']
    with subprocess.Popen(hold, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as cluster:
        process, configuration = cluster.stdout.readline().split()
        environment = os.environ | {"SLURM_CONF": configuration, "HIGHZ": str(HIGHZ)}
        environment |= {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}

        def run(*command, **variables):
            inside = ["nsenter", f"--net=/proc/{process}/ns/net", *map(str, command)]
            done = subprocess.run(inside, env=environment | variables, capture_output=True, text=True, timeout=120)
            assert done.returncode == 0, done.stderr
            return done.stdout.strip()

        yield run


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "my runs").mkdir()
    return tmp_path / "my runs"


def wait_until(condition):
    deadline = time.monotonic() + 180
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def submit(slurm, folder, template, study, *options, **variables):
    (folder / "a study.toml").write_text(study)
    script = ROOT / "jobs" / template
    return slurm("sbatch", "--parsable", f"--chdir={folder}", *options, script, folder / "a study.toml", **variables)


def log(folder):
    return "".join(path.read_text() for path in sorted(folder.glob("slurm-*.out")))


def energies(file):
    shown = json.loads(subprocess.run([HIGHZ, "show", file, "--json"], capture_output=True, check=True).stdout)
    return {atom["Z"]: atom["energy"] for atom in shown["atoms"]}


def check_result(slurm, folder):
    """When the queue is empty, the one result file has the numbers of a run without SLURM."""
    wait_until(lambda: not slurm("squeue", "--noheader"))
    assert os.listdir(folder / "results") == ["a study.h5"], log(folder)
    subprocess.run([HIGHZ, "run", "a study.toml", "-o", "alone.h5"], cwd=folder, capture_output=True, check=True)
    assert len(energies(folder / "alone.h5")) == 6
    assert energies(folder / "results/a study.h5") == energies(folder / "alone.h5")


@LAUNCHERS
def test_one_job(slurm, folder, variables):
    job = submit(slurm, folder, "single.slurm", SHORT, "--ntasks=2", **variables)
    check_result(slurm, folder)
    assert "JobState=COMPLETED" in slurm("scontrol", "show", "job", job)


def test_the_study_of_correlation_is_taken_further(slurm, folder):
    (folder / "base.toml").write_text("[[atoms]]\nspecies = 'Ar'\nrpa = true\n")
    job = ("--ntasks=2", f"--chdir={folder}", ROOT / "jobs/correlation.slurm", 12, "my rpa.h5")
    slurm("sbatch", *job, HIGHZ_STUDY="base.toml")
    wait_until(lambda: not slurm("squeue", "--noheader"))
    assert sorted(energies(folder / "my rpa.h5")) == [2, 4, 10, 12, 18], log(folder)


def test_array_merges_into_one_file(slurm, folder):
    submit(slurm, folder, "array.slurm", SHORT, "--array=1-3")
    check_result(slurm, folder)


def test_copies_without_a_process_manager_are_refused(slurm, folder):
    job = submit(slurm, folder, "single.slurm", SHORT, "--ntasks=2", HIGHZ_LAUNCHER="srun --mpi=none")
    wait_until(lambda: not slurm("squeue", "--noheader"))
    assert "ExitCode=2:0" in slurm("scontrol", "show", "job", job)
    assert "srun --mpi=pmix" in log(folder)
    assert not (folder / "results").exists()


def warn_gated_job(slurm, folder, **variables):
    """Signals the job as its time limit would, and waits until it has stopped."""
    rehearsal = str(HIGHZ.parent / "tests/highz_rehearsal")
    job = submit(slurm, folder, "requeue.slurm", GATED, "--ntasks=2", HIGHZ=rehearsal, **variables)
    wait_until(lambda: "quick done" in log(folder))
    slurm("scancel", "--batch", "--signal=USR1", job)
    wait_until(lambda: slurm("squeue", "--noheader", "--format=%T") in ("PENDING", ""))
    return job


@LAUNCHERS
def test_warned_job_requeues_itself_and_appends_to_its_log(slurm, folder, variables):
    job = warn_gated_job(slurm, folder, **variables)
    assert "requeueing" in log(folder)
    (folder / "gate").touch()
    # Instead of SLURM's two minutes. The node refuses a job in the same second in which it was requeued.
    slurm("scontrol", "update", "job", job, "StartTime=now+3")
    wait_until(lambda: not slurm("squeue", "--noheader"))
    assert "JobState=COMPLETED" in slurm("scontrol", "show", "job", job), log(folder)
    assert os.listdir(folder / "results") == ["a study.h5"]
    assert re.search(r"start 1 of job.*start 2 of job.*1 already done", log(folder), re.DOTALL)


def test_restarts_are_limited(slurm, folder):
    job = warn_gated_job(slurm, folder, HIGHZ_MAX_RESTARTS="0")
    assert "ExitCode=75:0" in slurm("scontrol", "show", "job", job)
    assert "submit the job again" in log(folder)
