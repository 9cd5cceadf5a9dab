"""The Liu–Parr paper."""

from highz.content import Paper
from highz.liu_parr.figures import figures
from highz.liu_parr.tables import report
from highz.liu_parr.verdict import verdict

PAPER = Paper(
    title="Simple approximations to the kinetic energy: the Liu–Parr expansion",
    citation="E. X. Salazar, P. F. Guarderas, E. V. Ludeña, M. Cornejo and V. V. Karasiev, "
    "Study of Some Simple Approximations to the Non-Interacting Kinetic Energy Functional",
    figures=figures,
    report=report,
    verdict=verdict,
)
