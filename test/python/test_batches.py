"""Many drops a call: each row is what the library's `solve` gives for that drop."""

import tempfile
import warnings

import numpy as np

import swipt_d2d
from support import SQUARE, WithSolver, drop_of, library

DROPS = 24


class Batches(WithSolver):
    def setUp(self):
        self.batch = self.solver.generate_batch(DROPS, **SQUARE, seed=5)
        self.cells = [drop_of(self.batch, k) for k in range(DROPS)]

    def expected(self, options=lambda k: {}):
        return library(*[("solve", cell, options(k)) for k, cell in enumerate(self.cells)])

    def test_drop_k_has_the_seed_plus_k(self):
        for name, gain in self.solver.generate(**SQUARE, seed=5 + 7)["gains"].items():
            np.testing.assert_array_equal(self.batch["gains"][name][7], gain)
        self.assert_refuses("count", "1 or more", self.solver.generate_batch, 0)

    def test_weights_and_noises_for_each_drop_are_solved_scored_and_stored(self):
        random = np.random.default_rng(1)
        gains, weights, noises = random.exponential(size=(5, 3, 3)), random.random((5, 3)), random.random((5, 3))
        cell = {"bandwidth": 1, "noise": 1}
        batch = {**cell, "pairs": {"maxPower": 1, "weight": weights, "noise": noises},
                 "gains": {"pairToPair": {"values": gains.reshape(5, 9), "shape": np.array([3, 3])}}}
        cells = [{**cell, "pairs": {"maxPower": 1, "weight": w, "noise": n}, "gains": {"pairToPair": h}}
                 for h, w, n in zip(gains, weights, noises)]
        expected = [self.solver.solve(each).value for each in cells]
        labels = self.solver.solve_batch(batch)
        np.testing.assert_array_equal(labels.value, expected)
        np.testing.assert_array_equal(self.solver.evaluate_batch(batch, power=labels.power).value, expected)
        with tempfile.TemporaryDirectory() as folder:
            swipt_d2d.write(batch, f"{folder}/drops.npz")
            stored = swipt_d2d.read(f"{folder}/drops.npz")
        self.assertEqual(stored["pairs"]["weight"].shape, (5, 3))
        np.testing.assert_array_equal(self.solver.solve_batch(stored).value, expected)

    def test_nearby_seeds_are_warned_of_and_another_stream_shares_no_drop(self):
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            first, _, other = (self.solver.generate_batch(100, radius=77, stream=stream) for stream in (0, 0, 1))
            self.solver.generate_batch(100, radius=77, seed=101)
        self.assertEqual(np.intersect1d(first["gains"]["cellular"], other["gains"]["cellular"]).size, 0)
        alone = self.solver.generate(radius=77, seed=8, stream=1)
        np.testing.assert_array_equal(other["gains"]["pair"][7], alone["gains"]["pair"])
        with self.assertWarnsRegex(Warning, "shares 99 drops with the one from seed 1.*stream=1"):
            self.solver.generate_batch(100, radius=77, seed=2)

    def test_every_form_and_any_number_of_workers(self):
        expected = self.expected(lambda k: {"method": "exact"})
        self.assertEqual({each["status"] for each in expected}, {"optimal", "infeasible"})
        gains = self.batch["gains"]
        forms = [
            {**self.cells[0], "gains": gains},
            {**self.batch, "dropAxis": "last", "gains": {name: np.moveaxis(gains[name], 0, -1) for name in gains}},
            {**self.batch, "gains": {name: list(gains[name]) for name in gains}},
            {**self.batch, "gains": {name: {"values": gains[name], "unit": "linear"} for name in gains}},
            iter(self.cells),
        ]
        for form in forms:
            self.assert_rows(self.solver.solve_batch(form, method="exact"), expected)
        with swipt_d2d.Solver(workers=2) as solver:
            self.assert_rows(solver.solve_batch(self.batch, method="exact"), expected)

    def test_answers_larger_than_a_pipe(self):
        batch = self.solver.generate_batch(301)
        expected = library(*[("solve", drop_of(batch, k), {"admit": True}) for k in range(301)])
        counts = []
        self.assert_rows(self.solver.solve_batch(batch, admit=True, on_progress=lambda *c: counts.append(c)), expected)
        self.assertEqual(counts[-1], (301, 301))

    def test_options_for_each_drop_or_for_all(self):
        owners = np.array([np.roll([0, 1, 2], k) for k in range(DROPS)])
        admits = np.arange(DROPS) % 2 == 0
        cases = [
            ({"owner": owners}, lambda k: {"owner": owners[k]}),
            ({"owner": owners.tolist()}, lambda k: {"owner": owners[k]}),
            ({"owner": owners[1]}, lambda k: {"owner": owners[1]}),
            ({"admit": admits}, lambda k: {"admit": admits[k]}),
            ({"method": "random", "seed": range(DROPS)}, lambda k: {"method": "random", "seed": k}),
            ({"method": "random", "seed": 3}, lambda k: {"method": "random", "seed": 3}),
        ]
        for keywords, options in cases:
            self.assert_rows(self.solver.solve_batch(self.batch, **keywords), self.expected(options))

    def test_start(self):
        earlier = self.expected(lambda k: {"method": "pbsa"})
        expected = self.expected(lambda k: {"start": earlier[k]["allocation"]})
        results = [self.solver.solve(cell, method="pbsa") for cell in self.cells]
        for start in (self.solver.solve_batch(self.batch, method="pbsa"), results):
            self.assert_rows(self.solver.solve_batch(self.batch, start=start), expected)

    def test_evaluate(self):
        labels = self.solver.solve_batch(self.batch)
        scores = self.solver.evaluate_batch(
            self.batch, owner=labels.owner, pair_power=labels.pair_power, cellular_power=labels.cellular_power,
            split=labels.split,
        )
        np.testing.assert_array_equal(scores.feasible, labels.found)
        np.testing.assert_array_equal(scores.sum_rate, labels.sum_rate)

        over = {"pair_power": 1.001 * labels.pair_power}
        self.assertFalse(self.solver.evaluate_batch(self.batch, labels, **over).feasible.any())
        lenient = self.solver.evaluate_batch(self.batch, labels, **over, tolerance=0.01)
        np.testing.assert_array_equal(lenient.feasible, labels.found)

    def test_unserved_pairs_are_a_mask(self):
        labels = self.solver.solve_batch(self.batch, admit=True)
        self.assertTrue(labels.unserved.any())
        np.testing.assert_array_equal(self.solver.evaluate_batch(self.batch, labels).feasible, labels.found)
        self.assert_refuses("unserved", "true or false", self.solver.evaluate_batch, self.batch, labels, unserved=[2])

    def test_a_bad_drop_costs_only_itself(self):
        whole = self.solver.solve_batch(self.batch)
        self.batch["gains"]["pair"][3, 1] = np.nan
        with self.assertWarnsRegex(swipt_d2d.InputWarning, r"1 of 24 drops refused.*drop 3: gains\.pair\[1\]"):
            labels = self.solver.solve_batch(self.batch)
        self.assertEqual(np.flatnonzero(labels.status == "error").tolist(), [3])
        np.testing.assert_array_equal(np.delete(labels.sum_rate, 3), np.delete(whole.sum_rate, 3))

    def test_what_all_drops_share_is_refused_or_warned_of(self):
        solve, gains = self.solver.solve_batch, self.batch["gains"]
        self.assert_refuses("noise", "loud", solve, {**self.batch, "noise": "loud"})
        self.assert_refuses("gains", "drops", solve, {**self.batch, "gains": {**gains, "cellular": np.ones((5, 3))}})
        self.assert_refuses("^owner$", "5 rows", solve, self.batch, owner=np.zeros((5, 3)))
        self.assert_refuses("batch", "list of instances", solve, 5)
        with swipt_d2d.Solver(workers=0) as solver:
            self.assert_refuses("workers", "got 0", solver.solve_batch, self.batch)
        with self.assertWarnsRegex(swipt_d2d.InputWarning, "amplifies"):
            solve({**self.batch, "gains": {**gains, "cellular": np.full((1, 3), 80)}})

    def test_no_drops(self):
        gains = {name: gain[:0] for name, gain in self.batch["gains"].items()}
        self.assertEqual(len(self.solver.solve_batch({**self.batch, "gains": gains})), 0)
        self.assertEqual(len(self.solver.solve_batch([])), 0)
