"""All figures in the paper's order: the functionals' curves, exchange and correlation, the fit and the ranking."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from highz import style, words
from highz.content import Plot
from highz.pc07.model_figures import kinetic_figures
from highz.pc07.systems import NAMES, atom, places, ranked_variants, variants
from highz.reader import Group, Results
from highz.sheets.curves import uniform_exchange

_LABEL_OFFSETS = {"tf": (0, -20), "vw": (0, -20), "ge2": (-6, 18), "ge4": (10, 16), "pc07": (14, -2)}
"""In points, to where the ranking leaves room."""


def _switch(curves: Group) -> Plot:
    figure, (axes,) = style.panels(title="The switch of PC07")
    axes.plot(curves["z"], curves["f_ab"], **style.curve_of("pc07"))
    axes.set(xlim=(0, curves["z"][-1]), xlabel="$z$", ylabel="$f_{ab}(z)$")
    return Plot("pc07_fig1", "Fig. 1. The interpolating function of Eq. 15, with the printed $a$ and $b$.", figure)


def _factor(curves: Group, number: int, dataset: str, symbol: str, what: str) -> Plot:
    figure, (axes,) = style.panels(title=words.capitalized(what))
    s = curves["s"]
    for index, q in enumerate(curves["q"]):
        label = f"$q = {Fraction(q).limit_denominator(100)}$"
        axes.plot(s, curves[dataset][:, index], label=label, **style.curve(index))
    axes.set(xlim=(0, s[-1]), xlabel="$s$", ylabel=symbol)
    axes.legend(loc="upper left", ncols=2)
    return Plot(f"pc07_fig{number}", f"Fig. {number}. The {what} for several reduced Laplacians $q$.", figure)


def _zinc(zinc: Group, number: int, suffix: str, symbol: str, what: str) -> Plot:
    figure, (axes,) = style.panels(title=words.system(zinc))
    shown = (zinc["r"] > 1e-3) & (zinc["r"] < 6)
    uniform = uniform_exchange(zinc["rho"][shown])
    for name in ("tpss", "ll-tpss", "pbe", "lda"):
        if (path := f"energy_density/{name}{suffix}") in zinc:
            axes.plot(zinc["r"][shown], zinc[path][shown] / uniform, label=name.upper(), **style.curve_of(name))
    axes.set(xscale="log", xlim=(1e-3, 6), xlabel="$r$ (bohr)", ylabel=symbol)
    axes.legend()
    return Plot(f"pc07_fig{number}", f"Fig. {number}. {what} enhancement factors of Zn.", figure)


def _xenon(xenon: Group) -> Plot:
    figure, (axes,) = style.panels(title=words.system(xenon))
    shown = (xenon["r"] > 1e-3) & (xenon["r"] < 4)
    r, lda = xenon["r"], xenon["energy_density/lda-x"]
    beyond_lda = {
        "TPSS": xenon["energy_density/tpss-x"] - lda,
        "LL-TPSS": xenon["energy_density/ll-tpss-x"] - lda,
        "GEA": 10 / 81 * xenon["s"] ** 2 * lda,
    }
    for label, excess in beyond_lda.items():
        axes.plot(r[shown], (4 * np.pi * r**2 * excess)[shown], label=label, **style.curve_of(label.lower()))
    axes.set(xscale="log", xlim=(1e-3, 4), xlabel="$r$ (bohr)")
    axes.set(ylabel=r"$4\pi r^2 (e_x - e_x^\mathrm{LDA})$ (hartree/bohr)")
    axes.legend()
    caption = "Fig. 16. The exchange integrand of Xe beyond LDA. GEA is the gradient expansion of second order."
    return Plot("pc07_fig16", caption, figure)


def _benchmark_title(tables: Group) -> str:
    return f"Atoms, drops, and clusters in {words.method(tables.text('cluster_method'))}"


def _fit(tables: Group) -> Plot:
    fit = tables.group("fit")
    figure, (top, bottom) = style.panels(2, sharex=True, title=_benchmark_title(tables))
    for axes, key, scale in [(top, "error", 100), (bottom, "a", 1)]:
        axes.plot(
            fit["valley/b"],
            scale * fit[f"valley/{key}"],
            label="Best $a$ for each $b$",
            **style.points(7) | {"marker": "o"},
        )
        paper = fit.number("printed/b"), scale * fit.number(f"printed/{key}")
        axes.plot(*paper, linestyle="", markersize=7, **style.points_of("pc07"))
        text = f"PC07 as printed: {paper[1]:.2f} %" if key == "error" else f"$a$ = {paper[1]:g}, $b$ = {paper[0]:g}"
        style.label_point(axes, text, paper, (10, 24), style.points_of("pc07")["color"])
    top.set(ylabel="Error of Eq. 19 (%)")
    top.legend()
    bottom.set(xscale="log", xlabel="$b$", ylabel="$a$")
    return Plot("pc07_fit", "The floor of the valley of Eq. 19, on our densities.", figure)


def _ranking(tables: Group) -> Plot:
    energy, tau = (places(tables.group(f"ranking/{by}")) for by in ("energy", "tau"))
    both = {
        name: (100 * place.error, 100 * tau[name].error)
        for name, place in energy.items()
        if name in tau and place.error < 1 and tau[name].error < 1
    }
    figure, (axes,) = style.panels(title=_benchmark_title(tables))
    axes.plot([x for x, _ in both.values()], [y for _, y in both.values()], "o", color=style.GREY, alpha=0.4)
    winners = {next(iter(energy), ""): "best energy", next(iter(tau), ""): r"best $\tau$"}
    for name in (name for name in both if name in NAMES or name in winners):
        look = style.points_of(name) if name in NAMES else style.points(0) | {"marker": "*"}
        axes.plot(*both[name], markersize=6 if name in NAMES else 10, **look)
        text = words.functional(name) + (f": {winners[name]}" if name in winners else "")
        style.label_point(axes, text, both[name], _LABEL_OFFSETS.get(name, (4, 28)), look["color"])
    axes.set(xscale="log", ylim=(0, None), xlabel="Error of the energy, Eq. 19 (%)")
    axes.set(ylabel=r"Error of $\tau$ point by point (%)")
    axes.set_xticks([1, 3, 10, 30, 100], ["1", "3", "10", "30", "100"])
    caption = f"The ranking: the {len(both)} kinetic functionals with both errors below 100 %."
    return Plot("pc07_ranking", caption, figure)


def _unordered(results: Results) -> Iterator[Plot]:
    yield from kinetic_figures(results)
    if zinc := atom(results, "Zn"):
        yield _zinc(zinc, 14, "-x", "$F_x$", "Exchange")
        yield _zinc(zinc, 15, "", "$F_{xc}$", "Exchange-correlation")
    if xenon := atom(results, "Xe"):
        yield _xenon(xenon)
    if study := results.find("pc07"):
        curves = study.group("curves")
        yield _switch(curves)
        yield _factor(curves, 2, "F_s", "$F_s$", "kinetic enhancement factor of PC07")
        yield _factor(curves, 13, "F_x", "$F_x$", "exchange enhancement factor of LL-TPSS")
        yield _fit(variants(study)[0])
        yield _ranking(ranked_variants(study)[0])


def _place(plot: Plot) -> float:
    number = re.match(r"pc07_fig(\d+)", plot.name)
    return int(number[1]) if number else math.inf


def figures(results: Results) -> list[Plot]:
    by_name: dict[str, Plot] = {}
    for plot in _unordered(results):
        by_name.setdefault(plot.name, plot)
    return sorted(by_name.values(), key=_place)
