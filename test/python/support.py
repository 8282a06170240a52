"""What the Python client's tests share."""

import json
import os
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

import numpy as np

import swipt_d2d

CHECKOUT = Path(__file__).resolve().parents[2]

# Square, so that a transposed matrix would go through unrefused.
SQUARE = {"pair_count": 3, "cellular_count": 3, "pairs": {"minHarvest": "100 uW"}}

# No proof reaches a gap of 0 in a cell of this size, so the solve runs until it is stopped.
ENDLESS = {"method": "exact", "gap": 0, "time_limit": 3600}
LARGE = {"pair_count": 20, "cellular_count": 60, "pairs": {"minHarvest": "100 uW"}}

_LIBRARY = """
const library = require("swipt-d2d");
library.loadSolver().then((solver) => {
  const calls = JSON.parse(require("fs").readFileSync(0, "utf8"));
  console.log(JSON.stringify(calls.map(([name, ...args]) => (solver[name] ?? library[name])(...args))));
});"""


def library(*calls):
    """The Node library's own answers to calls such as ("solve", instance, options), reached without the bridge."""
    text = json.dumps(calls, default=lambda array: array.tolist())
    done = subprocess.run(["node", "-e", _LIBRARY], input=text.encode(), cwd=CHECKOUT, capture_output=True, check=True)
    return json.loads(done.stdout)


def drop_of(batch, k):
    cell = {key: value for key, value in batch.items() if key != "dropAxis"}
    return {**cell, "gains": {name: gain[k] for name, gain in batch["gains"].items()}}


def flat(result):
    """A result of the library, under the client's names."""
    allocation = result["allocation"] or {}
    owner, split = allocation.get("owner"), allocation.get("split")
    return {
        "status": result["status"],
        "stop_reason": result["stopReason"],
        "sum_rate": result["sumRate"],
        "value": result["value"],
        "upper_bound": result["upperBound"],
        "gap": result["gap"],
        "owner": owner and [-1 if i is None else i for i in owner],
        "pair_power": allocation.get("pairPower"),
        "cellular_power": allocation.get("cellularPower"),
        "split": split,
        "unserved": split and [i in allocation.get("unserved", []) for i in range(len(split))],
        "pair_rates": result["pairRates"],
        "harvests": result["harvests"],
        "cellular_rates": result["cellularRates"],
    }


def fields_of(result):
    """What a result shares with a row of a batch."""
    others = ("reasons", "iterations")
    return {name: np.array(part).tolist() for name, part in vars(result).items() if name not in others}


def eventually(condition, patience=60):
    deadline = time.monotonic() + patience
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


class WithSolver(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.solver = swipt_d2d.Solver(workers=1)
        cls.addClassCleanup(cls.solver.close)

    def assert_result(self, result, expected):
        self.assertEqual({name: np.array(getattr(result, name)).tolist() for name in flat(expected)}, flat(expected))

    def assert_rows(self, labels, results):
        self.assertEqual(len(labels), len(results))
        for k, result in enumerate(results):
            for name, expected in flat(result).items():
                blank = {"owner": -1, "unserved": False}.get(name, np.nan)
                np.testing.assert_array_equal(getattr(labels, name)[k], blank if expected is None else expected, name)

    def assert_refuses(self, field, detail, call, *args, **keywords):
        with self.assertRaises(swipt_d2d.InputError) as caught:
            call(*args, **keywords)
        self.assertRegex(caught.exception.field, field)
        self.assertRegex(caught.exception.detail, detail)
        return caught.exception


class InFolder(WithSolver):
    """Each test works in an empty folder."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)

    def command(self, *words):
        done = subprocess.run([sys.executable, "-m", "swipt_d2d", *words], capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
