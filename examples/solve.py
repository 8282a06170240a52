"""Solves a cell of your own from Python. See docs/python.md for how to install swipt_d2d."""

import numpy as np

import swipt_d2d

instance = {
    "bandwidth": "180 kHz",
    "noise": "-35 dBm",
    "harvester": {"model": "linear", "efficiency": 0.8},
    "cellular": {"maxPower": "36 dBm", "minRate": "0.5 Mbit/s"},
    "gains": {
        "pair": np.array([3.9e-3, 2.1e-3]),
        "cellular": np.array([6.3e-5, 2.5e-4, 5.0e-5]),
        "pairToBase": np.array([7.1e-6, 8.6e-6]),
        "cellularToPair": np.array([[1.3e-4, 1.4e-5], [1.8e-5, 9.5e-7], [2.4e-5, 6.1e-6]]),
        "pairToPair": np.array([[0, 4e-6], [1.3e-6, 0]]),
    },
}
pairs = {"maxPower": "23 dBm", "minRate": "0.3 Mbit/s", "minLinkRate": "0.1 Mbit/s"}

with swipt_d2d.Solver() as solver:
    for harvest in ["50 uW", "5 mW"]:
        result = solver.solve({**instance, "pairs": {**pairs, "minHarvest": harvest}}, method="exact")
        if result.sum_rate is None:
            print(f"{harvest}: {result.status}: {result.reasons[0]['message']}")
        else:
            print(f"{harvest}: {result.sum_rate / 1e6:.2f} Mbit/s, owners {result.owner}")
