"""Atoms with exact exchange, and tests of density functionals.

    neon = highz.solve("Ne", method="hf")
    mine = highz.kinetic(lambda p, q: 1 + 5 * p / 27 + 20 * q / 9)
    highz.energy(mine, neon), highz.rank(mine).error

All quantities are in atomic units. The reader of result files, the figures and the report work without the compiled
module; whatever computes needs it.
"""

from pkgutil import extend_path

from highz.api.central import solve_central
from highz.api.errors import ConvergenceError, InputError
from highz.api.files import load
from highz.api.functional import Functional, exchange, kinetic
from highz.api.profile import Profile
from highz.api.ranking import Ranking, rank
from highz.api.record import Record
from highz.api.study import run
from highz.api.system import Orbital, System, energy, energy_density, model, potential, solve
from highz.reader import Array, Build, Group, ResultError, Results

# A checkout finds the compiled module in its build folder, if that is on the path too.
__path__ = extend_path(__path__, __name__)

__all__ = [
    "Array",
    "Build",
    "ConvergenceError",
    "Functional",
    "Group",
    "InputError",
    "Orbital",
    "Profile",
    "Ranking",
    "Record",
    "ResultError",
    "Results",
    "System",
    "energy",
    "energy_density",
    "exchange",
    "kinetic",
    "load",
    "model",
    "potential",
    "rank",
    "run",
    "solve",
    "solve_central",
]
