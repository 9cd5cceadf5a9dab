"""Molecules: Table II of Perdew and Constantin, the cells of the Liu-Parr paper, and other evaluated files."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes

from highz import style, words
from highz.content import Block, Comparison, Entry, Heading, Paper, Paragraph, Part, Plot, Reason, Table, Verdict
from highz.reader import Array, Group, Results
from highz.sheets import stored_energy

_COLUMNS = {"exact": "Exact", "tf": "TF", "ge2": "GE2", "ge4": "GE4", "pc07": "PC07"}

TABLE_II = {
    "H2": ("-0.150", "-0.097", "-0.114", "-0.119", "-0.216"),
    "HF": ("-0.185", "-0.305", "-0.186", "-0.133", "-0.352"),
    "H2O": ("-0.304", "-0.308", "-0.136", "-0.057", "-0.634"),
    "CH4": ("-0.601", "-0.737", "-0.571", "-0.498", "-1.036"),
    "NH3": ("-0.397", "-0.231", "-0.060", "0.014", "-0.477"),
    "CO": ("-0.298", "-0.323", "-0.085", "0.015", "-0.458"),
    "F2": ("-0.053", "0.128", "0.282", "0.338", "0.154"),
    "HCN": ("-0.340", "-0.1835", "0.079", "0.186", "-0.328"),
    "N2": ("-0.158", "0.344", "0.565", "0.650", "0.319"),
    "CN": ("-0.431", "-0.215", "0.005", "0.094", "-0.231"),
    "NO": ("-0.268", "0.092", "0.330", "0.422", "-0.084"),
    "O2": ("-0.100", "0.106", "0.335", "0.431", "-0.194"),
}
"""As printed, in the order of the columns above."""

TABLE_II_MAE = {"tf": "0.177", "ge2": "0.311", "ge4": "0.384", "pc07": "0.201"}

TOLERANCE = 0.01
"""Release 0.1 judged by this, and programs written against it may use the name. The report does not."""

SHORT_METHANE = "CH4_1086"
"""Methane with a bond of 1.086 Å, which config/molecules.toml evaluates beside the twelve molecules."""

_FORMS = {"lp97": 6, "lp97_cells": 1, "lp97_cells_cubics": 2}
"""The look of each form of the Liu–Parr functional. Our polynomials take the following ones."""


def _formula(name: str) -> str:
    return re.sub(r"(\d+)", r"$_\1$", name) if name in TABLE_II else style.literal(name)


def _molecules(results: Results) -> Group | None:
    group = results.find("molecules")
    return group if group is not None and "molecule" in group else None


def _kinetic(system: Group, key: str) -> float:
    return system.number("energy/kinetic" if key == "exact" else f"functionals/{key}")


def _reasons(results: Results, group: Group, name: str, key: str) -> list[Reason]:
    short = results.find(f"evaluate/{SHORT_METHANE}")
    if name != "CH4" or short is None or (key != "exact" and f"functionals/{key}" not in short):
        return []
    row = group.texts("molecule").index(name)
    atoms = group[f"atomization/{key}"][row] + group[f"kinetic/{key}"][row]
    return [Reason("The paper’s C–H bond is 1.086 Å, where the G2 set has 1.0897 Å.", atoms - _kinetic(short, key))]


def _table_ii(results: Results, group: Group) -> Table:
    names = group.texts("molecule")
    keys = [key for key in _COLUMNS if f"atomization/{key}" in group]
    rows: list[list[Entry]] = []
    for i, name in enumerate(names):
        printed = dict(zip(_COLUMNS, TABLE_II.get(name, ()), strict=False))
        rows.append([_formula(name)])
        for key in keys:
            ours, reference = group[f"atomization/{key}"][i], printed.get("pc07" if key == "exact" else "exact")
            reasons = _reasons(results, group, name, key)
            graded = Comparison(name, printed[key], ours, reference=reference, reasons=reasons) if printed else None
            rows[-1].append(graded or f"{ours:.3f}")
    rows.append(["Mean absolute error", ""])
    for key in keys[1:]:
        mean = group.number(f"atomization_mae/{key}")
        rows[-1].append(Comparison(key, TABLE_II_MAE[key], mean) if set(names) == set(TABLE_II) else f"{mean:.3f}")
    return Table(
        "Table II: kinetic energy of the atoms minus that of the molecule",
        ["Molecule", *(_COLUMNS[key] for key in keys)],
        rows,
        "In hartree. Percentages are of the functional’s printed error, and for an exact energy of the error of PC07.",
    )


def _variants(group: Group) -> dict[str, str]:
    """The columns of the Liu-Parr functional, with their titles."""
    titles = {"lp97": "Whole", "lp97_cells": "Cells", "lp97_cells_cubics": "Cells, printed cubics"}
    stored = group.group("kinetic").names()
    degrees = sorted(int(name.removeprefix("lp97_cells_z")) for name in stored if name.startswith("lp97_cells_z"))
    titles |= {f"lp97_cells_z{degree}": f"Cells, degree {degree}" for degree in degrees}
    return {key: title for key, title in titles.items() if key in stored}


def _percent_error(group: Group, key: str) -> Array:
    return 100.0 * (group[f"kinetic/{key}"] / group["kinetic/exact"] - 1.0)


def _cell_tables(group: Group) -> Iterator[Block]:
    names, variants = [_formula(name) for name in group.texts("molecule")], _variants(group)
    mare = {key: 100 * group.number(f"kinetic_mare/{key}") for key in variants}
    yield Paragraph(
        "The paper proposes to apply the functional to each nearest-nucleus cell by itself, and gives no numbers. "
        f"The mean absolute error of the kinetic energy is {mare['lp97']:.2f} % for whole molecules and "
        f"{mare['lp97_cells']:.2f} % cell by cell. The polynomials take the $Z$ of the cell's nucleus; they are the "
        "paper's cubics, or our fits to the Hartree–Fock atoms from H to Kr."
    )
    yield Table(
        "Kinetic energy in hartree, and the error of the Liu–Parr functional in percent",
        ["Molecule", "Exact", *variants.values()],
        [
            *(
                [
                    name,
                    f"{group['kinetic/exact'][i]:.4f}",
                    *(f"{_percent_error(group, key)[i]:.2f}" for key in variants),
                ]
                for i, name in enumerate(names)
            ),
            ["Mean absolute", "", *(f"{value:.2f}" for value in mare.values())],
        ],
    )
    yield Table(
        "Atomization kinetic energy in hartree, with the same form of the functional for the free atoms",
        ["Molecule", "Exact", *variants.values()],
        [
            *(
                [name, *(f"{group[f'atomization/{key}'][i]:.3f}" for key in ("exact", *variants))]
                for i, name in enumerate(names)
            ),
            ["Mean absolute error", "", *(f"{group.number(f'atomization_mae/{key}'):.3f}" for key in variants)],
        ],
    )


def _files_table(systems: list[Group]) -> Table:
    functionals = dict.fromkeys(
        name for system in systems if "functionals" in system for name in system.group("functionals").names()
    )
    paths = ["electrons", "energy/kinetic", *(f"functionals/{name}" for name in functionals)]
    return Table(
        "The integrated number of electrons, and energies in hartree",
        ["File", "Electrons", "Kinetic", *map(words.functional, functionals)],
        [
            [style.literal(system.text("file")), *(stored_energy(system, path, ".4f") for path in paths)]
            for system in systems
        ],
    )


def report(results: Results) -> Iterator[Block]:
    if group := _molecules(results):
        yield Heading("Atomization kinetic energies (PC07, Table II)")
        yield Paragraph(
            "highz-orbitals makes the orbitals with PySCF: B88 exchange and PW91 correlation in the uncontracted "
            "6-311+G(3df,2p) basis, spin-unrestricted for open shells, at the MP2(full)/6-31G(d) geometries of "
            "the G2 set. The paper names no geometries."
        )
        yield _table_ii(results, group)
        if set(group.texts("molecule")) == set(TABLE_II):
            yield Paragraph(
                "GE4 depends on where the density’s tail is cut, by up to 0.02 hartree. The printed rows of GE4 give a "
                "mean absolute error of 0.386, not the printed 0.384."
            )
        yield Heading("Nearest-nucleus cells (Liu–Parr, Eq. 19–21)")
        yield from _cell_tables(group)
    if systems := results.groups("evaluate"):
        yield Heading("Wave functions from other programs")
        yield _files_table(systems)


def _molecule_axis(axes: Axes, names: list[str]) -> Array:
    places = np.arange(len(names), dtype=np.float64)
    axes.set_xticks(places, [_formula(name) for name in names])
    axes.axhline(0, color=style.GREY, linewidth=0.5)
    return places


def _atomization(group: Group) -> Plot:
    names = group.texts("molecule")
    figure, (axes,) = style.panels(width=6.4, title="Molecules: atomization kinetic energies")
    places = _molecule_axis(axes, names)
    for index, (key, title) in enumerate(_COLUMNS.items()):
        if f"atomization/{key}" not in group:
            continue
        look = style.points_of(key) | {"linestyle": "none"}
        shifted = places + 0.13 * (index - 2)
        printed = [float(TABLE_II[name][index]) if name in TABLE_II else np.nan for name in names]
        axes.plot(shifted, group[f"atomization/{key}"], label=title, **look)
        axes.plot(shifted, printed, markersize=8, markerfacecolor="none", markeredgewidth=0.6, **look)
    for place in places[::2]:
        axes.axvspan(place - 0.5, place + 0.5, color=style.GREY, alpha=0.08, linewidth=0)
    axes.set(xlim=(-0.5, len(names) - 0.5), ylabel=r"$T_\mathrm{atoms} - T_\mathrm{molecule}$ (hartree)")
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=5, handletextpad=0)
    return Plot("molecules_atomization", "Table II of PC07: our values are filled, the paper's open.", figure)


def _cells(group: Group) -> Plot:
    figure, (axes,) = style.panels(width=6.4, title="Molecules: the Liu–Parr functional")
    places, variants = _molecule_axis(axes, group.texts("molecule")), _variants(group)
    width = 0.8 / len(variants)
    for index, (key, title) in enumerate(variants.items()):
        colour = style.curve(_FORMS.get(key, index))["color"]
        axes.bar(places - 0.4 + (index + 0.5) * width, _percent_error(group, key), width, label=title, color=colour)
    axes.set(xlim=(-0.5, len(places) - 0.5), ylabel="Error of the kinetic energy (%)")
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3)
    return Plot("molecules_cells", "The Liu–Parr functional on whole molecules and cell by cell.", figure)


def figures(results: Results) -> Iterator[Plot]:
    if group := _molecules(results):
        yield _atomization(group)
        yield _cells(group)


def _findings(group: Group) -> Iterator[str]:
    means = {title: group.number(f"atomization_mae/{key}") for key, title in _COLUMNS.items() if key != "exact"}
    order = ", ".join(f"{title} {means[title]:.3f}" for title in sorted(means, key=lambda title: means[title]))
    yield f"The mean absolute errors of the atomization kinetic energy are, in hartree: {order}."
    right = np.count_nonzero(np.sign(group["atomization/pc07"]) == np.sign(group["atomization/exact"]))
    yield f"PC07 has the right sign for {right} of {len(group.texts('molecule'))} molecules."
    whole, cells = (100 * group.number(f"kinetic_mare/{key}") for key in ("lp97", "lp97_cells"))
    yield (
        f"The partition into cells, for which the Liu–Parr paper gives no numbers, takes the mean error of $T$ from "
        f"{whole:.2f} % to {cells:.2f} %. That of the atomization energy is then "
        f"{group.number('atomization_mae/lp97_cells'):.2f} hartree."
    )


def verdict(results: Results) -> Verdict:
    group = _molecules(results)
    names = set(group.texts("molecule")) if group else set()
    parts = [
        Part("Table II of PC07", names >= set(TABLE_II)),
        Part("the cells of the Liu–Parr paper (Eq. 19–21)", bool(names)),
    ]
    return Verdict(parts, "config/molecules.toml", list(_findings(group)) if group else [], "molecules_atomization")


PAPER = Paper(
    "Molecules: Table II of PC07, and the Liu–Parr cells",
    "Perdew and Constantin, arXiv cond-mat/0612430, Table II; Salazar, Guarderas, Ludeña, Cornejo and Karasiev, "
    "Study of Some Simple Approximations to the Non-Interacting Kinetic Energy Functional, Eq. 19–21",
    figures,
    report,
    verdict,
)
