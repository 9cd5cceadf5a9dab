"""The panels of a sheet."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from highz import style, words
from highz.content import Plot
from highz.reader import Array, Group
from highz.sheets import curves

_PANELS_ON_A_PAGE = 10
_FUNCTIONALS_IN_A_PANEL = 6
"""With the exact curve and von Weizsäcker's, these use up the colours."""
_MOST_ORBITALS = 16
_MOST_MOMENTA = 6
_HIGHEST_LINEAR = 100
"""An enhancement factor beyond this, as at the nodes of an excited state, gets a logarithmic scale."""
_ROW_OF_NAMES = 0.06
"""Of the height of the panel."""
_LONGEST_CONFIGURATION = 100
"""Characters that fit into the title."""
_SPIN_DASHES = {"": "-", "_up": "--", "_down": ":"}
_LEGEND = {"fontsize": 8.5, "frameon": True, "framealpha": 0.85, "edgecolor": "none"}


@dataclass(frozen=True)
class _Sheet:
    system: Group
    shown: slice
    looks: dict[str, int]
    """The index of each functional's look."""

    def __getitem__(self, path: str) -> Array:
        return self.system[path][self.shown]

    @property
    def has_nucleus(self) -> bool:
        return "Z" in self.system

    @property
    def own_kinetic(self) -> str:
        """The label of the system's own τ and Pauli potential."""
        return "The minimised functional" if "orbital_free" in self.system else "Exact"

    @property
    def first_spin(self) -> str:
        """The ending of the spin whose functional derivatives are drawn."""
        return (self.spins("rho")[1:] or [""])[0]

    def with_potential(self, names: list[str]) -> list[str]:
        return [name for name in names if f"potential{self.first_spin}/{name}" in self.system]

    def spins(self, name: str) -> list[str]:
        """The endings with which `name` is stored, without an empty spin channel."""
        return [spin for spin in curves.SPINS if name + spin in self.system and self[f"rho{spin}"].any()]


def _density(sheet: _Sheet, axes: Axes) -> None:
    r = sheet["r"]
    for spin in sheet.spins("rho"):
        look = {"color": style.GREY if spin else style.BLACK, "linestyle": _SPIN_DASHES[spin]}
        axes.plot(r, 4 * np.pi * r**2 * sheet[f"rho{spin}"], label=curves.SPINS[spin] or "total", **look)
    axes.set(title="Radial density", ylabel=r"$4\pi r^2\rho$ (1/bohr)", ylim=(0, None))
    if len(axes.lines) > 1:
        axes.legend(**_LEGEND)


def _orbitals(sheet: _Sheet, axes: Axes) -> None:
    """Along a logarithmic axis √r P is what is normalised, and all shells then have a similar height."""
    orbitals, title = curves.orbitals(sheet.system), "Orbitals"
    momenta = sorted({orbital.angular_momentum for orbital in orbitals})
    if len({orbital.name for orbital in orbitals}) > _MOST_ORBITALS or len(momenta) > _MOST_MOMENTA:
        momenta = momenta[:_MOST_MOMENTA]
        last_of = {orbital.angular_momentum: orbital.name for orbital in sorted(orbitals, key=lambda each: each.n)}
        orbitals = [orbital for orbital in orbitals if orbital.name in ("1s", *map(last_of.get, momenta))]
        title = f"1s, and the last orbital of each $l$ up to {momenta[-1]}"
    peaks: dict[str, tuple[float, int, str]] = {}
    for orbital in orbitals:
        first, last = np.searchsorted(orbital.r, [sheet["r"][0], sheet["r"][-1]])
        nodes = slice(max(first - 1, 0), last + 1)
        r = orbital.r[nodes]
        values = orbital.values[nodes] * (np.sqrt(r) if sheet.has_nucleus else 1)
        peak = int(np.abs(values).argmax())
        colour = style.COLOURS[orbital.angular_momentum % len(style.COLOURS)]
        dashes = ":" if orbital.spin == "_down" else "-"
        axes.plot(r, values * np.sign(values[peak]), color=colour, linewidth=1, linestyle=dashes)
        peaks.setdefault(orbital.name, (r[peak], momenta.index(orbital.angular_momentum), colour))
    # The names stand above their peaks, in a row for each l.
    for name, (radius, row, colour) in peaks.items():
        height = 0.97 - _ROW_OF_NAMES * row
        place = {"transform": axes.get_xaxis_transform(), "ha": "center", "va": "top"}
        axes.text(radius, height, name, color=colour, fontsize=9, **place)
    low, high = axes.get_ylim()
    axes.set_ylim(low, low + (high - low) / (0.99 - _ROW_OF_NAMES * len(momenta)))
    if any(orbital.spin == "_down" for orbital in orbitals):
        title += r" (dotted: $\downarrow$)"
    axes.set(title=title, ylabel=r"$r^{1/2}P$" if sheet.has_nucleus else "$P = rR$ (bohr$^{-1/2}$)")


