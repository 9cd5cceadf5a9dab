"""Input as people write it, and input that is wrong."""

import csv
import io
import re
import resource

import h5py
import pytest
from processes import steps

CLEAN = '# Ångström\n[[atoms]]\nspecies = ["Be2+", "He"]\nmethod = "lda-x"\nfunctionals = ["tf"]\n'
UNTIDY = '[[ Atoms ]]\n\n Species=[" be++ ",\n"Z=2",]\nMETHOD\u00a0= " LDA-X "\nRefine = False\nfunctionals = "TF "'


def test_untidy_files_give_the_same_result(highz):
    def result(text):
        return highz.json("show", highz.study(text)), (highz.folder / "study.h5").unlink()

    clean = result(CLEAN)
    assert [(atom["Z"], atom["electrons"]) for atom in clean[0]["atoms"]] == [(4, 2), (2, 2)]
    for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "latin-1"):
        assert result(CLEAN.replace("\n", "\r\n").encode(encoding)) == clean, encoding
    assert result(CLEAN.replace("\n", "\r")) == clean
    assert result(UNTIDY) == clean


def test_spellings_of_one_species_are_one_task(highz):
    study = highz.write('[[atoms]]\nspecies = ["Fe2+", "Fe+2", "fe++", "Z=2022", 2022]')
    assert "2 of 2 tasks to do" in highz("run", study, "--dry-run").stdout


BAD_STUDIES = {
    "misspelt key": ("[[atoms]]\nspecies = ['He']\n\nmehtod = 'hf'", ["line 4", "'mehtod'", "'method'"]),
    "singular key": ("[[atoms]]\nspecies = ['He']\nfunctional = 'tf'", ["line 3", "'functionals'"]),
    "misspelt table": ("\n[[atom]]\nspecies = ['He']", ["line 2", "'atoms'"]),
    "no table": ("species = ['He']", ["line 1", "[[atoms]]"]),
    "string for integer": ("[hydrogenic]\nn_max = 'many'", ["line 2", "n_max", "integer"]),
    "fraction for integer": ("[hydrogenic]\nn_max = 2.5", ["line 2", "n_max", "integer"]),
    "string for flag": ("[[atoms]]\nspecies = ['He']\nnonlocal = 'yes'", ["nonlocal", "true or false"]),
    "list for string": ("[[atoms]]\nspecies = ['He']\nmethod = ['hf']", ["method", "list"]),
    "value for table": ("atoms = 3", ["atoms", "table"]),
    "key twice": ("[hydrogenic]\nn_max = 3\nN-max = 4", ["twice"]),
    "table twice": ("[[hydrogenic]]\n[[hydrogenic]]", ["line 2", "once"]),
    "unknown choice": ("[[atoms]]\nseries = 'nobel'", ["'nobel'", "'noble'"]),
    "unknown species": ("[hydrogenic]\n[[atoms]]\nspecies = ['Xx']", ["line 2", "Xx"]),
    "syntax": ("[[atoms]]\nspecies = [He]", ["line 2", "quotes"]),
    "word without quotes": ("[[atoms]]\nseries = noble", ["line 2", "quotes"]),
    "empty": ("", ["empty"]),
    "comments alone": ("# soon\n", ["empty"]),
    "binary": (bytes(range(256)), ["binary"]),
    "Z": ("[[atoms]]\nspecies = [99999999]", ["1100000"]),
    "series": ("[[atoms]]\nseries = 'noble'\nmax_z = 99999999999", ["max_z", "limit"]),
    "n_max": ("[hydrogenic]\nn_max = 1000000000", ["n_max", "limit"]),
    "digits": ("[hydrogenic]\ndigits = 1000000000", ["digits", "limit"]),
    "long list": (f"[[atoms]]\nspecies = {list(range(1, 20000))}", ["limit of 10000"]),
    "many tables": ("[[atoms]]\nspecies = [200000]\n" * 10001, ["limit of 10000"]),
    "many series": ("[[atoms]]\nseries = 'all'\nmax_z = 9000\n" * 100, ["limit of 10000"]),
    "too many together": ("[[atoms]]\nseries = 'all'\nmax_z = 9999\n[hydrogenic]", ["limit of 10000"]),
    "size": ("#" * 2**21, ["limit of 1048576 bytes"]),
    "nested lists": ("a = " + "[" * 100000, ["limit of 16"]),
    "nested keys": ("a." * 200000 + "a = 1", ["limit of 16"]),
}


