"""Figures 1 to 7 of the paper."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from highz import style, words
from highz.content import Plot
from highz.near_nucleus.series import LOOKS, SYMBOLS, Series, analytic_limit, expansion, noble_series
from highz.reader import Group, Results

HE, NE, AR, KR, XE, RN = 2, 10, 18, 36, 54, 86
_RADIUS = "$r/R$"


def _name(atom: Group) -> str:
    return words.species(atom.text("species"))


def _look(atom: Group) -> dict[str, Any]:
    return style.curve_of(atom.text("species"))


def _title(what: str, series: Series) -> str:
    return f"{what}, {words.method(series.name)}"


def _kinetic_errors(series: Series) -> Iterator[Plot]:
    for atom in series.among(KR):
        table = atom.group("near_nucleus")
        figure, (axes,) = style.panels(title=_title("Krypton", series))
        inside = table["x"] <= 0.6
        axes.axhline(0, color=style.GREY, linewidth=0.6)
        models = {"F_s_w": "von Weizsäcker", "F_s_kato": r"Kato, $Z^2\rho/2$", "F_s_1s": "1s-shell model"}
        for name, label in models.items():
            axes.plot(
                table["x"][inside], (table[name] - table["F_s"])[inside], label=label, **style.curve_of(LOOKS[name])
            )
        axes.set(xlabel=_RADIUS, ylabel=r"$F_s - F_s^\mathrm{exact}$", xlim=(0, 0.6))
        axes.legend()
        caption = "Fig. 1. Error of three models of the kinetic enhancement factor in krypton. $R$ is the 1s radius."
        yield Plot("near_nucleus_fig1", caption, figure)


def _cusp_values(results: Results, series: Series) -> Iterator[Plot]:
    if len(series.atoms) < 2:
        return
    contents = [
        (2, "Kinetic", {"F_s": "exact", "F_s_1s": "1s-shell model", "F_s_w": "von Weizsäcker"}),
        (3, "Exchange", {"F_x": "exact", "F_x_1s": "1s-shell model"}),
    ]
    for number, kind, curves in contents:
        figure, (axes,) = style.panels(title=_title("Noble atoms", series))
        charges = list(series.atoms)
        for name, label in curves.items():
            look = style.points_of(LOOKS[name])
            axes.semilogx(charges, series.column(f"cusp/{name}"), label=label, markersize=2.8, **look)
            if (limit := analytic_limit(results, name)) is not None:
                axes.axhline(limit, color=look["color"], linestyle="--", linewidth=0.7, zorder=1)
                below = name.endswith("_1s") and kind == "Kinetic"
                place = {"xytext": (4, -2 if below else 2), "va": "top" if below else "bottom"}
                coordinates = {"xycoords": ("axes fraction", "data"), "textcoords": "offset points"}
                axes.annotate(f"{limit:.4f}", (0, limit), color=look["color"], fontsize=9.5, **place, **coordinates)
        exact = series.column(f"cusp/{next(iter(curves))}")
        style.label_point(axes, _name(series.atoms[charges[0]]), (charges[0], exact[0]), (14, 0))
        if kind == "Kinetic" and 0 < (lowest := int(np.argmin(exact))) < len(exact) - 1:
            style.label_point(axes, f"minimum at $Z$ = {charges[lowest]}", (charges[lowest], exact[lowest]), (0, 24))
        axes.margins(y=0.08)
        axes.set(xlabel="$Z$", ylabel=f"{SYMBOLS[next(iter(curves))]} at the nucleus")
        axes.legend(loc="upper right" if kind == "Kinetic" else "lower right")
        caption = rf"Fig. {number}. {kind} enhancement factor at the nucleus. Dashed lines are the limits $Z\to\infty$."
        yield Plot(f"near_nucleus_fig{number}", caption, figure)


def _wavelengths(series: Series) -> Iterator[Plot]:
    if not (atoms := series.among(HE, NE, AR, KR, XE, RN)):
        return
    figure, panels = style.panels(2, sharex=True, title=_title("Noble atoms", series))
    for axes, name, symbol in zip(panels, ("lambda_f", "lambda_w"), "FW", strict=True):
        for atom in atoms:
            scaled = atom[f"near_nucleus/{name}"] / atom.number("cusp/r_1s")
            axes.plot(atom["near_nucleus/x"], scaled, label=_name(atom), **_look(atom))
        axes.set(ylabel=rf"$\lambda_\mathrm{{{symbol}}}/R$", xlim=(0, 2))
    panels[0].legend(ncol=2)
    panels[1].set_xlabel(_RADIUS)
    yield Plot("near_nucleus_fig4", "Fig. 4. The Fermi and von Weizsäcker wavelengths.", figure)


def _alpha(results: Results, series: Series) -> Iterator[Plot]:
    if not series.atoms:
        return
    atoms = series.among(*sorted({HE, NE, AR, KR, XE, RN, max(series.atoms)}))
    figure, (axes,) = style.panels(title=_title("Noble atoms", series))
    inside = atoms[0]["near_nucleus/x"] <= 0.3
    x = atoms[0]["near_nucleus/x"][inside]
    for atom in atoms:
        axes.plot(x, atom["near_nucleus/alpha"][inside], label=_name(atom), **_look(atom))
    if (hydrogenic := results.find("hydrogenic")) is not None:
        # R = 3/2Z for a hydrogenic 1s shell.
        value, slope = expansion(hydrogenic, "all_shells", "alpha")
        axes.plot(x, value + 1.5 * slope * x, color=style.GREY, linewidth=3, alpha=0.5, label=r"$Z\to\infty$, Eq. 46")
    axes.set(xlabel=_RADIUS, ylabel=r"$\alpha$", xlim=(0, 0.3))
    axes.legend(ncol=2)
    caption = r"Fig. 5. $\alpha$ near the nucleus, and its limit to first order in $r$."
    yield Plot("near_nucleus_fig5", caption, figure)


def _kinetic_ingredient(axes: Axes, atom: Group) -> None:
    table = atom.group("near_nucleus")
    for name, label in {"F_s": "exact", "y_w": r"$y^\mathrm{W}$", "F_s_w": "von Weizsäcker"}.items():
        axes.plot(table["x"], table[name], label=label, **style.curve_of(LOOKS.get(name, name)))
    x = atom["r"] / atom.number("cusp/r_1s")
    expansion = 1 + 5 * atom["s"] ** 2 / 27 + 20 * atom["q"] / 9
    axes.plot(x[x < 2.2], expansion[x < 2.2], label="GE2", **style.curve_of("ge2"))
    axes.set(ylabel="$F_s$", ylim=(-0.3, 1.25 * max(table["F_s"].max(), table["y_w"].max())))


def _exchange_ingredient(axes: Axes, atom: Group) -> None:
    table = atom.group("near_nucleus")
    for name, label in {"F_x": "exact", "x_u": "$x^u$"}.items():
        axes.plot(table["x"], table[name], label=label, **style.curve_of(LOOKS.get(name, name)))
    axes.set(ylabel="$F_x$")


def _ingredients(series: Series) -> Iterator[Plot]:
    contents = [
        (6, (AR, RN), _kinetic_ingredient, r"The non-local ingredient $y^\mathrm{W}$ against the exact $F_s$"),
        (7, (NE, KR), _exchange_ingredient, "The non-local ingredient $x^u$ against the exact $F_x$"),
    ]
    for number, charges, draw, caption in contents:
        if not (atoms := series.among(*charges, having="near_nucleus/y_w")):
            continue
        figure, panels = style.panels(len(atoms), sharex=True, title=_title(" and ".join(map(_name, atoms)), series))
        for axes, atom in zip(panels, atoms, strict=True):
            draw(axes, atom)
            axes.text(0.6, 0.08, _name(atom), transform=axes.transAxes, horizontalalignment="right", fontsize=13)
        panels[0].legend(loc="upper left")
        panels[-1].set(xlabel=_RADIUS, xlim=(0, 2))
        yield Plot(f"near_nucleus_fig{number}", f"Fig. {number}. {caption}.", figure)


def figures(results: Results) -> Iterator[Plot]:
    series = noble_series(results)
    yield from _kinetic_errors(series)
    yield from _cusp_values(results, series)
    yield from _wavelengths(series)
    yield from _alpha(results, series)
    yield from _ingredients(series)
