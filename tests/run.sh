#!/usr/bin/env bash
# run.sh: installs what is missing, builds, and runs every test: the C++ modules, then the commands and the Python package.
# It ends by counting the tests that passed, failed or were skipped, with the reason for each skip.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/../scripts/common.sh"
if (($#)); then usage "$@"; fi

"$root/scripts/dependencies.sh" build analysis test python
"$root/scripts/dependencies.sh" browser || echo "Without a browser, the tests of the report's layout are skipped." >&2
step "Building"
configure "$build" -DHIGHZ_TESTS=ON -DHIGHZ_WERROR="${HIGHZ_WERROR:-OFF}" \
  -DHIGHZ_PYTHON=ON -DPython_EXECUTABLE="$(find_python)"
compile

cd "$root"
allow_local_mpirun
export OMP_NUM_THREADS=1 HIGHZ=$build/highz PYTHONPATH=$root/analysis:$build/python
# The tests of the Python module are skipped if it does not load, and that must not pass unseen.
"$(find_python)" -c "import highz._core"
status=0
reports=("$build/modules.xml" "$build/commands.xml")
rm -f "${reports[@]}"
step "Testing the modules"
ctest --test-dir "$build" --parallel "$cores" --output-on-failure --no-tests=error --output-junit "${reports[0]}" || status=1
step "Testing the commands, the installation and the Python package"
"$(find_python)" -m pytest --junitxml "${reports[1]}" || status=1
step "Summary (the C++ tests count once for each module)"
"$(find_python)" tests/summary.py "${reports[@]}"
exit "$status"
