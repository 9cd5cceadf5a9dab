"""Beyond the paper: the limits Z → ∞, and Madelung against aufbau filling."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from highz import style, words
from highz.content import Plot
from highz.near_nucleus.series import LOOKS, SYMBOLS, all_extrapolations, extrapolation
from highz.reader import Group, Results


def _title(fits: Group) -> str:
    return f"Noble atoms up to $Z$ = {fits.number('F_s/max_z'):.0f}, {words.method(fits.text('F_s/series'))}"


def _look(name: str) -> dict[str, Any]:
    """Exchange factors have the colour of the kinetic ones, and open markers."""
    return style.points_of(LOOKS[name]) | ({"markerfacecolor": "white"} if name.startswith("F_x") else {})


def cusp_limits(fits: Group, plot_name: str, title: str) -> Plot:
    figure, panels = style.panels(2, 4, width=11, title=title)
    for axes, (name, symbol) in zip(panels, SYMBOLS.items(), strict=False):
        fit = fits.group(name)
        shown = fit["Z"] >= min(fit.number("min_z"), 86)
        x = fit["Z"][shown] ** (-1 / 3)
        axes.plot(x, fit["data"][shown], "o", color=style.BLACK, label="atoms")
        axes.plot(fit["curve_Z"] ** (-1 / 3), fit["curve"], color=style.RED, label="fit")
        axes.errorbar(
            0, fit.number("value"), fit.number("error"), fmt="s", color=style.RED, capsize=3, label="fitted limit"
        )
        axes.axhline(fit.number("analytic"), color=style.BLUE, linestyle="--", linewidth=0.9, label="analytic limit")
        axes.set(xlabel="$Z^{-1/3}$", title=f"{symbol} at the nucleus")
    panels[-1].axis("off")
    panels[-1].legend(*panels[0].get_legend_handles_labels(), loc="center")
    caption = "The values at the nucleus, fitted without knowledge of their analytic limits."
    return Plot(plot_name, caption, figure)


def _approach(fits: Group) -> Plot:
    figure, (axes,) = style.panels(width=5.8, title=_title(fits))
    for name, symbol in SYMBOLS.items():
        fit = fits.group(name)
        distance = np.abs(fit["data"] - fit.number("analytic"))
        axes.loglog(fit["Z"], np.where(distance > 1e-10, distance, np.nan), label=symbol, **_look(name))
    z = fits["F_s/Z"]
    guide = np.array([np.sqrt(z[0] * z[-1]), z[-1]])
    axes.loglog(guide, 0.8 * guide ** (-2 / 3), color=style.GREY, linestyle="--", linewidth=0.8, label="$Z^{-2/3}$")
    axes.set(xlabel="$Z$", ylabel="distance from the analytic limit")
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    caption = "How the values at the nucleus approach their limits. A dip is where one crosses its limit."
    return Plot("extrapolation_approach", caption, figure)


def _energy(fits: Group, all_fits: list[Group]) -> Plot:
    table = fits.group("thomas_fermi/comparison")
    z = table["Z"]
    figure, (errors, rest) = style.panels(1, 2, title=_title(fits))
    terms = {"thomas_fermi": "Thomas–Fermi", "with_scott": "+ Scott", "with_dirac_schwinger": "+ Dirac–Schwinger"}
    for index, (name, label) in zip((5, 1, 3), terms.items(), strict=True):
        errors.loglog(z, np.abs(table[name]), label=label, **style.points(index))
    errors.set(xlabel="$Z$", ylabel="relative error of $E$")
    errors.legend()
    rest.axhline(0, color=style.GREY, linewidth=0.6)
    for index, each in enumerate(each for each in all_fits if "thomas_fermi" in each):
        table = each.group("thomas_fermi/comparison")
        z = table["Z"]
        remainder = -table["with_dirac_schwinger"] * table["total"] / z ** (7 / 3)
        heavy = z >= 118
        series = each.text("F_s/series")
        look = style.points(style.index_of(series, otherwise=len(style.COLOURS) - 1 - index))
        rest.semilogx(z[heavy], 1e4 * remainder[heavy], label=words.method(series), **look)
    rest.set(xlabel="$Z$", ylabel=r"$(E - \mathrm{three\ terms})/Z^{7/3}$ ($10^{-4}$ hartree)")
    rest.legend()
    caption = "The total energy against its semiclassical expansion, and what remains."
    return Plot("extrapolation_energy", caption, figure)


def _exchange(fits: Group) -> Plot:
    figure, (data, ranges) = style.panels(1, 2, title=_title(fits))
    references = {"B": "LDA on the same density", "B_scf": "self-consistent LDA"}
    for index, (name, label) in enumerate(references.items()):
        if name not in fits:
            continue
        fit = fits.group(name)
        points = style.points(index)
        data.semilogx(fit["Z"], fit["data"], linestyle="none", label=label, **points)
        extended = fits.group(f"{name}_extended")
        near = extended["curve_Z"] < 2 * extended.number("max_z")
        data.semilogx(extended["curve_Z"][near], extended["curve"][near], color=points["color"], linewidth=0.9)
        value, error = extended.number("value"), extended.number("error")
        ranges.axhspan(value - error, value + error, color=points["color"], alpha=0.15, linewidth=0)
        low, high, slope = (fit[f"ranges/{column}"] for column in ("min_z", "max_z", "B"))
        lengths = np.searchsorted(fit["Z"], high) - np.searchsorted(fit["Z"], low)
        sliding = lengths == lengths.min()
        middle = np.sqrt(low * high)[sliding]
        bars = [middle - low[sliding], high[sliding] - middle]
        ranges.errorbar(middle, slope[sliding], xerr=bars, linestyle="none", capsize=2, **points)
    data.set(xlabel="$Z$", ylabel=r"$(E_x^\mathrm{LDA} - E_x)/Z$ (hartree)")
    data.legend(loc="lower right")
    ranges.set(xscale="log", xlabel="fitted range of $Z$", ylabel="$B$ (hartree)")
    caption = (
        r"Exchange beyond LDA. On the right is $B$ of $-BZ\ln Z - CZ$, from the atoms within each bar. The curve and "
        "the band are the fit with terms in $Z^{5/3}$ and $Z^{2/3}$ as well, and its $B$."
    )
    return Plot("extrapolation_exchange", caption, figure)


def _aufbau(change: Group) -> Plot:
    figure, (energy, cusp) = style.panels(1, 2, title="Noble atoms: aufbau filling minus Madelung order")
    z = change["Z"]
    energy.semilogx(z, 1e5 * change["total"] / z ** (7 / 3), linestyle="none", **style.points(0))
    energy.set(xlabel="$Z$", ylabel="change of $E/Z^{7/3}$ ($10^{-5}$ hartree)")
    for name in ("F_s", "F_s_w", "F_x"):
        cusp.semilogx(z, 1e6 * change[name], linestyle="none", label=SYMBOLS[name], **_look(name))
    cusp.set(xlabel="$Z$", ylabel="change at the nucleus ($10^{-6}$)")
    cusp.legend()
    return Plot("aufbau", "What aufbau filling changes: the total energy, and the cusp values.", figure)


def figures(results: Results) -> Iterator[Plot]:
    if (fits := extrapolation(results)) is not None:
        yield cusp_limits(fits, "extrapolation_cusp", _title(fits))
        yield _approach(fits)
        if "thomas_fermi" in fits:
            yield _energy(fits, all_extrapolations(results))
        if "B" in fits:
            yield _exchange(fits)
    if (change := results.find("aufbau_change")) is not None:
        yield _aufbau(change)
