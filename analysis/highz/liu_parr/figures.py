"""Figs. 1–8, and the error along the noble series."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

import numpy as np
from numpy.polynomial import legendre

from highz import style, words
from highz.content import Plot
from highz.reader import Array, Group, Results

_FIGURE_OF_ATOM = {"Na": 1, "Al": 2, "Ar": 3, "Fe": 4, "Ni": 5, "Kr": 6}


def _degrees(family: Group) -> list[int]:
    """Those of the family's own Z polynomials."""
    return sorted(int(group.name[1:]) for group in family.group("polynomials").groups())


def _as_fraction(value: float) -> str:
    fraction = Fraction(value).limit_denominator(100)
    return str(fraction) if abs(fraction - value) < 1e-12 else f"{value:g}"


def enhanced_atoms(study: Group) -> list[Group]:
    atoms = study.group("enhancement").groups() if "enhancement" in study else []
    return sorted(atoms, key=lambda atom: atom.number("Z"))


def _shells(atom: Group) -> slice:
    """From well inside the 1s shell to where a fiftieth of an electron is left outside."""
    r = atom["r"]
    outside = np.cumsum((atom["radial_density"] * np.gradient(r))[::-1])
    return slice(np.count_nonzero(r < 0.1 / atom.number("Z")), np.count_nonzero(outside > 0.02))


def peaks(atom: Group, name: str) -> Array:
    """The heights of an enhancement factor's maxima, above the round-off of a factor that vanishes."""
    values = atom[f"A_{name}"][_shells(atom)]
    inner = values[1:-1]
    return np.asarray(inner[(inner > values[:-2]) & (inner > values[2:]) & (inner > 0.1)])


def _enhancement(atom: Group) -> Plot:
    shown, species = _shells(atom), words.species(atom.name)
    r, radial = atom["r"][shown], atom["radial_density"]
    factor, half = (rf"$\lambda = {_as_fraction(atom.number('lambda') / n)}$" for n in (1, 2))
    curves = [("exact", "Exact (Eq. 4)"), ("lp97", "Liu–Parr (Eq. 10)"), ("lp97_lambda", f"Eq. 12, {factor}")]
    stored = [int(name.split("_")[1][1:]) for name in atom.names() if name.startswith("A_z")]
    if stored:
        curves.append((f"z{max(stored)}_lambda", f"Eq. 17, {factor}, degree {max(stored)}"))
    curves.append(("lp97_half_lambda", f"Eq. 12, {half}"))

    figure, (top, middle, bottom) = style.panels(3, sharex=True, width=5.6, title=f"{species}, Hartree–Fock")
    top.get_gridspec().set_height_ratios([2.4, 1.2, 1])
    figure.set_figheight(6.6)
    top.axhline(0, color=style.GREY, linewidth=0.5)
    for name, label in curves:
        look = style.curve_of("lp97_polynomials" if name.startswith("z") else name)
        top.plot(r, atom[f"A_{name}"][shown], label=label, **look)
        if name in ("exact", "lp97_lambda", "lp97_half_lambda"):
            middle.plot(r, atom[f"elf_{name}"][shown], **look)
    # The scale is that of the peaks between the shells; the tails grow without bound.
    exact, corrected = (peaks(atom, name).max(initial=10) for name in ("exact", "lp97_lambda"))
    height = 1.1 * max(exact, min(corrected, 3 * exact))
    top.set(ylim=(-0.35 * height, height), ylabel="Enhancement factor $A_N$")
    top.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
    middle.set(ylim=(0, 1.05), ylabel="ELF")
    bottom.fill_between(r, radial[shown], color=style.GREY, alpha=0.25, linewidth=0)
    bottom.plot(r, radial[shown], color=style.GREY)
    bottom.set(xscale="log", xlim=(r[0], r[-1]), ylim=(0, None), xlabel="$r$ (bohr)", ylabel=r"$4\pi r^2\rho$ (1/bohr)")

    number = _FIGURE_OF_ATOM.get(atom.name)
    caption = f"Enhancement factors, electron localization function and radial density of {species}."
    if number is None:
        return Plot(f"liu_parr_enhancement_{atom.name}", caption, figure)
    return Plot(f"liu_parr_fig{number}", f"Fig. {number}. {caption}", figure)


