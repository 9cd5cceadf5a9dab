"""The near-nucleus paper, and its results taken to Z → ∞."""

from collections.abc import Iterator

from highz.content import Block, Paper, Plot
from highz.near_nucleus import figures, limit_figures, limit_tables, tables
from highz.near_nucleus.verdict import verdict
from highz.reader import Results


def _figures(results: Results) -> Iterator[Plot]:
    yield from figures.figures(results)
    yield from limit_figures.figures(results)


def _report(results: Results) -> Iterator[Block]:
    yield from tables.report(results)
    yield from limit_tables.report(results)


PAPER = Paper(
    title="Kinetic and exchange energy densities near the nucleus",
    citation="L. A. Constantin, E. Fabiano and F. Della Sala, Computation 4, 19 (2016)",
    figures=_figures,
    report=_report,
    verdict=verdict,
)
