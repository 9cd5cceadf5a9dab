"""Table I, the fit, and the energies that the paper quotes."""

from __future__ import annotations

import math
from collections.abc import Iterator

from highz import words
from highz.content import Block, Comparison, Entry, Heading, Paragraph, Reason, Table, comparison_table
from highz.pc07 import claims, ranking
from highz.pc07.systems import SODIUM_PAIR, atom, energy, models, variants
from highz.reader import Group, Results

TABLE_I = {
    "atoms": ("0.0842", "0.0112", "0.0251", "0.0139"),
    "clusters": ("0.0439", "0.0099", "0.0176", "0.0245"),
    "liquid_drop": ("0.0810", "0.0330", "0.0170", "0.0247"),
    "error": ("0.0733", "0.0163", "0.0212", "0.0193"),
}
"""As printed, for TF, GE2, GE4 and PC07."""

_ROWS = {"atoms": "Atoms and ions", "clusters": "Clusters", "liquid_drop": "Liquid drops", "error": "Eq. 19"}

CAPTIONS = {
    "He": ("2.862", "2.993", "2.963"),
    "Ne": ("128.546", "129.312", "129.749"),
    "gaussian": ("0.750", "0.778", "0.865"),
    "pseudo-hooke": ("1.115", "1.264", "1.185"),
    "jellium-cluster": ("0.114", "0.120", "0.124"),
}
"""The exact, PC07 and GE4 kinetic energies in the captions of Figs. 3–8."""

XC_ENERGIES = [
    ("Zn", "tpss/total", "$E_{xc}$, TPSS", "-71.208"),
    ("Zn", "ll-tpss/total", "$E_{xc}$, LL-TPSS", "-71.073"),
    ("Zn", "pbe/total", "$E_{xc}$, PBE", "-70.934"),
    ("Xe", "tpss/exchange", "$E_x$, TPSS", "-178.449"),
    ("Xe", "ll-tpss/exchange", "$E_x$, LL-TPSS", "-178.240"),
    ("H", "ll-tpss/correlation", "$E_c$, LL-TPSS", "-1.537e-6"),
    ("H", "ll-tpss-unscaled/correlation", "$E_c$, LL-TPSS without spin scaling", "-1.537e-6"),
]

LL_TPSS_ERRORS = {"exchange": "0.00132", "correlation": "0.0098", "total": "0.00133"}


_XC_REFERENCES = {
    ("Zn", "tpss/total"): "-71.073",
    ("Zn", "ll-tpss/total"): "-71.208",
    ("Zn", "pbe/total"): "-71.208",
    ("Xe", "tpss/exchange"): "-178.240",
    ("Xe", "ll-tpss/exchange"): "-178.449",
}
"""These energies are printed to show how near LL-TPSS is to TPSS."""

_EXACT_EXCHANGE = "The paper says that its clusters are LDA, but they are those of exact exchange without correlation."
_UNSCALED = "The paper leaves out the spin scaling of its Eq. 2 here."


def _table_1(tables: Group, lead: Group, as_in_paper: bool) -> Table:
    """Systems other than the paper's are not graded."""
    table, method = tables.group("table_1"), tables.text("cluster_method")
    rows: list[list[Entry]] = []
    for key, label in _ROWS.items():
        rows.append([label])
        for printed, ours, leading in zip(TABLE_I[key], table[key], lead[f"table_1/{key}"], strict=True):
            reasons = [Reason(_EXACT_EXCHANGE, leading)] if lead.text("cluster_method") == "oep" else []
            rows[-1].append(Comparison(label, printed, ours, reasons=reasons) if as_in_paper else f"{ours:.5f}")
    return Table(
        f"Table I, with {words.method(method)} for the clusters",
        ["Systems", *map(words.functional, table.texts("functional"))],
        rows,
        "Mean absolute relative errors of the kinetic energy. Eq. 19 weighs the three rows as ½, ¼ and ¼.",
        folded=tables is not lead,
        counted=tables is lead,
    )


