#!/bin/bash
# config/correlation.toml, with ground states up to a larger Z. Every frequency of a heavy atom is a task of its own,
# so one atom keeps some fifty ranks busy. If the job is killed, the same command goes on from the finished tasks.
#
#     sbatch jobs/correlation.slurm [MAX_Z [FILE.h5]]

# ---- Site settings. Options given to sbatch take precedence. Add your --partition and --account here.
#SBATCH --job-name=highz-rpa
#SBATCH --ntasks=128
#SBATCH --time=1:00:00
# Up to Z = 100000 a rank needs less than 1 GB; --dry-run gives the figure for a longer study.
# module load gcc openmpi openblas
highz=${HIGHZ:-$(command -v ./build/highz || echo highz)}
read -ra launcher <<<"${HIGHZ_LAUNCHER:-srun --mpi=pmix --kill-on-bad-exit=1}" # or mpirun
base=${HIGHZ_STUDY:-config/correlation.toml}
# ---- End of the site settings.

set -euo pipefail
max_z=${1:-100000}
output=${2:-results/correlation.h5}
[[ $max_z =~ ^[0-9]+$ ]] || { echo "MAX_Z must be a whole number" >&2; exit 2; }

# The longer study has all the tasks of the shorter, and takes over whatever the output holds of them.
study=${output%.h5}-to-$max_z.toml
mkdir -p "$(dirname "$study")"
cat "$base" - >"$study" <<TABLE

[[atoms]]
series = "ground"
per_decade = 16
max_z = $max_z
method = "oep"
rpa = true
radial_functions = false
TABLE

"$highz" run "$study" -o "$output" --dry-run | tail -n 1
exec "${launcher[@]}" "$highz" run "$study" -o "$output"
