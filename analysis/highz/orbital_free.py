"""Orbital-free atoms: which kinetic functionals have a minimum, and how good it is."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes

from highz import style, words
from highz.content import Block, Heading, Paper, Paragraph, Plot, Table
from highz.reader import Group, Results

_ERRORS = {"energy_error": "Energy", "density_error": "Density", "nucleus_error": r"$\rho(0)$"}
_OUTCOMES = {
    "minimum": "the second variation is positive, and finer meshes give the same numbers",
    "not smooth": "the energy density is concave in the gradient or the Laplacian, so that kinks or ripples lower the "
    "energy of every smooth density",
    "collapse": "the energy is unbounded below",
    "saddle": "the Euler equation has a solution, but the second variation is not positive",
    "unbound": "the nucleus does not hold all the electrons",
    "undefined": "the functional is not finite on the density",
    "unconverged": "neither a minimum nor a reason against one was found",
}
_LABEL_OFFSETS = {"tf": 13, "vw": -13, "ge2": 13, "ge4": -13, "gga_k_lkt": 13, "mgga_k_pgsl025": -13}
"""The figure names these, so many points above their markers, and the best in energy."""
_DRAWN = ("ge4", "ge2", "gga_k_lkt")


def _percent(value: float, sign: str = "") -> str:
    return "" if np.isnan(value) else "diverges" if np.isinf(value) else f"{100 * value:{sign}.2f}"


def _ranks(study: Group) -> list[str]:
    if "rank" not in study:
        return [""] * len(study.texts("functional"))
    return [f"{rank:.0f}" if rank else "none" for rank in study["rank"]]


def _atoms(results: Results, study: Group) -> list[Group]:
    stored = {
        atom.text("species"): atom
        for atom in results.groups("orbital_free_atoms")
        if atom.text("method") == study.text("method")
    }
    return [stored[name] for name in study.text("species").split() if name in stored]


def _summary(study: Group) -> str:
    outcomes = study.texts("outcome")
    species = words.listed([words.species(name) for name in study.text("species").split()])
    count = outcomes.count("minimum")
    text = (
        f"Each kinetic functional is minimised with {words.method(study.text('method'))} on {species}, and compared "
        f"with the Kohn–Sham atom of the same method. {count} of {len(outcomes)} have a minimum for every atom."
    )
    if "rank" in study and len(outcomes) > 10:
        best = [outcome for outcome, rank in zip(outcomes, study["rank"], strict=True) if 0 < rank <= 10]
        text += f" Of the {len(best)} that rank up to tenth on exact densities, {best.count('minimum')} do."
    return text


def _atom_table(atom: Group) -> Table:
    found = atom.group("minimized")
    return Table(
        f"{words.species(atom.text('species'))}: the Kohn–Sham energy is {atom.number('energy/total'):.6f} hartree",
        ["Functional", "$E$", r"$\mu$", *(f"{title} (%)" for title in _ERRORS.values()), "Minima"],
        [
            [
                style.literal(name),
                f"{found['total'][i]:.6f}",
                f"{found['chemical_potential'][i]:.6f}",
                *(_percent(found[key][i], "" if key == "density_error" else "+") for key in _ERRORS),
                f"{found['minima'][i]:.0f}" + (", local" if found.texts("explanation")[i] else ""),
            ]
            for i, name in enumerate(found.texts("functional"))
            if found["minima"][i]
        ],
        "Energies are in hartree. A minimum is marked as local if the energy is unbounded below elsewhere.",
        folded=True,
    )


def report(results: Results) -> Iterator[Block]:
    if (study := results.find("orbital_free")) is None:
        return
    names, outcomes, ranks = study.texts("functional"), study.texts("outcome"), _ranks(study)
    errors = {key: study[key] for key in (*_ERRORS, "fixed_density_error")}
    yield Paragraph(_summary(study))
    yield Table(
        "Functionals with a minimum: mean absolute errors in percent",
        ["Functional", *_ERRORS.values(), "Energy on the Kohn–Sham density", "Rank on exact densities"],
        [
            [style.literal(name), *(_percent(column[i]) for column in errors.values()), ranks[i]]
            for i, name in enumerate(names)
            if outcomes[i] == "minimum"
        ],
        r"The error of the density is the integral of $|\rho - \rho_\mathrm{KS}|$ over the number of electrons. The "
        "rank is that of highz rank, on atoms, jellium clusters and surfaces.",
    )
    others = sorted(
        (i for i, outcome in enumerate(outcomes) if outcome != "minimum"),
        key=lambda i: int(ranks[i]) if ranks[i].isdigit() else len(names) + 1,
    )
    yield Table(
        "Functionals without a minimum for every atom",
        ["Functional", "Outcome", "Error on the Kohn–Sham density (%)", "Rank on exact densities"],
        [[style.literal(names[i]), outcomes[i], _percent(errors["fixed_density_error"][i]), ranks[i]] for i in others],
        " ".join(
            f"{words.capitalized(word)}: {meaning}."
            for word, meaning in _OUTCOMES.items()
            if any(word in outcomes[i] for i in others)
        ),
    )
    yield Heading("Atom by atom")
    yield from map(_atom_table, _atoms(results, study))


def _against_exact_densities(study: Group, axes: Axes) -> None:
    """Functionals without a minimum stand in rows above the others."""
    names, outcomes = study.texts("functional"), study.texts("outcome")
    is_ranked = "rank" in study
    x = study["rank"] if is_ranked else 100 * study["fixed_density_error"]
    y = 100 * study["energy_error"]
    shown = np.isfinite(x) & (x > 0)
    has_minimum = shown & (y > 0)
    axes.plot(x[has_minimum], y[has_minimum], "o", color=style.BLUE)
    low, high = (y[has_minimum].min() / 3, y[has_minimum].max() * 2) if has_minimum.any() else (0.1, 100)
    rows = [outcome if outcome in _OUTCOMES else "depends on the atom" for outcome in outcomes]
    kinds = [kind for kind, _ in Counter(rows[i] for i in np.flatnonzero(shown & np.isnan(y))).most_common()]
    step = (high / low) ** 0.13
    for place, kind in enumerate(kinds):
        members = shown & (np.array(rows) == kind)
        y[members & np.isnan(y)] = height = high * step ** (place + 0.35)
        colour = (style.RED, style.PURPLE, style.ORANGE, style.GREY)[place % 4]
        axes.plot(x[members & (y == height)], y[members & (y == height)], "x", color=colour)
        axes.text(0.02, height * step**0.22, kind, color=colour, fontsize=9, transform=axes.get_yaxis_transform())
    axes.axhline(high, color=style.GREY, linewidth=0.5)
    for i in np.flatnonzero(has_minimum):
        if names[i] in _LABEL_OFFSETS or i == 0:
            style.label_point(axes, words.functional(names[i]), (x[i], y[i]), (0, _LABEL_OFFSETS.get(names[i], -13)))
    axes.set(yscale="log", ylim=(low, high * step ** (len(kinds) + 0.15)), ylabel="Error of the minimum’s energy (%)")
    axes.set_yticks([tick for tick in (0.001, 0.01, 0.1, 1, 10, 100, 1000) if low < tick < high])
    axes.set_yticks([], minor=True)
    axes.yaxis.set_major_formatter("{x:g}")
    if is_ranked:
        axes.set(xlabel="Rank on exact densities")
    else:
        axes.set(xlabel="Error on the Kohn–Sham density (%)", xscale="log")


def _densities(study: Group, atom: Group, axes: Axes) -> None:
    found, r = atom.group("minimized"), atom["radius"]
    stored = found.texts("functional")
    with_minimum = [name for name in study.texts("functional") if found["minima"][stored.index(name)]]
    drawn = dict.fromkeys([*with_minimum[:1], *(name for name in _DRAWN if name in with_minimum), *with_minimum])
    axes.plot(r, 4 * np.pi * r**2 * atom["rho"], label="Kohn–Sham", **style.curve(0))
    for index, name in enumerate(list(drawn)[:4], start=1):
        rho = found["rho"][stored.index(name)]
        axes.plot(r, 4 * np.pi * r**2 * rho, label=words.functional(name), **style.curve(index))
    axes.set(xscale="log", xlim=(0.05 / atom.number("Z"), r[-1]), ylim=(0, None))
    axes.set(xlabel="$r$ (bohr)", ylabel=r"$4\pi r^2\rho$ (1/bohr)", title=words.species(atom.text("species")))
    axes.legend(loc="upper left")


def figures(results: Results) -> Iterator[Plot]:
    if (study := results.find("orbital_free")) is None:
        return
    figure, (left, right) = style.panels(1, 2, width=9.5)
    _against_exact_densities(study, left)
    left.set_title("Mean over " + words.listed([words.species(name) for name in study.text("species").split()]))
    if atoms := _atoms(results, study):
        _densities(study, min(atoms, key=lambda atom: abs(atom.number("Z") - 36)), right)
    yield Plot(
        "orbital_free",
        "Left: how each kinetic functional fares when it is minimised, against how it fares on exact densities; "
        "crosses have no minimum. Right: densities at the minimum.",
        figure,
    )


def finding(results: Results) -> str:
    if (study := results.find("orbital_free")) is None:
        return ""
    outcomes = study.texts("outcome")
    return f"{outcomes.count('minimum')} of {len(outcomes)} kinetic functionals have a minimum for every atom."


PAPER = Paper(
    "Orbital-free atoms",
    "Kinetic functionals, minimised over spherical densities.",
    figures,
    report,
    finding=finding,
)
