"""Calls the command from Python. With swipt-d2d on PATH, run: python3 examples/solve.py"""

import json
import shutil
import subprocess


def solve(instance, *options):
    """Returns the result as a dict. Its "allocation" is None if there is none, and "reasons" then says why."""
    command = [shutil.which("swipt-d2d") or "swipt-d2d", "solve", "-", "--json", *options]
    text = json.dumps(instance, default=lambda array: array.tolist())  # NumPy arrays work too
    done = subprocess.run(command, input=text, stdout=subprocess.PIPE, encoding="utf-8", check=False)
    if done.returncode != 3:  # 3 is an answer: no allocation
        done.check_returncode()
    return json.loads(done.stdout)


instance = {
    "bandwidth": "180 kHz",
    "noise": "-35 dBm",
    "harvester": {"model": "linear", "efficiency": 0.8},
    "pairs": {"maxPower": "23 dBm", "minRate": "0.3 Mbit/s", "minLinkRate": "0.1 Mbit/s"},
    "cellular": {"maxPower": "36 dBm", "minRate": "0.5 Mbit/s"},
    "gains": {
        "pair": [3.9e-3, 2.1e-3],
        "cellular": [6.3e-5, 2.5e-4, 5.0e-5],
        "pairToBase": [7.1e-6, 8.6e-6],
        "cellularToPair": [[1.3e-4, 1.4e-5], [1.8e-5, 9.5e-7], [2.4e-5, 6.1e-6]],
        "pairToPair": [[0, 4e-6], [1.3e-6, 0]],
    },
}

for harvest in ["50 uW", "5 mW"]:
    instance["pairs"]["minHarvest"] = harvest
    result = solve(instance, "--method", "exact")
    if result["allocation"]:
        print(f"{harvest}: {result['sumRate'] / 1e6:.2f} Mbit/s, owners {result['allocation']['owner']}")
    else:
        print(f"{harvest}: {result['status']}: {result['reasons'][0]['message']}")
