"""Prints the times of highz as multiples of U, the CPU time that Quantum ESPRESSO's ld1.x takes for radon with OEP.

One process is judged by its CPU time and several ranks by the wall time, each the mean of its runs. Memory is the
peak resident size, summed over the ranks. The exit status is 1 if a row fails or misses a limit.
"""

from __future__ import annotations

import argparse
import fnmatch
import importlib.util
import math
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RADON = "&input zed=86, config='[Xe] 4f14 5d10 6s2 6p6', rel=0, iswitch=1, dft='OEP', xmin=-6, rmax=40 /\n"
# The default study without its fit, which needs the non-local ingredients; and without those too.
NOBLE = (ROOT / "config/noble.toml").read_text(encoding="utf-8").partition("[nonlocal_fit]")[0]
NOBLE_LOCAL = NOBLE.replace("nonlocal = true", "")
MILLION = '[[atoms]]\nseries = "ground"\nper_decade = 1\nmin_z = 500000\nmax_z = 1100000\n'
RPA = "rpa = true\n"
GIB = 2**30 / 1e6

# In ångström, for the cc-pVTZ basis.
MOLECULES = {
    "water": [("O", (0, 0, 0.117)), ("H", (0, 0.757, -0.469)), ("H", (0, -0.757, -0.469))],
    "benzene": [
        (symbol, (radius * math.cos(k * math.pi / 3), radius * math.sin(k * math.pi / 3), 0))
        for symbol, radius in [("C", 1.397), ("H", 2.481)]
        for k in range(6)
    ],
}


@dataclass(frozen=True)
class Row:
    name: str
    arguments: Sequence[str]
    limit: float | None
    """In U."""
    megabytes: float | None = None
    ranks: int = 0
    """0 runs without a launcher."""
    speed_up: float | None = None
    """The least gain over one rank, the launcher's start-up aside."""
    without_start_up: bool = False
    warm_up: bool = False
    """Whether an untimed run fills the cache first."""
    long: bool = False
    study: str = ""
    """The text of study.toml in the working folder."""
    baseline: tuple[str, float] | None = None
    """Another such text, and the largest ratio of the row's time to its time."""


def one_atom(z: int, method: str = "oep") -> str:
    return f'[[atoms]]\nspecies = [{z}]\nmethod = "{method}"\n'


def run_of(study: Path | str) -> list[str]:
    return ["run", str(study), "-o", "result.h5"]


ROWS = [
    Row("rn-oep", ["atom", "Rn"], 1 / 10),
    Row("rn-kli", ["atom", "Rn", "--method", "kli"], 1 / 10),
    Row("rn-hf", ["atom", "Rn", "--method", "hf"], 1 / 8),
    Row("rn-lda", ["atom", "Rn", "--method", "lda"], 1 / 50, without_start_up=True),
    Row("rn-r2scan", ["atom", "Rn", "--method", "r2scan"], 1 / 5),
    Row("rn-pbe0", ["atom", "Rn", "--method", "pbe0"], 1 / 5),
    Row("rn-no-orbitals", ["atom", "Rn", "--orbital-free", "tf + 0.2*vw"], 1 / 20),
    Row("rn-rpa", ["atom", "Rn", "--rpa"], 3),
    Row("976-hf", ["atom", "976", "--method", "hf"], 1),
    Row("2022-oep", ["atom", "2022"], 2, megabytes=150),
    Row("double-sum", ["hydrogenic", "--n-max", "500", "--digits", "50"], 10),
    Row("water", ["evaluate", "water.molden"], 2),
    Row("benzene", ["evaluate", "benzene.molden"], 20),
    Row("rank-kinetic", ["rank", "--functional", "pc07:a=0.41:b=100"], 1, warm_up=True),
    Row("rank-exchange", ["rank", "--functional", "mgga_x_r2scan"], 1, warm_up=True),
    Row("noble-study", run_of(ROOT / "config/noble.toml"), 10, ranks=2, speed_up=1.8),
    Row("nonlocal-share", run_of("study.toml"), None, study=NOBLE, baseline=(NOBLE_LOCAL, 1.25)),
    Row("liu-parr-study", run_of(ROOT / "config/liu_parr.toml"), 20, ranks=2),
    Row("pc07-study", run_of(ROOT / "config/pc07.toml"), 60, ranks=2),
    Row("10678-oep", ["atom", "10678"], 30, megabytes=GIB, long=True),
    Row("32536-shared", run_of("study.toml"), None, ranks=2, speed_up=1.7, long=True, study=one_atom(32536)),
    Row("32536-oep", ["atom", "32536"], 2, long=True),
    Row("102338-oep", ["atom", "102338"], 8, long=True),
    Row("30000-aufbau", ["atom", "30000", "--method", "lda-x", "--filling", "aufbau"], 3, long=True),
    Row("100000-aufbau", ["atom", "100000", "--method", "lda-x", "--filling", "aufbau"], 15, long=True),
    Row("2310-rpa", run_of("study.toml"), 40, 2 * GIB, ranks=2, speed_up=1.8, long=True, study=one_atom(2310) + RPA),
    Row("10678-rpa", run_of("study.toml"), 200, 4 * GIB, ranks=2, long=True, study=one_atom(10678) + RPA),
    Row("million-ground", run_of("study.toml"), 600, 4 * GIB, ranks=2, long=True, study=MILLION),
    Row("102338-shared", run_of("study.toml"), 1000, 8 * GIB, ranks=2, speed_up=1, long=True, study=one_atom(102338)),
]


