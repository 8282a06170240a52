"""One cell a call: the library's answers bit for bit, whatever holds the input."""

import json
import pickle
import types

import numpy as np

import swipt_d2d
from support import SQUARE, WithSolver, library


def with_gains(instance, **gains):
    return {**instance, "gains": {**instance["gains"], **gains}}


class Cells(WithSolver):
    def setUp(self):
        self.cell = self.solver.generate(**SQUARE, seed=6)

    def test_generate_draws_the_cell_of_the_library(self):
        drawn = self.solver.generate({"preset": "urban"}, pair_count=2, seed=np.int64(7))
        [expected] = library(("generate", {"preset": "urban", "pairCount": 2, "seed": 7}))
        self.assertEqual(drawn["gains"]["cellularToPair"].shape, (30, 2))
        self.assertEqual(json.loads(json.dumps(drawn, default=np.ndarray.tolist)), expected)

    def test_solve_gives_the_answers_of_the_library(self):
        cells = [self.solver.generate(seed=seed) for seed in range(1, 13)]
        cells.append(self.solver.generate(pair_count=1, cellular_count=1))
        cells.append(self.solver.generate(fading={"perChannel": True}))
        calls = [("solve", cell, options) for cell in cells for options in ({}, {"admit": True}, {"method": "pbsa"})]
        answers = library(*calls)
        self.assertIn("infeasible", [each["status"] for each in answers])
        for (_, cell, options), expected in zip(calls, answers):
            result = self.solver.solve(cell, **options)
            self.assert_result(result, expected)
            self.assertEqual((result.reasons, result.iterations), (expected["reasons"], expected["iterations"]))

    def test_a_cell_larger_than_a_pipe(self):
        cell = self.solver.generate(pair_count=31, cellular_count=301)
        self.assert_result(self.solver.solve(cell, admit=True), *library(("solve", cell, {"admit": True})))

    def test_options_pass_through(self):
        first = self.solver.solve(self.cell, method="pbsa")
        start = {"owner": first.owner, "pairPower": first.pair_power, "cellularPower": first.cellular_power}
        cases = [
            ({"method": "exact", "time_limit": np.inf, "gap": np.float32(0.25)}, {"method": "exact", "gap": 0.25}),
            ({"owner": np.array([2, 0, 1], np.uint8)}, {"owner": [2, 0, 1]}),
            ({"owner": [1, -1, 0], "admit": np.True_}, {"owner": [1, None, 0], "admit": True}),
            ({"start": first}, {"start": {**start, "split": first.split}}),
            ({"method": "random", "seed": 5}, {"method": "random", "seed": 5}),
            ({"counts": (1, 1, 1), "bound": True}, {"counts": [1, 1, 1], "bound": True}),
        ]
        for (keywords, _), expected in zip(cases, library(*[("solve", self.cell, each) for _, each in cases])):
            self.assert_result(self.solver.solve(self.cell, **keywords), expected)
        self.assertTrue(self.solver.solve(self.cell, method="gcra", trace=True).trace)

    def test_objectives_and_limits_pass_through(self):
        pairs = {"weight": np.array([1, 2, 0.5]), "maxChannels": 1, "split": [None, 0.5, None], "circuitPower": "10 mW"}
        for objective in ("sum-rate", "max-min", "proportional-fair", "energy-efficiency"):
            cell = {**self.cell, "objective": objective, "pairs": {**self.cell["pairs"], **pairs}}
            result = self.solver.solve(cell)
            self.assert_result(result, *library(("solve", cell)))
            self.assertNotEqual(result.value, result.sum_rate)
            self.assertEqual(self.solver.evaluate(cell, result).value, result.value)

    def test_any_array_holds_a_gain(self):
        gain = self.cell["gains"]["cellularToPair"].astype(np.float32)
        [expected] = library(("solve", with_gains(self.cell, cellularToPair=gain)))
        tensor = type("Tensor", (), {"__array__": lambda self, dtype=None, copy=None: gain})()
        strided = np.repeat(gain, 2, axis=1)[:, ::2]
        for held in (gain, np.asfortranarray(gain), gain.astype(">f8"), strided, gain.tolist(), list(gain), tensor):
            cell = types.MappingProxyType(with_gains(self.cell, cellularToPair=held))
            self.assert_result(self.solver.solve(cell), expected)

    def test_complex_coefficients(self):
        h = np.array([0.03 + 0.04j, -0.05j, 0.06])
        result = self.solver.solve(with_gains(self.cell, pair={"values": h, "unit": "amplitude"}))
        self.assert_result(result, *library(("solve", with_gains(self.cell, pair=h.real**2 + h.imag**2))))
        self.assert_refuses(r"gains\.pair", "amplitude", self.solver.solve, with_gains(self.cell, pair=h))

    def test_infinity_is_a_number_and_text_stays_text(self):
        labels = ['NaN "Infinity" \\', "-Infinity", "设备 µ"]
        cell = with_gains(self.cell, pair={"values": [-np.inf, -20, -20], "unit": "dB"})
        for k, label in enumerate(labels):
            result = self.solver.solve({**cell, "pairs": {**cell["pairs"], "labels": np.roll(labels, -k)}})
            self.assertIn(f"pair 0 ({label})", result.reasons[0]["message"])
            self.assertIsNone(result.allocation)

    def test_evaluate(self):
        result = self.solver.solve(self.cell)
        parts = {"owner": result.owner, "pairPower": 2 * result.pair_power, "cellularPower": result.cellular_power}
        [expected] = library(("evaluate", self.cell, {**parts, "split": result.split}))
        doubled = self.solver.evaluate(self.cell, result, pair_power=2 * result.pair_power)
        self.assertEqual((doubled.feasible, doubled.sum_rate), (False, expected["sumRate"]))
        self.assertEqual(doubled.constraints, expected["constraints"])
        self.assertEqual(doubled.harvests.tolist(), expected["harvests"])
        self.assertTrue(self.solver.evaluate(self.cell, **result.allocation).feasible)

        over = 1.001 * result.pair_power
        self.assertFalse(self.solver.evaluate(self.cell, result, pair_power=over).feasible)
        self.assertTrue(self.solver.evaluate(self.cell, result, pair_power=over, tolerance=0.01).feasible)

    def test_unserved_pairs_are_a_mask_or_a_list(self):
        cell = {**self.cell, "pairs": {**self.cell["pairs"], "minHarvest": [1e-4, 1e-4, "10 W"]}}
        result = self.solver.solve(cell, admit=True)
        self.assertEqual(result.unserved.tolist(), [False, False, True])
        self.assertTrue(self.solver.evaluate(cell, result).feasible)
        self.assertTrue(self.solver.evaluate(cell, result, unserved=[2]).feasible)
        self.assertFalse(self.solver.evaluate(cell, result, unserved=[]).feasible)

    def test_bad_input_names_its_field(self):
        solve = self.solver.solve
        error = self.assert_refuses(r"^gains\.pair\[1\]$", "negative", solve, with_gains(self.cell, pair=[1e-3, -1, 0]))
        self.assertIsInstance(error, ValueError)
        self.assertEqual(str(pickle.loads(pickle.dumps(error))), f"gains.pair[1]: {error.detail}")
        masked = np.ma.array([1e-3] * 3, mask=[0, 0, 1])
        self.assert_refuses(r"gains\.pair\[2\]", "no value", solve, with_gains(self.cell, pair=masked))
        self.assert_refuses("noise", "NaN", solve, {**self.cell, "noise": float("nan")})
        self.assert_refuses("noise", "<set>", solve, {**self.cell, "noise": {1}})
        self.assert_refuses("timelimit", "timeLimit", solve, self.cell, timelimit=1)
        self.assert_refuses("instance", "object", solve, 5)
        self.assert_refuses("allocation", "no allocation|null", self.solver.evaluate, self.cell)
        self.assert_refuses("preset", "paper", self.solver.generate, preset="papr")
        self.assertTrue(solve(self.cell).allocation)

    def test_a_slip_is_a_warning_at_the_line_of_the_call(self):
        with self.assertWarnsRegex(swipt_d2d.InputWarning, r"gains\.cellular\[0\].*amplifies") as caught:
            self.solver.solve(with_gains(self.cell, cellular=[80, 90, 100]))
        self.assertEqual(caught.filename, __file__)
