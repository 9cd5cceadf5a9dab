"""LL-TPSS solved self-consistently, against TPSS. config/ll_tpss.toml gives the data."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from highz import style
from highz.content import Block, Paper, Paragraph, Plot, Table
from highz.reader import Group, Results

_NAMES = {"tpss": "TPSS", "ll-tpss": "LL-TPSS"}
_DEFAULT_SPLINES = 4
# The part of the peak of the radial density above which a potential is drawn.
_VISIBLE = 1e-4


def _solutions(results: Results, species: str, method: str) -> dict[float, Group]:
    """Restricted solutions by their number of splines, ascending; 0 stands for the free minimum."""
    found = {
        atom.number("smooth_potential") if "smooth_potential" in atom else 0: atom
        for atom in results.groups("atoms")
        if (atom.text("species"), atom.text("method"), atom.text("spin")) == (species, method, "restricted")
    }
    return dict(sorted(found.items()))


def _species(results: Results) -> list[str]:
    """Those that are solved with both functionals, by Z."""
    atoms = sorted(results.groups("atoms"), key=lambda atom: atom.number("Z"))
    return [
        name
        for name in dict.fromkeys(atom.text("species") for atom in atoms if atom.text("method") == "ll-tpss")
        if _DEFAULT_SPLINES in _solutions(results, name, "ll-tpss")
        and {0, _DEFAULT_SPLINES} <= _solutions(results, name, "tpss").keys()
    ]


def _figure(results: Results, species: str) -> Plot:
    solved = {method: _solutions(results, species, method) for method in _NAMES}
    finest = max(solved["ll-tpss"])
    figure, (potential, derivative, energy) = style.panels(1, 3, width=11, title=style.literal(species))
    curves = [("ll-tpss", finest, {"color": style.GREY, "linewidth": 0.8})]
    curves += [(method, _DEFAULT_SPLINES, style.curve_of(method)) for method in ("ll-tpss", "tpss")]
    for method, splines, look in curves:
        atom = solved[method][splines]
        potential.semilogx(atom["r"], atom["r"] * atom["v_xc"], label=f"{_NAMES[method]}, {splines:g} splines", **look)
    potential.set(title="Self-consistent potentials", ylabel=r"$r\,v_\mathrm{xc}$ (hartree bohr)")

    free, local = solved["tpss"][0], solved["tpss"][_DEFAULT_SPLINES]
    radial = free["r"] ** 2 * free["rho"]
    visible = radial > _VISIBLE * radial.max()
    inside = free["r"][visible]
    if "potential/ll-tpss" in free:
        derivative.semilogx(inside, inside * free["potential/ll-tpss"][visible], label="LL-TPSS", **style.curve(1))
    derivative.semilogx(local["r"], local["r"] * local["v_xc"], label="TPSS, 4 splines", **style.curve(2))
    derivative.set(
        title="Derivative on the TPSS density", ylabel=r"$r\,\delta E_\mathrm{xc}/\delta\rho$ (hartree bohr)"
    )
    for axes in (potential, derivative):
        axes.set(xlabel="$r$ (bohr)", xlim=(5 * inside[0], 1.5 * inside[-1]))

    for method, by_splines in solved.items():
        counts = [count for count in by_splines if count > 0]
        totals = np.array([by_splines[count].number("energy/total") for count in counts])
        change = 1e3 * (totals - by_splines[_DEFAULT_SPLINES].number("energy/total"))
        energy.plot(counts, change, label=_NAMES[method], **style.points_of(method))
    energy.set(
        title="Lowest energy", xlabel="splines for each factor e of $r$", ylabel="$E - E$(4 splines) (millihartree)"
    )
    potential.legend(loc="upper right", fontsize=8.5, handlelength=1.8)
    potential.set_ylim(top=0.2)
    derivative.legend(loc="lower left", fontsize=8.5, handlelength=1.8)
    energy.legend()
    caption = (
        "Left, the smooth local potentials that minimise each functional. In the middle, the functional derivative of "
        "LL-TPSS itself. Right, the energy as the potential gets more splines."
    )
    return Plot(f"ll_tpss_{species}", caption, figure)


def figures(results: Results) -> Iterator[Plot]:
    for species in _species(results):
        if len(_solutions(results, species, "ll-tpss")) > 1:
            yield _figure(results, species)


def report(results: Results) -> Iterator[Block]:
    rows = []
    for species in _species(results):
        tpss, model = _solutions(results, species, "tpss"), _solutions(results, species, "ll-tpss")[_DEFAULT_SPLINES]
        local = tpss[_DEFAULT_SPLINES]
        totals = [f"{atom.number('energy/total'):.5f}" for atom in (tpss[0], local, model)]
        highest = [f"{atom.number('homo'):.4f}" for atom in (local, model)]
        lowest = [f"{atom['orbitals/energy'].min():.4f}" for atom in (local, model)]
        rows.append([style.literal(species), *totals, *highest, *lowest])
    if not rows:
        return
    yield Paragraph(
        "LL-TPSS is concave in the Laplacian of the density, so ever finer ripples lower its energy, and it has no "
        "minimum. These are its minima among smooth local potentials, with four splines for each factor e of $r$."
    )
    columns = ["Atom", "$E$, TPSS", "$E$, local TPSS", "$E$, LL-TPSS"]
    columns += [f"{level}, {name}" for level in ("Highest level", "1s") for name in ("local TPSS", "LL-TPSS")]
    yield Table("Energies and levels in hartree", columns, rows, "Local TPSS is minimised among the same potentials.")


PAPER = Paper(
    "LL-TPSS, solved self-consistently",
    "J. P. Perdew and L. A. Constantin, arXiv cond-mat/0612430, who evaluate it on given densities",
    figures,
    report,
)