def _polynomials(number: int, term: int, families: list[Group]) -> Plot:
    """A column for each degree: the integral of the term with its polynomial, and below them the residuals."""
    power = Fraction(3 * term + 2, 3 * term)
    columns = _degrees(families[0])
    names = " and ".join(family.name for family in families)
    figure, axes = style.panels(2, len(columns), sharex=True, title=f"Hartree–Fock {names}")
    axes[0].get_gridspec().set_height_ratios([2, 1])
    for degree, top, bottom in zip(columns, axes, axes[len(columns) :], strict=False):
        bottom.axhline(0, color=style.GREY, linewidth=0.5)
        for family in families:
            colour, marker = (style.points_of(family.name)[key] for key in ("color", "marker"))
            fit = family.group(f"polynomials/z{degree}")
            z, x = family["Z"], np.linspace(-1, 1, 200)
            look = {"color": colour, "marker": marker, "markerfacecolor": "none", "markeredgewidth": 0.8}
            top.plot(z, family["integrals"][:, term - 1], linestyle="", label=f"{len(z)} {family.name}", **look)
            smooth = legendre.legval(x, fit["legendre"][:, term - 1])  # type: ignore[no-untyped-call,unused-ignore]
            top.plot(np.linspace(fit.number("z_min"), fit.number("z_max"), x.size), smooth, color=colour, linewidth=0.9)
            order = np.argsort(z)
            bottom.plot(z[order], fit["residuals"][order, term - 1], linewidth=0.6, **look)
        top.set(title=f"Degree {degree}", ylabel=rf"$\int \rho^{{{power}}}\,d^3r$ (a.u.)")
        top.legend(loc="upper left")
        bottom.set(xlabel="$Z$", ylabel="Fit − integral")
    caption = rf"Fig. {number}. $\int\rho^{{{power}}}$ for {names} (points), and its polynomials in $Z$ (lines)."
    return Plot(f"liu_parr_fig{number}", caption, figure)


def _noble(noble: Group) -> Plot:
    figure, (axes,) = style.panels(title="Noble atoms, Hartree–Fock")
    for name, label in [("lp97", "Liu–Parr"), ("lp97_refit", "Refitted to the atoms")]:
        if name in noble:
            axes.plot(noble["Z"], noble[f"{name}/error"], label=label, **style.points_of(name))
    for species, z, error in zip(noble.texts("species"), noble["Z"], noble["lp97/error"], strict=True):
        if species in ("Kr", "Xe", "Rn"):
            style.label_point(axes, f"{species}: {error:+.1f} %".replace("-", "−"), (z, error), (22, 0))
    axes.axhline(0, color=style.GREY, linewidth=0.5)
    axes.set_yscale("symlog", linthresh=1)
    axes.set(xscale="log", xlabel="$Z$", ylabel="Error of the kinetic energy (%)")
    axes.legend(loc="upper left")
    caption = "The Liu–Parr functional along the noble series. The scale is linear within ±1 %, and logarithmic beyond."
    return Plot("liu_parr_noble", caption, figure)


def figures(results: Results) -> Iterator[Plot]:
    study = results.find("liu_parr")
    if study is None:
        return
    yield from map(_enhancement, enhanced_atoms(study))
    for number, term, ions in [(7, 2, "cations"), (8, 3, "anions")]:
        families = [study.group(name) for name in ("atoms", ions) if name in study]
        if families and len(families[0]["term"]) >= term:
            yield _polynomials(number, term, families)
    if "noble" in study:
        yield _noble(study.group("noble"))
