"""Nothing finished is lost."""

import contextlib
import os
import resource
import shutil
import signal
import subprocess
import sys
import time

import h5py
import pytest
from processes import calls, everything, names_called, parts, ranks_of, steps, wait_for

RUN = ("run", "study.toml", "-o", "out.h5")
HELD = steps({"names": ["a", "b"], "cost": 2}, {"names": ["held"], "gate": "go"})


def start_held(program, **options):
    """A run that has finished two tasks, and holds the third until the file "go" exists."""
    program.write(HELD)
    job = program.start(*RUN, **options)
    wait_for(lambda: len(parts(program.folder / "out.h5")) == 2 and len(calls(program)) == 3)
    return job


def interrupted(program):
    job = start_held(program)
    job.kill()
    job.wait()
    (program.folder / "go").touch()


def totals(program, name="out.h5"):
    return {system["label"]: system["last"] for system in program.json("show", name)["steps"]}


@pytest.mark.parametrize(
    ("number", "ranks", "status"),
    [
        (signal.SIGTERM, None, 75),
        (signal.SIGINT, None, 75),
        (signal.SIGUSR1, None, 75),
        (signal.SIGUSR1, 2, 75),
        (signal.SIGKILL, None, -9),
    ],
)
def test_a_signal_stops_the_run_and_the_same_command_goes_on(rehearsal, number, ranks, status):
    job = start_held(rehearsal, ranks=ranks)
    job.send_signal(number)
    assert job.wait(60) == status
    assert not (rehearsal.folder / "out.h5").exists()
    (rehearsal.folder / "go").touch()
    assert "2 already done" in rehearsal(*RUN).stderr
    assert names_called(rehearsal)[3:] == ["held"]
    assert totals(rehearsal) == {"a": 1, "b": 1, "held": 1}
    assert not (rehearsal.folder / "out.h5.parts").exists()


def test_a_run_follows_at_once_on_a_killed_launcher(rehearsal):
    job = start_held(rehearsal, ranks=2)
    job.kill()
    job.wait()
    rehearsal.write(HELD.replace('gate = "go"', ""))
    rehearsal(*RUN)
    assert totals(rehearsal) == {"a": 1, "b": 1, "held": 1}


def test_kills_at_random_moments(highz, root):
    script = root / "tests" / "cli" / "soak.py"
    subprocess.run([sys.executable, script, highz.path, "--kills", "4", "--max-z", "86"], check=True)


def stop_after_a_state(program, ranks):
    job = program.start(*RUN, ranks=ranks)
    wait_for(lambda: list(program.folder.glob("out.h5.parts/*.state")))
    os.kill(ranks_of(job)[-1] if ranks else job.pid, signal.SIGTERM)
    assert job.wait(60) == 75


@pytest.mark.parametrize(("before", "after"), [(None, 2), (3, None)])
def test_a_long_task_resumes_from_its_state_on_any_number_of_ranks(rehearsal, before, after):
    table = {"names": ["long"], "cost": 100, "count": 1000}
    rehearsal.write(steps(table | {"pause": 0.05}))
    stop_after_a_state(rehearsal, before)
    rehearsal.write(steps(table | {"pause": 0}))
    assert "resumes from its saved state" in rehearsal(*RUN, ranks=after).stderr
    first_steps = {step for _, _, step in calls(rehearsal)[before or 1 :]}
    assert len(first_steps) == 1
    assert first_steps.pop() > 0
    assert totals(rehearsal) == {"long": 1000 * 1001 / 2}


def kill_an_atom_after_a_state(highz, command, ranks=None):
    """Pauses make the atom last long enough to save its state, on any machine."""
    job = highz.start(*command, ranks=ranks)
    wait_for(lambda: (highz.folder / "out.h5.parts" / "plan").exists(), pause=0.001)
    pids = ranks_of(job) if ranks else [job.pid]
    while not list(highz.folder.glob("out.h5.parts/*.state")):
        assert job.poll() is None
        for number, pause in ((signal.SIGSTOP, 0.4), (signal.SIGCONT, 0.005)):
            for pid in pids:
                os.kill(pid, number)
            time.sleep(pause)
    for pid in pids:
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)
    job.wait(60)


@pytest.mark.parametrize("method", ["oep", "hf"])
def test_a_resumed_atom_has_the_bits_of_an_unbroken_one(highz, method):
    unbroken = everything(highz.study(f'[[atoms]]\nspecies = [976]\nmethod = "{method}"\n'))
    kill_an_atom_after_a_state(highz, RUN)
    assert "resumes from its saved state" in highz(*RUN).stderr
    assert everything(highz.folder / "out.h5") == unbroken


