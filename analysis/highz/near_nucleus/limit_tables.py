"""Beyond the paper: the limits Z → ∞, and Madelung against aufbau filling."""

from __future__ import annotations

from collections.abc import Iterator
from math import floor, log10

from highz import words
from highz.content import Block, Heading, Paragraph, Table
from highz.near_nucleus.series import SYMBOLS, all_extrapolations, extrapolation, noble_series
from highz.reader import Group, Results

ENERGY_TERMS = {
    "thomas_fermi": "Thomas–Fermi, $Z^{7/3}$",
    "scott": "Scott, $Z^2$",
    "dirac_schwinger": "Dirac–Schwinger, $Z^{5/3}$",
}


def _decimals(fit: Group) -> int:
    """As many as show two digits of the error."""
    return max(0, 1 - floor(log10(max(fit.number("error"), 1e-12))))


def with_error(fit: Group) -> str:
    return f"{fit.number('value'):.{_decimals(fit)}f} ± {fit.number('error'):.{_decimals(fit)}f}"


def limit_row(label: str, fit: Group) -> list[str]:
    difference = fit.number("value") - fit.number("analytic")
    analytic = f"{fit.number('analytic'):.{_decimals(fit)}f}"
    return [label, with_error(fit), analytic, f"{difference / max(fit.number('error'), 1e-12):+.1f}"]


def _exchange(fits: Group, suffix: str, reference: str) -> Iterator[Block]:
    b, c = fits.group(f"B{suffix}"), fits.group(f"C{suffix}")
    extended = ", ".join(f"${name}$ = {with_error(fits.group(f'{name}{suffix}_extended'))}" for name in "BCDG")
    yield Paragraph(
        rf"With {reference}, $E_x - E_x^\mathrm{{LDA}}$ = $-BZ\ln Z - CZ$ has $B$ = {with_error(b)} and $C$ = "
        f"{with_error(c)} from $Z$ = {b.number('min_z'):.0f} to {b.number('max_z'):.0f}. With "
        f"$-DZ^{{5/3}} - GZ^{{2/3}}$ added, which takes up the drift of $B$, the fit gives {extended}."
    )
    rows = zip(*(b[f"ranges/{name}"] for name in ("min_z", "max_z", "B", "C")), strict=True)
    yield Table(
        "How $B$ and $C$ move with the fitted range",
        ["From $Z$", "To $Z$", "$B$", "$C$"],
        [[f"{low:.0f}", f"{high:.0f}", f"{slope:.5f}", f"{offset:.5f}"] for low, high, slope, offset in rows],
        folded=True,
    )


def _limits(fits: Group) -> Iterator[Block]:
    yield Heading(rf"Beyond the paper: $Z\to\infty$, with {words.method(fits.text('F_s/series'))}")
    yield Paragraph(
        f"The fits use the atoms from $Z$ = {fits.number('F_s/min_z'):.0f} to {fits.number('F_s/max_z'):.0f}, and are "
        "not given the analytic limits."
    )
    columns = ["Quantity", "Fit", "Analytic", "Difference over the fit’s error"]
    limits = [limit_row(symbol, fits.group(name)) for name, symbol in SYMBOLS.items()]
    yield Table("Limits at the nucleus", columns, limits)
    terms = [limit_row(label, fits.group(name)) for name, label in ENERGY_TERMS.items() if name in fits]
    note = (
        "The analytic coefficients belong to ground states. Madelung order misses the ground state by an energy that "
        "also grows as $Z^{7/3}$, so a series long enough to resolve that difference does not meet the first."
    )
    yield Table("Coefficients of the total energy", columns, terms, note * ("thomas_fermi/note" in fits))
    for suffix, reference in (("", "LDA on the same density"), ("_scf", "self-consistent exchange-only LDA")):
        if f"B{suffix}" in fits:
            yield from _exchange(fits, suffix, reference)


def _other_series(results: Results) -> Iterator[Block]:
    series = all_extrapolations(results)
    if len(series) > 1:
        names = ("F_s", "F_s_w", "F_x", "thomas_fermi")
        yield Table(
            "The limits at the nucleus, and that of $E/Z^{7/3}$, for every method and filling",
            ["Series", "To $Z$", *(SYMBOLS.get(name, "$E/Z^{7/3}$") for name in names)],
            [
                [words.capitalized(words.method(fits.text("F_s/series"))), f"{fits.number('F_s/max_z'):.0f}"]
                + [with_error(fits.group(name)) if name in fits else "" for name in names]
                for fits in series
            ],
        )


def _filling(results: Results) -> Iterator[Block]:
    series = noble_series(results)
    atoms = series.among(*series.atoms, having="empty_levels")
    inverted = [atom for atom in atoms if atom.number("empty_levels/below_homo")]
    change = results.find("aufbau_change")
    if inverted or change is not None:
        yield Heading("Madelung against aufbau filling")
    if inverted:
        yield Table(
            "The noble atoms with an empty level below the highest occupied one",
            ["$Z$", "Highest occupied level", "Lowest empty level", "Its shell"],
            [
                [
                    f"{atom.number('Z'):.0f}",
                    f"{atom.number('homo'):.4f}",
                    f"{atom.number('empty_levels/lowest'):.4f}",
                    atom.text("empty_levels/lowest_shell"),
                ]
                for atom in inverted
            ],
        )
    if change is not None:
        names = ("F_s", "F_s_w", "F_x")
        yield Table(
            "What aufbau filling changes, for the atoms where it finds other occupations",
            ["Atom", "Total energy", *(SYMBOLS[name] for name in names)],
            [
                [words.label(label), f"{change['total'][i]:.6f}", *(f"{change[name][i]:.1e}" for name in names)]
                for i, label in enumerate(change.texts("label"))
                if abs(change["total"][i]) > 1e-6
            ],
        )


def report(results: Results) -> Iterator[Block]:
    if (fits := extrapolation(results)) is not None:
        yield from _limits(fits)
        yield from _other_series(results)
    yield from _filling(results)
