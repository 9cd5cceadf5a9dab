"""The count that tests/run.sh ends with."""

import subprocess
import sys
from pathlib import Path

SUMMARY = Path(__file__).resolve().parents[1] / "summary.py"
SUITE = """
import pytest
def test_right(): assert True
def test_wrong(): assert False
@pytest.mark.parametrize("n", [1, 2])
def test_absent(n): pytest.skip("needs a cluster")
"""


def test_skipped_tests_and_missing_reports_are_not_counted_as_passed(tmp_path):
    (tmp_path / "test_suite.py").write_text(SUITE)
    subprocess.run([sys.executable, "-m", "pytest", "--junitxml=suite.xml"], cwd=tmp_path, capture_output=True)
    shown = subprocess.check_output([sys.executable, SUMMARY, "suite.xml", "absent.xml"], cwd=tmp_path, text=True)
    assert shown.splitlines() == [
        "failed: test_wrong",
        "failed: the tests that should have written absent.xml",
        "2 skipped: needs a cluster",
        "1 passed, 2 failed, 2 skipped",
    ]