def _potentials(sheet: _Sheet, axes: Axes) -> None:
    """With a nucleus they are multiplied by r, which makes them charges."""
    system, r = sheet.system, sheet["r"]
    if curves.has_one_orbital(system):
        axes.plot(r, curves.inverted_potential(system, sheet.shown), color=style.BLACK)
        axes.set(title="The potential that has this orbital", ylabel=r"$v_\mathrm{KS} - \varepsilon$ (hartree)")
        return
    scale = r if sheet.has_nucleus else 1
    external = sheet["v_external"] if "v_external" in system else -system.number("Z") / r
    hartree = curves.hartree_potential(system)[sheet.shown]
    kohn_sham = sheet.spins("v_ks")
    # The two nearly cancel in a cluster, and the electrons of the hydrogenic model do not interact.
    if sheet.has_nucleus:
        axes.plot(r, scale * external, label="external", **style.curve(2))
    if "model" not in system:
        axes.plot(r, scale * hartree, label="Hartree", **style.curve(3))
    if not sheet.has_nucleus or not (kohn_sham or "model" in system):
        axes.plot(r, scale * (external + hartree), label="external + Hartree", color=style.GREY)
    for spin in kohn_sham:
        look = {"color": style.BLACK, "linestyle": _SPIN_DASHES[spin]}
        axes.plot(r, scale * sheet[f"v_ks{spin}"], label=f"Kohn–Sham {curves.SPINS[spin]}", **look)
    axes.set(title="Potentials", ylabel=r"$r\,v$ (hartree bohr)" if sheet.has_nucleus else "$v$ (hartree)")
    axes.legend(**_LEGEND)


def _exchange_potentials(sheet: _Sheet, axes: Axes) -> None:
    """Slater's potential 2 e_x/ρ is the only local one that Hartree–Fock has."""
    r = sheet["r"]
    scale = r if sheet.has_nucleus else 1
    for spin in sheet.spins("v_xc"):
        look = {"color": style.RED, "linestyle": _SPIN_DASHES[spin]}
        axes.plot(r, scale * sheet[f"v_xc{spin}"], label=rf"$v_{{xc}}$ {curves.SPINS[spin]}", **look)
    for spin in sheet.spins("e_x")[1:] or sheet.spins("e_x"):
        rho = sheet[f"rho{spin}"]
        slater = np.divide(2 * sheet[f"e_x{spin}"], rho, out=np.full_like(rho, np.nan), where=rho > 0)
        look = {"color": style.PURPLE, "linestyle": _SPIN_DASHES[spin]}
        axes.plot(r, scale * slater, label=rf"Slater, $2e_x/\rho$ {curves.SPINS[spin]}", **look)
    unit = r"$r\,v$ (hartree bohr)" if sheet.has_nucleus else "$v$ (hartree)"
    axes.set(title="Exchange-correlation potential", ylabel=unit)
    axes.legend(**_LEGEND)


