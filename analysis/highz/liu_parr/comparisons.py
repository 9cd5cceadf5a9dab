"""Each printed number of Tables I–III against ours, with the possible causes of a difference."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from highz import words
from highz.content import Comparison, Reason
from highz.liu_parr import printed, redone
from highz.reader import Array, Group, Results

CONFIGURATION = "The paper has this species in another configuration than the ground one, as listed below."
NOT_AVERAGED = "The paper does not average the open p shell over angles: each spin fills $m$ = ±1 first."
EXCITED = "The paper’s energy is that of an excited term of the same configuration, "
_FIT = "The paper’s fits include its rows with other configurations and non-spherical p shells."
_ROWS = "The paper’s column includes its rows with other configurations and non-spherical p shells."
_COEFFICIENTS = "The paper’s refitted coefficients differ from ours; they are used here, on its densities."

_PADDED = ("I", "lp97")
"""This column has five significant digits, and zeros after them. Its densities are spherical."""


@dataclass(frozen=True)
class Column:
    letter: str
    name: str
    energies: dict[str, Comparison]
    mad: Comparison
    coefficients: list[Comparison]
    """Empty unless they are refitted."""


@dataclass(frozen=True)
class Table:
    printed: printed.Table
    family: redone.Family
    columns: list[Column]
    exact: dict[str, Comparison]

    @property
    def has_species_of_paper(self) -> bool:
        return set(self.family.species) == set(self.printed.rows)


def _row_reason(family: redone.Family, row: int, value: float) -> list[Reason]:
    if family.is_reconfigured(row):
        return [Reason(CONFIGURATION, value)]
    return [Reason(NOT_AVERAGED, value)] if family.is_aligned(row) else []


def _helps_the_column(ours: Array, again: Array, paper: Array) -> bool:
    """A change of a fit moves every row, and so meets a few by chance. It must halve the median difference."""
    return bool(np.median(np.abs(again - paper)) <= np.median(np.abs(ours - paper)) / 2)


def _column(table: printed.Table, index: int, family: redone.Family, neutral: redone.Family | None) -> Column:
    column, rows = table.columns[index], table.rows
    name, is_padded = column.group, (table.number, column.group) == _PADDED
    again, is_refit = redone.column(column, family, neutral), name.endswith("_refit")
    ours = family.group[f"{name}/kinetic"]
    fit_helps = coefficients_help = False
    if set(family.species) == set(rows):
        paper = np.array([float(rows[species][index]) for species in family.species])
        fit_helps = name != "lp97" and _helps_the_column(ours, again.refitted, paper)
        coefficients_help = is_refit and _helps_the_column(ours, again.printed_coefficients, paper)
    energies = {}
    for row, species in enumerate(family.species):
        if species not in rows:
            continue
        reasons = [] if is_padded else _row_reason(family, row, again.own_density[row])
        reasons += [Reason(_FIT, again.refitted[row])] * fit_helps
        reasons += [Reason(_COEFFICIENTS, again.printed_coefficients[row])] * coefficients_help
        text, exact = rows[species][index], rows[species][-1]
        digits = 5 if is_padded else None
        energies[species] = Comparison(species, text, ours[row], reference=exact, reasons=reasons, digits=digits)

    mad = family.group["statistics/mad"][family.group.texts("statistics/column").index(name)]
    reasons = [Reason(_ROWS, redone.mad(family.species, again.refitted, family.papers.kinetic))] * fit_helps
    letter = "abcde"[index]
    triples = zip(column.coefficients, family.group[f"{name}/coefficients"], again.coefficients, strict=True)
    coefficients = [
        Comparison(f"$C_{j}$", f"{theirs:.10f}", value, reasons=[Reason(_FIT, refitted)] * fit_helps)
        for j, (theirs, value, refitted) in enumerate(triples, start=1)
    ]
    return Column(letter, name, energies, Comparison("MAD", column.mad, mad, reasons=reasons), coefficients * is_refit)


def _exact(table: printed.Table, family: redone.Family) -> dict[str, Comparison]:
    rows, comparisons = table.rows, {}
    for row, species in enumerate(family.species):
        if species not in rows:
            continue
        reasons = [Reason(CONFIGURATION, family.papers.kinetic[row])] * family.is_reconfigured(row)
        if species in printed.NOT_GROUND_STATE:
            reasons += [Reason(f"{EXCITED}{term}.", value) for term, value in family.excited_terms(row).items()]
        functional, *_, text = rows[species]
        ours = family.ours.kinetic[row]
        comparisons[species] = Comparison(words.species(species), text, ours, reference=functional, reasons=reasons)
    return comparisons


def has_functional_of_paper(family: Group) -> bool:
    return tuple(family["lp97/coefficients"]) == printed.COEFFICIENTS and len(family["lp97_refit/term"]) == 3


def tables(results: Results, study: Group) -> list[Table]:
    """Those of the paper's tables that the study has rows and the functional for."""
    present = [table for table in printed.TABLES if table.family in study]
    if not present or not has_functional_of_paper(study.group(present[0].family)):
        return []
    families = {table.family: redone.Family(results, study, table.family) for table in present}
    found = []
    for table in present:
        family = families[table.family]
        # With other species every fit is another one, and only the plain functional can be compared.
        is_whole = {name: set(each.species) == set(_rows_of(name)) for name, each in families.items()}
        indices = [
            index
            for index, column in enumerate(table.columns)
            if column.group in family.group
            and (column.group == "lp97" or is_whole[table.family])
            and (not column.group.startswith("neutral_") or is_whole["atoms"])
        ]
        columns = [_column(table, index, family, families.get("atoms")) for index in indices]
        if exact := _exact(table, family):
            found.append(Table(table, family, columns, exact))
    return found


def _rows_of(family: str) -> list[str]:
    return next(list(table.rows) for table in printed.TABLES if table.family == family)
