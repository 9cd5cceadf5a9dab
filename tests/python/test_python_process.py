"""The module in a process: studies, threads, signals, other processes and other libraries."""

import multiprocessing
import os
import re
import shutil
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import highz
import pytest

core = pytest.importorskip("highz._core", reason="the Python module is not built")

ROOT = Path(__file__).resolve().parents[2]
HELIUM = -2.8616799956122  # in Hartree–Fock; Cinal (2020)
PATH = os.pathsep.join([str(ROOT / "analysis"), str(Path(core.__file__).parents[1])])


def python(code, folder, **environment):
    environment = os.environ | {"PYTHONPATH": PATH} | environment
    done = subprocess.run([sys.executable, "-c", code], cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_a_study_is_run_and_resumed(tmp_path, capsys):
    study = tmp_path / "study.toml"
    study.write_text('[[atoms]]\nspecies = ["He"]\nmethod = "hf"\n')
    highz.run(study, tmp_path / "out.h5").close()
    study.write_text('[[atoms]]\nspecies = ["He", "H"]\nmethod = "hf"\n')
    with highz.run(study, tmp_path / "out.h5", progress=True) as results:
        assert [atom.number("energy/total") for atom in results.groups("atoms")] == pytest.approx([HELIUM, -0.5])
    assert capsys.readouterr().err == "highz: 2/2 atoms/H_hf\n"


def test_a_failed_task_is_raised_and_the_others_are_stored(tmp_path):
    with pytest.raises(highz.ConvergenceError, match="H-_lda"):
        highz.run({"atoms": [{"species": ["H-", "He"], "method": "lda"}]}, tmp_path / "out.h5")
    with highz.Results(tmp_path / "out.h5") as results:
        assert [atom.name for atom in results.groups("atoms")] == ["He_lda"]
    with pytest.raises(highz.InputError, match="metod"):
        highz.run({"atoms": {"species": "He", "metod": "hf"}}, tmp_path / "other.h5")


@pytest.mark.parametrize("in_a_study", [False, True])
def test_other_threads_run_meanwhile_and_ctrl_c_stops_the_work(tmp_path, in_a_study):
    """The signal comes from a thread that needs the GIL, long before this atom could be solved."""
    finished = []
    timer = threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT])
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    study = {"atoms": {"species": 102338}}
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            finished.append(highz.run(study, tmp_path / "out.h5") if in_a_study else highz.solve(102338))
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)
    assert not finished and not (tmp_path / "out.h5").exists()
    assert highz.solve("He", "hf").energy.total == pytest.approx(HELIUM)


def test_threads_and_processes_give_the_same_numbers():
    method = highz.exchange(lambda p: 1 + p / (10 + p)) + "gga_c_pbe"
    species = ["He", "Be", "Ne", "Mg"]
    with ThreadPoolExecutor(4) as pool:
        threaded = list(pool.map(lambda name: highz.solve(name, method).energy.total, species))
    assert threaded == [highz.solve(name, method).energy.total for name in species]
    with multiprocessing.get_context("fork").Pool(2) as pool:
        atoms = pool.map(highz.solve, species[:2])
        with pytest.raises(highz.InputError):
            pool.apply(highz.solve, ["Xx"])
    assert highz.energy("vw", atoms[0]) == pytest.approx(-HELIUM)


def test_mpi_is_neither_loaded_nor_started_under_a_launcher(tmp_path):
    code = """
import highz
highz.run({"atoms": {"species": "He"}}, "out.h5").close()
print(open("/proc/self/maps").read())
"""
    loaded = python(code, tmp_path, OMPI_COMM_WORLD_SIZE="2", PMIX_RANK="1")
    assert "_core" in loaded and "libmpi" not in loaded


def test_the_module_exports_only_its_entry_point():
    if not shutil.which("nm"):
        pytest.skip("nm is not installed")
    symbols = subprocess.run(["nm", "-D", "--defined-only", core.__file__], capture_output=True, text=True, check=True)
    assert [line.split()[-1] for line in symbols.stdout.splitlines()] == ["PyInit__core"]


@pytest.mark.parametrize("order", [1, -1])
def test_it_works_beside_h5py_and_pyscf(tmp_path, order):
    pytest.importorskip("pyscf")
    ours = "import highz; highz.run({'atoms': {'species': 'He', 'method': 'lda'}}, 'ours.h5').close()"
    theirs = "import h5py, pyscf.dft; h5py.File('theirs.h5', 'w').close(); pyscf.dft.libxc.eval_xc('lda,', [1.0])"
    both = """
print(highz.solve("He", "lda").energy.total, pyscf.dft.libxc.eval_xc("lda,", [1.0])[0][0])
print(h5py.File("ours.h5")["atoms/He_lda/energy/total"][()])
"""
    printed = python("\n".join([*[ours, theirs][::order], both]), tmp_path)
    # NIST's LDA energy of helium, and −(3/4)(3/π)^{1/3}.
    assert list(map(float, printed.split())) == pytest.approx([-2.834836, -0.738559, -2.834836], abs=1e-6)


def test_without_the_compiled_module_a_calculation_says_what_it_needs(tmp_path):
    code = """
import sys, highz
highz.__path__[:] = highz.__path__[:1]
try:
    highz.solve("He")
except ImportError as error:
    print(error)
"""
    assert "pip install ." in python(code, tmp_path)


def test_both_distributions_have_the_version_of_the_module():
    for project in (ROOT / "pyproject.toml", ROOT / "analysis" / "pyproject.toml"):
        assert re.search(r'^version = "(.*)"', project.read_text(), re.MULTILINE)[1] == core.version


def test_the_examples_of_the_manual_run(tmp_path):
    page = (ROOT / "docs" / "reference" / "python.md").read_text()
    python("".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), tmp_path, PYTHONWARNINGS="error::UserWarning")
    assert (tmp_path / "hf.h5").exists()
