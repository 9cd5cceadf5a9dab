#!/usr/bin/env bash
# lint.sh [FILE...]: runs the formatters in check mode and the linters, on the given files or on all of the project's.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
if [[ ${1:-} == -* ]]; then usage "$@"; fi

"$root/scripts/dependencies.sh" build analysis python lint

files=()
for file; do files+=("$(realpath -e --relative-to="$root" -- "$file")"); done
cd "$root"
if ((${#files[@]} == 0)); then
  mapfile -d '' files < <(git ls-files -z --cached --others --exclude-standard)
  wait $!
fi

sources=() headers=() python=() typed=() shell=()
for file in "${files[@]}"; do
  [[ -f $file ]] || continue
  case $file in
    *.cpp) sources+=("$file") ;;
    *.hpp) headers+=("$file") ;;
    *.py | *.pyi)
      python+=("$file")
      [[ /$file == */tests/* && $file != tests/benchmarks/* ]] || typed+=("$file")
      ;;
    *.sh | *.slurm | .ci/run) shell+=("$file") ;;
  esac
done

failed=()
# check NAME COMMAND...
check() {
  step "$1"
  "${@:2}" || failed+=("$1")
}

# Headers are checked through the sources that include them, and on their own when named.
tidy() {
  configure "$build/lint" -DHIGHZ_TESTS=ON -DHIGHZ_UNITY=OFF -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON \
    -DHIGHZ_PYTHON=ON -DPython_EXECUTABLE="$venv/bin/python" &&
    "$venv/bin/python" scripts/tidy.py --jobs "$cores" "$build/lint" "$@"
}

if ((${#sources[@]} + ${#headers[@]})); then
  check clang-format clang-format-22 --dry-run --Werror "${sources[@]}" "${headers[@]}"
  check "module order" "$venv/bin/python" scripts/check_modules.py
fi
if ((${#python[@]})); then
  check "ruff format" "$venv/bin/python" -m ruff format --diff --quiet "${python[@]}"
  check "ruff check" "$venv/bin/python" -m ruff check --quiet "${python[@]}"
fi
if ((${#typed[@]})); then
  check mypy env MYPYPATH=analysis "$venv/bin/python" -m mypy --config-file analysis/pyproject.toml \
    --cache-dir "$build/mypy" "${typed[@]}"
fi
if ((${#shell[@]})); then check shellcheck shellcheck --external-sources "${shell[@]}"; fi
if (($#)); then sources+=("${headers[@]}"); fi
if ((${#sources[@]})); then check clang-tidy tidy "${sources[@]}"; fi

if ((${#failed[@]})); then
  printf 'Failed: %s\n' "${failed[@]}" >&2
  exit 1
fi
step "The linters found nothing"
