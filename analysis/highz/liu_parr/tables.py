"""Tables I–III and the fits beside the printed ones, and the noble series."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from os.path import commonprefix

from highz import style, words
from highz.content import Block, Comparison, Entry, Heading, Paragraph, Table, comparison_table
from highz.liu_parr import comparisons, printed, redone
from highz.liu_parr.figures import enhanced_atoms, peaks
from highz.reader import Group, Results

_EXACT = r"$T_\mathrm{HF}$"

# Release 0.1 judged by these three names, and programs written against it may use them. The report does not.
ENERGY_TOLERANCE = 2e-4
MAD_TOLERANCE = 0.02


def energies_agree(ours: float, paper: str) -> bool:
    return abs(ours - float(paper)) <= 0.001 + ENERGY_TOLERANCE * float(paper)


def _describe(column: str) -> str:
    parts = redone.COLUMN.fullmatch(column)
    assert parts is not None
    form = "Eq. 8"
    if parts["degree"]:
        source = "the atoms’ polynomials" if parts["neutral"] else "polynomials"
        form = f"Eq. 18{'*' if parts['replaced'] else ''}, {source} of degree {parts['degree']}"
    return f"{form}, refitted" if parts["refit"] else form


def _mark(species: str) -> str:
    return " †" if species in printed.NOT_GROUND_STATE else ""


def _coefficients(values: Iterable[float]) -> str:
    return ", ".join(f"{value:.6g}" for value in values)


def _energies(table: comparisons.Table) -> Table:
    key = "; ".join(f"{column.letter}: {_describe(column.name)}" for column in table.columns)
    note = f"In hartree. Percentages are of the functional’s printed error in that cell, and for {_EXACT} of that in a."
    if not table.has_species_of_paper:
        note += " These are not the paper’s species, so its columns with fits are left out."
    return Table(
        f"Table {table.printed.number}: kinetic energies of the {table.printed.family}",
        ["Species", *(column.letter for column in table.columns), _EXACT],
        [
            [words.species(species) + _mark(species), *(column.energies[species] for column in table.columns), exact]
            for species, exact in table.exact.items()
        ],
        f"The columns are {key}. {note}",
    )


def _errors(table: comparisons.Table) -> Table:
    """The printed errors follow from the printed energies, so they are not graded again."""
    rows = [
        [words.species(species) + _mark(species)]
        + [
            f"{100 * abs(value / reference - 1):.3f}"
            for row in (column.energies[species] for column in table.columns)
            for value, reference in [(float(row.printed), float(exact.printed)), (row.ours, exact.ours)]
        ]
        for species, exact in table.exact.items()
    ]
    heads = ["Species", *(f"{column.letter}: {source}" for column in table.columns for source in ("paper", "ours"))]
    return Table(f"Table {table.printed.number}: absolute errors in percent of {_EXACT}", heads, rows, folded=True)


def _outer_shells(first: str, second: str) -> list[str]:
    """Without the inner shells that both have."""
    common = len(commonprefix([first, second]).rpartition(" ")[0])
    return [words.configuration(shells[common:].strip()) for shells in (first, second)]


def _configurations(table: comparisons.Table) -> Table:
    """The numbers are graded in the paper's table; here they stand side by side."""
    family = table.family
    rows = [
        [
            words.species(species),
            *_outer_shells(*(each.texts("configuration")[row] for each in (family.group, family.other))),
            table.exact[species].printed,
            *(f"{each['kinetic'][row]:.3f}" for each in (family.other, family.group)),
            table.columns[0].energies[species].printed,
            *(f"{each['lp97/kinetic'][row]:.3f}" for each in (family.other, family.group)),
        ]
        for row, species in enumerate(family.species)
        if family.is_reconfigured(row) and species in table.exact
    ]
    sources = ("paper", "ours, with its shells", "ours, ground state")
    heads = [f"{quantity}: {source}" for quantity in (_EXACT, "Eq. 8") for source in sources]
    caption = f"The {table.printed.family} in the paper’s own configurations"
    return Table(
        caption, ["Species", "Ground state", "The paper’s shells", *heads], rows, "The inner shells are left out."
    )


def _mads(tables: list[comparisons.Table]) -> Table:
    rows: list[list[Entry]] = []
    for table in (table for table in tables if table.has_species_of_paper):
        mads: dict[str, Entry] = {column.letter: column.mad for column in table.columns}
        rows.append([f"Table {table.printed.number}", *(mads.get(letter, "") for letter in "abcde")])
    note = "It is 1.4826 times the median absolute deviation of the absolute percentage errors, without hydrogen."
    return Table("The MAD of each column, in percent", ["Table", *"abcde"], rows, note)


def _refits(tables: list[comparisons.Table]) -> Table:
    rows: list[list[Entry]] = [
        [f"Table {table.printed.number} {column.letter}", *column.coefficients]
        for table in tables
        for column in table.columns
        if column.coefficients
    ]
    note = "The three terms are nearly proportional, so a small change of the data moves $C_2$ and $C_3$ a long way."
    return Table("The refitted coefficients", ["Column", "$C_1$", "$C_2$", "$C_3$"], rows, note, folded=True)


def _largest_deviation(table: comparisons.Table, index: int, group: str) -> str:
    """The paper's coefficients with the terms of `group`, against a printed column in the rows of spherical species."""
    rows = table.printed.rows
    values = table.family.group[f"{group}/terms"] @ table.printed.columns[index].coefficients
    deviations = [
        abs(value - float(rows[species][index]))
        for species, value in zip(table.family.species, values, strict=True)
        if species in rows and species not in printed.NOT_GROUND_STATE | printed.NOT_SPHERICAL
    ]
    return f"{max(deviations):.3f}" if deviations else ""


