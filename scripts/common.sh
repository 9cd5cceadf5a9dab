# shellcheck shell=bash
# What the scripts share; source it. HIGHZ_BUILD and HIGHZ_RESULTS name other folders, PYTHON an interpreter.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${HIGHZ_BUILD:-$root/build}
[[ $build == /* ]] || build=$PWD/$build
venv=$build/venv
export results=${HIGHZ_RESULTS:-$root/results}
# nproc would answer with OMP_NUM_THREADS.
cores=$(env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)

step() { printf '\n== %s\n' "$*" >&2; }

# usage ARGUMENT...: prints the comment at the top of the script and exits, with 0 only if that was asked for.
usage() {
  local text
  text=$(sed -n '1d; /^# /!q; s/^# //p' "$0")
  if [[ ${1:-} == -h || ${1:-} == --help ]]; then
    echo "$text"
    exit 0
  fi
  printf 'unexpected arguments: %s\n%s\n' "$*" "$text" >&2
  exit 2
}

# has_module PYTHON MODULE, without the time that importing it takes.
has_module() {
  "$1" -c 'import importlib.util, sys; sys.exit(importlib.util.find_spec(sys.argv[1]) is None)' "$2" 2>/dev/null
}

# Prints the interpreter to use. Debian's packages belong to /usr/bin/python3, which need not be first on the PATH.
find_python() {
  local candidate
  if [[ -z ${PYTHON:-} ]]; then
    for candidate in "$venv/bin/python" /usr/bin/python3; do
      if has_module "$candidate" h5py && has_module "$candidate" matplotlib; then
        echo "$candidate"
        return
      fi
    done
  fi
  echo "${PYTHON:-python3}"
}

# analysis MODULE [ARGUMENT...]: runs a command of the Python package from the checkout.
analysis() {
  PYTHONPATH=$root/analysis${PYTHONPATH:+:$PYTHONPATH} "$(find_python)" -m "highz.$1" "${@:2}"
}

# configure FOLDER [CMAKE OPTION...]: a new folder gets Ninja where that is installed.
configure() {
  local options=(-S "$root" -B "$1" --log-level=WARNING)
  if [[ ! -f $1/CMakeCache.txt ]]; then
    if command -v ninja >/dev/null; then options+=(-G Ninja); fi
  fi
  cmake "${options[@]}" "${@:2}"
}

# compile [TARGET]
compile() {
  cmake --build "$build" --parallel "$cores" --target "${1:-all}"
}

build_program() {
  step "Building $build/highz"
  configure "$build"
  compile highz
}

# Lets Open MPI start a rank on every hardware thread of this machine, also as root, as in a container.
allow_local_mpirun() {
  export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  export OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_hwloc_base_binding_policy=none
  # Open MPI 5 has other names for the last two.
  export PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe PRTE_MCA_hwloc_default_binding_policy=none
}

# run_study STUDY.toml FILE.h5, on all cores or on HIGHZ_RANKS of them. If only some tasks fail, the others are stored
# and worth drawing: it then sets `status` to 1 and returns. Any other failure ends the script.
run_study() {
  step "Running $1"
  allow_local_mpirun
  mpirun -np "${HIGHZ_RANKS:-$cores}" "$build/highz" run "$1" -o "$2" || {
    status=$?
    [[ $status == 1 && -f $2 ]] || exit "$status"
  }
}

# draw FOLDER FILE.h5...: the figures and the report, whose path is the last line printed.
draw() {
  step "Drawing the figures"
  analysis plot "${@:2}" -o "$1"
  step "Writing the report"
  analysis report "${@:2}" -o "$1"
}
