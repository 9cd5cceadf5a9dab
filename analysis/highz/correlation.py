"""The RPA correlation energy of heavy atoms, and its expansion for Z → ∞."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import numpy.typing as npt

from highz import style, words
from highz.content import Block, Paper, Paragraph, Plot, Table
from highz.near_nucleus.limit_tables import with_error
from highz.reader import Group, Results

_NAMES = {"rpa": "RPA", "rpa_plus": "RPA+", "lda": "LDA", "pbe-c": "PBE", "tpss-c": "TPSS", "scan-c": "SCAN"}
_LOOKS = {"RPA": 1, "RPA+": 0, "LDA": 4, "PBE": 3, "TPSS": 2, "SCAN": 5}
_LIGHTEST_FITTED = 30


def _fits(results: Results) -> Group | None:
    """Of several files' fits, the one that reaches the largest Z."""
    return max(results.find_all("correlation"), key=lambda fits: fits.number("max_z"), default=None)


def _energies(fits: Group) -> dict[str, Group]:
    """By their names in words: the RPA, the standard functionals, and then the user's."""
    found = {each.name: each for each in fits.group("energies").groups()}
    order = [*(name for name in _NAMES if name in found), *(name for name in found if name not in _NAMES)]
    return {_NAMES.get(name) or words.functional(name): found[name] for name in order}


def _heavy(series: Group) -> tuple[npt.NDArray[np.float64], npt.NDArray[np.float64]]:
    """Z^(-1/3) and the data, from the lightest atom that may be fitted."""
    shown = series["Z"] >= _LIGHTEST_FITTED
    return series["Z"][shown] ** (-1 / 3), series["data"][shown]


def figures(results: Results) -> Iterator[Plot]:
    if (fits := _fits(results)) is None:
        return
    title = f"Correlation up to $Z$ = {fits.number('max_z'):.0f}, on {words.method(fits.text('method'))} orbitals"
    figure, (whole, near) = style.panels(1, 2, width=9.5, title=title)
    for label, each in _energies(fits).items():
        look = style.points(_LOOKS.get(label, 6)) | {"linestyle": "none", "markersize": 3}
        whole.semilogx(each["A/Z"], each["A/data"], label=label, **look)
        if "B" not in each or label in ("RPA", "LDA"):
            continue
        b = each.group("B")
        near.plot(*_heavy(b), **look)
        near.plot(b["curve_Z"] ** (-1 / 3), b["curve"], color=look["color"], linewidth=0.7)
        near.errorbar(0, b.number("value"), b.number("error"), clip_on=False, capsize=2, zorder=3, **look)
        if label == "RPA+" and "noble" in each:
            noble = look | {"markerfacecolor": "none", "markersize": 5}
            near.plot(*_heavy(each.group("noble")), label="RPA+, noble atoms", **noble)
    z = fits["energies/rpa/A/Z"]
    line = np.array([z[-1] / 30, z[-1]])
    slope = fits.number("energies/rpa/A/analytic")
    whole.plot(line, slope * np.log(line) + 0.016, color=style.GREY, linestyle="--", label="analytic slope $A$")
    whole.set(xlabel="$Z$", ylabel="$-E_c/Z$ (hartree)")
    whole.legend(markerscale=1.5)
    near.axhline(fits.number("published_B"), color=style.GREY, linestyle=":", label="published estimate")
    near.set(xlabel="$Z^{-1/3}$", ylabel=r"$E_c/Z + A\,\ln Z$ (hartree)", xlim=(0, 0.33))
    near.legend(loc="lower left")
    caption = (
        "The correlation energy of closed-subshell ground states, with the functionals on the same densities. On the "
        "right the analytic logarithm is taken away, and the fits lead to $B$ on the axis; LDA and the RPA lie far "
        "below this panel."
    )
    yield Plot("correlation", caption, figure)


def _compared(fit: Group) -> str:
    return f"{fit.number('analytic'):.5f}" if "analytic" in fit else ""


def report(results: Results) -> Iterator[Block]:
    if (fits := _fits(results)) is None:
        return
    energies = _energies(fits)
    a, b = energies["RPA"].group("A"), energies["RPA+"].group("B")
    published = fits.number("published_B")
    difference = b.number("value") - published
    yield Paragraph(
        rf"For large $Z$, $E_c = -AZ\ln Z + BZ$. On {fits.number('atoms'):.0f} ground states up to $Z$ = "
        f"{fits.number('max_z'):.0f}, the RPA has $A$ = {with_error(a)}; the analytic value, which the fit is not "
        f"given, is {_compared(a)}. With that value fixed, RPA+ has $B$ = {with_error(b)} hartree. That is "
        f"{abs(difference):.4f} {'below' if difference < 0 else 'above'} the published estimate for the full "
        f"correlation energy, {published}."
    )
    rows = [
        [label, with_error(each.group("A")), _compared(each.group("A"))]
        + ([with_error(each.group("B")), _compared(each.group("B"))] if "B" in each else ["", ""])
        for label, each in energies.items()
    ]
    yield Table(
        "Coefficients of the correlation energy, in hartree",
        ["Correlation", "$A$", "Analytic", "$B$", "Analytic"],
        rows,
        "The errors are those of the extrapolation. RPA+ is itself an approximation, and a reference only at large "
        "$Z$: its correction to the RPA is local. A functional with another $A$ has no $B$.",
    )


def finding(results: Results) -> str:
    if (fits := _fits(results)) is None:
        return ""
    b = with_error(fits.group("energies/rpa_plus/B"))
    return f"RPA+ has $B$ = {b}, and the published estimate is {fits.number('published_B')}."


PAPER = Paper(
    title="Correlation in the semiclassical limit",
    citation="The estimate of B is that of K. Burke, A. Cancio, T. Gould and S. Pittalis, arXiv 1602.08546",
    figures=figures,
    report=report,
    finding=finding,
)
