"""What the files show about the Liu–Parr paper, in a few sentences."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from highz import words
from highz.content import Comparison, Grade, Part, Verdict
from highz.liu_parr import comparisons, printed
from highz.liu_parr.figures import enhanced_atoms, peaks
from highz.reader import Group, Results

_ATOMS_OF_FIGURES = {"Na", "Al", "Ar", "Fe", "Ni", "Kr"}
_LAST_FITTED_Z = 36


def _energies(tables: list[comparisons.Table]) -> Iterator[str]:
    rows: list[tuple[str, Comparison]] = [
        pair
        for table in tables
        for each in [*(column.energies for column in table.columns), table.exact]
        for pair in each.items()
    ]
    if not rows:
        return
    sizes = [100 * abs(row.difference) / float(row.printed) for _, row in rows]
    left = [size for size, (_, row) in zip(sizes, rows, strict=True) if row.grade is Grade.UNEXPLAINED]
    yield (
        f"Half of the {len(rows)} energies are within {np.median(sizes):.4f} % of the printed ones"
        + (f", and the unexplained within {max(left):.2f} %." if left else ".")
        + " The functional’s own errors are small too, which makes the rule strict here. Our densities are at the "
        "basis limit, and the paper’s are those of Clementi and Roetti."
    )
    causes = {
        comparisons.CONFIGURATION: "{} ions in other configurations than the ground one",
        comparisons.EXCITED: r"$T_\mathrm{{HF}}$ of {} ions in excited terms",
        comparisons.NOT_AVERAGED: "{} species with non-spherical p shells",
    }
    found = [
        text.format(len(species))
        for cause, text in causes.items()
        if (species := {name for name, row in rows if row.reason and row.reason.text.startswith(cause)})
    ]
    if found:
        yield f"Without saying so, the paper has {words.listed(found)}."


def _refit(study: Group) -> Iterator[str]:
    if "atoms" not in study:
        return
    table = study.group("atoms/statistics")
    given, refit = (table.texts("column").index(name) for name in ("lp97", "lp97_refit"))
    mad, mean = table["mad"], table["mean_absolute_error"]
    yield (
        f"The paper’s “MAD” is a spread. A refit to the atoms takes it from {mad[given]:.2f} % to {mad[refit]:.2f} %, "
        f"and the mean absolute error from {mean[given]:.2f} % to {mean[refit]:.2f} %."
    )


def _peaks(atoms: list[Group]) -> Iterator[str]:
    ratios: dict[str, list[float]] = {"lp97_lambda": [], "lp97_half_lambda": []}
    for atom in atoms:
        heights = {name: peaks(atom, name) for name in ("exact", *ratios)}
        if len({len(each) for each in heights.values()}) == 1:
            for name in ratios:
                ratios[name] += list(heights[name] / heights["exact"])
    if ratios["lp97_lambda"]:
        whole, half = (f"{min(each):.1f} to {max(each):.1f}" for each in ratios.values())
        yield (
            f"Eq. 12 gives peaks of {whole} times the exact height, where the paper finds that they meet. With half of "
            rf"the $\lambda$ they are {half} times as high."
        )


def _noble(noble: Group) -> Iterator[str]:
    beyond = [
        pair
        for pair in zip(noble.texts("species"), noble["Z"], noble["lp97/error"], strict=True)
        if pair[1] > _LAST_FITTED_Z
    ]
    if beyond:
        errors = [f"{error:+.1f} % for {words.species(name)}" for name, _, error in beyond[:3]]
        yield f"Beyond krypton, where the fit ends, the error is {words.listed(errors)}."


def verdict(results: Results) -> Verdict:
    study = results.find("liu_parr")
    tables = comparisons.tables(results, study) if study else []
    atoms = enhanced_atoms(study) if study else []
    whole = {table.printed.number for table in tables if len(table.columns) == len(table.printed.columns)}
    parts = [Part(f"Table {table.number} ({table.family})", table.number in whole) for table in printed.TABLES]
    parts += [
        Part("the enhancement factors (Figs. 1–6)", {atom.name for atom in atoms} >= _ATOMS_OF_FIGURES),
        Part("the polynomials (Figs. 7–8)", len(whole) == len(printed.TABLES)),
        Part(
            "the cations in the paper’s configurations", study is not None and "other_configurations/cations" in study
        ),
    ]
    findings: list[str] = []
    if study is not None:
        findings = [*_energies(tables), *_refit(study), *_peaks(atoms)]
        findings += _noble(study.group("noble")) if "noble" in study else []
        if len(whole) < len(tables) or not tables:
            parts.append(Part("the functional, with other species or settings than the paper’s", True))
    return Verdict(parts, "config/liu_parr.toml", findings, "liu_parr_noble")
