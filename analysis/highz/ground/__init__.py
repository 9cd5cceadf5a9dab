"""The semiclassical expansion, measured on closed-subshell ground states."""

from highz.content import Paper
from highz.ground.figures import figures
from highz.ground.tables import finding, report

PAPER = Paper(
    title="Ground states and the semiclassical limit",
    citation="The conjecture on exchange is that of N. Argaman, J. Redd, A. C. Cancio and K. Burke, arXiv 2204.01030",
    figures=figures,
    report=report,
    finding=finding,
)
