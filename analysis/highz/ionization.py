"""The ionization energy and the mean radius of each column of the Madelung table, for Z → ∞."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, floor, log10

import numpy as np

from highz import style, words
from highz.content import Block, Paper, Paragraph, Plot, Table
from highz.reader import Group, Results

_ELECTRONVOLTS = 27.211386245988
_COLUMNS = ("s1", "s2", "p1", "p2", "p3", "p4", "p5", "p6")
_LIGHTEST_SHOWN = 30


@dataclass(frozen=True)
class _Quantity:
    name: str
    label: str
    unit: float


_QUANTITIES = (
    _Quantity("energy", "ionization energy (eV)", _ELECTRONVOLTS),
    _Quantity("mean_radius", "mean radius (bohr)", 1.0),
)


def _last_z(series: Group) -> float:
    return max(column.number("max_z") for column in series.groups())


def _all_series(results: Results) -> list[Group]:
    """Of those that several files have, the one that reaches furthest."""
    found = [series for limits in results.find_all("ionization") for series in limits.groups()]
    return list({series.name: series for series in sorted(found, key=_last_z)}.values())


def _title(series: Group) -> str:
    for suffix, remark in (("_restricted", ", restricted spin"), ("_average", ", configuration average")):
        if series.name.endswith(suffix):
            return words.method(series.name.removesuffix(suffix)) + remark
    return words.method(series.name)


def _symbol(column: str) -> str:
    return f"{column[0]}$^{column[1]}$"


def _approach(series: Group, exponent: float) -> Plot:
    figure, panels = style.panels(1, 2, width=9, title=f"Columns of the Madelung table, {_title(series)}")
    for axes, quantity in zip(panels, _QUANTITIES, strict=True):
        for column in series.groups():
            look = style.points(_COLUMNS.index(column.name))
            shown = column["Z"] >= _LIGHTEST_SHOWN
            data = quantity.unit * column[f"data_{quantity.name}"][shown]
            axes.plot(column["Z"][shown] ** -exponent, data, linestyle="none", label=_symbol(column.name), **look)
            curve = quantity.unit * column[f"curve_{quantity.name}"]
            axes.plot(column["curve_Z"] ** -exponent, curve, color=look["color"], linewidth=0.8)
            value, error = (quantity.unit * column.number(f"{quantity.name}/{part}") for part in ("value", "error"))
            axes.errorbar(0, value, error, color=look["color"], capsize=3)
        axes.set(xlabel=f"$Z^{{-{exponent:.4f}}}$", ylabel=quantity.label)
        axes.tick_params(top=False)
        powers = np.array([2, 3, 4, 5, 6, 9])
        top = axes.secondary_xaxis("top")
        top.set_xticks([*10.0 ** (-exponent * powers), 0], [*(f"$10^{{{k}}}$" for k in powers), r"$\infty$"])
        top.set_xlabel("$Z$")
    panels[1].legend(loc="center left", bbox_to_anchor=(1, 0.5))
    caption = "Each column on its way to $Z\\to\\infty$. The lines are the fits, and the bars their errors."
    return Plot(f"ionization_{series.name}", caption, figure)


def _limits(all_series: list[Group]) -> Plot:
    figure, panels = style.panels(1, 2, title=r"Across a row of the Madelung table, for $Z\to\infty$")
    for axes, quantity in zip(panels, _QUANTITIES, strict=True):
        for index, series in enumerate(all_series):
            columns = series.groups()
            value, error = (
                [quantity.unit * column.number(f"{quantity.name}/{part}") for column in columns]
                for part in ("value", "error")
            )
            look = style.points(style.index_of(series.name, otherwise=len(style.COLOURS) - 1 - index))
            places = [_COLUMNS.index(column.name) for column in columns]
            axes.errorbar(places, value, error, capsize=3, label=_title(series), **look)
        axes.set_xticks(range(len(_COLUMNS)), list(map(_symbol, _COLUMNS)))
        axes.set(xlabel="column", ylabel=quantity.label)
    panels[0].legend()
    return Plot("ionization_limits", "The limits of the ionization energy and of the mean radius.", figure)


def figures(results: Results) -> Iterator[Plot]:
    all_series, limits = _all_series(results), results.find("ionization")
    if limits is not None:
        yield _limits(all_series)
        for series in all_series:
            yield _approach(series, limits.number("exponent"))


def _cells(column: Group, quantity: _Quantity) -> list[str]:
    value, error, in_thirds = (
        quantity.unit * column.number(f"{quantity.name}/{part}") for part in ("value", "error", "in_thirds")
    )
    decimals = max(0, -floor(log10(max(error, 1e-9))))
    rounded_up = ceil(error * 10**decimals) / 10**decimals
    heaviest = quantity.unit * column[f"data_{quantity.name}"][-1]
    return [f"{heaviest:.3f}", f"{value:.{decimals}f} ± {rounded_up:.{decimals}f}", f"{in_thirds:.2f}"]


def report(results: Results) -> Iterator[Block]:
    if (limits := results.find("ionization")) is None:
        return
    yield Paragraph(
        "The ionization energy is $I = E(N - 1) - E(N)$, and the mean radius $r$ is that of the density that the ion "
        "has lost. Down each column, $1/I$ and $r$ are fitted by polynomials in "
        f"$Z^{{-{limits.number('exponent'):.4f}}}$, which is the power that Madelung order gives. The error is the "
        "largest change with another degree or range."
    )
    for series in _all_series(results):
        yield Table(
            rf"The limits for $Z\to\infty$, with {_title(series)}",
            [
                *("Column", "Last $Z$"),
                *("Its $I$ (eV)", "Limit of $I$ (eV)", "$I$ from $Z^{-1/3}$"),
                *("Its $r$ (bohr)", "Limit of $r$ (bohr)", "$r$ from $Z^{-1/3}$"),
            ],
            [
                [_symbol(column.name), f"{column['Z'][-1]:.0f}"]
                + [cell for quantity in _QUANTITIES for cell in _cells(column, quantity)]
                for column in series.groups()
            ],
            "A polynomial in $Z^{-1/3}$ is only for comparison: its limit goes on moving as heavier atoms are added.",
        )


def finding(results: Results) -> str:
    columns = [column for series in _all_series(results) for column in series.groups()]
    limits = [_ELECTRONVOLTS * column.number("energy/value") for column in columns]
    if len(limits) < 2:
        return ""
    return f"The limits of the ionization energy lie between {min(limits):.2f} and {max(limits):.2f} eV."


PAPER = Paper(
    title="Ionization energies in the limit of large atomic number",
    citation="After L. A. Constantin, J. C. Snyder, J. P. Perdew and K. Burke, J. Chem. Phys. 133, 241103 (2010)",
    figures=figures,
    report=report,
    finding=finding,
)