def _fits(all_tables: list[Group]) -> Table:
    kinds = {"printed": "As printed", "fixed_b": "Best $a$ at $b$ = 3", "free": "Best $a$ and $b$"}
    rows = []
    for tables in all_tables:
        method = words.capitalized(words.method(tables.text("cluster_method")))
        for key, label in kinds.items():
            fit = tables.group(f"fit/{key}")
            edge = " (at the end of the search range)" if "at_limit" in fit and fit.number("at_limit") else ""
            numbers = [f"{fit.number('a'):.4f}", f"{fit.number('b'):.3g}", f"{fit.number('error'):.5f}"]
            rows.append([method, label + edge, *numbers])
    return Table(
        "The parameters of PC07 that minimise Eq. 19",
        ["Clusters", "Parameters", "$a$", "$b$", "Error of Eq. 19"],
        rows,
        r"The search covers $0 < a \leq 1$ and $0.1 \leq b \leq 100$. The paper chooses $b$ = 3, since the error falls "
        "only slowly beyond it.",
        folded=True,
    )


def nonspherical(study: Group) -> Iterator[tuple[Comparison, float, float, bool]]:
    """Each mean, its range with open shells that are not spherical, and whether that range gives the printed value."""
    printed = dict(zip(("tf", "ge2", "ge4", "pc07"), TABLE_I["atoms"], strict=True))
    printed |= {f"ll-tpss-{part}": text for part, text in LL_TPSS_ERRORS.items()}
    table = study.group("nonspherical")
    for k, name in enumerate(table.texts("quantity")):
        spherical, lowest, highest = (table[column][k] for column in ("spherical", "lowest", "highest"))
        part = name.removeprefix("ll-tpss-")
        label = f"LL-TPSS, {part}" if part != name else f"Table I, atoms, {words.functional(name)}"
        nearest = Comparison(label, printed[name], min(max(float(printed[name]), lowest), highest))
        yield Comparison(label, printed[name], spherical), lowest, highest, nearest.agrees


def _nonspherical(study: Group) -> Table:
    """The trial of the cause that explains the open p shells of the Liu–Parr paper."""
    tried = [each.partition(" ") for each in study.text("nonspherical/species").split(", ")]
    names = [f"{words.species(name)} ({words.configuration(shells)})" for name, _, shells in tried]
    rows = [
        [row.quantity, row.printed, *map(row.formatted, (row.ours, lowest, highest)), "yes" if is_reached else "no"]
        for row, lowest, highest, is_reached in nonspherical(study)
    ]
    return Table(
        "Tried: open shells that are not spherical",
        ["Mean error", "Paper", "Spherical", "Lowest", "Highest", "In that range?"],
        rows,
        f"The range of each mean over all ways to put whole electrons into the open shells of {words.listed(names)}.",
        folded=True,
    )


def _benchmark(study: Group) -> Iterator[Block]:
    as_in_paper = bool(study.number("systems_of_paper"))
    all_tables = variants(study)
    yield Heading("Table I and the fit")
    yield Paragraph(
        "Our atoms are Hartree–Fock ground terms at the basis limit, and the paper’s are those of Clementi and Roetti. "
        + (_EXACT_EXCHANGE if as_in_paper else "This study’s systems are not the paper’s, so its means are not graded.")
    )
    for tables in all_tables:
        yield _table_1(tables, all_tables[0], as_in_paper)
    if as_in_paper:
        width = Comparison("Best $a$ at $b$ = 3", "0.5389", all_tables[0].number("fit/fixed_b/a"))
        yield comparison_table("The fitted parameter", [width])
    yield _fits(all_tables)
    if as_in_paper and "nonspherical" in study:
        yield _nonspherical(study)


