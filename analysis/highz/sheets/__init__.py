"""A sheet for any spherical system: its radial density, orbitals, potentials and enhancement factors."""

from __future__ import annotations

import argparse
from collections.abc import Iterator, Sequence

from highz import words
from highz.content import Block, Paper, Paragraph, Plot, Table
from highz.reader import Group, Results
from highz.sheets import drawing, selection
from highz.sheets.selection import MOST_UNASKED
from highz.style import literal

_ENERGIES = {
    "energy/total": "$E$",
    "energy/kinetic": "$T$",
    "energy/exchange": "$E_x$",
    "energy/correlation": "$E_c$",
    "homo": "Highest level",
}


def add_option(parser: argparse.ArgumentParser, purpose: str) -> None:
    parser.add_argument(
        "--system",
        action="append",
        default=[],
        metavar="NAME",
        help=f"{purpose}: Kr, Kr_oep, gaussian or all; may be repeated. Files with at most {MOST_UNASKED} spherical "
        "systems get all sheets without it",
    )


def hint(results: Results) -> str:
    """How to get sheets, if the files hold too many systems to get them unasked."""
    systems = selection.available(results)
    if len(systems) <= MOST_UNASKED:
        return ""
    return f"{len(systems)} systems can have a sheet; name them, as in --system {systems[0].name} or --system all"


def stored_energy(system: Group, path: str, form: str = ".10g") -> str:
    """The number, the word that stands in its place, such as "divergent", or nothing."""
    if path not in system:
        return ""
    text = system.text(path)
    return literal(text) if text.isalpha() else f"{system.number(path):{form}}"


def _tables(systems: dict[str, Group]) -> Iterator[Table]:
    paths = [path for path in _ENERGIES if any(path in system for system in systems.values())]
    yield Table(
        "Energies in hartree",
        ["System", *(_ENERGIES[path] for path in paths)],
        [[words.system(system), *(stored_energy(system, path) for path in paths)] for system in systems.values()],
    )
    yield Table(
        "Functionals on these densities, in hartree",
        ["System", "Functional", "Energy"],
        [
            [words.system(system), words.functional(name), stored_energy(system, f"functionals/{name}")]
            for system in systems.values()
            if "functionals" in system
            for name in system.group("functionals").names()
        ],
    )


def section(names: Sequence[str]) -> Paper:
    """The sheets of the named systems. Without names, those of all systems, if they are few."""

    def figures(results: Results) -> Iterator[Plot]:
        yield from drawing.sheets(selection.chosen(results, names))

    def report(results: Results) -> Iterator[Block]:
        if systems := selection.chosen(results, names):
            yield from _tables(systems)
        elif text := hint(results):
            yield Paragraph(f"In highz-report and highz-plot, {literal(text)}.")

    return Paper("Single systems", "Radial density, orbitals, potentials and enhancement factors.", figures, report)


PAPER = section([])
