"""What the files show about the PC07 paper, in a few sentences."""

from __future__ import annotations

from collections.abc import Iterator

from highz import words
from highz.content import Comparison, Grade, Part, Verdict
from highz.pc07 import claims, ranking, tables
from highz.pc07.systems import atom, models, ranked_variants, variants
from highz.reader import Group, Results


def _table_1(study: Group) -> Iterator[str]:
    if (claim := claims.against_ge4(study)) is None:
        return
    lead = variants(study)[0]
    if lead.text("cluster_method") == "oep":
        pairs = zip(tables.TABLE_I["clusters"], lead["table_1/clusters"], strict=True)
        largest = max(abs(ours - float(printed)) for printed, ours in pairs)
        yield f"The paper says that its clusters are LDA, but exact exchange gives their row within {largest:.5f}."
    yield f"It finds PC07 a little more accurate than GE4. {claim.ours}"


def _scaling(results: Results) -> Iterator[str]:
    misses = []
    if (worst := claims.worst_well(results)) is not None:
        misses.append(f"{100 * worst[1]:+.0f} % for the quantum well, which the paper calls almost exact")
    if (worst := claims.worst_scaled_hydrogen(results)) is not None:
        misses.append(f"{100 * worst[1]:+.0f} % for scaled hydrogen, which it calls very close")
    if misses:
        yield f"PC07 is off by up to {', and '.join(misses)}."


def _unexplained(study: Group) -> Iterator[str]:
    if not study.number("systems_of_paper"):
        return
    atoms = zip(study.texts("table_1/functional"), tables.TABLE_I["atoms"], study["table_1/atoms"], strict=True)
    means = {f"the atoms’ mean of {row[0].upper()}": Comparison(*row) for row in atoms}
    means |= {f"the mean of LL-TPSS {row.quantity.lower()}": row for row in tables.ll_tpss_errors(study)}
    if left := [f"{name} ({row.size_text})" for name, row in means.items() if row.grade is Grade.UNEXPLAINED]:
        reached = [is_reached for *_, is_reached in tables.nonspherical(study)] if "nonspherical" in study else []
        tried = f" Non-spherical open shells cannot give {reached.count(False)} of the paper’s {len(reached)} means."
        yield f"Among the unexplained are {words.listed(left)}.{tried * (False in reached)}"


def _parts(results: Results, study: Group | None) -> list[Part]:
    as_in_paper = study is not None and bool(study.number("systems_of_paper"))
    single = [models(results, name) for name in ("hydrogenic-ion", "gaussian", "pseudo-hooke", "airy-gas")]
    is_drawn = all([*single, tables.sodium_pair(results), atom(results, "He"), atom(results, "Ne")])
    parts = [
        Part("Table I and the fit", as_in_paper),
        Part("the kinetic energy densities (Figs. 3–9)", is_drawn),
        Part("the quantum well (Fig. 10)", claims.worst_well(results) is not None),
        Part("scaled hydrogen (Figs. 11–12)", claims.worst_scaled_hydrogen(results) is not None),
        Part("LL-TPSS (Figs. 13–16)", as_in_paper),
        Part("the values of $p$ and $q$ in the text", study is not None and "quoted" in study),
    ]
    if not is_drawn and next(tables.captions(results), None) is not None:
        parts.append(Part("some of the energies in the captions of Figs. 3–8", True))
    if study is not None and not as_in_paper:
        parts.append(Part("the benchmark, on other systems than the paper’s", True))
    if study is not None and ranked_variants(study)[0].text("cluster_method") != "oep":
        parts.append(Part("the ranking with the paper’s exact-exchange clusters", False))
    return parts


def verdict(results: Results) -> Verdict:
    study = results.find("pc07")
    findings = list(_scaling(results))
    if study is not None:
        findings = [*_table_1(study), *findings, ranking.finding(study), *_unexplained(study)]
    parts, whole = _parts(results, study), "config/pc07.toml"
    # Where the files have Table II, it has a verdict of its own.
    if any(part.covered for part in parts) and results.find("molecules") is None:
        parts, whole = [*parts, Part("Table II, on molecules", False)], "jobs/papers.sh"
    return Verdict(parts, whole, findings, "pc07_ranking")
