import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = Path(__file__).resolve().parents[2] / "scripts/check_modules.py"


@pytest.mark.parametrize(
    ("file", "include", "complaint"),
    [
        ("src/store/a.cpp", '"highz/core/b.hpp"', ""),
        ("src/store/a.cpp", "<hdf5.h>", ""),
        ("src/core/a.cpp", '"highz/store/b.hpp"', "src/core/a.cpp:2: core includes store"),
        ("include/highz/core/a.hpp", "<H5Ppublic.h>", "only store may use"),
        ("src/store/deep/a.cpp", "<boost/mpi/communicator.hpp>", "only parallel may use"),
        ("src/core/a.cpp", '"../store/b.hpp"', "through '..'"),
        ("src/store/a.cpp", '"core/b.hpp"', ""),
        ("src/core/a.cpp", '"store/b.hpp"', "core includes store"),
        ("include/highz/store/a.hpp", '"core/b.hpp"', "is not installed"),
        ("src/store/a.cpp", '"highz/core/old.hpp"', "only forwards"),
        ("src/other/a.cpp", "<vector>", "src/other: not a module"),
    ],
)
def test_order_and_libraries(tmp_path, file, include, complaint):
    (tmp_path / "CMakeLists.txt").write_text("highz_module(core)\nhighz_module(store PUBLIC highz::core)\n")
    (tmp_path / "compat/highz/core").mkdir(parents=True)
    (tmp_path / "compat/highz/core/old.hpp").touch()
    (tmp_path / file).parent.mkdir(parents=True)
    (tmp_path / file).write_text(f"\n#include {include}\n")
    done = subprocess.run([sys.executable, SCRIPT, tmp_path], capture_output=True, text=True)
    assert done.returncode == (1 if complaint else 0)
    assert complaint in done.stderr
