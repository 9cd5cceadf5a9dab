"""Finding the paper's systems in result files."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from highz.reader import Group, ResultError, Results

NAMES = {"tf": "TF", "vw": "von Weizsäcker", "ge2": "GE2", "ge4": "GE4", "pc07": "PC07"}

SODIUM_PAIR = {"electrons": 2, "rs": 3.93}
"""The cluster of Fig. 8."""

_IDENTICAL = 1e-5
"""Two implementations of one functional have errors within this of each other, relative."""


def matches(model: Group, name: str, **parameters: float) -> bool:
    return model.text("model") == name and all(math.isclose(model.number(key), x) for key, x in parameters.items())


def models(results: Results, name: str, **parameters: float) -> list[Group]:
    """The results of `highz model` and of [[models]] with this name and these parameters."""
    return [model for model in results.groups("models") if matches(model, name, **parameters)]


def atom(results: Results, symbol: str) -> Group | None:
    """An atom of the benchmark."""
    return results.find(f"pc07_systems/{symbol}_hf")


def energy(system: Group, functional: str) -> float:
    """The exact kinetic energy for "exact". NaN for a functional that diverges or was not asked for."""
    try:
        return system.number("energy/kinetic" if functional == "exact" else f"functionals/{functional}")
    except ResultError:
        return math.nan


def largest_error(systems: Sequence[Group], functional: str) -> tuple[Group, float] | None:
    """The system where a functional's relative error is largest in size, and that error."""
    errors = [(system, energy(system, functional) / energy(system, "exact") - 1) for system in systems]
    return max((pair for pair in errors if math.isfinite(pair[1])), key=lambda pair: abs(pair[1]), default=None)


def variants(study: Group) -> list[Group]:
    """Table I and the fit for each method of the clusters. Exact exchange leads, since the paper's numbers are its."""
    by_method: dict[str, Group] = {}
    for tables in [study, *(study.group("other_clusters").groups() if "other_clusters" in study else [])]:
        by_method.setdefault(tables.text("cluster_method"), tables)
    return sorted(by_method.values(), key=lambda tables: tables.text("cluster_method") != "oep")


def ranked_variants(study: Group) -> list[Group]:
    """Those that have a ranking. In a file of release 0.1 that is only the study's own method."""
    return [tables for tables in variants(study) if "ranking" in tables]


@dataclass(frozen=True)
class Place:
    rank: int
    error: float


def places(table: Group) -> dict[str, Place]:
    """One list of a ranking, in order. Identical functionals share a rank."""
    errors = table["error"]
    ranks: list[int] = [int(rank) for rank in table["rank"]] if "rank" in table else []
    # Release 0.1 stored no ranks.
    for index in range(len(ranks), len(errors)):
        is_copy = index > 0 and math.isclose(errors[index], errors[index - 1], rel_tol=_IDENTICAL)
        ranks.append(ranks[-1] if is_copy else index + 1)
    return dict(zip(table.texts("functional"), map(Place, ranks, errors), strict=True))
