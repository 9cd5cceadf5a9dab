"""What the files show about the near-nucleus paper, in a few sentences."""

from __future__ import annotations

from collections.abc import Iterator

from highz import words
from highz.content import Grade, Part, Verdict
from highz.near_nucleus import tables
from highz.near_nucleus.series import SYMBOLS, Series, expansion, extrapolation, noble_series
from highz.reader import Group, Results

_LAST_Z_OF_PAPER, _ATOMS_OF_PAPER = 2022, 21


def _hydrogenic(hydrogenic: Group) -> Iterator[str]:
    f_s, alpha = (expansion(hydrogenic, "all_shells", name)[0] for name in ("F_s", "alpha"))
    yield (
        f"With all shells filled, $F_s$ = {f_s:.6f} and $F_x$ = {hydrogenic.number('doubles/limit/F_x'):.6f} at the "
        f"nucleus. The p shells carry {100 * alpha / f_s:.1f} % of $\\tau$ there, which von Weizsäcker misses."
    )
    misprinted = [row for row in tables.formulas(hydrogenic) if row.grade is Grade.EXPLAINED]
    if places := dict.fromkeys(row.quantity.partition(":")[0] for row in misprinted):
        yield f"The formulas of {words.listed(list(places))} are misprinted; the tables give the corrections."


def _limits(fits: Group) -> str:
    largest = max(abs(fits.number(f"{name}/value") - fits.number(f"{name}/analytic")) for name in SYMBOLS)
    return (
        f"The noble atoms up to $Z$ = {fits.number('F_s/max_z'):.0f}, with {words.method(fits.text('F_s/series'))}, "
        f"extrapolate to the {len(SYMBOLS)} analytic limits at the nucleus within {largest:.1e}."
    )


def _parameters(fit: Group) -> Iterator[str]:
    gains = [fit.number(f"{name}/printed/error") / fit.number(f"{name}/fitted/error") for name in ("y_w", "x_u")]
    if tables.is_fit_of_paper(fit) and min(gains) > 1:
        yield (
            r"The paper says that its parameters of $y^\mathrm{W}$ and $x^u$ minimise Eq. 48 for neon, but "
            f"others give errors that are {gains[0]:.0f} and {gains[1]:.0f} times smaller."
        )


def _parts(results: Results, series: Series) -> list[Part]:
    count = sum(z <= _LAST_Z_OF_PAPER for z in series.atoms)
    parts = [
        Part("the hydrogenic shells (Eq. 16–40)", results.find("hydrogenic") is not None),
        Part(f"the noble atoms up to $Z$ = {_LAST_Z_OF_PAPER} (Figs. 1–5)", count == _ATOMS_OF_PAPER),
        Part(
            "the non-local ingredients (Figs. 6–7)", len(series.among(10, 18, 36, 86, having="near_nucleus/y_w")) == 4
        ),
        Part("their parameters (Eq. 48)", any(map(tables.is_fit_of_paper, results.find_all("nonlocal_fit")))),
    ]
    if series.atoms and count < _ATOMS_OF_PAPER:
        parts.append(Part(f"{len(series.atoms)} of the noble atoms, the last at $Z$ = {max(series.atoms)}", True))
    if series.atoms and series.name != "oep":
        parts.append(Part(f"the paper’s method, the OEP (these atoms have {words.method(series.name)})", False))
    return parts


def verdict(results: Results) -> Verdict:
    findings: list[str] = []
    if (hydrogenic := results.find("hydrogenic")) is not None:
        findings += _hydrogenic(hydrogenic)
    if (fits := extrapolation(results)) is not None:
        findings.append(_limits(fits))
    if (fit := results.find("nonlocal_fit")) is not None:
        findings += _parameters(fit)
    return Verdict(_parts(results, noble_series(results)), "config/noble.toml", findings, "near_nucleus_fig2")
