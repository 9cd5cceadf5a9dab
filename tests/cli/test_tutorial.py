"""The tutorial, followed from top to bottom."""

import os
import re
import subprocess
import sys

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


def test_the_commands_run_and_print_what_the_page_shows(root, highz, tmp_path_factory):
    """A block of sh is run, one of text is part of its output, and any other is saved under the name before it."""
    commands = tmp_path_factory.mktemp("bin")
    (commands / "highz").symlink_to(highz.path)
    (commands / "python3").write_text(f'#!/bin/sh\nexec "{sys.executable}" "$@"\n')
    (commands / "python3").chmod(0o755)
    paths = {"PATH": f"{commands}{os.pathsep}{os.environ['PATH']}", "PYTHONPATH": str(root / "analysis")}

    page = (root / "docs/guide/tutorial.md").read_text()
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
    for name in ("noble.csv", "krypton.csv", "figures/sheet_Fe_oep.png", "kinetic.png"):
        assert (highz.folder / name).stat().st_size > 1000


def test_the_ion_that_the_page_calls_unbound_is_so(highz):
    assert "bound" in highz("atom", "O2-", status=1).stderr