@dataclass(frozen=True)
class Job:
    command: Sequence[str]
    ranks: int = 0
    study: str = ""
    stdin: str = ""


@dataclass(frozen=True)
class Usage:
    wall: float
    cpu: float
    megabytes: float
    largest_rank: float
    """In MB."""


def children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_once(job: Job) -> Usage:
    """In a new folder, so that a study finds nothing to resume."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "study.toml").write_text(job.study, encoding="utf-8")
        # GNU time, since the peak size of a child of Python is never below that of Python.
        sized = ["/usr/bin/time", "--append", "--output=kilobytes", "--format=%M", *job.command]
        launcher = ["mpirun", "-np", str(job.ranks)] if job.ranks else []
        wall, cpu = time.perf_counter(), children_cpu()
        subprocess.run([*launcher, *sized], cwd=folder, input=job.stdin, capture_output=True, text=True, check=True)
        wall, cpu = time.perf_counter() - wall, children_cpu() - cpu
        sizes = [int(size) * 1024 / 1e6 for size in (folder / "kilobytes").read_text().split()]
        return Usage(wall, cpu, sum(sizes), max(sizes))


def measure(seconds: float, **jobs: Job) -> dict[str, Usage]:
    """Runs the jobs in turn, so that a drift of the machine's speed meets them alike, for about `seconds` each."""
    rounds: list[list[Usage]] = []
    while not rounds or (len(rounds) < 30 and sum(max(run.wall for run in runs) for runs in rounds) < seconds):
        rounds.append([run_once(job) for job in jobs.values()])
    return {
        name: Usage(
            statistics.mean(run.wall for run in runs),
            statistics.mean(run.cpu for run in runs),
            max(run.megabytes for run in runs),
            max(run.largest_rank for run in runs),
        )
        for name, runs in zip(jobs, zip(*rounds, strict=True), strict=True)
    }


def molden_file(name: str, cache: Path) -> Path:
    """Hartree–Fock orbitals from PySCF, made once."""
    path = cache / f"{name}.molden"
    if not path.exists():
        from pyscf import gto, scf
        from pyscf.tools import molden

        print(f"Making {path}", file=sys.stderr)
        cache.mkdir(parents=True, exist_ok=True)
        solution = scf.RHF(gto.M(atom=MOLECULES[name], basis="cc-pvtz", verbose=0)).density_fit().run(conv_tol=1e-6)
        molden.from_scf(solution, f"{path}.partial")
        os.replace(f"{path}.partial", path)
    return path


