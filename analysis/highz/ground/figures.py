"""The shell oscillation, exchange beyond LDA, the values at the nucleus and the occupations."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from highz import style, words
from highz.content import Plot
from highz.ground.fits import exchange_fits, ground_fits
from highz.near_nucleus.limit_figures import cusp_limits
from highz.near_nucleus.series import SYMBOLS
from highz.reader import Group, Results

_LAST_ENLARGED = 22
"""The Z^(1/3) up to which each period has several atoms."""


def _title(fits: Group) -> str:
    return f"Ground states up to $Z$ = {fits.number('max_z'):.0f}, {words.method(fits.text('method'))}"


def _oscillation(fits: Group) -> Plot:
    oscillation = fits.group("oscillation")
    z, data = oscillation["Z"], oscillation["data"]
    period = oscillation.number("period/value")
    figure, (near, whole) = style.panels(2, 1, width=8.5, title=_title(fits))
    root, curve_root = np.cbrt(z), np.cbrt(oscillation["curve_Z"])
    for axes, last in ((near, min(_LAST_ENLARGED, root[-1] / 2 + 2)), (whole, root[-1] + 0.5)):
        drawn, shown = curve_root <= last, root <= last
        axes.plot(curve_root[drawn], oscillation["curve"][drawn], color=style.RED, linewidth=0.6, label="fit")
        axes.plot(root[shown], data[shown], "o", color=style.BLACK, markersize=2.5, label="atoms")
        axes.set(xlim=(0, last), ylabel=r"$(E - \mathrm{three\ terms})/Z^{4/3}$")
    whole.set(xlabel="$Z^{1/3}$")
    near.legend(loc="upper left")
    caption = (
        "The shell oscillation: the total energy minus its three analytic terms, in hartree. The upper panel enlarges "
        f"the beginning. The fit has the period {period:.4f}, and holds only where there are closed-subshell atoms."
    )
    return Plot("ground_oscillation", caption, figure)


def _exchange(fits: Group) -> Plot:
    figure, (energies, rests) = style.panels(1, 2, width=9, title=_title(fits))
    for index, (label, each) in enumerate(exchange_fits(fits.group("exchange")).items()):
        look = style.points(index) | {"linestyle": "none", "markersize": 2.5, "zorder": 3 if index == 0 else 2}
        energies.semilogx(each["B/Z"], each["B/data"], label=label, **look)
    energies.set(xlabel="$Z$", ylabel=r"$(E_x^\mathrm{LDA} - E_x)/Z$ (hartree)")
    energies.legend(markerscale=1.6, handlelength=1)

    exact = fits.group("exchange/exact/B")
    z = exact["Z"]
    used = z >= exact.number("min_z")
    near = exact["curve_Z"] < 2 * z[-1]
    curve_z = exact["curve_Z"][near]
    slopes = {"fitted": (exact.number("value"), 0), "conjectured": (fits.number("conjecture/B"), 1)}
    for label, (b, index) in slopes.items():
        look = style.points(index) | {"linestyle": "none", "markersize": 2.5}
        rests.semilogx(z, exact["data"] - b * np.log(z), alpha=0.25, **look)
        smooth = (exact["data"] - exact["oscillation"] - b * np.log(z))[used]
        rests.semilogx(z[used], smooth, label=f"{label}, $B$ = {b:.4f}", **look)
        rests.semilogx(curve_z, exact["curve"][near] - b * np.log(curve_z), color=look["color"], linewidth=0.7)
    rests.set(xlabel="$Z$", ylabel=r"$(E_x^\mathrm{LDA} - E_x)/Z - B\,\ln Z$ (hartree)")
    rests.legend(markerscale=1.6, handlelength=1)
    caption = (
        r"Exchange beyond LDA, on the same density. On the right, $B\ln Z$ is taken from exact exchange, and with the "
        "right $B$ the rest levels off. The pale points still have their shell oscillation."
    )
    return Plot("ground_exchange", caption, figure)


def _occupations(fits: Group) -> Plot:
    table = fits.group("occupations")
    z = table["Z"]
    figure, (heaviest, shares) = style.panels(1, 2, width=9, title="The electrons of each angular momentum")
    heaviest.plot(table["l"], table["thomas_fermi"][-1], label="Thomas–Fermi", color=style.BLUE)
    heaviest.plot(table["l"], table["madelung"][-1], label="Madelung", **style.curve(1))
    heaviest.plot(table["l"], table["ground"][-1], "o", color=style.BLACK, markersize=2.5, label="ground state")
    heaviest.set(xlabel="$l$", ylabel=f"electrons at $Z$ = {z[-1]:.0f}")
    heaviest.legend(loc="lower center")
    pairs = {
        "ground_from_thomas_fermi": ("ground state and Thomas–Fermi", 2),
        "ground_from_madelung": ("ground state and Madelung", 1),
    }
    for name, (label, index) in pairs.items():
        percent = np.where(table[name] > 0, 100 * table[name], np.nan)
        shares.loglog(z, percent, label=label, linestyle="none", markersize=2.5, **style.points(index))
    shares.set(xlabel="$Z$", ylabel="electrons whose $l$ differs (%)", ylim=(None, 30))
    shares.yaxis.set_major_formatter("{x:g}")
    shares.legend(loc="upper right", markerscale=1.6, handlelength=1)
    caption = "The occupation of each $l$ in the heaviest atom, and how far each atom is from the two rules."
    return Plot("ground_occupations", caption, figure)


def figures(results: Results) -> Iterator[Plot]:
    if (fits := ground_fits(results)) is None:
        return
    yield _oscillation(fits)
    if "conjecture" in fits:
        yield _exchange(fits)
    if all(name in fits for name in SYMBOLS):
        yield cusp_limits(fits, "ground_cusp", _title(fits))
    yield _occupations(fits)