def _forms(tables: list[comparisons.Table]) -> Table:
    rows = [
        [
            f"Table {table.printed.number} {column.letter}",
            *(_largest_deviation(table, "abcde".index(column.letter), name) for name in names),
        ]
        for table in tables
        for column in table.columns
        for names in [(column.name, column.name.replace("_replaced", ""))]
    ]
    note = (
        "The printed coefficients on our densities: the largest difference in hartree from the printed energies, among "
        "the spherical ground states. Those of Table II d do not give their column in either form."
    )
    return Table("Which form of Eq. 18 the tables follow", ["Column", "Eq. 18*", "Eq. 18"], rows, note, folded=True)


def _cubics(fit: Group) -> Table:
    rows = [
        Comparison(f"Eq. {equation}: coefficient of $Z^{power}$", text, fit["powers"][power, term - 1])
        for term, equation in [(2, 13), (3, 15)]
        for power, text in enumerate(printed.CUBICS[term])
    ]
    note = "Eq. 14 and 16, of ninth degree, are printed with too few digits to be evaluated."
    return replace(comparison_table("The cubics of the neutral atoms", rows, note), folded=True)


def _all_columns(study: Group) -> Table:
    rows = [
        [name, _describe(column), f"{mad:.3f}", f"{mean:.3f}", _coefficients(study[f"{name}/{column}/coefficients"])]
        for name in ("atoms", "cations", "anions")
        if name in study
        for table in [study.group(f"{name}/statistics")]
        for column, mad, mean in zip(table.texts("column"), table["mad"], table["mean_absolute_error"], strict=True)
    ]
    heads = ["Species", "Functional", "MAD (%)", "Mean absolute error (%)", "Coefficients"]
    return Table("Every combination of the study", heads, rows, "The MAD is a spread, and is blind to a common error.")


def _peaks(atoms: list[Group]) -> Table:
    names = ("exact", "lp97_lambda", "lp97_half_lambda")
    rows = [
        [words.species(atom.name), *(", ".join(f"{peak:.1f}" for peak in peaks(atom, name)) for name in names)]
        for atom in atoms
    ]
    return Table(
        "Heights of the enhancement factor’s peaks, from the inside out",
        ["Atom", "Exact", r"Eq. 12 with $\lambda$", r"Eq. 12 with $\lambda/2$"],
        rows,
        r"The paper finds that Eq. 12 with $\lambda$ = 7/19 meets the exact peaks, and falls below the third of Fe and "
        r"Ni. That holds for half of that $\lambda$.",
    )


def _noble(noble: Group) -> Table:
    names = [name for name in ("lp97", "lp97_refit") if name in noble]
    columns = [noble[f"{name}/error"] for name in names]
    rows = [
        [f"{z:.0f}", f"{kinetic:.3f}", *(f"{error:+.3f}" for error in errors)]
        for z, kinetic, *errors in zip(noble["Z"], noble["kinetic"], *columns, strict=True)
    ]
    return Table(
        "Beyond the paper: the noble series",
        ["$Z$", f"{_EXACT} (hartree)", *(f"{_describe(name)}: error (%)" for name in names)],
        rows,
        "Term $j$ grows as $Z^{j + 4/3}$ and the kinetic energy as $Z^{7/3}$, so every term after the first ends up "
        "swamping it.",
    )


def _against_the_paper(tables: list[comparisons.Table]) -> Iterator[Block]:
    yield Heading("Tables I–III")
    yield Paragraph(
        "Our densities are those of the Hartree–Fock ground terms at the basis limit, averaged over angles, and the "
        "polynomials and refits are our own. The paper uses the wave functions of Clementi and Roetti. In the rows "
        f"marked † its {_EXACT} is more than 0.02 hartree from that of the ground term. Its open d shells may not be "
        "spherical, but no rule for filling them is known that gives those rows, so that is not given as a reason."
    )
    yield Paragraph(
        "A change of a fit moves every row, and so meets a few by chance. It is tried as a reason only in the columns "
        "whose median difference it at least halves."
    )
    yield from map(_energies, tables)
    yield _mads(tables)
    yield from map(_configurations, tables)
    yield from map(_errors, tables)
    yield Heading("Fits")
    yield _refits(tables)
    for table in tables:
        if table.printed.family == "atoms" and table.has_species_of_paper and "polynomials/z3" in table.family.group:
            yield _cubics(table.family.group.group("polynomials/z3"))
    yield _forms(tables)


def report(results: Results) -> Iterator[Block]:
    study = results.find("liu_parr")
    if study is None:
        return
    if "warning" in study:
        yield Paragraph(style.literal(study.text("warning")))
    yield Paragraph(
        r"Eq. 18* stands for $T = C_1\int\rho^{5/3}$ + $C_2P_2^2 + C_3P_3^3$, with the polynomials $P_j(Z)$ in place "
        "of the whole integrals. The paper’s tables follow this form, but its Eq. 18 keeps one power of each integral."
    )
    if tables := comparisons.tables(results, study):
        yield from _against_the_paper(tables)
    yield _all_columns(study)
    if atoms := enhanced_atoms(study):
        yield Heading("Enhancement factors")
        yield _peaks(atoms)
    if "noble" in study:
        yield _noble(study.group("noble"))
