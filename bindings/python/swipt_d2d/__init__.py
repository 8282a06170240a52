"""Channel, power and power-split allocation for SWIPT device-to-device cells, with proved bounds.

    with swipt_d2d.Solver() as solver:
        result = solver.solve(solver.generate(preset="paper", seed=1), method="exact")

Rates are in bit/s and powers in W. Indices start at 0. A cell has ND pairs and NC channels.
"""

from .allocator import serve
from .cells import Cell
from .errors import InputError, InputWarning, SolverError
from .figures import Figure, Figures, read_figures
from .files import load, read, write
from .results import BatchEvaluation, BatchResult, Evaluation, Progress, Result
from .solver import Solver

__all__ = [
    "Solver",
    "Cell",
    "Result",
    "BatchResult",
    "Evaluation",
    "BatchEvaluation",
    "Progress",
    "Figure",
    "Figures",
    "read",
    "write",
    "load",
    "read_figures",
    "serve",
    "InputError",
    "InputWarning",
    "SolverError",
]