@pytest.mark.parametrize("case", BAD_STUDIES)
def test_a_bad_study_is_refused_at_once_with_its_cause(highz, case):
    text, causes = BAD_STUDIES[case]
    study = highz.write(text)
    # The limit is on processor time, which a busy machine does not stretch.
    told = highz.refuses("run", study, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (1, 1)))
    assert all(cause in told for cause in causes), told


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "command is missing"),
        ("rnu x", "'run'"),
        ("--verison", "'--version'"),
        ("run", "STUDY is missing"),
        ("run .", "folder"),
        ("run absent.toml", "absent.toml"),
        ("run /dev/zero", "limit"),
        ("run x --shard 3/3", "--shard"),
        ("atom", "SPECIES is missing"),
        ("atom Xx", "Xx"),
        ("atom He Ne", "'Ne'"),
        ("atom He --metod hf", "'--method'"),
        ("atom He --method", "--method"),
        ("atom He --method hf --method lda", "more than once"),
        ("atom He --charge one", "--charge"),
        ("hydrogenic --n-max 0", "--n-max"),
        ("show .", "folder"),
        ("show absent.h5", "absent.h5"),
        ("show x --json --csv", "exclude"),
    ],
)
def test_a_bad_command_line_is_refused_with_its_cause(highz, arguments, cause):
    assert cause in highz.refuses(*arguments.split())


def test_the_study_of_the_manual_is_valid(highz, root):
    example = re.search(r"```toml\n(.*?)```", (root / "docs/reference/commands.md").read_text(), re.DOTALL).group(1)
    listing = highz("run", highz.write(example), "--dry-run").stdout
    assert all(f"atoms/{label} " in listing for label in ("Z2310_oep", "Fe2+_hf", "Z460_hf"))


def test_help_and_version(highz):
    assert highz("--version").stdout.startswith("highz ")
    assert all(command in highz("--help").stdout for command in ("run", "atom", "hydrogenic", "show"))
    assert "--method" in highz("atom", "--help").stdout


def test_a_quick_command_prints_its_result_alone(highz):
    result = highz("atom", "Li", "--charge", "-1", "--method", "bare")
    assert result.stderr == ""
    assert "total -11.25 hartree" in " ".join(result.stdout.split())  # 2 Z²/2 + 2 Z²/8


def test_a_run_prints_briefly_and_show_in_full(rehearsal):
    printed = rehearsal("run", rehearsal.write(steps({"names": list(range(20))})), "-o", "out.h5").stdout
    shown = rehearsal("show", "out.h5").stdout.splitlines()
    assert printed.splitlines() == [*shown[:15], "  ... 46 more lines, which 'highz show' prints", *shown[61:]]


def test_the_default_output_is_under_results(rehearsal):
    rehearsal("run", rehearsal.write(steps({"names": ["a"]}), "my study.toml"))
    assert [path.name for path in (rehearsal.folder / "results").iterdir()] == ["my study.h5"]


def test_show_names_what_is_wrong_with_a_file(rehearsal):
    output = rehearsal.study(steps({"names": ["a"]}))
    whole = output.read_bytes()
    damaged = whole.replace(b"long_name", b"long_nome")
    for content, cause in [
        (whole[:-100], "truncated"),
        (b"notes\n", "not an HDF5"),
        (b"", "empty"),
        (damaged, "damaged"),
    ]:
        output.write_bytes(content)
        assert cause in rehearsal.refuses("show", output)
    h5py.File(output, "w").close()
    assert "not a result file" in rehearsal.refuses("show", output)


def test_a_newer_minor_version_is_read_and_a_newer_major_one_is_not(rehearsal):
    output = rehearsal.study(steps({"names": ["a"]}))
    before = rehearsal.json("show", output)
    with h5py.File(output, "r+") as file:
        file.attrs["format_minor"] = 99
        file.attrs["new_list"] = [1, 2]
        file["new/complex"] = [1j]
        file["new/dangling"] = h5py.SoftLink("/nowhere")
        file["steps/a/new_array"] = [[1.0]]
    assert rehearsal.json("show", output) == before
    with h5py.File(output, "r+") as file:
        file.attrs["format_major"] = 2
    assert "format version 2.99" in rehearsal.refuses("show", output)


def test_labels_stay_text(rehearsal):
    names = ["../up", ".", "=1+1", "@x", 'a,"b"', "<b>é</b>", "-2"]
    study = steps({"names": names, "value": -1})
    output = rehearsal.study(study)
    with h5py.File(output) as file:
        assert file.attrs["study"] == study
        assert [group.attrs["name"] for group in file["steps"].values()] == names
    rows = list(csv.DictReader(io.StringIO(rehearsal("show", output, "--csv").stdout)))
    assert [row["name"] for row in rows] == ["../up", ".", "'=1+1", "'@x", 'a,"b"', "<b>é</b>", "-2"]
    assert {row["last"] for row in rows} == {"-1"}
