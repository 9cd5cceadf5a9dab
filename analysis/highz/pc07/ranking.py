"""Beyond the paper: all kinetic functionals on its benchmark."""

from __future__ import annotations

from collections.abc import Iterator

from highz import style, words
from highz.content import Block, Heading, Table
from highz.pc07.systems import Place, places, ranked_variants
from highz.reader import Group


def _cells(place: Place | None) -> list[str]:
    if place is None:
        return ["", "divergent"]
    return [str(place.rank), f"{100 * place.error:.3f}" if abs(place.error) < 100 else f"{100 * place.error:.2e}"]


def _table(tables: Group, is_lead: bool) -> Table:
    ranking = tables.group("ranking")
    titles = {"energy": "Eq. 19", "tau": r"$\tau$"}
    if "heavy" in ranking:
        titles["heavy"] = f"$Z$ = {ranking.number('heavy/Z'):.0f}"
    lists = [places(ranking.group(key)) for key in titles]
    divergent = [name for key in titles for name in ranking.text(f"{key}/divergent").split()]
    names = dict.fromkeys([*(name for each in lists for name in each), *divergent])
    return Table(
        f"The ranking, with {words.method(tables.text('cluster_method'))} for the clusters",
        ["Functional", *(head for title in titles.values() for head in (f"{title}: rank", f"{title}: error (%)"))],
        [
            [
                f"{words.functional(name)} ({style.literal(name)})",
                *(text for each in lists for text in _cells(each.get(name))),
            ]
            for name in names
        ],
        r"The rows are in the order of Eq. 19, and identical functionals share a rank. In brackets is the name "
        r"to give to highz. The error of $\tau$ is taken point by point: it is "
        r"$\int|\tau_F - \tau|/T$, as the mean of the atoms’ and the clusters’ means. A functional is divergent if its "
        "integral has no finite value for one of the systems.",
        folded=not is_lead,
    )


def finding(study: Group) -> str:
    """The winners, and where PC07 stands."""
    tables = ranked_variants(study)[0]
    energy, tau = (places(tables.group(f"ranking/{by}")) for by in ("energy", "tau"))
    best, best_tau = next(iter(energy)), next(iter(tau))
    return (
        f"Of {len(energy)} kinetic functionals with a finite error, {words.functional(best)} has the best energies "
        f"({100 * energy[best].error:.2f} %), and {words.functional(best_tau)} the best $\\tau$ point by point "
        f"({100 * tau[best_tau].error:.1f} %). By energy PC07 has rank {energy['pc07'].rank}, with "
        f"{words.method(tables.text('cluster_method'))} for the clusters."
    )


def report(study: Group) -> Iterator[Block]:
    yield Heading("Beyond the paper: every kinetic functional")
    for index, tables in enumerate(ranked_variants(study)):
        yield _table(tables, is_lead=index == 0)