@pytest.mark.parametrize(("method", "before", "after"), [("oep", 2, 3), ("hf", 2, None), ("hf", None, 2)])
def test_a_shared_atom_resumes_on_another_number_of_ranks(highz, method, before, after):
    unbroken = highz.json("atom", 2022, "--method", method)
    command = ("atom", 2022, "--method", method, "--share-above", 0, "-o", "out.h5")
    kill_an_atom_after_a_state(highz, command, before)
    assert "resumes from its saved state" in highz(*command, ranks=after).stderr
    [resumed] = highz.json("show", "out.h5")["atoms"]
    assert resumed["energy"]["total"] == pytest.approx(unbroken["energy"]["total"], rel=1e-12)
    assert resumed["cusp"] == pytest.approx(unbroken["cusp"], rel=1e-8)


def test_a_grown_study_computes_only_what_is_new_or_changed(rehearsal):
    rehearsal.study(steps({"names": ["a", "b"]}), "out")
    rehearsal.study(steps({"names": ["c", "a", "b"]}), "out")
    assert names_called(rehearsal) == ["a", "b", "c"]
    rehearsal.study(steps({"names": ["a", "b"]}, {"names": ["c"], "value": 7}), "out")
    assert names_called(rehearsal) == ["a", "b", "c", "c"]
    assert totals(rehearsal) == {"a": 1, "b": 1, "c": 7}
    assert totals(rehearsal, "out.h5.previous")["c"] == 1


def test_changed_settings_are_not_taken_from_a_part(rehearsal):
    interrupted(rehearsal)
    rehearsal.write(steps({"names": ["a"], "value": 3}))
    rehearsal(*RUN)
    assert totals(rehearsal) == {"a": 3}


def test_labels_never_collide(rehearsal):
    rehearsal.study(steps({"names": ["a"]}, {"names": ["a"], "value": 3}), "out")
    before = totals(rehearsal)
    rehearsal.study(steps({"names": ["a"]}, {"names": ["a"], "value": 2}, {"names": ["a"], "value": 3}), "out")
    assert sorted(totals(rehearsal).values()) == [1, 2, 3]
    assert before.items() < totals(rehearsal).items()


@pytest.mark.parametrize("kind", ["text", "foreign", "truncated", "other study"])
def test_another_file_is_replaced_only_when_asked_for(rehearsal, kind):
    output = rehearsal.study(steps({"names": ["other"]}), "out")
    if kind == "foreign":
        h5py.File(output, "w").close()
    elif kind != "other study":
        output.write_bytes(b"notes" if kind == "text" else output.read_bytes()[:2000])
    before = output.read_bytes()
    rehearsal.write(steps({"names": ["a"]}))
    assert "--overwrite" in rehearsal.refuses(*RUN)
    assert output.read_bytes() == before
    rehearsal(*RUN, "--overwrite")
    assert totals(rehearsal) == {"a": 1}


def test_a_command_does_not_replace_another_result(highz):
    highz("atom", "He", "-o", "out.h5")
    highz("atom", "helium", "-o", "out.h5")
    assert "another study" in highz.refuses("atom", "Be", "-o", "out.h5")


def test_the_parts_of_another_study_are_kept(rehearsal):
    interrupted(rehearsal)
    other = rehearsal.write(steps({"names": ["x"]}), "other.toml")
    assert "another study" in rehearsal("run", other, "-o", "out.h5", status=2).stderr
    assert len(parts(rehearsal.folder / "out.h5")) == 2


@pytest.mark.parametrize("damage", [lambda b: b[:1000], lambda b: b"", lambda b: b[:-99] + b"#" + b[-98:]])
def test_a_damaged_part_is_computed_again(rehearsal, damage):
    interrupted(rehearsal)
    part = parts(rehearsal.folder / "out.h5")[0]
    part.write_bytes(damage(part.read_bytes()))
    assert f"{part.name}' is damaged" in rehearsal(*RUN).stderr
    assert len(calls(rehearsal)) == 5
    assert totals(rehearsal) == {"a": 1, "b": 1, "held": 1}


