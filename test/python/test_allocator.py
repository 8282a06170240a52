"""`serve` speaks the studies' line protocol."""

import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from support import library

HELPER = """
def owners(instance):
    return instance["gains"]["cellularToPair"].argmin(axis=1)
"""

PROGRAM = """
import os, numpy as np, swipt_d2d, helper

def allocate(instance, seed):
    print("chatter", end="")
    os.write(1, b"from a C library")
    if seed == 1:
        return helper.owners(instance)
    if seed == 2:
        return {"owner": [None, 1], "pair_power": np.array([np.nan, 0.5], "f4"), "unserved": np.array([False, True])}
    if seed == 3:
        raise KeyError("no such layer")

swipt_d2d.serve(allocate, depends=["weights.npy"])
"""


class Allocator(unittest.TestCase):
    def run_program(self, program, seeds):
        [self.cell] = library(("generate", {"pairCount": 2, "cellularCount": 2}))
        lines = "".join(json.dumps({"id": 10 + seed, "seed": seed, "instance": self.cell}) + "\n" for seed in seeds)
        with tempfile.TemporaryDirectory() as folder:
            for name, text in {"mine.py": program, "helper.py": HELPER, "weights.npy": ""}.items():
                Path(folder, name).write_text(text)
            done = subprocess.run([sys.executable, "mine.py"], input=lines, cwd=folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        return [json.loads(line) for line in done.stdout.splitlines()], done.stderr

    def test_answers_errors_and_chatter(self):
        (ready, owners, parts, failure, none), errors = self.run_program(PROGRAM, [1, 2, 3, 4])
        self.assertEqual(sorted(Path(file).name for file in ready["files"]),
                         ["helper.py", "mine.py", "weights.npy"])
        quietest = [row.index(min(row)) for row in self.cell["gains"]["cellularToPair"]]
        self.assertEqual((owners["id"], owners["allocation"]), (11, {"owner": quietest}))
        self.assertEqual(parts["allocation"], {"owner": [None, 1], "pairPower": [None, 0.5], "unserved": [1]})
        self.assertEqual(failure, {"id": 13, "error": "KeyError: 'no such layer'"})
        self.assertEqual((none["id"], none["allocation"]), (14, None))
        self.assertIn("from a C library", errors)

    def test_the_seed_goes_only_where_it_is_asked_for(self):
        cases = {"cell: [7]": 7, "cell, scale=7: [scale]": 7, "cell, s: [s]": 1, "cell, *, seed=7: [seed]": 1}
        for function, expected in cases.items():
            (_, reply), _ = self.run_program(f"import swipt_d2d; swipt_d2d.serve(lambda {function})", [1])
            self.assertEqual(reply["allocation"], {"owner": [expected]}, function)

    def test_a_bound_and_a_status_stay_single_values(self):
        answer = "{'owner': [0, 1], 'upper_bound': numpy.float32(2), 'status': 'optimal'}"
        (_, reply), _ = self.run_program(f"import numpy, swipt_d2d; swipt_d2d.serve(lambda cell: {answer})", [1])
        self.assertEqual(reply["allocation"], {"owner": [0, 1], "upperBound": 2, "status": "optimal"})

    def test_the_matrix_of_one_pair_stays_a_matrix(self):
        program = "import numpy, swipt_d2d; swipt_d2d.serve(lambda cell, seed: numpy.full((1, 2), seed))"
        (_, *replies), _ = self.run_program(program, [0, 1])
        self.assertEqual([reply["allocation"] for reply in replies], [{"owner": [[0, 0]]}, {"owner": [[1, 1]]}])

    def test_a_result_of_the_solver(self):
        program = "import swipt_d2d; s = swipt_d2d.Solver(); swipt_d2d.serve(lambda cell: s.solve(cell, admit=True))"
        (_, reply), _ = self.run_program(program, [1])
        [expected] = library(("solve", self.cell, {"admit": True}))
        owner = [-1 if i is None else i for i in expected["allocation"]["owner"]]
        self.assertEqual(reply["allocation"], {"unserved": [], **expected["allocation"], "owner": owner})
