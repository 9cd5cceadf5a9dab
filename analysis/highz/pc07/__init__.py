"""The Laplacian-level paper of Perdew and Constantin. Its Table II is in highz.molecules."""

from highz.content import Paper
from highz.pc07.figures import figures
from highz.pc07.tables import report
from highz.pc07.verdict import verdict

PAPER = Paper(
    title="Laplacian-level functionals: PC07 and LL-TPSS",
    citation="J. P. Perdew and L. A. Constantin, Laplacian-level density functionals for the kinetic energy density "
    "and exchange-correlation energy, arXiv cond-mat/0612430",
    figures=figures,
    report=report,
    verdict=verdict,
)
