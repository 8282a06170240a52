"""Channel, power and power-split allocation for SWIPT device-to-device cells, with proved bounds.

    with swipt_d2d.Solver() as solver:
        result = solver.solve(solver.generate(preset="paper", seed=1), method="exact")
"""

from .allocator import serve
from .errors import InputError, InputWarning, SolverError
from .results import BatchEvaluation, BatchResult, Evaluation, Result
from .solver import Solver

__all__ = [
    "BatchEvaluation",
    "BatchResult",
    "Evaluation",
    "InputError",
    "InputWarning",
    "Result",
    "Solver",
    "SolverError",
    "serve",
]