def _labelled_looks(sheet: _Sheet, names: list[str], kinetic: bool) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each functional of a panel, with a label and a look that tells it from the others."""
    taken = {style.index_of("exact"), *([style.index_of("vw")] if kinetic else [])}
    for name in sorted(names, key=lambda name: style.index_of(name, -1) < 0):
        index = sheet.looks[name]
        if index in taken and style.index_of(name, -1) < 0:
            index = min(set(range(len(style.COLOURS))) - taken)
        # "pbe" and "pbe-x" have one colour.
        look = style.curve(index) | ({"linestyle": (0, (6, 2 + len(taken) % 3))} if index in taken else {})
        taken.add(index)
        label = words.functional(name)
        yield name, look | {"label": label if "$" in label else textwrap.fill(label, 34, max_lines=3)}


def _draw_factors(sheet: _Sheet, axes: Axes, exact: str, uniform: Array, names: list[str]) -> None:
    r = sheet["r"]
    if exact in sheet.system:
        label = sheet.own_kinetic if exact == "F_s" else "Exact exchange"
        axes.plot(r, sheet[exact], label=label, **style.curve_of("exact"))
    for name, look in _labelled_looks(sheet, names, kinetic=exact == "F_s"):
        axes.plot(r, sheet[f"energy_density/{name}"] / uniform, **look)


def _fit_to_the_shells(axes: Axes, floor: float, ceiling: float) -> None:
    """The factors grow without bound in the tail, so the scale is that of the first curve's peaks, the exact one's if
    there is one. Without high peaks it reaches `ceiling`."""
    values = np.array([line.get_ydata() for line in axes.lines])
    first, inner = values[0], values[0, 1:-1]
    peaks = inner[(inner > first[:-2]) & (inner > first[2:])]
    high = min(max(ceiling, 1.4 * peaks.max(initial=0), 2 * first.min()), 1.1 * np.nanmax(values))
    low = max(np.nanmin(values), floor)
    if high > _HIGHEST_LINEAR:
        axes.set_yscale("symlog", linthresh=1)
    if high > low:
        axes.set_ylim(low - 0.05 * min(high - low, ceiling), high)


def _kinetic_factors(sheet: _Sheet, names: list[str], axes: Axes) -> None:
    _draw_factors(sheet, axes, "F_s", curves.uniform_tau(sheet["rho"]), names)
    axes.plot(sheet["r"], sheet["F_s_w"], label=words.functional("vw"), **style.curve_of("vw"))
    _fit_to_the_shells(axes, floor=-1, ceiling=5)
    axes.set(title="Kinetic enhancement factor", ylabel=r"$F_s = \tau/\tau^\mathrm{HEG}$")
    axes.legend(**_LEGEND)


def _exchange_factors(sheet: _Sheet, names: list[str], axes: Axes) -> None:
    _draw_factors(sheet, axes, "F_x", curves.uniform_exchange(sheet["rho"]), names)
    _fit_to_the_shells(axes, floor=0, ceiling=1.8)
    if all(words.kind(name) == "x" for name in names):
        axes.set(title="Exchange enhancement factor", ylabel=r"$F_x = e_x/e_x^\mathrm{HEG}$")
    else:
        axes.set(title="Exchange and exchange-correlation factors", ylabel=r"$F_x$, $F_{xc} = e_{xc}/e_x^\mathrm{HEG}$")
    axes.legend(**_LEGEND)


def _correlation_factors(sheet: _Sheet, names: list[str], axes: Axes) -> None:
    _draw_factors(sheet, axes, "F_c", curves.uniform_exchange(sheet["rho"]), names)
    axes.set(title="Correlation enhancement factor", ylabel=r"$F_c = e_c/e_x^\mathrm{HEG}$")
    axes.legend(**_LEGEND)


def _finish_derivatives(sheet: _Sheet, axes: Axes, title: str, symbol: str, exact_curves: int) -> None:
    """Derivatives have spikes, and many diverge at both ends. The scale holds the exact curves, which come first, and
    the bulk of the others."""
    values = np.array([line.get_ydata() for line in axes.lines])
    charge = sheet["weight"] * sheet["rho"]
    outside = 0.2 if exact_curves else 0.05
    bulk = np.array([curves.quantiles(each, charge, [outside, 1 - outside]) for each in values[exact_curves:]])
    shown = np.concatenate([values[:exact_curves].ravel(), bulk.ravel(), [0]])
    margin = (0.4 if bulk.size else 0.05) * np.ptp(shown)
    axes.set_ylim(
        max(shown.min() - margin, values.min() - margin / 8), min(shown.max() + margin, values.max() + margin / 8)
    )
    axes.set(title=title, ylabel=rf"$r\,{symbol}$ (hartree bohr)" if sheet.has_nucleus else f"${symbol}$ (hartree)")
    axes.legend(**_LEGEND)


def _pauli_potentials(sheet: _Sheet, names: list[str], axes: Axes) -> None:
    """Functionals are compared for one spin only, which keeps the curves few."""
    r, spin = sheet["r"], sheet.first_spin
    scale = r if sheet.has_nucleus else 1
    exact = [each for each in sheet.spins("v_pauli") if each == spin or not names]
    for each in exact:
        label = sheet.own_kinetic if names else f"{sheet.own_kinetic} {curves.SPINS[each]}"
        dashes = "-" if names else _SPIN_DASHES[each]
        axes.plot(r, scale * sheet[f"v_pauli{each}"], label=label, color=style.BLACK, linestyle=dashes)
    # δT^W/δρ is minus the potential that has √ρ as an orbital.
    weizsaecker = -curves.inverted_potential(sheet.system, sheet.shown, spin) if names else 0
    for name, look in _labelled_looks(sheet, names, kinetic=True):
        axes.plot(r, scale * (sheet[f"potential{spin}/{name}"] - weizsaecker), linewidth=1, **look)
    title = rf"Pauli potential, $\delta(T_s - T^W)/\delta\rho$ {curves.SPINS[spin] if names else ''}"
    _finish_derivatives(sheet, axes, title, "v_P", len(exact))


def _exchange_derivatives(sheet: _Sheet, names: list[str], axes: Axes) -> None:
    r, spin = sheet["r"], sheet.first_spin
    scale = r if sheet.has_nucleus else 1
    own = [each for each in sheet.spins("v_xc") if each in ("", spin)]
    for each in own:
        label = "Exact exchange (OEP)" if sheet.system.text("method") == "oep" else "$v_{xc}$ of the method"
        axes.plot(r, scale * sheet[f"v_xc{each}"], label=label, **style.curve_of("exact"))
    for name, look in _labelled_looks(sheet, names, kinetic=False):
        axes.plot(r, scale * sheet[f"potential{spin}/{name}"], linewidth=1, **look)
    title = rf"Functional derivatives $\delta E_{{xc}}/\delta\rho$ {curves.SPINS[spin]}"
    _finish_derivatives(sheet, axes, title, "v", len(own))


def _batches(names: list[str], even_if_empty: bool) -> list[list[str]]:
    starts = range(0, max(len(names), even_if_empty), _FUNCTIONALS_IN_A_PANEL)
    return [names[start : start + _FUNCTIONALS_IN_A_PANEL] for start in starts]


def _panels(sheet: _Sheet) -> list[Callable[[Axes], None]]:
    system, asked = sheet.system, curves.functionals(sheet.system)
    panels = [partial(_density, sheet)]
    if curves.orbitals(system):
        panels.append(partial(_orbitals, sheet))
    if "v_external" in system or sheet.has_nucleus or curves.has_one_orbital(system):
        panels.append(partial(_potentials, sheet))
    if sheet.spins("v_xc") or sheet.spins("e_x"):
        panels.append(partial(_exchange_potentials, sheet))
    kinetic = [name for name in asked["kinetic"] if name != "vw"]
    panels += [partial(_kinetic_factors, sheet, names) for names in _batches(kinetic, True)]
    panels += [partial(_exchange_factors, sheet, names) for names in _batches(asked["exchange"], "F_x" in system)]
    panels += [partial(_correlation_factors, sheet, names) for names in _batches(asked["correlation"], False)]
    # With one orbital for each spin the Pauli potential is round-off.
    has_pauli = bool(sheet.spins("v_pauli")) and len({orbital.name for orbital in curves.orbitals(system)}) > 1
    has_pauli |= "orbital_free" in system and system.text("orbital_free") != "vw"
    panels += [partial(_pauli_potentials, sheet, names) for names in _batches(sheet.with_potential(kinetic), has_pauli)]
    exchange = sheet.with_potential(asked["exchange"] + asked["correlation"])
    panels += [partial(_exchange_derivatives, sheet, names) for names in _batches(exchange, False)]
    return list(panels)


def _looks(systems: list[Group]) -> dict[str, int]:
    """One look for each functional on all sheets. Those without one of their own take the looks that are left."""
    looks: dict[str, int] = {}
    asked = [curves.functionals(system) for system in systems]
    for kind in ("kinetic", "exchange", "correlation"):
        names = list(dict.fromkeys(name for each in asked for name in each[kind]))
        own = {name: index for name in names if (index := style.index_of(name, -1)) >= 0}
        spare = [index for index in range(1, len(style.COLOURS)) if index != style.index_of("vw")]
        spare.sort(key=lambda index: index in own.values())
        others = [name for name in names if name not in own]
        looks |= own | {name: spare[place % len(spare)] for place, name in enumerate(others)}
    return looks


def _page(sheet: _Sheet, panels: list[Callable[[Axes], None]], name: str) -> Plot:
    title = words.system(sheet.system)
    shells = sheet.system.text("configuration") if "configuration" in sheet.system else ""
    below = f"\n{words.configuration(shells)}" if 0 < len(shells) <= _LONGEST_CONFIGURATION else ""
    figure, grid = style.panels((len(panels) + 1) // 2, 2, width=9, title=title + below)
    for axes in grid[len(panels) :]:
        axes.remove()
    for draw, axes in zip(panels, grid, strict=False):
        draw(axes)
        if sheet.has_nucleus:
            axes.set_xscale("log")
        axes.set(xlim=(sheet["r"][0] if sheet.has_nucleus else 0, sheet["r"][-1]), xlabel="$r$ (bohr)")
    caption = f"{title}. The enhancement factors refer to the uniform gas of the total density."
    return Plot(f"sheet_{name}", caption, figure)


def sheets(systems: dict[str, Group]) -> Iterator[Plot]:
    """One for each system, and further pages if it has very many functionals."""
    looks = _looks(list(systems.values()))
    for name, system in systems.items():
        sheet = _Sheet(system, curves.window(system), looks)
        panels = _panels(sheet)
        for page, start in enumerate(range(0, len(panels), _PANELS_ON_A_PAGE), start=1):
            yield _page(sheet, panels[start : start + _PANELS_ON_A_PAGE], name + f"_page{page}" * (page > 1))
