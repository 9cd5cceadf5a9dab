"""The fitted coefficients beside their analytic values, and what they say."""

from __future__ import annotations

from collections.abc import Iterator

from highz import style, words
from highz.content import Block, Heading, Paragraph, Table
from highz.ground.fits import exchange_fits, ground_fits
from highz.near_nucleus.limit_tables import ENERGY_TERMS, limit_row, with_error
from highz.near_nucleus.series import SYMBOLS
from highz.reader import Group, Results

_COLUMNS = ["Fit", "Analytic", "Difference over the fit’s error"]


def _exchange_table(caption: str, group: Group, note: str) -> Table:
    rows = []
    for label, each in exchange_fits(group).items():
        b = each.group("B")
        compared = limit_row(label, b) if "analytic" in b else [label, with_error(b), "", ""]
        rows.append([*compared, with_error(each.group("C")), f"{b.number('min_z'):.0f}"])
    return Table(caption, ["Exchange", "$B$", *_COLUMNS[1:], "$C$", "From $Z$"], rows, note)


def _conjecture(fits: Group) -> str:
    distance = fits.number("conjecture/distance")
    verdict = "does not hold" if fits.number("conjecture/rejected") else "is not ruled out by these atoms"
    return (
        rf"The conjecture $B = 1/4\pi^2$ = {fits.number('conjecture/B'):.5f} {verdict}. Exact exchange has $B$ = "
        f"{with_error(fits.group('exchange/exact/B'))}, which lies {abs(distance):.1f} times its error "
        f"{'below' if distance < 0 else 'above'} it."
    )


def _limits(fits: Group) -> Iterator[Block]:
    yield Paragraph(
        f"The series has {fits.number('atoms'):.0f} neutral atoms up to $Z$ = {fits.number('max_z'):.0f}, whose "
        f"subshells are all full or empty, solved with {words.method(fits.text('method'))}. The fits are not given the "
        "analytic values. Their errors include the shell structure and the higher terms."
    )
    yield Heading("Total energy and values at the nucleus")
    terms = [limit_row(label, fits.group(name)) for name, label in ENERGY_TERMS.items()]
    terms.append(limit_row("Period of the oscillation in $Z^{1/3}$", fits.group("oscillation/period")))
    yield Table("Coefficients of the total energy", ["Quantity", *_COLUMNS], terms)
    if limits := [limit_row(symbol, fits.group(name)) for name, symbol in SYMBOLS.items() if name in fits]:
        yield Table("Limits at the nucleus", ["Quantity", *_COLUMNS], limits)
    if "conjecture" not in fits:
        return
    yield Heading("Exchange beyond LDA")
    yield Paragraph(_conjecture(fits))
    note = (
        r"A functional with $F_x = 1 + \mu s^2$ for small $s$ has $B = 3\mu/4\pi^2$. For exact exchange the analytic "
        r"value is $17/108\pi^2$, from the semiclassical argument in the manual, which is not a proof."
    )
    law = r"$E_x - E_x^\mathrm{LDA} = -BZ\ln Z - CZ$, on the same density"
    yield _exchange_table(law, fits.group("exchange"), note)


def _methods(fits: Group) -> Table:
    paths = {
        "thomas_fermi": "Thomas–Fermi",
        "F_s": SYMBOLS["F_s"],
        "exchange/exact/B": "$B$",
        "exchange/exact/C": "$C$",
    }
    rows = [
        [words.capitalized(words.method(each.text("method"))), f"{each.number('max_z'):.0f}"]
        + [with_error(each.group(path)) if path in each else "" for path in paths]
        for each in (fits, *fits.group("other_methods").groups())
    ]
    note = "$B$ and $C$ are those of exact exchange, evaluated on each method’s orbitals."
    return Table("The same fits for every method", ["Method", "To $Z$", *paths.values()], rows, note)


def _occupations(fits: Group) -> Paragraph:
    table = fits.group("occupations")
    return Paragraph(
        f"At $Z$ = {table['Z'][-1]:.0f}, {100 * table['ground_from_thomas_fermi'][-1]:.2f} % of the electrons have "
        f"another $l$ than in Thomas–Fermi theory, and {100 * table['ground_from_madelung'][-1]:.2f} % another than in "
        "Madelung order."
    )


def _failures(table: Group) -> Table:
    columns = zip(table.texts("among"), table["Z"], table["excess"], table.texts("transfer"), strict=True)
    return Table(
        "Where Madelung order first fails",
        ["Among", "$Z$", "Energy above the ground state", "Electrons move"],
        [
            [style.literal(among), f"{z:.0f}", f"{excess:.4f}", style.literal(transfer).replace("->", "→")]
            for among, z, excess, transfer in columns
        ],
        "It fails if, in spherical and spin-restricted exchange-only LDA, its energy is more than $10^{-4}Z$ hartree "
        "above that of the best fractional occupations.",
    )


def finding(results: Results) -> str:
    fits = ground_fits(results)
    return _conjecture(fits) if fits is not None and "conjecture" in fits else ""


def report(results: Results) -> Iterator[Block]:
    fits = ground_fits(results)
    if fits is not None:
        yield from _limits(fits)
        if "other_methods" in fits:
            yield _methods(fits)
    if (bohr := results.find("ground/bohr")) is not None:
        note = r"Whole hydrogenic shells have $B = 1/3\pi^2$ for exact exchange, and $\mu/\pi^2$ for a functional."
        yield _exchange_table("The same fit on Bohr atoms", bohr, note)
    failures = results.find("ground/madelung")
    if fits is not None or failures is not None:
        yield Heading("Occupations")
    if fits is not None:
        yield _occupations(fits)
    if failures is not None:
        yield _failures(failures)