def sodium_pair(results: Results) -> Group | None:
    """The cluster of Fig. 8, with exact exchange if the files have that."""
    clusters = models(results, "jellium-cluster", **SODIUM_PAIR)
    return min(clusters, key=lambda cluster: cluster.text("method") != "oep", default=None)


def captions(results: Results) -> Iterator[Comparison]:
    systems = [(symbol, symbol, atom(results, symbol)) for symbol in ("He", "Ne")]
    for name in ("gaussian", "pseudo-hooke"):
        systems += [(name, words.system(found), found) for found in models(results, name)[:1]]
    if (cluster := sodium_pair(results)) is not None:
        systems.append(("jellium-cluster", f"Na$_2$, {words.method(cluster.text('method'))}", cluster))
    for key, label, system in systems:
        exact, pc07, _ = CAPTIONS[key]
        for name, printed in zip(("exact", "pc07", "ge4"), CAPTIONS[key], strict=True):
            if system is not None and not math.isnan(ours := energy(system, name)):
                quantity = f"{label}: {name if name == 'exact' else words.functional(name)}"
                yield Comparison(quantity, printed, ours, reference=pc07 if name == "exact" else exact)


def xc_energies(results: Results, study: Group) -> Iterator[Comparison]:
    quoted = claims.quoted_values(study)
    for symbol, path, label, printed in XC_ENERGIES:
        if (found := atom(results, symbol)) is None or "unscaled" in path:
            continue
        reasons = []
        if symbol == "H":
            reasons.append(Reason(_UNSCALED, found.number("xc/ll-tpss-unscaled/correlation")))
        if symbol == "Xe" and (key := f"xenon_oep_{path.partition('/')[0].replace('-', '_')}_x") in quoted:
            reasons.append(Reason("The paper’s density is that of the OEP, and not of Hartree–Fock.", quoted[key]))
        reference = _XC_REFERENCES.get((symbol, path))
        yield Comparison(
            f"{symbol}: {label}", printed, found.number(f"xc/{path}"), reference=reference, reasons=reasons
        )


def ll_tpss_errors(study: Group) -> Iterator[Comparison]:
    errors = study.group("ll_tpss")
    for part, printed in LL_TPSS_ERRORS.items() if "ll-tpss" in errors else ():
        unscaled = errors.number(f"ll-tpss-unscaled/{part}")
        note = f"Without spin scaling: {unscaled:.5f}."
        ours = errors.number(f"ll-tpss/{part}")
        yield Comparison(part.capitalize(), printed, ours, note=note, reasons=[Reason(_UNSCALED, unscaled)])


def _laplacian_level(results: Results, study: Group) -> Iterator[Block]:
    yield Heading("LL-TPSS")
    yield comparison_table(
        "Exchange and correlation energies, in hartree",
        xc_energies(results, study),
        r"LL-TPSS gives each spin the $\tau$ of Eq. 2, which is half the model’s $\tau$ for twice its density. For Zn "
        "and Xe, percentages are of the printed distance from TPSS, and for TPSS itself of that from LL-TPSS.",
    )
    caption = "Mean absolute relative errors against TPSS"
    note = f"For the {study.number('ll_tpss/compared'):.0f} species with more than one electron. The paper has 49."
    if study.number("systems_of_paper"):
        yield comparison_table(caption, ll_tpss_errors(study), note)
    else:
        rows = [[row.quantity, row.ours_text, row.note] for row in ll_tpss_errors(study)]
        yield Table(caption, ["Quantity", "Ours", "Note"], rows, note)


def report(results: Results) -> Iterator[Block]:
    study = results.find("pc07")
    if study:
        yield from _benchmark(study)
    if energies := list(captions(results)):
        yield Heading("Kinetic energies")
        note = "Percentages are of the functional’s printed error, and for an exact energy of the error of PC07."
        yield comparison_table("The energies in the captions of Figs. 3–8, in hartree", energies, note)
    yield from claims.report(results)
    if study:
        yield from _laplacian_level(results, study)
        yield from ranking.report(study)
