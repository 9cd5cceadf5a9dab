"""Figs. 3–12: the kinetic energy of atoms and model systems. Models with other parameters are drawn alike."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.axes import Axes

from highz import style, words
from highz.content import Plot
from highz.pc07.systems import SODIUM_PAIR, atom, energy, largest_error, matches, models
from highz.reader import Array, Group, Results

_INTEGRAND = r"$4\pi r^2\tau$ (hartree/bohr)"


def _densities(system: Group, names: Sequence[str]) -> dict[str, Array]:
    """The exact τ, and those of the functionals that are stored."""
    stored = {name: system[f"energy_density/{name}"] for name in names if f"energy_density/{name}" in system}
    return {"exact": system["tau"], **stored}


def _draw_integrands(axes: Axes, system: Group, names: Sequence[str], part: str = "") -> None:
    r = system["r"]
    for name, tau in _densities(system, names).items():
        label = f"{words.functional(name)}{part}: {energy(system, name):.{3 if energy(system, 'exact') < 1000 else 0}f}"
        thin = {"linewidth": 0.7} if part else {}
        axes.plot(r, 4 * np.pi * r**2 * tau, label=label, **style.curve_of(name), **thin)


def _integrand(system: Group, name: str, caption: str, reach: float | None = None) -> Plot:
    figure, (axes,) = style.panels(title=words.system(system))
    axes.axhline(0, color=style.GREY, linewidth=0.5)
    if "s_part/r" in system:
        _draw_integrands(axes, system, ["pc07"])
        _draw_integrands(axes, system.group("s_part"), ["pc07"], ", s electrons")
    else:
        _draw_integrands(axes, system, ["pc07", "ge4"])
    if reach is None:
        kinetic = np.cumsum(system["weight"] * system["tau"])
        reach = float(system["r"][np.searchsorted(kinetic, 0.998 * kinetic[-1])])
    axes.set(xlim=(0, reach), xlabel="$r$ (bohr)", ylabel=_INTEGRAND)
    axes.legend(title="$T$ (hartree)")
    return Plot(name, caption, figure)


def _planar(system: Group, name: str, caption: str, window: tuple[float, float], axis: str = "$z$ (bohr)") -> Plot:
    """τ itself, and below it the error as a fraction of τ, which shows the tail."""
    figure, (top, bottom) = style.panels(2, sharex=True, title=words.system(system))
    z = system["z"]
    shown = (z >= window[0]) & (z <= window[1])
    exact = system["tau"][shown]
    for functional, tau in _densities(system, ["pc07", "ge4", "tf"]).items():
        look = style.curve_of(functional)
        top.plot(z[shown], tau[shown], label=words.functional(functional), **look)
        bottom.plot(z[shown], tau[shown] / exact, **look)
    top.set(ylim=(0, 1.3 * exact.max()), ylabel=r"$\tau$ (hartree/bohr$^3$)")
    top.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=4, columnspacing=1)
    bottom.set(xlim=window, ylim=(0, 2), xlabel=axis, ylabel=r"$\tau / \tau_\mathrm{exact}$")
    return Plot(name, caption, figure)


def _profile(model: Group) -> Plot | None:
    """The figure of a model whose arrays are stored along an axis."""
    kind = model.text("model")
    own = f"pc07_{model.name}"
    if "r" in model:
        numbered = [
            (5, matches(model, "hydrogenic-ion", Z=92), "ten hydrogenic electrons and their s part", 0.12),
            (6, kind == "gaussian", "the one-electron Gaussian", 3.5),
            (7, kind == "pseudo-hooke", "the pseudo-Hooke atom", 4.0),
        ]
        for number, found, what, reach in numbered:
            if found:
                return _integrand(model, f"pc07_fig{number}", f"Fig. {number}. Kinetic integrand of {what}.", reach)
        if matches(model, "jellium-cluster", **SODIUM_PAIR):
            method = model.text("method")
            name = "pc07_fig8" if method == "lda_x+lda_c_pw" else f"pc07_fig8_{method}"
            caption = f"Fig. 8. Kinetic integrand of the sodium cluster Na$_2$, with {words.method(method)}."
            return _integrand(model, name, caption, 12)
        return _integrand(model, own, f"Kinetic integrand. {words.system(model)}.")
    if "z" not in model:
        return None
    if kind == "airy-gas":
        window = (-min(model.number("depth"), 4), 3.0)
        return _planar(model, "pc07_fig9", "Fig. 9. Kinetic energy density of the Airy gas.", window, r"$\zeta$")
    if kind == "jellium-surface":
        rs = model.number("rs")
        window = (-5 * rs, 2 + 1.5 * rs)
    else:
        window = (0.0, model.number("width"))
    return _planar(model, own, f"Kinetic energy density. {words.system(model)}.", window)


def _draw_scan(axes: Axes, x: Sequence[float], systems: Sequence[Group], names: Sequence[str]) -> None:
    """Energies per electron, and a label on the largest error of PC07."""
    order = np.argsort(x)
    for name in ("exact", *names):
        values = np.array([energy(system, name) / system.number("electrons") for system in systems])
        if np.isfinite(values).any():
            axes.plot(np.array(x)[order], values[order], label=words.functional(name), **style.curve_of(name))
    if (largest := largest_error(systems, "pc07")) is not None:
        worst, error = largest
        point = x[systems.index(worst)], energy(worst, "pc07") / worst.number("electrons")
        inwards = 1 if point[0] < (min(x) + max(x)) / 2 else -1
        text = f"PC07: {100 * error:+.0f} %".replace("-", "−")
        style.label_point(axes, text, point, (24 * inwards, 30 if inwards > 0 else 10), style.curve_of("pc07")["color"])
    axes.legend()


def _wells(results: Results) -> Iterator[Plot]:
    radii = {well.number("rs") for well in models(results, "quantum-well")}
    for rs in sorted(radii):
        wells = models(results, "quantum-well", rs=rs)
        if len(wells) < 2:
            continue
        figure, (axes,) = style.panels(title=f"Quantum well, $r_s$ = {rs:g}")
        _draw_scan(axes, [well.number("width") / rs for well in wells], wells, ["pc07", "ge2", "tf"])
        axes.set(yscale="log", xlabel="$L/r_s$", ylabel="$T/N$ (hartree)")
        caption = f"Kinetic energy per electron between hard walls, at $r_s$ = {rs:g}. GE4 diverges."
        if rs == 4:
            yield Plot("pc07_fig10", f"Fig. 10. {caption}", figure)
        else:
            yield Plot(f"pc07_quantum-well_rs{rs:g}", caption, figure)


def _scaled_hydrogen(results: Results) -> Iterator[Plot]:
    for number, shape, sign in [(11, "prolate", -1), (12, "oblate", 1)]:
        atoms = [one for one in models(results, "scaled-hydrogen") if sign * (one.number("lambda") - 1) >= 0]
        if len(atoms) < 2:
            continue
        figure, (axes,) = style.panels(title=f"Scaled hydrogen atom, {shape}")
        _draw_scan(axes, [one.number("lambda") for one in atoms], atoms, ["pc07", "ge4", "ge2", "tf"])
        axes.set(
            ylim=(0, 1.5 * max(energy(one, "exact") for one in atoms)), xlabel=r"$\lambda$", ylabel="$T$ (hartree)"
        )
        yield Plot(f"pc07_fig{number}", f"Fig. {number}. Kinetic energy of the {shape} scaled hydrogen atom.", figure)


def kinetic_figures(results: Results) -> Iterator[Plot]:
    for number, symbol, reach in [(3, "He", 3.0), (4, "Ne", 1.5)]:
        if system := atom(results, symbol):
            yield _integrand(system, f"pc07_fig{number}", f"Fig. {number}. Kinetic integrand of {symbol}.", reach)
    yield from filter(None, map(_profile, results.groups("models")))
    yield from _wells(results)
    yield from _scaled_hydrogen(results)
