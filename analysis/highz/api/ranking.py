"""A functional's scores on the benchmarks, and its place among the known ones."""

from __future__ import annotations

import math
import sys
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any

from highz.api import display
from highz.api.compiled import core
from highz.api.errors import ConvergenceError, InputError, warn
from highz.api.functional import Functional, FunctionalLike, compiled_terms

if TYPE_CHECKING:
    from highz._core import Benchmark

# The display has the best few, and the neighbours of the functional that was ranked.
_BEST_SHOWN, _NEIGHBOURS_SHOWN = 3, 2


def _note(line: str) -> None:
    print(f"highz: {line}", file=sys.stderr)


@cache
def _benchmark() -> Benchmark:
    """One for the process, since it keeps the densities."""
    return core.Benchmark(_note, warn)


class Ranking:
    """The scores of one functional. Errors are fractions; a score is infinite if it diverges and NaN if it has none.

    `error` is computed at once, and is all that a fit needs. The rest is computed when it is first used.

    Attributes:
        error: What decides the rank. For a kinetic functional it is Eq. 19 of Perdew and Constantin (2007).
        atoms, clusters, nucleus, large_z, potential: Scores of a kinetic or an exchange functional.
        liquid_drop, tau: Further scores of a kinetic functional.
        hydrogen: A further score of an exchange functional. A correlation functional has this and `large_z`.
    """

    def __init__(self, functional: FunctionalLike) -> None:
        self._functional = Functional(functional)
        self.name: str = self._functional.name
        error, reason = _benchmark().error(compiled_terms(functional))
        if math.isnan(error):
            raise ConvergenceError(f"{self.name} has no score: {reason}")
        self.error: float = error

    @cached_property
    def _found(self) -> dict[str, Any]:
        columns, systems, entries, caveat = _benchmark().table(compiled_terms(self._functional))
        names = [name for name, _, _ in columns]
        table: list[dict[str, Any]] = [
            {"name": self.name if given else name, "rank": place or None, **dict(zip(names, scores, strict=True))}
            for name, place, given, scores, _ in entries
        ]
        own = next(index for index, entry in enumerate(entries) if entry[2])
        if not math.isclose(table[own]["error"], self.error, rel_tol=1e-6):
            raise InputError(f"{self.name} has changed since it was ranked; call rank again")
        errors = dict(zip(systems, entries[own][4].tolist(), strict=True))
        return {"columns": columns, "table": table, "own": own, "systems": errors, "caveat": caveat}

    @property
    def table(self) -> list[dict[str, Any]]:
        """The name, rank and scores of this functional and of every known one of its kind, the best first."""
        return list(self._found["table"])

    @property
    def scores(self) -> dict[str, float]:
        """All of this functional's scores, by name."""
        return {name: self.table[self._found["own"]][name] for name, _, _ in self._found["columns"]}

    @property
    def rank(self) -> int | None:
        """Its place, from 1; None if its error diverges."""
        place: int | None = self.table[self._found["own"]]["rank"]
        return place

    @property
    def systems(self) -> dict[str, float]:
        """E/E_exact − 1 on each system that `error` is made of."""
        return dict(self._found["systems"])

    def __getattr__(self, name: str) -> float:
        if name.startswith("_") or hasattr(Ranking, name):
            raise AttributeError(name)
        if name not in self.scores:
            raise AttributeError(f"there is no score {name!r}; the scores are {', '.join(self.scores)}")
        return self.scores[name]

    def _shown(self) -> tuple[str, list[list[str]], int]:
        """The title, the rows, and the number of this functional's row."""
        columns, own = self._found["columns"], self._found["own"]

        def score(value: float, relative: bool) -> str:
            if not math.isfinite(value):
                return "undefined" if math.isnan(value) else "divergent"
            return f"{100 * value:.4g} %" if relative else f"{value:.4g}"

        shown = [i for i in range(len(self.table)) if i < _BEST_SHOWN or abs(i - own) <= _NEIGHBOURS_SHOWN]
        rows = [["rank", "functional", *(name for name, _, _ in columns)]]
        for entry in (self.table[i] for i in shown):
            scores = (score(entry[name], relative) for name, _, relative in columns)
            rows.append([str(entry["rank"] or ""), display.cell(entry["name"]), *scores])
        ranked = sum(entry["rank"] is not None for entry in self.table)
        title = f"{self.name}: rank {self.rank} of {ranked}" if self.rank else f"{self.name}: no rank"
        if self._found["caveat"]:
            title += f". {self._found['caveat']}"
        return title, rows, 1 + shown.index(own)

    def __repr__(self) -> str:
        return display.as_text(*self._shown()[:2])

    def _repr_html_(self) -> str:
        title, rows, own = self._shown()
        return display.as_html(title, rows, bold=[0, own])


def rank(functional: FunctionalLike) -> Ranking:
    """Scores a functional and places it among the known ones of its kind, as `highz rank` does.

        highz.rank(highz.kinetic(lambda p, q: 1 + 5 * p / 27 + 20 * q / 9)).error

    The first call computes the benchmark's densities and keeps them on disk, in the same cache as the program.
    Correlation is scored against RPA+, which is a reference only at large Z.

    Raises:
        InputError: If the functional has exchange and correlation together.
        ConvergenceError: If it has no value on one of the densities.
    """
    return Ranking(functional)
