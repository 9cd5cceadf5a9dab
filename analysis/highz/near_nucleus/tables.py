"""Each number that the paper prints, beside ours."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from math import pi

from highz import words
from highz.content import Block, Comparison, Heading, Paragraph, Reason, Table, comparison_table
from highz.near_nucleus.series import SYMBOLS, Series, expansion, noble_series
from highz.reader import Group, Results

_ZETA3, _ZETA5 = 1.2020569031595942, 1.03692775514337
_VALUE, _SLOPE = 0, 1

_SYMBOLS = SYMBOLS | {
    "rho": r"$\rho$",
    "tau": r"$\tau$",
    "tau_w": r"$\tau^\mathrm{W}$",
    "e_x": "$e_x$",
    "exchange_sum": "The double sum $S$",
    "y_w": r"$y^\mathrm{W}$",
    "x_u": "$x^u$",
    "a": "$a$",
    "b": "$b$",
    "beta": r"$\beta$",
}

# Each misprint in words, and the printed formula over the corrected one.
_EQ_27 = "Misprint: $(n + 1)/n^8$ should be $(n^2 - 1)/n^7$."
_MISPRINTS = {
    ("Eq. 27", "shells/2p"): (_EQ_27, (3 / 2**8) / (3 / 2**7)),
    ("Eq. 27", "shells/3p"): (_EQ_27, (4 / 3**8) / (8 / 3**7)),
    ("Eq. 35", "all_shells"): ("Misprint: a factor 2 is missing, though not in the printed decimal.", 1 / 2),
    ("Eq. 38", "all_shells"): (
        r"Misprint: $2\zeta(3) - \zeta(5)$ should be $3\zeta(3) - 2\zeta(5)$, as in the printed decimal.",
        (2 * _ZETA3 - _ZETA5) / (3 * _ZETA3 - 2 * _ZETA5),
    ),
}

# Place in the paper, model, quantity, which coefficient, and the printed decimal.
_DECIMALS = [
    ("Eq. 21", "two_electrons", "F_s", _VALUE, "0.2353"),
    ("Eq. 21", "two_electrons", "F_s", _SLOPE, "0.3138"),
    ("Eq. 22", "two_electrons", "F_x", _VALUE, "0.7870"),
    ("Eq. 22", "two_electrons", "F_x", _SLOPE, "0.5246"),
    ("Sec. 1", "two_electrons", "s", _VALUE, "0.376"),
    ("Sec. 2.3", "two_electrons", "s", _VALUE, "0.375"),
    ("Eq. 31", "ten_electrons", "F_s", _VALUE, "0.2357"),
    ("Eq. 31", "ten_electrons", "F_s", _SLOPE, "0.3384"),
    ("Eq. 32", "ten_electrons", "F_s_w", _VALUE, "0.2175"),
    ("Eq. 32", "ten_electrons", "F_s_w", _SLOPE, "0.2901"),
    ("Eq. 34", "ten_electrons", "F_x", _VALUE, "0.7932"),
    ("Eq. 34", "ten_electrons", "F_x", _SLOPE, "0.5288"),
    ("Eq. 35", "all_shells", "rho", _VALUE, "0.7653"),
    ("Eq. 35", "all_shells", "rho", _SLOPE, "-1.5305"),
    ("Eq. 36", "all_shells", "tau", _VALUE, "0.4352"),
    ("Eq. 36", "all_shells", "tau", _SLOPE, "-0.8003"),
    ("Eq. 37", "all_shells", "tau_w", _VALUE, "0.3826"),
    ("Eq. 37", "all_shells", "tau_w", _SLOPE, "-0.7652"),
    ("Eq. 38", "all_shells", "F_s", _VALUE, "0.2367"),
    ("Eq. 38", "all_shells", "F_s", _SLOPE, "0.3538"),
    ("Eq. 39", "all_shells", "F_s_w", _VALUE, "0.2081"),
    ("Eq. 39", "all_shells", "F_s_w", _SLOPE, "0.2775"),
    ("Sec. 2.3", "all_shells", "s", _VALUE, "0.3534"),
    ("Eq. 46", "all_shells", "alpha", _VALUE, "0.0286"),
    ("Eq. 46", "all_shells", "alpha", _SLOPE, "0.076"),
]

# The paper's formulas as it prints them, at Z = 1: place, model, quantity, which coefficient, and the value.
_FORMULAS = [
    ("Eq. 16", "shells/2s", "rho", _VALUE, 2 / (8 * pi)),
    ("Eq. 16", "shells/2s", "rho", _SLOPE, -4 / (8 * pi)),
    ("Eq. 17", "shells/2s", "tau", _VALUE, 1 / (8 * pi)),
    ("Eq. 17", "shells/2s", "tau", _SLOPE, -2 * 9 / (3 * 32 * pi)),
    ("Eq. 20", "shells/2s", "e_x", _VALUE, -1 / (32 * pi)),
    ("Eq. 20", "shells/2s", "e_x", _SLOPE, 2 / (32 * pi)),
    ("Eq. 23", "shells/2p", "rho", _VALUE, 2 / (32 * pi)),
    ("Eq. 23", "shells/2p", "rho", _SLOPE, -2 / (32 * pi)),
    ("Eq. 24", "shells/2p", "tau", _VALUE, 3 / (32 * pi)),
    ("Eq. 24", "shells/2p", "tau", _SLOPE, -4 / (32 * pi)),
    ("Eq. 25", "shells/2p", "tau_w", _VALUE, 1 / (32 * pi)),
    ("Eq. 25", "shells/2p", "tau_w", _SLOPE, -2 / (32 * pi)),
    ("Eq. 27", "shells/2p", "e_x", _VALUE, -1 / (2**8 * pi)),
    ("Eq. 27", "shells/3p", "e_x", _VALUE, -4 / (3**9 * pi)),
    ("Eq. 28", "ten_electrons", "rho", _VALUE, 9 / (4 * pi)),
    ("Eq. 28", "ten_electrons", "rho", _SLOPE, -9 / (2 * pi)),
    ("Eq. 29", "ten_electrons", "tau", _VALUE, 39 / (32 * pi)),
    ("Eq. 29", "ten_electrons", "tau", _SLOPE, -37 / (16 * pi)),
    ("Eq. 30", "ten_electrons", "tau_w", _VALUE, 9 / (8 * pi)),
    ("Eq. 30", "ten_electrons", "tau_w", _SLOPE, -9 / (4 * pi)),
    ("Eq. 33", "ten_electrons", "e_x", _VALUE, -1019 / (864 * pi)),
    ("Eq. 33", "ten_electrons", "e_x", _SLOPE, 1019 / (432 * pi)),
    ("Eq. 35", "all_shells", "rho", _SLOPE, -2 * _ZETA3 / pi),
    (
        "Eq. 38",
        "all_shells",
        "F_s",
        _SLOPE,
        10 / 27 * (6 / pi**2) ** (1 / 3) * (2 * _ZETA3 - _ZETA5) / _ZETA3 ** (5 / 3),
    ),
]


def _coefficient(hydrogenic: Group, row: tuple[str, str, str, int], printed: str) -> Comparison:
    place, model, quantity, order = row
    system = model.removeprefix("shells/").replace("_", " ")
    name = f"{place}: {'slope of ' if order == _SLOPE else ''}{_SYMBOLS[quantity]}, {system}"
    return Comparison(name, printed, expansion(hydrogenic, model, quantity)[order])


def formulas(hydrogenic: Group) -> Iterator[Comparison]:
    """The printed formulas, evaluated to nine decimals."""
    for row in (row for row in _FORMULAS if row[1] in hydrogenic):
        comparison = _coefficient(hydrogenic, row[:4], f"{row[4]:.9f}")
        if row[:2] in _MISPRINTS:
            text, factor = _MISPRINTS[row[:2]]
            comparison = replace(comparison, reasons=[Reason(text, factor * comparison.ours)])
        yield comparison


def _derived(hydrogenic: Group) -> Iterator[Comparison]:
    def value(model: str, quantity: str) -> float:
        return expansion(hydrogenic, model, quantity)[_VALUE]

    def spread(quantity: str) -> float:
        values = [value(model, quantity) for model in ("two_electrons", "ten_electrons", "all_shells")]
        return max(values) - min(values)

    if len(factors := hydrogenic["partial_F_x"]) >= 50:
        yield Comparison("Eq. 40: $F_x$, double sum up to $n$ = 50", "0.798", factors[49])
    if "shells/2p" in hydrogenic:
        ratio = value("shells/2p", "tau") / value("shells/2p", "tau_w")
        yield Comparison(r"Eq. 26: $\tau/\tau^\mathrm{W}$, 2p", f"{3:.9f}", ratio)
    share = 100 * value("all_shells", "alpha") / value("all_shells", "F_s")
    yield Comparison(r"Sec. 1: share of the p shells in $\tau$ (%)", "12", share)
    yield Comparison("Sec. 2.4: spread of $F_s$ over the three models", "0.0014", spread("F_s"))
    yield Comparison(r"Sec. 2.4: spread of $F_s^\mathrm{W}$ over that of $F_s$", "20", spread("F_s_w") / spread("F_s"))


def _hydrogenic(hydrogenic: Group) -> Iterator[Block]:
    yield Heading("Hydrogenic shells")
    decimals = [_coefficient(hydrogenic, row[:4], row[4]) for row in _DECIMALS]
    yield comparison_table("The printed decimals, at the nucleus and for $Z$ = 1", [*decimals, *_derived(hydrogenic)])
    yield comparison_table("The printed formulas, evaluated at $Z$ = 1", formulas(hydrogenic))
    n_max = f"shells up to $n$ = {hydrogenic.number('n_max'):.0f}"
    rows = [[f"{_SYMBOLS[name]}, {n_max}", hydrogenic.text(name)] for name in ("exchange_sum", "F_x")]
    limits = ("exchange_sum", "F_x", "F_s", "F_s_w", "alpha", "s")
    rows += [[f"{_SYMBOLS[name]}, all shells", hydrogenic.text(f"limit/{name}")] for name in limits]
    note = "The digits are cut off and not rounded, so each is right."
    yield Table("The double sum and the limits at the nucleus", ["Quantity", "Ours"], rows, note, folded=True)
    residuals = abs(hydrogenic["check/residual"])
    yield Paragraph(
        f"Summed over the shells and extrapolated, the {len(residuals)} coefficients that have closed forms in "
        rf"$\zeta(3)$ and $\zeta(5)$ match them within {residuals.max():.0e}, relative."
    )


def _atoms(series: Series) -> Iterator[Block]:
    yield Heading(f"Real atoms, with {words.method(series.name)}")
    last = series.atoms[max(series.atoms)]
    rows = [Comparison("Sec. 2.5: $F_s$ of helium", "0.3", atom.number("cusp/F_s")) for atom in series.among(2)]
    if last.number("Z") >= 2022:
        at = f"at $Z$ = {last.number('Z'):.0f}"
        rows += [
            Comparison(f"Sec. 2.5: $ZR$ {at}", "1.5", last.number("Z") * last.number("cusp/r_1s")),
            Comparison(f"Sec. 2.4: $F_s$ of the 1s-shell model {at}", "0.235", last.number("cusp/F_s_1s")),
            Comparison(f"Sec. 2.5: $F_x$ of the 1s-shell model {at}", "0.787", last.number("cusp/F_x_1s")),
        ]
    yield comparison_table("The numbers in the text", rows, "The paper shows everything else on real atoms in figures.")
    yield Table(
        "Energies, and the exact values at the nucleus",
        ["$Z$", "$E$", "$E_x$", "Highest level", *SYMBOLS.values()],
        [
            [
                str(z),
                *(f"{atom.number(path):.11g}" for path in ("energy/total", "energy/exchange")),
                f"{atom.number('homo'):.6f}",
                *(f"{atom.number(f'cusp/{name}'):.6f}" for name in SYMBOLS),
            ]
            for z, atom in series.atoms.items()
        ],
    )


def _accuracy(series: Series) -> Iterator[Block]:
    """The evidence that an atom carries of its own accuracy."""

    def row(atom: Group) -> list[str]:
        names = ("F_s", "F_s_w", "F_x")
        grid = max(abs(atom.number(f"cusp_extrapolated/{name}") - atom.number(f"cusp/{name}")) for name in names)
        values = [abs(atom.number("virial")), grid]
        if "error" in atom:
            values.append(atom.number("error/energy/total") / abs(atom.number("energy/total")))
            values.append(max(atom.number(f"error/cusp/{name}") for name in SYMBOLS))
        return [f"{atom.number('Z'):.0f}", *(f"{value:.0e}" for value in values), "", ""]

    columns = ["$Z$", "Virial, $|E + T|/|E|$", "Cusp factors, from the grid against exact"]
    if series.among(*series.atoms, having="error"):
        columns += ["$E$ on a finer mesh, relative", "Cusp factors on a finer mesh"]
    yield Table("Checks of each atom", columns, [row(atom)[: len(columns)] for atom in series.atoms.values()])


def is_fit_of_paper(fit: Group) -> bool:
    """The paper fits a and b to neon."""
    return fit.text("atoms") == "Ne_oep" and fit.number("y_w/fitted/beta") == fit.number("y_w/printed/beta")


def _parameters(fit: Group) -> Iterator[Comparison]:
    for name in ("y_w", "x_u"):
        for symbol in ("a", "b", "beta"):
            printed, ours = fit.number(f"{name}/printed/{symbol}"), fit.number(f"{name}/fitted/{symbol}")
            if symbol != "beta" or ours != printed:
                note = "The error still falls at the edge of the search." * bool(fit.number(f"{name}/fitted/at_bound"))
                yield Comparison(f"{_SYMBOLS[symbol]} of {_SYMBOLS[name]}", f"{printed:g}", ours, note=note)


def _nonlocal_fit(fit: Group) -> Iterator[Block]:
    yield Heading(r"The parameters of $y^\mathrm{W}$ and $x^u$")
    atoms = ", ".join(map(words.label, fit.text("atoms").replace(",", " ").split()))
    note = f"The paper gives its parameters as the minimum of Eq. 48 for neon. Ours minimise it for {atoms}."
    if is_fit_of_paper(fit):
        yield comparison_table("Parameters", _parameters(fit), note)
    else:
        rows = [[row.quantity, row.printed, row.ours_text, row.note] for row in _parameters(fit)]
        note += " This is not the paper’s fit, so the two are not graded."
        yield Table("Parameters", ["Quantity", "Paper", "Ours", "Note"], rows, note)
    kinds = ("printed", "fitted")
    errors = [
        [_SYMBOLS[name], *(f"{fit.number(f'{name}/{kind}/error'):.3e}" for kind in kinds)] for name in ("y_w", "x_u")
    ]
    yield Table("Error of Eq. 48, in bohr", ["Ingredient", "Printed parameters", "Fitted parameters"], errors)
    if "carry_over" in fit:
        table = fit.group("carry_over")
        sets = [(name, kind) for name in ("y_w", "x_u") for kind in kinds]
        columns = [table[f"{name}_{kind}"] / table["r_1s"] for name, kind in sets]
        yield Table(
            "How both sets carry over to other atoms",
            ["Atom", *(f"{_SYMBOLS[name]}, {kind}" for name, kind in sets)],
            [
                [words.label(label), *(f"{column[i]:.5f}" for column in columns)]
                for i, label in enumerate(table.texts("label"))
            ],
            "The error of Eq. 48 divided by $R$, which is the mean deviation inside $R$.",
        )


def report(results: Results) -> Iterator[Block]:
    if (hydrogenic := results.find("hydrogenic")) is not None:
        yield from _hydrogenic(hydrogenic)
    if (series := noble_series(results)).atoms:
        yield from _atoms(series)
        yield from _accuracy(series)
    if (fit := results.find("nonlocal_fit")) is not None:
        yield from _nonlocal_fit(fit)
