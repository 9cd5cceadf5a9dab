"""highz-orbitals: the Kohn-Sham orbitals behind Table II of Perdew and Constantin, from PySCF, as Molden files."""

from __future__ import annotations

import argparse
import math
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from highz import command

BASIS = "6-311+G(3df,2p)"
FUNCTIONAL = "B88,PW91"

Nuclei = list[tuple[str, tuple[float, float, float]]]


@dataclass(frozen=True)
class System:
    nuclei: Nuclei
    """In ångström."""
    unpaired: int = 0


def _line(symbols: Sequence[str], *bonds: float) -> Nuclei:
    return [(symbol, (0.0, 0.0, sum(bonds[:i], 0.0))) for i, symbol in enumerate(symbols)]


def _hydride(centre: str, count: int, bond: float, angle: float) -> Nuclei:
    """`count` hydrogen atoms around the z axis, with `angle` degrees between neighbouring bonds."""
    radius = bond * math.sin(math.radians(angle) / 2) / math.sin(math.pi / count)
    height = -math.sqrt(bond**2 - radius**2)
    turns = [2 * math.pi * i / count for i in range(count)]
    ring: Nuclei = [("H", (radius * math.cos(turn), radius * math.sin(turn), height)) for turn in turns]
    return [(centre, (0.0, 0.0, 0.0)), *ring]


def _methane(bond: float) -> System:
    return System([*_hydride("C", 3, bond, math.degrees(math.acos(-1 / 3))), ("H", (0.0, 0.0, bond))])


# The MP2(full)/6-31G(d) geometries of the G2 set, as distributed with the Atomic Simulation Environment. The paper
# names none; these give its table, whereas the experimental bond of N2 misses it by 0.17 hartree.
SYSTEMS = {
    "H": System(_line("H"), 1),
    "C": System(_line("C"), 2),
    "N": System(_line("N"), 3),
    "O": System(_line("O"), 2),
    "F": System(_line("F"), 1),
    "H2": System(_line("HH", 0.7372)),
    "HF": System(_line("HF", 0.9339)),
    "H2O": System(_hydride("O", 2, 0.9686, 104.00)),
    "CH4": _methane(1.0897),
    "NH3": System(_hydride("N", 3, 1.0168, 106.33)),
    "CO": System(_line("CO", 1.1503)),
    "F2": System(_line("FF", 1.4206)),
    "HCN": System(_line("HCN", 1.0690, 1.1762)),
    "N2": System(_line("NN", 1.1300)),
    "CN": System(_line("CN", 1.1348), 1),
    "NO": System(_line("NO", 1.1427), 1),
    "O2": System(_line("OO", 1.2460), 2),
    # Not of the G2 set: the bond that gives the paper's row for methane.
    "CH4_1086": _methane(1.086),
}


def molden_file(system: System) -> bytes | None:
    """The file's content; None if the iteration does not converge. Open shells are spin-unrestricted."""
    from pyscf import dft, gto
    from pyscf.tools import molden

    basis = {symbol: gto.uncontract(gto.basis.load(BASIS, symbol)) for symbol, _ in system.nuclei}
    # Without symmetry a partly filled p or π shell turns freely, and the iteration follows the noise of the grid.
    symmetry = ("D2h" if len(system.nuclei) == 1 else "C2v") if system.unpaired else False
    molecule = gto.M(atom=system.nuclei, basis=basis, spin=system.unpaired, symmetry=symmetry, verbose=0)
    solver = dft.KS(molecule, xc=FUNCTIONAL)
    solver.grids.level = 4
    # The kinetic energy is of first order in the error of the orbitals.
    solver.conv_tol, solver.conv_tol_grad, solver.max_cycle = 1e-10, 1e-6, 100
    solver.kernel()
    if not solver.converged:
        return None
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "orbitals.molden"
        molden.from_scf(solver, str(path))
        return path.read_bytes()


def _system_name(text: str) -> str:
    if text.strip().upper() not in SYSTEMS:
        raise argparse.ArgumentTypeError(f"unknown system {text!r}; choose from {', '.join(SYSTEMS)}")
    return text.strip().upper()


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="highz-orbitals",
        description="Write the Molden files of the twelve molecules of PC07's Table II and of their atoms, with PySCF: "
        f"B88 exchange and PW91 correlation in the uncontracted {BASIS} basis, at the geometries of the G2 set.",
    )
    parser.add_argument("names", nargs="*", type=_system_name, metavar="NAME", help="such as H2O; the default is all")
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="DIR", help="the folder to write to; made if it is missing"
    )
    parser.add_argument("--force", action="store_true", help="compute again the files that exist")
    arguments = parser.parse_args(argv)

    paths = {name: arguments.output / f"{name}.molden" for name in arguments.names or SYSTEMS}
    status = 0
    try:
        missing = {name: path for name, path in paths.items() if arguments.force or not path.is_file()}
        if not missing:
            print(f"{parser.prog}: the files exist; --force computes them again", file=sys.stderr)
            return 0
        if find_spec("pyscf") is None:
            print(f"{parser.prog}: PySCF is missing; install it with: pip install './analysis[pyscf]'", file=sys.stderr)
            return 2
        arguments.output.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=arguments.output).close()
    except OSError as error:
        print(f"{parser.prog}: cannot write to {arguments.output}: {error.strerror or error}", file=sys.stderr)
        return 2
    for name, path in missing.items():
        content = molden_file(SYSTEMS[name])
        if content is None:
            print(f"{parser.prog}: {name} did not converge", file=sys.stderr)
            status = 1
            continue
        try:
            command.write(path, content)
        except OSError as error:
            print(f"{parser.prog}: cannot write {path}: {error.strerror or error}", file=sys.stderr)
            return 1
    return status


if __name__ == "__main__":
    sys.exit(main())
