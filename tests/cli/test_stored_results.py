"""A stored result says what made it, damage is noticed, and nothing in a result file is lost unasked."""

import json
import os
import random
import re
import shutil
import stat
import subprocess
import sys
import time

import h5py
import numpy as np
import pytest
from highz import ResultError, Results
from processes import calls, everything, names_called, parts, steps, wait_for

RUN = ("run", "study.toml", "-o", "study.h5")


def column(path, name):
    with h5py.File(path) as file:
        return dict(zip(file["tasks/path"].asstr(), file["tasks"][name].asstr(), strict=True))


def rewrite(path, name, change):
    """Changes a column of /tasks, as if another build had written it."""
    with h5py.File(path, "r+") as file:
        file["tasks"][name][:] = [change(cell) for cell in file["tasks"][name].asstr()]


def values(program, name="study.h5"):
    return {system["label"]: system["last"] for system in program.json("show", name)["steps"]}


def previous(program):
    return sorted(path.name for path in program.folder.glob("*.previous*"))


def test_a_result_keeps_its_build_and_a_mixture_is_told(rehearsal):
    output = rehearsal.study(steps({"names": ["a"]}))
    assert rehearsal("show", output).stderr == ""
    commit = re.search(r"commit (\S+)\)", rehearsal("--version").stdout)[1]
    rewrite(output, "commit", lambda _: "0123abcd")
    rehearsal.write(steps({"names": ["a", "b"]}))
    for command in (RUN, RUN, ("show", output)):
        assert re.search(r"warning: the results mix builds: .*1 task by .*0123abcd", rehearsal(*command).stderr)
    assert column(output, "commit") == {"steps/a": "0123abcd", "steps/b": commit}
    assert all(re.fullmatch(r"\d+\.\d+\.\d+", version) for version in column(output, "libxc").values())
    shown = {build["commit"]: build["tasks"] for build in rehearsal.json("show", output)["builds"]}
    with Results(output) as results:
        assert {build.commit: count for build, count in results.builds().items()} == shown == {"0123abcd": 1, commit: 1}
    assert "mix" not in rehearsal(*RUN, "--overwrite").stderr
    assert names_called(rehearsal) == ["a", "b", "a", "b"]


def test_another_libxc_computes_again_exactly_what_uses_it(highz):
    output = highz.study(
        """atoms = [{species = ["H"]}, {species = ["He"], method = "hf", functionals = ["tf", "vw+pc07:b=1e+1"]},
                    {species = ["He"], method = "lda-x"}, {species = ["He"], functionals = ["tf+gga_k_lc94"]},
                    {species = ["He"], method = "kli", functionals = ["ll-tpss"]}]
           models = [{name = "gaussian"}, {name = "pseudo-hooke", functionals = ["pbe"]},
                     {name = "jellium-cluster", electrons = 2, rs = 4},
                     {name = "jellium-cluster", electrons = 2, rs = 4, method = "kli"}]"""
    )
    version = column(output, "libxc")["atoms/H_oep"]
    users = {path.partition("/")[2] for path, key in column(output, "key").items() if key.endswith(f" libxc={version}")}
    assert users == {"He_lda-x", "He_oep", "He_kli", "pseudo-hooke", "jellium-cluster_electrons2_rs4"}
    rewrite(output, "key", lambda key: key.replace(f"libxc={version}", "libxc=4.3.4"))
    rewrite(output, "libxc", lambda _: "4.3.4")
    told = highz(*RUN).stderr
    assert "4 already done, 5 to compute" in told
    assert re.search(r"5 results in 'study.h5' came from .*libxc 4.3.4", told)
    assert {path.partition("/")[2] for path, used in column(output, "libxc").items() if used == version} == users
    assert previous(highz) == ["study.h5.previous"]


