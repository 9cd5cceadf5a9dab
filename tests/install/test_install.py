"""The program, the library and the Python package, installed and used outside the checkout."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import h5py
import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("HIGHZ", ROOT / "build/highz")).resolve().parent
CLEAN = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "HIGHZ")}
NEON_HF = -128.547098109  # Cinal, J. Math. Chem. 58, 1571 (2020)


def call(*command, cwd=None):
    done = subprocess.run(list(map(str, command)), cwd=cwd, env=CLEAN, capture_output=True, text=True, timeout=900)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """Moved after installing, so that no path in it can be absolute."""
    folder = tmp_path_factory.mktemp("install")
    call("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "with space")


def run_default_study(prefix, folder):
    study = prefix / "share/highz/config/noble.toml"
    call("mpirun", "-np", 2, prefix / "bin/highz", "run", study, "-o", "noble.h5", cwd=folder)
    with h5py.File(folder / "noble.h5") as file:
        assert len(set(file["summary/Z"])) == 22
        assert max(file["summary/Z"]) == 2310
    return folder / "noble.h5"


@pytest.fixture(scope="module")
def default_study(prefix, tmp_path_factory):
    return run_default_study(prefix, tmp_path_factory.mktemp("study"))


def test_installed_program_runs_the_default_study(prefix, default_study):
    shown = json.loads(call(prefix / "bin/highz", "show", default_study, "--json"))
    assert all(atom["converged"] for atom in shown["atoms"])
    assert (prefix / "share/highz/jobs/single.slurm").is_file()


def test_archive_runs_the_default_study(tmp_path):
    call("cpack", "--config", BUILD / "CPackConfig.cmake", "-G", "TGZ", "-B", tmp_path)
    shutil.unpack_archive(next(tmp_path.glob("highz-*.tar.gz")), tmp_path / "unpacked")
    run_default_study(next((tmp_path / "unpacked").iterdir()), tmp_path)


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="not a Debian system")
def test_debian_package_names_its_libraries(tmp_path):
    call("cpack", "--config", BUILD / "CPackConfig.cmake", "-G", "DEB", "-B", tmp_path)
    package = next(tmp_path.glob("highz_*.deb"))
    assert "libxc" in call("dpkg-deb", "--field", package, "Depends")
    call("dpkg-deb", "--extract", package, tmp_path / "root")
    neon = json.loads(call(tmp_path / "root/usr/bin/highz", "atom", "Ne", "--method", "hf", "--json", cwd=tmp_path))
    assert neon["energy"]["total"] == pytest.approx(NEON_HF, abs=1e-7)


def test_another_project_finds_the_library(prefix, tmp_path):
    source = shutil.copytree(ROOT / "tests/install/consumer", tmp_path / "consumer")
    # A second program includes every header and links the store, which shows that none needs the checkout.
    headers = sorted(path.relative_to(prefix / "include") for path in (prefix / "include").rglob("*.hpp"))
    (source / "all.cpp").write_text("".join(f"#include <{header}>\n" for header in headers) + "int main() {}\n")
    page = (ROOT / "docs/reference/library.md").read_text()
    (source / "manual.cpp").write_text(re.search(r"```cpp\n(.*?)```", page, re.DOTALL)[1])
    with (source / "CMakeLists.txt").open("a") as lists:
        lists.write("add_executable(manual manual.cpp)\ntarget_link_libraries(manual highz::scf)\n")
        lists.write("add_executable(everything all.cpp)\n")
        lists.write("target_link_libraries(everything -Wl,--whole-archive highz::store -Wl,--no-whole-archive)\n")
        lists.write("target_link_libraries(everything highz::highz)\n")
    call("cmake", "-S", source, "-B", tmp_path / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    call("cmake", "--build", tmp_path / "build", "--parallel", 2)
    total, kinetic = map(float, call(tmp_path / "build/neon").split())
    assert total == pytest.approx(NEON_HF, abs=1e-7)
    assert kinetic == pytest.approx(128.900, abs=0.01)  # Salazar et al., Table I
    exact, pc07 = map(float, call(tmp_path / "build/manual").split())
    assert exact == pytest.approx(128.5454, abs=1e-4)  # −E of tests/reference/closed_shells.txt
    assert pc07 == pytest.approx(129.312, rel=3e-4)  # Perdew and Constantin, Fig. 4, on a Hartree–Fock density


def test_a_program_for_version_0_1_compiles_and_links_with_each_target(prefix, tmp_path):
    call("cmake", "-S", ROOT / "tests/install/released", "-B", tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")
    call("cmake", "--build", tmp_path, "--parallel", 2)
    call(tmp_path / "only_highz")


def test_internal_headers_are_not_installed(prefix):
    def headers(folder):
        return {path.relative_to(folder) for path in folder.rglob("*.hpp")}

    supported, forwarding = headers(ROOT / "include"), headers(ROOT / "compat")
    assert not supported & forwarding
    assert headers(prefix / "include") == supported | forwarding


def test_pip_installs_from_a_wheel_and_from_a_git_url(default_study, tmp_path):
    repository = tmp_path / "repository"
    shutil.copytree(ROOT / "analysis", repository / "analysis", ignore=shutil.ignore_patterns("build", "*.egg-info"))
    call("git", "init", "--quiet", cwd=repository)
    call("git", "add", ".", cwd=repository)
    call("git", "-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-qm", "Test", cwd=repository)
    call(sys.executable, "-m", "venv", tmp_path / "venv")
    commands = tmp_path / "venv/bin"
    probe = [commands / "pip", "download", "--no-deps", "--retries", "1", "--dest", tmp_path / "probe", "setuptools"]
    if subprocess.run(probe, env=CLEAN, capture_output=True).returncode != 0:
        pytest.skip("pip reaches no package index")

    call(commands / "pip", "wheel", "--no-deps", repository / "analysis", "--wheel-dir", tmp_path)
    call(commands / "pip", "install", "--no-compile", next(tmp_path.glob("highz-*.whl")))
    call(commands / "highz-report", default_study, "-o", "report", cwd=tmp_path)
    assert "2310" in (tmp_path / "report/report.html").read_text()

    call(commands / "pip", "uninstall", "--yes", "highz")
    assert not (commands / "highz-plot").exists()
    call(commands / "pip", "install", f"git+{repository.as_uri()}#subdirectory=analysis")
    call(commands / "highz-plot", default_study, "-o", "figures", cwd=tmp_path)
    assert len(list((tmp_path / "figures").glob("*.png"))) >= 5
