"""Tasks that follow from the results of others. A rehearsal task with the value 2 and next = "x" is followed by x2."""

import pytest
from processes import calls, everything, names_called, parts, steps, wait_for

RUN = ("run", "study.toml", "-o", "out.h5")
# a and c have the same sequel, and b has one from each of two tables.
STUDY = steps(
    {"names": ["a"], "value": 1, "next": "x"},
    {"names": ["b"], "value": 2, "next": "x"},
    {"names": ["c"], "value": 1, "next": "x"},
    {"names": ["b"], "value": 2, "next": "y"},
)
RESULTS = {"a": 1, "b": 2, "c": 1, "x1": 2, "x2": 3, "y2": 3}


def totals(program, name="out.h5"):
    return {system["label"]: system["last"] for system in program.json("show", name)["steps"]}


def test_each_sequel_runs_once_and_any_number_of_ranks_gives_the_same_file(rehearsal):
    rehearsal.write(STUDY)
    rehearsal(*RUN)
    assert list(totals(rehearsal).items()) == list(RESULTS.items())
    assert sorted(names_called(rehearsal)) == sorted(RESULTS)
    again = rehearsal(*RUN).stderr
    assert "6 already done, 0 to compute" in again
    assert "warning" not in again
    rehearsal("run", "study.toml", "-o", "three.h5", ranks=3)
    assert (rehearsal.folder / "three.h5").read_bytes() == (rehearsal.folder / "out.h5").read_bytes()


def test_a_team_shares_a_sequel(rehearsal):
    rehearsal.study(steps({"names": ["a"], "cost": 100, "next": "x"}), "out", ranks=2)
    assert sorted(calls(rehearsal)) == [(name, member, 0) for name in ("a", "x1") for member in ("0/2", "1/2")]
    assert totals(rehearsal) == {"a": 1, "x1": 2}


def test_a_killed_run_goes_on_with_its_sequels(rehearsal):
    rehearsal.write(
        steps({"names": ["a"], "next": "x", "cost": 2}, {"names": ["b"], "value": 2, "next": "x", "next_gate": "go"})
    )
    job = rehearsal.start(*RUN)
    wait_for(lambda: len(parts(rehearsal.folder / "out.h5")) == 3 and len(calls(rehearsal)) == 4)
    job.kill()
    job.wait()
    assert totals(rehearsal) == {"a": 1, "b": 2, "x1": 2}
    assert "3 of 4 tasks done, 1 pending" in rehearsal("show", "out.h5").stdout
    assert "1 of 4 tasks to do.\n" in rehearsal(*RUN, "--dry-run").stdout
    (rehearsal.folder / "go").touch()
    assert "warning" not in rehearsal(*RUN).stderr
    assert names_called(rehearsal)[4:] == ["x2"]
    rehearsal("run", "study.toml", "-o", "unbroken.h5")
    assert everything(rehearsal.folder / "out.h5") == everything(rehearsal.folder / "unbroken.h5")


def test_a_dry_run_counts_the_expected_sequels(rehearsal):
    rehearsal.write(STUDY)
    out = rehearsal(*RUN, "--dry-run").stdout
    assert "3 of 3 tasks to do, and up to 4 expected" in out
    assert ["1", "7.00", "s", "1.0"] in [line.split() for line in out.splitlines()]
    assert not calls(rehearsal)


@pytest.mark.parametrize("order", [(0, 1, 2), (2, 1, 0)])
def test_shards_take_the_sequels_of_their_own_tasks(rehearsal, order):
    rehearsal.write(STUDY)
    for shard in order:
        assert not (rehearsal.folder / "out.h5").exists()
        rehearsal(*RUN, "--shard", f"{shard}/3")
    assert list(totals(rehearsal).items()) == list(RESULTS.items())
    assert sorted(names_called(rehearsal)) == sorted(RESULTS)


def test_a_stored_task_that_turns_out_to_be_a_sequel_is_kept(rehearsal):
    rehearsal.study(steps({"names": ["x1"], "value": 2}), "out")
    rehearsal.write(steps({"names": ["a"], "next": "x"}), "out.toml")
    assert "warning" not in rehearsal("run", "out.toml", "-o", "out.h5").stderr
    assert names_called(rehearsal) == ["x1", "a"]
    assert totals(rehearsal) == {"a": 1, "x1": 2}
    assert not list(rehearsal.folder.glob("*.previous*"))


def test_a_sequel_that_is_no_longer_asked_for_stays_in_a_copy(rehearsal):
    rehearsal.study(steps({"names": ["a"], "next": "x"}), "out")
    rehearsal.write(steps({"names": ["a"], "value": 5, "next": "x"}), "out.toml")
    assert rehearsal("run", "out.toml", "-o", "out.h5").stderr.count("no longer asks for 2 results") == 1
    assert totals(rehearsal) == {"a": 5, "x5": 6}
    assert totals(rehearsal, "out.h5.previous") == {"a": 1, "x1": 2}


def test_a_failed_task_has_no_sequel_and_is_tried_once(rehearsal):
    study = steps({"names": ["a"], "next": "x", "fault": "throw"}, {"names": ["b"], "value": 2, "next": "x"})
    rehearsal.study(study, "out", status=1)
    assert sorted(names_called(rehearsal)) == ["a", "b", "x2"]
    assert totals(rehearsal) == {"b": 2, "x2": 3}
