"""Solves a batch from Python, warm, and prints its seconds and sum rates: routes.py BATCH.json GAINS.npz WORKERS

With 0 workers it makes one call of `solve` for each drop.
"""

from __future__ import annotations

import json
import sys
import time
from pathlib import Path

import numpy as np

import swipt_d2d

WARM_UP_DROPS = 500

shared = json.loads(Path(sys.argv[1]).read_text())
del shared["dropAxis"]
gains = dict(np.load(sys.argv[2]))
workers = int(sys.argv[3])

with swipt_d2d.Solver(workers or None) as solver:

    def sum_rates(count: int | None) -> list[float]:
        stacks = {name: gain[:count] for name, gain in gains.items()}
        if workers:
            return list(solver.solve_batch({**shared, "gains": stacks}).sum_rate)
        cells = ({**shared, "gains": dict(zip(stacks, drop))} for drop in zip(*stacks.values()))
        return [solver.solve(cell).sum_rate or 0 for cell in cells]

    sum_rates(WARM_UP_DROPS * max(1, workers))
    start = time.perf_counter()
    rates = sum_rates(None)
    print(json.dumps({"seconds": time.perf_counter() - start, "sumRates": np.nan_to_num(rates).tolist()}))
