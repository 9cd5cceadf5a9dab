"""The numbers in the paper's running text, and its claims in words beside what the files show."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from highz import words
from highz.content import Block, Comparison, Heading, Table, comparison_table
from highz.pc07.systems import largest_error, models, variants
from highz.reader import Group, Results

_QUOTED = {
    "nucleus_s": ("At a nucleus: $s$", "0.376"),
    "nucleus_F": ("At a nucleus: $F_s$ of PC07", "1.24"),
    "gaussian_q_at_0": ("Gaussian: $q$ at $r$ = 0", "-0.5"),
    "hooke_q_at_0": ("Pseudo-Hooke: $q$ at $r$ = 0", "19.29"),
    "hooke_q_zero_r": ("Pseudo-Hooke: $r$ where $q$ = 0", "0.68"),
    "hooke_p_peak": ("Pseudo-Hooke: peak of $p$", "1.829"),
    "hooke_p_peak_r": ("Pseudo-Hooke: $r$ of that peak", "0.233"),
    "hooke_q_at_1": ("Pseudo-Hooke: $q$ near $r$ = 1", "-0.495"),
    "na2_p_at_0.1": ("Na$_2$: $p$ at $r$ = 0.1", "0.0016"),
    "na2_p_at_1": ("Na$_2$: $p$ at $r$ = 1", "0.015"),
    "na2_q_at_0.1": ("Na$_2$: $q$ at $r$ = 0.1", "-0.29"),
    "na2_q_at_1": ("Na$_2$: $q$ at $r$ = 1", "-0.29"),
    "zinc_3d_radius": (r"Zn: $1/\langle 1/r\rangle$ of 3d", "0.65"),
    "zinc_4s_radius": (r"Zn: $1/\langle 1/r\rangle$ of 4s", "2.26"),
}
"""Our name for each, what it is, and the printed value."""

_WELL_RS = 4
"""That of Fig. 10."""


@dataclass(frozen=True)
class Claim:
    subject: str
    paper: str
    ours: str


def quoted_values(study: Group, column: str = "value_unscaled") -> dict[str, float]:
    """The paper's p and q are those of the total density, without spin scaling."""
    if "quoted" not in study:
        return {}
    return dict(zip(study.texts("quoted/quantity"), study[f"quoted/{column}"], strict=True))


def _quoted(study: Group) -> Iterator[Comparison]:
    values, scaled = quoted_values(study), quoted_values(study, "value")
    notes = {
        "hooke_p_peak_r": "Perhaps a misprint: Eq. 22 has a closed form, and the height of the peak agrees.",
        "na2_p_at_0.1": "Perhaps a misprint: $p$ grows as $r^2$, and the value at $r$ = 1 agrees.",
    }
    if "gaussian_q_at_0" in scaled:
        notes["gaussian_q_at_0"] = f"The functional sees the spin-scaled density, with {scaled['gaussian_q_at_0']:.3f}."
    if "hooke_p_at_1" in values:
        notes["hooke_q_at_1"] = f"There $p$ is {values['hooke_p_at_1']:.4f}, which the paper calls about 0."
    for key, (label, printed) in _QUOTED.items():
        if key in values:
            yield Comparison(label, printed, values[key], note=notes.get(key, ""))


def against_ge4(study: Group) -> Claim | None:
    if not study.number("systems_of_paper"):
        return None
    sentences = []
    for tables in variants(study):
        errors = dict(zip(tables.texts("table_1/functional"), 100 * tables["table_1/error"], strict=True))
        outcome = "holds" if errors["pc07"] < errors["ge4"] else "is reversed"
        sentences.append(
            f"With {words.method(tables.text('cluster_method'))} for the clusters this {outcome}: PC07 has "
            f"{errors['pc07']:.2f} % and GE4 {errors['ge4']:.2f} %."
        )
    return Claim("Table I", "By Eq. 19, PC07 is a little more accurate than GE4.", " ".join(sentences))


def worst_well(results: Results) -> tuple[Group, float] | None:
    wells = models(results, "quantum-well", rs=_WELL_RS)
    return largest_error(wells, "pc07") if len(wells) > 1 else None


def worst_scaled_hydrogen(results: Results) -> tuple[Group, float] | None:
    atoms = models(results, "scaled-hydrogen")
    return largest_error(atoms, "pc07") if len(atoms) > 1 else None


def _claims(results: Results) -> Iterator[Claim]:
    if (study := results.find("pc07")) is not None and (claim := against_ge4(study)) is not None:
        yield claim
    if (worst := worst_well(results)) is not None:
        well, error = worst
        narrowest = min(models(results, "quantum-well", rs=_WELL_RS), key=lambda each: each.number("width"))
        ours = f"Its largest error is {100 * error:+.0f} %, at $L/r_s$ = {well.number('width') / _WELL_RS:.3g}."
        if narrowest.name != well.name and (narrow := largest_error([narrowest], "pc07")) is not None:
            ratio = narrowest.number("width") / _WELL_RS
            ours += f" In the narrowest well, $L/r_s$ = {ratio:.3g}, it is {100 * narrow[1]:+.1f} %."
        yield Claim("Quantum well (Fig. 10)", "PC07 solves this scaling problem “almost exactly”.", ours)
    if (worst := worst_scaled_hydrogen(results)) is not None:
        hydrogen, error = worst
        ours = rf"Its largest error is {100 * error:+.0f} %, at $\lambda$ = {hydrogen.number('lambda'):g}."
        if (ge4 := largest_error([hydrogen], "ge4")) is not None:
            ours += f" That of GE4 is {100 * ge4[1]:+.0f} % there."
        yield Claim("Scaled hydrogen (Figs. 11–12)", "PC07 is “very close to the exact behavior”.", ours)


def report(results: Results) -> Iterator[Block]:
    study = results.find("pc07")
    numbers, claims = list(_quoted(study)) if study else [], list(_claims(results))
    if numbers or claims:
        yield Heading("Statements in the text")
        rows = [[claim.subject, claim.paper, claim.ours] for claim in claims]
        yield Table("Claims", ["Subject", "The paper", "These files"], rows)
        yield comparison_table("The quoted values of $p$, $q$ and others", numbers)