def contains(new, old):
    """Whether JSON has all that other JSON has."""
    if isinstance(old, dict):
        return all(key in new and contains(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(contains, new, old))
    return new == old


@pytest.mark.parametrize("version", ["1.0", "1.1"])
def test_files_of_released_formats_open_whole(highz, root, version):
    folder = root / "tests/cli/formats"
    file = folder / f"format-{version}.h5"
    shown = highz("show", file, "--json")
    assert "damaged" not in shown.stderr
    content = json.loads(shown.stdout)
    assert content["pending"] == []
    assert content["atoms"][0]["energy"]["total"] == pytest.approx(-0.5, abs=1e-9)
    if version == "1.0":
        assert contains(content, json.loads((folder / "format-1.0.json").read_text()))
        assert "come from highz 0.1.0" in shown.stderr
    with Results(file) as results:
        [hydrogen] = results.groups("atoms")
        assert hydrogen["rho"] == pytest.approx(np.exp(-2 * hydrogen["r"]) / np.pi, abs=1e-7)
        assert list(results.builds().values()) == [3]


@pytest.mark.parametrize("version", ["1.0", "1.1"])
def test_results_of_version_0_1_are_computed_again_and_kept(highz, root, version):
    folder = root / "tests/cli/formats"
    shutil.copy(folder / "study.toml", highz.folder)
    output = highz.folder / "study.h5"
    shutil.copy(folder / f"format-{version}.h5", output)
    if version == "1.1":
        rewrite(output, "key", lambda key: "0.1.0 " + key.partition(" ")[2])
        rewrite(output, "version", lambda _: "0.1.0")
    with h5py.File(output, "r+") as file:
        file["mine/x"] = file["atoms/H_oep/twice"] = [1, 2]
        file.attrs["author"] = file["atoms/H_oep"].attrs["checked"] = "me"
    before = output.read_bytes()
    told = highz(*RUN).stderr
    assert "0 already done" in told
    assert "3 results in 'study.h5' came from highz 0.1.0" in told
    assert (highz.folder / "study.h5.previous").read_bytes() == before
    assert "0.1.0" not in column(output, "version").values()
    with h5py.File(output) as file:
        assert list(file["mine/x"]) == list(file["atoms/H_oep/twice"]) == [1, 2]
        assert file.attrs["author"] == file["atoms/H_oep"].attrs["checked"] == "me"
        assert file.attrs["format_minor"] > 0


def add_of_every_kind(file):
    file.attrs["author"] = "Å"
    file.attrs["list"] = np.arange(3.0)
    file.attrs["empty"] = h5py.Empty("f8")
    group = file.create_group("mine/deep", track_order=True)
    zeros = group.create_dataset("zeros", data=np.zeros(10**6), compression="gzip", track_order=True)
    for number in range(12):
        group.attrs[f"text{number}"] = zeros.attrs[f"text{number}"] = ["a", "b"]
    group["loop"] = file["mine"]
    group["table"] = np.array([(1, 2.5)], dtype=[("n", "i4"), ("x", "f4")])
    group["names"] = ["a", "bc"]
    file["steps/mine/x"] = file["tasks/priority"] = [1j]
    file["soft"] = h5py.SoftLink("/steps/a/total")
    file["external"] = h5py.ExternalLink("elsewhere.h5", "/x")
    task = file["steps/a"]
    task.attrs["checked"] = True
    task["total"].attrs["remark"] = "fine"
    task["plain"] = np.arange(5)
    task["along_i"] = np.arange(8.0)
    task["along_i"].attrs.update(units="1", long_name="mine")
    task["along_i"].dims[0].attach_scale(task["i"])


def test_what_a_user_adds_survives_every_rerun(rehearsal):
    output = rehearsal.study(steps({"names": ["a"]}))
    with h5py.File(output, "r+") as file:
        add_of_every_kind(file)
    output.chmod(0o400)
    before = {name: value for name, value in everything(output).items() if name != "@empty"}
    for _ in range(2):
        assert "warning" not in rehearsal(*RUN).stderr
        assert everything(output).items() > before.items()
    assert stat.S_IMODE(output.stat().st_mode) == 0o400
    with h5py.File(output) as file:
        assert file.attrs["empty"] == h5py.Empty("f8")
        assert file["steps/a/along_i"].dims[0][0].name == "/steps/a/i"
        assert file.get("soft", getlink=True).path == "/steps/a/total"
        assert file.get("external", getlink=True).filename == "elsewhere.h5"
    assert names_called(rehearsal) == ["a"]
    assert previous(rehearsal) == []
    assert values(rehearsal) == {"a": 1}
    with Results(output) as results:
        assert [group.name for group in results.groups("steps")] == ["a"]


def test_an_addition_follows_its_task_to_another_label(rehearsal):
    output = rehearsal.study(steps({"names": ["a"], "value": 3}))
    with h5py.File(output, "r+") as file:
        file["steps/a/mine"] = 1
    rehearsal.study(steps({"names": ["a"]}, {"names": ["a"], "value": 3}))
    with h5py.File(output) as file:
        assert {group["last"][()]: "mine" in group for group in file["steps"].values()} == {1: False, 3: True}


@pytest.mark.parametrize("name", ["steps/b", "reference"])
def test_an_addition_that_cannot_be_carried_over_stays_in_a_copy(rehearsal, name):
    output = rehearsal.study(steps({"names": ["a"]}))
    with h5py.File(output, "r+") as file:
        file[name] = file["steps/a"].ref if name == "reference" else 7
    before = output.read_bytes()
    rehearsal.write(steps({"names": ["a", "b"]}))
    assert f"what was added as /{name} cannot" in rehearsal(*RUN).stderr
    assert (rehearsal.folder / "study.h5.previous").read_bytes() == before
    assert values(rehearsal) == {"a": 1, "b": 1}


def test_no_copy_replaces_another(rehearsal):
    for value in (1, 2, 3):
        rehearsal.study(steps({"names": ["a"], "value": value}))
    assert [values(rehearsal, name)["a"] for name in previous(rehearsal)] == [1, 2]


def test_finished_tasks_of_a_killed_run_are_kept_when_the_study_drops_them(rehearsal):
    rehearsal.write(steps({"names": ["a", "b"], "cost": 2, "size": 100}, {"names": ["held"], "gate": "go"}))
    job = rehearsal.start(*RUN)
    wait_for(lambda: len(parts(rehearsal.folder / "study.h5")) == 2 and len(calls(rehearsal)) == 3)
    job.kill()
    job.wait()
    notes = rehearsal.write("mine", "study.h5.parts/notes.h5")
    rehearsal.write(steps({"names": ["c"]}))
    told = rehearsal(*RUN).stderr
    assert "warning: the study no longer asks for 2 results" in told
    assert "'study.h5.previous'" in told
    assert values(rehearsal, "study.h5.previous") == {"a": 1, "b": 1}
    assert list(notes.parent.iterdir()) == [notes]


@pytest.mark.parametrize("change", ["value", "attribute", "deletion"])
def test_a_changed_result_is_not_passed_off_as_computed(rehearsal, change):
    output = rehearsal.study(steps({"names": ["a", "b"]}))
    whole = everything(output)
    with h5py.File(output, "r+") as file:
        if change == "value":
            file["steps/a/total"][3] = 2
        elif change == "attribute":
            file["steps/a"].attrs["name"] = "z"
        else:
            del file["steps/a/last"]
    assert "/steps/a is damaged or was changed" in rehearsal("show", output).stderr
    assert values(rehearsal) == {"b": 1}
    assert "/steps/a in 'study.h5' is damaged or was changed" in rehearsal(*RUN).stderr
    assert names_called(rehearsal) == ["a", "b", "a"]
    assert everything(output) == whole
    assert previous(rehearsal) == ["study.h5.previous"]


def test_zeros_anywhere_in_the_file_never_become_a_result(highz):
    output = highz.study('[[atoms]]\nspecies = ["H", "He+"]\nmethod = "bare"\n')
    whole, sound = everything(output), output.read_bytes()
    # The heaps of strings, on which the HDF5 library hangs; and seeded places.
    heaps = [found.start() + 64 for found in re.finditer(b"GCOL", sound)]
    repaired = 0
    for start in [*heaps[:2], heaps[-1], *random.Random(1).sample(range(0, len(sound) - 4096, 4096), 12)]:
        output.write_bytes((sound[:start] + bytes(4096) + sound[start + 4096 :])[: len(sound)])
        result = highz(*RUN, status=None, timeout=30)
        if result.returncode == 2:
            assert "--overwrite" in result.stderr
        else:
            assert result.returncode == 0, result.stderr
            assert everything(output) == whole, start
            repaired += "damaged" in result.stderr
    assert repaired >= 12


@pytest.mark.parametrize("size", [100, 20_000])
def test_other_readers_notice_a_damaged_array(rehearsal, size):
    output = rehearsal.study(steps({"names": ["a"], "size": size, "value": 1.25}))
    output.write_bytes(output.read_bytes().replace(np.full(50, 1.25).tobytes(), bytes(400), 1))
    with h5py.File(output) as file, pytest.raises((OSError, KeyError, RuntimeError)):
        file["steps/a/total"][()]
    with Results(output) as results, pytest.raises(ResultError, match="damaged"):
        results.groups("steps")[0]["total"]


def test_the_reader_does_not_hang_on_damaged_strings(rehearsal, root):
    output = rehearsal.study(steps({"names": ["a"]}))
    output.write_bytes(re.sub(rb"(?s)(GCOL.{12}).{200}", lambda heap: heap[1] + bytes(200), output.read_bytes()))
    script = f"import highz; highz.Results({str(output)!r}).builds()"
    done = subprocess.run([sys.executable, "-c", script], cwd=root / "analysis", capture_output=True, timeout=30)
    assert re.search(rb"ResultError: .* is damaged", done.stderr)


def test_the_reader_and_h5py_open_one_file_in_either_order(rehearsal):
    output = rehearsal.study(steps({"names": ["a"]}))
    with h5py.File(output), Results(output) as results:
        assert results.groups("steps")[0].number("last") == 1
    with Results(output), h5py.File(output) as file:
        assert file["steps/a/last"][()] == 1


def peak_megabytes(program, *arguments):
    """A child inherits the peak of its parent, so a small process stands between the test and the program."""
    script = (
        "import os, sys; _, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0);"
        "print(usage.ru_maxrss); sys.exit(status > 0)"
    )
    command = [sys.executable, "-S", "-c", script, program.path, *map(str, arguments)]
    return int(subprocess.check_output(command, cwd=program.folder).split()[-1]) * 1024 / 1e6


def test_memory_does_not_grow_with_the_file(rehearsal):
    rehearsal.write(steps({"names": [str(i) for i in range(100)], "size": 100_000, "pause": 0}))
    for command in (RUN, RUN, ("show", "study.h5")):
        assert peak_megabytes(rehearsal, *command) < 50
    assert (rehearsal.folder / "study.h5").stat().st_size > 150e6
    (rehearsal.folder / "study.h5").unlink()


@pytest.mark.parametrize(
    "options", [("2022", "--mesh", 3), ("460", "--method", "hf", "--mesh", 2), ("Gd", "--nonlocal")]
)
def test_a_dry_run_does_not_understate_memory(highz, options):
    command = ("atom", *options, "-o", "out.h5")
    stated = int(re.search(r"up to (\d+) MB", highz(*command, "--dry-run").stdout)[1])
    assert 0.8 < stated / peak_megabytes(highz, *command) < 4


@pytest.mark.parametrize("appears", [True, False])
def test_a_rank_waits_for_the_output_folder_to_become_visible(rehearsal, appears):
    """The second rank works in a folder where the output's folder appears late, as it may on NFS, or never."""
    study = rehearsal.write(steps({"names": ["a", "b"]}))
    (rehearsal.folder / "far").mkdir()
    command = ("run", study, "-o", "new/out.h5")
    job = rehearsal.start(*command, ":", "-n", 1, "--wdir", rehearsal.folder / "far", rehearsal.path, *command, ranks=1)
    wait_for((rehearsal.folder / "new/out.h5.parts/plan").exists)
    if appears:
        time.sleep(0.5)
        os.symlink("../new", rehearsal.folder / "far/new")
    told = job.communicate(timeout=60)[1]
    assert job.returncode == (0 if appears else 2), told
    assert ("on rank 1: the output folder is not there" in told) != appears