@pytest.mark.parametrize(("limit", "recomputed"), [(60_000, ["b", "b", "c"]), (120_000, ["b", "c"])])
def test_a_write_that_fails_leaves_earlier_results_whole(rehearsal, limit, recomputed):
    """A part has 90 kB, so the first limit stops a part and the second the merge."""
    rehearsal.write(steps({"names": ["a"], "size": 5000}))
    rehearsal(*RUN)
    before = (rehearsal.folder / "out.h5").read_bytes()
    rehearsal.write(steps({"names": ["a", "b", "c"], "size": 5000}))
    told = rehearsal(*RUN, status=1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
    assert "File too large" in told.stderr
    assert (rehearsal.folder / "out.h5").read_bytes() == before
    rehearsal(*RUN)
    assert names_called(rehearsal)[1:] == recomputed


def test_a_full_disk_is_named(rehearsal):
    """A small file system, in a mount namespace that ends with the run."""
    private = ["unshare", "--map-root-user", "--mount"]
    mount = "mkdir -p small && mount -t tmpfs -o size=150k none small"
    if not shutil.which("unshare") or subprocess.run([*private, "sh", "-c", mount], cwd=rehearsal.folder).returncode:
        pytest.skip("cannot make a mount namespace")
    rehearsal.write(steps({"names": ["a", "b", "c"], "size": 5000}))
    script = f'{mount} && "$0" run study.toml -o small/out.h5; echo "status $?"; "$0" show small/out.h5'
    result = subprocess.run(
        [*private, "sh", "-c", script, rehearsal.path], cwd=rehearsal.folder, capture_output=True, text=True
    )
    assert "No space left on device" in result.stderr
    assert "status 1" in result.stdout
    assert "1 of 3 tasks done" in result.stdout


@pytest.mark.parametrize(
    ("output", "cause"), [("study.toml/out.h5", "cannot write"), ("/proc/out.h5", "cannot write"), (".", "folder")]
)
def test_an_output_that_cannot_be_written_is_found_before_computing(rehearsal, output, cause):
    assert cause in rehearsal.refuses("run", rehearsal.write(HELD), "-o", output)


def test_a_second_run_is_refused_while_readers_are_not(rehearsal):
    job = start_held(rehearsal)
    assert f"another run (process {job.pid} " in rehearsal.refuses(*RUN)
    assert "another run" in rehearsal.refuses(*RUN, "--overwrite")
    assert rehearsal.json("show", "out.h5")["pending"] == ["steps/held"]
    assert totals(rehearsal) == {"a": 1, "b": 1}
    for part in parts(rehearsal.folder / "out.h5"):
        with h5py.File(part) as file:
            assert [group["last"][()] for group in file["steps"].values()] == [1]
    (rehearsal.folder / "go").touch()
    assert job.wait(60) == 0


def test_of_runs_that_start_together_one_computes(rehearsal):
    rehearsal.write(HELD)
    jobs = [rehearsal.start(*RUN) for _ in range(4)]
    wait_for(lambda: sum(job.poll() == 2 for job in jobs) == 3)
    (rehearsal.folder / "go").touch()
    assert sorted(job.wait(60) for job in jobs) == [0, 2, 2, 2]
    assert len(calls(rehearsal)) == 3


def test_a_run_on_another_machine_counts_while_its_claim_is_fresh(rehearsal):
    rehearsal.write(steps({"names": ["a"]}))
    claim = rehearsal.folder / "out.h5.parts" / "claim,0,1,elsewhere,77,1,0,node7"
    claim.parent.mkdir()
    claim.touch()
    job = rehearsal.start(*RUN)
    wait_for(lambda: claim.touch() or job.poll() is not None)
    assert job.returncode == 2
    assert "process 77 on node7" in job.stderr.read()
    os.utime(claim, (time.time() - 3600,) * 2)
    rehearsal(*RUN)


def test_no_lock_is_taken_and_an_open_reader_keeps_its_file(rehearsal):
    output = rehearsal.study(steps({"names": ["a"]}), "out")
    with h5py.File(output, "r+") as locked:
        assert totals(rehearsal) == {"a": 1}
        rehearsal.study(steps({"names": ["a", "b"]}), "out")
        assert list(locked["steps"]) == ["a"]
    assert totals(rehearsal) == {"a": 1, "b": 1}


@pytest.mark.parametrize("together", [False, True])
def test_shards_merge_into_the_file_of_one_run(rehearsal, together):
    whole = everything(rehearsal.study(steps({"names": list("abcdefg")})))
    jobs = []
    for index in range(3):
        jobs.append(rehearsal.start(*RUN, "--shard", f"{index}/3"))
        if not together:
            jobs[-1].wait(60)
            assert (rehearsal.folder / "out.h5").exists() == (index == 2)
    assert [job.wait(60) for job in jobs] == [0, 0, 0]
    assert everything(rehearsal.folder / "out.h5") == whole
    assert sorted(names_called(rehearsal)[7:]) == list("abcdefg")
    assert not (rehearsal.folder / "out.h5.parts").exists()


def test_shards_merge_around_a_failure(rehearsal):
    rehearsal.write(steps({"names": ["bad"], "fault": "throw"}, {"names": ["good"]}))
    rehearsal(*RUN, "--shard", "0/2", status=1)
    assert "steps/bad failed" in rehearsal(*RUN, "--shard", "1/2", status=1).stdout
    assert totals(rehearsal) == {"good": 1}


def test_a_dry_run_lists_and_touches_nothing(rehearsal):
    rehearsal.study(steps({"names": ["a"]}), "out")
    study = rehearsal.write(steps({"names": list("abcde"), "cost": 0.5}), "out.toml")
    before = set(rehearsal.folder.rglob("*"))
    listing = " ".join(rehearsal("run", study, "-o", "out.h5", "--dry-run").stdout.split())
    assert "steps/a 0.50 s 30 MB done steps/b 0.50 s 30 MB to do" in listing
    assert "speed-up 1 2.00 s 1.0 2 1.00 s 2.0 4 0.50 s 4.0 16 0.50 s 4.0" in listing
    assert "Ranks worth asking for: 4" in listing
    assert set(rehearsal.folder.rglob("*")) == before
