"""Solves atoms with every meta-GGA of libxc, and counts the outcomes for docs/results/meta-ggas.md.

python3 tests/benchmarks/meta_ggas.py build/highz H Li N Ne
"""

import json
import subprocess
import sys
from collections import Counter


def outcome(program: str, species: str, name: str) -> tuple[str, str]:
    """The kind of result, and the energy or the cause. Correlation gets Slater's exchange."""
    method = name + "+lda_x" if "_c_" in name else name
    command = [program, "atom", species, "--method", method, "--spin", "polarized", "--json", "--progress", "none"]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode != 0:
        return "refused", run.stderr.strip()
    energy = f"{json.loads(run.stdout)['energy']['total']:.7f}"
    if "smooth local potentials" in run.stderr:
        return "among smooth potentials", energy
    return "with a larger error" if "good only to" in run.stderr else "solved", energy


def main(program: str, *atoms: str) -> None:
    listed = json.loads(subprocess.check_output([program, "functionals", "mgga_", "--json"]))
    names = [entry["name"] for entry in listed if entry["self_consistent"] and "mgga_" in entry["name"]]
    for species in atoms:
        counts: Counter[str] = Counter()
        for name in names:
            kind, detail = outcome(program, species, name)
            counts[kind] += 1
            print(species, name, kind, detail, sep="\t", flush=True)
        print(species, dict(counts), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