def judge(row: Row, highz: str, unit: float, seconds: float, cache: Path) -> tuple[list[str], bool]:
    """The row's cells after its name, and whether it keeps its limits."""
    command = [highz, *row.arguments]
    if row.name in MOLECULES:
        if not importlib.util.find_spec("pyscf"):
            return ["", "", "", "", "", "", "skipped: no PySCF"], True
        command[-1] = str(molden_file(row.name, cache))
    jobs = {"row": Job(command, row.ranks, row.study)}
    if row.warm_up:
        run_once(jobs["row"])
    if row.without_start_up:
        jobs["start_up"] = Job([highz, "--version"])
    if row.speed_up:
        idle = Job([highz, *run_of("study.toml")], row.ranks, one_atom(2, "bare"))
        jobs |= {"alone": replace(jobs["row"], ranks=1), "idle": idle, "idle_alone": replace(idle, ranks=1)}
    if row.baseline:
        jobs["baseline"] = replace(jobs["row"], study=row.baseline[0])
    usages = measure(seconds, **jobs)
    usage = usages["row"]
    spent = usage.wall if row.ranks else usage.cpu
    notes = []
    if row.without_start_up:
        start_up = usages["start_up"].cpu
        spent -= start_up
        notes.append(f"without {1000 * start_up:.1f} ms of start-up")
    kept = spent <= (row.limit or math.inf) * unit and usage.megabytes <= (row.megabytes or math.inf)
    if row.speed_up:
        gain = (usages["alone"].wall - usages["idle_alone"].wall) / (usage.wall - usages["idle"].wall)
        kept = kept and gain >= row.speed_up
        notes.append(f"{gain:.2f} times as fast as 1 rank (at least {row.speed_up})")
        notes.append(f"largest rank {usage.largest_rank:.0f} MB, against {usages['alone'].largest_rank:.0f} alone")
    if row.baseline:
        most = row.baseline[1]
        ratio = usage.cpu / usages["baseline"].cpu
        kept = kept and ratio <= most
        notes.append(f"{ratio:.2f} times as long as without (at most {most})")
    return [
        str(row.ranks or 1),
        f"{spent:.3f}",
        f"{spent / unit:.3g}",
        f"{row.limit:g}" if row.limit else "",
        f"{usage.megabytes:.0f}",
        f"{row.megabytes:.0f}" if row.megabytes else "",
        "; ".join(["ok" if kept else "MISSED", *notes]),
    ], kept


def show(name: str, cells: Sequence[str]) -> None:
    print(f"| {name:<14} |" + "".join(f" {cell:>8} |" for cell in cells[:-1]) + f" {cells[-1]} |", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "rows", nargs="*", metavar="ROW", help="names, or patterns such as 'rn-*'; default: not the long"
    )
    parser.add_argument("--all", action="store_true", help="include the long rows")
    parser.add_argument("--list", action="store_true", help="list the rows")
    parser.add_argument("--atom", type=int, nargs="+", default=[], metavar="Z", help="rows of OEP atoms without limits")
    parser.add_argument("--seconds", type=float, default=4, help="how long to repeat each command; default: 4")
    parser.add_argument("--highz", type=Path, default=ROOT / "build/highz", help="the program")
    parser.add_argument("--cache", type=Path, default=ROOT / "build/benchmark", help="the folder for what is made once")
    arguments = parser.parse_args()
    if arguments.list:
        print("\n".join(f"{row.name:<16}highz {' '.join(row.arguments)}{'  (long)' * row.long}" for row in ROWS))
        return 0
    for pattern in arguments.rows:
        if not fnmatch.filter([row.name for row in ROWS], pattern):
            parser.error(f"no row matches '{pattern}'; see --list")
    rows = [row for row in ROWS if any(fnmatch.fnmatch(row.name, pattern) for pattern in arguments.rows)]
    if arguments.all or not (arguments.rows or arguments.atom):
        rows = [row for row in ROWS if arguments.all or not row.long]
    rows += [Row(f"{z}-oep", ["atom", str(z)], None) for z in arguments.atom]

    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", HIGHZ_CACHE=str(arguments.cache.resolve()))
    try:
        unit = measure(arguments.seconds, unit=Job(["ld1.x"], stdin=RADON))["unit"].cpu
    except (OSError, subprocess.CalledProcessError) as error:
        parser.error(f"ld1.x does not run; it needs the packages quantum-espresso and time ({error})")
    print(f"U = {unit:.3f} s\n")
    show("Row", ["Ranks", "Seconds", "U", "At most", "MB", "At most", "Result"])
    show("-" * 14, ["-------:"] * 6 + ["---"])
    all_kept = True
    for row in rows:
        try:
            cells, kept = judge(row, str(arguments.highz.resolve()), unit, arguments.seconds, arguments.cache.resolve())
        except subprocess.CalledProcessError as error:
            print(error.stderr[-2000:], file=sys.stderr)
            cells, kept = [""] * 6 + [f"FAILED with status {error.returncode}"], False
        show(row.name, cells)
        all_kept = all_kept and kept
    return 0 if all_kept else 1


if __name__ == "__main__":
    sys.exit(main())
