#!/usr/bin/env bash
# dependencies.sh GROUP...: installs what is missing of the groups build, analysis, test, python, browser, lint, benchmark,
# slurm, pyscf and iodata. That takes Debian 12, and root or sudo. Otherwise it lists what is missing, changes nothing and
# exits with 1.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

# Group, Debian package, and how to recognise the same thing from another source: a command, a header or a module.
packages="
build      g++                         command  ${CXX:-c++}
build      cmake                       command  cmake
build      ninja-build                 optional
build      pkg-config                  command  pkg-config
build      libeigen3-dev               header   eigen3/Eigen/Core
build      libfmt-dev                  header   fmt/format.h
build      libopenmpi-dev              command  mpicxx
build      openmpi-bin                 command  mpirun
build      libboost-dev                header   boost/version.hpp
build      libboost-mpi-dev            library  boost_mpi
build      libboost-serialization-dev  library  boost_serialization
build      libhdf5-dev                 header   hdf5.h
build      libmpfr-dev                 header   mpfr.h
build      libxc-dev                   header   xc.h
build      libopenblas-serial-dev      lapack   openblas
build      libtomlplusplus-dev         header   toml++/toml.h
build      libcli11-dev                header   CLI/CLI.hpp
build      nlohmann-json3-dev          header   nlohmann/json.hpp
analysis   python3-h5py                module   h5py
analysis   python3-numpy               module   numpy
analysis   python3-matplotlib          module   matplotlib
test       catch2                      header   catch2
test       make                        command  make
test       git                         command  git
test       file                        command  file
test       dpkg-dev                    optional
test       hdf5-tools                  command  h5dump
test       python3-pytest              module   pytest
test       python3-scipy               module   scipy
test       python3-xarray              module   xarray
test       python3-h5netcdf            module   h5netcdf
test       python3-netcdf4             module   netCDF4
test       python3-venv                module   ensurepip
python     python3-dev                 header   Python.h
python     python3-scipy               module   scipy
python     python3-venv                module   ensurepip
browser    chromium                    command  chromium
lint       git                         command  git
lint       clang-format-22             command  clang-format-22
lint       clang-tidy-22               command  clang-tidy-22
lint       catch2                      header   catch2
lint       shellcheck                  command  shellcheck
lint       python3-venv                module   ensurepip
benchmark  quantum-espresso            command  ld1.x
benchmark  time                        command  /usr/bin/time
slurm      slurmctld                   command  slurmctld
slurm      slurmd                      command  slurmd
slurm      slurm-client                command  sbatch
slurm      iproute2                    command  ip
pyscf      python3-scipy               module   scipy
pyscf      python3-venv                module   ensurepip
iodata     python3-scipy               module   scipy
iodata     python3-venv                module   ensurepip
"

# What Debian lacks goes from PyPI into a virtual environment in the build folder: group, module, pip's arguments.
# PySCF and IOData take the NumPy, SciPy and h5py that are there.
python_packages="
python nanobind nanobind==3.1.0
lint   ruff   ruff==0.17.8
lint   mypy   mypy==2.5.0
pyscf  pyscf  --no-deps pyscf>=2.1
iodata iodata --no-deps qc-iodata==1.0.1
"

groups=" $* "
for group in "${@:-(none)}"; do
  if ! awk '{ print $1 }' <<<"$packages" | grep -xF -- "$group" >/dev/null; then
    echo "unknown group $group; the groups are build, analysis, test, python, browser, lint, benchmark, slurm, pyscf and iodata" >&2
    exit 2
  fi
done

is_debian_12() {
  local release=${HIGHZ_OS_RELEASE:-/etc/os-release}
  grep -qx 'ID=debian' "$release" 2>/dev/null && grep -qx 'VERSION_ID="12"' "$release"
}

is_installed() { [[ $(dpkg-query -W -f='${db:Status-Status}' "$1" 2>/dev/null) == installed* ]]; }

# Whether modules, Spack, conda or another distribution provide it.
is_provided() {
  local kind=$1 name=$2 path prefix prefixes
  case $kind in
    optional) return 0 ;;
    command) command -v "$name" >/dev/null && return ;;
    lapack)
      [[ -z ${HIGHZ_LAPACK:-} ]] || return 0
      for name in "$name" mkl_rt flexiblas; do is_provided library "$name" && return; done
      ;;
    module) has_module "$python" "$name" && return ;;
    *)
      IFS=: read -ra prefixes <<<"${CMAKE_PREFIX_PATH:-}:${CONDA_PREFIX:-}:${CPATH:-}:${LD_LIBRARY_PATH:-}:/usr/local:/usr"
      for prefix in "${prefixes[@]}"; do
        [[ -n $prefix ]] || continue
        if [[ $kind == header ]]; then
          set -- "$prefix"/{,include/,include/*/,include/*/serial/}"$name"
        else
          set -- "$prefix"/{,lib*/,lib*/*/,lib*/*/lib/}"lib$name".{so,a,dylib}
        fi
        for path; do [[ ! -e $path ]] || return 0; done
      done
      ;;
  esac
  return 1
}

# Sets as_root to the words that run a command as root. sudo may ask for a password only on a terminal.
may_install() {
  is_debian_12 || return 1
  as_root=(env DEBIAN_FRONTEND=noninteractive)
  [[ $(id -u) != 0 ]] || return 0
  as_root=(sudo "${as_root[@]}")
  command -v sudo >/dev/null && { sudo -n true 2>/dev/null || { [[ -t 0 ]] && sudo -v; }; }
}

python=$(find_python)
not_installed=()
missing=()
while read -r group package kind name; do
  [[ $groups == *" $group "* && " ${not_installed[*]} " != *" $package "* ]] || continue
  if is_debian_12 && is_installed "$package"; then continue; fi
  not_installed+=("$package")
  is_provided "$kind" "$name" || missing+=("$package ($kind $name)")
done < <(grep . <<<"$packages")

if ((${#missing[@]})); then
  if ! may_install; then
    if is_debian_12; then reason="Installing takes root or sudo"; else reason="This is not Debian 12"; fi
    {
      echo "$reason, so nothing was changed. These are missing, by their Debian names:"
      printf '  %s\n' "${missing[@]}"
      echo "docs/guide/install.md shows how to get them from modules, Spack or conda."
    } >&2
    exit 1
  fi
  step "Installing ${not_installed[*]}"
  # One unreachable repository need not matter; the next command fails if it does.
  "${as_root[@]}" apt-get -qq update || true
  "${as_root[@]}" apt-get -qq -o DPkg::Lock::Timeout=300 install -y --no-install-recommends "${not_installed[@]}"
fi

while read -r group module arguments; do
  [[ $groups == *" $group "* ]] || continue
  if [[ $group == pyscf || $group == python ]] && has_module "$(find_python)" "$module"; then continue; fi
  if has_module "$venv/bin/python" "$module"; then continue; fi
  step "Installing $module into $venv"
  [[ -x $venv/bin/pip ]] || "$(find_python)" -m venv --system-site-packages "$venv"
  read -ra arguments <<<"$arguments"
  "$venv/bin/python" -m pip install --quiet --disable-pip-version-check "${arguments[@]}"
done < <(grep . <<<"$python_packages")
