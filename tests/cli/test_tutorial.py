"""The tutorial and the guide to a functional of one's own, each followed from top to bottom."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
}


def words(line):
    """Decimal numbers as numbers, since their last digits depend on the processor."""
    return [float(word) if re.fullmatch(r"-?\d+\.\d+(e.\d+)?", word) else word for word in line.split()]


def follow(guide, root, highz, commands, modules=()):
    """A block of sh is run, one of text is part of its output, and any other is saved under the name before it."""
    (commands / "highz").symlink_to(highz.path)
    (commands / "python3").write_text(f'#!/bin/sh\nexec "{sys.executable}" "$@"\n')
    (commands / "python3").chmod(0o755)
    paths = {
        "PATH": f"{commands}{os.pathsep}{os.environ['PATH']}",
        "PYTHONPATH": os.pathsep.join(map(str, [root / "analysis", *modules])),
    }

    page = (root / "docs/guide" / guide).read_text()
    printed = []
    for name, language, block in re.findall(r"(?:`(\S+)`:\n\n)?```(\w+)\n(.*?)```", page, re.DOTALL):
        if language == "sh":
            options = {"cwd": highz.folder, "env": os.environ | ENVIRONMENT | paths, "stdin": subprocess.DEVNULL}
            done = subprocess.run(["sh", "-ec", block], capture_output=True, text=True, timeout=300, **options)
            assert done.returncode == 0, done.stderr
            assert "warning" not in done.stderr.lower()
            printed = [words(line) for line in done.stdout.splitlines()]
        elif language == "text":
            for line in filter(None, block.replace("…", "").splitlines()):
                assert pytest.approx(words(line), rel=1e-6) in printed, line
        else:
            highz.write(block, name)


def test_the_commands_run_and_print_what_the_page_shows(root, highz, tmp_path_factory):
    follow("tutorial.md", root, highz, tmp_path_factory.mktemp("bin"))
    for name in ("noble.csv", "krypton.csv", "figures/sheet_Fe_oep.png", "kinetic.png"):
        assert (highz.folder / name).stat().st_size > 1000


def test_the_guide_from_a_formula_to_an_atom(root, highz, tmp_path_factory):
    core = pytest.importorskip("highz._core", reason="the Python module is not built")
    if highz.json("show", highz.study('[[atoms]]\nspecies = ["H"]'))["builds"][0]["libxc"] != "5.2.3":
        pytest.skip("the guide shows the ranks among the functionals of libxc 5.2.3")
    follow("own-functional.md", root, highz, tmp_path_factory.mktemp("bin"), [Path(core.__file__).parents[1]])
    assert (highz.folder / "argon.png").stat().st_size > 1000


def test_the_example_of_the_readme_is_ranked(root, highz):
    (arguments,) = re.findall(r"^    build/highz (rank .*)", (root / "README.md").read_text(), re.MULTILINE)
    assert "mine has rank" in highz(*shlex.split(arguments, comments=True)).stdout


def test_the_ion_that_the_page_calls_unbound_is_so(highz):
    assert "bound" in highz("atom", "O2-", status=1).stderr
